//! What LAMMPS writes in blocks: `fix ave/time` in vector mode, and `fix ave/histo`. A block opens
//! with the time step and the number of its rows, which are numbered from 1. The comments
//! above are the user's to change, so only that structure tells the format.

use super::format::Format;
use crate::error::{quoted, require};
use crate::input::columns::{Column, Columns};
use crate::input::limits::MOST_BINS;
use crate::input::names::Meaning;
use crate::input::options::Options;
use crate::input::source::table::{Row, Table};
use crate::input::text::content::{Content, is_content};
use crate::input::text::fields::number;
use crate::input::text::lines::Lines;
use crate::input::text::table::TextTable;
use crate::settings::{BinPosition, Setting};
use crate::{Error, Result};

pub const FORMAT: Format = Format::Text { knows: |opening| kind(opening).is_some(), open };

/// Counts outside the range matter from this share on.
const MOST_MISSING: f64 = 1e-4;

enum Kind {
    /// One row for each chain.
    Vector,
    /// Rows of bin, distance, count and share, under a heading whose fourth field counts what fell outside.
    Histogram,
}

/// Follows the blocks, line by line.
#[derive(Default)]
struct Blocks {
    begun: usize,
    rows: u64,
    rows_read: u64,
}

impl Blocks {
    /// Whether this line is a row, and not the heading of a block.
    fn is_row(&mut self, line: &str) -> Result<bool> {
        let mut integers = line.split_whitespace().map(|field| field.parse::<u64>().ok());
        let first = integers.next().flatten();
        if self.rows_read < self.rows {
            self.rows_read += 1;
            require!(
                first == Some(self.rows_read),
                Invalid,
                "row {} of a block is due, got {}",
                self.rows_read,
                quoted(line)
            );
            return Ok(true);
        }
        let rows = first.and(integers.next().flatten());
        self.rows = rows.ok_or_else(|| {
            Error::Invalid(format!("a time step and a number of rows are due, got {}", quoted(line)))
        })?;
        (self.begun, self.rows_read) = (self.begun + 1, 0);
        Ok(false)
    }
}

fn kind(opening: &[String]) -> Option<Kind> {
    let content: Vec<&String> = opening.iter().filter(|line| is_content(line)).collect();
    let width = |index: usize| Some(content.get(index)?.split_whitespace().count());
    let widths = [width(0)?, width(1)?];
    let mut blocks = Blocks::default();
    let followed = content.iter().take_while(|line| blocks.is_row(line).is_ok()).count();
    let opens_a_block =
        followed >= 2 && content[1].starts_with('1') && content[0].split_whitespace().nth(1) != Some("0");
    // Rows numbered 0, 1, 2, … of a plain table look like the start of one long block.
    let is_more_than_a_count = blocks.begun > 1 && followed > blocks.rows as usize + 2
        || (followed == content.len() && (widths[0] != widths[1] || !content[0].starts_with("0 ")));
    let is_titled =
        opening.iter().any(|line| line.contains("Number-of-rows") || line.contains("Number-of-bins"));
    (opens_a_block && (is_titled || is_more_than_a_count)).then_some(if widths == [6, 4] {
        Kind::Histogram
    } else {
        Kind::Vector
    })
}

fn open(lines: Lines, opening: &[String], options: &Options) -> Result<Table<'static>> {
    if let Some(Kind::Histogram) = kind(opening) {
        return open_histogram(lines, options);
    }
    let mut blocks = Blocks::default();
    let rows_only = move |line: &mut String| Ok(is_content(line.trim_start()) && blocks.is_row(line)?);
    let mut table = Table::from(TextTable::open(Content::filtered(lines, rows_only), options.decimal)?);
    table.columns.all[0].meaning = Meaning::ChainLabel;
    Ok(table)
}

/// The counts of one block, or of several together.
#[derive(Clone, Default)]
struct Counts {
    distances: Vec<f64>,
    inside: Vec<f64>,
    outside: f64,
}

impl Counts {
    fn contains(&self, earlier: &Self) -> bool {
        self.inside.iter().zip(&earlier.inside).all(|(now, then)| now >= then)
            && self.inside != earlier.inside
    }

    /// `beyond extra` adds a bin at each end of the range for what lies outside it.
    fn without_extra_bins(mut self) -> Self {
        if let [first, second, third, _, ..] = self.distances[..]
            && second - first < 0.6 * (third - second)
        {
            self.outside += self.inside.remove(0) + self.inside.pop().unwrap_or(0.0);
            self.distances = self.distances[1..=self.inside.len()].to_vec();
        }
        self
    }
}

fn open_histogram(lines: Lines, options: &Options) -> Result<Table<'static>> {
    require!(options.column.is_empty(), Invalid, "a histogram of LAMMPS has no columns to choose from");
    let (mut content, mut line, mut blocks) = (Content::plain(lines), String::new(), Blocks::default());
    let (mut sum, mut last, mut block) = (Counts::default(), Counts::default(), Counts::default());
    // With `ave running` each block holds all the earlier ones.
    let mut is_running = true;
    let mut take = |line: &str| {
        let is_row = blocks.is_row(line)?;
        let fields: Vec<&str> = line.split_whitespace().collect();
        require!(
            fields.len() == if is_row { 4 } else { 6 },
            Invalid,
            "{} has too few or too many fields",
            quoted(line)
        );
        if !is_row {
            require!(blocks.rows <= MOST_BINS as u64, Limit, "a histogram is limited to {MOST_BINS} bins");
            block.outside = number(fields[3], "the missing count")?;
            return Ok(());
        }
        block.distances.push(number(fields[1], "the distance")?);
        block.inside.push(number(fields[2], "the count")?);
        if blocks.rows_read < blocks.rows {
            return Ok(());
        } else if blocks.begun == 1 {
            sum = block.clone();
        } else {
            require!(block.distances == sum.distances, Invalid, "this block has other bins than the first");
            is_running &= block.contains(&last);
            sum.inside.iter_mut().zip(&block.inside).for_each(|(sum, count)| *sum += count);
            sum.outside += block.outside;
        }
        last = std::mem::take(&mut block);
        Ok(())
    };
    while content.read(&mut line, false)? {
        take(&line).map_err(|error| error.within(format_args!("line {}", content.lines.number)))?;
    }
    require!(
        blocks.rows_read == blocks.rows,
        Invalid,
        "the last block is cut short after {} of its {} bins; remove it",
        blocks.rows_read,
        blocks.rows
    );

    let (counts, note) = match blocks.begun {
        1 => (sum, None),
        count if is_running => (
            last,
            Some(format!("the histogram is a running one, so only the last of its {count} blocks counts")),
        ),
        count => (sum, Some(format!("the {count} blocks of the histogram are added up"))),
    };
    let counts = counts.without_extra_bins();
    require!(
        !options.free_energy && !options.per_volume && options.kt.is_none(),
        Invalid,
        "a histogram of LAMMPS holds counts"
    );
    let Counts { distances, inside, outside } = counts;
    let doubt = (outside > MOST_MISSING * inside.iter().sum::<f64>()).then(|| {
        format!("{outside} counts fell outside the histogram, so the moments miss a tail; bin a wider range")
    });
    let columns = vec![Column::new("Coord", distances.clone()), Column::new("Count", inside.clone())];
    let mut table = Table::new(Columns::of(columns, true), move |_, take| {
        distances
            .into_iter()
            .zip(inside)
            .try_for_each(|(distance, count)| take(Row::Numbers(&[distance, count])))?;
        Ok(Vec::from_iter(note.map(Into::into)))
    });
    table.facts.implied.push(Setting::Histogram(BinPosition::Centres));
    table.facts.doubts.extend(doubt.map(Into::into));
    Ok(table)
}
