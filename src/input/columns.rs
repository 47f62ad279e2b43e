//! The columns of a table, as its heading and its first rows show them.

use std::sync::Arc;

use super::names::{Meaning, is_among};
use super::times::Times;
use crate::advice::Advice;
use crate::error::{quoted, require};
use crate::settings::{BinPosition, Setting};
use crate::{Error, Result};

/// A message lists no more columns than this.
pub const MOST_LISTED: usize = 12;

#[derive(Clone, Debug, Default)]
pub struct Column {
    /// The name, which is empty if the file gives none.
    pub name: String,
    pub meaning: Meaning,
    /// The numbers in the first rows.
    pub values: Vec<f64>,
    /// Whether any field is a number, or stands for a missing one.
    pub is_numeric: bool,
    /// Where in its bin each number lies if this is the axis of a histogram, as the file's format says.
    pub bin_position: Option<BinPosition>,
    /// Set if the numbers are not in the rows, but in an array or a file beside them.
    pub companion: Option<Companion>,
}

/// Another array of an archive, a file of weights, or numbers that the caller gave.
#[derive(Clone, Debug, Default)]
pub struct Companion {
    /// The name of the column in its own file, if it has one.
    pub heading: String,
    /// The time of each of its rows, if its file states them.
    pub times: Option<Arc<Times>>,
    /// The name that messages use.
    pub label: String,
    pub shape: Vec<usize>,
    /// Whether a flat list may stand for frames by chains. The list in a file could as well run chain after chain, so
    /// it may not.
    pub may_be_flat: bool,
}

/// Times that are printed to a few digits make steps that differ by up to this share.
const UNEVEN_STEP: f64 = 0.02;
/// This many equal steps identify a clock. Later times may be printed too coarsely to show them.
const STEPS_CHECKED: usize = 200;

impl Column {
    pub fn new(name: &str, values: Vec<f64>) -> Self {
        Self {
            name: name.to_owned(),
            meaning: Meaning::of(name),
            values,
            is_numeric: true,
            ..Self::default()
        }
    }

    /// The name that the input gives to these numbers. A file's path or a caller's array names nothing.
    pub fn heading(&self) -> &str {
        self.companion.as_ref().map_or(&self.name, |companion| &companion.heading)
    }

    pub fn has_negatives(&self) -> bool {
        self.values.iter().any(|&x| x < 0.0)
    }

    /// The steps between the first values.
    pub fn rises(&self) -> impl Iterator<Item = f64> {
        self.values.windows(2).map(|pair| pair[1] - pair[0])
    }

    /// Whether the values rise in equal steps, or do so again and again from the same start.
    pub fn is_evenly_spaced(&self) -> bool {
        let [first, second, _, ..] = self.values[..] else { return false };
        let is_step = |pair: &[f64]| ((pair[1] - pair[0]) / (second - first) - 1.0).abs() < UNEVEN_STEP;
        let mut pairs = self.values.windows(2).take(STEPS_CHECKED).enumerate();
        second > first && pairs.all(|(row, pair)| is_step(pair) || (row > 1 && pair[1] == first))
    }
}

#[derive(Clone, Default)]
pub struct Columns {
    pub all: Vec<Column>,
    /// Where the rows begin, in a text file.
    pub first_line: Option<u64>,
    /// Whether the first rows are all there are.
    pub is_whole: bool,
}

impl Columns {
    /// Columns that do not come from a text file.
    pub fn of(all: Vec<Column>, is_whole: bool) -> Self {
        Self { all, first_line: None, is_whole }
    }

    /// Gives the columns these names from the first on, and none to the rest.
    pub fn rename(&mut self, names: impl IntoIterator<Item = String>) {
        let mut names = names.into_iter();
        for column in &mut self.all {
            column.name = names.next().unwrap_or_default();
            column.meaning = Meaning::of(&column.name);
        }
    }

    /// Changes the meaning of each column whose name says nothing.
    pub fn assume(&mut self, meaning: Meaning) {
        for index in self.those(|column| column.meaning == Meaning::Unknown) {
            if !self.counts_time(index) {
                self.all[index].meaning = meaning;
            }
        }
    }

    /// Marks the unnamed columns as radii of gyration, if the title speaks of nothing else.
    pub fn described_as(&mut self, title: &str) {
        let title = title.to_lowercase();
        let is_of_ends =
            |word: &str| is_among(word, "end ends endtoend") || Meaning::of(word) == Meaning::Distance;
        if title.contains("gyration")
            && !title.contains("distance")
            && !title.split(|c: char| !c.is_alphanumeric()).any(is_of_ends)
        {
            self.assume(Meaning::Gyration);
        }
    }

    /// The number of columns in the rows, which come before any companions.
    pub fn width(&self) -> usize {
        self.all.partition_point(|column| column.companion.is_none())
    }

    pub fn those(&self, test: impl Fn(&Column) -> bool) -> Vec<usize> {
        (0..self.all.len()).filter(|&index| test(&self.all[index])).collect()
    }

    /// Whether a column counts time or steps, by its name or by its even spacing.
    pub fn counts_time(&self, index: usize) -> bool {
        let column = &self.all[index];
        column.meaning.is_counter() || (column.is_evenly_spaced() && column.meaning != Meaning::Distance)
    }

    /// Whether a column orders the rows, in even steps or not.
    pub fn is_clock(&self, index: usize) -> bool {
        self.counts_time(index) || (index == 0 && self.begins_with_clock())
    }

    /// Whether the first of several columns never falls, which makes it a clock however uneven.
    fn begins_with_clock(&self) -> bool {
        let first = &self.all[0];
        let may_be_clock = self.width() > 1 && first.is_numeric && first.meaning != Meaning::Distance;
        may_be_clock
            && first.values.len() > 1
            && !first.has_negatives()
            && first.rises().all(|rise| rise >= 0.0)
    }

    /// An error that points at the first row.
    pub fn refusal(&self, advice: impl Into<Advice>) -> Error {
        let advice = advice.into();
        let error = if advice.remedies.is_empty() { Error::Invalid(advice.text) } else { advice.into() };
        match self.first_line {
            Some(line) => error.within(format_args!("line {line}")),
            None => error,
        }
    }

    /// Asks which of these columns is the `subject`, and offers the `setting` for each answer.
    pub fn which(&self, subject: &str, indices: &[usize], setting: impl Fn(String) -> Setting) -> Advice {
        let mut advice = Advice::new(format!("{} columns could be {subject}", indices.len()));
        for &index in indices.iter().take(MOST_LISTED) {
            advice = advice.or(format!("for {}", self.describe(index)), [setting(self.key(index))]);
        }
        advice
    }

    /// The key by which a remedy names a column: its number in a text file, and otherwise its name.
    pub fn key(&self, index: usize) -> String {
        let name = &self.all[index].name;
        let has_number = self.first_line.is_some() && index < self.width();
        let is_by_name = !has_number && self.find(name).ok() == Some(index) && !name.is_empty();
        if is_by_name { name.clone() } else { (index + 1).to_string() }
    }

    pub fn keys(&self, indices: &[usize]) -> Vec<String> {
        indices.iter().map(|&index| self.key(index)).collect()
    }

    /// The description of a column in messages.
    pub fn describe(&self, index: usize) -> String {
        if let Some(companion) = &self.all[index].companion {
            return companion.label.clone();
        }
        match self.all[index].name.as_str() {
            "" => format!("column {}", index + 1),
            name => format!("column {} {}", index + 1, quoted(name)),
        }
    }

    pub fn list(&self, indices: &[usize], joint: &str) -> String {
        let listed: Vec<String> =
            indices.iter().take(MOST_LISTED).map(|&index| self.describe(index)).collect();
        listed.join(joint) + if indices.len() > MOST_LISTED { ", …" } else { "" }
    }

    /// The column with this number from 1, or else with this name, with or without its unit.
    pub fn find(&self, key: &str) -> Result<usize> {
        let key = key.trim();
        if let Some(number) = key.parse::<usize>().ok().filter(|number| (1..=self.width()).contains(number)) {
            return Ok(number - 1);
        }
        let without_unit = |name: &str| name.split(['(', '[']).next().unwrap_or(name).trim().to_owned();
        let mut matches = self.those(|column| column.name == key);
        if matches.is_empty() {
            matches = self.those(|column| {
                column.name.eq_ignore_ascii_case(key) || without_unit(&column.name).eq_ignore_ascii_case(key)
            });
        }
        require!(matches.len() < 2, Invalid, "several columns are named {}; give a number", quoted(key));
        matches.first().copied().ok_or_else(|| {
            let known = self.list(&self.those(|_| true), ", ");
            let known = if known.is_empty() { "none" } else { &known };
            Error::Invalid(format!("there is no column {}; the input has {known}", quoted(key)))
        })
    }

    /// The column with the first of these names that the table has.
    pub fn find_any(&self, names: &[&str]) -> Option<usize> {
        names.iter().find_map(|name| self.find(name).ok())
    }

    /// The columns with these keys. The name `v` also stands for the components `v.x`, `v.y` and `v.z`.
    pub fn find_all(&self, keys: &[String]) -> Result<Vec<usize>> {
        let mut found = Vec::new();
        for key in keys {
            let is_component = |column: &Column| {
                column.name.strip_prefix(key.as_str()).is_some_and(|rest| [".x", ".y", ".z"].contains(&rest))
            };
            let components = self.those(is_component);
            let is_vector = components.len() > 1 && self.those(|column| column.name == *key).is_empty();
            for index in if is_vector { components } else { vec![self.find(key)?] } {
                require!(!found.contains(&index), Invalid, "{} is given twice", self.describe(index));
                found.push(index);
            }
        }
        Ok(found)
    }
}
