//! One and two loops: ⟨R²⟩ of a segment is its ideal value times 1 + t₁z + t₂z², where z is that of the segment alone.
//!
//! Lengths are in units of the segment's, and the tails are a and b. Each order is an integral over the first and the
//! last vertex of its diagrams. At two loops the two inner vertices are integrated in closed form, which is [`kernel`].

use std::f64::consts::{FRAC_PI_2, PI};

use peroxide::numerical::integral::gauss_legendre_quadrature;

use crate::Result;
use crate::exact::{Exact, Scalar, Series};
use crate::precise::Estimate;

/// With this many nodes, [`along`] gives the slope of t₂ to 10⁻⁶ for tails up to 1,000.
const NODES: usize = 12;

/// ∫ f(x) dx from 0 to `end`, for an f that varies like √x below `scale` and like a power above it.
fn along(end: f64, scale: f64, f: impl Fn(f64) -> f64) -> f64 {
    let mapped = |angle: f64| f(scale * angle.sinh().powi(2)) * scale * (2.0 * angle).sinh();
    gauss_legendre_quadrature(mapped, NODES, (0.0, (end / scale).sqrt().asinh()))
}

/// The two-loop diagrams whose span has these lengths in the first tail, in the segment and in the second tail.
fn kernel(lengths: [f64; 3]) -> f64 {
    let [p, d, r] = lengths.map(|length| length / lengths.iter().sum::<f64>());
    let area = 2.0 * (p * d + d * r + p * r).sqrt();
    let of_tail = |p: f64, r: f64| {
        let rest = d + r;
        let (root, root_of_rest) = (p.sqrt(), rest.sqrt());
        let algebraic =
            24.0 * root * (5.0 * rest - 3.0 * r * (1.0 + p)) + 48.0 * (rest * (4.0 - p) + 3.0 * p * r);
        8.0 * (p - d).atan2(area)
            + 4.0 * (11.0 + 9.0 * (p - r) - 27.0 * p * r) * (2.0 * root).atan2(root_of_rest)
            - 8.0 * (8.0 - 9.0 * p * (1.0 + r)) * (2.0 * root_of_rest).atan2(root)
            - 288.0 * root.atan2(root_of_rest)
            + 96.0 * (3.0 - p) * root
            - algebraic / root_of_rest
    };
    let shared = 4.0 * (2.0 - 9.0 * (1.0 - p) * (1.0 - r)) * area.atan2(d + 3.0 * p * r)
        + 12.0 * area
        + 96.0 * d * d.sqrt() * (1.0 - (p + r) * (p + r).sqrt())
        + 4.0 * PI * (32.0 + 9.0 * (p + r - p * p - p * r - r * r));
    (of_tail(p, r) + of_tail(r, p) + shared) / 27.0
}

/// t₁ and t₂ with no tails. A loop of length ℓ has the weight ℓ^(−1/2), and any span has 1 − ℓ places to start.
pub fn without_tails() -> [f64; 2] {
    [4.0 / 3.0, kernel([0.0, 1.0, 0.0]) / 2.0]
}

/// What the tails add to t₁. It is written in s = √(a/(1 + a)), so that nothing cancels for a long tail.
pub fn first_order_of_tails(a: f64, b: f64) -> f64 {
    let of_one = |a: f64| {
        let s = (a / (1.0 + a)).sqrt();
        4.0 / 9.0 * (1.0 - (1.0 + 3.0 * s) / ((1.0 + a).sqrt() * (1.0 + s)).powi(3))
    };
    let inverse_root = |tails: f64| (1.0 + tails).sqrt().recip();
    of_one(a) + of_one(b) + 4.0 / 3.0 * (1.0 - inverse_root(a) - inverse_root(b) + inverse_root(a + b))
}

/// ∂t₁/∂a and ∂t₂/∂a. They are the diagrams that begin at the tip of the tail a, and end in the segment or beyond it.
pub fn slopes(a: f64, b: f64) -> [f64; 2] {
    let s = (a / (1.0 + a)).sqrt();
    let in_the_segment = (3.0 + s) / ((1.0 + s).powi(3) * (1.0 + a).powf(2.5));
    let first = 2.0 / 3.0 * (in_the_segment + (1.0 + a).powf(-1.5) - (1.0 + a + b).powf(-1.5));
    let beyond = if b > 0.0 { along(b, 1.0, |reach| kernel([a, 1.0, reach])) } else { 0.0 };
    [first, along(1.0, a, |reach| kernel([a, reach, 0.0])) + beyond]
}

/// The swelling of R_g² through z, exactly.
///
/// Over all pairs and all places of a loop of length ℓ, the squares of the lengths that they share add up to
/// ℓ²(1 − ℓ)³/6 + ℓ³(1 − ℓ)²/3 + ℓ⁴(1 − ℓ)/12. With the weight ℓ^(−5/2) each term is a Beta function, and the ideal R_g² is 1/6.
pub(crate) fn gyration_to_first_order() -> Result<Series<Exact>> {
    let gamma = |halves: i64| Exact::ratio(halves, 2).gamma();
    let term = |power: i64, divisor: i64| {
        (gamma(2 * power - 3)? * gamma(12 - 2 * power)? * Exact::ratio(6, divisor)).over(&gamma(9)?)
    };
    Ok(Series::new(0, vec![Exact::integer(1), term(2, 6)? + term(3, 3)? + term(4, 12)?]))
}

/// The coefficient of z² in the swelling of R_g². Its error is the change from a coarser quadrature.
///
/// The sum over pairs and spans gives each kind of diagram the same weight, ½: those inside the segment, those that reach
/// into a tail, and those that reach into both. What is left is the kernel's integral over the shares of the span.
pub(crate) fn gyration_second_order() -> Estimate {
    let with_nodes = |nodes: usize| {
        let over_shares = |f: &dyn Fn(f64, f64) -> f64| {
            let mapped = |angle: f64| f(angle.sin().powi(2), angle.cos().powi(2)) * (2.0 * angle).sin();
            gauss_legendre_quadrature(mapped, nodes, (0.0, FRAC_PI_2))
        };
        let one_tail = over_shares(&|p, d| kernel([p, d, 0.0]));
        let both = over_shares(&|tails, d| tails * over_shares(&|p, r| kernel([tails * p, d, tails * r])));
        (without_tails()[1] + one_tail + both) / 2.0
    };
    // The kernel's terms cancel to a hundredth of their size, which leaves this much rounding.
    Estimate { value: with_nodes(30), error: 1e-12 }.allowing_for([with_nodes(20)])
}
