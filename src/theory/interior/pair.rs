//! One pair of monomers: its size, and its distribution.

use super::growth::{self, Step};
use super::model::Model;
use super::tilt::{DOUBT, tilted};
use super::{GOOD_SOLVENT, loops, solvent};
use crate::Result;
use crate::error::require;
use crate::precise::Estimate;
use crate::statistics::root;
use crate::theory::Dimension;
use crate::theory::crossover::chain::{Chain, check, sides};
use crate::theory::curve::mellin::Mellin;

/// A chromosome has fewer base pairs than this, and a double still tells the places of neighbours apart.
const MOST_MONOMERS: usize = 1_000_000_000;
/// The quadrature of log X is good to this share of it.
const QUADRATURE: f64 = 1e-4;
/// The tables of the crossover are good to this.
const TABLES: f64 = 1e-8;
/// A moment is computed to this.
const ARITHMETIC: f64 = 1e-11;

/// In units of ξ, ⟨ρ²⟩ is 6.
fn m4_of(curve: &Mellin) -> f64 {
    curve.moment(4.0).unwrap_or(f64::NAN) / 36.0
}

/// Two monomers of a chain.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pair {
    /// Their places along the chain, from 0 to 1, in rising order.
    pub(crate) start: f64,
    pub(crate) end: f64,
}

/// The size and the shape of a pair. Each error covers the crossover, the unknown third order, and any error of z.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct PairSizes {
    /// ⟨R²⟩ over that of the same segment with no tails.
    pub tail_swelling: Estimate,
    /// ⟨R⁴⟩/⟨R²⟩².
    pub m4: Estimate,
    /// ⟨R²⟩ over that of the chain's ends.
    pub square: Estimate,
}

impl Pair {
    /// The two ends.
    pub const ENDS: Self = Self { start: 0.0, end: 1.0 };

    /// The monomers with these numbers, counted from 1 and in either order, in a chain of so many.
    ///
    /// # Errors
    /// Unless they are two different monomers of the chain, which has at most 10⁹.
    pub fn new(first: usize, second: usize, monomers: usize) -> Result<Self> {
        require!(
            (2..=MOST_MONOMERS).contains(&monomers),
            Invalid,
            "the number of monomers must lie between 2 and {MOST_MONOMERS}, got {monomers}"
        );
        require!(
            first != second && [first, second].iter().all(|monomer| (1..=monomers).contains(monomer)),
            Invalid,
            "a pair is two different monomers from 1 to {monomers}, got {first} and {second}"
        );
        let place = |monomer: usize| (monomer - 1) as f64 / (monomers - 1) as f64;
        Self::between(place(first), place(second))
    }

    pub(crate) fn between(one: f64, other: f64) -> Result<Self> {
        require!(
            [one, other].iter().all(|place| (0.0..=1.0).contains(place))
                && (one - other).abs() >= 0.5 / MOST_MONOMERS as f64,
            Invalid,
            "a pair is two different places from 0 to 1 along the chain, got {one} and {other}"
        );
        Ok(Self { start: one.min(other), end: one.max(other) })
    }

    /// The segment's share of the chain.
    pub(crate) fn share(self) -> f64 {
        self.end - self.start
    }

    pub(super) fn steps(self) -> Vec<Step> {
        growth::steps([self.start, 1.0 - self.end].map(|tail| tail / self.share()))
    }

    /// The coefficients of z and of z² in ⟨R²⟩ over its ideal value, to about six digits.
    pub fn series(self) -> [f64; 2] {
        let add = |sum: [f64; 2], step: &Step| [0, 1].map(|order| sum[order] + step.of_series[order]);
        let [first, second] = self.steps().iter().fold(loops::without_tails(), add);
        [first * self.share().sqrt(), second * self.share()]
    }

    /// log X, and the logarithm of ⟨R²⟩ over that of the ends. `linkers` lengthen the segment by this share of the chain.
    pub(super) fn logarithms(self, steps: &[Step], linkers: f64, model: &Model, z: f64) -> [f64; 2] {
        let ln_swelling = model.ln_tail_swelling(steps, z * self.share().sqrt());
        [ln_swelling, ln_swelling + model.ln_free_square(self.share() + linkers, z)]
    }

    /// Its size and shape in a chain at this z.
    ///
    /// # Errors
    /// If z is outside 0 to 10¹², or its error is negative or not finite.
    pub fn sizes(self, z: impl Into<Estimate>) -> Result<PairSizes> {
        let (z, steps) = (z.into(), self.steps());
        check(Dimension::Three, z)?;
        let curve = self.moments(Dimension::Three, z.value)?;
        let at_sides = sides(z).map(|side| self.m4(side)).collect::<Result<Vec<_>>>()?;
        let of_z = Estimate { value: m4_of(&curve), error: ARITHMETIC }.allowing_for(at_sides);
        let m4 =
            curve.variations()?.iter().fold(of_z, |m4, source| m4.allowing_for(source.iter().map(m4_of)));
        let found =
            Model::estimates(z, |model, z| self.logarithms(&steps, 0.0, model, z).map(f64::exp).into())?;
        let [tail_swelling, square] = [found[0], found[1]]
            .map(|each| each.allowing_for([each.value * (1.0 + QUADRATURE * found[0].value.ln() + TABLES)]));
        Ok(PairSizes { tail_swelling, m4, square })
    }

    /// M₄ without its error.
    pub(crate) fn m4(self, z: f64) -> Result<f64> {
        Ok(m4_of(&self.moments(Dimension::Three, z)?))
    }

    /// The z at which it has this M₄, or else the nearer of 0 and the good solvent.
    pub(crate) fn z_with_m4(self, m4: f64) -> f64 {
        let nearer = if m4 < 5.0 / 3.0 { GOOD_SOLVENT } else { 0.0 };
        root([0.0, 1.0], |w| self.m4(solvent(w)).unwrap_or(f64::NAN) - m4).map_or(nearer, solvent)
    }

    /// The moments of its distance, with the variations that show their error.
    pub(crate) fn moments(self, dimension: Dimension, z: f64) -> Result<Mellin> {
        check(dimension, z)?;
        let own_z = z * self.share().sqrt();
        let free = Chain::moments(dimension, own_z)?;
        if self == Self::ENDS || z == 0.0 {
            return Ok(free);
        }
        let steps = self.steps();
        let ln_swelling = Model::central()?.ln_tail_swelling(&steps, own_z);
        Ok(tilted(free.clone(), ln_swelling)?.varied_by(move || {
            let of_segment =
                |source: Vec<Mellin>| source.into_iter().map(|other| tilted(other, ln_swelling)).collect();
            let tilts = [Model::damped()?.ln_tail_swelling(&steps, own_z), (1.0 - DOUBT) * ln_swelling];
            let of_tails = tilts.map(|other| Ok(vec![tilted(free.clone(), other)?]));
            free.variations()?.into_iter().map(of_segment).chain(of_tails).collect()
        }))
    }
}
