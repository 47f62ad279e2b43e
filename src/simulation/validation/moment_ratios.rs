//! The moment ratios and the test of isotropy: Tables 1 and 2.

use super::{Row, Section, Validation};
use crate::precise::Estimate;
use crate::simulation::extrapolate::Trend;
use crate::theory::moments::{self, Corrections};
use crate::walk::Batch;
use crate::{Result, catalog};

impl Validation {
    pub(super) fn moment_ratios(&self) -> Result<Section> {
        let exponents = &self.exponents;
        let predicted = |name: &str| catalog::estimate(name, exponents).map(Some);
        let leading_power = Estimate::certain(Corrections::of(self.ensemble.dimension)?.leading);
        let (mut rows, mut free_rows) = (Vec::new(), Vec::new());
        for k in 2..=5 {
            let (name, trend) =
                (format!("M{}", 2 * k), Trend::new(&self.ensemble, |_, batch| batch.moment_ratio(k)));
            let (theory, free) = (predicted(&name)?, trend.free_power());
            rows.push(Row::fitted(&name, &trend.limit(), theory));
            let (limit, power) = (free.as_ref().map(|fit| fit.limit), free.as_ref().map(|fit| fit.power));
            free_rows.push(Row::new(format!("{name}_free"), limit, theory).noting("(5.3) with Delta fitted"));
            free_rows.push(Row::new(format!("{name}_free_Delta"), power, Some(leading_power)));
        }
        if let Some(m4) = rows[0].measured {
            let (gamma, b2) = (moments::gamma_from(m4, exponents), moments::b2_from(m4, exponents)?);
            rows.push(
                Row::new("gamma", gamma.as_ref().copied(), predicted("gamma")?)
                    .noting("from M4, as in (5.4)"),
            );
            let bound = format!("from M4; |b2| < {:.1e} at two errors", b2.value.abs() + 2.0 * b2.error);
            rows.push(Row::new("b2", Ok(b2), predicted("b2_spectral")?).noting(bound));
        }
        Ok(Section::new(
            format!("Moment ratios at {}, and what M4 says about the exponents", self.length()),
            [rows, free_rows].concat(),
        ))
    }

    pub(super) fn isotropy(&self) -> Section {
        // Anisotropy dies out like 1/R², which is close to 1/N.
        let powers = &[1.0][..self.ensemble.correction_terms().min(1)];
        let row = |k: usize| {
            let fit = Trend::new(&self.ensemble, |_, batch| batch.axial_ratio(k)).with_powers(powers);
            let isotropic = moments::isotropic_ratio(k as u32, self.ensemble.dimension.to_f64());
            // Eight decimals are more than any run resolves.
            Row::fitted(format!("R{}", 2 * k), &fit, Some(Estimate::certain((1e8 * isotropic).round() / 1e8)))
        };
        Section::new("Isotropy, (5.6) and Table 2", (2..=5).map(row).collect())
    }

    pub(super) fn each_length(&self) -> Section {
        let mut rows = Vec::new();
        for length in &self.ensemble.lengths {
            let row = |name: String, of: &dyn Fn(&Batch) -> f64| {
                Row::new(format!("{name}:N={}", length.steps), Ok(length.replicas.estimate(of)), None)
            };
            rows.push(row("Re2".into(), &Batch::mean_square));
            rows.extend((2..=5).map(|k| row(format!("M{}", 2 * k), &|batch| batch.moment_ratio(k))));
            rows.extend((2..=5).map(|k| row(format!("R{}", 2 * k), &|batch| batch.axial_ratio(k))));
        }
        Section::detail("Moment ratios at each length, Tables 1 and 2", rows)
    }
}
