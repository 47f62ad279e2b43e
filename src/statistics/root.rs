//! Roots of functions of one variable.

/// The root of a monotonic function between two bounds, if it has one there. The method is
/// Ridders', IEEE Trans. Circuits Syst. 26 (1979) 979, which at least halves the bracket each round.
pub fn root([mut low, mut high]: [f64; 2], f: impl Fn(f64) -> f64) -> Option<f64> {
    let (mut at_low, mut at_high, mut best) = (f(low), f(high), f64::INFINITY);
    (at_low * at_high <= 0.0).then_some(())?;
    let tolerance = 1e-13 * (high - low);
    while high - low > tolerance {
        let (middle, previous) = (low.midpoint(high), best);
        let at_middle = f(middle);
        let slant = at_middle / (at_middle * at_middle - at_low * at_high).sqrt();
        best = middle + (middle - low) * slant * (at_low - at_high).signum();
        if at_middle == 0.0 || !best.is_finite() {
            return (at_middle == 0.0).then_some(middle);
        } else if (best - previous).abs() <= tolerance {
            break;
        }
        for (x, y) in [(middle, at_middle), (best, f(best))] {
            if x < low || x > high {
                continue;
            } else if y * at_low > 0.0 {
                (low, at_low) = (x, y);
            } else {
                (high, at_high) = (x, y);
            }
        }
    }
    Some(best)
}

#[test]
fn roots_are_found_inside_and_at_the_ends() {
    for (bounds, expected) in [([0.0, 9.0], 2.0), ([2.0, 9.0], 2.0), ([-5.0, 2.0], 2.0), ([0.0, 4.0], 2.0)] {
        for sign in [1.0, -1.0] {
            assert!((root(bounds, |x| sign * (x.powi(5) - 32.0)).unwrap() - expected).abs() < 1e-11);
        }
    }
    assert_eq!([root([3.0, 4.0], |x| x - 2.0), root([0.0, 4.0], |_| f64::NAN)], [None; 2]);
}
