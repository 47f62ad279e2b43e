//! The finite curves at the edges of the data, and the one nearest to a cumulative distribution by least squares.
//!
//! A fit asks for a hundred curves, so each is summed on a plain grid, to about 10⁻⁵. Its parameters are ν and
//! the `closeness` (s/ℓ)² of the reach ℓ to the size s of the open curve, in which the curve is linear near 0.

use std::cell::RefCell;
use std::f64::consts::PI;

use once_cell::race::OnceBox;

use crate::Result;
use crate::statistics::fit::descend;
use crate::statistics::{dot, lagrange_weight};
use crate::theory::distance::finite::ln_factor;
use crate::theory::{Dimension, EndToEnd, Shape, effective};

/// The grid reaches 5s, beyond which the widest curve has under 10⁻⁸.
const CELLS: usize = 1000;
const CELL: f64 = 0.005;
/// The open curve is interpolated in ν through so many nodes.
const SHAPES: usize = 12;
/// The largest closeness. In the plane the density then ends like a square root, and the grid cannot resolve a steeper
/// end.
pub(super) const CLOSEST: f64 = 2.0;
/// The closenesses at which the valley of χ² is surveyed. Their extensions are at most 0.2 apart.
const SURVEYED: [f64; 8] = [0.0, 0.04, 0.12, 0.25, 0.45, 0.75, 1.25, CLOSEST];
/// The step of the derivatives.
const STEP: f64 = 1e-4;
/// The fit takes differences of the CDF in this unit, and so settles to the accuracy of the grid.
const RESOLUTION: f64 = 0.01;

/// The density of the effective curve in each cell, at Chebyshev's nodes in ν.
struct OpenCurves {
    nodes: Vec<f64>,
    densities: Vec<Vec<f64>>,
}

fn middle(cell: usize) -> f64 {
    (cell as f64 + 0.5) * CELL
}

impl OpenCurves {
    fn of(dimension: Dimension) -> Result<&'static Self> {
        static KNOWN: [OnceBox<OpenCurves>; 2] = [OnceBox::new(), OnceBox::new()];
        KNOWN[dimension as usize - 2].get_or_try_init(|| {
            let (low, high) = effective::range(dimension).into_inner();
            let node = |index| {
                low.midpoint(high) + (high - low) / 2.0 * (PI * (index as f64 + 0.5) / SHAPES as f64).cos()
            };
            let nodes: Vec<f64> = (0..SHAPES).map(node).collect();
            let density = |&nu: &f64| {
                let curve = EndToEnd::new(dimension, Shape::Effective(nu), 1.0)?;
                Ok((0..CELLS).map(|cell| curve.pdf(middle(cell))).collect())
            };
            Ok(Box::new(Self { densities: nodes.iter().map(density).collect::<Result<_>>()?, nodes }))
        })
    }

    /// The density at this ν, by Lagrange interpolation.
    fn at(&self, nu: f64) -> Vec<f64> {
        let mut sum = vec![0.0; CELLS];
        for (&node, density) in self.nodes.iter().zip(&self.densities) {
            let weight = lagrange_weight(&self.nodes, node, nu);
            sum.iter_mut().zip(density).for_each(|(sum, value)| *sum += weight * value);
        }
        sum
    }
}

/// A finite curve at the edges of the data.
pub(super) struct Trial {
    /// ν and the closeness.
    pub parameters: [f64; 2],
    pub below: Vec<f64>,
    pub extension: f64,
}

pub(super) struct Family {
    dimension: Dimension,
    open: &'static OpenCurves,
    lowest_nu: f64,
    /// In units of R_rms.
    edges: Vec<f64>,
    /// The last closeness that was used, with the factor of its reach in each cell.
    factors: RefCell<(f64, Vec<f64>)>,
}

impl Trial {
    /// Subtracts this curve's CDF from another.
    pub fn excess_of(&self, other: &[f64]) -> Vec<f64> {
        other.iter().zip(&self.below).map(|(other, ours)| other - ours).collect()
    }

    fn misfit(&self, target: &[f64]) -> f64 {
        self.excess_of(target).iter().map(|excess| excess * excess).sum()
    }
}

impl Family {
    /// The curves with this R_rms, and with a ν from `lowest_nu` on.
    pub fn new(dimension: Dimension, edges: &[f64], rms: f64, lowest_nu: f64) -> Result<Self> {
        let edges = edges.iter().map(|edge| edge / rms).collect();
        Ok(Self {
            dimension,
            open: OpenCurves::of(dimension)?,
            lowest_nu,
            edges,
            factors: RefCell::new((0.0, vec![1.0; CELLS])),
        })
    }

    /// The nearest curve at each of the [`SURVEYED`]. In the plane this valley can have two low points.
    pub fn valley(&self, target: &[f64]) -> Vec<Trial> {
        let mut nu = self.nearest_at([0.6, 0.0], target).parameters[0];
        let along = |closeness| {
            let nearest = self.nearest_at([nu, closeness], target);
            nu = nearest.parameters[0];
            nearest
        };
        SURVEYED.map(along).into()
    }

    /// The nearest curve of all, found by descending from the lowest point of the `valley`.
    pub fn nearest(&self, valley: &[Trial], target: &[f64]) -> Trial {
        let lowest = valley.iter().min_by(|a, b| a.misfit(target).total_cmp(&b.misfit(target)));
        let start = lowest.map_or([0.6, 0.0], |lowest| lowest.parameters);
        let bounds = [[self.lowest_nu, *effective::range(self.dimension).end()], [0.0, CLOSEST]];
        let residuals =
            |at: &[f64]| self.at([at[0], at[1]]).excess_of(target).iter().map(|x| x / RESOLUTION).collect();
        let (fit, _) = descend(&start, &bounds, residuals);
        self.at([fit.parameters[0], fit.parameters[1]])
    }

    /// The nearest curve at a fixed closeness. The CDF is so nearly linear in ν that two steps with one slope suffice.
    pub fn nearest_at(&self, start: [f64; 2], target: &[f64]) -> Trial {
        let here = self.at(start);
        let slope = self.slope(&here, 0);
        (0..2).fold(here, |here, _| {
            let step = dot(&slope, &here.excess_of(target)) / dot(&slope, &slope);
            self.at(self
                .within_bounds([here.parameters[0] + if step.is_finite() { step } else { 0.0 }, start[1]]))
        })
    }

    /// The density in each cell, in any normalization. The fit changes ν more often than the closeness, and so keeps the last factors.
    fn density(&self, [nu, closeness]: [f64; 2]) -> Vec<f64> {
        let mut kept = self.factors.borrow_mut();
        if kept.0 != closeness {
            let factor = |cell: usize| match middle(cell) * closeness.sqrt() {
                y @ ..1.0 => ln_factor(self.dimension.to_f64(), middle(cell), y, (-y * y).ln_1p()).exp(),
                _ => 0.0,
            };
            *kept = (closeness, (0..CELLS).map(factor).collect());
        }
        let mut density = self.open.at(nu);
        density.iter_mut().zip(&kept.1).for_each(|(density, factor)| *density *= factor);
        density
    }

    /// M₄, M₆ and M₈.
    pub fn moment_ratios(&self, parameters: [f64; 2]) -> [f64; 3] {
        let density = self.density(parameters);
        let sum = |k: i32| {
            density.iter().enumerate().map(|(cell, weight)| weight * middle(cell).powi(2 * k)).sum::<f64>()
        };
        let (total, square) = (sum(0), sum(1) / sum(0));
        [2, 3, 4].map(|k| sum(k) / total / square.powi(k))
    }

    pub fn at(&self, parameters @ [_, closeness]: [f64; 2]) -> Trial {
        let (mut cumulative, mut total, mut square) = (vec![0.0; CELLS + 1], 0.0, 0.0);
        for (cell, (density, sum)) in
            self.density(parameters).into_iter().zip(&mut cumulative[1..]).enumerate()
        {
            total += density;
            square += density * middle(cell).powi(2);
            *sum = total;
        }
        let rms = (square / total).sqrt();
        let below = |edge: &f64| {
            let place = (edge * rms / CELL).max(0.0);
            let cell = (place as usize).min(CELLS - 1);
            (cumulative[cell] + (cumulative[cell + 1] - cumulative[cell]) * (place - cell as f64).min(1.0))
                / total
        };
        Trial { parameters, below: self.edges.iter().map(below).collect(), extension: closeness.sqrt() * rms }
    }

    /// The derivative of a curve by the parameter with this index.
    pub fn slope(&self, here: &Trial, index: usize) -> Vec<f64> {
        let mut moved = here.parameters;
        moved[index] += STEP;
        here.excess_of(&self.at(moved).below).into_iter().map(|rise| rise / STEP).collect()
    }

    pub fn slopes(&self, here: &Trial) -> [Vec<f64>; 2] {
        [0, 1].map(|index| self.slope(here, index))
    }

    fn within_bounds(&self, [nu, closeness]: [f64; 2]) -> [f64; 2] {
        let range = effective::range(self.dimension);
        [nu.clamp(self.lowest_nu, *range.end()), closeness.clamp(0.0, CLOSEST)]
    }
}
