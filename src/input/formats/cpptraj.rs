//! cpptraj's data files, which are plain tables under `#Frame`, but for their vectors. One name
//! stands over the three components, and over the three of the origin unless that is left out.
//! `NAME[Mag]` is the length.

use super::format::{Format, components, first_row};
use crate::Result;
use crate::input::columns::Columns;
use crate::input::names::Meaning;
use crate::input::options::Options;
use crate::input::source::table::Table;
use crate::input::text::content::Content;
use crate::input::text::lines::Lines;
use crate::input::text::table::TextTable;
use crate::settings::BinPosition;

pub const FORMAT: Format = Format::Text { knows, open };

/// cpptraj's heading has no blank after the `#`.
fn knows(opening: &[String]) -> bool {
    opening.first().is_some_and(|heading| heading.starts_with('#') && !heading.starts_with("# "))
}

fn open(lines: Lines, opening: &[String], options: &Options) -> Result<Table<'static>> {
    let mut table = Table::from(TextTable::open(Content::plain(lines), options.decimal)?);
    name_vectors(opening, &mut table.columns);
    place_bins(opening, &mut table.columns);
    Ok(table)
}

/// How far each field of a line ends before the end of the line.
fn ends(line: &str) -> Vec<usize> {
    line.split_whitespace()
        .map(|field| line.as_ptr().addr() + line.len() - field.as_ptr().addr() - field.len())
        .collect()
}

/// How many numbers stand under each name, if each name ends above the last of its own.
fn aligned_counts(heading: &str, row: &str) -> Option<Vec<usize>> {
    let fields = ends(row);
    let last_fields: Vec<usize> = ends(heading)
        .iter()
        .map(|end| fields.iter().position(|field| field == end))
        .collect::<Option<_>>()?;
    let counts: Vec<usize> = std::iter::once(&0)
        .chain(&last_fields)
        .zip(&last_fields)
        .map(|(before, last)| last - before)
        .collect();
    counts.iter().all(|count| [1, 3, 6].contains(count)).then_some(counts)
}

/// How many numbers stand under each name, if all sets except the lengths are vectors of one kind.
fn equal_counts(sets: &[&str], width: usize) -> Option<Vec<usize>> {
    let with = |each: usize| {
        sets.iter().map(|name| if name.ends_with("[Mag]") { 1 } else { each }).collect::<Vec<_>>()
    };
    [3, 6].map(with).into_iter().find(|counts| 1 + counts.iter().sum::<usize>() == width)
}

/// cpptraj's `hist` lists the lower edges of its bins, in two wide columns with four decimals. Its `kde`
/// lists the points at which the density is taken.
fn place_bins(opening: &[String], columns: &mut Columns) {
    let [heading, row, ..] = opening else { return };
    let has_four_decimals =
        |field: &str| field.split_once('.').is_some_and(|(_, decimals)| decimals.len() == 4);
    let is_padded = heading.contains("   ") && row.contains("  ");
    if is_padded
        && columns.all.len() == 2
        && row.split_whitespace().all(has_four_decimals)
        && columns.all[0].meaning != Meaning::Clock
    {
        let is_smoothed = columns.all[1].name.to_lowercase().contains("kde");
        columns.all[0].bin_position =
            Some(if is_smoothed { BinPosition::Centres } else { BinPosition::Left });
    }
}

fn name_vectors(opening: &[String], columns: &mut Columns) {
    let Some(heading) = opening.first().and_then(|line| line.strip_prefix("#Frame")) else { return };
    let sets: Vec<&str> = heading.split_whitespace().collect();
    let counts = first_row(opening).and_then(|row| aligned_counts(heading, row));
    let Some(counts) = counts
        .or_else(|| equal_counts(&sets, columns.all.len()))
        .filter(|_| sets.len() + 1 < columns.all.len())
    else {
        return;
    };

    let mut names = vec!["Frame".to_owned()];
    for (set, each) in sets.into_iter().zip(counts) {
        if each == 1 {
            names.push(set.to_owned());
        } else {
            names.extend(components(set).into_iter().chain(components(&format!("{set}.origin"))).take(each));
        }
    }
    columns.rename(names);
    for column in &mut columns.all {
        if column.name.contains(".origin.") || column.name.ends_with("[Mag]") {
            column.meaning = Meaning::Unrelated;
        }
    }
}
