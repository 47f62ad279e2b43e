//! The swelling and M₄ as series in z.

use crate::Result;
use crate::exact::{Exact, Scalar, Series};
use crate::precise::Real;
use crate::theory::{inputs, three_dimensions};

/// α² and M₄.
pub struct InZ<T> {
    /// ⟨R²⟩ over that of the ideal chain.
    pub swelling: Series<T>,
    /// ⟨R⁴⟩/⟨R²⟩².
    pub m4: Series<T>,
}

impl<T: Scalar> InZ<T> {
    /// From c₀, c₁ and c₂ in the partition function Σ cₖ(−Nq²)ᵏ/k!, each of which is 1 for the ideal chain.
    fn of([norm, first, second]: [Series<T>; 3]) -> Result<Self> {
        Ok(Self { swelling: first.over(&norm)?, m4: (second * norm * 5 / 3).over(&first.powi(2))? })
    }
}

/// The first order, exactly, from the diagram G_a of (3.2) in d = 3.
///
/// Its loop is v(4π)^(−3/2) Γ(−½) √τ, between two free ends 1/(τ + q²). With z = v(4π)^(−3/2) √N, the coefficient of
/// (−q²)ᵏ is −Γ(−½) z (k + 1) τ^(−k−3/2), which turns back into a power of N over Γ(k + 3/2).
///
/// # Errors
/// Only if a step of the exact arithmetic is undefined.
pub fn first_order() -> Result<InZ<Exact>> {
    let gamma = |halves: i64| Exact::ratio(halves, 2).gamma();
    let coefficient = |k: i64| {
        Result::Ok(Series::new(
            0,
            vec![Exact::integer(1), -(gamma(-1)? * gamma(2 * k + 4)?).over(&gamma(2 * k + 3)?)?],
        ))
    };
    InZ::of([coefficient(0)?, coefficient(1)?, coefficient(2)?])
}

/// ∫ f dy/y from 0, for a series that vanishes there.
fn integral(f: &Series<Real>) -> Result<Series<Real>> {
    Ok(Series::new(1, (1..f.order()).map(|n| Ok(f.coefficient(n)? / i64::from(n))).collect::<Result<_>>()?))
}

/// Every order that the g-series give, in y = u/m at first. Their rounding is carried along as intervals.
pub(crate) fn from_the_flow(bits: u32) -> Result<InZ<Real>> {
    let read = |text| inputs::series(text, bits);
    let (beta, eta) = (read(inputs::G_BETA)?, read(inputs::G_ETA)?);
    // y dg/dy = −β(g) with g = y + …, so each round of log(g/y) = −∫ (1 + β/g) dy/y gains an order.
    let (rest, mut g) = (beta.shifted(-1) + 1, Series::variable(2));
    while g.order() < eta.order() {
        g = (-integral(&rest.compose(&g, Series::constant)?)?).exp()?.shifted(1);
    }
    let along = |series: &Series<Real>| series.compose(&g, Series::constant);
    let (eta, eta_2) = (along(&eta)?, along(&read(inputs::G_ETA_2)?)?);
    let (field, insertion) = ((-integral(&eta)?).exp()?, (-integral(&eta_2)?).exp()?);

    // dτ/d log m = m² Σ rₙyⁿ. So τ = m² + m² D(y) + r₂u² log m, and a constant that cancels in every ratio.
    let rate = ((-eta + 2) * &insertion).over(&field)?;
    let term = |n: i32| Ok(if n == 2 { Real::integer(0) } else { rate.coefficient(n)? / i64::from(2 - n) });
    let shift = Series::new(1, (1..rate.order()).map(term).collect::<Result<_>>()?);
    let u = Series::variable(rate.order() + 1) * Series::constant(Real::exact((1, 2), bits).gamma()? * 4);
    let of_logarithm = u.powi(2) * Series::constant(rate.coefficient(2)? / 2);

    // Expand exp(m²D), and integrate each power: ∫ d(m²)/(2πi) exp(m²) m^(−2p) = 1/Γ(p).
    let measure = rate * field / 2;
    let transform = |k: i32, measure: Series<Real>| {
        let (mut sum, mut power) = (Series::integer(0), measure);
        for j in 0..power.order() {
            for n in j..power.order().min(shift.order()) {
                let argument =
                    -of_logarithm.clone() + Series::constant(Real::exact((2 + 2 * k + n - 2 * j, 2), bits));
                sum = sum
                    + u.powi(n as u32) * Series::constant(power.coefficient(n)?) * argument.recip_gamma()?;
            }
            sum = sum.truncated(power.order());
            power = power * &shift / i64::from(j + 1);
        }
        Result::Ok(sum)
    };
    let shape = -along(&three_dimensions::two_point(bits)?.b2)? + 1;
    InZ::of([
        transform(0, measure.clone())?,
        transform(1, measure.clone())?,
        transform(2, measure * shape)? * 2,
    ])
}

#[test]
fn the_flow_gives_the_first_order_of_the_diagram() -> Result<()> {
    let (diagram, flow) = (first_order()?, from_the_flow(128)?);
    for (exact, enclosed) in [(diagram.swelling, flow.swelling), (diagram.m4, flow.m4)] {
        assert!((exact.coefficient(1)?.to_f64()? - enclosed.coefficient(1)?.to_f64()).abs() < 1e-15);
    }
    Ok(())
}
