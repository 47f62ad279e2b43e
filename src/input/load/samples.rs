//! Turns rows into samples as they arrive.

use std::collections::{BTreeSet, HashMap};

use super::dealer::{Dealer, Dealt, Gatherer};
use super::groups;
use super::positions::{self, Follower};
use super::store::Store;
use super::task::{LogWeights, Task};
use crate::advice::Advice;
use crate::conformation::Pairs;
use crate::error::require;
use crate::input::data::{Data, Numbers, Probe};
use crate::input::limits::MOST_GROUPS;
use crate::input::plan::{Dealing, Form, length};
use crate::input::source::table::{Cell, Row, Rows, Wanted};
use crate::settings::Setting;
use crate::statistics::groups::Groups;
use crate::{Error, Result};

pub struct Loaded {
    /// The samples of each length, by its number of bonds; or all of them, under 0.
    pub systems: Vec<(u32, Data)>,
    /// The plan's suspect columns whose numbers vary.
    pub varying: Vec<usize>,
}

/// A column that would call for weights if its numbers varied.
struct Suspect {
    column: usize,
    first: Option<f64>,
    varies: bool,
}

impl Suspect {
    fn see(&mut self, x: f64) {
        self.varies |= !x.is_nan() && *self.first.get_or_insert(x) != x;
    }
}

/// What a row says about all its samples: their chain, their weight and their radius.
struct Beside {
    dealt: Dealt,
    log_weight: Option<f64>,
    radius: Option<f64>,
}

impl Beside {
    /// The value for a row that is one sample and nothing else.
    const NOTHING: Self =
        Self { dealt: Dealt { label: 0, frame: 0, superseded: 0 }, log_weight: None, radius: None };
}

struct Loader<'a> {
    task: Task<'a>,
    /// The columns of the samples, as messages name them.
    labels: Vec<String>,
    /// The columns of the weights and of the radius that are in the rows.
    weights: Vec<usize>,
    radii: Vec<usize>,
    /// The weights that come from arrays or files beside the rows.
    log_weights: Vec<LogWeights>,
    /// The weights from files that are matched with the rows by time.
    timed_weights: Vec<LogWeights>,
    /// The numbers of the samples in the present row, or in the present chain's rows.
    numbers: Vec<f64>,
    gatherer: Option<Gatherer<'a>>,
    dealer: Dealer,
    follower: Option<Follower<'a>>,
    /// The two beads whose distance is taken.
    ends: [usize; 2],
    pairs: Option<Pairs>,
    /// The suspect columns that are in the rows, and those that are beside them.
    suspects: Vec<Suspect>,
    apart: Vec<Suspect>,
    /// Each unused column that may still sort the samples into groups, with those.
    groups: Vec<(usize, Groups)>,
    /// With a column of lengths, a chain is known by its length and its label. These give it a new label.
    chains: HashMap<(u32, u32), u32>,
    store: Store,
}

impl<'a> Loader<'a> {
    fn new(task: Task<'a>) -> Result<Self> {
        let Task { plan, columns, .. } = task;
        let (mut follower, mut pairs, mut ends) = (None, None, [0; 2]);
        if let Form::Beads { count, components } = plan.form {
            ends = plan.beads.pair.unwrap_or([0, count - 1]);
            follower = Some(Follower::new(count, components, task.topology, &plan.beads));
            pairs = Pairs::new(count, plan.beads.separations, plan.beads.contact)?
                .filter(|_| plan.lengths.is_none());
        }
        let suspect = |&column: &usize| Suspect { column, first: None, varies: false };
        let (suspects, mut apart): (Vec<Suspect>, Vec<Suspect>) =
            plan.suspects.iter().map(suspect).partition(|suspect| task.is_in_rows(suspect.column));
        for suspect in &mut apart {
            (task.companion)(suspect.column)?.into_iter().for_each(|x| suspect.see(x));
        }
        let (mut log_weights, mut timed_weights) = (task.log_weights()?, Vec::new());
        if plan.weights.as_ref().is_some_and(|weights| weights.clock.is_some()) {
            timed_weights = std::mem::take(&mut log_weights);
        }
        Ok(Self {
            task,
            labels: plan.columns.iter().map(|&column| columns.describe(column)).collect(),
            weights: task.weights().filter(|&column| task.is_in_rows(column)).collect(),
            radii: task.radii().filter(|&column| task.is_in_rows(column)).collect(),
            log_weights,
            timed_weights,
            numbers: Vec::new(),
            gatherer: plan.gathering.as_ref().map(|gathering| Gatherer::new(gathering, columns)),
            dealer: Dealer::new(plan.dealing, columns, task.facts.resumes),
            follower,
            ends,
            pairs,
            suspects,
            apart,
            groups: plan.idle.iter().map(|&column| (column, Groups::default())).collect(),
            chains: HashMap::new(),
            store: Store::default(),
        })
    }

    fn wanted(&self) -> Wanted {
        let plan = self.task.plan;
        let mut others = [&self.weights, &self.radii, &plan.idle]
            .into_iter()
            .flatten()
            .copied()
            .collect::<BTreeSet<usize>>();
        others.extend(self.suspects.iter().map(|suspect| suspect.column).chain(plan.lengths));
        others.extend(plan.weights.iter().filter_map(|weights| weights.clock));
        others.extend(
            plan.gathering
                .iter()
                .flat_map(|gathering| gathering.constant.iter().copied().chain(gathering.counter)),
        );
        if let Dealing::ByLabel(column) | Dealing::InTurn(column) | Dealing::OnRestart(column) = plan.dealing
        {
            others.insert(column);
        }
        Wanted { samples: plan.columns.clone(), others: others.into_iter().collect() }
    }

    /// Reads all that a row has beside its samples.
    #[inline]
    fn beside(&mut self, row: Row) -> Result<Beside> {
        let (plan, mut dealt) = (self.task.plan, self.dealer.deal(row)?);
        if dealt.label > 0 && plan.order.width > 1 {
            let first = self.task.columns.keys(&plan.columns[..plan.form.width()]);
            let advice = Advice::new("there are chains in the rows and in the columns");
            return Err(advice.or("for the first column alone", [Setting::Column(first)]).into());
        }
        if dealt.superseded > 0 {
            let is_in = |frame: &usize| plan.frames.is_none_or(|range| range.place_of(*frame).is_some());
            self.store
                .withdraw((dealt.frame..).take(dealt.superseded).filter(is_in).count() * plan.order.width);
        }
        if let Some(column) = plan.lengths {
            require!(plan.order.width == 1, Invalid, "with a column of lengths, a row must hold one chain");
            let bonds = row.value(column);
            require!(
                bonds >= 1.0 && f64::from(bonds as u32) == bonds,
                Invalid,
                "{} holds no number of bonds",
                self.task.columns.describe(column)
            );
            let next = self.chains.len() as u32;
            dealt.label = *self.chains.entry((bonds as u32, dealt.label)).or_insert(next);
        }
        let sum = |columns: &[usize]| {
            (!columns.is_empty()).then(|| columns.iter().map(|&column| row.value(column)).sum::<f64>())
        };
        let log_weight = plan.weights.as_ref().and_then(|weights| match weights.clock {
            Some(clock) => Some(self.task.log_weight_by_time(
                &self.timed_weights,
                row.value(clock),
                self.store.distances.len(),
            )),
            None => sum(&self.weights).map(|sum| weights.weighting.logarithm(sum)),
        });
        let radius = plan.gyration.as_ref().zip(sum(&self.radii)).map(|(gyration, sum)| gyration.radius(sum));
        Ok(Beside { dealt, log_weight: log_weight.transpose()?, radius })
    }

    #[inline]
    fn take_row(&mut self, row: Row) -> Result<()> {
        let form = self.task.plan.form;
        match row {
            Row::Atoms(numbers, cell) => return self.take_sample(numbers, cell, row, &Beside::NOTHING),
            Row::Numbers(numbers) if self.labels.is_empty() => {
                let number = self.store.distances.len() + 1;
                if let Some(x) = numbers.iter().find(|x| !x.is_finite() || (**x < 0.0 && !form.is_signed())) {
                    return Err(Error::Invalid(format!("distance {number} is {x}, not a finite length")));
                }
                let taken = self.take_sample(numbers, None, row, &Beside::NOTHING);
                return taken.map_err(|error| error.within(format_args!("sample {number}")));
            }
            _ => {}
        }
        if let Some(gatherer) = &mut self.gatherer {
            gatherer.check(row, self.numbers.is_empty())?;
        }
        for (&column, label) in self.task.plan.columns.iter().zip(&self.labels) {
            let x = row.finite(column, label)?;
            require!(
                x >= 0.0 || form.is_signed(),
                Invalid,
                "the distance {x} in {label} is negative; a vector needs all of its components, and no square is negative"
            );
            self.numbers.push(x);
        }
        if self.numbers.len() >= form.width() {
            let (beside, numbers) = (self.beside(row)?, std::mem::take(&mut self.numbers));
            numbers
                .chunks(form.width())
                .try_for_each(|sample| self.take_sample(sample, None, row, &beside))?;
            self.numbers = numbers;
            self.numbers.clear();
        }
        Ok(())
    }

    #[inline]
    fn take_sample(&mut self, numbers: &[f64], cell: Option<&Cell>, row: Row, beside: &Beside) -> Result<()> {
        let (plan, place) = (self.task.plan, self.store.distances.len());
        let Beside { dealt: Dealt { label, frame, .. }, log_weight, radius } = *beside;
        let chain = || label as usize + plan.order.chain(place);
        let frame = || if plan.dealing == Dealing::None { plan.order.frame(place) } else { frame };
        let kept = plan.frames.map(|range| range.place_of(frame()));
        if kept == Some(None) {
            return self.store.push(None, label, log_weight);
        }

        let place_in_chain = || kept.flatten().unwrap_or_else(frame);
        // A skipped sample only keeps its place. While the clock has not moved, the frames are not yet known.
        if plan.skip > 0
            && place_in_chain() < plan.skip
            && (self.pairs.is_some() || !self.dealer.has_stood_still())
        {
            return self.store.push(Some(0.0), label, log_weight);
        }

        self.suspects.iter_mut().for_each(|suspect| suspect.see(row.value(suspect.column)));
        let beads =
            self.follower.as_mut().map(|follower| follower.follow(numbers, cell, chain())).transpose()?;
        if let Some((pairs, beads)) = self.pairs.as_mut().zip(beads) {
            pairs.add(
                beads,
                chain(),
                log_weight.unwrap_or(0.0) + self.task.log_weight_at(&self.log_weights, place)?,
            );
        }
        let vector = || match (beads, plan.form) {
            (Some(beads), _) => {
                std::array::from_fn(|axis| beads[self.ends[1]][axis] - beads[self.ends[0]][axis])
            }
            (_, Form::Vector(_)) => std::array::from_fn(|axis| numbers.get(axis).copied().unwrap_or(0.0)),
            _ => [0.0; 3],
        };
        let distance = if beads.is_some() { length(&vector()) } else { plan.form.distance(numbers) };
        if plan.form.is_signed() || plan.gyration.is_some() {
            self.store.probe(|| {
                let of_beads =
                    || beads.and_then(positions::gyration).filter(|_| plan.beads.measures_gyration);
                let gyration = radius.filter(|radius| radius.is_finite()).or_else(of_beads);
                Probe {
                    chain: chain(),
                    row: place_in_chain(),
                    distance,
                    vector: vector(),
                    gyration,
                    weight: 0.0,
                }
            });
        }
        if !self.groups.is_empty() {
            self.groups.retain_mut(|(column, groups)| {
                groups.add(row.key(*column), || row.whole(*column), distance);
                groups.all.len() <= MOST_GROUPS
            });
        }
        self.store.push(Some(distance), label, log_weight)
    }

    fn finish(mut self, mut notes: Vec<Advice>) -> Result<Loaded> {
        let Task { plan, columns, .. } = self.task;
        require!(
            self.numbers.is_empty(),
            Invalid,
            "the last chain has fewer beads than the first; remove it"
        );
        require!(!self.store.distances.is_empty(), Invalid, "there is no data");
        if self.dealer.has_stood_still() && plan.lengths.is_none() {
            require!(
                plan.frames.is_none() && (plan.skip == 0 || self.pairs.is_none()),
                Invalid,
                "the time never changes, so it gives no frames; ignore its column"
            );
            self.store.labels = Vec::new();
            self.store.probes.iter_mut().for_each(|(place, probe)| (probe.chain, probe.row) = (0, *place));
        }
        if self.task.goes_by_dealt_frames(&self.log_weights, &self.store) && self.pairs.take().is_some() {
            notes.push("internal distances are left out, since they need a weight for each chain, or the time of each weight".into());
        }
        self.task.pair(self.log_weights, &mut self.store)?;
        notes.extend(self.dealer.notes(columns, !self.store.labels.is_empty()));
        let mut doubts = Vec::from_iter(self.follower.as_ref().map(Follower::doubt).transpose()?.flatten());
        doubts.extend(
            self.groups
                .iter()
                .find_map(|(column, groups)| groups::doubt(*column, groups, columns))
                .filter(|_| plan.lengths.is_none()),
        );

        let data = |store: Store| {
            let data = Data::new(Numbers::Samples(store.into_samples(plan.order)?.prepared(plan.skip)?));
            Result::Ok(Data { notes: notes.clone(), doubts: doubts.clone(), ..data })
        };
        let bonds_of: HashMap<u32, u32> =
            self.chains.iter().map(|(&(bonds, _), &label)| (label, bonds)).collect();
        let lengths: BTreeSet<u32> = bonds_of.values().copied().collect();
        require!(
            lengths.len() <= MOST_GROUPS,
            Limit,
            "a column may hold up to {MOST_GROUPS} lengths, got {}",
            lengths.len()
        );
        let of_length =
            |bonds: u32| Ok((bonds, data(self.store.part(plan.order, |label| bonds_of[&label] == bonds))?));
        let mut systems = lengths.into_iter().map(of_length).collect::<Result<Vec<_>>>()?;
        if systems.is_empty() {
            let mut data = data(self.store)?;
            data.internal = self.pairs.map(|pairs| pairs.finish(data.total_weight()));
            systems.push((0, data));
        }
        let varying = self
            .suspects
            .iter()
            .chain(&self.apart)
            .filter(|suspect| suspect.varies)
            .map(|suspect| suspect.column)
            .collect();
        Ok(Loaded { systems, varying })
    }
}

pub fn load(rows: Rows, task: Task) -> Result<Loaded> {
    let mut loader = Loader::new(task)?;
    let notes = rows(&loader.wanted(), &mut |row| loader.take_row(row))?;
    loader.finish(notes)
}
