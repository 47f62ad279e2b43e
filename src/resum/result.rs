//! A resummed value, and what the sums by other methods or parameters say about its error.

use std::fmt;

use rug::Float;

use super::{Choice, Tuning, Warning};
use crate::Result;
use crate::error::require;
use crate::precise::{Digits, Estimate, Number, Rounded};

/// The joint error is this many times the difference between two methods, and at least the mapping's error over this. It is
/// the least factor that lost no coverage on 700 random series.
const CAUTION: u32 = 10;

/// A sum with its estimated error, in full precision.
#[derive(Clone, Debug)]
pub(crate) struct Sum {
    pub(super) value: Float,
    pub error: Float,
}

/// The sums of a series cut at successive orders.
pub(super) type ByOrder = Vec<(usize, Sum)>;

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
    /// The sum of the series cut at each order, the last one included.
    pub(crate) orders: ByOrder,
    /// The part of the error that the method ascribes to the unknown orders. A sum that was added directly has none.
    pub(super) truncation: Float,
    pub(super) choice: Option<Choice>,
    pub(super) warnings: Vec<Warning>,
    pub(super) notes: Vec<Warning>,
}

/// The sum of one series by both methods. If they disagree, both have a warning.
#[derive(Debug)]
#[non_exhaustive]
pub struct Opinions {
    /// The sum by the conformal mapping.
    pub conformal: Result<Resummed>,
    /// The sum by Padé approximants.
    pub pade: Result<Resummed>,
}

impl Opinions {
    pub(crate) fn new(conformal: Result<Resummed>, pade: Result<Resummed>) -> Self {
        let conformal = conformal.map(|sum| sum.held_against(&pade));
        let doubt = matches!(conformal, Err(crate::Error::Failed(_))).then_some(Warning::MappingFails);
        Self { pade: pade.map(|sum| sum.held_against(&conformal).warning_of(doubt)), conformal }
    }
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

    /// Reasons not to trust the error, or ways to lower it.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// What was done on the way, and calls for no action.
    pub fn notes(&self) -> &[Warning] {
        &self.notes
    }

    /// The parameters that the homographic rule chose, or those about which the conformal rule took its mean.
    pub fn choice(&self) -> Option<Choice> {
        self.choice
    }

    /// The chosen parameters, fixed so that they can be used again.
    pub(crate) fn tuning(&self) -> Tuning {
        self.choice.map_or_else(Tuning::default, |Choice { b, lambda, q }| Tuning {
            b: Some(b),
            lambda: Some(lambda),
            q: Some(q),
        })
    }

    /// The homographic sum at the parameters that are `fixed`. It can be flat in them and still be wrong, so its error
    /// reaches at least to the sum at the best parameters, at every order.
    pub(crate) fn at_parameters(fixed: Tuning, sum: impl Fn(Tuning) -> Result<Self>) -> Result<Self> {
        let mut chosen = sum(fixed)?;
        if fixed != Tuning::default() {
            let best = sum(Tuning::default())?.sum;
            let distance = (chosen.sum.value.clone() - &best.value).abs();
            let is_far = distance > chosen.sum.error.clone().hypot(&best.error);
            chosen.warnings.extend(is_far.then_some(Warning::PoorParameters));
            for own in chosen.orders.iter_mut().map(|(_, own)| own).chain([&mut chosen.sum]) {
                own.error.max_mut(&((own.value.clone() - &best.value).abs() + &best.error));
            }
        }
        Ok(chosen)
    }

    /// Adds a warning if another method gives a sum that differs by more than their errors.
    pub(crate) fn held_against(self, other: &Result<Self>) -> Self {
        let differs = |other: &Self| {
            (self.sum.value.clone() - &other.sum.value).abs() > self.sum.error.clone().hypot(&other.sum.error)
        };
        let warning = other.as_ref().is_ok_and(differs).then_some(Warning::MethodsDisagree);
        self.warning_of(warning)
    }

    /// The mapping's sum, with a smaller error if the `homographic` one agrees with it closely and neither has a warning.
    ///
    /// The mapping's error must allow for singularities that a few terms do not show. The two methods distort the Borel
    /// plane differently, so such singularities seldom move both sums alike.
    pub(crate) fn joined_with(mut self, homographic: &Result<Self>) -> Self {
        if let Ok(other) = homographic
            && self.warnings.is_empty()
            && other.warnings.is_empty()
        {
            let of_difference = (self.sum.value.clone() - &other.sum.value).abs() * CAUTION;
            let kept = of_difference.clamp(&(self.truncation.clone() / CAUTION), &self.truncation);
            self.sum.error -= std::mem::replace(&mut self.truncation, kept.clone()) - kept;
        }
        let orders = self.orders.pop().map(|(order, _)| (order, self.sum.clone())).into_iter().collect();
        Self { orders, ..self }
    }

    pub(crate) fn warning_of(mut self, warning: Option<Warning>) -> Self {
        self.warnings.extend(warning);
        self
    }

    /// Takes the reciprocal at every order.
    pub(crate) fn reciprocal(mut self) -> Result<Self> {
        require!(*self.sum.value.as_abs() > self.sum.error, Failed, "the sum of the reciprocal may be zero");
        for sum in self.orders.iter_mut().map(|(_, sum)| sum).chain([&mut self.sum]) {
            sum.value.recip_mut();
            sum.error *= sum.value.clone().square();
        }
        Ok(self)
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
        self.truncation *= factor.abs();
        self
    }
}

impl fmt::Display for Resummed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.sum.rounded().compact)
    }
}
