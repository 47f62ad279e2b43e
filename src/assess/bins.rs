//! The histogram of the distances, with each curve's density in the same bins.

use super::assessment::Assessment;
use super::blocks::Means;
use super::reading::Reading;
use crate::Result;
use crate::precise::Estimate;
use crate::theory::EndToEnd;

/// The bins are sized to cover this many R_rms, which holds all but 10⁻³ of any one curve.
const USUAL_END: f64 = 2.5;

/// A bin of the histogram of the distances.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Bin {
    /// Its lower and its upper edge.
    pub edges: [f64; 2],
    /// The probability density of the data.
    pub density: Reading,
    /// The mean density in this bin of each of the [`curves`](Assessment::curves), in their order.
    pub curves: Vec<f64>,
}

impl Assessment {
    /// The distribution of each of the [`curves`](Self::curves), at the size of the data.
    ///
    /// # Errors
    /// If R_rms is outside the range of a distribution, 10⁻³⁰⁰ to 10³⁰⁰.
    pub fn distributions(&self) -> Result<Vec<EndToEnd>> {
        self.curves.iter().map(|curve| EndToEnd::new(self.dimension, curve.shape, self.rms.value)).collect()
    }

    /// Bins from 0 to the longest distance, or to 4 R_rms. Their number goes with the cube root of the independent samples.
    ///
    /// # Errors
    /// If R_rms is outside the range of a distribution, 10⁻³⁰⁰ to 10³⁰⁰.
    pub fn bins(&self) -> Result<Vec<Bin>> {
        let (edges, below, curves) =
            (&self.blocks.edges, &self.blocks.means.whole.below, self.distributions()?);
        let wanted = self.effective_samples.map_or(60.0, |count| (2.0 * count.cbrt()).clamp(8.0, 60.0));
        let stride = (edges.partition_point(|&edge| edge <= USUAL_END) / wanted as usize).max(1);
        let last_filled =
            below.partition_point(|&share| share < 1.0 - 1e-9).min(edges.len().saturating_sub(1));
        let uppers = (0..=last_filled / stride)
            .map(|bin| (bin * stride + stride - 1).min(edges.len().saturating_sub(1)));
        // `None` stands for the origin.
        let cuts: Vec<Option<usize>> =
            [None].into_iter().chain(uppers.filter(|&edge| edges.get(edge) > Some(&0.0)).map(Some)).collect();
        let bin = |cuts: &[Option<usize>]| {
            let [low, high] = [cuts[0], cuts[1]].map(|cut| cut.map_or(0.0, |edge| edges[edge] * self.unit));
            let up_to = |means: &Means, cut: Option<usize>| cut.map_or(0.0, |edge| means.below[edge]);
            let share = self.blocks.means.estimate(|means| up_to(means, cuts[1]) - up_to(means, cuts[0]));
            let Estimate { value, error } =
                if share.value < 1e-12 { 0.0.into() } else { share.times((high - low).recip()) };
            Bin {
                edges: [low, high],
                density: Reading { value, error: self.blocks.has_errors().then_some(error) },
                curves: curves.iter().map(|curve| (curve.sf(low) - curve.sf(high)) / (high - low)).collect(),
            }
        };
        Ok(cuts.windows(2).map(bin).collect())
    }
}
