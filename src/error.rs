use std::path::{Path, PathBuf};

use crate::advice::Advice;

/// Why a computation was refused or could not finish.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An argument is malformed or lies outside the domain.
    #[error("{0}")]
    Invalid(String),
    /// An argument is meaningful but past a stated limit.
    #[error("{0}")]
    Limit(String),
    /// The quantity is infinite at this argument.
    #[error("{0}")]
    Pole(String),
    /// The result has no closed form in the ring of constants.
    #[error("{0} has no exact form here")]
    NotExact(String),
    /// A method does not apply to these inputs, or did not converge.
    #[error("{0}")]
    Failed(String),
    /// An enclosure is too wide to decide a sign; more bits may settle it.
    #[error("the working precision cannot tell a value from zero")]
    Imprecise,
    /// The input can be read in several ways, or not in the way asked, and an option would settle it.
    #[error("{0}")]
    Unsettled(Advice),
    /// A file could not be read or written.
    #[error("{}: {source}", path.display())]
    File {
        /// The file concerned.
        path: PathBuf,
        /// What the operating system reported.
        source: std::io::Error,
    },
}

impl Error {
    /// Adapter for `map_err` that attaches the path to an I/O error.
    pub(crate) fn at(path: &Path) -> impl FnOnce(std::io::Error) -> Self {
        move |source| Self::File { path: path.to_owned(), source }
    }

    /// Puts the name of the thing being computed or read before the message.
    pub(crate) fn within(self, subject: impl std::fmt::Display) -> Self {
        match self {
            Self::Invalid(message) => Self::Invalid(format!("{subject}: {message}")),
            Self::Limit(message) => Self::Limit(format!("{subject}: {message}")),
            Self::Pole(message) => Self::Pole(format!("{subject}: {message}")),
            Self::Failed(message) => Self::Failed(format!("{subject}: {message}")),
            Self::Unsettled(advice) => Self::Unsettled(advice.within(subject)),
            other => other,
        }
    }

    /// The same with any remedies in words, for the functions that promise [`Error::Invalid`].
    pub(crate) fn in_words(self) -> Self {
        match self {
            Self::Unsettled(advice) => Self::Invalid(advice.to_string()),
            other => other,
        }
    }
}

impl From<Advice> for Error {
    fn from(advice: Advice) -> Self {
        Self::Unsettled(advice)
    }
}

/// The result type of this crate.
pub type Result<T> = std::result::Result<T, Error>;

/// Returns an [`Error`] of the given kind unless the condition holds. A
/// comparison with NaN does not hold, so NaN is refused too.
macro_rules! require {
    ($condition:expr, $kind:ident, $($message:tt)+) => {
        let holds: bool = $condition;
        if !holds {
            return Err($crate::Error::$kind(format!($($message)+)));
        }
    };
}
pub(crate) use require;

/// The start of a user's text, quoted and safe to show in a message.
pub(crate) fn quoted(text: &str) -> String {
    let head: String = text.chars().take(40).flat_map(char::escape_debug).collect();
    let ellipsis = if text.chars().nth(40).is_some() { "…" } else { "" };
    format!("'{head}{ellipsis}'")
}
