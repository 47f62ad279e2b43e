//! The coefficients cₖ of every pair, at the k that a sum over all pairs needs.
//!
//! A pair's shape depends on its segment's z and on X, and on both but weakly. So a few shapes are made once, and the
//! rest are interpolated.

use std::f64::consts::PI;

use num_complex::Complex64 as Complex;
use once_cell::race::OnceBox;

use super::GOOD_SOLVENT;
use super::tilt::tilted;
use crate::Result;
use crate::statistics::lagrange_weight;
use crate::theory::crossover::chain::{Approximation, Chain};
use crate::theory::curve::contour::Line;
use crate::theory::curve::mellin::Mellin;

/// The form factor has a pole at k = 0, whose image on this line is known, and others below −0.85, whose images are
/// below 10⁻⁶ of it.
pub const LINE: Line = Line { abscissa: -0.25, step: 0.15 };
/// The k of ⟨1/R⟩.
pub const INVERSE: f64 = -0.5;
/// At the last of so many nodes, Γ(−k) has fallen to 10⁻⁹.
pub const NODES: usize = 90;

/// With so many values of z and of X, the interpolation changes the form factor by less than 10⁻⁵.
const SOLVENTS: usize = 10;
const TILTS: usize = 4;
/// The shape is halfway through its crossover at about this z.
const MIDWAY: f64 = 0.4;
/// No tails give a larger log X.
const LARGEST_LN_SWELLING: f64 = 0.25;

/// cₖ at the k of ⟨1/R⟩, and then at the nodes of the line.
pub type Coefficients = [Complex; 1 + NODES];

/// ∫ dk/(2πi) of these terms at the nodes times exp(k·`logarithm`), for a function that tends to 1 as that falls.
pub fn integral(terms: &[Complex], logarithm: f64) -> f64 {
    let turn = Complex::cis(LINE.step * logarithm);
    let sum = terms.iter().rev().fold(Complex::ZERO, |sum, term| sum * turn + term);
    // The midpoint rule takes away an image of the pole at k = 0.
    let image = ((-2.0 * PI * LINE.abscissa / LINE.step).exp() + 1.0).recip();
    LINE.step / PI * (sum * (LINE.node(0) * logarithm).exp()).re + image
}

/// Chebyshev's extrema on [0, 1]. They include the ends, so that the Gaussian chain is exact.
fn places<const COUNT: usize>() -> [f64; COUNT] {
    std::array::from_fn(|index| (1.0 - (PI * index as f64 / (COUNT - 1) as f64).cos()) / 2.0)
}

/// The weights of the values at these places in Lagrange's polynomial at x.
fn weights<const COUNT: usize>(places: &[f64; COUNT], x: f64) -> [f64; COUNT] {
    places.map(|own| lagrange_weight(places, own, x))
}

#[derive(Debug)]
pub struct Shapes(Vec<Vec<Coefficients>>);

/// The shapes of one segment with any tails.
pub struct Segment {
    places: [f64; TILTS],
    /// For each k, the coefficients at those places.
    coefficients: Vec<[Complex; TILTS]>,
}

impl Shapes {
    fn new(chain_at: impl Fn(f64) -> Result<Chain>) -> Result<Self> {
        let of_tilt = |free: &Mellin, place: f64| {
            let moments = tilted(free.clone(), place * LARGEST_LN_SWELLING)?.moments;
            let mut along = moments.along(LINE);
            Ok(std::array::from_fn(|index| match index {
                0 => moments.ln_coefficient(Complex::new(INVERSE, 1e-8)).exp(),
                _ => along(LINE.node(index - 1)).exp(),
            }))
        };
        let of_solvent = |place: f64| {
            let free = Mellin::from(chain_at((MIDWAY * (place.powi(-2) - 1.0)).min(GOOD_SOLVENT))?);
            places::<TILTS>().into_iter().map(|place| of_tilt(&free, place)).collect()
        };
        places::<SOLVENTS>().into_iter().map(of_solvent).collect::<Result<_>>().map(Self)
    }

    pub fn central() -> Result<&'static Self> {
        static KNOWN: OnceBox<Shapes> = OnceBox::new();
        KNOWN.get_or_try_init(|| Self::new(Chain::central).map(Box::new))
    }

    /// The shapes with the other closures, and with the other choice of the closure's exponents.
    pub fn variations() -> Result<&'static [Self]> {
        static KNOWN: OnceBox<Vec<Shapes>> = OnceBox::new();
        let shapes = |other| Self::new(|z| Chain::approximated(other, z));
        let all = || Approximation::others().concat().into_iter().map(shapes).collect::<Result<_>>();
        Ok(KNOWN.get_or_try_init(|| all().map(Box::new))?)
    }

    /// The first `count` coefficients of a segment with this z of its own.
    pub fn of_segment(&self, z: f64, count: usize) -> Segment {
        let mut coefficients = vec![[Complex::ZERO; TILTS]; count];
        for (weight, tilts) in
            weights(&places::<SOLVENTS>(), (1.0 + z / MIDWAY).sqrt().recip()).iter().zip(&self.0)
        {
            for (tilt, values) in tilts.iter().enumerate() {
                coefficients.iter_mut().zip(values).for_each(|(sums, value)| sums[tilt] += weight * value);
            }
        }
        Segment { places: places(), coefficients }
    }
}

impl Segment {
    /// The coefficients with tails that give this log X.
    pub fn with_tails(&self, ln_swelling: f64) -> impl Iterator<Item = Complex> {
        let weights = weights(&self.places, ln_swelling / LARGEST_LN_SWELLING);
        self.coefficients
            .iter()
            .map(move |values| values.iter().zip(weights).map(|(value, weight)| value * weight).sum())
    }
}
