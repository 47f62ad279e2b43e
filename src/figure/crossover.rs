//! The swelling and M₄ against z, and the form factor, over the simulated walks of `reference/`.

use plotters::chart::SeriesLabelPosition;

use super::{INK, Mark, Panel, Trace};
use crate::Result;
use crate::precise::Estimate;
use crate::theory::crossover::Crossover;
use crate::theory::interior::{FormFactor, GOOD_SOLVENT};

const OF_ENDS: &str = include_str!("../../reference/domb-joyce.csv");
const OF_PAIRS: &str = include_str!("../../reference/inner-pairs.csv");
/// The figure reaches at least this z, which is past the bend of both curves.
const LEAST_END: f64 = 3.5;

/// The limits of long walks, each with its z and its name.
fn simulated(table: &'static str) -> impl Iterator<Item = (f64, &'static str, Estimate)> {
    table.lines().filter_map(|line| match line.split(',').collect::<Vec<_>>()[..] {
        [z, "inf", name, value, error] => {
            Some((z.parse().ok()?, name, Estimate { value: value.parse().ok()?, error: error.parse().ok()? }))
        }
        _ => None,
    })
}

impl FormFactor {
    /// The Kratky plot up to this qR_g, beside Debye's function, as SVG. It has walks too, if they were run at this z.
    ///
    /// # Errors
    /// If z or the end is outside its range.
    pub fn figure(z: Estimate, end: f64) -> Result<String> {
        let momenta: Vec<f64> = super::grid(0.0, end).collect();
        let kratky = |(x, value): (f64, Estimate)| (x, value.times(x * x));
        let (values, gaussian) = (Self::with_errors(z, 1.0, &momenta)?, Self::new(0.0)?);
        let walks = simulated(OF_PAIRS)
            .filter(|(own, ..)| own.min(GOOD_SOLVENT) == z.value)
            .filter_map(|(_, name, value)| Some((name.strip_prefix("form_factor:")?.parse().ok()?, value)));
        let mut traces = vec![
            Trace::function("Debye's function", 1, end, |x| x * x * gaussian.at(x)),
            Trace::new("theory", Mark::Line, 0, momenta.iter().copied().zip(values).map(kratky)),
            Trace::new("simulated walks", Mark::Points, INK, walks.map(kratky)),
        ];
        traces.retain(|trace| !trace.points.is_empty());
        let solvent =
            if z.value == GOOD_SOLVENT { "in a good solvent".into() } else { format!("at z = {z}") };
        let panel =
            Panel { legend: SeriesLabelPosition::LowerRight, ..Panel::new("(qRg)² P(q)", 400, traces) };
        super::svg(&format!("The form factor {solvent}"), "qRg", &[panel])
    }
}

impl Crossover {
    /// α² and M₄ from z = 0 to this one or further, as SVG.
    ///
    /// # Errors
    /// If the figure cannot be drawn from these values.
    pub fn figure(end: f64) -> Result<String> {
        let end = end.max(LEAST_END);
        let chains = super::grid(0.0, end).step_by(3).map(Self::at).collect::<Result<Vec<Self>>>()?;
        let panel = |name: &str, label: &str, of: fn(&Self) -> Estimate| {
            let theory =
                Trace::new("theory", Mark::Line, 0, chains.iter().map(|chain| (chain.z.value, of(chain))));
            let walks = simulated(OF_ENDS).filter(|&(z, own, _)| own == name && z <= end);
            let walks =
                Trace::new("Domb–Joyce walks", Mark::Points, INK, walks.map(|(z, _, value)| (z, value)));
            Panel::new(label, 270, vec![theory, walks])
        };
        let swelling = Panel {
            legend: SeriesLabelPosition::LowerRight,
            ..panel("swelling", "swelling α²", |chain| chain.swelling)
        };
        super::svg(
            "From the θ point to the good solvent",
            "solvent quality z",
            &[swelling, panel("M4", "M₄", |chain| chain.moment_ratios[0])],
        )
    }
}
