//! Separates a file's content from its comments, which may name the columns.

use super::fields::holds;
use super::lines::Lines;
use crate::{Error, Result};

/// The most blank or comment lines in a row.
pub const LONGEST_GAP: u64 = 100_000;
/// How many of the comments above the data are kept.
const COMMENTS_KEPT: usize = 20;

/// A line with its number. Lines are ordered as in the file.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Line {
    pub number: u64,
    pub text: String,
}

/// What a program's format adds to the plain table. It sees each line first, and may
/// rewrite it, or keep it from the table by returning false.
pub type Filter<'a> = Box<dyn FnMut(&mut String) -> Result<bool> + 'a>;

/// The lines that are neither blank nor comments.
pub struct Content<'a> {
    pub lines: Lines,
    filter: Option<Filter<'a>>,
    /// The last comments above the data, without their marks.
    pub comments: Vec<Line>,
}

pub fn is_comment(text: &str) -> bool {
    // A spreadsheet's error values also begin with '#'.
    let is_error_value =
        || ["#N/A", "#NUM!", "#DIV/0!", "#VALUE!", "#REF!"].iter().any(|value| text.starts_with(value));
    (text.starts_with(['#', '@', '%', '!']) || text.starts_with("//")) && !is_error_value()
}

/// Whether a trimmed line is neither blank nor a comment.
pub fn is_content(text: &str) -> bool {
    !is_comment(text) && !text.chars().all(|c| c.is_whitespace() || matches!(c, ',' | ';' | '"' | '\x1a'))
}

pub fn too_long_a_gap(line: u64) -> Error {
    Error::Limit(format!("line {line}: {LONGEST_GAP} lines in a row hold no data, which is the limit"))
}

impl<'a> Content<'a> {
    pub fn plain(lines: Lines) -> Self {
        Self { lines, filter: None, comments: Vec::new() }
    }

    pub fn filtered(lines: Lines, filter: impl FnMut(&mut String) -> Result<bool> + 'a) -> Self {
        Self { filter: Some(Box::new(filter)), ..Self::plain(lines) }
    }

    fn keep_comment(&mut self, text: &str) {
        let body = text.trim_start_matches(['#', '%', '!', '/']).trim();
        if body.contains(char::is_alphanumeric) && !text.starts_with('@') {
            self.comments.push(Line { number: self.lines.number, text: body.to_owned() });
            self.comments.drain(..self.comments.len().saturating_sub(COMMENTS_KEPT));
        }
    }

    /// Reads the next such line into `line`. Comments are kept only `before_data`.
    pub fn read(&mut self, line: &mut String, before_data: bool) -> Result<bool> {
        let mut gap = 0;
        while gap < LONGEST_GAP {
            if !self.lines.read(line)? {
                return Ok(false);
            }
            let numbered = |error: Error| error.within(format_args!("line {}", self.lines.number));
            let is_admitted =
                self.filter.as_mut().map_or(Ok(true), |filter| filter(line)).map_err(numbered)?;
            // Nearly every line of a long file is a row of numbers with no remark.
            let is_plain_row = line.starts_with(|c: char| c.is_ascii_digit()) && !holds(line, b'#');
            if is_plain_row && is_admitted {
                return Ok(true);
            }
            let text = line.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
            if !is_content(text) {
                gap += 1;
                if before_data && is_comment(text) {
                    self.keep_comment(text);
                }
            } else if is_admitted {
                let is_unquoted = |&at: &usize| line[..at].matches('"').count().is_multiple_of(2);
                let remark = holds(line, b'#')
                    .then(|| line.match_indices(" #").map(|(at, _)| at).find(is_unquoted))
                    .flatten();
                line.truncate(remark.filter(|&at| !line[..at].ends_with([',', ';'])).unwrap_or(line.len()));
                return Ok(true);
            }
        }
        Err(too_long_a_gap(self.lines.number))
    }
}
