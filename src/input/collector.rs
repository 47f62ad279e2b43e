//! Turns numbers into samples as they arrive, and sorts those into chains at the end.

use std::sync::Arc;

use super::MOST_ROWS;
use super::data::{Data, Numbers, Probe, Samples};
use super::options::{Extra, Options, Weighting};
use crate::error::require;
use crate::statistics::Chains;
use crate::{Error, Result};

/// Directions and radii are kept for this many samples at most, which fixes their means to half a per cent.
const MOST_PROBES: usize = 1 << 16;
/// With fewer beads R²/R_g² is too far from that of a long chain to say anything.
const LEAST_BEADS_FOR_A_RADIUS: usize = 6;

/// What the numbers of one sample are.
#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    Distance,
    /// The square of the distance, or those of so many components.
    Squares(usize),
    /// So many components.
    Vector(usize),
    /// The positions along a chain, from one end to the other.
    Beads {
        count: usize,
        components: usize,
    },
}

/// The length of a vector, in any units.
fn length(vector: &[f64]) -> f64 {
    let square: f64 = vector.iter().map(|x| x * x).sum();
    if square.is_normal() { square.sqrt() } else { vector.iter().fold(0.0, |length, x| x.hypot(length)) }
}

impl Form {
    /// How many numbers make a sample.
    pub fn width(self) -> usize {
        match self {
            Self::Beads { count, components } => count * components,
            _ => self.components(),
        }
    }

    pub fn components(self) -> usize {
        match self {
            Self::Distance => 1,
            Self::Squares(components) | Self::Vector(components) | Self::Beads { components, .. } => {
                components
            }
        }
    }

    pub fn is_signed(self) -> bool {
        matches!(self, Self::Vector(_) | Self::Beads { .. })
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Distance => "distances",
            Self::Squares(1) => "squared distances",
            Self::Squares(_) => "squared components",
            Self::Vector(_) => "vectors",
            Self::Beads { count: 2, .. } => "the positions of the two ends",
            Self::Beads { .. } => "the positions of the beads",
        }
    }

    /// The end-to-end vector, or zeros if the numbers have no direction.
    fn vector(self, numbers: &[f64]) -> [f64; 3] {
        let last_bead = numbers.len() - self.components();
        std::array::from_fn(|axis| match self {
            Self::Vector(components) if axis < components => numbers[axis],
            Self::Beads { components, .. } if axis < components => numbers[last_bead + axis] - numbers[axis],
            _ => 0.0,
        })
    }

    fn distance(self, numbers: &[f64]) -> f64 {
        match self {
            Self::Distance => numbers[0],
            Self::Squares(_) => numbers.iter().sum::<f64>().sqrt(),
            Self::Vector(_) => length(numbers),
            Self::Beads { .. } => length(&self.vector(numbers)),
        }
    }

    fn gyration(self, numbers: &[f64]) -> Option<f64> {
        let Self::Beads { count: count @ LEAST_BEADS_FOR_A_RADIUS.., components } = self else { return None };
        let variance = |axis: usize| {
            let along = || numbers[axis..].iter().step_by(components);
            let centre = along().sum::<f64>() / count as f64;
            along().map(|x| (x - centre).powi(2)).sum::<f64>() / count as f64
        };
        Some((0..components).map(variance).sum::<f64>().sqrt())
    }
}

/// Which chain each sample belongs to.
pub enum Arrangement {
    /// A small number for each.
    Labels(Vec<u32>),
    /// Frames of `width` chains. Unless that is certain, they may turn out to be chains of `width` frames.
    Grid { width: usize, is_certain: bool },
}

pub struct Collector {
    form: Form,
    distances: Vec<f64>,
    /// Empty if the samples count alike.
    log_weights: Vec<f64>,
    /// Until the end, the `row` of each is its place in `distances`.
    probes: Vec<Probe>,
    /// One sample in so many is probed, which is a power of two.
    stride: usize,
    given_radii: Option<Arc<[f64]>>,
    wants_radii: bool,
}

/// One number for each sample, from one for each sample or for each frame.
fn spread(given: &[f64], samples: usize, width: usize, what: &str) -> Result<impl Iterator<Item = f64>> {
    let repeats = if given.len() == samples { 1 } else { width };
    require!(
        given.len() * repeats == samples,
        Invalid,
        "there are {} {what} for {samples} samples",
        given.len()
    );
    Ok(given.iter().flat_map(move |&value| std::iter::repeat_n(value, repeats)))
}

impl Collector {
    pub fn new(form: Form, options: &Options) -> Self {
        let given_radii = match &options.gyration {
            Some(Extra::Values(radii)) => Some(radii.clone()),
            _ => None,
        };
        Self {
            form,
            distances: Vec::new(),
            log_weights: Vec::new(),
            probes: Vec::new(),
            stride: 1,
            given_radii,
            wants_radii: options.gyration != Some(Extra::Absent),
        }
    }

    /// Adds a sample, whose numbers are finite and have the signs that its form allows.
    #[inline]
    pub fn push(&mut self, numbers: &[f64], log_weight: Option<f64>, gyration: Option<f64>) -> Result<()> {
        let (row, distance) = (self.distances.len(), self.form.distance(numbers));
        require!(row < MOST_ROWS, Limit, "the input is limited to {MOST_ROWS} samples");
        self.distances.push(distance);
        self.log_weights.extend(log_weight);

        let has_more = self.form.is_signed() || gyration.is_some() || self.given_radii.is_some();
        if has_more && row & (self.stride - 1) == 0 {
            let given = self.given_radii.as_ref().and_then(|radii| radii.get(row).copied());
            let gyration =
                given.or(gyration).or_else(|| self.form.gyration(numbers)).filter(|_| self.wants_radii);
            self.probes.push(Probe {
                chain: 0,
                row,
                distance,
                vector: self.form.vector(numbers),
                gyration,
                weight: 0.0,
            });
            if self.probes.len() == MOST_PROBES {
                self.stride *= 2;
                self.probes.retain(|probe| probe.row & (self.stride - 1) == 0);
            }
        }
        Ok(())
    }

    /// Takes the weights that were given as numbers, if any were.
    fn take_given_weights(&mut self, width: usize, options: &Options) -> Result<()> {
        let Some((weighting, Extra::Values(values))) = Weighting::stated(options)? else { return Ok(()) };
        let logarithm = |(index, value)| {
            weighting
                .logarithm(value)
                .map_err(|error: Error| error.within(format_args!("sample {}", index + 1)))
        };
        self.log_weights = spread(values, self.distances.len(), width, "weights")?
            .enumerate()
            .map(logarithm)
            .collect::<Result<_>>()?;
        Ok(())
    }

    fn sorted(mut self, labels: impl Iterator<Item = usize> + Clone) -> Samples {
        if !self.probes.is_empty() {
            let mut rows_so_far = vec![0_u32; labels.clone().max().map_or(0, |label| label + 1)];
            let mut probes = self.probes.iter_mut().peekable();
            for (place, label) in labels.clone().enumerate() {
                if let Some(probe) = probes.next_if(|probe| probe.row == place) {
                    probe.weight = self.log_weights.get(place).copied().unwrap_or(0.0);
                    (probe.chain, probe.row) = (label, rows_so_far[label] as usize);
                }
                rows_so_far[label] += 1;
            }
            self.probes.sort_by_key(|probe| (probe.chain, probe.row));
        }
        Samples {
            distances: Chains::labelled(self.distances, labels.clone()),
            weights: (!self.log_weights.is_empty()).then(|| Chains::labelled(self.log_weights, labels)),
            probes: self.probes,
        }
    }

    pub fn into_data(mut self, arrangement: Arrangement, options: &Options) -> Result<Data> {
        let (count, components) = (self.distances.len(), self.form.components());
        if let Some(radii) = &self.given_radii {
            require!(
                radii.len() == count,
                Invalid,
                "there are {} radii of gyration for {count} samples",
                radii.len()
            );
            require!(
                radii.iter().all(|r| r.is_finite() && *r >= 0.0),
                Invalid,
                "a radius of gyration is not a finite length"
            );
        }
        let samples = match arrangement {
            Arrangement::Labels(labels) => {
                self.take_given_weights(1, options)?;
                self.sorted(labels.iter().map(|&label| label as usize))
            }
            Arrangement::Grid { width, is_certain } => {
                self.take_given_weights(width, options)?;
                if width == 1 {
                    self.sorted(std::iter::repeat_n(0, count))
                } else if !is_certain && Chains::are_rows(&self.distances, width) {
                    self.sorted((0..count).map(move |place| place / width))
                } else {
                    self.sorted((0..count).map(move |place| place % width))
                }
            }
        };
        Ok(Data { components, ..Data::new(Numbers::Samples(samples.prepared(options.skip)?)) })
    }
}
