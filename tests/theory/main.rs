//! The functions, their digits and the resummation.

#[path = "../common/mod.rs"]
mod common;
mod functions;
mod known_sums;
mod resummation;
