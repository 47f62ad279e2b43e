//! Results as a table, CSV, JSON or LaTeX.

use std::collections::{HashMap, HashSet};
use std::io::{self, Write};
use std::rc::Rc;

use serde::ser::{Serialize, SerializeSeq, Serializer};

pub use super::cell::Cell;
use super::cell::{Field, without_formula};
pub use crate::report::Heading as Column;

pub const FAILED_CHECK: u8 = 1;
pub const BAD_INPUT: u8 = 2;
pub const INTERRUPTED: u8 = 130;

/// A longer cell overflows its column, so that one long row does not pad the rest.
const WIDEST_COLUMN: usize = 64;

pub const PAGE_WIDTH: usize = 120;
/// Text is not wrapped into less room than this.
const NARROWEST_TEXT: usize = 30;

/// Text that starts at the column `start`, broken between words into lines of the page that start at `indent`.
pub fn wrapped(text: &str, start: usize, indent: usize) -> String {
    let (mut lines, mut column) = (String::new(), start);
    for (index, word) in text.split(' ').enumerate() {
        let length = word.chars().count();
        if index > 0 && column + 1 + length > PAGE_WIDTH.max(indent + NARROWEST_TEXT) {
            (lines, column) = (format!("{lines}\n{:indent$}", ""), indent);
        } else if index > 0 {
            (lines, column) = (lines + " ", column + 1);
        }
        (lines, column) = (lines + word, column + length);
    }
    lines
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    Table,
    Csv,
    Json,
    Latex,
    Equations,
}

/// Writes a line to stderr. There is nowhere to report a failure to.
pub fn tell(message: impl std::fmt::Display) {
    _ = writeln!(io::stderr(), "{message}");
}

impl Column {
    /// `a±b` is the column `a` with its error in `b`.
    pub(super) fn named(names: &str) -> Self {
        let (name, of_error) =
            names.split_once('±').map_or((names, None), |(name, error)| (name, Some(error)));
        Self { name: name.to_owned(), error: of_error.map(str::to_owned) }
    }

    /// A column of a user's file, under a name that is not yet `taken`.
    pub(super) fn of_user(name: &str, taken: &mut HashSet<String>) -> Self {
        let mut name = without_formula(name.replace(char::is_control, " "));
        let (stem, mut copies) = (name.clone(), 0);
        while name.is_empty() || taken.contains(&name) {
            copies += 1;
            // Thousands of columns may share one name.
            name = if copies < 3 {
                format!("input_{name}")
            } else {
                format!("input_{}_{stem}", taken.len() + copies)
            };
        }
        taken.insert(name.clone());
        Self { name, error: None }
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &String> {
        std::iter::once(&self.name).chain(&self.error)
    }
}

pub type TakeRow<'a> = &'a mut dyn FnMut(&[Cell]) -> io::Result<()>;
type MakeRows = dyn Fn(TakeRow) -> io::Result<()>;

/// One row of JSON.
struct Record<'a>(&'a [Column], &'a [Cell]);

impl Serialize for Record<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(
            self.0.iter().zip(self.1).flat_map(|(column, cell)| column.names().zip(cell.fields(false))),
        )
    }
}

/// Rows under a title.
#[derive(Clone, Default)]
pub struct Sheet {
    pub title: String,
    pub columns: Vec<Column>,
    pub rows: Vec<Vec<Cell>>,
    /// Makes further rows as they are printed, where all would not fit into memory.
    pub more: Option<Rc<MakeRows>>,
    /// Whether the last column is text that a table breaks into lines.
    pub wraps: bool,
}

impl Sheet {
    pub fn new(columns: &[&str], rows: impl IntoIterator<Item = Vec<Cell>>) -> Self {
        Self {
            columns: columns.iter().map(|&names| Column::named(names)).collect(),
            rows: rows.into_iter().collect(),
            ..Self::default()
        }
    }

    pub fn titled(self, title: impl Into<String>) -> Self {
        Self { title: title.into(), ..self }
    }

    /// The column names that a reader sees.
    pub fn headings(&self) -> impl Iterator<Item = &str> {
        self.columns.iter().map(|column| column.name.as_str())
    }

    fn for_each_row(&self, take: TakeRow) -> io::Result<()> {
        self.rows.iter().try_for_each(|row| take(row))?;
        self.more.as_ref().map_or(Ok(()), |more| more(take))
    }

    fn widths(&self) -> io::Result<Vec<usize>> {
        let mut widths: Vec<usize> =
            self.headings().map(|heading| heading.chars().count().min(WIDEST_COLUMN)).collect();
        let mut widen = |row: &[Cell]| {
            for (width, cell) in widths.iter_mut().zip(row) {
                *width = Some(cell.text().chars().count())
                    .filter(|&n| n <= WIDEST_COLUMN)
                    .unwrap_or(0)
                    .max(*width);
            }
            Ok(())
        };
        self.for_each_row(&mut widen).map(|()| widths)
    }

    pub fn indent_of_last_column(&self) -> usize {
        self.widths().iter().flatten().rev().skip(1).map(|width| width + 2).sum()
    }

    fn write_table(&self, out: &mut impl Write) -> io::Result<()> {
        let headings: Vec<Cell> = self.headings().map(Cell::from).collect();
        let (widths, indent) = (self.widths()?, self.wraps.then(|| self.indent_of_last_column()));
        if !self.title.is_empty() {
            writeln!(out, "{}", self.title)?;
        }
        let mut write = |row: &[Cell]| {
            let mut padded: Vec<String> =
                row.iter().zip(&widths).map(|(cell, &width)| format!("{:width$}", cell.text())).collect();
            if let (Some(indent), Some(last)) = (indent, padded.last_mut()) {
                *last = wrapped(last.trim_end(), indent, indent);
            }
            writeln!(out, "{}", padded.join("  ").trim_end())
        };
        write(&headings).and_then(|()| self.for_each_row(&mut write))
    }

    fn write_latex(&self, out: &mut impl Write) -> io::Result<()> {
        writeln!(out, r"\begin{{tabular}}{{{}}}", "l".repeat(self.columns.len()))?;
        let headings: Vec<String> = self.headings().map(|heading| Cell::from(heading).latex()).collect();
        writeln!(out, r"{} \\ \hline", headings.join(" & "))?;
        for row in &self.rows {
            writeln!(out, r"{} \\", row.iter().map(Cell::latex).collect::<Vec<_>>().join(" & "))?;
        }
        writeln!(out, r"\end{{tabular}}")
    }
}

/// All that a command prints.
#[derive(Clone, Default)]
pub struct Output {
    /// The answer in words: above the table for a reader, and on stderr beside the other formats.
    answer: Vec<String>,
    pub sheets: Vec<Sheet>,
    /// Below the table for a reader, and on stderr beside the other formats.
    pub notes: Vec<String>,
    pub status: u8,
    verbatim: Option<String>,
}

impl From<Sheet> for Output {
    fn from(sheet: Sheet) -> Self {
        Self::of(vec![sheet])
    }
}

impl Output {
    pub fn of(sheets: Vec<Sheet>) -> Self {
        Self { sheets, ..Self::default() }
    }

    pub fn verbatim(text: String) -> Self {
        Self { verbatim: Some(text), ..Self::default() }
    }

    /// The answer to `--list`.
    pub fn names<'a>(names: impl Iterator<Item = (&'a str, &'a str)>) -> Self {
        Sheet::new(&["name", "description"], names.map(|(name, about)| vec![name.into(), about.into()]))
            .into()
    }

    pub fn opening_with(self, answer: Vec<String>) -> Self {
        Self { answer, ..self }
    }

    pub fn noting(mut self, notes: impl IntoIterator<Item = String>) -> Self {
        self.notes.extend(notes);
        self
    }

    /// One CSV table for all the sheets, with every column that any has.
    fn write_csv(&self, out: &mut impl Write) -> io::Result<()> {
        let (mut names, mut places) = (Vec::new(), HashMap::new());
        for name in self.sheets.iter().flat_map(|sheet| &sheet.columns).flat_map(Column::names) {
            places.entry(name).or_insert_with(|| {
                names.push(name);
                names.len() - 1
            });
        }
        // The writer's own error would hide a closed pipe.
        let plain = |error: csv::Error| match error.into_kind() {
            csv::ErrorKind::Io(error) => error,
            other => io::Error::other(format!("{other:?}")),
        };
        let mut writer = csv::WriterBuilder::new().has_headers(false).from_writer(out);
        writer.write_record(&names).map_err(plain)?;
        for sheet in &self.sheets {
            let places: Vec<Vec<usize>> = sheet
                .columns
                .iter()
                .map(|column| column.names().map(|name| places[name]).collect())
                .collect();
            sheet.for_each_row(&mut |row| {
                let mut record = vec![Field::Null; names.len()];
                for (cell, places) in row.iter().zip(&places) {
                    places.iter().zip(cell.fields(true)).for_each(|(&place, field)| record[place] = field);
                }
                writer.serialize(record).map_err(plain)
            })?;
        }
        writer.flush()
    }

    fn write_json(&self, out: &mut impl Write) -> io::Result<()> {
        let mut serializer = serde_json::Serializer::pretty(&mut *out);
        let mut list = serializer.serialize_seq(None)?;
        for sheet in &self.sheets {
            sheet.for_each_row(&mut |row| Ok(list.serialize_element(&Record(&sheet.columns, row))?))?;
        }
        list.end()?;
        writeln!(out)
    }

    pub fn print(&self, format: Format) -> io::Result<()> {
        let mut out = io::BufWriter::with_capacity(1 << 16, io::stdout().lock());
        if format == Format::Table && !self.answer.is_empty() {
            writeln!(out, "{}\n", self.answer.join("\n"))?;
        }
        match (format, &self.verbatim) {
            (_, Some(text)) => out.write_all(text.as_bytes())?,
            (Format::Csv, _) => self.write_csv(&mut out)?,
            (Format::Json, _) => self.write_json(&mut out)?,
            _ => {
                for (index, sheet) in self.sheets.iter().enumerate() {
                    write!(out, "{}", if index > 0 { "\n" } else { "" })?;
                    if format == Format::Latex {
                        sheet.write_latex(&mut out)?
                    } else {
                        sheet.write_table(&mut out)?
                    }
                }
            }
        }
        if format == Format::Table && !self.notes.is_empty() {
            writeln!(out, "\n{}", self.notes.join("\n"))?;
        }
        out.flush()?;
        self.answer.iter().chain(&self.notes).filter(|_| format != Format::Table).for_each(tell);
        Ok(())
    }
}
