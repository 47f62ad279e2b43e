//! Binary splitting of hypergeometric sums, as in Haible and Papanikolaou, "Fast multiprecision
//! evaluation of series of rational numbers".

use std::ops::Range;

use rug::Integer;

use super::{Ball, Magnitude, both};
use crate::Result;

/// Runs this short are multiplied out term by term, in place, which saves allocations.
const LEAF: u64 = 16;
/// Room for the integers of a leaf, whose terms have about 100 bits.
const LEAF_BITS: usize = 128 * LEAF as usize;

/// Term k of a sum is its `weight` times the ratios (`above` + a·`slope`)/`below` of the terms 0 to k.
/// Here a is a small parameter, in which a sum can be expanded.
#[derive(Default)]
pub(super) struct Term {
    pub weight: Integer,
    pub above: Integer,
    pub slope: Integer,
    pub below: Integer,
}

impl Term {
    /// Multiplies the first coefficients in a by the numerator of the ratio.
    fn multiply(&self, coefficients: &mut [Integer]) {
        for order in (0..coefficients.len()).rev() {
            let (lower, own) = coefficients.split_at_mut(order);
            own[0] *= &self.above;
            if let Some(previous) = lower.last() {
                own[0] += previous * &self.slope;
            }
        }
    }
}

/// The first coefficients in a of a product.
fn product<const ORDERS: usize>(one: &[Integer; ORDERS], other: &[Integer; ORDERS]) -> [Integer; ORDERS] {
    std::array::from_fn(|order| {
        (0..=order).fold(Integer::new(), |sum, low| sum + &one[low] * &other[order - low])
    })
}

/// A sum of [`Term`]s.
pub(super) struct Hypergeometric<'a> {
    /// Overwrites a term with the k-th.
    pub term: &'a (dyn Fn(u64, &mut Term) + Sync),
    /// A power of two in every `above`, kept apart so that it is never multiplied out.
    pub shift: u32,
    /// About how many bits below the sum the k-th term and all later ones lie.
    pub depth: &'a (dyn Fn(u64) -> f64 + Sync),
}

/// Consecutive terms: they add up to `sum / below`, and their ratios multiply to `above / below`, less its shift.
struct Run<const ORDERS: usize> {
    sum: [Integer; ORDERS],
    above: [Integer; ORDERS],
    below: Integer,
}

/// The sum of all terms from some k on, with the ratios before k left out.
struct Tail<const ORDERS: usize> {
    numerator: [Ball; ORDERS],
    /// Exact: only the quotient matters, so its error moves to the numerator, where earlier runs shrink it.
    denominator: Ball,
}

impl<const ORDERS: usize> Tail<ORDERS> {
    /// Puts a run in front, whose ratios carry this `shift`.
    fn after(self, run: &Run<ORDERS>, shift: usize, bits: u32) -> Self {
        let ball = |n: &Integer| Ball::from_integer(n, n.significant_bits().clamp(1, bits));
        let (later, above) =
            (self.numerator.map(|part| part.with_bits(bits)), run.above.each_ref().map(ball));
        let later_denominator = self.denominator.with_bits(bits);
        let denominator = later_denominator.clone().times(&ball(&run.below));
        let numerator = std::array::from_fn(|order| {
            let mut numerator = later_denominator.clone().times(&ball(&run.sum[order]));
            for low in 0..=order {
                let mut carried = later[low].clone().times(&above[order - low]);
                carried.shift(shift as i64);
                numerator = numerator.plus(&carried);
            }
            let error = numerator.magnitude() * Magnitude(1.0 - denominator.accuracy());
            numerator.widened(error)
        });
        Self { numerator, denominator: Ball { radius: Magnitude::ZERO, ..denominator } }
    }
}

impl Hypergeometric<'_> {
    fn shift_over(&self, range: &Range<u64>) -> usize {
        (range.end - range.start) as usize * self.shift as usize
    }

    fn leaf<const ORDERS: usize>(&self, range: Range<u64>) -> Run<ORDERS> {
        let starting_at = |value: u32| Integer::with_capacity(LEAF_BITS) + value;
        let constant =
            |value: u32| std::array::from_fn(|order| starting_at(if order == 0 { value } else { 0 }));
        let mut run = Run { sum: constant(0), above: constant(1), below: starting_at(1) };
        let mut term = Term::default();
        for k in range.rev() {
            (self.term)(k, &mut term);
            run.sum[0] += &run.below * &term.weight;
            term.multiply(&mut run.sum);
            run.sum.iter_mut().for_each(|part| *part <<= self.shift);
            term.multiply(&mut run.above);
            run.below *= &term.below;
        }
        run
    }

    /// The exact run, whose integers have about `bits` bits.
    fn split<const ORDERS: usize>(&self, range: Range<u64>, bits: u32) -> Run<ORDERS> {
        if range.end - range.start <= LEAF {
            return self.leaf(range);
        }
        let middle = range.start.midpoint(range.end);
        let half = |range| self.split::<ORDERS>(range, bits / 2);
        let (left, right) = both(bits, || half(range.start..middle), || half(middle..range.end));
        let mut sum = product(&right.sum, &left.above);
        for (part, own) in sum.iter_mut().zip(&left.sum) {
            *part <<= self.shift_over(&(range.start..middle));
            *part += own * &right.below;
        }
        Run { sum, above: product(&left.above, &right.above), below: left.below * right.below }
    }

    /// The sum of the first `count` terms, without the rest.
    pub fn partial_sum(&self, count: u64, bits: u32) -> Result<Ball> {
        let [sum] = self.expanded_sum(count, bits);
        sum
    }

    /// The first coefficients in a of the same.
    ///
    /// Runs are split exactly while their integers are shorter than the precision that their terms
    /// need, and joined in ball arithmetic from the last one back. That bounds the memory and skips
    /// the products that rounding would throw away. One run is joined while the next is split.
    pub fn expanded_sum<const ORDERS: usize>(&self, count: u64, bits: u32) -> [Result<Ball>; ORDERS] {
        let precision = |k| bits - (self.depth)(k).clamp(0.0, f64::from(bits.saturating_sub(64))) as u32;
        let run_before = |end: u64| {
            let mut term = Term::default();
            (self.term)(end.checked_sub(1)?, &mut term);
            let length = u64::from(precision(end) / term.below.significant_bits()).max(LEAF);
            let range = end.saturating_sub(length)..end;
            Some((self.split(range.clone(), precision(end)), range))
        };
        let exactly = |n: &Integer| Ball::from_integer(n, 1);
        let mut tail = Tail {
            numerator: std::array::from_fn(|_| exactly(&Integer::ZERO)),
            denominator: exactly(Integer::ONE),
        };
        let mut next = run_before(count);
        while let Some((run, range)) = next {
            let bits = precision(range.start);
            (tail, next) =
                both(bits, || tail.after(&run, self.shift_over(&range), bits), || run_before(range.start));
        }
        tail.numerator.map(|part| part.over(&tail.denominator))
    }
}
