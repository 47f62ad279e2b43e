//! The simulation beside the curves.

use plotters::chart::SeriesLabelPosition;

use super::{INK, Mark, Panel, Trace};
use crate::Result;
use crate::precise::Estimate;
use crate::simulation::ensemble::Length;
use crate::simulation::validation::Ratio;
use crate::simulation::{Profile, Validation};
use crate::theory::Kind;

impl Validation {
    /// The data at N → ∞ and the spectral curve, both over the ansatz, with the residuals, as SVG.
    ///
    /// # Errors
    /// If the figure cannot be drawn from these values.
    pub fn figure(&self) -> Result<String> {
        // Bins too noisy to tell the curves apart would only stretch the axis.
        let bins: Vec<&Ratio> = self
            .ratios
            .iter()
            .filter(|bin| bin.measured.error < 0.05 && bin.measured.value < 1.3 && bin.measured.value > 0.6)
            .collect();
        let end = bins.last().map_or(6.0, |bin| bin.rho + 0.125);
        let ratio = |rho: f64| {
            Some((
                rho,
                self.spectral
                    .at(Kind::Density, rho)
                    .ok()?
                    .times(self.ansatz.central(Kind::Density, rho).recip()),
            ))
        };
        let upper = vec![
            Trace::function("ansatz", 1, end, |_| 1.0),
            Trace::new(
                "spectral curve, nothing fitted",
                Mark::Line,
                0,
                (1..=200).filter_map(|i| ratio(end * f64::from(i) / 200.0)),
            ),
            Trace::new(
                format!("pivot simulation, {}", self.length()),
                Mark::Points,
                INK,
                bins.iter().map(|bin| (bin.rho, bin.measured)),
            ),
        ];
        let residual = |bin: &&Ratio| {
            (
                bin.rho,
                Estimate { value: bin.measured.pull(Estimate::certain(bin.spectral.value)), error: 1.0 },
            )
        };
        let lower = vec![
            Trace::function("", 0, end, |_| 0.0),
            Trace::new("", Mark::Points, INK, bins.iter().map(residual)),
        ];
        let upper = Panel {
            legend: SeriesLabelPosition::UpperMiddle,
            ..Panel::new("f(ρ) over the ansatz", 350, upper)
        };
        let title = format!("Self-avoiding walks in d = {}", self.ensemble.dimension);
        super::svg(&title, "ρ = r/ξ", &[upper, Panel::new("residual, in errors", 200, lower)])
    }
}

/// Every length on one curve: the paper's Figures 2 and 3.
pub(super) fn collapse_figure(validation: &Validation, profile: Profile) -> Result<String> {
    let of_length = |(index, length): (usize, &Length)| {
        let points = length.histogram(profile).points(&length.replicas).into_iter();
        let precise = points.filter(|(_, f)| f.error < 0.2 * f.value);
        Trace::new(format!("N = {}", length.steps), Mark::Dots, index % INK, precise)
    };
    let mut traces: Vec<Trace> = validation.ensemble.lengths.iter().enumerate().map(of_length).collect();
    let end = traces.iter().flat_map(|trace| &trace.points).fold(1.0, |end, (x, _)| x.max(end));
    let curve = |rho| validation.spectral.central(profile.kind(), rho);
    traces.insert(0, Trace::function("spectral curve", INK, end, curve));
    let unlabelled = |trace: &Trace| Trace::new("", trace.mark, trace.colour, trace.points.iter().copied());
    let without_legend = traces.iter().map(unlabelled).collect();
    let (title, y_label) = if profile == Profile::Radial {
        ("Radial distribution", "f(ρ)")
    } else {
        ("Wall-to-wall distribution", "wall-to-wall f(ρ)")
    };
    let logarithmic =
        Panel { is_logarithmic: true, ..Panel::new("the same, log scale", 270, without_legend) };
    super::svg(title, "ρ", &[Panel::new(y_label, 320, traces), logarithmic])
}
