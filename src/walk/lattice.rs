//! The lattices and their point groups.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::{Error, Result};

/// A point of a lattice; the coordinates beyond its dimension are zero.
pub type Site = [i32; 4];

/// A hypercubic lattice.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Lattice {
    /// ℤ².
    Square = 2,
    /// ℤ³.
    Cubic = 3,
    /// ℤ⁴.
    Hypercubic = 4,
}

/// A signed permutation: coordinate j of the image is entry `self[j]` of
/// (x₀, x₁, x₂, x₃, −x₀, −x₁, −x₂, −x₃).
pub(super) type Symmetry = [u8; 4];

/// The index of a symmetry in [`Lattice::symmetries`].
pub(super) type Turn = u16;

impl Lattice {
    /// The dimension d.
    pub fn dimension(self) -> usize {
        self as usize
    }

    /// The 2ᵈ d! symmetries in lexicographic order, the identity first. Run
    /// files store places in this list, so the order is fixed.
    pub(super) fn symmetries(self) -> Vec<Symmetry> {
        let d = self as u8;
        let is_symmetry = |q: &Symmetry| {
            (0..4).all(|j| {
                if j < d { q[..d.into()].iter().any(|entry| entry % 4 == j) } else { q[usize::from(j)] == j }
            })
        };
        (0..4096_u16)
            .map(|code| [9, 6, 3, 0].map(|shift| (code >> shift) as u8 & 7))
            .filter(is_symmetry)
            .collect()
    }
}

impl TryFrom<u32> for Lattice {
    type Error = Error;

    fn try_from(dimension: u32) -> Result<Self> {
        match dimension {
            2 => Ok(Self::Square),
            3 => Ok(Self::Cubic),
            4 => Ok(Self::Hypercubic),
            _ => Err(Error::Invalid(format!(
                "the dimension of the lattice must be 2, 3 or 4, got {dimension}"
            ))),
        }
    }
}

impl fmt::Display for Lattice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Square => "square",
            Self::Cubic => "cubic",
            Self::Hypercubic => "hypercubic",
        })
    }
}
