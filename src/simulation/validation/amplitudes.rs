//! The universal ratios of the amplitudes of N^−Δ, against those of the crossover.

use super::{Row, Section, Validation};
use crate::Result;
use crate::simulation::ensemble::{Ensemble, Length, Replica, estimates};
use crate::simulation::extrapolate::Trend;
use crate::simulation::reference;
use crate::theory::crossover::corrections::amplitude_ratio;
use crate::theory::{Dimension, EndToEnd, Shape};
use crate::walk::Batch;

impl Validation {
    /// The amplitude for ⟨Rˢ⟩/R_rmsˢ about its spectral limit, or with `None` that for ⟨R²⟩, in a fit with these powers of 1/N.
    fn amplitude(
        &self,
        ensemble: &Ensemble,
        power: Option<f64>,
        powers: &[f64],
    ) -> Result<impl Fn(Replica) -> Result<f64> + Sync> {
        let (nu, spectral) =
            (self.exponents.central().nu, EndToEnd::new(Dimension::Three, Shape::Spectral, 1.0)?);
        let limit = spectral.moment(power.unwrap_or(0.0))?;
        let logarithm = move |length: &Length, batch: &Batch| match power {
            None => batch.mean_square().ln() - 2.0 * nu * f64::from(length.steps).ln(),
            Some(..0.0) => (batch.mean_inverse_distance() * batch.mean_square().sqrt() / limit).ln(),
            Some(s) => (batch.moment_ratio(s as usize / 2) / limit).ln(),
        };
        let (trend, powers) = (Trend::new(ensemble, logarithm), powers.to_vec());
        Ok(move |replica| trend.leading_amplitude(replica, &powers, power.is_none()))
    }

    /// Only where there are lengths enough for two terms. Long walks alone leave the amplitude of ⟨R²⟩ noisy, so the
    /// built-in short ones join them where they have none as short, with a third term in N^(−1−Δ).
    pub(super) fn amplitudes(&self) -> Result<Option<Section>> {
        let mut powers = self.ensemble.fitted_powers()?;
        if self.ensemble.dimension != Dimension::Three || powers.len() < 2 {
            return Ok(None);
        }
        powers.push(powers[0] + powers[1]);
        let mut ensemble = Ensemble::new(reference::short_runs()?)?;
        ensemble.lengths.retain(|short| short.steps < self.ensemble.lengths[0].steps);
        ensemble.lengths.extend(self.ensemble.lengths.iter().cloned());
        let mut rows = Vec::new();
        for (name, above, below) in [
            ("M6_over_M4", Some(6.0), Some(4.0)),
            ("M8_over_M4", Some(8.0), Some(4.0)),
            ("M10_over_M4", Some(10.0), Some(4.0)),
            ("inverse_over_M4", Some(-1.0), Some(4.0)),
            ("M4_over_Re2", Some(4.0), None),
        ] {
            let theory = amplitude_ratio(above, below)?;
            let measure = |powers: &[f64]| {
                let (above, below) =
                    (self.amplitude(&ensemble, above, powers)?, self.amplitude(&ensemble, below, powers)?);
                Ok(estimates(|replica| Ok(vec![above(replica)? / below(replica)?]))?[0])
            };
            let [with_all, with_two]: [Result<_>; 2] = [&powers[..], &powers[..2]].map(measure);
            let note = with_two.map_or(String::new(), |ratio| format!("without the third term: {ratio}"));
            rows.push(
                Row::new(format!("amplitude_{name}"), with_all.as_ref().copied(), Some(theory)).noting(note),
            );
        }
        let title = "Ratios of the relative amplitudes of N^-Delta, with the built-in short walks, against the crossover";
        Ok(Some(Section::new(title, rows)))
    }
}
