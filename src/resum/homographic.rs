//! Borel–Leroy summation after a homographic change of variable, as Kompaniets and Panzer sum the ε-series.
//!
//! The series is expanded again in x′ = x/(1 − qx), and then summed as in [`doubles`], with parameters b and λ.
//! The exact sum depends on none of the three, so the value is that of the point of a grid where the sum moves least
//! with them and with the order. Its error is that movement, its score, plus twice the spread of its rivals.
//!
//! The score is the larger change from the two previous orders, plus the largest change over the flattest window that
//! holds the point, along each axis: 20 wide in b, at this order or the previous, 1 in λ, and 0.02 in q.

use std::sync::atomic::{AtomicU64, Ordering};

use rayon::prelude::*;
use rug::Float;

use super::landscape::{Axis, Landscape, reexpanded};
use super::{Outcome, Sum, Warning, doubles};
use crate::Result;
use crate::error::require;
use crate::vectorized::vectorized;

/// The mapping cancels some three bits an order, so this order leaves a double about seven digits in its last term.
pub(super) const HIGHEST_ORDER: usize = 12;
/// A point is a rival of the best if it scores at most this many times as much.
const RIVALRY: f64 = 3.0;
/// The score compares three orders, and an error that rests on fewer sums than this is often too small.
const LEAST_ORDERS: usize = 4;

/// The widest window, which is that of λ, in steps of the grid.
const WIDEST_WINDOW: usize = 50;

/// The parameters of the [homographic sum](super::Divergent::homographic) that a user fixes. The rule picks the rest.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Tuning {
    /// Leroy's parameter, from 0 to 60.
    pub b: Option<f64>,
    /// The power with which the Borel transform is taken to grow, from −5 to 5.
    pub lambda: Option<f64>,
    /// The q of x = x′/(1 + qx′). Times the point, it runs from 0 to 0.9.
    pub q: Option<f64>,
}

impl Tuning {
    /// Checks the ranges. q must already be scaled to the point 1.
    pub(super) fn checked(self) -> Result<Self> {
        let limits = [
            ("b", self.b, 0.0, 60.0),
            ("lambda", self.lambda, -5.0, 5.0),
            ("q times the point", self.q, 0.0, 0.9),
        ];
        for (name, value, low, high) in limits {
            let value = value.unwrap_or(low);
            require!(
                (low..=high).contains(&value),
                Invalid,
                "{name} must lie between {low} and {high}, got {value}"
            );
        }
        Ok(self)
    }
}

/// The parameters behind a sum.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Choice {
    /// Leroy's parameter.
    pub b: f64,
    /// The power with which the Borel transform is taken to grow.
    pub lambda: f64,
    /// The q of x = x′/(1 + qx′).
    pub q: f64,
}

/// The values of one parameter that are tried.
struct Search {
    axis: Axis,
    /// The steps over which the sum should be flat.
    window: usize,
    /// The indices that may be chosen. The others only complete their windows.
    eligible: std::ops::Range<usize>,
}

impl Search {
    /// The search from 0 to `last`, or around a `fixed` value but not below `lowest`.
    fn new(fixed: Option<f64>, [lowest, last]: [f64; 2], step: f64, window: usize) -> Self {
        let Some(value) = fixed else {
            let count = (last / step).round() as usize + 1;
            return Self { axis: Axis { first: 0.0, step, count }, window, eligible: 0..count };
        };
        let before = window.min(((value - lowest) / step + 1e-9) as usize);
        let axis = Axis { first: value - step * before as f64, step, count: before + window + 1 };
        Self { axis, window, eligible: before..before + 1 }
    }

    /// The largest change from the sum at `index`, in the window around it where that is least.
    /// The sums along this axis lie `stride` apart. It is infinite if it would pass the `limit`.
    fn variation(&self, sums: &[f64], place: usize, stride: usize, index: usize, limit: f64) -> f64 {
        let change = |other: usize| (sums[other] - sums[place]).abs();
        // The largest change within so many steps upwards.
        let (mut upwards, mut reached, mut largest) = ([0.0; WIDEST_WINDOW + 1], 0, 0.0);
        let steps = self.window.min(self.axis.count - 1 - index);
        for (up, within) in (1..).zip(&mut upwards[1..steps + 1]) {
            largest = larger(largest, change(place + up * stride));
            if largest > limit {
                break;
            }
            (*within, reached) = (largest, up);
        }
        let (mut least, mut downwards) = (f64::INFINITY, 0.0);
        for down in 0..=self.window.min(index) {
            downwards = larger(downwards, change(place - down * stride));
            if downwards > limit || downwards >= least {
                break;
            } else if self.window - down <= reached {
                least = larger(downwards, upwards[self.window - down]);
            }
        }
        least
    }

    /// The indices half a window below and above this one, which every window reaches to one side.
    /// If only one is on the axis it counts twice.
    fn halfway(&self, index: usize) -> [usize; 2] {
        let half = self.window.div_ceil(2);
        let (lower, upper) =
            (index.checked_sub(half), Some(index + half).filter(|&upper| upper < self.axis.count));
        [lower.or(upper), upper.or(lower)].map(|other| other.unwrap_or(index))
    }
}

/// The larger of two numbers. It is faster than `f64::max`, which checks for NaN.
fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

/// Adds to each total the lesser change from its value to two others.
#[inline(always)]
fn add_lesser_change(totals: &mut [f64], values: &[f64], [one, other]: [&[f64]; 2]) {
    for ((total, value), (one, other)) in totals.iter_mut().zip(values).zip(one.iter().zip(other)) {
        let (one, other) = ((one - value).abs(), (other - value).abs());
        *total += if one < other { one } else { other };
    }
}

#[derive(Clone, Copy)]
struct Point {
    choice: Choice,
    value: f64,
    score: f64,
}

/// The points of one order that were rivals of the best so far when they were met.
#[derive(Default)]
struct Contest {
    best: Option<Point>,
    scores_and_values: Vec<(f64, f64)>,
}

/// The best score of one order so far, which threads share. Positive doubles are ordered as their bits are.
struct Record(AtomicU64);

impl Record {
    /// The score up to which a point may be a rival.
    fn limit(&self) -> f64 {
        RIVALRY * f64::from_bits(self.0.load(Ordering::Relaxed))
    }
}

impl Contest {
    fn enter(&mut self, point: Point, record: &Record) {
        self.scores_and_values.push((point.score, point.value));
        if self.best.is_none_or(|best| point.score < best.score) {
            self.best = Some(point);
            record.0.fetch_min(point.score.to_bits(), Ordering::Relaxed);
        }
    }

    fn joined(mut self, other: Self) -> Self {
        self.scores_and_values.extend(other.scores_and_values);
        self.best = self.best.into_iter().chain(other.best).min_by(|a, b| a.score.total_cmp(&b.score));
        self
    }

    /// The best point and its error.
    fn result(&self) -> Option<(Point, f64)> {
        let best = self.best?;
        let rivals = self.scores_and_values.iter().filter(|(score, _)| *score <= RIVALRY * best.score);
        let offsets: Vec<f64> = rivals.map(|(_, value)| value - best.value).collect();
        let mean = |power| offsets.iter().map(|x| x.powi(power)).sum::<f64>() / offsets.len() as f64;
        Some((best, best.score + 2.0 * (mean(2) - mean(1).powi(2)).max(0.0).sqrt()))
    }
}

struct Grid<'a> {
    landscape: Landscape<'a>,
    leroy: Search,
    lambda: Search,
    q: Search,
    records: Vec<Record>,
}

impl Grid<'_> {
    /// Scores the `sums` of one order at one q, beside those at the next lower and higher q.
    #[inline(always)]
    fn score(&self, order: usize, q: f64, sums: &[f64], neighbours: [&[f64]; 2], contest: &mut Contest) {
        let stride = self.lambda.axis.count;
        let (mut scores, mut bounds) = (vec![0.0; stride], vec![0.0; stride]);
        for b in self.leroy.eligible.clone() {
            let [current, previous, earlier] = [0, 1, 2].map(|back| self.landscape.place(order - back, b));
            let row = |place: usize| &sums[place..place + stride];
            for ((score, value), (previous, earlier)) in
                scores.iter_mut().zip(row(current)).zip(row(previous).iter().zip(row(earlier)))
            {
                *score = larger((previous - value).abs(), (earlier - value).abs());
            }
            add_lesser_change(&mut scores, row(current), neighbours.map(|other| &other[current..]));
            // A bound from below, a row at a time, rules out most points before their windows are searched.
            bounds.copy_from_slice(&scores);
            let halfway = self.leroy.halfway(b).map(|other| row(self.landscape.place(order - 1, other)));
            add_lesser_change(&mut bounds, row(previous), halfway);
            let mut limit = self.records[order].limit();
            // Counting is vectorized, where a search would not be.
            if bounds.iter().filter(|&&bound| bound <= limit).count() == 0 {
                continue;
            }
            for l in self.lambda.eligible.clone() {
                let (value, mut score) = (sums[current + l], scores[l]);
                let is_far = |other: usize| bounds[l] + (sums[current + other] - value).abs() > limit;
                if bounds[l] > limit || self.lambda.halfway(l).into_iter().all(is_far) {
                    continue;
                }
                score += self.lambda.variation(sums, current + l, 1, l, limit - score);
                let [now, before] = [current, previous]
                    .map(|place| self.leroy.variation(sums, place + l, stride, b, limit - score));
                score += larger(now, before);
                if score <= limit {
                    let choice = Choice { b: self.leroy.axis.at(b), lambda: self.lambda.axis.at(l), q };
                    contest.enter(Point { choice, value, score }, &self.records[order]);
                    limit = self.records[order].limit();
                }
            }
        }
    }

    /// The contest of each order among these successive values of q.
    #[inline(always)]
    fn contests(&self, indices: &[usize], orders: &[usize]) -> Vec<Contest> {
        let q_at = |index: usize| self.q.axis.at(index);
        let mut contests = orders.iter().map(|_| Contest::default()).collect::<Vec<_>>();
        let mut planes: [Vec<f64>; 3] = Default::default();
        self.landscape.fill(q_at(self.q.halfway(indices[0])[0]), &mut planes[1]);
        self.landscape.fill(q_at(indices[0]), &mut planes[2]);
        for &index in indices {
            planes.rotate_left(1);
            self.landscape.fill(q_at(self.q.halfway(index)[1]), &mut planes[2]);
            for (&order, contest) in orders.iter().zip(&mut contests) {
                self.score(order, q_at(index), &planes[1], [&planes[0], &planes[2]], contest);
            }
        }
        contests
    }
}

/// The terms as doubles, in units of the first that is not zero, and that unit.
fn in_doubles(terms: &[Float]) -> (Vec<f64>, Float) {
    let unit = terms.iter().find(|term| !term.is_zero()).cloned().unwrap_or(Float::with_val(53, 1)).abs();
    (terms.iter().take(HIGHEST_ORDER + 1).map(|term| (term.clone() / &unit).to_f64()).collect(), unit)
}

/// The sum of the terms cₖxᵏ at each order. `strength` is a·x, and q is that for the point 1.
pub(super) fn sums(terms: &[Float], strength: f64, fixed: Tuning) -> Result<Outcome> {
    let (series, unit) = in_doubles(terms);
    let (leroy, lambda) = (
        Search::new(fixed.b, [0.0, 40.0], 0.5, 40),
        Search::new(fixed.lambda, [-6.0, 4.5], 0.02, WIDEST_WINDOW),
    );
    let landscape = Landscape::new(&series, strength, leroy.axis, lambda.axis);
    let records = series.iter().map(|_| Record(1e300_f64.to_bits().into())).collect();
    let grid = Grid { records, landscape, leroy, lambda, q: Search::new(fixed.q, [0.0, 0.8], 0.02, 1) };

    let first = series.iter().skip(1).position(|term| *term != 0.0).map_or(series.len(), |index| index + 1);
    let orders: Vec<usize> = ((first + 1).min(series.len() - 1)..series.len()).collect();
    let indices: Vec<usize> = grid.q.eligible.clone().collect();
    // Each share computes two planes again, so more than four gain little.
    let shares = indices.par_chunks(indices.len().div_ceil(rayon::current_num_threads().min(4)));
    let contests = shares
        .map(|indices| {
            vectorized(
                #[inline(always)]
                || grid.contests(indices, &orders),
            )
        })
        .reduce_with(|a, b| a.into_iter().zip(b).map(|(a, b)| a.joined(b)).collect());

    let results: Vec<(Point, f64)> = contests.iter().flatten().filter_map(Contest::result).collect();
    require!(
        results.len() == orders.len() && first < series.len(),
        Failed,
        "the first {} terms give no homographic sum in double precision",
        series.len()
    );
    let sum = |(best, error): &(Point, f64)| Sum {
        value: unit.clone() * best.value,
        // The score shows the rounding too, except for the part that neighbours share.
        error: unit.clone() * (error + 1e-12 * best.value.abs()),
    };
    Ok(Outcome {
        warnings: Vec::from_iter((orders.len() < LEAST_ORDERS).then_some(Warning::FewOrders)),
        notes: Vec::from_iter((terms.len() > series.len()).then_some(Warning::FirstOrders(HIGHEST_ORDER))),
        orders: orders.into_iter().zip(results.iter().map(sum)).collect(),
        choices: results.iter().map(|(best, _)| best.choice).collect(),
    })
}

/// The sums of other terms, with the parameters that each order of `found` has. They get no errors.
pub(super) fn sums_like(found: &Outcome, terms: &[Float], strength: f64) -> Outcome {
    let (series, unit) = in_doubles(terms);
    let sum = |(&(order, _), &Choice { b, lambda, q }): (&(usize, Sum), &Choice)| {
        let value = doubles::summed(&reexpanded(&series[..=order], q), strength, b, lambda)(1.0 / (1.0 - q));
        (order, Sum { value: unit.clone() * value, error: Float::new(53) })
    };
    Outcome { orders: found.orders.iter().zip(&found.choices).map(sum).collect(), ..Outcome::default() }
}

/// The grid takes its integrals by differences, and the single sum by quadrature.
#[test]
fn the_grid_holds_the_sums_that_quadrature_gives() -> Result<()> {
    let terms =
        [2.0, -0.25, -0.09, 0.11, -0.29, 0.96, -3.9, 18.0, -91.0, 510.0].map(|c| Float::with_val(60, c));
    for strength in [0.01, 0.375, 30.0] {
        let found = sums(&terms, strength, Tuning { q: Some(0.3), ..Tuning::default() })?;
        for ((_, one), (_, other)) in found.orders.iter().zip(sums_like(&found, &terms, strength).orders) {
            let miss = (one.value.clone() - other.value).abs();
            assert!(miss < one.error.clone() * 1e-3, "{strength}: {miss} beside {}", one.error);
        }
    }
    Ok(())
}
