//! The paper's tables, and its fits repeated on the reference runs.

use std::collections::{HashMap, hash_map};
use std::sync::LazyLock;

use super::check::{Check, Checks, SIMULATION_ERRORS, at_most, between, close, read, simulated};
use super::ours::Three;
use crate::precise::Estimate;
use crate::simulation::Validation;
use crate::simulation::ensemble::{Ensemble, Length};
use crate::simulation::histogram::Profile::{Radial, Wall};
use crate::simulation::shapes::Family::{self, BareTail, Origin, Prefactor, Tail};
use crate::simulation::shapes::{Parameter, ShapeFit};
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
fn walls_are_in_place() -> Checks {
    let second_moment = |length: &Length| {
        let (histogram, whole) = (length.histogram(Wall), length.batch(None));
        let term = |bin| {
            histogram.probability(whole, bin) * histogram.span(whole, bin).iter().sum::<f64>().powi(2) / 4.0
        };
        histogram.bins().map(term).sum::<f64>()
    };
    let [ours, moved] =
        [&length(500)?[0], &displaced(length(500)?)[0]].map(|length| (second_moment(length) - 2.0).abs());
    Ok(vec![
        at_most("undisplaced walls give f_w its second moment", ours, 0.01),
        at_most("displaced walls do not", 0.05, moved),
    ])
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

/// A disagreement with a whole table: its worst entry fails, and all of the `evidence` holds.
pub fn erratum(checks: Vec<Check>, evidence: Vec<Check>) -> Checks {
    let (failing, all) = (checks.iter().filter(|check| !check.agrees()).count(), checks.len());
    let worst = checks.into_iter().max_by(|a, b| a.strain().total_cmp(&b.strain()));
    let mut worst = worst.ok_or_else(|| Error::Failed("the table is empty".into()))?;
    worst.texts.printed += &format!(" ({failing} of {all} entries differ)");
    Ok(vec![evidence.into_iter().fold(worst, Check::amended)])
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
        .chain(walls_are_in_place()?.into_iter().map(Ok))
        .collect::<Result<_>>()?;
    erratum(all_agree(&entries("4", &[Prefactor(Wall)], <[_]>::to_vec)?)?, amendments)
}

pub fn wall_exponents() -> Checks {
    let with = |adjust| {
        by_length(Prefactor(Wall), "sigma_w", ["-0.184(4)", "-0.173(5)", "-0.169(5)", "-0.157(6)"], adjust)
    };
    erratum(with(<[_]>::to_vec)?, [with(displaced)?, walls_are_in_place()?].concat())
}

/// Table 5 with our fits. The evidence that its narrow shells bias it is that the same walks give
/// it different results as N_sh grows, that those move towards ours, and that at the lowest
/// cut the widest shells all agree with us. At the highest cut they do not.
pub fn table_5() -> Checks {
    let table = entries("5", &[BareTail(Radial), Tail(Radial)], <[_]>::to_vec)?;
    let is_widest =
        |entry: &&Entry| table.iter().all(|other| other.steps != entry.steps || other.shell <= entry.shell);
    let lowest_cut = table.iter().filter(is_widest).filter(|entry| entry.cut == 3.0);
    let mut evidence: Vec<Check> = lowest_cut.map(Entry::check).collect::<Result<_>>()?;
    for steps in [500, 1000] {
        let is_delta = |entry: &&Entry| (entry.steps, entry.quantity, entry.cut) == (steps, "delta", 4.0);
        let [narrow, _, wide, _] = table.iter().filter(is_delta).collect::<Vec<_>>()[..] else {
            return Err(Error::Failed(format!("Table 5 lacks two shells at N = {steps}")));
        };
        let (narrow, wide, ours) = (read(narrow.printed)?, read(wide.printed)?, wide.ours.fitted.value);
        evidence.push(at_most("wider shells raise delta", SIMULATION_ERRORS, wide.pull(narrow)));
        evidence.push(at_most("but not beyond ours", wide.value, ours));
    }
    erratum(all_agree(&table)?, evidence)
}

/// The two fits of Table 5 use the same points, so their errors of δ are alike. One is a tenth of its partner.
pub fn errors_of_table_5() -> Checks {
    let mut checks = Vec::new();
    for line in table("5").iter().filter(|line| line.quantity == "delta") {
        let (first_fit, second_fit) = line.entries.split_at(3);
        for (&first, &second) in first_fit.iter().zip(second_fit) {
            let (error, partner) = (read(first)?.error, read(second)?.error);
            // Errors have two digits, and the fits differ a little.
            let check = close(error, partner, 0.15);
            let is_odd_one = first == "2.4289(16)";
            checks.push(if is_odd_one { check.amended(close(10.0 * error, partner, 0.15)) } else { check });
        }
    }
    Ok(checks)
}

/// (5.21) or (5.22). The paper says that they pool the widest shells of Table 5 from N = 1000 on,
/// and the weighted mean of those very entries does agree with us.
pub fn pooled_bare_tail(quantity: &str, printed: &[&str]) -> Checks {
    let lines = table("5");
    let is_pooled = |line: &&Line| {
        let is_widest = lines.iter().all(|other| other.steps != line.steps || other.shell <= line.shell);
        line.steps >= 1000 && line.quantity == quantity && is_widest
    };
    let mean = |column: usize| {
        let (mut weighted, mut weights) = (0.0, 0.0);
        for line in lines.iter().filter(is_pooled) {
            let Estimate { value, error } = read(line.entries[column])?;
            weighted += value / (error * error);
            weights += (error * error).recip();
        }
        Ok(Estimate { value: weighted / weights, error: f64::sqrt(weights).recip() }.to_string())
    };
    let means: Vec<String> = (0..printed.len()).map(mean).collect::<Result<_>>()?;
    let against_ours = |values: &[&str]| by_cut(BareTail(Radial), quantity, 1000, values);
    erratum(against_ours(printed)?, against_ours(&means.iter().map(String::as_str).collect::<Vec<_>>())?)
}

/// Table 7 agrees as printed up to N = 8000. The rest agrees once its errors are scaled by
/// what the jackknife finds (5.7) to miss, though a wider error explains nothing by itself.
pub fn table_7() -> Checks {
    let table = entries("7", &[Origin], <[_]>::to_vec)?;
    let factor = table.iter().map(|entry| entry.ours.fitted.error / entry.ours.naive_error).sum::<f64>()
        / table.len() as f64;
    let mut evidence = vec![between("the errors of (5.7) are 1.4 times too small", [1.35, 1.45], factor)];
    for entry in &table {
        let printed = read(entry.printed)?;
        let error = if entry.steps <= 8000 { printed.error } else { factor * printed.error };
        evidence.push(simulated(&Estimate { error, ..printed }.to_string(), entry.ours.fitted)?);
    }
    erratum(all_agree(&table)?, evidence)
}
