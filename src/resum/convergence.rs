//! What the sums at successive orders say about the error of the last.
//!
//! Each method gives a cautious error. Where the series already grows as it should and the sums
//! settle, their own last steps give a sharper one. Where they drift, there is none.

use rug::Float;

use super::{ByOrder, Sum};

/// How a method's sharp error is made up. `docs/resummation.md` says how the shares were chosen.
#[derive(Clone, Copy)]
pub(super) struct Shares {
    /// Of the last steps.
    pub steps: f64,
    /// Of the cautious error.
    pub cautious: f64,
}

fn difference(a: &Sum, b: &Sum) -> Float {
    a.value.clone() - &b.value
}

/// Whether the last terms alternate and grow like k!, so that their ratios rise in steps equal to 8%.
fn grows_factorially(terms: &[Float]) -> bool {
    let Some(last) = terms.last_chunk::<4>().filter(|_| terms.len() > 4) else { return false };
    let ratios: Vec<f64> = last.windows(2).map(|pair| -(pair[1].clone() / &pair[0]).to_f64()).collect();
    let (rise, next_rise) = (ratios[1] - ratios[0], ratios[2] - ratios[1]);
    ratios[0] > 0.0 && rise > 0.0 && (next_rise / rise - 1.0).abs() < 0.08
}

/// The sums with the sharp error, at each order where it applies.
pub(super) fn sharpened(cautious: &ByOrder, terms: &[Float], shares: Shares) -> ByOrder {
    let mut sharp = cautious.clone();
    for (index, window) in cautious.windows(4).enumerate() {
        let [(_, oldest), (_, older), (_, old), (order, new)] = window else { continue };
        if !grows_factorially(&terms[..=*order]) || new.error.clone() * 2 > oldest.error {
            continue;
        }
        let steps = [difference(older, oldest), difference(old, older), difference(new, old)];
        // Sums that swing enclose the limit. Those that creep one way have more of the same to come.
        let is_creeping = steps.iter().all(|step| step.cmp0() == steps[0].cmp0());
        let two_steps: Float = difference(new, older).abs() * if is_creeping { 2.0 } else { 0.25 };
        let error: Float =
            two_steps.max(&steps[2].as_abs()) * shares.steps + new.error.clone() * shares.cautious;
        sharp[index + 3].1.error.min_mut(&error);
    }
    sharp
}

/// Whether the sums have moved one way over the last half of the orders, so steadily that
/// what is still to come exceeds the error.
pub(super) fn drifts(sums: &[(usize, Sum)]) -> bool {
    let quarter = sums.len() / 4;
    if quarter < 2 {
        return false;
    }
    let [last, late, middle] = [0, 1, 2].map(|back| &sums[sums.len() - 1 - back * quarter].1);
    let [recent, earlier] =
        [difference(last, late), difference(late, middle)].map(|step| (step / &last.error).to_f64());
    let steps = sums[sums.len() - 1 - quarter..].windows(2).map(|pair| difference(&pair[1].1, &pair[0].1));
    let is_one_way = steps.into_iter().all(|step| (step > 0) == (recent > 0.0)) && recent * earlier > 0.0;
    // If each quarter moves the sum by a share q of the one before, the rest is recent·q/(1 − q).
    let share = recent / earlier;
    is_one_way && recent.abs() > 0.25 && recent.abs() * share > 1.0 - share
}
