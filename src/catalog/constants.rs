//! The named constants, with their errors kept apart by source.

use std::fmt;

use rug::Rational;

use super::quantity::Route;
use super::{Problem, Quantity};
use crate::error::require;
use crate::exact::{Exact, Scalar};
use crate::named::named;
use crate::precise::{Digits, Estimate, Real, Rounded, decimal, refine};
use crate::resum::Opinions;
use crate::theory::spectral::{Closure, Spectrum};
use crate::theory::{Central, Curve, Dimension, Exponents, Input, Model};
use crate::{Error, Result};

/// The most digits of a constant that needs Γ.
pub(crate) const MOST_GAMMA_DIGITS: u32 = 100_000;
/// The precision for propagating errors; inputs have 60 decimals at most.
const BITS: u32 = 448;

named! {
    /// How a [`Constant`] was obtained.
    pub enum Provenance as "method" {
        Exact = "exact": "a closed form",
        Input = "input": "taken from elsewhere",
        Exponents = "exponents": "a formula in the exponents",
        Borel = "borel": "from a resummed series",
        Spectral = "spectral": "from the spectral approximation",
    }
}

/// A constant: exact to the digits asked, or with an error. It prints as `0.14343(20)`.
#[derive(Clone, Debug)]
pub struct Constant {
    pub(crate) rounded: Rounded,
    value: f64,
    /// The change in the value for one error of each independent source.
    shifts: Vec<(Source, f64)>,
    provenance: Provenance,
    closed_form: Option<Exact>,
    remark: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Source {
    /// One of the five values of [`Exponents`].
    Input(Input),
    /// The resummation of the series with this name.
    Resummation(&'static str),
    /// The choice of spectral closure, signed by the one that differs most.
    Closure,
    /// The measurement of Δ.
    Correction,
}

impl Constant {
    /// The value and its error as doubles.
    pub fn estimate(&self) -> Estimate {
        Estimate { value: self.value, error: self.covariance(self).sqrt() }
    }

    /// The covariance with another constant computed from the same [`Exponents`].
    pub fn covariance(&self, other: &Self) -> f64 {
        let shared = |(source, shift): &(Source, f64)| {
            other.shifts.iter().find(|(own, _)| own == source).map(|(_, own)| own * shift)
        };
        self.shifts.iter().filter_map(shared).fold(0.0, |sum, product| sum + product)
    }

    /// How the value was obtained: `exact`, `input`, `exponents`, `borel` or `spectral`.
    pub fn method(&self) -> &str {
        self.provenance.name()
    }

    /// The same as a typed value.
    pub fn provenance(&self) -> Provenance {
        self.provenance
    }

    /// The closed form, if the value is exact and has one.
    pub fn closed_form(&self) -> Option<&Exact> {
        self.closed_form.as_ref()
    }

    /// What a user of the value should know, such as that there is a better estimate.
    pub fn remark(&self) -> Option<&str> {
        self.remark.as_deref()
    }

    fn certain(value: crate::precise::Decimal, provenance: Provenance) -> Self {
        let (value, rounded) = (value.to_f64(), Rounded::plain(value));
        Self { value, rounded, shifts: Vec::new(), provenance, closed_form: None, remark: None }
    }

    fn closed(form: Exact, digits: Digits) -> Result<Self> {
        Ok(Self {
            closed_form: Some(form.clone()),
            ..Self::certain(decimal(&form, digits)?, Provenance::Exact)
        })
    }

    fn uncertain(
        value: Option<Rational>,
        shifts: Vec<(Source, f64)>,
        provenance: Provenance,
        digits: Digits,
    ) -> Result<Self> {
        let error = shifts.iter().fold(0.0, |error: f64, (_, shift)| error.hypot(*shift));
        let (Some(value), Some(error)) = (value, Rational::from_f64(error).filter(|error| *error > 0)) else {
            return Err(Error::Failed("there is no finite value for these exponents".into()));
        };
        Ok(Self {
            rounded: Rounded::new(&value, &error, digits.get()),
            value: value.to_f64(),
            shifts,
            provenance,
            closed_form: None,
            remark: None,
        })
    }
}

impl fmt::Display for Constant {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.rounded.compact)
    }
}

/// Each constant's name and description.
pub fn constant_names() -> impl Iterator<Item = (&'static str, &'static str)> {
    Quantity::ALL.iter().map(|quantity| (quantity.name(), quantity.description()))
}

/// How one error of each uncertain input moves a value, to first order.
fn input_shifts(
    exponents: &Exponents,
    value: impl Fn(&Exponents) -> Result<Real>,
) -> Result<Vec<(Source, f64)>> {
    let mut shifts = Vec::new();
    for input in Input::ALL {
        let Some((above, below)) = exponents.shifted(input, 1).zip(exponents.shifted(input, -1)) else {
            continue;
        };
        let difference = value(&above)? - value(&below)?;
        if !difference.is_zero() && difference.clone().into_ball().accuracy() > 0.0 {
            shifts.push((Source::Input(input), difference.to_f64() / 2.0));
        }
    }
    Ok(shifts)
}

fn from_formula(quantity: Quantity, exponents: &Exponents, digits: Digits) -> Result<Constant> {
    digits.at_most(MOST_GAMMA_DIGITS, "a constant that needs the Gamma function")?;
    let p = exponents.parameters(BITS);
    require!(
        !quantity.needs_ansatz() || (p.theta()? + &p.dimension).midpoint() > 0,
        Invalid,
        "the ansatz cannot be normalized unless theta > -d"
    );
    let provenance = match quantity {
        Quantity::Nu | Quantity::Gamma | Quantity::Mass | Quantity::InverseResidue | Quantity::B2 => {
            Provenance::Input
        }
        _ => Provenance::Exponents,
    };
    let at = |exponents: &Exponents, bits| quantity.formula(&exponents.parameters(bits));
    let shifts = input_shifts(exponents, |shifted| at(shifted, BITS))?;
    if shifts.is_empty() {
        return Ok(Constant::certain(refine(digits, |bits| at(exponents, bits))?, provenance));
    }
    Constant::uncertain(at(exponents, BITS)?.midpoint().to_rational(), shifts, provenance, digits)
}

/// Δ over a power of ν.
fn from_correction(power: i32, exponents: &Exponents, digits: Digits) -> Result<Constant> {
    require!(
        exponents.dimension() == Dimension::Three,
        Limit,
        "the correction to scaling is tabulated for d = 3 only"
    );
    let delta =
        Estimate::from(&crate::theory::inputs::CORRECTION_EXPONENT.parse::<crate::precise::Measured>()?);
    let nu = Estimate::from(exponents.nu());
    let Estimate { value, error } = delta.times(nu.value.powi(-power));
    let of_nu = -f64::from(power) * value * nu.error / nu.value;
    let shifts = vec![(Source::Correction, error), (Source::Input(Input::Nu), of_nu)];
    let provenance = if power == 0 { Provenance::Input } else { Provenance::Exponents };
    Constant::uncertain(Rational::from_f64(value), shifts, provenance, digits)
}

fn from_borel(
    series: &'static str,
    factors: &[(Quantity, i64)],
    exponents: &Exponents,
    digits: Digits,
) -> Result<Constant> {
    let Opinions { conformal, pade } = Problem::named(series, None)?.opinions();
    let sum = conformal?;
    let Estimate { value, mut error } = sum.estimate();
    let mut remark = format!("resums the short series {series}");
    // An error that draws a warning is not to be taken alone.
    if let (Some(warning), Ok(pade)) = (sum.warnings().first(), pade) {
        error = error.max(pade.estimate().error);
        remark += &format!(", with the larger error of two methods ({warning})");
    }
    let factor = |exponents: &Exponents| {
        factors.iter().try_fold(Real::exact(1, BITS), |product, &(quantity, power)| {
            let value = quantity.formula(&exponents.parameters(BITS))?;
            if power < 0 { product.over(&value) } else { Ok(product * value) }
        })
    };
    let (mut shifts, factor) = (input_shifts(exponents, factor)?, factor(exponents)?.to_f64());
    shifts.iter_mut().for_each(|(_, shift)| *shift *= value);
    shifts.push((Source::Resummation(series), factor * error));
    let constant =
        Constant::uncertain(Rational::from_f64(factor * value), shifts, Provenance::Borel, digits)?;
    Ok(Constant { remark: Some(remark), ..constant })
}

fn from_spectrum(
    prediction: fn(&Spectrum) -> f64,
    exponents: &Exponents,
    digits: Digits,
) -> Result<Constant> {
    // The same test of the closure that guards the curve.
    Curve::new(Model::Spectral, exponents)?;
    let at = |exponents: &Exponents, closure| {
        let Central { dimension, nu, gamma } = exponents.central();
        let value = prediction(&Spectrum::new(dimension, nu, gamma, closure)?);
        // Rounding leaves a huge number where the amplitude has a pole.
        require!(
            value.abs() < 1e9,
            Pole,
            "the amplitude is infinite for these exponents, as (4.8) has logarithms"
        );
        Ok(value)
    };
    let value = at(exponents, Closure::CENTRAL)?;
    let as_real = |shifted: &Exponents| {
        Ok(Real::exact(Rational::from_f64(at(shifted, Closure::CENTRAL)?).unwrap_or_default(), 64))
    };
    let mut shifts = input_shifts(exponents, as_real)?;
    // No less than the rounding of the closure.
    let mut spread = 1e-12 * value;
    for closure in Closure::ALTERNATIVES {
        spread =
            std::cmp::max_by(spread, at(exponents, closure)? - value, |a, b| a.abs().total_cmp(&b.abs()));
    }
    shifts.push((Source::Closure, spread));
    Constant::uncertain(Rational::from_f64(value), shifts, Provenance::Spectral, digits)
}

/// The amplitudes of the free propagator 1/(1 + Q²) and of its Gaussian.
fn gaussian(quantity: Quantity, dimension: Dimension) -> Result<Exact> {
    Ok(match quantity {
        Quantity::SpectralOriginAmplitude => (Exact::pi() * 4).pow(&Exact::ratio(dimension as i64, -2))?,
        Quantity::SpectralD0 | Quantity::SpectralMass | Quantity::SpectralInverseResidue => Exact::integer(1),
        Quantity::SpectralD2 => Exact::integer(-1),
        _ => Exact::default(),
    })
}

/// Whether these are the exponents that an ε-series sums to at ε = 1.
fn are_of_the_walk_in_three_dimensions(exponents: &Exponents) -> bool {
    [Exponents::modern, Exponents::paper].map(|set| set(Dimension::Three)).iter().any(|tabulated| {
        exponents.dimension() == Dimension::Three
            && tabulated.nu() == exponents.nu()
            && tabulated.gamma() == exponents.gamma()
    })
}

impl Quantity {
    /// The constant for these exponents.
    ///
    /// D₀, D₁, D₂, f₀ and f̃∞ come from a resummed series where there is one, that is for the tabulated
    /// exponents in d = 3, and then [point to](Constant::remark) the sharper spectral value.
    ///
    /// # Errors
    /// If the name is unknown, if the constant has no finite value for these exponents, or if the digits are past its
    /// limit.
    pub fn value(self, exponents: &Exponents, digits: Digits) -> Result<Constant> {
        self.compute(exponents, digits).map_err(|error| error.within(self.name()))
    }

    fn compute(self, exponents: &Exponents, digits: Digits) -> Result<Constant> {
        match self.route() {
            Route::Closed(form) => Constant::closed(form()?, digits),
            Route::Correction(power) => from_correction(power, exponents, digits),
            Route::Formula => from_formula(self, exponents, digits),
            Route::Resummed { series, factors, spectral }
                if are_of_the_walk_in_three_dimensions(exponents) =>
            {
                let best = spectral.compute(exponents, Digits::DOUBLE)?;
                let constant = from_borel(series, factors, exponents, digits)?;
                let remark = |how| format!("{how}; our best estimate is {} = {best}", spectral.name());
                Ok(Constant { remark: constant.remark.as_ref().map(remark), ..constant })
            }
            Route::Resummed { spectral, .. } => spectral.compute(exponents, digits),
            Route::Spectral(_) if exponents.is_gaussian() => {
                Constant::closed(gaussian(self, exponents.dimension())?, digits)
            }
            Route::Spectral(prediction) => from_spectrum(prediction, exponents, digits),
        }
    }
}

/// [`Quantity::value`] by name.
///
/// # Errors
/// If the name is unknown, if the constant has no finite value for these exponents, or if the digits are past its
/// limit.
pub fn constant(name: &str, exponents: &Exponents, digits: Digits) -> Result<Constant> {
    name.parse::<Quantity>()?.value(exponents, digits)
}

/// The same as a double with its error.
pub(crate) fn estimate(name: &str, exponents: &Exponents) -> Result<Estimate> {
    Ok(constant(name, exponents, Digits::DOUBLE)?.estimate())
}
