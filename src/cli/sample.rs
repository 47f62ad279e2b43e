use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::arguments::{self, count};
use super::output::{self, Cell, Output, Sheet, tell};
use super::progress::Progress;
use crate::Result;
use crate::error::require;
use crate::simulation::{Profile, Summary};
use crate::walk::{Lattice, Plan, Run};

/// How long the chains run between looks at the clock and at Ctrl-C.
const ROUND: Duration = Duration::from_millis(250);

fn lattice(text: &str) -> Result<Lattice> {
    count::<u32>(text)?.try_into()
}

/// Sample self-avoiding walks by the pivot algorithm
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  eedf sample --dim 3 --steps 1000 --attempts 1e6 --seed 1 --out run.json\n  eedf sample --out run.json --resume"
)]
pub struct Arguments {
    /// The lattice: 2 square, 3 cubic, 4 hypercubic [default: 3]
    #[arg(long, value_parser = lattice, value_name = "D")]
    dim: Option<Lattice>,
    /// The length of the walk, up to 33554432
    #[arg(long, value_parser = count::<u32>, value_name = "N", required_unless_present = "resume", allow_negative_numbers = true)]
    steps: Option<u32>,
    /// Measured attempts, over all threads together, up to 1e15 [default: 1e6]
    #[arg(long, value_parser = count::<u64>, value_name = "M", allow_negative_numbers = true)]
    attempts: Option<u64>,
    /// The seed; runs to be merged need different ones [default: 1]
    #[arg(long, value_parser = count::<u64>, value_name = "S")]
    seed: Option<u64>,
    /// Independent chains, one a thread; the result depends on their number [default: 1]
    #[arg(long, value_parser = count::<u32>, value_name = "T")]
    threads: Option<u32>,
    /// Unmeasured attempts at the start of each chain [default: 20 accepted pivots a site, or more]
    #[arg(long, visible_alias = "warmup", value_parser = count::<u64>, value_name = "W")]
    warm_up: Option<u64>,
    /// The run file, written at the start, at intervals and at the end
    #[arg(long, value_name = "F")]
    out: Option<PathBuf>,
    /// Continue the run in F, or in --out; if there is none yet and --steps is given, start it
    #[arg(long, value_name = "F", num_args = 0..=1, conflicts_with = "force")]
    resume: Option<Option<PathBuf>>,
    /// Replace an existing run file or file of walks
    #[arg(long)]
    force: bool,
    /// Write the walks to this .npy file, as frames, sites and components, for compare --beads; it doubles the time
    #[arg(long, value_name = "F")]
    conformations: Option<PathBuf>,
    /// Attempts between two of those walks
    #[arg(long, default_value = "1000", value_parser = count::<u64>, value_name = "K", requires = "conformations")]
    every: u64,
    /// Seconds between writes of the run file
    #[arg(long, default_value = "30", value_parser = arguments::real, value_name = "SECONDS")]
    checkpoint: f64,
    /// Print a histogram in place of the means
    #[arg(long, value_enum)]
    histogram: Option<Profile>,
}

pub fn first_write(run: &Run, path: &Path, force: bool) -> Result<()> {
    require!(
        force || !path.exists(),
        Invalid,
        "{} exists; pass --force to replace it, or sample --resume to continue it",
        path.display()
    );
    if force { run.save(path) } else { run.create(path) }
}

pub fn results(run: &Run, histogram: Option<Profile>) -> Result<Output> {
    let summary = Summary::of(run)?;
    let sheet = match histogram {
        Some(profile) => {
            let points = profile.measured(run)?.into_iter();
            Sheet::new(
                &["x", "value±error"],
                points.map(|(rho, density)| vec![Cell::Digits(format!("{rho:.5}")), density.into()]),
            )
        }
        None => {
            let means = summary.means().map(|(name, mean)| vec![name.into(), mean.estimate().into()]);
            Sheet::new(
                &["name", "value±error"],
                means.chain([vec!["attempts".into(), Cell::plain(summary.attempts())]]),
            )
        }
    };
    let unfinished =
        (!run.is_finished()).then(|| "the run is not finished; sample --resume continues it".to_owned());
    summary.warnings().iter().chain(&unfinished).for_each(|warning| tell(format_args!("warning: {warning}")));
    Ok(sheet.into())
}

impl Arguments {
    /// `base` with every flag that was given.
    fn applied_to(&self, base: Plan) -> Plan {
        Plan {
            lattice: self.dim.unwrap_or(base.lattice),
            steps: self.steps.unwrap_or(base.steps),
            attempts: self.attempts.unwrap_or(base.attempts),
            seed: self.seed.unwrap_or(base.seed),
            chains: self.threads.unwrap_or(base.chains),
            warm_up: self.warm_up.unwrap_or(base.warm_up),
        }
    }

    /// Writes the walks, if they are asked for. An interruption leaves no file, and is reported with the run's.
    fn write_conformations(&self, run: &Run, interrupted: &AtomicBool) -> Result<()> {
        let Some(path) = &self.conformations else { return Ok(()) };
        let is_interrupted = || interrupted.load(Ordering::Relaxed);
        run.save_conformations(path, self.every, is_interrupted).or_else(|error| {
            is_interrupted().then(|| tell(format_args!("{} is not written", path.display()))).ok_or(error)
        })
    }

    /// The run to work on, already on disk if it has a file, and with its walks written.
    fn open(&self, path: Option<&Path>, interrupted: &AtomicBool) -> Result<Run> {
        let source = self.resume.as_ref().map(|resume| resume.as_deref().or(path));
        require!(source != Some(None), Invalid, "--resume needs a run file: give it there or with --out");
        let source = source.flatten().filter(|source| source.exists() || self.steps.is_none());
        let run = match source {
            Some(source) => {
                let run = Run::load(source)?;
                let Plan { lattice, steps, attempts, seed, chains, warm_up } = run.plan();
                require!(
                    self.applied_to(run.plan()) == run.plan(),
                    Invalid,
                    "the flags differ from those of {}: --dim {} --steps {steps} --attempts {attempts} --seed {seed} --threads {chains} --warm-up {warm_up}",
                    source.display(),
                    lattice.dimension()
                );
                run
            }
            None => Run::new(&self.applied_to(Plan::new(
                self.dim.unwrap_or(Lattice::Cubic),
                self.steps.unwrap_or(0),
                1_000_000,
                1,
            )))?,
        };
        if let Some(walks) = &self.conformations {
            require!(
                walks.extension().is_some_and(|extension| extension == "npy") && Some(&**walks) != path,
                Invalid,
                "--conformations needs a file of its own, whose name ends in .npy"
            );
            let may_replace = self.force || source.is_some();
            require!(
                may_replace || !walks.exists(),
                Invalid,
                "{} exists; pass --force to replace it",
                walks.display()
            );
            run.frames(self.every)?;
        }
        if let Some(path) = path.filter(|&path| Some(path) != source) {
            first_write(&run, path, self.force)?;
        }
        self.write_conformations(&run, interrupted)?;
        Ok(run)
    }

    pub fn run(self) -> Result<Output> {
        require!(self.checkpoint >= 0.0, Invalid, "--checkpoint must not be negative");
        let path = self.out.as_deref().or(self.resume.as_ref().and_then(Option::as_deref));
        let interrupted = super::signals::stop_flag();
        let mut run = self.open(path, &interrupted)?;
        let (start, planned) = run.progress();
        let (mut progress, mut written) = (Progress::new(start, planned), Instant::now());
        while !run.is_finished() && !interrupted.load(Ordering::Relaxed) {
            run.advance(ROUND);
            progress.set(run.progress().0);
            if let Some(path) =
                path.filter(|_| written.elapsed().as_secs_f64() >= self.checkpoint && !run.is_finished())
            {
                // The disk may have room again by the next write.
                _ = run.save(path).inspect_err(|error| {
                    tell(format_args!("warning: no checkpoint, sampling goes on: {error}"))
                });
                written = Instant::now();
            }
        }
        drop(progress);

        let saved = path.filter(|_| run.progress().0 > start).map_or(Ok(()), |path| run.save(path));
        let mut output = if run.is_finished() {
            results(&run, self.histogram)?
        } else {
            results(&run, self.histogram).unwrap_or_default()
        };
        if let Err(error) = saved {
            tell(format_args!(
                "error: {error}; the file keeps its last checkpoint, and --resume continues from there"
            ));
            output.status = output::BAD_INPUT;
        } else if !run.is_finished() {
            tell(path.map_or("interrupted; without --out nothing is saved".to_owned(), |path| {
                format!("interrupted; continue with: eedf sample --resume {}", path.display())
            }));
            output.status = output::INTERRUPTED;
        }
        Ok(output)
    }
}
