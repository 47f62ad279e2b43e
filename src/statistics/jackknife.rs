//! Errors by leaving out one block of the data at a time.

use super::dot;
use crate::precise::Estimate;

/// Something measured on all the data, and again without each of their independent blocks.
#[derive(Clone, Debug)]
pub struct Jackknife<T> {
    pub whole: T,
    pub left_out: Vec<LeftOut<T>>,
}

/// The data without one block.
#[derive(Clone, Debug)]
pub struct LeftOut<T> {
    pub rest: T,
    /// What its squared change counts for in a variance.
    weight: f64,
}

impl<T> Jackknife<T> {
    /// With no block yet, and so with no errors.
    pub fn new(whole: T) -> Self {
        Self { whole, left_out: Vec::new() }
    }

    /// Adds what is left without a block that is this `share` of the data. It stands for so many `copies` alike.
    pub fn leave_out(&mut self, rest: T, share: f64, copies: f64) {
        self.left_out.push(LeftOut { rest, weight: copies * (1.0 - share) });
    }

    /// How each block moves a function. The dot product of two of these is their covariance.
    pub fn deviations(&self, of: impl Fn(&T) -> f64) -> Vec<f64> {
        let value = of(&self.whole);
        self.left_out.iter().map(|block| (of(&block.rest) - value) * block.weight.sqrt()).collect()
    }

    /// A function of the data, with its standard error.
    pub fn estimate(&self, of: impl Fn(&T) -> f64) -> Estimate {
        let deviations = self.deviations(&of);
        Estimate { value: of(&self.whole), error: dot(&deviations, &deviations).abs().sqrt() }
    }
}

#[test]
fn the_error_of_a_mean_is_the_usual_one() {
    let samples = [3.0, 1.0, 4.0, 1.0, 6.0];
    let mut jackknife = Jackknife::new(3.0);
    for x in samples {
        jackknife.leave_out((15.0 - x) / 4.0, 0.2, 1.0);
    }
    // The squares about the mean sum to 18.
    assert!((jackknife.estimate(|mean| *mean).error - (18.0_f64 / (4.0 * 5.0)).sqrt()).abs() < 1e-15);
}
