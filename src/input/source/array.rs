//! An array whose numbers are still to be read. It keeps its shape until a plan gives each axis a meaning.

use super::table::{Row, Table};
use super::transposed::Transposed;
use crate::Result;
use crate::error::require;
use crate::input::columns::{Column, Columns};
use crate::input::limits::{MOST_NUMBERS, MOST_ROWS};

/// About this many numbers are held back to judge an array by.
pub const PREVIEW: usize = 1 << 18;
/// About this many numbers are read at a time, which fit into the processor's cache.
pub const BATCH: usize = 1 << 12;

/// Overwrites a slice with the next numbers, the last index running fastest.
type Fill<'a> = Box<dyn FnMut(&mut [f64]) -> Result<()> + 'a>;

pub struct Array<'a> {
    pub shape: Vec<usize>,
    /// Numbers that were looked at, and are still to be read.
    ahead: std::vec::IntoIter<f64>,
    source: Fill<'a>,
}

/// A shape without its axes of length 1.
pub fn squeezed(shape: &[usize]) -> Vec<usize> {
    shape.iter().copied().filter(|&axis| axis != 1).collect()
}

impl<'a> Array<'a> {
    pub fn new(shape: &[usize], fill: impl FnMut(&mut [f64]) -> Result<()> + 'a) -> Result<Self> {
        let count = shape.iter().try_fold(1_usize, |count, &axis| count.checked_mul(axis));
        require!(count.is_some(), Limit, "the input is limited to {MOST_ROWS} samples");
        require!(count != Some(0), Invalid, "there is no data");
        Ok(Self { shape: shape.to_vec(), ahead: Vec::new().into_iter(), source: Box::new(fill) })
    }

    pub fn of_slice(values: impl AsRef<[f64]> + 'a, shape: &[usize]) -> Result<Self> {
        let (count, mut start) = (values.as_ref().len(), 0);
        let array = Self::new(shape, move |next| {
            next.copy_from_slice(&values.as_ref()[start..][..next.len()]);
            start += next.len();
            Ok(())
        })?;
        require!(array.len() == count, Invalid, "{count} numbers do not fill the shape {shape:?}");
        Ok(array)
    }

    pub fn len(&self) -> usize {
        self.shape.iter().product()
    }

    pub fn fill(&mut self, next: &mut [f64]) -> Result<()> {
        let (early, rest) = next.split_at_mut(self.ahead.len().min(next.len()));
        early.iter_mut().zip(&mut self.ahead).for_each(|(place, x)| *place = x);
        if rest.is_empty() { Ok(()) } else { (self.source)(rest) }
    }

    /// Returns up to `count` of the first numbers, and leaves them to be read again.
    pub fn peek(&mut self, count: usize) -> Result<Vec<f64>> {
        let mut head = vec![0.0; count.min(self.len()).min(MOST_NUMBERS)];
        self.fill(&mut head)?;
        self.ahead = [&head, self.ahead.as_slice()].concat().into_iter();
        Ok(head)
    }

    pub fn into_values(mut self) -> Result<Vec<f64>> {
        require!(self.len() <= MOST_NUMBERS, Limit, "the input is limited to {MOST_ROWS} samples");
        let mut values = vec![0.0; self.len()];
        values.chunks_mut(BATCH).try_for_each(|next| self.fill(next))?;
        Ok(values)
    }

    /// The array with its axes in reverse order. The numbers wait in a temporary file, so that an
    /// array at the limit takes no more memory than one that needs no turning.
    pub fn transposed(mut self) -> Result<Self> {
        let reversed: Vec<usize> = self.shape.iter().rev().copied().collect();
        let mut turned = Transposed::new(&squeezed(&self.shape), |next| self.fill(next))?;
        Self::new(&reversed, move |next| turned.fill(next))
    }

    /// Rows of `width` numbers, without columns. Where each is one sample, the loader says where an error stands.
    pub fn into_rows(mut self, width: usize, are_samples: bool) -> Result<Table<'a>> {
        let count = self.len() / width;
        require!(
            count <= MOST_ROWS && width <= MOST_NUMBERS,
            Limit,
            "the input is limited to {MOST_ROWS} samples"
        );
        let mut table = Table::new(Columns::default(), move |_, take| {
            let (mut batch, at_a_time) = (Vec::new(), BATCH.div_ceil(width));
            for first in (0..count).step_by(at_a_time) {
                batch.resize(at_a_time.min(count - first) * width, 0.0);
                self.fill(&mut batch)?;
                for (number, row) in (first + 1..).zip(batch.chunks_exact(width)) {
                    take(Row::Numbers(row)).map_err(|error| {
                        if are_samples { error } else { error.within(format_args!("row {number}")) }
                    })?;
                }
            }
            Ok(Vec::new())
        });
        (table.facts.count, table.facts.is_bare) = (Some(count), true);
        Ok(table)
    }

    /// Rows of `width` numbers, whose columns are to be judged as those of a plain table are.
    pub fn into_table(mut self, width: usize) -> Result<Table<'a>> {
        let head = self.peek(PREVIEW / width * width)?;
        let column = |index| Column::new("", head.iter().copied().skip(index).step_by(width).collect());
        let columns = Columns::of((0..width).map(column).collect(), head.len() == self.len());
        Ok(Table { columns, ..self.into_rows(width, false)? })
    }
}
