//! The SAW-tree of Clisby, "Efficient implementation of the pivot algorithm for self-avoiding walks",
//! as a segment tree over rigid motions.
//!
//! At each site the walk makes a turn, which is a symmetry of the lattice, and then steps forward. A
//! pivot changes one turn and nothing else. A leaf is a [`Block`] of eight sites. A node holds the box
//! around its sites and the product of their motions. Node v has children 2v and 2v + 1, so there are no
//! pointers, and nothing is rebalanced.

use std::array::from_fn;

use super::block::{Block, SITES};
use super::lanes::{Lanes, Portable, UNIT};
use super::lattice::Symmetry;
use super::motion::{IDENTITY, Motion, Node, forward, moved};
use super::{Lattice, Site};

/// The longest walk: a sum of two coordinates must fit in a lane.
pub(super) const MOST_STEPS: u32 = 1 << 25;
/// The top levels of a tree, 2¹² nodes or 256 kB, stay in the cache by themselves.
const CACHED_LEVELS: u32 = 12;

#[derive(Clone, Debug)]
pub(super) struct Tree {
    lattice: Lattice,
    steps: usize,
    forward: Motion,
    /// From index 1. The second half are the leaves.
    nodes: Vec<Node>,
    /// In the order of their leaves.
    blocks: Vec<Block>,
}

impl Tree {
    /// The walk with these turns, which are among [`motion::turns`](super::motion::turns).
    pub fn new(lattice: Lattice, turns: impl Iterator<Item = Symmetry>) -> Self {
        // The last site makes no turn.
        let (turns, forward): (Vec<_>, _) = (turns.chain([[0, 1, 2, 3]]).collect(), forward(lattice));
        let mut blocks: Vec<Block> = turns.chunks(SITES).map(|turns| Block::new(turns, &forward)).collect();
        let (steps, count) = (turns.len() - 1, blocks.len());
        // The walk begins with the leftmost leaf of the deepest level.
        blocks.rotate_right(count.next_power_of_two() - count);
        let mut tree = Self { lattice, steps, forward, nodes: vec![Node::default(); 2 * count], blocks };
        for site in (0..=steps).step_by(SITES) {
            tree.replace::<Portable>(site, *tree.block(tree.leaf_of(site)));
        }
        (1..count).rev().for_each(|index| tree.refresh::<Portable>(index));
        tree
    }

    pub fn steps(&self) -> usize {
        self.steps
    }

    #[inline(always)]
    pub fn turn(&self, site: usize) -> Symmetry {
        self.block(self.leaf_of(site)).turn(site % SITES)
    }

    fn position(&self, frame: &Motion) -> Site {
        from_fn(|axis| if axis < self.lattice.dimension() { frame[axis].div_euclid(UNIT) } else { 0 })
    }

    pub fn end_to_end(&self) -> Site {
        self.position(&self.nodes[1].motion)
    }

    pub fn sites(&self) -> Vec<Site> {
        let (mut frame, mut sites) = (Portable::load(&IDENTITY), Vec::new());
        for turn in (0..=self.steps).map(|site| self.turn(site)) {
            sites.push(self.position(&frame.store()));
            let turn = Portable::load(&from_fn(|lane| i32::from(turn[lane % 4]) ^ (lane as i32 & 4)));
            frame = moved(moved(frame, turn), Portable::load(&self.forward));
        }
        sites
    }

    #[inline(always)]
    pub fn leaf_of(&self, site: usize) -> usize {
        let count = self.blocks.len();
        let index = count.next_power_of_two() + site / SITES;
        if index < 2 * count { index } else { index - count }
    }

    #[inline(always)]
    pub fn is_leaf(&self, index: usize) -> bool {
        index >= self.blocks.len()
    }

    #[inline(always)]
    pub fn node(&self, index: usize) -> &Node {
        &self.nodes[index]
    }

    #[inline(always)]
    pub fn block(&self, leaf: usize) -> &Block {
        &self.blocks[leaf - self.blocks.len()]
    }

    /// Puts in a new block for this site, and returns its boxes up to the site and after it.
    /// The nodes above it are out of date until [`refresh_above`](Self::refresh_above).
    #[inline(always)]
    pub fn replace<L: Lanes>(&mut self, site: usize, block: Block) -> [L; 2] {
        let (leaf, [before, after]) = (self.leaf_of(site), block.boxes::<L>(site % SITES));
        let onward = if site / SITES == self.steps / SITES { &IDENTITY } else { &self.forward };
        let motion = moved(block.last_frame(), L::load(onward)).store();
        self.restore(leaf, block, Node { bounds: before.max(after).store(), motion });
        [before, after]
    }

    #[inline(always)]
    pub fn restore(&mut self, leaf: usize, block: Block, node: Node) {
        let first_leaf = self.blocks.len();
        (self.blocks[leaf - first_leaf], self.nodes[leaf]) = (block, node);
    }

    /// Recomputes an inner node from its children.
    #[inline(always)]
    fn refresh<L: Lanes>(&mut self, index: usize) {
        let (first, second) = (&self.nodes[2 * index], &self.nodes[2 * index + 1]);
        let frame = L::load(&first.motion);
        let bounds = L::load(&first.bounds).max(moved(frame, L::load(&second.bounds))).store();
        self.nodes[index] = Node { bounds, motion: moved(frame, L::load(&second.motion)).store() };
    }

    #[inline(always)]
    pub fn refresh_above<L: Lanes>(&mut self, mut index: usize) {
        while index > 1 {
            index /= 2;
            self.refresh::<L>(index);
        }
    }

    /// Starts loading what a search may read two steps on. Below the leaves that is nothing, and harmless.
    #[inline(always)]
    pub fn prefetch_grandchildren<L: Lanes>(&self, index: usize) {
        for grandchild in 4 * index..4 * index + 4 {
            L::prefetch(self.nodes.as_ptr().wrapping_add(grandchild));
        }
    }

    /// Starts loading what a pivot at this site will read first.
    #[inline(always)]
    pub fn prefetch_path<L: Lanes>(&self, site: usize) {
        if self.nodes.len() >> CACHED_LEVELS <= 2 {
            return;
        }
        let mut index = self.leaf_of(site);
        L::prefetch(self.block(index));
        while index >> CACHED_LEVELS > 0 {
            L::prefetch(&self.nodes[index]);
            L::prefetch(&self.nodes[index ^ 1]);
            index /= 2;
        }
    }
}
