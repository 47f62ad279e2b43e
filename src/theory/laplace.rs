//! Section 4: the two-point function D̃, and f̃ as its inverse Laplace transform.
//!
//! With y = Q², D̃ = 1/(1 + y + Σ bₙyⁿ) = Σ dₖ(−y)ᵏ, and (4.24) turns that into
//! f̃ = Γ(γ) Σ dₖ(−κy)ᵏ/Γ(γ + 2kν), where κ = Γ(γ + 2ν)/Γ(γ).
//!
//! # Errors
//! The functions here fail in one way. Only if a step of the exact arithmetic is undefined, such as a coefficient
//! beyond the order to which it is known.

#![expect(clippy::missing_errors_doc, reason = "the head of the module says when")]

use super::Order;
use super::inputs::{TWO_LOOP_BETA, epsilon_exponents};
use crate::Result;
use crate::error::require;
use crate::exact::{Exact, Scalar, Series, Symbol};
use crate::special::moments::{b_hat, reduced_moment, reduced_moment_sums};
use crate::special::{Expansion, three_loops};

/// k! Γ(1 + h)/Γ(k + 1 + h) = Π 1/(1 + h/j) over j ≤ k, through h³ at most. It is what a power τ⁻ʰ
/// does to a coefficient cₖ, when the Laplace transform is undone.
pub(super) fn inverse_rising(h: &Series<Exact>) -> Result<Series<Exact>> {
    let [first, second, third] = [Symbol::H, Symbol::S, Symbol::C].map(Exact::from);
    Series::new(0, vec![Exact::integer(1), -first, second / 2, third / -6]).compose(h, Series::constant)
}

impl Order {
    /// What the loops add to a quantity that is linear in the bₙ: (u²/2)(`sunset` + ε·`next`) at the fixed point.
    fn of_loops(self, sunset: Exact, next: impl FnOnce() -> Result<Exact>) -> Result<Series<Exact>> {
        // The coupling at zero momentum is twice w_R, so its β function is −εu + 2u² + β₂u³/4.
        let two_loop = Exact::ratio(TWO_LOOP_BETA.0, TWO_LOOP_BETA.1);
        let fixed_point = Series::new(1, vec![Exact::ratio(1, 2), two_loop / -32]);
        let terms = match self {
            Self::First => Vec::new(),
            Self::Second => vec![sunset],
            Self::Third => vec![sunset, next()?],
        };
        Ok(fixed_point.powi(2) * Series::new(0, terms) / 2)
    }

    /// bₙ of (4.5), the coefficient of Q²ⁿ in 1/D̃, for n from 2 to 200.
    pub fn inverse_coefficient(self, n: u32) -> Result<Series<Exact>> {
        require!(n >= 2, Invalid, "b_n begins with n = 2, got {n}");
        Ok(self.inverse_coefficients(n)?.swap_remove(n as usize - 2))
    }

    /// b₂, b₃, … up to b at `last`.
    pub(crate) fn inverse_coefficients(self, last: u32) -> Result<Vec<Series<Exact>>> {
        let coefficient = |(n, third): (u32, Exact)| {
            Ok(self.of_loops(reduced_moment(n)?, || Ok(third))? * -(-1_i64).pow(n))
        };
        (2..).zip(three_loops::kernel(last)?).map(coefficient).collect()
    }

    /// dₖ for all k. Through ε³, D̃ = 1/(1 + y) − Σ bₙyⁿ/(1 + y)².
    pub fn two_point_coefficient(self) -> Result<Series<Exact>> {
        Ok(self.of_loops(Symbol::W.into(), || Ok(Symbol::V.into()))? + 1)
    }

    /// The coefficient cₖ of f̃ = Σ cₖ(−Q²)ᵏ/k!, for all k.
    pub fn coefficient(self) -> Result<Series<Exact>> {
        let [nu, gamma] = epsilon_exponents()?.map(|series| series.truncated(self.end()));
        let k = Series::constant(Exact::from(Symbol::K));
        // γ + 2kν = k + 1 + hₖ.
        let (at_zero, step) = (gamma - 1, nu * 2 - 1);
        let (at_one, at_k) = (at_zero.clone() + &step, at_zero.clone() + step * &k);
        // log Γ(1 + h) + γ_E h. As hₖ is linear in k, the term in γ_E cancels.
        let log_gamma = Series::new(2, vec![Exact::zeta(2)? / 2, Exact::zeta(3)? / -3]);
        let log_gamma = |h: &Series<Exact>| log_gamma.compose(h, Series::constant);
        let log_kappa = (at_one.clone() + 1).ln()? + log_gamma(&at_one)? - log_gamma(&at_zero)?;
        let logarithm = log_kappa * k + log_gamma(&at_zero)? - log_gamma(&at_k)?;
        Ok(logarithm.exp()? * inverse_rising(&at_k)? * self.two_point_coefficient()?)
    }

    /// f̃⁽¹⁾, f̃⁽²⁾, … of (3.12), as functions of x = Q².
    pub fn corrections(self) -> Result<Vec<Expansion>> {
        let coefficient = self.coefficient()?;
        (1..self.end()).map(|order| Ok(Expansion::new(coefficient.coefficient(order)?))).collect()
    }

    /// S_M: 1/D̃ vanishes at Q² = −S_M.
    pub fn mass(self) -> Result<Series<Exact>> {
        Ok(-self.of_loops(reduced_moment_sums()?.0, || Ok(three_loops::kernel_sums()?[0].clone()))? + 1)
    }

    /// S_Z: the slope of 1/D̃ in Q² at that zero.
    pub fn inverse_residue(self) -> Result<Series<Exact>> {
        Ok(self.of_loops(reduced_moment_sums()?.1, || Ok(three_loops::kernel_sums()?[1].clone()))? + 1)
    }

    /// The coefficient of y^−`power` in D̃ at large y, with [`Symbol::Log`] for log y.
    pub fn two_point_at_large_momentum(self, power: u32) -> Result<Series<Exact>> {
        self.two_point_coefficient()?
            .map(|d| Expansion::new(d.clone()).laplace_asymptotic(power)?.coefficient(power as i32))
    }
}

/// dₖ = 1 + ε² Wₖ/8 for all k.
pub fn two_point_coefficient() -> Series<Exact> {
    Order::Second.two_point_coefficient().expect("the second order takes no step that can fail")
}

/// [`Order::coefficient`] through ε².
pub fn coefficient() -> Result<Series<Exact>> {
    Order::Second.coefficient()
}

/// f̃⁽¹⁾ and f̃⁽²⁾ of (3.12), as functions of x = Q².
pub fn corrections() -> Result<[Expansion; 2]> {
    let coefficient = coefficient()?;
    Ok([Expansion::new(coefficient.coefficient(1)?), Expansion::new(coefficient.coefficient(2)?)])
}

/// f̃ through (Q²)^`order`, each coefficient a series in ε, by dividing and
/// expanding the Γ functions outright. It uses none of the closed forms in k.
pub fn taylor(order: u32) -> Result<Series<Series<Exact>>> {
    let [nu, gamma] = epsilon_exponents()?.map(|series| series.truncated(3));
    let mut inverse = vec![Series::integer(1), Series::integer(1)];
    for n in 2..=order {
        inverse.push(Series::new(2, vec![b_hat(n)?]));
    }
    let two_point = Series::new(0, inverse).recip()?;
    let kappa = (gamma.clone() + nu.clone() * 2).gamma()?.over(&gamma.gamma()?)?;
    let terms = (0..=order).map(|k| {
        let scale =
            (gamma.gamma()? * kappa.powi(k)).over(&(nu.clone() * i64::from(2 * k) + &gamma).gamma()?)?;
        Ok(two_point.coefficient(k as i32)? * scale)
    });
    Ok(Series::new(0, terms.collect::<Result<_>>()?))
}

/// [`Order::mass`] through ε².
pub fn mass() -> Result<Series<Exact>> {
    Order::Second.mass()
}

/// [`Order::inverse_residue`] through ε².
pub fn inverse_residue() -> Result<Series<Exact>> {
    Order::Second.inverse_residue()
}

/// [`Order::two_point_at_large_momentum`] through ε².
pub fn large_momentum(power: u32) -> Result<Series<Exact>> {
    Order::Second.two_point_at_large_momentum(power)
}
