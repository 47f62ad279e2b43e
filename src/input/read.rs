//! The one way from a source to data: outline, plan, load.

use std::path::Path;

use super::data::Data;
use super::infer::axes::{self, Axes, Grid, Selection};
use super::infer::checks::{check, check_for_frames};
use super::infer::{self, Outline};
use super::load::samples::Loaded;
use super::load::task::Task;
use super::names::Meaning;
use super::plan::{Content, Form};
use super::source::Source;
use super::source::array::{Array, PREVIEW};
use super::source::frames::{self, Frame, Topology};
use super::source::members::{Member, side_by_side};
use super::source::table::{Rows, Table};
use super::{companions, formats, load, sorting};
use crate::error::{quoted, require};
use crate::input::options::Options;
use crate::settings::Setting;
use crate::{Error, Result};

/// A column of a table in memory.
#[derive(Clone, Copy, Debug)]
pub struct NamedColumn<'a> {
    /// The name, which is interpreted as a file's heading is.
    pub name: &'a str,
    /// One number for each row.
    pub values: &'a [f64],
    /// The column holds text, and these numbers only tell its entries apart.
    pub is_text: bool,
}

/// An input that is outlined, and whose rows are still to be read.
struct Input<'a> {
    outline: Outline,
    rows: Rows<'a>,
    companions: Vec<Member<'a>>,
    topology: Option<&'a Topology>,
}

impl<'a> Input<'a> {
    fn of_table(Table { columns, facts, rows }: Table<'a>, grid: Option<Grid>) -> Self {
        let outline =
            Outline { columns, facts, grid, is_transposed: false, lengths: None, has_topology: false };
        Self { outline, rows, companions: Vec::new(), topology: None }
    }

    fn of_array(mut array: Array<'a>, options: &Options) -> Result<Self> {
        // The preview holds a whole row, if that is to be told from a chain's beads.
        let head =
            array.peek(PREVIEW.max(if array.shape.len() == 3 { array.len() / array.shape[0] } else { 0 }))?;
        Ok(match axes::axes(&array.shape, &head, options)? {
            Axes::Grid(grid) => Self::of_table(array.into_rows(grid.form.width(), true)?, Some(grid)),
            Axes::Columns(width) => Self::of_table(array.into_table(width)?, None),
            Axes::Rows(width) => {
                let mut input = Self::of_table(array.transposed()?.into_table(width)?, None);
                input.outline.is_transposed = true;
                input
            }
        })
    }

    fn of_members(mut members: Vec<Member<'a>>, options: &Options) -> Result<Self> {
        let (selection, columns) = axes::select(&members, options)?;
        let implied = vec![Setting::Column(columns)];
        let mut input = match selection {
            Selection::Lists(count) => {
                let is_column = |member: &mut Member| {
                    let is_edges = member.length() == Some(count + 1)
                        && member.as_companion().meaning != Meaning::Weight;
                    member.length() == Some(count) || is_edges
                };
                let mut lists: Vec<Member> = members.extract_if(.., is_column).collect();
                // The heights of a histogram follow its distances.
                lists.sort_by_key(|member| Meaning::of(&member.name) == Meaning::Frequency);
                Self::of_table(side_by_side(lists, count)?, None)
            }
            Selection::Array(index) => {
                let member = members.remove(index);
                let mut input = Self::of_array((member.open)(usize::MAX)?, &options.clone().with(&implied))?;
                input.outline.facts.notes.push(format!("the array {} is read", quoted(&member.name)).into());
                input
            }
        };
        (input.outline.facts.has_sets, input.outline.facts.implied) = (true, implied);
        input.outline.columns.all.extend(members.iter().map(Member::as_companion));
        Ok(Self { companions: members, ..input })
    }

    fn of(source: Source<'a>, options: &Options) -> Result<Self> {
        match source {
            Source::Table(table) => Ok(Self::of_table(table, None)),
            Source::Array(array) => Self::of_array(array, options),
            Source::Members(members) => Self::of_members(members, options),
        }
    }

    /// Reads the data of each length in the column `lengths`, or else all of them under 0.
    fn read(self, lengths: Option<&str>, options: &Options) -> Result<Vec<(u32, Data)>> {
        let Self { mut outline, mut rows, mut companions, topology } = self;
        require!(
            options.set.is_none() || outline.facts.has_sets,
            Invalid,
            "only Grace files, LAMMPS logs and .npz files have sets"
        );
        outline.has_topology = topology.is_some();
        let options = options.clone().with(&outline.facts.implied);
        let missing = |error: Error| error.within("at least two lengths are needed, or a column of them");
        outline.lengths = lengths.map(|key| outline.columns.find(key)).transpose().map_err(missing)?;
        let (options, files) = companions::adopt(&mut outline.columns, &mut companions, options)?;
        // Numbers beside the table go with its rows as they stand, and a restarted run goes back in time on purpose.
        let may_reorder = companions.is_empty() && !outline.facts.resumes && !options.counts;
        if let Some(keys) = sorting::keys(&outline.columns_heeded(&options)?, options.beads, may_reorder) {
            rows = sorting::sorted(rows, &mut outline.columns, &keys)?;
        }
        let (options, columns) = (&options, &outline.columns);
        let plan = infer::plan(&outline, options)?;
        let (Loaded { systems, varying }, notes) = match &plan.content {
            Content::Histogram(plan) => {
                require!(lengths.is_none(), Invalid, "a histogram is of one length; give a file for each");
                let systems = vec![(0, load::histogram::load(rows, columns, plan)?)];
                (Loaded { systems, varying: Vec::new() }, &[][..])
            }
            Content::Samples(plan) => {
                let companion =
                    &|column: usize| (companions[column - columns.width()].open)(usize::MAX)?.into_values();
                let task = Task { plan, columns, companion, topology, facts: &outline.facts };
                (load::samples::load(rows, task)?, &plan.notes[..])
            }
        };
        let tried = |advice| infer::tried(advice, &outline, options);
        let notes: Vec<_> = outline.facts.notes.iter().chain(notes).cloned().map(tried).collect();
        let doubts: Vec<_> = infer::doubts(&plan, &outline, &varying)
            .into_iter()
            .map(tried)
            .chain(outline.facts.doubts.clone())
            .collect();
        let finish = |(bonds, mut data): (u32, Data)| {
            data.doubts.splice(..0, doubts.iter().cloned());
            data.companion_files.clone_from(&files);
            data.stated = plan.stated.clone();
            data.notes.extend_from_slice(&plan.notes);
            (bonds, data.noting(notes.iter().cloned()))
        };
        Ok(systems.into_iter().map(finish).collect())
    }
}

fn only(mut systems: Vec<(u32, Data)>) -> Data {
    systems.swap_remove(0).1
}

impl Options {
    pub(super) fn read_bytes(
        &self,
        bytes: Box<dyn std::io::Read>,
        lengths: Option<&str>,
    ) -> Result<Vec<(u32, Data)>> {
        Input::of(formats::open(bytes, self)?, self)?.read(lengths, self)
    }

    /// Reads end-to-end distances, vectors or a histogram from a file, or from standard input if the
    /// path is `-`. Where these options leave it open, the error is [`Unsettled`](crate::Error::Unsettled).
    ///
    /// # Errors
    /// If the input cannot be read, is past the limits, contradicts the options, or can be understood in several ways.
    pub fn read(&self, path: &Path) -> Result<Data> {
        check(self)?;
        formats::with_file(path, |bytes| self.read_bytes(bytes, None)).map(only)
    }

    /// Reads a table in which this column gives the number of bonds, and returns the data of each number.
    ///
    /// # Errors
    /// If the input cannot be read, is past the limits, contradicts the options, or can be understood in several ways.
    pub fn read_lengths(&self, path: &Path, column: &str) -> Result<Vec<(u32, Data)>> {
        check(self)?;
        formats::with_file(path, |bytes| self.read_bytes(bytes, Some(column)))
    }

    /// Reads an array as a `.npy` file is read: distances, vectors along the last axis, or frames
    /// by chains of either. The last index of `values` runs fastest.
    ///
    /// # Errors
    /// If the input cannot be read, is past the limits, contradicts the options, or can be understood in several ways.
    pub fn read_array(&self, values: &[f64], shape: &[usize]) -> Result<Data> {
        check(self)?;
        Input::of_array(Array::of_slice(values, shape)?, self)?.read(None, self).map(only)
    }

    /// Reads columns as a file with that heading is read. With the column of the `lengths` it returns the data of
    /// each number of bonds, and without one all the data, under 0.
    ///
    /// # Errors
    /// If the input cannot be read, is past the limits, contradicts the options, or can be understood in several ways.
    pub fn read_table(&self, columns: &[NamedColumn], lengths: Option<&str>) -> Result<Vec<(u32, Data)>> {
        let count = columns.first().map_or(0, |column| column.values.len());
        require!(count > 0, Invalid, "there is no data");
        let member = |&NamedColumn { name, values, is_text }| Member {
            name: name.to_owned(),
            shape: vec![count],
            is_text,
            open: Box::new(move |_| Array::of_slice(values, &[count])),
        };
        let mut table = side_by_side(columns.iter().map(member).collect(), count)?;
        table.facts.is_bare = table
            .columns
            .all
            .iter()
            .all(|column| matches!(column.meaning, Meaning::Unknown | Meaning::Clock));
        check(self)?;
        Input::of_table(table, None).read(lengths, self)
    }

    /// Measures a trajectory of `count` frames. `frame` is asked for those that are needed, by their rising index
    /// from 0, and returns `None` if the file ends early.
    ///
    /// # Errors
    /// If the input cannot be read, is past the limits, contradicts the options, or can be understood in several ways.
    pub fn read_frames(
        &self,
        topology: &Topology,
        count: usize,
        frame: impl FnMut(usize) -> Result<Option<Frame>>,
    ) -> Result<Data> {
        let options = &Self { beads: true, ..self.clone() };
        check_for_frames(options)?;
        let form = Form::Beads { count: topology.beads()?, components: 3 };
        let grid = Grid { form, width: topology.chains.len(), distances: Vec::new() };
        let input = Input::of_table(frames::table(topology, count, options.frames, frame)?, Some(grid));
        Input { topology: Some(topology), ..input }.read(None, options).map(only)
    }
}

/// [`Options::read`], with any remedies put into the words of an [`Error::Invalid`].
///
/// # Errors
/// If the input cannot be read, is past the limits, contradicts the options, or can be understood in several ways.
pub fn read(path: &Path, options: &Options) -> Result<Data> {
    options.read(path).map_err(Error::in_words)
}

/// [`Options::read_array`], with any remedies put into the words of an [`Error::Invalid`].
///
/// # Errors
/// If the input cannot be read, is past the limits, contradicts the options, or can be understood in several ways.
pub fn from_array(values: &[f64], shape: &[usize], options: &Options) -> Result<Data> {
    options.read_array(values, shape).map_err(Error::in_words)
}
