//! What is said of a user's chains, and how often that is wrong.

#[path = "../common/mod.rs"]
mod common;
mod comparison;
mod course_of_a_run;
mod internal_distances;
mod kinds_of_samples;
mod power;
mod predictions;
mod real_chains;
