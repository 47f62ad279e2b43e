//! The command line: its tables, its refusals, and what survives a signal.

use std::path::Path;
use std::time::Duration;

use crate::common::{command, refuse, run, snapshot, succeed};

fn here() -> &'static Path {
    Path::new(".")
}

#[test]
fn every_series_and_constant_is_pinned() {
    for (name, arguments) in [
        ("series", "series --digits 50"),
        ("series_latex", "series f0 D_g --digits 10 --format latex"),
        ("constants_d3_modern", "constants --digits 50"),
        ("constants_d3_paper", "constants --digits 50 --exponents paper"),
        ("constants_d2", "constants --digits 50 --dim 2"),
        ("constants_gaussian", "constants --nu 1/2 --gamma 1"),
        ("resummed", "resum"),
        ("curve_d3", "curve --at 0,1e-6,0.1,0.3,1,2,4,6,15"),
        ("curve_d2", "curve --dim 2 --at 0,1e-6,0.1,0.3,1,2,4,6,15"),
        ("sample", "sample --steps 100 --attempts 1e5 --seed 1 --threads 2"),
        ("validate_d3", "validate --reference"),
        ("validate_d2", "validate --reference --dim 2"),
    ] {
        snapshot(name, &succeed(here(), arguments));
    }
}

#[test]
fn the_table_fits_a_page_and_the_equations_are_whole() {
    let table = succeed(here(), "table --digits 50");
    assert!(table.lines().all(|line| line.chars().count() <= 120), "{table}");
    assert!(
        table.contains("\nD: decay constant of the tail, (4.32)\n")
            && table.contains("power of rho at small rho, (2.12)")
    );
    let equations = succeed(here(), "series f0 nu D_g swelling_z --digits 8 --format equations");
    assert!(equations.contains(
        r"f_{0} ={}& (4\pi)^{-d/2} \biggl[ 1 + \Bigl( - \frac{1}{4} + \frac{\gamma_E}{8} \Bigr) \epsilon"
    ));
    snapshot("equations", &equations);
    assert!(
        succeed(here(), "resum nu --format latex").contains(r"nu\_homographic & $0.58739(23)$ & homographic")
    );
}

/// Σ 1/(k + 1) beside a series of Euler's has no sum. The mapping sees that, and Padé alone does not.
#[test]
fn a_method_that_fails_leaves_the_other_rows_with_a_warning() {
    let directory = tempfile::tempdir().unwrap();
    let term = |k: u32| (1..=k).map(|j| -f64::from(j) / 10.0).product::<f64>() + 1.0 / f64::from(k + 1);
    std::fs::write(
        directory.path().join("terms"),
        (0..28).map(|k| format!("{:e}\n", term(k))).collect::<String>(),
    )
    .unwrap();
    let printed = succeed(directory.path(), "resum --file terms --large-order 0.1 --plot sums.svg");
    for part in ["\nsum_pade ", "\nsum_homographic ", "sum: no value", "every row of sum has a warning"] {
        assert!(printed.contains(part), "{printed}");
    }
    assert!(std::fs::read_to_string(directory.path().join("sums.svg")).unwrap().contains("homographic"));
    assert!(!succeed(here(), "resum nu --method both").contains("homographic"));
    refuse(here(), "resum nu --method pade --b 3", "", "for the homographic method");
    refuse(here(), "resum nu --lambda 9", "", "between -5 and 5");
}

#[test]
fn csv_and_json_carry_the_same_columns() {
    for (arguments, columns) in [
        ("series f0 D", "name,order,exact,value"),
        ("constants L D", "name,value,error"),
        ("table", "name,order,exact,value,error"),
        ("eval g1 1 2", "x,value"),
        ("resum nu --expansion g", "name,value,error"),
        ("audit 4.42 2.1", "id,status,printed,computed"),
        ("sample --steps 10 --attempts 1e4", "name,value,error"),
        ("sample --steps 10 --attempts 1e4 --histogram wall", "x,value,error"),
        ("validate --attempts 3200 --dim 2", "name,value,error,theory"),
        ("curve --kind fourier --rms 3", "x,value,error"),
        ("compare docs/examples/distances.csv", "name,value,error"),
    ] {
        let text = succeed(here(), &format!("{arguments} --format csv"));
        let mut csv = csv::Reader::from_reader(text.as_bytes());
        let header = csv.headers().unwrap().clone();
        let json: Vec<serde_json::Value> =
            serde_json::from_str(&succeed(here(), &format!("{arguments} --format json"))).unwrap();
        assert!(
            columns.split(',').all(|column| header.iter().any(|name| name == column)),
            "{arguments}: {header:?}"
        );
        assert_eq!(csv.records().map(Result::unwrap).count(), json.len(), "{arguments}");
        assert!(
            !text.contains("NaN")
                && json[0].as_object().unwrap().keys().all(|key| header.iter().any(|name| name == key))
        );
    }
}

#[test]
fn bad_arguments_are_refused_by_name() {
    for (arguments, cause) in [
        ("constants --nu 1.2", "nu must lie strictly between 0 and 1"),
        ("constants --nu -0.5", "nu must lie"),
        ("constants --nu '0.9(2)'", "within its error"),
        ("constants --nu NaN", "not a finite number"),
        ("constants --gamma 0", "gamma must lie"),
        ("constants --dim 4", "dimensions 2 and 3"),
        ("constants Dph", "near matches: D_ph"),
        ("constants f0_over_D1 --nu 1/2 --gamma 1", "division by zero"),
        ("constants ftilde_inf_over_f0 --nu 0.25 --gamma 0.25", "Gamma has a pole"),
        ("constants D_ph --nu 0.3 --gamma 0.05", "theta > -d"),
        ("constants L --digits 0", "digits must lie"),
        ("constants L --digits 1e7", "digits must lie"),
        ("constants D_ph --dim 2 --digits 200000", "limited to 100000 digits"),
        ("series f0 --order 4", "known through order 3"),
        ("series ftilde2 --order 201", "limited to 200"),
        ("eval N2 1 --r 0", "r must be positive"),
        ("eval N1 0", "pole at 0"),
        ("eval Hr_hat 4", "pole"),
        ("eval g1 -1", "must not be negative"),
        ("eval g1 1e13", "limited to 1e12"),
        ("eval g1 1/0", "divides by zero"),
        ("eval g1 1e999999999", "exponent"),
        ("eval g1 1 --digits 10001", "limited to 10000 digits"),
        ("eval ftilde2 1e5 --digits 10000", "limit on work"),
        ("eval g1 1 --format latex", "latex is for"),
        ("resum ftilde2", "converges"),
        ("resum nu --at -1", "singularity is on the path"),
        ("audit 9.9", "unknown claim"),
        ("sample --steps 0", "at least one step"),
        ("sample --steps 1e8", "limited to 33554432 steps"),
        ("sample --steps 10 --dim 5", "2, 3 or 4"),
        ("sample --steps 10 --attempts 1.5", "not a whole number"),
        ("sample --steps 10 --threads 0", "number of chains"),
        ("sample --steps 10 --out no/such/folder/run.json", "no/such/folder"),
        ("sample --resume missing.json", "missing.json"),
        ("merge Cargo.toml", "not an eedf run file"),
        ("validate reference/cubic-500.json reference/square-500.json", "lattices differ"),
        ("validate reference/cubic-500.json reference/cubic-500.json", "counted twice"),
        ("curve --nu 0.7 --gamma 1.1", "closure fails"),
        ("curve --at -1", "must not be negative"),
        ("curve --grid 0:1:1e9", "100000 points"),
        ("curve --rms 0", "R_rms must be positive"),
        ("curve --plot Cargo.toml", "left as it is"),
    ] {
        refuse(here(), arguments, "", cause);
    }
}

#[test]
fn bad_input_is_refused_by_line() {
    for (arguments, input, cause) in [
        ("resum --file - -a 1", "1\n-1\n", "line 2: too few terms"),
        ("resum --file - -a 1", "1\n-1\n2\nsix\n", "line 4: 'six' is not a decimal or a fraction"),
        ("resum --file - -a 1", "0 1\n1 -1\n3 -6\n", "line 3: order 3 stands where order 2 is due"),
        ("resum --file - -a 1", &"1\n".repeat(200), "line 122: a series is limited"),
        ("compare -", "r\n1.5\n2.5\nnan\n", "line 4: 'nan' in column 1 'r' is NaN"),
        ("compare -", "1.5\n-2.5\n0.5\n", "line 2: the distance -2.5 in column 1 is negative"),
        ("compare - --column time", "time r\n0 1.5\n1 2.5\n2 0.5\n", "counts time or steps"),
        ("compare - --column z", "time r\n0 1.5\n1 2.5\n2 0.5\n", "no column 'z'"),
        ("compare -", "2.5\n2.5\n2.5\n", "all the distances are equal"),
        ("compare -", "", "no data"),
        ("compare -", &"1".repeat(2_000_000), "line 1 is longer than the limit"),
        ("compare -", &"#\n".repeat(200_000), "hold no data"),
    ] {
        refuse(here(), arguments, input, cause);
    }
}

#[test]
fn a_series_reads_the_same_in_each_layout() {
    let sum = |input: &str| run(here(), "resum --file - -a 1 --at 1/5 --format csv", input).stdout;
    let plain = sum("0\n1/2\n-1\n3\n-12\n");
    assert!(plain.starts_with(b"name,value,error,method,warning\nsum,0.07"));
    for other in [
        "1 0.5\n2 -1\n3 3\n4 -1.2D1\n",
        "k;c\r\n0;0\r\n1;0,5\r\n2;-1\r\n3;3\r\n4;-12\r\n",
        "name,order,value,exact\nf,1,.5,\nf,2,-1,\nf,3,3,\nf,4,-12,\n",
    ] {
        assert_eq!(sum(other), plain, "{other}");
    }
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let mut child = command(here(), "constants L --digits 200000 --format csv").spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}

#[test]
fn run_files_are_guarded() {
    let directory = tempfile::tempdir().unwrap();
    let (directory, sample) = (directory.path(), "sample --steps 50 --attempts 1e4 --out run.json");
    let printed = succeed(directory, sample);
    let stored = std::fs::read_to_string(directory.join("run.json")).unwrap();
    refuse(directory, sample, "", "run.json exists");
    refuse(directory, &format!("{sample} --resume --seed 2"), "", "the flags differ");
    refuse(directory, "merge run.json run.json --out both.json", "", "counted twice");
    assert_eq!(succeed(directory, "merge run.json"), printed);
    assert_eq!(std::fs::read_dir(directory).unwrap().count(), 1);

    for (contents, cause) in [
        (stored[..stored.len() / 2].to_owned(), "truncated"),
        (stored.replacen("\"steps\":50", "\"steps\":51", 1), "checksum"),
        (stored.replacen("\"version\":1", "\"version\":2", 1), "format version 2"),
        ("{\"format\":\"other\"}".to_owned(), "not an eedf run file"),
    ] {
        std::fs::write(directory.join("run.json"), &contents).unwrap();
        refuse(directory, &format!("{sample} --resume"), "", cause);
        assert_eq!(std::fs::read_to_string(directory.join("run.json")).unwrap(), contents);
    }
    assert_eq!(succeed(directory, &format!("{sample} --force")), printed);
}

#[cfg(unix)]
#[test]
fn a_run_resumes_after_ctrl_c_and_after_a_kill() {
    let directory = tempfile::tempdir().unwrap();
    let (file, flags) = (directory.path().join("run.json"), "sample --steps 300 --attempts 2e7 --threads 2");
    let done = || eedf::walk::Run::load(&file).map_or(0, |run| run.progress().0);
    for (signal, status) in [("INT", Some(130)), ("KILL", None)] {
        let before = done();
        let mut child = command(directory.path(), &format!("{flags} --out run.json --resume --checkpoint 0"))
            .spawn()
            .unwrap();
        while done() == before {
            assert!(child.try_wait().unwrap().is_none(), "the run ended before its first checkpoint");
            std::thread::sleep(Duration::from_millis(5));
        }
        std::process::Command::new("sh")
            .args(["-c", &format!("kill -{signal} {}", child.id())])
            .status()
            .unwrap();
        assert_eq!(child.wait().unwrap().code(), status);
    }
    assert_eq!(succeed(directory.path(), "sample --resume run.json"), succeed(directory.path(), flags));
}

/// A limit on file size stands in for the full disk.
#[cfg(unix)]
#[test]
fn a_failed_write_keeps_the_old_file_and_prints_the_results() {
    let directory = tempfile::tempdir().unwrap();
    let script = "trap '' XFSZ; ulimit -f 4; exec \"$0\" sample --steps 50 --attempts 1e4 --out run.json";
    let output = std::process::Command::new("sh")
        .args(["-c", script, env!("CARGO_BIN_EXE_eedf")])
        .current_dir(&directory)
        .output()
        .unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("keeps its last checkpoint"));
    assert_eq!(std::fs::read_dir(&directory).unwrap().count(), 1);
    assert_eq!(succeed(directory.path(), "sample --resume run.json").as_bytes(), output.stdout);
}

#[test]
fn a_file_name_stays_text_in_a_figure() {
    let directory = tempfile::tempdir().unwrap();
    std::fs::copy("docs/examples/distances.csv", directory.path().join("<b>&.csv")).unwrap();
    succeed(directory.path(), "compare '<b>&.csv' --plot fit.svg");
    let svg = std::fs::read_to_string(directory.path().join("fit.svg")).unwrap();
    assert!(svg.contains("&lt;b&gt;&amp;.csv") && !svg.contains("<b>"));
}

#[test]
fn a_fit_that_fails_says_so_in_the_report() {
    let directory = tempfile::tempdir().unwrap();
    succeed(directory.path(), "sample --steps 30 --attempts 640 --out short.json");
    assert!(
        succeed(directory.path(), "validate short.json --report report.html").contains("did not converge")
    );
    let page = std::fs::read_to_string(directory.path().join("report.html")).unwrap();
    assert!(page.contains("did not converge") && page.matches("<svg").count() == 3);
    assert!(
        !page.contains("src=") && !page.contains("href=") && !page.contains("NaN"),
        "the page needs nothing else"
    );
}

#[cfg(unix)]
#[test]
fn a_hangup_stops_a_run_unless_nohup_ignores_it() {
    for (launcher, status) in [("nohup", 0), ("env", 130)] {
        let directory = tempfile::tempdir().unwrap();
        let mut child = std::process::Command::new(launcher)
            .arg(env!("CARGO_BIN_EXE_eedf"))
            .args("sample --steps 300 --attempts 1e7 --out run.json".split(' '))
            .current_dir(&directory)
            .stdout(std::process::Stdio::null())
            .spawn()
            .unwrap();
        while !directory.path().join("run.json").exists() {
            assert!(child.try_wait().unwrap().is_none(), "the run ended before its first write");
            std::thread::sleep(Duration::from_millis(2));
        }
        let shell = |script: &str| std::process::Command::new("sh").args(["-c", script]).status().unwrap();
        assert!(shell(&format!("kill -HUP {}", child.id())).success());
        // The tests may run under nohup themselves, and then a shell survives its own hangup.
        let expected = if shell("kill -HUP $$").success() { 0 } else { status };
        assert_eq!(child.wait().unwrap().code(), Some(expected), "{launcher}");
    }
}

#[cfg(unix)]
#[test]
fn a_replaced_file_keeps_its_mode_its_link_and_what_was_appended_to() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let directory = tempfile::tempdir().unwrap();
    let [link, target, log] = ["link.json", "target.json", "log"].map(|name| directory.path().join(name));
    let sample = "sample --steps 50 --attempts 1e4 --force --out";
    symlink("target.json", &link).unwrap();
    succeed(directory.path(), &format!("{sample} link.json"));
    std::fs::set_permissions(&target, PermissionsExt::from_mode(0o600)).unwrap();
    succeed(directory.path(), &format!("{sample} link.json"));
    assert!(link.is_symlink() && target.metadata().unwrap().permissions().mode() & 0o777 == 0o600);

    std::fs::write(&log, "kept\n").unwrap();
    let appending = std::fs::File::options().append(true).open(&log).unwrap();
    let status =
        command(directory.path(), &format!("{sample} /dev/stdout")).stdout(appending).status().unwrap();
    assert_eq!((status.code(), std::fs::read_to_string(&log).unwrap().as_str()), (Some(2), "kept\n"));
}

#[test]
fn the_first_five_minutes_go_smoothly() {
    let directory = tempfile::tempdir().unwrap();
    let print = |arguments| crate::common::succeed(directory.path(), arguments);
    let summary = print("summary");
    assert!(summary.lines().count() <= 50 && summary.contains("(12*L - 11)/6912"), "{summary}");
    let claim = print("audit '(2.12)'");
    assert!(claim.lines().all(|line| line.chars().count() <= 120) && claim.contains("theta"), "{claim}");
    assert!(print("constants Delta omega").contains("0.899(14)"));
    assert!(print("constants f0_spectral --format latex").contains(r"$f_{0,\mathrm{spectral}}$"));
    assert!(
        print("fret --efficiency '0.97(3)' --forster 5.4 --bonds 50 --linker 4.5").contains("as a bound")
    );
    // At fixed R/R_rms the CDF is fixed, so an error of R_rms is one of the point.
    assert!(print("curve --shape gaussian --kind cumulative --rms '7.2(5)' --at 7.2").contains("0.608(66)"));

    print("sample --steps 1000 --attempts 1e5 --out run.json");
    let validation = print("validate run.json");
    assert!(
        validation.contains("one length cannot tell")
            && !validation.contains('∞')
            && !validation.contains("/0\n")
    );
    crate::common::refuse(directory.path(), "compare run.json", "", "give it to eedf validate");
}
