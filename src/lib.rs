//! The end-to-end distribution function of dilute polymers, after Caracciolo, Causo
//! and Pelissetto, "End-to-end distribution function for dilute polymers".
//! Equation numbers throughout are that paper's.
//!
//! ```
//! use eedf::catalog;
//! use eedf::precise::Digits;
//! use eedf::theory::{Curve, Dimension, Exponents, Kind, Model};
//!
//! // The whole curve f(ρ) in three dimensions, with its error.
//! let curve = Curve::new(Model::Spectral, &Exponents::modern(Dimension::Three))?;
//! assert_eq!(curve.at(Kind::Density, 0.3)?.to_string(), "0.011968(20)");
//!
//! // An ε² coefficient, in closed form and to 30 digits.
//! let term = &catalog::series("S_M", None, Digits::new(30)?)?[2];
//! assert_eq!(term.exact.as_ref().unwrap().to_string(), "(14*L - 11)/256");
//! assert_eq!(term.value.to_string(), "-0.000241274294723405640075687442432");
//! # Ok::<(), eedf::Error>(())
//! ```
//!
//! | To | Start at |
//! |---|---|
//! | look up a series, a constant or a resummed value | [`catalog`] |
//! | fit or draw distances | [`theory::EndToEnd`] |
//! | evaluate the curve with its error | [`theory::Curve`] |
//! | get an inner pair, R_g or the form factor | [`theory::interior`] |
//! | evaluate f̃⁽²⁾ or a function of the appendix to many digits | [`theory::Function`] |
//! | follow or extend the derivation | [`theory`], [`special`], [`exact`] |
//! | sum your own divergent series | [`resum::Divergent`] |
//! | check a claim of the paper | [`audit`] |
//! | simulate self-avoiding walks | [`walk`], [`simulation`] |
//! | test your own data | [`input::read`], [`assess::Assessment`] |
//! | turn a FRET efficiency into a size | [`fret::Fret`] |
//! | fit one chain to several FRET pairs | [`fret::PairStudy`] |

#![warn(missing_docs, clippy::missing_errors_doc)]
#![deny(unsafe_code)]

pub mod advice;
pub mod analysis;
pub mod assess;
pub mod audit;
pub mod catalog;
pub mod exact;
pub mod fret;
pub mod input;
pub mod precise;
pub mod report;
pub mod resum;
pub mod simulation;
pub mod special;
pub mod theory;
pub mod walk;

mod atomic;
#[cfg(feature = "cli")]
mod cli;
mod conformation;
mod dimension;
mod error;
mod figure;
mod named;
mod settings;
mod statistics;
mod vectorized;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::{
    main as run_command_line, run as run_command_line_with, run_measuring as run_command_line_measuring,
};
pub use error::{Error, Result};

/// The chapters of `derivations/`, whose code `cargo test` runs.
#[cfg(doctest)]
mod derivations {
    #[doc = include_str!("../derivations/1-model.md")]
    mod model {}
    #[doc = include_str!("../derivations/2-moments.md")]
    mod moments {}
    #[doc = include_str!("../derivations/3-renormalization.md")]
    mod renormalization {}
    #[doc = include_str!("../derivations/4-laplace.md")]
    mod laplace {}
    #[doc = include_str!("../derivations/5-limits.md")]
    mod limits {}
    #[doc = include_str!("../derivations/6-tail-and-ansatz.md")]
    mod tail_and_ansatz {}
    #[doc = include_str!("../derivations/7-whole-curve.md")]
    mod whole_curve {}
    #[doc = include_str!("../derivations/8-finite-chains.md")]
    mod finite_chains {}
    #[doc = include_str!("../derivations/9-three-loops.md")]
    mod three_loops {}
    #[doc = include_str!("../derivations/10-crossover.md")]
    mod crossover {}
    #[doc = include_str!("../derivations/11-inside-the-chain.md")]
    mod interior {}
    #[doc = include_str!("../docs/curve.md")]
    mod manual {}
}

/// Settings for a property test that gives the same cases on every run.
#[cfg(test)]
fn seeded(cases: u32) -> proptest::test_runner::Config {
    use proptest::test_runner::{Config, RngSeed};
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}
