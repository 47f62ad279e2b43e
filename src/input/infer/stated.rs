//! What the options say about the system, whatever its layout.

use crate::Result;
use crate::advice::Advice;
use crate::dimension::Dimension;
use crate::error::require;
use crate::input::options::{Extra, Options};
use crate::input::plan::{Content, Form, Plan, Stated};

/// Refuses the options that do not apply to this kind of content.
fn check(content: &Content, options: &Options) -> Result<()> {
    require!(
        options.samples.is_none_or(|samples| (3..=10_u64.pow(12)).contains(&samples)),
        Invalid,
        "the number of samples must lie between 3 and 1e12"
    );
    if let Content::Samples(plan) = content {
        require!(
            !options.counts || plan.weights.is_some(),
            Invalid,
            "counts need their column; name it as the weights"
        );
        let is_for_bins = (options.samples.is_some() && !options.counts) || options.declare_histogram();
        require!(!is_for_bins, Invalid, "these are samples, but the options given are for a histogram");
        require!(
            options.kt.is_none() || plan.weights.is_some(),
            Invalid,
            "kT is given, but there is no bias or free energy"
        );
        return Ok(());
    }
    let is_for_samples = options.skip > 0
        || options.frames.is_some()
        || !options.chains.is_empty()
        || options.chain_column.is_some()
        || options.extras().any(|extra| *extra != Extra::Absent)
        || options.beads;
    require!(
        !is_for_samples,
        Invalid,
        "this is a histogram, which has no samples to skip, to weigh or to sort into chains"
    );
    require!(
        options.squared != Some(true),
        Invalid,
        "a histogram must be of the distance, not of its square"
    );
    Ok(())
}

/// The whole plan for this content. `has_bonds` says that a topology joins the beads.
pub fn complete(content: Content, has_bonds: bool, options: &Options) -> Result<Plan> {
    check(&content, options)?;
    let form = if let Content::Samples(plan) = &content { plan.form } else { Form::Distance };
    let (is_planar, mut notes) = (form.components() == 2, Vec::<Advice>::new());
    require!(
        !is_planar || options.dim != Some(Dimension::Three),
        Invalid,
        "the vectors have 2 components, but the dimension given is 3"
    );
    let dimension = options.dim.unwrap_or(if is_planar { Dimension::Two } else { Dimension::Three });
    if is_planar && options.dim.is_none() {
        notes.push("the vectors have two components, so the chain is taken to lie in a plane, d = 2".into());
    }
    if options.skip > 0 {
        notes.push(format!("each chain is read from its sample {} on", options.skip + 1).into());
    }
    let axes = dimension as usize;
    let box_sides = match options.box_sides[..] {
        [side] => vec![side; axes],
        ref sides => sides.iter().copied().take(axes).collect(),
    };
    require!(box_sides.is_empty() || box_sides.len() == axes, Invalid, "the box needs one side, or {axes}");

    let beads = if let Form::Beads { count, .. } = form { count } else { 0 };
    require!(
        options.pair.is_none_or(|[first, second]| first.max(second) <= beads),
        Invalid,
        "the chain has {beads} beads, so it lacks one of that pair; beads run from 1 to {beads}"
    );
    let stated = Stated {
        dimension,
        components: form.components(),
        has_dimension: options.dim.is_some(),
        says_if_squared: options.squared.is_some() || options.beads,
        box_sides,
        // Chains that are followed along their bonds come out whole.
        is_unwrapped: options.unwrapped || has_bonds || beads > 2,
        is_aligned: options.aligned,
        is_per_volume: options.per_volume,
        counts: options.counts.then_some(options.samples),
        inner_pair: options
            .pair
            .filter(|[first, second]| first.abs_diff(*second) < beads - 1)
            .map(|pair| (pair, beads)),
        forster: options.forster,
    };
    if let Some(([first, second], _)) = stated.inner_pair {
        let theory = match dimension {
            Dimension::Three => "The interior curve is theirs, and the other curves are those of the ends",
            Dimension::Two => {
                "In the plane the theory is that of the ends, which meet more often than an inner pair does"
            }
        };
        notes.push(format!("the distance is that of beads {first} and {second}. {theory}").into());
    }
    Ok(Plan { content, stated, notes })
}
