//! The two-point function in d = 3, through the third order in the coupling g.
//!
//! A bubble is then elementary, and has its cut from m = 2 on. Closing it with a propagator, in the variable
//! y = 1/(m + 1), the coefficient of (−x)ⁿ in 1/D̃ is
//!
//! [−(g²/4) 9⁻ⁿ/n + g³ (Σ_{j≥2n} Aⱼ − 9⁻ⁿ/2n)]/(4n + 2),   Aⱼ = ∫ yʲ log((1 + y)/(1 − 3y)) dy from 0 to ⅓.

use super::inputs;
use crate::Result;
use crate::exact::{Scalar, Series};
use crate::precise::{Magnitude, Measured, Real};

/// b₂, S_M and S_Z as series in g.
pub struct TwoPoint {
    /// Its g⁴ term is an input.
    pub b2: Series<Real>,
    pub mass: Series<Real>,
    pub inverse_residue: Series<Real>,
}

/// A₀, A₁, …, by parts.
fn logarithmic_moments(count: usize, bits: u32) -> Result<Vec<Real>> {
    let logarithm = Real::exact((4, 3), bits).ln()?;
    // ∫ yⁿ/(1 + y) dy, Hₙ and 3⁻ⁿ.
    let (mut rest, mut harmonic, mut power) = (logarithm.clone(), Real::integer(0), Real::exact(1, bits));
    let mut moments = Vec::new();
    for n in 1..=count as i64 {
        (harmonic, power) = (harmonic + Real::ratio(1, n), power / 3);
        rest = -rest + power.clone() / n;
        moments.push(((logarithm.clone() + &harmonic) * &power - &rest) / n);
    }
    Ok(moments)
}

pub fn two_point(bits: u32) -> Result<TwoPoint> {
    let last = bits as usize / 3;
    let moments = logarithmic_moments(2 * last + 2, bits)?;
    // Aⱼ ≤ 3⁻ʲ A₀ with A₀ < 0.4. So at each order in g the coefficients beyond the last n, even times n,
    // add up to less than 9⁻ⁿ, and so do the Aⱼ that are left out.
    let neglected = Real::exact(0, bits).widened(Magnitude(-3.0 * last as f64));
    let in_g = |second: Real, third: Real| Series::new(2, vec![second, third]);

    let (mut later_moments, mut coefficient) = (neglected.clone(), Series::integer(0));
    let [mut sum, mut weighted] = [(); 2].map(|()| in_g(neglected.clone(), neglected.clone()));
    for n in (2..=last).rev() {
        later_moments = later_moments + &moments[2 * n] + &moments[2 * n + 1];
        let (threshold, n) = (Real::exact((1, 9), bits).powi(n as u32), n as i64);
        coefficient = in_g(threshold.clone() / (-4 * n), -threshold / (2 * n) + &later_moments) / (4 * n + 2);
        (sum, weighted) = (sum + &coefficient, weighted + coefficient.clone() * n);
    }
    let quartic =
        coefficient.coefficient(2)? * Real::spanning(&Measured::printed(inputs::G_B2_QUARTIC_RATIO)?, bits);
    Ok(TwoPoint { b2: coefficient.extended(quartic), mass: sum + 1, inverse_residue: -weighted + 1 })
}
