//! Reads the rows of a table as samples, and sorts them into chains.

use std::collections::HashMap;

use super::choice::Choice;
use super::collector::Arrangement;
use super::columns::{Column, Columns};
use super::data::Data;
use super::names::Meaning;
use super::options::keys;
use super::text::fields::{Fields, number, to_f64};
use super::text::table::Table;
use super::{Options, Setting, histogram};
use crate::Result;
use crate::advice::Advice;
use crate::error::require;

/// Whole numbers below this label a chain by themselves. Other labels are looked up.
const DIRECT_LABELS: u32 = 1 << 24;
const MOST_NAMED_CHAINS: usize = 500_000;

/// How the rows of a table are dealt out to chains.
enum Dealing {
    One,
    /// A column names the chain.
    ByLabel {
        column: usize,
        named: HashMap<String, u32>,
    },
    /// Each time has one row for each chain.
    InTurn {
        clock: usize,
        time: String,
        turn: u32,
    },
    /// A new chain begins whenever the clock is back at its start.
    OnRestart {
        clock: usize,
        start: String,
        has_moved: bool,
        chain: u32,
    },
}

fn repeats(column: &Column) -> bool {
    column.values.is_empty() || column.rises().any(|rise| rise <= 0.0)
}

/// Whether each of the first times stands in the same number of rows, two or more.
fn is_in_turn(clock: &Column) -> bool {
    let rows: Vec<usize> = clock.values.chunk_by(|a, b| a == b).map(<[f64]>::len).collect();
    let whole_frames = &rows[..rows.len().saturating_sub(1)];
    rows.first().is_some_and(|&first| first > 1 && whole_frames.iter().all(|&count| count == first))
}

impl Dealing {
    fn new(columns: &Columns, options: &Options) -> Result<Self> {
        let labels = columns.those(|column| {
            column.meaning == Meaning::ChainLabel
                || (column.meaning == Meaning::Identifier && repeats(column))
        });
        let label = match &options.chain_column {
            Some(key) => Some(columns.find(key)?),
            None if labels.len() > 1 => {
                return Err(columns.refusal(columns.which(
                    "the label of the chain",
                    &labels,
                    Setting::ChainColumn,
                )));
            }
            None => labels.first().copied(),
        };
        Ok(match (label, (0..columns.all.len()).find(|&index| columns.is_clock(index))) {
            (Some(column), _) => Self::ByLabel { column, named: HashMap::new() },
            (None, Some(clock)) if is_in_turn(&columns.all[clock]) => {
                Self::InTurn { clock, time: String::new(), turn: 0 }
            }
            (None, Some(clock)) => {
                Self::OnRestart { clock, start: String::new(), has_moved: false, chain: 0 }
            }
            (None, None) => Self::One,
        })
    }

    /// A small number for the chain of the next row.
    fn chain_of(&mut self, row: Fields) -> Result<u32> {
        Ok(match self {
            Self::One => 0,
            Self::ByLabel { column, named } => {
                let label = row.get(*column);
                require!(!label.is_empty(), Invalid, "the label of the chain is empty");
                // Whole numbers take the even places, and names the odd ones.
                if let Ok(number @ ..DIRECT_LABELS) = label.parse() {
                    2 * number
                } else if let Some(&place) = named.get(label) {
                    place
                } else {
                    require!(
                        named.len() < MOST_NAMED_CHAINS,
                        Limit,
                        "at most {MOST_NAMED_CHAINS} chains can have names; number them"
                    );
                    let place = 2 * named.len() as u32 + 1;
                    named.insert(label.to_owned(), place);
                    place
                }
            }
            Self::InTurn { clock, time, turn } => {
                *turn = if row.get(*clock) == time { *turn + 1 } else { 0 };
                row.get(*clock).clone_into(time);
                *turn
            }
            Self::OnRestart { clock, start, has_moved, chain } => {
                if start.is_empty() {
                    row.get(*clock).clone_into(start);
                }
                let is_at_start = row.get(*clock) == start;
                *chain += u32::from(is_at_start && *has_moved);
                *has_moved = !is_at_start;
                *chain
            }
        })
    }

    fn reason(&self, columns: &Columns) -> Option<String> {
        match self {
            Self::One => None,
            Self::ByLabel { column, .. } => Some(format!("{} names the chain", columns.describe(*column))),
            Self::InTurn { clock, .. } => {
                Some(format!("rows with the same {} are different chains", columns.describe(*clock)))
            }
            Self::OnRestart { clock, .. } => {
                Some(format!("a new chain begins wherever {} starts again", columns.describe(*clock)))
            }
        }
    }
}

/// What a table holds, be it samples or a histogram.
pub fn read(mut table: Table, options: &Options) -> Result<Data> {
    if let Some(layout) = histogram::Layout::find(&table.columns, options)? {
        return histogram::read(table, &layout, options);
    }
    let mut choice = Choice::new(&table.columns, options)?;
    let mut dealing = Dealing::new(&table.columns, options)?;
    // Labels are kept from the first row that is not of chain 0.
    let (mut rows, mut labels, mut numbers) = (0, Vec::<u32>::new(), Vec::new());
    let (used, of_samples) = (choice.columns.clone(), choice.labels.len());
    table.for_each_row(&used, |row| {
        numbers.clear();
        for (&column, label) in used.iter().zip(&choice.labels) {
            numbers.push(number(row.get(column), label)?);
        }
        numbers.extend(used[of_samples..].iter().map(|&column| to_f64(row.get(column)).unwrap_or(f64::NAN)));
        let chain = dealing.chain_of(row)?;
        if chain > 0 || !labels.is_empty() {
            if choice.chains() > 1 {
                let advice = Advice::new("there are chains in the rows and in the columns");
                return Err(advice
                    .or("for the first column alone", [Setting::Column(keys(choice.first_chain()))])
                    .into());
            }
            labels.resize(rows, 0);
            labels.push(chain);
        }
        rows += 1;
        choice.push(&numbers)
    })?;
    let arrangement = if labels.is_empty() {
        // A clock or a heading says that the rows are frames.
        let has_names = table.columns.all.iter().any(|column| !column.name.is_empty());
        Arrangement::Grid {
            width: choice.chains(),
            is_certain: has_names || choice.columns.len() < table.columns.all.len(),
        }
    } else {
        table.notes.extend(dealing.reason(&table.columns));
        Arrangement::Labels(labels)
    };
    Ok(choice.into_data(&table.columns, arrangement, options)?.noting(table.notes))
}
