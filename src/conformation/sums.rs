//! Weighted sums of internal distances, from which their means and errors follow.

/// The distances between the beads of a chain, by their separation s along it.
#[derive(Clone, Debug)]
pub(crate) struct Internal {
    /// The separations that are measured, in rising order.
    pub separations: Vec<usize>,
    /// The first and the last separation to be fitted.
    pub fitted: [usize; 2],
    pub contact: Option<f64>,
    /// For each bundle of chains, its sums over equal stretches of time.
    pub bundles: Vec<Vec<InternalSums>>,
}

/// Weighted sums over some samples.
#[derive(Clone, Debug, Default)]
pub(crate) struct InternalSums {
    pub weight: f64,
    /// The weighted sum of R_g².
    pub gyration: f64,
    /// For each separation, the weighted sums of r², r⁴ and the share of contacts, each averaged along the chain.
    pub by_separation: Vec<[f64; 3]>,
}

impl InternalSums {
    pub fn add(&mut self, factor: f64, other: &Self) {
        self.weight += factor * other.weight;
        self.gyration += factor * other.gyration;
        self.by_separation.resize(other.by_separation.len(), [0.0; 3]);
        let own = self.by_separation.as_flattened_mut();
        own.iter_mut().zip(other.by_separation.as_flattened()).for_each(|(sum, term)| *sum += factor * term);
    }

    /// The sum of several, times a factor.
    pub fn total<'a>(factor: f64, parts: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut total = Self::default();
        parts.into_iter().for_each(|part| total.add(factor, part));
        total
    }
}
