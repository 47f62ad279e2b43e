//! Eight consecutive sites, one to a lane, which are built and compared without a branch.
//!
//! A lane holds a whole motion in four bytes: the low byte of each of the first four lanes of its
//! [wide form](super::motion). That leaves four bits for a coordinate. They are enough, since a block
//! spans at most 7, and two blocks are only compared if their boxes meet.

use super::lanes::{Lanes, Portable, UNIT};
use super::lattice::Symmetry;
use super::motion::{IDENTITY, Motion, NEGATE};

pub(super) const SITES: usize = 8;

const STAY: i32 = i32::from_le_bytes([0, 1, 2, 3]);
const INVERT: i32 = i32::from_le_bytes([4, 5, 6, 7]);
/// Below every site.
const LOWEST: i32 = i32::from_le_bytes([0x80; 4]);
/// The bits of a lane that hold the position. The others hold the symmetry.
const POSITION: i32 = i32::from_le_bytes([0xf0; 4]);

/// All ones in the lanes from `first` on.
#[inline(always)]
fn lanes_from<L: Lanes>(first: usize) -> L {
    L::load(&IDENTITY).greater(L::splat(first as i32 - 1))
}

/// Whether any lane of one equals any lane of the other.
#[inline(always)]
fn share_a_lane<L: Lanes>(one: L, other: L) -> bool {
    let (swapped, mut found) = (other.permute(L::load(&NEGATE)), L::splat(0));
    for shuffle in 0..4 {
        let shuffled = one.permute(L::load(&IDENTITY).xor(L::splat(shuffle)));
        found = found.or(shuffled.equal(other)).or(shuffled.equal(swapped));
    }
    found.any_negative()
}

/// The wide box around some sites, given also their negatives.
#[inline(always)]
fn corners<L: Lanes>(sites: L, negatives: L) -> L {
    // The lower half collects the largest bytes of the sites, and the upper half those of the negatives.
    let is_upper = lanes_from::<L>(4);
    let mut largest = is_upper
        .select(negatives, sites)
        .max_bytes(is_upper.select(sites, negatives).permute(L::load(&NEGATE)));
    for distance in [2, 1] {
        largest = largest.max_bytes(largest.permute(L::load(&IDENTITY).xor(L::splat(distance))));
    }
    largest.widen().and(L::splat(-UNIT))
}

#[derive(Clone, Copy, Debug)]
#[repr(C, align(64))]
pub(super) struct Block {
    /// For each site, the step forward that reaches it and then its turn. The first takes no step.
    steps: [i32; SITES],
    /// The frame at each site: the running product of the steps.
    frames: [i32; SITES],
}

impl Block {
    /// One site for each turn. The lanes left over repeat the last.
    pub fn new(turns: &[Symmetry], forward: &Motion) -> Self {
        let forward = Portable::load(forward).narrow().store()[0] & POSITION;
        let step = |lane| match turns.get(lane) {
            Some(&turn) => i32::from_le_bytes(turn) | if lane > 0 { forward } else { 0 },
            None => STAY,
        };
        Self::of_steps(Portable::load(&std::array::from_fn(step)))
    }

    /// A prefix product in three rounds, by Hillis and Steele's scan.
    #[inline(always)]
    fn of_steps<L: Lanes>(steps: L) -> Self {
        let mut frames = steps;
        for distance in [1, 2, 4] {
            let earlier = frames.permute(L::load(&IDENTITY).add(L::splat(-distance)));
            frames = lanes_from::<L>(distance as usize).select(earlier, L::splat(STAY)).moved_bytes(frames);
        }
        Self { steps: steps.store(), frames: frames.store() }
    }

    pub fn turn(&self, lane: usize) -> Symmetry {
        (self.steps[lane] & !POSITION).to_le_bytes()
    }

    /// The block with a new turn at one site, unless it would then hit itself.
    #[inline(always)]
    pub fn turned<L: Lanes>(&self, lane: usize, turn: Symmetry) -> Option<Self> {
        let changed = L::load(&IDENTITY).equal(L::splat(lane as i32)).and(L::splat(!POSITION));
        let block = Self::of_steps(changed.select(L::splat(i32::from_le_bytes(turn)), L::load(&self.steps)));
        let (sites, is_after) = (L::load(&block.frames).and(L::splat(POSITION)), lanes_from::<L>(lane + 1));
        // No site is 1 or 2, so these stand for none.
        let (before, after) = (is_after.select(L::splat(1), sites), is_after.select(sites, L::splat(2)));
        (!share_a_lane(before, after)).then_some(block)
    }

    /// The box around the sites up to `lane`, and that around the rest.
    #[inline(always)]
    pub fn boxes<L: Lanes>(&self, lane: usize) -> [L; 2] {
        let (frames, is_after) = (L::load(&self.frames), lanes_from::<L>(lane + 1));
        let (inverted, lowest) = (L::splat(INVERT).moved_bytes(frames), L::splat(LOWEST));
        [
            corners(is_after.select(lowest, frames), is_after.select(lowest, inverted)),
            corners(is_after.select(frames, lowest), is_after.select(inverted, lowest)),
        ]
    }

    /// The frame at the last site, in its wide form.
    #[inline(always)]
    pub fn last_frame<L: Lanes>(&self) -> L {
        let last = L::load(&self.frames).permute(L::splat(SITES as i32 - 1));
        lanes_from::<L>(4).select(L::splat(INVERT).moved_bytes(last), last).widen()
    }

    /// Whether it shares a site with `other`, each in its frame. Their boxes must meet.
    #[inline(always)]
    pub fn hits<L: Lanes>(&self, frame: L, other: &Self, other_frame: L) -> bool {
        share_a_lane(self.placed(frame), other.placed(other_frame))
    }

    #[inline(always)]
    fn placed<L: Lanes>(&self, frame: L) -> L {
        frame.narrow().moved_bytes(L::load(&self.frames)).and(L::splat(POSITION))
    }
}
