//! A verdict on your own distances: `cargo run --example compare -- FILE...`. Several files are replicas.

use std::path::PathBuf;

use eedf::assess::{Design, Study};
use eedf::input::Options;

fn main() -> eedf::Result<()> {
    let files: Vec<PathBuf> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    let report = Study::new(Design::Replicas(files), &Options::default(), None)?.report();
    println!("{}\n", report.answer.join("\n"));
    for row in &report.rows {
        println!("{:18} {:12} {}", row.name, row.value, row.meaning);
    }
    report.warnings.iter().for_each(|warning| println!("warning: {warning}"));
    Ok(())
}
