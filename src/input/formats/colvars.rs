//! The trajectory of the Colvars module. Its heading begins `# step`, and a vector stands
//! under one name as `( x , y , z )`.

use super::format::{Format, components, first_row};
use crate::Result;
use crate::input::names::Meaning;
use crate::input::options::Options;
use crate::input::source::table::Table;
use crate::input::text::content::Content;
use crate::input::text::lines::Lines;
use crate::input::text::table::TextTable;
use crate::settings::DecimalMark;

pub const FORMAT: Format = Format::Text { knows: |opening| names(opening).is_some(), open };

/// Colvars puts these before a name for a bias's energy, centre and work, and for the forces on a variable.
const DERIVED: [&str; 5] = ["E_", "x0_", "W_", "fa_", "ft_"];

/// A name for each number in a row, if this is such a file.
fn names(opening: &[String]) -> Option<Vec<String>> {
    let heading: Vec<&str> = opening.first()?.strip_prefix('#')?.split_whitespace().collect();
    let mut rest = first_row(opening)?.as_str();
    // A plain table may have `step` and `E_pot` too, but not the fourteen decimals that Colvars prints.
    let is_long = |field: &str| field.split(['.', 'e']).nth(1).is_some_and(|decimals| decimals.len() == 14);
    let is_printed_so = rest.split_whitespace().skip(1).any(|field| is_long(field) && field.contains('e'));
    if heading.first() != Some(&"step") || !(rest.contains('(') || is_printed_so) {
        return None;
    }
    let mut names = Vec::new();
    for name in heading {
        let value;
        (value, rest) = rest.split_once(if rest.starts_with('(') { ')' } else { ' ' }).unwrap_or((rest, ""));
        rest = rest.trim_start();
        match value.split(',').count() {
            1 => names.push(name.to_owned()),
            3 => names.extend(components(name)),
            count => names.extend((1..=count).map(|index| format!("{name}[{index}]"))),
        }
    }
    Some(names)
}

fn open(lines: Lines, opening: &[String], _: &Options) -> Result<Table<'static>> {
    let flatten = |line: &mut String| {
        *line = line.replace(['(', ',', ')'], " ");
        Ok(true)
    };
    let mut table =
        Table::from(TextTable::open(Content::filtered(lines, flatten), Some(DecimalMark::Point))?);
    table.facts.resumes = true;
    table.columns.rename(names(opening).unwrap_or_default());
    for column in &mut table.columns.all {
        column.meaning = match DERIVED.into_iter().find(|prefix| column.name.starts_with(prefix)) {
            Some("E_") => Meaning::Bias,
            Some("ft_") => Meaning::Unrelated,
            Some(_) => Meaning::Force,
            None => column.meaning,
        };
    }
    Ok(table)
}
