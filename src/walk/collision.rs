//! Whether the part of a walk after a site runs into the part before it.
//!
//! The subtrees that hang off the path to the site's leaf tile the rest of the walk. They are taken from the
//! bottom up, since most collisions happen near the pivot, and each is tested against those of the other side.
//! The time goes into mispredicted branches, so the code avoids those that it can.

use super::lanes::Lanes;
use super::motion::{IDENTITY, Motion, NEGATE, moved};
use super::tree::Tree;

/// More than the levels of the tallest tree.
const LEVELS: usize = 32;
/// A search goes down two trees, and leaves at most one pair behind at each level.
const MOST_PENDING: usize = 2 * LEVELS;
/// The two sides of the pivot. A node's index has the parity of its side of its parent.
const BEFORE: usize = 0;
const AFTER: usize = 1;

/// A subtree placed in space. Those after the pivot are placed negated, so
/// that two boxes meet exactly if their sum has no negative lane.
#[derive(Clone, Copy, Debug, Default)]
struct Placed<L> {
    index: usize,
    frame: L,
    /// With up to 7 added to each lane, which the unit of 16 makes harmless.
    bounds: L,
}

type Stored = Placed<[i32; 8]>;

#[inline(always)]
fn meet<L: Lanes>(one: L, other: L) -> bool {
    !one.add(other).any_negative()
}

impl<L: Lanes> Placed<L> {
    #[inline(always)]
    fn with_box(index: usize, frame: L, bounds: L) -> Self {
        Self { index, frame, bounds: bounds.permute(frame).add(frame) }
    }

    #[inline(always)]
    fn new(tree: &Tree, index: usize, frame: L) -> Self {
        Self::with_box(index, frame, L::load(&tree.node(index).bounds))
    }

    /// The frame of what follows it.
    #[inline(always)]
    fn beyond(self, tree: &Tree) -> L {
        moved(self.frame, L::load(&tree.node(self.index).motion))
    }

    #[inline(always)]
    fn children(self, tree: &Tree) -> [Self; 2] {
        let first = Self::new(tree, 2 * self.index, self.frame);
        tree.prefetch_grandchildren::<L>(self.index);
        [first, Self::new(tree, first.index + 1, first.beyond(tree))]
    }

    #[inline(always)]
    fn store(self) -> Stored {
        Placed { index: self.index, frame: self.frame.store(), bounds: self.bounds.store() }
    }
}

impl Stored {
    #[inline(always)]
    fn load<L: Lanes>(&self) -> Placed<L> {
        Placed { index: self.index, frame: L::load(&self.frame), bounds: L::load(&self.bounds) }
    }
}

/// A subtree beside the path.
#[derive(Clone, Copy, Debug, Default)]
struct Piece {
    placed: Stored,
    /// The box around it and all that are nearer to the pivot on its side.
    hull: [i32; 8],
}

/// Working space, kept so that it need not be cleared for each pivot.
#[derive(Clone, Debug)]
pub(super) struct Search {
    /// The frame of the subtree before the path, at each level that has one.
    frames: [Motion; LEVELS],
    /// For each side the pieces so far, nearest first.
    sides: [[Piece; LEVELS]; 2],
    /// Pairs of subtrees still to be tested, before and after.
    pending: [[Stored; 2]; MOST_PENDING],
}

/// Whether two subtrees whose boxes meet share a site. The larger is split,
/// and the half nearer to the pivot is tried first.
#[inline(always)]
fn collide<L: Lanes>(
    tree: &Tree,
    mut before: Placed<L>,
    mut after: Placed<L>,
    pending: &mut [[Stored; 2]; MOST_PENDING],
) -> bool {
    let mut count = 0;
    loop {
        if tree.is_leaf(before.index.min(after.index)) {
            let upright = after.frame.permute(L::load(&NEGATE));
            if tree.block(before.index).hits(before.frame, tree.block(after.index), upright) {
                return true;
            }
        } else {
            let (far_before, far_after);
            if before.index < after.index {
                ([far_before, before], far_after) = (before.children(tree), after);
            } else {
                (far_before, [after, far_after]) = (before, after.children(tree));
            }
            // The far pair is always written, and counted only if it matters.
            pending[count] = [far_before.store(), far_after.store()];
            count += usize::from(meet(far_before.bounds, far_after.bounds));
            if meet(before.bounds, after.bounds) {
                continue;
            }
        }
        let Some(last) = count.checked_sub(1) else { return false };
        (before, after, count) = (pending[last][BEFORE].load(), pending[last][AFTER].load(), last);
    }
}

impl Search {
    pub fn new() -> Box<Self> {
        Box::new(Self {
            frames: Default::default(),
            sides: Default::default(),
            pending: [Default::default(); MOST_PENDING],
        })
    }

    /// Goes down from the root, and returns the frame of the leaf.
    #[inline(always)]
    fn descend<L: Lanes>(&mut self, tree: &Tree, leaf: usize) -> L {
        let mut frame = L::load(&IDENTITY);
        // Below its leading one, the index has a one at each level where the path takes the second child.
        let mut second_children = leaf ^ (1 << leaf.ilog2());
        while let Some(level) = second_children.checked_ilog2() {
            self.frames[level as usize] = frame.store();
            frame = moved(frame, L::load(&tree.node((leaf >> level) - 1).motion));
            second_children ^= 1 << level;
        }
        frame
    }

    /// The pivot lies in `leaf`, whose two parts have these `boxes` and do not hit each other.
    /// The nodes above the leaf are not read.
    #[inline(always)]
    pub fn finds_collision<L: Lanes>(&mut self, tree: &Tree, leaf: usize, boxes: [L; 2]) -> bool {
        let frame: L = self.descend(tree, leaf);
        let before = Placed::with_box(leaf, frame, boxes[BEFORE]);
        let after = Placed::with_box(leaf, frame.permute(L::load(&NEGATE)), boxes[AFTER]);
        self.sides[BEFORE][0] = Piece { placed: before.store(), hull: before.bounds.store() };
        self.sides[AFTER][0] = Piece { placed: after.store(), hull: after.bounds.store() };

        let (mut counts, mut onward) = ([1; 2], after.beyond(tree));
        for level in 0..leaf.ilog2() as usize {
            let sibling = (leaf >> level) ^ 1;
            let side = sibling % 2;
            let new = Placed::new(
                tree,
                sibling,
                if side == BEFORE { L::load(&self.frames[level]) } else { onward },
            );
            if side == AFTER {
                onward = new.beyond(tree);
            }
            for piece in self.sides[1 - side][..counts[1 - side]].iter().rev() {
                if !meet(new.bounds, L::load(&piece.hull)) {
                    break;
                }
                let old: Placed<L> = piece.placed.load();
                let (before, after) = if side == BEFORE { (new, old) } else { (old, new) };
                if meet(new.bounds, old.bounds) && collide(tree, before, after, &mut self.pending) {
                    return true;
                }
            }
            let hull = new.bounds.max(L::load(&self.sides[side][counts[side] - 1].hull)).store();
            self.sides[side][counts[side]] = Piece { placed: new.store(), hull };
            counts[side] += 1;
        }
        false
    }
}
