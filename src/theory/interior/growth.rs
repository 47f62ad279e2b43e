//! From two loops to any z: the tails grow from nothing, and each new piece feels the coupling of the chain so far.
//!
//! With log X = Az + Bz² for the swelling X by the tails, and z√N = c₁u + c₂u² for the coupling u of a chain of length N,
//!
//! d log X = (c₁ dA/√N) u + (c₂ dA/√N + c₁² dB/N) u².

use std::cell::RefCell;

use peroxide::numerical::integral::gauss_legendre_quadrature;

use super::loops;

/// A longer tail changes log X by less than the inverse of this, and the kernel's rounding would begin to show.
const LONGEST_TAIL: f64 = 1e6;
/// With this many nodes on each leg, log X is good to 10⁻⁵.
const NODES: usize = 16;

/// The nodes and weights of Gauss and Legendre on [0, 1], read off the library's rule.
pub fn gauss_rule(count: usize) -> Vec<(f64, f64)> {
    let nodes = RefCell::new(Vec::new());
    let integral = |f: &dyn Fn(f64) -> f64| gauss_legendre_quadrature(f, count, (0.0, 1.0));
    integral(&|x| {
        nodes.borrow_mut().push(x);
        0.0
    });
    nodes.take().into_iter().map(|node| (node, integral(&|x| f64::from(x == node)))).collect()
}

/// A node of the growth.
#[derive(Clone, Copy, Debug)]
pub struct Step {
    /// √N, in units of the segment.
    pub root_length: f64,
    /// dt₁ and dt₂.
    pub of_series: [f64; 2],
    /// The coefficients of u and of u² in d log X.
    pub of_coupling: [f64; 2],
}

/// Both tails grow at one speed, and then the longer one alone. Growth in proportion would lose the shorter one's effect.
pub fn steps(tails: [f64; 2]) -> Vec<Step> {
    let [short, long] = [tails[0].min(tails[1]), tails[0].max(tails[1])].map(|tail| tail.min(LONGEST_TAIL));
    // The coupling is u = d log α²/d log N = t₁z/2 + (t₂ − t₁²/2)z², and this is its inverse.
    let [t1, t2] = loops::without_tails();
    let c1 = 2.0 / t1;
    let c2 = -(t2 - t1 * t1 / 2.0) * c1.powi(3);

    let (rule, mut steps) = (gauss_rule(NODES), Vec::new());
    for (ends, are_both) in [([0.0, short], true), ([short, long], false)] {
        let [from, to] = ends.map(|tail| tail.sqrt().asinh());
        for (node, weight) in rule.iter().filter(|_| to > from) {
            let angle = from + (to - from) * node;
            let a = angle.sinh().powi(2);
            let (b, growing) = if are_both { (a, 2.0) } else { (short, 1.0) };
            let growth = growing * weight * (to - from) * (2.0 * angle).sinh();
            let of_series @ [d_a, d_t2] = loops::slopes(a, b).map(|slope| slope * growth);
            let d_b = d_t2 - (t1 + loops::first_order_of_tails(a, b)) * d_a;
            let root_length = (1.0 + a + b).sqrt();
            let of_coupling =
                [c1 * d_a, c2 * d_a + c1 * c1 * d_b / root_length].map(|term| term / root_length);
            steps.push(Step { root_length, of_series, of_coupling });
        }
    }
    steps
}
