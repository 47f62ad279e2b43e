//! Least squares.

use peroxide::fuga::{LinearAlgebra, Shape, matrix};
use peroxide::traits::matrix::SolveKind;

use super::dot;
use crate::{Error, Result};

/// Gauss–Newton takes under ten here, unless the data leave the minimum open.
const MOST_ITERATIONS: usize = 60;
/// A step that is still uphill after so many halvings is below the noise of the slopes.
const MOST_HALVINGS: usize = 20;
/// The fit stops once a step would lower χ² by less than this share, and so move no parameter by 10⁻³ of its error.
const SETTLED: f64 = 1e-7;
/// Some hundred roundings of a unit diagonal.
const RIDGE: f64 = 1e-13;

/// Solves a symmetric system, or gives `None` if it is singular.
pub fn solve(rows: &[Vec<f64>], right: &[f64]) -> Option<Vec<f64>> {
    // Scaled to a unit diagonal, the pivots tell how singular it is. The ridge keeps
    // them from being exactly zero, which the factorization cannot take.
    let n = right.len();
    let scale: Vec<f64> = (0..n).map(|i| rows[i][i].sqrt()).collect();
    let entries: Vec<f64> = (0..n * n)
        .map(|at| {
            rows[at / n][at % n] / (scale[at / n] * scale[at % n]) + RIDGE * f64::from(at / n == at % n)
        })
        .collect();
    let right: Vec<f64> = right.iter().zip(&scale).map(|(b, s)| b / s).collect();
    if entries.iter().chain(&right).any(|x| !x.is_finite()) {
        return None;
    }
    let system = matrix(entries, n, n, Shape::Row);
    let (upper, is_regular) = (system.lu().u, |pivot: f64| pivot.abs() > 100.0 * RIDGE);
    let solution = (0..n).all(|i| is_regular(upper[(i, i)])).then(|| system.solve(&right, SolveKind::LU))?;
    Some(solution.iter().zip(&scale).map(|(x, s)| x / s).collect())
}

/// The outcome of a fit.
#[derive(Clone, Debug)]
pub struct Fit {
    pub parameters: Vec<f64>,
    pub chi_square: f64,
    pub degrees_of_freedom: usize,
    /// JᵀJ at the minimum.
    curvature: Vec<Vec<f64>>,
}

impl Fit {
    /// The error of a parameter if the residuals are independent with unit variance.
    pub fn error(&self, index: usize) -> f64 {
        let unit: Vec<f64> = (0..self.parameters.len()).map(|i| f64::from(i == index)).collect();
        self.error_along(&unit)
    }

    /// The error of a sum of the parameters with these weights.
    pub fn error_along(&self, weights: &[f64]) -> f64 {
        solve(&self.curvature, weights).map_or(f64::INFINITY, |column| dot(&column, weights).sqrt())
    }
}

/// The matrix of the dot products of these columns.
pub fn gram(columns: &[Vec<f64>]) -> Vec<Vec<f64>> {
    columns.iter().map(|a| columns.iter().map(|b| dot(a, b)).collect()).collect()
}

/// The sum of the `columns` that comes nearest to the `target`, unless they do not determine it.
pub fn linear(columns: &[Vec<f64>], target: &[f64]) -> Option<Fit> {
    let curvature = gram(columns);
    let parameters =
        solve(&curvature, &columns.iter().map(|column| dot(column, target)).collect::<Vec<_>>())?;
    let residual = |row: usize| {
        target[row] - columns.iter().zip(&parameters).map(|(column, p)| column[row] * p).sum::<f64>()
    };
    let chi_square = (0..target.len()).map(|row| residual(row).powi(2)).sum();
    Some(Fit {
        parameters,
        chi_square,
        degrees_of_freedom: target.len().checked_sub(columns.len())?,
        curvature,
    })
}

/// The Gauss–Newton step from these parameters. One that would cross a bound stops there, and the rest are solved again.
fn bounded_step(
    from: &[f64],
    bounds: &[[f64; 2]],
    slopes: &[Vec<f64>],
    residuals: &[f64],
) -> Option<Vec<f64>> {
    let (mut aim, mut free): (Vec<f64>, Vec<usize>) = (from.to_vec(), (0..from.len()).collect());
    let mut target: Vec<f64> = residuals.iter().map(|residual| -residual).collect();
    while !free.is_empty() {
        let columns: Vec<Vec<f64>> = free.iter().map(|&index| slopes[index].clone()).collect();
        let step = linear(&columns, &target)?.parameters;
        let allowed = |place: usize| {
            let (index, [low, high]) = (free[place], bounds[free[place]]);
            (from[index] + step[place]).clamp(low, high)
        };
        let share = |place: &usize| (allowed(*place) - from[free[*place]]) / step[*place];
        let crossing = (0..free.len()).filter(|&place| allowed(place) != from[free[place]] + step[place]);
        let Some(first) = crossing.min_by(|a, b| share(a).total_cmp(&share(b))) else {
            (0..free.len()).for_each(|place| aim[free[place]] = allowed(place));
            break;
        };
        aim[free[first]] = allowed(first);
        let index = free.remove(first);
        target
            .iter_mut()
            .zip(&slopes[index])
            .for_each(|(target, slope)| *target -= slope * (aim[index] - from[index]));
    }
    Some(aim)
}

/// Minimizes the sum of squared residuals within bounds, by Gauss–Newton steps that are halved until they go downhill.
/// Returns the best point that was reached, and the reason if that is not a minimum.
pub fn descend(
    start: &[f64],
    bounds: &[[f64; 2]],
    residuals: impl Fn(&[f64]) -> Vec<f64>,
) -> (Fit, Option<&'static str>) {
    let (mut parameters, mut current) = (start.to_vec(), residuals(start));
    let mut iterations = 0;
    loop {
        let slope = |i: usize| {
            let (mut moved, size) = (parameters.clone(), 1e-7 * parameters[i].abs().max(0.1));
            let step = if moved[i] + size > bounds[i][1] { -size } else { size };
            moved[i] += step;
            residuals(&moved).iter().zip(&current).map(|(after, before)| (after - before) / step).collect()
        };
        let (slopes, chi_square): (Vec<Vec<f64>>, _) =
            ((0..start.len()).map(slope).collect(), dot(&current, &current));
        let degrees_of_freedom = current.len().saturating_sub(start.len());
        let fit = |parameters| Fit { parameters, chi_square, degrees_of_freedom, curvature: gram(&slopes) };
        let Some(aim) = bounded_step(&parameters, bounds, &slopes, &current) else {
            return (fit(parameters), Some("the data do not determine the parameters"));
        };
        let gain =
            (0..start.len()).map(|i| (parameters[i] - aim[i]) * dot(&slopes[i], &current)).sum::<f64>();
        if gain.abs() < SETTLED * (1.0 + chi_square) {
            return (fit(aim), None);
        }
        let halved =
            |point: &Vec<f64>| Some(point.iter().zip(&parameters).map(|(a, b)| a.midpoint(*b)).collect());
        let trials = std::iter::successors(Some(aim), halved).take(MOST_HALVINGS);
        iterations += 1;
        match trials.map(|trial| (residuals(&trial), trial)).find(|(r, _)| dot(r, r) < chi_square) {
            Some(lower) if iterations < MOST_ITERATIONS => (current, parameters) = lower,
            Some(_) => return (fit(parameters), Some("too many iterations")),
            None => return (fit(parameters), Some("no step lowers chi^2")),
        }
    }
}

/// The minimum that [`descend`] finds with no bounds, or the reason why there is none.
pub fn least_squares(start: &[f64], residuals: impl Fn(&[f64]) -> Vec<f64>) -> Result<Fit> {
    match descend(start, &vec![[f64::NEG_INFINITY, f64::INFINITY]; start.len()], residuals) {
        (fit, None) => Ok(fit),
        (_, Some(reason)) => Err(Error::Failed(format!("the fit did not converge: {reason}"))),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_fit_recovers_an_exponential_and_says_when_it_cannot() {
        let data = |x: f64| 3.0 * (-0.7 * x).exp();
        let fit = least_squares(&[1.0, 0.1], |p| {
            (0..9).map(f64::from).map(|x| p[0] * (-p[1] * x).exp() - data(x)).collect()
        })
        .unwrap();
        assert!((fit.parameters[0] - 3.0).abs() < 1e-6 && (fit.parameters[1] - 0.7).abs() < 1e-6);
        let redundant = least_squares(&[1.0, 1.0], |p| vec![p[0] + p[1]; 4]).unwrap_err();
        assert!(redundant.to_string().contains("did not converge"));
    }
}
