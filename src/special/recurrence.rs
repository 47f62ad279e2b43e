//! The recurrence among the reduced moments uₙ, which the ladder implies, and the sums that it gives.

use crate::Result;
use crate::exact::Scalar;

/// `highest` · uₙ₊₂ = `middle` · uₙ₊₁ − `lowest` · uₙ.
pub(super) struct Recurrence<T> {
    pub highest: T,
    pub middle: T,
    pub lowest: T,
}

impl<T: Scalar> Recurrence<T> {
    /// In d = 4.
    pub fn at(n: &T) -> Self {
        let n = || n.clone();
        Self {
            highest: (n() + 2) * (n() + 3) * 9,
            middle: ((n() + 2) * n() * 5 + 3) * 2,
            lowest: n() * (n() - 1),
        }
    }

    /// Twice the terms of order ε, which makes them whole.
    pub fn double_slope(n: &T) -> Self {
        let n = || n.clone();
        Self { highest: (n() + 2) * -9, middle: n() * 10 + 19, lowest: n() * 3 - 1 }
    }

    /// In d = 4 − ε, exactly.
    pub fn in_dimension(n: &T, epsilon: &T) -> Self {
        let (flat, slope, half) = (Self::at(n), Self::double_slope(n), epsilon.clone() / 2);
        Self {
            highest: flat.highest + slope.highest * &half,
            middle: flat.middle + (slope.middle - epsilon) * &half,
            lowest: flat.lowest + (slope.lowest + epsilon) * &half,
        }
    }

    /// `highest` · `top` − `middle` · `centre` + `lowest` · `bottom`, which is 0 for three moments.
    pub fn applied_to(self, [bottom, centre, top]: [&T; 3]) -> T {
        self.highest * top - self.middle * centre + self.lowest * bottom
    }
}

/// The moments u(`first`), u(`first` + 1), …, given by the first two.
pub(super) struct Sequence<T> {
    pub first: T,
    pub moments: [T; 2],
    pub epsilon: T,
}

impl<T: Scalar> Sequence<T> {
    /// Add up the recurrence times `weight`(n), and collect each moment: u(m) is the highest term at
    /// n = m − 2, the middle one at m − 1, and the lowest at m. This is its factor.
    pub fn factor(&self, weight: impl Fn(&T) -> Result<T>, m: &T) -> Result<T> {
        let (two_below, below) = (m.clone() - 2, m.clone() - 1);
        let at = |n: &T| Recurrence::in_dimension(n, &self.epsilon);
        Ok(at(&two_below).highest * weight(&two_below)? - at(&below).middle * weight(&below)?
            + at(m).lowest * weight(m)?)
    }

    /// Σ factor(m) u(m). All that is left are the first two moments, in the two equations before the first.
    pub fn total(&self, weight: impl Fn(&T) -> Result<T>) -> Result<T> {
        let (two_below, below, zero) = (self.first.clone() - 2, self.first.clone() - 1, T::integer(0));
        let ([first, second], at) = (&self.moments, |n: &T| Recurrence::in_dimension(n, &self.epsilon));
        Ok(at(&two_below).applied_to([&zero, &zero, first]) * weight(&two_below)?
            + at(&below).applied_to([&zero, first, second]) * weight(&below)?)
    }

    /// Σ u(n) and Σ n u(n). The weights 1 and n give factors that are linear in m but for a term
    /// εm², so that away from d = 4 they take `squares` = Σ n² u(n) to one order less.
    pub fn power_sums(&self, squares: &T) -> Result<[T; 2]> {
        let relation = |power: u32| {
            let weight = |n: &T| Ok(n.powi(power));
            let [left, constant, right] = [-1, 0, 1].map(|m| self.factor(weight, &T::integer(m)));
            let (left, constant, right) = (left?, constant?, right?);
            let (linear, quadratic) = ((right.clone() - &left) / 2, (right + left) / 2 - &constant);
            Result::Ok(Relation {
                of_sum: constant,
                of_first_moment: linear,
                total: self.total(weight)? - quadratic * squares,
            })
        };
        // Cramer's rule.
        let (plain, weighted) = (relation(0)?, relation(1)?);
        let determinant = plain.of_sum.clone() * &weighted.of_first_moment
            - plain.of_first_moment.clone() * &weighted.of_sum;
        let sum = plain.total.clone() * weighted.of_first_moment - plain.of_first_moment * &weighted.total;
        let first_moment = plain.of_sum * weighted.total - plain.total * weighted.of_sum;
        Ok([sum.over(&determinant)?, first_moment.over(&determinant)?])
    }
}

/// `of_sum` · Σ u(n) + `of_first_moment` · Σ n u(n) = `total`.
struct Relation<T> {
    of_sum: T,
    of_first_moment: T,
    total: T,
}
