//! From the outline of an input and the options to a [`Plan`], or to a question. Nothing here reads.

pub mod axes;
mod chains;
pub mod checks;
mod choice;
mod extras;
mod histogram;
mod outline;
mod samples;
mod stated;
mod vectors;

pub use outline::Outline;

use super::limits::LEAST_SAMPLES;
use super::plan::{Content, Plan};
use crate::advice::{Advice, Remedy};
use crate::input::options::Options;
use crate::input::sorting;
use crate::settings::Setting;
use crate::{Error, Result};

fn attempt(outline: &Outline, options: &Options) -> Result<Plan> {
    checks::check(options)?;
    let columns = outline.columns_heeded(options)?;
    let content = match histogram::find(&columns, options)? {
        Some(plan) => Content::Histogram(plan),
        None => Content::Samples(Box::new(samples::plan(&columns, outline, options)?)),
    };
    stated::complete(content, outline.has_topology, options)
}

/// Tries each remedy, and drops those that lead to an error or back to the same advice.
pub fn tried(mut advice: Advice, outline: &Outline, options: &Options) -> Advice {
    let helps = |remedy: &Remedy| {
        let mut options = options.clone().following(remedy);
        if remedy.settings.contains(&Setting::Kt(None)) {
            options.kt.get_or_insert(1.0);
        }
        // Beads that are out of order will be sorted first, so the rows as they stand cannot judge that remedy.
        if remedy.settings.contains(&Setting::Beads) && sorting::keys(&outline.columns, true, false).is_some()
        {
            return true;
        }
        match attempt(outline, &options).map(|plan| plan.content) {
            Ok(Content::Samples(plan)) if outline.columns.is_whole && !plan.columns.is_empty() => {
                let values = || plan.columns.iter().flat_map(|&index| &outline.columns.all[index].values);
                values().count() >= LEAST_SAMPLES && values().any(|x| Some(x) != values().next())
            }
            Ok(_) => true,
            Err(Error::Unsettled(next)) => next.text != advice.text,
            Err(_) => false,
        }
    };
    advice.remedies = advice.remedies.iter().filter(|remedy| helps(remedy)).cloned().collect();
    advice
}

pub fn plan(outline: &Outline, options: &Options) -> Result<Plan> {
    attempt(outline, options).map_err(|error| match error {
        Error::Unsettled(advice) => tried(advice, outline, options).into(),
        other => other,
    })
}

/// The warnings about the plan, once it is known which of its suspect columns are `varying`.
pub fn doubts(plan: &Plan, outline: &Outline, varying: &[usize]) -> Vec<Advice> {
    match &plan.content {
        Content::Histogram(plan) => Vec::from_iter(histogram::doubt(&outline.columns, plan)),
        Content::Samples(plan) => plan
            .doubts
            .iter()
            .cloned()
            .chain(extras::doubt(&outline.columns, varying, plan.weights.as_ref()))
            .collect(),
    }
}
