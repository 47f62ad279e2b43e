//! Γ at rational arguments.
//!
//! MPFR's Γ takes minutes at 10,000 digits. For z in (1, 2] the integral is cut at N instead. Integrating
//! by parts gives each side a hypergeometric series, of which the second is asymptotic:
//!
//! Γ(z) = Nᶻ⁻¹ e⁻ᴺ [Σₖ Nᵏ⁺¹/(z(z+1)⋯(z+k)) + Σₖ (z−1)(z−2)⋯(z−k)/Nᵏ].

use std::cell::RefCell;
use std::f64::consts::{LN_2, LOG2_E};

use rug::{Assign, Float, Integer, Rational};

use super::splitting::Hypergeometric;
use super::{Ball, Magnitude, Real, both};
use crate::Result;
use crate::error::require;
use crate::exact::{Scalar, Symbol};

/// Up to here arguments are reduced by Γ(z+1) = zΓ(z).
pub(super) const LARGEST_SHIFT: i64 = 100_000;
/// More than the distinct arguments in the whole table of constants.
const CACHE_SIZE: usize = 32;
/// Bits for the powers of k that an estimate of a term's size leaves out.
const DEPTH_MARGIN: f64 = 16.0;

thread_local! {
    /// Recent values on (1, 2): a table of constants asks for each several times.
    static RECENT: RefCell<Vec<(Rational, Ball)>> = const { RefCell::new(Vec::new()) };
}

/// Writes z as z₀ + shift with z₀ in (1, 2].
pub(super) fn reduce(z: &Rational) -> Result<(Rational, i64)> {
    require!(*z > 0 || !z.is_integer(), Pole, "Gamma has a pole at {z}");
    require!(*z.as_abs() <= LARGEST_SHIFT, Limit, "an argument of Gamma exceeds {LARGEST_SHIFT}");
    let shift = z.clone().ceil().to_f64() as i64 - 2;
    Ok((z.clone() - shift, shift))
}

/// The cut N for z = a/b. With Nb a small `factor` times 2^`shift`, the numerators of the first series cost almost nothing.
struct Cut {
    factor: Integer,
    shift: u32,
    exact: Rational,
    size: f64,
}

impl Cut {
    /// One whose truncation error is below 2^−bits.
    fn new(z: &Rational, bits: u32) -> Self {
        /// Rounding up to so many bits raises N by 3% at most.
        const FACTOR_BITS: u32 = 6;
        let target = f64::from(bits) + 8.0;
        let least = Integer::from(z.denom() * (target * LN_2 / 2.0 + target.ln()).ceil() as u64);
        let shift = least.significant_bits().saturating_sub(FACTOR_BITS);
        let factor = (least >> shift) + 1_u32;
        let exact = Rational::from((factor.clone() << shift, z.denom()));
        Self { factor, shift, size: exact.to_f64(), exact }
    }

    /// The first series. With the prefactor, term k is below N² e⁻ᴺ Nᵏ/k! ≤ N² e⁻ᴺ (eN/k)ᵏ. At k = 3.6N that
    /// is under N² e⁻²ᴺ, and each later term is under half the last.
    fn below(&self, z: &Rational, bits: u32) -> Result<Ball> {
        let series = Hypergeometric {
            term: &|k, term| {
                term.weight.assign(1);
                term.above.assign(&self.factor);
                term.below.assign(z.denom() * k);
                term.below += z.numer();
            },
            shift: self.shift,
            // The terms peak at k = N.
            depth: &|k| self.fall((k as f64).max(self.size)) - DEPTH_MARGIN,
        };
        series.partial_sum((3.6 * self.size).ceil() as u64 + 1, bits)
    }

    /// The second series, which counts e⁻ᴺ as much and so needs half the bits. What is left after n = ⌊N⌋ terms is
    /// (z−1)⋯(z−n) ∫ tᶻ⁻ⁿ⁻¹ e⁻ᵗ dt from N on, and under (n−1)! N¹⁻ⁿ e⁻ᴺ < N² e⁻²ᴺ.
    fn beyond(&self, z: &Rational, bits: u32) -> Result<Ball> {
        let scaled = self.factor.clone() << self.shift;
        let series = Hypergeometric {
            term: &|k, term| {
                term.weight.assign(1);
                term.below.assign(&scaled);
                match k {
                    0 => term.above.assign(&scaled),
                    _ => term.above.assign(z.numer() - z.denom() * k),
                }
            },
            shift: 0,
            depth: &|k| self.size * LOG2_E - self.fall((k as f64).max(1.0)) - DEPTH_MARGIN,
        };
        series.partial_sum(self.size as u64, bits / 2 + 24)
    }

    /// The bits by which Nᵏ/k! lies below its peak, by Stirling's formula.
    fn fall(&self, k: f64) -> f64 {
        (k * (k / self.size).ln() - k + self.size) * LOG2_E
    }

    /// Bounds what both series omit: 4N² e⁻²ᴺ.
    fn truncation_error(&self) -> Magnitude {
        Magnitude(2.0 + 2.0 * self.size.log2() - 2.0 * self.size * LOG2_E)
    }
}

fn by_two_series(z: &Rational, bits: u32) -> Result<Ball> {
    let (cut, working) = (Cut::new(z, bits), bits + 48);
    let prefactor = || {
        let n = Real::exact(cut.exact.clone(), working);
        (n.ln()? * (Real::exact(z.clone(), working) - 1) - n).exp()
    };
    let (below, (beyond, prefactor)) =
        both(bits, || cut.below(z, working), || (cut.beyond(z, working), prefactor()));
    Ok(prefactor?.into_ball().times(&below?.plus(&beyond?)).widened(cut.truncation_error()))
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
    let ball = by_two_series(z, bits)?.with_bits(bits);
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
pub(super) fn stirling(z: &Rational, bits: u32, function: fn(Float) -> Float) -> Real {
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

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::precise::digamma;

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

    /// Γ(z) Γ(1 − z) = π/sin πz, at a precision that MPFR's Γ is too slow for and that uses threads.
    #[test]
    fn reflection_holds_to_ten_thousand_digits() {
        let (z, bits) = (Rational::from((1_234_567_891, 9_876_543_210_u64)), 33_300);
        let ball = (gamma(&z, bits).unwrap() * gamma(&(1 - z.clone()), bits).unwrap()).into_ball();
        let pi = Float::with_val(bits + 64, rug::float::Constant::Pi);
        let truth = pi.clone() / (pi * z).sin();
        assert!(Magnitude::of(&(truth - &ball.mid)) <= ball.radius);
        assert!(ball.accuracy() > f64::from(bits) - 8.0);
    }

    #[test]
    fn poles_are_named() {
        let error = gamma(&Rational::from(-3), 64).unwrap_err();
        assert_eq!(error.to_string(), "Gamma has a pole at -3");
    }
}
