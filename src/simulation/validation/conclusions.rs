//! A validation in plain sentences.

use super::Validation;
use super::curves::ChiSquares;
use crate::Result;

/// A difference in χ² that favours a curve by 150 to 1 if the bins are independent.
const CLEAR_MARGIN: f64 = 10.0;
/// The squared distance between the two curves, in errors, at which the true one wins by that margin four times in five.
const LEAST_SEPARATION: f64 = 17.0;

impl Validation {
    /// What was analysed and how, and which curve the data prefer.
    ///
    /// # Errors
    /// Only if a built-in input is damaged.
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
        // If the spectral curve were true, the ansatz would be behind by this margin, give or take twice its root.
        let expected: f64 =
            self.ratios.iter().map(|bin| ((bin.spectral.value - 1.0) / bin.measured.error).powi(2)).sum();
        let preference = match spectral - ansatz {
            _ if powers.is_empty() => {
                "one length cannot tell them apart, since its corrections to scaling are as large as their difference"
            }
            _ if expected < LEAST_SEPARATION => "these data cannot tell them apart; sample more",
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
