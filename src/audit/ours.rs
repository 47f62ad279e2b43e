//! Short ways to ask the rest of the crate for its side of a check.

use std::f64::consts::PI;

use super::check::{Check, Checks, figure, overlapping};
use super::integrals::integral;
use crate::Result;
use crate::catalog::{self, Method, Variable};
use crate::exact::{Exact, Scalar, Series, Symbol};
use crate::precise::{Digits, Estimate, Measured, Number, Real};
use crate::theory::spectral::{Closure, Spectrum};
use crate::theory::{Central, Curve, Dimension, Exponents, Function, Model, Options, inputs};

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

/// S_d ∫ ρ^(d−1+power) f dρ of the inverted two-point function, in d = 3.
pub fn radial_moment(inverted: &Inverted, power: i32) -> Result<f64> {
    let table = inverted.curve.density_table()?;
    Ok(4.0 * PI * integral(16.0, |rho| rho.powi(2 + power) * table.at(rho)))
}

/// The same of the ansatz, from the constants (2.17) and (2.18).
pub fn ansatz_moment(dimension: Dimension, power: i32) -> Result<f64> {
    let value = |name| Result::Ok(constant(name, dimension)?.value);
    let (area, amplitude, theta, decay, delta) =
        (value("S_d")?, value("f_ph")?, value("theta")?, value("D_ph")?, value("delta")?);
    let f = |rho: f64| amplitude * rho.powf(theta) * (-decay * rho.powf(delta)).exp();
    Ok(area * integral(16.0, |rho| rho.powi(dimension as i32 - 1 + power) * f(rho)))
}

/// A power law whose exponent is expanded in ε: `amplitude` · exp(`exponent` · Log).
pub fn power_law(amplitude: Series<Exact>, exponent: Series<Exact>) -> Result<Series<Exact>> {
    Ok(amplitude * (exponent * Series::constant(Symbol::Log.into())).exp()?)
}
