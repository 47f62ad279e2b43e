//! Chooses the columns that hold end-to-end distances or vectors, and questions the choice.

use super::columns::{Column, Columns};
use super::data::{Data, Numbers, length};
use super::names::{Meaning, chain_family, stem};
use super::options::keys;
use super::{Options, Setting};
use crate::Result;
use crate::advice::Advice;
use crate::error::require;

/// With this many rows, a component that is never negative is no accident.
const ROWS_TO_SEE_A_SIGN: usize = 100;

/// The columns to read, chain after chain.
pub struct Choice {
    pub columns: Vec<usize>,
    /// How many of them make one sample: 1, or the components of a vector.
    components: usize,
    is_squared: bool,
    /// The chosen columns as messages name them.
    pub labels: Vec<String>,
    notes: Vec<Advice>,
    doubts: Vec<Advice>,
}

fn is_empty_z(column: &Column) -> bool {
    let stem = stem(&column.name);
    !column.is_numeric && (stem == "z" || (column.meaning == Meaning::Component && stem.ends_with('z')))
}

/// The columns that hold numbers, and do not count or label the rows.
fn candidates(columns: &Columns, options: &Options) -> Vec<usize> {
    let label = options.chain_column.as_ref().and_then(|key| columns.find(key).ok());
    // A column z counts even if it is empty, so that x and y do not pass for a vector in a plane.
    let mut indices = columns
        .those(|column| (column.is_numeric && column.meaning != Meaning::Unrelated) || is_empty_z(column));
    indices.retain(|&index| !columns.is_clock(index) && Some(index) != label);
    indices
}

/// The only three neighbours whose names differ in a last x, y, z, or the only two such columns.
fn named_vector(columns: &Columns, candidates: &[usize]) -> Option<Vec<usize>> {
    let is_vector = |indices: &&[usize]| {
        let stems = indices.iter().map(|&index| stem(&columns.all[index].name));
        let rests: Option<Vec<String>> = stems
            .zip(['x', 'y', 'z'])
            .map(|(stem, axis)| stem.strip_suffix(axis).map(str::to_owned))
            .collect();
        rests.is_some_and(|rests| rests.iter().all(|rest| *rest == rests[0]))
    };
    let vectors: Vec<&[usize]> = candidates.windows(candidates.len().clamp(2, 3)).filter(is_vector).collect();
    (vectors.len() == 1).then(|| vectors[0].to_vec())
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

/// The one chain to read when the user names no column.
fn guess(columns: &Columns, candidates: &[usize], options: &Options) -> Result<Vec<usize>> {
    let wanted = if options.squared == Some(true) { Meaning::Square } else { Meaning::Distance };
    let mut named = candidates.to_vec();
    named.retain(|&index| columns.all[index].meaning == wanted && !columns.all[index].has_negatives());
    let mut plausible = candidates.to_vec();
    plausible.retain(|&index| !matches!(columns.all[index].meaning, Meaning::Gyration | Meaning::Mean));
    let are_signed = candidates.iter().all(|&index| columns.all[index].has_negatives());

    if named.len() == 1 {
        Ok(named)
    } else if let Some(vector) = named_vector(columns, &plausible) {
        Ok(vector)
    } else if candidates.len() == 1 || (candidates.len() <= 3 && are_signed) {
        Ok(candidates.to_vec())
    } else if plausible.is_empty() {
        Ok(candidates[..1].to_vec())
    } else {
        let are_alike = candidates.iter().all(|&index| {
            let column = &columns.all[index];
            matches!(column.meaning, Meaning::Unknown | Meaning::Distance) && !column.has_negatives()
        });
        let as_chains = are_alike || (are_signed && candidates.len().is_multiple_of(3));
        let advice = columns.which("the distance", &plausible, |key| Setting::Column(vec![key]));
        Err(columns.refusal(match as_chains {
            true => advice.or("if these are several chains", [Setting::all_chains()]),
            false => advice,
        }))
    }
}

impl Choice {
    pub fn new(columns: &Columns, options: &Options) -> Result<Self> {
        require!(
            options.column.is_empty() || options.chains.is_empty(),
            Invalid,
            "give the columns of one chain or those of several, not both"
        );
        let candidates = candidates(columns, options);
        let family = numbered_chains(columns, &candidates);
        let is_named = !(options.column.is_empty() && options.chains.is_empty());
        let (chosen, are_chains) = if !options.column.is_empty() {
            (columns.find_all(&options.column)?, false)
        } else if is_named && options.chains != ["all"] {
            (columns.find_all(&options.chains)?, true)
        } else if candidates.is_empty() {
            return Err(columns.refusal(
                "no column holds distances; the numbers here count time or steps. If they are distances, head their column 'r'",
            ));
        } else if is_named {
            (candidates, true)
        } else if let Some(family) = &family {
            (family.clone(), true)
        } else {
            (guess(columns, &candidates, options)?, false)
        };

        let dimension = options.dim.map_or(3, |dimension| dimension as usize);
        let are_signed = chosen.iter().all(|&index| columns.all[index].has_negatives());
        let components = match are_chains {
            true if are_signed && chosen.len().is_multiple_of(dimension) => dimension,
            true => 1,
            false => chosen.len(),
        };
        if components > 3 {
            let advice = Advice::new(format!("a vector has 2 or 3 components, got {components} columns"));
            return Err(advice.or("if each is a chain", [Setting::Chains(keys(&chosen))]).into());
        }
        let is_squared = options.squared == Some(true);
        require!(!is_squared || components == 1, Invalid, "squares are a single column, not a vector");
        let what = if components > 1 {
            "vectors"
        } else if is_squared {
            "squared distances"
        } else {
            "distances"
        };
        let mut choice = Self {
            labels: chosen.iter().map(|&index| columns.describe(index)).collect(),
            notes: vec![format!("{what} are read from {}", columns.list(&chosen, ", ")).into()],
            doubts: Vec::new(),
            columns: chosen,
            components,
            is_squared,
        };
        choice.question(columns, options, is_named, &family.unwrap_or_default())?;
        Ok(choice)
    }

    /// Refuses what is no end-to-end distance by its name, or doubts it if the user has named it.
    fn question(
        &mut self,
        columns: &Columns,
        options: &Options,
        is_named: bool,
        family: &[usize],
    ) -> Result<()> {
        for (&index, label) in self.columns.iter().zip(&self.labels) {
            let column = &columns.all[index];
            if columns.counts_time(index) {
                return Err(columns.refusal(format!("{label} counts time or steps, and is no distance")));
            }
            let looks_like = match column.meaning {
                // Beside `r1`, the column `r2` is the second chain.
                Meaning::Square if options.squared.is_none() && !family.contains(&index) => {
                    let advice = Advice::new(format!("{label} looks like a squared distance"));
                    return Err(columns.refusal(
                        advice
                            .or("if it is", [Setting::Squared(true)])
                            .or("if not", [Setting::Squared(false)]),
                    ));
                }
                Meaning::Gyration => "a radius of gyration, which has a much narrower distribution",
                Meaning::Mean => "a mean over chains or over time, which has a narrower distribution",
                Meaning::Component if self.components == 1 => "one component of a vector",
                _ => continue,
            };
            if !is_named {
                let text = format!(
                    "{label} looks like {looks_like}. The curves are for the end-to-end distance of a single chain"
                );
                return Err(columns
                    .refusal(Advice::new(text).or("if this is one", [Setting::Column(keys(&[index]))])));
            } else if self.doubts.is_empty() {
                self.doubts.push(
                    format!(
                        "{label} looks like {looks_like}; write out the end-to-end distance of each chain"
                    )
                    .into(),
                );
            }
        }
        let never_negative = |&index: &usize| {
            columns.all[index].values.len() >= ROWS_TO_SEE_A_SIGN && !columns.all[index].has_negatives()
        };
        let is_component = |&index: &usize| stem(&columns.all[index].name).ends_with(['x', 'y', 'z']);
        if self.components > 1
            && self.columns.iter().all(never_negative)
            && !self.columns.iter().all(is_component)
        {
            self.doubts.push(
                Advice::new("the components are never negative")
                    .or("if each column is a chain", [Setting::Chains(keys(&self.columns))]),
            );
        }
        if columns.all[self.columns[0]].name.starts_with('<') {
            self.notes
                .push("angle brackets often mark a mean; these numbers are taken for single chains".into());
        }
        Ok(())
    }

    /// How many chains a row holds.
    pub fn chains(&self) -> usize {
        self.columns.len() / self.components
    }

    pub fn first_chain(&self) -> &[usize] {
        &self.columns[..self.components]
    }

    /// Appends the distances in one row, which has these numbers in the chosen columns.
    pub fn push(&self, numbers: &[f64], distances: &mut Vec<f64>) -> Result<()> {
        for (x, label) in numbers.iter().zip(&self.labels) {
            require!(x.is_finite(), Invalid, "{label} is {}", if x.is_nan() { "NaN" } else { "infinite" });
            require!(
                *x >= 0.0 || self.components > 1,
                Invalid,
                "the distance {x} in {label} is negative; a vector needs all of its components"
            );
        }
        require!(
            distances.len() < super::MOST_ROWS,
            Limit,
            "the input is limited to {} samples",
            super::MOST_ROWS
        );
        match self.components {
            1 if self.is_squared => distances.extend(numbers.iter().map(|x| x.sqrt())),
            1 => distances.extend(numbers),
            _ => distances.extend(numbers.chunks(self.components).map(length)),
        }
        Ok(())
    }

    /// The data, with what the choice has to say about them.
    pub fn into_data(self, numbers: Numbers) -> Data {
        Data { components: self.components, notes: self.notes, doubts: self.doubts, ..Data::new(numbers) }
    }
}
