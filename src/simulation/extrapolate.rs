//! From finite lengths to N → ∞.

use super::ensemble::{Ensemble, Length, Replica, estimates};
use crate::error::require;
use crate::precise::Estimate;
use crate::statistics::fit::{Fit, least_squares, linear};
use crate::theory::moments::Corrections;
use crate::walk::Batch;
use crate::{Error, Result};

/// The length that (5.3) measures N against.
const PIVOTAL_LENGTH: f64 = 8000.0;

/// M* and Δ of (5.3), fitted together with B.
pub(crate) struct FreePower {
    pub limit: Estimate,
    pub power: Estimate,
}

/// Fits M* + B (8000/N)^Δ of (5.3), with parameters in that order.
pub(crate) fn fit_free_power(points: &[(u32, Estimate)], start: [f64; 3]) -> Result<Fit> {
    let residual = |p: &[f64], &(steps, y): &(u32, Estimate)| {
        (p[0] + p[1] * (PIVOTAL_LENGTH / f64::from(steps)).powf(p[2]) - y.value) / y.error
    };
    least_squares(&start, |p| points.iter().map(|point| residual(p, point)).collect())
}

/// Fits one term for each of these powers of 1/N.
fn fit_powers(points: &[(u32, Estimate)], powers: &[f64]) -> Result<Fit> {
    let term = |power: &f64| {
        points.iter().map(|&(steps, y)| (PIVOTAL_LENGTH / f64::from(steps)).powf(*power) / y.error).collect()
    };
    let values: Vec<f64> = points.iter().map(|(_, y)| y.value / y.error).collect();
    linear(&powers.iter().map(term).collect::<Vec<_>>(), &values).ok_or_else(|| {
        Error::Failed("the fit did not converge: the data do not determine the parameters".into())
    })
}

/// The same with a constant before them.
fn fit_known_powers(points: &[(u32, Estimate)], powers: &[f64]) -> Result<Fit> {
    fit_powers(points, &[&[0.0], powers].concat())
}

/// An observable at each length, ready to be extrapolated.
pub(crate) struct Trend<'a, F> {
    ensemble: &'a Ensemble,
    observable: F,
    errors: Vec<f64>,
}

impl<'a, F: Fn(&Length, &Batch) -> f64 + Sync> Trend<'a, F> {
    pub fn new(ensemble: &'a Ensemble, observable: F) -> Self {
        let error = |length: &Length| length.replicas.estimate(|batch| observable(length, batch)).error;
        Self { errors: ensemble.lengths.iter().map(error).collect(), ensemble, observable }
    }

    /// Every replica is weighted by the errors of the whole.
    pub fn points(&self, replica: Replica) -> Vec<(u32, Estimate)> {
        let point = |(length, &error): (&Length, &f64)| {
            (length.steps, Estimate { value: (self.observable)(length, length.batch(replica)), error })
        };
        self.ensemble.lengths.iter().zip(&self.errors).map(point).collect()
    }

    /// The limit with these powers of 1/N, and the fit to the whole data.
    pub fn with_powers(&self, powers: &[f64]) -> Result<(Estimate, Fit)> {
        let fit = |replica| fit_known_powers(&self.points(replica), powers);
        Ok((estimates(|replica| Ok(fit(replica)?.parameters))?[0], fit(None)?))
    }

    /// The coefficient of the first of these powers, in a fit to a limit of 0 unless that `is_free`.
    pub fn leading_amplitude(&self, replica: Replica, powers: &[f64], is_free: bool) -> Result<f64> {
        let powers = [powers, &[0.0][..usize::from(is_free)]].concat();
        Ok(fit_powers(&self.points(replica), &powers)?.parameters[0])
    }

    /// The limit with the known powers: see [`Ensemble::correction_terms`].
    pub fn limit(&self) -> Result<(Estimate, Fit)> {
        self.with_powers(&self.ensemble.fitted_powers()?)
    }

    pub fn free_power(&self) -> Result<FreePower> {
        require!(self.errors.len() >= 4, Failed, "not fitted: a free Delta needs four lengths");
        let power = Corrections::of(self.ensemble.dimension)?.leading;
        let start = fit_known_powers(&self.points(None), &[power])?.parameters;
        let fit = |replica| fit_free_power(&self.points(replica), [start[0], start[1], power]);
        let fitted = estimates(|replica| Ok(fit(replica)?.parameters))?;
        Ok(FreePower { limit: fitted[0], power: fitted[2] })
    }
}

impl Ensemble {
    /// How many correction terms an extrapolation takes: two from five lengths
    /// on, one from two, and none from a single length.
    pub fn correction_terms(&self) -> usize {
        usize::from(self.lengths.len() >= 2) + usize::from(self.lengths.len() >= 5)
    }

    /// The powers of 1/N in those terms.
    pub fn fitted_powers(&self) -> Result<Vec<f64>> {
        let Corrections { leading, next } = Corrections::of(self.dimension)?;
        Ok([leading, next][..self.correction_terms()].to_vec())
    }
}
