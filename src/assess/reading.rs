//! A measured value that may have no error.

use std::fmt;

use crate::precise::{Estimate, significant};

/// A value measured from the data. It has no error if they are a histogram of an unknown number of samples.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Reading {
    /// The value.
    pub value: f64,
    /// One standard error.
    pub error: Option<f64>,
}

impl Reading {
    /// The value with its error, if it has one.
    pub fn estimate(self) -> Option<Estimate> {
        self.error.map(|error| Estimate { value: self.value, error })
    }
}

impl fmt::Display for Reading {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.estimate().map_or_else(|| significant(self.value, 5), |estimate| estimate.to_string()))
    }
}
