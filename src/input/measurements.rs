//! Reads a table of FRET measurements.

use std::path::Path;

use super::text::content::Content;
use super::text::fields::{DecimalMark, Fields, normalize, number};
use super::text::source::with_file;
use super::text::table::Table;
use crate::error::{quoted, require};
use crate::precise::{Estimate, Measured};
use crate::{Error, Result};

const MOST_MEASUREMENTS: usize = 100_000;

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
    /// Its line in the file.
    pub line: u64,
    /// Its name, or else its first field of text.
    pub label: Option<String>,
    /// The efficiency or the size.
    pub observed: Observed,
    /// The Förster radius.
    pub forster: Option<Estimate>,
    /// The bonds between the dyes.
    pub bonds: Option<u32>,
    /// The shape of the effective curve.
    pub nu_eff: Option<Estimate>,
}

/// Which column holds what.
struct Layout {
    observed: usize,
    is_size: bool,
    error: Option<usize>,
    label: Option<usize>,
    forster: Option<usize>,
    bonds: Option<usize>,
    nu_eff: Option<usize>,
}

fn estimate(field: &str, name: &str) -> Result<Estimate> {
    if !field.contains('(') {
        return number(field, name).map(Estimate::from);
    }
    Ok((&normalize(field).parse::<Measured>()?).into())
}

impl Layout {
    fn of(table: &mut Table) -> Result<Self> {
        let columns = &table.columns;
        let efficiency = columns.find_any(&["efficiency", "E", "<E>", "E_mean", "mean_E", "fret", "E_fret"]);
        let (rms, is_bare) =
            (columns.find_any(&["rms", "R_rms"]), columns.all.len() == 1 && columns.all[0].name.is_empty());
        let observed = efficiency.or(rms).or(is_bare.then_some(0)).ok_or_else(|| {
            columns.refusal(
                "no column is headed efficiency or rms; the others may be error, forster, bonds and nu_eff",
            )
        })?;
        let error = columns.find_any(&[
            "error",
            "err",
            "sigma",
            "dE",
            "E_err",
            "E_error",
            "efficiency_error",
            "rms_error",
        ]);
        let (forster, bonds, nu_eff) = (
            columns.find_any(&["forster", "förster", "R0"]),
            columns.find_any(&["bonds", "N"]),
            columns.find_any(&["nu_eff"]),
        );
        let label = columns
            .find_any(&["name", "label", "sample"])
            .or(columns.those(|column| !column.is_numeric).first().copied());
        let used = [Some(observed), error, forster, bonds, nu_eff, label];
        let unused: Vec<usize> =
            (0..columns.all.len()).filter(|&index| !used.contains(&Some(index))).collect();
        if !unused.is_empty() {
            table.notes.push(format!("not used: {}", columns.list(&unused, ", ")));
        }
        Ok(Self {
            observed,
            is_size: efficiency.is_none() && rms.is_some(),
            error,
            label,
            forster,
            bonds,
            nu_eff,
        })
    }

    fn read(&self, row: Fields) -> Result<Measurement> {
        let given =
            |column: Option<usize>| column.map(|index| row.get(index)).filter(|field| !field.is_empty());
        let mut value = estimate(row.get(self.observed), if self.is_size { "rms" } else { "efficiency" })?;
        if let Some(field) = given(self.error) {
            require!(
                value.error == 0.0,
                Invalid,
                "the error is given twice, in brackets and in its own column"
            );
            value.error = number(field, "error")?;
        }
        let whole = |field: &str| {
            let count = number(field, "bonds")?;
            let is_count = count.fract() == 0.0 && (0.0..=f64::from(u32::MAX)).contains(&count);
            is_count
                .then_some(count as u32)
                .ok_or_else(|| Error::Invalid(format!("{} is not a number of bonds", quoted(field))))
        };
        Ok(Measurement {
            line: row.line,
            label: given(self.label).map(str::to_owned),
            observed: if self.is_size { Observed::Rms(value) } else { Observed::Efficiency(value) },
            forster: given(self.forster).map(|field| estimate(field, "forster")).transpose()?,
            bonds: given(self.bonds).map(whole).transpose()?,
            nu_eff: given(self.nu_eff).map(|field| estimate(field, "nu_eff")).transpose()?,
        })
    }
}

/// Reads a table with a column `efficiency` or `rms`, and any of `error`, `forster`, `bonds`, `nu_eff`
/// and `name`; or bare efficiencies, one a line. Returns the rows with notes on what was assumed.
pub fn read_measurements(path: &Path, mark: Option<DecimalMark>) -> Result<(Vec<Measurement>, Vec<String>)> {
    measurements_in(path, mark).map_err(Error::in_words)
}

pub(crate) fn measurements_in(
    path: &Path,
    mark: Option<DecimalMark>,
) -> Result<(Vec<Measurement>, Vec<String>)> {
    with_file(path, |source| {
        let mut table = Table::open(Content::plain(source.text()?), mark)?;
        let (layout, mut measurements) = (Layout::of(&mut table)?, Vec::new());
        table.for_each_row(&[layout.observed], |row| {
            require!(
                measurements.len() < MOST_MEASUREMENTS,
                Limit,
                "a table is limited to {MOST_MEASUREMENTS} measurements"
            );
            measurements.push(layout.read(row)?);
            Ok(())
        })?;
        Ok((measurements, table.notes))
    })
}
