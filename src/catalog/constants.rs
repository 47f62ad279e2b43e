//! The named constants, with their errors kept apart by source.

use std::fmt;

use rug::Rational;

use super::{Formula, Method, resum, unknown};
use crate::error::require;
use crate::exact::{Exact, Scalar, Symbol};
use crate::precise::{Digits, Estimate, Real, Rounded, decimal, refine};
use crate::special::moments;
use crate::theory::spectral::{Closure, Spectrum};
use crate::theory::{Central, Curve, Dimension, Exponents, Input, Model};
use crate::{Error, Result};

/// The most digits of a constant that needs Γ.
pub(crate) const MOST_GAMMA_DIGITS: u32 = 100_000;
/// The precision for propagating errors; inputs have 60 decimals at most.
const BITS: u32 = 448;

/// A constant: exact to the digits asked, or with an error. It prints as `0.14343(20)`.
#[derive(Clone, Debug)]
pub struct Constant {
    pub(crate) rounded: Rounded,
    value: f64,
    /// The change in the value for one error of each independent source.
    shifts: Vec<(Source, f64)>,
    method: &'static str,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Source {
    /// One of the five values of [`Exponents`].
    Input(Input),
    /// The resummation of D₀, D₁ or D₂.
    Resummation(usize),
    /// The choice of spectral closure, signed by the one that differs most.
    Closure,
}

impl Constant {
    /// The value and its error as doubles.
    pub fn estimate(&self) -> Estimate {
        Estimate { value: self.value, error: self.covariance(self).sqrt() }
    }

    /// The covariance with another constant computed from the same [`Exponents`].
    pub fn covariance(&self, other: &Self) -> f64 {
        let shared =
            |(source, shift): &(Source, f64)| Some(other.shifts.iter().find(|s| s.0 == *source)?.1 * shift);
        self.shifts.iter().filter_map(shared).fold(0.0, |sum, product| sum + product)
    }

    /// How the value was obtained: `exact`, `input`, `exponents`, `borel` or `spectral`.
    pub fn method(&self) -> &str {
        self.method
    }

    fn certain(value: crate::precise::Decimal, method: &'static str) -> Self {
        Self { value: value.to_f64(), rounded: Rounded::plain(value), shifts: Vec::new(), method }
    }

    fn uncertain(
        value: Option<Rational>,
        shifts: Vec<(Source, f64)>,
        method: &'static str,
        digits: Digits,
    ) -> Result<Self> {
        let error = shifts.iter().fold(0.0, |error: f64, shift| error.hypot(shift.1));
        let (Some(value), Some(error)) = (value, Rational::from_f64(error).filter(|error| *error > 0)) else {
            return Err(Error::Failed("there is no finite value for these exponents".into()));
        };
        Ok(Self {
            rounded: Rounded::new(&value, &error, digits.get()),
            value: value.to_f64(),
            shifts,
            method,
        })
    }
}

impl fmt::Display for Constant {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.rounded.compact)
    }
}

type ClosedForm = fn() -> Result<Exact>;
const CLOSED: [(&str, ClosedForm, &str); 5] = [
    ("L", || Ok(Symbol::L.into()), "Dirichlet's L_-3(2) = 1 - 1/2^2 + 1/4^2 - 1/5^2 + ..."),
    ("A", moments::constant_a, "the integral (A.43)"),
    ("b2_hat", || moments::b_hat(2), "eps^2 coefficient of b2, (3.17)"),
    ("m2", || moments::moment(2), "integral of t^4 K1(t)^3"),
    ("m3", || moments::moment(3), "integral of t^6 K1(t)^3"),
];

/// What the exponents alone do not give; the index is into D₀, D₁, D₂.
const AMPLITUDES: [(&str, usize, Option<Formula>, &str); 5] = [
    ("D0", 0, None, "leading amplitude of the two-point function at large Q, (4.8)"),
    ("D1", 1, None, "its first correction, (4.8)"),
    ("D2", 2, None, "its second correction, (4.8)"),
    ("f0", 1, Some(Formula::OriginOverD1), "amplitude of f at small rho, (2.11)"),
    ("ftilde_inf", 1, Some(Formula::FourierOverD1), "amplitude of the Fourier transform at large Q, (2.14)"),
];

type Prediction = fn(&Spectrum) -> f64;
const SPECTRAL: [(&str, Prediction); 8] = [
    ("D0_spectral", |s| s.short_distance_amplitudes()[0]),
    ("D1_spectral", |s| s.short_distance_amplitudes()[1]),
    ("D2_spectral", |s| s.short_distance_amplitudes()[2]),
    ("f0_spectral", Spectrum::origin_amplitude),
    ("ftilde_inf_spectral", Spectrum::fourier_amplitude),
    ("b2_spectral", Spectrum::b2),
    ("S_M_spectral", Spectrum::mass),
    ("S_Z_spectral", Spectrum::inverse_residue),
];

/// Each constant's name and description.
pub fn constant_names() -> impl Iterator<Item = (&'static str, &'static str)> {
    (CLOSED.iter().map(|entry| (entry.0, entry.2)))
        .chain(Formula::NAMED.iter().map(|entry| (entry.0, entry.2)))
        .chain(AMPLITUDES.iter().map(|entry| (entry.0, entry.3)))
        .chain(SPECTRAL.iter().map(|entry| (entry.0, "by the spectral approximation")))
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

fn from_formula(formula: Formula, exponents: &Exponents, digits: Digits) -> Result<Constant> {
    digits.at_most(MOST_GAMMA_DIGITS, "a constant that needs the Gamma function")?;
    let p = exponents.parameters(BITS);
    require!(
        !formula.needs_ansatz() || (p.theta()? + &p.dimension).midpoint() > 0,
        Invalid,
        "the ansatz cannot be normalized unless theta > -d"
    );
    let is_input = matches!(
        formula,
        Formula::Nu | Formula::Gamma | Formula::Mass | Formula::InverseResidue | Formula::B2
    );
    let method = if is_input { "input" } else { "exponents" };
    let at = |exponents: &Exponents, bits| formula.of(&exponents.parameters(bits));
    let shifts = input_shifts(exponents, |shifted| at(shifted, BITS))?;
    if shifts.is_empty() {
        return Ok(Constant::certain(refine(digits, |bits| at(exponents, bits))?, method));
    }
    Constant::uncertain(at(exponents, BITS)?.midpoint().to_rational(), shifts, method, digits)
}

/// The paper's route: resum the ε-series of Dᵢ, then multiply by a ratio that the exponents give.
fn from_borel(
    index: usize,
    ratio: Option<Formula>,
    exponents: &Exponents,
    digits: Digits,
) -> Result<Constant> {
    let amplitude = resum(AMPLITUDES[index].0, Method::Conformal, None)?.estimate();
    let (ratio, mut shifts) = match ratio {
        Some(formula) => {
            from_formula(formula, exponents, Digits::new(17)?).map(|ratio| (ratio.value, ratio.shifts))?
        }
        None => (1.0, Vec::new()),
    };
    shifts.iter_mut().for_each(|shift| shift.1 *= amplitude.value);
    shifts.push((Source::Resummation(index), ratio * amplitude.error));
    Constant::uncertain(Rational::from_f64(ratio * amplitude.value), shifts, "borel", digits)
}

fn from_spectrum(
    name: &str,
    prediction: Prediction,
    exponents: &Exponents,
    digits: Digits,
) -> Result<Constant> {
    if exponents.is_gaussian() {
        return gaussian(name.trim_end_matches("_spectral"), exponents, digits);
    }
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
    let mut spread = 1e-12 * value;
    for closure in Closure::ALTERNATIVES {
        spread =
            std::cmp::max_by(spread, at(exponents, closure)? - value, |a, b| a.abs().total_cmp(&b.abs()));
    }
    shifts.push((Source::Closure, spread));
    Constant::uncertain(Rational::from_f64(value), shifts, "spectral", digits)
}

/// The amplitudes of the free propagator 1/(1 + Q²) and of its Gaussian.
fn gaussian(name: &str, exponents: &Exponents, digits: Digits) -> Result<Constant> {
    let value = match name {
        "f0" => (Exact::pi() * 4).pow(&Exact::ratio(exponents.dimension() as i64, -2))?,
        "D0" | "S_M" | "S_Z" => Exact::integer(1),
        "D2" => Exact::integer(-1),
        _ => Exact::default(),
    };
    Ok(Constant::certain(decimal(&value, digits)?, "exact"))
}

/// The constant with this name, for these exponents.
///
/// D₀, D₁, D₂, f₀ and f̃∞ take the paper's route where it exists, that is for the
/// tabulated exponents in d = 3, and the spectral approximation otherwise.
pub fn constant(name: &str, exponents: &Exponents, digits: Digits) -> Result<Constant> {
    let spectral = |name: &str| SPECTRAL.iter().find(|entry| entry.0 == name).map(|entry| entry.1);
    let is_tabulated = [Exponents::modern, Exponents::paper].iter().any(|set| {
        let tabulated = set(Dimension::Three);
        exponents.dimension() == Dimension::Three
            && tabulated.nu() == exponents.nu()
            && tabulated.gamma() == exponents.gamma()
    });
    let result = if let Some((_, form, _)) = CLOSED.iter().find(|entry| entry.0 == name) {
        decimal(&form()?, digits).map(|value| Constant::certain(value, "exact"))
    } else if let Some(formula) = Formula::named(name) {
        from_formula(formula, exponents, digits)
    } else if let Some(&(_, index, ratio, _)) =
        AMPLITUDES.iter().find(|entry| entry.0 == name && is_tabulated)
    {
        from_borel(index, ratio, exponents, digits)
    } else if let Some(prediction) = spectral(name).or_else(|| spectral(&format!("{name}_spectral"))) {
        from_spectrum(name, prediction, exponents, digits)
    } else {
        return Err(unknown("constant", name, constant_names().map(|entry| entry.0)));
    };
    result.map_err(|error| error.within(name))
}

/// The same as a double with its error.
pub(crate) fn estimate(name: &str, exponents: &Exponents) -> Result<Estimate> {
    Ok(constant(name, exponents, Digits::new(17)?)?.estimate())
}
