//! The moments mₙ = ∫₀^∞ t²ⁿ K₁(t)³ dt, exactly.
//!
//! They follow by parts from one integral, ∫ t K₀³ dt = 3L/4, and so do those of d = 4 − ε.

use super::ladder::{DEPTH, Ladder};
use super::recurrence::{Recurrence, Sequence};
use crate::Result;
use crate::error::require;
use crate::exact::{Exact, Scalar, Series, Symbol};

/// The highest index written out in closed form.
pub const LARGEST_INDEX: u32 = 200;

/// The moment mₙ, which converges for n ≥ 2.
///
/// # Errors
/// If the moment diverges.
pub fn moment(n: u32) -> Result<Exact> {
    require!(n >= 2, Invalid, "the moment m_n of K1^3 diverges for n < 2, got {n}");
    require!(n <= LARGEST_INDEX, Limit, "moments are limited to n = {LARGEST_INDEX}, got {n}");
    Ok(Ladder::in_four_dimensions()?.nth(n as usize - 2).unwrap_or_default())
}

/// 4ⁿ n! (n+1)!, which turns mₙ into uₙ.
pub(super) fn normalization<T: Scalar>(n: &T) -> Result<T> {
    let power = (n.lift(&Symbol::Log2.into())? * n * 2).exp()?;
    Ok(power * (n.clone() + 1).gamma()? * (n.clone() + 2).gamma()?)
}

/// uₙ = mₙ/(4ⁿ n! (n+1)!), which falls off like 9⁻ⁿ.
///
/// # Errors
/// If the moment diverges.
pub fn reduced_moment(n: u32) -> Result<Exact> {
    moment(n)?.over(&normalization(&Exact::integer(n.into()))?)
}

/// The ε² coefficient b̂ₙ = −(−1)ⁿuₙ/8 of bₙ in (4.5); for n = 2 it is (3.17).
///
/// # Errors
/// Only if a step of the exact arithmetic is undefined.
pub fn b_hat(n: u32) -> Result<Exact> {
    Ok(reduced_moment(n)? / if n.is_multiple_of(2) { -8 } else { 8 })
}

/// uₙ in d = 4 − ε, through order ε: an eighth of the coefficient of (−x)ⁿ in the sunset, with each
/// loop in units of Γ(1 + ε/2)/(4π)^(d/2). It has poles for n = 0 and 1.
///
/// # Errors
/// Only if a step of the exact arithmetic is undefined.
pub fn reduced_moment_in_dimension(n: u32) -> Result<Series<Exact>> {
    require!(n <= LARGEST_INDEX, Limit, "moments are limited to n = {LARGEST_INDEX}, got {n}");
    reduced_moments_in_dimension()?.nth(n as usize).unwrap_or_else(|| Ok(Series::integer(0)))
}

/// The same for n = 0, 1, …: I₃(2n)/(4ⁿ n! (1 − ε/2)ₙ₊₁).
pub(super) fn reduced_moments_in_dimension() -> Result<impl Iterator<Item = Result<Series<Exact>>>> {
    // Relative to a double pole, order ε is the fourth.
    let (half, mut divisor) = (Series::<Exact>::variable(4) / 2, Series::integer(1));
    Ok((0..).zip(Ladder::in_dimension().with_the_moment_below()?).map(move |(n, moment)| {
        divisor = (-half.clone() + n + 1) * (4 * n).max(1) * &divisor;
        moment.over(&divisor)
    }))
}

/// `[a, b, c]` in the recurrence a uₙ₊₂ = b uₙ₊₁ − c uₙ that the ladder implies.
pub fn recurrence<T: Scalar>(n: &T) -> [T; 3] {
    let Recurrence { highest, middle, lowest } = Recurrence::at(n);
    [highest, middle, lowest]
}

/// The same in d = 4 − ε.
pub fn recurrence_in_dimension<T: Scalar>(n: &T, epsilon: &T) -> [T; 3] {
    let Recurrence { highest, middle, lowest } = Recurrence::in_dimension(n, epsilon);
    [highest, middle, lowest]
}

/// u₂, u₃, … in d = 4.
pub(super) fn sequence() -> Result<Sequence<Exact>> {
    Ok(Sequence {
        first: Exact::integer(2),
        moments: [reduced_moment(2)?, reduced_moment(3)?],
        epsilon: Exact::default(),
    })
}

/// Σ uₙ and Σ n uₙ over n ≥ 2.
///
/// # Errors
/// Only if a step of the exact arithmetic is undefined.
pub fn reduced_moment_sums() -> Result<(Exact, Exact)> {
    Ok(sequence()?.power_sums(&Exact::default())?.into())
}

/// K₁(t)³ through order t, with [`Symbol::Log`] for log t.
pub fn k1_cubed_near_origin() -> Series<Exact> {
    // K₁ = 1/t + Σ (t/2)²ʲ⁺¹ [log(t/2) + γ_E − (Hⱼ + Hⱼ₊₁)/2]/(j! (j+1)!).
    let log = Exact::from(Symbol::Log) - Exact::from(Symbol::Log2) + Exact::from(Symbol::Euler);
    let (first, third) = ((log.clone() - Exact::ratio(1, 2)) / 2, (log - Exact::ratio(5, 4)) / 16);
    Series::new(-1, vec![Exact::integer(1), Exact::default(), first, Exact::default(), third]).powi(3)
}

/// m(δ), m(1 + δ), … continued analytically, through order δ.
fn continued_moments<const COUNT: usize>() -> Result<[Series<Exact>; COUNT]> {
    let mut moments = Ladder::off_the_integers()?.with_the_moment_below()?;
    Ok(std::array::from_fn(|_| moments.next().unwrap_or_else(|| Series::integer(0))))
}

/// m(δ) and m(1 + δ) through their finite parts.
pub(super) fn divergent_moments() -> Result<[Series<Exact>; 2]> {
    Ok(continued_moments()?.map(|moment| moment.truncated(1)))
}

/// u(δ), u(1 + δ), … through order δ.
pub(super) fn continued_reduced_moments<const COUNT: usize>() -> Result<[Series<Exact>; COUNT]> {
    let (delta, mut moments) = (Series::<Exact>::variable(DEPTH), continued_moments::<COUNT>()?);
    let mut divisor = normalization(&delta.clone().truncated(4))?;
    for (n, moment) in (1..).zip(&mut moments) {
        *moment = moment.over(&divisor)?;
        divisor = divisor * (delta.clone() + n) * (delta.clone() + n + 1) * 4;
    }
    Ok(moments)
}

/// The constant A of (A.43), as the value at δ = 0 of the same integral with
/// a factor s²ᵟ, whose pieces are then known one by one.
///
/// # Errors
/// Only if a step of the exact arithmetic is undefined.
pub fn constant_a() -> Result<Exact> {
    let [m0, m1] = divergent_moments()?;
    let z = Series::<Exact>::variable(4) * 2;
    // ∫ sᶻ⁻¹ e^(−s/2) ds = 2ᶻ Γ(z), and with log(s/2) it is 2ᶻ Γ′(z).
    let power = z.lift(&Symbol::Log2.into()).and_then(|log| (log * &z).exp())?;
    let euler = z.lift(&Symbol::Euler.into())?;
    let subtracted = (z.clone() - 2).gamma()? / 4
        + (z.clone() - 1).gamma()? / 4
        + z.gamma()? * (euler * 3 / 2 - Series::ratio(3, 8))
        + z.gamma()?.derivative() * 3 / 4;
    let total = m0 + m1 / 4 - subtracted * power;
    require!(total.valuation() >= 0, Failed, "the subtraction in (A.43) leaves a pole");
    total.coefficient(0)
}
