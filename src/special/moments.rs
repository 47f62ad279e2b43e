//! The moments mₙ = ∫₀^∞ t²ⁿ K₁(t)³ dt, exactly.
//!
//! One integral is taken from the literature: ∫ t K₀³ dt = 3L/4 (Bailey, Borwein,
//! Broadhurst and Glasser, "Elliptic integral evaluations of Bessel moments").
//! The rest follows by parts.

use crate::Result;
use crate::error::require;
use crate::exact::{Exact, Scalar, Series, Symbol};

/// The highest index written out in closed form.
pub const LARGEST_INDEX: u32 = 200;

/// m₂, m₃, …, by a ladder among Iⱼ(s) = ∫ tˢ K₀³⁻ʲ K₁ʲ dt:
/// (s + 1 − j) Iⱼ(s) = (3 − j) Iⱼ₊₁(s+1) + j Iⱼ₋₁(s+1).
fn ladder() -> impl Iterator<Item = Exact> {
    let i1_at_2 = Exact::from(Symbol::L) / 2;
    // The one rung with a boundary term: t³K₁³ → 1 at the origin.
    let mut i2 = Exact::ratio(1, 3);
    let mut i0 = (i1_at_2 - &i2) * 2;
    (3..).step_by(2).map(move |s: i64| {
        let i1 = i0.clone() * (s + 1) / 3;
        let i3 = i2.clone() * (s - 1) - i1.clone() * 2;
        i2 = i3.clone() * (s - 1) / 3;
        i0 = i1 * (s + 1) - i2.clone() * 2;
        i3
    })
}

/// The moment mₙ, which converges for n ≥ 2.
pub fn moment(n: u32) -> Result<Exact> {
    require!(n >= 2, Invalid, "the moment m_n of K1^3 diverges for n < 2, got {n}");
    require!(n <= LARGEST_INDEX, Limit, "moments are limited to n = {LARGEST_INDEX}, got {n}");
    Ok(ladder().nth(n as usize - 2).unwrap_or_default())
}

/// 4ⁿ n! (n+1)!, which turns mₙ into uₙ.
pub(super) fn normalization<T: Scalar>(n: &T) -> Result<T> {
    let power = (n.lift(&Symbol::Log2.into())? * n * 2).exp()?;
    Ok(power * (n.clone() + 1).gamma()? * (n.clone() + 2).gamma()?)
}

/// uₙ = mₙ/(4ⁿ n! (n+1)!), which falls off like 9⁻ⁿ.
pub fn reduced_moment(n: u32) -> Result<Exact> {
    moment(n)?.over(&normalization(&Exact::integer(n.into()))?)
}

/// The ε² coefficient b̂ₙ = −(−1)ⁿuₙ/8 of bₙ in (4.5); for n = 2 it is (3.17).
pub fn b_hat(n: u32) -> Result<Exact> {
    Ok(reduced_moment(n)? / if n.is_multiple_of(2) { -8 } else { 8 })
}

/// `highest` · uₙ₊₂ = `middle` · uₙ₊₁ − `lowest` · uₙ, which the ladder implies.
pub(super) struct Recurrence<T> {
    pub highest: T,
    pub middle: T,
    pub lowest: T,
}

impl<T: Scalar> Recurrence<T> {
    pub fn at(n: &T) -> Self {
        let n = || n.clone();
        Self {
            highest: (n() + 2) * (n() + 3) * 9,
            middle: ((n() + 2) * n() * 5 + 3) * 2,
            lowest: n() * (n() - 1),
        }
    }

    fn times(self, factor: &T) -> Self {
        Self { highest: self.highest * factor, middle: self.middle * factor, lowest: self.lowest * factor }
    }
}

/// `[a, b, c]` in the recurrence a uₙ₊₂ = b uₙ₊₁ − c uₙ that the ladder implies.
pub fn recurrence<T: Scalar>(n: &T) -> [T; 3] {
    let Recurrence { highest, middle, lowest } = Recurrence::at(n);
    [highest, middle, lowest]
}

/// Σ uₙ and Σ n uₙ over n ≥ 2.
///
/// Summing the recurrence with weights 1 and n leaves two linear relations
/// between these sums and the first two moments.
pub fn reduced_moment_sums() -> Result<(Exact, Exact)> {
    let (plain, weighted) = (SumRelation::new(0)?, SumRelation::new(1)?);
    // Cramer's rule.
    let determinant =
        plain.of_sum.clone() * &weighted.of_first_moment - plain.of_first_moment.clone() * &weighted.of_sum;
    let sum = plain.boundary.clone() * weighted.of_first_moment - plain.of_first_moment * &weighted.boundary;
    let first_moment = plain.of_sum * weighted.boundary - plain.boundary * weighted.of_sum;
    Ok((sum.over(&determinant)?, first_moment.over(&determinant)?))
}

/// `of_sum` · Σ uₙ + `of_first_moment` · Σ n uₙ = `boundary`.
struct SumRelation {
    of_sum: Exact,
    of_first_moment: Exact,
    boundary: Exact,
}

impl SumRelation {
    /// The recurrence times n^`power`, summed over n ≥ 2.
    fn new(power: u32) -> Result<Self> {
        let weighted = |n: Exact| Recurrence::at(&n).times(&n.powi(power));
        // uₘ is the highest term at n = m − 2, the middle one at n = m − 1, and the lowest at n = m.
        // The leading powers of m cancel among the three, which leaves a linear factor.
        let m = Exact::from(Symbol::K);
        let factor = weighted(m.clone() - 2).highest - weighted(m.clone() - 1).middle + weighted(m).lowest;
        // That counts u₂ and u₃ in the equations for n = 0 and 1, which are not in the sum.
        let (zeroth, first) = (weighted(Exact::integer(0)), weighted(Exact::integer(1)));
        Ok(Self {
            of_sum: factor.coefficient(Symbol::K, 0),
            of_first_moment: factor.coefficient(Symbol::K, 1),
            boundary: (zeroth.highest - first.middle) * reduced_moment(2)?
                + first.highest * reduced_moment(3)?,
        })
    }
}

/// K₁(t)³ through order t, with [`Symbol::Log`] for log t.
pub fn k1_cubed_near_origin() -> Series<Exact> {
    // K₁ = 1/t + Σ (t/2)²ʲ⁺¹ [log(t/2) + γ_E − (Hⱼ + Hⱼ₊₁)/2]/(j! (j+1)!).
    let log = Exact::from(Symbol::Log) - Exact::from(Symbol::Log2) + Exact::from(Symbol::Euler);
    let (first, third) = ((log.clone() - Exact::ratio(1, 2)) / 2, (log - Exact::ratio(5, 4)) / 16);
    Series::new(-1, vec![Exact::integer(1), Exact::default(), first, Exact::default(), third]).powi(3)
}

/// The pole of m at n + δ for n ≥ −1: ∫₀ t²ᵟ⁻¹ logᵠt dt = (−1)ᵠ q!/(2δ)ᵠ⁺¹.
fn polar_part(n: i32) -> Result<Series<Exact>> {
    let singular = k1_cubed_near_origin().coefficient(-2 * n - 1)?;
    let of = |q| singular.coefficient(Symbol::Log, q);
    Ok(Series::new(-3, vec![of(2) / 4, of(1) / -4, of(0) / 2]))
}

/// u(δ) and u(1 + δ), continued analytically, through their finite parts.
///
/// At n = δ and n = δ − 1 the recurrence multiplies the unknown finite part of
/// its lowest term by zero, so the poles alone determine the middle term.
pub(super) fn continued_reduced_moments() -> Result<[Series<Exact>; 2]> {
    let delta = Series::<Exact>::variable(4);
    let middle = |n: i32, highest: Series<Exact>| {
        let index = delta.clone() + i64::from(n);
        let lowest = polar_part(n)?.over(&normalization(&index)?)?;
        let step = Recurrence::at(&index);
        (step.highest * highest + step.lowest * lowest).over(&step.middle)
    };
    let at_one = middle(0, Series::new(0, vec![reduced_moment(2)?]))?;
    Ok([middle(-1, at_one.clone())?, at_one])
}

/// m(δ) and m(1 + δ) through their finite parts.
pub(super) fn continued_moments() -> Result<[Series<Exact>; 2]> {
    let delta = Series::<Exact>::variable(4);
    let [at_zero, at_one] = continued_reduced_moments()?;
    Ok([at_zero * normalization(&delta)?, at_one * normalization(&(delta + 1))?])
}

/// The constant A of (A.43), as the value at δ = 0 of the same integral with
/// a factor s²ᵟ, whose pieces are then known one by one.
pub fn constant_a() -> Result<Exact> {
    let [m0, m1] = continued_moments()?;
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
