//! What the integration tests share.

// Each test program uses its own part of this.
#![allow(dead_code)]

pub mod attractive_walks;
pub mod beads;
pub mod domb_joyce;
pub mod inner_pairs;
pub mod labelled_chains;
pub mod predictions;

use std::io::Write;
use std::path::Path;
use std::process::{Command, Output, Stdio};

use eedf::theory::Dimension;
use proptest::test_runner::{Config, RngSeed};
use rand::{RngExt, SeedableRng};

/// Settings for a property test that gives the same cases on every run.
pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

/// Compares with the file of this name in `snapshots/`.
pub fn snapshot(name: &str, text: &str) {
    insta::with_settings!({snapshot_path => "../../snapshots", prepend_module_to_snapshot => false, omit_expression => true}, {
        insta::assert_snapshot!(name, text);
    });
}

/// ∫ f from 0 to `end`, in panels of unit width.
pub fn integral(end: u32, f: impl Fn(f64) -> f64) -> f64 {
    (0..end).map(f64::from).map(|start| quadrature::integrate(&f, start, start + 1.0, 1e-22).integral).sum()
}

/// The program with these arguments, split as a shell would.
pub fn command(directory: &Path, arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_eedf"));
    command.args(shlex::split(arguments).unwrap()).current_dir(directory);
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

pub fn run(directory: &Path, arguments: &str, input: &str) -> Output {
    let mut child = command(directory, arguments).spawn().unwrap();
    // The program may refuse before it has read everything.
    _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    child.wait_with_output().unwrap()
}

/// The standard output of a command that must succeed.
pub fn succeed(directory: &Path, arguments: &str) -> String {
    let output = run(directory, arguments, "");
    assert!(output.status.success(), "eedf {arguments}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// The standard output of a command, and then its standard error.
pub fn all_text(output: &Output) -> String {
    String::from_utf8([&output.stdout[..], &output.stderr].concat()).unwrap()
}

/// Requires exit status 2, with `cause` in the message and nothing printed.
pub fn refuse(directory: &Path, arguments: &str, input: &str, cause: &str) {
    let output = run(directory, arguments, input);
    let message = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.code(), Some(2), "eedf {arguments}: {message}");
    assert!(message.contains(cause) && output.stdout.is_empty(), "eedf {arguments}: {message}");
}

/// End-to-end distances of a Gaussian chain whose vector keeps this share of itself between samples.
pub fn gaussian(dimension: Dimension, samples: usize, memory: f64, seed: u64) -> Vec<f64> {
    let mut random = rand_pcg::Pcg64::seed_from_u64(seed);
    let mut normal = || {
        (-2.0 * (1.0 - random.random::<f64>()).ln()).sqrt()
            * (std::f64::consts::TAU * random.random::<f64>()).cos()
    };
    let mut vector: Vec<f64> = (0..dimension as usize).map(|_| normal()).collect();
    let sample = |_| {
        vector.iter_mut().for_each(|x| *x = memory * *x + (1.0 - memory * memory).sqrt() * normal());
        vector.iter().map(|x| x * x).sum::<f64>().sqrt()
    };
    (0..samples).map(sample).collect()
}

/// The files in this folder of `tests/data`, in order. Hidden ones, such as the indices that MDAnalysis leaves, are no fixtures.
pub fn files_in(folder: &str) -> Vec<String> {
    let entries = std::fs::read_dir(std::path::Path::new("tests/data").join(folder)).unwrap();
    let names = entries.map(|entry| entry.unwrap().file_name().display().to_string());
    let mut files: Vec<String> =
        names.filter(|name| !name.starts_with('.')).map(|name| format!("{folder}/{name}")).collect();
    files.sort();
    files
}
