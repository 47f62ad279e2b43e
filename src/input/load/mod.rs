//! From rows and a plan to [`Data`](super::Data). It is the same for every input, and guesses nothing.

mod dealer;
mod groups;
pub mod histogram;
mod positions;
pub mod samples;
mod store;
pub mod task;
