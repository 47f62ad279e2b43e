//! Section 5 of the paper for a user's own model: the limit that chains of several lengths approach.
//!
//! A short chain, a stiff one and a globule all have a low M₄, so M₄ alone decides nothing:
//! the growth of the size must agree with it.

use super::Assessment;
use super::growth::{AtLength, Growth, LEAST_LENGTHS, Prediction};
use crate::error::require;
use crate::precise::{Estimate, significant};
use crate::statistics::dot;
use crate::statistics::fit::linear;
use crate::statistics::p_values::chi_square_p_value;
use crate::theory::moments::{self, Corrections};
use crate::theory::{Dimension, EndToEnd, Exponents, Shape};
use crate::{Error, Result};

/// The shortest length is left out of a line for as long as the fit fails at this level.
const SIGNIFICANCE: f64 = 0.01;
/// A value is near another within this many errors, and clear of it beyond.
const ERRORS: f64 = 2.5;
/// The bias that higher corrections leave in the extrapolated M₄. It is about 0.01 for thick chains of 25 to 100 bonds,
/// and far less for ideal ones.
const SWOLLEN_M4_SLACK: f64 = 0.02;
const GAUSSIAN_M4_SLACK: f64 = 0.005;
/// Short thick chains grow faster than ν by 0.03, and chains that are merely stiff by more than this.
const FASTEST_EXCESS: f64 = 0.06;
/// An ideal chain of twenty persistence lengths or more grows within this of ½.
const GAUSSIAN_GROWTH_SLACK: f64 = 0.015;

/// In a chain of twenty persistence lengths the ends lower M₄ by 0.13, and its approach to the Gaussian value can pass
/// for swelling. A crossover is a sign of a good solvent only if M₄ rises by less than this over the lengths.
const LARGEST_END_EFFECT: f64 = 0.1;
/// Within this of z = 0 a chain counts as at the θ point, where its logarithmic corrections mimic such a z.
const THETA_WINDOW: f64 = 0.04;
/// The posterior probability at which a z outside that window counts as shown.
const CERTAIN: f64 = 0.995;
/// Nothing is predicted if the chains are this likely to be below the window, since the form does not hold for a globule.
const LIKELY_COLLAPSING: f64 = 0.3;
/// From this probability on, a prediction says that it assumes no collapse.
const POSSIBLY_COLLAPSING: f64 = 0.01;
/// Beyond this z the data tell little of it, so z is reported only if it is very likely lower.
const LARGEST_REPORTED_Z: f64 = 10.0;
/// A prediction whose relative error is larger says nothing, and its error is no longer symmetric.
const VAGUEST: f64 = 0.5;

/// The limit that the chains approach as they grow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outlook {
    /// They approach the self-avoiding walk, in growth and in shape.
    GoodSolvent,
    /// They approach the Gaussian chain, in growth and in shape.
    Gaussian,
    /// They grow too slowly for a coil.
    Collapsed,
    /// These lengths and samples cannot tell.
    Undecided,
}

impl Outlook {
    /// The name in lower case.
    pub fn name(self) -> &'static str {
        match self {
            Self::GoodSolvent => "good_solvent",
            Self::Gaussian => "gaussian",
            Self::Collapsed => "collapsed",
            Self::Undecided => "undecided",
        }
    }
}

/// A straight line through the longest chains.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Line {
    pub intercept: Estimate,
    pub slope: Estimate,
    /// The index of the shortest length that it takes.
    pub first: usize,
}

impl Line {
    /// Weighted least squares. Where the points scatter by more than their errors, the errors grow to match.
    fn through(points: &[(f64, Estimate)], first: usize) -> Result<Self> {
        let weighted = |of: fn(f64, f64) -> f64| {
            points[first..].iter().map(|(x, y)| of(*x, y.value) / y.error).collect()
        };
        let [ones, places, values]: [Vec<f64>; 3] =
            [weighted(|_, _| 1.0), weighted(|x, _| x), weighted(|_, y| y)];
        let fit = linear(&[ones, places], &values)
            .ok_or_else(|| Error::Invalid("the lengths are too close to each other for a fit".into()))?;
        if fit.degrees_of_freedom > 1
            && chi_square_p_value(fit.chi_square, fit.degrees_of_freedom) < SIGNIFICANCE
        {
            return Self::through(points, first + 1);
        }
        let scatter = (fit.chi_square / fit.degrees_of_freedom.max(1) as f64).max(1.0).sqrt();
        let [intercept, slope] =
            [0, 1].map(|index| Estimate { value: fit.parameters[index], error: scatter * fit.error(index) });
        Ok(Self { intercept, slope, first })
    }

    /// M₄ against N^−`power`.
    fn of_m4(lengths: &[AtLength], power: f64) -> Result<Self> {
        let points: Vec<_> = lengths.iter().map(|at| (f64::from(at.bonds).powf(-power), at.m4)).collect();
        Self::through(&points, 0)
    }
}

/// The two fixed points in a dimension.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Limits {
    pub swollen_m4: f64,
    pub gaussian_m4: f64,
    pub swollen_growth: f64,
    /// Growth at the θ point: ½, and the exact 4/7 in the plane.
    theta_growth: f64,
    /// The leading power of 1/N in corrections to scaling.
    pub power: f64,
}

impl Limits {
    fn new(dimension: Dimension) -> Result<Self> {
        Ok(Self {
            swollen_m4: EndToEnd::new(dimension, Shape::Spectral, 1.0)?.moment(4.0)?,
            gaussian_m4: moments::gaussian_m4(dimension),
            swollen_growth: Exponents::modern(dimension).central().nu,
            theta_growth: if dimension == Dimension::Two { 4.0 / 7.0 } else { 0.5 },
            power: Corrections::of(dimension)?.leading,
        })
    }
}

/// Chains of one model at several lengths. `docs/real-chains.md` has the rule.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Scaling {
    /// The measurements at each length, from the shortest up.
    pub lengths: Vec<AtLength>,
    /// The slope of log R_rms against log N. It belongs to these lengths, and is not extrapolated.
    pub growth_exponent: Estimate,
    /// M₄ at N → ∞ along a straight line in N^−Δ, (5.3). Its error is statistical.
    pub m4_limit: Estimate,
    /// The limit that the chains approach.
    pub outlook: Outlook,
    has_warnings: bool,
    dimension: Dimension,
    growth: Option<Growth>,
    plain_crossover: Option<Growth>,
    pub(crate) line: Line,
    pub(crate) limits: Limits,
}

/// Whether the fit shows a z above the window of the θ point.
fn is_above_theta(growth: &Growth) -> bool {
    growth.chance_below(THETA_WINDOW) < 1.0 - CERTAIN
}

fn is_near(estimate: Estimate, value: f64, slack: f64) -> bool {
    (estimate.value - value).abs() < ERRORS * estimate.error + slack
}

impl Scaling {
    /// Takes two or more lengths, each as its number of bonds and its independent data.
    ///
    /// # Errors
    /// If there are fewer than two lengths, if one is repeated, or if the data differ in dimension or have no errors.
    pub fn new(chains: &[(u32, Assessment)]) -> Result<Self> {
        require!(chains.len() >= 2, Invalid, "at least two lengths are needed, got {}", chains.len());
        let dimension = chains[0].1.dimension;
        let mut lengths = Vec::new();
        for (bonds, assessment) in chains {
            require!(*bonds > 0, Invalid, "a length must be at least 1");
            require!(assessment.dimension == dimension, Invalid, "the chains differ in dimension");
            let with_errors = assessment.rms.estimate().zip(assessment.moment_ratios[0].estimate());
            let (rms, m4) =
                with_errors.filter(|(rms, m4)| rms.error > 0.0 && m4.error > 0.0).ok_or_else(|| {
                    Error::Invalid(format!(
                        "the data at N = {bonds} have no errors; a histogram needs its number of independent samples"
                    ))
                })?;
            let means = &assessment.blocks.means;
            let [size, shape] = [
                means.deviations(|means| means.even_powers[1]),
                means.deviations(|means| means.moment_ratio(2)),
            ];
            let correlation = dot(&size, &shape) / (dot(&size, &size) * dot(&shape, &shape)).sqrt();
            lengths.push(AtLength { bonds: *bonds, rms, m4, correlation });
        }
        Self::of(lengths, dimension, chains.iter().any(|(_, assessment)| !assessment.warnings.is_empty()))
    }

    fn of(mut lengths: Vec<AtLength>, dimension: Dimension, has_warnings: bool) -> Result<Self> {
        lengths.sort_by_key(|at| at.bonds);
        if let Some(pair) = lengths.windows(2).find(|pair| pair[0].bonds == pair[1].bonds) {
            return Err(Error::Invalid(format!("the length {} is given twice", pair[0].bonds)));
        }
        let logarithms = |at: &AtLength| {
            (
                f64::from(at.bonds).ln(),
                Estimate { value: at.rms.value.ln(), error: at.rms.error / at.rms.value },
            )
        };
        let growth_exponent = Line::through(&lengths.iter().map(logarithms).collect::<Vec<_>>(), 0)?.slope;
        let limits = Limits::new(dimension)?;
        let line = Line::of_m4(&lengths, limits.power)?;
        let (m4_limit, outlook) = (line.intercept, Outlook::Undecided);
        let fitted = if dimension == Dimension::Three && !has_warnings { &lengths[..] } else { &[] };
        let [growth, plain_crossover] = Growth::with_and_without_root_terms(fitted)?;
        let undecided = Self {
            lengths,
            growth_exponent,
            m4_limit,
            outlook,
            has_warnings,
            dimension,
            growth,
            plain_crossover,
            line,
            limits,
        };
        // An ideal chain has no N^−Δ: its corrections begin with 1/N.
        Ok(Self { outlook: undecided.judge(Line::of_m4(&undecided.lengths, 1.0)?), ..undecided })
    }

    fn judge(&self, ideal: Line) -> Outlook {
        let Limits { swollen_m4, gaussian_m4, swollen_growth, theta_growth, .. } = self.limits;
        let growth = self.growth_exponent;
        let [slowest, fastest] = [-ERRORS, ERRORS].map(|errors| growth.value + errors * growth.error);
        let is_sharp = |limit: Estimate| 2.0 * ERRORS * limit.error < gaussian_m4 - swollen_m4;
        let leaves_gaussian =
            ideal.slope.value > ERRORS * ideal.slope.error && ideal.intercept.value < gaussian_m4;
        let may_be_gaussian = is_near(growth, 0.5, GAUSSIAN_GROWTH_SLACK)
            && is_near(ideal.intercept, gaussian_m4, GAUSSIAN_M4_SLACK);
        let grows_as_swollen =
            slowest > theta_growth.midpoint(swollen_growth) && growth.value < swollen_growth + FASTEST_EXCESS;

        if self.has_warnings || self.is_unphysical() {
            Outlook::Undecided
        } else if self.crosses_over()
            && self.lengths.iter().any(|at| is_sharp(at.m4))
            && growth.value < swollen_growth + FASTEST_EXCESS
        {
            Outlook::GoodSolvent
        } else if may_be_gaussian {
            if is_sharp(ideal.intercept) && !leaves_gaussian { Outlook::Gaussian } else { Outlook::Undecided }
        } else if fastest < theta_growth - 2.0 * GAUSSIAN_GROWTH_SLACK {
            Outlook::Collapsed
        } else if grows_as_swollen
            && self.growth.as_ref().is_none_or(is_above_theta)
            && is_sharp(self.m4_limit)
            && is_near(self.m4_limit, swollen_m4, SWOLLEN_M4_SLACK)
        {
            Outlook::GoodSolvent
        } else {
            Outlook::Undecided
        }
    }

    /// Whether the crossover fits with a z that is clearly above 0.
    fn crosses_over(&self) -> bool {
        self.growth
            .as_ref()
            .is_some_and(|growth| is_above_theta(growth) && growth.end_effect() < LARGEST_END_EFFECT)
    }

    /// The posterior probability that the chains are below the θ point.
    fn chance_of_collapse(&self) -> f64 {
        self.growth.as_ref().map_or(0.0, |growth| growth.chance_below(-THETA_WINDOW))
    }

    fn may_be_collapsing(&self) -> bool {
        self.outlook == Outlook::Collapsed || self.chance_of_collapse() > LIKELY_COLLAPSING
    }

    /// The sentence that goes with a prediction if the data are too few to rule out a collapse.
    pub(super) fn proviso(&self) -> Option<&'static str> {
        (self.chance_of_collapse() > POSSIBLY_COLLAPSING).then_some(
            "That assumes that the chains are not beginning to collapse, which these data cannot rule out. A collapsing chain would be far smaller.",
        )
    }

    /// The solvent quality z at this length, if the [crossover](crate::theory::crossover) describes the chains.
    pub fn z(&self, bonds: u32) -> Option<Estimate> {
        let is_bounded = |growth: &&Growth| growth.chance_below(LARGEST_REPORTED_Z) > CERTAIN;
        // Near the θ point the terms in N^−½ can pass for a small z, so there the fit must allow for them.
        let growth = if is_above_theta(self.growth.as_ref()?) { &self.plain_crossover } else { &self.growth };
        let growth = growth.as_ref().filter(is_bounded).filter(|growth| bonds >= growth.shortest)?;
        (self.outlook != Outlook::Collapsed).then(|| growth.z(bonds))
    }

    /// R_rms and M₄ of the same model at another length, or why there are none. `docs/crossover.md` has the rule.
    ///
    /// # Errors
    /// `Failed` if the data support no prediction. Otherwise if there are fewer than three lengths, if d ≠ 3, or if
    /// `bonds` is below the lengths that were fitted.
    pub fn predict(&self, bonds: u32) -> Result<Prediction> {
        crate::theory::crossover::chain::check(self.dimension, 0.0)?;
        let count = self.lengths.len();
        require!(count >= LEAST_LENGTHS, Invalid, "a prediction needs {LEAST_LENGTHS} lengths, got {count}");
        require!(!self.has_warnings, Failed, "nothing is predicted from data that draw a warning");
        require!(
            !self.may_be_collapsing(),
            Failed,
            "nothing is predicted, since the chains may be collapsing and no form fits a globule"
        );
        let growth = self.growth.as_ref().ok_or_else(|| {
            Error::Failed(
                "no form fits these chains, so nothing is predicted; they may be collapsing, or too short"
                    .into(),
            )
        })?;
        require!(
            bonds >= growth.shortest,
            Invalid,
            "the forms hold from {} bonds on, got {bonds}",
            growth.shortest
        );
        let prediction = growth.predict(bonds);
        require!(
            prediction.rms.error < VAGUEST * prediction.rms.value,
            Failed,
            "nothing is predicted, since the error would exceed half the size; add samples, or longer chains"
        );
        Ok(prediction)
    }

    fn on_crossover(&self) -> Option<String> {
        let longest = self.lengths[self.lengths.len() - 1].bonds;
        match self.z(longest) {
            Some(z) => Some(format!("The crossover describes them, with z = {z} at N = {longest}.")),
            None => self
                .crosses_over()
                .then(|| "They are too near the good-solvent limit for z to be measured.".into()),
        }
    }

    /// Whether the chains do not grow, or grow faster than rods: a sign of mixed-up files or units.
    fn is_unphysical(&self) -> bool {
        !(0.05..1.05).contains(&self.growth_exponent.value)
    }

    /// The answer in plain sentences.
    pub fn answer(&self) -> Vec<String> {
        let Limits { swollen_m4, gaussian_m4, swollen_growth, .. } = self.limits;
        let outlook = match self.outlook {
            Outlook::GoodSolvent => "The chains head for the good-solvent limit.".to_owned(),
            Outlook::Gaussian => {
                "The chains head for the Gaussian limit, as far as these lengths show.".to_owned()
            }
            Outlook::Collapsed => {
                "The chains are collapsed: they grow too slowly for a coil, whatever M4 is.".to_owned()
            }
            Outlook::Undecided => format!("Not yet decided: {}.", self.obstacle()),
        };
        let [nu, swollen, gaussian] = [swollen_growth, swollen_m4, gaussian_m4].map(|x| significant(x, 4));
        let sentences = [
            outlook,
            format!(
                "The size grows like N^{}, against {nu} for a self-avoiding chain and 0.5 for an ideal one.",
                self.growth_exponent
            ),
            format!(
                "From N = {} on, M4 extrapolates to {}, against {swollen} and {gaussian}.",
                self.lengths[self.line.first].bonds, self.m4_limit
            ),
        ];
        sentences.into_iter().chain(self.on_crossover()).collect()
    }

    /// The reason why the outlook is undecided, with the trend of M₄ if there is one.
    fn obstacle(&self) -> &'static str {
        let (slope, longest) = (self.line.slope, self.lengths[self.lengths.len() - 1].m4.value);
        let is_between = longest > self.limits.swollen_m4 && longest < self.limits.gaussian_m4;
        match slope.value / slope.error {
            _ if self.has_warnings => "see the warnings below",
            _ if self.is_unphysical() => {
                "no chain grows like this, so check the order of the lengths, and the units"
            }
            _ if self.may_be_collapsing() => "the chains may be collapsing; add longer ones",
            // The slope is against N^−Δ, so it is positive where M₄ falls with N.
            ERRORS.. if is_between => {
                "M4 falls with N, away from the Gaussian value and towards the self-avoiding one; add longer chains"
            }
            ERRORS.. => "M4 falls with N; add longer chains",
            pull if pull < -ERRORS => {
                "M4 rises with N, as it does at first for any short or stiff chain; add longer ones"
            }
            _ => "M4 shows no trend beyond its errors; add samples, or longer chains",
        }
    }
}

#[cfg(test)]
mod tests {
    use rayon::prelude::*;

    use super::*;

    /// A worm-like chain of `x` persistence lengths: ⟨R²⟩ of Kratky and Porod, and ⟨R⁴⟩ of Hermans and Ullman.
    fn worm(bonds: u32, x: f64, relative_error: f64) -> AtLength {
        let decay = (-x).exp();
        let square = 2.0 * (x - 1.0 + decay);
        let fourth = 20.0 / 3.0 * x * x - 208.0 / 9.0 * x - 8.0 / 27.0 * (1.0 - decay.powi(3))
            + 32.0 * (1.0 - decay)
            - 8.0 * x * decay;
        let with_error = |value: f64| Estimate { value, error: value * relative_error };
        AtLength {
            bonds,
            rms: with_error(square.sqrt()),
            m4: with_error(fourth / square.powi(2)),
            correlation: 0.0,
        }
    }

    #[test]
    fn only_a_prediction_from_few_samples_says_that_it_assumes_no_collapse() {
        let proviso = |error| {
            let lengths = [25, 50, 100, 200].map(|bonds| worm(bonds, 4.0 * f64::from(bonds), error));
            Scaling::of(lengths.into(), Dimension::Three, false).unwrap().proviso()
        };
        assert!(proviso(2e-2).is_some() && proviso(1e-4).is_none());
    }

    /// On its way from a rod to a Gaussian chain it passes both the growth and the M₄ of a swollen one.
    #[test]
    fn a_stiff_ideal_chain_is_never_called_swollen() {
        assert!((worm(1, 0.05, 0.0).m4.value - 1.0).abs() < 1e-3);
        for error in [1e-4, 1e-3, 3e-3, 1e-2] {
            for all_bonds in [&[1, 2][..], &[2, 3, 4], &[1, 2, 4], &[1, 2, 4, 8, 16], &[1, 10]] {
                let outlook = |step: i32| {
                    let at = |&bonds: &u32| worm(bonds, 0.2 * 1.1_f64.powi(step) * f64::from(bonds), error);
                    Scaling::of(all_bonds.iter().map(at).collect(), Dimension::Three, false).unwrap().outlook
                };
                let seen: Vec<Outlook> = (0..80).into_par_iter().map(outlook).collect();
                assert!(
                    seen.iter().all(|seen| matches!(seen, Outlook::Undecided | Outlook::Gaussian)),
                    "{seen:?}"
                );
                assert!(error > 3e-3 || seen[79] == Outlook::Gaussian, "{error}, {all_bonds:?}");
            }
        }
    }
}
