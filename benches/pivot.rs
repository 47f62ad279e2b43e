//! Time per pivot attempt after warm-up, bare and with measurements, beside a peer; and scaling to two threads.
//!
//! `PIVOT_PEER` may name a program that takes the dimension and the number of steps as arguments, and reads
//! counts of attempts from its input, one a line. It answers each with the seconds that those attempts took
//! on its one chain, and with how many it accepted. It may draw the identity, and must count that as a
//! rejected attempt. The benchmark fails if the two accept different shares of the other attempts.

use std::error::Error;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use eedf::walk::{Lattice, Pivot, Plan, Run};

type Outcome<T> = Result<T, Box<dyn Error>>;

const ROUNDS: usize = 31;
const ATTEMPTS: u64 = 100_000;
/// The two accepted shares each have a statistical error under 0.5%, and the longest walks are still relaxing.
const ACCEPTANCE_TOLERANCE: f64 = 0.03;

/// What one program did in each round.
#[derive(Default)]
struct Tally {
    microseconds: Vec<f64>,
    accepted: u64,
}

impl Tally {
    fn add(&mut self, seconds: f64, attempts: u64, accepted: u64) {
        self.microseconds.push(1e6 * seconds / attempts as f64);
        self.accepted += accepted;
    }

    /// How many times slower it is than `other`, from rounds that ran next to each other.
    fn over(&self, other: &Self) -> f64 {
        median(self.microseconds.iter().zip(&other.microseconds).map(|(own, other)| own / other).collect())
    }

    fn typical(&self) -> f64 {
        median(self.microseconds.clone())
    }
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// The peer's seconds, and its accepted attempts.
fn ask(peer: &mut Child, attempts: u64) -> Outcome<(f64, u64)> {
    writeln!(peer.stdin.as_mut().ok_or("no input")?, "{attempts}")?;
    let mut answer = String::new();
    BufReader::new(peer.stdout.as_mut().ok_or("no output")?).read_line(&mut answer)?;
    let (seconds, accepted) = answer.trim().split_once(' ').ok_or("the peer must answer with two numbers")?;
    Ok((seconds.parse()?, accepted.parse()?))
}

fn attempt(chain: &mut Pivot, attempts: u64) -> u64 {
    (0..attempts).map(|_| u64::from(chain.attempt())).sum()
}

/// Advances a run by at least so many attempts, and returns how many it made.
fn advance(run: &mut Run, attempts: u64) -> u64 {
    let start = run.progress().0;
    while run.progress().0 < start + attempts {
        run.advance(Duration::from_millis(10));
    }
    run.progress().0 - start
}

fn one_length(lattice: Lattice, steps: u32) -> Outcome<()> {
    let start = |program| {
        let arguments = [lattice.dimension().to_string(), steps.to_string()];
        Command::new(program).args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()
    };
    let mut peer = std::env::var_os("PIVOT_PEER").map(start).transpose()?;
    let mut chain = Pivot::new(lattice, steps, 1)?;
    let mut plan = Plan::new(lattice, steps, 1 << 40, 1);
    plan.warm_up = (20 * u64::from(steps)).max(2_000_000);
    let mut run = Run::new(&plan)?;

    let symmetries: u64 = if lattice == Lattice::Square { 8 } else { 48 };
    let with_identities = |attempts: u64| attempts * symmetries / (symmetries - 1);
    attempt(&mut chain, plan.warm_up);
    advance(&mut run, plan.warm_up);
    peer.as_mut().map(|peer| ask(peer, with_identities(plan.warm_up))).transpose()?;

    let [mut bare, mut measuring, mut theirs]: [Tally; 3] = Default::default();
    for _ in 0..ROUNDS {
        let clock = Instant::now();
        let accepted = attempt(&mut chain, ATTEMPTS);
        bare.add(clock.elapsed().as_secs_f64(), ATTEMPTS, accepted);
        if let Some(peer) = &mut peer {
            // Its identities are counted as attempts, though they cost it nothing.
            let (seconds, accepted) = ask(peer, with_identities(ATTEMPTS))?;
            theirs.add(seconds, with_identities(ATTEMPTS), accepted);
        }
        let clock = Instant::now();
        let attempts = advance(&mut run, ATTEMPTS);
        measuring.add(clock.elapsed().as_secs_f64(), attempts, 0);
    }

    println!(
        "{lattice}, N = {steps}: {:.3} µs an attempt, {:.3} with measurements",
        bare.typical(),
        measuring.typical()
    );
    let Some(mut peer) = peer else { return Ok(()) };
    let acceptance = theirs.accepted as f64 / bare.accepted as f64;
    println!(
        "  peer {:.3} µs: {:.2}× and {:.2}× ours; it accepts {acceptance:.3} as many",
        theirs.typical(),
        theirs.over(&bare),
        theirs.over(&measuring)
    );
    peer.wait()?;
    if (acceptance - 1.0).abs() > ACCEPTANCE_TOLERANCE {
        return Err("the two programs accept different shares of their attempts".into());
    }
    Ok(())
}

/// Seconds for whole runs, measurements included, with the same work on each chain.
fn whole_run(chains: u32) -> Outcome<f64> {
    let mut plan = Plan::new(Lattice::Cubic, 4095, 5_000_000 * u64::from(chains), 1);
    plan.chains = chains;
    let (mut run, clock) = (Run::new(&plan)?, Instant::now());
    while !run.is_finished() {
        run.advance(Duration::from_millis(250));
    }
    Ok(clock.elapsed().as_secs_f64())
}

fn main() -> Outcome<()> {
    for steps in [1023, 32_767, 1_048_575] {
        one_length(Lattice::Square, steps)?;
        one_length(Lattice::Cubic, steps)?;
    }
    let gains = (0..5).map(|_| Ok(2.0 * whole_run(1)? / whole_run(2)?)).collect::<Outcome<_>>()?;
    println!("two threads: {:.2}× one", median(gains));
    Ok(())
}
