//! Truncated Laurent series that know their order.

use super::{Exact, Scalar, Symbol, operators};
use crate::error::require;
use crate::{Error, Result};

/// The order of a series with no remainder.
const UNBOUNDED: i32 = i32::MAX / 4;

/// Σ cₙ tⁿ + O(t^order) over any [`Scalar`], series included.
///
/// Every operation carries the order along, so a coefficient that the inputs
/// do not determine cannot be read.
#[derive(Clone, Debug, PartialEq)]
pub struct Series<T> {
    /// The power of the first term, which is not zero; `order` if there is none.
    start: i32,
    terms: Vec<T>,
    order: i32,
}

impl<T: Scalar> Series<T> {
    /// The series `terms[0]·t^start + …`, known just as far as the terms go.
    pub fn new(start: i32, terms: Vec<T>) -> Self {
        let order = start.saturating_add(terms.len() as i32);
        Self::normalized(start, terms, order)
    }

    /// t + O(t^order).
    pub fn variable(order: i32) -> Self {
        Self::normalized(1, vec![T::integer(1)], order)
    }

    /// A constant, with no remainder.
    pub fn constant(value: T) -> Self {
        Self::normalized(0, vec![value], UNBOUNDED)
    }

    /// O(t^order): nothing but a remainder.
    pub fn remainder(order: i32) -> Self {
        Self::normalized(order, Vec::new(), order)
    }

    /// The first power whose coefficient is unknown.
    pub fn order(&self) -> i32 {
        self.order
    }

    /// The lowest power that is not known to vanish.
    pub fn valuation(&self) -> i32 {
        self.start
    }

    /// The coefficient of tⁿ, or an error at and beyond the order.
    ///
    /// # Errors
    /// If the series is not known to this order.
    pub fn coefficient(&self, n: i32) -> Result<T> {
        require!(n < self.order, Limit, "order {n} is asked of a series known below order {}", self.order);
        Ok(self.get(n).cloned().unwrap_or_else(|| T::integer(0)))
    }

    /// The series with everything from t^order on forgotten.
    pub fn truncated(self, order: i32) -> Self {
        Self::normalized(self.start, self.terms, order.min(self.order))
    }

    /// The series times t^power.
    pub fn shifted(self, power: i32) -> Self {
        Self::normalized(self.start + power, self.terms, raised(self.order, power))
    }

    /// Applies a linear map to each coefficient.
    ///
    /// # Errors
    /// If the function fails on a coefficient.
    pub fn map<U: Scalar>(&self, f: impl FnMut(&T) -> Result<U>) -> Result<Series<U>> {
        let terms = self.terms.iter().map(f).collect::<Result<_>>()?;
        Ok(Series::normalized(self.start, terms, self.order))
    }

    /// The derivative d/dt.
    pub fn derivative(&self) -> Self {
        let terms = self.powers().map(|(n, term)| term.clone() * i64::from(n)).collect();
        Self::normalized(self.start, terms, self.order).shifted(-1)
    }

    /// The power series at `argument`, a series in another variable that
    /// vanishes at the origin; `embed` carries a coefficient over.
    ///
    /// # Errors
    /// If the composition is not a series that is known to any order.
    pub fn compose<U: Scalar>(
        &self,
        argument: &Series<U>,
        embed: impl Fn(T) -> Series<U>,
    ) -> Result<Series<U>> {
        require!(
            self.start >= 0 && argument.start > 0,
            Invalid,
            "composition needs a power series and a vanishing argument"
        );
        let mut sum = Series::remainder(self.order.saturating_mul(argument.start));
        for (n, term) in self.powers() {
            sum = sum + embed(term.clone()) * argument.powi(n as u32);
        }
        Ok(sum)
    }

    /// The known terms of a series with no pole, added up at t = `value`.
    pub(crate) fn sum_at(&self, value: &T) -> T {
        sum(self.powers().map(|(n, term)| value.powi(n.unsigned_abs()) * term))
    }

    /// The series with one more coefficient known.
    pub(crate) fn extended(mut self, coefficient: T) -> Self {
        self.terms.resize((self.order - self.start) as usize, T::integer(0));
        self.terms.push(coefficient);
        Self::new(self.start, self.terms)
    }

    fn normalized(start: i32, mut terms: Vec<T>, order: i32) -> Self {
        let order = order.min(UNBOUNDED);
        terms.truncate(order.saturating_sub(start).max(0) as usize);
        while terms.last().is_some_and(T::is_zero) {
            terms.pop();
        }
        let zeros = terms.iter().take_while(|term| term.is_zero()).count();
        terms.drain(..zeros);
        let start = if terms.is_empty() { order } else { start + zeros as i32 };
        Self { start, terms, order }
    }

    fn get(&self, n: i32) -> Option<&T> {
        self.terms.get(usize::try_from(n.checked_sub(self.start)?).ok()?)
    }

    fn powers(&self) -> impl Iterator<Item = (i32, &T)> {
        (self.start..).zip(&self.terms)
    }

    fn as_constant(&self) -> Option<T> {
        let is_constant = self.order == UNBOUNDED && self.powers().all(|(n, _)| n == 0);
        is_constant.then(|| self.coefficient(0).ok())?
    }

    /// The constant term of a power series whose expansion under `function` is finite work.
    fn leading(&self, function: &str) -> Result<T> {
        require!(self.start >= 0, Pole, "{function} of a series with a pole");
        require!(self.order < UNBOUNDED, Invalid, "{function} of a polynomial needs an order");
        self.coefficient(0)
    }

    fn plus(self, other: &Self) -> Self {
        let order = self.order.min(other.order);
        if other.terms.is_empty() {
            return self.truncated(order);
        } else if self.terms.is_empty() {
            return other.clone().truncated(order);
        }
        let start = self.start.min(other.start);
        let end = |series: &Self| series.start + series.terms.len() as i32;
        let powers = start..end(&self).max(end(other)).min(order);
        let mut own = (self.start..).zip(self.terms).peekable();
        let terms = powers.map(|n| match (own.next_if(|(m, _)| *m == n), other.get(n)) {
            (Some((_, a)), Some(b)) => a + b,
            (Some((_, a)), None) => a,
            (None, b) => b.cloned().unwrap_or_else(|| T::integer(0)),
        });
        Self::normalized(start, terms.collect(), order)
    }

    fn times(self, other: &Self) -> Self {
        let order = raised(self.order, other.start).min(raised(other.order, self.start));
        if self.terms.is_empty() || other.terms.is_empty() {
            return Self::remainder(order);
        }
        let start = self.start + other.start;
        let end = order.min(start + (self.terms.len() + other.terms.len() - 1) as i32);
        let terms = (start..end)
            .map(|n| sum(self.powers().filter_map(|(m, a)| other.get(n - m).map(|b| a.clone() * b))));
        Self::normalized(start, terms.collect(), order)
    }

    fn scaled(self, numerator: i64, denominator: i64) -> Self {
        if numerator == 0 {
            return Self::remainder(UNBOUNDED);
        }
        let terms = self.terms.into_iter().map(|term| term * numerator / denominator).collect();
        Self { terms, ..self }
    }
}

operators!([T: Scalar] Series<T>);

fn raised(order: i32, power: i32) -> i32 {
    if order == UNBOUNDED || power == UNBOUNDED { UNBOUNDED } else { order + power }
}

fn sum<T: Scalar>(terms: impl Iterator<Item = T>) -> T {
    terms.reduce(|a, b| a + b).unwrap_or_else(|| T::integer(0))
}

/// The coefficient of hⁿ in log Γ(1 + h), or in log Γ(½ + h).
fn log_gamma_coefficient(n: i32, about_half: bool) -> Result<Exact> {
    if n == 1 {
        return Ok(-Exact::from(Symbol::Euler) - Exact::from(Symbol::Log2) * (2 * i64::from(about_half)));
    }
    let zeta = Exact::zeta(n)? * if about_half { (1 << n) - 1 } else { 1 };
    Ok(zeta * (-1_i64).pow(n as u32) / i64::from(n))
}

impl<T: Scalar> Scalar for Series<T> {
    fn integer(n: i64) -> Self {
        Self::constant(T::integer(n))
    }

    fn lift(&self, constant: &Exact) -> Result<Self> {
        // A zero that has the highest precision of any term.
        let zero = sum(self.terms.iter().map(|term| term.clone().mul(0)));
        Ok(Self::constant(zero.lift(constant)?))
    }

    fn is_zero(&self) -> bool {
        self.start == UNBOUNDED
    }

    fn as_halves(&self) -> Option<i64> {
        self.as_constant()?.as_halves()
    }

    fn over(&self, divisor: &Self) -> Result<Self> {
        let Some((leading, rest)) = divisor.terms.split_first() else {
            return Err(Error::Pole("division by a series with no known term".into()));
        };
        if self.is_zero() || (divisor.order == UNBOUNDED && rest.is_empty()) {
            return Ok(self.map(|term| term.over(leading))?.shifted(-divisor.start));
        }
        let length = raised(self.order, -self.start).min(raised(divisor.order, -divisor.start));
        require!(length < UNBOUNDED, Invalid, "a quotient of polynomials needs an order");
        let mut quotient: Vec<T> = Vec::new();
        for n in 0..length {
            let known = sum(quotient.iter().rev().zip(rest).map(|(q, d)| q.clone() * d));
            quotient.push((self.coefficient(self.start + n)? - known).over(leading)?);
        }
        Ok(Self::new(self.start - divisor.start, quotient))
    }

    /// From y′ = x′y.
    fn exp(&self) -> Result<Self> {
        if let Some(constant) = self.as_constant() {
            return Ok(Self::constant(constant.exp()?));
        }
        let mut terms = vec![self.leading("exp")?.exp()?];
        for n in 1..self.order {
            let products = self.powers().filter(|&(m, _)| (1..=n).contains(&m));
            let next = sum(products.map(|(m, x)| x.clone() * i64::from(m) * &terms[(n - m) as usize]));
            terms.push(next / i64::from(n));
        }
        Ok(Self::new(0, terms))
    }

    /// From y′ = x′/x.
    fn ln(&self) -> Result<Self> {
        if let Some(constant) = self.as_constant() {
            return Ok(Self::constant(constant.ln()?));
        }
        let mut terms = vec![self.leading("log")?.ln()?];
        let slope = self.derivative().over(self)?;
        for n in 1..self.order {
            terms.push(slope.coefficient(n - 1)? / i64::from(n));
        }
        Ok(Self::new(0, terms))
    }

    /// About an integer or a half-integer, poles included, through four orders.
    fn gamma(&self) -> Result<Self> {
        if let Some(constant) = self.as_constant() {
            return Ok(Self::constant(constant.gamma()?));
        }
        let centre = self.leading("Gamma")?;
        let halves = centre.as_halves().filter(|n| n.unsigned_abs() <= 20_000);
        let halves =
            halves.ok_or_else(|| Error::NotExact("Gamma of a series off the half-integers".into()))?;
        let h = self.clone() - Self::constant(centre.clone());
        let base = if halves % 2 == 0 { 2 } else { 1 };

        let mut logarithm = Self::remainder(h.order.min(5 * h.start));
        for n in (1..=4).filter(|n| n * h.start < h.order) {
            let coefficient = self.lift(&log_gamma_coefficient(n, base == 1)?)?;
            logarithm = logarithm + h.powi(n as u32) * coefficient;
        }
        let at_base = logarithm.exp()? * self.lift(&Exact::ratio(base, 2).gamma()?)?;
        let factor = |halves| h.clone() + Self::ratio(halves, 2);
        let raised = (base..halves).step_by(2).fold(at_base, |value, n| value * factor(n));
        (halves..base).step_by(2).try_fold(raised, |value, n| value.over(&factor(n)))
    }
}
