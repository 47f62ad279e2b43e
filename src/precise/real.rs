//! Real numbers that stay exact for as long as they are rational.

use num_bigint::{BigInt, Sign};
use num_rational::BigRational;
use rug::{Float, Integer, Rational, integer::Order, rational::MiniRational};

use super::{Ball, Magnitude, Measured, Number, constants, gamma};
use crate::error::require;
use crate::exact::{Exact, Scalar, operators};
use crate::{Error, Result};

/// A real number: exact, or enclosed. Exact arguments are what let Γ use binary
/// splitting, poles be recognized, and a zero be printed as zero.
#[derive(Clone, Debug)]
pub(crate) enum Real {
    /// A small integer, as indices are: it needs no allocation and no gcd. With it
    /// goes the precision at which functions of it are enclosed.
    Word(i64, u32),
    /// Any other rational, with the same.
    Fraction(Rational, u32),
    Enclosed(Ball),
}

/// The precision of a number that was given none.
const LEAST_BITS: u32 = 64;

impl Real {
    pub fn exact(value: impl Into<Rational>, bits: u32) -> Self {
        let (value, bits) = (value.into(), bits.max(LEAST_BITS));
        match value.numer().to_i64() {
            Some(word) if value.is_integer() => Self::Word(word, bits),
            _ => Self::Fraction(value, bits),
        }
    }

    /// The interval that a measured value spans.
    pub fn spanning(value: &Measured, bits: u32) -> Self {
        let centre = Self::exact(value.value().0.clone(), bits);
        if value.is_exact() {
            return centre;
        }
        centre.widened(Self::exact(value.error().0.clone(), bits).magnitude())
    }

    /// The interval as a value with an error. A radius that only the arithmetic left counts as none.
    pub fn to_measured(&self) -> Result<Measured> {
        let ball = self.clone().into_ball();
        let is_rounding = ball.accuracy() > f64::from(self.bits()) / 2.0;
        let radius = Rational::from_f64(if is_rounding { 0.0 } else { ball.radius.0.exp2() });
        let (value, error) =
            self.to_rational().or(ball.mid.to_rational()).zip(radius).ok_or(Error::Imprecise)?;
        Measured::new(Number(value), Number(error))
    }

    /// The value of a closed form.
    pub fn constant(value: &Exact, bits: u32) -> Result<Self> {
        let integer = |n: &BigInt| {
            let (sign, digits) = n.to_u64_digits();
            Integer::from_digits(&digits, Order::Lsf) * if sign == Sign::Minus { -1 } else { 1 }
        };
        let rational = |q: BigRational| Self::exact((integer(q.numer()), integer(q.denom())), bits);
        value.evaluate(rational, |symbol, power| {
            constants::enclose((symbol, power), bits.max(LEAST_BITS)).map(Self::Enclosed)
        })
    }

    pub fn bits(&self) -> u32 {
        match self {
            Self::Word(_, bits) | Self::Fraction(_, bits) => *bits,
            Self::Enclosed(ball) => ball.mid.prec(),
        }
    }

    /// The value, if it is exact.
    pub fn to_rational(&self) -> Option<Rational> {
        match self {
            Self::Word(word, _) => Some((*word).into()),
            Self::Fraction(value, _) => Some(value.clone()),
            Self::Enclosed(_) => None,
        }
    }

    pub fn into_ball(self) -> Ball {
        match self {
            Self::Word(word, bits) => Ball::from_integer(&word.into(), bits),
            Self::Fraction(value, bits) => Ball::from_rational(&value, bits),
            Self::Enclosed(ball) => ball,
        }
    }

    /// Gives up exactness, which in a long recurrence would only grow the digits.
    pub fn enclosed(self) -> Self {
        Self::Enclosed(self.into_ball())
    }

    pub fn widened(self, error: Magnitude) -> Self {
        Self::Enclosed(self.into_ball().widened(error))
    }

    pub fn magnitude(&self) -> Magnitude {
        match self {
            Self::Enclosed(ball) => ball.magnitude(),
            exact => exact.clone().into_ball().magnitude(),
        }
    }

    pub fn midpoint(&self) -> Float {
        self.clone().into_ball().mid
    }

    pub fn to_f64(&self) -> f64 {
        self.midpoint().to_f64()
    }

    /// An operation on two exact numbers: on words if it does not overflow.
    fn combine(
        &self,
        other: &Self,
        on_words: fn(i64, i64) -> Option<i64>,
        on_rationals: fn(Rational, Rational) -> Rational,
    ) -> Self {
        let bits = self.bits().max(other.bits());
        if let (Self::Word(a, _), Self::Word(b, _)) = (self, other)
            && let Some(word) = on_words(*a, *b)
        {
            return Self::Word(word, bits);
        }
        Self::exact(
            on_rationals(self.to_rational().unwrap_or_default(), other.to_rational().unwrap_or_default()),
            bits,
        )
    }

    fn plus(self, other: &Self) -> Self {
        match (self, other) {
            (Self::Enclosed(a), Self::Enclosed(b)) => Self::Enclosed(a.plus(b)),
            (Self::Enclosed(a), Self::Word(0, _)) => Self::Enclosed(a),
            (Self::Enclosed(a), Self::Word(b, _)) => {
                Self::Enclosed(a.plus_rational(&MiniRational::from(*b).borrow()))
            }
            (Self::Enclosed(a), Self::Fraction(b, _)) => Self::Enclosed(a.plus_rational(b)),
            (exact, Self::Enclosed(_)) => other.clone().plus(&exact),
            (exact, _) => exact.combine(other, i64::checked_add, |a, b| a + b),
        }
    }

    fn times(self, other: &Self) -> Self {
        match (self, other) {
            (Self::Enclosed(a), Self::Enclosed(b)) => Self::Enclosed(a.times(b)),
            (ball @ Self::Enclosed(_), Self::Word(b, _)) => ball.scaled(*b, 1),
            (Self::Enclosed(a), Self::Fraction(b, _)) => Self::Enclosed(a.scaled(b.numer(), b.denom())),
            (exact, Self::Enclosed(_)) => other.clone().times(&exact),
            (exact, _) => exact.combine(other, i64::checked_mul, |a, b| a * b),
        }
    }

    fn scaled(self, numerator: i64, denominator: i64) -> Self {
        assert!(denominator != 0, "division by zero");
        match self {
            _ if numerator == 0 => Self::Word(0, self.bits()),
            Self::Enclosed(ball) => Self::Enclosed(ball.scaled_by_words(numerator, denominator)),
            exact if denominator == 1 => exact.times(&Self::integer(numerator)),
            exact => exact.times(&Self::exact((numerator, denominator), LEAST_BITS)),
        }
    }
}

operators!([] Real);

impl Scalar for Real {
    fn integer(n: i64) -> Self {
        Self::Word(n, LEAST_BITS)
    }

    fn lift(&self, constant: &Exact) -> Result<Self> {
        Self::constant(constant, self.bits())
    }

    fn is_zero(&self) -> bool {
        matches!(self, Self::Word(0, _))
    }

    fn as_halves(&self) -> Option<i64> {
        let twice = self.to_rational()? * 2_u32;
        twice.is_integer().then(|| twice.numer().to_i64())?
    }

    fn over(&self, divisor: &Self) -> Result<Self> {
        require!(!divisor.is_zero(), Pole, "division by zero");
        Ok(match (self, divisor) {
            (Self::Enclosed(a), Self::Enclosed(b)) => Self::Enclosed(a.clone().over(b)?),
            (Self::Enclosed(_), Self::Word(word, _)) => self.clone().scaled(1, *word),
            (_, Self::Enclosed(ball)) => {
                Self::Enclosed(Ball::from_integer(Integer::ONE, ball.mid.prec()).over(ball)?) * self
            }
            (_, exact) => {
                self.clone() * Self::exact(exact.to_rational().unwrap_or_default().recip(), exact.bits())
            }
        })
    }

    fn exp(&self) -> Result<Self> {
        if self.is_zero() {
            return Ok(self.clone() + 1);
        }
        self.clone().into_ball().exp().map(Self::Enclosed)
    }

    fn ln(&self) -> Result<Self> {
        require!(!self.is_zero(), Pole, "logarithm of zero");
        match self {
            Self::Word(1, bits) => Ok(Self::Word(0, *bits)),
            _ => self.clone().into_ball().ln().map(Self::Enclosed),
        }
    }

    fn pow(&self, exponent: &Self) -> Result<Self> {
        match exponent.as_halves() {
            Some(halves @ 1..=8) => Ok(Self::Enclosed(self.clone().into_ball().sqrt()?).powi(halves as u32)),
            _ => (self.ln()? * exponent).exp(),
        }
    }

    fn gamma(&self) -> Result<Self> {
        let z =
            self.to_rational().ok_or_else(|| Error::NotExact("Gamma of an irrational argument".into()))?;
        gamma::gamma(&z, self.bits())
    }
}
