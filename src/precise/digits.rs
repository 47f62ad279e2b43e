//! From enclosures to decimal digits that are right.

use std::f64::consts::LOG2_10;
use std::fmt;

use rug::{Float, Integer, Rational};

use super::Real;
use super::number::power_of_ten;
use crate::error::require;
use crate::exact::{Exact, Scalar};
use crate::{Error, Result};

/// A number of significant decimal digits, from 1 to [`Digits::LIMIT`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Digits(u32);

impl Digits {
    /// The most digits of any quantity. Costlier ones state lower limits.
    pub const LIMIT: u32 = 1_000_000;

    /// Enough to fix a double.
    pub(crate) const DOUBLE: Self = Self(17);

    /// Checks the count against the limit.
    ///
    /// # Errors
    /// If the number is zero or past the limit.
    pub fn new(count: u32) -> Result<Self> {
        require!(
            (1..=Self::LIMIT).contains(&count),
            Limit,
            "digits must lie between 1 and {}, got {count}",
            Self::LIMIT
        );
        Ok(Self(count))
    }

    /// The count.
    pub fn get(self) -> u32 {
        self.0
    }

    /// Refuses a count above the limit that holds for `subject`.
    pub(crate) fn at_most(self, limit: u32, subject: &str) -> Result<()> {
        require!(self.0 <= limit, Limit, "{subject} is limited to {limit} digits, got {}", self.0);
        Ok(())
    }

    /// The accuracy at which an enclosure spans under a quarter of the last digit.
    pub(crate) fn bits(self) -> u32 {
        (f64::from(self.0) * LOG2_10).ceil() as u32 + 3
    }
}

/// A decimal whose every digit is right, to one unit in the last place. It is
/// shorter than asked only if it is exact, or if its inputs support no more.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decimal {
    negative: bool,
    /// Empty for zero.
    digits: String,
    /// The power of ten of the first digit.
    exponent: i64,
}

impl Decimal {
    /// The nearest double.
    pub fn to_f64(&self) -> f64 {
        self.to_string().parse().unwrap_or(f64::NAN)
    }

    fn rounding(value: &Float, count: u32) -> Self {
        match value.to_sign_string_exp(10, Some(count as usize)) {
            (negative, digits, Some(exponent)) => {
                Self { negative, digits, exponent: i64::from(exponent) - 1 }
            }
            _ => Self { negative: false, digits: String::new(), exponent: 0 },
        }
    }

    /// `integer` × 10^`place`, with all its digits.
    pub(crate) fn from_scaled(integer: &Integer, place: i64) -> Self {
        let digits = if integer.is_zero() { String::new() } else { integer.as_abs().to_string() };
        Self { negative: *integer < 0, exponent: place + digits.len() as i64 - 1, digits }
    }

    /// The exact decimal of a rational, if it ends.
    pub(super) fn terminating(value: &Rational) -> Option<Self> {
        let places = value.denom().significant_bits() as i32;
        let scaled = power_of_ten(places) * value;
        let mut decimal = Self::from_scaled(scaled.numer(), -i64::from(places));
        decimal.digits.truncate(decimal.digits.trim_end_matches('0').len());
        scaled.is_integer().then_some(decimal)
    }

    /// The digits asked, or `None` if the enclosure is too wide for them.
    fn certain(value: &Real, digits: Digits) -> Option<Self> {
        if let Real::Enclosed(ball) = value {
            return (ball.mid.is_finite() && ball.accuracy() >= f64::from(digits.bits()))
                .then(|| Self::rounding(&ball.mid, digits.0));
        }
        let rational = value.to_rational()?;
        let whole = Self::terminating(&rational).filter(|decimal| decimal.digits.len() <= digits.0 as usize);
        whole.or_else(|| Some(Self::rounding(&Float::with_val(digits.bits() + 32, rational), digits.0)))
    }

    /// As many digits as an enclosure supports, up to those asked.
    pub(crate) fn supported(value: &Real, digits: Digits) -> Result<Self> {
        let Real::Enclosed(ball) = value else {
            return Self::certain(value, digits).ok_or(Error::Imprecise);
        };
        require!(ball.mid.is_finite(), Limit, "the value overflows");
        // The finest place whose unit is at least twice the radius.
        let place = ((ball.radius.0 + 1.0) / LOG2_10 - 1e-9).ceil();
        let count = Self::rounding(&ball.mid, 20).exponent as f64 - place + 1.0;
        if count < 1.0 {
            return Err(Error::Imprecise);
        }
        Ok(Self::rounding(&ball.mid, count.min(f64::from(digits.0)) as u32))
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (digits, exponent) = (self.digits.as_str(), self.exponent);
        let sign = if self.negative { "-" } else { "" };
        let point = |at: usize| match digits.split_at(at) {
            (whole, "") => whole.to_owned(),
            (whole, fraction) => format!("{whole}.{fraction}"),
        };
        let count = digits.len() as i64;
        match exponent {
            _ if digits.is_empty() => f.write_str("0"),
            -5..0 => write!(f, "{sign}0.{}{digits}", "0".repeat((-exponent - 1) as usize)),
            0.. if exponent < count => write!(f, "{sign}{}", point(exponent as usize + 1)),
            0..6 => write!(f, "{sign}{digits}{}", "0".repeat((exponent + 1 - count) as usize)),
            _ => write!(f, "{sign}{}e{exponent}", point(1)),
        }
    }
}

/// A real times a power of ten that may be beyond MPFR's range.
pub(crate) struct Scaled {
    mantissa: Real,
    power_of_ten: i64,
}

impl Scaled {
    /// `factor` · exp(`logarithm`).
    pub fn exponential(factor: Real, logarithm: Real) -> Result<Self> {
        let power_of_ten = (logarithm.to_f64() / std::f64::consts::LN_10) as i64;
        let rest = logarithm.clone() - Real::exact(10, logarithm.bits()).ln()? * power_of_ten;
        Ok(Self { mantissa: factor * rest.exp()?, power_of_ten })
    }
}

impl From<Real> for Scaled {
    fn from(mantissa: Real) -> Self {
        Self { mantissa, power_of_ten: 0 }
    }
}

/// The bits beyond the digits that a first try is given, against cancellation.
pub(crate) const SPARE_BITS: u32 = 48;
/// The most bits spent on a cancellation that nobody predicted, as near a zero.
const MOST_EXTRA_BITS: u32 = 40_000;

/// Encloses each argument's value at rising precision until its digits are
/// certain. `enclose` gets the arguments still open, so it can share work.
pub(crate) fn refine_each<A: Copy>(
    arguments: &[A],
    digits: Digits,
    mut enclose: impl FnMut(&[A], u32) -> Result<Vec<Scaled>>,
) -> Result<Vec<Decimal>> {
    let mut done: Vec<Option<Decimal>> = vec![None; arguments.len()];
    let mut extra = SPARE_BITS;
    while extra <= MOST_EXTRA_BITS {
        let open: Vec<usize> = (0..done.len()).filter(|&i| done[i].is_none()).collect();
        let pending: Vec<A> = open.iter().map(|&i| arguments[i]).collect();
        let values = match enclose(&pending, digits.bits() + extra) {
            Err(Error::Imprecise) => Vec::new(),
            other => other?,
        };
        for (&i, value) in open.iter().zip(values) {
            done[i] = Decimal::certain(&value.mantissa, digits)
                .map(|decimal| Decimal { exponent: decimal.exponent + value.power_of_ten, ..decimal });
        }
        if done.iter().all(Option::is_some) {
            return Ok(done.into_iter().flatten().collect());
        }
        extra *= 3;
    }
    Err(Error::Imprecise)
}

/// [`refine_each`] for a single value.
pub(crate) fn refine(digits: Digits, mut enclose: impl FnMut(u32) -> Result<Real>) -> Result<Decimal> {
    let mut values = refine_each(&[()], digits, |_, bits| Ok(vec![enclose(bits)?.into()]))?;
    values.pop().ok_or(Error::Imprecise)
}

/// The digits of a closed form.
///
/// # Errors
/// If the value is infinite, or still has a free variable.
pub fn decimal(value: &Exact, digits: Digits) -> Result<Decimal> {
    refine(digits, |bits| Real::constant(value, bits))
}

impl Exact {
    /// The nearest double; an error if a variable is left.
    ///
    /// # Errors
    /// If the value is infinite, or still has a free variable.
    pub fn to_f64(&self) -> Result<f64> {
        Ok(decimal(self, Digits(20))?.to_f64())
    }
}
