//! An assessment in plain sentences.

use super::assessment::{Assessment, Reading, Verdict};
use super::goodness::Goodness;
use crate::precise::significant;
use crate::theory::{Exponents, Shape};

impl Assessment {
    /// The answer in a few sentences: the size, the shape, how closely the curve follows the data, and what they leave open.
    pub fn answer(&self) -> Vec<String> {
        let size = format!("The size is R_rms = {}.", self.rms);
        if !self.warnings.is_empty() {
            let warnings = if self.warnings.len() > 1 { "warnings" } else { "warning" };
            return vec![
                format!("No verdict: see the {warnings} below."),
                format!("Taken as they are, the data give R_rms = {}.", self.rms),
            ];
        }
        [size, self.shape_sentence(), self.fit_sentence()].into_iter().chain(self.open_question()).collect()
    }

    fn shape_sentence(&self) -> String {
        match (self.chosen().shape, self.finite_nu.zip(self.extension), self.effective_nu) {
            (Shape::Finite { .. }, Some((nu, extension)), _) => {
                format!(
                    "The shape has an extension of {extension} (R_rms over the reach of a short or stiff chain) and nu = {nu}, {}.",
                    self.place(nu)
                )
            }
            (_, _, Some(nu)) => format!("The shape has nu_eff = {nu}, {}.", self.place(nu)),
            _ => format!("No nu_eff from 0.2 to 1 has their M4 = {}.", self.moment_ratios[0]),
        }
    }

    /// If the chain looks swollen, and might as well be ideal and short or stiff.
    fn open_question(&self) -> Option<String> {
        let (nu, free) = (self.effective_nu?.estimate()?, self.finite_nu?.estimate()?);
        let is_open = nu.value - 2.0 * nu.error > 0.5 && free.value - 2.0 * free.error < 0.5;
        (is_open && matches!(self.chosen().shape, Shape::Effective(_)) && self.verdict().fits())
            .then(|| format!("These data cannot tell swelling from stiffness or shortness: with the reach free, nu = {free}."))
    }

    /// Where a ν lies, beside those of the Gaussian chain and the self-avoiding walk.
    fn place(&self, nu: Reading) -> String {
        let walk = Exponents::modern(self.dimension).central().nu;
        // Two errors, but no less than the 0.005 that corrections to scaling leave in any real chain.
        let is_near =
            |value: f64| (nu.value - value).abs() < nu.error.map_or(0.0, |error| 2.0 * error).max(0.005);
        let (gaussian, swollen) =
            ("a Gaussian chain (0.5)", format!("a long self-avoiding one ({})", significant(walk, 3)));
        match (is_near(0.5), is_near(walk)) {
            (true, true) => format!("which does not yet tell {gaussian} from {swollen}"),
            (true, false) => format!("which agrees with {gaussian}"),
            (false, true) => {
                format!("which agrees with a long self-avoiding chain ({})", significant(walk, 3))
            }
            _ if nu.value < 0.5 => format!("wider than that of {gaussian}"),
            _ if nu.value < walk => format!("between {gaussian} and {swollen}"),
            _ => format!(
                "narrower than that of a long self-avoiding chain ({}), as for a short, stiff or collapsed one",
                significant(walk, 3)
            ),
        }
    }

    fn fit_sentence(&self) -> String {
        let curve = self.chosen();
        let gap = format!("{}%", significant(100.0 * curve.gap, 2));
        let subject = match curve.shape {
            Shape::Effective(_) | Shape::Finite { .. } => format!("The {} curve", curve.shape.name()),
            other => format!("No effective curve has this shape. The {} curve", other.name()),
        };
        match (self.verdict(), curve.test) {
            (Verdict::Consistent, _) => format!(
                "{subject} fits: the cumulative distributions differ by {gap} at most, which is within the noise."
            ),
            (Verdict::Close, Some(_)) => {
                format!(
                    "{subject} is a good fit: the cumulative distributions differ by {gap} at most, a small gap that this many samples can detect."
                )
            }
            (Verdict::Close, None) => {
                format!("{subject} is a good fit: the cumulative distributions differ by {gap} at most.")
            }
            (Verdict::Poor, _) => {
                format!("{subject} does not fit: the cumulative distributions differ by up to {gap}.")
            }
            (Verdict::Withheld, _) => {
                format!("{subject} is up to {gap} off in the cumulative distribution, which may be noise.")
            }
        }
    }

    /// What the tests say of the three curves of infinite chains, unless the verdict is withheld.
    pub fn on_infinite_chains(&self) -> Option<String> {
        let curves = self.curves.get(..3).filter(|_| self.warnings.is_empty())?;
        let chi_square = |curve: &Goodness| curve.test.map_or(0.0, |test| test.chi_square);
        let closest = curves
            .iter()
            .min_by(|a, b| chi_square(a).total_cmp(&chi_square(b)).then(a.gap.total_cmp(&b.gap)))?;
        closest.test?;
        let those = |pass: bool| {
            let chosen = curves.iter().filter(|curve| curve.passes() == pass);
            chosen.map(|curve| curve.shape.name()).collect::<Vec<_>>().join(", ")
        };
        let (closest, rejected) = (closest.shape.name(), those(false));
        Some(match those(true) {
            passed if passed.is_empty() => {
                format!(
                    "The three curves of infinite chains are rejected at the 1% level, as enough samples of any finite chain do. Closest: {closest}."
                )
            }
            passed => format!(
                "At the 1% level, consistent: {passed}; rejected: {}. Closest: {closest}. These are the curves of infinite chains.",
                if rejected.is_empty() { "none" } else { &rejected }
            ),
        })
    }
}
