//! The thermodynamic output in a LAMMPS log. Each run prints a table between a line on its
//! memory and `Loop time`, with columns of its own, and with warnings among the rows.

use super::format::Format;
use crate::advice::Advice;
use crate::error::{quoted, require};
use crate::input::columns::{Column, Columns};
use crate::input::limits::{MOST_COLUMNS, MOST_NUMBERS, MOST_ROWS};
use crate::input::names::{LAMMPS_PREFIXES, Meaning};
use crate::input::options::Options;
use crate::input::source::table::{Row, Table, Take, Wanted};
use crate::input::text::content::{LONGEST_GAP, too_long_a_gap};
use crate::input::text::fields::to_f64;
use crate::input::text::lines::Lines;
use crate::settings::Setting;
use crate::{Error, Result};

pub const FORMAT: Format = Format::Text { knows, open };

/// This many values of each column are enough to judge it by.
const PREVIEW: usize = 1000;

fn opens_table(line: &str) -> bool {
    line.starts_with("Per MPI rank memory") || line.starts_with("Memory usage per processor")
}

fn knows(opening: &[String]) -> bool {
    opening.iter().any(|line| line.starts_with("LAMMPS (") || opens_table(line))
}

/// Whether a column is the user's own, from a variable, a compute or a fix.
fn is_own(name: &str) -> bool {
    LAMMPS_PREFIXES.iter().any(|prefix| name.starts_with(prefix)) || Meaning::of(name) == Meaning::Distance
}

/// Whether a line is the heading of a table: LAMMPS's own keywords, which have capitals, and the user's columns.
/// A run with `pre no` has nothing else to show where its table begins.
fn is_heading(line: &str) -> bool {
    let is_keyword = |word: &str| {
        word.starts_with(char::is_uppercase) && word.chars().all(|c| c.is_alphanumeric() || c == '_')
    };
    let words = || line.split_whitespace();
    line.starts_with("Step ") || (words().any(is_own) && words().all(|word| is_own(word) || is_keyword(word)))
}

struct Run {
    /// From 1, in the order of the log.
    number: usize,
    names: Vec<String>,
    /// The values under each name; none are kept of what cannot be a distance.
    values: Vec<Option<Vec<f64>>>,
    first_step: Option<f64>,
    last_step: Option<f64>,
    /// Whether the rows are padded into columns, as what `fix print` writes among them is not.
    is_padded: bool,
    /// Lines among the rows that are not rows.
    other_lines: usize,
}

impl Run {
    fn new(number: usize, heading: &str, options: &Options) -> Self {
        let names: Vec<String> = heading.split_whitespace().map(str::to_owned).collect();
        let is_asked = |name: &str| {
            options
                .column
                .iter()
                .chain(&options.chains)
                .chain(options.extra_keys())
                .any(|key| key.eq_ignore_ascii_case(name))
        };
        let values = names.iter().map(|name| (is_own(name) || is_asked(name)).then(Vec::new)).collect();
        Self { number, names, values, first_step: None, last_step: None, is_padded: false, other_lines: 0 }
    }

    /// Takes a line of the table, and returns how many values it keeps of it if it is a row.
    fn take(&mut self, line: &str) -> Option<usize> {
        let row: Option<Vec<f64>> = line.split_whitespace().map(to_f64).collect();
        let is_padded = line.contains("  ") || line != line.trim();
        let Some(row) = row.filter(|row| row.len() == self.names.len() && (is_padded || !self.is_padded))
        else {
            self.other_lines += 1;
            return None;
        };
        self.is_padded = is_padded;
        self.last_step = self.names.iter().position(|name| name == "Step").map(|index| row[index]);
        self.first_step = self.first_step.or(self.last_step);
        let kept = self
            .values
            .iter_mut()
            .zip(row)
            .filter_map(|(column, x)| column.as_mut().map(|column| column.push(x)));
        Some(kept.count())
    }

    fn column(&self, name: &str) -> Option<&[f64]> {
        self.values[self.names.iter().position(|candidate| candidate == name)?].as_deref()
    }
}

/// The runs of dynamics. Minimizations print tables too, but those are no samples.
fn runs(mut lines: Lines, options: &Options) -> Result<Vec<Run>> {
    let (mut runs, mut line) = (Vec::<Run>::new(), String::new());
    let (mut is_heading_due, mut is_in_table, mut values, mut last_row) = (false, false, 0, 0);
    while lines.read(&mut line)? {
        let text = line.trim();
        if text.is_empty() || text.starts_with("WARNING") {
        } else if opens_table(text) {
            is_heading_due = true;
        } else if std::mem::take(&mut is_heading_due) || (!is_in_table && is_heading(text)) {
            let run = Run::new(runs.len() + 1, text, options);
            values += 10 * run.names.len();
            runs.push(run);
            is_in_table = true;
        } else if text.starts_with("Loop time") {
            is_in_table = false;
        } else if text.starts_with("Minimization stats") {
            runs.pop();
        } else if let Some(kept) = runs.last_mut().filter(|_| is_in_table).and_then(|run| run.take(&line)) {
            (values, last_row) = (values + kept, lines.number);
        }
        require!(values <= MOST_NUMBERS, Limit, "the input is limited to {MOST_ROWS} samples");
        if lines.number - last_row > LONGEST_GAP {
            return Err(too_long_a_gap(lines.number));
        }
    }
    Ok(runs)
}

/// The columns of all the runs, each name once.
fn columns(runs: &[Run]) -> Result<Columns> {
    let mut all: Vec<Column> = Vec::new();
    for (run, name) in runs.iter().flat_map(|run| run.names.iter().map(move |name| (run, name))) {
        if !all.iter().any(|column| column.name == *name) {
            require!(all.len() < MOST_COLUMNS, Limit, "a log is limited to {MOST_COLUMNS} columns");
            let values = run.column(name).unwrap_or_default();
            let mut column = Column::new(name, values[..values.len().min(PREVIEW)].to_vec());
            if !is_own(name) && column.meaning != Meaning::Clock {
                column.meaning = Meaning::Unrelated;
            }
            all.push(column);
        }
    }
    Ok(Columns::of(all, false))
}

fn open(lines: Lines, _: &[String], options: &Options) -> Result<Table<'static>> {
    require!(options.chain_column.is_none(), Invalid, "a log has no column that names the chain");
    let mut runs = runs(lines, options)?;
    if let Some(key) = &options.set {
        let count = runs.len();
        runs.retain(|run| key.parse() == Ok(run.number));
        require!(
            !runs.is_empty(),
            Invalid,
            "there is no run {}; the log has {count}, numbered from 1",
            quoted(key)
        );
    }
    runs.retain(|run| run.values.iter().flatten().any(|column| !column.is_empty()));
    require!(
        !runs.is_empty(),
        Invalid,
        "this LAMMPS log has no column for the distance; print one with thermo_style custom, such as v_ree, one row to a line"
    );
    let columns = columns(&runs)?;
    let names: Vec<String> = columns.all.iter().map(|column| column.name.clone()).collect();
    let mut table = Table::new(columns, move |wanted, take| join(&runs, &names, wanted, take));
    table.facts.has_sets = true;
    Ok(table)
}

/// Hands on the rows of each run that has the columns of the samples. `names` are those of all the runs.
fn join(runs: &[Run], names: &[String], wanted: &Wanted, take: Take) -> Result<Vec<Advice>> {
    let (mut used, mut last_step, mut last_value) = (Vec::new(), None, None);
    for run in runs {
        let values = |&index: &usize| Some((index, run.column(&names[index])?));
        let Some(mut present) = wanted.samples.iter().map(values).collect::<Option<Vec<_>>>() else {
            continue;
        };
        let first = present[0].1;
        present.extend(wanted.others.iter().filter_map(values));
        // A run opens with the state in which the last one ended.
        let is_same = last_step.map_or(last_value == first.first(), |step| run.first_step == Some(step));
        let mut numbers = vec![f64::NAN; names.len()];
        for row in usize::from(is_same)..first.len() {
            present.iter().for_each(|(index, column)| numbers[*index] = column[row]);
            take(Row::Numbers(&numbers))
                .map_err(|error| error.within(format_args!("run {}, row {}", run.number, row + 1)))?;
        }
        (last_step, last_value) = (run.last_step, first.last());
        used.push(run);
    }
    let mut notes = match used[..] {
        [] => {
            return Err(Error::Invalid(format!(
                "no run has {}; give a column by its name",
                wanted.samples.iter().map(|&index| quoted(&names[index])).collect::<Vec<_>>().join(" and ")
            )));
        }
        [run] => vec![Advice::new(format!("run {} of the log is read", run.number))],
        [first, .., last] => vec![
            Advice::new(format!("{} runs, from {} to {}, are joined", used.len(), first.number, last.number))
                .or("for the last alone", [Setting::Set(last.number.to_string())]),
        ],
    };
    let other_lines: usize = used.iter().map(|run| run.other_lines).sum();
    notes.extend(
        (other_lines > 0)
            .then(|| format!("{other_lines} lines among the rows are not rows, and are skipped").into()),
    );
    Ok(notes)
}
