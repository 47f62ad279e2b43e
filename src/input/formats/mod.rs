//! One reader for each program's format. A text format is known by its opening lines.

pub mod archive;
mod colvars;
mod cpptraj;
mod grace;
mod lammps_blocks;
mod lammps_log;
pub mod numpy;
mod plumed;
pub mod trajectory;

use super::{Data, Options, samples};
use crate::Result;
use crate::error::require;
use crate::input::text::content::{Content, is_content};
use crate::input::text::lines::Lines;
use crate::input::text::table::Table;

pub fn read(mut lines: Lines, options: &Options) -> Result<Data> {
    let opening = lines.opening()?;
    if lammps_log::is_log(&opening) {
        return lammps_log::read(lines, options);
    } else if grace::is_grace(&opening) {
        return grace::read(lines, &opening, options);
    }
    require!(options.set.is_none(), Invalid, "only Grace files, LAMMPS logs and .npz files have sets");
    if let Some(kind) = lammps_blocks::kind(&opening) {
        lammps_blocks::read(lines, kind, options)
    } else if let Some(fields) = plumed::fields(&opening) {
        plumed::read(lines, &opening, fields, options)
    } else if let Some(names) = colvars::names(&opening) {
        colvars::read(lines, names, options)
    } else {
        let mut table = Table::open(Content::plain(lines), options.decimal)?;
        cpptraj::name_vectors(&opening, &mut table.columns);
        cpptraj::mark_lower_edges(&opening, &mut table.columns);
        samples::read(table, options)
    }
}

fn first_row(opening: &[String]) -> Option<&String> {
    opening.iter().find(|line| is_content(line))
}

/// The names of the components of a vector.
fn components(name: &str) -> [String; 3] {
    ["x", "y", "z"].map(|axis| format!("{name}.{axis}"))
}
