//! Says what the axes of an array are: frames, chains or components.

use super::choice::Choice;
use super::columns::{Column, Columns};
use super::data::{Data, Numbers, length};
use super::histogram::Layout;
use super::transposed::Transposed;
use super::{MOST_COLUMNS, MOST_ROWS, Options};
use crate::error::require;
use crate::statistics::Chains;
use crate::{Error, Result};

/// About this many numbers are held back to judge the columns by.
const PREVIEW: usize = 1 << 18;

/// The numbers of an array, with the last index running fastest.
type Values<'a> = Box<dyn Iterator<Item = Result<f64>> + 'a>;

pub struct Array<'a> {
    /// Without the axes of length 1.
    shape: Vec<usize>,
    values: Values<'a>,
}

/// Reads the next `count` numbers into `row`.
fn take(values: &mut Values, count: usize, row: &mut Vec<f64>) -> Result<()> {
    row.clear();
    for _ in 0..count {
        row.push(values.next().unwrap_or(Err(Error::Invalid("the array is cut short".into())))?);
    }
    Ok(())
}

impl<'a> Array<'a> {
    pub fn new(shape: &[usize], values: Values<'a>) -> Result<Self> {
        let count = shape.iter().try_fold(1_usize, |count, &axis| count.checked_mul(axis));
        require!(
            count.is_some_and(|count| count <= 3 * MOST_ROWS),
            Limit,
            "the input is limited to {MOST_ROWS} samples"
        );
        require!(count != Some(0), Invalid, "there is no data");
        Ok(Self { shape: shape.iter().copied().filter(|&axis| axis != 1).collect(), values })
    }

    pub fn len(&self) -> usize {
        self.shape.iter().product()
    }

    /// The array with its axes in reverse order. The numbers wait in a temporary file, so that an
    /// array at the limit takes no more memory than one that needs no turning.
    pub fn transposed(self) -> Result<Self> {
        let values = Box::new(Transposed::new(&self.shape, self.values)?);
        Ok(Self { shape: self.shape.into_iter().rev().collect(), values })
    }

    pub fn read(self, options: &Options) -> Result<Data> {
        require!(
            options.set.is_none() && options.chain_column.is_none(),
            Invalid,
            "an array has no sets, and its chains are an axis"
        );
        match self.shape[..] {
            [] | [_] => self.read_grid(1, 1, options),
            // One row for each component, or for the clock and the distance.
            [rows, width] if rows <= 3 && width > 3 => self.transposed()?.read_table(rows, options),
            [_, width] if width <= MOST_COLUMNS => self.read_table(width, options),
            [_, width] => self.read_grid(width, 1, options),
            [_, width, components @ (2 | 3)] => self.read_grid(width, components, options),
            _ => Err(Error::Invalid(format!(
                "an array of shape {:?} is neither distances nor vectors; the axes are frames, chains and 2 or 3 components",
                self.shape
            ))),
        }
    }

    /// Frames of `width` chains, in which every number is a distance or a component.
    fn read_grid(mut self, width: usize, components: usize, options: &Options) -> Result<Data> {
        require!(
            options.column.is_empty(),
            Invalid,
            "an array of shape {:?} has no columns to choose from",
            self.shape
        );
        let (count, is_squared) = (self.len() / components, options.squared == Some(true));
        require!(count <= MOST_ROWS, Limit, "the input is limited to {MOST_ROWS} samples");
        require!(!is_squared || components == 1, Invalid, "squares are distances, not vectors");
        let (mut distances, mut sample) = (Vec::new(), Vec::new());
        for number in 1..=count {
            take(&mut self.values, components, &mut sample)?;
            let r = if components == 1 { sample[0] } else { length(&sample) };
            require!(r >= 0.0 && r.is_finite(), Invalid, "distance {number} is {r}, not a finite length");
            distances.push(if is_squared { r.sqrt() } else { r });
        }
        Ok(Data { components, ..Data::new(Numbers::Chains(Chains::from_grid(distances, width))) })
    }

    /// Rows of `width` numbers, whose columns are judged as those of a plain table are.
    fn read_table(mut self, width: usize, options: &Options) -> Result<Data> {
        let (rows, mut head) = (self.len() / width, Vec::new());
        let previewed = rows.min(PREVIEW / width);
        take(&mut self.values, previewed * width, &mut head)?;
        let column = |index| Column::new("", head.iter().copied().skip(index).step_by(width).collect());
        let columns =
            Columns { all: (0..width).map(column).collect(), first_line: None, is_whole: previewed == rows };
        if let Some(layout) = Layout::find(&columns, options)? {
            require!(columns.is_whole, Limit, "a histogram in an array is limited to {previewed} bins");
            return layout.data(
                &columns,
                &columns.all[layout.distances].values,
                &columns.all[layout.heights].values,
            );
        }

        let is_signed = head.iter().any(|&x| x < 0.0);
        let mut options = options.clone();
        if options.column.is_empty() && options.chains.is_empty() {
            if !is_signed {
                options.chains = vec!["all".into()];
            } else if width <= 3 && !columns.counts_time(0) {
                options.column = (1..=width).map(|number| number.to_string()).collect();
            }
        }
        let choice = Choice::new(&columns, &options)?;
        let mut values: Values = Box::new(head.into_iter().map(Ok).chain(self.values));
        let (mut distances, mut row, mut numbers) = (Vec::new(), Vec::new(), Vec::new());
        for number in 1..=rows {
            take(&mut values, width, &mut row)?;
            numbers.clear();
            numbers.extend(choice.columns.iter().map(|&index| row[index]));
            choice
                .push(&numbers, &mut distances)
                .map_err(|error| error.within(format_args!("row {number}")))?;
        }
        let chains = Chains::from_grid(distances, choice.chains());
        Ok(choice.into_data(Numbers::Chains(chains)))
    }
}
