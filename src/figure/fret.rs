//! The efficiencies of several pairs against their separation, with the fitted models.

use super::assessment::printable;
use super::{INK, Mark, Panel, Trace};
use crate::Result;
use crate::error::require;
use crate::fret::{ChainFit, Labelled};
use crate::precise::Estimate;

/// More conditions would not fit on a page.
const MOST_CONDITIONS: usize = 12;

impl ChainFit {
    /// A pair's efficiency depends on its place too, so each model is a point for each pair, and no line.
    fn panels(&self, label: &str) -> [Panel; 2] {
        let place = |row: &Labelled| row.separation() as f64;
        let measured = self.rows.iter().map(|row| (place(row), row.efficiency));
        let ends = [0.0, self.rows.iter().map(place).fold(0.0, f64::max) * 1.05];
        let mut upper = vec![Trace::new("measured", Mark::Points, INK, measured)];
        let mut lower = vec![Trace::new("", Mark::Line, INK - 1, ends.map(|x| (x, Estimate::certain(0.0))))];
        for (colour, (name, fit)) in self.models().enumerate() {
            // The two models stand on either side of the measurement, so that neither hides the other.
            let beside = |row: &Labelled| place(row) + ends[1] * (colour as f64 - 0.5) / 70.0;
            let pairs = || self.rows.iter().zip(&fit.efficiencies);
            upper.push(Trace::new(
                Self::in_words(name),
                Mark::Points,
                colour,
                pairs().map(|(row, own)| (beside(row), (*own).into())),
            ));
            lower.push(Trace::new(
                "",
                Mark::Points,
                colour,
                pairs().map(|(row, own)| (beside(row), row.residual(*own))),
            ));
        }
        [Panel::new(label, 320, upper), Panel::new("measured less fitted", 220, lower)]
    }

    /// The measured and the fitted efficiencies, and below them the residuals, as SVG. Several fits get one panel each,
    /// under the name of their condition.
    ///
    /// # Errors
    /// If there are more than 12 fits.
    pub fn figure(fits: &[(String, Self)]) -> Result<String> {
        require!(
            fits.len() <= MOST_CONDITIONS,
            Limit,
            "a figure holds up to {MOST_CONDITIONS} conditions, got {}",
            fits.len()
        );
        let of_condition = |(name, fit): &(String, Self)| {
            let [upper, _] = fit.panels(&format!("⟨E⟩ at {}", printable(name)));
            upper
        };
        let panels: Vec<Panel> = match fits {
            [(_, only)] => only.panels("mean efficiency ⟨E⟩").into(),
            _ => fits.iter().map(of_condition).collect(),
        };
        super::svg("FRET between pairs of one chain", "separation |i − j| along the chain", &panels)
    }
}
