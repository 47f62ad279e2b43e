//! The histogram of a user's distances over the curves.

use plotters::chart::SeriesLabelPosition;

use super::{INK, Mark, Panel, Trace};
use crate::Result;
use crate::assess::{Assessment, AtSeparation, Bin, InternalDistances};
use crate::precise::Estimate;
use crate::theory::Shape;

/// XML allows neither control characters nor these two, even as references.
fn is_printable(c: char) -> bool {
    !c.is_control() && !matches!(c, '\u{fffe}' | '\u{ffff}')
}

pub(super) fn printable(title: &str) -> String {
    title.chars().filter(|&c| is_printable(c)).take(60).collect()
}

impl Assessment {
    /// The histogram over the curves, and below it the difference from the chosen one, as SVG.
    ///
    /// # Errors
    /// If the figure cannot be drawn from these values.
    pub fn figure(&self, title: &str) -> Result<String> {
        let (bins, curves, shape) = (self.bins()?, self.distributions()?, self.chosen().shape);
        let end = bins.last().map_or(self.rms.value, |bin| bin.edges[1]);
        let best = self.curves.iter().position(|curve| curve.shape == shape).unwrap_or(0);
        let (mut upper, mut lower) = (Vec::new(), Vec::new());
        for (colour, (goodness, curve)) in self.curves.iter().zip(&curves).enumerate() {
            if colour == best || !matches!(goodness.shape, Shape::Finite { .. }) {
                upper.push(Trace::function(goodness.shape.name(), colour, end, |r| curve.pdf(r)));
                lower.push(Trace::function("", colour, end, |r| curve.pdf(r) - curves[best].pdf(r)));
            }
        }
        let point = |bin: &Bin, less: f64| {
            (
                bin.edges[0].midpoint(bin.edges[1]),
                Estimate { value: bin.density.value - less, error: bin.density.error.unwrap_or(0.0) },
            )
        };
        upper.push(Trace::new("data", Mark::Points, INK, bins.iter().map(|bin| point(bin, 0.0))));
        lower.push(Trace::new("", Mark::Points, INK, bins.iter().map(|bin| point(bin, bin.curves[best]))));
        let panels = [
            Panel::new("probability density of R", 330, upper),
            Panel::new(format!("less the {} curve", shape.name()), 240, lower),
        ];
        let distance = self
            .pair
            .map_or("end-to-end distance R".into(), |[i, j]| format!("distance R of beads {i} and {j}"));
        super::svg(&printable(title), &distance, &panels)
    }
}

impl InternalDistances {
    /// The distance with its power law, M₄ and any probability of contact, against the separation, as SVG.
    ///
    /// # Errors
    /// If the figure cannot be drawn from these values.
    pub fn figure(&self, title: &str) -> Result<String> {
        let trace = |label: &str, of: fn(&AtSeparation) -> Option<Estimate>| {
            Trace::new(
                label,
                Mark::Line,
                INK,
                self.profile.iter().filter_map(|at| Some((at.separation as f64, of(at)?))),
            )
        };
        let fitted = self.scaling.map(|fit| {
            let [first, last] = fit.separations.map(|s| s as f64);
            let points =
                super::grid(first, last).map(|s| (s, (fit.prefactor.value * s.powf(fit.nu.value)).into()));
            Trace::new(format!("{} s^{}", fit.prefactor, fit.nu), Mark::Line, 1, points)
        });
        let sizes = Panel::new(
            "rms distance",
            280,
            [trace("data", |at| Some(at.rms))].into_iter().chain(fitted).collect(),
        );
        let mut panels = vec![
            Panel { legend: SeriesLabelPosition::LowerRight, ..sizes },
            Panel::new("M₄", 200, vec![trace("", |at| Some(at.m4))]),
        ];
        let contacts = trace("", |at| at.contact.filter(|contact| contact.value > 0.0));
        if !contacts.points.is_empty() {
            panels.push(Panel { is_logarithmic: true, ..Panel::new("contact", 220, vec![contacts]) });
        }
        super::svg(&printable(title), "separation s along the chain", &panels)
    }
}
