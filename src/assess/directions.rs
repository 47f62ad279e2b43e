//! Checks that need the end-to-end vectors or the radii of gyration.

use std::f64::consts::FRAC_2_PI;

use super::warning::Warning;
use crate::input::Probe;
use crate::precise::Estimate;
use crate::statistics::Jackknife;
use crate::statistics::p_values::student_p_value;

/// Directions decorrelate more slowly than sizes, so their errors come from a few long batches.
const BATCHES: usize = 16;
/// The false-alarm rate of the test of isotropy, with Bonferroni's correction for its components.
const ISOTROPY_SIGNIFICANCE: f64 = 1e-3;
/// A mean of the direction below this changes M₄ by under 10⁻³, however clearly it shows.
const LEAST_ANISOTROPY: f64 = 0.03;
/// If this many independent vectors are expected beyond the largest component, the chance of seeing none is 10⁻⁴.
const MISSING_CORNERS: f64 = 9.0;
/// R²/R_g² is 6 to 7 for long coils, exactly 4 for a single bond, about 2 for a globule and 12 for a rod.
const COIL_RATIOS: [f64; 2] = [3.9, 12.5];

/// The ratio of two weighted sums over the probes, with its error from batches.
fn ratio(probes: &[&Probe], of: impl Fn(&Probe) -> [f64; 2]) -> Estimate {
    let add =
        |sums: [f64; 2], probe: &&Probe| [0, 1].map(|index| sums[index] + probe.weight * of(probe)[index]);
    let batches: Vec<[f64; 2]> =
        probes.chunks(probes.len().div_ceil(BATCHES)).map(|batch| batch.iter().fold([0.0; 2], add)).collect();
    let [above, below] = [0, 1].map(|index| batches.iter().map(|sums| sums[index]).sum::<f64>());
    let mut jackknife = Jackknife::new(above / below);
    for [own_above, own_below] in batches {
        jackknife.leave_out((above - own_above) / (below - own_below), own_below / below, 1.0);
    }
    jackknife.estimate(|ratio| *ratio)
}

/// ⟨R²⟩/⟨R_g²⟩, if there are radii.
pub(super) fn size_ratio(probes: &[Probe], unit: f64) -> Option<Estimate> {
    let known: Vec<&Probe> = probes.iter().filter(|probe| probe.gyration.is_some()).collect();
    let squares =
        |probe: &Probe| [probe.distance, probe.gyration.unwrap_or(0.0)].map(|length| (length / unit).powi(2));
    (known.len() >= BATCHES)
        .then(|| ratio(&known, squares))
        .filter(|ratio| ratio.value.is_finite() && ratio.error.is_finite())
}

pub(super) fn of_size_ratio(ratio: Estimate) -> Option<Warning> {
    let is_coil =
        ratio.value + 3.0 * ratio.error > COIL_RATIOS[0] && ratio.value - 3.0 * ratio.error < COIL_RATIOS[1];
    (!is_coil).then_some(Warning::NoCoil { ratio: ratio.value })
}

/// The probes that have a direction.
pub(super) struct Directions<'a> {
    probes: Vec<&'a Probe>,
    dimension: usize,
}

impl<'a> Directions<'a> {
    /// Returns `None` if there are too few vectors, or if their components have lost their signs.
    pub fn new(probes: &'a [Probe], dimension: usize) -> Option<Self> {
        let probes: Vec<&Probe> = probes.iter().filter(|probe| probe.vector != [0.0; 3]).collect();
        let has_signs = probes.iter().any(|probe| probe.vector.iter().any(|&x| x < 0.0));
        (probes.len() >= 4 * BATCHES && has_signs).then_some(Self { probes, dimension })
    }

    /// The side of the box, if the vectors fill the corners of a cube and none leaves it.
    ///
    /// Given its length, an isotropic vector has a known chance of a component beyond the largest that was seen.
    /// `independent` samples stand behind the probes.
    pub fn folding_side(&self, independent: f64) -> Option<f64> {
        let largest =
            |axis: usize| self.probes.iter().map(|probe| probe.vector[axis].abs()).fold(0.0, f64::max);
        let due = |axis: usize| {
            let half = largest(axis);
            let chance = |probe: &&Probe| match (half / probe.distance).min(1.0) {
                cosine if self.dimension == 2 => FRAC_2_PI * cosine.acos(),
                cosine => 1.0 - cosine,
            };
            self.probes.iter().map(chance).sum::<f64>() * (independent / self.probes.len() as f64).min(1.0)
        };
        // A pulled chain lacks long components only across the force, while a box cuts off every axis.
        let least = (0..self.dimension).map(due).fold(f64::INFINITY, f64::min);
        (least * self.dimension as f64 > MISSING_CORNERS)
            .then(|| 2.0 * (0..self.dimension).map(largest).fold(f64::INFINITY, f64::min))
    }

    /// Whether a component lies beyond half the box, as no folded one does.
    pub fn leave(&self, sides: &[f64]) -> bool {
        self.probes.iter().any(|probe| {
            probe.vector.iter().zip(sides).any(|(x, side)| x.abs() > side * super::periodic::HALF_AND_MORE)
        })
    }

    /// Tests the mean of the unit vector, and of each product of two of its components.
    pub fn anisotropy(&self) -> Option<Warning> {
        let axes = self.dimension;
        let pairs = (0..axes).flat_map(|a| (a..axes).map(move |b| (a, Some(b))));
        let tried: Vec<(usize, Option<usize>)> = (0..axes).map(|axis| (axis, None)).chain(pairs).collect();
        let is_off = |&(a, b): &(usize, Option<usize>)| {
            let mean = ratio(&self.probes, |probe| {
                let cosine = |axis: usize| probe.vector[axis] / probe.distance;
                [cosine(a) * b.map_or(1.0, cosine) - f64::from(b == Some(a)) / axes as f64, 1.0]
            });
            let level = student_p_value(mean.value / mean.error, (BATCHES - 1) as f64);
            mean.value.abs() > LEAST_ANISOTROPY && level * (tried.len() as f64) < ISOTROPY_SIGNIFICANCE
        };
        let is_flat = |axis: usize| self.probes.iter().all(|probe| probe.vector[axis] == 0.0);
        tried
            .iter()
            .any(is_off)
            .then(|| if axes == 3 && (0..3).any(is_flat) { Warning::Planar } else { Warning::NotIsotropic })
    }
}
