//! The columns beside the distances: weights, signs of a bias, and the radius of gyration.

use super::columns::Columns;
use super::names::{Meaning, is_among, is_squared_radius, stem};
use super::options::{Extra, Options, Setting, Weighting, keys};
use crate::Result;
use crate::advice::Advice;
use crate::error::require;

/// A column that would call for weights if its numbers varied.
struct Watched {
    column: usize,
    first: Option<f64>,
    varies: bool,
}

pub struct Extras {
    /// How the sum of `weights` gives the weight of a row.
    weighting: Option<Weighting>,
    weights: Vec<usize>,
    gyration: Option<usize>,
    is_gyration_squared: bool,
    watched: Vec<Watched>,
}

/// The weights that leave no doubt: a single column that is called just that, or a single bias once kT is known.
fn evident_weights(columns: &Columns, free: &[usize], options: &Options) -> Option<(Weighting, Vec<usize>)> {
    let wanted = if options.kt.is_some() { Meaning::Bias } else { Meaning::Weight };
    let found: Vec<usize> =
        free.iter().copied().filter(|&index| columns.all[index].meaning == wanted).collect();
    let [index] = found[..] else { return None };
    let weighting = match (options.kt, stem(&columns.all[index].name).trim_end_matches('s')) {
        (Some(kt), _) => Weighting::Bias { kt },
        (None, "weight") => Weighting::Plain,
        (None, name) if is_among(name, "logweight lnweight") => Weighting::Logarithm,
        _ => return None,
    };
    Some((weighting, found))
}

impl Extras {
    pub fn new(columns: &Columns, options: &Options) -> Result<Self> {
        let named: Vec<usize> =
            options.column.iter().chain(&options.chains).filter_map(|key| columns.find(key).ok()).collect();
        let mut free = columns.those(|column| column.is_numeric);
        free.retain(|index| !named.contains(index) && columns.all.len() > 1);
        let meaning = |meanings: &[Meaning]| -> Vec<usize> {
            free.iter().copied().filter(|&index| meanings.contains(&columns.all[index].meaning)).collect()
        };

        let stated = Weighting::stated(options)?;
        let (weighting, weights) = match stated {
            Some((weighting, Extra::Columns(keys))) => Some((weighting, columns.find_all(keys)?)),
            Some(_) => None,
            None => evident_weights(columns, &free, options),
        }
        .unzip();
        let weights = weights.unwrap_or_default();
        require!(
            weighting != Some(Weighting::Plain) || weights.len() == 1,
            Invalid,
            "weights are a single column, got {}",
            weights.len()
        );
        if let Some(&index) = weights.iter().find(|index| named.contains(index)) {
            return Err(columns
                .refusal(format!("{} cannot be both the distance and its weight", columns.describe(index))));
        }
        let suspects = match (stated, weighting) {
            (None, None) => meaning(&[Meaning::Weight, Meaning::Bias, Meaning::Force]),
            _ => Vec::new(),
        };
        if options.kt.is_some() && stated.is_none() && weighting.is_none() {
            let advice = Advice::new("kT is given, but not which energy it is for");
            return Err(columns.refusal(with_remedies(
                advice,
                columns,
                &meaning(&[Meaning::Bias, Meaning::Unknown]),
                Vec::new(),
            )));
        }

        let gyration = match &options.gyration {
            Some(Extra::Columns(keys)) => {
                require!(keys.len() == 1, Invalid, "the radius of gyration is a single column");
                Some(columns.find(&keys[0])?)
            }
            Some(_) => None,
            None => meaning(&[Meaning::Gyration]).first().copied(),
        };
        Ok(Self {
            weighting,
            weights,
            gyration,
            is_gyration_squared: gyration.is_some_and(|index| is_squared_radius(&columns.all[index].name)),
            watched: suspects
                .into_iter()
                .map(|column| Watched { column, first: None, varies: false })
                .collect(),
        })
    }

    /// Leaves out the radius of gyration unless it can be that of the one chain in these columns.
    pub fn beside(mut self, chosen: &[usize], chains: usize) -> Self {
        self.gyration = self.gyration.filter(|index| chains == 1 && !chosen.contains(index));
        self.watched.retain(|watched| !chosen.contains(&watched.column));
        self
    }

    /// The columns that serve a purpose, and so hold no distances.
    pub fn used(&self) -> impl Iterator<Item = usize> {
        self.weights.iter().copied().chain(self.gyration)
    }

    /// The columns whose numbers [`take`](Self::take) expects.
    pub fn columns(&self) -> impl Iterator<Item = usize> {
        self.used().chain(self.watched.iter().map(|watched| watched.column))
    }

    /// The logarithm of a row's weight, and its radius of gyration. A field that is no number comes as NaN.
    pub fn take(&mut self, numbers: &[f64]) -> Result<(Option<f64>, Option<f64>)> {
        let (weights, rest) = numbers.split_at(self.weights.len());
        let (radius, watched) = rest.split_at(usize::from(self.gyration.is_some()));
        for (watched, &x) in self.watched.iter_mut().zip(watched).filter(|(_, x)| !x.is_nan()) {
            watched.varies |= *watched.first.get_or_insert(x) != x;
        }
        let log_weight =
            self.weighting.map(|weighting| weighting.logarithm(weights.iter().sum())).transpose()?;
        let radius = radius.first().map(|&x| if self.is_gyration_squared { x.sqrt() } else { x });
        Ok((log_weight, radius.filter(|radius| radius.is_finite())))
    }

    pub fn notes(&self, columns: &Columns) -> Vec<Advice> {
        let of_weights = self.weighting.map(|weighting| {
            let text = format!("{} read from {}", weighting.subject(), columns.list(&self.weights, " plus "));
            Advice::new(text)
        });
        let of_radius = self.gyration.map(|index| {
            let what = if self.is_gyration_squared { "R_g^2" } else { "R_g" };
            Advice::new(format!("{what} is read from {}", columns.describe(index)))
        });
        of_weights.into_iter().chain(of_radius).collect()
    }

    /// The doubt, once all rows are taken, if a column speaks of weights that were not applied.
    pub fn doubt(&self, columns: &Columns) -> Option<Advice> {
        let varying: Vec<usize> =
            self.watched.iter().filter(|watched| watched.varies).map(|watched| watched.column).collect();
        let having = |meaning| -> Vec<usize> {
            varying.iter().copied().filter(|&index| columns.all[index].meaning == meaning).collect()
        };
        let (weights, label) = (having(Meaning::Weight), columns.describe(*varying.first()?));
        let text = match weights.is_empty() {
            true => {
                format!("{label} shows that the run was biased, so these are not samples of the free chain")
            }
            false => format!("{} may hold weights, which are not applied", columns.list(&weights, " and ")),
        };
        Some(
            with_remedies(Advice::new(text), columns, &having(Meaning::Bias), weights)
                .or("if the samples count alike", [Setting::Weights(None)]),
        )
    }
}

/// Adds the ways to weigh the samples by these energies, and by these weights.
fn with_remedies(mut advice: Advice, columns: &Columns, biases: &[usize], weights: Vec<usize>) -> Advice {
    for &index in biases.iter().take(super::columns::MOST_LISTED) {
        advice = advice.or(
            format!("to undo {}", columns.describe(index)),
            [Setting::Bias(keys(&[index])), Setting::Kt(None)],
        );
    }
    if biases.len() > 1 {
        advice = advice.or("to undo their sum", [Setting::Bias(keys(biases)), Setting::Kt(None)]);
    }
    for index in weights {
        let (label, key) = (columns.describe(index), (index + 1).to_string());
        if !columns.all[index].has_negatives() {
            advice = advice.or(format!("if {label} holds weights"), [Setting::Weights(Some(key.clone()))]);
        }
        advice = advice.or(format!("if {label} holds their logarithms"), [Setting::LogWeights(key)]);
    }
    advice
}
