//! How the size and M₄ grow with the length in d = 3, and what they predict for another length.
//!
//! There is one form. It is the crossover at z = c√N, plus corrections in N^−½, 1/N and 1/N² to both log⟨R²⟩ and M₄.
//! Three-body forces and the lattice give the first, and the ends and stiffness the others. At a large z the first is
//! the correction to scaling, with either sign, so thick chains need no form of their own. Slightly below z = 0 the
//! series in z describes a chain that begins to collapse.
//!
//! A few lengths cannot fix so many amplitudes, so each has a Gaussian prior of its natural size. At a fixed z the fit
//! is then linear, and the result is the posterior mean over a grid of z.

use crate::Result;
use crate::precise::Estimate;
use crate::statistics::dot;
use crate::statistics::fit::{Fit, linear};
use crate::statistics::p_values::chi_square_p_value;
use crate::theory::crossover::chain::{LARGEST_Z, Sizes};
use crate::theory::crossover::flow::Flow;

/// With three lengths, the form still has four degrees of freedom to fail by.
pub(super) const LEAST_LENGTHS: usize = 3;
const SIGNIFICANCE: f64 = 0.01;

/// The grid is z = 0.05 sinh(j/10) at the longest length, from −0.25 to 100. So the prior of z is flat near the θ
/// point, and flat in log z beyond. Past 100 the chain is at the fixed point to 10⁻³.
const GRID: std::ops::RangeInclusive<i32> = -23..=83;
const GRID_SCALE: f64 = 0.05;
const GRID_STEP: f64 = 0.1;
/// The series in z is not followed below this, where it has long ceased to describe a chain.
const LOWEST_Z: f64 = -1.0;
/// The two terms of that series are taken from the flow at this step in z.
const SERIES_STEP: f64 = 1e-3;

/// The scale of the chain, and three corrections each to its size and its shape.
const TERMS: usize = 7;
/// The prior widths at the shortest length. The term in N^−½ changes ⟨R²⟩ of the thickest chains by about 10%. It moves M₄
/// by half as much at the fixed point, and three-body forces move M₄ by about 0.06 on their own.
const ROOT_TERM: f64 = 0.1;
const ROOT_TERM_TIE: f64 = 0.5;
const ROOT_TERM_OF_M4: f64 = 0.06;
/// The terms in 1/N and 1/N² are ε and ε² times these, where ε is the rise of M₄ over the lengths. Ideal stiff chains have
/// about a third of each.
const END_TERMS: [f64; 2] = [5.0, 4.0];
/// ε is at least this, which a freely jointed chain of 17 bonds has.
const LEAST_END_EFFECT: f64 = 0.04;
/// The error covers every z that fits within this many standard deviations of the best, whatever its prior.
const COVERED: f64 = 3.0;

/// What was measured at one length.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct AtLength {
    /// The number of bonds, N.
    pub bonds: u32,
    /// The root mean square distance.
    pub rms: Estimate,
    /// The moment ratio M₄.
    pub m4: Estimate,
    /// The correlation between the errors of R_rms and M₄.
    pub(super) correlation: f64,
}

/// R_rms and M₄ at a length that was not measured.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Prediction {
    /// The number of bonds.
    pub bonds: u32,
    /// The root mean square distance. Its error covers every solvent quality that fits the data.
    pub rms: Estimate,
    /// The moment ratio M₄, with an error of the same kind.
    pub m4: Estimate,
}

impl std::fmt::Display for Prediction {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "At N = {} they would have R_rms = {} and M4 = {}.", self.bonds, self.rms, self.m4)
    }
}

/// log⟨R²⟩ and M₄, or what a term adds to them.
#[derive(Clone, Copy, Debug)]
struct Pair {
    size: f64,
    shape: f64,
}

impl AtLength {
    /// The errors of log⟨R²⟩ and M₄. A small sample that misses the tail has both a low M₄ and low errors, which would
    /// pass for swelling. So the errors are at least those of a chain whose M₄ is two errors higher.
    fn errors(&self) -> Pair {
        // The ratio of the two errors in independent samples, from the moments of the two limiting curves.
        const SWOLLEN: [f64; 2] = [1.51, 1.17];
        const GAUSSIAN: [f64; 2] = [5.0 / 3.0, 1.49];
        let m4 = (self.m4.value + 2.0 * self.m4.error).min(GAUSSIAN[0]);
        let size =
            2.0 * self.rms.error / self.rms.value * ((m4 - 1.0) / (self.m4.value - 1.0)).max(1.0).sqrt();
        let ratio = SWOLLEN[1] + (m4 - SWOLLEN[0]) * (GAUSSIAN[1] - SWOLLEN[1]) / (GAUSSIAN[0] - SWOLLEN[0]);
        Pair { size, shape: self.m4.error.max(ratio * size) }
    }

    /// The two parts of a pair in units of their errors, and without their correlation.
    fn whitened(&self, Pair { size, shape }: Pair) -> [f64; 2] {
        let errors = self.errors();
        let first = size / errors.size;
        [first, (shape / errors.shape - self.correlation * first) / (1.0 - self.correlation.powi(2)).sqrt()]
    }
}

/// The part of the form that has no free amplitude: the crossover, continued to negative z by two terms of its series.
#[derive(Clone, Copy, Debug)]
struct Crossover {
    flow: &'static Flow,
    longest: f64,
    /// Its values at the first three steps in z, which give those terms.
    near_theta: [Pair; 3],
}

impl Crossover {
    fn new(longest: u32) -> Result<Self> {
        let flow = Flow::central()?;
        let near_theta = [0.0, 1.0, 2.0].map(|node| Self::derived(flow, node * SERIES_STEP));
        Ok(Self { flow, longest: longest.into(), near_theta })
    }

    /// log α² and M₄ at z ≥ 0.
    fn derived(flow: &'static Flow, z: f64) -> Pair {
        let sizes = Sizes::new(flow, z.min(LARGEST_Z));
        Pair { size: sizes.ln_swelling, shape: sizes.m4() }
    }

    /// log α² and M₄ at z < 0.
    fn continued(&self, z: f64) -> Pair {
        let (nodes, x) = (self.near_theta, z.max(LOWEST_Z) / SERIES_STEP);
        let parabola = |[a, b, c]: [f64; 3]| a + x * (b - a) + x * (x - 1.0) / 2.0 * (a - 2.0 * b + c);
        Pair { size: parabola(nodes.map(|node| node.size)), shape: parabola(nodes.map(|node| node.shape)) }
    }

    /// log⟨R²⟩, up to a constant, and M₄ at this length, if the longest length has this z.
    fn at(&self, z: f64, bonds: u32) -> Pair {
        let share = f64::from(bonds) / self.longest;
        let z = z * share.sqrt();
        let Pair { size, shape } = if z >= 0.0 { Self::derived(self.flow, z) } else { self.continued(z) };
        Pair { size: size + share.ln(), shape }
    }
}

/// What the crossover at one z leaves for the corrections to explain: at each length, in units of the errors.
struct Residuals {
    z: f64,
    at_lengths: Vec<[f64; 2]>,
}

/// The form for one range of lengths.
#[derive(Clone, Copy, Debug)]
struct Form {
    crossover: Crossover,
    shortest: f64,
    /// The rise of M₄ from the shortest length to the longest, which measures the effect of the ends.
    end_effect: f64,
    /// Without the terms in N^−½ the form is the plain crossover, whose z is far better determined.
    has_root_terms: bool,
}

impl Form {
    /// The scale of the chain, which is free, and then each correction in units of its prior width.
    fn terms(&self, bonds: u32) -> [Pair; TERMS] {
        let (ratio, effect) = (self.shortest / f64::from(bonds), self.end_effect.max(LEAST_END_EFFECT));
        let (root, first, second) = (
            f64::from(self.has_root_terms) * ratio.sqrt(),
            END_TERMS[0] * effect * ratio,
            END_TERMS[1] * (effect * ratio).powi(2),
        );
        [
            (1.0, 0.0),
            (ROOT_TERM * root, ROOT_TERM_TIE * ROOT_TERM * root),
            (0.0, ROOT_TERM_OF_M4 * root),
            (first, 0.0),
            (0.0, first),
            (second, 0.0),
            (0.0, second),
        ]
        .map(|(size, shape)| Pair { size, shape })
    }

    /// The columns of the linear fit. Each prior is one more observation, that its amplitude is 0 ± 1.
    fn columns(&self, lengths: &[AtLength]) -> Vec<Vec<f64>> {
        let column = |term: usize| {
            let priors = (1..TERMS).map(|prior| f64::from(prior == term));
            priors.chain(lengths.iter().flat_map(|at| at.whitened(self.terms(at.bonds)[term]))).collect()
        };
        (0..TERMS).map(column).collect()
    }
}

/// The fit at one z of the grid.
#[derive(Clone, Debug)]
struct Candidate {
    z: f64,
    fit: Fit,
    /// Its χ² above the lowest.
    excess: f64,
    /// Its posterior probability.
    weight: f64,
}

/// The form as it fits the longest chains.
#[derive(Clone, Debug)]
pub(super) struct Growth {
    form: Form,
    candidates: Vec<Candidate>,
    /// The bonds of the shortest chain that is fitted.
    pub shortest: u32,
}

impl Growth {
    /// Fits these rising lengths with the terms in N^−½, and then without them. Each fit leaves out the shortest length
    /// for as long as it fails, and is `None` if it always does.
    pub fn with_and_without_root_terms(lengths: &[AtLength]) -> Result<[Option<Self>; 2]> {
        if lengths.len() < LEAST_LENGTHS {
            return Ok([None, None]);
        }
        let crossover = Crossover::new(lengths[lengths.len() - 1].bonds)?;
        let residuals = |index: i32| {
            let z = GRID_SCALE * (GRID_STEP * f64::from(index)).sinh();
            let residual = |at: &AtLength| {
                let Pair { size, shape } = crossover.at(z, at.bonds);
                at.whitened(Pair { size: 2.0 * at.rms.value.ln() - size, shape: at.m4.value - shape })
            };
            Residuals { z, at_lengths: lengths.iter().map(residual).collect() }
        };
        let grid: Vec<Residuals> = GRID.map(residuals).collect();
        Ok([true, false].map(|has_root_terms| {
            (0..=lengths.len() - LEAST_LENGTHS)
                .find_map(|first| Self::fitting(crossover, &grid, &lengths[first..], has_root_terms))
        }))
    }

    /// The fit of `lengths`, which are the longest of those in `grid`.
    fn fitting(
        crossover: Crossover,
        grid: &[Residuals],
        lengths: &[AtLength],
        has_root_terms: bool,
    ) -> Option<Self> {
        let (first, last) = (lengths.first()?, lengths.last()?);
        let end_effect = last.m4.value - first.m4.value;
        let form = Form { crossover, shortest: first.bonds.into(), end_effect, has_root_terms };
        let columns = form.columns(lengths);
        let fit = |Residuals { z, at_lengths }: &Residuals| {
            let fitted = &at_lengths[at_lengths.len() - lengths.len()..];
            Some((*z, linear(&columns, &[&[0.0; TERMS - 1], fitted.as_flattened()].concat())?))
        };
        let fits: Vec<(f64, Fit)> = grid.iter().map(fit).collect::<Option<_>>()?;
        let lowest = fits.iter().map(|(_, fit)| fit.chi_square).fold(f64::INFINITY, f64::min);
        let likelihood = |fit: &Fit| ((lowest - fit.chi_square) / 2.0).exp();
        let total: f64 = fits.iter().map(|(_, fit)| likelihood(fit)).sum();
        let candidate = |(z, fit): (f64, Fit)| Candidate {
            z,
            excess: fit.chi_square - lowest,
            weight: likelihood(&fit) / total,
            fit,
        };
        // Only the scale and z have no prior, and so cost a degree of freedom.
        (chi_square_p_value(lowest, 2 * lengths.len() - 2) > SIGNIFICANCE).then(|| Self {
            form,
            candidates: fits.into_iter().map(candidate).collect(),
            shortest: first.bonds,
        })
    }

    /// The posterior mean of one part of the pair at this length.
    fn expected(&self, bonds: u32, part: fn(Pair) -> f64) -> Estimate {
        let terms = self.form.terms(bonds).map(part);
        let at = |candidate: &Candidate| {
            part(self.form.crossover.at(candidate.z, bonds)) + dot(&terms, &candidate.fit.parameters)
        };
        let values: Vec<f64> = self.candidates.iter().map(at).collect();
        let weights: Vec<f64> = self.candidates.iter().map(|candidate| candidate.weight).collect();
        // The error at a fixed z is the same for every z.
        let (value, at_fixed_z) = (dot(&weights, &values), self.candidates[0].fit.error_along(&terms));
        let (mut variance, mut farthest) = (at_fixed_z.powi(2), 0.0_f64);
        for (Candidate { weight, excess, .. }, other) in self.candidates.iter().zip(values) {
            variance += weight * (other - value).powi(2);
            if *excess < COVERED.powi(2) {
                farthest =
                    farthest.max((other - value).abs() + at_fixed_z * (COVERED.powi(2) - excess).sqrt());
            }
        }
        Estimate { value, error: variance.sqrt().max(farthest / COVERED) }
    }

    pub fn predict(&self, bonds: u32) -> Prediction {
        let Estimate { value, error } = self.expected(bonds, |pair| pair.size);
        let rms = Estimate { value: 1.0, error: error / 2.0 }.times((value / 2.0).exp());
        Prediction { bonds, rms, m4: self.expected(bonds, |pair| pair.shape) }
    }

    /// The posterior probability that z at the longest length is below this.
    pub fn chance_below(&self, z: f64) -> f64 {
        self.candidates.iter().filter(|candidate| candidate.z < z).map(|candidate| candidate.weight).sum()
    }

    /// The posterior mean and standard deviation of z at this length.
    pub fn z(&self, bonds: u32) -> Estimate {
        let moment = |power| self.candidates.iter().map(|at| at.weight * at.z.powi(power)).sum::<f64>();
        // The grid cannot place z more closely than half its step.
        let variance = (moment(2) - moment(1).powi(2)).max((GRID_STEP / 2.0 * moment(1)).powi(2));
        let at_longest = Estimate { value: moment(1), error: variance.sqrt() };
        at_longest.times((f64::from(bonds) / self.form.crossover.longest).sqrt())
    }

    /// The rise of M₄ over the fitted lengths.
    pub fn end_effect(&self) -> f64 {
        self.form.end_effect
    }
}
