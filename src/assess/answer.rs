//! An assessment in plain sentences.

use super::assessment::{Assessment, Verdict};
use super::goodness::Goodness;
use super::internal::{InternalDistances, InternalScaling};
use super::tail::Populations;
use crate::precise::significant;
use crate::theory::{Exponents, Shape, moments};

/// Corrections to scaling shift the M₄ of any real chain by about this much.
const M4_SLACK: f64 = 0.01;

fn per_cent(share: f64) -> String {
    format!("{}%", significant(100.0 * share, 2))
}

impl Assessment {
    /// The answer in a few sentences: the size, the shape, how closely the curve follows the data, and what they leave open.
    pub fn answer(&self) -> Vec<String> {
        let opening = if self.warnings.is_empty() {
            let gyration =
                self.internal.as_ref().map_or(String::new(), |own| format!(", and R_g = {}", own.gyration));
            let size = match self.pair {
                Some([i, j]) => format!(
                    "Beads {i} and {j} are R_rms = {} apart{}.",
                    self.rms,
                    gyration.replace("R_g", "the chain has R_g")
                ),
                None => format!("The size is R_rms = {}{gyration}.", self.rms),
            };
            vec![size, self.shape_sentence(), self.fit_sentence()]
        } else {
            let warnings = if self.warnings.len() > 1 { "warnings" } else { "warning" };
            vec![
                format!("No verdict: see the {warnings} below."),
                format!("Taken as they are, the data give R_rms = {}.", self.rms),
            ]
        };
        let further =
            [self.on_populations(), self.on_power(), self.open_question(), self.on_internal_distances()];
        opening.into_iter().chain(further.into_iter().flatten()).collect()
    }

    /// Where M₄ lies, beside those of the Gaussian chain and the self-avoiding walk. No fitted curve enters.
    fn shape_sentence(&self) -> String {
        let m4 = self.moment_ratios[0];
        let [ideal, walk] = [
            moments::gaussian_m4(self.dimension),
            moments::effective_m4_at(self.dimension, Exponents::modern(self.dimension).central().nu),
        ];
        let (walk, place) = self.swollen_pair_m4.map_or((walk, ""), |own| (own, "this pair in "));
        let is_near =
            |value: f64| (m4.value - value).abs() < m4.error.map_or(0.0, |error| 2.0 * error).max(M4_SLACK);
        let gaussian = format!("a Gaussian chain ({})", significant(ideal, 4));
        let swollen = format!("{place}a long self-avoiding chain ({})", significant(walk, 4));
        let place = match (is_near(ideal), is_near(walk)) {
            (true, true) => format!("which does not yet tell {gaussian} from {swollen}"),
            (true, false) => format!("which agrees with {gaussian}, and not with {swollen}"),
            (false, true) => format!("which agrees with {swollen}, and not with {gaussian}"),
            _ if m4.value > ideal => format!("so it is wider than that of {gaussian} or {swollen}"),
            _ if m4.value > walk => format!("between those of {gaussian} and {swollen}"),
            _ if self.swollen_pair_m4.is_some() => {
                format!(
                    "which is below that of {swollen}, so the tails explain only a part of its narrowness"
                )
            }
            _ if self.pair.is_some() => {
                format!("so it is narrower than that of the ends of {swollen}, as an inner pair's is")
            }
            _ => format!(
                "so it is narrower than that of {swollen} or {gaussian}, as for a short, stiff, charged or collapsed chain"
            ),
        };
        format!("The shape has M4 = {m4}, {place}.")
    }

    fn fit_sentence(&self) -> String {
        let curve = self.chosen();
        let (subject, gap) = (format!("The {} curve", curve.shape.name()), per_cent(curve.gap));
        let differ = format!("the cumulative distributions differ by {gap} at most");
        match self.verdict() {
            Verdict::Consistent => format!("{subject} fits: {differ}, which is within the noise."),
            Verdict::Close if curve.test.is_some() => {
                format!("{subject} is a good fit: {differ}, a small gap that this many samples can detect.")
            }
            Verdict::Close => format!("{subject} is a good fit: {differ}."),
            Verdict::Poor if self.effective().is_none() && curve.misses_the_tail() => {
                format!(
                    "No curve fits: none could have given this M4, and the nearest is up to {gap} off in the cumulative distribution."
                )
            }
            Verdict::Poor if curve.misses_the_tail() => {
                format!("{subject} does not fit: it misses the tail, and {differ}.")
            }
            Verdict::Poor => {
                format!("{subject} does not fit: the cumulative distributions differ by up to {gap}.")
            }
            Verdict::Withheld => format!(
                "{subject} is {gap} off in the cumulative distribution and {} in M4, which may be noise.",
                significant(curve.m4_excess.abs(), 2)
            ),
        }
    }

    fn on_populations(&self) -> Option<String> {
        let Populations { share, sizes } = self.populations?;
        let [smaller, larger] = sizes.map(|size| significant(size, 2));
        Some(format!(
            "The data look like two populations: about {} of the samples have an R_rms near {larger}, and the rest near {smaller}.",
            per_cent(share)
        ))
    }

    fn on_power(&self) -> Option<String> {
        let gap = self.detectable_gap.filter(|_| self.verdict() == Verdict::Consistent)?;
        Some(format!("This run has 80% power to detect a CDF difference of {}.", per_cent(gap)))
    }

    /// Says so if the chain looks swollen, but a short or stiff ideal chain fits as well.
    fn open_question(&self) -> Option<String> {
        let (nu, free) = (self.effective_nu?.estimate()?, self.finite_nu?.estimate()?);
        let is_open = nu.value - 2.0 * nu.error > 0.5 && free.value - 2.0 * free.error < 0.5;
        (is_open && self.pair.is_none() && matches!(self.chosen().shape, Shape::Effective(_)) && self.verdict().fits())
            .then(|| "The shape cannot tell swelling from stiffness or shortness: an ideal chain of limited length fits too.".into())
    }

    fn on_internal_distances(&self) -> Option<String> {
        let InternalDistances { scaling, .. } =
            self.internal.as_ref().filter(|_| self.warnings.is_empty())?;
        let InternalScaling { nu, prefactor, separations: [first, last] } = (*scaling)?;
        Some(format!(
            "The rms distance between beads s apart is {prefactor} s^{nu}, by least squares for s from {first} to {last}."
        ))
    }

    /// The sentence that explains the rows named after ν, and says if the finite fit stopped at a bound.
    pub fn on_parameters(&self) -> Option<String> {
        let bound = if self.finite().is_some_and(|curve| curve.is_at_a_bound) {
            " The finite curve stopped at the end of its range, so nu_finite and extension are bounds, and it does not fit."
        } else {
            ""
        };
        (self.effective_nu.or(self.finite_nu)).map(|_| {
            format!("nu_eff and nu_finite describe the shape of the distribution, and are not Flory exponents.{bound}")
        })
    }

    /// The sentence on the tests of the three curves of infinite chains. Returns `None` if the verdict is withheld, or the
    /// distance is not that of the ends.
    pub fn on_infinite_chains(&self) -> Option<String> {
        let curves = self.curves.get(..3).filter(|_| self.warnings.is_empty() && self.pair.is_none())?;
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
                    "The three curves of infinite chains are rejected at the 1% level, as they are by enough samples of any finite chain. Closest: {closest}."
                )
            }
            passed => format!(
                "At the 1% level, consistent: {passed}; rejected: {}. Closest: {closest}. These are the curves of infinite chains.",
                if rejected.is_empty() { "none" } else { &rejected }
            ),
        })
    }
}
