//! A run's histograms in the scaled variable ρ = r/ξ.

use super::replicas::Replicas;
use crate::Result;
use crate::precise::Estimate;
use crate::theory::Kind;
use crate::walk::{Batch, Run};

/// One of the two histograms that a run keeps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Profile {
    /// f(rho), normalized by the lattice sites in each shell
    Radial,
    /// The wall-to-wall f_w(rho)
    Wall,
}

impl Profile {
    pub(crate) fn kind(self) -> Kind {
        if self == Self::Radial { Kind::Density } else { Kind::Wall }
    }

    /// The density that a run measured in each bin, by (5.18), with the ρ of the bin's centre.
    ///
    /// # Errors
    /// If the histogram of the run gives no such profile.
    pub fn measured(self, run: &Run) -> Result<Vec<(f64, Estimate)>> {
        Ok(Histogram::new(run, self).points(&Replicas::of_run(run)?))
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Histogram {
    profile: Profile,
    lattice_dimension: f64,
    /// The dimension of the space the density lives in, and its unit ball.
    dimension: i32,
    unit_ball: f64,
    /// In lattice units.
    edges: Vec<f64>,
}

impl Histogram {
    pub fn new(run: &Run, profile: Profile) -> Self {
        let (bins, d) = (run.bins(), run.lattice().dimension());
        let (dimension, unit_ball, edges) = match profile {
            Profile::Radial => (d as i32, bins.unit_ball(), bins.shell_edges()),
            Profile::Wall => (1, 2.0, bins.slab_edges()),
        };
        Self { profile, lattice_dimension: d as f64, dimension, unit_ball, edges }
    }

    /// The same counts, with every distance taken to be longer by `offset` lattice units.
    pub fn displaced(&self, offset: f64) -> Self {
        Self { edges: self.edges.iter().map(|edge| edge + offset).collect(), ..self.clone() }
    }

    /// The bins that hold any lattice site.
    pub fn bins(&self) -> impl Iterator<Item = usize> {
        (0..self.edges.len() - 1).filter(|&bin| self.edges[bin + 1] > self.edges[bin])
    }

    /// The two ends of a bin in ρ, with ξ measured on the same batch.
    pub fn span(&self, batch: &Batch, bin: usize) -> [f64; 2] {
        let xi = (batch.mean_square() / (2.0 * self.lattice_dimension)).sqrt();
        [self.edges[bin] / xi, self.edges[bin + 1] / xi]
    }

    pub fn probability(&self, batch: &Batch, bin: usize) -> f64 {
        let (visits, axes) = match self.profile {
            Profile::Radial => (&batch.shells, 1.0),
            Profile::Wall => (&batch.slabs, self.lattice_dimension),
        };
        visits.get(bin).map_or(0.0, |&visits| visits as f64 / (axes * batch.attempts as f64))
    }

    /// The probability that a density gives to a span, by three-point Gauss quadrature.
    pub fn integrate(&self, [low, high]: [f64; 2], density: impl Fn(f64) -> f64) -> f64 {
        let (centre, half, node) = (low.midpoint(high), (high - low) / 2.0, 0.6_f64.sqrt());
        let at = |t: f64| density(centre + half * t) * (centre + half * t).powi(self.dimension - 1);
        self.unit_ball * f64::from(self.dimension) * half * (5.0 * at(-node) + 8.0 * at(0.0) + 5.0 * at(node))
            / 9.0
    }

    /// The mean density in each bin that was visited, at the bin's centre.
    pub fn points(&self, replicas: &Replicas) -> Vec<(f64, Estimate)> {
        let point = |bin| {
            let [low, high] = self.span(&replicas.whole, bin);
            let density = |batch: &Batch| {
                let [low, high] = self.span(batch, bin).map(|rho| rho.powi(self.dimension));
                self.probability(batch, bin) / (self.unit_ball * (high - low))
            };
            (low.midpoint(high), replicas.estimate(density))
        };
        self.bins().filter(|&bin| self.probability(&replicas.whole, bin) > 0.0).map(point).collect()
    }
}
