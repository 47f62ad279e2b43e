use super::arguments::{self, ExponentOptions};
use super::output::{Cell, Output, Sheet};
use crate::catalog::{self, Constant};
use crate::precise::{Digits, Measured};
use crate::theory::Exponents;
use crate::{Error, Result};

#[derive(clap::Args)]
pub struct Options {
    /// Significant digits of exact values: up to 1000000, or 100000 where Gamma is needed
    #[arg(long, default_value = "20", value_parser = arguments::digits, value_name = "N")]
    pub digits: Digits,
    #[command(flatten)]
    exponents: ExponentOptions,
    /// Your own S_M, the pole of the two-point function
    #[arg(long, allow_hyphen_values = true, value_name = "V")]
    s_m: Option<Measured>,
    /// Your own S_Z, the inverse residue there
    #[arg(long, allow_hyphen_values = true, value_name = "V")]
    s_z: Option<Measured>,
    /// Your own b2
    #[arg(long, allow_hyphen_values = true, value_name = "V")]
    b2: Option<Measured>,
}

/// Print constants, with errors propagated from the exponents
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  eedf constants L A b2_hat --digits 100\n  eedf constants D f_inf --exponents paper --correlations\n  eedf constants theta D_ph --nu '0.588(1)' --gamma 7/6"
)]
pub struct Arguments {
    /// The constants; all of them if none is named
    #[arg(value_name = "NAME")]
    names: Vec<String>,
    #[command(flatten)]
    options: Options,
    /// Print the correlation between each two errors in place of the values
    #[arg(long)]
    correlations: bool,
    /// List the names
    #[arg(long)]
    list: bool,
}

/// The constants that have a value, and why the others do not.
type Evaluated<'a> = (Vec<(&'a str, Constant)>, Vec<String>);

impl Options {
    pub fn resolve(&self) -> Result<Exponents> {
        let exponents = self.exponents.resolve()?;
        let own =
            |value: &Option<Measured>, tabulated: &Measured| value.as_ref().unwrap_or(tabulated).clone();
        exponents.clone().with_two_point(
            own(&self.s_m, &exponents.mass),
            own(&self.s_z, &exponents.inverse_residue),
            own(&self.b2, &exponents.b2),
        )
    }

    /// The constants with these names, or else all.
    pub fn values(&self, names: &[String]) -> Result<Output> {
        let (constants, omitted) = self.evaluate(names)?;
        let remark = |(name, constant): &(&str, Constant)| Some(format!("{name} {}", constant.remark()?));
        let remarks: Vec<String> = constants.iter().filter_map(remark).collect();
        let row = |(name, constant): (&str, Constant)| {
            vec![
                Cell::Symbol(name.into()),
                Cell::Measured(constant.rounded.clone()),
                constant.method().into(),
            ]
        };
        Ok(Output::from(Sheet::new(&["name", "value±error", "method"], constants.into_iter().map(row)))
            .noting(remarks)
            .noting(omitted))
    }

    fn evaluate<'a>(&self, names: &'a [String]) -> Result<Evaluated<'a>> {
        let exponents = self.resolve()?;
        let named = |name| catalog::constant(name, &exponents, self.digits).map(|constant| (name, constant));
        if !names.is_empty() {
            return Ok((names.iter().map(|name| named(name.as_str())).collect::<Result<_>>()?, Vec::new()));
        }
        self.digits.at_most(catalog::MOST_GAMMA_DIGITS, "the table of all constants")?;
        let (mut constants, mut omitted) = (Vec::new(), Vec::new());
        for (name, _) in catalog::constant_names() {
            match named(name) {
                Ok(constant) => constants.push(constant),
                Err(error @ (Error::Pole(_) | Error::Failed(_) | Error::Limit(_) | Error::Invalid(_))) => {
                    omitted.push(format!("no value for {error}"))
                }
                Err(error) => return Err(error.within(name)),
            }
        }
        Ok((constants, omitted))
    }
}

fn correlations((mut constants, omitted): Evaluated) -> Output {
    constants.retain(|(_, constant)| constant.estimate().error > 0.0);
    let mut rows = Vec::new();
    for (index, (name, one)) in constants.iter().enumerate() {
        for (other_name, other) in &constants[index + 1..] {
            let correlation = one.covariance(other) / (one.estimate().error * other.estimate().error);
            rows.push(vec![(*name).into(), (*other_name).into(), Cell::Digits(format!("{correlation:.4}"))]);
        }
    }
    Output::from(Sheet::new(&["name", "other", "correlation"], rows)).noting(omitted)
}

impl Arguments {
    pub fn run(self) -> Result<Output> {
        if self.list {
            return Ok(Output::names(catalog::constant_names()));
        }
        if self.correlations {
            self.options.evaluate(&self.names).map(correlations)
        } else {
            self.options.values(&self.names)
        }
    }
}
