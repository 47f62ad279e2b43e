//! Recognizes a histogram of the distance, and reads it.

use super::columns::{Column, Columns};
use super::data::{Bins, Data, Numbers};
use super::names::{Meaning, stem};
use super::text::fields::number;
use super::text::table::Table;
use super::{Options, Setting};
use crate::advice::Advice;
use crate::error::require;
use crate::{Error, Result};

pub const MOST_BINS: usize = 1_000_000;
/// Fewer bins than this say little about the moments.
const LEAST_BINS: usize = 8;

/// Which point of its bin a histogram's distance is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub enum BinPosition {
    /// The middle
    #[cfg_attr(feature = "cli", value(alias = "centers"))]
    Centres,
    /// The lower edge
    Left,
    /// The upper edge
    Right,
}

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
    if count < LEAST_BINS || heights.iter().any(|&height| height < 0.0) {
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

/// The columns that rise as the distances of a histogram do: the centres, or one edge or both.
fn axes(columns: &Columns, is_declared: bool) -> Vec<usize> {
    let is_axis = |column: &Column| {
        let rises = column.values.len() > 2 && column.rises().all(|rise| rise > 0.0);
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
    let headed = having(&[Meaning::Frequency]);
    if !headed.is_empty() && having(&[Meaning::Distance, Meaning::Square, Meaning::Component]).is_empty() {
        return Some(headed);
    }
    let width = axis.values[1] - axis.values[0];
    let has_hump = columns.is_whole && beside.iter().any(|&index| is_hump(&columns.all[index].values, width));
    let is_binned = axis.meaning == Meaning::Distance && axis.is_evenly_spaced() && !beside.is_empty();
    (has_hump || is_binned).then(|| beside.to_vec())
}

/// The first of these columns, if the others only repeat it in another normalization.
fn single_height(columns: &Columns, candidates: &[usize]) -> Result<usize> {
    let Some(&first) = candidates.first() else {
        return Err(columns.refusal("a histogram needs a column of heights beside its distances"));
    };
    if candidates.iter().all(|&other| are_proportional(&columns.all[first], &columns.all[other])) {
        return Ok(first);
    }
    Err(columns.refusal(columns.which("the histogram", candidates, |key| Setting::Column(vec![key]))))
}

impl Layout {
    /// The layout, if the user, the heading or the shape says that this is a histogram.
    pub fn find(columns: &Columns, options: &Options) -> Result<Option<Self>> {
        let is_declared = options.histogram.is_some() || options.samples.is_some();
        let are_both_named = options.column.len() == 2;
        let axes = axes(columns, is_declared);
        let Some(&distances) = axes.last() else {
            if is_declared && are_both_named {
                return Self::named(columns, options).map(Some);
            } else if options.histogram.is_some() {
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
        let Some(candidates) = evident_heights(columns, axis, &beside).or(options.histogram.map(|_| beside))
        else {
            return Ok(None);
        };
        if are_both_named {
            return Self::named(columns, options).map(Some);
        }
        options.column.iter().try_for_each(|key| columns.find(key).map(drop))?;

        let has_both_edges = axes.len() == 2 && columns.all[axes[0]].values[1] == axis.values[0];
        let position = if has_both_edges { Some(BinPosition::Right) } else { options.histogram };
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

    /// The histogram with these distances and heights.
    pub fn data(&self, columns: &Columns, distances: &[f64], heights: &[f64]) -> Result<Data> {
        let note = format!(
            "this is a histogram, of {} against {}",
            columns.describe(self.heights),
            columns.describe(self.distances)
        );
        Ok(assemble(distances, heights, self.position)?.noting([note]))
    }
}

/// Whether two columns are the same heights in two normalizations, but for rounding.
fn are_proportional(a: &Column, b: &Column) -> bool {
    let [sum_a, sum_b] = [a, b].map(|column| column.values.iter().sum::<f64>());
    a.values.iter().zip(&b.values).map(|(x, y)| (x / sum_a - y / sum_b).abs()).sum::<f64>() < 1e-3
}

/// A printed distance may be off by this share of a bin. Up to a quarter, the rises still round to whole bins.
const MOST_ROUNDING: f64 = 0.2;

/// A histogram from its rows, among which empty bins may be missing.
pub fn assemble(distances: &[f64], heights: &[f64], position: Option<BinPosition>) -> Result<Data> {
    require!(
        distances.iter().chain(heights).all(|x| x.is_finite()),
        Invalid,
        "the histogram holds NaN or an infinity"
    );
    require!(heights.iter().all(|&height| height >= 0.0), Invalid, "the histogram has a negative height");
    let occupied = heights.iter().filter(|&&height| height > 0.0).count();
    require!(
        occupied >= LEAST_BINS,
        Invalid,
        "a histogram needs {LEAST_BINS} bins that are not empty, got {occupied}; bin more finely"
    );
    let mut rises: Vec<f64> = distances.windows(2).map(|pair| pair[1] - pair[0]).collect();
    require!(
        rises.iter().all(|&rise| rise > 0.0),
        Invalid,
        "the distances of a histogram must rise; put each histogram in its own file"
    );

    // Each rise is a whole number of bins, but for the rounding of the distances.
    let unsorted = rises.clone();
    rises.sort_by(f64::total_cmp);
    let steps: Vec<f64> = unsorted.iter().map(|rise| (rise / rises[rises.len() / 2]).round()).collect();
    let (first, count) = (distances[0], steps.iter().sum::<f64>());
    require!(count < MOST_BINS as f64, Limit, "a histogram is limited to {MOST_BINS} bins");
    let width = (distances[distances.len() - 1] - first) / count;
    let mut filled = vec![heights[0]];
    for ((&step, distance), &height) in steps.iter().zip(&distances[1..]).zip(&heights[1..]) {
        let index = filled.len() - 1 + step as usize;
        require!(
            step >= 1.0 && ((distance - first) / width - index as f64).abs() < MOST_ROUNDING,
            Invalid,
            "the bins differ in width near {distance}, so heights may be counts or densities; use bins of equal width"
        );
        filled.resize(index, 0.0);
        filled.push(height);
    }

    let first_centre = match position {
        Some(BinPosition::Left) => first + width / 2.0,
        Some(BinPosition::Right) => first - width / 2.0,
        Some(BinPosition::Centres) | None => first,
    };
    let lowest = filled.iter().position(|&height| height > 0.0).unwrap_or(0);
    if first_centre + lowest as f64 * width < -0.01 * width {
        return Err(Error::Invalid(
            "the histogram reaches below zero, as that of one component does; bin the distance".into(),
        ));
    }
    let mut doubts = Vec::from_iter(cut_end(&filled, first_centre / width).map(Advice::from));
    if position.is_none() && first == 0.0 {
        doubts.push(
            Advice::new("the first distance is 0, so these may be the bins' lower edges")
                .or("if they are", [Setting::Histogram(BinPosition::Left)])
                .or("if not", [Setting::Histogram(BinPosition::Centres)]),
        );
    }
    let bins = Bins { first_centre, width, heights: filled, independent_samples: None };
    Ok(Data { doubts, ..Data::new(Numbers::Histogram(bins)) })
}

/// A Gaussian chain that is cut where it has this share of its peak loses one per cent of M₄.
const HIGHEST_CUT: f64 = 0.005;
/// A bin with up to this many counts may be the last by chance, unless it is above [`HIGHEST_SPARSE_CUT`] of the peak.
const FEW_COUNTS: f64 = 8.0;
const HIGHEST_SPARSE_CUT: f64 = 0.15;

/// A doubt if the histogram stops where the distribution has not. It starts `offset` bins from zero.
fn cut_end(heights: &[f64], offset: f64) -> Option<String> {
    let peak = heights.iter().copied().fold(0.0, f64::max);
    // A range taken from the samples themselves ends in a bin with a few counts.
    let one_count = heights.iter().copied().filter(|&height| height > 0.0).fold(peak, f64::min);
    let last = heights[heights.len() - 1];
    let is_cut_above =
        last > HIGHEST_SPARSE_CUT * peak || (last > HIGHEST_CUT * peak && last > FEW_COUNTS * one_count);
    // The rise from 0 is so slow that only a start past half the peak cuts off enough to move a moment.
    let is_cut_below = offset > 1.0 && heights[0] > 0.5 * peak;
    (is_cut_above || is_cut_below).then(|| {
        let end = if is_cut_above { "ends" } else { "begins" };
        format!("the histogram {end} where it is still high, so the moments miss a tail; bin a wider range")
    })
}

pub fn read(mut table: Table, layout: &Layout) -> Result<Data> {
    let used = [layout.distances, layout.heights];
    let labels = used.map(|index| table.columns.describe(index));
    let (mut distances, mut heights) = (Vec::new(), Vec::new());
    table.for_each_row(&used, |row| {
        require!(heights.len() < MOST_BINS, Limit, "a histogram is limited to {MOST_BINS} bins");
        distances.push(number(row.get(layout.distances), &labels[0])?);
        heights.push(number(row.get(layout.heights), &labels[1])?);
        Ok(())
    })?;
    Ok(layout.data(&table.columns, &distances, &heights)?.noting(table.notes))
}
