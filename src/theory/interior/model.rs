//! The size of any pair at any z, with the one pinned constant, and the other choices that show its error.

use once_cell::race::OnceBox;

use super::GOOD_SOLVENT;
use super::growth::Step;
use super::whole::AllPairs;
use crate::precise::Estimate;
use crate::statistics::root;
use crate::theory::crossover::chain::{Sizes, sides};
use crate::theory::crossover::flow::Flow;
use crate::theory::curve::piecewise::Piecewise;
use crate::theory::inputs::END_TO_GYRATION;
use crate::{Error, Result};

/// The tables are in the root of z plus this. One polynomial then follows the start of the crossover to 10⁻⁸.
const OFFSET: f64 = 1.0 / 64.0;
/// Beyond this z the coupling has its limit to 10⁻⁷.
const LAST_Z: f64 = 1e6;
/// The third order is not known. To show its effect, the second is changed by this share at the fixed point, and the
/// constant is pinned anew. The share is chosen so that the error covers the miss on walks with the longest tails.
const THIRD_ORDER: f64 = 0.25;

/// The crossover of a free chain, in tables.
#[derive(Clone, Debug)]
struct Solvent {
    /// u = d log α²/d log N.
    coupling: Piecewise<0>,
    ln_swelling: Piecewise<0>,
}

/// The argument of the tables. The root halves the number of their panels.
fn argument(z: f64) -> f64 {
    (z.min(LAST_Z) + OFFSET).sqrt()
}

impl Solvent {
    fn new(flow: &'static Flow) -> Self {
        let (mut swellings, range) = (Vec::new(), argument(0.0)..argument(LAST_Z));
        let coupling = Piecewise::new(range.clone(), |x, _| {
            let sizes = Sizes::new(flow, x * x - OFFSET);
            swellings.push(sizes.ln_swelling);
            2.0 * sizes.local_exponent() - 1.0
        });
        let mut swellings = swellings.into_iter();
        Self { coupling, ln_swelling: Piecewise::new(range, |_, _| swellings.next().unwrap_or(f64::NAN)) }
    }

    fn coupling(&self, z: f64) -> f64 {
        self.coupling.at(argument(z)).unwrap_or(f64::NAN)
    }

    fn ln_swelling(&self, z: f64) -> f64 {
        let beyond = 2.0 * self.coupling(z) * (z / LAST_Z).max(1.0).ln();
        self.ln_swelling.at(argument(z)).unwrap_or(f64::NAN) + beyond
    }
}

#[derive(Clone, Debug)]
pub struct Model {
    solvent: Solvent,
    /// κ, which multiplies the first order by 1 − κ(u/u*)².
    pin: f64,
    /// λ, which multiplies the second order by 1 − λu/u*.
    damping: f64,
}

impl Model {
    /// Finds the κ that gives the infinite chain its measured ⟨R²⟩/⟨R_g²⟩.
    fn pinned(solvent: Solvent, damping: f64) -> Result<Self> {
        let with = |pin: f64| Self { solvent: solvent.clone(), pin, damping };
        root([-1.0, 1.0], |pin| AllPairs::new(&with(pin), GOOD_SOLVENT).r2_over_rg2() - END_TO_GYRATION)
            .map(with)
            .ok_or_else(|| Error::Failed("the swelling by the tails cannot be pinned".into()))
    }

    pub fn central() -> Result<&'static Self> {
        static KNOWN: OnceBox<Model> = OnceBox::new();
        KNOWN.get_or_try_init(|| Self::pinned(Solvent::new(Flow::central()?), 0.0).map(Box::new))
    }

    /// The model with another third order.
    pub fn damped() -> Result<&'static Self> {
        static KNOWN: OnceBox<Model> = OnceBox::new();
        KNOWN.get_or_try_init(|| Self::pinned(Self::central()?.solvent.clone(), THIRD_ORDER).map(Box::new))
    }

    /// For each independent source of error in the crossover, the models that show it.
    fn of_other_flows() -> Result<&'static [Vec<Self>]> {
        static KNOWN: OnceBox<Vec<Vec<Model>>> = OnceBox::new();
        let models = |flows: &'static Vec<Flow>| {
            flows.iter().map(|flow| Self::pinned(Solvent::new(flow), 0.0)).collect()
        };
        Ok(KNOWN.get_or_try_init(|| {
            Flow::variations()?.iter().map(models).collect::<Result<_>>().map(Box::new)
        })?)
    }

    /// Figures of the chain at this z, with the errors of z, of the crossover and of the third order.
    pub fn estimates(z: Estimate, of: impl Fn(&Self, f64) -> Vec<f64>) -> Result<Vec<Estimate>> {
        let central = Self::central()?;
        let of_z = sides(z).map(|side| (central, side)).collect();
        let flows = Self::of_other_flows()?
            .iter()
            .map(|source| source.iter().map(|model| (model, z.value)).collect());
        let mut estimates: Vec<Estimate> = of(central, z.value).into_iter().map(Estimate::certain).collect();
        for source in flows.chain([of_z, vec![(Self::damped()?, z.value)]]) {
            Estimate::allow_for(
                &mut estimates,
                &Vec::from_iter(source.into_iter().map(|(model, z)| of(model, z))),
            );
        }
        Ok(estimates)
    }

    /// log X, for the tails that these steps grow and the segment's own z.
    pub fn ln_tail_swelling(&self, steps: &[Step], z: f64) -> f64 {
        let per_limit = self.solvent.coupling(LAST_Z).recip();
        let term = |&Step { root_length, of_coupling: [first, second], .. }: &Step| {
            let u = self.solvent.coupling(z * root_length);
            let share = u * per_limit;
            first * u * (1.0 - self.pin * share * share) + second * u * u * (1.0 - self.damping * share)
        };
        steps.iter().map(term).sum()
    }

    /// The logarithm of ⟨R²⟩ of a free chain with this share of the length, over that of the whole.
    pub fn ln_free_square(&self, share: f64, z: f64) -> f64 {
        share.ln() + self.solvent.ln_swelling(z * share.sqrt()) - self.solvent.ln_swelling(z)
    }
}

#[test]
fn the_tables_follow_the_flow() -> Result<()> {
    let (flow, solvent) = (Flow::central()?, &Model::central()?.solvent);
    for z in (-60..60).map(|step| 1.25_f64.powi(step)) {
        let sizes = Sizes::new(flow, z);
        let misses = [
            solvent.ln_swelling(z) - sizes.ln_swelling,
            solvent.coupling(z) + 1.0 - 2.0 * sizes.local_exponent(),
        ];
        assert!(misses.iter().all(|miss| miss.abs() < 1e-8), "at z = {z}: {misses:?}");
    }
    Ok(())
}
