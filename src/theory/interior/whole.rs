//! The whole chain, as a mean over all its pairs.

use std::f64::consts::PI;

use num_complex::Complex64 as Complex;
use once_cell::race::OnceBox;

use super::growth::{self, Step};
use super::model::Model;
use super::shapes::{INVERSE, LINE, Shapes};
use super::tilt::DOUBT;
use crate::Result;
use crate::precise::Estimate;
use crate::theory::crossover::Crossover;

/// The step in the logarithm of a segment's length. It leaves a ripple of 10⁻⁷ on the form factor.
const STEP: f64 = 0.5;
/// The form factor at the largest q comes from segments down to e to the minus this, as a share of the chain.
const SHORTEST: f64 = 18.0;
/// Segments within e to the minus this of the whole chain have little weight.
const LONGEST: f64 = 3.0;
/// Places of each segment, on one half of the chain.
const PLACES: usize = 6;
/// With these nodes, a mean over pairs is good to this share of it.
const QUADRATURE: f64 = 1e-5;

/// The pairs whose segment is one share of the chain, each with its weight and the growth of its tails.
struct Length {
    share: f64,
    pairs: Vec<(f64, Vec<Step>)>,
}

/// The trapezoidal rule in log(1/share − 1), whose steps grow fast at both ends. The weights add up to 1.
fn lengths() -> &'static [Length] {
    static KNOWN: OnceBox<Vec<Length>> = OnceBox::new();
    let length = |index: i32| {
        let x = f64::from(index) * STEP;
        let [short, long] = [x - SHORTEST, -x - LONGEST].map(f64::exp);
        let tails = (x + short - long).exp();
        let share = (1.0 + tails).recip();
        let weight = 2.0 * share * (tails * share).powi(2) * STEP * (1.0 + short + long);
        // The effect of a tail begins like a root of its length, so the nodes are in that root.
        let pair = |(node, own): (f64, f64)| {
            let first = tails * node * node / 2.0;
            (2.0 * node * own * weight, growth::steps([first, tails - first]))
        };
        Length { share, pairs: growth::gauss_rule(PLACES).into_iter().map(pair).collect() }
    };
    // Three units past each bend the weight is below 10⁻⁸, even for 1/R.
    let [first, last] = [-LONGEST - 3.0, SHORTEST + 3.5].map(|end| (end / STEP) as i32);
    KNOWN.get_or_init(|| Box::new((first..=last).map(length).collect()))
}

impl Length {
    /// Each pair's weight, its log X, and the logarithm of its ⟨R²⟩ over that of the ends.
    fn sizes(&self, model: &Model, z: f64) -> impl Iterator<Item = [f64; 3]> {
        let (ln_free, own_z) = (model.ln_free_square(self.share, z), z * self.share.sqrt());
        self.pairs.iter().map(move |(weight, steps)| {
            let ln_swelling = model.ln_tail_swelling(steps, own_z);
            [*weight, ln_swelling, ln_free + ln_swelling]
        })
    }
}

/// A choice of the pairs' shapes: their table, and the share of log X that tilts them.
pub type Shaping = (&'static Shapes, f64);

/// All the pairs of a chain at one z.
pub struct AllPairs {
    z: f64,
    /// The [sizes](Length::sizes) of the pairs at each of the [`lengths`].
    sizes: Vec<Vec<[f64; 3]>>,
}

impl AllPairs {
    pub fn new(model: &Model, z: f64) -> Self {
        Self { z, sizes: lengths().iter().map(|length| length.sizes(model, z).collect()).collect() }
    }

    /// R_g² is half the mean of ⟨R²⟩ over all pairs.
    pub fn r2_over_rg2(&self) -> f64 {
        2.0 / self.sizes.iter().flatten().map(|[weight, _, ln_square]| weight * ln_square.exp()).sum::<f64>()
    }

    /// The mean of cₖ⟨R²⟩ᵏ in units of R_g, at the first `count` values of k that the shapes hold.
    pub fn coefficients(&self, (shapes, tilt): Shaping, count: usize) -> Vec<Complex> {
        let (mut sums, ln_unit) = (vec![Complex::ZERO; count], self.r2_over_rg2().ln());
        for (length, sizes) in lengths().iter().zip(&self.sizes) {
            let segment = shapes.of_segment(self.z * length.share.sqrt(), count);
            for &[weight, ln_swelling, ln_square] in sizes {
                let logarithm = ln_square + ln_unit;
                let [first, turn] = [(LINE.node(0) * logarithm).exp(), Complex::cis(LINE.step * logarithm)];
                let on_the_line = std::iter::successors(Some(weight * first), |power| Some(power * turn));
                let powers =
                    [Complex::from(weight * (INVERSE * logarithm).exp())].into_iter().chain(on_the_line);
                for ((sum, coefficient), power) in
                    sums.iter_mut().zip(segment.with_tails(tilt * ln_swelling)).zip(powers)
                {
                    *sum += coefficient * power;
                }
            }
        }
        sums
    }
}

/// Figures that depend on the shapes of the pairs, with the errors of those and of the pairs' sizes.
pub fn estimates(z: Estimate, of: impl Fn(&Model, Shaping, f64) -> Vec<f64>) -> Result<Vec<Estimate>> {
    let (model, shapes) = (Model::central()?, Shapes::central()?);
    let mut estimates = Model::estimates(z, |model, z| of(model, (shapes, 1.0), z))?;
    let closures = Shapes::variations()?.iter().map(|other| of(model, (other, 1.0), z.value));
    Estimate::allow_for(&mut estimates, &closures.collect::<Vec<_>>());
    Estimate::allow_for(&mut estimates, &[of(model, (shapes, 1.0 - DOUBT), z.value)]);
    Ok(estimates.into_iter().map(|each| each.allowing_for([each.value * (1.0 + QUADRATURE)])).collect())
}

/// The radii of a chain. Each error covers the crossover, the unknown third order, the tilt, and any error of z.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct WholeChain {
    /// ⟨R_g²⟩ over that at the θ point.
    pub swelling: Estimate,
    /// ⟨R²⟩/⟨R_g²⟩. Its limit in a good solvent is an input.
    pub r2_over_rg2: Estimate,
    /// R_g over Kirkwood's radius, whose inverse is the mean of 1/R over all pairs. A real chain comes to this value very
    /// slowly, and its Stokes radius is another.
    pub rg_over_rh: Estimate,
}

impl WholeChain {
    /// The radii of this chain.
    ///
    /// # Errors
    /// Only if the flow cannot be solved.
    pub fn of(chain: &Crossover) -> Result<Self> {
        // The first coefficient gives ⟨1/R⟩ = cₖ√(6/π⟨R²⟩).
        let found = estimates(chain.z, |model, shaping, z| {
            let pairs = AllPairs::new(model, z);
            vec![pairs.r2_over_rg2(), (6.0 / PI).sqrt() * pairs.coefficients(shaping, 1)[0].re]
        })?;
        let (of_ends, ratio) = (chain.swelling, found[0]);
        let swelling = of_ends.times(6.0 / ratio.value);
        let swelling = swelling.allowing_for([6.0 * of_ends.value / (ratio.value + ratio.error)]);
        Ok(Self { swelling, r2_over_rg2: ratio, rg_over_rh: found[1] })
    }
}
