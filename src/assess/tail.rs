//! A test of the tail that uses the variance which the curve itself predicts.
//!
//! A heavy tail inflates the very errors that the jackknife judges it by. Here the data give only their number of
//! independent samples. Two statistics look at the tail: M₄, and the ratio of the likelihoods of the curve and of the best
//! mixture of two sizes.

use once_cell::race::OnceBox;

use super::blocks::{Blocks, COARSE_BINS};
use crate::Result;
use crate::statistics::dot;
use crate::statistics::p_values::normal_p_value;
use crate::theory::{Dimension, EndToEnd, Shape};

/// The likelihood counts at most this many samples, since no real chain follows a curve exactly. It then detects one
/// sample in 500 at three times the size, but not the finite length of a chain of fifteen bonds.
const MOST_SAMPLES: f64 = 2000.0;
/// A fitted reach may fall just short of the longest sample, so no bin expects fewer samples than this.
const LEAST_EXPECTED: f64 = 0.01;
/// Two populations are named if twice their log-likelihood ratio against every single curve exceeds this, a p-value of
/// 10⁻³.
const EVIDENCE: f64 = 13.8;
/// Sizes that are closer than this make a curve that is merely a little wide.
const LEAST_RATIO: f64 = 1.6;
/// A tail with less probability than this is never sampled, and is slow to compute.
const NEGLIGIBLE_TAIL: f64 = 1e-20;

/// Two populations of chains, each Gaussian or self-avoiding, as the nearest of a coarse set.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Populations {
    /// The share of the samples in the larger one, to about a third of itself.
    pub share: f64,
    /// R_rms of the smaller and of the larger, to about a tenth.
    pub sizes: [f64; 2],
}

struct Mixture {
    populations: Populations,
    ln_shares: Vec<f64>,
}

impl Mixture {
    /// The mixtures that are tried. Each has an R_rms near 1.
    fn all(dimension: Dimension) -> Result<&'static [Self]> {
        static KNOWN: [OnceBox<Vec<Mixture>>; 2] = [OnceBox::new(), OnceBox::new()];
        let known = KNOWN[dimension as usize - 2].get_or_try_init(|| {
            let mut all = Vec::new();
            for shape in [Shape::Gaussian, Shape::Spectral] {
                let curve = EndToEnd::new(dimension, shape, 1.0)?;
                let far = curve.upper_quantile(NEGLIGIBLE_TAIL);
                let survival = |r: f64| if r < far { curve.sf(r) } else { 0.0 };
                for (odds, ratio) in (-12..8).flat_map(|odds| {
                    (0..20).map(move |ratio| (1.7_f64.powi(odds), LEAST_RATIO * 1.13_f64.powi(ratio)))
                }) {
                    let share = odds / (1.0 + odds);
                    for smaller in
                        [0.94, 1.0, 1.06].map(|rms| rms / (1.0 - share + share * ratio * ratio).sqrt())
                    {
                        all.push(Self::new(
                            survival,
                            Populations { share, sizes: [smaller, ratio * smaller] },
                        ));
                    }
                }
            }
            Result::Ok(Box::new(all))
        });
        Ok(known?)
    }

    fn new(survival: impl Fn(f64) -> f64, populations @ Populations { share, sizes }: Populations) -> Self {
        let beyond = |r: f64| (1.0 - share) * survival(r / sizes[0]) + share * survival(r / sizes[1]);
        let above: Vec<f64> =
            (0..COARSE_BINS).map(|bin| beyond(Blocks::coarse_edge(bin))).chain([0.0]).collect();
        Self {
            populations,
            ln_shares: above.windows(2).map(|pair| (pair[0] - pair[1]).max(f64::MIN_POSITIVE).ln()).collect(),
        }
    }
}

/// The test of the tail for one curve.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct TailTest {
    /// Twice the log-likelihood ratio of the best mixture of two sizes against the curve, or 0 if that is negative.
    pub chi_square: f64,
    /// The smaller of two p-values: that of this likelihood ratio, and that of the data's M₄.
    pub p_value: f64,
}

/// The data, prepared for the test against any curve.
pub(super) struct Tail<'a> {
    blocks: &'a Blocks,
    independent: f64,
    shares: Vec<f64>,
    /// The best mixture, with its log-likelihood for one sample.
    best: (f64, Populations),
}

impl<'a> Tail<'a> {
    pub fn new(blocks: &'a Blocks, dimension: Dimension, independent: f64) -> Result<Option<Self>> {
        let shares = blocks.coarse_shares(&blocks.means.whole.below, COARSE_BINS);
        let scored = Mixture::all(dimension)?
            .iter()
            .map(|mixture| (dot(&shares, &mixture.ln_shares), mixture.populations));
        Ok(scored.max_by(|a, b| a.0.total_cmp(&b.0)).map(|best| Self { blocks, independent, shares, best }))
    }

    /// Tests the curve that has this CDF at the edges, and these M₄, M₆ and M₈.
    pub fn test(&self, below: &[f64], [m4, m6, m8]: [f64; 3]) -> TailTest {
        let count = self.independent.min(MOST_SAMPLES);
        let expected = self.blocks.coarse_shares(below, COARSE_BINS);
        let ln_shares: Vec<f64> =
            expected.iter().map(|share| share.max(LEAST_EXPECTED / count).ln()).collect();
        let chi_square = (2.0 * count * (self.best.0 - dot(&self.shares, &ln_shares))).max(0.0);

        // One sample moves M₄ by R⁴ − 2M₄R² + M₄. The scatter of log(M₄ − 1) is nearly normal, as that of M₄ is not.
        let variance = (m8 - 4.0 * m4 * m6 + 4.0 * m4.powi(3) - m4 * m4) / self.independent;
        let pull = ((self.blocks.means.whole.moment_ratio(2) - 1.0).max(0.0) / (m4 - 1.0)).ln() * (m4 - 1.0)
            / variance.sqrt();
        // A share and a ratio are two degrees of freedom.
        TailTest { chi_square, p_value: (-chi_square / 2.0).exp().min(normal_p_value(pull)) }
    }

    /// The two populations in this unit of length, if they fit far better than each of the curves with these tests.
    pub fn populations(&self, mut tests: impl Iterator<Item = TailTest>, unit: f64) -> Option<Populations> {
        let Populations { share, sizes } = self.best.1;
        tests
            .all(|test| test.chi_square > EVIDENCE)
            .then(|| Populations { share, sizes: sizes.map(|size| size * unit) })
    }
}
