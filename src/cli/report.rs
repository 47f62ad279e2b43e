//! The library's reports and tables as sheets.

use super::flags::worded;
use super::output::{Cell, Format, Output, Sheet};
use crate::precise::Estimate;
use crate::report::{Notation, Report, Row, Table, Value};

impl From<Value> for Cell {
    fn from(value: Value) -> Self {
        match value.notation {
            Notation::WithError => Estimate { value: value.number, error: value.error.unwrap_or(0.0) }.into(),
            Notation::Count | Notation::Computed(_) => Self::plain(value),
            Notation::Index => Self::Integer(value.number as i64),
            Notation::Significant(_) | Notation::Whole | Notation::Statistic => {
                Self::Digits(value.to_string())
            }
        }
    }
}

impl From<Table> for Sheet {
    fn from(Table { headings, rows }: Table) -> Self {
        let rows = rows.into_iter().map(|row| row.into_iter().map(Cell::from).collect()).collect();
        Self { columns: headings, rows, ..Self::default() }
    }
}

fn sheet(rows: &[Row], explains: bool) -> Sheet {
    let mut texts: Vec<&str> = rows.iter().filter_map(|row| Some(row.text.as_ref()?.0)).collect();
    texts.dedup();
    let cells = |row: &Row| {
        let text = |column: &&str| {
            let text = row.text.as_ref().filter(|(name, _)| name == column);
            text.map(|(_, text)| Cell::UserText(text.clone())).into()
        };
        let leading = [row.name.as_str().into(), row.value.into()].into_iter();
        leading.chain(texts.iter().map(text)).chain(explains.then(|| row.meaning.into())).collect()
    };
    let columns = [&["name", "value±error"], &texts[..], &["meaning"][..usize::from(explains)]].concat();
    Sheet::new(&columns, rows.iter().map(cells))
}

impl Output {
    /// A reader gets the verdict and the warnings as sentences, and a program gets them as rows too.
    pub fn of_report(report: &Report, format: Format, explains: bool) -> Self {
        let rows = if format == Format::Table { report.rows.clone() } else { report.records(worded) };
        Self::from(sheet(&rows, explains))
            .opening_with(report.answer.clone())
            .noting(report.notes.iter().map(worded))
            .noting(report.legend.clone())
            .noting(report.warnings.iter().map(|warning| format!("warning: {}", worded(warning))))
    }
}
