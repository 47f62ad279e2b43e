//! ψ at rational arguments, from the series for the integral of Γ up to a cut N, and its derivative.
//!
//! For z in (1, 2] the integral beyond the cut is under (N + 1) e⁻ᴺ. Term k of the [series](super::gamma) is
//! below N² e⁻ᴺ (eN/k)ᵏ, and past k = eN each is under half the last. So Γ is truncated by T < 4N² e⁻ᴺ.

use std::f64::consts::{E, LN_2, LOG2_E};

use rug::{Float, Rational};

use super::gamma::{LARGEST_SHIFT, reduce, stirling};
use super::{Magnitude, Real};
use crate::Result;
use crate::exact::Scalar;

/// ψ(z) = Γ′(z)/Γ(z).
pub(crate) fn digamma(z: &Rational, bits: u32) -> Result<Real> {
    if *z > LARGEST_SHIFT {
        return Ok(stirling(z, bits, Float::digamma));
    }
    let (reduced, shift) = reduce(z)?;
    let working = bits + 48;
    let inverse = |n: i64| Real::exact((reduced.clone() + n).recip(), working);
    // That makes NT < 2^−working.
    let cut = ((f64::from(working) + 8.0) * LN_2 + 3.0 * f64::from(working).ln()).ceil();

    // Horner's rule for the sum and for its derivative in z.
    let (mut sum, mut slope) = (Real::exact(0, working).enclosed(), Real::integer(0));
    for k in (0..(cut * E).ceil() as i64 + 1).rev() {
        sum = (sum * cut as i64 + 1) * inverse(k);
        slope = (slope * cut as i64 - &sum) * inverse(k);
    }
    let reduced_value = Real::exact(cut as i64, working).ln()? + slope.over(&sum)?;
    // The derivative in z brings log t < t into the integral and less
    // than 2 log N + 3 into the omitted terms, so that of Γ′ is below NT/4 for N > 50. With |ψ| < 0.6
    // and Γ > 0.88 on (1, 2], the error of the quotient is below NT.
    let value = reduced_value.widened(Magnitude(2.0 + 3.0 * cut.log2() - cut * LOG2_E));
    let raised = (0..shift).fold(value, |value, n| value + inverse(n));
    Ok((shift..0).fold(raised, |value, n| value - inverse(n)))
}
