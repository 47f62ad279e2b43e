//! The plan for samples, whatever holds them.

use super::choice::{Choice, check_not_a_grid};
use super::outline::Outline;
use super::{chains, extras};
use crate::Result;
use crate::advice::Advice;
use crate::error::require;
use crate::input::columns::{Column, Columns};
use crate::input::limits::MOST_GROUPS;
use crate::input::names::{Meaning, is_among, stem};
use crate::input::options::{Extra, Options};
use crate::input::plan::{BeadPlan, Dealing, Form, Order, Pairing, SamplePlan};
use crate::input::source::array::squeezed;
use crate::settings::Setting;

/// The distances in the first rows of these columns, row after row.
fn first_distances(columns: &Columns, chosen: &[usize], form: Form) -> Vec<f64> {
    let rows = chosen.iter().map(|&index| columns.all[index].values.len()).min().unwrap_or(0);
    let numbers: Vec<f64> =
        (0..rows).flat_map(|row| chosen.iter().map(move |&index| columns.all[index].values[row])).collect();
    numbers.chunks_exact(form.width()).map(|sample| form.distance(sample)).collect()
}

/// Decides whether rows are frames or chains. They are frames, unless the options or the correlations of the samples
/// say otherwise.
fn order(plan: &SamplePlan, columns: &Columns, outline: &Outline, options: &Options) -> Order {
    let width =
        outline.grid.as_ref().map_or(plan.columns.len() / plan.form.width(), |grid| grid.width).max(1);
    let rows = outline.facts.count.map(|count| if outline.grid.is_some() { count / width } else { count });
    let has_one_for_each_row = |&index: &usize| match columns.all[index]
        .companion
        .as_ref()
        .map(|companion| squeezed(&companion.shape))
        .as_deref()
    {
        Some(&[length]) => rows.is_none_or(|rows| rows == length),
        shape => shape.is_none(),
    };
    // A clock, a heading or a weight for each row says that the rows are frames.
    let are_frames = options.beads
        || (outline.facts.is_bare && !options.chains.is_empty())
        || plan.columns.len() < columns.width()
        || columns.all[..columns.width()].iter().any(|column| !column.name.is_empty())
        || plan.weights.as_ref().is_some_and(|weights| weights.columns.iter().any(has_one_for_each_row));
    let look_like_chains = || match &outline.grid {
        Some(grid) => chains::rows_are_chains(&grid.distances, width),
        None => chains::rows_are_chains(&first_distances(columns, &plan.columns, plan.form), width),
    };
    let rows_are_chains = width > 1 && (options.chains_first || (!are_frames && look_like_chains()));
    Order { width, rows_are_chains, is_transposed: outline.is_transposed }
}

/// Whether a column could sort the samples into a few groups. A true clock does so by time, which the run's own checks see.
fn may_sort(column: &Column) -> bool {
    let mut seen: Vec<f64> = Vec::new();
    let has_few = column.values.iter().all(|x| {
        seen.extend((!seen.contains(x)).then_some(*x));
        seen.len() <= MOST_GROUPS
    });
    let is_time = column.meaning == Meaning::Clock && !is_among(&stem(&column.name), "n i sample");
    column.companion.is_none() && !is_time && has_few && !(column.is_numeric && column.values.is_empty())
}

impl SamplePlan {
    /// Says what each column is read as, and lists and watches the rest.
    fn account_for(&mut self, columns: &Columns, aside: &[usize], options: &Options) {
        let mut used = [&self.columns, aside].concat();
        if let Some(weights) = &self.weights {
            self.notes.push(
                format!(
                    "{} read from {}",
                    weights.weighting.subject(),
                    columns.list(&weights.columns, " plus ")
                )
                .into(),
            );
            used.extend(&weights.columns);
        }
        if let Some(gyration) = &self.gyration {
            let what = if gyration.is_squared { "R_g^2" } else { "R_g" };
            self.notes
                .push(format!("{what} is read from {}", columns.list(&gyration.columns, " plus ")).into());
            used.extend(&gyration.columns);
        }
        if let Dealing::ByLabel(label) = self.dealing {
            used.push(label);
        }
        if self.order.rows_are_chains && !options.chains_first {
            self.notes.push("each row is taken for a chain, since the samples are alike along it".into());
        }

        let mut rest: Vec<usize> = (0..columns.all.len()).filter(|index| !used.contains(index)).collect();
        self.idle = rest.clone();
        self.idle.retain(|index| {
            may_sort(&columns.all[*index]) && !self.suspects.contains(index) && !options.counts
        });
        rest.retain(|&index| !columns.is_clock(index));
        for &index in self.suspects.iter().filter(|&&index| !columns.all[index].is_numeric) {
            self.notes.push(
                format!("{} holds no numbers, so the samples get equal weights", columns.describe(index))
                    .into(),
            );
        }
        let note = Advice::new(format!("not used: {}", columns.list(&rest, ", ")));
        let may_be_weights = |column: &Column| {
            column.meaning == Meaning::Unknown
                && column.is_numeric
                && !column.has_negatives()
                && options.extra_keys().next().is_none()
        };
        self.notes.extend(match rest[..] {
            [] => None,
            [index] if may_be_weights(&columns.all[index]) => {
                Some(note.or("if it holds weights", [Setting::Weights(Some(columns.key(index)))]))
            }
            _ => Some(note),
        });
    }

    /// Refuses weights whose shape does not match the samples. A radius that nobody asked for is dropped instead, if it
    /// does not match.
    fn pair(&mut self, columns: &Columns, outline: &Outline, options: &Options) -> Result<()> {
        let per_row = if outline.grid.is_some() { 1 } else { self.order.width };
        let samples = outline.facts.count.filter(|_| self.gathering.is_none()).map(|rows| rows * per_row);
        let pairing = |index: usize| {
            columns.all[index]
                .companion
                .as_ref()
                .zip(samples)
                .map(|(companion, samples)| self.order.pairing(companion, samples))
                .transpose()
        };
        for &index in self.weights.iter().flat_map(|weights| &weights.columns) {
            require!(
                !self.columns.contains(&index),
                Invalid,
                "{} cannot be both the distance and its weight",
                columns.describe(index)
            );
            // Where rows are dealt to chains, the frames are known only at the end.
            if self.dealing == Dealing::None
                && self.weights.as_ref().is_some_and(|weights| weights.clock.is_none())
            {
                pairing(index)?;
            }
        }
        let is_of_each_sample = |&index: &usize| match columns.all[index].companion {
            Some(_) => {
                options.gyration.is_some() || matches!(pairing(index), Ok(Some(Pairing::BySample { .. })))
            }
            None => self.order.width == 1 && !self.columns.contains(&index),
        };
        self.gyration =
            self.gyration.take().filter(|gyration| gyration.columns.iter().all(is_of_each_sample));
        Ok(())
    }
}

fn bead_plan(options: &Options) -> BeadPlan {
    BeadPlan {
        cell: match options.box_sides[..] {
            [] => None,
            [side] => Some([side, side, side, 0.0, 0.0, 0.0]),
            ref sides => Some(std::array::from_fn(|index| sides.get(index).copied().unwrap_or(0.0))),
        },
        is_unwrapped: options.unwrapped,
        pair: options.pair.map(|pair| pair.map(|bead| bead - 1)),
        separations: options.separations,
        contact: options.contact,
        measures_gyration: options.gyration != Some(Extra::Absent),
    }
}

pub fn plan(columns: &Columns, outline: &Outline, options: &Options) -> Result<SamplePlan> {
    let (weights, gyration) = (extras::weights(columns, options)?, extras::gyration(columns, options)?);
    let Choice { columns: chosen, mut form, notes, doubts } = if let Some(grid) = &outline.grid {
        check_not_a_grid(
            &Column::new("", grid.distances.iter().copied().step_by(grid.width).collect()),
            "the array",
        )?;
        Choice { columns: Vec::new(), form: grid.form, notes: Vec::new(), doubts: Vec::new() }
    } else {
        // A radius that is called so stays among the candidates, to be refused by its name if it is the only one.
        let radii = gyration
            .iter()
            .flat_map(|gyration| &gyration.columns)
            .filter(|&&index| columns.all[index].meaning != Meaning::Gyration);
        let mut taken: Vec<usize> =
            weights.iter().flat_map(|weights| &weights.columns).chain(radii).copied().collect();
        taken.extend(options.chain_column.as_ref().map(|key| columns.find(key)).transpose()?);
        Choice::new(columns, &taken, outline.facts.is_bare, options)?
    };
    let (dealing, gathering) = if let Form::Beads { count: count @ 1, .. } = &mut form {
        let (beads, gathering, by_chain) = chains::gathering(columns, options)?;
        *count = beads;
        (chains::dealing(&by_chain, options)?, Some(gathering))
    } else {
        (chains::dealing(columns, options)?, None)
    };
    let mut suspects = extras::suspects(columns, weights.as_ref(), options)?;
    suspects.retain(|index| !chosen.contains(index));
    let mut plan = SamplePlan {
        form,
        columns: chosen,
        order: Order { width: 1, rows_are_chains: false, is_transposed: false },
        dealing,
        gathering,
        frames: options.frames,
        skip: options.skip,
        beads: bead_plan(options),
        weights,
        gyration,
        lengths: outline.lengths,
        suspects,
        idle: Vec::new(),
        notes,
        doubts,
    };
    plan.order = order(&plan, columns, outline, options);
    if plan.order.rows_are_chains {
        plan.dealing = Dealing::None;
    }
    plan.pair(columns, outline, options)?;
    plan.account_for(columns, &outline.aside(options)?, options);
    Ok(plan)
}
