//! Reads a table of FRET measurements.

use std::path::Path;

use super::columns::Columns;
use super::formats::{open_text, with_file};
use super::text::fields::{normalize, number};
use super::text::records::{Record, Records, without_remark};
use crate::error::{quoted, require};
use crate::precise::{Estimate, Measured};
use crate::settings::DecimalMark;
use crate::{Error, Result};

const MOST_MEASUREMENTS: usize = 100_000;
/// The names of the efficiency, and then the two of the size.
const OBSERVED: [&str; 9] = ["efficiency", "E", "<E>", "E_mean", "mean_E", "fret", "E_fret", "R_rms", "rms"];
const ERRORS: [&str; 9] =
    ["error", "err", "sigma", "dE", "E_err", "E_error", "efficiency_error", "rms_error", "R_rms_error"];

/// What was measured.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Observed {
    /// The mean transfer efficiency.
    Efficiency(Estimate),
    /// The root mean square distance.
    Rms(Estimate),
}

/// One row of a table for [`Fret`](crate::fret::Fret). A field is `None` if the row leaves it out.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Measurement {
    /// The row's line in the file.
    pub line: u64,
    /// The row's name, or else its first field of text.
    pub label: Option<String>,
    /// The efficiency or the size.
    pub observed: Observed,
    /// The Förster radius.
    pub forster: Option<Estimate>,
    /// The bonds between the dyes.
    pub bonds: Option<u32>,
    /// The shape of the effective curve.
    pub nu_eff: Option<Estimate>,
    /// The error of the Förster radius, where the row gives that and not the radius.
    pub forster_error: Option<f64>,
    /// The further bonds that the dyes count for, if that is a whole number.
    pub linker: Option<u32>,
    /// The further bonds that the dyes count for, whole or not.
    pub linker_bonds: Option<f64>,
    /// The donor's mean lifetime over that without the acceptor.
    pub lifetime: Option<Estimate>,
    /// The two labelled monomers, if their [columns](MeasurementColumns::pair) were asked for.
    pub pair: Option<[usize; 2]>,
    /// The row's condition, if its [column](MeasurementColumns::condition) was asked for.
    pub condition: Option<String>,
}

/// A row as it stands in the file, whether it can be read or not.
#[derive(Debug)]
#[non_exhaustive]
pub struct MeasurementRow {
    /// The line on which it begins.
    pub line: u64,
    /// Its name, or else its first field of text.
    pub label: Option<String>,
    /// Its fields in the [other columns](Measurements::other_columns).
    pub others: Vec<String>,
    /// The row's numbers, or what is wrong with them.
    pub measurement: Result<Measurement>,
}

/// A table with a column `efficiency` or `rms`, or a bare list of efficiencies. `docs/fret.md` lists the other columns.
#[derive(Debug)]
#[non_exhaustive]
pub struct Measurements {
    /// The names of all columns but the label, the efficiency or size, and its error.
    pub other_columns: Vec<String>,
    /// Every row.
    pub rows: Vec<MeasurementRow>,
    /// What was skipped or assumed.
    pub notes: Vec<String>,
    /// Each field of [`MeasurementColumns`] that has a column, with that column in words.
    pub read_as: Vec<(&'static str, String)>,
}

/// The columns of a table that their names do not show, by name or by number from 1. `none` says that there is no
/// such column, whatever one is called.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each is the column that would otherwise have that name")]
pub struct MeasurementColumns {
    pub efficiency: Option<String>,
    pub rms: Option<String>,
    pub error: Option<String>,
    pub name: Option<String>,
    pub forster: Option<String>,
    pub bonds: Option<String>,
    pub linker: Option<String>,
    pub nu_eff: Option<String>,
    pub lifetime: Option<String>,
    /// The columns of the two labelled monomers. No name shows them.
    pub pair: Option<[String; 2]>,
    /// The column that sorts the rows into conditions. No name shows it.
    pub condition: Option<String>,
}

/// The columns of a value and of its error.
#[derive(Clone, Copy)]
struct Pair {
    name: &'static str,
    value: Option<usize>,
    error: Option<usize>,
    /// What the numbers of the value and of the error are divided by: 100 if they are in per cent, and otherwise 1.
    divisors: [f64; 2],
}

/// Which column holds what.
struct Layout {
    observed: Pair,
    is_size: bool,
    label: Option<usize>,
    forster: Pair,
    nu_eff: Pair,
    lifetime: Pair,
    bonds: Option<usize>,
    linker: Option<usize>,
    monomers: [Option<usize>; 2],
    condition: Option<usize>,
}

fn given(row: &Record, column: Option<usize>) -> Option<&str> {
    column.map(|index| without_remark(&row.fields[index])).filter(|field| !field.is_empty())
}

fn whole(row: &Record, column: Option<usize>, name: &str) -> Result<Option<u32>> {
    let Some(field) = given(row, column) else { return Ok(None) };
    let count = number(field, name)?;
    let is_count = count.fract() == 0.0 && (0.0..=f64::from(u32::MAX)).contains(&count);
    let wanted = if name == "monomer" { "the number of a monomer" } else { "a number of bonds" };
    require!(is_count, Invalid, "{} is not {wanted}", quoted(field));
    Ok(Some(count as u32))
}

impl Pair {
    fn new(name: &'static str, value: Option<usize>, error: Option<usize>, columns: &Columns) -> Self {
        let says_per_cent = |index: usize| {
            let name = columns.all[index].name.to_lowercase();
            ["(%)", "[%]", "percent", "per cent"].iter().any(|unit| name.contains(unit))
                || name.ends_with('%')
        };
        // An error is in the unit of its value, unless it states its own.
        let of_value = value.is_some_and(says_per_cent);
        let divisors =
            [of_value, of_value || error.is_some_and(says_per_cent)].map(|is| if is { 100.0 } else { 1.0 });
        Self { name, value, error, divisors }
    }

    fn error(self, row: &Record) -> Result<Option<f64>> {
        let read = |field| Ok(number(field, &format!("the error of {}", self.name))? / self.divisors[1]);
        given(row, self.error).map(read).transpose()
    }

    fn read(self, row: &Record) -> Result<Option<Estimate>> {
        let Some(field) = given(row, self.value) else { return Ok(None) };
        let mut estimate = match field.contains('(') {
            true => (&normalize(field).parse::<Measured>()?).into(),
            false => Estimate::from(number(field, self.name)?),
        };
        estimate =
            Estimate { value: estimate.value / self.divisors[0], error: estimate.error / self.divisors[0] };
        if let Some(error) = self.error(row)? {
            require!(
                self.divisors[0] == self.divisors[1],
                Invalid,
                "the error of {} is in per cent and the value is not, so the error may be relative or absolute; give both in one unit",
                self.name
            );
            require!(
                estimate.error == 0.0,
                Invalid,
                "the error of {} is given twice, in brackets and in its own column",
                self.name
            );
            estimate.error = error;
        }
        Ok(Some(estimate))
    }
}

impl Layout {
    fn of(columns: &Columns, key: usize, stated: &MeasurementColumns) -> Result<Self> {
        let find = |stated: &Option<String>, names: &[&str]| match stated.as_deref() {
            Some("none") => Ok(None),
            Some(named) => columns.find(named).map(Some),
            None => Ok(columns.find_any(names).filter(|&index| index != key)),
        };
        let pair = |stated: &Option<String>, names: &[&'static str]| {
            let value = find(stated, names)?;
            let stems =
                value.map(|index| columns.all[index].name.as_str()).into_iter().chain(names.iter().copied());
            let suffixed = stems.flat_map(|name| [format!("{name}_error"), format!("{name}_err")]);
            // Only the Förster radius of a flag can take its error from the table.
            let error = suffixed
                .filter_map(|name| columns.find(&name).ok())
                .find(|_| value.is_some() || names[0] == "forster");
            Result::Ok(Pair::new(names[0], value, error, columns))
        };
        let is_size = stated.rms.is_some()
            || (stated.efficiency.is_none()
                && columns.find_any(&OBSERVED[OBSERVED.len() - 2..]) == Some(key));
        let name = if is_size { "rms" } else { "efficiency" };
        let monomer = |which: usize| find(&stated.pair.as_ref().map(|pair| pair[which].clone()), &[]);
        let mut layout = Self {
            monomers: [monomer(0)?, monomer(1)?],
            condition: find(&stated.condition, &[])?,
            observed: Pair::new(name, Some(key), find(&stated.error, &ERRORS)?, columns),
            is_size,
            label: find(&stated.name, &["name", "label", "sample"])?,
            forster: pair(&stated.forster, &["forster", "förster", "R0"])?,
            nu_eff: pair(&stated.nu_eff, &["nu_eff"])?,
            lifetime: pair(&stated.lifetime, &["lifetime"])?,
            bonds: find(&stated.bonds, &["bonds", "N"])?,
            linker: find(&stated.linker, &["linker"])?,
        };
        let text = layout.unused(columns).into_iter().find(|&index| !columns.all[index].is_numeric);
        layout.label = layout.label.or(text.filter(|_| stated.name.is_none()));
        let mut used: Vec<usize> = layout.roles().map(|(_, index)| index).collect();
        used.sort_unstable();
        if let Some(pair) = used.windows(2).find(|pair| pair[0] == pair[1]) {
            return Err(Error::Invalid(format!("{} would be read as two things", columns.describe(pair[0]))));
        }
        Ok(layout)
    }

    /// What each column that is used is read as.
    fn roles(&self) -> impl Iterator<Item = (&'static str, usize)> {
        let Self { observed, forster, nu_eff, lifetime, .. } = self;
        let roles = [
            (observed.name, observed.value),
            ("error", observed.error),
            ("name", self.label),
            ("forster", forster.value),
            ("forster_error", forster.error),
            ("bonds", self.bonds),
            ("linker", self.linker),
            ("i", self.monomers[0]),
            ("j", self.monomers[1]),
            ("condition", self.condition),
            ("nu_eff", nu_eff.value),
            ("nu_eff_error", nu_eff.error),
            ("lifetime", lifetime.value),
            ("lifetime_error", lifetime.error),
        ];
        roles.into_iter().filter_map(|(role, column)| Some((role, column?)))
    }

    fn unused(&self, columns: &Columns) -> Vec<usize> {
        (0..columns.all.len()).filter(|&index| self.roles().all(|(_, used)| used != index)).collect()
    }

    fn label(&self, row: &Record) -> Option<String> {
        self.label.map(|index| row.fields[index].clone()).filter(|label| !label.is_empty())
    }

    fn read(&self, row: &Record) -> Result<Measurement> {
        row.fault.clone().map_or(Ok(()), |fault| Err(Error::Invalid(fault)))?;
        let missing = || Error::Invalid(format!("{} is empty", self.observed.name));
        let (value, forster) = (self.observed.read(row)?.ok_or_else(missing)?, self.forster.read(row)?);
        let linker_bonds = given(row, self.linker).map(|field| number(field, "linker")).transpose()?;
        let [first, second] = self.monomers.map(|column| whole(row, column, "monomer"));
        let (pair, condition) = (first?.zip(second?), self.condition.map(|index| row.fields[index].clone()));
        require!(pair.is_some() || self.monomers == [None; 2], Invalid, "a monomer of the pair is missing");
        require!(condition.as_deref() != Some(""), Invalid, "the condition is empty");
        Ok(Measurement {
            pair: pair.map(|(first, second)| [first as usize, second as usize]),
            condition,
            line: row.line,
            label: self.label(row),
            observed: if self.is_size { Observed::Rms(value) } else { Observed::Efficiency(value) },
            forster,
            bonds: whole(row, self.bonds, "bonds")?,
            nu_eff: self.nu_eff.read(row)?,
            forster_error: self.forster.error(row)?.filter(|_| forster.is_none()),
            linker: whole(row, self.linker, "linker").ok().flatten(),
            linker_bonds,
            lifetime: self.lifetime.read(row)?,
        })
    }
}

impl Measurements {
    /// Reads a file, or standard input if the path is `-`. `mark` settles what a comma means.
    ///
    /// # Errors
    /// If the file cannot be read, is past the limits, or has no column of efficiencies or sizes.
    pub fn read(path: &Path, mark: Option<DecimalMark>) -> Result<Self> {
        Self::read_columns(path, mark, &MeasurementColumns::default())
    }

    /// Reads a file as [`read`](Self::read) does, with some of its columns named by the caller.
    ///
    /// # Errors
    /// If the file cannot be read, is past the limits, or has no column of efficiencies or sizes.
    pub fn read_columns(path: &Path, mark: Option<DecimalMark>, stated: &MeasurementColumns) -> Result<Self> {
        require!(
            stated.efficiency.is_none() || stated.rms.is_none(),
            Invalid,
            "give the column of efficiencies or that of sizes, not both"
        );
        let keys =
            stated.efficiency.as_deref().or(stated.rms.as_deref()).map_or(OBSERVED.to_vec(), |key| vec![key]);
        with_file(path, |bytes| {
            let Records { columns, key, rows, mut notes } =
                Records::read(open_text(bytes)?, &keys, mark, MOST_MEASUREMENTS)?;
            let layout = Layout::of(&columns, key, stated)?;
            let unused = layout.unused(&columns);
            notes.extend((!unused.is_empty()).then(|| format!("not used: {}", columns.list(&unused, ", "))));
            let leading = [Some(key), layout.observed.error, layout.label];
            let others: Vec<usize> =
                (0..columns.all.len()).filter(|&index| !leading.contains(&Some(index))).collect();
            let row = |mut row: Record| MeasurementRow {
                line: row.line,
                label: layout.label(&row),
                measurement: layout.read(&row),
                others: others.iter().map(|&index| std::mem::take(&mut row.fields[index])).collect(),
            };
            let other_columns = others.iter().map(|&index| columns.all[index].name.clone()).collect();
            let read_as = layout.roles().map(|(role, index)| (role, columns.describe(index))).collect();
            Ok(Self { other_columns, rows: rows.into_iter().map(row).collect(), notes, read_as })
        })
    }
}

/// The [`Measurements`] of a file that has no bad row, with notes on what was assumed.
///
/// # Errors
/// If the table cannot be read, or any row is bad.
pub fn read_measurements(path: &Path, mark: Option<DecimalMark>) -> Result<(Vec<Measurement>, Vec<String>)> {
    let Measurements { rows, notes, .. } = Measurements::read(path, mark)?;
    let sound = |MeasurementRow { line, measurement, .. }| {
        measurement.map_err(|error| error.within(format_args!("{}: line {line}", path.display())))
    };
    Ok((rows.into_iter().map(sound).collect::<Result<_>>()?, notes))
}
