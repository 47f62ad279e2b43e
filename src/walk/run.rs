//! Independent chains with their measurements.

use std::collections::HashSet;
use std::time::{Duration, Instant};

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::chain::{Chain, MOST_ATTEMPTS};
use super::pivot::check_steps;
use super::{Batch, Bins, Lattice, Pivot};
use crate::Result;
use crate::error::require;

const MOST_CHAINS: u32 = 1024;
/// The most steps in memory at once, over all chains: about 7 GB.
const MOST_LIVE_STEPS: u64 = 1 << 28;

/// What to sample. The same plan gives the same result on any machine.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Plan {
    /// The lattice.
    pub lattice: Lattice,
    /// The length N of the walk.
    pub steps: u32,
    /// Measured attempts, shared out among the chains.
    pub attempts: u64,
    /// The seed. Each chain has its own stream within it.
    pub seed: u64,
    /// Independent chains, which run in parallel.
    pub chains: u32,
    /// Unmeasured attempts at the start of each chain.
    pub warm_up: u64,
}

impl Plan {
    /// One chain, with the warm-up of [`Pivot::warm_up`].
    pub fn new(lattice: Lattice, steps: u32, attempts: u64, seed: u64) -> Self {
        Self { lattice, steps, attempts, seed, chains: 1, warm_up: Pivot::warm_up(lattice, steps) }
    }
}

/// The contents of a run file.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Record {
    lattice: Lattice,
    steps: u32,
    pub chains: Vec<Chain>,
}

/// A simulation: chains of one length on one lattice, finished or not.
///
/// Its memory does not grow with the number of attempts.
#[derive(Clone, Debug)]
pub struct Run(pub(super) Record);

impl Run {
    /// A run that has not started: up to 10¹⁵ attempts in up to 1,024 chains.
    ///
    /// # Errors
    /// If the plan is out of range.
    pub fn new(plan: &Plan) -> Result<Self> {
        let &Plan { lattice, steps, attempts, seed, chains, warm_up } = plan;
        check_steps(steps)?;
        require!(
            (1..=MOST_CHAINS).contains(&chains),
            Limit,
            "the number of chains, one a thread, must lie between 1 and {MOST_CHAINS}, got {chains}"
        );
        require!(
            u64::from(steps) * u64::from(chains) <= MOST_LIVE_STEPS,
            Limit,
            "steps times chains is limited to {MOST_LIVE_STEPS}, which takes about 7 GB"
        );
        require!(
            attempts.max(warm_up) <= MOST_ATTEMPTS,
            Limit,
            "attempts and warm-up are limited to {MOST_ATTEMPTS:e}"
        );
        require!(
            attempts >= 2 * u64::from(chains),
            Invalid,
            "errors need at least two attempts for each chain, got {attempts}"
        );
        let chain = |stream: u32| {
            Chain::new(seed, stream, warm_up, (attempts + u64::from(stream)) / u64::from(chains))
        };
        Ok(Self(Record { lattice, steps, chains: (0..chains).map(chain).collect() }))
    }

    /// Accepts what a file held if it is a state that sampling can reach.
    pub(super) fn checked(record: Record) -> Result<Self> {
        check_steps(record.steps)?;
        let is_sound = !record.chains.is_empty()
            && record.chains.iter().all(|chain| chain.is_consistent(record.lattice, record.steps));
        require!(is_sound, Invalid, "the run file is damaged: its counts do not add up");
        Self::pooled(record)
    }

    /// Accepts sound chains if they can be counted together.
    fn pooled(record: Record) -> Result<Self> {
        let mut streams = HashSet::new();
        for Chain { seed, stream, .. } in &record.chains {
            require!(
                streams.insert((seed, stream)),
                Invalid,
                "stream {stream} of seed {seed} would be counted twice"
            );
        }
        let planned: u128 = record.chains.iter().map(|chain| u128::from(chain.planned())).sum();
        require!(planned <= u128::from(u64::MAX / 8), Limit, "the run has too many attempts to count");
        Ok(Self(record))
    }

    /// The lattice.
    pub fn lattice(&self) -> Lattice {
        self.0.lattice
    }

    /// The length N of the walk.
    pub fn steps(&self) -> u32 {
        self.0.steps
    }

    /// Attempts made and attempts planned, warm-up included.
    pub fn progress(&self) -> (u64, u64) {
        self.0
            .chains
            .iter()
            .fold((0, 0), |(done, planned), chain| (done + chain.done, planned + chain.planned()))
    }

    /// Whether every planned attempt has been made.
    pub fn is_finished(&self) -> bool {
        self.0.chains.iter().all(|chain| chain.done == chain.planned())
    }

    /// Samples for about this long, or until the run is finished. The result does
    /// not depend on how the work is cut up.
    pub fn advance(&mut self, duration: Duration) {
        let (Record { lattice, steps, chains }, deadline) =
            (&mut self.0, Instant::now().checked_add(duration));
        let open = chains.par_iter_mut().with_max_len(1).filter(|chain| chain.done < chain.planned());
        open.for_each(|chain| chain.advance(*lattice, *steps, deadline));
    }

    /// Pools two runs of the same walk that share no random stream.
    ///
    /// # Errors
    /// If the runs differ in lattice or length, or share a random stream.
    pub fn merge(mut self, other: Self) -> Result<Self> {
        let (ours, theirs) = (&mut self.0, other.0);
        require!(
            ours.lattice == theirs.lattice,
            Invalid,
            "the lattices differ: {} and {}",
            ours.lattice,
            theirs.lattice
        );
        require!(
            ours.steps == theirs.steps,
            Invalid,
            "the lengths differ: {} and {} steps",
            ours.steps,
            theirs.steps
        );
        ours.chains.extend(theirs.chains);
        ours.chains.sort_by_key(|chain| (chain.seed, chain.stream));
        Self::pooled(self.0)
    }

    /// The plan that starts this run; for a merged run, with its first seed.
    pub(crate) fn plan(&self) -> Plan {
        let Record { lattice, steps, chains } = &self.0;
        let attempts = chains.iter().map(|chain| chain.attempts).sum();
        Plan {
            chains: chains.len() as u32,
            warm_up: chains[0].warm_up,
            ..Plan::new(*lattice, *steps, attempts, chains[0].seed)
        }
    }

    pub(crate) fn batches(&self) -> impl Iterator<Item = &Batch> {
        self.0.chains.iter().flat_map(|chain| &chain.batches)
    }

    pub(crate) fn bins(&self) -> Bins {
        Bins::new(self.0.lattice, self.0.steps)
    }
}
