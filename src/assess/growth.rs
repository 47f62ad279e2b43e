//! How the size and M₄ grow with the length in d = 3: the forms that are fitted to them, and what those predict.
//!
//! A thin chain follows the crossover, at z = c√N. A thick one comes to the fixed point from its other side, where no
//! z describes it, and takes the first correction to scaling with either sign. Every form has terms in 1/N for the ends.

use crate::Result;
use crate::precise::Estimate;
use crate::statistics::dot;
use crate::statistics::fit::{Fit, linear};
use crate::statistics::p_values::chi_square_p_value;
use crate::theory::Dimension;
use crate::theory::crossover::chain::{LARGEST_Z, Sizes};
use crate::theory::crossover::corrections::central_ratio;
use crate::theory::crossover::flow::Flow;
use crate::theory::moments::Corrections;

/// With three lengths, each form still has a degree of freedom to fail by.
pub(super) const LEAST_LENGTHS: usize = 3;
const SIGNIFICANCE: f64 = 0.01;
/// Past this z at the longest length the corrections are under 10⁻³, and a fit that runs there has found no z.
const LARGEST_FITTED_Z: f64 = 100.0;
/// z/(1 + z) is surveyed in so many steps, and then narrowed by golden sections to 10⁻⁵.
const SURVEYED: u32 = 16;
const SECTIONS: u32 = 20;
const GOLDEN_SHARE: f64 = 0.381_966;
/// A correction to the size stands for its higher orders only while its square, at the longest length, is 2% or less.
const LARGEST_CORRECTION: f64 = 0.15;

/// What was measured at one length.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct AtLength {
    /// The number of bonds, N.
    pub bonds: u32,
    /// R_rms.
    pub rms: Estimate,
    /// M₄.
    pub m4: Estimate,
    /// That of their errors.
    pub(super) correlation: f64,
}

/// R_rms and M₄ at a length that was not measured.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Prediction {
    /// The number of bonds.
    pub bonds: u32,
    /// Its error includes the spread of the forms that fit.
    pub rms: Estimate,
    /// Likewise.
    pub m4: Estimate,
}

impl std::fmt::Display for Prediction {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "At N = {} they would have R_rms = {} and M4 = {}.", self.bonds, self.rms, self.m4)
    }
}

/// log⟨R²⟩ and M₄, or what a term adds to them.
type Pair = [f64; 2];

impl AtLength {
    /// The two parts of a pair in units of their errors, and without their correlation.
    fn whitened(&self, [square, m4]: Pair) -> Pair {
        let first = square / (2.0 * self.rms.error / self.rms.value);
        [first, (m4 / self.m4.error - self.correlation * first) / (1.0 - self.correlation.powi(2)).sqrt()]
    }
}

#[derive(Clone, Copy, Debug)]
enum Form {
    /// At this z for the longest length.
    Crossover { z: f64 },
    /// N^(2ν)(1 + B N^−Δ), where M₄ has this multiple of B N^−Δ.
    Scaling { tie: f64 },
}

/// A form, and whether it has a further term for what it leaves out: N^−½ in the size of a crossover, which a chain
/// of finite bonds has, or an amplitude of N^−Δ in M₄ that is not tied to that of the size.
#[derive(Clone, Copy, Debug)]
struct Model {
    form: Form,
    is_extended: bool,
    flow: &'static Flow,
    longest: f64,
    correction: f64,
    /// M₄ at the fixed point.
    limit: f64,
}

impl Model {
    fn of_crossover(&self, z: f64, share: f64) -> Pair {
        let sizes = Sizes::new(self.flow, (z * share.sqrt()).min(LARGEST_Z));
        [share.ln() + sizes.ln_swelling, sizes.m4()]
    }

    /// What has no free amplitude, at this share of the longest length.
    fn fixed(&self, share: f64) -> Pair {
        match self.form {
            Form::Crossover { z } => self.of_crossover(z, share),
            Form::Scaling { .. } => [2.0 * self.flow.walk.nu * share.ln(), self.limit],
        }
    }

    /// The terms that have one. After the scale comes that of the form: B, or if z `is_free` a change of z.
    fn terms(&self, share: f64, is_free: bool) -> Vec<Pair> {
        let decay = share.powf(-self.correction);
        let (own, further) = match self.form {
            Form::Scaling { tie } => (Some([decay, tie * decay]), [0.0, decay]),
            Form::Crossover { z } => {
                let slope = || {
                    let step = 1e-4 * (1.0 + z);
                    let [here, there] = [z, z + step].map(|z| self.of_crossover(z, share));
                    [0, 1].map(|index| (there[index] - here[index]) / step)
                };
                (is_free.then(slope), [share.sqrt().recip(), 0.0])
            }
        };
        [[1.0, 0.0]]
            .into_iter()
            .chain(own)
            .chain([[share.recip(), 0.0], [0.0, share.recip()]])
            .chain(self.is_extended.then_some(further))
            .collect()
    }

    fn fit(&self, lengths: &[AtLength], is_free: bool) -> Option<Fit> {
        let (mut columns, mut target) = (Vec::<Vec<f64>>::new(), Vec::new());
        for at in lengths {
            let share = f64::from(at.bonds) / self.longest;
            let (fixed, terms) = (self.fixed(share), self.terms(share, is_free));
            target.extend(at.whitened([2.0 * at.rms.value.ln() - fixed[0], at.m4.value - fixed[1]]));
            columns.resize(terms.len(), Vec::new());
            columns.iter_mut().zip(terms).for_each(|(column, term)| column.extend(at.whitened(term)));
        }
        linear(&columns, &target)
    }

    /// The crossover at the z that fits best, unless that runs away.
    fn with_best_z(self, lengths: &[AtLength]) -> Option<Self> {
        let at = |place: f64| Self { form: Form::Crossover { z: place / (1.0 - place) }, ..self };
        let misfit = |place: f64| at(place).fit(lengths, false).map_or(f64::INFINITY, |fit| fit.chi_square);
        let end = LARGEST_FITTED_Z / (1.0 + LARGEST_FITTED_Z);
        let step = end / f64::from(SURVEYED);
        let surveyed =
            (0..=SURVEYED).map(|index| step * f64::from(index)).map(|place| (misfit(place), place));
        let (_, best) = surveyed.min_by(|a, b| a.0.total_cmp(&b.0))?;
        let (mut low, mut high, mut inner) =
            ((best - step).max(0.0), (best + step).min(end), (best, misfit(best)));
        for _ in 0..SECTIONS {
            // Try a point in the longer part, and keep the lower of the two inside.
            let far = if high - inner.0 > inner.0 - low { high } else { low };
            let place = inner.0 + GOLDEN_SHARE * (far - inner.0);
            let trial = (place, misfit(place));
            let outer = if trial.1 < inner.1 { std::mem::replace(&mut inner, trial) } else { trial };
            *(if outer.0 < inner.0 { &mut low } else { &mut high }) = outer.0;
        }
        (inner.0 < end - 1e-3).then(|| at(inner.0))
    }
}

/// A model that fits.
#[derive(Clone, Debug)]
struct Fitted {
    model: Model,
    /// With z free to first order, which gives the errors.
    free: Fit,
    /// With z held, which gives the values.
    held: Fit,
}

impl Fitted {
    fn new(model: Model, lengths: &[AtLength]) -> Option<Self> {
        let (free, held) = (model.fit(lengths, true)?, model.fit(lengths, false)?);
        let mut corrections = model.terms(1.0, false).into_iter().zip(&held.parameters).skip(1);
        let holds =
            corrections.all(|([of_size, _], amplitude)| (of_size * amplitude).abs() < LARGEST_CORRECTION);
        let fits = free.degrees_of_freedom > 0
            && chi_square_p_value(held.chi_square, free.degrees_of_freedom) > SIGNIFICANCE;
        (holds && fits).then_some(Self { model, free, held })
    }

    /// Akaike's.
    fn weight(&self) -> f64 {
        (-self.held.chi_square / 2.0 - self.free.parameters.len() as f64).exp()
    }

    fn at(&self, bonds: u32) -> [Estimate; 2] {
        let share = f64::from(bonds) / self.model.longest;
        let (fixed, [held, free]) =
            (self.model.fixed(share), [false, true].map(|is_free| self.model.terms(share, is_free)));
        [0, 1].map(|index| {
            let [held, free] =
                [&held, &free].map(|terms| terms.iter().map(|term| term[index]).collect::<Vec<f64>>());
            Estimate {
                value: fixed[index] + dot(&held, &self.held.parameters),
                error: self.free.error_along(&free),
            }
        })
    }
}

/// The forms that fit the longest chains.
#[derive(Clone, Debug)]
pub(super) struct Growth {
    fitted: Vec<Fitted>,
    /// The bonds of the shortest chain that they take.
    pub shortest: u32,
}

impl Growth {
    /// The shortest length is left out for as long as no form fits. The lengths rise.
    pub fn new(lengths: &[AtLength]) -> Result<Option<Self>> {
        let (flow, correction) = (Flow::central()?, Corrections::of(Dimension::Three)?.leading);
        let limit = Sizes::new(flow, LARGEST_Z).m4();
        let form = Form::Scaling { tie: limit * central_ratio(Some(4.0), None)? };
        let longest = f64::from(lengths[lengths.len() - 1].bonds);
        let scaling =
            [false, true].map(|is_extended| Model { form, is_extended, flow, longest, correction, limit });
        let from = |first: usize| {
            let lengths = &lengths[first..];
            let models =
                scaling.into_iter().chain(scaling.into_iter().filter_map(|model| model.with_best_z(lengths)));
            let fitted: Vec<Fitted> = models.filter_map(|model| Fitted::new(model, lengths)).collect();
            (!fitted.is_empty()).then(|| Self { fitted, shortest: lengths[0].bonds })
        };
        Ok((0..(lengths.len() + 1).saturating_sub(LEAST_LENGTHS)).find_map(from))
    }

    /// The mean over the forms, with their spread in the error.
    pub fn predict(&self, bonds: u32) -> Prediction {
        let total: f64 = self.fitted.iter().map(Fitted::weight).sum();
        let all: Vec<(f64, [Estimate; 2])> =
            self.fitted.iter().map(|fitted| (fitted.weight() / total, fitted.at(bonds))).collect();
        let [square, m4] = [0, 1].map(|index| {
            let value: f64 = all.iter().map(|(share, own)| share * own[index].value).sum();
            let variance = all
                .iter()
                .map(|(share, own)| share * (own[index].error.powi(2) + (own[index].value - value).powi(2)));
            Estimate { value, error: variance.sum::<f64>().sqrt() }
        });
        Prediction {
            bonds,
            rms: Estimate { value: 1.0, error: square.error / 2.0 }.times((square.value / 2.0).exp()),
            m4,
        }
    }

    /// z at this length, if the plain crossover fits, and what its term in 1/N adds to M₄ there.
    pub fn crossover(&self, bonds: u32) -> Option<(Estimate, f64)> {
        self.fitted.iter().find_map(|Fitted { model, free, held }| {
            let Form::Crossover { z } = model.form else { return None };
            let share = f64::from(bonds) / model.longest;
            (!model.is_extended).then(|| {
                (Estimate { value: z, error: free.error(1) }.times(share.sqrt()), held.parameters[2] / share)
            })
        })
    }

    /// Whether the best form has a correction to scaling of the sign that no z gives, by two errors.
    pub fn is_from_the_other_side(&self) -> bool {
        let best = self.fitted.iter().max_by(|a, b| a.weight().total_cmp(&b.weight()));
        best.is_some_and(|own| {
            matches!(own.model.form, Form::Scaling { .. })
                && own.held.parameters[1] < -2.0 * own.held.error(1)
        })
    }
}
