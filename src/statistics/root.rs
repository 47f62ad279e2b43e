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

/// The same from a good guess of the root and of the slope there, by secants, in a third of the evaluations.
pub fn root_near(guess: f64, mut slope: f64, [low, high]: [f64; 2], f: impl Fn(f64) -> f64) -> Option<f64> {
    /// Secants that have not settled by then are lost.
    const MOST_STEPS: usize = 12;
    /// The error after a step is about the product of the last two, so under 10⁻¹².
    const SETTLED: f64 = 1e-8;
    let mut x = guess.max(low).min(high);
    let mut at_x = f(x);
    for _ in 0..MOST_STEPS {
        let next = x - at_x / slope;
        if !(low..=high).contains(&next) {
            break;
        } else if (next - x).abs() < SETTLED {
            return Some(next);
        }
        let at_next = f(next);
        (slope, x, at_x) = ((at_next - at_x) / (next - x), next, at_next);
    }
    root([low, high], f)
}

#[test]
fn a_guess_of_any_quality_leads_to_the_root() {
    for (guess, slope) in [(2.1, 70.0), (8.0, 1.0), (0.0, -1.0), (f64::NAN, 0.0)] {
        assert!((root_near(guess, slope, [0.0, 9.0], |x| x.powi(5) - 32.0).unwrap() - 2.0).abs() < 1e-11);
    }
    assert_eq!(root_near(3.0, 1.0, [3.0, 4.0], |x| x - 2.0), None);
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
