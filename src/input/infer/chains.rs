//! Which chain a row belongs to, and which rows make up one chain.

use crate::Result;
use crate::error::require;
use crate::input::columns::{Column, Columns};
use crate::input::names::Meaning;
use crate::input::options::Options;
use crate::input::plan::{Dealing, Gathering};
use crate::settings::Setting;

fn repeats(column: &Column) -> bool {
    column.values.is_empty() || column.rises().any(|rise| rise <= 0.0)
}

/// Whether each of the first times stands in the same number of rows, two or more.
fn is_in_turn(clock: &Column) -> bool {
    let rows: Vec<usize> = clock.values.chunk_by(|a, b| a == b).map(<[f64]>::len).collect();
    let whole_frames = &rows[..rows.len().saturating_sub(1)];
    rows.first().is_some_and(|&first| first > 1 && whole_frames.iter().all(|&count| count == first))
}

/// Decides which chain each row belongs to: by a label if there is one, and otherwise by a clock.
pub fn dealing(columns: &Columns, options: &Options) -> Result<Dealing> {
    if options.counts {
        return Ok(Dealing::None);
    }
    let mut labels = columns.those(|column| {
        column.meaning == Meaning::ChainLabel || (column.meaning == Meaning::Identifier && repeats(column))
    });
    labels.retain(|&index| index < columns.width());
    if let Some(key) = &options.chain_column {
        labels = vec![columns.find(key)?];
        require!(
            labels[0] < columns.width(),
            Invalid,
            "the labels of the chains have another shape than the samples"
        );
    }
    let is_clock = |&index: &usize| columns.is_clock(index) && !columns.all[index].values.is_empty();
    Ok(match (&labels[..], (0..columns.width()).find(is_clock)) {
        ([_, _, ..], _) => {
            return Err(columns.refusal(columns.which(
                "the label of the chain",
                &labels,
                Setting::ChainColumn,
            )));
        }
        (&[label], _) => Dealing::ByLabel(label),
        (_, Some(clock)) if columns.is_whole && columns.all[clock].rises().all(|rise| rise == 0.0) => {
            Dealing::None
        }
        (_, Some(clock)) if is_in_turn(&columns.all[clock]) => Dealing::InTurn(clock),
        (_, Some(clock)) => Dealing::OnRestart(clock),
        _ => Dealing::None,
    })
}

/// For a table with one bead to a row, returns the number of beads, how to gather them, and the columns with one row
/// for each chain.
pub fn gathering(columns: &Columns, options: &Options) -> Result<(usize, Gathering, Columns)> {
    let label = options.chain_column.as_ref().map(|key| columns.find(key)).transpose()?;
    let counters = (0..columns.width()).filter(|&index| columns.is_clock(index) || label == Some(index));
    let (counting, constant): (Vec<usize>, Vec<usize>) =
        counters.partition(|&index| columns.all[index].rises().next().is_some_and(|rise| rise > 0.0));
    // A chain ends where its time or its label changes, or where the count of its beads starts again.
    let changes =
        constant.iter().filter_map(|&index| columns.all[index].rises().position(|rise| rise != 0.0));
    let restarts =
        counting.iter().filter_map(|&index| columns.all[index].rises().position(|rise| rise <= 0.0));
    let Some(count) = changes.chain(restarts).min().map(|last| last + 1).filter(|&count| count > 1) else {
        return Err(columns.refusal(
            "each row holds one bead, and no column shows where a chain ends; add one for the frame, the chain or the bead",
        ));
    };
    let mut by_chain = columns.clone();
    for (index, column) in by_chain.all.iter_mut().enumerate() {
        column.values = column.values.iter().copied().step_by(count).collect();
        if counting.contains(&index) {
            *column = Column::default();
        }
    }
    let counter =
        counting.iter().copied().max_by_key(|&index| columns.all[index].meaning == Meaning::BeadLabel);
    Ok((count, Gathering { constant, counter }, by_chain))
}

/// Whether, in rows of `width` samples, neighbours in a row are clearly more alike than those in a column.
pub fn rows_are_chains(distances: &[f64], width: usize) -> bool {
    let count = distances.len();
    let roughness = |stride: usize| {
        let steps = distances.iter().zip(distances.iter().skip(stride)).map(|(a, b)| (a - b).abs());
        steps.sum::<f64>() / count.saturating_sub(stride) as f64
    };
    // For independent samples the ratio of the two is 1 ± 1/√count. Where the first row is all that is seen, its far
    // end stands in for the next.
    width > 1 && roughness(1) < roughness(width.min(count / 2)) * (1.0 - 5.0 / (count as f64).sqrt())
}
