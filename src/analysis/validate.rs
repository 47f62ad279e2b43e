//! Section 5 of the paper, redone: simulation beside theory.

use super::ensemble::{Ensemble, Length};
use super::extrapolate::Trend;
use super::fit::Fit;
use super::histogram::Profile;
use super::moments;
use super::shapes::{Family, ShapeFit};
use crate::catalog;
use crate::precise::Estimate;
use crate::theory::{Curve, Exponents, Model};
use crate::walk::Batch;
use crate::{Error, Result};

/// Joint fits take the lengths from here on, as most of the paper's do.
const SHORTEST_POOLED: u32 = 2000;
/// The width in ρ of the bins that the curves are tested on.
const BIN_WIDTH: f64 = 0.25;
/// A bin is tested only if every length has this many accepted moves' worth of visits in it.
const LEAST_VISITS: f64 = 400.0;

#[derive(Clone, Debug)]
pub(crate) struct Row {
    pub name: String,
    /// Absent if the fit failed; the note then says why.
    pub measured: Option<Estimate>,
    pub theory: Option<Estimate>,
    pub note: String,
}

impl Row {
    fn new(
        name: impl Into<String>,
        measured: std::result::Result<Estimate, &Error>,
        theory: Option<Estimate>,
    ) -> Self {
        let note = measured.err().map(ToString::to_string).unwrap_or_default();
        Self { name: name.into(), measured: measured.ok(), theory, note }
    }

    fn fitted(name: impl Into<String>, fit: &Result<(Estimate, Fit)>, theory: Option<Estimate>) -> Self {
        let quality = fit
            .as_ref()
            .ok()
            .map(|(_, fit)| format!("χ²/dof = {:.1}/{}", fit.chi_square, fit.degrees_of_freedom));
        Self::new(name, fit.as_ref().map(|(limit, _)| *limit), theory).noting(quality.unwrap_or_default())
    }

    fn noting(self, note: impl Into<String>) -> Self {
        if self.measured.is_some() { Self { note: note.into(), ..self } } else { self }
    }

    pub fn pull(&self) -> Option<f64> {
        Some(self.measured?.pull(self.theory?)).filter(|pull| pull.is_finite())
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Section {
    pub title: String,
    pub rows: Vec<Row>,
    /// Whether it concerns single lengths, and so is shown only on request.
    pub is_detail: bool,
}

/// One bin of ρ: its probability, as a multiple of the ansatz's.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ratio {
    pub rho: f64,
    /// The simulation at N → ∞.
    pub measured: Estimate,
    pub spectral: Estimate,
}

pub(crate) struct Validation {
    pub ensemble: Ensemble,
    pub spectral: Curve,
    pub ansatz: Curve,
    pub ratios: Vec<Ratio>,
    pub sections: Vec<Section>,
}

impl Validation {
    /// With `details`, each length is also reported and fitted alone.
    pub fn new(ensemble: Ensemble, exponents: &Exponents, details: bool) -> Result<Self> {
        let (spectral, ansatz) =
            (Curve::new(Model::Spectral, exponents)?, Curve::new(Model::Ansatz, exponents)?);
        let mut validation = Self { ensemble, spectral, ansatz, ratios: Vec::new(), sections: Vec::new() };
        validation.ratios = validation.ratios()?;
        validation.add(
            "Moment ratios at N → ∞, and what M4 says about the exponents",
            validation.moments(exponents)?,
            false,
        );
        validation.add("Isotropy, (5.6) and Table 2", validation.isotropy(), false);
        validation.add(
            "The spectral curve and the ansatz against the data at N → ∞",
            validation.curves()?,
            false,
        );
        validation.add("Bin by bin at N → ∞: probability over that of the ansatz", validation.bins(), false);
        for family in Family::ALL {
            validation.shapes(family, exponents, details)?;
        }
        if details {
            validation.add("Moment ratios at each length, Tables 1 and 2", validation.each_length(), true);
        }
        Ok(validation)
    }

    fn add(&mut self, title: impl Into<String>, rows: Vec<Row>, is_detail: bool) {
        self.sections.push(Section { title: title.into(), rows, is_detail });
    }

    fn dimension(&self) -> f64 {
        f64::from(self.ensemble.dimension as u32)
    }

    fn moments(&self, exponents: &Exponents) -> Result<Vec<Row>> {
        let predicted = |name: &str| catalog::estimate(name, exponents).map(Some);
        let leading_power =
            Estimate::certain(super::extrapolate::correction_powers(self.ensemble.dimension)?[0]);
        let (mut rows, mut free_rows) = (Vec::new(), Vec::new());
        for k in 2..=5 {
            let (name, trend) =
                (format!("M{}", 2 * k), Trend::new(&self.ensemble, |_, batch| batch.moment_ratio(k)));
            let (theory, free) = (predicted(&name)?, trend.free_power());
            let parameter = |index: usize| free.as_ref().map(|fit| fit[index]);
            rows.push(Row::fitted(&name, &trend.limit(), theory));
            free_rows.push(
                Row::new(format!("{name}_free"), parameter(0), theory).noting("(5.3) with Delta fitted"),
            );
            free_rows.push(Row::new(format!("{name}_free_Delta"), parameter(2), Some(leading_power)));
        }
        if let Some(m4) = rows[0].measured {
            let b2 = moments::b2_from(m4, exponents)?;
            rows.push(
                Row::new("gamma", moments::gamma_from(m4, exponents).as_ref().copied(), predicted("gamma")?)
                    .noting("from M4, as in (5.4)"),
            );
            let bound = format!("from M4; |b2| < {:.1e} at two errors", b2.value.abs() + 2.0 * b2.error);
            rows.push(Row::new("b2", Ok(b2), predicted("b2_spectral")?).noting(bound));
        }
        Ok([rows, free_rows].concat())
    }

    fn isotropy(&self) -> Vec<Row> {
        // Anisotropy dies out like 1/R², which is close to 1/N.
        let powers = &[1.0][..self.ensemble.correction_terms().min(1)];
        let row = |k: usize| {
            let fit = Trend::new(&self.ensemble, |_, batch| batch.axial_ratio(k)).with_powers(powers);
            Row::fitted(
                format!("R{}", 2 * k),
                &fit,
                Some(Estimate::certain(
                    (1e8 * moments::isotropic_ratio(k as u32, self.dimension())).round() / 1e8,
                )),
            )
        };
        (2..=5).map(row).collect()
    }

    fn each_length(&self) -> Vec<Row> {
        let of_length = |length: &Length| {
            let row = |name: String, of: &dyn Fn(&Batch) -> f64| {
                Row::new(format!("{name}:N={}", length.steps), Ok(length.replicas.estimate(of)), None)
            };
            let mut rows = vec![row("Re2".into(), &Batch::mean_square)];
            rows.extend((2..=5).map(|k| row(format!("M{}", 2 * k), &|batch| batch.moment_ratio(k))));
            rows.extend((2..=5).map(|k| row(format!("R{}", 2 * k), &|batch| batch.axial_ratio(k))));
            rows
        };
        self.ensemble.lengths.iter().flat_map(of_length).collect()
    }

    fn ratios(&self) -> Result<Vec<Ratio>> {
        let guide = self.ansatz.density_table()?;
        let mut ratios = Vec::new();
        for [low, high] in (0..40).map(|bin| [bin, bin + 1].map(|edge| f64::from(edge) * BIN_WIDTH)) {
            // A shell that straddles an edge is shared out as the ansatz has it.
            let probability = |length: &Length, batch: &Batch| {
                let histogram = length.histogram(Profile::Radial);
                let weight = |span| histogram.integrate(span, |rho| guide.at(rho));
                let part = |bin| {
                    let span @ [start, end] = histogram.span(batch, bin);
                    let overlap = [start.max(low), end.min(high)];
                    (overlap[0] < overlap[1])
                        .then(|| histogram.probability(batch, bin) * weight(overlap) / weight(span))
                };
                histogram.bins().filter_map(part).sum::<f64>()
            };
            let visits = |length: &Length| {
                probability(length, length.batch(None)) * length.batch(None).accepted as f64
            };
            if self.ensemble.lengths.iter().all(|length| visits(length) >= LEAST_VISITS)
                && let Ok((limit, _)) = Trend::new(&self.ensemble, probability).limit()
            {
                let expected = self.ansatz.between(low, high)?.value.recip();

                let spectral = self.spectral.between(low, high)?.times(expected);
                ratios.push(Ratio { rho: low.midpoint(high), measured: limit.times(expected), spectral });
            }
        }
        Ok(ratios)
    }

    fn bins(&self) -> Vec<Row> {
        let row = |bin: &Ratio| {
            let note = format!("pull from the ansatz {:+.1}", bin.measured.pull(Estimate::certain(1.0)));
            Row::new(format!("ratio:rho={}", bin.rho), Ok(bin.measured), Some(bin.spectral)).noting(note)
        };
        self.ratios.iter().map(row).collect()
    }

    /// The sums of squared pulls over the bins, for the spectral curve and for the ansatz.
    pub fn chi_squares(&self) -> [f64; 2] {
        let sum = |model: fn(&Ratio) -> f64| {
            self.ratios.iter().map(|bin| bin.measured.pull(Estimate::certain(model(bin))).powi(2)).sum()
        };
        [sum(|bin| bin.spectral.value), sum(|_| 1.0)]
    }

    fn curves(&self) -> Result<Vec<Row>> {
        let mut rows = Vec::new();
        let models = [("spectral", &self.spectral), ("ansatz", &self.ansatz)];
        let means = [
            ("R_mean", 1.0, Batch::mean_distance as fn(&Batch) -> f64),
            ("R_inverse_mean", -1.0, Batch::mean_inverse_distance),
        ];
        for (name, power, mean) in means {
            // In units of the rms distance, which is √(2d) in ρ.
            let limit =
                Trend::new(&self.ensemble, |_, batch| mean(batch) * batch.mean_square().powf(-power / 2.0))
                    .limit();
            for (model, curve) in models {
                let theory = curve.moment(power)?.times((2.0 * self.dimension()).powf(-power / 2.0));
                // With exact exponents the last digits would be those of the platform's libm.
                let theory = Estimate { error: theory.error.max(1e-8), ..theory };
                rows.push(Row::fitted(format!("{name}_{model}"), &limit, Some(theory)));
            }
        }
        let bins = self.ratios.len();
        for ((model, _), chi_square) in models.into_iter().zip(self.chi_squares()).filter(|_| bins > 0) {
            let row = Row::new(
                format!("chi2_{model}"),
                Ok(Estimate::certain((10.0 * chi_square).round() / 10.0)),
                None,
            );
            rows.push(row.noting(format!("squared pulls summed over {bins} correlated bins")));
        }
        Ok(rows)
    }

    fn shapes(&mut self, family: Family, exponents: &Exponents, details: bool) -> Result<()> {
        let (fit, (label, title)) = (ShapeFit::new(family, exponents)?, family.label());
        let rows = |lengths: &[Length], suffix: &str, curve| -> Vec<Row> {
            let at_cut = |&cut: &f64| {
                let parameters = fit.run(lengths, cut, curve);
                let row = |(index, (name, theory)): (usize, _)| {
                    let name = format!("{label}:{name}:cut={cut}{suffix}");
                    match parameters.as_ref().map(|parameters| &parameters[index]) {
                        Ok(parameter) => Row::new(name, Ok(parameter.fitted), Some(theory)).noting(
                            parameter
                                .on_curve
                                .map(|value| format!("spectral curve fits to {value:.5}"))
                                .unwrap_or_default(),
                        ),
                        Err(error) => Row::new(name, Err(error), Some(theory)),
                    }
                };
                fit.predictions().enumerate().map(row).collect::<Vec<_>>()
            };
            family.cuts().iter().flat_map(at_cut).collect()
        };
        let pooled = self.ensemble.at_least(SHORTEST_POOLED);
        let (heading, together) =
            (format!("{title}, N ≥ {}", pooled[0].steps), rows(pooled, "", Some(&self.spectral)));
        let of_one = |one: &[Length]| rows(one, &format!(":N={}", one[0].steps), None);
        let alone = details.then(|| self.ensemble.lengths.chunks(1).flat_map(of_one).collect());
        self.add(heading, together, false);
        if let Some(alone) = alone {
            self.add(format!("{title}, each length"), alone, true);
        }
        Ok(())
    }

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
        let ([spectral, ansatz], bins) = (self.chi_squares(), self.ratios.len());
        let verdict = match () {
            () if bins == 0 => "The runs are too short to test the curves bin by bin.".to_owned(),
            () => format!(
                "Over {bins} bins the squared pulls sum to {spectral:.0} for the spectral curve and {ansatz:.0} for the ansatz: {}.",
                match spectral - ansatz {
                    ..-10.0 => "the spectral curve is closer",
                    10.0.. => "the ansatz is closer",
                    _ => "these data do not tell them apart",
                }
            ),
        };
        Ok(vec![
            format!("d = {}, N = {}; {attempts:.2e} attempts. {method}", self.ensemble.dimension, lengths.join(", ")),
            verdict,
            "The fits of Tables 3 to 7 are at finite N and finite ρ, and their theory column is the limit of both, so large pulls are expected there.".to_owned(),
        ])
    }
}
