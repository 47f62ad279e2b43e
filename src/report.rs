//! Results as named rows. The library describes each result once, and the table, CSV, JSON and Python all show that.
//!
//! ```
//! use eedf::assess::Assessment;
//! use eedf::input::Options;
//!
//! let data = Options::default().read("docs/examples/distances.csv".as_ref())?;
//! let report = Assessment::new(data)?.report();
//! assert_eq!(report.row("R_rms").unwrap().value.to_string(), "63.64(77)");
//! # Ok::<(), eedf::Error>(())
//! ```

use std::fmt;

use crate::advice::Advice;
use crate::precise::{Estimate, significant};

/// A number that prints with the digits it deserves.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Value {
    /// The number, unrounded.
    pub number: f64,
    /// Its standard error, if it has one.
    pub error: Option<f64>,
    pub(crate) notation: Notation,
}

/// How a [`Value`] is written.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Notation {
    /// To the second digit of its error, as `1.514(20)`.
    WithError,
    /// An exact whole number.
    Count,
    /// A whole number that labels a row of a table.
    Index,
    /// A result of exact inputs, to this many significant digits.
    Computed(usize),
    /// A number with no known error, to this many significant digits.
    Significant(usize),
    /// A number with no known error, to the nearest whole number.
    Whole,
    /// A test statistic or a p-value, to about three digits.
    Statistic,
}

impl Value {
    pub(crate) fn new(number: f64, notation: Notation) -> Self {
        let is_exact = matches!(notation, Notation::Count | Notation::Computed(_));
        Self { number, error: is_exact.then_some(0.0), notation }
    }

    pub(crate) fn count(count: usize) -> Self {
        Self::new(count as f64, Notation::Count)
    }

    pub(crate) fn statistic(number: f64) -> Self {
        Self::new(number, Notation::Statistic)
    }
}

impl From<Estimate> for Value {
    fn from(Estimate { value, error }: Estimate) -> Self {
        Self { number: value, error: Some(error), notation: Notation::WithError }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let number = self.number;
        f.pad(&match self.notation {
            Notation::WithError => Estimate { value: number, error: self.error.unwrap_or(0.0) }.to_string(),
            Notation::Count | Notation::Index | Notation::Whole => format!("{number:.0}"),
            Notation::Computed(digits) | Notation::Significant(digits) => significant(number, digits),
            Notation::Statistic => match number {
                0.0 => "0".to_owned(),
                0.01..10.0 => format!("{number:.3}"),
                10.0..1e6 => format!("{number:.1}"),
                _ => format!("{number:.2e}"),
            },
        })
    }
}

/// One named result.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Row {
    /// The name, which is the same in every format and in Python.
    pub name: String,
    /// The value with its error.
    pub value: Value,
    /// What the value is, in a few words.
    pub meaning: &'static str,
    /// The name of a further column, and the text that this row has in it.
    pub text: Option<(&'static str, String)>,
}

/// The outcome of a test.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Verdict {
    /// A keyword such as `consistent`, which later releases keep.
    pub keyword: &'static str,
    /// Whether the model fits the data.
    pub fits: bool,
}

/// All that a command says about one result.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Report {
    /// The answer in plain sentences.
    pub answer: Vec<String>,
    /// The numbers.
    pub rows: Vec<Row>,
    /// Assumptions that were made. They leave the verdict standing.
    pub notes: Vec<Advice>,
    /// Sentences that explain the rows.
    pub legend: Vec<String>,
    /// Reasons not to trust the result.
    pub warnings: Vec<Advice>,
    /// The verdict, if the result is a test.
    pub verdict: Option<Verdict>,
}

impl Report {
    /// Adds a row, unless the result lacks that value.
    pub(crate) fn add(&mut self, name: &str, value: Option<impl Into<Value>>, meaning: &'static str) {
        self.rows.extend(value.map(|value| Row {
            name: name.to_owned(),
            value: value.into(),
            meaning,
            text: None,
        }));
    }

    /// The row with this name.
    pub fn row(&self, name: &str) -> Option<&Row> {
        self.rows.iter().find(|row| row.name == name)
    }

    /// The rows that a program gets: after the numbers come the verdict, as 1 if the model fits, and the numbered
    /// warnings. Their words stand in the column `note`, as `word` puts them. Without a verdict there are only the numbers.
    pub fn records(&self, word: impl Fn(&Advice) -> String) -> Vec<Row> {
        let row = |name: &str, count, meaning, note| Row {
            name: name.to_owned(),
            value: Value::count(count),
            meaning,
            text: Some(("note", note)),
        };
        let mut rows = self.rows.clone();
        if let Some(Verdict { keyword, fits }) = self.verdict {
            rows.push(row("verdict", fits.into(), "1 if the model fits, or else 0", keyword.to_owned()));
            for (number, warning) in (1..).zip(&self.warnings) {
                rows.push(row("warning", number, "the number of a warning", word(warning)));
            }
        }
        rows
    }
}

/// The heading of a column of a [`Table`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Heading {
    /// The name of the column.
    pub name: String,
    /// The name of the column of its errors, if its values have any.
    pub error: Option<String>,
}

impl Heading {
    pub(crate) fn plain(name: &str) -> Self {
        Self { name: name.to_owned(), error: None }
    }

    /// The errors stand in the column `NAME_error`.
    pub(crate) fn with_error(name: &str) -> Self {
        Self { name: name.to_owned(), error: Some(format!("{name}_error")) }
    }
}

/// Numbers in named columns, such as a histogram.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Table {
    /// One heading for each column.
    pub headings: Vec<Heading>,
    /// Each row has one value for each column.
    pub rows: Vec<Vec<Value>>,
}
