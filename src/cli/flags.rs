//! The library's options and remedies as flags.

use clap::{Arg, ArgAction, ArgMatches, Command};

use crate::Error;
use crate::advice::Advice;
use crate::input::{Argument, Arity, FLAGS, Flag, Options, Setting, Value};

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

/// A flag for each of the [`Options`].
pub struct OptionFlags(pub Options);

fn denial_of(flag: &Flag) -> String {
    format!("not-{}", flag.name)
}

fn argument(flag: &'static Flag) -> Arg {
    let help = flag.help.trim().trim_end_matches('.');
    let named = Arg::new(flag.name).long(flag.name.replace('_', "-")).visible_aliases(flag.alias);
    let named = named.help(help).help_heading(flag.section);
    let check = |text: &str| {
        flag.apply(&mut Options::default(), Argument::Text(text.into())).map(|()| text.to_owned())
    };
    let valued = |named: Arg| named.value_name(flag.placeholder).value_parser(check);
    match flag.arity {
        Arity::Switch => named.action(ArgAction::SetTrue),
        Arity::One => valued(named).allow_negative_numbers(true),
        Arity::List => valued(named).action(ArgAction::Append).allow_hyphen_values(true),
        Arity::Optional => valued(named).num_args(0..=1).require_equals(true),
    }
}

impl clap::Args for OptionFlags {
    fn augment_args(mut command: Command) -> Command {
        for flag in FLAGS {
            let denial = flag.denial.map(|help| {
                let switch = Arg::new(denial_of(flag)).long(denial_of(flag)).action(ArgAction::SetTrue);
                switch.help(help).conflicts_with(flag.name)
            });
            command = command.arg(argument(flag)).args(denial);
        }
        command
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

/// What the command line gives to this flag, if it is there.
fn given(flag: &Flag, matches: &ArgMatches) -> Option<Argument> {
    if flag.denial.is_some() && matches.get_flag(&denial_of(flag)) {
        return Some(Argument::Switch(false));
    } else if flag.arity == Arity::Switch {
        return matches.get_flag(flag.name).then_some(Argument::Switch(true));
    }
    let values: Vec<&str> = matches.get_many::<String>(flag.name)?.map(String::as_str).collect();
    Some(if values.is_empty() { Argument::Switch(true) } else { Argument::Text(values.join(",")) })
}

impl clap::FromArgMatches for OptionFlags {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut flags = Self(Options::default());
        flags.update_from_arg_matches(matches).map(|()| flags)
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        for (flag, argument) in FLAGS.iter().filter_map(|flag| Some((flag, given(flag, matches)?))) {
            let invalid = |error| clap::Error::raw(clap::error::ErrorKind::ValueValidation, error);
            flag.apply(&mut self.0, argument).map_err(invalid)?;
        }
        Ok(())
    }
}
