//! From what a user types to the value of an option. The command line and Python both convert through this.

use crate::dimension::Dimension;
use crate::error::{quoted, require};
use crate::precise::Number;
use crate::settings::{Argument, BinPosition, DecimalMark, Extra, Frames};
use crate::{Error, Result};

/// A whole number, which may be written `1e9` or `1_000_000`.
pub(crate) fn count<T: TryFrom<u64>>(text: &str) -> Result<T> {
    let number: Number = text.replace('_', "").parse()?;
    require!(
        number.0.is_integer() && number.0 >= 0,
        Invalid,
        "{} is not a whole number, zero or more",
        quoted(text)
    );
    let value = number.0.numer().to_u64().and_then(|value| T::try_from(value).ok());
    value.ok_or_else(|| Error::Limit(format!("{} is too large for this option", quoted(text))))
}

/// A number that a double holds without overflow or underflow.
pub(crate) fn real(text: &str) -> Result<f64> {
    let number: Number = text.parse()?;
    let value = number.to_f64();
    require!(
        value.is_normal() || number.0 == 0,
        Limit,
        "{} is beyond the range of double precision",
        quoted(text)
    );
    Ok(value)
}

/// How a flag is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Arity {
    /// `--name`, with no value.
    Switch,
    /// `--name VALUE`.
    One,
    /// `--name A,B`, which may be repeated.
    List,
    /// `--name` or `--name=VALUE`.
    Optional,
}

/// The type of an option.
pub(crate) trait Field: Sized {
    const ARITY: Arity = Arity::One;

    fn parse(argument: Argument) -> Result<Self>;
}

impl Argument {
    /// The entries of a list, or of a text with commas between them.
    fn into_words(self) -> Result<Vec<String>> {
        match self {
            Self::Text(text) => Ok(text.split(',').map(str::to_owned).collect()),
            Self::List(words) => Ok(words),
            Self::Array { values, .. } => Ok(values.iter().map(f64::to_string).collect()),
            Self::Switch(_) => Err(Error::Invalid("a value is needed, and not true or false".into())),
        }
    }

    fn into_text(self) -> Result<String> {
        match self {
            Self::Text(text) => Ok(text),
            _ => Err(Error::Invalid("a single value is needed".into())),
        }
    }

    /// The choice that the text names.
    fn among<T: Copy>(self, choices: &[(&str, T)]) -> Result<T> {
        let text = self.into_text()?;
        let names = || choices.iter().map(|(name, _)| *name).collect::<Vec<_>>().join(", ");
        let choice = choices.iter().find(|(name, _)| *name == text).map(|(_, choice)| *choice);
        choice.ok_or_else(|| Error::Invalid(format!("{} is not one of {}", quoted(&text), names())))
    }
}

impl<T: Field> Field for Option<T> {
    const ARITY: Arity = T::ARITY;

    fn parse(argument: Argument) -> Result<Self> {
        match argument {
            Argument::Switch(false) if T::ARITY == Arity::Optional => Ok(None),
            _ => T::parse(argument).map(Some),
        }
    }
}

impl Field for bool {
    const ARITY: Arity = Arity::Switch;

    fn parse(argument: Argument) -> Result<Self> {
        match argument {
            Argument::Switch(is_on) => Ok(is_on),
            _ => Err(Error::Invalid("this is either true or false".into())),
        }
    }
}

impl Field for String {
    fn parse(argument: Argument) -> Result<Self> {
        argument.into_text()
    }
}

impl Field for usize {
    fn parse(argument: Argument) -> Result<Self> {
        count(&argument.into_text()?)
    }
}

impl Field for u64 {
    fn parse(argument: Argument) -> Result<Self> {
        count(&argument.into_text()?)
    }
}

impl Field for f64 {
    /// NaN and the infinities pass, so that the check of the option can name its range.
    fn parse(argument: Argument) -> Result<Self> {
        let text = argument.into_text()?;
        text.trim().parse().or_else(|_| real(&text))
    }
}

impl<T: Field> Field for Vec<T> {
    const ARITY: Arity = Arity::List;

    fn parse(argument: Argument) -> Result<Self> {
        argument.into_words()?.into_iter().map(|word| T::parse(Argument::Text(word))).collect()
    }
}

impl Field for [usize; 2] {
    fn parse(argument: Argument) -> Result<Self> {
        match argument.into_words()?.join(",").split([',', ':']).collect::<Vec<_>>()[..] {
            [first, second] => Ok([count(first)?, count(second)?]),
            _ => Err(Error::Invalid("give two numbers, with a comma between them".into())),
        }
    }
}

impl Field for Dimension {
    fn parse(argument: Argument) -> Result<Self> {
        count::<u32>(&argument.into_text()?)?.try_into()
    }
}

impl Field for DecimalMark {
    fn parse(argument: Argument) -> Result<Self> {
        argument.among(&[("point", Self::Point), ("comma", Self::Comma)])
    }
}

impl Field for BinPosition {
    const ARITY: Arity = Arity::Optional;

    fn parse(argument: Argument) -> Result<Self> {
        if argument == Argument::Switch(true) {
            return Ok(Self::Centres);
        }
        let centres = Self::Centres;
        argument.among(&[
            ("centres", centres),
            ("centers", centres),
            ("left", Self::Left),
            ("right", Self::Right),
        ])
    }
}

impl Field for Extra {
    fn parse(argument: Argument) -> Result<Self> {
        match argument {
            Argument::Text(keys) => Ok(keys.as_str().into()),
            Argument::Array { values, shape } => Ok(Self::Array { values, shape }),
            _ => argument.into_words().map(Self::Columns),
        }
    }
}

impl Field for Frames {
    /// Any part of `START:STOP:STEP` may be left out, as in a slice of Python.
    fn parse(argument: Argument) -> Result<Self> {
        let not_a_range =
            || Error::Invalid("a range is START:STOP or START:STOP:STEP, or a slice in Python".into());
        let text = argument.into_text().map_err(|_| not_a_range())?;
        let bound = |part: &str| (!part.trim().is_empty()).then(|| count::<usize>(part)).transpose();
        let (start, stop, step) = match text.split(':').map(bound).collect::<Result<Vec<_>>>()?[..] {
            [start, stop] => (start, stop, None),
            [start, stop, step] => (start, stop, step),
            _ => return Err(not_a_range()),
        };
        let step =
            step.unwrap_or(1).try_into().map_err(|_| Error::Invalid("the step must be 1 or more".into()))?;
        Ok(Self { start: start.unwrap_or(0), stop, step })
    }
}
