//! Recognizes a histogram of the distance, and reads it.

use super::bins::{BinPosition, LEAST_BINS, MOST_BINS, assemble};
use super::columns::{Column, Columns};
use super::data::Data;
use super::names::{Meaning, stem};
use super::text::fields::{number, to_f64};
use super::text::table::Table;
use super::{Options, Setting};
use crate::Result;
use crate::advice::Advice;
use crate::error::require;

/// Where a table has its histogram.
pub struct Layout {
    pub distances: usize,
    pub heights: usize,
    position: Option<BinPosition>,
}

/// A hump starts below this share of its peak, and ends below that: over the first and last twentieth of
/// the usual range a Gaussian chain in the plane, the slowest to fall, stays under both.
const HIGHEST_START: f64 = 0.4;
const HIGHEST_END: f64 = 0.1;
/// Heights printed to three decimals sum to 1 within this.
const NORMALIZED_WITHIN: f64 = 0.01;

/// Whether these are the heights of one hump that is normalized, or that falls off at both ends.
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
    // Independent samples have twice their scatter as roughness.
    roughness < scatter && (falls_off || is_normalized)
}

/// Whether these are the heights of one smooth well, as a free energy has. Where nothing was sampled it is infinite.
fn is_well(heights: &[f64]) -> bool {
    let finite: Vec<f64> = heights.iter().copied().filter(|height| height.is_finite()).collect();
    let (Some(first), Some(last)) = (finite.first(), finite.last()) else { return false };
    let (rim, bottom) = (first.min(*last), finite.iter().copied().fold(f64::INFINITY, f64::min));
    let top = finite.iter().copied().fold(rim, f64::max);
    let depths: Vec<f64> = finite.iter().map(|height| (rim - height).max(0.0)).collect();
    // Samples in time that happen to dip do not fall and rise just once.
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
    if axis.is_lower_edge || has("start left lower low") {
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
        let is_only_choice = columns.all.len() == 2;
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

impl Layout {
    /// The layout, if the user, the heading or the shape says that this is a histogram.
    pub fn find(columns: &Columns, options: &Options) -> Result<Option<Self>> {
        if options.not_histogram || options.beads {
            return Ok(None);
        }
        let is_declared = options.declare_histogram() || options.samples.is_some();
        let are_both_named = options.column.len() == 2;
        let axes = axes(columns, is_declared);
        let Some(&distances) = axes.last() else {
            if is_declared && are_both_named {
                return Self::named(columns, options).map(Some);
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
        beside.retain(|&index| index > distances);
        let beside = named.map_or(beside, |index| vec![index]);
        let axis = &columns.all[distances];
        let Some(candidates) =
            evident_heights(columns, axis, &beside).or(options.declare_histogram().then_some(beside))
        else {
            return Ok(None);
        };
        if are_both_named {
            return Self::named(columns, options).map(Some);
        }
        options.column.iter().try_for_each(|key| columns.find(key).map(drop))?;

        let has_both_edges = axes.len() == 2 && columns.all[axes[0]].values[1] == axis.values[0];
        let position = if has_both_edges {
            Some(BinPosition::Right)
        } else {
            options.histogram.or(named_position(axis))
        };
        Self::checked(columns, Self { distances, heights: single_height(columns, &candidates)?, position })
            .map(Some)
    }

    fn named(columns: &Columns, options: &Options) -> Result<Self> {
        let (distances, heights) = (columns.find(&options.column[0])?, columns.find(&options.column[1])?);
        Self::checked(columns, Self { distances, heights, position: options.histogram })
    }

    fn checked(columns: &Columns, layout: Self) -> Result<Self> {
        let named = [layout.distances, layout.heights].map(|index| columns.all[index].meaning);
        if named.contains(&Meaning::Gyration) || named[0] == Meaning::Square || named[0] == Meaning::Mean {
            let label = columns.describe(layout.distances);
            return Err(columns.refusal(format!(
                "this is a histogram of {label}, which is not the end-to-end distance of a single chain"
            )));
        }
        Ok(layout)
    }

    fn like_a_free_energy(&self, columns: &Columns) -> Advice {
        Advice::new(format!("{} looks like a free energy", columns.describe(self.heights))).or(
            "if it is, with kT in its unit (2.494 for kJ/mol at 300 K)",
            [Setting::FreeEnergy, Setting::Kt(None)],
        )
    }

    /// kT, if the heights are a free energy.
    fn thermal_energy(&self, columns: &Columns, options: &Options) -> Result<Option<f64>> {
        let heights = &columns.all[self.heights];
        if options.free_energy || options.kt.is_some() {
            return options.thermal_energy("a free energy").map(Some);
        } else if heights.meaning == Meaning::FreeEnergy
            || (heights.meaning != Meaning::Frequency && is_well(&heights.values))
        {
            let advice = self.like_a_free_energy(columns);
            return Err(columns.refusal(if options.declare_histogram() {
                advice
            } else {
                advice.or("if these are samples", [Setting::NotHistogram])
            }));
        }
        Ok(None)
    }

    /// The histogram with these distances and heights.
    pub fn data(
        &self,
        columns: &Columns,
        distances: &[f64],
        heights: &[f64],
        options: &Options,
    ) -> Result<Data> {
        let (mut heights, mut kind, mut position) = (heights.to_vec(), "a histogram", self.position);
        let thermal_energy = self.thermal_energy(columns, options)?;
        if let Some(kt) = thermal_energy {
            let lowest = heights.iter().copied().fold(f64::INFINITY, f64::min);
            heights.iter_mut().for_each(|energy| *energy = ((lowest - *energy) / kt).exp());
            (kind, position) = ("a free energy", position.or(Some(BinPosition::Centres)));
        }
        let power = if options.per_volume { options.axes() as i32 - 1 } else { 0 };
        let edges = match position {
            Some(BinPosition::Left) => "the lower edges in ",
            Some(BinPosition::Right) => "the upper edges in ",
            _ => "",
        };
        let note = format!(
            "this is {kind}, of {} against {edges}{}",
            columns.describe(self.heights),
            columns.describe(self.distances)
        );
        let mut data = assemble(distances, &heights, position, power)?.noting([note]);
        // cpptraj heads a free energy as it does a histogram.
        if thermal_energy.is_none() && is_well(&heights) {
            data.doubts.insert(0, self.like_a_free_energy(columns));
        }
        Ok(data)
    }
}

/// Whether two columns are the same heights in two normalizations, but for rounding.
fn are_proportional(a: &Column, b: &Column) -> bool {
    let [sum_a, sum_b] = [a, b].map(|column| column.values.iter().sum::<f64>());
    a.values.iter().zip(&b.values).map(|(x, y)| (x / sum_a - y / sum_b).abs()).sum::<f64>() < 1e-3
}

pub fn read(mut table: Table, layout: &Layout, options: &Options) -> Result<Data> {
    let used = [layout.distances, layout.heights];
    let labels = used.map(|index| table.columns.describe(index));
    let (mut distances, mut heights) = (Vec::new(), Vec::new());
    table.for_each_row(&used, |row| {
        require!(heights.len() < MOST_BINS, Limit, "a histogram is limited to {MOST_BINS} bins");
        distances.push(number(row.get(layout.distances), &labels[0])?);
        // A free energy is infinite where nothing was sampled.
        let height = row.get(layout.heights);
        heights.push(if to_f64(height) == Some(f64::INFINITY) {
            f64::INFINITY
        } else {
            number(height, &labels[1])?
        });
        Ok(())
    })?;
    Ok(layout.data(&table.columns, &distances, &heights, options)?.noting(table.notes))
}
