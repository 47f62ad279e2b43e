//! The member of a family that matches the observation, with errors to first order.

use super::family::{Family, Member};
use crate::input::Observed;
use crate::precise::Estimate;
use crate::statistics::root_near;

/// The step of the numerical derivatives. It leaves five digits of each error, against both truncation and rounding.
pub(super) const STEP: f64 = 3e-6;
/// The log-odds of the efficiency fall by 3 to 6 as the logarithm of the size rises by 1, and by about this near R₀.
const USUAL_SLOPE: f64 = -3.5;

/// The observation on a scale that is nearly linear in the logarithm of the size: log R_rms, or the logit of the
/// efficiency.
fn figure(observed: Observed) -> Estimate {
    match observed {
        Observed::Rms(Estimate { value, error }) => Estimate { value: value.ln(), error: error / value },
        Observed::Efficiency(Estimate { value, error }) => {
            Estimate { value: (value / (1.0 - value)).ln(), error: error / (value * (1.0 - value)) }
        }
    }
}

fn figure_of(member: &Member, observed: Observed) -> f64 {
    match observed {
        Observed::Rms(_) => member.rms.ln(),
        Observed::Efficiency(_) => (member.transfer.efficiency / member.transfer.complement).ln(),
    }
}

/// The member after one input has moved a little.
struct Moved {
    member: Member,
    /// The input's standard error, in units of that move.
    moves_per_error: f64,
}

pub(super) struct Match {
    pub member: Member,
    observed: Observed,
    ln_size: f64,
    forster: f64,
    /// A slightly larger member, if any input has an error.
    larger: Option<Member>,
    moved: Vec<Moved>,
}

impl Match {
    /// Finds the matching member from a `guess` of its size. Returns `None` if no member matches.
    pub fn find(family: &Family, observed: Observed, forster: Estimate, guess: f64) -> Option<Self> {
        let (target, at) = (figure(observed), |ln_size| family.member(ln_size, forster.value));
        let slope = if matches!(observed, Observed::Rms(_)) { 1.0 } else { USUAL_SLOPE };
        let miss = |ln_size| figure_of(&at(ln_size), observed) - target.value;
        let ln_size = match (observed, family) {
            (Observed::Rms(_), Family::Open(_)) => target.value,
            _ => root_near(guess.ln(), slope, family.bounds(forster.value), miss)?,
        };
        let larger = (target.error > 0.0 || forster.error > 0.0).then(|| at(ln_size + STEP));
        let of_forster = (forster.error > 0.0).then(|| Moved {
            member: family.member(ln_size, forster.value * (1.0 + STEP)),
            moves_per_error: forster.error / (forster.value * STEP),
        });
        let moved = of_forster.into_iter().collect();
        Some(Self { member: at(ln_size), observed, ln_size, forster: forster.value, larger, moved })
    }

    /// Adds the error of a parameter of the shape, given the `neighbour` of the family at which that has moved a little.
    pub fn with_error_of_shape(mut self, family: &Family, neighbour: &Family, moves_per_error: f64) -> Self {
        self.larger.get_or_insert_with(|| family.member(self.ln_size + STEP, self.forster));
        self.moved.push(Moved { member: neighbour.member(self.ln_size, self.forster), moves_per_error });
        self
    }

    /// A property of the member with its error. When an input moves, the size follows so that the observation still
    /// holds.
    pub fn estimate(&self, property: impl Fn(&Member) -> f64) -> Estimate {
        let value = property(&self.member);
        let Some(larger) = &self.larger else { return value.into() };
        let rise = |other: &Member| figure_of(other, self.observed) - figure_of(&self.member, self.observed);
        let per_figure = (property(larger) - value) / rise(larger);
        let share = |moved: &Moved| {
            (property(&moved.member) - value - per_figure * rise(&moved.member)) * moved.moves_per_error
        };
        let error =
            self.moved.iter().map(share).fold((per_figure * figure(self.observed).error).abs(), f64::hypot);
        Estimate { value, error }
    }
}
