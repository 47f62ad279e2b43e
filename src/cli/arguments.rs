//! Arguments that several commands take.

use crate::error::{quoted, require};
use crate::input::argument::Field;
use crate::precise::{Digits, Estimate, Measured, Number};
use crate::settings::Argument;
use crate::theory::interior::Pair;
use crate::theory::{Dimension, Exponents, Order};
use crate::{Error, Result};

pub(super) use crate::input::argument::{count, real};

pub fn digits(text: &str) -> Result<Digits> {
    Digits::new(count(text)?)
}

pub fn dimension(text: &str) -> Result<Dimension> {
    count::<u32>(text)?.try_into()
}

pub fn order(text: &str) -> Result<Order> {
    count::<u32>(text)?.try_into()
}

/// Which of the two expansions.
#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Expansion {
    /// In eps = 4 - d
    Epsilon,
    /// In the coupling g, in d = 3
    G,
}

impl Expansion {
    /// The catalog's name for a quantity in this expansion.
    pub fn name(expansion: Option<Self>, name: &str) -> Result<String> {
        require!(expansion.is_none() || !name.ends_with("_z"), Invalid, "{} is a series in z", quoted(name));
        let is_in_g = name.ends_with("_g") || name == "gstar";
        require!(
            !is_in_g || expansion != Some(Self::Epsilon),
            Invalid,
            "{} belongs to the g expansion",
            quoted(name)
        );
        Ok(if expansion == Some(Self::G) && !is_in_g { format!("{name}_g") } else { name.to_owned() })
    }

    /// Whether a name in the catalog is to be shown when all are.
    pub fn includes(expansion: Option<Self>, name: &str) -> bool {
        Self::name(expansion, name).is_ok_and(|full| full == name)
    }
}

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum ExponentSet {
    /// Clisby and Duenweg (2016), Clisby (2017)
    Modern,
    /// Those that the paper uses
    Paper,
}

impl ExponentSet {
    pub fn in_dimension(self, dimension: Dimension) -> Exponents {
        match self {
            Self::Modern => Exponents::modern(dimension),
            Self::Paper => Exponents::paper(dimension),
        }
    }
}

#[derive(clap::Args)]
pub struct ExponentOptions {
    /// The dimension, 2 or 3
    #[arg(long, default_value = "3", value_parser = dimension, value_name = "D")]
    dim: Dimension,
    /// Which tabulated exponents to start from
    #[arg(long, value_enum, default_value = "modern")]
    exponents: ExponentSet,
    /// Your own nu: 0.588 and 3/5 are exact, 0.58758(7) has an error
    #[arg(long, allow_hyphen_values = true, value_name = "V")]
    nu: Option<Measured>,
    /// Your own gamma, written the same way
    #[arg(long, allow_hyphen_values = true, value_name = "V")]
    gamma: Option<Measured>,
}

impl ExponentOptions {
    pub fn resolve(&self) -> Result<Exponents> {
        let tabulated = self.exponents.in_dimension(self.dim);
        let nu = self.nu.as_ref().unwrap_or(tabulated.nu()).clone();
        let gamma = self.gamma.as_ref().unwrap_or(tabulated.gamma()).clone();
        tabulated.with(nu, gamma)
    }

    pub fn are_modern(&self) -> bool {
        matches!(self.exponents, ExponentSet::Modern) && !self.has_own()
    }

    pub fn has_own(&self) -> bool {
        self.nu.is_some() || self.gamma.is_some()
    }
}

const MOST_POINTS: u32 = 100_000;

/// `FROM:TO:COUNT`, as evenly spaced points.
pub fn grid(text: &str) -> Result<Vec<f64>> {
    let [from, to, count] = text.split(':').collect::<Vec<_>>()[..] else {
        return Err(Error::Invalid(format!("--grid takes FROM:TO:COUNT, got {}", quoted(text))));
    };
    let (from, to, count): (Number, Number, u32) = (from.parse()?, to.parse()?, self::count(count)?);
    require!(
        (2..=MOST_POINTS).contains(&count),
        Limit,
        "a grid has from 2 to {MOST_POINTS} points, got {count}"
    );
    require!(from < to, Invalid, "a grid must end above where it starts, got {}", quoted(text));
    Ok((0..count).map(|i| Number((to.0.clone() - &from.0) * i / (count - 1) + &from.0).to_f64()).collect())
}

/// Two monomers of a chain.
#[derive(clap::Args)]
pub struct PairOptions {
    /// Two monomers inside the chain, counted from 1; without --z the solvent is good
    #[arg(long, value_name = "I,J", value_parser = two_counts, requires = "monomers", allow_hyphen_values = true)]
    pair: Option<[usize; 2]>,
    /// The number of monomers in the whole chain
    #[arg(long, value_name = "N", value_parser = count::<usize>, requires = "pair", allow_hyphen_values = true)]
    monomers: Option<usize>,
}

pub fn two_counts(text: &str) -> Result<[usize; 2]> {
    Field::parse(Argument::Text(text.into()))
}

impl PairOptions {
    pub fn resolve(&self) -> Result<Option<Pair>> {
        self.pair
            .zip(self.monomers)
            .map(|([first, second], monomers)| Pair::new(first, second, monomers))
            .transpose()
    }
}

/// z, which may have an error. What is not finite is left for the library to refuse, with its range.
pub fn solvent_quality(text: &str) -> Result<Estimate> {
    match text.parse::<f64>() {
        Ok(z) if !z.is_finite() => Ok(z.into()),
        _ => Ok((&text.parse::<Measured>()?).into()),
    }
}
