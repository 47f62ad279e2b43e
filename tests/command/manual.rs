//! Runs the commands that the manual and `--help` show.

use crate::common;
use std::fs;
use std::path::Path;

/// A folder with what the examples read.
fn workspace() -> tempfile::TempDir {
    let directory = tempfile::tempdir().unwrap();
    fs::create_dir_all(directory.path().join("docs/examples")).unwrap();
    for entry in fs::read_dir("docs/examples").unwrap() {
        let path = entry.unwrap().path();
        fs::copy(&path, directory.path().join(&path)).unwrap();
    }
    directory
}

/// Runs a line of shell with `eedf` on the path. Long simulations are cut short.
fn shell(directory: &Path, line: &str) -> String {
    let line = line.replace("cargo run --release --", "eedf").replace("--attempts 1e9", "--attempts 1e5");
    let line = if line == "eedf validate" { line + " --attempts 1e5" } else { line };
    let programs = Path::new(env!("CARGO_BIN_EXE_eedf")).parent().unwrap();
    let path = format!("{}:{}", programs.display(), std::env::var("PATH").unwrap());
    let output = std::process::Command::new("sh")
        .args(["-c", &line])
        .env("PATH", path)
        .env("SLURM_ARRAY_TASK_ID", "11")
        .current_dir(directory)
        .output()
        .unwrap();
    assert!(output.status.success(), "{line}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// In a `console` block, each line after a command must be in what it prints, but for `…`.
#[cfg(unix)]
#[test]
fn the_manual_shows_what_the_commands_print() {
    let pages = fs::read_dir("docs")
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().is_some_and(|e| e == "md"));
    let mut commands = 0;
    for page in pages.chain(["README.md".into()]) {
        let (directory, text) = (workspace(), fs::read_to_string(&page).unwrap());
        for block in text.split("```").skip(1).step_by(2).filter(|block| !block.starts_with("toml")) {
            let mut printed = String::new();
            for line in block.lines().skip(1).filter(|line| !line.is_empty() && *line != "…") {
                let command = line.strip_prefix("$ ").unwrap_or(line).split("  #").next().unwrap().trim();
                if command.starts_with("eedf ") || command.starts_with("cargo run ") {
                    printed = shell(directory.path(), command);
                    commands += 1;
                } else if block.starts_with("console") {
                    assert!(
                        printed.lines().any(|ours| ours.starts_with(line.trim_end_matches('…'))),
                        "{}: {line}\n{printed}",
                        page.display()
                    );
                }
            }
        }
    }
    assert!(commands > 20);
}

#[cfg(unix)]
#[test]
fn every_help_has_an_example_that_runs() {
    let help = common::succeed(Path::new("."), "--help");
    let listed =
        help.lines().skip_while(|line| *line != "Commands:").skip(1).take_while(|line| !line.is_empty());
    let names: Vec<&str> = listed
        .filter(|line| !line.starts_with("   "))
        .filter_map(|line| line.split_whitespace().next())
        .filter(|name| *name != "help")
        .collect();
    assert_eq!(names.len(), 15);
    for name in names {
        let (directory, help) = (workspace(), common::succeed(Path::new("."), &format!("{name} --help")));
        let examples: Vec<&str> = help.lines().filter(|line| line.starts_with("  eedf ")).collect();
        assert!(!examples.is_empty(), "{name} has no example");
        examples.iter().for_each(|example| assert!(!shell(directory.path(), example).is_empty()));
    }
}

#[test]
fn the_figure_in_the_readme_is_that_of_the_reference_runs() {
    let directory = workspace();
    common::succeed(directory.path(), "validate --reference --plot figure.svg");
    let [ours, shown] = [&directory.path().join("figure.svg"), Path::new("docs/figure.svg")]
        .map(|path| fs::read_to_string(path).unwrap());
    assert!(ours == shown, "redraw it: eedf validate --reference --plot docs/figure.svg");
}
