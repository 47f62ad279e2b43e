//! The swelling and M₄ against z, over the simulated walks of `reference/domb-joyce.csv`.

use plotters::chart::SeriesLabelPosition;

use super::{INK, Mark, Panel, Trace};
use crate::Result;
use crate::precise::Estimate;
use crate::theory::crossover::Crossover;

const SIMULATED: &str = include_str!("../../reference/domb-joyce.csv");
/// The figure reaches at least this z, which is past the bend of both curves.
const LEAST_END: f64 = 3.5;

/// The limit of long walks at each z, for the figure with this name.
fn simulated(name: &str) -> impl Iterator<Item = (f64, Estimate)> {
    SIMULATED.lines().filter_map(move |line| match line.split(',').collect::<Vec<_>>()[..] {
        [z, "inf", own, value, error] if own == name => {
            Some((z.parse().ok()?, Estimate { value: value.parse().ok()?, error: error.parse().ok()? }))
        }
        _ => None,
    })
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
            let walks =
                Trace::new("Domb–Joyce walks", Mark::Points, INK, simulated(name).filter(|(z, _)| *z <= end));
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
