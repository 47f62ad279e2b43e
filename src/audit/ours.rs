//! Short ways to ask the rest of the crate for its side of a check.

use super::Checks;
use super::check::Check;
use super::check::{close, figure, overlapping};
use crate::Result;
use crate::catalog::{self, Method, Variable};
use crate::exact::{Exact, Scalar, Series, Symbol};
use crate::precise::{Digits, Estimate, Measured, Number, Real};
use crate::theory::spectral::{Closure, Spectrum};
use crate::theory::{Central, Curve, Dimension, Exponents, Function, Kind, Model, Options, inputs};

pub use crate::theory::Dimension::{Three, Two};

/// A constant with the paper's exponents.
pub fn constant(name: &str, dimension: Dimension) -> Result<Estimate> {
    catalog::estimate(name, &Exponents::paper(dimension))
}

/// The claim that a constant has this printed value.
pub fn constant_is(name: &str, dimension: Dimension, printed: &str) -> Checks {
    Ok(vec![figure(printed, constant(name, dimension)?)?])
}

pub fn series(name: &str) -> Result<Series<Exact>> {
    Ok(catalog::tabulated(name, 2)?.exact)
}

/// An enclosure as a value and the half-width that its inputs leave open.
pub fn spanned(value: &Real) -> Estimate {
    let radius = value.clone().into_ball().radius.0.exp2();
    Estimate { value: value.to_f64(), error: if radius < 1e-30 { 0.0 } else { radius } }
}

pub fn coefficient(name: &str, order: usize) -> Result<Estimate> {
    Ok(spanned(&catalog::tabulated(name, 2)?.enclosed.coefficient(order as i32)?))
}

pub fn with_unit_r(value: &Exact) -> Result<Exact> {
    value.substitute(Symbol::R, &Exact::integer(1))?.substitute(Symbol::LogR, &Exact::default())
}

pub fn number(value: &Exact) -> Result<Estimate> {
    value.to_f64().map(Estimate::certain)
}

/// The claim that a series sums to this printed value, at ε = 1 or the paper's g*.
pub fn sums_to(name: &str, printed: &str) -> Result<Check> {
    let point =
        (Variable::of(name) == Variable::Coupling).then(|| inputs::G_STAR_OF_PAPER.parse()).transpose()?;
    overlapping(printed, catalog::resum(name, Method::Conformal, point.as_ref())?.estimate())
}

pub fn function(function: Function, r: f64, x: f64) -> Result<f64> {
    let options = Options::new(Number::try_from(r)?, 1.into())?;
    Ok(function.evaluate(&[Number::try_from(x)?], &options, Digits::new(17)?)?[0].to_f64())
}

/// The spectral curve for the paper's central exponents. It is a numerical
/// inverse Laplace transform of a known two-point function, so it tests what
/// section 4 derives from one by asymptotic analysis.
pub struct Inverted {
    pub curve: Curve,
    pub spectrum: Spectrum,
    /// The exponents, with that two-point function's S_M, S_Z and b₂.
    exponents: Exponents,
}

impl Inverted {
    pub fn new(dimension: Dimension) -> Result<Self> {
        let Central { dimension: d, nu, gamma } = Exponents::paper(dimension).central();
        let spectrum = Spectrum::new(d, nu, gamma, Closure::CENTRAL)?;
        let exact = |x: f64| Number::try_from(x).map(Measured::from);
        let exponents = Exponents::paper(dimension).with(exact(nu)?, exact(gamma)?)?;
        let exponents = exponents.with_two_point(
            exact(spectrum.mass())?,
            exact(spectrum.inverse_residue())?,
            exact(spectrum.b2())?,
        )?;
        Ok(Self { curve: Curve::new(Model::Spectral, &exponents)?, spectrum, exponents })
    }

    pub fn constant(&self, name: &str) -> Result<f64> {
        Ok(catalog::estimate(name, &self.exponents)?.value)
    }
}

/// The asymptotic form over the curve, where Dρ^δ is 2,000 and 8,000, in both
/// dimensions. Corrections are of the order of the inverse of that.
pub fn far_tail(kind: Kind) -> Checks {
    let names = if kind == Kind::Wall { ["f_w_inf", "sigma_w"] } else { ["f_inf", "sigma"] };
    let mut checks = Vec::new();
    for dimension in [Two, Three] {
        let inverted = Inverted::new(dimension)?;
        let [amplitude, power, decay, delta] =
            [names[0], names[1], "D", "delta"].map(|name| inverted.constant(name));
        let (amplitude, power, decay, delta) = (amplitude?, power?, decay?, delta?);
        for depth in [2000.0, 8000.0] {
            let rho = (depth / decay).powf(delta.recip());
            let point = inverted.curve.points(kind, &[rho])?[0];
            let form = amplitude
                * rho.powf(power)
                * (-depth - f64::from(point.power_of_ten) * std::f64::consts::LN_10).exp();
            checks.push(close(form / point.mantissa.value, 1.0, 1.0 / depth));
        }
    }
    Ok(checks)
}
