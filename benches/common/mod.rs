//! Times a task beside its peers in `peers.py`, and fails if those that do the same work give other values.
//!
//! Every measurement is a fresh process, which reports its seconds and then its values. `PYTHON`
//! names an interpreter that has the peers; without it only this crate is timed. Arguments choose tasks.

use std::error::Error;
use std::process::Command;

use rug::{Float, ops::Pow};

pub type Outcome<T> = Result<T, Box<dyn Error>>;

const ROUNDS: usize = 15;

pub struct Task {
    pub name: &'static str,
    /// The digits that are asked for, and compared.
    pub digits: u32,
    /// Peers that compute the same values.
    pub same: &'static [&'static str],
    /// Peers whose work is only of the same kind.
    pub alike: &'static [&'static str],
    /// The numbers of threads to time this crate with.
    pub threads: &'static [u32],
}

#[derive(Clone)]
pub struct Timing {
    pub seconds: f64,
    pub values: Vec<String>,
}

fn measure(command: &mut Command) -> Outcome<Timing> {
    let output = command.output()?;
    if !output.status.success() {
        return Err(String::from_utf8_lossy(&output.stderr).into());
    }
    let text = String::from_utf8(output.stdout)?;
    let mut words = text.split_whitespace();
    Ok(Timing { seconds: words.next().ok_or("no output")?.parse()?, values: words.map(Into::into).collect() })
}

/// The programs take turns. Returns the rounds of each.
fn take_turns(mut commands: Vec<Command>) -> Outcome<Vec<Vec<Timing>>> {
    let mut rounds = vec![Vec::new(); commands.len()];
    for _ in 0..ROUNDS {
        for (timings, command) in rounds.iter_mut().zip(&mut commands) {
            timings.push(measure(command)?);
        }
    }
    Ok(rounds)
}

fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

fn milliseconds(rounds: &[Timing]) -> f64 {
    1e3 * median(rounds.iter().map(|timing| timing.seconds))
}

/// Each ratio is taken within a round, so that a machine whose speed wanders affects both sides.
fn ratio(theirs: &[Timing], ours: &[Timing]) -> f64 {
    median(theirs.iter().zip(ours).map(|(theirs, ours)| theirs.seconds / ours.seconds))
}

/// Whether two lists of decimals agree to two units in the last digit, one for each side.
fn agree(ours: &[String], theirs: &[String], digits: u32) -> Outcome<bool> {
    let read = |text: &str| Float::parse(text).map(|value| Float::with_val(4 * digits + 64, value));
    let tolerance = Float::with_val(64, 10).pow(1 - digits as i32) * 2;
    let mut is_equal = !ours.is_empty() && ours.len() == theirs.len();
    for (ours, theirs) in ours.iter().zip(theirs) {
        is_equal &= (read(ours)? / read(theirs)? - 1_u32).abs() <= tolerance;
    }
    Ok(is_equal)
}

fn compare(task: &Task) -> Outcome<()> {
    let (digits, python) = (task.digits.to_string(), std::env::var_os("PYTHON"));
    let mut commands = Vec::new();
    for threads in task.threads {
        let mut command = Command::new(std::env::current_exe()?);
        command.args(["--perform", task.name, &digits]).env("RAYON_NUM_THREADS", threads.to_string());
        commands.push(command);
    }
    let peers = || task.same.iter().chain(task.alike);
    for (python, peer) in python.iter().cycle().zip(peers()) {
        let mut command = Command::new(python);
        command.args(["benches/peers.py", peer, &digits]);
        commands.push(command);
    }
    let timings = take_turns(commands)?;
    let (ours, theirs) = timings.split_at(task.threads.len());
    println!("{}, {digits} digits", task.name);
    for (threads, timing) in task.threads.iter().zip(ours) {
        println!("  eedf, threads: {threads} {:11.3} ms", milliseconds(timing));
    }
    for (peer, timing) in peers().zip(theirs) {
        let is_same = task.same.contains(peer);
        let ratios: Vec<String> = ours.iter().map(|own| format!("{:.2}×", ratio(timing, own))).collect();
        let work = if is_same { "same values" } else { "work of the same kind" };
        println!("  {peer:16} {:11.3} ms  {} ours, {work}", milliseconds(timing), ratios.join(" and "));
        for own in ours.iter().filter(|_| is_same) {
            if !agree(&own[0].values, &timing[0].values, task.digits)? {
                return Err(format!("{} and {peer} give different values", task.name).into());
            }
        }
    }
    Ok(())
}

/// The whole benchmark, or in a child process one measurement by `perform`(name, digits).
pub fn run(tasks: &[Task], perform: fn(&str, u32) -> Outcome<Timing>) -> Outcome<()> {
    let arguments: Vec<String> = std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    if let [flag, name, digits] = &arguments[..]
        && flag == "--perform"
    {
        let Timing { seconds, values } = perform(name, digits.parse()?)?;
        println!("{seconds} {}", values.join(" "));
        return Ok(());
    }
    let is_chosen = |task: &&Task| arguments.is_empty() || arguments.iter().any(|name| name == task.name);
    tasks.iter().filter(is_chosen).try_for_each(compare)
}
