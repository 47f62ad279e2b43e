//! The library's reports and tables as Python's lists and dicts.

use eedf::report::{Report, Table};
use pyo3::prelude::*;

use crate::call::worded;

#[derive(IntoPyObject)]
struct Row {
    name: String,
    value: f64,
    error: Option<f64>,
    /// The value and the error as the command prints them.
    printed: String,
    meaning: &'static str,
    text: Option<(&'static str, String)>,
}

#[derive(IntoPyObject)]
pub struct Reported {
    answer: Vec<String>,
    /// The numbers, and after them the rows of the verdict and the warnings.
    rows: Vec<Row>,
    notes: Vec<String>,
    warnings: Vec<String>,
    verdict: Option<&'static str>,
}

impl From<Report> for Reported {
    fn from(report: Report) -> Self {
        let row = |row: eedf::report::Row| Row {
            name: row.name,
            value: row.value.number,
            error: row.value.error,
            printed: row.value.to_string(),
            meaning: row.meaning,
            text: row.text,
        };
        Self {
            rows: report.records(worded).into_iter().map(row).collect(),
            notes: report.notes.iter().map(worded).chain(report.legend).collect(),
            warnings: report.warnings.iter().map(worded).collect(),
            verdict: report.verdict.map(|verdict| verdict.keyword),
            answer: report.answer,
        }
    }
}

/// Each column of a table with its name, and after it any column of its errors.
pub type Columns = Vec<(String, Vec<f64>)>;

pub fn columns(Table { headings, rows, .. }: Table) -> Columns {
    let mut columns = Vec::new();
    for (index, heading) in headings.into_iter().enumerate() {
        let errors = || rows.iter().map(|row| row[index].error.unwrap_or(f64::NAN)).collect();
        columns.push((heading.name, rows.iter().map(|row| row[index].number).collect()));
        columns.extend(heading.error.map(|name| (name, errors())));
    }
    columns
}
