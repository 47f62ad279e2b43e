//! Finds the data in a file, with the names of its columns, and streams its rows.

use super::content::{Content, Line};
use super::fields::{Fields, Separator, Splitter, holds, is_numeric, to_f64};
use crate::advice::Advice;
use crate::error::{quoted, require};
use crate::input::columns::{Column, Columns};
use crate::input::limits::{MOST_COLUMNS, MOST_ROWS};
use crate::input::names::{Meaning, is_prose};
use crate::settings::{DecimalMark, Setting};
use crate::{Error, Result};

/// The data must begin within this many lines.
pub const MOST_TITLES: usize = 200;
/// The data must also begin within this many bytes, which is room for two of the longest lines.
const MOST_TITLE_BYTES: usize = 1 << 21;
/// Rows are held back to judge the columns by, up to this many bytes. A histogram fits whole.
const PREVIEW_BYTES: usize = 1 << 20;

/// A file whose layout is known and whose rows are still to be read.
pub struct TextTable<'a> {
    content: Content<'a>,
    separator: Separator,
    /// The first rows.
    head: Vec<Line>,
    is_whole: bool,
    width: usize,
    pub columns: Columns,
    /// What was skipped or assumed, for the user to see.
    pub notes: Vec<String>,
}

fn without_empty_end(line: &str) -> &str {
    line.trim_end_matches([',', ';', '\t'])
}

/// Whether a row under the heading holds units, and not names.
pub fn is_units(fields: &[String]) -> bool {
    let units = ["", "-", "fs", "ps", "ns", "s", "nm", "Å", "A", "sigma", "tau"];
    fields.iter().all(|field| field.starts_with(['(', '[']) || units.contains(&field.as_str()))
}

/// Whether these are the ",0,1,2" with which pandas heads its index and its unnamed columns.
fn is_index_heading(fields: &[String]) -> bool {
    let Some((index, columns)) = fields.split_first() else { return false };
    index.is_empty() && (0..).zip(columns).all(|(n, field)| field.parse() == Ok(n))
}

/// Whether what stands in the heading's place is rather a row with a bad field.
fn is_damaged_row(fields: &[String]) -> bool {
    let begins_with_digit =
        fields[0].trim_start_matches(['-', '+', '.']).starts_with(|c: char| c.is_ascii_digit());
    let numbers = fields.iter().filter(|field| is_numeric(field)).count();
    (begins_with_digit && !fields[0].contains(' '))
        || (2 * numbers >= fields.len() && !is_index_heading(fields))
}

/// Whether a line is data: all numbers, or with numbers where the next line has them too.
fn is_data(line: &str, next: Option<&str>, mark: Option<DecimalMark>) -> bool {
    let separator = Separator::guess(line, mark);
    let pattern = |line| separator.split(line).iter().map(|field| is_numeric(field)).collect::<Vec<_>>();
    let this_line = pattern(without_empty_end(line));
    // An empty field says nothing about its column.
    let differs_only_in_gaps = |next: &str| {
        let (this_line, next) = (separator.split(line), separator.split(next));
        let filled = || this_line.iter().zip(&next).filter(|(a, b)| !a.is_empty() && !b.is_empty());
        this_line.len() == next.len()
            && !is_index_heading(&this_line)
            && filled().any(|(a, _)| is_numeric(a))
            && filled().all(|(a, b)| is_numeric(a) == is_numeric(b))
    };
    let is_like = |next| pattern(without_empty_end(next)) == this_line || differs_only_in_gaps(next);
    this_line.iter().all(|&numeric| numeric) || (this_line.contains(&true) && next.is_some_and(is_like))
}

/// Whether a line is `12,345`: one number with a decimal comma, or two integers.
fn is_comma_ambiguous(line: &str) -> bool {
    let digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let line = line.trim().trim_start_matches(['-', '+', '−']);
    let (whole, rest) = line.split_once(',').unwrap_or((line, "0"));
    digits(whole) && rest.split(['e', 'E']).next().is_some_and(digits)
}

/// The names in a heading line. A unit in brackets stays with its name.
pub fn names_in(line: &str, separator: Separator) -> Vec<String> {
    let mut names: Vec<String> = Vec::new();
    for field in separator.split(without_empty_end(line)) {
        match names.last_mut() {
            Some(name) if separator == Separator::Blanks && field.starts_with(['(', '[']) => {
                *name += &format!(" {field}")
            }
            _ => names.push(field),
        }
    }
    names
}

/// The names in a heading line, if it has one for each of `width` columns.
fn heading(line: &str, separator: Separator, width: usize) -> Option<Vec<String>> {
    let separators = [separator, Separator::guess(line, None), Separator::Character(b'\t')];
    separators.into_iter().map(|separator| names_in(line, separator)).find(|names| names.len() == width)
}

/// The separator of these rows. Where a comma could also be the decimal mark, the line `above` them decides.
fn separator_of(rows: &[Line], above: Option<&str>, mark: Option<DecimalMark>) -> Result<Separator> {
    let is_ambiguous = mark.is_none() && rows.iter().all(|row| is_comma_ambiguous(&row.text));
    let Some(Line { number, text }) = rows.iter().find(|row| is_ambiguous && row.text.contains(',')) else {
        return Ok(Separator::guess(&rows[0].text, mark));
    };
    let has_two_names = above.is_some_and(|line| Separator::Character(b',').split(line).len() == 2);
    let has_one_name = above.is_some_and(|line| heading(line, Separator::Blanks, 1).is_some());
    if !has_two_names && !has_one_name {
        let advice = Advice::new(format!("line {number}: {} may be one number or two", quoted(text)));
        return Err(advice
            .or("for one", [Setting::Decimal(DecimalMark::Comma)])
            .or("for two", [Setting::Decimal(DecimalMark::Point)])
            .into());
    }
    Ok(if has_two_names { Separator::Character(b',') } else { Separator::Blanks })
}

/// Whether a title just above the data is rather their first row, with a field missing or spoilt.
fn is_spoilt_row(title: &str, first_row: &str, separator: Separator, is_under_heading: bool) -> bool {
    let (title_fields, row) = (separator.split(title), separator.split(first_row));
    let shares_a_number =
        title_fields.iter().zip(&row).any(|(a, b)| to_f64(a).is_some() && to_f64(b).is_some());
    let shares_a_label = title_fields.iter().zip(&row).any(|(a, b)| a == b && !a.is_empty());
    let is_broken_in_two = title.starts_with('"') && title.matches('"').count() == 1;
    is_under_heading
        && title_fields.len() <= row.len()
        && (shares_a_number || shares_a_label || is_broken_in_two)
}

/// Whether the first row is the "0,1,2" with which pandas heads unnamed columns.
fn is_numbering(rows: &[Line], separator: Separator) -> bool {
    let has_fractions = |row: &Line| separator.split(&row.text).iter().all(|field| field.contains('.'));
    let counts_up = (0..).zip(separator.split(&rows[0].text)).all(|(n, field)| field.parse() == Ok(n));
    counts_up && rows.len() > 2 && rows[1..3].iter().all(has_fractions)
}

/// The opening lines of a file.
struct Opening {
    titles: Vec<Line>,
    rows: Vec<Line>,
    /// Whether no row follows these.
    is_whole: bool,
}

impl Opening {
    fn read(content: &mut Content, mark: Option<DecimalMark>) -> Result<Self> {
        let (mut lines, mut line) = (Vec::new(), String::new());
        let (mut bytes, mut searched, mut before_data) = (0, 0, true);
        // How far the data could begin is settled first. The preview comes on top of that.
        let is_whole = loop {
            let may_be_title = lines.len() < MOST_TITLES && bytes < MOST_TITLE_BYTES;
            if !may_be_title && bytes >= PREVIEW_BYTES && lines.len() > searched + 1 {
                break false;
            } else if !content.read(&mut line, before_data)? {
                break true;
            }
            before_data = before_data && may_be_title && !is_data(&line, None, mark);
            searched += usize::from(may_be_title);
            bytes += line.len() + size_of::<Line>();
            lines.push(Line { number: content.lines.number, text: line.clone() });
        };
        let start = first_row(&lines, searched, mark)?;
        Ok(Self { rows: lines.split_off(start), titles: lines, is_whole })
    }
}

/// The index of the first line of data, among the first `searched`.
fn first_row(lines: &[Line], searched: usize, mark: Option<DecimalMark>) -> Result<usize> {
    let text = |index: usize| lines.get(index).map(|line| line.text.as_str());
    // A single row under its heading has only itself to be like.
    let peer = |index: usize| text(index + 1).or(text(index).filter(|_| index == 1));
    (0..searched).find(|&index| is_data(&lines[index].text, peer(index), mark)).ok_or_else(|| {
        Error::Invalid(match lines[..searched].last() {
            Some(Line { number, text }) => {
                format!("no row of numbers up to line {number}, which reads {}", quoted(text))
            }
            None => "there is no data".to_owned(),
        })
    })
}

/// The number of columns. Empty fields at the end of the first row count only if the line `above` names them.
fn width_of(first_row: &str, above: Option<&str>, separator: Separator) -> usize {
    let count = |line| separator.split(without_empty_end(line)).len();
    let named = above.map_or(0, count);
    let is_padded = named <= separator.split(first_row).len() && separator != Separator::Blanks;
    if is_padded { count(first_row).max(named) } else { count(first_row) }
}

impl<'a> TextTable<'a> {
    /// Reads far enough to know the layout. `mark` settles what a comma means.
    pub fn open(mut content: Content<'a>, mark: Option<DecimalMark>) -> Result<Self> {
        let Opening { mut titles, mut rows, is_whole } = Opening::read(&mut content, mark)?;
        let Line { number: first_number, text: first } = rows[0].clone();
        content.comments.retain(|comment| comment.number < first_number);
        let above = titles.last().max(content.comments.last()).map(|line| line.text.as_str());
        let separator = separator_of(&rows, above, mark)?;
        let width = width_of(&first, above, separator);
        require!(
            width <= MOST_COLUMNS,
            Limit,
            "line {first_number}: {width} columns are past the limit of {MOST_COLUMNS}; put one sample on each line"
        );
        while titles
            .last()
            .is_some_and(|title| is_spoilt_row(&title.text, &first, separator, titles.len() > 1))
        {
            rows.splice(..0, titles.pop());
        }
        let mut notes = Vec::new();
        if titles.is_empty() && content.comments.is_empty() && is_numbering(&rows, separator) {
            notes.push(format!(
                "line {} only numbers the columns, and is taken as the heading",
                rows.remove(0).number
            ));
        }

        let columns =
            Columns { all: vec![Column::default(); width], first_line: Some(rows[0].number), is_whole };
        let mut table = Self { content, separator, head: rows, is_whole, width, columns, notes };
        table.preview();
        table.name_columns(titles)?;
        Ok(table)
    }

    fn preview(&mut self) {
        let mut splitter = Splitter::new(self.separator);
        for row in &self.head {
            for (column, field) in self.columns.all.iter_mut().zip(splitter.split(&row.text).iter()) {
                column.values.extend(to_f64(field));
                column.is_numeric = column.is_numeric || is_numeric(field);
            }
        }
    }

    /// Takes the names from the last title that has as many, or else from the comments.
    fn name_columns(&mut self, mut titles: Vec<Line>) -> Result<()> {
        let names_in = |line: &str| heading(line, self.separator, self.columns.all.len());
        let named = titles.iter().enumerate().rev().find_map(|(index, title)| {
            Some((index, names_in(&title.text).filter(|names| index == 0 || !is_units(names))?))
        });
        let comments = &self.content.comments;
        let names = if let Some((index, names)) = named {
            let Line { number, text } = titles.remove(index);
            require!(
                !is_damaged_row(&names),
                Invalid,
                "line {number}: {} has a field that is not a number, and is not a heading; if it is a title, begin it with #",
                quoted(&text)
            );
            self.notes.push(format!("line {number} is taken as the heading"));
            Some(names)
        } else {
            // A comment that is not just above the data counts as the heading only if it holds a known name.
            let names_of = |comment: &Line| names_in(&comment.text).filter(|names| !is_prose(names));
            let is_known =
                |names: &Vec<String>| names.iter().any(|name| Meaning::of(name) != Meaning::Unknown);
            comments.iter().rev().filter_map(names_of).find(is_known).or_else(|| names_of(comments.last()?))
        };
        // A heading names each column, and says nothing about the others.
        let texts = comments.iter().chain(&titles).map(|line| line.text.as_str());
        let description: Vec<&str> =
            texts.filter(|text| names.is_none() || names_in(text) != names).collect();
        self.columns.rename(names.unwrap_or_default());
        self.columns.described_as(&description.join(" "));
        let skipped =
            |title: &Line| format!("line {} is skipped as a title: {}", title.number, quoted(&title.text));
        self.notes.extend(titles.iter().map(skipped));
        Ok(())
    }

    /// Hands every row to `take`, whose errors get the line's number. The columns `used` must
    /// agree in their decimal mark. Returns the line of the last row.
    pub fn for_each_row(
        &mut self,
        used: &[usize],
        mut take: impl FnMut(Fields) -> Result<()>,
    ) -> Result<u64> {
        let (width, mut splitter) = (self.width, Splitter::new(self.separator));
        let (mut rows, mut has_point, mut has_comma) = (0, false, false);
        let mut row = |line: &str| {
            rows += 1;
            require!(rows <= MOST_ROWS, Limit, "the input is limited to {MOST_ROWS} rows");
            let fields = splitter.split(line);
            let fits =
                fields.len() >= width && (width..fields.len()).all(|extra| fields.get(extra).is_empty());
            require!(
                fits,
                Invalid,
                "{} fields where the first row has {width}: {}",
                fields.len(),
                quoted(line)
            );
            take(fields)?;
            for field in used.iter().map(|&column| fields.get(column)) {
                has_point = has_point || field.contains('.');
                has_comma = has_comma || holds(field, b',');
                require!(
                    !(has_point && has_comma),
                    Invalid,
                    "{} mixes decimal commas with decimal points",
                    quoted(field)
                );
            }
            Ok(())
        };
        let numbered = |number: u64| move |error: Error| error.within(format_args!("line {number}"));
        self.head.iter().try_for_each(|Line { number, text }| row(text).map_err(numbered(*number)))?;
        let (mut line, mut last) = (String::new(), self.head[self.head.len() - 1].number);
        while !self.is_whole && self.content.read(&mut line, false)? {
            last = self.content.lines.number;
            row(&line).map_err(numbered(last))?;
        }
        Ok(last)
    }

    /// Whether the file has a single row.
    pub fn is_one_row(&self) -> bool {
        self.head.len() == 1
    }
}
