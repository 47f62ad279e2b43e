//! The rows and tables of an assessment. A new row of `compare` is one line here.

use super::{Assessment, AtSeparation, Bin, InternalDistances, Reading, Verdict};
use crate::Result;
use crate::report::{self, Heading, Notation, Report, Table, Value};

impl From<Reading> for Value {
    fn from(reading: Reading) -> Self {
        reading.estimate().map_or(Self::new(reading.value, Notation::Significant(5)), Self::from)
    }
}

impl From<Verdict> for report::Verdict {
    fn from(verdict: Verdict) -> Self {
        Self { keyword: verdict.name(), fits: verdict.fits() }
    }
}

impl Assessment {
    /// The answer, the rows, the notes, the warnings and the verdict, as `eedf compare` prints them.
    pub fn report(&self) -> Report {
        let mut report = Report {
            answer: self.answer(),
            rows: Vec::new(),
            notes: self.notes_with_remedies().to_vec(),
            legend: self.on_parameters().into_iter().chain(self.on_infinite_chains()).collect(),
            warnings: self.warnings_with_remedies().to_vec(),
            verdict: Some(self.verdict().into()),
        };
        self.add_moments(&mut report);
        self.add_tests(&mut report);
        if let Some(InternalDistances { gyration, scaling, .. }) = self.internal {
            report.add("R_g", Some(gyration), "the rms radius of gyration, with equal masses");
            report.add(
                "nu_internal",
                scaling.map(|fit| fit.nu),
                "the apparent exponent of internal distances",
            );
            report.add(
                "prefactor_internal",
                scaling.map(|fit| fit.prefactor),
                "the prefactor of that power law",
            );
        }
        report
    }

    fn add_moments(&self, report: &mut Report) {
        let effective = self.effective_samples.map(|count| Value::new(count.max(1.0), Notation::Whole));
        let time = self.autocorrelation_time.map(Value::statistic);
        report.add("samples", self.samples.map(Value::count), "the number of samples");
        report.add(
            "chains",
            self.chains.filter(|&count| count > 1).map(Value::count),
            "the number of chains",
        );
        report.add("effective_samples", effective, "the equivalent number of independent samples");
        report.add("tau_int", time, "the integrated autocorrelation time of R^2, in samples");
        report.add("R_rms", Some(self.rms), "the root mean square distance");
        for (k, ratio) in (2..).zip(self.moment_ratios) {
            report.add(&format!("M{}", 2 * k), Some(ratio), "the moment ratio M2k = <R^2k>/<R^2>^k");
        }
        report.add("nu_eff", self.effective_nu, "the shape parameter of the effective curve");
        report.add("nu_finite", self.finite_nu, "the shape parameter of the finite curve");
        report.add("extension", self.extension, "R_rms over the largest distance of the finite curve");
        report.add("R2_over_Rg2", self.size_ratio, "<R^2>/<R_g^2>, which is about 6 for a coil");
        report.add("efficiency", self.efficiency, "the mean FRET efficiency");
        report.add(
            "efficiency_variance",
            self.efficiency_variance,
            "the variance of the efficiency over the samples",
        );
    }

    fn add_tests(&self, report: &mut Report) {
        for curve in &self.curves {
            let mut add = |prefix: &str, value: Option<f64>, meaning| {
                report.add(&format!("{prefix}_{}", curve.shape.name()), value.map(Value::statistic), meaning);
            };
            add("chi2", curve.test.map(|test| test.chi_square), "Hotelling's T^2 against this curve");
            add("p", curve.test.map(|test| test.p_value), "the p-value of that test");
            add("gap", Some(curve.gap), "the largest difference between the CDFs of the data and this curve");
        }
        for (name, curve) in [("dof", self.curves.first()), ("dof_finite", self.finite())] {
            let degrees =
                curve.and_then(|curve| curve.test).map(|test| Value::count(test.degrees_of_freedom));
            report.add(name, degrees, "the degrees of freedom of the test");
        }
        for curve in &self.curves {
            let p_value = curve.tail.map(|test| Value::statistic(test.p_value));
            report.add(
                &format!("p_tail_{}", curve.shape.name()),
                p_value,
                "the p-value of the test of the tail",
            );
        }
        let detectable = self.detectable_gap.map(Value::statistic);
        report.add("detectable_gap", detectable, "the CDF difference that this run detects with 80% power");
        let at_bound = self.finite().filter(|curve| curve.is_at_a_bound).map(|_| Value::count(1));
        report.add("finite_at_bound", at_bound, "1 if the fit of the finite curve stopped at a bound");
    }

    /// The [`bins`](Self::bins) under the names `low`, `high` and `density`, with a column for each curve.
    ///
    /// # Errors
    /// If R_rms is outside the range of a distribution, 10⁻³⁰⁰ to 10³⁰⁰.
    pub fn histogram(&self) -> Result<Table> {
        let density = Heading { error: Some("error".into()), ..Heading::plain("density") };
        let mut headings = vec![Heading::plain("low"), Heading::plain("high"), density];
        headings.extend(self.curves.iter().map(|curve| Heading::plain(curve.shape.name())));
        let digits = |number: &f64| Value::new(*number, Notation::Significant(6));
        let row = |bin: Bin| {
            let density = bin.density.estimate().map_or(digits(&bin.density.value), Value::from);
            bin.edges.iter().map(digits).chain([density]).chain(bin.curves.iter().map(digits)).collect()
        };
        Ok(Table { headings, rows: self.bins()?.into_iter().map(row).collect() })
    }
}

impl InternalDistances {
    /// The [`profile`](Self::profile) under the names `s`, `R_rms`, `M4` and, with a radius of contact, `contact`.
    pub fn table(&self) -> Table {
        let mut headings = vec![Heading::plain("s"), Heading::with_error("R_rms"), Heading::with_error("M4")];
        headings.extend(self.profile[0].contact.map(|_| Heading::with_error("contact")));
        let row = |at: &AtSeparation| {
            let estimates = [at.rms, at.m4].into_iter().chain(at.contact).map(Value::from);
            [Value::new(at.separation as f64, Notation::Index)].into_iter().chain(estimates).collect()
        };
        Table { headings, rows: self.profile.iter().map(row).collect() }
    }
}
