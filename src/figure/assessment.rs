//! The histogram of a user's distances over the curves.

use super::{INK, Mark, Panel, Trace};
use crate::Result;
use crate::assess::blocks::Means;
use crate::assess::{Assessment, Goodness};
use crate::precise::Estimate;
use crate::theory::{EndToEnd, Shape};

/// The figure ends at this multiple of R_rms.
const END: f64 = 2.5;

/// XML allows neither control characters nor these two, even as references.
fn is_printable(c: char) -> bool {
    !c.is_control() && !matches!(c, '\u{fffe}' | '\u{ffff}')
}

impl Assessment {
    /// The density in each bin of the figure, with the bin's two edges.
    fn bins(&self) -> Vec<([f64; 2], Estimate)> {
        let edges = &self.blocks.edges;
        let wanted = self.effective_samples.map_or(60.0, |count| (2.0 * count.cbrt()).clamp(8.0, 60.0));
        let shown = edges.partition_point(|&edge| edge <= END);
        let chosen: Vec<usize> = (0..shown).step_by((shown / wanted as usize).max(1)).collect();
        let bin = |pair: &[usize]| {
            let span = [pair[0], pair[1]].map(|edge| edges[edge] * self.unit);
            let share =
                self.blocks.means.estimate(|means: &Means| means.below[pair[1]] - means.below[pair[0]]);
            (span, share.times((span[1] - span[0]).recip()))
        };
        chosen.windows(2).map(bin).collect()
    }

    /// The histogram over the curves, and below it the difference from the chosen one, as SVG.
    pub fn figure(&self, title: &str) -> Result<String> {
        let (end, bins) = (END * self.unit, self.bins());
        let shape = self.chosen().shape;
        let best = EndToEnd::new(self.dimension, shape, self.rms.value)?;
        let (mut upper, mut lower) = (Vec::new(), Vec::new());
        let is_shown =
            |curve: &&Goodness| curve.shape == shape || !matches!(curve.shape, Shape::Finite { .. });
        for (colour, goodness) in self.curves.iter().filter(is_shown).enumerate() {
            let curve = EndToEnd::new(self.dimension, goodness.shape, self.rms.value)?;
            upper.push(Trace::function(goodness.shape.name(), colour, end, |r| curve.pdf(r)));
            lower.push(Trace::function("", colour, end, |r| curve.pdf(r) - best.pdf(r)));
        }
        let residual = |&([low, high], density): &([f64; 2], Estimate)| {
            let expected = (best.cdf(high) - best.cdf(low)) / (high - low);
            (low.midpoint(high), Estimate { value: density.value - expected, ..density })
        };
        upper.push(Trace::new(
            "data",
            Mark::Points,
            INK,
            bins.iter().map(|&([low, high], density)| (low.midpoint(high), density)),
        ));
        lower.push(Trace::new("", Mark::Points, INK, bins.iter().map(residual)));
        let title: String = title.chars().filter(|&c| is_printable(c)).take(60).collect();
        let panels = [
            Panel::new("probability density of R", 330, upper),
            Panel::new(format!("less the {} curve", shape.name()), 240, lower),
        ];
        super::svg(&title, "end-to-end distance R", &panels)
    }
}
