//! R_g, the distances between beads against their separation along the chain, and the power law that they follow.

use crate::conformation::{Internal, InternalSums};
use crate::precise::Estimate;
use crate::statistics::{Jackknife, root_near};

/// Errors come from this many blocks where the data allow, each as long as possible.
const BLOCKS: usize = 16;

/// The beads that lie some way apart along the chain.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct AtSeparation {
    /// The number of bonds between them, s.
    pub separation: usize,
    /// Their root mean square distance.
    pub rms: Estimate,
    /// M₄ of that distance.
    pub m4: Estimate,
    /// The probability of a contact, if a radius was given.
    pub contact: Option<Estimate>,
}

/// The least-squares fit of R₀ s^ν to the root mean square distances, with equal weights.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct InternalScaling {
    /// The apparent exponent ν. It tends to the Flory exponent only for 1 ≪ s ≪ N, and depends on the range of the fit.
    pub nu: Estimate,
    /// The prefactor R₀.
    pub prefactor: Estimate,
    /// The first and the last s.
    pub separations: [usize; 2],
}

/// What is measured from the positions of all the beads. Errors come from blocks of whole chains, or of long stretches
/// of time.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct InternalDistances {
    /// The root mean square radius of gyration, with equal masses.
    pub gyration: Estimate,
    /// The fitted power law, or `None` if the chain has fewer than nine beads.
    pub scaling: Option<InternalScaling>,
    /// The distances at each separation, from neighbouring beads to the two ends.
    pub profile: Vec<AtSeparation>,
}

/// Adds the rounding error of single precision, which matters where bonds are rigid.
fn with_rounding(Estimate { value, error }: Estimate) -> Estimate {
    Estimate { value, error: error.hypot(1e-6 * value) }
}

/// ν and R₀ for points of log s and distance. At the best ν, log s has the same mean under R s^ν as under s^(2ν).
fn power_law(points: &[(f64, f64)]) -> [f64; 2] {
    let sums = |nu: f64| {
        let mut sums = [0.0; 4];
        for &(ln_s, rms) in points {
            let power = (nu * ln_s).exp();
            sums.iter_mut()
                .zip([rms, rms * ln_s, power, power * ln_s])
                .for_each(|(sum, term)| *sum += power * term);
        }
        sums
    };
    let excess = |nu: f64| {
        let [data, data_moment, model, model_moment] = sums(nu);
        data_moment / data - model_moment / model
    };
    let nu = root_near(0.5, -0.3, [-3.0, 3.0], excess).unwrap_or(f64::NAN);
    let [data, _, model, _] = sums(nu);
    [nu, data / model]
}

impl InternalDistances {
    /// `memory` is the autocorrelation time of R² as a share of all the samples. Returns `None` with fewer than two
    /// blocks.
    pub(super) fn new(
        Internal { separations, fitted, contact, bundles }: &Internal,
        memory: f64,
    ) -> Option<Self> {
        let per_bundle = BLOCKS.div_ceil(bundles.len());
        let merged = bundles.iter().flat_map(|stretches| {
            let cut = move |block: usize| block * stretches.len() / per_bundle;
            (0..per_bundle).map(move |block| InternalSums::total(1.0, &stretches[cut(block)..cut(block + 1)]))
        });
        let blocks: Vec<InternalSums> = merged.filter(|block| block.weight > 0.0).collect();
        // A cut within a chain drops the covariance across it, as for the end-to-end distance.
        let inflation = (1.0 - (blocks.len().saturating_sub(bundles.len()) as f64 * memory).min(0.5)).recip();
        let mut sums = Jackknife::new(InternalSums::total(1.0, &blocks));
        for (index, block) in blocks.iter().enumerate() {
            let rest = InternalSums::total(1.0, blocks[..index].iter().chain(&blocks[index + 1..]));
            sums.leave_out(rest, block.weight / sums.whole.weight, inflation);
        }
        (blocks.len() > 1).then_some(())?;

        let mean = |sums: &InternalSums, index: usize| sums.by_separation[index].map(|sum| sum / sums.weight);
        let at = |(index, &separation): (usize, &usize)| AtSeparation {
            separation,
            rms: with_rounding(sums.estimate(|sums| mean(sums, index)[0].sqrt())),
            m4: with_rounding(sums.estimate(|sums| mean(sums, index)[1] / mean(sums, index)[0].powi(2))),
            contact: contact.map(|_| match sums.estimate(|sums| mean(sums, index)[2]) {
                // A contact that was never seen may still have a probability of about one over the independent samples.
                Estimate { value: 0.0, .. } => {
                    Estimate { value: 0.0, error: sums.whole.weight.recip() + 2.0 * memory }
                }
                seen => seen,
            }),
        };
        let chosen: Vec<usize> = (0..separations.len())
            .filter(|&index| (fitted[0]..=fitted[1]).contains(&separations[index]))
            .collect();
        let fit = |sums: &InternalSums| {
            power_law(
                &chosen
                    .iter()
                    .map(|&index| ((separations[index] as f64).ln(), mean(sums, index)[0].sqrt()))
                    .collect::<Vec<_>>(),
            )
        };
        let scaling = if let [first, _, .., last] = chosen[..] {
            let [nu, prefactor] = [0, 1].map(|index| sums.estimate(|sums| fit(sums)[index]));
            Some(InternalScaling { nu, prefactor, separations: [separations[first], separations[last]] })
        } else {
            None
        };
        Some(Self {
            gyration: sums.estimate(|sums| (sums.gyration / sums.weight).sqrt()),
            scaling: scaling.filter(|scaling| scaling.nu.error.is_finite()),
            profile: separations.iter().enumerate().map(at).collect(),
        })
    }
}
