//! The columns beside the distances: weights, signs of a bias, and the radius of gyration.

use super::checks::stated_weights;
use crate::Result;
use crate::advice::Advice;
use crate::error::{quoted, require};
use crate::input::columns::{Column, Columns, MOST_LISTED};
use crate::input::names::{Meaning, is_among, is_log_weight, is_squared_radius, stem};
use crate::input::options::{Extra, Options};
use crate::input::plan::{Gyration, Weighting, Weights};
use crate::settings::Setting;

/// The part of R_g² along one axis scatters by 0.8 to 0.9 of its mean, and its root, or a radius about an axis, by
/// under 0.45.
const SCATTER_OF_A_SQUARE: f64 = 0.6;

/// The columns with one of these meanings, but for those that the options name as the samples.
fn having(columns: &Columns, meanings: &[Meaning], options: &Options) -> Vec<usize> {
    let named: Vec<usize> =
        options.column.iter().chain(&options.chains).filter_map(|key| columns.find(key).ok()).collect();
    let mut found = columns.those(|column| meanings.contains(&column.meaning));
    found.retain(|&index| !named.contains(&index) && (columns.width() > 1 || index >= columns.width()));
    found
}

/// The weights that the options name. Otherwise only an unambiguous column is used: a single one called `weight` or
/// `logweight`, or a single bias once kT is known.
pub fn weights(columns: &Columns, options: &Options) -> Result<Option<Weights>> {
    let filled = |meaning| {
        let mut found = having(columns, &[meaning], options);
        found.retain(|&index| columns.all[index].is_numeric);
        found
    };
    let (weighting, found) = match (stated_weights(options)?, options.kt) {
        (Some((weighting, Extra::Columns(keys))), _) => (weighting, columns.find_all(keys)?),
        (Some(_), _) => return Ok(None),
        (None, Some(kt)) => match filled(Meaning::Bias) {
            found if found.len() == 1 => (Weighting::Bias { kt }, found),
            biases => {
                let mut advice =
                    undoing(Advice::new("kT is given, but not which energy it is for"), columns, &biases);
                for index in
                    filled(Meaning::Unknown).into_iter().take(if biases.is_empty() { MOST_LISTED } else { 0 })
                {
                    advice = undoing(advice, columns, &[index]);
                }
                return Err(columns.refusal(advice));
            }
        },
        (None, None) if options.counts && filled(Meaning::Frequency).len() == 1 => {
            (Weighting::Plain, filled(Meaning::Frequency))
        }
        (None, None) => {
            let [index] = filled(Meaning::Weight)[..] else { return Ok(None) };
            match stem(&columns.all[index].name).trim_end_matches('s') {
                "weight" => (Weighting::Plain, vec![index]),
                name if is_among(name, "logweight lnweight") => (Weighting::Logarithm, vec![index]),
                _ => return Ok(None),
            }
        }
    };
    require!(
        weighting != Weighting::Plain || found.len() == 1,
        Invalid,
        "weights are a single column, got {}",
        found.len()
    );
    found.iter().try_for_each(|&index| check_heading(columns, index, weighting))?;
    Ok(Some(Weights { weighting, clock: common_clock(columns, &found)?, columns: found }))
}

/// Refuses to read numbers as one kind of weight if the input calls them another.
fn check_heading(columns: &Columns, index: usize, weighting: Weighting) -> Result<()> {
    let (column, key) = (&columns.all[index], columns.key(index));
    let (heading, is_in_a_file) =
        (column.heading(), column.companion.is_some() && column.meaning == Meaning::Unrelated);
    let (kind, setting) = match (weighting, Meaning::of(heading)) {
        (Weighting::Plain, _) if is_log_weight(heading) => {
            ("logarithms of weights", vec![Setting::LogWeights(key)])
        }
        (Weighting::Plain, Meaning::Bias) => ("a bias", vec![Setting::Bias(vec![key]), Setting::Kt(None)]),
        (Weighting::Logarithm, Meaning::Weight) if is_in_a_file && stem(heading).starts_with("weight") => {
            ("plain weights", vec![Setting::Weights(Some(key))])
        }
        _ => return Ok(()),
    };
    let text = format!(
        "by its name {}, {} holds {kind}; rename it if that is wrong",
        quoted(heading),
        columns.describe(index)
    );
    Err(Advice::new(text).or("to read it so, in place of the weights given", setting).into())
}

/// The clock of the samples, if the files of weights state its times too. Files with another clock go by the order of
/// their rows, unless that cannot be right.
fn common_clock(columns: &Columns, weights: &[usize]) -> Result<Option<usize>> {
    let clock = (0..columns.width()).find(|&index| columns.all[index].meaning == Meaning::Clock);
    let mut is_common = clock.is_some();
    for &index in weights {
        let companion = columns.all[index].companion.as_ref();
        let Some(times) = companion.and_then(|companion| companion.times.as_ref()) else { return Ok(None) };
        let is_named_alike = clock.is_some_and(|clock| stem(&columns.all[clock].name) == stem(&times.name));
        require!(
            is_named_alike || !times.are_shuffled(),
            Invalid,
            "{} is not in the order of its column {}, and the samples have no such column; sort it",
            columns.describe(index),
            quoted(&times.name)
        );
        is_common &= is_named_alike && companion.is_some_and(|companion| companion.shape.len() == 1);
    }
    Ok(clock.filter(|_| is_common))
}

/// The columns that look like weights or a bias, and are not among those `applied`.
pub fn suspects(columns: &Columns, applied: Option<&Weights>, options: &Options) -> Result<Vec<usize>> {
    let Some(applied) = applied else {
        let are_none = stated_weights(options)?.is_some();
        return Ok(having(
            columns,
            if are_none { &[] } else { &[Meaning::Weight, Meaning::Bias, Meaning::Force] },
            options,
        ));
    };
    // Weights account for every bias of the run. A bias accounts only for its own columns, which PLUMED names before
    // the dot.
    let owner = |index: usize| columns.all[index].name.split_once('.').map(|(owner, _)| owner);
    let is_another = |&index: &usize| {
        let is_own = applied.columns.iter().any(|&used| owner(used) == owner(index));
        let is_bias = columns.all[index].meaning == Meaning::Bias;
        !applied.columns.contains(&index) && if owner(index).is_some() { !is_own } else { is_bias }
    };
    let is_a_bias = matches!(applied.weighting, Weighting::Bias { .. });
    let others = having(columns, if is_a_bias { &[Meaning::Bias, Meaning::Force] } else { &[] }, options);
    Ok(others.into_iter().filter(is_another).collect())
}

/// Adds the remedy that reweights for all these biases, since any that was left out would draw the same warning.
fn undoing(advice: Advice, columns: &Columns, biases: &[usize]) -> Advice {
    if biases.is_empty() {
        return advice;
    }
    let occasion = format!("to undo {}", columns.list(biases, " plus "));
    advice.or(occasion, [Setting::Bias(columns.keys(biases)), Setting::Kt(None)])
}

/// The warning, if any of the [`suspects`] was found `varying`.
pub fn doubt(columns: &Columns, varying: &[usize], applied: Option<&Weights>) -> Option<Advice> {
    let label = columns.describe(*varying.first()?);
    let of = |meaning| varying.iter().copied().filter(move |&index| columns.all[index].meaning == meaning);
    let (weights, mut biases): (Vec<usize>, Vec<usize>) =
        (of(Meaning::Weight).collect(), of(Meaning::Bias).collect());
    if let Some(applied) = applied {
        biases.splice(..0, applied.columns.iter().copied().filter(|_| of(Meaning::Bias).count() > 0));
        let advice = Advice::new(format!("{label} shows a bias that is not undone"));
        return Some(
            undoing(advice, columns, &biases)
                .or("if it did not act", [Setting::Ignore(columns.keys(varying))]),
        );
    }
    let text = match weights.is_empty() {
        true => format!("{label} shows that the run was biased, so these are not samples of the free chain"),
        false => format!("{} may hold weights, which are not applied", columns.list(&weights, " and ")),
    };
    let mut advice = undoing(Advice::new(text), columns, &biases);
    for index in weights.into_iter().take(MOST_LISTED) {
        let (label, key) = (columns.describe(index), columns.key(index));
        if !columns.all[index].has_negatives() && !is_log_weight(columns.all[index].heading()) {
            advice = advice.or(format!("if {label} holds weights"), [Setting::Weights(Some(key.clone()))]);
        }
        advice = advice.or(format!("if {label} holds their logarithms"), [Setting::LogWeights(key)]);
    }
    Some(advice.or("if the samples have equal weights", [Setting::Weights(None)]))
}

fn scatters_as_a_square(column: &Column) -> bool {
    let [sum, squares] = [1, 2].map(|power| column.values.iter().map(|x| x.powi(power)).sum::<f64>());
    squares * column.values.len() as f64 > (1.0 + SCATTER_OF_A_SQUARE.powi(2)) * sum * sum
}

/// The column of R_g: the one that the options name, or else one that is called so, or else the components of R_g².
pub fn gyration(columns: &Columns, options: &Options) -> Result<Option<Gyration>> {
    let single = |index: usize| Gyration {
        columns: vec![index],
        is_squared: is_squared_radius(columns.all[index].heading()),
    };
    match &options.gyration {
        Some(Extra::Columns(keys)) => {
            require!(keys.len() == 1, Invalid, "the radius of gyration is a single column");
            let index = columns.find(&keys[0])?;
            let times = columns.all[index].companion.as_ref().and_then(|companion| companion.times.as_ref());
            let label = columns.describe(index);
            require!(
                times.is_none_or(|times| !times.are_shuffled()),
                Invalid,
                "{label} is not in the order of time; sort it"
            );
            return Ok(Some(single(index)));
        }
        Some(_) => return Ok(None),
        None => {}
    }
    let stem_of = |index: usize| stem(&columns.all[index].name);
    let (parts, whole): (Vec<usize>, Vec<usize>) = having(columns, &[Meaning::Gyration], options)
        .into_iter()
        .filter(|&index| columns.all[index].is_numeric)
        .partition(|&index| stem_of(index).trim_end_matches('2').ends_with(['x', 'y', 'z']));
    // Beside `rg1`, `rg2` is that of another chain, and nothing says which chain the distances are of.
    let is_numbered = whole.len() > 1 && whole.iter().any(|&index| stem_of(index).ends_with('1'));
    let are_squares =
        parts.len() == options.axes() && parts.iter().all(|&index| scatters_as_a_square(&columns.all[index]));
    Ok(match whole.first() {
        Some(&index) => (!is_numbered).then(|| single(index)),
        None => are_squares.then_some(Gyration { columns: parts, is_squared: true }),
    })
}
