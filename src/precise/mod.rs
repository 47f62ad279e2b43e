//! Arbitrary precision: enclosures of real numbers, the constants, Γ, and
//! printing only digits that are right.
//!
//! ```
//! use eedf::precise::{Digits, decimal};
//!
//! let b2_hat = "(12*L - 11)/6912".parse()?;
//! assert_eq!(decimal(&b2_hat, Digits::new(12)?)?.to_string(), "-0.000235007385018");
//! # Ok::<(), eedf::Error>(())
//! ```

mod ball;
pub(crate) mod complex;
mod constants;
mod digamma;
mod digits;
mod estimate;
mod gamma;
mod number;
mod real;
mod splitting;

pub(crate) use ball::{Ball, Magnitude};
pub use constants::free_thread_caches;
pub(crate) use digamma::digamma;
pub use digits::{Decimal, Digits, decimal};
pub(crate) use digits::{SPARE_BITS, Scaled, refine, refine_each};
pub use estimate::Estimate;
pub(crate) use estimate::Rounded;
pub(crate) use estimate::significant;
pub(crate) use gamma::signed_ln_gamma;
pub use number::{Measured, Number};
pub(crate) use real::Real;

/// Does two pieces of work on numbers of so many bits, on two threads where that pays.
fn both<A: Send, B: Send>(
    bits: u32,
    one: impl FnOnce() -> A + Send,
    other: impl FnOnce() -> B + Send,
) -> (A, B) {
    /// From here on such work takes tens of microseconds, which is more than handing it over.
    const WORTH_A_THREAD: u32 = 16_000;
    if bits >= WORTH_A_THREAD && rayon::current_num_threads() > 1 {
        rayon::join(one, other)
    } else {
        (one(), other())
    }
}
