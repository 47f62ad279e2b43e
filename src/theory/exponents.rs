//! The exponents and small constants that the formulas take.

use super::{Parameters, inputs};
use crate::dimension::Dimension;
use crate::error::require;
use crate::precise::{Measured, Number, Real};
use crate::{Error, Result};

impl TryFrom<u32> for Dimension {
    type Error = Error;

    fn try_from(d: u32) -> Result<Self> {
        match d {
            2 => Ok(Self::Two),
            3 => Ok(Self::Three),
            _ => Err(Error::Invalid(format!("the theory has exponents for dimensions 2 and 3, got {d}"))),
        }
    }
}

/// The exponents ν and γ in a dimension, with the small constants S_M, S_Z and
/// b₂ of the two-point function. Their errors are taken to be independent.
#[derive(Clone, Debug, PartialEq)]
pub struct Exponents {
    dimension: Dimension,
    nu: Measured,
    gamma: Measured,
    pub(crate) mass: Measured,
    pub(crate) inverse_residue: Measured,
    pub(crate) b2: Measured,
}

/// One of the five measured values of [`Exponents`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Input {
    Nu,
    Gamma,
    Mass,
    InverseResidue,
    B2,
}

impl Input {
    pub const ALL: [Self; 5] = [Self::Nu, Self::Gamma, Self::Mass, Self::InverseResidue, Self::B2];
}

/// What fixes a curve, as doubles.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Central {
    pub dimension: f64,
    pub nu: f64,
    pub gamma: f64,
}

impl Exponents {
    /// Today's best: in d = 3, ν of Clisby and Dünweg (2016) and γ of Clisby
    /// (2017). S_M, S_Z and b₂ are those that the paper quotes.
    pub fn modern(dimension: Dimension) -> Self {
        Self::tabulated(dimension, inputs::MODERN_EXPONENTS)
    }

    /// Those of the paper, before (2.21). In d = 2 they are Nienhuis's exact ones.
    pub fn paper(dimension: Dimension) -> Self {
        Self::tabulated(dimension, inputs::PAPER_EXPONENTS)
    }

    fn tabulated(dimension: Dimension, in_three_dimensions: [&str; 2]) -> Self {
        let (exponents, constants) = match dimension {
            Dimension::Two => (inputs::PLANAR_EXPONENTS, inputs::PLANAR_TWO_POINT_CONSTANTS),
            Dimension::Three => (in_three_dimensions, inputs::TWO_POINT_CONSTANTS),
        };
        let read = |text: &str| text.parse().expect("the tabulated inputs are well formed");
        let ([nu, gamma], [mass, inverse_residue, b2]) = (exponents.map(read), constants.map(read));
        Self { dimension, nu, gamma, mass, inverse_residue, b2 }
    }

    /// The same with other exponents, 0 < ν < 1 and 0 < γ ≤ 10. The Gaussian pair
    /// ν = ½, γ = 1 also sets S_M = S_Z = 1 and b₂ = 0.
    ///
    /// # Errors
    /// If a value is outside its physical range.
    pub fn with(mut self, nu: Measured, gamma: Measured) -> Result<Self> {
        check("nu", &nu, "strictly between 0 and 1", |x| *x > 0 && *x < 1)?;
        check("gamma", &gamma, "above 0 and at most 10", |x| *x > 0 && *x <= 10)?;
        (self.nu, self.gamma) = (nu, gamma);
        if self.is_gaussian() {
            [self.mass, self.inverse_residue, self.b2] = [1, 1, 0].map(|n| Number::from(n).into());
        }
        Ok(self)
    }

    /// The same with other values of S_M and S_Z, both in (0, 10], and |b₂| < ¼.
    ///
    /// # Errors
    /// If a value is outside its physical range.
    pub fn with_two_point(self, mass: Measured, inverse_residue: Measured, b2: Measured) -> Result<Self> {
        check("S_M", &mass, "above 0 and at most 10", |x| *x > 0 && *x <= 10)?;
        check("S_Z", &inverse_residue, "above 0 and at most 10", |x| *x > 0 && *x <= 10)?;
        check("b2", &b2, "between -1/4 and 1/4", |x| *x.as_abs() < 0.25)?;
        Ok(Self { mass, inverse_residue, b2, ..self })
    }

    /// The dimension.
    pub fn dimension(&self) -> Dimension {
        self.dimension
    }

    /// ν.
    pub fn nu(&self) -> &Measured {
        &self.nu
    }

    /// γ.
    pub fn gamma(&self) -> &Measured {
        &self.gamma
    }

    pub(crate) fn central(&self) -> Central {
        Central {
            dimension: self.dimension.to_f64(),
            nu: self.nu.value().to_f64(),
            gamma: self.gamma.value().to_f64(),
        }
    }

    pub(crate) fn is_gaussian(&self) -> bool {
        self.nu.is_exact() && self.gamma.is_exact() && self.nu.value().0 == 0.5 && self.gamma.value().0 == 1
    }

    /// The same with one input moved by `sign` times its error, or `None` if it has no error.
    pub(crate) fn shifted(&self, input: Input, sign: i32) -> Option<Self> {
        let mut shifted = self.clone();
        let measured = match input {
            Input::Nu => &mut shifted.nu,
            Input::Gamma => &mut shifted.gamma,
            Input::Mass => &mut shifted.mass,
            Input::InverseResidue => &mut shifted.inverse_residue,
            Input::B2 => &mut shifted.b2,
        };
        if measured.is_exact() {
            return None;
        }
        *measured = Number(measured.error().0.clone() * sign + &measured.value().0).into();
        Some(shifted)
    }

    /// The central values, ready for the formulas.
    pub(crate) fn parameters(&self, bits: u32) -> Parameters<Real> {
        let central = |measured: &Measured| Real::exact(measured.value().0.clone(), bits);
        Parameters {
            dimension: Real::exact(self.dimension as u32, bits),
            nu: central(&self.nu),
            gamma: central(&self.gamma),
            mass: central(&self.mass),
            inverse_residue: central(&self.inverse_residue),
            b2: central(&self.b2),
        }
    }
}

/// Requires a value, and one error either side of it, to be allowed.
fn check(
    name: &str,
    measured: &Measured,
    range: &str,
    allowed: impl Fn(&rug::Rational) -> bool,
) -> Result<()> {
    let (value, error) = (measured.value(), measured.error());
    require!(allowed(&value.0), Invalid, "{name} must lie {range}, got {value}");
    let both_sides = [-1, 1].iter().all(|sign| allowed(&(error.0.clone() * sign + &value.0)));
    require!(both_sides, Invalid, "{name} must lie {range} within its error, got {value} ± {error}");
    require!(value.0.denom().significant_bits() <= 200, Limit, "{name} is limited to 60 decimal places");
    Ok(())
}
