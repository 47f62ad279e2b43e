//! Puts the rows of a table in the order that its own columns state: by time, then by chain, then by bead.

use super::columns::{Column, Columns};
use super::names::{Meaning, is_among, stem};
use super::source::table::{Row, Rows, Wanted};
use crate::Result;
use crate::error::require;
use crate::settings::Setting;

/// The rows are held in memory, which this keeps to half a gigabyte.
const MOST_NUMBERS: usize = 1 << 26;
/// So many of the sorted rows are shown in the columns.
const PREVIEW: usize = 1 << 14;
/// A shuffled clock goes back at every second row. One that restarts does so far less often, or in a regular way.
const LEAST_SETBACKS: f64 = 0.25;

/// The columns to sort by, if the rows are out of order. Shuffled times count only if `may_reorder_samples`.
pub fn keys(columns: &Columns, has_beads: bool, may_reorder_samples: bool) -> Option<Vec<usize>> {
    let find = |test: &dyn Fn(&Column) -> bool| columns.all[..columns.width()].iter().position(test);
    // A column such as `n` or `index` may count anything.
    let time = find(&|column| {
        column.meaning == Meaning::Clock && !is_among(&stem(&column.name), "i n idx index sample")
    });
    let bead = find(&|column| column.meaning == Meaning::BeadLabel).filter(|_| has_beads);
    let is_shuffled = |column: &Column| {
        let setbacks = column.rises().filter(|&rise| rise < 0.0).count();
        let restarts = column.values.windows(2).all(|pair| pair[1] >= pair[0] || pair[1] == column.values[0]);
        setbacks as f64 > LEAST_SETBACKS * column.values.len() as f64 && !restarts
    };
    let beads_are_apart = bead
        .map(|index| &columns.all[index])
        .is_some_and(|column| column.rises().next().is_some_and(|rise| rise <= 0.0) || is_shuffled(column));
    let times_are_shuffled = time.is_some_and(|index| is_shuffled(&columns.all[index]));
    let chain = find(&|column| column.meaning == Meaning::ChainLabel);
    let labels: Vec<usize> = time.into_iter().chain(chain).collect();
    (!labels.is_empty()
        && (beads_are_apart || (times_are_shuffled && (may_reorder_samples || bead.is_some()))))
    .then(|| labels.into_iter().chain(bead).collect())
}

/// Reads all the rows and returns them sorted by the `keys`. The `columns` then show the first of the sorted rows.
pub fn sorted<'a>(rows: Rows, columns: &mut Columns, keys: &[usize]) -> Result<Rows<'a>> {
    let (width, mut numbers) = (columns.width(), Vec::new());
    let mut notes = rows(
        &Wanted {
            samples: keys.to_vec(),
            others: (0..width).filter(|index| !keys.contains(index)).collect(),
        },
        &mut |row| {
            require!(
                numbers.len() < MOST_NUMBERS,
                Limit,
                "the rows are out of order, and only {MOST_NUMBERS} numbers can be sorted; sort them by {}",
                columns.list(keys, ", then ")
            );
            // Text is replaced by its hash, cut to the bits that a double holds.
            let label = |index| row.key(index).map_or(f64::NAN, |hash| (hash >> 12) as f64);
            numbers.extend(
                (0..width).map(
                    |index| {
                        if columns.all[index].is_numeric { row.value(index) } else { label(index) }
                    },
                ),
            );
            Ok(())
        },
    )?;
    let mut order: Vec<u32> = (0..(numbers.len() / width) as u32).collect();
    let key = |row: u32, column: usize| numbers[row as usize * width + column];
    order.sort_by(|&a, &b| {
        keys.iter()
            .map(|&column| key(a, column).total_cmp(&key(b, column)))
            .find(|by| by.is_ne())
            .unwrap_or(a.cmp(&b))
    });
    for (index, column) in columns.all[..width].iter_mut().enumerate().filter(|(_, column)| column.is_numeric)
    {
        column.values = order.iter().take(PREVIEW).map(|&row| key(row, index)).collect();
    }
    columns.is_whole = order.len() <= PREVIEW;
    let note =
        crate::advice::Advice::new(format!("the rows are sorted by {}", columns.list(keys, ", then ")));
    notes.push(note.or("if the first is not a time", [Setting::Ignore(columns.keys(&keys[..1]))]));
    Ok(Box::new(move |_, take| {
        for row in order.into_iter().map(|row| row as usize) {
            take(Row::Numbers(&numbers[row * width..][..width]))
                .map_err(|error| error.within(format_args!("row {}", row + 1)))?;
        }
        Ok(notes)
    }))
}
