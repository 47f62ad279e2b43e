//! Rigid motions and boxes in eight lanes.
//!
//! A vector fills the lanes as (x, −x) and a box as (max, −min), in units of 16. A symmetry then only
//! permutes lanes. A motion keeps that permutation in the spare low bits of its translation, so
//! applying it is one permute and one add. A *frame* is the motion that places something in space.
//!
//! The square lattice has two coordinates to spare, and fills them with x + y and x − y. Its
//! boxes are then octagons, which meet less often.

use std::array::from_fn;

use super::Lattice;
use super::lanes::{Lanes, UNIT};
use super::lattice::Symmetry;

pub(super) type Motion = [i32; 8];

pub(super) const IDENTITY: Motion = [0, 1, 2, 3, 4, 5, 6, 7];
/// Permuting by this turns a vector, a box or a motion into its negative.
pub(super) const NEGATE: [i32; 8] = [4, 5, 6, 7, 0, 1, 2, 3];

/// `frame` applied to a box, or composed with a motion.
#[inline(always)]
pub(super) fn moved<L: Lanes>(frame: L, object: L) -> L {
    object.permute(frame).add(frame.and(L::splat(-UNIT)))
}

/// What a lane holds, as multiples of the lattice's coordinates.
fn content(lattice: Lattice, lane: usize) -> [i32; 4] {
    let positive = match (lattice, lane % 4) {
        (Lattice::Square, 2) => [1, 1, 0, 0],
        (Lattice::Square, 3) => [1, -1, 0, 0],
        (_, axis) => from_fn(|j| i32::from(j == axis)),
    };
    positive.map(|multiple| if lane < 4 { multiple } else { -multiple })
}

/// One step along the first axis.
pub(super) fn forward(lattice: Lattice) -> Motion {
    from_fn(|lane| IDENTITY[lane] + UNIT * content(lattice, lane)[0])
}

/// The lattice's symmetries as permutations of the lanes. They stay in lexicographic order.
pub(super) fn turns(lattice: Lattice) -> Vec<Symmetry> {
    let source = |symmetry: Symmetry, lane: usize| {
        let mut image = [0; 4];
        for (entry, multiple) in symmetry.into_iter().zip(content(lattice, lane)) {
            image[usize::from(entry % 4)] += if entry < 4 { multiple } else { -multiple };
        }
        (0..8).take_while(|&other| content(lattice, other) != image).count() as u8
    };
    lattice.symmetries().into_iter().map(|symmetry| from_fn(|lane| source(symmetry, lane))).collect()
}

/// A stretch of the walk, in the frame of its first site.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C, align(64))]
pub(super) struct Node {
    /// The box around its sites.
    pub bounds: [i32; 8],
    /// The motion to the frame of the next stretch.
    pub motion: Motion,
}
