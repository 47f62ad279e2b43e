//! Σ cₖ(−x)ᵏ/k! by its Taylor series, for many x at once.
//!
//! With |cₖ| ≤ B gᵏ the terms reach B e^(gx) before they cancel, so they get
//! g·x·log₂e guard bits. The terms at one X ≥ x are computed once, as balls, and
//! rounded to fixed point. Each x is then a polynomial in the fraction x/X, which
//! costs one product with a machine word for each term.

use std::f64::consts::{E, LN_2, LOG2_E};

use rug::{Float, Integer, Rational, float::Round};

use super::Expansion;
use super::envelope::{Envelope, SumBounds, inverse_factorial_above};
use super::horner::Coefficients;
use super::sums::Sums;
use crate::Result;
use crate::error::require;
use crate::exact::Scalar;
use crate::precise::{Ball, Magnitude, Real};

/// Terms held in memory at a time.
const CHUNK: usize = 2048;
/// Guard bits are counted as if cₖ grew faster by this factor, since the radii of uₖ grow like 1.21ᵏ.
const SLACK: f64 = 1.25;
/// The most terms × bits attempted.
const WORK_LIMIT: f64 = 1e10;

/// A count of terms for which the [`tail`] holds, and is near 2^−bits.
fn terms_needed(envelope: Envelope, x: Magnitude, bits: u32) -> usize {
    let ln_reach = x.0 * LN_2 + envelope.rate.ln();
    // A first count tells what the powers of k will cost.
    let first = exponential_terms(ln_reach, f64::from(bits));
    let powers = Envelope { rate: 1.0, ..envelope }.at(first as f64).0.max(0.0);
    exponential_terms(ln_reach, f64::from(bits) + powers).max(2 * envelope.degree as usize)
}

/// A count n ≥ e·`reach` with reachⁿ/n! ≤ (e·reach/n)ⁿ ≤ 2^−bits.
fn exponential_terms(ln_reach: f64, bits: f64) -> usize {
    let target = bits * LN_2;
    // Newton's method on a convex function stays above the root.
    let mut n = (E * E * ln_reach.exp()).max(target);
    for _ in 0..4 {
        n = ((n + target) / (n.ln() - ln_reach)).max(1.0);
    }
    n.ceil() as usize + 1
}

/// Bounds the terms from k = `first` on, given |cₖ| ≤ B kᵖ gᵏ and `first` ≥ max(2p, e·g·x).
/// The ratio of successive bounds is then below √e/e, so they sum to less than 4 times the first.
fn tail(envelope: Envelope, x: Magnitude, first: usize) -> Magnitude {
    let k = first as f64;
    envelope.at(k) * inverse_factorial_above(k) * Magnitude(k * x.0 + 2.0)
}

/// The sum at one x, in progress.
struct Point {
    /// x/X.
    ratio: Rational,
    terms: usize,
    /// Bounds the terms beyond those.
    tail: Magnitude,
    /// (x/X)ᵏ at the start of the chunk.
    power: Real,
    total: Real,
}

impl Point {
    /// Adds a chunk of the terms at X, which begins at index `first` and has `places` binary places.
    fn add(&mut self, chunk: &Coefficients, first: usize, places: u32) {
        let count = self.terms.saturating_sub(first);
        let mut part = Ball::from_integer(&chunk.at(&self.ratio, count), self.power.bits());
        part.shift(-i64::from(places));
        self.total = Real::Enclosed(part) * &self.power + &self.total;
        if count > CHUNK {
            self.power = Real::exact(self.ratio.clone(), self.power.bits()).enclosed().powi(CHUNK as u32)
                * &self.power;
        }
    }
}

/// An X above all the points, for which each x/X is short.
///
/// Where the points have a short common denominator D, as decimals do, 1/X is D times a short binary
/// fraction. Each x/X is then a binary fraction too, and Horner's rule shifts where it would have to divide.
fn anchor(points: &[&Rational], largest: &Rational) -> Rational {
    let common = points.iter().try_fold(Integer::from(1), |common, x| {
        Some(common.lcm(x.denom())).filter(|common| common.significant_bits() <= u64::BITS)
    });
    let common = common.unwrap_or_else(|| 1.into());
    // A larger X costs guard bits, which matter once X is in the hundreds.
    let leading_bits = if *largest < 256 { 1 } else { 4 };
    let inverse = (largest.clone() * &common + 1_u32).recip();
    let scale = Float::with_val_round(leading_bits, inverse, Round::Down).0.to_rational().unwrap_or_default();
    (scale * common).recip()
}

/// Encloses the function at each x > 0 to an absolute error near 2^−bits.
pub(super) fn sum(function: &Expansion, points: &[&Rational], r: &Rational, bits: u32) -> Result<Vec<Real>> {
    let Some(&largest) = points.iter().max() else { return Ok(Vec::new()) };
    let envelope = function
        .polynomial(&Real::exact(r.clone(), 64))?
        .envelope(&SumBounds::on_integers(function.kernel, r.to_f64()));
    let size = |x: &Rational| Ball::from_rational(x, 53).magnitude();
    let anchor = anchor(points, largest);
    let (terms, guard) =
        (terms_needed(envelope, size(largest), bits), SLACK * envelope.rate * anchor.to_f64() * LOG2_E);
    require!(
        terms as f64 * (guard + f64::from(bits)) <= WORK_LIMIT,
        Limit,
        "x = {} needs {terms} terms with {guard:.0} guard bits, past the limit on work; ask for fewer digits, or take r nearer 1",
        largest.to_f64()
    );
    let (places, working) = (bits + terms.ilog2() + 2, bits + guard as u32 + 24);
    let start = |&x: &&Rational| {
        let (size, zero) = (size(x), Real::exact(0, working));
        let terms = terms_needed(envelope, size, bits).min(terms);
        Point {
            ratio: x.clone() / &anchor,
            terms,
            tail: tail(envelope, size, terms),
            power: zero.clone() + 1,
            total: zero,
        }
    };
    let mut points: Vec<Point> = points.iter().map(start).collect();

    let r = Real::exact(r.clone(), working);
    let polynomial = function.polynomial(&r)?;
    let mut sums = Sums::at_origin(function.kernel, &r, Real::exact(0, working).enclosed())?;
    let (mut weight, numerator) = (Ball::from_integer(Integer::ONE, working), -anchor.numer().clone());
    // The radii of the terms, together with two roundings to fixed point for each.
    let mut noise = Magnitude(-f64::from(bits));
    for first in (0..terms).step_by(CHUNK) {
        let mut chunk = Vec::new();
        for k in first..terms.min(first + CHUNK) {
            let mut term = polynomial.at(&sums).into_ball().times(&weight);
            noise = noise + term.radius;
            term.shift(places.into());
            chunk.push(term.mid.to_integer().unwrap_or_default());
            weight = weight.scaled(&numerator, &(anchor.denom().clone() * (k + 1)));
            sums.ascend()?;
        }
        let chunk = Coefficients::new(chunk);
        points.iter_mut().for_each(|point| point.add(&chunk, first, places));
    }
    Ok(points.into_iter().map(|point| point.total.widened(noise + point.tail)).collect())
}
