//! What the axes of an array are, and which arrays of an archive to read.

use super::choice::is_it_a_square;
use crate::advice::Advice;
use crate::error::{quoted, require};
use crate::input::columns::MOST_LISTED;
use crate::input::limits::MOST_COLUMNS;
use crate::input::names::Meaning;
use crate::input::options::Options;
use crate::input::plan::Form;
use crate::input::source::array::squeezed;
use crate::input::source::members::Member;
use crate::settings::Setting;
use crate::{Error, Result};

pub enum Axes {
    /// Rows of so many columns, which are judged as those of a table are.
    Columns(usize),
    /// The transposed table: one row for each component, or for the clock and the distance.
    Rows(usize),
    Grid(Grid),
}

/// Rows of `width` samples, in which every number belongs to a sample.
pub struct Grid {
    pub form: Form,
    pub width: usize,
    /// The distances of the first samples.
    pub distances: Vec<f64>,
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
    // The mean square distance of an ideal chain grows fourfold between these lags, and that of a decorrelated series
    // does not grow.
    let keeps_growing = width < 8 || apart(width - 1) > 2.0 * apart(width / 4);
    width > 1 && apart(1) < unrelated / 2.0 && keeps_growing
}

/// Decides what the axes of an array are. `head` holds its first numbers.
pub fn axes(shape: &[usize], head: &[f64], options: &Options) -> Result<Axes> {
    let no_samples = || {
        Error::Invalid(format!(
            "an array of shape {shape:?} is neither distances, vectors nor positions; the axes are frames, chains or beads, and 2 or 3 components"
        ))
    };
    let grid = |leading: &[usize], form: Form| {
        let width = match squeezed(leading)[..] {
            [] | [_] => 1,
            [_, width] => width,
            _ => return Err(no_samples()),
        };
        require!(
            options.column.is_empty() && options.chain_column.is_none(),
            Invalid,
            "an array of shape {shape:?} has no columns to choose from, and its chains are an axis"
        );
        let distances = head.chunks_exact(form.width()).map(|sample| form.distance(sample)).collect();
        Ok(Axes::Grid(Grid { form, width, distances }))
    };
    let is_squared = options.squared == Some(true);
    let single = if is_squared { Form::Squares(1) } else { Form::Distance };
    let vector = if is_squared { Form::Squares } else { Form::Vector };
    match (shape, &squeezed(shape)[..]) {
        (&[ref leading @ .., count, components @ (2 | 3)], _) if options.beads && !leading.is_empty() => {
            require!(count > 1, Invalid, "an array of shape {shape:?} has one bead, and a chain needs two");
            grid(leading, Form::Beads { count, components })
        }
        (_, [_, _, _, 2 | 3]) => {
            Err(Advice::new(format!("an array of shape {shape:?} has an axis too many for vectors"))
                .or("if the axes are frames, chains, beads and components", [Setting::Beads])
                .into())
        }
        (_, &[frames, width, components @ (2 | 3)]) if !options.beads => {
            let is_open = !is_squared && options.chains.is_empty() && !options.chains_first;
            if is_open && look_like_beads(head, width, components) {
                let text = format!(
                    "in this array of shape {shape:?}, neighbours along the middle axis lie as close as beads do"
                );
                return Err(Advice::new(text)
                    .or("if they are the beads of one chain", [Setting::Beads])
                    .or("if they are end-to-end vectors", [Setting::all_chains()])
                    .into());
            }
            grid(&[frames, width], vector(components))
        }
        (&[frames, width, components @ (2 | 3)], _) if options.column.is_empty() => {
            grid(&[frames, width], vector(components))
        }
        (_, [] | [_]) if !options.beads => grid(shape, single),
        (_, &[rows, width])
            if !options.beads && (options.chains_first || (width > MOST_COLUMNS && rows > 3)) =>
        {
            grid(shape, single)
        }
        (_, &[rows, width]) if rows <= 3 && width > 3 => Ok(Axes::Rows(rows)),
        (_, &[_, width]) if width <= MOST_COLUMNS => Ok(Axes::Columns(width)),
        _ => Err(no_samples()),
    }
}

/// What to read of an archive.
pub enum Selection {
    /// The one-dimensional arrays of this length, as the columns of a table.
    Lists(usize),
    /// The member with this index.
    Array(usize),
}

/// Chooses by the options, or else by the names of the members. Also returns the columns that the options then name.
pub fn select(members: &[Member], options: &Options) -> Result<(Selection, Vec<String>)> {
    let named = |key: &String| members.iter().position(|member| member.name == *key);
    let having = |meanings: &[Meaning]| -> Vec<usize> {
        let is_free =
            |member: &Member| !options.extra_keys().chain(&options.ignore).any(|key| *key == member.name);
        let fits = |member: &Member| meanings.contains(&member.as_companion().meaning) && is_free(member);
        (0..members.len()).filter(|&index| fits(&members[index])).collect()
    };
    let listed = || members.iter().take(MOST_LISTED).map(|member| &member.name);
    let stated = options.set.iter().chain(&options.column).chain(&options.chains).next().and_then(named);
    if let (Some(key), None) = (&options.set, stated) {
        let known = listed().map(|name| quoted(name)).collect::<Vec<_>>().join(", ");
        return Err(Error::Invalid(format!("there is no array {}; the file has {known}", quoted(key))));
    }
    let plausible = having(&[
        Meaning::Distance,
        Meaning::Square,
        Meaning::Component,
        Meaning::Unknown,
        Meaning::Frequency,
    ]);
    // The edges of bins are one more than their heights.
    let bins = having(&[Meaning::Frequency]).first().and_then(|&index| members[index].length());
    let rows = |index: usize| {
        members[index].length().map(|length| bins.filter(|bins| bins + 1 == length).unwrap_or(length))
    };
    let chosen = match (stated, &having(&[Meaning::Distance])[..], &plausible[..]) {
        (Some(index), ..) | (_, &[index], _) | (_, _, &[index]) => index,
        (.., &[first, ..])
            if rows(first).is_some() && plausible.iter().all(|&other| rows(other) == rows(first)) =>
        {
            first
        }
        _ => {
            let text = format!("the file has {} arrays, and none is clearly the distance", members.len());
            let remedy = |advice: Advice, name: &String| {
                advice.or(format!("for {}", quoted(name)), [Setting::Set(name.clone())])
            };
            return Err(listed().fold(Advice::new(text), remedy).into());
        }
    };
    let (count, name) = (rows(chosen), &members[chosen].name);
    if let Some(count) = count {
        return Ok((Selection::Lists(count), options.column.iter().chain(&options.set).cloned().collect()));
    } else if Meaning::of(name) == Meaning::Square && options.squared.is_none() {
        return Err(is_it_a_square(&quoted(name)).into());
    }
    Ok((Selection::Array(chosen), options.column.iter().filter(|key| *key != name).cloned().collect()))
}
