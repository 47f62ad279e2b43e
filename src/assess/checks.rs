//! Checks on the samples themselves. Together they are meant to alarm on under 2% of clean runs,
//! which `tests/verdicts` measures. Lengths are in units of R_rms.

use super::blocks::Blocks;
use super::course::Course;
use super::reduction::Reduced;
use super::warning::{HEAVIEST, Place, Warning};
use crate::Result;
use crate::input::Samples;
use crate::statistics::p_values::student_p_value;
use crate::statistics::{Chains, dot};
use crate::theory::{Dimension, EndToEnd, Shape};

/// The false-alarm rate for an outlier, if the chain is Gaussian. No chain has a wider distribution.
const DOMINANT_SIGNIFICANCE: f64 = 1e-3;
/// A chain that stays within this distance of where it was counts as not moving.
const STILL: f64 = 0.02;
/// A sample stands alone if its neighbours are below this share of it. It is over 4 R_rms out, and
/// a chain that got there by moving would have passed through more than half of that.
const HIGHEST_NEIGHBOUR: f64 = 0.6;
/// The longest of n geometric stretches exceeds this many times its usual length with a chance of n⁻⁴.
const STUCK_FACTOR: f64 = 5.0;
/// Shorter stretches occur by chance in a short run of a slow chain, so they never count as stuck.
const SHORTEST_STUCK: f64 = 20.0;

/// If ten samples hold a fifth of the weight, the effective sample size is at most 250 and the tail is barely sampled.
const MOST_HELD: f64 = 0.2;

/// A stretch is sought from this many evenly spaced rows, so a copy of over a quarter of the data is always found.
const REPEATS_SOUGHT: usize = 4;
/// The stretch changes its value so often. Even with two values, it recurs by chance once in 10¹² rows.
const CHANGES_IN_A_REPEAT: usize = 40;
/// A stretch that needs more rows for that is a stuck chain.
const LONGEST_SOUGHT: usize = 10_000;

/// The one-sided false-alarm rate of the test of many short chains.
const LASTING_SIGNIFICANCE: f64 = 5e-4;
/// Each chain must be this many times 2τ long, so that the correlation across its middle third is under 10⁻⁴.
const LEAST_MEMORIES: usize = 15;
/// Sizes that scatter by less than this share move M₄ by under 0.004.
const LEAST_SPREAD: f64 = 0.025;
/// About so many samples are enough for that test.
const MOST_EXAMINED: usize = 1 << 20;

fn place(chains: &Chains, index: usize) -> Place {
    let chain = chains.ends.partition_point(|&end| end <= index);
    let start = chain.checked_sub(1).map_or(0, |previous| chains.ends[previous]);
    Place { row: chains.skipped + index - start + 1, chain: (chains.ends.len() > 1).then_some(chain + 1) }
}

/// Finds an outlier: a sample that no chain would give, and that moves M₄ by well over its error. Also returns whether
/// it is isolated, rather than the peak of an excursion.
fn dominant_row(samples: &Samples, dimension: Dimension) -> Result<Option<(Warning, bool)>> {
    let chains = &samples.distances;
    let (values, count) = (&chains.values, chains.values.len() as f64);
    let weight = |index: usize| samples.weights.as_ref().map_or(1.0, |weights| weights.values[index]);
    let (mut index, mut most) = (0, 0.0);
    for (other, r) in values.iter().enumerate() {
        if weight(other) * r.powi(4) > most {
            (index, most) = (other, weight(other) * r.powi(4));
        }
    }
    let squares =
        |part: std::ops::Range<usize>| part.map(|other| weight(other) * values[other].powi(2)).sum::<f64>();
    let largest = values[index];
    let ratio =
        largest / ((squares(0..index) + squares(index + 1..values.len())) / (count - weight(index))).sqrt();
    let is_improbable = count * EndToEnd::new(dimension, Shape::Gaussian, 1.0)?.sf(ratio)
        < DOMINANT_SIGNIFICANCE * weight(index).min(1.0);
    // R⁴ scatters by about 2.5, so M₄ has an error of at most 2.5/√count.
    let matters = weight(index) * ratio.powi(4) > 5.0 * count.sqrt();
    let neighbours =
        [index.wrapping_sub(1), index + 1].map(|other| values.get(other).copied().unwrap_or(0.0));
    let is_alone = neighbours.iter().all(|&r| r < HIGHEST_NEIGHBOUR * largest);
    Ok((is_improbable && matters)
        .then(|| (Warning::DominantRow { place: place(chains, index), ratio }, is_alone)))
}

/// The longest stretch without movement, if it is far longer than the others make likely.
fn stuck(chains: &Chains) -> Option<Warning> {
    let (mut longest, mut stretches, mut offset) = (0..0, 0_usize, 0);
    for chain in chains.iter() {
        let mut start = 0;
        while start < chain.len() {
            let length = chain[start..].iter().take_while(|&&r| (r - chain[start]).abs() <= STILL).count();
            if length > longest.len() {
                longest = offset + start..offset + start + length;
            }
            (start, stretches) = (start + length, stretches + 1);
        }
        offset += chain.len();
    }
    // Rejected Monte Carlo moves make stretches of geometric lengths, the longest of which is
    // about the mean times ln(stretches). Under √samples a stretch moves no mean by its error.
    let (total, length) = (chains.values.len() as f64, longest.len() as f64);
    let usual = (total - length) / (stretches - 1) as f64 * (stretches as f64).ln();
    let is_frozen = chains.values[longest.clone()].windows(2).all(|pair| pair[0] == pair[1]);
    (length > STUCK_FACTOR * usual && length > total.sqrt().max(SHORTEST_STUCK)).then(|| Warning::Stuck {
        place: place(chains, longest.start),
        length: longest.len(),
        is_frozen,
    })
}

/// Finds a stretch of the samples that occurs twice, as when a run is joined to itself or a chain is copied.
fn repeated_rows(chains: &Chains) -> Option<Warning> {
    let values = &chains.values;
    (0..REPEATS_SOUGHT).map(|part| part * values.len() / REPEATS_SOUGHT).find_map(|start| {
        let mut changes = (start + 1..values.len().min(start + LONGEST_SOUGHT))
            .filter(|&index| values[index] != values[index - 1]);
        let (first, last) = (changes.next()?, changes.nth(CHANGES_IN_A_REPEAT)?);
        let stretch = &values[first - 1..last];
        let is_copy = |(index, other): &(usize, &[f64])| {
            other[0] == stretch[0] && *other == stretch && *index != first - 1
        };
        let (copy, _) = values.windows(stretch.len()).enumerate().find(is_copy)?;
        Some(Warning::Repeated {
            first: place(chains, copy.min(first - 1)),
            again: place(chains, copy.max(first - 1)),
        })
    })
}

/// Finds unequal sizes among many short chains: those that are large in their first third are large in their last too.
/// A slow chain would do the same, so the chains must forget their own fluctuations well within the gap between the thirds.
fn lasting_differences(chains: &Chains) -> Option<Warning> {
    let mean = |part: &[f64]| part.iter().sum::<f64>() / part.len() as f64;
    let (mut thirds, mut squares, mut lagged, mut count) = ([Vec::new(), Vec::new()], 0.0, 0.0, 0.0);
    for chain in chains
        .iter()
        .filter(|chain| chain.len() >= LEAST_MEMORIES)
        .step_by(chains.values.len().div_ceil(MOST_EXAMINED))
    {
        let (centre, third) = (mean(chain), chain.len() / 3);
        squares += chain.iter().map(|r| (r - centre).powi(2)).sum::<f64>();
        lagged += chain.windows(2).map(|pair| (pair[0] - centre) * (pair[1] - centre)).sum::<f64>();
        count += chain.len() as f64;
        thirds[0].push(mean(&chain[..third]));
        thirds[1].push(mean(&chain[chain.len() - third..]));
    }
    let chains = thirds[0].len() as f64;
    // Each chain's own mean lowers the autocorrelation by one over its length.
    let autocorrelation = lagged / squares + chains / count;
    let memory = (1.0 + autocorrelation) / (1.0 - autocorrelation);
    let size = mean(&thirds[0]);
    let [early, late] = thirds.map(|means| {
        let centre = mean(&means);
        means.iter().map(|x| x - centre).collect::<Vec<_>>()
    });
    let correlation = dot(&early, &late) / (dot(&early, &early) * dot(&late, &late)).sqrt();
    let t = correlation * ((chains - 2.0) / (1.0 - correlation.powi(2))).sqrt();
    let is_found = count / chains >= LEAST_MEMORIES as f64 * memory
        && autocorrelation < 1.0
        && (dot(&early, &late) / chains).sqrt() > LEAST_SPREAD * size
        && student_p_value(t, chains - 2.0) < 2.0 * LASTING_SIGNIFICANCE;
    is_found.then_some(Warning::UnequalChains)
}

/// Looks for repeated rows, an outlier, a stuck stretch, a transient, drift or unequal chains. One fault can look like another, so
/// only the simplest explanation is returned.
pub(super) fn of_course(samples: &Samples, dimension: Dimension, rms: f64) -> Result<Option<Warning>> {
    let (chains, dominant) = (&samples.distances, dominant_row(samples, dimension)?);
    if let Some(warning) = repeated_rows(chains) {
        return Ok(Some(warning));
    }
    if let Some((warning, true)) = dominant {
        return Ok(Some(warning));
    }
    let course = Course::new(chains, samples.weights.as_ref());
    let found = stuck(chains).or_else(|| course.transient_or_drift(rms)).or_else(|| course.unequal_chains());
    let found = found.or_else(|| samples.weights.is_none().then(|| lasting_differences(chains)).flatten());
    Ok(found.or(dominant.map(|(warning, _)| warning)))
}

/// Whether the distribution is clearly narrower or wider than that of any flexible chain.
pub(super) fn of_width(blocks: &Blocks, dimension: Dimension) -> Result<Option<Warning>> {
    // The narrow limit is the lowest M₄ of the effective curves. The wide limit on ⟨R⟩²/⟨R²⟩ lies between that of a
    // Gaussian chain and that of one component, 2/π.
    let (narrowest, widest) = match dimension {
        Dimension::Two => (1.26, 0.72),
        Dimension::Three => (1.30, 0.78),
    };
    let m4 = blocks.means.estimate(|means| means.moment_ratio(2));
    let mean_ratio = blocks.means.estimate(|means| means.distance.powi(2) / means.even_powers[1]);
    let of_walk = EndToEnd::new(dimension, Shape::Spectral, 1.0)?.moment(4.0)?;
    Ok(if m4.value + m4.error < narrowest && m4.value + 4.0 * m4.error < of_walk {
        Some(Warning::TooNarrow)
    } else {
        (mean_ratio.value + 3.0 * mean_ratio.error < widest).then_some(Warning::TooWide)
    })
}

/// Whether R² scatters so little that no single chain can be behind it, however short the run.
pub(super) fn are_means(reduced: &Reduced) -> bool {
    // A flexible chain has M₄ − 1 above 0.25. Eight independent samples show a fifth of that once in a hundred times.
    reduced.blocks.means.whole.moment_ratio(2) < 1.05
        && reduced.effective_samples.is_some_and(|count| count >= 8.0)
}

/// Warns if a few samples hold so much of the weight that the errors are unreliable. The weights have the mean 1.
pub(super) fn dominant_weights(weights: &[f64]) -> Option<Warning> {
    let mut heaviest = [0.0; HEAVIEST];
    for &weight in weights {
        if weight > heaviest[0] {
            heaviest[0] = weight;
            heaviest.sort_by(f64::total_cmp);
        }
    }
    let (held, count) = (heaviest.iter().sum::<f64>(), weights.len() as f64);
    // In a short run any ten samples hold a large share, so they must also have three times the mean weight.
    (held > MOST_HELD * count && held > 3.0 * HEAVIEST as f64)
        .then_some(Warning::DominantWeights { share: held / count })
}
