//! The library's remedies as flags.

use crate::Error;
use crate::advice::Advice;
use crate::input::{Setting, Value};

fn flag(setting: &Setting) -> String {
    let name = setting.name().replace('_', "-");
    match (setting, setting.value()) {
        (_, Value::Switch(true)) => format!("--{name}"),
        (_, Value::Switch(false)) => format!("--not-{name}"),
        // Its value is optional, so it must be attached.
        (Setting::Histogram(_), value) => format!("--{name}={value}"),
        (_, value) => format!("--{name} {value}"),
    }
}

pub fn worded(advice: &Advice) -> String {
    advice.worded(|settings| settings.iter().map(flag).collect::<Vec<_>>().join(" "))
}

pub fn message(error: &Error) -> String {
    match error {
        Error::Unsettled(advice) => worded(advice),
        other => other.to_string(),
    }
}
