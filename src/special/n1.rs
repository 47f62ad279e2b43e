//! N₁(x) = ∫₀^∞ (1 − xt) e^(−xt) log t log|1 − t| dt of (A.1), for x > 0.

use rug::Rational;

use super::asymptotic::is_worth_trying;
use crate::Result;
use crate::error::require;
use crate::exact::{Exact, Scalar, Symbol};
use crate::precise::{Magnitude, Real};

pub fn enclose(x: &Rational, bits: u32) -> Result<Real> {
    require!(*x != 0, Pole, "the argument must be positive: there is a pole at 0");
    let argument = Real::exact(x.clone(), bits + 32);
    let logarithm = argument.ln()? + argument.lift(&Symbol::Euler.into())?;
    if is_worth_trying(x.to_f64(), 1.0, bits) {
        asymptotic(&argument, logarithm, bits)
    } else {
        convergent(&argument, logarithm, bits)
    }
}

/// (A.4), whose integral is Σ_{n≥2} xⁿ⁻¹ [2 − ℓ + 1/(n(n−1))]/(n! (n−1)) with
/// ℓ = log x + γ_E. The terms are positive, so nothing cancels.
fn convergent(x: &Real, logarithm: Real, bits: u32) -> Result<Real> {
    let (mut plain, mut corrected) = (Real::integer(0), Real::integer(0));
    let (mut power, size) = (Real::exact(1, x.bits()).enclosed(), x.to_f64());
    for n in 2.. {
        power = power * x / n;
        let term = power.clone() / (n - 1);
        corrected = term.clone() / (n * (n - 1)) + corrected;
        plain = plain + &term;
        // From here each term is under half the last.
        if n as f64 > 2.0 * size && term.magnitude().0 < plain.magnitude().0 - f64::from(bits) {
            (plain, corrected) = (plain.widened(term.magnitude()), corrected.widened(term.magnitude()));
            break;
        }
    }
    let constant = x.lift(&(-Exact::zeta(2)? * 5 / 2 + 1))?;
    let elementary = (x.recip()? * 2 + 1 - logarithm.clone() / 2) * &logarithm + constant;
    Ok(((-logarithm + 2) * plain + corrected + elementary) * (-x.clone()).exp()?)
}

/// (A.2): Σ n! (Hₙ + 1/n − ℓ)/xⁿ⁺¹, for x ≥ 2.
///
/// Term n comes from the term −tⁿ/n of log|1 − t|. What is left of that logarithm after N terms is at
/// most tᴺ |log|1 − t||, and N tᴺ more for t > 1. Times |log t| it is below tᴺ (1 + (N + 1) t).
/// Integrating that against (1 + xt) e^(−xt) bounds the remainder by (N + 3)² N!/xᴺ⁺¹ while N + 1 ≤ x.
fn asymptotic(x: &Real, logarithm: Real, bits: u32) -> Result<Real> {
    let (mut total, mut factor) = (Real::integer(0), -logarithm);
    let mut weight = x.recip()?.enclosed();
    let mut n = 0;
    loop {
        n += 1;
        weight = (weight * n).over(x)?;
        factor = factor + Real::ratio(1, n);
        total = (factor.clone() + Real::ratio(1, n)) * &weight + total;
        let remainder = weight.magnitude() * Magnitude::above((n as f64 + 3.0).powi(2));
        if n as f64 + 2.0 >= x.to_f64() || remainder.0 < total.magnitude().0 - f64::from(bits) {
            return Ok(total.widened(remainder));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_two_series_overlap() -> Result<()> {
        for (x, bits) in [(150, 100), (400, 400), (1000, 1000)] {
            let x = Real::exact(x, bits + 32);
            let logarithm = x.ln()? + x.lift(&Symbol::Euler.into())?;
            let difference = convergent(&x, logarithm.clone(), bits)? - asymptotic(&x, logarithm, bits)?;
            assert!(difference.magnitude().0 < -f64::from(bits));
            assert!(difference.into_ball().accuracy() <= 0.0);
        }
        Ok(())
    }

    #[test]
    fn the_remainder_holds_the_truth_where_it_is_large() -> Result<()> {
        for x in [2, 5, 12, 40] {
            let x = Real::exact(x, 200);
            let logarithm = x.ln()? + x.lift(&Symbol::Euler.into())?;
            let difference = convergent(&x, logarithm.clone(), 160)? - asymptotic(&x, logarithm, 160)?;
            assert!(difference.into_ball().accuracy() <= 0.0);
        }
        Ok(())
    }
}
