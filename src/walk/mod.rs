//! Self-avoiding walks on hypercubic lattices, by the pivot algorithm.
//!
//! A [`Pivot`] is one Markov chain. A [`Run`] is a set of chains with their
//! measurements, which can be saved, resumed and merged.
//!
//! ```
//! use eedf::walk::{Lattice, Pivot};
//!
//! let mut chain = Pivot::new(Lattice::Cubic, 100, 1)?;
//! let accepted = (0..10_000).filter(|_| chain.attempt()).count();
//! assert!((5000..7000).contains(&accepted));
//! assert_eq!(chain.sites().last(), Some(&chain.end_to_end()));
//! # Ok::<(), eedf::Error>(())
//! ```

mod batch;
mod bins;
mod block;
mod chain;
mod collision;
mod conformations;
mod enumerate;
mod file;
mod lanes;
mod lattice;
mod motion;
mod pivot;
mod run;
mod tree;

pub(crate) use batch::Batch;
pub(crate) use bins::Bins;
pub use enumerate::enumerate;
pub use lattice::{Lattice, Site};
pub use pivot::Pivot;
pub use run::{Plan, Run};
