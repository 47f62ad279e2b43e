//! The command line: one file for each command, and what they share.

mod arguments;
mod audit;
mod cell;
mod compare;
mod constants;
mod crossover;
mod curve;
mod equations;
mod eval;
mod flags;
mod fret;
mod markup;
mod merge;
mod output;
mod progress;
mod report;
mod resum;
mod sample;
mod series;
mod signals;
mod summary;
mod table;
mod validate;

use std::ffi::OsString;
use std::io::{self, IsTerminal};
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::error::require;
use crate::{Error, Result};
use compare::Measure;
use output::{Format, Output, tell};
use progress::Activity;

/// The number, and from `build.rs` a remark if GMP lacks its assembly.
const VERSION: &str = concat!(env!("CARGO_PKG_VERSION"), env!("EEDF_BUILD_ADVICE"));

/// The end-to-end distribution function of dilute polymers, after Caracciolo, Causo and Pelissetto.
#[derive(Parser)]
#[command(name = "eedf", version = VERSION, max_term_width = 100)]
#[command(
    after_help = "Example:\n  eedf summary\n\nExit status: 0, 1 for a failed check, 2 for bad input, 130 if interrupted."
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// How to print results; latex is for table, series, constants and resum, and equations, in LaTeX too, for table and series
    #[arg(long, global = true, value_enum, default_value_t = Format::Table)]
    format: Format,
    /// Add a column that says what each row of compare, crossover or fret means
    #[arg(long, global = true)]
    explain: bool,
}

#[derive(Subcommand)]
enum Command {
    Summary(summary::Arguments),
    Compare(compare::Arguments),
    Fret(Box<fret::Arguments>),
    Curve(curve::Arguments),
    Crossover(crossover::Arguments),
    /// Print the main series and every constant
    #[command(after_help = "Example:\n  eedf table --digits 50")]
    Table(constants::Options),
    Series(series::Arguments),
    Constants(constants::Arguments),
    Eval(eval::Arguments),
    Resum(resum::Arguments),
    Audit(audit::Arguments),
    Sample(sample::Arguments),
    Merge(merge::Arguments),
    Validate(validate::Arguments),
    /// Print a script that completes these commands in a shell
    #[command(after_help = "Example:\n  eedf completions bash")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

impl Cli {
    fn run(self, measure: Option<&Measure>) -> Result<Output> {
        let has_series = matches!(self.command, Command::Table(_) | Command::Series(_));
        let takes_latex = has_series || matches!(self.command, Command::Constants(_) | Command::Resum(_));
        require!(
            takes_latex || self.format != Format::Latex,
            Invalid,
            "--format latex is for table, series, constants and resum"
        );
        require!(
            has_series || self.format != Format::Equations,
            Invalid,
            "--format equations is for table and series"
        );
        match self.command {
            Command::Summary(arguments) => arguments.run(self.format),
            Command::Table(options) => table::run(&options, self.format),
            Command::Series(arguments) => arguments.run(self.format),
            Command::Constants(arguments) => arguments.run(),
            Command::Eval(arguments) => arguments.run(),
            Command::Resum(arguments) => arguments.run(self.format),
            Command::Audit(arguments) => arguments.run(self.format),
            Command::Sample(arguments) => arguments.run(),
            Command::Merge(arguments) => arguments.run(),
            Command::Validate(arguments) => arguments.run(),
            Command::Curve(arguments) => arguments.run(),
            Command::Crossover(arguments) => arguments.run(self.format, self.explain),
            Command::Compare(arguments) => arguments.run(self.format, self.explain, measure),
            Command::Fret(arguments) => arguments.run(self.format, self.explain),
            Command::Completions { shell } => {
                let mut script = Vec::new();
                clap_complete::generate(shell, &mut Self::command(), "eedf", &mut script);
                Ok(Output::verbatim(String::from_utf8_lossy(&script).into_owned()))
            }
        }
    }
}

/// Runs the program on these arguments, the first of which is its own name, and returns the exit status.
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    run_measuring(arguments, None)
}

/// The same, with a way to read trajectories.
pub fn run_measuring(arguments: impl IntoIterator<Item = OsString>, measure: Option<&Measure>) -> u8 {
    let cli = match Cli::try_parse_from(arguments) {
        Ok(cli) => cli,
        // Help and the version come this way too.
        Err(message) => {
            _ = message.print();
            return if message.use_stderr() { output::BAD_INPUT } else { 0 };
        }
    };
    let format = cli.format;
    // A simulation knows how far it has come, and has a bar of its own.
    let mut activity =
        (!matches!(cli.command, Command::Sample(_) | Command::Validate(_))).then(Activity::start);
    let output = cli.run(measure);
    // Rows that are made as they are printed may still take long.
    let makes_rows = output.iter().flat_map(|output| &output.sheets).any(|sheet| sheet.more.is_some());
    activity.take_if(|_| !makes_rows || io::stdout().is_terminal());
    let status = output.and_then(|output| match output.print(format) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::at("standard output".as_ref())(error))
        }
        _ => Ok(output.status),
    });
    drop(activity);
    status.unwrap_or_else(|error| {
        tell(format_args!("error: {}", flags::message(&error)));
        output::BAD_INPUT
    })
}

/// Runs the program on the arguments of this process.
pub fn main() -> ExitCode {
    run(std::env::args_os()).into()
}
