//! The functions of the paper's appendix, and the moments of K₁³ behind them.
//!
//! All but N₁ and H_r have the form Σ cₖ(−x)ᵏ/k!, where cₖ is a polynomial in k
//! and three sums: [`Symbol::H`](crate::exact::Symbol::H),
//! [`Symbol::S`](crate::exact::Symbol::S) and [`Symbol::W`](crate::exact::Symbol::W).
//! The third order adds [`Symbol::C`](crate::exact::Symbol::C) and [`Symbol::V`](crate::exact::Symbol::V).
//! That one [`Expansion`] yields the Taylor series, and, continued to negative
//! k, the behaviour at large x and the Fourier transform.

mod asymptotic;
pub(crate) mod counterterm;
mod envelope;
mod expansion;
mod horner;
mod ladder;
pub mod moments;
pub(crate) mod n1;
mod polynomial;
pub(crate) mod radial;
mod recurrence;
mod sums;
mod taylor;
pub mod three_loops;

pub use expansion::Expansion;
