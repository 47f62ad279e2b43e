//! Laurent polynomials over ℚ in a fixed set of symbols.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::{Scalar, operators};
use crate::error::require;
use crate::{Error, Result};

/// A generator of the ring [`Exact`]: a constant, or a variable that a
/// derivation keeps open.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Symbol {
    /// Euler's constant γ_E.
    Euler,
    /// √π.
    SqrtPi,
    /// Apéry's constant ζ(3).
    Zeta3,
    /// L = L₋₃(2) = 1 − 1/2² + 1/4² − 1/5² + …
    L,
    /// log 2.
    Log2,
    /// log π.
    LogPi,
    /// The arbitrary parameter r of (A.7).
    R,
    /// log r.
    LogR,
    /// The logarithm of the variable in an asymptotic form.
    Log,
    /// The index k in Σ cₖ(−x)ᵏ/k!.
    K,
    /// The harmonic number Hₖ = Σ 1/n.
    H,
    /// Sₖ = Hₖ² + Σ 1/n².
    S,
    /// Wₖ = Σ (k + 1 − n) uₙ over 2 ≤ n ≤ k, with uₙ = mₙ/(4ⁿ n! (n+1)!).
    W,
    /// ζ(5).
    Zeta5,
    /// T = −0.6729…, the term of order ε in the two-loop vacuum integral L + εT + …
    T,
    /// Cₖ = 3 Σ Sₙ/n, the next sum after Hₖ and Sₖ.
    C,
    /// Vₖ = Σ (k + 1 − n) vₙ over 2 ≤ n ≤ k, with the [three-loop](crate::special::three_loops) vₙ.
    V,
}

impl Symbol {
    pub(super) const ALL: [Self; 17] = {
        use Symbol::*;
        [Euler, SqrtPi, Zeta3, L, Log2, LogPi, R, LogR, Log, K, H, S, W, Zeta5, T, C, V]
    };
}

/// The power of each symbol, in the order of [`Symbol::ALL`].
pub(super) type Monomial = [i32; Symbol::ALL.len()];
const UNIT: Monomial = [0; Symbol::ALL.len()];

/// An element of ℚ[γ_E, π^±½, ζ(3), ζ(5), L, T, log 2, log π], possibly with variables.
///
/// Equality is equality of polynomials. The text form parses back:
///
/// ```
/// let a: eedf::exact::Exact = "(5*L - 5 - 2*pi^2)/16".parse()?;
/// assert_eq!(a.to_string().parse::<eedf::exact::Exact>()?, a);
/// # Ok::<(), eedf::Error>(())
/// ```
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Exact {
    /// No coefficient is zero.
    pub(super) terms: BTreeMap<Monomial, BigRational>,
}

impl From<Symbol> for Exact {
    fn from(symbol: Symbol) -> Self {
        Self::power(symbol, 1)
    }
}

impl Exact {
    /// The constant π.
    pub fn pi() -> Self {
        Self::power(Symbol::SqrtPi, 2)
    }

    /// ζ(n) for n from 2 to 5.
    ///
    /// # Errors
    /// If the result is not in the ring of constants.
    pub fn zeta(n: i32) -> Result<Self> {
        match n {
            2 => Ok(Self::pi().powi(2) / 6),
            3 => Ok(Symbol::Zeta3.into()),
            4 => Ok(Self::pi().powi(4) / 90),
            5 => Ok(Symbol::Zeta5.into()),
            _ => Err(Error::NotExact(format!("zeta({n})"))),
        }
    }

    /// Replaces a symbol by a value.
    ///
    /// # Errors
    /// If the result is not in the ring of constants.
    pub fn substitute(&self, symbol: Symbol, value: &Self) -> Result<Self> {
        let base = |other| if other == symbol { value.clone() } else { Self::from(other) };
        self.evaluate(Self::rational, |other, power| Ok(base(other).powi(power)))
    }

    /// The coefficient of `symbol` raised to `power`.
    pub fn coefficient(&self, symbol: Symbol, power: i32) -> Self {
        self.split(&[symbol]).remove(&[power]).unwrap_or_default()
    }

    /// The coefficient of each product of powers of `symbols` that occurs.
    pub(crate) fn split<const N: usize>(&self, symbols: &[Symbol; N]) -> BTreeMap<[i32; N], Self> {
        let mut parts = BTreeMap::<_, Self>::new();
        for (monomial, coefficient) in &self.terms {
            let mut rest = *monomial;
            let powers = symbols.map(|symbol| std::mem::take(&mut rest[symbol as usize]));
            parts.entry(powers).or_default().accumulate(rest, coefficient.clone());
        }
        parts
    }

    /// The least integer that makes every coefficient whole.
    pub(crate) fn denominator(&self) -> BigInt {
        // Multiplying by what is left of each denominator builds their least common multiple.
        self.terms
            .values()
            .fold(BigInt::one(), |common, coefficient| (coefficient * &common).denom() * common)
    }

    /// Whether the symbol occurs.
    pub fn contains(&self, symbol: Symbol) -> bool {
        self.terms.keys().any(|monomial| monomial[symbol as usize] != 0)
    }

    /// The value in another kind of number, given its rationals and the positive powers of its symbols.
    pub(crate) fn evaluate<T: Scalar>(
        &self,
        rational: impl Fn(BigRational) -> T,
        power_of: impl Fn(Symbol, u32) -> Result<T>,
    ) -> Result<T> {
        let mut sum = rational(BigRational::zero());
        for (monomial, coefficient) in &self.terms {
            let mut term = rational(coefficient.clone());
            for (symbol, power) in factors(monomial) {
                let factor = power_of(symbol, power.unsigned_abs())?;
                term = if power > 0 { term * factor } else { term.over(&factor)? };
            }
            sum = sum + term;
        }
        Ok(sum)
    }

    pub(crate) fn rational(value: BigRational) -> Self {
        Self::term(UNIT, value)
    }

    pub(super) fn as_rational(&self) -> Option<BigRational> {
        match self.single_term() {
            Some((&UNIT, value)) => Some(value.clone()),
            _ => self.terms.is_empty().then(BigRational::zero),
        }
    }

    fn power(symbol: Symbol, power: i32) -> Self {
        let mut monomial = UNIT;
        monomial[symbol as usize] = power;
        Self::term(monomial, BigRational::one())
    }

    fn term(monomial: Monomial, coefficient: BigRational) -> Self {
        let mut result = Self::default();
        result.accumulate(monomial, coefficient);
        result
    }

    fn single_term(&self) -> Option<(&Monomial, &BigRational)> {
        self.terms.first_key_value().filter(|_| self.terms.len() == 1)
    }

    fn accumulate(&mut self, monomial: Monomial, coefficient: BigRational) {
        let sum = match self.terms.remove(&monomial) {
            Some(present) => present + coefficient,
            None => coefficient,
        };
        if !sum.is_zero() {
            self.terms.insert(monomial, sum);
        }
    }

    fn plus(mut self, other: &Self) -> Self {
        for (monomial, coefficient) in &other.terms {
            self.accumulate(*monomial, coefficient.clone());
        }
        self
    }

    fn times(self, other: &Self) -> Self {
        let mut product = Self::default();
        for (left, a) in &self.terms {
            for (right, b) in &other.terms {
                product.accumulate(std::array::from_fn(|i| left[i] + right[i]), a * b);
            }
        }
        product
    }

    fn scaled(mut self, numerator: i64, denominator: i64) -> Self {
        let factor = BigRational::new(numerator.into(), denominator.into());
        self.terms.retain(|_, coefficient| {
            *coefficient *= &factor;
            numerator != 0
        });
        self
    }
}

operators!([] Exact);

/// The symbols that occur in a monomial, with their powers.
pub(super) fn factors(monomial: &Monomial) -> impl Iterator<Item = (Symbol, i32)> {
    Symbol::ALL.into_iter().zip(*monomial).filter(|&(_, power)| power != 0)
}

/// The exponent n if `value` is 2ⁿ.
fn binary_logarithm(value: &BigRational) -> Option<i64> {
    let of = |n: &BigInt| n.trailing_zeros().filter(|zeros| zeros + 1 == n.bits());
    let exponent = of(value.numer())? as i64 - of(value.denom())? as i64;
    value.is_positive().then_some(exponent)
}

/// The largest argument of Γ, and the largest power of 2 or π, written out exactly.
const LARGEST_ARGUMENT: i64 = 10_000;

impl Scalar for Exact {
    fn integer(n: i64) -> Self {
        Self::rational(BigRational::from_integer(n.into()))
    }

    fn lift(&self, constant: &Exact) -> Result<Self> {
        Ok(constant.clone())
    }

    fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    fn as_halves(&self) -> Option<i64> {
        let twice = self.as_rational()? * BigInt::from(2);
        twice.is_integer().then(|| twice.to_i64())?
    }

    fn over(&self, divisor: &Self) -> Result<Self> {
        require!(!divisor.is_zero(), Pole, "division by zero");
        let (monomial, coefficient) =
            divisor.single_term().ok_or_else(|| Error::NotExact(format!("1/({divisor})")))?;
        Ok(Self::term(monomial.map(|power| -power), coefficient.recip()) * self)
    }

    /// Exact on a·log 2 + b·log π + c·log r with whole a, 2b and c.
    fn exp(&self) -> Result<Self> {
        let not_exact = || Error::NotExact(format!("exp({self})"));
        let mut rest = self.clone();
        let mut take = |symbol: Symbol, multiple: i64| {
            let weight = self.coefficient(symbol, 1);
            rest = rest.clone() - weight.clone() * Self::from(symbol);
            let halves = (weight * multiple).as_halves();
            let whole = halves.filter(|n| n % 2 == 0 && n.abs() <= 2 * LARGEST_ARGUMENT);
            whole.map(|n| (n / 2) as i32).ok_or_else(not_exact)
        };
        let result = Self::rational(BigRational::from_integer(2.into()).pow(take(Symbol::Log2, 1)?))
            * Self::power(Symbol::SqrtPi, take(Symbol::LogPi, 2)?)
            * Self::power(Symbol::R, take(Symbol::LogR, 1)?);
        if rest.is_zero() { Ok(result) } else { Err(not_exact()) }
    }

    /// Exact on 2ᵃ πᵇ rᶜ.
    fn ln(&self) -> Result<Self> {
        let not_exact = || Error::NotExact(format!("log({self})"));
        let (monomial, coefficient) = self.single_term().ok_or_else(not_exact)?;
        let twos = binary_logarithm(coefficient).ok_or_else(not_exact)?;
        factors(monomial).try_fold(Self::from(Symbol::Log2) * twos, |sum, factor| match factor {
            (Symbol::SqrtPi, power) => Ok(sum + Self::from(Symbol::LogPi) * i64::from(power) / 2),
            (Symbol::R, power) => Ok(sum + Self::from(Symbol::LogR) * i64::from(power)),
            _ => Err(not_exact()),
        })
    }

    /// Exact on integers and half-integers.
    fn gamma(&self) -> Result<Self> {
        let halves = self.as_halves().filter(|n| n.unsigned_abs() <= 2 * LARGEST_ARGUMENT as u64);
        let halves = halves.ok_or_else(|| Error::NotExact(format!("Gamma({self})")))?;
        require!(halves > 0 || halves % 2 != 0, Pole, "Gamma has a pole at {self}");
        let (base, value) = if halves % 2 == 0 { (2, Self::integer(1)) } else { (1, Symbol::SqrtPi.into()) };
        let raised = (base..halves).step_by(2).fold(value, |value, n| value.scaled(n, 2));
        Ok((halves..base).step_by(2).fold(raised, |value, n| value.scaled(2, n)))
    }
}
