//! The form factor P(q), the mean of sin(qR)/qR over all pairs. With C(k) the mean of cₖ⟨R²⟩ᵏ over the pairs,
//!
//! P = ∫ dk/(2πi) Γ(−k) C(k) (q²/6)ᵏ.

use num_complex::Complex64 as Complex;

use super::model::Model;
use super::shapes::{self, LINE, NODES, Shapes};
use super::whole::{self, AllPairs, Shaping};
use crate::Result;
use crate::error::require;
use crate::precise::Estimate;
use crate::precise::complex::ln_gamma;
use crate::theory::Dimension;
use crate::theory::crossover::chain::check;
use crate::theory::curve::piecewise::Piecewise;

/// Below this qR_g, Guinier's law 1 − (qR_g)²/3 holds to 10⁻⁹.
const GUINIER: f64 = 1.0 / 128.0;

/// The form factor of a chain at one z, ready to be called from a fit. It is 1 at q = 0, and Debye's function at z = 0.
#[derive(Clone, Debug)]
pub struct FormFactor(Piecewise<0>);

impl FormFactor {
    /// The largest qR_g. Scattering sees the monomers of any real chain long before.
    pub const LARGEST_MOMENTUM: f64 = 1000.0;

    /// The form factor at this z.
    ///
    /// # Errors
    /// If z is outside 0 to 10¹².
    pub fn new(z: f64) -> Result<Self> {
        check(Dimension::Three, z)?;
        Ok(Self::of(Model::central()?, (Shapes::central()?, 1.0), z))
    }

    fn of(model: &Model, shaping: Shaping, z: f64) -> Self {
        let coefficients = AllPairs::new(model, z).coefficients(shaping, 1 + NODES);
        let terms: Vec<Complex> =
            (0..NODES).map(|j| coefficients[1 + j] * ln_gamma(-LINE.node(j)).exp()).collect();
        let at = |momentum: f64, _| shapes::integral(&terms, (momentum * momentum / 6.0).ln());
        Self(Piecewise::new(GUINIER..Self::LARGEST_MOMENTUM, at))
    }

    /// P at this qR_g, to 10⁻⁵ of the model's value. It is NaN outside 0 to [`LARGEST_MOMENTUM`](Self::LARGEST_MOMENTUM).
    #[inline]
    pub fn at(&self, momentum: f64) -> f64 {
        match momentum {
            0.0..GUINIER => 1.0 - momentum * momentum / 3.0,
            _ => self.0.at(momentum).filter(|_| momentum <= Self::LARGEST_MOMENTUM).unwrap_or(f64::NAN),
        }
    }

    pub(crate) fn check_arguments(z: Estimate, rg: Estimate) -> Result<()> {
        check(Dimension::Three, z)?;
        require!(
            (1e-30..=1e30).contains(&rg.value) && (0.0..rg.value).contains(&rg.error),
            Invalid,
            "R_g must be positive within its error, and lie between 1e-30 and 1e30"
        );
        Ok(())
    }

    /// P at each q, with the errors of the model, of z and of R_g. With R_g = 1 the arguments are qR_g.
    ///
    /// # Errors
    /// If z is outside 0 to 10¹², its error is negative or not finite, R_g is not positive within its error,
    /// or a qR_g is outside its range.
    pub fn with_errors(
        z: impl Into<Estimate>,
        rg: impl Into<Estimate>,
        momenta: &[f64],
    ) -> Result<Vec<Estimate>> {
        let (z, rg, largest) = (z.into(), rg.into(), Self::LARGEST_MOMENTUM);
        Self::check_arguments(z, rg)?;
        for momentum in momenta.iter().map(|q| q * (rg.value + rg.error)) {
            require!(
                (0.0..=largest).contains(&momentum),
                Limit,
                "q R_g must lie between 0 and {largest}, got {momentum}"
            );
        }
        let at_each = |form: &Self, rg: f64| Vec::from_iter(momenta.iter().map(|q| form.at(q * rg)));
        let mut found =
            whole::estimates(z, |model, shaping, z| at_each(&Self::of(model, shaping, z), rg.value))?;
        if rg.error > 0.0 {
            let central = Self::new(z.value)?;
            Estimate::allow_for(&mut found, &Vec::from_iter(rg.sides().map(|rg| at_each(&central, rg))));
        }
        Ok(found)
    }
}
