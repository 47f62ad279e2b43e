//! The trajectory of the Colvars module. Its heading begins `# step`, and a vector stands
//! under one name as `( x , y , z )`.

use crate::Result;
use crate::input::names::Meaning;
use crate::input::text::content::Content;
use crate::input::text::lines::Lines;
use crate::input::text::table::Table;
use crate::input::{Data, DecimalMark, Options, samples};

/// Colvars puts these before a name for a bias's energy, centre and work, and for the forces on a variable.
const DERIVED: [&str; 5] = ["E_", "x0_", "W_", "fa_", "ft_"];

/// A name for each number in a row, if this is such a file.
pub fn names(opening: &[String]) -> Option<Vec<String>> {
    let heading: Vec<&str> = opening.first()?.strip_prefix('#')?.split_whitespace().collect();
    let mut rest = super::first_row(opening)?.as_str();
    let has_bias =
        heading.iter().any(|name| name.starts_with("fa_") || name.starts_with("x0_") || is_bias_energy(name));
    if heading.first() != Some(&"step") || !(rest.contains('(') || has_bias) {
        return None;
    }
    let mut names = Vec::new();
    for name in heading {
        let value;
        (value, rest) = rest.split_once(if rest.starts_with('(') { ')' } else { ' ' }).unwrap_or((rest, ""));
        rest = rest.trim_start();
        match value.split(',').count() {
            1 => names.push(name.to_owned()),
            3 => names.extend(super::components(name)),
            count => names.extend((1..=count).map(|index| format!("{name}[{index}]"))),
        }
    }
    Some(names)
}

/// Whether this is the energy of a bias under the name that Colvars gives it by default.
fn is_bias_energy(name: &str) -> bool {
    ["E_harmonic", "E_meta", "E_abf", "E_linear"].iter().any(|start| name.starts_with(start))
}

pub fn read(lines: Lines, names: Vec<String>, options: &Options) -> Result<Data> {
    let flatten = |line: &mut String| {
        *line = line.replace(['(', ',', ')'], " ");
        Ok(true)
    };
    let mut table = Table::open(Content::filtered(lines, flatten), Some(DecimalMark::Point))?;
    table.columns.rename(names);
    let mut bias = None;
    for column in &mut table.columns.all {
        if DERIVED.iter().any(|prefix| column.name.starts_with(prefix)) {
            column.meaning = Meaning::Unrelated;
            if !column.name.starts_with("ft_") && column.values.iter().any(|&x| x != 0.0) {
                bias = Some(super::biased(&column.name));
            }
        }
    }
    let mut data = samples::read(table, options)?;
    data.doubts.extend(bias);
    Ok(data)
}
