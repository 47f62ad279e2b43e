//! M₄ against N^−Δ, between its two limits.

use super::{INK, Mark, Panel, Trace};
use crate::Result;
use crate::assess::Scaling;

impl Scaling {
    /// M₄ against N^−Δ, with the fitted line and the Gaussian and self-avoiding limits, as SVG.
    ///
    /// # Errors
    /// If the figure cannot be drawn from these values.
    pub fn figure(&self) -> Result<String> {
        let (limits, line) = (self.limits, self.line);
        let place = |bonds: u32| f64::from(bonds).powf(-limits.power);
        // The legend takes the right part, which is kept free of data.
        let end = 1.6 * place(self.lengths[0].bonds);
        let fitted_end = place(self.lengths[line.first].bonds);
        let traces = vec![
            Trace::function("Gaussian limit", 2, end, |_| limits.gaussian_m4),
            Trace::function("self-avoiding limit", 0, end, |_| limits.swollen_m4),
            Trace::function("fitted line", 1, fitted_end, |x| line.intercept.value + line.slope.value * x),
            Trace::new("", Mark::Points, 1, [(0.0, self.m4_limit)]),
            Trace::new("data", Mark::Points, INK, self.lengths.iter().map(|at| (place(at.bonds), at.m4))),
        ];
        let panel = Panel {
            legend: plotters::chart::SeriesLabelPosition::MiddleRight,
            ..Panel::new("M₄", 460, traces)
        };
        super::svg("The shape as the chains grow", &format!("N^−{}", limits.power), &[panel])
    }
}
