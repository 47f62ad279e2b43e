use std::path::PathBuf;

use super::output::Output;
use super::sample::{first_write, results};
use crate::simulation::Profile;
use crate::walk::Run;
use crate::{Error, Result};

/// Pool run files of the same walk, or show one
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  eedf sample --steps 200 --seed 1 --out a.json\n  eedf sample --steps 200 --seed 2 --out b.json\n  eedf merge a.json b.json --out both.json"
)]
pub struct Arguments {
    /// The run files
    #[arg(value_name = "F", required = true)]
    files: Vec<PathBuf>,
    /// The pooled run file; without it nothing is written
    #[arg(long, value_name = "F")]
    out: Option<PathBuf>,
    /// Replace an existing run file
    #[arg(long)]
    force: bool,
    /// Print a histogram in place of the means
    #[arg(long, value_enum)]
    histogram: Option<Profile>,
}

impl Arguments {
    pub fn run(self) -> Result<Output> {
        let pool = |pooled: Run, path: &PathBuf| {
            pooled.merge(Run::load(path)?).map_err(|error: Error| error.within(path.display()))
        };
        let run = self.files[1..].iter().try_fold(Run::load(&self.files[0])?, pool)?;
        let output = results(&run, self.histogram)?;
        self.out.iter().try_for_each(|path| first_write(&run, path, self.force))?;
        Ok(output)
    }
}
