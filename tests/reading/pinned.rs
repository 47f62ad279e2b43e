//! All that `compare` and `fret` print of each file in `tests/data`, so that any change of a rule is seen and reviewed.

use std::path::Path;

use rayon::prelude::*;

use crate::common::{all_text, files_in, run, snapshot};

fn transcript(commands: Vec<String>) -> String {
    let printed = |command: String| {
        let output = run(Path::new("tests/data"), &command, "");
        format!("$ eedf {command}\n{}\n", all_text(&output))
    };
    commands.into_par_iter().map(printed).collect()
}

#[test]
fn compare_is_pinned_on_every_file() {
    for folder in ["cases", "misread", "programs", "reading"] {
        let commands = files_in(folder).into_iter().map(|file| format!("compare {file}")).collect();
        snapshot(&format!("compare_{folder}"), &transcript(commands));
    }
}

#[test]
fn fret_is_pinned_on_every_table() {
    let files = [
        "../../docs/examples/efficiencies.csv",
        "reading/error_columns.csv",
        "reading/fret_N.csv",
        "reading/fret_names.csv",
    ];
    let commands = |file| {
        ["table", "csv", "json"]
            .map(|format| format!("fret --file {file} --forster 5.4 --nu-eff 0.55 --format {format}"))
    };
    snapshot("fret", &transcript(files.into_iter().flat_map(commands).collect()));
}
