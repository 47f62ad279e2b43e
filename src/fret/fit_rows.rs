//! The fit of a whole chain in sentences, rows and a table.

use super::conversion::LARGEST_PULL;
use super::fit::{ChainFit, Labelled, ModelFit, SolventQuality};
use crate::precise::{Estimate, significant};
use crate::report::{Heading, Notation, Report, Table, Value, Verdict};

/// A model fits above this p-value.
const SIGNIFICANCE: f64 = 0.01;
/// So many of the pairs that no model fits are named.
const MOST_NAMED: usize = 3;
const ASSUMPTIONS: &str = "Both models take the dyes to rotate freely and the chain to be slow. The linkers lengthen each \
                           pair, and are no part of the chain's sizes.";
const ON_THE_POWER_LAW: &str =
    "The power law's R_g is about 6% too large for a simulated coil, and its error allows for that.";

impl ModelFit {
    fn is_rejected(&self) -> bool {
        self.p_value.is_some_and(|p| p <= SIGNIFICANCE)
    }

    /// The parameters of a model that is rejected, or that stopped at a bound, describe no chain, and are not reported.
    fn is_sound(&self) -> bool {
        !self.is_rejected() && !self.is_at_a_bound
    }

    fn on_parameters(&self) -> String {
        let short = |z: f64| significant(z, 2);
        match (self.z, self.nu.zip(self.prefactor)) {
            (Some(SolventQuality { low: 0.0, high: None, .. }), _) => {
                "The data do not tell its solvent quality".into()
            }
            (Some(SolventQuality { low, high: None, .. }), _) => {
                format!("Its solvent quality z is at least {}", short(low))
            }
            (Some(SolventQuality { low: 0.0, high: Some(high), .. }), _) => {
                format!("Its solvent quality z is at most {}", short(high))
            }
            (Some(SolventQuality { low, high: Some(high), .. }), _) => {
                format!("Its solvent quality z lies between {} and {}", short(low), short(high))
            }
            (None, law) => law.map_or(String::new(), |(nu, prefactor)| format!("It is {prefactor} N^{nu}")),
        }
    }
}

impl Labelled {
    /// The measured efficiency less the predicted one.
    pub(crate) fn residual(&self, predicted: f64) -> Estimate {
        Estimate { value: self.efficiency.value - predicted, ..self.efficiency }
    }
}

impl ChainFit {
    /// What sentences and figures call the model that has this name in the rows.
    pub(crate) fn in_words(model: &str) -> &'static str {
        if model == "crossover" { "derived chain" } else { "power law" }
    }

    /// The verdict is withheld unless a model passes its test, or both fail theirs.
    fn verdict(&self) -> Verdict {
        let fits = self.models().any(|(_, fit)| fit.p_value.is_some() && fit.is_sound());
        match self.models().filter(|(_, fit)| fit.is_rejected()).count() {
            _ if self.odd_radius().is_some() => Verdict { keyword: "withheld", fits: false },
            2 => Verdict { keyword: "poor", fits: false },
            _ => Verdict { keyword: if fits { "consistent" } else { "withheld" }, fits },
        }
    }

    fn on_model(&self, (name, fit): (&str, &ModelFit)) -> String {
        let (subject, unit) = (format!("The {}", Self::in_words(name)), self.study.unit);
        let test = fit.p_value.map(|p| format!("(p = {})", Value::statistic(p)));
        let sizes = format!("R_g = {} {unit} and R_rms = {} {unit}", fit.gyration, fit.rms);
        let against = self.pull(fit).map_or(String::new(), |pull| {
            let relation = if pull.abs() <= LARGEST_PULL { "agrees" } else { "disagrees" };
            format!(" It {relation} with the measured R_g: they are {:.1} errors apart.", pull.abs())
        });
        match test {
            Some(test) if fit.is_rejected() => format!("{subject} does not fit {test}."),
            _ if fit.is_at_a_bound => {
                format!("{subject} stopped at the end of the range of nu, and so gives no size.")
            }
            Some(test) => {
                format!("{subject} fits {test}, and gives {sizes}. {}.{against}", fit.on_parameters())
            }
            None => format!("{subject} gives {sizes}. {}.{against}", fit.on_parameters()),
        }
    }

    /// The fitted R_g less a measured one that did not join the fit, in standard errors.
    fn pull(&self, fit: &ModelFit) -> Option<f64> {
        let measured = self.study.gyration.filter(|_| self.study.joined_gyration().is_none())?;
        Some(fit.gyration.pull(measured)).filter(|_| fit.is_sound())
    }

    fn on_worst_pairs(&self) -> Option<String> {
        let (name, fit) = self.models().min_by(|a, b| a.1.chi_square.total_cmp(&b.1.chi_square))?;
        let of_pair = |(row, predicted): (&Labelled, &f64)| {
            let pull = row.residual(*predicted).pull(0.0.into());
            let side = if pull > 0.0 { "close" } else { "far apart" };
            (format!("the pair {}-{}, too {side}", row.pair[0], row.pair[1]), pull.abs())
        };
        let of_gyration = self.study.joined_gyration().map(|measured| {
            let pull = measured.pull(fit.gyration);
            (format!("the measured R_g, too {}", if pull > 0.0 { "large" } else { "small" }), pull.abs())
        });
        let mut pulls: Vec<(String, f64)> =
            self.rows.iter().zip(&fit.efficiencies).map(of_pair).chain(of_gyration).collect();
        pulls.sort_by(|a, b| b.1.total_cmp(&a.1));
        pulls.truncate(pulls.partition_point(|(_, pull)| *pull > LARGEST_PULL).clamp(1, MOST_NAMED));
        let worst: Vec<String> =
            pulls.iter().map(|(what, pull)| format!("{what} by {pull:.1} errors")).collect();
        Some(format!("The {} is furthest from {}.", Self::in_words(name), worst.join("; ")))
    }

    fn on_missing_test(&self) -> Option<&'static str> {
        if self.rows[0].efficiency.error == 0.0 {
            return Some(
                "There is no p-value, since the efficiencies have no errors. Their scatter is taken in place of those.",
            );
        }
        let is_untested = self.models().any(|(_, fit)| fit.p_value.is_none());
        is_untested.then_some(
            "There is no p-value, since two parameters need at least three different measurements to test them.",
        )
    }

    /// The answer, the rows, the warnings and the verdict, as `eedf fret --fit` prints them.
    pub fn report(&self) -> Report {
        let verdict = self.verdict();
        let mut report =
            Report { verdict: Some(verdict), legend: vec![ASSUMPTIONS.into()], ..Report::default() };
        report
            .legend
            .extend(self.power_law.iter().filter(|fit| fit.is_sound()).map(|_| ON_THE_POWER_LAW.into()));
        let is_poor = verdict.keyword == "poor";
        report.answer.extend(is_poor.then(|| "By both models, no homopolymer fits these data.".to_owned()));
        report.answer.extend(self.models().map(|model| self.on_model(model)));
        for (name, reason) in &self.failures {
            report
                .answer
                .push(format!("The fit of the {} did not converge: {reason}.", Self::in_words(name)));
        }
        report.answer.extend(self.on_worst_pairs().filter(|_| is_poor));
        report.answer.extend(self.on_missing_test().map(str::to_owned));
        report.warnings.extend(self.odd_radius().map(|warning| warning.to_string().into()));

        report.add("pairs", Some(Value::count(self.rows.len())), "the number of measurements");
        for (name, fit) in self.models() {
            let (of_sizes, sound) =
                (if fit.z.is_some() { "chain" } else { name }, Some(fit).filter(|fit| fit.is_sound()));
            let (z, solvent) =
                (sound.and_then(|fit| fit.z), |z: f64| Value::new(z, Notation::Significant(3)));
            report.add(
                "z",
                z.map(|z| solvent(z.best)),
                "the solvent quality that fits best; 1e12 is a good solvent",
            );
            report.add(
                "z_low",
                z.map(|z| solvent(z.low)),
                "the lowest z whose chi^2 is within 1 of the best",
            );
            report.add("z_high", z.and_then(|z| z.high).map(solvent), "the highest such z, if there is one");
            report.add("nu_power_law", sound.and_then(|fit| fit.nu), "the exponent of R_rms = b N^nu");
            report.add("prefactor_power_law", sound.and_then(|fit| fit.prefactor), "its prefactor b");
            report.add(
                &format!("R_rms_{of_sizes}"),
                sound.map(|fit| fit.rms),
                "the rms distance of the chain's ends",
            );
            report.add(&format!("R_g_{of_sizes}"), sound.map(|fit| fit.gyration), "R_g of the whole chain");
            let pull = self.pull(fit).map(|pull| Value::new(pull, Notation::Significant(2)));
            report.add(
                &format!("pull_R_g_{of_sizes}"),
                pull,
                "that less the measured R_g, in standard errors",
            );
            let tested = fit.p_value.map(|_| fit);
            report.add(
                &format!("chi2_{name}"),
                tested.map(|fit| Value::statistic(fit.chi_square)),
                "chi^2 of this model",
            );
            report.add(
                &format!("dof_{name}"),
                tested.map(|fit| Value::count(fit.degrees_of_freedom)),
                "its degrees of freedom",
            );
            report.add(&format!("p_{name}"), fit.p_value.map(Value::statistic), "its p-value");
        }
        report
    }

    /// Each pair with its efficiency, and for each model the predicted one and the measured less that.
    pub fn table(&self) -> Table {
        let mut headings = vec![Heading::plain("i"), Heading::plain("j"), Heading::with_error("efficiency")];
        for (name, _) in self.models() {
            headings.extend(["efficiency", "residual"].map(|kind| Heading::plain(&format!("{kind}_{name}"))));
        }
        let row = |(index, row): (usize, &Labelled)| {
            let places = row.pair.map(|monomer| Value::new(monomer as f64, Notation::Index));
            let of_models = self.models().flat_map(|(_, fit)| {
                let predicted = fit.efficiencies[index];
                [
                    Value::new(predicted, Notation::Significant(4)),
                    Value::new(row.residual(predicted).value, Notation::Significant(2)),
                ]
            });
            places.into_iter().chain([row.efficiency.into()]).chain(of_models).collect()
        };
        Table { headings, rows: self.rows.iter().enumerate().map(row).collect() }
    }
}
