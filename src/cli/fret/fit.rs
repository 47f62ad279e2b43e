//! The fit of a whole chain, once for each condition.

use rayon::prelude::*;

use crate::cli::output::{Cell, Column, Format, Output, Sheet};
use crate::fret::{ChainFit, Labelled, PairStudy};
use crate::report::Report;
use crate::{Error, Result};

/// Fits the rows of each condition. They keep the order in which they first appear.
pub fn by_condition(study: &PairStudy, rows: Vec<(String, Labelled)>) -> Result<Vec<(String, ChainFit)>> {
    let (mut groups, mut places) = (Vec::<(String, Vec<Labelled>)>::new(), std::collections::HashMap::new());
    for (condition, row) in rows {
        let place = *places.entry(condition.clone()).or_insert(groups.len());
        if place == groups.len() {
            groups.push((condition, Vec::new()));
        }
        groups[place].1.push(row);
    }
    let fit = |(condition, rows): (String, Vec<Labelled>)| {
        let located = |error: Error| {
            if condition.is_empty() { error } else { error.within(format!("condition {condition}")) }
        };
        study.fit(&rows).map_err(located).map(|fit| (condition.clone(), fit))
    };
    groups.into_par_iter().map(fit).collect()
}

/// The sheets of all conditions as one, with the condition in the first column. A model that did not converge leaves its
/// cells empty.
fn stacked(sheets: Vec<(&str, Sheet)>) -> Sheet {
    let mut columns: Vec<Column> = Vec::new();
    for column in sheets.iter().flat_map(|(_, sheet)| &sheet.columns) {
        if !columns.contains(column) {
            columns.push(column.clone());
        }
    }
    let mut rows = Vec::new();
    for (condition, sheet) in &sheets {
        let places: Vec<_> =
            columns.iter().map(|column| sheet.columns.iter().position(|own| own == column)).collect();
        rows.extend(sheet.rows.iter().map(|row| {
            let cells = places.iter().map(|place| place.map_or(Cell::Empty, |place| row[place].clone()));
            [Cell::UserText((*condition).to_owned())].into_iter().chain(cells).collect()
        }));
    }
    columns.insert(0, Column::plain("condition"));
    Sheet { columns, rows, ..Sheet::default() }
}

/// A reader gets the rows of the fits and the table of pairs, and a program one of the two.
pub fn output(fits: &[(String, ChainFit)], format: Format, explains: bool, shows_pairs: bool) -> Output {
    let (mut all, mut rows, mut pairs) = (Report::default(), Vec::new(), Vec::new());
    let is_sorted = !fits[0].0.is_empty();
    for (condition, fit) in fits {
        let report = fit.report();
        rows.push((&**condition, Output::of_report(&report, format, explains).sheets.remove(0)));
        pairs.push((&**condition, Sheet::from(fit.table())));
        let opening =
            if is_sorted { format!("At {}: ", crate::error::quoted(condition)) } else { String::new() };
        all.answer.extend(report.answer.iter().map(|sentence| format!("{opening}{sentence}")));
        if all.warnings.is_empty() {
            all.warnings = report.warnings;
        }
        if report.legend.len() > all.legend.len() {
            all.legend = report.legend;
        }
    }
    let [rows, pairs] =
        [rows, pairs].map(|mut sheets| if is_sorted { stacked(sheets) } else { sheets.remove(0).1 });
    let mut output = Output::of_report(&all, format, explains);
    output.sheets = match format {
        _ if shows_pairs => vec![pairs],
        Format::Table => vec![rows, pairs],
        _ => vec![rows],
    };
    output
}
