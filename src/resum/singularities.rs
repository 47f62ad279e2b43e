//! Where the Borel transform is singular, as far as the series itself shows.
//!
//! The poles of Padé approximants gather at the singularities. Others come and go: those that
//! stand for an entire factor move outwards with the order, and spurious ones jump about. So
//! only a pole that three successive orders share counts, and that stays when Leroy's parameter
//! changes, as a singularity does.

use num_complex::Complex64 as Complex;
use rug::Float;

use super::polynomial::Polynomial;

/// The roots of a denominator of degree 12 are still good to several digits in double precision.
const HIGHEST_ORDER: usize = 24;
/// Below this order, the lowest of the three approximants has a single pole.
const LOWEST_ORDER: usize = 5;
/// A pole is shared if it moves by less than this share of its distance from the origin.
const MOST_MOVE: f64 = 0.1;
/// The poles that stand for a strong branch point surround it, within this share of their distance.
const CUT_WIDTH: f64 = 0.3;

/// A zero within this share of a pole's distance all but cancels it.
const NEAREST_ZERO: f64 = 0.02;
/// Terms that grow like kᵖ k! put the nearest pole at −1/(1 + p/k). Those of φ⁴ theory have p up to 6.
const LARGEST_POWER: f64 = 8.0;

/// The poles of the diagonal approximant to Σ termₖ tᵏ/(k + `leroy`)!.
fn poles(terms: &[Float], leroy: u32) -> Vec<Complex> {
    let factorial = |k: u32| Float::with_val(terms[0].prec(), Float::factorial(k));
    let borel = (leroy..).zip(terms).map(|(k, term)| term.clone() / factorial(k));
    let borel: Vec<Float> = borel.skip_while(Float::is_zero).collect();
    if borel.len() < LOWEST_ORDER - 1 {
        return Vec::new();
    }
    let (numerator, denominator) = Polynomial::pade(&borel, borel.len() / 2);
    let (zeros, mut poles) = (numerator.roots(), denominator.roots());
    poles.retain(|pole| zeros.iter().all(|zero| (pole - zero).norm() > NEAREST_ZERO * pole.norm()));
    poles
}

/// The lasting poles of the Borel transform of the terms cₖxᵏ, in the variable of the Laplace integral.
pub(super) fn lasting_poles(terms: &[Float]) -> Vec<Complex> {
    let order = (terms.len() - 1).min(HIGHEST_ORDER);
    if order < LOWEST_ORDER {
        return Vec::new();
    }
    let mut lasting = poles(&terms[..=order], 0);
    for (highest, leroy, reach) in
        [(order - 1, 0, MOST_MOVE), (order - 2, 0, MOST_MOVE), (order, 1, CUT_WIDTH)]
    {
        let others = poles(&terms[..=highest], leroy);
        lasting.retain(|pole| others.iter().any(|other| (pole - other).norm() < reach * pole.norm()));
    }
    lasting
}

/// Whether a pole that shows at this order is clear of the cut from −1 to −∞.
pub(super) fn is_off_the_cut(pole: Complex, order: usize) -> bool {
    let tip = -1.0 / (1.0 + LARGEST_POWER / order.min(HIGHEST_ORDER) as f64);
    let distance = if pole.re < tip { pole.im.abs() } else { (pole - tip).norm() };
    distance > CUT_WIDTH * pole.norm().max(1.0)
}

/// Whether a pole lies on the path of the Laplace integral, for all that its own moves can tell.
pub(super) fn is_on_the_path(pole: Complex) -> bool {
    pole.im.abs() < MOST_MOVE * pole.re
}
