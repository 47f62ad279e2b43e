//! All that is known of an input before its rows are read.

use super::axes::Grid;
use crate::Result;
use crate::error::require;
use crate::input::columns::{Column, Columns};
use crate::input::names::Meaning;
use crate::input::options::Options;
use crate::input::source::table::Facts;

pub struct Outline {
    /// The columns with their first values, followed by the companions.
    pub columns: Columns,
    pub facts: Facts,
    /// Set if the rows are whole samples and have no columns.
    pub grid: Option<Grid>,
    /// The columns were the rows of an array.
    pub is_transposed: bool,
    /// The column that the caller gave for the lengths of the chains.
    pub lengths: Option<usize>,
    /// A topology says which beads are bonded.
    pub has_topology: bool,
}

impl Outline {
    /// The columns that are set aside: those to ignore, and that of the lengths.
    pub(super) fn aside(&self, options: &Options) -> Result<Vec<usize>> {
        require!(
            self.lengths < Some(self.columns.width()),
            Invalid,
            "the lengths have another shape than the samples"
        );
        let ignored = options.ignore.iter().map(|key| self.columns.find(key));
        ignored.chain(self.lengths.map(Ok)).collect()
    }

    /// The columns, with nothing left of those that are set aside but their names.
    pub fn columns_heeded(&self, options: &Options) -> Result<Columns> {
        let mut columns = self.columns.clone();
        for index in self.aside(options)? {
            let Column { meaning, values, is_numeric, .. } = &mut columns.all[index];
            (*meaning, *values, *is_numeric) = (Meaning::Unrelated, Vec::new(), false);
        }
        Ok(columns)
    }
}
