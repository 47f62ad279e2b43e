//! Borel resummation of a divergent series, by two methods.
//!
//! ```
//! use eedf::resum::Divergent;
//!
//! // Euler's series Σ (−1)ᵏ k! xᵏ, whose coefficients grow with a = 1.
//! let terms = [1, -1, 2, -6, 24, -120, 720, -5040].map(Into::into);
//! let sum = Divergent::new(terms.into())?.conformal(&1.into(), &1.into())?.estimate();
//! assert!((sum.value - 0.596347).abs() < sum.error && sum.error < 2e-3);
//! # Ok::<(), eedf::Error>(())
//! ```

mod conformal;
mod convergence;
mod laplace;
mod pade;
mod polynomial;
mod rounding;
mod screen;

use std::fmt;

use convergence::Shares;
use rug::Float;

use crate::Result;
use crate::error::require;
use crate::precise::{Digits, Estimate, Measured, Number, Rounded};

/// The first terms of a series Σ cₖxᵏ.
#[derive(Clone, Debug)]
pub struct Divergent {
    coefficients: Vec<Measured>,
    digits: Digits,
    /// Whether this is a series of field theory, whose sum is singular at the fixed point. Its sums
    /// settle more slowly than their steps suggest, so it keeps the cautious error.
    is_of_field_theory: bool,
}

/// Something a user of the result should know.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Warning {
    /// The last terms do not alternate, as the assumed large-order behaviour has them do.
    SignsDoNotAlternate,
    /// These approximants, as (L, M, b), have a pole on the path and were left out.
    PoleOnPath(Vec<[usize; 3]>),
    /// These approximants, as (L, M, b), do not exist or equal lower ones.
    DegenerateTable(Vec<[usize; 3]>),
    /// No approximant of the full series could be used; the sum is that of this order.
    LowerOrder(usize),
    /// The series ends at this order, and the sum is that of the polynomial.
    Ends(usize),
    /// The terms keep one sign and fall off fast, so they were added directly.
    AddedDirectly,
    /// Beyond this order the rounding of the coefficients outweighs what they add.
    RoundingTakesOver(usize),
    /// The sums move steadily with the order, so the error may be too small.
    Drifts,
    /// A coefficient is in doubt, for this reason.
    Disputed(&'static str),
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let list = |entries: &[[usize; 3]]| {
            let distinct: std::collections::BTreeSet<_> =
                entries.iter().map(|[l, m, _]| format!("[{l}/{m}]")).collect();
            Vec::from_iter(distinct).join(" ")
        };
        match self {
            Self::SignsDoNotAlternate => f.write_str(
                "the signs of the last terms do not alternate, which contradicts the assumed large-order behaviour",
            ),
            Self::PoleOnPath(entries) => write!(f, "a Padé pole lies on the integration path of {}", list(entries)),
            Self::DegenerateTable(entries) => write!(f, "the Padé table is degenerate at {}", list(entries)),
            Self::LowerOrder(order) => write!(f, "the value is that of order {order}, the last with a usable approximant"),
            Self::Ends(order) => write!(f, "the series ends at order {order}, so it is added directly"),
            Self::AddedDirectly => f.write_str("the terms keep one sign and fall off fast, so they are added directly"),
            Self::RoundingTakesOver(order) => {
                write!(f, "the value is that of order {order}, beyond which the rounding of the coefficients takes over")
            }
            Self::Drifts => f.write_str("the sums drift with the order, so the error may be too small"),
            Self::Disputed(reason) => f.write_str(reason),
        }
    }
}

/// A sum with its estimated error, in full precision.
#[derive(Clone, Debug)]
pub(crate) struct Sum {
    value: Float,
    error: Float,
}

/// The sums of a series cut at successive orders.
type ByOrder = Vec<(usize, Sum)>;

/// Sums the terms cₖxᵏ at each order, and says what went wrong at the last.
trait Method: Fn(&[Float]) -> Result<(ByOrder, Vec<Warning>)> {}
impl<F: Fn(&[Float]) -> Result<(ByOrder, Vec<Warning>)>> Method for F {}

impl Sum {
    fn estimate(&self) -> Estimate {
        Estimate { value: self.value.to_f64(), error: self.error.to_f64() }
    }

    pub fn rounded(&self) -> Rounded {
        let [value, error] = [&self.value, &self.error].map(|x| x.to_rational().unwrap_or_default());
        if error == 0 { Rounded::plain(Number(value)) } else { Rounded::new(&value, &error, Digits::LIMIT) }
    }
}

/// The outcome of a resummation. It prints as `0.5876(7)`.
#[derive(Clone, Debug)]
pub struct Resummed {
    pub(crate) sum: Sum,
    /// The same from the series cut at each order, the last one included.
    pub(crate) orders: ByOrder,
    pub(crate) warnings: Vec<Warning>,
}

impl Resummed {
    /// The sum and its error, rounded to doubles.
    pub fn estimate(&self) -> Estimate {
        self.sum.estimate()
    }

    /// What the same rule gives from the series cut at each order.
    pub fn by_order(&self) -> impl Iterator<Item = (usize, Estimate)> {
        self.orders.iter().map(|(order, sum)| (*order, sum.estimate()))
    }

    /// Reasons for caution.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// Adds an independent error.
    pub(crate) fn widened(mut self, error: f64) -> Self {
        self.sum.error.hypot_mut(&Float::with_val(53, error));
        self
    }

    /// Applies `value ↦ offset + factor·value` at every order.
    pub(crate) fn mapped(mut self, offset: f64, factor: f64) -> Self {
        for sum in self.orders.iter_mut().map(|(_, sum)| sum).chain([&mut self.sum]) {
            sum.value = sum.value.clone() * factor + offset;
            sum.error *= factor.abs();
        }
        self
    }
}

impl fmt::Display for Resummed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.sum.rounded().compact)
    }
}

impl Divergent {
    /// The most coefficients accepted.
    pub const MOST_TERMS: usize = 121;

    /// The coefficients c₀, c₁, …: at least three, so that orders can be compared.
    pub fn new(coefficients: Vec<Number>) -> Result<Self> {
        Self::with_errors(coefficients.into_iter().map(Measured::from).collect())
    }

    /// The same from text. Integers and fractions are exact, `0.25(3)` states its error, and
    /// the rounding of other decimals goes into the error of the sum.
    pub fn from_text(coefficients: &[impl AsRef<str>]) -> Result<Self> {
        require!(
            coefficients.len() <= Self::MOST_TERMS,
            Limit,
            "a series is limited to {} coefficients",
            Self::MOST_TERMS
        );
        Self::with_errors(rounding::coefficients(
            &coefficients.iter().map(AsRef::as_ref).collect::<Vec<_>>(),
        )?)
    }

    pub(crate) fn of_field_theory(coefficients: Vec<Number>) -> Result<Self> {
        Ok(Self { is_of_field_theory: true, ..Self::new(coefficients)? })
    }

    fn with_errors(coefficients: Vec<Measured>) -> Result<Self> {
        let count = coefficients.len();
        require!(
            count >= 3,
            Invalid,
            "too few terms: resummation needs at least 3 coefficients, got {count}"
        );
        require!(
            count <= Self::MOST_TERMS,
            Limit,
            "a series is limited to {} coefficients, got {count}",
            Self::MOST_TERMS
        );
        require!(
            coefficients[1..].iter().any(|c| c.value().0 != 0),
            Invalid,
            "every coefficient after the first is zero"
        );
        Ok(Self { coefficients, digits: Digits::new(20)?, is_of_field_theory: false })
    }

    /// Keeps the error of the arithmetic below this many digits, 100 at most.
    /// The default is 20.
    pub fn with_digits(self, digits: Digits) -> Result<Self> {
        digits.at_most(100, "resummation")?;
        Ok(Self { digits, ..self })
    }

    /// The sum at `point` by the conformal mapping of Le Guillou and Zinn-Justin,
    /// for coefficients that grow like (−a)ᵏ k! with a = `large_order`.
    pub fn conformal(&self, large_order: &Number, point: &Number) -> Result<Resummed> {
        let strength = large_order.0.clone() * &point.0;
        require!(
            strength > 0,
            Invalid,
            "the large-order constant times the point must be positive, or the Borel singularity is on the path; got {large_order} and {point}"
        );
        require!(strength <= 10_000, Limit, "the large-order constant times the point is limited to 10000");
        // The change of variable cancels up to 2.6 bits an order.
        let bits = self.digits.bits() + 3 * self.coefficients.len() as u32 + 24;
        let strength = Float::with_val(bits, strength);
        let sums = |terms: &[Float]| Ok((conformal::sums(terms, &strength), Vec::new()));
        self.sum(point, bits, Shares { steps: 0.5, cautious: 0.01 }, sums)
    }

    /// The sum at `point` by Padé approximants to the Borel transform, which
    /// assume nothing about large orders.
    pub fn pade(&self, point: &Number) -> Result<Resummed> {
        require!(point.0 != 0, Invalid, "the point must not be zero");
        let bits = 2 * self.digits.bits() + 128 + 16 * self.coefficients.len() as u32;
        self.sum(point, bits, Shares { steps: 1.0, cautious: 0.05 }, |terms: &[Float]| {
            pade::sums(terms, self.digits.bits() + 24)
        })
    }

    /// cₖxᵏ, or the same of the errors.
    fn terms(&self, part: fn(&Measured) -> &Number, point: &Number, bits: u32) -> Vec<Float> {
        let powers =
            std::iter::successors(Some(Float::with_val(bits, 1)), |power| Some(power.clone() * &point.0));
        self.coefficients.iter().zip(powers).map(|(c, power)| power * &part(c).0).collect()
    }

    /// Screens the series, sums it by `method`, and settles the error.
    fn sum(&self, point: &Number, bits: u32, shares: Shares, method: impl Method) -> Result<Resummed> {
        let mut terms = self.terms(Measured::value, point, bits);
        let errors: Vec<Float> =
            self.terms(Measured::error, point, bits).into_iter().map(Float::abs).collect();
        if let Some((mut sum, warning)) = screen::direct_sum(&terms)? {
            sum.error += Float::with_val(53, Float::sum(errors.iter()));
            return self.finish(vec![(terms.len() - 1, sum)], vec![warning]);
        }
        // A last zero says nothing about convergence, yet would pass for it.
        while terms.len() > 3 && terms.last().is_some_and(Float::is_zero) {
            terms.pop();
        }
        let (cautious, mut warnings) = method(&terms)?;
        let mut orders = if self.is_of_field_theory {
            cautious.clone()
        } else {
            convergence::sharpened(&cautious, &terms, shares)
        };
        if errors.iter().any(|error| !error.is_zero())
            && let Some(order) = rounding::carry(&mut orders, &terms, &errors, &method)
        {
            warnings = vec![Warning::RoundingTakesOver(order)];
            terms.truncate(order + 1);
        }
        if convergence::drifts(&cautious[..orders.len()]) {
            require!(
                self.is_of_field_theory,
                Failed,
                "the sums drift with the order, by more than any error that they suggest; the series may have no Borel sum, or need more terms"
            );
            warnings.push(Warning::Drifts);
        }
        let signs: Vec<bool> =
            terms[1..].iter().filter(|term| !term.is_zero()).map(|term| *term > 0).collect();
        if matches!(signs[..], [.., a, b] if a == b) {
            warnings.insert(0, Warning::SignsDoNotAlternate);
        }
        self.finish(orders, warnings)
    }

    /// Allows for the arithmetic, and takes the last order for the result.
    fn finish(&self, mut orders: ByOrder, warnings: Vec<Warning>) -> Result<Resummed> {
        for (_, sum) in &mut orders {
            sum.error.max_mut(&(sum.value.clone().abs() >> (self.digits.bits() - 3)));
        }
        let last = orders.last().filter(|(_, sum)| sum.value.is_finite() && sum.error.is_finite());
        let sum =
            last.ok_or_else(|| crate::Error::Failed("the series gives no finite sum".into()))?.1.clone();
        Ok(Resummed { sum, orders, warnings })
    }
}
