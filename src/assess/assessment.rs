//! A user's end-to-end distances against the curves: the numbers, the warnings and the verdict.

use super::blocks::Blocks;
use super::diagnosis::Evidence;
use super::goodness::{self, GOOD_GAP, Goodness};
use super::internal::InternalDistances;
use super::reading::Reading;
use super::reduction::Reduced;
use super::tail::{Populations, Tail};
use super::warning::Warning;
use super::{directions, finite};
use crate::Result;
use crate::advice::Advice;
use crate::error::require;
use crate::input::{Data, Numbers, Samples, Setting};
use crate::precise::{Estimate, significant};
use crate::theory::interior::{GOOD_SOLVENT, Pair};
use crate::theory::{Dimension, Shape, effective, moments};

/// A real chain of a dozen bonds comes this close to the finite curve, while a mean over two chains does not.
const SHORT_CHAIN_GAP: f64 = 0.005;

/// Whether the [chosen curve](Assessment::chosen) describes the data.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// The curve passes the goodness-of-fit test at the 1% level, and the test of the tail.
    Consistent,
    /// The curve's CDF is within 0.01 of the data's and its tail is right, though the test rejects it or cannot be
    /// made.
    Close,
    /// The curve fails the test and is not close.
    Poor,
    /// There is a warning, or the gap is large and its noise unknown.
    Withheld,
}

impl Verdict {
    /// Whether the curve is consistent with the data, or close to them.
    pub fn fits(self) -> bool {
        matches!(self, Self::Consistent | Self::Close)
    }

    /// The name in lower case.
    pub fn name(self) -> &'static str {
        match self {
            Self::Consistent => "consistent",
            Self::Close => "close",
            Self::Poor => "poor",
            Self::Withheld => "withheld",
        }
    }
}

/// The analysis of one set of end-to-end distances. `docs/compare.md` has the method.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Assessment {
    /// The dimension of the curves.
    pub dimension: Dimension,
    /// The number of samples; `None` for a histogram.
    pub samples: Option<usize>,
    /// The number of chains; `None` for a histogram.
    pub chains: Option<usize>,
    /// The integrated autocorrelation time of R² along a chain, in samples; ½ if they are independent.
    pub autocorrelation_time: Option<f64>,
    /// The number of independent samples that would give R² as precisely.
    pub effective_samples: Option<f64>,
    /// The root mean square distance.
    pub rms: Reading,
    /// M₄, M₆, M₈ and M₁₀.
    pub moment_ratios: [Reading; 4],
    /// The ν_eff that gives this M₄; `None` if none from 0.2 to 1 does.
    pub effective_nu: Option<Reading>,
    /// The shape of the finite curve that fits best.
    pub finite_nu: Option<Reading>,
    /// The extension of that finite curve: R_rms over its largest possible distance, the reach.
    pub extension: Option<Reading>,
    /// ⟨R²⟩/⟨R_g²⟩, where the radius of gyration is known.
    pub size_ratio: Option<Reading>,
    /// The spectral curve, the ansatz, the Gaussian chain, the effective curve if ν_eff is in its range, and the
    /// finite curve if the extension is in its own. An inner pair in d = 3 adds its own curve, at the z that gives its M₄.
    pub curves: Vec<Goodness>,
    /// The CDF difference that the test of the [chosen curve](Self::chosen) detects with 80% power.
    pub detectable_gap: Option<f64>,
    /// The two populations, if a mixture of two sizes is far likelier than any single curve.
    pub populations: Option<Populations>,
    /// The internal distances, if the positions of all the beads were read.
    pub internal: Option<InternalDistances>,
    /// The two beads, counted from 1, if they are not the ends.
    pub pair: Option<[usize; 2]>,
    /// The mean FRET efficiency, if a Förster radius was given.
    pub efficiency: Option<Reading>,
    /// The variance of the efficiency over the samples.
    pub efficiency_variance: Option<Reading>,
    /// The M₄ of these two beads in a long self-avoiding chain, if they are an inner pair.
    pub(super) swollen_pair_m4: Option<f64>,
    /// Reasons not to trust the data.
    pub warnings: Vec<Warning>,
    /// What was skipped or assumed.
    pub notes: Vec<String>,
    shows_a_reach: bool,
    notes_with_remedies: Vec<Advice>,
    warnings_with_remedies: Vec<Advice>,
    pub(super) blocks: Blocks,
    /// The unit of length in the blocks.
    pub(super) unit: f64,
}

/// Tests the data against the curves of infinite chains, and against the effective curve if `nu_eff` is in its range.
fn curves(
    reduced: &Reduced,
    dimension: Dimension,
    nu_eff: Option<Estimate>,
    tested: &[usize],
    tail: Option<&Tail>,
) -> Result<Vec<Goodness>> {
    let fitted = nu_eff.map(|nu| nu.value).filter(|nu| effective::range(dimension).contains(nu));
    let shapes =
        [Shape::Spectral, Shape::Ansatz, Shape::Gaussian].into_iter().chain(fitted.map(Shape::Effective));
    shapes.map(|shape| goodness::measure(&reduced.blocks, dimension, shape, tested, tail)).collect()
}

/// Whether the square roots of the samples look like a chain's distances. A few thousand are enough to tell.
fn roots_fit(reduced: &Reduced, dimension: Dimension) -> bool {
    let Some(Samples { distances, weights: None, .. }) = &reduced.samples else { return true };
    let roots =
        distances.values.iter().step_by(distances.values.len().div_ceil(1 << 13)).map(|square| square.sqrt());
    let mut data = Data::new(Numbers::Samples(Samples::plain(roots.collect())));
    (data.stated.dimension, data.stated.says_if_squared) = (dimension, true);
    Assessment::new(data).is_ok_and(|rooted| {
        let is_of_width = |warning: &Warning| matches!(warning, Warning::TooNarrow | Warning::TooWide);
        !rooted.warnings.iter().any(is_of_width) && rooted.verdict() != Verdict::Poor
    })
}

impl Assessment {
    /// Analyses the data. Samples must be at least three, and not all equal.
    ///
    /// # Errors
    /// If there are fewer than three samples, if all are equal, or if all the weight lies on one short stretch.
    pub fn new(data: Data) -> Result<Self> {
        let Data { numbers, stated, mut notes, doubts, internal, .. } = data;
        let dimension = stated.dimension;
        let reduced = Reduced::new(numbers, &stated, &mut notes)?;

        let means = &reduced.blocks.means;
        let rms = means.estimate(|means| means.even_powers[1].sqrt()).times(reduced.unit);
        let ratios = [2, 3, 4, 5].map(|k| means.estimate(|means| means.moment_ratio(k)));
        let is_finite = |estimate: &Estimate| estimate.value.is_finite() && estimate.error.is_finite();
        require!(
            ratios.iter().chain([&rms]).all(is_finite),
            Invalid,
            "too few of the distances differ from zero"
        );
        let nu_eff = moments::effective_nu(ratios[0], dimension);
        let has_errors = reduced.blocks.has_errors();
        let reading = |Estimate { value, error }| Reading { value, error: has_errors.then_some(error) };

        let (tested, tail) = match reduced.effective_samples.filter(|_| reduced.shortfall().is_none()) {
            Some(count) => (
                goodness::tested_edges(&reduced.blocks, dimension, count)?,
                Tail::new(&reduced.blocks, dimension, count)?,
            ),
            None => (Vec::new(), None),
        };
        let fitted = finite::fit(&reduced.blocks, dimension)?
            .filter(|fitted| fitted.extension.value <= Shape::LARGEST_EXTENSION);
        let of_finite = fitted
            .as_ref()
            .map(|fitted| goodness::measure_finite(&reduced.blocks, fitted, &tested, tail.as_ref()));
        let is_sound = |(fitted, curve): (&finite::Fitted, Goodness)| {
            !fitted.is_at_a_limit && (curve.passes() || curve.gap < SHORT_CHAIN_GAP)
        };
        let size_ratio = reduced
            .samples
            .as_ref()
            .filter(|_| stated.inner_pair.is_none())
            .and_then(|samples| directions::size_ratio(&samples.probes, reduced.unit));
        let finite_fits = fitted.as_ref().zip(of_finite).is_some_and(is_sound);
        let evidence = Evidence {
            reduced: &reduced,
            dimension,
            stated: &stated,
            size_ratio,
            finite_fits,
            is_doubted: !doubts.is_empty(),
        };
        let found = evidence.warnings(&mut notes)?;
        let may_be_squares =
            found.contains(&Warning::TooWide) && !stated.says_if_squared && roots_fit(&reduced, dimension);
        let advice = |warning: &Warning| match (warning, reduced.shortfall()) {
            (Warning::TooFew, Some(factor)) => {
                format!("{warning}: at least {} times as much", significant((factor * 10.0).ceil() / 10.0, 2))
                    .into()
            }
            (Warning::TooWide, _) if !may_be_squares => warning.advice().text.into(),
            _ if warning.is_about_time()
                && reduced.samples.as_ref().is_some_and(|samples| samples.weights.is_some()) =>
            {
                warning
                    .advice()
                    .or("if the rows are counts, and not a time series", [Setting::Switch("counts")])
            }
            _ => warning.advice(),
        };
        let of_the_file = doubts.iter().map(|doubt| Warning::Doubt(doubt.to_string()));
        let inner = stated.inner_pair.filter(|_| dimension == Dimension::Three);
        let inner = inner.map(|([first, second], beads)| Pair::new(first, second, beads)).transpose()?;
        let of_pair = inner.map(|pair| {
            goodness::measure(
                &reduced.blocks,
                dimension,
                pair.shape(pair.z_with_m4(ratios[0].value)),
                &tested,
                tail.as_ref(),
            )
        });
        let of_transfer = |of: fn([f64; 2]) -> f64| {
            stated.forster.map(|_| reading(means.estimate(|means| of(means.transfer))))
        };
        let curves: Vec<Goodness> = curves(&reduced, dimension, nu_eff, &tested, tail.as_ref())?
            .into_iter()
            .chain(of_finite)
            .chain(of_pair.transpose()?)
            .collect();
        // Two populations are named only if no other fault explains the wide distribution.
        let is_faultless =
            doubts.is_empty() && !may_be_squares && found.iter().all(|warning| *warning == Warning::TooWide);
        let tests = curves.iter().filter(|curve| !curve.is_at_a_bound).filter_map(|curve| curve.tail);
        let populations =
            tail.filter(|_| is_faultless).and_then(|tail| tail.populations(tests, reduced.unit));
        let memory = reduced
            .autocorrelation_time
            .zip(reduced.count())
            .map_or(0.0, |(time, count)| (time - 0.5) / count as f64);
        let mut assessment = Self {
            dimension,
            samples: reduced.count(),
            chains: reduced.samples.as_ref().map(|samples| samples.distances.ends.len()),
            autocorrelation_time: reduced.autocorrelation_time,
            effective_samples: reduced.effective_samples,
            rms: reading(rms),
            moment_ratios: ratios.map(reading),
            effective_nu: nu_eff.map(reading),
            finite_nu: fitted.as_ref().map(|fitted| reading(fitted.nu)),
            extension: fitted.as_ref().map(|fitted| reading(fitted.extension)),
            size_ratio: size_ratio.map(reading),
            curves,
            pair: stated.inner_pair.map(|(pair, _)| pair),
            efficiency: of_transfer(|[mean, _]| mean),
            efficiency_variance: of_transfer(|[mean, square]| square - mean * mean),
            swollen_pair_m4: inner.map(|pair| pair.m4(GOOD_SOLVENT)).transpose()?,
            detectable_gap: None,
            populations,
            internal: internal.and_then(|internal| InternalDistances::new(&internal, memory)),
            warnings: of_the_file.chain(found.iter().cloned()).collect(),
            warnings_with_remedies: doubts.into_iter().chain(found.iter().map(advice)).collect(),
            notes: notes.iter().map(Advice::to_string).collect(),
            notes_with_remedies: notes,
            shows_a_reach: fitted.is_some_and(|fitted| fitted.shows_a_reach),
            unit: reduced.unit,
            blocks: reduced.blocks,
        };
        assessment.detectable_gap = assessment
            .chosen()
            .test
            .zip(assessment.effective_samples)
            .map(|(test, count)| test.detectable_gap(count));
        Ok(assessment.allowing_for(reduced.tallest_step))
    }

    /// Withholds a poor verdict if the misfit can be explained by a step in the data's CDF, as rounded distances have.
    fn allowing_for(mut self, step: Option<f64>) -> Self {
        let explains = |step: &f64| self.verdict() == Verdict::Poor && self.chosen().gap <= GOOD_GAP + step;
        if let Some(step) = step.filter(explains) {
            let warning = Warning::Discrete { step };
            self.warnings_with_remedies.push(warning.advice());
            self.warnings.push(warning);
        }
        self
    }

    /// Each of the [`warnings`](Self::warnings), with the options that would mend it.
    pub fn warnings_with_remedies(&self) -> &[Advice] {
        &self.warnings_with_remedies
    }

    /// Each of the [`notes`](Self::notes), with the options that would change what it assumes.
    pub fn notes_with_remedies(&self) -> &[Advice] {
        &self.notes_with_remedies
    }

    /// The effective curve, if ν_eff is in its range.
    pub fn effective(&self) -> Option<&Goodness> {
        self.curves.iter().find(|curve| matches!(curve.shape, Shape::Effective(_)))
    }

    /// The finite curve that fits best.
    pub fn finite(&self) -> Option<&Goodness> {
        self.curves.iter().find(|curve| matches!(curve.shape, Shape::Finite { .. }))
    }

    /// The curve that the verdict is about: the simplest that passes its test, or else the closest. An inner pair's own
    /// curve comes first, unless another gets a better verdict.
    pub fn chosen(&self) -> &Goodness {
        let (of_ends, merit) = (self.chosen_for_the_ends(), |curve: &Goodness| {
            (curve.passes(), curve.passes() || curve.is_close())
        });
        let of_pair = self.curves.last().filter(|curve| matches!(curve.shape, Shape::Interior { .. }));
        of_pair.filter(|own| merit(own).1 && merit(own) >= merit(of_ends)).unwrap_or(of_ends)
    }

    fn chosen_for_the_ends(&self) -> &Goodness {
        // In a small sample M₄ can fall outside the effective curve's range by chance. The curves of infinite chains
        // are used then.
        let simple = self.effective().map_or(&self.curves[..3], std::slice::from_ref);
        let order = |a: &&Goodness, b: &&Goodness| b.passes().cmp(&a.passes()).then(a.gap.total_cmp(&b.gap));
        let best = simple.iter().min_by(order).unwrap_or(&simple[0]);
        let is_better = |finite: &&Goodness| match (best.passes(), finite.passes()) {
            (true, passes) => passes && self.shows_a_reach,
            (false, true) => true,
            // A second parameter always gains a little, so it must decide the verdict, or gain a third of a visible gap.
            (false, false) => {
                let gains = finite.gap < best.gap / 1.5 && best.gap > GOOD_GAP / 5.0;
                if finite.is_close() == best.is_close() { gains } else { finite.is_close() }
            }
        };
        // A reach can only shorten the tail. If it were allowed for wide data, a curve of very low ν would mimic two
        // populations.
        let is_too_wide =
            best.misses_the_tail() && self.moment_ratios[0].value > moments::gaussian_m4(self.dimension);
        self.finite().filter(|finite| !finite.is_at_a_bound && !is_too_wide).filter(is_better).unwrap_or(best)
    }

    /// Whether the chosen curve describes the data.
    pub fn verdict(&self) -> Verdict {
        if !self.warnings.is_empty() {
            Verdict::Withheld
        } else if self.populations.is_some() {
            Verdict::Poor
        } else if self.chosen().passes() {
            Verdict::Consistent
        } else if self.chosen().is_close() {
            Verdict::Close
        } else if self.effective_samples.is_some() {
            Verdict::Poor
        } else {
            Verdict::Withheld
        }
    }
}
