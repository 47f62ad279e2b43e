//! Recognizes a histogram of the distance.

use super::checks;
use crate::Result;
use crate::advice::Advice;
use crate::input::columns::{Column, Columns};
use crate::input::limits::LEAST_BINS;
use crate::input::names::{Meaning, stem};
use crate::input::options::Options;
use crate::input::plan::HistogramPlan;
use crate::settings::{BinPosition, Setting};

/// A histogram starts below the first of these shares of its peak, and ends below the second. The widest chain, a
/// Gaussian one in the plane, meets both over the first and last twentieth of its usual range.
const HIGHEST_START: f64 = 0.4;
const HIGHEST_END: f64 = 0.1;
/// Heights printed to three decimals sum to 1 within this.
const NORMALIZED_WITHIN: f64 = 0.01;

/// Whether these are the heights of one hump that is normalized or falls off at both ends, or of a few samples in many bins.
fn is_hump(heights: &[f64], step: f64) -> bool {
    let (count, sum) = (heights.len(), heights.iter().sum::<f64>());
    if count < LEAST_BINS || heights.iter().any(|&height| height < -1e-12 * sum) {
        return false;
    }
    let mean = |part: &[f64]| part.iter().sum::<f64>() / part.len() as f64;
    let scatter: f64 = heights.iter().map(|height| (height - sum / count as f64).powi(2)).sum();
    let roughness: f64 = heights.windows(2).map(|pair| (pair[1] - pair[0]).powi(2)).sum();
    let stretch = count.div_ceil(20);
    let peak = heights.chunks(stretch).map(mean).fold(0.0, f64::max);
    let falls_off = mean(&heights[..stretch]) < HIGHEST_START * peak
        && mean(&heights[count - stretch..]) < HIGHEST_END * peak;
    let is_normalized = [sum, sum * step].iter().any(|total| (total - 1.0).abs() < NORMALIZED_WITHIN);
    let is_mostly_empty = 2 * heights.iter().filter(|&&height| height == 0.0).count() > count;
    // For independent samples the roughness is twice the scatter, and for a smooth histogram far less.
    (roughness < scatter && (falls_off || is_normalized)) || (is_normalized && is_mostly_empty)
}

/// Whether these are the heights of one smooth well, as a free energy has. Where nothing was sampled it is infinite.
fn is_well(heights: &[f64]) -> bool {
    let finite: Vec<f64> = heights.iter().copied().filter(|height| height.is_finite()).collect();
    let (Some(first), Some(last)) = (finite.first(), finite.last()) else { return false };
    let (rim, bottom) = (first.min(*last), finite.iter().copied().fold(f64::INFINITY, f64::min));
    let top = finite.iter().copied().fold(rim, f64::max);
    let depths: Vec<f64> = finite.iter().map(|height| (rim - height).max(0.0)).collect();
    // A well falls and rises once, which is twice its depth, and noise may double that. Samples in time travel further.
    // Its lower rim must stand clear of the noise, at a tenth of the depth, and at half if its floor is no clean hump.
    let travelled: f64 = finite.windows(2).map(|pair| (pair[1] - pair[0]).abs()).sum();
    rim - bottom > 0.1 * (top - bottom)
        && travelled < 4.0 * (top - bottom)
        && (is_hump(&depths, 0.0) || rim - bottom > 0.5 * (top - bottom))
        && finite.len() >= 2 * LEAST_BINS
}

/// Where in its bin the name or the format puts each distance.
fn named_position(axis: &Column) -> Option<BinPosition> {
    let stem = stem(&axis.name);
    let has = |words: &str| words.split(' ').any(|word| stem.starts_with(word) || stem.ends_with(word));
    if axis.bin_position.is_some() {
        axis.bin_position
    } else if has("start left lower low") {
        Some(BinPosition::Left)
    } else if has("binend right upper high") {
        Some(BinPosition::Right)
    } else {
        has("centre center centres centers mid middle").then_some(BinPosition::Centres)
    }
}

/// The columns that rise as the distances of a histogram do: the centres, or one edge or both.
fn axes(columns: &Columns, is_declared: bool) -> Vec<usize> {
    let is_axis = |column: &Column| {
        // Rounding can make a few neighbours equal.
        let twins = column.rises().filter(|&rise| rise == 0.0).count();
        let rises = column.values.len() > 2
            && column.rises().all(|rise| rise >= 0.0)
            && (twins == 0 || (is_declared && 2 * twins < column.values.len()));
        let is_index =
            ["", "bin"].contains(&stem(&column.name).as_str()) && column.values.starts_with(&[0.0, 1.0]);
        let is_only_choice = columns.width() == 2;
        rises
            && if column.meaning.is_counter() {
                is_only_choice && is_declared
            } else {
                is_only_choice || !is_index
            }
    };
    let mut axes = columns.those(is_axis);
    // A column that rises further right is a cumulative sum.
    axes.retain(|&index| index < 2 || columns.all[index].meaning == Meaning::Distance);
    axes
}

/// The columns that may hold the heights over this axis, if the heading or the shape shows a histogram.
fn evident_heights(columns: &Columns, axis: &Column, beside: &[usize]) -> Option<Vec<usize>> {
    let having = |meanings: &[Meaning]| -> Vec<usize> {
        beside.iter().copied().filter(|&index| meanings.contains(&columns.all[index].meaning)).collect()
    };
    let headed = having(&[Meaning::Frequency, Meaning::FreeEnergy]);
    if !headed.is_empty() && having(&[Meaning::Distance, Meaning::Square, Meaning::Component]).is_empty() {
        return Some(headed);
    }
    let width = axis.values[1] - axis.values[0];
    let has_hump = columns.is_whole
        && beside
            .iter()
            .any(|&index| is_hump(&columns.all[index].values, width) || is_well(&columns.all[index].values));
    let is_binned = axis.meaning == Meaning::Distance && axis.is_evenly_spaced() && !beside.is_empty();
    (has_hump || is_binned).then(|| beside.to_vec())
}

/// The first of these columns, if the others only repeat it in another normalization.
fn single_height(columns: &Columns, candidates: &[usize]) -> Result<usize> {
    // A free energy comes with its slope.
    let candidates = match candidates {
        [first, ..]
            if is_well(&columns.all[*first].values)
                && candidates[1..].iter().all(|&other| {
                    !is_well(&columns.all[other].values) && columns.all[other].has_negatives()
                }) =>
        {
            &candidates[..1]
        }
        all => all,
    };
    let Some(&first) = candidates.first() else {
        return Err(columns.refusal("a histogram needs a column of heights beside its distances"));
    };
    if candidates[1..].iter().all(|&other| are_proportional(&columns.all[first], &columns.all[other])) {
        return Ok(first);
    }
    Err(columns.refusal(columns.which("the histogram", candidates, |key| Setting::Column(vec![key]))))
}

/// The plan, if the user, the heading or the shape says that this is a histogram.
pub fn find(columns: &Columns, options: &Options) -> Result<Option<HistogramPlan>> {
    if options.not_histogram || options.beads || options.counts {
        return Ok(None);
    }
    let is_declared = options.declare_histogram() || options.samples.is_some();
    let are_both_named = options.column.len() == 2;
    let axes = axes(columns, is_declared);
    let Some(&distances) = axes.last() else {
        if is_declared && are_both_named {
            return named_columns(columns, options);
        } else if options.declare_histogram() {
            return Err(columns.refusal("no column rises as the distances of a histogram do"));
        }
        return Ok(None);
    };

    let named = match &options.column[..] {
        [key] => columns.find(key).ok().filter(|index| !axes.contains(index)),
        _ => None,
    };
    let mut beside = columns.those(|column| column.is_numeric);
    beside.retain(|&index| index > distances && index < columns.width());
    let beside = named.map_or(beside, |index| vec![index]);
    let axis = &columns.all[distances];
    let Some(candidates) =
        evident_heights(columns, axis, &beside).or(options.declare_histogram().then_some(beside))
    else {
        return Ok(None);
    };
    if are_both_named {
        return named_columns(columns, options);
    }
    options.column.iter().try_for_each(|key| columns.find(key).map(drop))?;

    let has_both_edges = axes.len() == 2 && columns.all[axes[0]].values[1] == axis.values[0];
    let position =
        if has_both_edges { Some(BinPosition::Right) } else { options.histogram.or(named_position(axis)) };
    checked(columns, [distances, single_height(columns, &candidates)?], position, options)
}

fn named_columns(columns: &Columns, options: &Options) -> Result<Option<HistogramPlan>> {
    checked(
        columns,
        [columns.find(&options.column[0])?, columns.find(&options.column[1])?],
        options.histogram,
        options,
    )
}

fn checked(
    columns: &Columns,
    [distances, heights]: [usize; 2],
    position: Option<BinPosition>,
    options: &Options,
) -> Result<Option<HistogramPlan>> {
    let (axis, column) = (&columns.all[distances], &columns.all[heights]);
    if distances.max(heights) >= columns.width() {
        return Err(
            columns.refusal("the distances and the heights of a histogram must be lists of one length")
        );
    } else if column.meaning == Meaning::Gyration
        || matches!(axis.meaning, Meaning::Gyration | Meaning::Square | Meaning::Mean)
    {
        let label = columns.describe(distances);
        let mut advice = Advice::new(format!(
            "this is a histogram of {label}, and the curves need one of the distance itself"
        ));
        if axis.meaning == Meaning::Square {
            let settings = [
                Setting::Switch("counts"),
                Setting::Squared(true),
                Setting::Weights(Some(columns.key(heights))),
            ];
            advice = advice.or("if each row counts the chains with exactly that square", settings);
        }
        return Err(columns.refusal(advice));
    }
    let is_stated = options.free_energy || options.kt.is_some();
    let thermal_energy = is_stated.then(|| checks::thermal_energy(options, "a free energy")).transpose()?;
    if !is_stated
        && (column.meaning == Meaning::FreeEnergy
            || (column.meaning != Meaning::Frequency && is_well(&column.values)))
    {
        let advice = like_a_free_energy(columns, heights);
        return Err(columns.refusal(if options.declare_histogram() {
            advice
        } else {
            advice.or("if these are samples", [Setting::NotHistogram])
        }));
    }
    let position = position.or(thermal_energy.map(|_| BinPosition::Centres));
    let power = if options.per_volume { options.axes() as i32 - 1 } else { 0 };
    Ok(Some(HistogramPlan {
        distances,
        heights,
        position,
        thermal_energy,
        power,
        independent_samples: options.samples,
    }))
}

fn like_a_free_energy(columns: &Columns, heights: usize) -> Advice {
    Advice::new(format!("{} looks like a free energy", columns.describe(heights))).or(
        "if it is, with kT in its unit (2.494 for kJ/mol at 300 K)",
        [Setting::FreeEnergy, Setting::Kt(None)],
    )
}

/// cpptraj heads a free energy as it does a histogram.
pub fn doubt(columns: &Columns, plan: &HistogramPlan) -> Option<Advice> {
    (plan.thermal_energy.is_none() && is_well(&columns.all[plan.heights].values))
        .then(|| like_a_free_energy(columns, plan.heights))
}

/// Whether two columns are the same heights in two normalizations, but for rounding.
fn are_proportional(a: &Column, b: &Column) -> bool {
    let [sum_a, sum_b] = [a, b].map(|column| column.values.iter().sum::<f64>());
    a.values.iter().zip(&b.values).map(|(x, y)| (x / sum_a - y / sum_b).abs()).sum::<f64>() < 1e-3
}
