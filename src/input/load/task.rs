//! What the loader is told, and the numbers that go with the samples without being in their rows.

use super::store::Store;
use crate::advice::Advice;
use crate::error::require;
use crate::input::columns::Columns;
use crate::input::plan::{Gyration, Pairing, SamplePlan};
use crate::input::source::frames::Topology;
use crate::input::source::table::Facts;
use crate::settings::Setting;
use crate::{Error, Result};

#[derive(Clone, Copy)]
pub struct Task<'a> {
    pub plan: &'a SamplePlan,
    pub columns: &'a Columns,
    pub facts: &'a Facts,
    /// Gives the numbers of a column that is not in the rows.
    pub companion: &'a dyn Fn(usize) -> Result<Vec<f64>>,
    pub topology: Option<&'a Topology>,
}

impl Gyration {
    pub(super) fn radius(&self, sum: f64) -> f64 {
        if self.is_squared { sum.sqrt() } else { sum }
    }
}

/// The logarithms of the weights that one companion gives, in its own order.
pub(super) struct LogWeights {
    column: usize,
    values: Vec<f64>,
}

impl Task<'_> {
    pub(super) fn weights(&self) -> impl Iterator<Item = usize> {
        self.plan.weights.iter().flat_map(|weights| weights.columns.iter().copied())
    }

    pub(super) fn radii(&self) -> impl Iterator<Item = usize> {
        self.plan.gyration.iter().flat_map(|gyration| gyration.columns.iter().copied())
    }

    pub(super) fn is_in_rows(&self, column: usize) -> bool {
        column < self.columns.width()
    }

    fn pairing(&self, column: usize, samples: usize) -> Result<Pairing> {
        let companion = self.columns.all[column].companion.as_ref();
        companion.map_or(Ok(Pairing::ByFrame), |companion| self.plan.order.pairing(companion, samples))
    }

    pub(super) fn log_weights(&self) -> Result<Vec<LogWeights>> {
        let Some(weights) = &self.plan.weights else { return Ok(Vec::new()) };
        let read = |column: usize| {
            let mut values = (self.companion)(column)?;
            for (number, value) in (1..).zip(&mut values) {
                let located = |error: Error| {
                    error.within(format_args!("{}, number {number}", self.columns.describe(column)))
                };
                *value = weights.weighting.logarithm(*value).map_err(located)?;
            }
            Ok(LogWeights { column, values })
        };
        self.weights().filter(|&column| !self.is_in_rows(column)).map(read).collect()
    }

    /// The log-weight that the files give to the row with this time, at this place among the samples.
    pub(super) fn log_weight_by_time(&self, all: &[LogWeights], time: f64, place: usize) -> Result<f64> {
        let of = |LogWeights { column, values }: &LogWeights| {
            let times =
                self.columns.all[*column].companion.as_ref().and_then(|companion| companion.times.as_ref());
            let row = times.and_then(|times| times.row_of(time, place / self.plan.order.width));
            row.map(|row| values[row]).ok_or_else(|| {
                let advice = Advice::new(format!(
                    "{} has no weight at the time {time}",
                    self.columns.describe(*column)
                ));
                let clock: Vec<usize> =
                    self.plan.weights.iter().filter_map(|weights| weights.clock).collect();
                advice
                    .or(
                        "if its rows go with the samples in order, whatever their times",
                        [Setting::Ignore(self.columns.keys(&clock))],
                    )
                    .into()
            })
        };
        all.iter().map(of).sum()
    }

    /// The log-weight that the companions give to the sample at this place, before all samples are counted. If the
    /// count turns out not to match, [`pair`](Self::pair) refuses.
    pub(super) fn log_weight_at(&self, all: &[LogWeights], place: usize) -> Result<f64> {
        let of = |LogWeights { column, values }: &LogWeights| {
            let known = self.facts.count.filter(|_| self.plan.order.width > 1);
            let pairing = known.map_or(Ok(Pairing::ByFrame), |samples| self.pairing(*column, samples))?;
            Ok(values.get(self.plan.order.paired(pairing, place)).copied().unwrap_or(0.0))
        };
        all.iter().map(of).sum()
    }

    /// Whether one of the companions has a number for each frame of chains that were dealt out row by row.
    pub(super) fn goes_by_dealt_frames(&self, all: &[LogWeights], store: &Store) -> bool {
        all.iter().any(|weights| store.has_chains_of(weights.values.len()))
    }

    /// Gives each sample its weight and its radius, now that they are counted.
    pub(super) fn pair(&self, all: Vec<LogWeights>, store: &mut Store) -> Result<()> {
        let (count, order) = (store.distances.len(), self.plan.order);
        for LogWeights { column, values } in all {
            if store.has_chains_of(values.len()) {
                let frames: Vec<u32> = store.frames().collect();
                store.log_weights.resize(count, 0.0);
                store
                    .log_weights
                    .iter_mut()
                    .zip(frames)
                    .for_each(|(sum, frame)| *sum += values[frame as usize]);
                continue;
            }
            let pairing = self.pairing(column, count)?;
            if store.log_weights.is_empty() && values.len() == count && !order.is_transposed {
                store.log_weights = values;
                continue;
            }
            store.log_weights.resize(count, 0.0);
            store
                .log_weights
                .iter_mut()
                .enumerate()
                .for_each(|(place, sum)| *sum += values[order.paired(pairing, place)]);
        }
        for (column, gyration) in
            self.radii().filter(|&column| !self.is_in_rows(column)).zip(&self.plan.gyration)
        {
            let (values, pairing) = ((self.companion)(column)?, self.pairing(column, count)?);
            require!(pairing != Pairing::ByFrame, Invalid, "each chain needs its own radius of gyration");
            require!(
                values.iter().all(|r| r.is_finite() && *r >= 0.0),
                Invalid,
                "a radius of gyration is not a finite length"
            );
            for (place, probe) in &mut store.probes {
                probe.gyration = Some(gyration.radius(values[order.paired(pairing, *place)]));
            }
        }
        for (place, probe) in &mut store.probes {
            probe.weight = store.log_weights.get(*place).copied().unwrap_or(0.0);
        }
        Ok(())
    }
}
