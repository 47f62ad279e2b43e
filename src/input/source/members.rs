//! Named arrays, each of which is read only if it is needed.

use super::array::{Array, BATCH, squeezed};
use super::table::{Row, Table};
use crate::Result;
use crate::error::{quoted, require};
use crate::input::columns::{Column, Columns, Companion};
use crate::input::limits::{MOST_COLUMNS, MOST_ROWS};
use crate::input::names::Meaning;
use crate::settings::BinPosition;

/// So many values of each member are enough to judge it by, and a histogram fits whole.
const PREVIEW: usize = 1 << 14;

/// Gives the array, of which no more than so many numbers will be read.
type Open<'a> = Box<dyn Fn(usize) -> Result<Array<'a>> + 'a>;

pub struct Member<'a> {
    pub name: String,
    /// The shape, which is empty for a single number and for anything that is not an array of numbers.
    pub shape: Vec<usize>,
    /// The member holds text, and its numbers only tell the entries apart.
    pub is_text: bool,
    pub open: Open<'a>,
}

impl Member<'_> {
    /// The length, if the array has one dimension.
    pub fn length(&self) -> Option<usize> {
        if let [length] = squeezed(&self.shape)[..] { Some(length) } else { None }
    }

    /// How it appears beside the columns of a table.
    pub fn as_companion(&self) -> Column {
        let companion = Companion {
            label: format!("the array {}", quoted(&self.name)),
            shape: self.shape.clone(),
            may_be_flat: true,
            heading: self.name.clone(),
            times: None,
        };
        let column = Column { companion: Some(companion), ..Column::new(&self.name, Vec::new()) };
        if squeezed(&self.shape).is_empty() {
            Column { meaning: Meaning::Unrelated, ..column }
        } else {
            column
        }
    }
}

/// Lists side by side, as a table of `count` rows. A longer list holds the edges of so many bins.
pub fn side_by_side<'a>(members: Vec<Member<'a>>, count: usize) -> Result<Table<'a>> {
    require!(count <= MOST_ROWS, Limit, "the input is limited to {MOST_ROWS} rows");
    require!(members.len() <= MOST_COLUMNS, Limit, "the input is limited to {MOST_COLUMNS} columns");
    let mut all = Vec::new();
    for member in &members {
        let values = (member.open)(PREVIEW)?.peek(PREVIEW.min(count))?;
        let mut column = Column::new(&member.name, if member.is_text { Vec::new() } else { values });
        column.is_numeric = !member.is_text && !column.values.iter().all(|x| x.is_nan());
        column.bin_position = (member.length() > Some(count)).then_some(BinPosition::Left);
        all.push(column);
    }
    let mut table = Table::new(Columns::of(all, count <= PREVIEW), move |wanted, take| {
        let mut lists = Vec::new();
        for &index in wanted.samples.iter().chain(&wanted.others) {
            lists.push((index, (members[index].open)(usize::MAX)?, Vec::new()));
        }
        let mut row = vec![f64::NAN; members.len()];
        for first in (0..count).step_by(BATCH) {
            let rows = BATCH.min(count - first);
            for (_, list, batch) in &mut lists {
                batch.resize(rows, 0.0);
                list.fill(batch)?;
            }
            for place in 0..rows {
                lists.iter().for_each(|(index, _, batch)| row[*index] = batch[place]);
                take(Row::Numbers(&row))
                    .map_err(|error| error.within(format_args!("row {}", first + place + 1)))?;
            }
        }
        Ok(Vec::new())
    });
    table.facts.count = Some(count);
    Ok(table)
}
