//! Results as a table, CSV, JSON or LaTeX.

use std::io::{self, Write};

use serde_json::{Map, Value};

use crate::exact::Exact;
use crate::precise::{Estimate, Rounded};

pub const FAILED_CHECK: u8 = 1;
pub const BAD_INPUT: u8 = 2;
pub const INTERRUPTED: u8 = 130;

/// A longer cell overflows its column, so that one long row does not pad the rest.
const WIDEST_COLUMN: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    Table,
    Csv,
    Json,
    Latex,
}

#[derive(Clone, Debug)]
pub enum Cell {
    Empty,
    Text(String),
    /// Text from a user's file, which must not act as a formula or steer a terminal.
    UserText(String),
    Integer(i64),
    /// Decimal digits with no error beside them.
    Digits(String),
    Closed(Exact),
    /// A value with its error: one column for a reader, two for a program.
    Measured(Rounded),
}

impl From<&str> for Cell {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

impl From<String> for Cell {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl From<Estimate> for Cell {
    fn from(estimate: Estimate) -> Self {
        estimate.rounded().map_or(Self::Empty, Self::Measured)
    }
}

impl<T: Into<Cell>> From<Option<T>> for Cell {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Empty, Into::into)
    }
}

impl Cell {
    /// A figure that is exact, or whose error is not of interest.
    pub fn plain(value: impl ToString) -> Self {
        Self::Measured(Rounded::plain(value))
    }

    pub fn text(&self) -> String {
        match self {
            Self::Empty => String::new(),
            Self::Text(text) | Self::Digits(text) => text.clone(),
            Self::UserText(text) => text.replace(char::is_control, " "),
            Self::Integer(n) => n.to_string(),
            Self::Closed(exact) => exact.to_string(),
            Self::Measured(rounded) => rounded.compact.clone(),
        }
    }

    fn latex(&self) -> String {
        let escape = |c: char| match c {
            '_' | '&' | '%' | '$' | '#' | '{' | '}' => format!("\\{c}"),
            '^' | '~' => format!("\\{c}{{}}"),
            '<' | '>' => format!("${c}$"),
            '\\' => r"\textbackslash{}".to_owned(),
            _ => c.to_string(),
        };
        match (self, self.text()) {
            (Self::Empty | Self::Text(_) | Self::UserText(_), text) => text.chars().map(escape).collect(),
            (Self::Closed(exact), _) => format!("${}$", exact.to_latex()),
            (_, number) => match number.split_once('e') {
                Some((mantissa, exponent)) => format!(r"${mantissa} \times 10^{{{exponent}}}$"),
                None => format!("${number}$"),
            },
        }
    }
}

/// A column, which for measured cells is two for a program.
#[derive(Clone, Debug)]
pub struct Column {
    name: String,
    of_error: Option<String>,
}

/// `a±b` is the column `a` with its error in `b`.
impl From<&str> for Column {
    fn from(names: &str) -> Self {
        let (name, of_error) =
            names.split_once('±').map_or((names, None), |(name, error)| (name, Some(error)));
        Self { name: name.to_owned(), of_error: of_error.map(str::to_owned) }
    }
}

impl Column {
    /// A column of a user's file, under a name that none of the `others` has.
    pub fn of_user(name: &str, others: &[Self]) -> Self {
        let mut name = without_formula(name.replace(char::is_control, " "));
        while name.is_empty() || others.iter().flat_map(Self::names).any(|taken| *taken == name) {
            name.insert_str(0, "input_");
        }
        Self { name, of_error: None }
    }

    fn names(&self) -> impl Iterator<Item = &String> {
        std::iter::once(&self.name).chain(&self.of_error)
    }
}

/// Text that a spreadsheet will not evaluate.
fn without_formula(text: String) -> String {
    if text.trim().starts_with(['=', '+', '-', '@']) { format!("'{text}") } else { text }
}

/// Rows under a title.
#[derive(Clone, Debug, Default)]
pub struct Sheet {
    pub title: String,
    pub columns: Vec<Column>,
    pub rows: Vec<Vec<Cell>>,
}

impl Sheet {
    pub fn new(columns: &[&str], rows: impl IntoIterator<Item = Vec<Cell>>) -> Self {
        Self {
            title: String::new(),
            columns: columns.iter().map(|&names| names.into()).collect(),
            rows: rows.into_iter().collect(),
        }
    }

    pub fn titled(self, title: impl Into<String>) -> Self {
        Self { title: title.into(), ..self }
    }

    /// The column names that a reader sees.
    pub fn headings(&self) -> impl Iterator<Item = &str> {
        self.columns.iter().map(|column| column.name.as_str())
    }

    fn records(&self, format: Format) -> impl Iterator<Item = Map<String, Value>> {
        let fields = move |(column, cell): (&Column, &Cell)| -> Vec<(String, Value)> {
            let values = match cell {
                Cell::Empty => vec![Value::Null; 2],
                Cell::Integer(n) => vec![(*n).into()],
                Cell::Measured(rounded) => vec![rounded.value.as_str().into(), rounded.error.as_str().into()],
                Cell::UserText(text) => {
                    // Both formats can hold a line break.
                    let text = text.replace(|c: char| c.is_control() && c != '\n', " ");
                    vec![if format == Format::Csv { without_formula(text) } else { text }.into(), Value::Null]
                }
                other => vec![other.text().into(), Value::Null],
            };
            column.names().cloned().zip(values).collect()
        };
        self.rows.iter().map(move |row| self.columns.iter().zip(row).flat_map(fields).collect())
    }

    fn write_table(&self, out: &mut impl Write) -> io::Result<()> {
        let mut lines = vec![self.headings().map(str::to_owned).collect::<Vec<_>>()];
        lines.extend(self.rows.iter().map(|row| row.iter().map(Cell::text).collect()));
        let width = |column: usize| {
            lines.iter().map(|line| line[column].chars().count()).filter(|&n| n <= WIDEST_COLUMN).max()
        };
        let widths: Vec<usize> = (0..self.columns.len()).map(|column| width(column).unwrap_or(0)).collect();
        if !self.title.is_empty() {
            writeln!(out, "{}", self.title)?;
        }
        for line in &lines {
            let padded: Vec<String> =
                line.iter().zip(&widths).map(|(text, &width)| format!("{text:width$}")).collect();
            writeln!(out, "{}", padded.join("  ").trim_end())?;
        }
        Ok(())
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
#[derive(Clone, Debug, Default)]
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
        let mut columns: Vec<&str> = Vec::new();
        for column in self.sheets.iter().flat_map(|sheet| &sheet.columns).flat_map(Column::names) {
            if !columns.contains(&column.as_str()) {
                columns.push(column);
            }
        }
        let mut writer = csv::Writer::from_writer(Vec::new());
        writer.write_record(&columns)?;
        for record in self.sheets.iter().flat_map(|sheet| sheet.records(Format::Csv)) {
            writer.write_record(columns.iter().map(|&column| match record.get(column) {
                Some(Value::String(text)) => text.clone(),
                Some(Value::Number(n)) => n.to_string(),
                _ => String::new(),
            }))?;
        }
        out.write_all(&writer.into_inner().map_err(|error| error.into_error())?)
    }

    pub fn print(&self, format: Format) -> io::Result<()> {
        let mut out = io::BufWriter::new(io::stdout().lock());
        if format == Format::Table && !self.answer.is_empty() {
            writeln!(out, "{}\n", self.answer.join("\n"))?;
        }
        match (format, &self.verbatim) {
            (_, Some(text)) => out.write_all(text.as_bytes())?,
            (Format::Csv, _) => self.write_csv(&mut out)?,
            (Format::Json, _) => {
                serde_json::to_writer_pretty(
                    &mut out,
                    &self.sheets.iter().flat_map(|sheet| sheet.records(format)).collect::<Vec<_>>(),
                )?;
                writeln!(out)?;
            }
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
        self.answer.iter().chain(&self.notes).filter(|_| format != Format::Table).for_each(super::tell);
        Ok(())
    }
}
