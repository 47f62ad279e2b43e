//! The inverse Laplace transform from the mass to the length N of the chain, in units where N = 1:
//!
//! T(k) = ∫ dτ/(2πi) eᵗ Z m^(−2−2k),
//!
//! which for a Gaussian chain is 1/k!. The path is m ≈ m₀(1 + it) through the saddle, as for Weideman and Trefethen,
//! Math. Comp. 76 (2007) 1341. On it Re m > 0, so the error of Γ(2 + 2k) T(k) does not grow with Im k.

use std::f64::consts::{PI, TAU};

use num_complex::Complex64 as Complex;

use super::flow::{Flow, Point};
use crate::statistics::root_near;
use crate::theory::curve::contour::Line;

/// The saddle is at dτ/d log m = 2k + 3, but no lower than this, where the path would need more nodes and gain nothing.
const LEAST_SLOPE: f64 = 5.0;
/// The path ends where its weight has fallen by e to this power.
const NEGLIGIBLE: f64 = 38.0;
/// Beyond these v, exp(v) leaves the range of a double.
const PLACES: [f64; 2] = [-300.0, 700.0];
/// Gauss and Legendre's four nodes on [−1, 1], by half, with their weights.
const GAUSS: [(f64, f64); 2] =
    [(0.339_981_043_584_856_3, 0.652_145_154_862_546_1), (0.861_136_311_594_052_6, 0.347_854_845_137_453_9)];
/// Over this step in v, in which dτ/dv grows by a quarter, those nodes are good to 10⁻¹⁴.
const LONGEST_STEP: f64 = 0.12;

/// A chain at one z.
#[derive(Clone, Debug)]
pub(super) struct Transform {
    pub flow: &'static Flow,
    /// The bare coupling is u = 4√π z.
    ln_coupling: f64,
    /// The v from which τ is measured.
    origin: f64,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Node {
    weight: Complex,
    /// log(m/m₀).
    ln_ratio: Complex,
    pub tau: Complex,
    pub b2: Complex,
}

/// The upper half of a path. T(k) is exp(`ln_scale` − 2k log m₀) times a sum over it and its mirror image.
#[derive(Clone, Debug)]
pub(super) struct Path {
    nodes: Vec<Node>,
    ln_scale: f64,
    ln_mass: f64,
}

impl Transform {
    pub fn new(flow: &'static Flow, z: f64) -> Self {
        let mut transform = Self { flow, ln_coupling: (4.0 * PI.sqrt() * z).ln(), origin: 0.0 };
        transform.origin = transform.saddle(LEAST_SLOPE);
        transform
    }

    /// dτ/dv.
    fn rate(&self, point: &Point) -> Complex {
        (point.ln_rate + 2.0 * self.ln_coupling).exp() * point.factor
    }

    /// log m and log(dτ/d log m) at a real v.
    fn logarithms(&self, v: f64) -> [f64; 2] {
        let Point { ln_mass, ln_rate, factor, pace, .. } = self.flow.at(v.into());
        [ln_mass.re + self.ln_coupling, ln_rate.re + 2.0 * self.ln_coupling + (factor.re / pace.re).ln()]
    }

    /// The v at which dτ/d log m is `slope`.
    fn saddle(&self, slope: f64) -> f64 {
        let guess = slope.ln() / 2.0 - self.ln_coupling;
        root_near(guess, 2.0, PLACES, |v| self.logarithms(v)[1] - slope.ln()).unwrap_or(PLACES[1])
    }

    /// The change of τ along a short straight step.
    fn rise(&self, from: Complex, to: Complex) -> Complex {
        let (middle, half) = ((from + to) / 2.0, (to - from) / 2.0);
        let rate = |v: Complex| self.rate(&self.flow.at(v));
        GAUSS
            .iter()
            .map(|(node, weight)| weight * (rate(middle + node * half) + rate(middle - node * half)))
            .sum::<Complex>()
            * half
    }

    /// τ at a real v.
    fn tau(&self, v: f64) -> f64 {
        let steps = ((v - self.origin).abs() / LONGEST_STEP).ceil();
        let place = |step: u32| Complex::from(self.origin + (v - self.origin) * f64::from(step) / steps);
        (0..steps as u32).map(|step| self.rise(place(step), place(step + 1)).re).sum()
    }

    /// The v at the saddle of exp(τ − mr), which gives the tail of the distribution at the distance r.
    fn place_of(&self, r: f64) -> f64 {
        let excess = |v: f64| {
            let [ln_mass, ln_slope] = self.logarithms(v);
            ln_slope - ln_mass - r.ln()
        };
        root_near(self.origin + (r / 3.0).ln(), 0.9, PLACES, excess).unwrap_or(PLACES[usize::from(r > 1.0)])
    }

    /// The product mr at the saddle for the distance r. It is about 2k + 3 for the moment that r dominates.
    pub fn slope_at(&self, r: f64) -> f64 {
        self.logarithms(self.place_of(r))[1].exp()
    }

    /// The inverse of [`slope_at`](Self::slope_at).
    pub fn distance_at(&self, slope: f64) -> f64 {
        slope / self.logarithms(self.saddle(slope))[0].exp()
    }

    /// The exponent τ − mr at the saddle for the distance r.
    pub fn ln_tail(&self, r: f64) -> f64 {
        let slope = self.slope_at(r);
        if slope.is_finite() { self.tau(self.place_of(r)) - slope } else { f64::NEG_INFINITY }
    }

    /// Whether one path serves this Re k and all the lower ones.
    pub fn is_low(abscissa: f64) -> bool {
        2.0 * abscissa + 3.0 <= 2.0 * LEAST_SLOPE
    }

    /// The path for this Re k.
    pub fn path(&self, abscissa: f64) -> Path {
        let slope = (2.0 * abscissa + 3.0).max(LEAST_SLOPE);
        let (start, mut nodes) = (self.saddle(slope), Vec::new());
        let base = self.flow.at(start.into());
        // The step must resolve the singularity at t = i, and the saddle, whose width is about 1/√slope.
        let (step, tau_at_start) =
            (TAU / (NEGLIGIBLE.max(10.0 + 14.0 * slope.sqrt()) + 12.0), self.tau(start));
        let (mut before, mut tau) = (Complex::from(start), Complex::ZERO);
        while tau.re > -NEGLIGIBLE {
            let stretch = Complex::new(1.0, step * (nodes.len() as f64 + 0.5));
            let v = start + stretch.ln() / base.pace.re;
            let point = self.flow.at(v);
            tau += self.rise(std::mem::replace(&mut before, v), v);
            let ln_ratio = point.ln_mass - base.ln_mass;
            let weight =
                (tau + point.ln_field - base.ln_field - 2.0 * ln_ratio).exp() * self.rate(&point) / stretch;
            nodes.push(Node { weight, ln_ratio, tau: tau + tau_at_start, b2: self.flow.b2(&point) });
        }
        let ln_mass = base.ln_mass.re + self.ln_coupling;
        let ln_scale = tau_at_start + base.ln_field.re - 2.0 * ln_mass + (step / (TAU * base.pace.re)).ln();
        Path { nodes, ln_scale, ln_mass }
    }
}

impl Path {
    /// T(k) at a real k over its scale, with a further factor under the integral.
    pub fn sum(&self, k: f64, factor: impl Fn(&Node) -> Complex) -> f64 {
        self.nodes
            .iter()
            .map(|node| 2.0 * (node.weight * factor(node) * (-2.0 * k * node.ln_ratio).exp()).re)
            .sum()
    }

    /// The mean of a function of the flow under that integral.
    pub fn mean(&self, k: f64, of: impl Fn(&Node) -> Complex) -> f64 {
        self.sum(k, of) / self.sum(k, |_| Complex::ONE)
    }

    /// The terms of T(k), on both halves of the path, each with its log(m/m₀).
    fn terms(&self, k: Complex) -> impl Iterator<Item = (Complex, Complex)> {
        let halves = self
            .nodes
            .iter()
            .flat_map(|node| [(node.weight, node.ln_ratio), (node.weight.conj(), node.ln_ratio.conj())]);
        halves.map(move |(weight, ln_ratio)| (weight * (-2.0 * k * ln_ratio).exp(), ln_ratio))
    }

    fn ln_of(&self, sum: Complex, k: Complex) -> Complex {
        sum.ln() + self.ln_scale - 2.0 * k * self.ln_mass
    }

    /// log T(k).
    pub fn ln_at(&self, k: Complex) -> Complex {
        self.ln_of(self.terms(k).map(|(term, _)| term).sum(), k)
    }

    /// log T(k) at the nodes of a line, one after another. From each node to the next, every term gains a fixed factor.
    pub fn along(self, line: Line) -> impl FnMut(Complex) -> Complex {
        let turn = |(term, ln_ratio): (Complex, Complex)| {
            (term, (Complex::new(0.0, -2.0 * line.step) * ln_ratio).exp())
        };
        let mut terms: Vec<(Complex, Complex)> = self.terms(line.node(0)).map(turn).collect();
        move |k| {
            self.ln_of(
                terms.iter_mut().map(|(term, factor)| std::mem::replace(term, *term * *factor)).sum(),
                k,
            )
        }
    }
}
