//! The mean of a function of x = R/R_rms, by adaptive Gauss–Legendre quadrature, octave by octave.

use peroxide::numerical::integral::gauss_legendre_quadrature;

use super::tables::{SMALLEST, Tables};
use crate::error::require;
use crate::{Error, Result};

const NODES: usize = 12;
/// The error allowed on one interval, relative to the mean of |f|.
const TOLERANCE: f64 = 1e-13;
/// Enough for some hundred jumps or periods; beyond that the function is too wild.
const MOST_INTERVALS: usize = 100_000;
/// Below this x the density underflows.
const TINIEST: f64 = 1e-90;

fn rule(f: &impl Fn(f64) -> f64, low: f64, high: f64) -> f64 {
    gauss_legendre_quadrature(f, NODES, (low, high))
}

pub(super) fn mean(tables: &Tables, f: impl Fn(f64) -> f64) -> Result<f64> {
    // Where the density has underflowed, f may overflow without harm.
    let integrand = |x: f64| match tables.density(x) {
        0.0 => 0.0,
        density => density * f(x),
    };
    let size_of = |low: f64| rule(&|x| integrand(x).abs(), low, 2.0 * low);
    let upward = std::iter::successors(Some(SMALLEST), |low| Some(2.0 * low));
    let mut octaves: Vec<f64> = upward.take_while(|&low| low < tables.law.end()).collect();
    let mut size: f64 = octaves.iter().map(|&low| size_of(low)).sum();

    // Go on towards 0 until an octave adds nothing.
    let mut low = SMALLEST;
    while let added = size_of(low)
        && added > TOLERANCE * size
    {
        require!(low > TINIEST, Failed, "the mean diverges at R = 0, or converges too slowly there");
        low /= 2.0;
        octaves.push(low);
        size += added;
    }
    require!(size.is_finite(), Failed, "the function is not finite at some distance");
    // What the last representable stretch adds must be negligible too.
    let at_the_end = rule(
        &|x| integrand(x).abs(),
        tables.quantile(super::Side::Above, 1e-290).min(tables.law.end()),
        tables.law.end(),
    );
    require!(
        at_the_end <= TOLERANCE * size,
        Failed,
        "the mean diverges at large R, or converges too slowly there"
    );

    let interval = |low: f64, high: f64| (low, high, rule(&integrand, low, high));
    let mut pending: Vec<_> = octaves.iter().map(|&low| interval(low, 2.0 * low)).collect();
    let mut total = 0.0;
    for _ in 0..MOST_INTERVALS {
        let Some((low, high, whole)) = pending.pop() else { return Ok(total) };
        let halves @ [(.., left), (.., right)] =
            [interval(low, low.midpoint(high)), interval(low.midpoint(high), high)];
        if (left + right - whole).abs() <= TOLERANCE * size.max(whole.abs()) {
            total += left + right;
        } else {
            pending.extend(halves);
        }
    }
    Err(Error::Failed("the mean does not converge: the function varies too fast, or is not finite".into()))
}
