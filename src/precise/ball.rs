//! Midpoint–radius arithmetic on MPFR.

use std::cmp::Ordering;
use std::ops::{Add, Mul};

use rug::ops::{AddAssignRound, DivAssignRound, MulAssignRound, NegAssign};
use rug::{Float, Integer, Rational, float::Round};

use crate::error::require;
use crate::{Error, Result};

/// An upper bound on an absolute value, held as its base-2 logarithm so that
/// it cannot overflow. Operations round it up.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) struct Magnitude(pub f64);

impl Magnitude {
    pub const ZERO: Self = Self(f64::NEG_INFINITY);

    fn rounded_up(log2: f64) -> Self {
        Self(if log2.is_finite() { log2 + (log2.abs() + 4.0) * 4.0 * f64::EPSILON } else { log2 })
    }

    /// A bound on a double, or on what it was rounded from.
    pub fn above(value: f64) -> Self {
        Self::rounded_up(value.abs().log2())
    }

    pub fn of(value: &Float) -> Self {
        let (mantissa, exponent) = value.to_f64_exp();
        Self::rounded_up(mantissa.abs().log2() + f64::from(exponent))
    }

    fn of_integer(value: &Integer) -> Self {
        let (mantissa, exponent) = value.to_f64_exp();
        Self::rounded_up(mantissa.abs().log2() + f64::from(exponent))
    }

    /// A bound on 1/x for any x within rounding of this magnitude.
    fn inverse(self) -> Self {
        Self::rounded_up(Self::rounded_up(Self::rounded_up(-self.0).0).0)
    }
}

impl Add for Magnitude {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        let (large, small) = if self > other { (self, other) } else { (other, self) };
        if small == Self::ZERO {
            return large;
        } else if large.0 - small.0 > 52.0 {
            return Self::rounded_up(large.0);
        }
        Self::rounded_up(large.0 + (1.0 + (small.0 - large.0).exp2()).log2())
    }
}

impl Mul for Magnitude {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        Self::rounded_up(f64::add(self.0, other.0))
    }
}

/// The interval `mid ± radius`. Each operation encloses its true result.
#[derive(Clone, Debug)]
pub(crate) struct Ball {
    pub mid: Float,
    pub radius: Magnitude,
}

impl Ball {
    /// Encloses a value that MPFR rounded correctly to `mid`.
    pub fn rounded(mid: Float) -> Self {
        Self::after(mid, Ordering::Less, Magnitude::ZERO)
    }

    pub fn from_rational(value: &Rational, bits: u32) -> Self {
        let (mid, rounding) = Float::with_val_round(bits, value, Round::Nearest);
        Self::after(mid, rounding, Magnitude::ZERO)
    }

    pub fn from_integer(value: &Integer, bits: u32) -> Self {
        let (mid, rounding) = Float::with_val_round(bits, value, Round::Nearest);
        Self::after(mid, rounding, Magnitude::ZERO)
    }

    /// Adds the error of the rounding that produced `mid`, if there was one.
    fn after(mid: Float, rounding: Ordering, radius: Magnitude) -> Self {
        let half_ulp = match mid.get_exp() {
            Some(exponent) if rounding.is_ne() => {
                Magnitude(f64::from(exponent) - f64::from(mid.prec()) - 1.0)
            }
            _ => Magnitude::ZERO,
        };
        Self { mid, radius: radius + half_ulp }
    }

    pub fn widened(self, error: Magnitude) -> Self {
        Self { radius: self.radius + error, ..self }
    }

    /// The same interval with a midpoint of `bits` bits.
    pub fn with_bits(mut self, bits: u32) -> Self {
        let rounding = self.mid.set_prec_round(bits, Round::Nearest);
        Self::after(self.mid, rounding, self.radius)
    }

    fn at_least(self, bits: u32) -> Self {
        if self.mid.prec() < bits { self.with_bits(bits) } else { self }
    }

    /// Multiplies by 2^`exponent`, exactly.
    pub fn shift(&mut self, exponent: i64) {
        self.mid <<= exponent as isize;
        self.radius = self.radius * Magnitude(exponent as f64);
    }

    /// A bound on every member.
    pub fn magnitude(&self) -> Magnitude {
        Magnitude::of(&self.mid) + self.radius
    }

    /// The number of leading bits that are certain.
    pub fn accuracy(&self) -> f64 {
        if self.radius == Magnitude::ZERO {
            f64::INFINITY
        } else {
            Magnitude::of(&self.mid).0 - self.radius.0
        }
    }

    /// A bound on 1/x over the ball, which must keep clear of zero.
    fn inverse_magnitude(&self) -> Result<Magnitude> {
        let accuracy = self.accuracy();
        if self.mid.is_zero() || accuracy < 1.0 {
            return Err(Error::Imprecise);
        }
        // 1/(1 − t) ≤ 1 + 2t for t ≤ ½.
        Ok(Magnitude::of(&self.mid).inverse() * (Magnitude(0.0) + Magnitude(1.01 - accuracy)))
    }

    pub fn plus(self, other: &Self) -> Self {
        let Self { mut mid, radius } = self.at_least(other.mid.prec());
        let rounding = mid.add_assign_round(&other.mid, Round::Nearest);
        Self::after(mid, rounding, radius + other.radius)
    }

    pub fn plus_rational(mut self, other: &Rational) -> Self {
        let rounding = match other.is_integer() {
            true => self.mid.add_assign_round(other.numer(), Round::Nearest),
            false => self.mid.add_assign_round(other, Round::Nearest),
        };
        Self::after(self.mid, rounding, self.radius)
    }

    pub fn times(self, other: &Self) -> Self {
        let Self { mut mid, radius } = self.at_least(other.mid.prec());
        let radius = Magnitude::of(&mid) * other.radius + other.magnitude() * radius;
        let rounding = mid.mul_assign_round(&other.mid, Round::Nearest);
        Self::after(mid, rounding, radius)
    }

    /// The ball times `numerator / denominator`; neither is zero.
    pub fn scaled(mut self, numerator: &Integer, denominator: &Integer) -> Self {
        if let (Some(numerator), Some(denominator)) = (numerator.to_i64(), denominator.to_i64()) {
            return self.scaled_by_words(numerator, denominator);
        }
        let rounding = self.mid.mul_assign_round(numerator, Round::Nearest);
        self = Self::after(self.mid, rounding, self.radius * Magnitude::of_integer(numerator));
        let rounding = self.mid.div_assign_round(denominator, Round::Nearest);
        Self::after(self.mid, rounding, self.radius * Magnitude::of_integer(denominator).inverse())
    }

    pub fn scaled_by_words(mut self, numerator: i64, denominator: i64) -> Self {
        let size = |word: i64| Magnitude::rounded_up((word as f64).abs().log2());
        if numerator == -1 {
            self.mid.neg_assign();
        } else if numerator != 1 {
            let rounding = self.mid.mul_assign_round(numerator, Round::Nearest);
            self = Self::after(self.mid, rounding, self.radius * size(numerator));
        }
        if denominator != 1 {
            let rounding = self.mid.div_assign_round(denominator, Round::Nearest);
            self = Self::after(self.mid, rounding, self.radius * size(denominator).inverse());
        }
        self
    }

    pub fn over(self, divisor: &Self) -> Result<Self> {
        let inverse = divisor.inverse_magnitude()?;
        let Self { mut mid, radius } = self.at_least(divisor.mid.prec());
        let radius = (radius + Magnitude::of(&mid) * inverse * divisor.radius) * inverse;
        let rounding = mid.div_assign_round(&divisor.mid, Round::Nearest);
        Ok(Self::after(mid, rounding, radius))
    }

    pub fn exp(self) -> Result<Self> {
        if self.radius.0 > 0.0 {
            return Err(Error::Imprecise);
        }
        require!(self.mid.to_f64().abs() < 1e8, Limit, "an exponential exceeds e^(±10^8)");
        let value = Self::rounded(self.mid.exp());
        // eʳ − 1 ≤ 2r for r ≤ 1.
        let error = value.magnitude() * self.radius * Magnitude(1.0);
        Ok(value.widened(error))
    }

    pub fn sqrt(self) -> Result<Self> {
        // The slope is below 1/√x over the ball.
        let error = self.radius * Magnitude(self.inverse_magnitude()?.0 / 2.0);
        require!(self.mid > 0, Invalid, "square root of a negative number");
        Ok(Self::rounded(self.mid.sqrt()).widened(error))
    }

    pub fn ln(self) -> Result<Self> {
        let error = self.radius * self.inverse_magnitude()?;
        require!(self.mid > 0, Invalid, "logarithm of a negative number");
        Ok(Self::rounded(self.mid.ln()).widened(error))
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn encloses(ball: &Ball, truth: &Float) -> bool {
        Magnitude::of(&Float::with_val(600, truth - &ball.mid)).0 <= ball.radius.0 + 1e-9
    }

    proptest! {
        #![proptest_config(crate::seeded(300))]

        #[test]
        fn a_chain_of_operations_encloses_the_truth(
            a in 1..10_000_i32, b in 1..10_000_i32, c in -999..999_i32, bits in 30..200_u32,
        ) {
            let (x, y) = (Rational::from((a, b)), Rational::from((c, 997)));
            let (ball_x, ball_y) = (Ball::from_rational(&x, bits), Ball::from_rational(&y, bits));
            let ball = ball_x.clone().ln()?.times(&ball_y).exp()?.plus(&ball_y).over(&ball_x)?;
            let ball = ball.scaled(&c.into(), &b.into()).plus_rational(&y);
            let truth = ((Float::with_val(600, &x).ln() * &y).exp() + &y) / &x * c / b + &y;
            prop_assert!(encloses(&ball, &truth));
            prop_assert!(ball.radius.0 < 50.0 - f64::from(bits));
        }

        #[test]
        fn a_sum_of_magnitudes_is_a_tight_bound(a in -60.0..60.0_f64, b in -60.0..60.0_f64) {
            let excess = (Magnitude(a) + Magnitude(b)).0 - (a.exp2() + b.exp2()).log2();
            prop_assert!((-1e-14..1e-12).contains(&excess), "{excess}");
        }
    }
}
