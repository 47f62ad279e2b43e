//! A run, jackknifed over its batches.

use crate::Result;
use crate::error::require;
use crate::statistics::Jackknife;
use crate::walk::{Batch, Run};

/// With this many blocks an error is itself known to 4%.
const MOST_BLOCKS: usize = 256;

pub(crate) type Replicas = Jackknife<Batch>;

impl Replicas {
    /// Deals the batches out to `count` blocks, of which there must be at least two.
    pub fn of_batches(batches: &[&Batch], count: usize) -> Self {
        let blocks: Vec<Batch> =
            (0..count).map(|block| Batch::pool(batches.iter().copied().skip(block).step_by(count))).collect();
        let mut replicas = Self::new(Batch::pool(&blocks));
        for (index, block) in blocks.iter().enumerate() {
            let share = block.attempts as f64 / replicas.whole.attempts as f64;
            replicas.leave_out(Batch::pool(blocks[..index].iter().chain(&blocks[index + 1..])), share, 1.0);
        }
        replicas
    }

    pub fn of_run(run: &Run) -> Result<Self> {
        let batches: Vec<_> = run.batches().collect();
        require!(batches.len() >= 2, Failed, "the run has not measured the two batches that an error needs");
        Ok(Self::of_batches(&batches, batches.len().min(MOST_BLOCKS)))
    }
}
