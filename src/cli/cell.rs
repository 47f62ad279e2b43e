//! One entry of a result.

use std::borrow::Cow;

use serde::Serialize;

use crate::exact::Exact;
use crate::precise::{Estimate, Rounded};

#[derive(Clone, Debug)]
pub enum Cell {
    Empty,
    Text(String),
    /// The name of a quantity of the theory, which LaTeX sets as its symbol.
    Symbol(String),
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
            Self::Text(text) | Self::Symbol(text) | Self::Digits(text) => text.clone(),
            Self::UserText(text) => text.replace(char::is_control, " "),
            Self::Integer(n) => n.to_string(),
            Self::Closed(exact) => exact.to_string(),
            Self::Measured(rounded) => rounded.compact.clone(),
        }
    }

    /// The value and the error, for a program. A spreadsheet must not take a user's text for a formula.
    pub fn fields(&self, is_for_spreadsheet: bool) -> [Field<'_>; 2] {
        let value = match self {
            Self::Empty => Field::Null,
            Self::Integer(n) => Field::Integer(*n),
            Self::Measured(rounded) => {
                return [&rounded.value, &rounded.error].map(|text| Field::Text(text.into()));
            }
            Self::Text(text) | Self::Symbol(text) | Self::Digits(text) => Field::Text(text.into()),
            Self::Closed(exact) => Field::Text(exact.to_string().into()),
            Self::UserText(text) => {
                // Both formats can hold a line break.
                let text = text.replace(|c: char| c.is_control() && c != '\n', " ");
                Field::Text(if is_for_spreadsheet { without_formula(text) } else { text }.into())
            }
        };
        [value, Field::Null]
    }

    pub fn latex(&self) -> String {
        let escape = |c: char| match c {
            '_' | '&' | '%' | '$' | '#' | '{' | '}' => format!("\\{c}"),
            '^' | '~' => format!("\\{c}{{}}"),
            '<' | '>' => format!("${c}$"),
            '\\' => r"\textbackslash{}".to_owned(),
            _ => c.to_string(),
        };
        match (self, self.text()) {
            (Self::Empty | Self::Text(_) | Self::UserText(_), text) => text.chars().map(escape).collect(),
            (Self::Symbol(name), _) => format!("${}$", super::equations::symbol(name)),
            (Self::Closed(exact), _) => format!("${}$", exact.to_latex()),
            (_, number) => match number.split_once('e') {
                Some((mantissa, exponent)) => format!(r"${mantissa} \times 10^{{{exponent}}}$"),
                None => format!("${number}$"),
            },
        }
    }
}

/// A field of CSV or JSON.
#[derive(Clone, Serialize)]
#[serde(untagged)]
pub enum Field<'a> {
    Null,
    Integer(i64),
    Text(Cow<'a, str>),
}

/// Text that a spreadsheet will not evaluate.
pub fn without_formula(text: String) -> String {
    if text.trim().starts_with(['=', '+', '-', '@']) { format!("'{text}") } else { text }
}
