//! Numbers as people write them: `0.1`, `43/32`, `1e9`, `0.58758(7)`.

use std::fmt;
use std::str::FromStr;

use rug::{Integer, Rational, ops::Pow};

use super::Decimal;
use crate::error::{quoted, require};
use crate::{Error, Result};

const LONGEST_TEXT: usize = 2000;
const LARGEST_EXPONENT: u32 = 1000;

/// An exact rational argument: `0.1` is 1/10.
///
/// Parses from decimals, with an exponent marked `e` or Fortran's `d`, and from
/// fractions such as `43/32`.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Number(pub(crate) Rational);

impl Number {
    /// The nearest double, infinite if there is none.
    pub fn to_f64(&self) -> f64 {
        rug::Float::with_val(53, &self.0).to_f64()
    }
}

impl From<i64> for Number {
    fn from(value: i64) -> Self {
        Self(value.into())
    }
}

impl TryFrom<f64> for Number {
    type Error = Error;

    /// The shortest decimal that rounds to this double.
    fn try_from(value: f64) -> Result<Self> {
        format!("{value:e}").parse()
    }
}

pub(super) fn power_of_ten(exponent: i32) -> Rational {
    Rational::from(10).pow(exponent)
}

/// A decimal's value and the worth of its last digit.
fn parse_decimal(text: &str) -> Result<(Rational, Rational)> {
    let malformed = || Error::Invalid(format!("{} is not a finite number", quoted(text)));
    require!(text.len() <= LONGEST_TEXT, Limit, "a number has {LONGEST_TEXT} characters at most");
    let plain = text.trim().replace('−', "-");
    let (mantissa, exponent) = plain.split_once(['e', 'E', 'd', 'D']).unwrap_or((&plain, "0"));
    let unsigned = mantissa.strip_prefix(['+', '-']).unwrap_or(mantissa);
    let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    let digits = format!("{whole}{fraction}");
    if !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(malformed());
    }
    let integer: Integer = digits.parse().map_err(|_| malformed())?;
    let exponent: i32 = exponent.parse().map_err(|_| malformed())?;
    require!(
        exponent.unsigned_abs() <= LARGEST_EXPONENT,
        Limit,
        "the exponent of {} exceeds ±{LARGEST_EXPONENT}",
        quoted(text)
    );
    let unit = power_of_ten(exponent - fraction.len() as i32);
    let sign = if mantissa.starts_with('-') { -1 } else { 1 };
    Ok((unit.clone() * integer * sign, unit))
}

impl FromStr for Number {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let Some((numerator, denominator)) = text.split_once('/') else {
            return Ok(Self(parse_decimal(text)?.0));
        };
        let (numerator, denominator) = (parse_decimal(numerator)?.0, parse_decimal(denominator)?.0);
        require!(denominator != 0, Invalid, "{} divides by zero", quoted(text));
        Ok(Self(numerator / denominator))
    }
}

impl fmt::Display for Number {
    /// As a decimal if that ends, and as a fraction if not.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match Decimal::terminating(&self.0) {
            Some(decimal) => decimal.fmt(f),
            None => self.0.fmt(f),
        }
    }
}

/// An input with its standard error, written `0.58758(7)`; without the
/// parenthesis it is exact.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Measured {
    value: Number,
    error: Number,
}

impl Measured {
    /// A value and its error, which must not be negative.
    ///
    /// # Errors
    /// If the error is negative.
    pub fn new(value: Number, error: Number) -> Result<Self> {
        require!(error.0 >= 0, Invalid, "an error must not be negative, got {error}");
        Ok(Self { value, error })
    }

    /// The central value.
    pub fn value(&self) -> &Number {
        &self.value
    }

    /// The standard error.
    pub fn error(&self) -> &Number {
        &self.error
    }

    /// Whether the error is zero.
    pub fn is_exact(&self) -> bool {
        self.error.0 == 0
    }

    /// Reads a printed figure: a decimal without an error is good to half a
    /// unit of its last digit, while an integer or a fraction is exact.
    pub(crate) fn printed(text: &str) -> Result<Self> {
        if text.contains(['(', '/']) || !text.contains('.') {
            return text.parse();
        }
        let (value, unit) = parse_decimal(text)?;
        Self::new(Number(value), Number(unit / 2))
    }
}

impl From<Number> for Measured {
    fn from(value: Number) -> Self {
        Self { value, error: Number::default() }
    }
}

impl FromStr for Measured {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let Some((mantissa, rest)) = text.split_once('(') else {
            return Ok(text.parse::<Number>()?.into());
        };
        let malformed = || Error::Invalid(format!("{} is not a number like 0.58758(7)", quoted(text)));
        let (units, exponent) = rest.split_once(')').ok_or_else(malformed)?;
        let units: u64 = units.parse().map_err(|_| malformed())?;
        if exponent.starts_with(|c: char| !c.is_ascii_alphabetic()) {
            return Err(malformed());
        }
        let (value, unit) = parse_decimal(&format!("{mantissa}{exponent}"))?;
        Self::new(Number(value), Number(unit * units))
    }
}
