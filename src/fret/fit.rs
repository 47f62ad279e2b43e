//! The whole chain from the efficiencies of several pairs on it.

use std::collections::HashSet;

use super::conversion::Warning;
use super::models::Observations;
use super::{Unit, check_efficiency, check_length, check_linker};
use crate::Result;
use crate::error::require;
use crate::precise::Estimate;
use crate::statistics::p_values::chi_square_p_value;
use crate::theory::interior::Pair;

/// A protein has been measured at a few dozen pairs at most. This many take about a second.
const MOST_PAIRS: usize = 2000;
/// Each model has a size and one further parameter.
const PARAMETERS: usize = 2;
/// Where the efficiencies have no errors, the first fit takes this one, which is usual in experiments.
const USUAL_ERROR: f64 = 0.02;
/// No efficiency is known better than this, and the arithmetic of the fit holds little more.
const LEAST_ERROR: f64 = 1e-5;

/// The mean efficiency of one labelled pair.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Labelled {
    /// The two monomers, counted from 1.
    pub pair: [usize; 2],
    /// The mean efficiency.
    pub efficiency: Estimate,
    /// The Förster radius. Its error moves those of all the pairs together.
    pub forster: Estimate,
    /// The further bonds that the two dyes and their linkers count for.
    pub linker: f64,
}

impl Labelled {
    /// A pair whose dyes have no linkers.
    pub fn new(pair: [usize; 2], efficiency: impl Into<Estimate>, forster: impl Into<Estimate>) -> Self {
        Self { pair, efficiency: efficiency.into(), forster: forster.into(), linker: 0.0 }
    }

    pub(crate) fn separation(&self) -> usize {
        self.pair[0].abs_diff(self.pair[1])
    }

    /// The bonds between the dyes.
    pub(super) fn bonds(&self) -> f64 {
        self.separation() as f64 + self.linker
    }
}

/// The solvent quality that fits best, and the interval in which χ² is within 1 of its least.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct SolventQuality {
    /// The best z, which is 10¹² if the solvent is good.
    pub best: f64,
    /// The lowest z.
    pub low: f64,
    /// The highest z, if there is one.
    pub high: Option<f64>,
}

/// One model, as it fits best.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ModelFit {
    /// The rms distance between the chain's ends, without linkers.
    pub rms: Estimate,
    /// The chain's radius of gyration, without linkers.
    pub gyration: Estimate,
    /// For the derived chain, its solvent quality.
    pub z: Option<SolventQuality>,
    /// For the power law b·N^ν, its ν.
    pub nu: Option<Estimate>,
    /// For the power law, its b.
    pub prefactor: Option<Estimate>,
    /// Whether ν stopped at the end of its range.
    pub is_at_a_bound: bool,
    /// The predicted efficiency of each pair.
    pub efficiencies: Vec<f64>,
    /// χ², with the terms of the Förster radius and of a joined R_g.
    pub chi_square: f64,
    /// The observations, less the parameters that followed them.
    pub degrees_of_freedom: usize,
    /// The p-value of χ², if the efficiencies have errors and outnumber the parameters.
    pub p_value: Option<f64>,
}

/// The models of one chain.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ChainFit {
    /// The pairs that were fitted.
    pub rows: Vec<Labelled>,
    /// The derived chain, with its size and z free.
    pub crossover: Option<ModelFit>,
    /// The power law with the shape SAW-ν, with b and ν free.
    pub power_law: Option<ModelFit>,
    /// For each model whose fit did not converge, its name in the rows and the reason.
    pub failures: Vec<(&'static str, String)>,
    pub(super) study: PairStudy,
}

/// A chain on which several pairs were measured.
///
/// ```
/// use eedf::fret::{Labelled, PairStudy};
/// use eedf::precise::Estimate;
///
/// let measured = [([1, 100], 0.29), ([20, 80], 0.42), ([10, 40], 0.72), ([50, 95], 0.56)];
/// let rows = measured.map(|(pair, value)| Labelled::new(pair, Estimate { value, error: 0.02 }, 5.4));
/// let fit = PairStudy::new(100)?.fit(&rows)?;
/// assert!(fit.report().verdict.unwrap().fits && (fit.crossover.unwrap().gyration.value - 3.4).abs() < 0.1);
/// # Ok::<(), eedf::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct PairStudy {
    pub(super) monomers: usize,
    pub(super) unit: Unit,
    pub(super) gyration: Option<Estimate>,
    joins_gyration: bool,
}

impl PairStudy {
    /// A chain of so many monomers.
    ///
    /// # Errors
    /// Unless they number from 2 to 10⁹.
    pub fn new(monomers: usize) -> Result<Self> {
        Pair::new(1, monomers, monomers)?;
        Ok(Self { monomers, unit: Unit::default(), gyration: None, joins_gyration: false })
    }

    /// Sets the unit of all lengths, which is otherwise nm.
    pub fn with_unit(self, unit: Unit) -> Self {
        Self { unit, ..self }
    }

    /// Holds the fits against a measured R_g. If it `joins` them, it is fitted with the efficiencies.
    ///
    /// # Errors
    /// Unless it has an error, and is positive within that.
    pub fn with_gyration(self, gyration: Estimate, joins: bool) -> Result<Self> {
        check_length("R_g", gyration)?;
        require!(gyration.error > 0.0, Invalid, "a measured R_g needs its error, got {gyration}");
        Ok(Self { gyration: Some(gyration), joins_gyration: joins, ..self })
    }

    pub(super) fn joined_gyration(&self) -> Option<Estimate> {
        self.gyration.filter(|_| self.joins_gyration)
    }

    pub(super) fn bonds(&self) -> f64 {
        (self.monomers - 1) as f64
    }

    /// Checks one row, as the fits do.
    ///
    /// # Errors
    /// If its pair is not in the chain, or one of its numbers is out of range.
    pub fn check(&self, row: &Labelled) -> Result<()> {
        Pair::new(row.pair[0], row.pair[1], self.monomers)?;
        check_efficiency(row.efficiency)?;
        let error = row.efficiency.error;
        require!(
            error == 0.0 || error >= LEAST_ERROR,
            Invalid,
            "an efficiency's error must be at least {LEAST_ERROR}, got {error}"
        );
        check_length("the Förster radius", row.forster)?;
        check_linker(row.linker)
    }

    fn check_all(&self, rows: &[Labelled]) -> Result<()> {
        require!(
            (1..=MOST_PAIRS).contains(&rows.len()),
            Limit,
            "a fit takes from 1 to {MOST_PAIRS} pairs, got {}",
            rows.len()
        );
        let has_errors = rows.iter().any(|row| row.efficiency.error > 0.0);
        for (number, row) in (1..).zip(rows) {
            let place = format!("row {number}, of the pair {}-{}", row.pair[0], row.pair[1]);
            self.check(row).map_err(|error| error.within(&place))?;
            require!(
                row.efficiency.error > 0.0 || !has_errors,
                Invalid,
                "{place}: its efficiency has no error, and others have; give all of them one, or none"
            );
        }
        require!(
            has_errors || (rows.len() > PARAMETERS && !self.joins_gyration),
            Invalid,
            "without errors on the efficiencies, a fit needs three pairs for their scatter, and R_g cannot join it"
        );
        Ok(())
    }

    /// Repeats of one pair test each other, and not the model, so they count once.
    fn different_measurements(&self, rows: &[Labelled]) -> usize {
        let setup = |row: &Labelled| {
            (
                row.pair[0].min(row.pair[1]),
                row.separation(),
                [row.forster.value, row.linker].map(f64::to_bits),
            )
        };
        rows.iter().map(setup).collect::<HashSet<_>>().len() + usize::from(self.joins_gyration)
    }

    /// Fits one model. Efficiencies with no errors are given their scatter about it, which leaves nothing to test.
    fn fitted(
        &self,
        rows: &[Labelled],
        model: impl Fn(&Observations) -> Result<ModelFit>,
    ) -> Result<ModelFit> {
        let fit = model(&Observations { study: self, rows, scatter: USUAL_ERROR })?;
        if rows[0].efficiency.error == 0.0 {
            let scatter =
                (USUAL_ERROR * (fit.chi_square / fit.degrees_of_freedom as f64).sqrt()).max(LEAST_ERROR);
            return model(&Observations { study: self, rows, scatter });
        }
        let p_value = (fit.degrees_of_freedom > 0 && self.different_measurements(rows) > PARAMETERS)
            .then(|| chi_square_p_value(fit.chi_square, fit.degrees_of_freedom));
        Ok(ModelFit { p_value, ..fit })
    }

    /// Fits the power law alone, which is far faster.
    ///
    /// # Errors
    /// If a row is bad, or the fit does not converge.
    pub fn fit_power_law(&self, rows: &[Labelled]) -> Result<ChainFit> {
        self.check_all(rows)?;
        let fit = self
            .fitted(rows, |data| data.power_law())
            .map_err(|error| error.within("the fit did not converge"))?;
        Ok(ChainFit {
            rows: rows.to_vec(),
            crossover: None,
            power_law: Some(fit),
            failures: Vec::new(),
            study: self.clone(),
        })
    }

    /// Fits both models.
    ///
    /// # Errors
    /// If a row is bad, if only some efficiencies have errors, or if neither fit converges.
    pub fn fit(&self, rows: &[Labelled]) -> Result<ChainFit> {
        self.check_all(rows)?;
        let mut failures = Vec::new();
        let mut kept =
            |name, fit: Result<ModelFit>| fit.map_err(|error| failures.push((name, error.to_string()))).ok();
        let crossover = kept("crossover", self.fitted(rows, |data| data.crossover()));
        let power_law = kept("power_law", self.fitted(rows, |data| data.power_law()));
        require!(failures.len() < 2, Failed, "neither fit converged: {}", failures[0].1);
        Ok(ChainFit { rows: rows.to_vec(), crossover, power_law, failures, study: self.clone() })
    }
}

impl ChainFit {
    /// The models that converged, each with its name in the rows.
    pub(crate) fn models(&self) -> impl Iterator<Item = (&'static str, &ModelFit)> + Clone {
        let both = [("crossover", &self.crossover), ("power_law", &self.power_law)];
        both.into_iter().filter_map(|(name, fit)| Some((name, fit.as_ref()?)))
    }

    pub(super) fn odd_radius(&self) -> Option<Warning> {
        self.rows.iter().find_map(|row| Warning::of_radius(row.forster.value, self.study.unit))
    }
}
