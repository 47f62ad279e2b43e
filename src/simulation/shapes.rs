//! The fits of Tables 3 to 7: a ρˢ exp(−Dρ^δ), with some of the four parameters held.

use super::ensemble::{Length, Replica, estimates};
use super::histogram::{Histogram, Profile};
use crate::Result;
use crate::catalog;
use crate::precise::Estimate;
use crate::statistics::fit::{Fit, least_squares};
use crate::theory::{Curve, Exponents};

/// A bin enters a fit only with this many accepted moves' worth of visits, so
/// that its logarithm is close to Gaussian.
const LEAST_VISITS: f64 = 50.0;
/// The paper's lower cut for small ρ, and its upper cut in Table 6.
const SMALLEST_RHO: f64 = 0.1;
const LARGEST_RHO: f64 = 4.5;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Family {
    /// Amplitude, D and δ with no power of ρ: (5.8) and (5.19).
    BareTail(Profile),
    /// The same with the power at its predicted value: (5.9) and (5.20).
    Tail(Profile),
    /// Amplitude and power, with D and δ as predicted: (5.15) and (5.26).
    Prefactor(Profile),
    /// Amplitude and power at small ρ: (5.31).
    Origin,
}

impl Family {
    pub const ALL: [Self; 7] = {
        use Profile::{Radial, Wall};
        [
            Self::BareTail(Wall),
            Self::Tail(Wall),
            Self::Prefactor(Wall),
            Self::BareTail(Radial),
            Self::Tail(Radial),
            Self::Prefactor(Radial),
            Self::Origin,
        ]
    };

    /// Its name in the output.
    pub fn name(self) -> &'static str {
        match self {
            Self::BareTail(Profile::Wall) => "wall_bare",
            Self::Tail(Profile::Wall) => "wall_tail",
            Self::Prefactor(Profile::Wall) => "wall_prefactor",
            Self::BareTail(Profile::Radial) => "radial_bare",
            Self::Tail(Profile::Radial) => "radial_tail",
            Self::Prefactor(Profile::Radial) => "radial_prefactor",
            Self::Origin => "small_rho",
        }
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::BareTail(Profile::Wall) => "Wall-to-wall tail without its power, (5.8) and Table 3",
            Self::Tail(Profile::Wall) => "Wall-to-wall tail, (5.9) and Table 3",
            Self::Prefactor(Profile::Wall) => "Wall-to-wall prefactor, (5.15) and Table 4",
            Self::BareTail(Profile::Radial) => "Radial tail without its power, (5.19) and Table 5",
            Self::Tail(Profile::Radial) => "Radial tail, (5.20) and Table 5",
            Self::Prefactor(Profile::Radial) => "Radial prefactor, (5.26) and Table 6",
            Self::Origin => "Small distances, (5.31) and Table 7",
        }
    }

    /// The paper's cuts: ρ_min, or ρ_max for [`Family::Origin`].
    pub fn cuts(self) -> &'static [f64] {
        match self {
            Self::BareTail(_) | Self::Tail(_) => &[3.0, 3.5, 4.0],
            Self::Prefactor(Profile::Wall) => &[2.0, 2.5, 3.0],
            Self::Prefactor(Profile::Radial) => &[1.0, 1.5, 2.0],
            Self::Origin => &[0.8, 0.6, 0.4, 0.2],
        }
    }

    fn profile(self) -> Profile {
        match self {
            Self::BareTail(profile) | Self::Tail(profile) | Self::Prefactor(profile) => profile,
            Self::Origin => Profile::Radial,
        }
    }

    fn range(self, cut: f64) -> std::ops::Range<f64> {
        match self {
            Self::Origin => SMALLEST_RHO..cut,
            Self::Prefactor(Profile::Radial) => cut..LARGEST_RHO,
            _ => cut..f64::INFINITY,
        }
    }

    /// What a part of the form is called in this family.
    fn name_of(self, part: Part) -> &'static str {
        match (part, self, self.profile()) {
            (Part::Amplitude, Self::Origin, _) => "f1",
            (Part::Amplitude, _, Profile::Wall) => "f_w_inf",
            (Part::Amplitude, _, Profile::Radial) => "f_inf",
            (Part::Power, Self::Origin, _) => "theta",
            (Part::Power, _, Profile::Wall) => "sigma_w",
            (Part::Power, _, Profile::Radial) => "sigma",
            (Part::Decay, ..) => "D",
            (Part::Delta, ..) => "delta",
        }
    }

    /// The parts that are fitted.
    fn free(self) -> &'static [Part] {
        match self {
            Self::BareTail(_) | Self::Tail(_) => &[Part::Delta, Part::Decay, Part::Amplitude],
            Self::Prefactor(_) | Self::Origin => &[Part::Power, Part::Amplitude],
        }
    }
}

/// One of the four parameters of the form.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Part {
    Amplitude,
    Power,
    Decay,
    Delta,
}

/// `amplitude` · ρ^`power` · exp(−`decay` · ρ^`delta`).
#[derive(Clone, Copy, Debug)]
pub(crate) struct Form {
    pub amplitude: f64,
    pub power: f64,
    pub decay: f64,
    pub delta: f64,
}

impl Form {
    fn with(self, part: Part, value: f64) -> Self {
        match part {
            Part::Amplitude => Self { amplitude: value, ..self },
            Part::Power => Self { power: value, ..self },
            Part::Decay => Self { decay: value, ..self },
            Part::Delta => Self { delta: value, ..self },
        }
    }

    fn at(self, rho: f64) -> f64 {
        self.amplitude * (self.power * rho.ln() - self.decay * (self.delta * rho.ln()).exp()).exp()
    }
}

/// A fitted parameter.
#[derive(Clone, Debug)]
pub(crate) struct Parameter {
    pub fitted: Estimate,
    /// Its error if the bins were independent with the errors of (5.7), as the paper takes them.
    pub naive_error: f64,
    /// The same fit to the spectral curve, which shows how far from asymptotic the range is.
    pub on_curve: Option<f64>,
}

/// A family with the predictions that it holds fixed or is compared with.
pub(crate) struct ShapeFit {
    pub family: Family,
    held: Form,
    /// For each part that is fitted.
    predictions: Vec<Estimate>,
}

/// One bin in a fit.
struct Bin<'a> {
    length: &'a Length,
    histogram: &'a Histogram,
    index: usize,
    /// The square root of its weight.
    weight: f64,
}

impl Bin<'_> {
    fn span(&self, replica: Replica) -> [f64; 2] {
        self.histogram.span(self.length.batch(replica), self.index)
    }
}

impl ShapeFit {
    pub fn new(family: Family, exponents: &Exponents) -> Result<Self> {
        let constant = |name| catalog::estimate(name, exponents);
        let predicted = |part| match (family, part) {
            // f₁ρ^θ = f₀(ρ/2)^θ.
            (Family::Origin, Part::Amplitude) => {
                Ok(constant("f0_spectral")?.times((-constant("theta")?.value).exp2()))
            }
            _ => constant(family.name_of(part)),
        };
        let held = Form {
            amplitude: predicted(Part::Amplitude)?.value,
            power: if matches!(family, Family::BareTail(_)) { 0.0 } else { predicted(Part::Power)?.value },
            decay: if family == Family::Origin { 0.0 } else { predicted(Part::Decay)?.value },
            delta: predicted(Part::Delta)?.value,
        };
        Ok(Self {
            family,
            held,
            predictions: family.free().iter().copied().map(predicted).collect::<Result<_>>()?,
        })
    }

    /// The names and predictions of the fitted parameters.
    pub fn predictions(&self) -> impl Iterator<Item = (&'static str, Estimate)> {
        self.family.free().iter().map(|&part| self.family.name_of(part)).zip(self.predictions.iter().copied())
    }

    fn bins<'a>(&self, lengths: &'a [Length], cut: f64) -> Vec<Bin<'a>> {
        let mut bins = Vec::new();
        for length in lengths {
            let (histogram, whole) = (length.histogram(self.family.profile()), length.batch(None));
            for index in histogram.bins() {
                let [low, high] = histogram.span(whole, index);
                // The weights of (5.7); they choose the estimator, and the jackknife finds its error.
                let visits = histogram.probability(whole, index) * whole.accepted as f64;
                if self.family.range(cut).contains(&low.midpoint(high)) && visits >= LEAST_VISITS {
                    bins.push(Bin { length, histogram, index, weight: (visits * length.weight).sqrt() });
                }
            }
        }
        bins
    }

    /// Fits the logarithms of the bins' probabilities, which `observed` gives.
    fn fit(
        &self,
        bins: &[Bin],
        replica: Replica,
        start: &[f64],
        observed: impl Fn(&Bin) -> f64,
    ) -> Result<Fit> {
        let data: Vec<_> = bins.iter().map(|bin| (bin, bin.span(replica), observed(bin))).collect();
        least_squares(start, |values| {
            let free = self.family.free().iter().zip(values);
            let form = free.fold(self.held, |form, (&part, &value)| form.with(part, value));
            let residual = |&(bin, span, observed): &(&Bin, _, f64)| {
                bin.weight * (bin.histogram.integrate(span, |rho| form.at(rho)) / observed).ln()
            };
            data.iter().map(residual).collect()
        })
    }

    /// Fits these lengths together, and then `curve` on the same bins with the same weights.
    pub fn run(&self, lengths: &[Length], cut: f64, curve: Option<&Curve>) -> Result<Vec<Parameter>> {
        let (bins, profile) = (self.bins(lengths, cut), self.family.profile());
        let on_data = |replica, start: &[f64]| {
            self.fit(&bins, replica, start, |bin| {
                bin.histogram.probability(bin.length.batch(replica), bin.index)
            })
        };
        let whole = on_data(None, &self.predictions().map(|(_, theory)| theory.value).collect::<Vec<_>>())?;
        let on_curve = curve.and_then(|curve| {
            let density = |rho| curve.central(profile.kind(), rho);
            let expected = |bin: &Bin| bin.histogram.integrate(bin.span(None), density);
            self.fit(&bins, None, &whole.parameters, expected).ok()
        });
        let fitted = estimates(|replica| Ok(on_data(replica, &whole.parameters)?.parameters))?;
        let parameter = |(index, fitted)| Parameter {
            fitted,
            naive_error: whole.error(index),
            on_curve: on_curve.as_ref().map(|fit| fit.parameters[index]),
        };
        Ok(fitted.into_iter().enumerate().map(parameter).collect())
    }
}
