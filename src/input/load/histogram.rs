//! Rows of distances and heights as bins of equal width.

use crate::Result;
use crate::advice::Advice;
use crate::error::require;
use crate::input::columns::Columns;
use crate::input::data::{Bins, Data, Numbers};
use crate::input::limits::{LEAST_BINS, MOST_BINS};
use crate::input::plan::HistogramPlan;
use crate::input::source::table::{Rows, Wanted};
use crate::settings::{BinPosition, Setting};

/// So many equal bins at the end of a free energy are a ceiling that stands for no counts. Bins of one count each
/// are equal too, but so many in a row, with no empty one among them, are rare.
const LEAST_CEILING: usize = 4;

/// A printed distance may be off by this share of a bin. Up to a quarter, the rises still round to whole bins.
const MOST_ROUNDING: f64 = 0.2;

/// A height this small a share of the peak is rounding, whatever its sign.
const ROUNDING: f64 = 1e-12;

/// Leaving out this share of the weight moves the cumulative distribution by a tenth of what a good fit may miss.
const MOST_SPILT: f64 = 1e-3;

/// The first distance and the width, if distances were printed so coarsely that neighbours coincide, and none is missing.
fn rounded_grid(distances: &[f64]) -> Option<[f64; 2]> {
    let last = distances.len() - 1;
    let width = (distances[last] - distances[0]) / last as f64;
    let starts = || distances.iter().enumerate().map(|(bin, distance)| distance - bin as f64 * width);
    let first = starts().sum::<f64>() / distances.len() as f64;
    let has_twins = distances.windows(2).any(|pair| pair[0] == pair[1]);
    (has_twins && starts().all(|start| (start - first).abs() < 1.5 * width)).then_some([first, width])
}

/// The first distance, the width, and the heights with a zero for each bin that is missing.
fn filled_grid(distances: &[f64], heights: &[f64]) -> Result<([f64; 2], Vec<f64>)> {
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
    require!(
        steps.iter().sum::<f64>() < MOST_BINS as f64,
        Limit,
        "a histogram is limited to {MOST_BINS} bins"
    );
    let mut indices = vec![0.0];
    steps.iter().for_each(|step| indices.push(indices[indices.len() - 1] + step));
    // A straight line through all of them averages the rounding out.
    let [mean_index, mean] = [&indices[..], distances].map(|all| all.iter().sum::<f64>() / all.len() as f64);
    let moment =
        |other: &[f64]| indices.iter().zip(other).map(|(index, x)| (index - mean_index) * x).sum::<f64>();
    let width = moment(distances) / moment(&indices);
    let first = mean - width * mean_index;
    let mut filled = Vec::new();
    for ((&index, distance), &height) in indices.iter().zip(distances).zip(heights) {
        require!(
            index as usize >= filled.len() && ((distance - first) / width - index).abs() < MOST_ROUNDING,
            Invalid,
            "the bins differ in width near {distance}, so heights may be counts or densities; use bins of equal width"
        );
        filled.resize(index as usize, 0.0);
        filled.push(height);
    }
    Ok(([first, width], filled))
}

/// Empties the bins below zero, into which a smoothing kernel spills, with a note. The first is `offset` bins from zero.
fn clear_below_zero(heights: &mut [f64], offset: f64) -> Result<Option<Advice>> {
    let total: f64 = heights.iter().sum();
    // A centre that is meant to be 0 may be rounded below it.
    let below = (0..heights.len()).take_while(|&bin| offset + (bin as f64) < -0.01).count();
    let spilt = heights[..below].iter().sum::<f64>() / total;
    require!(
        spilt <= MOST_SPILT,
        Invalid,
        "the histogram reaches below zero, as that of one component does; bin the distance, or smooth it less"
    );
    heights[..below].fill(0.0);
    Ok((spilt > 0.0)
        .then(|| format!("the bins below zero hold {spilt:.0e} of the weight, and are left out").into()))
}

/// Turns a free energy into heights, and returns a note if it has a ceiling.
fn exponentiate(energies: &mut [f64], kt: f64) -> Option<Advice> {
    let lowest = energies.iter().copied().fold(f64::INFINITY, f64::min);
    let highest = energies.iter().copied().fold(lowest, f64::max);
    let has_ceiling = highest.is_finite()
        && energies.iter().rev().take_while(|&&energy| energy == highest).count() >= LEAST_CEILING;
    for energy in energies {
        *energy = if has_ceiling && *energy == highest { 0.0 } else { ((lowest - *energy) / kt).exp() };
    }
    has_ceiling.then(|| format!("the bins at the ceiling of {highest} are taken to be empty").into())
}

pub fn load(rows: Rows, columns: &Columns, plan: &HistogramPlan) -> Result<Data> {
    let [axis, label] = [plan.distances, plan.heights].map(|index| columns.describe(index));
    let (mut distances, mut heights) = (Vec::new(), Vec::new());
    let wanted = Wanted { samples: vec![plan.distances, plan.heights], others: Vec::new() };
    let mut notes = rows(&wanted, &mut |row| {
        require!(heights.len() < MOST_BINS, Limit, "a histogram is limited to {MOST_BINS} bins");
        distances.push(row.finite(plan.distances, &axis)?);
        // A free energy is infinite where nothing was sampled.
        let is_unsampled = row.value(plan.heights) == f64::INFINITY;
        heights.push(if is_unsampled { f64::INFINITY } else { row.finite(plan.heights, &label)? });
        Ok(())
    })?;
    let kind = if plan.thermal_energy.is_some() { "a free energy" } else { "a histogram" };
    let edges = match plan.position {
        Some(BinPosition::Left) => "the lower edges in ",
        Some(BinPosition::Right) => "the upper edges in ",
        _ => "",
    };
    notes.insert(0, format!("this is {kind}, of {label} against {edges}{axis}").into());
    notes.extend(plan.thermal_energy.and_then(|kt| exponentiate(&mut heights, kt)));
    Ok(assemble(&distances, &heights, plan)?.noting(notes))
}

fn assemble(distances: &[f64], heights: &[f64], plan: &HistogramPlan) -> Result<Data> {
    let HistogramPlan { position, power, independent_samples, .. } = *plan;
    require!(
        distances.iter().chain(heights).all(|x| x.is_finite()),
        Invalid,
        "the histogram holds NaN or an infinity"
    );
    let noise = ROUNDING * heights.iter().copied().fold(0.0, f64::max);
    require!(heights.iter().all(|&height| height >= -noise), Invalid, "the histogram has a negative height");
    let heights: Vec<f64> = heights.iter().map(|height| height.max(0.0)).collect();
    let occupied = heights.iter().filter(|&&height| height > 0.0).count();
    require!(
        occupied >= LEAST_BINS,
        Invalid,
        "a histogram needs {LEAST_BINS} bins that are not empty, got {occupied}; bin more finely"
    );
    let ([first, width], mut filled) = match rounded_grid(distances) {
        Some(grid) => (grid, heights),
        None => filled_grid(distances, &heights)?,
    };

    let first_centre = match position {
        Some(BinPosition::Left) => first + width / 2.0,
        Some(BinPosition::Right) => first - width / 2.0,
        Some(BinPosition::Centres) | None => first,
    };
    let mut notes = Vec::from_iter(clear_below_zero(&mut filled, first_centre / width)?);
    for (bin, height) in filled.iter_mut().enumerate() {
        *height *= (first_centre / width + bin as f64).powi(power);
    }
    let mut doubts = Vec::from_iter(cut_end(&filled, first_centre / width).map(Advice::from));
    if position.is_none() {
        let lower = [Setting::Histogram(BinPosition::Left)];
        // A bin from 0 would hold a seventh of the next, which is many counts if that is far above the least.
        let least = filled.iter().copied().filter(|&height| height > 0.0).fold(f64::INFINITY, f64::min);
        let is_curve = filled[0] == 0.0 && filled[1] > 100.0 * least && power == 0;
        if distances[0] == 0.0 && !is_curve {
            let advice = Advice::new("the first distance is 0, so these may be the bins' lower edges");
            doubts.push(
                advice.or("if they are", lower).or("if not", [Setting::Histogram(BinPosition::Centres)]),
            );
        } else {
            notes.push(
                Advice::new("the distances are taken for the centres of the bins")
                    .or("if they are the lower edges", lower),
            );
        }
    }
    let bins = Bins { first_centre, width, heights: filled, independent_samples };
    Ok(Data { notes, doubts, ..Data::new(Numbers::Histogram(bins)) })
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
    let is_cut_below = offset > 1.0 + MOST_ROUNDING && heights[0] > 0.5 * peak;
    (is_cut_above || is_cut_below).then(|| {
        let end = if is_cut_above { "ends" } else { "begins" };
        format!("the histogram {end} where it is still high, so the moments miss a tail; bin a wider range")
    })
}
