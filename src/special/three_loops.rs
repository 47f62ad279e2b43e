//! The third order of the two-point function. `derivations/9-three-loops.md` derives all of this.
//!
//! With the coupling u at zero momentum, the coefficient of (−x)ⁿ in 1/D̃ is −[u² uₙ(ε) − u³ tₙ]/2:
//! the sunset, and two bubbles in a row. At u ≈ ε/2 that is −(u²/2)(uₙ + ε vₙ), with
//!
//! vₙ = ∂uₙ/∂ε − tₙ/2.

use super::ladder::DEPTH;
use super::moments::{
    self, LARGEST_INDEX, continued_reduced_moments, reduced_moment, reduced_moment_in_dimension,
    reduced_moment_sums,
};
use super::recurrence::{Recurrence, Sequence};
use crate::Result;
use crate::error::require;
use crate::exact::{Exact, Scalar, Series, Symbol};

/// tₙ from `moment` = uₙ and `lower` = (n − 2) uₙ₋₁, which stays finite at n = 2.
fn bubbles_from<T: Scalar>(n: &T, moment: &T, lower: T) -> Result<T> {
    Ok((lower * (n.clone() - 3)).over(&((n.clone() + 1) * n * 3))? + moment)
}

/// vₙ from the same, and `slope` = ∂uₙ/∂ε.
pub(super) fn kernel_from<T: Scalar>(n: &T, moment: &T, lower: T, slope: &T) -> Result<T> {
    Ok(bubbles_from(n, moment, lower)? / -2 + slope)
}

/// (n − 2) uₙ₋₁ from uₙ and uₙ₊₁, by the recurrence.
pub(super) fn lower_from<T: Scalar>(n: &T, moment: &T, next: &T) -> Result<T> {
    let step = Recurrence::at(&(n.clone() - 1));
    (step.middle * moment - step.highest * next).over(&(n.clone() - 1))
}

/// tₙ for n ≥ 2: an eighth of the coefficient of (−x)ⁿ in two bubbles closed by a propagator, in d = 4.
///
/// # Errors
/// Only if a step of the exact arithmetic is undefined.
pub fn two_bubbles(n: u32) -> Result<Exact> {
    require!(n < LARGEST_INDEX, Limit, "tₙ is limited to n below {LARGEST_INDEX}, got {n}");
    let (index, moment) = (Exact::integer(n.into()), reduced_moment(n)?);
    bubbles_from(&index, &moment, lower_from(&index, &moment, &reduced_moment(n + 1)?)?)
}

/// v₂, v₃, … as far as v at `last`, which is 200 at most.
///
/// # Errors
/// Only if a step of the exact arithmetic is undefined.
pub fn kernel(last: u32) -> Result<Vec<Exact>> {
    require!(last <= LARGEST_INDEX, Limit, "moments are limited to n = {LARGEST_INDEX}, got {last}");
    let moments: Vec<Series<Exact>> =
        moments::reduced_moments_in_dimension()?.take(last as usize + 2).skip(2).collect::<Result<_>>()?;
    let term = |(n, pair): (i64, &[Series<Exact>])| {
        let (n, moment) = (Exact::integer(n), pair[0].coefficient(0)?);
        kernel_from(&n, &moment, lower_from(&n, &moment, &pair[1].coefficient(0)?)?, &pair[0].coefficient(1)?)
    };
    (2..).zip(moments.windows(2)).map(term).collect()
}

/// Σ n² uₙ, from the sunset of two dimensions on its mass shell: ∫ t I₀K₀³ dt = π²/16.
///
/// That is the sum of aₙ = I₀(2n + 1)/(4ⁿ n!²), with a₀ = 3L/4 and a₁ = (3L − 2)/12. From n = 2 on the
/// ladder gives aₙ = n(n − 1) uₙ − 3(n + 1)(n + 2) uₙ₊₁, which add up to 18u₂ − Σ (2n² + 4n) uₙ.
fn sum_of_squares() -> Result<Exact> {
    let l = Exact::from(Symbol::L);
    let from_two_on = Exact::pi().powi(2) / 16 - l.clone() * 3 / 4 - (l * 3 - 2) / 12;
    Ok((reduced_moment(2)? * 18 - reduced_moment_sums()?.1 * 4 - from_two_on) / 2)
}

/// Σ tₙ and Σ n tₙ over n ≥ 2.
///
/// The first is the diagram on its mass shell, an elementary integral. In terms of uₙ both hold the
/// sums X₁ and X₂ of uₙ/(n + 1) and uₙ/(n + 2), and the recurrence with the weight 1/(n + 2) links those two.
///
/// # Errors
/// Only if a step of the exact arithmetic is undefined.
pub fn two_bubble_sums() -> Result<[Exact; 2]> {
    let (plain, weighted) = reduced_moment_sums()?;
    let on_shell =
        plain.clone() * 4 + (Exact::ratio(33, 4) - Exact::zeta(3)? * 4 - Exact::from(Symbol::L) * 9 / 2) / 8;
    // What the pole of u₁ adds to t₂.
    let of_pole = two_bubbles(2)? - reduced_moment(2)?;
    // Σ tₙ = (4 Σ uₙ + 6X₁ − 12X₂)/3 + of_pole, and 16 Σ uₙ − 6X₁ + 6X₂ = link.
    let link = moments::sequence()?.total(|n| (n.clone() + 2).recip())?;
    let x2 = (plain.clone() * 20 - link - (on_shell.clone() - &of_pole) * 3) / 6;
    Ok([on_shell, (weighted * 4 - plain * 5 + x2 * 12) / 3 + of_pole * 2])
}

/// Σ vₙ and Σ n vₙ over n ≥ 2.
///
/// # Errors
/// Only if a step of the exact arithmetic is undefined.
pub fn kernel_sums() -> Result<[Exact; 2]> {
    let sunset = Sequence {
        first: Series::integer(2),
        moments: [reduced_moment_in_dimension(2)?, reduced_moment_in_dimension(3)?],
        epsilon: Series::variable(2),
    };
    let [plain, weighted] = sunset.power_sums(&Series::new(0, vec![sum_of_squares()?]))?;
    let [of_bubbles, of_weighted_bubbles] = two_bubble_sums()?;
    Ok([plain.coefficient(1)? - of_bubbles / 2, weighted.coefficient(1)? - of_weighted_bubbles / 2])
}

/// H(δ) = Σ δ/(n(n + δ)) through δ².
pub(super) fn harmonic_near_origin() -> Result<Series<Exact>> {
    Ok(Series::new(1, vec![Exact::zeta(2)?, -Exact::zeta(3)?]))
}

/// ∂u/∂ε at n = δ and 1 + δ, through their finite parts.
///
/// Since ∂K_μ/∂μ = K₀/t at μ = 1, a change of ε is nearly one of n:
/// ∂uₙ/∂ε = ¼ ∂uₙ/∂n + [Hₙ + 3/(4(n + 1))] uₙ − (n − 2) uₙ₋₁/(4n(n + 1)).
pub(super) fn continued_slopes() -> Result<[Series<Exact>; 2]> {
    let (delta, [at_zero, at_one]) = (Series::<Exact>::variable(DEPTH), continued_reduced_moments()?);
    let slope = |n: Series<Exact>, harmonic: Series<Exact>, moment: &Series<Exact>, lower: Series<Exact>| {
        let rational = (moment.clone() * 3 - lower.over(&n)?).over(&(n + 1))?;
        Result::Ok((moment.derivative() + rational) / 4 + harmonic * moment)
    };
    let (harmonic, one) = (harmonic_near_origin()?, delta.clone() + 1);
    Ok([
        slope(delta.clone(), harmonic.clone(), &at_zero, lower_from(&delta, &at_zero, &at_one)?)?,
        slope(one.clone(), harmonic + one.recip()?, &at_one, (delta - 1) * &at_zero)?,
    ])
}

/// W(δ) and W(1 + δ) − W(δ) through order δ, from W(k) = (k + 1) Σ uₙ − Σ n uₙ + Σ_{m≥1} m u(k + 1 + m).
pub(super) fn double_sum_near_origin() -> Result<[Series<Exact>; 2]> {
    let (delta, [_, _, second, third]) = (Series::<Exact>::variable(2), continued_reduced_moments()?);
    let shifted =
        Sequence { first: delta.clone() + 2, moments: [second, third], epsilon: Series::integer(0) };
    let ([plain, weighted], (whole, whole_weighted)) =
        (shifted.power_sums(&Series::integer(0))?, reduced_moment_sums()?);
    let rise = Series::constant(whole) - plain;
    Ok([(delta + 1) * &rise - Series::constant(whole_weighted) + weighted, rise])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::precise::Real;

    /// The terms fall like 9⁻ⁿ, so 120 of them give over a hundred digits.
    #[test]
    fn the_closed_sums_are_those_of_the_terms() -> Result<()> {
        let [mut plain, mut weighted] = kernel_sums()?;
        for (n, term) in (2..).zip(kernel(120)?) {
            (plain, weighted) = (plain - &term, weighted - term * n);
        }
        for rest in [plain, weighted] {
            assert!(Real::constant(&rest, 1000)?.to_f64().abs() < 1e-110);
        }
        Ok(())
    }

    #[test]
    fn the_weight_that_links_the_two_sums_has_the_stated_factor() -> Result<()> {
        for m in 2..9 {
            let factor = moments::sequence()?.factor(|n| (n.clone() + 2).recip(), &Exact::integer(m))?;
            assert_eq!(factor, Exact::integer(16) - Exact::ratio(6, m + 1) + Exact::ratio(6, m + 2));
        }
        Ok(())
    }
}
