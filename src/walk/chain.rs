//! One chain of a run: its progress, its batches, and its walk.

use std::time::Instant;

use serde::{Deserialize, Serialize};

use super::lattice::Turn;
use super::pivot::Stream;
use super::{Batch, Bins, Lattice, Pivot};

/// Batches in a chain, if it has that many attempts.
const BATCHES: u64 = 64;
/// A chain pauses only every so many attempts into a batch. That fixes the
/// order of its floating-point sums, however often it is interrupted.
const SLICE: u64 = 8192;
pub(super) const MOST_ATTEMPTS: u64 = 1_000_000_000_000_000;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Chain {
    pub seed: u64,
    pub stream: u32,
    pub warm_up: u64,
    pub attempts: u64,
    /// Attempts made so far, those of the warm-up included.
    pub done: u64,
    pub batches: Vec<Batch>,
    /// The walk, while the chain is started and not finished.
    #[serde(default, skip_serializing_if = "Walk::is_absent")]
    turns: Walk,
}

/// A chain's walk, which a file holds as its turns.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(from = "Vec<Turn>")]
enum Walk {
    #[default]
    Absent,
    Stored(Vec<Turn>),
    Live(Pivot),
}

impl Walk {
    fn is_absent(&self) -> bool {
        matches!(self, Self::Absent)
    }
}

impl From<Vec<Turn>> for Walk {
    fn from(turns: Vec<Turn>) -> Self {
        Self::Stored(turns)
    }
}

impl Serialize for Walk {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        match self {
            Self::Absent => serializer.serialize_none(),
            Self::Stored(turns) => turns.serialize(serializer),
            Self::Live(pivot) => pivot.turns().serialize(serializer),
        }
    }
}

impl Chain {
    pub fn new(seed: u64, stream: u32, warm_up: u64, attempts: u64) -> Self {
        Self { seed, stream, warm_up, attempts, done: 0, batches: Vec::new(), turns: Walk::Absent }
    }

    pub fn planned(&self) -> u64 {
        self.warm_up + self.attempts
    }

    /// The value of `done` when so many batches are complete.
    fn end_of_batches(&self, count: usize) -> u64 {
        self.warm_up + self.attempts * count as u64 / BATCHES.min(self.attempts)
    }

    /// The same chain at its start, apart from this one.
    pub fn rewound(&self, lattice: Lattice, steps: u32) -> Pivot {
        Pivot::resume(lattice, (0..steps).map(|_| 0), Stream { seed: self.seed, index: self.stream }, 0)
    }

    /// Works for one slice, and on until the deadline.
    pub fn advance(&mut self, lattice: Lattice, steps: u32, deadline: Option<Instant>) {
        let stream = Stream { seed: self.seed, index: self.stream };
        let bins = Bins::new(lattice, steps);
        let mut pivot = match std::mem::take(&mut self.turns) {
            Walk::Absent => self.rewound(lattice, steps),
            Walk::Stored(turns) => Pivot::resume(lattice, turns.into_iter(), stream, self.done),
            Walk::Live(pivot) => pivot,
        };
        while self.done < self.planned() {
            if self.done == self.end_of_batches(self.batches.len()) {
                self.batches.push(Batch::default());
            }
            let count = SLICE.min(self.end_of_batches(self.batches.len()) - self.done);
            match self.batches.last_mut() {
                Some(batch) => batch.sample(&mut pivot, count, lattice.dimension(), &bins),
                None => (0..count).for_each(|_| _ = pivot.attempt()),
            }
            self.done += count;
            if self.done < self.planned() && deadline.is_some_and(|deadline| Instant::now() >= deadline) {
                self.turns = Walk::Live(pivot);
                return;
            }
        }
    }

    /// Whether sampling could have left the chain in this state.
    pub fn is_consistent(&self, lattice: Lattice, steps: u32) -> bool {
        let in_range = (1..=MOST_ATTEMPTS).contains(&self.attempts) && self.warm_up <= MOST_ATTEMPTS;
        if !in_range || self.done > self.planned() || self.batches.len() as u64 > BATCHES.min(self.attempts) {
            return false;
        }
        let measured =
            |index| self.end_of_batches(index + 1).min(self.done).saturating_sub(self.end_of_batches(index));
        let symmetries = lattice.symmetries().len();
        let has_its_walk = match &self.turns {
            Walk::Stored(turns) => {
                turns.len() == steps as usize && turns.iter().all(|&turn| usize::from(turn) < symmetries)
            }
            Walk::Live(_) => true,
            Walk::Absent => self.done == 0 || self.done == self.planned(),
        };
        has_its_walk
            && self.done <= self.end_of_batches(self.batches.len())
            && (self.batches.iter().enumerate()).all(|(index, batch)| {
                batch.attempts == measured(index) && batch.is_consistent(lattice.dimension())
            })
    }
}
