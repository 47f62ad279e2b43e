//! Reads the coefficients of a series, with their rounding.

use std::path::Path;

use super::formats::{open_text, with_file};
use super::text::content::Content;
use super::text::fields::{normalize, to_f64};
use super::text::table::TextTable;
use crate::error::{quoted, require};
use crate::precise::Measured;
use crate::resum::Divergent;
use crate::settings::{DecimalMark, Setting};
use crate::{Error, Result};

/// Reads a series, given one coefficient a line from order 0, as order and value, or all on one
/// line. `column` names the values in a wider table. Returns it with notes on what was assumed.
///
/// # Errors
/// If the file cannot be read, or does not hold 3 to 121 coefficients.
pub fn read_series(
    path: &Path,
    column: Option<&str>,
    mark: Option<DecimalMark>,
) -> Result<(Divergent, Vec<String>)> {
    series_in(path, column, mark).map_err(Error::in_words)
}

pub(crate) fn series_in(
    path: &Path,
    column: Option<&str>,
    mark: Option<DecimalMark>,
) -> Result<(Divergent, Vec<String>)> {
    with_file(path, |bytes| {
        let mut table = TextTable::open(Content::plain(open_text(bytes)?), mark)?;
        let mut texts = Vec::new();
        let last_line = if table.is_one_row() && column.is_none() && table.columns.all.len() > 2 {
            table.for_each_row(&[], |row| {
                row.iter().filter(|field| !field.is_empty()).try_for_each(|field| push(&mut texts, field))
            })?
        } else {
            read_rows(&mut table, column, &mut texts)?
        };
        let series =
            Divergent::from_text(&texts).map_err(|error| error.within(format_args!("line {last_line}")))?;
        Ok((series, table.notes))
    })
}

fn push(texts: &mut Vec<String>, field: &str) -> Result<()> {
    require!(
        texts.len() < Divergent::MOST_TERMS,
        Limit,
        "a series is limited to {} coefficients",
        Divergent::MOST_TERMS
    );
    let text = normalize(field);
    text.parse::<Measured>().map_err(|error| match error {
        Error::Invalid(_) => Error::Invalid(format!("{} is not a decimal or a fraction", quoted(field))),
        other => other,
    })?;
    texts.push(text);
    Ok(())
}

/// Reads one coefficient from each row, and returns the last line.
fn read_rows(table: &mut TextTable, key: Option<&str>, texts: &mut Vec<String>) -> Result<u64> {
    let (columns, width) = (&table.columns, table.columns.all.len());
    let values = match key {
        Some(key) => columns.find(key)?,
        None => columns.find_any(&["value", "coefficient"]).or((width <= 2).then(|| width - 1)).ok_or_else(
            || {
                columns.refusal(columns.which(
                    "the coefficients",
                    &columns.those(|column| column.is_numeric),
                    |key| Setting::Column(vec![key]),
                ))
            },
        )?,
    };
    let orders = columns.find_any(&["order", "k", "n"]).or((values > 0).then_some(0));
    if orders == Some(values) {
        return Err(columns
            .refusal(format!("{} holds orders, and there are no coefficients", columns.describe(values))));
    }
    table.for_each_row(&[values], |row| {
        if let Some(field) = orders.map(|column| row.get(column)) {
            let order = to_f64(field).filter(|order| *order >= 0.0 && order.fract() == 0.0);
            let order = order.ok_or_else(|| Error::Invalid(format!("the order {} is not a whole number", quoted(field))))? as usize;
            // Orders before the first given are zero; after it none may be missing.
            require!(
                texts.is_empty() || order == texts.len(),
                Invalid,
                "order {order} stands where order {} is due; list every order, with 0 for a term that vanishes",
                texts.len()
            );
            texts.resize(order.min(Divergent::MOST_TERMS), "0".to_owned());
        }
        push(texts, row.get(values))
    })
}
