//! The arithmetic that formulas are written against.

use std::fmt::Debug;
use std::ops::{Add, Div, Mul, Neg, Sub};

use super::Exact;
use crate::{Error, Result};

/// Keeps [`Scalar`] closed to other crates, so that it can gain methods.
pub trait Sealed {}

/// A kind of number: exact constants, enclosures of reals, or series over
/// either. A formula written for `Scalar` serves values and ε-expansions alike.
///
/// Dividing by the integer zero with `/` panics, as it does for integers;
/// [`over`](Scalar::over) is the checked division.
pub trait Scalar:
    Sealed
    + Clone
    + Debug
    + Neg<Output = Self>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + for<'a> Add<&'a Self, Output = Self>
    + for<'a> Sub<&'a Self, Output = Self>
    + for<'a> Mul<&'a Self, Output = Self>
    + Add<i64, Output = Self>
    + Sub<i64, Output = Self>
    + Mul<i64, Output = Self>
    + Div<i64, Output = Self>
{
    /// The integer `n`, exactly.
    fn integer(n: i64) -> Self;

    /// A constant as a number of the same kind and precision as `self`.
    ///
    /// # Errors
    /// If the result is infinite or undefined, or cannot be represented in this type.
    fn lift(&self, constant: &Exact) -> Result<Self>;

    /// Whether this is known to be exactly zero.
    fn is_zero(&self) -> bool;

    /// `Some(n)` if this is known to be exactly n/2.
    fn as_halves(&self) -> Option<i64>;

    /// The quotient `self / divisor`.
    ///
    /// # Errors
    /// If the result is infinite or undefined, or cannot be represented in this type.
    fn over(&self, divisor: &Self) -> Result<Self>;

    /// The exponential.
    ///
    /// # Errors
    /// If the result is infinite or undefined, or cannot be represented in this type.
    fn exp(&self) -> Result<Self>;

    /// The natural logarithm.
    ///
    /// # Errors
    /// If the result is infinite or undefined, or cannot be represented in this type.
    fn ln(&self) -> Result<Self>;

    /// Euler's Γ function.
    ///
    /// # Errors
    /// If the result is infinite or undefined, or cannot be represented in this type.
    fn gamma(&self) -> Result<Self>;

    /// The fraction `numerator / denominator`, exactly.
    fn ratio(numerator: i64, denominator: i64) -> Self {
        Self::integer(numerator) / denominator
    }

    /// The reciprocal.
    ///
    /// # Errors
    /// If the result is infinite or undefined, or cannot be represented in this type.
    fn recip(&self) -> Result<Self> {
        Self::integer(1).over(self)
    }

    /// 1/Γ, which is zero at the poles of Γ.
    ///
    /// # Errors
    /// If the result is infinite or undefined, or cannot be represented in this type.
    fn recip_gamma(&self) -> Result<Self> {
        match self.gamma() {
            Err(Error::Pole(_)) => Ok(Self::integer(0)),
            other => other?.recip(),
        }
    }

    /// A power with a whole exponent.
    fn powi(&self, exponent: u32) -> Self {
        match exponent {
            0 => Self::integer(1),
            1 => self.clone(),
            _ => {
                let root = self.powi(exponent / 2);
                let square = root.clone() * root;
                if exponent.is_multiple_of(2) { square } else { square * self }
            }
        }
    }

    /// A power of a positive base.
    ///
    /// # Errors
    /// If the result is infinite or undefined, or cannot be represented in this type.
    fn pow(&self, exponent: &Self) -> Result<Self> {
        (self.ln()? * exponent).exp()
    }
}

/// Derives every operator of [`Scalar`] from the methods `plus` and `times`,
/// which take `(self, &Self)`, and `scaled(self, numerator, denominator)`.
macro_rules! operators {
    ([$($generics:tt)*] $type:ty) => {
        impl<$($generics)*> $crate::exact::Sealed for $type {}
        operators!(@binary [$($generics)*] $type, Add, add, |a, b| a.plus(b));
        operators!(@binary [$($generics)*] $type, Sub, sub, |a, b| -(-a).plus(b));
        operators!(@binary [$($generics)*] $type, Mul, mul, |a, b| a.times(b));
        operators!(@integer [$($generics)*] $type, Add, add, |a, n| a.plus(&Self::integer(n)));
        operators!(@integer [$($generics)*] $type, Sub, sub, |a, n| a.plus(&-Self::integer(n)));
        operators!(@integer [$($generics)*] $type, Mul, mul, |a, n| a.scaled(n, 1));
        operators!(@integer [$($generics)*] $type, Div, div, |a, n| a.scaled(1, n));
        impl<$($generics)*> std::ops::Neg for $type {
            type Output = Self;
            fn neg(self) -> Self {
                self.scaled(-1, 1)
            }
        }
    };
    (@binary [$($generics:tt)*] $type:ty, $op:ident, $method:ident, |$a:ident, $b:ident| $body:expr) => {
        impl<$($generics)*> std::ops::$op<&$type> for $type {
            type Output = Self;
            fn $method(self, $b: &Self) -> Self {
                let $a = self;
                $body
            }
        }
        impl<$($generics)*> std::ops::$op for $type {
            type Output = Self;
            fn $method(self, other: Self) -> Self {
                std::ops::$op::$method(self, &other)
            }
        }
    };
    (@integer [$($generics:tt)*] $type:ty, $op:ident, $method:ident, |$a:ident, $n:ident| $body:expr) => {
        impl<$($generics)*> std::ops::$op<i64> for $type {
            type Output = Self;
            fn $method(self, $n: i64) -> Self {
                let $a = self;
                $body
            }
        }
    };
}
pub(crate) use operators;
