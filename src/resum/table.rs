//! The Padé approximants next to the diagonal of the table.

use std::collections::BTreeMap;

use rug::Float;

use super::polynomial::Polynomial;

/// The degrees L and M of numerator and denominator differ by at most this.
const BAND: usize = 3;

pub(super) struct Approximant {
    pub numerator: Polynomial,
    pub denominator: Polynomial,
    /// Whether it does not exist, or equals a lower one.
    pub is_degenerate: bool,
    /// The first term of the denominator times the series, less the numerator; unless that vanishes or is not known.
    residual: Option<Float>,
}

impl Approximant {
    fn new((numerator, denominator): (Polynomial, Polynomial), series: &[Float], order: usize) -> Self {
        let is_degenerate =
            denominator.vanishes_at_origin() || numerator.length() + denominator.length() < order + 2;
        let residual = series
            .get(..=order + 1)
            .filter(|_| !is_degenerate)
            .and_then(|series| denominator.last_term_of_product(series));
        Self { numerator, denominator, is_degenerate, residual }
    }

    /// Cancels the residual by a multiple of t times the approximant of one order less, which gives one of one order more.
    fn raised_by(&self, lower: &Self) -> Option<(Polynomial, Polynomial)> {
        let factor = self.residual.clone()? / lower.residual.as_ref()?;
        let (mut numerator, mut denominator) = (self.numerator.clone(), self.denominator.clone());
        numerator.subtract(&factor, 1, &lower.numerator);
        denominator.subtract(&factor, 1, &lower.denominator);
        Some((numerator, denominator))
    }
}

/// The approximants by their order L + M, and M.
///
/// Each follows from two lower ones, at a cost in proportion to its degree. Beside a degenerate entry it takes Euclid's
/// algorithm, which costs the square.
pub(super) fn near_the_diagonal(series: &[Float]) -> BTreeMap<(usize, usize), Approximant> {
    let mut table = BTreeMap::<_, Approximant>::new();
    for order in 0..series.len() {
        for m in (0..=order).filter(|m| (2 * m).abs_diff(order) <= BAND) {
            let raised = || {
                let lower = table.get(&(order.checked_sub(2)?, m.checked_sub(1)?))?;
                table.get(&(order - 1, if 2 * m < order { m } else { m - 1 }))?.raised_by(lower)
            };
            let fraction = raised().unwrap_or_else(|| Polynomial::pade(&series[..=order], order - m));
            table.insert((order, m), Approximant::new(fraction, series, order));
        }
    }
    table
}

#[test]
fn the_recurrence_gives_what_euclid_does() {
    let bits = 600;
    // A branch point, a rational function, and a series in even powers.
    let all: [fn(i32) -> f64; 3] = [
        |k| f64::from(1 - 2 * (k % 2)) / f64::from(k + 1).sqrt(),
        |k| f64::from(k + 1),
        |k| f64::from(1 - k % 2) / f64::from(k + 1),
    ];
    for term in all {
        let (series, t): (Vec<Float>, _) =
            ((0..16).map(|k| Float::with_val(bits, term(k))).collect(), Float::with_val(bits, 0.3));
        for ((order, m), ours) in near_the_diagonal(&series) {
            let theirs = Approximant::new(Polynomial::pade(&series[..=order], order - m), &series, order);
            let [one, other] = [&ours, &theirs]
                .map(|approximant| approximant.numerator.at(&t) / approximant.denominator.at(&t));
            assert!(
                (one - other).abs() < 1e-60 && ours.is_degenerate == theirs.is_degenerate,
                "{order}, {m}"
            );
        }
    }
}
