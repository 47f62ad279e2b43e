//! How far coefficients that are written as decimals can be trusted.

use rug::{Float, Rational};

use super::{ByOrder, Method};
use crate::Result;
use crate::precise::{Measured, Number};

/// A double that is printed with more digits than this, up to the 20 of some programs, is still only a double.
const DOUBLE_DIGITS: u32 = 15;
/// A decimal may be an exact fraction with a power of two up to this below it, as 0.3125 is.
const LARGEST_DENOMINATOR: u32 = 1024;

struct Written {
    value: Rational,
    error: Rational,
    /// Whether the error is half a unit of the last digit, and was not stated.
    is_rounded: bool,
}

impl Written {
    fn new(text: &str) -> Result<Self> {
        let (stated, printed) = (text.parse::<Measured>()?, Measured::printed(text)?);
        Ok(Self {
            value: stated.value().0.clone(),
            error: printed.error().0.clone(),
            is_rounded: stated != printed,
        })
    }

    /// Whether it is like `2.0` or `-0.375`, which rounding seldom leaves.
    fn looks_exact(&self) -> bool {
        let is_short = *self.value.as_abs() < 1_u64 << 53 && self.error < 1;
        is_short && self.value.denom().is_power_of_two() && *self.value.denom() <= LARGEST_DENOMINATOR
    }

    /// The error if this was rounded as `other` was, to as many decimals or to as many digits.
    fn error_like(&self, other: &Self) -> Rational {
        let share = if other.value == 0 { 1.into() } else { (self.value.clone() / &other.value).abs() };
        share.max(1.into()) * &other.error
    }
}

/// The coefficients with their errors. A decimal is good to half a unit of its last digit, or to
/// that of a later one, since programs trim zeros. If all decimals look exact they are taken to be.
pub(super) fn coefficients(texts: &[&str]) -> Result<Vec<Measured>> {
    let all = texts.iter().map(|text| Written::new(text)).collect::<Result<Vec<_>>>()?;
    let is_exact = all.iter().filter(|one| one.is_rounded).all(Written::looks_exact);
    let error = |index: usize, one: &Written| {
        if !one.is_rounded {
            return one.error.clone();
        } else if is_exact {
            return Rational::new();
        }
        let peers = all[if one.looks_exact() { 0 } else { index }..].iter().filter(|other| other.is_rounded);
        let error = peers.map(|other| one.error_like(other)).min().unwrap_or_default();
        let (size, digits) = (one.value.clone().abs(), |count: u32| error.clone() * 10_u128.pow(count));
        if digits(DOUBLE_DIGITS) < size && size < digits(21) { error.max(size >> 53) } else { error }
    };
    all.iter()
        .enumerate()
        .map(|(index, one)| Measured::new(Number(one.value.clone()), Number(error(index, one))))
        .collect()
}

/// Adds to each sum what the errors of the terms do to it. If that comes to outweigh what further
/// orders gain, those are dropped and the last that is kept is returned.
pub(super) fn carry(
    sums: &mut ByOrder,
    terms: &[Float],
    errors: &[Float],
    method: impl Method,
) -> Option<usize> {
    // The terms enter the sum with weights of one sign, so errors of one sign are the worst case.
    let shifted: Vec<Float> = terms.iter().zip(errors).map(|(term, error)| term.clone() + error).collect();
    let moved = method(&shifted).unwrap_or_default().orders;
    let mut noise = Float::new(53);
    for (order, sum) in sums.iter_mut() {
        let change = match moved.iter().find(|(other, _)| other == order) {
            Some((_, other)) => other.value.clone() - &sum.value,
            None => Float::with_val(53, Float::sum(errors[..=*order].iter())),
        };
        // A change can be small by chance, and noise does not fall with the order.
        noise.max_mut(&change.abs());
        sum.error += &noise;
    }
    let (best_order, best) = sums.iter().min_by(|(_, a), (_, b)| a.error.total_cmp(&b.error))?;
    let last_kept = (noise > best.error).then_some(*best_order)?;
    sums.retain(|&(order, _)| order <= last_kept);
    Some(last_kept)
}
