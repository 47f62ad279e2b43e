//! The walks of a run, as a NumPy file.
//!
//! Each chain is run again from its seed. So the run and its file are untouched, and a resumed run gives the same walks.

use std::io::{self, BufWriter};
use std::path::Path;

use npyz::WriterBuilder;

use super::Run;
use crate::error::require;
use crate::{Result, atomic};

/// A file larger than this, 100 GB, is taken for a slip in the arguments.
const MOST_BYTES: u128 = 100_000_000_000;
/// Attempts between two looks at the request to stop, which take at most some milliseconds.
const SLICE: u64 = 4096;

impl Run {
    /// The number of walks that [`save_conformations`](Self::save_conformations) writes.
    pub(crate) fn frames(&self, every: u64) -> Result<u64> {
        let shortest = self.0.chains.iter().map(|chain| chain.attempts).min().unwrap_or(0);
        require!(
            (1..=shortest).contains(&every),
            Invalid,
            "the attempts between two walks must lie between 1 and those of a chain, {shortest}, got {every}"
        );
        let frames: u64 = self.0.chains.iter().map(|chain| chain.attempts / every).sum();
        let bytes =
            u128::from(frames) * (u128::from(self.steps()) + 1) * 4 * self.lattice().dimension() as u128;
        require!(
            bytes <= MOST_BYTES,
            Limit,
            "{frames} walks would take {} GB, and the limit is 100; leave more attempts between them",
            bytes / 1_000_000_000
        );
        Ok(frames)
    }

    /// Writes the walk after every so many measured attempts, one chain after another. The array is of 32-bit integers, by
    /// frame, site and component. It is streamed, and the file is whole or untouched.
    ///
    /// # Errors
    /// If `every` is 0 or exceeds a chain's attempts, if the file would exceed 100 GB or cannot be written, or once
    /// `must_stop` returns true.
    pub fn save_conformations(&self, path: &Path, every: u64, must_stop: impl Fn() -> bool) -> Result<()> {
        let (lattice, steps) = (self.lattice(), self.steps());
        let shape = [self.frames(every)?, u64::from(steps) + 1, lattice.dimension() as u64];
        atomic::write_with(path, true, |file| {
            let options = npyz::WriteOptions::<i32>::new().default_dtype().shape(&shape);
            let mut array = options.writer(BufWriter::new(file)).begin_nd()?;
            for chain in &self.0.chains {
                let mut pivot = chain.rewound(lattice, steps);
                for done in 1..=chain.planned() {
                    pivot.attempt();
                    let is_kept = done > chain.warm_up && (done - chain.warm_up) % every == 0;
                    if (is_kept || done % SLICE == 0) && must_stop() {
                        return Err(io::ErrorKind::Interrupted.into());
                    } else if is_kept {
                        array.extend(
                            pivot.sites().iter().flat_map(|site| &site[..lattice.dimension()]).copied(),
                        )?;
                    }
                }
            }
            array.finish()
        })
    }
}
