//! The whole curve, its distributions, and what FRET makes of them.

#[path = "../common/mod.rs"]
mod common;
mod crossover;
mod curve;
mod distribution;
mod finite;
mod fret;
mod fret_fit;
mod interior;
