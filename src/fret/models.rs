//! Two models of a homopolymer, each fitted to the efficiencies of several pairs.

use std::f64::consts::PI;

use super::family;
use super::fit::{Labelled, ModelFit, PairStudy, SolventQuality};
use crate::precise::Estimate;
use crate::statistics::fit::{Fit, descend};
use crate::statistics::root;
use crate::theory::Shape;
use crate::theory::inputs::SAW_NU_GAMMA;
use crate::theory::interior::sweep::{Kernel, Labels, Signal, gyration_over_rms};
use crate::theory::interior::{Pair, solvent};
use crate::{Error, Result};

/// The profile of χ² is searched at so many steps in w = 1/(1 + z), and then by so many golden sections, which leave 10⁻⁶.
const STEPS: u32 = 8;
const SECTIONS: u32 = 26;
/// Without noise, the fit misses the R_g of simulated chains by about this share, which joins the errors of the sizes.
const MODEL_ERROR: f64 = 0.01;
/// The usual ratio of R_g to R_rms makes the power law's R_g of the same chains too large by about this share. It joins the
/// error of that R_g, and of a measured one in its fit.
const GYRATION_RATIO_ERROR: f64 = 0.06;
/// A chain is sought within e to this power of the Förster radius, beyond which no efficiency can be measured.
const WIDEST: f64 = 7.0;
/// The Förster radius is sought within this many of its errors.
const MOST_ERRORS: f64 = 10.0;

/// What both models are fitted to. The parameters begin with log R_rms of the chain, and the shift of all the Förster
/// radii in units of their errors.
pub(super) struct Observations<'a> {
    pub study: &'a PairStudy,
    pub rows: &'a [Labelled],
    /// The error of an efficiency that has none of its own.
    pub scatter: f64,
}

fn converged((fit, failure): (Fit, Option<&str>)) -> Result<Fit> {
    let is_undetermined = !fit.error(0).is_finite() || fit.error(0) > 1.0;
    match failure.or(is_undetermined.then_some("the data do not determine the size")) {
        Some(reason) => Err(Error::Failed(reason.into())),
        None => Ok(fit),
    }
}

impl Labelled {
    fn ln_forster(&self, shift: f64) -> f64 {
        self.forster.value.ln() + shift * self.forster.error / self.forster.value
    }

    pub(super) fn error_or(&self, scatter: f64) -> f64 {
        if self.efficiency.error > 0.0 { self.efficiency.error } else { scatter }
    }
}

impl Observations<'_> {
    fn residuals(&self, efficiencies: &[f64], shift: f64, gyration: f64, ratio_error: f64) -> Vec<f64> {
        let of_pair = |(row, predicted): (&Labelled, &f64)| {
            (row.efficiency.value - predicted) / row.error_or(self.scatter)
        };
        let of_gyration = self
            .study
            .joined_gyration()
            .map(|measured| (measured.value - gyration) / measured.error.hypot(ratio_error * measured.value));
        self.rows.iter().zip(efficiencies).map(of_pair).chain([shift]).chain(of_gyration).collect()
    }

    /// A first guess of the two shared parameters, from a chain whose pairs have half the efficiency at R₀, and their bounds.
    fn start(&self) -> ([f64; 2], [[f64; 2]; 2]) {
        let guess = |row: &Labelled| {
            let odds = row.efficiency.value.recip() - 1.0;
            row.ln_forster(0.0) + 0.3 * odds.ln() - 0.55 * (row.bonds() / self.study.bonds()).ln()
        };
        let ln_size = self.rows.iter().map(guess).sum::<f64>() / self.rows.len() as f64;
        ([ln_size, 0.0], [[ln_size - WIDEST, ln_size + WIDEST], [-MOST_ERRORS, MOST_ERRORS]])
    }

    /// R_rms = b·N^ν for every pair, with the shape SAW-ν.
    pub fn power_law(&self) -> Result<ModelFit> {
        let bonds = self.study.bonds();
        let ln_shares: Vec<f64> = self.rows.iter().map(|row| (row.bonds() / bonds).ln()).collect();
        let efficiencies = |p: &[f64]| -> Vec<f64> {
            // The Förster radius in units of each pair's size.
            let radii = self
                .rows
                .iter()
                .zip(&ln_shares)
                .map(|(row, share)| (row.ln_forster(p[1]) - p[0] - p[2] * share).exp());
            let radii: Vec<f64> = radii.collect();
            let rule = family::saw_nu_rule(p[2], radii.iter().copied().fold(1.0, f64::min));
            radii.iter().map(|radius| rule.efficiency(radius * rule.rms)).collect()
        };
        let ln_ratio = |nu: f64| family::gyration_ratio(nu, SAW_NU_GAMMA).ln();
        let ([ln_size, shift], [sizes, shifts]) = self.start();
        let fit = converged(descend(&[ln_size, shift, 0.55], &[sizes, shifts, Shape::SAW_NU_RANGE], |p| {
            self.residuals(&efficiencies(p), p[1], (p[0] + ln_ratio(p[2])).exp(), GYRATION_RATIO_ERROR)
        }))?;
        let (ln_size, nu) = (fit.parameters[0], fit.parameters[2]);
        let size = |offset: f64, per_nu: f64| {
            Estimate { value: 1.0, error: fit.error_along(&[1.0, 0.0, per_nu]) }
                .times((ln_size + offset).exp())
        };
        let gyration = size(ln_ratio(nu), (ln_ratio(nu + 1e-4) - ln_ratio(nu - 1e-4)) / 2e-4);
        Ok(ModelFit {
            rms: size(0.0, 0.0),
            gyration: gyration.allowing_for([gyration.value * (1.0 + GYRATION_RATIO_ERROR)]),
            z: None,
            nu: Some(Estimate { value: nu, error: fit.error(2) }),
            prefactor: Some(size(-nu * bonds.ln(), -bonds.ln())),
            is_at_a_bound: Shape::SAW_NU_RANGE.contains(&nu),
            efficiencies: efficiencies(&fit.parameters),
            chi_square: fit.chi_square,
            degrees_of_freedom: fit.degrees_of_freedom,
            p_value: None,
        })
    }

    /// The derived chain. Its size is fitted at each z, and z is read from that profile of χ².
    pub fn crossover(&self) -> Result<ModelFit> {
        let labels = |row: &Labelled| {
            Ok(Labels::new(
                Pair::new(row.pair[0], row.pair[1], self.study.monomers)?,
                row.linker / self.study.bonds(),
            ))
        };
        let labels: Vec<Labels> = self.rows.iter().map(labels).collect::<Result<_>>()?;
        // The Mellin transform of the efficiency 1/(1 + x³), where x = R²/R₀².
        let kernel = Kernel::new(|k| PI / 3.0 / (-PI / 3.0 * k).sin());
        let at = |w: f64| self.at_solvent(w, &labels, &kernel);
        let chi_square = |w: f64| at(w).map_or(f64::INFINITY, |slice| slice.fit.chi_square);

        let w = minimum(chi_square);
        let best = at(w)?;
        let excess = |w: f64| chi_square(w).min(f64::MAX.sqrt()) - best.fit.chi_square - 1.0;
        let [swollen, ideal] = [root([0.0, w], excess).unwrap_or(0.0), root([w, 1.0], excess).unwrap_or(1.0)];
        // Each error reaches as far as the size does where χ² is within 1 of its least.
        let places = (0..=STEPS).map(|step| swollen + (ideal - swollen) * f64::from(step) / f64::from(STEPS));
        let slices: Vec<Slice> = places.map(at).collect::<Result<_>>()?;
        let size = |ln_size: fn(&Slice) -> f64| {
            let reach = |slice: &Slice| {
                let room = (1.0 + best.fit.chi_square - slice.fit.chi_square).clamp(0.0, 1.0);
                (ln_size(slice) - ln_size(&best)).abs() + slice.fit.error(0) * room.sqrt()
            };
            let error = slices.iter().chain([&best]).map(reach).fold(0.0, f64::max).hypot(MODEL_ERROR);
            Estimate { value: 1.0, error }.times(ln_size(&best).exp())
        };
        Ok(ModelFit {
            rms: size(|slice| slice.fit.parameters[0]),
            gyration: size(|slice| slice.fit.parameters[0] + slice.gyration_over_rms.ln()),
            z: Some(SolventQuality {
                best: solvent(w),
                low: solvent(ideal),
                high: (swollen > 0.0).then(|| solvent(swollen)),
            }),
            nu: None,
            prefactor: None,
            is_at_a_bound: false,
            efficiencies: best.efficiencies.clone(),
            chi_square: best.fit.chi_square,
            // At an end of its range z could not follow the data, and so costs no degree of freedom. Two pairs test nothing.
            degrees_of_freedom: match best.fit.degrees_of_freedom {
                degrees @ 2.. if w == 0.0 || w == 1.0 => degrees,
                degrees => degrees.saturating_sub(1),
            },
            p_value: None,
        })
    }

    fn at_solvent(&self, w: f64, labels: &[Labels], kernel: &Kernel) -> Result<Slice> {
        let z = solvent(w);
        let signals: Vec<Signal> = labels.iter().map(|pair| pair.at(z, kernel)).collect::<Result<_>>()?;
        let efficiencies = |p: &[f64]| -> Vec<f64> {
            self.rows
                .iter()
                .zip(&signals)
                .map(|(row, signal)| signal.mean(p[0] - row.ln_forster(p[1])))
                .collect()
        };
        let (gyration_over_rms, (start, bounds)) = (gyration_over_rms(z)?, self.start());
        let fit = converged(descend(&start, &bounds, |p| {
            self.residuals(&efficiencies(p), p[1], p[0].exp() * gyration_over_rms, 0.0)
        }))?;
        Ok(Slice { efficiencies: efficiencies(&fit.parameters), fit, gyration_over_rms })
    }
}

/// The fit at one z.
struct Slice {
    fit: Fit,
    efficiencies: Vec<f64>,
    gyration_over_rms: f64,
}

/// The place of the least value on [0, 1], which may be an end.
fn minimum(f: impl Fn(f64) -> f64) -> f64 {
    let lowest = |a: &(f64, f64), b: &(f64, f64)| a.1.total_cmp(&b.1);
    let (point, step) = (|x: f64| (x, f(x)), f64::from(STEPS).recip());
    let coarse = (0..=STEPS).map(|index| point(f64::from(index) * step)).min_by(lowest).unwrap_or_default();
    let (mut far, mut near) = ((coarse.0 - step).max(0.0), (coarse.0 + step).min(1.0));
    let golden = |from: f64, to: f64| point(from + (to - from) * 0.618_033_988_749_895);
    // The inner point is always nearer to `near`.
    let mut inner = golden(far, near);
    for _ in 0..SECTIONS {
        let trial = golden(near, far);
        if trial.1 < inner.1 {
            (near, inner) = (inner.0, trial);
        } else {
            (far, near) = (near, trial.0);
        }
    }
    // The interpolated shapes can leave a false minimum this close to an end, at a z that no data could tell from it.
    let best = if inner.1 < coarse.1 { inner.0 } else { coarse.0 };
    if best.min(1.0 - best) < 1e-4 { best.round() } else { best }
}

#[test]
fn the_minimum_is_found_inside_and_at_the_ends() {
    for place in [-0.2_f64, 0.03, 0.3, 0.5, 0.81, 1.4] {
        assert!((minimum(|x| 1e4 * (x - place).powi(2)) - place.clamp(0.0, 1.0)).abs() < 1e-5, "{place}");
    }
}
