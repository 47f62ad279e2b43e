//! The pivot chain.

use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;

use super::block::SITES;
use super::collision::Search;
use super::lanes::{Lanes, Portable};
use super::lattice::{Symmetry, Turn};
use super::motion;
use super::tree::{MOST_STEPS, Tree};
use super::{Lattice, Site};
use crate::Result;
use crate::error::require;

/// A Markov chain whose stationary law is uniform on self-avoiding walks.
///
/// An attempt picks one of the sites 0 to N − 1 and one of the lattice's
/// symmetries other than the identity, and applies it to the rest of the walk.
/// The chain starts from a straight rod: see [`Pivot::warm_up`].
#[derive(Clone, Debug)]
pub struct Pivot {
    tree: Tree,
    search: Box<Search>,
    turns: Vec<Symmetry>,
    random: Pcg64,
    /// Drawn one attempt ahead, so that its part of the tree can be fetched in the meantime.
    upcoming: Draw,
}

/// The random part of an attempt.
#[derive(Clone, Copy, Debug, Default)]
struct Draw {
    site: usize,
    /// An index into the turns other than the site's present one.
    other: usize,
}

/// Every attempt takes this many random words, so a stream can be entered anywhere.
const DRAWS_PER_ATTEMPT: u128 = 2;

/// One of the independent random streams of a seed.
#[derive(Clone, Copy)]
pub(super) struct Stream {
    pub seed: u64,
    pub index: u32,
}

pub(super) fn check_steps(steps: u32) -> Result<()> {
    require!(steps >= 1, Invalid, "a walk needs at least one step");
    require!(steps <= MOST_STEPS, Limit, "walks are limited to {MOST_STEPS} steps, got {steps}");
    Ok(())
}

impl Pivot {
    /// A straight walk of `steps` steps, from 1 to 2²⁵.
    ///
    /// # Errors
    /// If the number of steps is out of range.
    pub fn new(lattice: Lattice, steps: u32, seed: u64) -> Result<Self> {
        check_steps(steps)?;
        Ok(Self::resume(lattice, (0..steps).map(|_| 0), Stream { seed, index: 0 }, 0))
    }

    /// The chain on a stream, after so many attempts.
    pub(super) fn resume(
        lattice: Lattice,
        turns: impl ExactSizeIterator<Item = Turn>,
        stream: Stream,
        attempts: u64,
    ) -> Self {
        let mut source = Pcg64::seed_from_u64(stream.seed);
        source.advance(4 * u128::from(stream.index));
        let mut wide = || u128::from(source.next_u64()) << 64 | u128::from(source.next_u64());
        let mut random = Pcg64::new(wide(), wide());
        random.advance(DRAWS_PER_ATTEMPT * u128::from(attempts));
        let all = motion::turns(lattice);
        let tree = Tree::new(lattice, turns.map(|turn| all[usize::from(turn)]));
        let mut chain = Self { tree, search: Search::new(), turns: all, random, upcoming: Draw::default() };
        chain.draw();
        chain
    }

    /// Attempts after which the rod is forgotten: at least 20 accepted pivots for
    /// each site, since the accepted share stays above N⁻ᵖ with p = 0.2, 0.12 and
    /// 0.06 in two, three and four dimensions. Never fewer than 10,000.
    pub fn warm_up(lattice: Lattice, steps: u32) -> u64 {
        let power = [0.2, 0.12, 0.06][lattice.dimension() - 2];
        // The offset keeps a whole power from rounding differently on another machine.
        let attempts_per_success = (f64::from(steps).powf(power) - 1e-9).ceil() as u64;
        (20 * u64::from(steps) * attempts_per_success).max(10_000)
    }

    #[inline(always)]
    fn draw(&mut self) {
        let mut below = |bound: usize| ((u128::from(self.random.next_u64()) * bound as u128) >> 64) as usize;
        self.upcoming = Draw { site: below(self.tree.steps()), other: below(self.turns.len() - 1) };
    }

    /// The site of the next attempt, and the index of its new turn. Another turn is the old one times a symmetry.
    #[inline(always)]
    fn proposal(&self) -> (usize, usize) {
        let Draw { site, other } = self.upcoming;
        // The list is sorted, so this skips the present turn.
        let is_past = u32::from_be_bytes(self.turns[other]) >= u32::from_be_bytes(self.tree.turn(site));
        (site, other + usize::from(is_past))
    }

    /// Makes one attempt, and returns whether it was accepted. A rejected
    /// attempt counts as a sample too.
    pub fn attempt(&mut self) -> bool {
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx2") {
            // SAFETY: the processor has just been seen to support AVX2.
            #[allow(unsafe_code)]
            return unsafe { self.attempt_with_avx2() };
        }
        self.attempt_portably()
    }

    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx2")]
    fn attempt_with_avx2(&mut self) -> bool {
        self.attempt_with::<super::lanes::Avx2>()
    }

    #[inline(never)]
    fn attempt_portably(&mut self) -> bool {
        self.attempt_with::<Portable>()
    }

    #[inline(always)]
    fn attempt_with<L: Lanes>(&mut self) -> bool {
        let (site, turn) = self.proposal();
        self.draw();
        self.tree.prefetch_path::<L>(self.upcoming.site);

        let leaf = self.tree.leaf_of(site);
        let (old_block, old_node) = (*self.tree.block(leaf), *self.tree.node(leaf));
        let Some(block) = old_block.turned::<L>(site % SITES, self.turns[turn]) else { return false };
        let boxes = self.tree.replace::<L>(site, block);
        if self.search.finds_collision(&self.tree, leaf, boxes) {
            self.tree.restore(leaf, old_block, old_node);
            return false;
        }
        self.tree.refresh_above::<L>(leaf);
        true
    }

    /// The last site; the first is the origin.
    pub fn end_to_end(&self) -> Site {
        self.tree.end_to_end()
    }

    /// All N + 1 sites, in order.
    pub fn sites(&self) -> Vec<Site> {
        self.tree.sites()
    }

    pub(super) fn turns(&self) -> Vec<Turn> {
        let index = |turn: Symmetry| self.turns.partition_point(|other| *other < turn) as Turn;
        (0..self.tree.steps()).map(|site| index(self.tree.turn(site))).collect()
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use proptest::prelude::*;

    use super::*;

    type Matrix = [[i32; 4]; 4];

    fn product(a: &Matrix, b: &Matrix) -> Matrix {
        a.map(|row| std::array::from_fn(|j| (0..4).map(|k| row[k] * b[k][j]).sum()))
    }

    /// The textbook algorithm: rotate the coordinates after the pivot, and look
    /// for a repeated site in a hash set.
    struct Reference {
        group: Vec<Matrix>,
        turns: Vec<Turn>,
        sites: Vec<Site>,
    }

    impl Reference {
        fn rod(lattice: Lattice, steps: u32) -> Self {
            let row = |entry: u8| {
                std::array::from_fn(|k| i32::from(entry == k as u8) - i32::from(entry == k as u8 + 4))
            };
            let group = lattice.symmetries().into_iter().map(|q| q.map(row)).collect();
            Self {
                group,
                turns: vec![0; steps as usize],
                sites: (0..=steps as i32).map(|x| [x, 0, 0, 0]).collect(),
            }
        }

        fn pivot(&mut self, site: usize, turn: Turn) -> bool {
            let matrix = |turn: Turn| self.group[usize::from(turn)];
            let frame =
                self.turns[..site].iter().fold(matrix(0), |frame, &turn| product(&frame, &matrix(turn)));
            let old = product(&frame, &matrix(self.turns[site]));
            let inverse = std::array::from_fn(|i| old.map(|row| row[i]));
            let rotation = product(&product(&frame, &matrix(turn)), &inverse);

            let (centre, mut sites) = (self.sites[site], self.sites.clone());
            for x in &mut sites[site..] {
                *x = std::array::from_fn(|i| {
                    centre[i] + (0..4).map(|k| rotation[i][k] * (x[k] - centre[k])).sum::<i32>()
                });
            }
            let avoids_itself = sites.iter().collect::<HashSet<_>>().len() == sites.len();
            if avoids_itself {
                (self.sites, self.turns[site]) = (sites, turn);
            }
            avoids_itself
        }
    }

    proptest! {
        #![proptest_config(crate::seeded(48))]

        #[test]
        fn the_tree_decides_as_a_hash_set_does(dimension in 2..=4_u32, steps in prop_oneof![1..20_u32, 20..400_u32], seed: u64) {
            let lattice = Lattice::try_from(dimension)?;
            let mut native = Pivot::new(lattice, steps, seed)?;
            let (mut portable, mut reference) = (native.clone(), Reference::rod(lattice, steps));
            for _ in 0..1500 {
                let (site, turn) = portable.proposal();
                let accepted = reference.pivot(site, turn as Turn);
                prop_assert_eq!(portable.attempt_portably(), accepted);
                prop_assert_eq!(native.attempt(), accepted);
                prop_assert_eq!(Some(&native.end_to_end()), reference.sites.last());
            }
            prop_assert_eq!(&native.sites(), &reference.sites);
            prop_assert_eq!(&portable.sites(), &reference.sites);
            prop_assert_eq!(native.turns(), reference.turns);
        }
    }

    #[test]
    fn the_point_groups_have_their_orders() {
        let orders =
            [Lattice::Square, Lattice::Cubic, Lattice::Hypercubic].map(|lattice| lattice.symmetries().len());
        assert_eq!(orders, [8, 48, 384]);
    }
}
