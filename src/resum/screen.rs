//! Series that are not for Borel's method: those that end, and those that keep one sign.

use rug::Float;

use super::{Sum, Warning};
use crate::Result;
use crate::error::require;

/// This many last terms of one sign show that the series does not alternate.
const RUN_OF_ONE_SIGN: usize = 4;
/// Terms are added directly if each is less than this share of the one before.
const SLOWEST_FALL: f64 = 0.9;

fn total(terms: &[Float]) -> Float {
    Float::with_val(terms[0].prec(), Float::sum(terms.iter()))
}

/// This many last terms that alternate and fall show that a series has settled.
const SETTLED_TERMS: usize = 5;

/// The last order that is not zero, if more zeros follow it than ever stand between two terms.
fn end(terms: &[Float]) -> Option<usize> {
    let orders: Vec<usize> = (0..terms.len()).filter(|&order| !terms[order].is_zero()).collect();
    let longest_gap = orders.windows(2).map(|pair| pair[1] - pair[0] - 1).max().unwrap_or(0);
    orders.last().copied().filter(|last| terms.len() - 1 - last > longest_gap.max(1))
}

/// The sum if the last terms alternate and fall. It then lies between the last two partial sums, for as long as the
/// remainder is bounded by the first term that is left out, as it is in a Stieltjes series.
pub(super) fn settled_sum(terms: &[Float]) -> Option<Sum> {
    let last = terms[1..].last_chunk::<SETTLED_TERMS>()?;
    let has_settled =
        last.windows(2).all(|pair| (-SLOWEST_FALL..0.0).contains(&(pair[1].clone() / &pair[0]).to_f64()));
    let half = last[SETTLED_TERMS - 1].clone() / 2_u32;
    has_settled.then(|| Sum { value: total(terms) - &half, error: half.abs() })
}

/// The sum of the terms cₖxᵏ with the reason, if they can be added directly; `None` if they are
/// for Borel's method; and an error if they are for neither.
pub(super) fn direct_sum(terms: &[Float]) -> Result<Option<(Sum, Warning)>> {
    if let Some(order) = end(terms) {
        return Ok(Some((Sum { value: total(terms), error: Float::new(53) }, Warning::Ends(order))));
    }
    let later: Vec<&Float> = terms[1..].iter().filter(|term| !term.is_zero()).collect();
    let Some(last) = later.last_chunk::<RUN_OF_ONE_SIGN>() else { return Ok(None) };
    let ratios: Vec<f64> = last.windows(2).map(|pair| (pair[1].clone() / pair[0]).to_f64()).collect();
    if ratios.iter().any(|&ratio| ratio < 0.0) {
        return Ok(None);
    }
    // A ratio that rises is followed to infinite order, as a straight line in 1/order.
    let limit = ratios[2] + later.len() as f64 * (ratios[2] - ratios[1]);
    let fall = ratios.iter().fold(limit, |most, ratio| ratio.max(most));
    require!(
        fall < SLOWEST_FALL,
        Failed,
        "the last terms keep one sign and do not fall off fast. If the series converges, it does so too slowly to judge; \
         if not, a cut or a pole lies on the integration path, and it has no Borel sum"
    );
    // The rest lies between nothing and a geometric series.
    let rest = |ratio: f64| last[RUN_OF_ONE_SIGN - 1].clone() * (ratio / (1.0 - ratio));
    Ok(Some((Sum { value: total(terms) + rest(ratios[2]), error: rest(fall).abs() }, Warning::AddedDirectly)))
}
