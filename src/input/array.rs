//! Says what the axes of an array are: frames, chains or components.

use super::choice::Choice;
use super::collector::{Arrangement, Collector, Form};
use super::columns::{Column, Columns};
use super::data::Data;
use super::histogram::Layout;
use super::transposed::Transposed;
use super::{Extra, MOST_COLUMNS, MOST_ROWS, Options, Setting};
use crate::advice::Advice;
use crate::error::require;
use crate::{Error, Result};

/// About this many numbers are held back to judge the columns by.
const PREVIEW: usize = 1 << 18;

/// The numbers of an array, with the last index running fastest.
type Values<'a> = Box<dyn Iterator<Item = Result<f64>> + 'a>;

pub struct Array<'a> {
    /// Without the axes of length 1.
    shape: Vec<usize>,
    /// It came as frames by chains by components, even if there is only one frame or one chain.
    has_vector_axes: bool,
    values: Values<'a>,
}

/// Frames by chains, for certain if the user speaks of chains, beads or a weight for each frame.
fn arrangement(width: usize, options: &Options) -> Arrangement {
    let has_weights = options.weightings().any(|extra| matches!(extra, Extra::Values(_)));
    Arrangement::Grid { width, is_certain: !options.chains.is_empty() || options.beads || has_weights }
}

/// Reads the next `count` numbers into `row`.
fn take(values: &mut Values, count: usize, row: &mut Vec<f64>) -> Result<()> {
    row.clear();
    for _ in 0..count {
        row.push(values.next().unwrap_or(Err(Error::Invalid("the array is cut short".into())))?);
    }
    Ok(())
}

/// Whether frames of `width` points, of which these are the first, look like the beads of a chain.
///
/// The vectors of different chains are unrelated, and those of one chain in time are soon unrelated. Beads get
/// further apart all along the chain, and the last is nearer to the first than either is to the origin.
fn look_like_beads(head: &[f64], width: usize, components: usize) -> bool {
    let frames = || head.chunks_exact(width * components);
    let apart = |lag: usize| {
        let steps = frames().flat_map(|frame| frame.iter().zip(&frame[lag * components..]));
        steps.map(|(a, b)| (a - b).powi(2)).sum::<f64>() / (width - lag) as f64
    };
    let unrelated = 2.0 * frames().flatten().map(|x| x * x).sum::<f64>() / width as f64;
    // An ideal chain has a factor of four between these lags, and a series that has forgotten has none.
    let keeps_growing = width < 8 || apart(width - 1) > 2.0 * apart(width / 4);
    width > 1 && apart(1) < unrelated / 2.0 && keeps_growing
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
        let has_vector_axes = matches!(shape, [_, _, 2 | 3]);
        Ok(Self { shape: shape.iter().copied().filter(|&axis| axis != 1).collect(), has_vector_axes, values })
    }

    pub fn into_values(self) -> Result<Vec<f64>> {
        self.values.collect()
    }

    pub fn len(&self) -> usize {
        self.shape.iter().product()
    }

    /// The array with its axes in reverse order. The numbers wait in a temporary file, so that an
    /// array at the limit takes no more memory than one that needs no turning.
    pub fn transposed(self) -> Result<Self> {
        let values = Box::new(Transposed::new(&self.shape, self.values)?);
        Ok(Self { shape: self.shape.into_iter().rev().collect(), has_vector_axes: false, values })
    }

    pub fn read(self, options: &Options) -> Result<Data> {
        require!(
            options.set.is_none() && options.chain_column.is_none(),
            Invalid,
            "an array has no sets, and its chains are an axis"
        );
        let is_squared = options.squared == Some(true);
        let single = if is_squared { Form::Squares(1) } else { Form::Distance };
        match self.shape[..] {
            [count, components @ (2 | 3)] | [_, count, components @ (2 | 3)]
                if options.beads && (self.shape.len() == 3 || count == 2) =>
            {
                self.read_grid(1, Form::Beads { count, components }, options)
            }
            [_, width, count, components @ (2 | 3)] if options.beads => {
                self.read_grid(width, Form::Beads { count, components }, options)
            }
            [_, _, _, 2 | 3] => Err(Advice::new(format!(
                "an array of shape {:?} has an axis too many for vectors",
                self.shape
            ))
            .or("if the axes are frames, chains, beads and components", [Setting::Beads])
            .into()),
            [components] | [_, components]
                if self.has_vector_axes && options.chains == ["all"] && !is_squared =>
            {
                self.read_grid(1, Form::Vector(components), options)
            }
            [] | [_] if !options.beads => self.read_grid(1, single, options),
            // One row for each component, or for the clock and the distance.
            [rows, width] if rows <= 3 && width > 3 => self.transposed()?.read_table(rows, options),
            [_, width] if width <= MOST_COLUMNS => self.read_table(width, options),
            [_, width] if !options.beads => self.read_grid(width, single, options),
            [_, width, components @ (2 | 3)] if is_squared => {
                self.read_grid(width, Form::Squares(components), options)
            }
            [_, width, components @ (2 | 3)] => self.unless_beads(width, components, options)?.read_grid(
                width,
                Form::Vector(components),
                options,
            ),
            _ => Err(Error::Invalid(format!(
                "an array of shape {:?} is neither distances, vectors nor positions; the axes are frames, chains or beads, and 2 or 3 components",
                self.shape
            ))),
        }
    }

    /// Asks, if the middle axis may run along one chain and the options do not say.
    fn unless_beads(mut self, width: usize, components: usize, options: &Options) -> Result<Self> {
        let (frame, mut head) = (width * components, Vec::new());
        let count = self.len().min(frame * (PREVIEW / frame).max(1));
        take(&mut self.values, count, &mut head)?;
        if options.chains.is_empty() && look_like_beads(&head, width, components) {
            return Err(Advice::new(format!(
                "in this array of shape {:?}, neighbours along the middle axis lie as close as beads do",
                self.shape
            ))
            .or("if they are the beads of one chain", [Setting::Beads])
            .or("if they are end-to-end vectors", [Setting::all_chains()])
            .into());
        }
        Ok(Self { values: Box::new(head.into_iter().map(Ok).chain(self.values)), ..self })
    }

    /// Frames of `width` chains, in which every number belongs to a sample.
    fn read_grid(mut self, width: usize, form: Form, options: &Options) -> Result<Data> {
        require!(
            options.column.is_empty() && options.extra_keys().next().is_none(),
            Invalid,
            "an array of shape {:?} has no columns to choose from",
            self.shape
        );
        let (mut collector, mut sample) = (Collector::new(form, options), Vec::new());
        for number in 1..=self.len() / form.width() {
            take(&mut self.values, form.width(), &mut sample)?;
            if let Some(x) = sample.iter().find(|x| !x.is_finite() || (**x < 0.0 && !form.is_signed())) {
                return Err(Error::Invalid(format!("distance {number} is {x}, not a finite length")));
            }
            collector.push(&sample, None, None)?;
        }
        collector.into_data(arrangement(width, options), options)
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
                options,
            );
        }

        let mut own = columns.those(|_| true);
        own.retain(|&index| options.extra_keys().all(|key| columns.find(key).ok() != Some(index)));
        let mut guessed = options.clone();
        if options.column.is_empty() && options.chains.is_empty() && !options.beads {
            if !own.iter().any(|&index| columns.all[index].has_negatives()) {
                guessed.chains = vec!["all".into()];
            } else if own.len() <= 3 && !columns.counts_time(0) {
                guessed.column = super::options::keys(&own);
            }
        }
        let mut choice = Choice::new(&columns, &guessed)?;
        let mut values: Values = Box::new(head.into_iter().map(Ok).chain(self.values));
        let (mut row, mut numbers) = (Vec::new(), Vec::new());
        for number in 1..=rows {
            take(&mut values, width, &mut row)?;
            numbers.clear();
            numbers.extend(choice.columns.iter().map(|&index| row[index]));
            choice.push(&numbers).map_err(|error| error.within(format_args!("row {number}")))?;
        }
        let arrangement = arrangement(choice.chains(), options);
        choice.into_data(&columns, arrangement, options)
    }
}
