//! The paper's tables, and its fits repeated on the reference runs.

use std::collections::{HashMap, hash_map};
use std::sync::LazyLock;

use super::Checks;
use super::check::{Check, SIMULATION_ERRORS, read, simulated, statement};
use super::ours::Three;
use crate::analysis::Validation;
use crate::analysis::ensemble::{Ensemble, Length};
use crate::analysis::histogram::Profile::{Radial, Wall};
use crate::analysis::shapes::Family::{self, BareTail, Origin, Prefactor, Tail};
use crate::analysis::shapes::{Parameter, ShapeFit};
use crate::precise::Estimate;
use crate::theory::Exponents;
use crate::{Error, Result};

/// One line of Tables 1 to 7.
pub struct Line {
    pub steps: u32,
    /// N_sh of (5.18), where the table has one.
    shell: Option<u32>,
    pub quantity: &'static str,
    pub entries: Vec<&'static str>,
}

pub fn table(number: &str) -> Vec<Line> {
    let line = |text: &'static str| match text.split(' ').collect::<Vec<_>>()[..] {
        [table, steps, shell, quantity, ref entries @ ..] if table == number => Some(Line {
            steps: steps.parse().ok()?,
            shell: shell.parse().ok(),
            quantity,
            entries: entries.to_vec(),
        }),
        _ => None,
    };
    include_str!("tables.txt").lines().filter_map(line).collect()
}

pub fn runs() -> Result<&'static Ensemble> {
    static RUNS: LazyLock<Result<Ensemble>> =
        LazyLock::new(|| Ensemble::new(Validation::reference_runs(Three)?));
    RUNS.as_ref().map_err(|error| Error::Failed(error.to_string()))
}

pub fn length(steps: u32) -> Result<&'static [Length]> {
    Ok(&runs()?.at_least(steps)[..1])
}

/// A fit to the reference runs, with the paper's exponents held as it holds them.
struct Refit(Vec<(&'static str, Parameter)>);

impl Refit {
    fn new(family: Family, lengths: &[Length], cut: f64) -> Result<Self> {
        let fit = ShapeFit::new(family, &Exponents::paper(Three))?;
        Ok(Self(fit.predictions().map(|(name, _)| name).zip(fit.run(lengths, cut, None)?).collect()))
    }

    fn parameter(&self, quantity: &str) -> Result<&Parameter> {
        let found = self.0.iter().find(|(name, _)| *name == quantity).map(|(_, parameter)| parameter);
        found.ok_or_else(|| Error::Failed(format!("{quantity} is not fitted")))
    }
}

/// The lengths from `shortest` on, each weighted as in the paper, whose statistics
/// show in its errors of M₄. A joint fit depends on that, since the lengths differ.
fn pooled(shortest: u32) -> Result<Vec<Length>> {
    let weighted = |(length, line): (&Length, Line)| {
        let weight = (read(line.entries[0])?.error.powi(2) * length.batch(None).accepted as f64).recip();
        Ok(Length { weight, ..length.clone() })
    };
    runs()?
        .lengths
        .iter()
        .zip(table("1"))
        .filter(|(length, _)| length.steps >= shortest)
        .map(weighted)
        .collect()
}

/// The same runs with each wall taken to be half a lattice spacing further out.
fn displaced(lengths: &[Length]) -> Vec<Length> {
    let displace = |length: &Length| Length {
        histograms: length.histograms.each_ref().map(|h| h.displaced(0.5)),
        ..length.clone()
    };
    lengths.iter().map(displace).collect()
}

/// Isotropy fixes the second moment of f_w at 2, and so tells where the walls belong.
fn walls_are_in_place() -> Result<Check> {
    let second_moment = |length: &Length| {
        let (histogram, whole) = (length.histogram(Wall), length.batch(None));
        let term = |bin| {
            histogram.probability(whole, bin) * histogram.span(whole, bin).iter().sum::<f64>().powi(2) / 4.0
        };
        histogram.bins().map(term).sum::<f64>()
    };
    let [ours, moved] =
        [&length(500)?[0], &displaced(length(500)?)[0]].map(|length| (second_moment(length) - 2.0).abs());
    Ok(statement("only undisplaced walls give f_w its second moment", ours < 0.01 && moved > 0.05))
}

/// Printed results at the family's cuts, from the lengths from `shortest` on.
pub fn by_cut(family: Family, quantity: &str, shortest: u32, printed: &[&str]) -> Checks {
    // (5.32) and (5.33) leave out the widest range of Table 7.
    let cuts = &family.cuts()[usize::from(family == Origin)..];
    cuts.iter()
        .zip(printed)
        .map(|(&cut, text)| {
            simulated(text, Refit::new(family, &pooled(shortest)?, cut)?.parameter(quantity)?.fitted)
        })
        .collect()
}

/// Printed results at the family's last cut, from N = 1000, 2000, 4000 and 8000 on.
pub fn by_length(
    family: Family,
    quantity: &str,
    printed: [&str; 4],
    adjust: fn(&[Length]) -> Vec<Length>,
) -> Checks {
    let check = |(shortest, text)| {
        let fit = Refit::new(family, &adjust(&pooled(shortest)?), family.cuts()[2])?;
        simulated(text, fit.parameter(quantity)?.fitted)
    };
    [1000, 2000, 4000, 8000].into_iter().zip(printed).map(check).collect()
}

/// One entry of Tables 3 to 7 with our fit.
pub struct Entry {
    steps: u32,
    shell: Option<u32>,
    quantity: &'static str,
    cut: f64,
    printed: &'static str,
    ours: Parameter,
}

impl Entry {
    fn check(&self) -> Result<Check> {
        simulated(self.printed, self.ours.fitted)
    }
}

pub fn entries(
    number: &str,
    families: &[Family],
    adjust: fn(&[Length]) -> Vec<Length>,
) -> Result<Vec<Entry>> {
    let mut entries = Vec::new();
    // The lines of one length share the fit in each column.
    let mut fits = HashMap::new();
    for Line { steps, shell, quantity, entries: row } in table(number) {
        let columns = families.iter().flat_map(|&family| family.cuts().iter().map(move |&cut| (family, cut)));
        for (column, ((family, cut), printed)) in columns.zip(row).enumerate() {
            let fit = match fits.entry((steps, column)) {
                hash_map::Entry::Occupied(known) => known.into_mut(),
                hash_map::Entry::Vacant(slot) => {
                    slot.insert(Refit::new(family, &adjust(length(steps)?), cut)?)
                }
            };
            entries.push(Entry {
                steps,
                shell,
                quantity,
                cut,
                printed,
                ours: fit.parameter(quantity)?.clone(),
            });
        }
    }
    Ok(entries)
}

pub fn all_agree(entries: &[Entry]) -> Checks {
    entries.iter().map(Entry::check).collect()
}

/// An erratum of a whole table: its worst entry fails, and every one of `amendments` holds.
pub fn erratum(checks: Vec<Check>, amendments: Vec<Check>) -> Checks {
    let worst = checks.into_iter().max_by(|a, b| a.strain().total_cmp(&b.strain()));
    Ok(worst.into_iter().map(|worst| amendments.iter().cloned().fold(worst, Check::amended)).collect())
}

pub fn table_4() -> Checks {
    // Two errors there are a tenth of their neighbours'.
    let restored = |entry: &Entry| match entry.printed {
        "-0.2001(17)" => simulated("-0.200(17)", entry.ours.fitted),
        "-0.12149(24)" => simulated("-0.1215(24)", entry.ours.fitted),
        _ => entry.check(),
    };
    let amendments = entries("4", &[Prefactor(Wall)], displaced)?
        .iter()
        .map(restored)
        .chain([walls_are_in_place()])
        .collect::<Result<_>>()?;
    erratum(all_agree(&entries("4", &[Prefactor(Wall)], <[_]>::to_vec)?)?, amendments)
}

pub fn wall_exponents() -> Checks {
    let with = |adjust| {
        by_length(Prefactor(Wall), "sigma_w", ["-0.184(4)", "-0.173(5)", "-0.169(5)", "-0.157(6)"], adjust)
    };
    erratum(with(<[_]>::to_vec)?, [with(displaced)?, vec![walls_are_in_place()?]].concat())
}

/// Table 5 with our fits, and the evidence that its narrow shells bias it: the
/// same walks give it different results as N_sh grows, and those move towards ours.
pub fn narrow_shells() -> Result<(Vec<Check>, Vec<Check>)> {
    static TABLE: LazyLock<Result<Vec<Entry>>> =
        LazyLock::new(|| entries("5", &[BareTail(Radial), Tail(Radial)], <[_]>::to_vec));
    let table = TABLE.as_ref().map_err(|error| Error::Failed(error.to_string()))?;
    let is_widest =
        |entry: &&Entry| table.iter().all(|other| other.steps != entry.steps || other.shell <= entry.shell);
    let deltas = |steps, cut| {
        table.iter().filter(move |entry| (entry.steps, entry.quantity, entry.cut) == (steps, "delta", cut))
    };
    let mut evidence: Vec<Check> = table
        .iter()
        .filter(is_widest)
        .filter(|entry| entry.cut == 3.0)
        .map(Entry::check)
        .collect::<Result<_>>()?;
    for steps in [500, 1000] {
        let [narrow, _, wide, _] = deltas(steps, 4.0).collect::<Vec<_>>()[..] else { continue };
        let (shift, ours) = (read(wide.printed)?.pull(read(narrow.printed)?), wide.ours.fitted.value);
        evidence.push(statement(
            "wider shells move delta towards ours",
            shift > SIMULATION_ERRORS && read(wide.printed)?.value < ours,
        ));
    }
    Ok((all_agree(table)?, evidence))
}

/// Table 7 agrees once its errors are scaled by what the jackknife finds (5.7) to miss.
pub fn table_7() -> Checks {
    let table = entries("7", &[Origin], <[_]>::to_vec)?;
    let factor = table.iter().map(|entry| entry.ours.fitted.error / entry.ours.naive_error).sum::<f64>()
        / table.len() as f64;
    let rescaled = |entry: &Entry| {
        let printed = read(entry.printed)?;
        simulated(&Estimate { error: factor * printed.error, ..printed }.to_string(), entry.ours.fitted)
    };
    erratum(all_agree(&table)?, table.iter().map(rescaled).collect::<Result<_>>()?)
}
