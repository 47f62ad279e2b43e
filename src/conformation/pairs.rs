//! Sums over all pairs of beads, a chain at a time, in memory that does not grow with the frames.

use std::collections::HashMap;

use super::sums::{Internal, InternalSums};
use super::{Point, square_of_gyration};
use crate::Result;
use crate::error::require;
use crate::statistics::stretches::Stretches;
use crate::vectorized::vectorized;

/// The usual convention for disordered proteins: nearer beads feel the stiffness of the chain.
const FIRST_FITTED: usize = 6;
/// The fit has two parameters, and needs one point more.
const LEAST_FITTED: usize = 3;
/// A longer chain is measured at so many evenly spaced separations, so that the work grows only with its length.
const MOST_SEPARATIONS: usize = 1024;
/// The chains are dealt into this many bundles, each of which is summed over stretches of time.
const BUNDLES: usize = 16;
/// Weights up to e³⁰⁰ times the reference leave room for their sums.
const HEAVIEST: f64 = 300.0;
/// Single precision gives each square to 10⁻⁶, far below any statistical error, and eight lanes with AVX2.
const LANES: usize = 8;

pub struct Pairs {
    internal: Internal,
    bundles: Vec<Stretches<InternalSums>>,
    /// The bundle of each chain, by the order in which they first came.
    bundle_of: HashMap<usize, usize>,
    /// The log-weight that is scaled to 1, so that no sum overflows.
    reference: f64,
    /// x, y and z of the beads, each with room for a last load of all lanes.
    axes: [Vec<f32>; 3],
    /// A mask of one 1 for each bead, and then zeros. Shifted by a separation, it marks the pairs that exist.
    ones: Vec<f32>,
    sample: InternalSums,
}

/// The sums of r², of r⁴ and of the contacts over the pairs of beads that lie `apart`, for which `is_pair` is 1.
#[inline(always)]
fn sums(axes: &[Vec<f32>; 3], apart: usize, is_pair: &[[f32; LANES]], reach: f32) -> [f64; 3] {
    let lanes = |axis: usize, from: usize| &axes[axis][from..].as_chunks::<LANES>().0[..is_pair.len()];
    let (x, y, z) = (lanes(0, 0), lanes(1, 0), lanes(2, 0));
    let (other_x, other_y, other_z) = (lanes(0, apart), lanes(1, apart), lanes(2, apart));
    let (mut squares, mut fourths, mut contacts) = ([0.0_f32; LANES], [0.0_f32; LANES], [0.0_f32; LANES]);
    for (chunk, is_pair) in is_pair.iter().enumerate() {
        for lane in 0..LANES {
            let dx = x[chunk][lane] - other_x[chunk][lane];
            let dy = y[chunk][lane] - other_y[chunk][lane];
            let dz = z[chunk][lane] - other_z[chunk][lane];
            let square = (dx * dx + dy * dy + dz * dz) * is_pair[lane];
            squares[lane] += square;
            fourths[lane] += square * square;
            contacts[lane] += if square <= reach { is_pair[lane] } else { 0.0 };
        }
    }
    // Hiding the lanes keeps the compiler from shuffling them inside the loop, for the sake of these last sums.
    std::hint::black_box([squares, fourths, contacts]).map(|lanes| f64::from(lanes.iter().sum::<f32>()))
}

impl Pairs {
    /// The sums for chains of so many beads, or `None` if they have only their two ends. The separations in the
    /// `range` are to be fitted, and beads up to `contact` apart count as touching.
    pub fn new(beads: usize, range: Option<[usize; 2]>, contact: Option<f64>) -> Result<Option<Self>> {
        let fitted @ [first, last] = range.unwrap_or([FIRST_FITTED, beads - 1]);
        let spread = |from: usize, to: usize| (from..=to).step_by((to + 1 - from).div_ceil(MOST_SEPARATIONS));
        let mut separations: Vec<usize> = spread(1, beads - 1).collect();
        if range.is_some() {
            let (first, last) = (first.max(1), last.min(beads - 1));
            require!(
                last + 1 >= first.saturating_add(LEAST_FITTED),
                Invalid,
                "the fit needs {LEAST_FITTED} separations, and a chain of {beads} beads has those from 1 to {}",
                beads - 1
            );
            // The range gets separations of its own, since those of a long chain are thinned.
            separations.retain(|separation| !(first..=last).contains(separation));
            separations.extend(spread(first, last));
            separations.sort_unstable();
        }
        let internal = Internal { separations, fitted, contact, bundles: Vec::new() };
        Ok((beads > 2).then(|| Self {
            internal,
            bundles: Vec::new(),
            bundle_of: HashMap::new(),
            reference: f64::NEG_INFINITY,
            axes: [(); 3].map(|()| vec![0.0; beads + LANES]),
            ones: (0..beads + LANES).map(|bead| f32::from(bead < beads)).collect(),
            sample: InternalSums { weight: 1.0, ..InternalSums::default() },
        }))
    }

    fn scale(&mut self, factor: f64) {
        self.bundles
            .iter_mut()
            .flat_map(|bundle| &mut bundle.sums)
            .for_each(|sums| *sums = InternalSums::total(factor, [&*sums]));
    }

    /// The means at each separation, of the `axes` in this `unit`. Squares up to `reach` are contacts.
    #[inline(always)]
    fn measure(&mut self, unit: f64, reach: f32) {
        self.sample.by_separation.clear();
        for &apart in &self.internal.separations {
            let (count, is_pair) = (self.ones.len() - LANES - apart, self.ones[apart..].as_chunks().0);
            let [squares, fourths, contacts] =
                sums(&self.axes, apart, &is_pair[..count.div_ceil(LANES)], reach);
            let share = (count as f64).recip();
            let means = [squares * unit.powi(2), fourths * unit.powi(4), contacts].map(|sum| sum * share);
            self.sample.by_separation.push(means);
        }
    }

    pub fn add(&mut self, beads: &[Point], chain: usize, log_weight: f64) {
        self.sample.gyration = square_of_gyration(beads);
        // A power of two near R_g, which keeps any unit within single precision and a lattice exact.
        let unit = (self.sample.gyration.max(f64::MIN_POSITIVE).log2() / 2.0).round().exp2();
        for (axis, coordinates) in self.axes.iter_mut().enumerate() {
            coordinates
                .iter_mut()
                .zip(beads)
                .for_each(|(x, bead)| *x = ((bead[axis] - beads[beads.len() / 2][axis]) / unit) as f32);
        }
        let reach = self.internal.contact.map_or(-1.0, |radius| (radius / unit).powi(2) as f32);
        vectorized(
            #[inline(always)]
            || self.measure(unit, reach),
        );

        if log_weight > self.reference + HEAVIEST {
            self.scale((self.reference - log_weight).exp());
            self.reference = log_weight;
        }
        let next = self.bundle_of.len() % BUNDLES;
        let bundle = *self.bundle_of.entry(chain).or_insert(next);
        self.bundles.resize_with(self.bundles.len().max(bundle + 1), Stretches::default);
        let weight = if log_weight == f64::NEG_INFINITY { 0.0 } else { (log_weight - self.reference).exp() };
        self.bundles[bundle].next(|pair| InternalSums::total(1.0, pair)).add(weight, &self.sample);
    }

    /// Returns the sums, scaled so that their weights add up to `total`, as those of the samples do.
    pub fn finish(mut self, total: f64) -> Internal {
        self.scale(
            total / self.bundles.iter().flat_map(|bundle| &bundle.sums).map(|sums| sums.weight).sum::<f64>(),
        );
        Internal { bundles: self.bundles.into_iter().map(|bundle| bundle.sums).collect(), ..self.internal }
    }
}
