//! Chains of beads off the lattice, sampled by pivot moves. It shares nothing with the product's sampler.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

type Vector = [f64; 3];

/// Beads attract each other up to this many diameters.
const WELL_WIDTH: f64 = 1.5;

fn dot(a: Vector, b: Vector) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

fn minus(a: Vector, b: Vector) -> Vector {
    [a[0] - b[0], a[1] - b[1], a[2] - b[2]]
}

fn direction(random: &mut Pcg64, is_planar: bool) -> Vector {
    let height = if is_planar { 0.0 } else { 2.0 * random.random::<f64>() - 1.0 };
    let (sine, cosine) = (std::f64::consts::TAU * random.random::<f64>()).sin_cos();
    let radius = (1.0 - height * height).sqrt();
    [radius * cosine, radius * sine, height]
}

/// So many beads in a row are held in one sphere, so that most pairs need no look.
const CLUSTER: usize = 16;

struct Cluster<'a> {
    beads: &'a [Vector],
    centre: Vector,
    radius: f64,
}

impl<'a> Cluster<'a> {
    fn new(beads: &'a [Vector]) -> Self {
        let centre = beads[beads.len() / 2];
        let square =
            beads.iter().map(|&bead| dot(minus(bead, centre), minus(bead, centre))).fold(0.0, f64::max);
        Self { beads, centre, radius: square.sqrt() }
    }

    fn is_within(&self, range: f64, point: Vector) -> bool {
        dot(minus(point, self.centre), minus(point, self.centre)) < (self.radius + range).powi(2)
    }
}

/// Hard spheres joined by bonds of length 1. Energies are in kT.
#[derive(Clone, Copy, Debug, Default)]
pub struct Beads {
    pub bonds: usize,
    pub diameter: f64,
    /// Bending by an angle costs this times 1 − cos.
    pub stiffness: f64,
    /// The depth of the square well.
    pub attraction: f64,
    pub is_planar: bool,
}

impl Beads {
    /// The energy between the beads before a pivot and those after it; `None` if two overlap.
    fn energy(&self, head: &[Vector], pivot: Vector, tail: &[Vector]) -> Option<f64> {
        let mut energy = -self.stiffness * dot(minus(pivot, head[head.len() - 1]), minus(tail[0], pivot));
        if self.diameter == 0.0 {
            return Some(energy);
        }
        let range = if self.attraction == 0.0 { self.diameter } else { WELL_WIDTH * self.diameter };
        let of_head: Vec<Cluster> = head.rchunks(CLUSTER).map(Cluster::new).collect();
        for one in tail.chunks(CLUSTER).map(Cluster::new) {
            for other in of_head.iter().filter(|other| other.is_within(one.radius + range, one.centre)) {
                for &bead in one.beads.iter().filter(|&&bead| other.is_within(range, bead)) {
                    for square in other.beads.iter().map(|&other| dot(minus(bead, other), minus(bead, other)))
                    {
                        if square < self.diameter.powi(2) {
                            return None;
                        } else if square < range.powi(2) {
                            energy -= self.attraction;
                        }
                    }
                }
            }
        }
        Some(energy)
    }

    /// Mirrors the beads after a random one in a random plane through it, with Metropolis's rule.
    fn attempt(&self, chain: &mut [Vector], random: &mut Pcg64) {
        let (head, rest) = chain.split_at_mut(random.random_range(1..self.bonds));
        let (pivot, tail, normal) = (rest[0], &mut rest[1..], direction(random, self.is_planar));
        let mirror = |&bead: &Vector| minus(bead, normal.map(|n| 2.0 * n * dot(minus(bead, pivot), normal)));
        let mirrored: Vec<Vector> = tail.iter().map(mirror).collect();
        let Some(after) = self.energy(head, pivot, &mirrored) else { return };
        let is_athermal = self.stiffness == 0.0 && self.attraction == 0.0;
        if is_athermal || random.random::<f64>().ln() < self.energy(head, pivot, tail).unwrap() - after {
            tail.copy_from_slice(&mirrored);
        }
    }

    /// Visits the chain after `every` so many of the `attempts`, following a warm-up.
    pub fn sample(&self, attempts: usize, every: usize, seed: u64, mut visit: impl FnMut(&[Vector])) {
        let mut random = Pcg64::seed_from_u64(seed);
        let mut chain: Vec<Vector> = (0..=self.bonds).map(|bead| [bead as f64, 0.0, 0.0]).collect();
        (0..200 * self.bonds).for_each(|_| self.attempt(&mut chain, &mut random));
        for _ in 0..attempts / every {
            (0..every).for_each(|_| self.attempt(&mut chain, &mut random));
            visit(&chain);
        }
    }

    /// The end-to-end distances of those chains.
    pub fn distances(&self, attempts: usize, seed: u64) -> Vec<f64> {
        let mut distances = Vec::with_capacity(attempts);
        self.sample(attempts, 1, seed, |chain| {
            distances.push(dot(chain[self.bonds], chain[self.bonds]).sqrt())
        });
        distances
    }
}
