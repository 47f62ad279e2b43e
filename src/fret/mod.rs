//! Förster transfer between two dyes on a chain: ⟨E⟩ = ⟨1/(1 + (R/R₀)⁶)⟩. `docs/fret.md` has the conventions.

mod conversion;
mod family;
mod fit;
mod fit_rows;
mod matching;
mod models;
pub(crate) mod rows;
mod rule;

use std::fmt;

pub use conversion::{Candidate, Conversion, Warning};
use family::{Family, Growth, Open};
pub use fit::{ChainFit, Labelled, ModelFit, PairStudy, SolventQuality};
use matching::Match;
pub use rows::Property;

use crate::error::require;
use crate::input::Observed;
use crate::precise::{Estimate, significant};
use crate::theory::interior::sweep::Labels;
use crate::theory::interior::{GOOD_SOLVENT, Pair};
use crate::theory::{Dimension, Shape, crossover, effective, inputs};
use crate::{Error, Result};

/// R_rms and R₀ may differ by this factor, at which ⟨E⟩ is near 10⁻⁹, or 1 to double precision.
const LARGEST_RATIO: f64 = 1e3;
/// Less weight than this beyond the chain's length is within the accuracy of any shape.
const NEGLIGIBLE_BEYOND: f64 = 1e-3;

/// The unit of all lengths.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Unit {
    /// Nanometres
    #[default]
    #[cfg_attr(feature = "cli", value(name = "nm"))]
    Nanometre,
    /// Tenths of them
    Angstrom,
}

impl Unit {
    fn of_nanometres(self, length: f64) -> f64 {
        if self == Self::Angstrom { 10.0 * length } else { length }
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if *self == Self::Angstrom { "angstrom" } else { "nm" })
    }
}

/// An experiment in three dimensions, with freely rotating dyes on a chain that is slow against
/// the donor's lifetime. Errors are taken to be independent, and are propagated to first order.
///
/// ```
/// use eedf::fret::Fret;
/// use eedf::input::Observed;
///
/// let experiment = Fret::new(5.4)?.with_bonds(91)?.with_linker(9);
/// let sizes = experiment.size(0.3)?;
/// assert!((sizes.gaussian.value - 8.3155534).abs() < 1e-7);
/// assert!((sizes.saw_nu.unwrap().value - 7.8782068).abs() < 1e-7);
///
/// let all = experiment.convert(Observed::Efficiency(0.3.into()))?;
/// assert!(all.warnings.is_empty() && all.candidate("finite").unwrap().rms.value < sizes.spectral.value);
/// # Ok::<(), eedf::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Fret {
    forster: Estimate,
    nu_eff: Option<Estimate>,
    z: Option<Estimate>,
    /// The labelled pair, and the bonds of its whole chain.
    pair: Option<(Pair, f64)>,
    further_shapes: Vec<Shape>,
    bonds: Option<u32>,
    linker: f64,
    prefactor: Option<f64>,
    lifetime: Option<Estimate>,
    unit: Unit,
}

/// A size or an efficiency, for each shape without a reach.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct ByShape {
    /// The result for a Gaussian chain.
    pub gaussian: Estimate,
    /// The result for the infinite self-avoiding walk.
    pub spectral: Estimate,
    /// The result for the effective curve, if ν_eff is given.
    pub effective: Option<Estimate>,
    /// The result for the crossover, if z is given.
    pub crossover: Option<Estimate>,
    /// The result for SAW-ν, if the bonds are given.
    pub saw_nu: Option<Estimate>,
    /// The ν of SAW-ν.
    pub nu: Option<Estimate>,
}

impl ByShape {
    /// The result for each shape that has one, with the shape's name.
    pub fn iter(&self) -> impl Iterator<Item = (&'static str, Estimate)> + Clone + use<> {
        let names = ["gaussian", "spectral", "effective", "saw_nu", "crossover"];
        let results = [Some(self.gaussian), Some(self.spectral), self.effective, self.saw_nu, self.crossover];
        names.into_iter().zip(results).filter_map(|(name, result)| Some((name, result?)))
    }

    /// The largest result minus the smallest. It is a spread, and not a bound on the error.
    pub fn model_error(&self) -> f64 {
        conversion::spread(self.iter().map(|(_, result)| result.value))
    }
}

/// A shape whose parameter may have an error.
#[derive(Clone, Copy)]
struct Uncertain {
    shape: Shape,
    /// The shape after a small step that stays within the parameter's range, and the error in units of that step.
    neighbour: Option<(Shape, f64)>,
}

impl From<Shape> for Uncertain {
    fn from(shape: Shape) -> Self {
        Self { shape, neighbour: None }
    }
}

impl Uncertain {
    fn effective(Estimate { value: nu, error }: Estimate) -> Self {
        let neighbour = Shape::Effective(nu + matching::STEP.copysign(0.5 - nu));
        Self { shape: Shape::Effective(nu), neighbour: Some((neighbour, error / matching::STEP)) }
    }

    fn in_solvent(Estimate { value: z, error }: Estimate, shape: impl Fn(f64) -> Shape) -> Self {
        // The shape changes a hundred times more slowly with log z than with ν.
        let step = 100.0 * matching::STEP * (z + 0.1);
        Self { shape: shape(z), neighbour: Some((shape(z + step.copysign(1.0 - z)), error / step)) }
    }
}

/// Requires a value, and one error either side of it, to lie strictly between two bounds.
fn check(name: &str, Estimate { value, error }: Estimate, [low, high]: [f64; 2], range: &str) -> Result<()> {
    require!(low < value && value < high, Invalid, "{name} must {range}, got {value}");
    require!(error >= 0.0, Invalid, "the error of {name} must be zero or more, got {error}");
    require!(
        low < value - error && value + error < high,
        Invalid,
        "{name} must {range} within its error, got {value} ± {error}"
    );
    Ok(())
}

fn check_length(name: &str, length: Estimate) -> Result<()> {
    check(name, length, [1e-30, 1e30], "be positive, between 1e-30 and 1e30")
}

fn check_efficiency(Estimate { value, error }: Estimate) -> Result<()> {
    check("the efficiency", value.into(), [0.0, 1.0], "lie strictly between 0 and 1")?;
    // An error of ½ spans every efficiency that there is.
    require!(
        (0.0..0.5).contains(&error),
        Invalid,
        "the error of the efficiency must be zero or more, and below 0.5, got {error}"
    );
    Ok(())
}

fn check_linker(linker: f64) -> Result<()> {
    require!(
        (0.0..=f64::from(u32::MAX)).contains(&linker),
        Invalid,
        "the linker must be zero or more bonds, got {linker}"
    );
    Ok(())
}

impl Fret {
    /// The dyes have this Förster radius R₀, in the unit that sizes are to have.
    ///
    /// # Errors
    /// Unless the radius is positive within its error.
    pub fn new(forster: impl Into<Estimate>) -> Result<Self> {
        let forster = forster.into();
        check_length("the Förster radius", forster)?;
        Ok(Self {
            forster,
            nu_eff: None,
            z: None,
            pair: None,
            further_shapes: Vec::new(),
            bonds: None,
            linker: 0.0,
            prefactor: None,
            lifetime: None,
            unit: Unit::default(),
        })
    }

    /// Adds the effective curve at this ν_eff, and gives the finite curve that shape in place of the walk's.
    ///
    /// # Errors
    /// If ν_eff, within its error, leaves the range of the effective curve.
    pub fn with_nu_eff(self, nu_eff: impl Into<Estimate>) -> Result<Self> {
        let (nu_eff, (low, high)) = (nu_eff.into(), effective::range(Dimension::Three).into_inner());
        check("nu_eff", nu_eff, [low.next_down(), high.next_up()], &format!("lie from {low} to {high}"))?;
        Ok(Self { nu_eff: Some(nu_eff), ..self })
    }

    /// Adds the [Edwards model](Shape::Crossover) at this solvent quality.
    ///
    /// # Errors
    /// If z is outside 0 to 10¹², or its error is negative or not finite.
    pub fn with_z(self, z: impl Into<Estimate>) -> Result<Self> {
        let z = z.into();
        crossover::chain::check(Dimension::Three, z)?;
        Ok(Self { z: Some(z), ..self })
    }

    /// Puts the dyes on these monomers, counted from 1, of a chain of so many. This adds the [shape of that pair](Shape::Interior)
    /// and the sizes of the whole chain, at the z of [`with_z`](Self::with_z) or else in a good solvent.
    ///
    /// # Errors
    /// Unless they are two different monomers of the chain.
    pub fn with_pair(self, [first, second]: [usize; 2], monomers: usize) -> Result<Self> {
        Ok(Self { pair: Some((Pair::new(first, second, monomers)?, (monomers - 1) as f64)), ..self })
    }

    /// Adds a shape that has no method of its own here, such as the ansatz.
    ///
    /// # Errors
    /// If the shape is there already, or has a method of its own.
    pub fn with_shape(mut self, shape: Shape) -> Result<Self> {
        const BUILT_IN: [&str; 6] = ["gaussian", "spectral", "effective", "crossover", "saw_nu", "finite"];
        let name = shape.name();
        require!(
            !BUILT_IN.contains(&name) && self.further_shapes.iter().all(|other| other.name() != name),
            Invalid,
            "the shape {name} is there already, or is added by an option of its own: nu_eff, z or bonds"
        );
        self.further_shapes.push(shape);
        Ok(self)
    }

    /// Adds two shapes for a protein with this many bonds between the dyes: [SAW-ν](Shape::SawNu), whose ν is tied
    /// to the size by R_rms = b·N^ν, and the [finite curve](Shape::Finite), whose reach is 0.38 nm a bond.
    ///
    /// # Errors
    /// If there are fewer than two bonds.
    pub fn with_bonds(self, bonds: u32) -> Result<Self> {
        require!(bonds >= 2, Invalid, "the chain needs at least 2 bonds, got {bonds}");
        Ok(Self { bonds: Some(bonds), ..self })
    }

    /// The two dyes and their linkers count as this many further bonds.
    pub fn with_linker(self, linker: u32) -> Self {
        Self { linker: linker.into(), ..self }
    }

    /// The two dyes and their linkers count as this many further bonds, which need not be a whole number.
    ///
    /// # Errors
    /// If the number is negative or not finite.
    pub fn with_fractional_linker(self, linker: f64) -> Result<Self> {
        check_linker(linker)?;
        Ok(Self { linker, ..self })
    }

    /// Sets the b of SAW-ν, which is otherwise 0.55 nm.
    ///
    /// # Errors
    /// Unless the prefactor is positive.
    pub fn with_prefactor(self, prefactor: f64) -> Result<Self> {
        check_length("the prefactor", prefactor.into())?;
        Ok(Self { prefactor: Some(prefactor), ..self })
    }

    /// Sets the unit of all lengths, which is otherwise nm.
    pub fn with_unit(self, unit: Unit) -> Self {
        Self { unit, ..self }
    }

    /// Compares each shape with the donor's measured mean lifetime, given as a share of that without the acceptor.
    ///
    /// # Errors
    /// Unless the lifetime and its error both lie strictly between 0 and 1.
    pub fn with_lifetime(self, lifetime: Estimate) -> Result<Self> {
        let name = "the lifetime, as a share of the donor's own,";
        check(name, lifetime.value.into(), [0.0, 1.0], "lie between 0 and 1")?;
        check(
            "the lifetime's error",
            lifetime.error.into(),
            [0.0, 1.0],
            "be given, and lie between 0 and 1",
        )?;
        Ok(Self { lifetime: Some(lifetime), ..self })
    }

    /// R_rms for this mean efficiency. Where one shape has no answer this refuses, unlike [`convert`](Self::convert).
    ///
    /// # Errors
    /// If the observation is out of range, if it implies a size beyond the chain's length, or if a linker is given
    /// without the bonds.
    pub fn size(&self, efficiency: impl Into<Estimate>) -> Result<ByShape> {
        self.by_shape(Observed::Efficiency(efficiency.into()))
    }

    /// The mean efficiency for this R_rms. It refuses where one shape has no answer, as [`size`](Self::size) does.
    ///
    /// # Errors
    /// If the observation is out of range, if it implies a size beyond the chain's length, or if a linker is given
    /// without the bonds.
    pub fn efficiency(&self, rms: impl Into<Estimate>) -> Result<ByShape> {
        self.by_shape(Observed::Rms(rms.into()))
    }

    fn by_shape(&self, observed: Observed) -> Result<ByShape> {
        let all = self.convert(observed)?;
        all.candidates.iter().try_for_each(|candidate| self.check_reach(candidate.rms.value))?;
        if let Some(missing) = all.warnings.iter().find(|warning| matches!(warning, Warning::NoSawNu { .. }))
        {
            return Err(Error::Limit(missing.to_string()));
        }
        let result = |name| all.candidate(name).map(|candidate| all.result(candidate));
        Ok(ByShape {
            gaussian: all.result(&all.candidates[0]),
            spectral: all.result(&all.candidates[1]),
            effective: result("effective"),
            crossover: result("crossover"),
            saw_nu: result("saw_nu"),
            nu: all.candidate("saw_nu").map(|candidate| candidate.nu),
        })
    }

    /// For each shape, the chain that has this efficiency or this size.
    ///
    /// # Errors
    /// If the observation is out of range, if it implies a size beyond the chain's length, or if a linker is given
    /// without the bonds.
    pub fn convert(&self, observed: Observed) -> Result<Conversion> {
        self.check(observed)?;
        let (unit, radius, mut warnings) = (self.unit, self.forster.value, Vec::new());
        warnings.extend(Warning::of_radius(radius, unit));

        if let Observed::Efficiency(Estimate { value, error }) = observed
            && (error >= value || value + error >= 1.0)
        {
            warnings.push(Warning::OneSided { is_upper_bound: value > 0.5 });
        }

        // Each size is the guess for the next shape.
        let (mut candidates, mut guess) = (Vec::new(), radius);
        let effective = self.nu_eff.map(Uncertain::effective);
        let certain = [Shape::Gaussian, Shape::Spectral].map(Uncertain::from).into_iter();
        let further = self.further_shapes.iter().copied().map(Uncertain::from);
        let solvent = self.z.unwrap_or(GOOD_SOLVENT.into());
        for shape in certain
            .chain(effective)
            .chain(self.z.map(|z| Uncertain::in_solvent(z, Shape::Crossover)))
            .chain(self.pair.map(|(pair, _)| Uncertain::in_solvent(solvent, |z| pair.shape(z))))
            .chain(further)
        {
            let candidate = self.of_shape(shape, Family::Open, observed, guess)?;
            let candidate =
                candidate.ok_or_else(|| Error::Limit("the efficiency is too close to 0 or 1".into()))?;
            guess = candidate.rms.value;
            candidates.push(candidate);
        }
        if let Some((growth, length)) = self.growth().zip(self.length()) {
            self.check_reach(
                candidates.iter().map(|candidate| candidate.rms.value).fold(f64::INFINITY, f64::min),
            )?;
            let family = Family::SawNu(growth);
            match Match::find(&family, observed, self.forster, candidates[1].rms.value) {
                Some(found) => candidates.push(self.candidate(&family, &found)),
                None => warnings
                    .push(Warning::NoSawNu { sizes: Shape::SAW_NU_RANGE.map(|nu| growth.rms(nu)), unit }),
            }
            let closed = |open| Family::Finite { open, reach: length };
            match self.of_shape(effective.unwrap_or(Shape::Spectral.into()), closed, observed, guess)? {
                Some(finite) if finite.rms.value / length <= Shape::LARGEST_EXTENSION => {
                    candidates.push(finite)
                }
                _ => warnings.push(Warning::NoFinite { length, unit }),
            }
            warnings.extend(candidates.iter().filter_map(|&Candidate { shape, beyond_length, .. }| {
                beyond_length.map(|share| Warning::BeyondLength { shape, share, length, unit })
            }));
        }
        let mut all = Conversion { observed, candidates, warnings, chain_rms: None, chain_gyration: None };
        if let Some(((pair, bonds), rms)) =
            self.pair.zip(all.candidate("interior").map(|candidate| candidate.rms))
        {
            let sizes = Labels::new(pair, self.linker / bonds).chain_sizes(solvent)?;
            let scaled = |ratio: Estimate| {
                Some(ratio.times(rms.value).allowing_for([ratio.value * (rms.value + rms.error)]))
            };
            (all.chain_rms, all.chain_gyration) = (scaled(sizes.rms), scaled(sizes.gyration));
        }
        Ok(all)
    }

    fn check(&self, observed: Observed) -> Result<()> {
        require!(
            self.bonds.is_some() || ((self.linker == 0.0 || self.pair.is_some()) && self.prefactor.is_none()),
            Invalid,
            "a linker or a prefactor needs the number of bonds"
        );
        require!(
            self.pair.is_none() || self.further_shapes.iter().all(|shape| shape.name() != "interior"),
            Invalid,
            "the pair has added the shape interior already"
        );
        match observed {
            Observed::Efficiency(mean) => check_efficiency(mean),
            Observed::Rms(rms) => {
                check_length("R_rms", rms)?;
                require!(
                    (rms.value / self.forster.value).ln().abs() <= LARGEST_RATIO.ln(),
                    Limit,
                    "R_rms and the Förster radius differ by a factor over {LARGEST_RATIO}; give both in the same unit"
                );
                Ok(())
            }
        }
    }

    fn growth(&self) -> Option<Growth> {
        let prefactor = self.prefactor.unwrap_or(self.unit.of_nanometres(inputs::SAW_NU_PREFACTOR));
        Some(Growth { bonds: f64::from(self.bonds?) + self.linker, prefactor })
    }

    /// The contour length of the chain with its linkers, if the bonds are given.
    fn length(&self) -> Option<f64> {
        Some(self.growth()?.bonds * self.unit.of_nanometres(inputs::PEPTIDE_BOND_LENGTH))
    }

    fn check_reach(&self, rms: f64) -> Result<()> {
        let (length, unit) = (self.length().unwrap_or(f64::INFINITY), self.unit);
        require!(
            rms < length,
            Invalid,
            "a size of {} {unit} is beyond the chain's length, {} {unit}; check the unit of the lengths, and the number of bonds",
            significant(rms, 3),
            significant(length, 3)
        );
        Ok(())
    }

    /// The candidate from the `family` that is built on the open curve of this shape, if it has one.
    fn of_shape(
        &self,
        Uncertain { shape, neighbour }: Uncertain,
        family: impl Fn(std::rc::Rc<Open>) -> Family,
        observed: Observed,
        guess: f64,
    ) -> Result<Option<Candidate>> {
        let chains = family(Open::of(shape)?);
        let Some(mut found) = Match::find(&chains, observed, self.forster, guess) else { return Ok(None) };
        if let Some((neighbour, moves_per_error)) = neighbour.filter(|(_, moves)| *moves > 0.0) {
            found = found.with_error_of_shape(&chains, &family(Open::of(neighbour)?), moves_per_error);
        }
        Ok(Some(self.candidate(&chains, &found)))
    }

    fn candidate(&self, family: &Family, found: &Match) -> Candidate {
        let (rms, lifetime) =
            (found.estimate(|found| found.rms), found.estimate(|found| found.transfer.lifetime));
        let beyond = self.length().map(|length| family.beyond(&found.member, length));
        Candidate {
            shape: family.shape(&found.member),
            rms,
            efficiency: found.estimate(|found| found.transfer.efficiency),
            nu: found.estimate(|found| found.nu),
            extension: if let Family::Finite { reach, .. } = family {
                Some(rms.times(reach.recip()))
            } else {
                None
            },
            gyration: found.estimate(|found| found.gyration()),
            variance: found.estimate(|found| found.transfer.variance),
            lifetime,
            lifetime_pull: self.lifetime.map(|measured| lifetime.pull(measured)),
            beyond_length: beyond.filter(|&share| share > NEGLIGIBLE_BEYOND),
        }
    }
}
