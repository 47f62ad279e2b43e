//! log Γ, ψ, ψ′ and ψ″ of a complex argument in double precision, by Stirling's series.

use num_complex::Complex64 as Complex;

/// The Bernoulli numbers B₂, B₄, …, B₁₄.
const BERNOULLI: [f64; 7] = [1. / 6., -1. / 30., 1. / 42., -1. / 30., 5. / 66., -691. / 2730., 7. / 6.];

/// Raises z by whole steps until seven terms of Stirling's series suffice,
/// calling `passing` on each value left behind.
fn raised(mut z: Complex, mut passing: impl FnMut(Complex)) -> Complex {
    while z.re < 0.0 || z.norm_sqr() < 121.0 {
        passing(z);
        z += 1.0;
    }
    z
}

/// Σ B₂ₙ z^(2−2n)/`divisor`(2n).
fn stirling_sum(z: Complex, divisor: impl Fn(f64) -> f64) -> Complex {
    let step = (z * z).inv();
    let terms = BERNOULLI.iter().enumerate().rev();
    terms.fold(Complex::ZERO, |sum, (n, b)| sum * step + b / divisor(2.0 * (n + 1) as f64))
}

/// A logarithm of Γ(z), on no particular branch.
pub(crate) fn ln_gamma(z: Complex) -> Complex {
    let mut product = Complex::ONE;
    let z = raised(z, |passed| product *= passed);
    let series = stirling_sum(z, |m| m * (m - 1.0)) / z;
    (z - 0.5) * z.ln() - z + 0.5 * std::f64::consts::TAU.ln() + series - product.ln()
}

/// log |Γ(x)|.
pub(crate) fn real_ln_gamma(x: f64) -> f64 {
    ln_gamma(x.into()).re
}

/// ψ(z), ψ′(z) and ψ″(z).
pub(crate) struct Polygamma {
    pub digamma: Complex,
    pub trigamma: Complex,
    pub tetragamma: Complex,
}

pub(crate) fn polygamma(z: Complex) -> Polygamma {
    let [mut first, mut second, mut third] = [Complex::ZERO; 3];
    let z = raised(z, |passed| {
        first -= passed.inv();
        second += passed.powi(-2);
        third -= 2.0 * passed.powi(-3);
    });
    let inverse = z.inv();
    Polygamma {
        digamma: first + z.ln() - inverse * (0.5 + inverse * stirling_sum(z, |m| m)),
        trigamma: second + inverse * (1.0 + inverse * (0.5 + inverse * stirling_sum(z, |_| 1.0))),
        tetragamma: third
            - inverse * inverse * (1.0 + inverse * (1.0 + inverse * stirling_sum(z, |m| (m + 1.0).recip()))),
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::seeded(200))]

        #[test]
        fn reflection_formulas_hold(re in -6.0..6.0_f64, im in 0.05..20.0_f64) {
            let z = Complex::new(re, im);
            let (sine, cosine) = ((PI * z).sin(), (PI * z).cos());
            prop_assert!(((ln_gamma(z) + ln_gamma(1.0 - z)).exp() * sine - PI).norm() < 1e-12);
            let (here, mirrored) = (polygamma(z), polygamma(1.0 - z));
            prop_assert!((mirrored.digamma - here.digamma - PI * cosine / sine).norm() < 1e-12);
            prop_assert!((mirrored.trigamma + here.trigamma - (PI / sine).powi(2)).norm() < 1e-10);
            prop_assert!((mirrored.tetragamma - here.tetragamma - 2.0 * (PI / sine).powi(3) * cosine).norm() < 1e-8);
        }
    }
}
