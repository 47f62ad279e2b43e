//! Rows that are still to be read, whatever they come from.

use crate::Result;
use crate::advice::Advice;
use crate::error::require;
use crate::input::columns::Columns;
use crate::input::text::fields::{Fields, number, to_f64};
use crate::input::text::table::TextTable;
use crate::settings::Setting;

/// A periodic box as LAMMPS gives it: its extents along x, y and z, and its tilts xy, xz and yz.
pub type Cell = [f64; 6];

#[derive(Clone, Copy)]
pub enum Row<'a> {
    Text(Fields<'a>),
    Numbers(&'a [f64]),
    /// The atoms along one chain of a trajectory. There are none in a frame that was not asked for.
    Atoms(&'a [f64], Option<&'a Cell>),
}

impl Row<'_> {
    /// The number in a column, or NaN if there is none.
    #[inline]
    pub fn value(self, column: usize) -> f64 {
        match self {
            Self::Text(fields) => to_f64(fields.get(column)).unwrap_or(f64::NAN),
            Self::Numbers(numbers) | Self::Atoms(numbers, _) => numbers[column],
        }
    }

    /// The finite number that a column with this label must hold.
    #[inline]
    pub fn finite(self, column: usize, label: &str) -> Result<f64> {
        if let Self::Text(fields) = self {
            return number(fields.get(column), label);
        }
        let x = self.value(column);
        require!(x.is_finite(), Invalid, "{label} is {}", if x.is_nan() { "NaN" } else { "infinite" });
        Ok(x)
    }

    /// A hash of a field, or `None` if it is empty. Different fields collide with a chance of 2⁻⁶⁴.
    #[inline]
    pub fn key(self, column: usize) -> Option<u64> {
        /// The constants of the Fowler–Noll–Vo hash.
        const BASIS: u64 = 0xcbf2_9ce4_8422_2325;
        const PRIME: u64 = 0x100_0000_01b3;
        match self {
            Self::Text(fields) => Some(fields.get(column)).filter(|field| !field.is_empty()).map(|field| {
                field.bytes().fold(BASIS, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(PRIME))
            }),
            _ => Some(self.value(column)).filter(|x| !x.is_nan()).map(f64::to_bits),
        }
    }

    /// The whole number in a column, if it holds one.
    #[inline]
    pub fn whole(self, column: usize) -> Option<u32> {
        match self {
            Self::Text(fields) => fields.get(column).parse().ok(),
            _ => Some(self.value(column) as u32).filter(|&whole| f64::from(whole) == self.value(column)),
        }
    }
}

/// The columns that will be looked at. A source may leave the others unread.
pub struct Wanted {
    /// The columns that must hold numbers.
    pub samples: Vec<usize>,
    pub others: Vec<usize>,
}

pub type Take<'t> = &'t mut dyn FnMut(Row) -> Result<()>;
/// Hands on each row, says in any error where that row stands, and returns notes on what it met.
pub type Rows<'a> = Box<dyn FnOnce(&Wanted, Take) -> Result<Vec<Advice>> + 'a>;

/// What a format states of its rows.
#[derive(Clone, Default)]
pub struct Facts {
    /// The number of rows, if that is known before they are read.
    pub count: Option<usize>,
    /// Where the time goes back, the run was resumed from there, and the later rows replace the earlier.
    pub resumes: bool,
    /// The numbers were in memory and came with no heading that says anything, so no column is likely to be idle.
    pub is_bare: bool,
    /// The format holds several sets of data, and these rows are the one that the options chose.
    pub has_sets: bool,
    /// What the format itself states, as the options that would say the same.
    pub implied: Vec<Setting>,
    pub notes: Vec<Advice>,
    pub doubts: Vec<Advice>,
}

pub struct Table<'a> {
    pub columns: Columns,
    pub facts: Facts,
    pub rows: Rows<'a>,
}

impl<'a> Table<'a> {
    pub fn new(columns: Columns, rows: impl FnOnce(&Wanted, Take) -> Result<Vec<Advice>> + 'a) -> Self {
        Self { columns, facts: Facts::default(), rows: Box::new(rows) }
    }
}

impl<'a> From<TextTable<'a>> for Table<'a> {
    fn from(mut text: TextTable<'a>) -> Self {
        let notes = text.notes.drain(..).map(Advice::from).collect();
        let table = Self::new(std::mem::take(&mut text.columns), move |wanted, take| {
            text.for_each_row(&wanted.samples, |fields| take(Row::Text(fields)))?;
            Ok(Vec::new())
        });
        Self { facts: Facts { notes, ..Facts::default() }, ..table }
    }
}
