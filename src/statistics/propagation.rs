//! Errors through a function, to first order.

use crate::precise::Estimate;

/// The slope is taken over this share of an error: far above rounding, and far below curvature.
const STEP: f64 = 0.01;

/// A function of independent estimates, unless it has no value at or next to them.
pub fn propagate<const N: usize>(
    inputs: [Estimate; N],
    f: impl Fn([f64; N]) -> Option<f64>,
) -> Option<Estimate> {
    let moved = |index: usize, errors: f64| {
        let mut values = inputs.map(|input| input.value);
        values[index] += errors * inputs[index].error;
        f(values)
    };
    let mut error = 0.0_f64;
    for index in (0..N).filter(|&index| inputs[index].error != 0.0) {
        error = error.hypot((moved(index, STEP)? - moved(index, -STEP)?) / (2.0 * STEP));
    }
    Some(Estimate { value: moved(0, 0.0)?, error })
}
