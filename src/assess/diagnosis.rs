//! Chooses which findings to report. One fault can look like another, so only the simplest explanation is given.

use super::checks;
use super::directions::{self, Directions};
use super::finite;
use super::periodic;
use super::reduction::Reduced;
use super::warning::Warning;
use crate::Result;
use crate::advice::Advice;
use crate::input::Stated;
use crate::precise::Estimate;
use crate::theory::Dimension;

/// With fewer samples, a third of the run has too few for a variance.
const LEAST_FOR_A_COURSE: usize = 20;

/// All that the checks look at.
pub(super) struct Evidence<'a> {
    pub reduced: &'a Reduced,
    pub dimension: Dimension,
    pub stated: &'a Stated,
    pub size_ratio: Option<Estimate>,
    /// Whether the finite curve describes the data, as it does a short or stiff chain.
    pub finite_fits: bool,
    /// Whether the input itself says that these are not the samples of a free chain.
    pub is_doubted: bool,
}

impl Evidence<'_> {
    fn directions(&self) -> Option<Directions<'_>> {
        let samples =
            self.reduced.samples.as_ref().filter(|_| self.stated.components == self.dimension as usize)?;
        Directions::new(&samples.probes, self.stated.components)
    }

    /// Looks for the effects of a periodic box. The shape counts as evidence only if the run has no other fault.
    fn of_box(&self, is_sound_run: bool, notes: &mut Vec<Advice>) -> Result<Option<Warning>> {
        let Reduced { blocks, unit, longest, samples, effective_samples, .. } = self.reduced;
        if self.stated.is_unwrapped {
            return Ok(None);
        }
        if let Some(side) =
            samples.as_ref().and_then(|samples| periodic::wrapping_side(&samples.distances.values))
        {
            return Ok(Some(Warning::Wrapped { side: side * unit }));
        }
        let (directions, sides) = (self.directions(), &self.stated.box_sides);
        // Below ν = ½ the finite curve can mimic a box, so the box is held against chains that are ideal or swollen.
        let by_shape = match *effective_samples {
            Some(count) if is_sound_run && self.reduced.shortfall().is_none() => periodic::of_shape(
                blocks,
                &finite::of_free_chain(blocks, self.dimension)?,
                self.dimension,
                count,
                *unit,
            )?,
            _ => None,
        };
        let by_corners = directions
            .as_ref()
            .zip(*effective_samples)
            .and_then(|(vectors, count)| vectors.folding_side(count));
        if sides.is_empty() {
            return Ok(by_corners.map(|side| Warning::Folded { side }).or(by_shape));
        } else if let Some(Warning::Wrapped { .. }) = by_shape {
            return Ok(by_shape);
        }
        let has_left_it = directions.is_some_and(|directions| directions.leave(sides));
        let seen = by_corners.map(|side| Warning::Folded { side }).or(by_shape);
        // A stated box that is harmless does not explain the traces of a different one.
        Ok(match periodic::of_box(sides, *unit, *longest, has_left_it) {
            Ok(note) => {
                notes.push(if seen.is_some() {
                    "the box that was given is not the one that the data show".into()
                } else {
                    note.into()
                });
                seen
            }
            Err(warning) => Some(warning),
        })
    }

    /// Looks for a fault in the weights, or else in the time series.
    fn of_run(&self) -> Result<Option<Warning>> {
        let Some(samples) =
            self.reduced.samples.as_ref().filter(|_| self.reduced.count() >= Some(LEAST_FOR_A_COURSE))
        else {
            return Ok(None);
        };
        match samples.weights.as_ref().and_then(|weights| checks::dominant_weights(&weights.values)) {
            None => checks::of_course(samples, self.dimension, self.reduced.unit),
            dominant => Ok(dominant),
        }
    }

    fn of_width(&self) -> Result<Option<Warning>> {
        let is_histogram = self.reduced.samples.is_none();
        Ok(match checks::of_width(&self.reduced.blocks, self.dimension)? {
            Some(Warning::TooNarrow) if self.finite_fits => None,
            Some(Warning::TooWide) if is_histogram && !self.stated.is_per_volume => Some(Warning::PerVolume),
            found => found.filter(|_| self.reduced.shortfall().is_none()),
        })
    }

    pub fn warnings(&self, notes: &mut Vec<Advice>) -> Result<Vec<Warning>> {
        if checks::are_means(self.reduced) {
            return Ok(vec![Warning::TooNarrow]);
        }
        let of_run = self.of_run()?;
        let of_box = self.of_box(of_run.is_none() && !self.is_doubted, notes)?;
        let of_directions = match self.directions() {
            _ if self.reduced.is_planar && !self.stated.has_dimension => Some(Warning::Planar),
            Some(directions) if !self.stated.is_aligned && self.reduced.shortfall().is_none() => {
                directions.anisotropy()
            }
            _ => None,
        };
        let plainest = match (of_box, of_run, self.of_width()?) {
            (Some(of_box), _, _) => Some(of_box),
            // A wide distribution has far-out samples, and a fault in the run distorts the width.
            (_, Some(Warning::DominantRow { .. }), wide @ Some(Warning::TooWide)) => wide,
            (_, fault, width) => fault.or(of_directions).or(width),
        };
        let of_size = self.size_ratio.and_then(directions::of_size_ratio);
        Ok(plainest
            .into_iter()
            .chain(of_size)
            .chain(self.reduced.shortfall().map(|_| Warning::TooFew))
            .collect())
    }
}
