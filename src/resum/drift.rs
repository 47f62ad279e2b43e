//! Sums that move one way as the order rises, so that their last steps understate what is to come.

use super::Sum;

/// A quarter of the orders must move the sum by this share of its error. Below that, even four
/// more such quarters would stay within it.
const LEAST_MOVE: f64 = 0.25;

/// How many errors the sum has still to go, if it has moved steadily over the last half of the orders.
/// It is infinite if the steps do not shrink.
pub(super) fn errors_to_come(sums: &[(usize, Sum)]) -> f64 {
    let quarter = sums.len() / 4;
    if quarter < 2 {
        return 0.0;
    }
    let [last, late, middle] = [0, 1, 2].map(|back| &sums[sums.len() - 1 - back * quarter].1);
    let in_errors =
        |later: &Sum, earlier: &Sum| ((later.value.clone() - &earlier.value) / &last.error).to_f64();
    let (recent, earlier) = (in_errors(last, late), in_errors(late, middle));
    let mut steps = sums[sums.len() - 1 - quarter..].windows(2).map(|pair| in_errors(&pair[1].1, &pair[0].1));
    let is_one_way = steps.all(|step| step * recent > 0.0) && recent * earlier > 0.0;
    if !is_one_way || recent.abs() <= LEAST_MOVE {
        return 0.0;
    }
    // If each quarter moves the sum by a share q of the one before, the rest is recent·q/(1 − q).
    let share = recent / earlier;
    recent.abs() * share / (1.0 - share).max(0.0)
}
