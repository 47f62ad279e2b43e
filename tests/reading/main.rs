//! From files and arrays to chains.

mod ambiguities;
#[path = "../common/mod.rs"]
mod common;
mod formats;
mod forms;
mod layouts;
mod pinned;
mod stated;
