//! The generators of the ring of constants, to any precision.

use std::cell::RefCell;

use rug::{Assign, Float, Integer, float::Constant};

use super::splitting::{Hypergeometric, Term};
use super::{Ball, Magnitude};
use crate::exact::{Exact, Symbol};
use crate::{Error, Result};

thread_local! {
    /// The most precise value of each constant so far.
    static KNOWN: RefCell<Vec<(Symbol, Ball)>> = const { RefCell::new(Vec::new()) };
}

pub(super) fn enclose(symbol: Symbol, bits: u32) -> Result<Ball> {
    let known = KNOWN
        .with_borrow(|known| known.iter().find(|(s, ball)| *s == symbol && ball.mid.prec() >= bits).cloned());
    if let Some((_, ball)) = known {
        return Ok(ball.with_bits(bits));
    }
    let mpfr = |constant| Ball::rounded(Float::with_val(bits, constant));
    let ball = match symbol {
        Symbol::Euler => mpfr(Constant::Euler),
        Symbol::Log2 => mpfr(Constant::Log2),
        Symbol::LogPi => mpfr(Constant::Pi).ln()?,
        Symbol::SqrtPi => mpfr(Constant::Pi).sqrt()?,
        Symbol::L => dirichlet_l(bits)?,
        Symbol::Zeta3 => apery(bits)?,
        variable => {
            return Err(Error::Invalid(format!("{} is a variable and has no value", Exact::from(variable))));
        }
    };
    KNOWN.with_borrow_mut(|known| {
        known.retain(|(s, _)| *s != symbol);
        known.push((symbol, ball.clone()));
    });
    Ok(ball)
}

/// Sums an alternating series whose k-th term is below 2^(8 − 10k), divided by `divisor`.
fn ten_bits_a_term(bits: u32, divisor: i32, term: impl Fn(u64, &mut Term)) -> Result<Ball> {
    let count = u64::from(bits) / 10 + 3;
    let series = Hypergeometric { term: &term, shift: 0, depth: &|k| 10.0 * k as f64 - 40.0 };
    let sum = series.partial_sum(count, bits + 24)?.widened(Magnitude(8.0 - 10.0 * count as f64));
    Ok(sum.scaled(Integer::ONE, &divisor.into()).with_bits(bits))
}

/// L₋₃(2) = −(1/27) Σ_{k≥1} (−27)ᵏ (5535k³ − 4689k² + 1110k − 80)
///                          / (k³ (3k−1)(3k−2) C(6k,3k)² C(3k,k)).
///
/// The tests prove it, by a certificate of Wilf and Zeilberger's kind.
fn dirichlet_l(bits: u32) -> Result<Ball> {
    ten_bits_a_term(bits, L_DIVISOR, term_of_l)
}

const L_DIVISOR: i32 = -27;

fn term_of_l(index: u64, term: &mut Term) {
    let k = i128::from(index) + 1;
    term.a.assign(((5535 * k - 4689) * k + 1110) * k - 80);
    term.p.assign(if k == 1 { -9 } else { -9 * (k - 1).pow(3) * (3 * k - 4) * (3 * k - 5) });
    term.q.assign(32 * (2 * k - 1) * ((6 * k - 1) * (6 * k - 5)).pow(2));
}

/// ζ(3) = (1/64) Σ (−1)ᵏ (205k² + 250k + 77) k!¹⁰/(2k+1)!⁵, by Amdeberhan and Zeilberger.
fn apery(bits: u32) -> Result<Ball> {
    ten_bits_a_term(bits, 64, |index, term| {
        let k = i128::from(index);
        term.a.assign((205 * k + 250) * k + 77);
        term.p.assign(if k == 0 { 1 } else { -k.pow(5) });
        term.q.assign(if k == 0 { 1 } else { (4 * k + 2).pow(5) });
    })
}

#[cfg(test)]
mod proof_of_l;

#[cfg(test)]
mod tests {
    use rug::ops::Pow;

    use super::*;

    /// Σ (−1)ᵏ aₖ for a moment sequence aₖ, by Cohen, Rodriguez Villegas and Zagier.
    fn alternating_sum(bits: u32, a: impl Fn(u32) -> Float) -> Float {
        let n = bits * 2 / 5 + 4;
        let d = (Float::with_val(bits, 8).sqrt() + 3_u32).pow(n);
        let d = (d.clone().recip() + d) / 2_u32;
        let (mut b, mut c, mut sum) = (Float::with_val(bits, -1), -d.clone(), Float::new(bits));
        for k in 0..n {
            c = b.clone() - c;
            sum += a(k) * &c;
            b = -b * (2 * (n + k) * (n - k)) / ((2 * k + 1) * (k + 1));
        }
        sum / d
    }

    #[test]
    fn l_agrees_with_its_defining_sum() {
        // Doubling the signs of the even terms gives (1 + 2/4) L, an alternating sum.
        for bits in [64, 333, 10_000] {
            let inverse_square = |n: u32| Float::with_val(bits + 64, n).square().recip();
            let sum = alternating_sum(bits + 64, |k| inverse_square(3 * k + 1) + inverse_square(3 * k + 2));
            let ball = dirichlet_l(bits).unwrap();
            assert!(Magnitude::of(&(sum * 2_u32 / 3_u32 - &ball.mid)) <= ball.radius);
            assert!(ball.accuracy() > f64::from(bits) - 2.0);
        }
    }

    #[test]
    fn zeta3_agrees_with_mpfr() {
        for bits in [64, 333, 10_000] {
            let ball = apery(bits).unwrap();
            let truth = Float::with_val(bits + 64, Float::zeta_u(3));
            assert!(Magnitude::of(&(truth - &ball.mid)) <= ball.radius);
            assert!(ball.accuracy() > f64::from(bits) - 2.0);
        }
    }
}
