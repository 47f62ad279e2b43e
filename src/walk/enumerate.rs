//! Exact enumeration of short walks, by backtracking.

use std::collections::BTreeMap;

use super::{Lattice, Site};
use crate::Result;
use crate::error::require;

/// Walks are grown only if each new axis is the next unused one and is first
/// taken forwards. Such a walk stands for all its images under the point group.
struct Search {
    dimension: usize,
    /// How far apart neighbours along each axis are in the grids.
    strides: Vec<usize>,
    occupied: Vec<bool>,
    arrivals: Vec<u64>,
}

impl Search {
    fn extend(&mut self, at: usize, remaining: u32, axes_used: usize, images: u64) {
        if self.occupied[at] {
            return;
        } else if remaining == 0 {
            self.arrivals[at] += images;
            return;
        }
        self.occupied[at] = true;
        for axis in 0..axes_used {
            self.extend(at + self.strides[axis], remaining - 1, axes_used, images);
            self.extend(at - self.strides[axis], remaining - 1, axes_used, images);
        }
        if let Some(&stride) = self.strides.get(axes_used) {
            self.extend(
                at + stride,
                remaining - 1,
                axes_used + 1,
                images * 2 * (self.dimension - axes_used) as u64,
            );
        }
        self.occupied[at] = false;
    }
}

/// The number of self-avoiding walks of `steps` steps that end at each site.
///
/// The limits are 24, 16 and 14 steps in two, three and four dimensions.
///
/// # Errors
/// If the number of steps is past the limit.
pub fn enumerate(lattice: Lattice, steps: u32) -> Result<BTreeMap<Site, u64>> {
    let dimension = lattice.dimension();
    let limit = [24, 16, 14][dimension - 2];
    require!(
        steps <= limit,
        Limit,
        "enumeration on the {lattice} lattice is limited to {limit} steps, got {steps}"
    );
    let width = 2 * steps as usize + 1;
    let (strides, cells): (Vec<_>, _) =
        ((0..dimension as u32).map(|axis| width.pow(axis)).collect(), width.pow(dimension as u32));
    let mut search = Search { dimension, strides, occupied: vec![false; cells], arrivals: vec![0; cells] };
    search.extend(cells / 2, steps, 0, 1);

    // Spread each count evenly over the images of its endpoint.
    let (symmetries, mut counts) = (lattice.symmetries(), BTreeMap::new());
    for (cell, &arrivals) in search.arrivals.iter().enumerate().filter(|(_, arrivals)| **arrivals > 0) {
        let coordinate = |axis: usize| {
            search.strides.get(axis).map_or(0, |stride| (cell / stride % width) as i32 - steps as i32)
        };
        for q in &symmetries {
            let image = q.map(|entry| coordinate(usize::from(entry % 4)) * if entry < 4 { 1 } else { -1 });
            *counts.entry(image).or_insert(0) += arrivals;
        }
    }
    counts.values_mut().for_each(|count| *count /= symmetries.len() as u64);
    Ok(counts)
}
