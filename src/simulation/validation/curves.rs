//! The spectral curve and the ansatz against the data at N → ∞.

use super::{Row, Section, Validation};
use crate::Result;
use crate::precise::Estimate;
use crate::simulation::Profile;
use crate::simulation::ensemble::{Ensemble, Length};
use crate::simulation::extrapolate::Trend;
use crate::theory::{Curve, DensityTable};
use crate::walk::Batch;

/// The width in ρ of the bins that the curves are tested on.
const BIN_WIDTH: f64 = 0.25;
/// They reach ρ = 10, where f is below 10⁻¹⁸.
const BINS: u32 = 40;
/// A bin is tested only if every length has this many accepted moves' worth of visits in it.
const LEAST_VISITS: f64 = 400.0;

/// One bin of ρ: its probability, as a multiple of the ansatz's.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ratio {
    pub rho: f64,
    /// The simulation at N → ∞.
    pub measured: Estimate,
    pub spectral: Estimate,
}

/// The squared pulls of the bins, summed.
pub(super) struct ChiSquares {
    pub spectral: f64,
    pub ansatz: f64,
}

/// The probability of a ρ between two bounds. A shell that straddles one is shared out as `guide` has it.
fn probability(length: &Length, batch: &Batch, [low, high]: [f64; 2], guide: &DensityTable) -> f64 {
    let (histogram, mut total) = (length.histogram(Profile::Radial), 0.0);
    let weight = |span| histogram.integrate(span, |rho| guide.at(rho));
    for shell in histogram.bins() {
        let [start, end] = histogram.span(batch, shell);
        if start.max(low) < end.min(high) {
            total += histogram.probability(batch, shell) * weight([start.max(low), end.min(high)])
                / weight([start, end]);
        }
    }
    total
}

pub(super) fn ratios(ensemble: &Ensemble, spectral: &Curve, ansatz: &Curve) -> Result<Vec<Ratio>> {
    let (guide, mut ratios) = (ansatz.density_table()?, Vec::new());
    for bin in 0..BINS {
        let [low, high] = [bin, bin + 1].map(|edge| f64::from(edge) * BIN_WIDTH);
        let in_bin = |length: &Length, batch: &Batch| probability(length, batch, [low, high], &guide);
        let visits =
            |length: &Length| in_bin(length, length.batch(None)) * length.batch(None).accepted as f64;
        if ensemble.lengths.iter().all(|length| visits(length) >= LEAST_VISITS)
            && let Ok((limit, _)) = Trend::new(ensemble, in_bin).limit()
        {
            let per_ansatz = ansatz.between(low, high)?.value.recip();
            let spectral = spectral.between(low, high)?.times(per_ansatz);
            ratios.push(Ratio { rho: low.midpoint(high), measured: limit.times(per_ansatz), spectral });
        }
    }
    Ok(ratios)
}

impl Validation {
    pub(super) fn bins(&self) -> Section {
        let row = |bin: &Ratio| {
            let note = format!("pull from the ansatz {:+.1}", bin.measured.pull(Estimate::certain(1.0)));
            Row::new(format!("ratio:rho={}", bin.rho), Ok(bin.measured), Some(bin.spectral)).noting(note)
        };
        Section::new(
            format!("Bin by bin at {}: probability over that of the ansatz", self.length()),
            self.ratios.iter().map(row).collect(),
        )
    }

    pub(super) fn chi_squares(&self) -> ChiSquares {
        let sum = |model: fn(&Ratio) -> f64| {
            self.ratios.iter().map(|bin| bin.measured.pull(Estimate::certain(model(bin))).powi(2)).sum()
        };
        ChiSquares { spectral: sum(|bin| bin.spectral.value), ansatz: sum(|_| 1.0) }
    }

    /// ⟨R^`power`⟩ in units of the rms distance, against each curve.
    fn mean_rows(&self, name: &str, power: f64, mean: fn(&Batch) -> f64) -> Result<Vec<Row>> {
        let scaled = |_: &Length, batch: &Batch| mean(batch) * batch.mean_square().powf(-power / 2.0);
        let (limit, mut rows) = (Trend::new(&self.ensemble, scaled).limit(), Vec::new());
        for (model, curve) in [("spectral", &self.spectral), ("ansatz", &self.ansatz)] {
            // The rms of ρ is √(2d).
            let theory =
                curve.moment(power)?.times((2.0 * self.ensemble.dimension.to_f64()).powf(-power / 2.0));
            // With exact exponents the last digits would be those of the platform's libm.
            let theory = Estimate { error: theory.error.max(1e-8), ..theory };
            rows.push(Row::fitted(format!("{name}_{model}"), &limit, Some(theory)));
        }
        Ok(rows)
    }

    pub(super) fn curves(&self) -> Result<Section> {
        let mut rows = self.mean_rows("R_mean", 1.0, Batch::mean_distance)?;
        rows.extend(self.mean_rows("R_inverse_mean", -1.0, Batch::mean_inverse_distance)?);
        let (bins, ChiSquares { spectral, ansatz }) = (self.ratios.len(), self.chi_squares());
        for (name, sum) in
            [("chi2_spectral", spectral), ("chi2_ansatz", ansatz)].into_iter().filter(|_| bins > 0)
        {
            let row = Row::new(name, Ok(Estimate::certain((10.0 * sum).round() / 10.0)), None);
            rows.push(row.noting(format!("squared pulls summed over {bins} correlated bins")));
        }
        Ok(Section::new(
            format!("The spectral curve and the ansatz against the data at {}", self.length()),
            rows,
        ))
    }
}
