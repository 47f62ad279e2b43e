//! Enums whose variants have the names that the command line uses.

use crate::Error;
use crate::error::quoted;

/// Declares an enum of things called `$what`, each variant with its name and a description.
macro_rules! named {
    (
        $(#[$attribute:meta])*
        pub enum $type:ident as $what:literal { $($variant:ident = $name:literal: $description:literal,)* }
    ) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum $type {
            $(#[doc = concat!("`", $name, ": ", $description, "`")] $variant,)*
        }

        impl $type {
            /// Every one, in the order of the command line.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// The name on the command line, which parses back.
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

            /// What it is, in a few words.
            pub fn description(self) -> &'static str {
                match self { $(Self::$variant => $description,)* }
            }
        }

        impl std::str::FromStr for $type {
            type Err = $crate::Error;

            fn from_str(name: &str) -> $crate::Result<Self> {
                let all = Self::ALL.iter().copied();
                let found = all.clone().find(|one| one.name() == name);
                found.ok_or_else(|| $crate::named::unknown($what, name, all.map(Self::name)))
            }
        }
    };
}
pub(crate) use named;

/// The error for a name that is not among `known`, with the nearest that are.
pub(crate) fn unknown<'a>(what: &str, name: &str, known: impl Iterator<Item = &'a str>) -> Error {
    let lower: String = name.chars().take(64).flat_map(char::to_lowercase).collect();
    let mut scored: Vec<_> =
        known.map(|other| (strsim::jaro_winkler(&lower, &other.to_lowercase()), other)).collect();
    scored.sort_by(|a, b| b.0.total_cmp(&a.0));
    let near: Vec<&str> =
        scored.iter().take(4).filter(|(score, _)| *score > 0.6).map(|(_, name)| *name).collect();
    let hint = match near[..] {
        [] => format!(
            "; some names: {}",
            scored.iter().take(8).map(|(_, name)| *name).collect::<Vec<_>>().join(", ")
        ),
        _ => format!("; near matches: {}", near.join(", ")),
    };
    Error::Invalid(format!("unknown {what} {}{hint}", quoted(name)))
}
