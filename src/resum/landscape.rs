//! The homographic sums of a series, cut at each order, on a grid of b and λ for one q.

use super::doubles::{self, Node};

/// Equally spaced values of one parameter.
#[derive(Clone, Copy)]
pub(super) struct Axis {
    pub first: f64,
    pub step: f64,
    pub count: usize,
}

impl Axis {
    pub fn at(self, index: usize) -> f64 {
        self.first + self.step * index as f64
    }
}

/// A weight below this is lost in the rounding, even beside the growth of (1 − w)^(−2λ).
const LEAST_WEIGHT: f64 = 1e-22;

/// The terms in powers of x′, where x = x′/(1 + qx′).
pub(super) fn reexpanded(terms: &[f64], q: f64) -> Vec<f64> {
    let mut series = vec![0.0; terms.len()];
    // Horner's rule in x.
    for term in terms.iter().rev() {
        series.rotate_right(1);
        series[0] = 0.0;
        (1..series.len()).for_each(|k| series[k] -= q * series[k - 1]);
        series[0] = *term;
    }
    series
}

/// The parts of the computation that are the same for every q.
pub(super) struct Landscape<'a> {
    terms: &'a [f64],
    /// The large-order constant, for the point 1.
    strength: f64,
    leroy: Axis,
    lambda: Axis,
    nodes: Vec<Node>,
    /// The weights of the nodes, for each b.
    weights: Vec<Vec<f64>>,
    /// The coefficient of each power of w in (1 − w)^(2λ), for each λ.
    binomials: Vec<Vec<f64>>,
}

impl<'a> Landscape<'a> {
    pub fn new(terms: &'a [f64], strength: f64, leroy: Axis, lambda: Axis) -> Self {
        let nodes = doubles::nodes(leroy.at(leroy.count) + lambda.at(lambda.count));
        let weights = (0..leroy.count).map(|index| doubles::weights(&nodes, leroy.at(index))).collect();
        let mut binomials = vec![vec![1.0; lambda.count]];
        for k in 1..terms.len() {
            let next = |(index, lower)| lower * ((k - 1) as f64 - 2.0 * lambda.at(index)) / k as f64;
            binomials.push(binomials[k - 1].iter().enumerate().map(next).collect());
        }
        Self { terms, strength, leroy, lambda, nodes, weights, binomials }
    }

    /// Where [`fill`](Self::fill) puts the sum of this order at the first λ. The others follow it.
    pub fn place(&self, order: usize, leroy: usize) -> usize {
        (order * self.leroy.count + leroy) * self.lambda.count
    }

    /// Computes all sums at this q.
    ///
    /// The mean of wᵏ⁺¹(1 − w)^(−2λ) is that of wᵏ(1 − w)^(−2λ) less the same at λ − ½. So only k = 0 is
    /// integrated, on an axis that reaches further down by ½ for each order.
    #[inline(always)]
    pub fn fill(&self, q: f64, sums: &mut Vec<f64>) {
        let (series, count) = (reexpanded(self.terms, q), self.lambda.count);
        let half = (0.5 / self.lambda.step).round() as usize;
        let below = half * (series.len() - 1);
        let powers_at = |node: &Node| -> Vec<f64> {
            let room = doubles::room(self.strength / (1.0 - q) * node.t);
            let lowest = room.powf(-2.0 * (self.lambda.first - self.lambda.step * below as f64));
            let ratio = room.powf(-2.0 * self.lambda.step);
            (0..below + count)
                .scan(lowest, |power, _| Some(std::mem::replace(power, *power * ratio)))
                .collect()
        };
        let powers: Vec<Vec<f64>> = self.nodes.iter().map(powers_at).collect();

        sums.resize(self.place(series.len(), 0), 0.0);
        let (mut means, mut coefficient, mut sum) =
            (vec![0.0; below + count], vec![0.0; count], vec![0.0; count]);
        for (leroy, weights) in self.weights.iter().enumerate() {
            means.fill(0.0);
            sum.fill(0.0);
            for (&weight, powers) in weights.iter().zip(&powers).filter(|(weight, _)| **weight > LEAST_WEIGHT)
            {
                add_multiple(&mut means, weight, powers);
            }
            let mapped = doubles::mapped(&series, self.strength, self.leroy.at(leroy));
            for order in 0..series.len() {
                coefficient.fill(0.0);
                for (&factor, binomials) in mapped[..=order].iter().rev().zip(&self.binomials) {
                    add_multiple(&mut coefficient, factor, binomials);
                }
                // After each order the means start half a unit further up.
                let known = below + count - half * order;
                let current = &means[known - count..known];
                sum.iter_mut()
                    .zip(coefficient.iter().zip(current))
                    .for_each(|(sum, (c, mean))| *sum += c * mean);
                sums[self.place(order, leroy)..][..count].copy_from_slice(&sum);
                (0..known - half).for_each(|index| means[index] = means[index + half] - means[index]);
            }
        }
    }
}

#[inline(always)]
fn add_multiple(totals: &mut [f64], factor: f64, values: &[f64]) {
    totals.iter_mut().zip(values).for_each(|(total, value)| *total += factor * value);
}
