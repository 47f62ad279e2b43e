//! Integration by parts among Iⱼ(q) = ∫ t^(q + ε/2) K_(μ−1)³⁻ʲ K_μʲ dt, where μ = 1 − ε/2:
//!
//! (q + 1 − j + (j − 1)ε) Iⱼ(q) = (3 − j) Iⱼ₊₁(q + 1) + j Iⱼ₋₁(q + 1).
//!
//! I₃(2n) is the moment mₙ of the sunset in d = 4 − ε. Two rungs at one odd q give all others.

use crate::Result;
use crate::exact::{Exact, Scalar, Series, Symbol};

/// Enough orders of a small parameter for a double pole and a term beyond the finite part, with two to spare.
pub(super) const DEPTH: i32 = 6;

/// The rungs I₀ and I₂ at one q. As an iterator it gives I₃ at q + 1, q + 3, …
pub(super) struct Ladder<T> {
    epsilon: T,
    q: T,
    i0: T,
    i2: T,
}

impl<T: Scalar> Iterator for Ladder<T> {
    type Item = T;

    fn next(&mut self) -> Option<T> {
        let (q, epsilon) = (|| self.q.clone(), &self.epsilon);
        let i1 = (q() + 1 - epsilon) * &self.i0 / 3;
        let i3 = (q() - 1 + epsilon) * &self.i2 - i1.clone() * 2;
        let i2 = (q() - 1 + epsilon + epsilon) * &i3 / 3;
        (self.i0, self.q) = ((q() + 1) * i1 - i2.clone() * 2, q() + 2);
        self.i2 = i2;
        Some(i3)
    }
}

/// I₀(1) through order ε, which is the two-loop vacuum integral in 2 − ε dimensions. It defines L and T.
fn vacuum_integral() -> Series<Exact> {
    Series::new(0, vec![Exact::from(Symbol::L), Symbol::T.into()]) * 3 / 4
}

impl Ladder<Series<Exact>> {
    /// At q = 1 in d = 4 − ε, in units of 2^(ε/2) Γ(1 + ε/2)² Γ(1 − ε/2).
    ///
    /// The relation at j = 1 and q = 0 has a boundary term at t = 0, so that 2I₂(1) + I₀(1) = 1/ε².
    pub fn in_dimension() -> Self {
        let i2 = (Series::integer(1).shifted(-2) - vacuum_integral()) / 2;
        Self { epsilon: Series::variable(DEPTH), q: Series::integer(1), i0: vacuum_integral(), i2 }
    }

    /// At q = 1 + 2δ in d = 4, through order δ.
    ///
    /// The pole of I₀(2δ − 1) comes from K₀ ≈ −log(t/2) − γ_E alone, and two steps up it leaves
    /// 2I₂ + I₀ = λ/2δ², with λ = exp(2δ(log 2 − γ_E)). And as K_μ is even in μ, moving q by 2δ
    /// moves I₀ as ε = 4δ does, but for the units.
    pub fn off_the_integers() -> Result<Self> {
        let delta = Series::<Exact>::variable(DEPTH);
        let units = (delta.clone()
            * Series::constant((Exact::from(Symbol::Log2) - Exact::from(Symbol::Euler)) * 2))
        .exp()?;
        let i0 = vacuum_integral().compose(&(delta.clone() * 4), Series::constant)? * &units;
        let i2 = (units.shifted(-2) / 2 - &i0) / 2;
        Ok(Self { epsilon: Series::integer(0), q: delta * 2 + 1, i0, i2 })
    }

    /// I₃ at q − 1, q + 1, q + 3, …
    pub fn with_the_moment_below(self) -> Result<impl Iterator<Item = Series<Exact>>> {
        let below = (self.i2.clone() * 3).over(&(self.q.clone() - 3 + &self.epsilon + &self.epsilon))?;
        Ok(std::iter::once(below).chain(self))
    }
}

impl Ladder<Exact> {
    /// At q = 3 in d = 4, from where on nothing diverges.
    pub fn in_four_dimensions() -> Result<Self> {
        let mut general = Ladder::in_dimension();
        general.next();
        let [epsilon, q, i0, i2] =
            [general.epsilon, general.q, general.i0, general.i2].map(|rung| rung.coefficient(0));
        Ok(Self { epsilon: epsilon?, q: q?, i0: i0?, i2: i2? })
    }
}
