//! The distribution of x = R/R_rms from its moments m(k) = ⟨x²ᵏ⟩, by few enough
//! contours to set up within a millisecond.
//!
//! With I(g) = ∫ dk/(2πi) g(k) x⁻²ᵏ, the density of x is 2·I(m)/x. I(m/k) is the
//! probability above x on a line right of 0, and minus that below x on a line left of it.
//!
//! Small x takes one line just past the first pole, k = −(d + θ)/2, whose residue is the
//! power law at the origin. Large x takes the nearest of a ladder of lines through the saddle.

use std::f64::consts::{LN_2, PI, TAU};

use num_complex::Complex64 as Complex;

use super::tables::Law;
use crate::Result;
use crate::theory::curve::contour::{Contour, Line};
use crate::theory::curve::mellin::{Mellin, UNDERFLOW_DEPTH};

/// The quadrature aims at exp(−PRECISION), three digits beyond the 10⁻⁹ promised.
const PRECISION: f64 = 29.0;
/// Where the ladder takes over: near the peak, where neither kind of line cancels.
const CROSSOVER: f64 = 0.8;
/// The ladder's step in √depth. Halfway between two rungs the sum cancels by exp(RUNG²/2), about 20.
const RUNG: f64 = 2.5;
/// The lowest rung keeps this far from the pole of m/k at 0.
const LOWEST_ABSCISSA: f64 = 1.0;
/// Beyond this depth, minus the depth is the logarithm of either tail to nine digits.
const ASYMPTOTIC_DEPTH: f64 = 1e11;

/// What is integrated.
#[derive(Clone, Copy)]
enum Quantity {
    Density,
    Tail,
}

/// I(m) and I(m/k) on one line.
#[derive(Debug)]
struct Integrals {
    density: Contour,
    tail: Contour,
}

impl Integrals {
    fn new(mellin: &Mellin, line: Line) -> Result<Self> {
        let (mut ln_moment, ln_unit) = (mellin.ln_moments_along(line), (2.0 * mellin.dimension).ln());
        let density = Contour::new(line, 0.0, PRECISION, |k| ln_moment(k) - k * ln_unit)?;
        Ok(Self { tail: density.over_k(), density })
    }

    /// On the line through the saddle at this depth.
    fn at_saddle(mellin: &Mellin, depth: f64) -> Result<Self> {
        // m(k) behaves as Γ(z), with z = slope·(k − pole), whose saddle at z = depth is √depth wide.
        let slope = 2.0 * (1.0 - mellin.tail.nu());
        let abscissa = (first_pole(mellin) + depth / slope).max(LOWEST_ABSCISSA);
        let for_the_width = slope * ((2.0 * PRECISION).sqrt() + RUNG) / depth.sqrt();
        Self::new(mellin, Line { abscissa, step: TAU / (PRECISION / abscissa + for_the_width) })
    }

    fn of(&self, quantity: Quantity) -> &Contour {
        match quantity {
            Quantity::Density => &self.density,
            Quantity::Tail => &self.tail,
        }
    }
}

fn first_pole(mellin: &Mellin) -> f64 {
    -(mellin.dimension + mellin.theta) / 2.0
}

/// log m(k).
fn ln_moment(mellin: &Mellin, k: Complex) -> Complex {
    mellin.ln_moment(k) - k * (2.0 * mellin.dimension).ln()
}

/// The mean of f over a circle, which is its value at the centre if it is analytic within three radii.
/// Unlike the value itself, it loses nothing where poles and zeros meet, as they all do at ν = ½.
fn circle_mean(centre: f64, radius: f64, f: impl Fn(Complex) -> Complex) -> f64 {
    // The upper half of 32 points; the error is 3⁻³².
    const NODES: u32 = 16;
    let node = |index| centre + Complex::from_polar(radius, PI * (f64::from(index) + 0.5) / f64::from(NODES));
    (0..NODES).map(|index| f(node(index)).re).sum::<f64>() / f64::from(NODES)
}

#[derive(Debug)]
pub(super) struct Inversion {
    mellin: Mellin,
    /// The residue of m at its first pole.
    residue: f64,
    past_the_pole: Integrals,
    ladder: Vec<Integrals>,
}

impl Inversion {
    pub fn new(mellin: Mellin) -> Result<Self> {
        let (pole, gap) = (first_pole(&mellin), mellin.moments.pole_gap());
        let line = Line { abscissa: pole - gap / 2.0, step: TAU * (gap / 2.0) / PRECISION };
        let rungs = 0..=(UNDERFLOW_DEPTH.sqrt() / RUNG) as u32;
        let ladder =
            rungs.map(|rung| Integrals::at_saddle(&mellin, (RUNG * (f64::from(rung) + 0.5)).powi(2)));
        Ok(Self {
            residue: circle_mean(pole, gap / 3.0, |k| (k - pole) * ln_moment(&mellin, k).exp()),
            past_the_pole: Integrals::new(&mellin, line)?,
            ladder: ladder.collect::<Result<_>>()?,
            mellin,
        })
    }

    /// log |I| at small x, from the pole and the line past it.
    fn near(&self, quantity: Quantity, x: f64) -> f64 {
        let (pole, ln_square) = (first_pole(&self.mellin), 2.0 * x.ln());
        let rest = self.past_the_pole.of(quantity).integrate(ln_square);
        let rest = rest.mantissa * (rest.ln_scale + pole * ln_square).exp();
        let amplitude = match quantity {
            Quantity::Density => self.residue + rest,
            Quantity::Tail => -(self.residue / pole + rest),
        };
        amplitude.ln() - pole * ln_square
    }

    /// log I at large x.
    fn far(&self, quantity: Quantity, x: f64) -> f64 {
        let rho = x * (2.0 * self.mellin.dimension).sqrt();
        let depth = self.mellin.tail.depth(rho);
        let on = |integrals: &Integrals| integrals.of(quantity).integrate(2.0 * x.ln()).ln();
        match self.ladder.get((depth.sqrt() / RUNG) as usize) {
            Some(rung) => on(rung),
            None if depth > ASYMPTOTIC_DEPTH => self.mellin.tail.ln_far_tail(rho),
            None => Integrals::at_saddle(&self.mellin, depth).map_or(f64::NAN, |own| on(&own)),
        }
    }
}

impl Law for Inversion {
    fn origin_power(&self) -> f64 {
        -2.0 * first_pole(&self.mellin)
    }

    fn end(&self) -> f64 {
        self.mellin.tail.rho_at_depth(UNDERFLOW_DEPTH) / (2.0 * self.mellin.dimension).sqrt()
    }

    fn where_slope_is(&self, slope: f64) -> f64 {
        self.mellin.tail.rho_at_depth(slope * (1.0 - self.mellin.tail.nu()))
            / (2.0 * self.mellin.dimension).sqrt()
    }

    fn ln_moment(&self, s: f64) -> f64 {
        let k = s / 2.0;
        // The poles that the sum rules cancel lie at k ≤ −1.
        if k > -0.5 {
            return ln_moment(&self.mellin, k.into()).re;
        }
        // The first pole is divided out, and the circle keeps clear of the next.
        let (pole, clearance) = (first_pole(&self.mellin), self.mellin.moments.pole_gap().min(0.5));
        (circle_mean(k, clearance / 3.0, |k| (k - pole) * ln_moment(&self.mellin, k).exp()) / (k - pole)).ln()
    }

    fn ln_density(&self, x: f64) -> f64 {
        let integral =
            if x < CROSSOVER { self.near(Quantity::Density, x) } else { self.far(Quantity::Density, x) };
        integral + LN_2 - x.ln()
    }

    fn ln_below(&self, x: f64) -> f64 {
        if x < CROSSOVER {
            self.near(Quantity::Tail, x)
        } else {
            (-self.far(Quantity::Tail, x).exp()).ln_1p()
        }
    }

    fn ln_above(&self, x: f64) -> f64 {
        if x < CROSSOVER {
            (-self.near(Quantity::Tail, x).exp()).ln_1p()
        } else {
            self.far(Quantity::Tail, x)
        }
    }
}
