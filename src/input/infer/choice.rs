//! Chooses the columns that hold end-to-end distances or vectors, and questions the choice.

use super::vectors::{self, Vector};
use crate::Result;
use crate::advice::Advice;
use crate::error::require;
use crate::input::columns::{Column, Columns};
use crate::input::names::{Meaning, chain_family, is_ratio, stem};
use crate::input::options::Options;
use crate::input::plan::Form;
use crate::settings::Setting;

/// With this many rows, a true component of a vector would be negative at least once.
const ROWS_TO_SEE_A_SIGN: usize = 100;
/// So many distances in equal steps are the bins of a histogram or a count, even on a lattice.
const ROWS_TO_SEE_A_GRID: usize = 8;

/// A question offers no more single vectors than this.
const MOST_LISTED_VECTORS: usize = 3;

/// The columns of the samples.
pub struct Choice {
    /// The indices of the columns, chain after chain.
    pub columns: Vec<usize>,
    pub form: Form,
    pub notes: Vec<Advice>,
    pub doubts: Vec<Advice>,
}

pub fn is_it_a_square(label: &str) -> Advice {
    Advice::new(format!("{label} looks like a squared distance"))
        .or("if it is", [Setting::Squared(true)])
        .or("if not", [Setting::Squared(false)])
}

fn is_empty_z(column: &Column) -> bool {
    let stem = stem(&column.name);
    !column.is_numeric && (stem == "z" || (column.meaning == Meaning::Component && stem.ends_with('z')))
}

/// The columns that hold numbers, do not count or label the rows, and are not `taken`.
fn candidates(columns: &Columns, taken: &[usize], are_counts: bool) -> Vec<usize> {
    let is_aside = |column: &Column| {
        columns.width() > 1
            && matches!(column.meaning, Meaning::Unrelated | Meaning::Weight | Meaning::Bias | Meaning::Force)
    };
    // A column z counts even if it is empty, so that x and y do not pass for a vector in a plane.
    let mut indices = columns.those(|column| (column.is_numeric && !is_aside(column)) || is_empty_z(column));
    indices.retain(|&index| {
        index < columns.width() && (are_counts || !columns.is_clock(index)) && !taken.contains(&index)
    });
    indices
}

/// Refuses samples that rise in equal steps.
pub fn check_not_a_grid(column: &Column, label: &str) -> Result<()> {
    require!(
        column.values.len() < ROWS_TO_SEE_A_GRID || !column.is_evenly_spaced(),
        Invalid,
        "{label} rises in equal steps, as a clock or the bins of a histogram do, and holds no samples"
    );
    Ok(())
}

/// The columns numbered like `ree_1`, `ree_2`, if there is one such family.
fn numbered_chains(columns: &Columns, candidates: &[usize]) -> Option<Vec<usize>> {
    let family = |index: usize| chain_family(&columns.all[index].name);
    let members: Vec<usize> = candidates.iter().copied().filter(|&index| family(index).is_some()).collect();
    let is_one_family = members
        .iter()
        .all(|&index| family(index) == family(members[0]) && !columns.all[index].has_negatives());
    (members.len() > 1 && is_one_family).then_some(members)
}

/// Asks what these named vectors are.
fn which_vectors(columns: &Columns, vectors: &[Vector]) -> Advice {
    let all: Vec<usize> = vectors.iter().flat_map(|vector| vector.columns.clone()).collect();
    let mut advice = Advice::new(format!(
        "{} are named as {} vector(s), among other columns or vectors",
        columns.list(&all, ", "),
        vectors.len()
    ));
    advice = advice.or("if these are the positions of one chain's ends or beads", [Setting::Beads]);
    if vectors.len() > 1 {
        advice = advice.or("if these are several chains", [Setting::Chains(columns.keys(&all))]);
    }
    for Vector { columns: axes, .. } in vectors.iter().take(MOST_LISTED_VECTORS) {
        advice = advice
            .or(format!("for {} alone", columns.list(axes, ", ")), [Setting::Column(columns.keys(axes))]);
    }
    advice
}

/// The one chain to read when the user names no column.
fn guess(columns: &Columns, candidates: &[usize], options: &Options) -> Result<Vec<usize>> {
    let wanted = if options.squared == Some(true) { Meaning::Square } else { Meaning::Distance };
    let mut named = candidates.to_vec();
    named.retain(|&index| {
        columns.all[index].meaning == wanted
            && !columns.all[index].has_negatives()
            && !is_ratio(&columns.all[index].name)
    });
    let mut plausible = candidates.to_vec();
    plausible.retain(|&index| !matches!(columns.all[index].meaning, Meaning::Gyration | Meaning::Mean));
    plausible.retain(|&index| !is_ratio(&columns.all[index].name));
    // A simulation in the plane may write a last component of zero.
    let is_flat_z = |index: usize| {
        candidates.get(2..) == Some(&[index]) && columns.all[index].values.iter().all(|&z| z == 0.0)
    };
    let are_signed = candidates.iter().all(|&index| columns.all[index].has_negatives() || is_flat_z(index));

    let all_vectors = vectors::among(columns, &plausible);
    let is_alone = |vector: &[usize]| all_vectors.len() == 1 && (vector.len() == 3 || plausible.len() == 2);

    if named.len() == 1 {
        Ok(named)
    } else if let Some(vector) = all_vectors.first().filter(|vector| is_alone(&vector.columns)) {
        Ok(vector.columns.clone())
    } else if !all_vectors.is_empty() && named.is_empty() {
        Err(columns.refusal(which_vectors(columns, &vectors::of_the_chain(all_vectors))))
    } else if candidates.len() == 1 || (candidates.len() <= 3 && are_signed) {
        Ok(candidates.to_vec())
    } else if plausible.len() < 2 {
        Ok(vec![*plausible.first().unwrap_or(&candidates[0])])
    } else {
        let are_alike = candidates.iter().all(|&index| {
            let column = &columns.all[index];
            matches!(column.meaning, Meaning::Unknown | Meaning::Distance) && !column.has_negatives()
        });
        let dimension = options.axes();
        let are_points = are_signed && candidates.len().is_multiple_of(dimension);
        let mut advice = columns.which("the distance", &plausible, |key| Setting::Column(vec![key]));
        if are_points {
            advice.remedies.clear();
        }
        if are_points || (are_alike && candidates.len() == 2 * dimension) {
            advice = advice.or("if these are the positions of one chain's ends or beads", [Setting::Beads]);
        }
        if are_alike || are_points {
            advice = advice.or("if these are several chains", [Setting::all_chains()]);
        }
        Err(columns.refusal(advice))
    }
}

/// What the chosen columns are, if they hold several chains or only one. Columns that are named for their axes are put
/// in the order of those, and only unnamed ones go by position.
fn form_of(columns: &Columns, chosen: &mut Vec<usize>, are_chains: bool, options: &Options) -> Result<Form> {
    let (count, vectors) = (chosen.len(), vectors::among(columns, chosen));
    let regrouped: Vec<usize> = vectors.iter().flat_map(|vector| vector.columns.clone()).collect();
    let named_axes = vectors.first().map(|vector| vector.columns.len()).filter(|_| regrouped.len() == count);
    if named_axes.is_some() {
        *chosen = regrouped;
    }
    let dimension = named_axes.unwrap_or(options.axes());
    if options.beads {
        require!(
            !are_chains,
            Invalid,
            "a row of positions holds one chain; put several into an array of frames, chains, beads and components"
        );
        require!(
            count.is_multiple_of(dimension),
            Invalid,
            "positions take {dimension} columns for each bead, got {count}"
        );
        return Ok(Form::Beads { count: count / dimension, components: dimension });
    }
    let are_signed = chosen.iter().all(|&index| columns.all[index].has_negatives());
    let components = match are_chains {
        true if (are_signed || named_axes.is_some()) && count.is_multiple_of(dimension) => dimension,
        true => 1,
        false => count,
    };
    if components > 3 {
        let mut advice = Advice::new(format!("a vector has 2 or 3 components, got {components} columns"));
        if count.is_multiple_of(dimension) {
            advice = advice.or("if they are the positions of the ends or beads", [Setting::Beads]);
        }
        return Err(advice.or("if they are several chains", [Setting::Chains(columns.keys(chosen))]).into());
    }
    Ok(match (options.squared, components) {
        (Some(true), _) => Form::Squares(components),
        (_, 1) => Form::Distance,
        _ => Form::Vector(components),
    })
}

/// Where nothing is named, all columns are chains, unless a sign shows that they are a vector.
fn of_bare_numbers(columns: &Columns, taken: &[usize], options: &Options) -> Options {
    let numeric: Vec<usize> = (0..columns.width())
        .filter(|index| columns.all[*index].is_numeric && !taken.contains(index))
        .collect();
    let mut options = options.clone();
    if !numeric.iter().any(|&index| columns.all[index].has_negatives()) {
        options.chains = vec!["all".into()];
    } else if numeric.len() <= 3 && !columns.counts_time(0) {
        options.column = columns.keys(&numeric);
    }
    options
}

impl Choice {
    /// Chooses among the columns that are not `taken` for something else.
    pub fn new(columns: &Columns, taken: &[usize], is_bare: bool, options: &Options) -> Result<Self> {
        let is_open = is_bare && options.column.is_empty() && options.chains.is_empty() && !options.beads;
        let options = &if is_open { of_bare_numbers(columns, taken, options) } else { options.clone() };
        let candidates = candidates(columns, taken, options.counts);
        let family = numbered_chains(columns, &candidates);
        let is_named = !(options.column.is_empty() && options.chains.is_empty());
        let named_vectors = vectors::of_the_chain(vectors::among(columns, &candidates));
        let counts_beads = !columns.those(|column| column.meaning == Meaning::BeadLabel).is_empty();
        let (mut chosen, are_chains) = if !options.column.is_empty() {
            (columns.find_all(&options.column)?, false)
        } else if is_named && options.chains != ["all"] {
            (columns.find_all(&options.chains)?, true)
        } else if candidates.is_empty() {
            return Err(columns.refusal(
                "no column holds distances; the numbers here count time or steps. If they are distances, head their column 'r'",
            ));
        } else if options.beads && counts_beads && named_vectors.len() > 1 {
            return Err(columns.refusal(which_vectors(columns, &named_vectors)));
        } else if !named_vectors.is_empty() && (options.beads || (is_named && named_vectors.len() > 1)) {
            (named_vectors.into_iter().flat_map(|vector| vector.columns).collect(), is_named)
        } else if is_named || options.beads {
            let mut all = candidates;
            all.retain(|&index| columns.all[index].meaning != Meaning::Gyration);
            require!(!all.is_empty(), Invalid, "all the columns are radii of gyration");
            (all, is_named)
        } else if let Some(family) = &family {
            (family.clone(), true)
        } else {
            (guess(columns, &candidates, options)?, false)
        };

        let form = form_of(columns, &mut chosen, are_chains, options)?;
        if let Some(&index) = chosen.iter().find(|&&index| index >= columns.width()) {
            return Err(
                columns.refusal(format!("{} has another shape than the rest", columns.describe(index)))
            );
        }
        let notes = vec![format!("{} are read from {}", form.name(), columns.list(&chosen, ", ")).into()];
        let mut choice = Self { columns: chosen, form, notes, doubts: Vec::new() };
        // Counts list their distances in order, which no check of samples allows.
        if !options.beads && !options.counts {
            choice.question(columns, options, is_named, &family.unwrap_or_default())?;
        }
        Ok(choice)
    }

    /// Refuses a column whose name says that it is not an end-to-end distance. If the user has chosen it, only its
    /// numbers are checked.
    fn question(
        &mut self,
        columns: &Columns,
        options: &Options,
        is_named: bool,
        family: &[usize],
    ) -> Result<()> {
        for &index in &self.columns {
            let (column, label) = (&columns.all[index], columns.describe(index));
            if columns.counts_time(index) && column.is_evenly_spaced() {
                return Err(columns.refusal(format!("{label} counts time or steps, and is not a distance")));
            }
            check_not_a_grid(column, &label)?;
            let looks_like = match column.meaning {
                // Beside `r1`, the column `r2` is the second chain.
                Meaning::Square if options.squared.is_none() && !family.contains(&index) => {
                    return Err(columns.refusal(is_it_a_square(&label)));
                }
                Meaning::Gyration => "a radius of gyration, which has a much narrower distribution",
                Meaning::Mean => "a mean over chains or over time, which has a narrower distribution",
                Meaning::Component if self.form.components() == 1 => "one component of a vector",
                _ => continue,
            };
            if !is_named {
                let text = format!(
                    "{label} looks like {looks_like}. The curves are for the end-to-end distance of a single chain"
                );
                return Err(columns.refusal(
                    Advice::new(text).or("if this is one", [Setting::Column(columns.keys(&[index]))]),
                ));
            } else if index == self.columns[0] {
                self.notes.push(format!("by its name {label} is {looks_like}").into());
            }
        }
        if let (Form::Vector(_), Some(&index)) =
            (self.form, columns.those(|column| column.meaning == Meaning::BeadLabel).first())
        {
            let advice =
                Advice::new(format!("{} counts beads, so these may be positions", columns.describe(index)))
                    .or("if each row is one bead", [Setting::Beads])
                    .or("if they are end-to-end vectors", [Setting::Ignore(columns.keys(&[index]))]);
            return Err(columns.refusal(advice));
        }
        let never_negative = |&index: &usize| {
            columns.all[index].values.len() >= ROWS_TO_SEE_A_SIGN && !columns.all[index].has_negatives()
        };
        let is_component = |&index: &usize| stem(&columns.all[index].name).ends_with(['x', 'y', 'z']);
        if self.form.is_signed() && options.squared.is_none() && self.columns.iter().all(never_negative) {
            let mut advice = Advice::new("the components are never negative");
            // Two counters beside plain x, y and z are those of a chain and its beads.
            let counters = (0..columns.width()).filter(|&index| columns.is_clock(index)).count();
            if counters > 1 && stem(&columns.all[self.columns[0]].name) == "x" {
                advice = advice.or("if each row is the position of one bead", [Setting::Beads]);
            } else {
                advice = advice.or("if they are squares", [Setting::Squared(true)]);
                advice = advice.or("if they are absolute values", [Setting::Squared(false)]);
            }
            if !self.columns.iter().all(is_component) {
                advice =
                    advice.or("if each column is a chain", [Setting::Chains(columns.keys(&self.columns))]);
            }
            self.doubts.push(advice);
        }
        if columns.all[self.columns[0]].name.starts_with('<') {
            self.notes
                .push("angle brackets often mark a mean; these numbers are taken for single chains".into());
        }
        Ok(())
    }
}
