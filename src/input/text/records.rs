//! A small table of labelled records, in which a label may be any text and one bad row does not stop the others.
//!
//! A [`TextTable`](super::table::TextTable) finds its data by their numbers, and takes any line that begins with `#` for a
//! comment. Here the heading is found by its names, and each line under it is a row or is listed as skipped.

use super::content::{LONGEST_GAP, Line, is_comment, is_content, too_long_a_gap};
use super::fields::{Separator, Splitter, is_numeric};
use super::lines::Lines;
use super::table::{MOST_TITLES, is_units, names_in};
use crate::error::{quoted, require};
use crate::input::columns::{Column, Columns, MOST_LISTED};
use crate::settings::DecimalMark;
use crate::{Error, Result};

/// The lines are held in memory, which this bounds; it is 600 bytes for each of 100,000 rows.
const MOST_BYTES: usize = 64 << 20;
/// Each line and each field takes some 60 bytes beside its text, so these keep the memory under 1.5 GB.
const MOST_LINES: usize = 2_000_000;
const MOST_FIELDS: usize = 16_000_000;
/// A quote that is still open after so many lines is a stray one.
const MOST_LINES_IN_A_FIELD: usize = 20;
const SEPARATORS: [Separator; 5] = [
    Separator::Blanks,
    Separator::Character(b'|'),
    Separator::Character(b','),
    Separator::Character(b'\t'),
    Separator::Character(b';'),
];

pub struct Record {
    pub line: u64,
    /// One for each column.
    pub fields: Vec<String>,
    /// What is wrong with the number of fields, if anything.
    pub fault: Option<String>,
}

pub struct Records {
    /// The columns. A bare list of numbers has a single one, without a name.
    pub columns: Columns,
    /// The column that every row must have a number in.
    pub key: usize,
    pub rows: Vec<Record>,
    pub notes: Vec<String>,
}

/// A field without the remark that may follow a number.
pub fn without_remark(field: &str) -> &str {
    field.split(" #").next().unwrap_or(field).trim_end()
}

fn read_all(mut source: Lines) -> Result<Vec<Line>> {
    let (mut lines, mut text, mut bytes, mut last) = (Vec::new(), String::new(), 0, 0);
    while source.read(&mut text)? {
        bytes += text.len() + 1;
        require!(lines.len() < MOST_LINES, Limit, "this table is limited to {MOST_LINES} lines");
        require!(bytes <= MOST_BYTES, Limit, "this table is limited to {} MiB", MOST_BYTES >> 20);
        last = if is_content(text.trim()) { source.number } else { last };
        if source.number - last >= LONGEST_GAP {
            return Err(too_long_a_gap(source.number));
        }
        lines.push(Line { number: source.number, text: text.trim_start_matches('\u{feff}').to_owned() });
    }
    Ok(lines)
}

fn columns_named(names: &[String]) -> Columns {
    Columns::of(names.iter().map(|name| Column::new(name, Vec::new())).collect(), true)
}

/// One way to read the file.
struct Heading {
    /// The number of lines above the rows.
    lines: usize,
    names: Vec<String>,
    key: usize,
    separator: Separator,
}

impl Heading {
    /// The fields of a line, without empty ones or a remark past the last column.
    fn fields(&self, splitter: &mut Splitter, line: &str) -> Vec<String> {
        let mut split = |line: &str| {
            let mut fields: Vec<String> = splitter.split(line).iter().map(str::to_owned).collect();
            while fields.len() > self.names.len() && fields.last().is_some_and(String::is_empty) {
                fields.pop();
            }
            fields
        };
        let whole = split(line);
        if whole.len() > self.names.len() { split(without_remark(line)) } else { whole }
    }

    fn is_sound(&self, fields: &[String]) -> bool {
        fields.len() == self.names.len() && is_numeric(without_remark(&fields[self.key]))
    }

    /// Scores this reading of the opening lines: by the number of valid rows, and then by how late the heading comes.
    fn merit(&self, lines: &[Line]) -> (usize, usize) {
        let mut splitter = Splitter::new(self.separator);
        let is_sound = |line: &&Line| self.is_sound(&self.fields(&mut splitter, &line.text));
        (lines.iter().take(2 * MOST_TITLES).skip(self.lines).filter(is_sound).count(), self.lines)
    }

    /// Among the lines above the first row that have one of the `keys` for a name, the one that reads the file best.
    fn find(lines: &[Line], keys: &[&str], mark: Option<DecimalMark>) -> Option<Self> {
        let separators = SEPARATORS
            .into_iter()
            .filter(|&candidate| candidate != Separator::Character(b',') || mark != Some(DecimalMark::Comma));
        let (mut best, mut best_merit) = (None::<Self>, ((0, 0), false));
        for (index, line) in lines.iter().enumerate().take(MOST_TITLES) {
            if best.as_ref().is_some_and(|candidate| {
                candidate.is_sound(&candidate.fields(&mut Splitter::new(candidate.separator), &line.text))
            }) {
                break;
            }
            let is_plain = !is_comment(line.text.trim_start());
            let body = if is_plain {
                without_remark(&line.text)
            } else {
                line.text.trim_start_matches([' ', '#', '%', '!', '/'])
            };
            for (of_names, separator) in
                SEPARATORS.into_iter().flat_map(|a| separators.clone().map(move |b| (a, b)))
            {
                let names = names_in(body, of_names);
                // A single column has nothing to separate, and its comma is the decimal mark.
                let is_possible = names.len() > 1 || separator == Separator::Blanks;
                let Some(key) = columns_named(&names)
                    .find_any(keys)
                    .filter(|&key| is_possible && !names[key].is_empty() && !is_numeric(&names[key]))
                else {
                    continue;
                };
                let heading = Self { lines: index + 1, names, key, separator };
                let merit = (heading.merit(lines), of_names == separator);
                // A comment is a heading only if it has rows.
                if merit > best_merit && (is_plain || merit.0.0 > 0) {
                    (best, best_merit) = (Some(heading), merit);
                }
            }
        }
        best
    }

    /// A list of numbers, one a line, or rows without a heading if the key is the number of a column.
    fn bare(lines: &[Line], keys: &[&str], mark: Option<DecimalMark>) -> Result<Self> {
        let first = lines.iter().find(|line| is_content(line.text.trim()));
        let Line { number, text } = first.ok_or_else(|| Error::Invalid("there is no data".into()))?;
        let separator =
            if mark == Some(DecimalMark::Point) { Separator::Character(b',') } else { Separator::Blanks };
        let mut heading = Self { lines: 0, names: vec![String::new()], key: 0, separator };
        let fields = Separator::guess(text, mark).split(text).len();
        if let Some(number) = keys[0].parse::<usize>().ok().filter(|number| (1..=fields).contains(number)) {
            heading = Self {
                lines: 0,
                names: vec![String::new(); fields],
                key: number - 1,
                separator: Separator::guess(text, mark),
            };
        }
        require!(
            heading.is_sound(&heading.fields(&mut Splitter::new(heading.separator), text)),
            Invalid,
            "line {number}: no column is headed {}, and {} is not a single number; name the column",
            if let [first, .., last] = keys { format!("{first} or {last}") } else { quoted(keys[0]) },
            quoted(text)
        );
        Ok(heading)
    }

    /// How many of these lines the first record takes: more than one if a quoted field runs on.
    fn span(&self, lines: &[Line]) -> usize {
        let delimiter = if let Separator::Character(byte) = self.separator { char::from(byte) } else { ' ' };
        let is_odd = |line: &Line| line.text.matches('"').count() % 2 == 1;
        let opens = is_odd(&lines[0]) && lines[0].text.split(delimiter).any(|field| field.starts_with('"'));
        let closing = lines.iter().take(MOST_LINES_IN_A_FIELD).skip(1).position(|line| opens && is_odd(line));
        closing.map_or(1, |place| place + 2)
    }

    /// Whether a line that begins like a comment is rather a row whose label does, such as `#2` or `%urea`.
    fn is_row_after_all(&self, fields: &[String]) -> bool {
        let is_spaced = fields[0].chars().nth(1).is_none_or(char::is_whitespace);
        let is_complete = fields.len() == self.names.len() && self.separator != Separator::Blanks;
        self.key > 0 && (self.is_sound(fields) || (is_complete && !is_spaced))
    }
}

impl Records {
    /// Reads the rows under the heading that has one of the `keys`, of which the first and last stand for all in a message.
    pub fn read(source: Lines, keys: &[&str], mark: Option<DecimalMark>, most_rows: usize) -> Result<Self> {
        let lines = read_all(source)?;
        let heading =
            Heading::find(&lines, keys, mark).map_or_else(|| Heading::bare(&lines, keys, mark), Ok)?;
        let (above, mut rest) = lines.split_at(heading.lines);
        let (width, mut splitter, mut rows) =
            (heading.names.len(), Splitter::new(heading.separator), Vec::new());
        let mut skipped: Vec<&Line> =
            above.iter().rev().skip(1).rev().filter(|line| is_content(line.text.trim())).collect();
        while let Some(line) = rest.first() {
            let (record_lines, after) = rest.split_at(heading.span(rest));
            let text = record_lines.iter().map(|line| line.text.as_str()).collect::<Vec<_>>().join("\n");
            let mut fields = heading.fields(&mut splitter, &text);
            rest = after;
            let looks_like_comment = is_comment(text.trim_start());
            if !looks_like_comment && !is_content(text.trim()) {
                continue;
            } else if (looks_like_comment && !heading.is_row_after_all(&fields))
                || (rows.is_empty() && is_units(&fields))
            {
                skipped.push(line);
                continue;
            }
            require!(rows.len() < most_rows, Limit, "a table is limited to {most_rows} rows");
            require!(
                rows.len() * width < MOST_FIELDS,
                Limit,
                "a table is limited to {MOST_FIELDS} fields; remove some columns"
            );
            let fault = (fields.len() != width)
                .then(|| format!("{} fields where the heading has {width}: {}", fields.len(), quoted(&text)));
            fields.resize(width, String::new());
            fields.shrink_to_fit();
            rows.push(Record { line: line.number, fields, fault });
        }
        require!(!rows.is_empty(), Invalid, "there is no row under the heading");

        let mut columns = columns_named(&heading.names);
        for (index, column) in columns.all.iter_mut().enumerate() {
            column.is_numeric = rows
                .iter()
                .all(|row| row.fields[index].is_empty() || is_numeric(without_remark(&row.fields[index])));
        }
        let note = |line: &&Line| format!("line {} is skipped: {}", line.number, quoted(&line.text));
        let mut notes: Vec<String> = skipped.iter().take(MOST_LISTED).map(note).collect();
        notes.extend(
            (skipped.len() > MOST_LISTED)
                .then(|| format!("{} more lines are skipped", skipped.len() - MOST_LISTED)),
        );
        Ok(Self { columns, key: heading.key, rows, notes })
    }
}
