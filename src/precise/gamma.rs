//! Γ and ψ at rational arguments.
//!
//! MPFR's Γ takes minutes at 10,000 digits. For z in (1, 2] the integral is cut
//! at N instead, where it has a hypergeometric series:
//!
//! Γ(z) = Nᶻ e⁻ᴺ Σₖ Nᵏ/(z(z+1)⋯(z+k)) + Γ(z, N),   0 < Γ(z, N) ≤ (N+1) e⁻ᴺ.

use std::cell::RefCell;
use std::f64::consts::{LN_2, LOG2_E};

use rug::{Assign, Float, Integer, Rational};

use super::splitting::Hypergeometric;
use super::{Ball, Magnitude, Real};
use crate::Result;
use crate::error::require;
use crate::exact::{Scalar, Symbol};

/// Up to here arguments are reduced by Γ(z+1) = zΓ(z).
const LARGEST_SHIFT: i64 = 100_000;
const CACHE_SIZE: usize = 32;

thread_local! {
    /// Recent values on (1, 2): a table of constants asks for each several times.
    static RECENT: RefCell<Vec<(Rational, Ball)>> = const { RefCell::new(Vec::new()) };
}

/// Writes z as z₀ + shift with z₀ in (1, 2].
fn reduce(z: &Rational) -> Result<(Rational, i64)> {
    require!(*z > 0 || !z.is_integer(), Pole, "Gamma has a pole at {z}");
    require!(*z.as_abs() <= LARGEST_SHIFT, Limit, "an argument of Gamma exceeds {LARGEST_SHIFT}");
    let shift = z.clone().ceil().to_f64() as i64 - 2;
    Ok((z.clone() - shift, shift))
}

/// The least cut N that leaves an error below 2^−bits.
fn least_cut(bits: u32) -> f64 {
    let target = f64::from(bits) + 8.0;
    (target * LN_2 + 3.0 * target.ln()).ceil()
}

/// Term k is below N² e⁻ᴺ Nᵏ/k! ≤ N² e⁻ᴺ (eN/k)ᵏ, and past k = eN each is under half the last.
fn terms_needed(cut: f64) -> u64 {
    (cut * std::f64::consts::E).ceil() as u64 + 1
}

/// Bounds both the integral beyond the cut and the omitted terms.
fn truncation_error(cut: f64) -> Magnitude {
    Magnitude(2.0 + 2.0 * cut.log2() - cut * LOG2_E)
}

/// The series above, for z = a/b. With Nb a small number times a power of two,
/// the numerators of its terms cost almost nothing.
fn incomplete_gamma(z: &Rational, bits: u32) -> Result<Ball> {
    let least = Integer::from(z.denom() * least_cut(bits) as u64);
    let shift = least.significant_bits().saturating_sub(6);
    let factor = (least >> shift) + 1_u32;
    let exact_cut = Rational::from((factor.clone() << shift, z.denom()));
    let (cut, working) = (exact_cut.to_f64(), bits + 48);
    let series = Hypergeometric {
        term: &|k, term| {
            term.a.assign(1);
            term.p.assign(&factor);
            term.q.assign(z.denom() * k);
            term.q += z.numer();
        },
        shift,
        depth: &|k| {
            Some(k as f64)
                .filter(|k| *k > cut)
                .map_or(0.0, |k| (k * (k / cut).ln() - k + cut) * LOG2_E - 16.0)
        },
    };
    // That sum has one N too many in each term.
    let n = Real::exact(exact_cut, working);
    let prefactor = (n.ln()? * (Real::exact(z.clone(), working) - 1) - n).exp()?;
    Ok(prefactor
        .into_ball()
        .times(&series.partial_sum(terms_needed(cut), working)?)
        .widened(truncation_error(cut)))
}

fn gamma_reduced(z: &Rational, bits: u32) -> Result<Real> {
    if z.is_integer() {
        return Ok(Real::exact(1, bits));
    } else if *z == 1.5 {
        return Ok(Real::constant(&Symbol::SqrtPi.into(), bits)? / 2);
    }
    let recent = RECENT
        .with_borrow(|recent| recent.iter().find(|(at, ball)| at == z && ball.mid.prec() == bits).cloned());
    if let Some((_, ball)) = recent {
        return Ok(Real::Enclosed(ball));
    }
    let ball = incomplete_gamma(z, bits)?.with_bits(bits);
    RECENT.with_borrow_mut(|recent| {
        recent.truncate(CACHE_SIZE - 1);
        recent.insert(0, (z.clone(), ball.clone()));
    });
    Ok(Real::Enclosed(ball))
}

pub(super) fn gamma(z: &Rational, bits: u32) -> Result<Real> {
    let (reduced, shift) = reduce(z)?;
    let mut value = gamma_reduced(&reduced, bits)?;
    if shift > 200 {
        value = value.enclosed();
    }
    let factor = |n: i64| Real::exact(reduced.clone() + n, bits);
    let raised = (0..shift).fold(value, |value, n| value * factor(n));
    (shift..0).try_fold(raised, |value, n| value.over(&factor(n)))
}

/// An MPFR function of a large argument, where its Stirling series is short.
/// The function's slope must be below log₂ z.
fn stirling(z: &Rational, bits: u32, function: fn(Float) -> Float) -> Real {
    let argument = Ball::from_rational(z, bits + 64);
    let error = argument.radius * Magnitude(z.to_f64().log2().log2());
    Real::Enclosed(Ball::rounded(function(argument.mid)).widened(error))
}

/// The sign of Γ(z) and log |Γ(z)|.
pub(crate) fn signed_ln_gamma(z: &Rational, bits: u32) -> Result<(i64, Real)> {
    if *z > LARGEST_SHIFT {
        return Ok((1, stirling(z, bits, Float::ln_gamma)));
    }
    let value = gamma(z, bits)?;
    let sign = if value.midpoint() < 0 { -1 } else { 1 };
    Ok((sign, (value * sign).ln()?))
}

/// ψ(z) = Γ′(z)/Γ(z), from the series above and its derivative.
pub(crate) fn digamma(z: &Rational, bits: u32) -> Result<Real> {
    if *z > LARGEST_SHIFT {
        return Ok(stirling(z, bits, Float::digamma));
    }
    let (reduced, shift) = reduce(z)?;
    let working = bits + 48;
    let inverse = |n: i64| Real::exact((reduced.clone() + n).recip(), working);
    let cut = least_cut(working);

    // Horner's rule for the sum and for its derivative in z.
    let (mut sum, mut slope) = (Real::exact(0, working).enclosed(), Real::integer(0));
    for k in (0..terms_needed(cut) as i64).rev() {
        sum = (sum * cut as i64 + 1) * inverse(k);
        slope = (slope * cut as i64 - &sum) * inverse(k);
    }
    let reduced_value = Real::exact(cut as i64, working).ln()? + slope.over(&sum)?;
    // Let T be the truncation error of Γ. Its derivative in z brings log t < t into the integral and less
    // than 2 log N + 3 into the omitted terms, so that of Γ′ is below NT/4 for N > 50. With |ψ| < 0.6
    // and Γ > 0.88 on (1, 2], the error of the quotient is below NT.
    let value = reduced_value.widened(truncation_error(cut) * Magnitude(cut.log2()));
    let raised = (0..shift).fold(value, |value, n| value + inverse(n));
    Ok((shift..0).fold(raised, |value, n| value - inverse(n)))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::seeded(60))]

        #[test]
        fn gamma_and_digamma_agree_with_mpfr(p in -30_000..300_000_i32, q in 1..2000_i32, bits in 64..900_u32) {
            let z = Rational::from((p, q));
            prop_assume!(z > 0 || !z.is_integer());
            prop_assume!(*z.as_abs() < 5000);
            let argument = Float::with_val(bits + 128, &z);
            for (ours, truth) in [
                (gamma(&z, bits)?, argument.clone().gamma()),
                (digamma(&z, bits)?, argument.digamma()),
            ] {
                let ball = ours.into_ball();
                prop_assert!(Magnitude::of(&(truth - &ball.mid)) <= ball.radius);
                prop_assert!(ball.accuracy() > f64::from(bits) - 20.0);
            }
        }
    }

    #[test]
    fn poles_are_named() {
        let error = gamma(&Rational::from(-3), 64).unwrap_err();
        assert_eq!(error.to_string(), "Gamma has a pole at -3");
    }
}
