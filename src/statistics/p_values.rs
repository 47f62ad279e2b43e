//! The p-values of common test statistics.

use peroxide::fuga::inc_beta;
use rug::Float;

/// The p-value of this χ².
pub fn chi_square_p_value(chi_square: f64, degrees_of_freedom: usize) -> f64 {
    let (shape, x) = (degrees_of_freedom as f64 / 2.0, chi_square / 2.0);
    // The upper tail is below 2^shape·exp(−x/2). Where no double holds that, MPFR need not sum x terms.
    if shape - x / 2.0 < f64::MIN_POSITIVE.ln() {
        return 0.0;
    }
    let wide = |value: f64| Float::with_val(f64::MANTISSA_DIGITS, value);
    (wide(shape).gamma_inc(&wide(x.max(0.0))) / wide(shape).gamma()).to_f64()
}

/// The p-value of Hotelling's T², for a vector of `dimension` entries whose covariance comes from `blocks` blocks.
pub fn hotelling_p_value(t_square: f64, dimension: usize, blocks: usize) -> f64 {
    inc_beta(
        (blocks - dimension) as f64 / 2.0,
        dimension as f64 / 2.0,
        1.0 / (1.0 + t_square / (blocks - 1) as f64),
    )
}

/// The two-sided p-value of a standard normal variable.
pub fn normal_p_value(pull: f64) -> f64 {
    libm::erfc(pull.abs() / std::f64::consts::SQRT_2)
}

/// The two-sided p-value of Student's t.
pub fn student_p_value(t: f64, degrees_of_freedom: f64) -> f64 {
    // Past this it is the normal distribution, and the continued fraction would be slow.
    let degrees = degrees_of_freedom.clamp(1.0, 1000.0);
    if t.is_nan() { 1.0 } else { inc_beta(degrees / 2.0, 0.5, degrees / (degrees + t * t)) }
}

#[test]
fn p_values_match_their_closed_forms_in_two_dimensions() {
    for chi_square in [0.0, 1e-12, 3.0, 134.0, 1400.0_f64] {
        assert!((chi_square_p_value(chi_square, 2) / (-chi_square / 2.0).exp() - 1.0).abs() < 1e-14);
    }
    assert_eq!([1e9, f64::INFINITY].map(|chi_square| chi_square_p_value(chi_square, 15)), [0.0; 2]);
    assert!((hotelling_p_value(3.0, 2, 12) - (1.0 + 3.0 / 11.0_f64).powi(-5)).abs() < 1e-9);
}
