//! A validation in plain sentences.

use super::Validation;
use super::curves::ChiSquares;
use crate::Result;

/// A difference in χ² that favours a curve by 150 to 1 if the bins are independent.
const CLEAR_MARGIN: f64 = 10.0;

impl Validation {
    /// What was analysed and how, and which curve the data prefer.
    pub fn conclusions(&self) -> Result<Vec<String>> {
        let lengths: Vec<String> =
            self.ensemble.lengths.iter().map(|length| length.steps.to_string()).collect();
        let attempts: u64 = self
            .ensemble
            .lengths
            .iter()
            .map(|length| length.batch(None).attempts)
            .fold(0, u64::saturating_add);
        let powers = self.ensemble.fitted_powers()?;
        let method = match powers[..] {
            [] => "With one length nothing is extrapolated, so the values keep their corrections to scaling."
                .to_owned(),
            _ => format!(
                "Limits are extrapolated with terms in {}.",
                powers.iter().map(|p| format!("N^-{p}")).collect::<Vec<_>>().join(" and ")
            ),
        };
        let (ChiSquares { spectral, ansatz }, bins) = (self.chi_squares(), self.ratios.len());
        let preference = match spectral - ansatz {
            margin if margin < -CLEAR_MARGIN => "the spectral curve is closer",
            CLEAR_MARGIN.. => "the ansatz is closer",
            _ => "these data do not tell them apart",
        };
        let verdict = if bins == 0 {
            "The runs are too short to test the curves bin by bin.".to_owned()
        } else {
            format!(
                "Over {bins} bins the squared pulls sum to {spectral:.0} for the spectral curve and {ansatz:.0} for the ansatz: {preference}."
            )
        };
        Ok(vec![
            format!("d = {}, N = {}; {attempts:.2e} attempts. {method}", self.ensemble.dimension, lengths.join(", ")),
            verdict,
            "The fits of Tables 3 to 7 are at finite N and finite ρ, and their theory column is the limit of both, so large pulls are expected there.".to_owned(),
            "A pull is the measured value less the theory, in units of their combined error.".to_owned(),
        ])
    }
}
