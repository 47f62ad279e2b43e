//! Whether the samples under different labels have different mean squares, in memory that does not grow with them.

use super::p_values::student_p_value;
use super::stretches::{LEAST_STRETCHES, Stretches};

/// The false-alarm rate of the whole comparison.
const SIGNIFICANCE: f64 = 1e-4;

/// The samples under one label.
#[derive(Default)]
pub struct Group {
    key: Option<u64>,
    /// The label as a whole number, if it is one.
    pub number: Option<u32>,
    /// The sums of the squares over stretches of the run, which give the error.
    squares: Stretches<f64>,
}

impl Group {
    pub fn count(&self) -> usize {
        self.squares.count
    }

    pub fn mean_square(&self) -> f64 {
        self.squares.sums.iter().sum::<f64>() / self.count() as f64
    }

    /// The variance of the mean square. Neighbouring stretches may be correlated, and an AR(1) factor allows for that.
    fn variance(&self) -> f64 {
        let (full, length) = self.squares.full();
        let residuals: Vec<f64> = full.iter().map(|sum| sum / length as f64 - self.mean_square()).collect();
        let [squares, lagged] = [0, 1].map(|lag| super::dot(&residuals, &residuals[lag..]));
        let correlation = (lagged / squares).max(0.0);
        squares / (full.len() * (full.len() - 1)) as f64 * (1.0 + correlation) / (1.0 - correlation)
    }
}

#[derive(Default)]
pub struct Groups {
    pub all: Vec<Group>,
    /// How often the label has changed from one sample to the next.
    pub changes: usize,
    /// The index of the last sample's group.
    current: usize,
}

impl Groups {
    /// Counts a sample under the label with this hash. `number` gives that label as a whole number.
    pub fn add(&mut self, key: Option<u64>, number: impl Fn() -> Option<u32>, value: f64) {
        if self.all.get(self.current).is_none_or(|group| group.key != key) {
            self.changes += 1;
            self.current = self.all.iter().position(|group| group.key == key).unwrap_or(self.all.len());
            if self.current == self.all.len() {
                self.all.push(Group { key, number: number(), ..Group::default() });
            }
        }
        *self.all[self.current].squares.next(|pair| pair.iter().sum()) += value * value;
    }

    /// The groups that have enough samples for an error.
    pub fn testable(&self) -> Vec<&Group> {
        self.all.iter().filter(|group| group.count() >= LEAST_STRETCHES).collect()
    }

    /// Whether two groups differ in their root mean square, by this share at least. It is Student's t-test on each
    /// pair, with Bonferroni's correction.
    pub fn differ_by(&self, least_share: f64) -> bool {
        let groups = self.testable();
        let pairs = groups.len() * groups.len().saturating_sub(1) / 2;
        let differ = |a: &Group, b: &Group| {
            let t = (a.mean_square() - b.mean_square()) / (a.variance() + b.variance()).sqrt();
            (a.mean_square() / b.mean_square()).ln().abs() > 2.0 * least_share
                && student_p_value(t, (LEAST_STRETCHES - 1) as f64) * (pairs as f64) < SIGNIFICANCE
        };
        (0..groups.len()).any(|index| groups[..index].iter().any(|other| differ(groups[index], other)))
    }
}
