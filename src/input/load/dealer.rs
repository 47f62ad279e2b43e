//! Follows the counters of a table: the beads of a chain, the chains, and the time.

use std::collections::HashMap;

use crate::advice::Advice;
use crate::error::require;
use crate::input::columns::Columns;
use crate::input::names::Meaning;
use crate::input::plan::{Dealing, Gathering};
use crate::input::source::table::Row;
use crate::{Error, Result};

/// Whole numbers below this label a chain by themselves. Other labels are looked up.
const DIRECT_LABELS: u32 = 1 << 24;
const MOST_NAMED_CHAINS: usize = 500_000;

/// Checks that the rows of each chain's beads stand together and in order.
pub struct Gatherer<'a> {
    plan: &'a Gathering,
    columns: &'a Columns,
    keys: Vec<Option<u64>>,
    last_bead: f64,
}

impl<'a> Gatherer<'a> {
    pub fn new(plan: &'a Gathering, columns: &'a Columns) -> Self {
        Self { plan, columns, keys: Vec::new(), last_bead: 0.0 }
    }

    pub fn check(&mut self, row: Row, is_first: bool) -> Result<()> {
        if is_first {
            self.keys = self.plan.constant.iter().map(|&column| row.key(column)).collect();
        }
        for (&column, key) in self.plan.constant.iter().zip(&self.keys) {
            require!(
                row.key(column) == *key,
                Invalid,
                "{} changes before the chain has as many beads as the first; all need the same number",
                self.columns.describe(column)
            );
        }
        if let Some(column) = self.plan.counter {
            let before = std::mem::replace(&mut self.last_bead, row.value(column));
            require!(
                is_first || self.last_bead > before,
                Invalid,
                "{} does not rise along the chain; sort the rows, and give all chains the same number of beads",
                self.columns.describe(column)
            );
        }
        Ok(())
    }
}

/// Where a row belongs.
#[derive(Default)]
pub struct Dealt {
    /// A small number for its chain.
    pub label: u32,
    /// How many rows of that chain came before it.
    pub frame: usize,
    /// How many of the rows just before it it replaces.
    pub superseded: usize,
}

pub struct Dealer {
    dealing: Dealing,
    /// If the time goes back, the run was restarted, and later rows replace earlier ones.
    resumes: bool,
    /// The clock is named as a time, so a step backwards is worth a note.
    is_time: bool,
    named: HashMap<u64, u32>,
    rows_so_far: Vec<u32>,
    label: u32,
    /// What the clock read in the first row, and in the last.
    start: Option<u64>,
    last: Option<u64>,
    time: f64,
    step: f64,
    /// Whether the clock has ever read anything but its start.
    has_moved: bool,
    /// The rows that were replaced, and how often the time went back where none can be.
    superseded: usize,
    setbacks: usize,
}

impl Dealer {
    pub fn new(dealing: Dealing, columns: &Columns, resumes: bool) -> Self {
        Self {
            dealing,
            resumes,
            is_time: matches!(dealing, Dealing::OnRestart(clock) if columns.all[clock].meaning == Meaning::Clock),
            named: HashMap::new(),
            rows_so_far: Vec::new(),
            label: 0,
            start: None,
            last: None,
            time: f64::NAN,
            step: f64::NAN,
            has_moved: false,
            superseded: 0,
            setbacks: 0,
        }
    }

    /// The label of a row's chain. Whole numbers get the even labels, and names the odd ones.
    fn label_in(&mut self, row: Row, column: usize) -> Result<u32> {
        if let Some(number @ ..DIRECT_LABELS) = row.whole(column) {
            return Ok(2 * number);
        }
        let key = row.key(column).ok_or_else(|| Error::Invalid("the label of the chain is empty".into()))?;
        let next = 2 * self.named.len() as u32 + 1;
        let label = *self.named.entry(key).or_insert(next);
        require!(
            self.named.len() <= MOST_NAMED_CHAINS,
            Limit,
            "at most {MOST_NAMED_CHAINS} chains can have names; number them"
        );
        Ok(label)
    }

    /// How many rows stand at or after this time, if it has gone back in a run that resumes.
    fn follow_time(&mut self, time: f64) -> usize {
        let before = std::mem::replace(&mut self.time, time);
        if time > before {
            self.step = time - before;
        } else if self.resumes && time <= before && self.step > 0.0 {
            return ((before - time) / self.step).round() as usize + 1;
        } else if time < before {
            self.setbacks += 1;
        }
        0
    }

    #[inline]
    pub fn deal(&mut self, row: Row) -> Result<Dealt> {
        let mut superseded = 0;
        match self.dealing {
            Dealing::None => return Ok(Dealt::default()),
            Dealing::ByLabel(column) => self.label = self.label_in(row, column)?,
            Dealing::InTurn(clock) | Dealing::OnRestart(clock) => {
                // Most clocks count steps, which are quick to read.
                let steps = row.whole(clock);
                let key = steps.map(u64::from).or_else(|| row.key(clock));
                self.start = self.start.or(key);
                let is_new = std::mem::replace(&mut self.last, key) != key;
                self.has_moved |= key != self.start;
                if self.dealing == Dealing::InTurn(clock) {
                    self.label = if is_new { 0 } else { self.label + 1 };
                } else if key == self.start {
                    self.label += u32::from(is_new && self.has_moved);
                    self.time = row.value(clock);
                } else if self.is_time {
                    superseded = self.follow_time(steps.map_or_else(|| row.value(clock), f64::from));
                }
            }
        }
        let label = self.label as usize;
        if label >= self.rows_so_far.len() {
            self.rows_so_far.resize(label + 1, 0);
        }
        let superseded = superseded.min(self.rows_so_far[label] as usize);
        let frame = self.rows_so_far[label] as usize - superseded;
        self.rows_so_far[label] = frame as u32 + 1;
        self.superseded += superseded;
        Ok(Dealt { label: self.label, frame, superseded })
    }

    /// Whether the rows were taken for the chains of one time, and no other time came.
    pub fn has_stood_still(&self) -> bool {
        matches!(self.dealing, Dealing::InTurn(_)) && !self.has_moved
    }

    /// The notes on what the rows have shown. How they were sorted into chains is noted only if there are several.
    pub fn notes(&self, columns: &Columns, are_several: bool) -> Vec<Advice> {
        let (column, reason) = match self.dealing {
            Dealing::None => return Vec::new(),
            Dealing::ByLabel(column) => (column, "names the chain"),
            Dealing::InTurn(clock) => (clock, "is the same for rows of different chains"),
            Dealing::OnRestart(clock) => (clock, "starts again wherever a new chain begins"),
        };
        let (label, Self { superseded, setbacks, .. }) = (columns.describe(column), self);
        let notes = [
            are_several.then(|| format!("{label} {reason}")),
            (*superseded > 0).then(|| format!("the run was resumed from an earlier time, so {superseded} rows that it wrote again are left out")),
            (*setbacks > 0).then(|| format!("{label} goes back {setbacks} time(s); if the run was resumed there, remove the rows that it wrote twice")),
        ];
        notes.into_iter().flatten().map(Advice::from).collect()
    }
}
