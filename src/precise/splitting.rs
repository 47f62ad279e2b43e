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

/// Term k of a sum is its `weight` times the ratios `above / below` of the terms 0 to k.
#[derive(Default)]
pub(super) struct Term {
    pub weight: Integer,
    pub above: Integer,
    pub below: Integer,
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
struct Run {
    sum: Integer,
    above: Integer,
    below: Integer,
}

/// The sum of all terms from some k on, with the ratios before k left out.
struct Tail {
    numerator: Ball,
    /// Exact: only the quotient matters, so its error moves to the numerator, where earlier runs shrink it.
    denominator: Ball,
}

impl Tail {
    /// Puts a run in front, whose ratios carry this `shift`.
    fn after(self, run: &Run, shift: usize, bits: u32) -> Self {
        let ball = |n: &Integer| Ball::from_integer(n, n.significant_bits().clamp(1, bits));
        let mut carried = self.numerator.with_bits(bits).times(&ball(&run.above));
        carried.shift(shift as i64);
        let denominator = self.denominator.with_bits(bits);
        let numerator = denominator.clone().times(&ball(&run.sum)).plus(&carried);
        let denominator = denominator.times(&ball(&run.below));
        let error = numerator.magnitude() * Magnitude(1.0 - denominator.accuracy());
        Self {
            numerator: numerator.widened(error),
            denominator: Ball { radius: Magnitude::ZERO, ..denominator },
        }
    }
}

impl Hypergeometric<'_> {
    fn shift_over(&self, range: &Range<u64>) -> usize {
        (range.end - range.start) as usize * self.shift as usize
    }

    fn leaf(&self, range: Range<u64>) -> Run {
        let starting_at = |value: u32| Integer::with_capacity(LEAF_BITS) + value;
        let mut run = Run { sum: starting_at(0), above: starting_at(1), below: starting_at(1) };
        let mut term = Term::default();
        for k in range.rev() {
            (self.term)(k, &mut term);
            run.sum += &run.below * &term.weight;
            run.sum *= &term.above;
            run.sum <<= self.shift;
            run.above *= &term.above;
            run.below *= &term.below;
        }
        run
    }

    /// The exact run, whose integers have about `bits` bits.
    fn split(&self, range: Range<u64>, bits: u32) -> Run {
        if range.end - range.start <= LEAF {
            return self.leaf(range);
        }
        let middle = range.start.midpoint(range.end);
        let half = |range| self.split(range, bits / 2);
        let (left, right) = both(bits, || half(range.start..middle), || half(middle..range.end));
        let carried = (right.sum * &left.above) << self.shift_over(&(range.start..middle));
        Run {
            sum: left.sum * &right.below + carried,
            above: left.above * right.above,
            below: left.below * right.below,
        }
    }

    /// The sum of the first `count` terms, without the rest.
    ///
    /// Runs are split exactly while their integers are shorter than the precision that their terms
    /// need, and joined in ball arithmetic from the last one back. That bounds the memory and skips
    /// the products that rounding would throw away. One run is joined while the next is split.
    pub fn partial_sum(&self, count: u64, bits: u32) -> Result<Ball> {
        let precision = |k| bits - (self.depth)(k).clamp(0.0, f64::from(bits.saturating_sub(64))) as u32;
        let run_before = |end: u64| {
            let mut term = Term::default();
            (self.term)(end.checked_sub(1)?, &mut term);
            let length = u64::from(precision(end) / term.below.significant_bits()).max(LEAF);
            let range = end.saturating_sub(length)..end;
            Some((self.split(range.clone(), precision(end)), range))
        };
        let exactly = |n: &Integer| Ball::from_integer(n, 1);
        let mut tail = Tail { numerator: exactly(&Integer::ZERO), denominator: exactly(Integer::ONE) };
        let mut next = run_before(count);
        while let Some((run, range)) = next {
            let bits = precision(range.start);
            (tail, next) =
                both(bits, || tail.after(&run, self.shift_over(&range), bits), || run_before(range.start));
        }
        tail.numerator.over(&tail.denominator)
    }
}
