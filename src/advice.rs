//! Messages that come with remedies. The library says which options would help, and each front
//! spells them for its own users: `--skip 200` on the command line, and `skip=200` in Python.
//!
//! ```
//! use eedf::Error;
//! use eedf::input::Options;
//!
//! let (path, options) = ("tests/data/cases/grace_two_sets.agr".as_ref(), Options::default());
//! let Err(Error::Unsettled(advice)) = options.read(path) else { panic!("the file has two sets") };
//! assert!(options.following(&advice.remedies[0]).read(path).is_ok());
//! ```

use std::fmt;

use crate::settings::Setting;

/// More remedies than this stand one to a line.
const MOST_IN_A_SENTENCE: usize = 2;

/// An error, a warning or a note, with the options that would settle it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Advice {
    /// What was found. It names no option.
    pub text: String,
    /// The ways out, any one of which will do.
    pub remedies: Vec<Remedy>,
}

/// One way out.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Remedy {
    /// When or why to take it, such as "if these are several chains".
    pub occasion: String,
    /// The options to set, all together.
    pub settings: Vec<Setting>,
}

impl Advice {
    pub(crate) fn new(text: impl Into<String>) -> Self {
        Self { text: text.into(), remedies: Vec::new() }
    }

    /// Adds a remedy.
    pub(crate) fn or(mut self, occasion: impl Into<String>, settings: impl Into<Vec<Setting>>) -> Self {
        self.remedies.push(Remedy { occasion: occasion.into(), settings: settings.into() });
        self
    }

    /// Puts the name of the thing that it is about before the text.
    pub(crate) fn within(self, subject: impl fmt::Display) -> Self {
        Self { text: format!("{subject}: {}", self.text), ..self }
    }

    /// The whole message, with the settings of each remedy as `spell` writes them.
    pub fn worded(&self, spell: impl Fn(&[Setting]) -> String) -> String {
        let separator = if self.remedies.len() > MOST_IN_A_SENTENCE { "\n  " } else { "; " };
        let mut message = self.text.clone();
        for Remedy { occasion, settings } in &self.remedies {
            message += &format!("{separator}{occasion}, pass {}", spell(settings));
        }
        message
    }
}

impl From<String> for Advice {
    fn from(text: String) -> Self {
        Self::new(text)
    }
}

impl From<&str> for Advice {
    fn from(text: &str) -> Self {
        Self::new(text)
    }
}

/// For a user of the Rust library.
impl fmt::Display for Advice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let spell = |setting: &Setting| format!("`{}: {}`", setting.field(), setting.value());
        f.write_str(&self.worded(|settings| settings.iter().map(spell).collect::<Vec<_>>().join(" and ")))
    }
}
