//! The integrated autocorrelation time of samples, measured along each chain.

use super::Chains;

/// Sokal's window: the sum of the autocorrelations stops at this many times its own value.
pub const WINDOW: f64 = 6.0;
/// If the window is not found within this many lags, the samples are added up in groups first.
const MOST_LAGS: usize = 24;
const GROUP: usize = 6;
const COARSE_BLOCKS: usize = 32;

/// Σ aᵢbᵢ, in lanes that the compiler can vectorize.
fn products(a: &[f64], b: &[f64]) -> f64 {
    let count = a.len().min(b.len());
    let ((a, a_rest), (b, b_rest)) = (a[..count].as_chunks::<8>(), b[..count].as_chunks::<8>());
    let mut lanes = [0.0; 8];
    for (a, b) in a.iter().zip(b) {
        (0..8).for_each(|lane| lanes[lane] += a[lane] * b[lane]);
    }
    lanes.iter().sum::<f64>() + super::dot(a_rest, b_rest)
}

/// The sum of the products of samples of one chain that lie `lag` apart.
pub fn lagged_sum(chains: &Chains, lag: usize) -> f64 {
    chains.iter().map(|chain| products(chain, chain.get(lag..).unwrap_or_default())).sum()
}

/// The variance of the total of samples whose mean has been taken out: the lagged sums over both
/// signs of the lag, as far as the window or the chains reach.
pub fn variance_of_total(centred: &Chains) -> f64 {
    // Over all lags of one chain the sum is zero, since the mean is the chain's own.
    let reach = (centred.longest() - 1).min(centred.values.len() / 4);
    let squares = lagged_sum(centred, 0);
    let mut total = squares;
    for lag in 1..=reach.min(MOST_LAGS) {
        total += 2.0 * lagged_sum(centred, lag);
        if lag as f64 * squares >= WINDOW * total / 2.0 {
            return total;
        }
    }
    if reach <= MOST_LAGS {
        return total;
    }
    let groups = |chain: &[f64]| chain.chunks(GROUP).map(|group| group.iter().sum()).collect::<Vec<f64>>();
    variance_of_total(&Chains::joined(centred.iter().map(groups)))
}

/// The statistical efficiency of a run for ⟨R²⟩.
pub struct Memory {
    /// τ_int, in samples: ½ if they are independent, and never less.
    pub time: f64,
    /// The number of independent samples of equal weight that would know as much.
    pub independent: f64,
}

/// Measures the efficiency of these distances, with weights whose mean is 1.
pub fn memory(distances: &Chains, weights: Option<&[f64]>) -> Memory {
    let (values, count) = (&distances.values, distances.values.len() as f64);
    let weighted = |f: &dyn Fn(f64) -> f64, weights: &[f64]| {
        values.iter().zip(weights).map(|(r, w)| w * f(r * r)).sum::<f64>() / count
    };
    let mean = weights
        .map_or_else(|| products(values, values) / count, |weights| weighted(&|square| square, weights));
    let mut centred = Chains {
        values: values.iter().map(|r| r * r - mean).collect(),
        ends: distances.ends.clone(),
        skipped: 0,
    };
    let mut uncorrelated = count;
    if let Some(weights) = weights {
        centred.values.iter_mut().zip(weights).for_each(|(x, weight)| *x *= weight);
        let for_the_mean =
            weighted(&|square| (square - mean).powi(2), weights) / products(&centred.values, &centred.values);
        // Weights can favour one mean, so Kish's count caps this: the tests need all of the distribution.
        uncorrelated = count * count * for_the_mean.min(products(weights, weights).recip());
    }
    let time = integrated_time(&centred);
    Memory { time, independent: uncorrelated / (2.0 * time) }
}

fn integrated_time(centred: &Chains) -> f64 {
    let count = centred.values.len();
    let squares = lagged_sum(centred, 0);
    let windowed = (variance_of_total(centred) / (2.0 * squares)).max(0.5);
    // A window misses a weak slow mode, or chains that take turns. Coarse blocks
    // see those; by chance they exceed twice the truth once in a thousand.
    let blocks = centred.values.chunks(count.div_ceil(COARSE_BLOCKS));
    let coarse = blocks.map(|block| block.iter().sum::<f64>().powi(2)).sum::<f64>() / (2.0 * squares);
    if coarse > 2.0 * windowed { coarse } else { windowed }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};

    use super::*;

    /// The estimate scatters by under 4%, so the chance of a false alarm is below 10⁻³.
    #[test]
    fn an_autoregressive_series_has_its_known_time() {
        let mut random = rand_pcg::Pcg64::seed_from_u64(1);
        for kept in [0.0, 0.5, 0.98] {
            let step = |x: &mut f64, _| {
                *x = kept * *x + random.random::<f64>() - 0.5;
                Some((100.0 + *x).sqrt())
            };
            let series = Chains::single((0..1_000_000).scan(0.0, step).collect());
            let truth = (1.0 + kept) / (2.0 * (1.0 - kept));
            assert!((memory(&series, None).time / truth - 1.0).abs() < 0.15, "kept {kept}");
        }
    }
}
