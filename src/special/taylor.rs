//! Σ cₖ(−x)ᵏ/k! by its Taylor series, for many x at once.
//!
//! With |cₖ| ≤ B gᵏ the terms reach B e^(gx) before they cancel, so they get
//! g·x·log₂e guard bits. The terms at one X ≥ x are computed once, as balls, and
//! rounded to fixed point. Each x is then a polynomial in the fraction x/X, which
//! costs one product with a machine word for each term.

use std::f64::consts::{E, LN_2, LOG2_E};

use rug::{Float, Integer, Rational, float::Round, ops::Pow};

use super::Expansion;
use super::envelope::{Envelope, SumBounds, inverse_factorial_above};
use super::sums::Sums;
use crate::Result;
use crate::error::require;
use crate::exact::Scalar;
use crate::precise::{Ball, Magnitude, Real};

/// Terms held in memory at a time.
const CHUNK: usize = 2048;
/// Terms and guard bits are counted as if cₖ grew faster by this factor. It absorbs the powers
/// of k in cₖ, and the 1.21ᵏ by which the radii of uₖ grow.
const SLACK: f64 = 1.25;
/// Those powers of k have lost to the slack before this many terms.
const LEAST_TERMS: usize = 48;
/// The most terms × bits attempted.
const WORK_LIMIT: f64 = 1e10;

/// A count n ≥ e·`reach` with reachⁿ/n! ≤ (e·reach/n)ⁿ ≤ 2^−bits.
fn terms_needed(ln_reach: f64, bits: u32) -> usize {
    let target = f64::from(bits) * LN_2;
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
    /// x/X = p/q.
    ratio: Rational,
    /// pⁱ qᵐ⁻ⁱ for i = 0 to m, with m as large as fits a word.
    weights: Vec<Integer>,
    terms: usize,
    /// (x/X)ᵏ at the start of the chunk.
    power: Real,
    total: Real,
}

impl Point {
    fn new(ratio: Rational, terms: usize, bits: u32) -> Self {
        let (p, q) = (ratio.numer(), ratio.denom());
        let block = (63 / (q.significant_bits() - u32::from(q.is_power_of_two())).max(1)).clamp(1, 16);
        let next = |weight: &Integer| Some(Integer::from(weight / q) * p);
        let weights =
            std::iter::successors(Some(q.clone().pow(block)), next).take(block as usize + 1).collect();
        Self { ratio, weights, terms, power: Real::exact(1, bits), total: Real::integer(0) }
    }

    /// Adds a chunk of the terms at X, which begins at index `first` and has `places` binary places.
    fn add(&mut self, chunk: &[Integer], first: usize, places: u32) {
        let (count, block) = (self.terms.saturating_sub(first), self.weights.len() - 1);
        // Horner's rule, m terms at a step.
        let mut sum = Integer::with_capacity(self.power.bits() as usize + 256);
        for terms in chunk[..count.min(chunk.len())].chunks(block).rev() {
            sum *= &self.weights[block];
            terms.iter().zip(&self.weights).for_each(|(term, weight)| sum += term * weight);
            match &self.weights[0] {
                divisor if divisor.is_power_of_two() => sum >>= divisor.significant_bits() - 1,
                divisor => sum /= divisor,
            }
        }
        let mut part = Ball::from_integer(&sum, self.power.bits());
        part.shift(-i64::from(places));
        self.total = Real::Enclosed(part) * &self.power + &self.total;
        if count > CHUNK {
            self.power = Real::exact(self.ratio.clone(), self.power.bits()).enclosed().powi(CHUNK as u32)
                * &self.power;
        }
    }
}

/// Encloses the function at each x > 0 to an absolute error near 2^−bits.
pub(super) fn sum(function: &Expansion, points: &[&Rational], r: &Rational, bits: u32) -> Result<Vec<Real>> {
    let Some(&largest) = points.iter().max() else { return Ok(Vec::new()) };
    let envelope = function
        .polynomial(&Real::exact(r.clone(), 64))?
        .envelope(&SumBounds::on_integers(function.kernel, r.to_f64()));
    let growth = SLACK * envelope.rate;
    let size = |x: &Rational| Ball::from_rational(x, 53).magnitude();
    let least = LEAST_TERMS.max(2 * envelope.degree as usize);
    let count = |x: &Rational| terms_needed(size(x).0 * LN_2 + growth.ln(), bits).max(least);
    // X has few bits, so that x/X is no longer than x.
    let anchor = Float::with_val_round(if *largest < 256 { 1 } else { 4 }, largest, Round::Up)
        .0
        .to_rational()
        .unwrap_or_default();
    let (terms, guard) = (count(largest), growth * anchor.to_f64() * LOG2_E);
    require!(
        terms as f64 * (guard + f64::from(bits)) <= WORK_LIMIT,
        Limit,
        "x = {} needs {terms} terms with {guard:.0} guard bits, past the limit on work; ask for fewer digits, or take r nearer 1",
        largest.to_f64()
    );
    let (places, working) = (bits + terms.ilog2() + 2, bits + guard as u32 + 24);
    let tails: Vec<Magnitude> = points.iter().map(|x| tail(envelope, size(x), count(x))).collect();
    let mut points: Vec<Point> =
        points.iter().map(|&x| Point::new(x.clone() / &anchor, count(x), working)).collect();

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
        points.iter_mut().for_each(|point| point.add(&chunk, first, places));
    }
    Ok(points.into_iter().zip(tails).map(|(point, tail)| point.total.widened(noise + tail)).collect())
}
