//! Files that are easy to take for something else. The right sizes are numpy's; see `tests/data/README.md`.

use crate::common;
use std::path::Path;

use eedf::Error;
use eedf::advice::{Advice, Remedy};
use eedf::assess::{Assessment, Verdict};
use eedf::input::{Data, Options, Setting};
use eedf::theory::Shape;

/// kT in kJ/mol at 300 K, and the side of the box of the GROMACS run.
const KT: f64 = 2.494;
const BOX: f64 = 1.2;

fn assess(file: &str, options: &Options) -> eedf::Result<Assessment> {
    Assessment::new(options.read(&Path::new("tests/data").join(file))?)
}

/// The questions and doubts of a reading, or the error that no option would mend.
fn outcome(file: &str, options: &Options) -> eedf::Result<Vec<Advice>> {
    match assess(file, options) {
        Err(Error::Unsettled(advice)) => Ok(vec![advice]),
        other => Ok(other?.warnings_with_remedies().to_vec()),
    }
}

fn messages(file: &str, options: &Options) -> Vec<Advice> {
    outcome(file, options).unwrap_or_else(|error| panic!("{file} with {options:?}: {error}"))
}

/// Follows a remedy, with the numbers that it leaves to the user.
fn follow(options: &Options, remedy: &Remedy) -> Options {
    let mut options = options.clone().following(remedy);
    for setting in &remedy.settings {
        match setting {
            Setting::Kt(None) => options.kt = Some(KT),
            Setting::BoxSide(None) => options.box_sides = vec![BOX],
            Setting::Samples(None) => options.samples = Some(1000),
            _ => {}
        }
    }
    options
}

/// Takes the remedy whose words hold each of these in turn.
fn after(file: &str, answers: &[&str]) -> Assessment {
    let mut options = Options::default();
    for answer in answers {
        let offered: Vec<Remedy> =
            messages(file, &options).into_iter().flat_map(|advice| advice.remedies).collect();
        let remedy = offered.iter().find(|remedy| remedy.occasion.contains(answer));
        options = follow(&options, remedy.unwrap_or_else(|| panic!("{file}: no {answer} in {offered:?}")));
    }
    assess(file, &options).unwrap_or_else(|error| panic!("{file}: {error}"))
}

#[test]
fn each_file_gives_its_size_at_once_or_after_the_right_answer() {
    for (file, answers, rms) in [
        ("weights_column.csv", &[][..], 4.909),
        ("plumed_logweights.colvar", &[], 4.909),
        ("weights_bias.csv", &["to undo"], 4.909),
        ("hist_left_edges.csv", &[], 4.992),
        ("cpptraj_histogram.dat", &[], 2.235),
        ("lammps_fix_print.log.gz", &[], 2.236),
        ("lattice.dat", &[], 10.604),
        ("short_chain_12.dat", &[], 6.528),
        ("short_chain_13.dat", &[], 6.929),
        ("name_like_rg.csv", &[], 1.736),
        ("name_like_histogram.csv", &[], 1.736),
        ("squared_components.csv", &["squares"], 10.61),
        ("end_positions.dat", &["ends"], 5.014),
        ("coordinates.npy", &["beads"], 5.062),
        ("colvars.pmf", &["with kT"], 4.911),
        ("free_energy.dat", &["with kT"], 4.911),
        ("plumed_fes.dat", &["with kT"], 4.911),
        ("plumed_unbiased.dat", &[], 2.241),
        ("gmx_histogram.xvg.gz", &["no box"], 0.4497),
        ("pr_roundoff.dat", &[], 4.912),
        ("density_per_volume.dat", &["per volume"], 4.912),
        ("lammps_single_candidate.dat", &[], 4.997),
        ("hoomd_table.log", &[], 4.997),
        ("arrays.npz", &[], 4.955),
    ] {
        let found = after(&format!("misread/{file}"), answers);
        // The histograms are printed to three digits.
        let tolerance = if found.samples.is_some() { 2e-4 } else { 2e-3 };
        assert!((found.rms.value / rms - 1.0).abs() < tolerance, "{file}: {}", found.rms.value);
        assert!(
            found.warnings.is_empty() && found.verdict() != Verdict::Poor,
            "{file}: {:?}",
            found.warnings
        );
    }
}

#[test]
fn wrong_numbers_get_no_verdict_and_the_cause_is_named() {
    for (file, answers, cause) in [
        ("gmx_distance_folded.xvg.gz", &["several chains"][..], "-nopbc"),
        ("gmx_distance_folded.xvg.gz", &["several chains", "large enough"], "half the box"),
        ("minimum_image_L10.dat", &[], "folded"),
        ("wrapped_L40.dat", &[], "wrapped"),
        ("wrong_end_atom.dat", &[], "R^2/R_g^2 is 2.8"),
        ("pulled.dat", &[], "not isotropic"),
        ("colvars_named_bias.traj.gz", &[], "biased"),
        ("ree2_column.dat", &["if it is"], "too narrow"),
        ("means_of_100.dat", &["if it is"], "not means over chains"),
    ] {
        let found = after(&format!("misread/{file}"), answers);
        assert!(found.warnings[0].to_string().contains(cause), "{file}: {:?}", found.warnings);
        assert_eq!(found.verdict(), Verdict::Withheld);
    }
    for (file, cause) in [("appended.npy", "more follows"), ("damaged.npy.gz", "checksum")] {
        assert!(
            assess(&format!("misread/{file}"), &Options::default()).unwrap_err().to_string().contains(cause)
        );
    }
}

#[test]
fn rows_and_chains_are_counted_once() {
    for (file, answers, samples, chains) in [
        ("misread/lammps_fix_print.log.gz", &[][..], 4001, 1),
        ("misread/lammps_looped_runs.log.gz", &[], 3001, 1),
        ("misread/twin_vectors.dat", &["several chains"], 1200, 2),
        ("misread/cpptraj_vector_and_distance.dat", &[], 299, 1),
        ("programs/lammps_pre_no.log.gz", &[], 301, 1),
    ] {
        let found = after(file, answers);
        assert_eq!((found.samples, found.chains), (Some(samples), Some(chains)), "{file}");
    }
    assert!(matches!(after("misread/short_chain_12.dat", &[]).chosen().shape, Shape::Finite { .. }));
}

/// The chain has 20 Gaussian bonds of unit size. A fair estimate is 3.5 errors off once in 2,000.
#[test]
fn a_bias_of_the_real_programs_is_undone() {
    for file in ["programs/plumed_restraint.colvar.gz", "programs/colvars_restraint.traj.gz"] {
        let mut options = Options::default();
        let biased = assess(file, &options).unwrap();
        options.kt = Some(1.0);
        let free = assess(file, &options).unwrap();
        let pull = |found: &Assessment| found.rms.estimate().unwrap().pull(20_f64.sqrt().into()).abs();
        assert!(biased.warnings[0].to_string().contains("biased") && pull(&biased) > 5.0, "{file}");
        assert!(free.verdict().fits() && pull(&free) < 3.5, "{file}: {free:?}");
    }
}

/// The end of a Gaussian chain with R_rms = 1, at kT = 1. The hills smooth the free energy, which costs it 1%.
#[test]
fn metadynamics_is_undone_from_its_samples_and_from_its_hills() {
    let samples = "programs/plumed_metad.colvar.gz";
    let offered = &messages(samples, &Options::default())[0].remedies;
    assert!(offered.len() == 2 && offered[0].occasion.contains("metad.rbias"), "{offered:?}");
    let mut options = Options::default();
    options.kt = Some(1.0);
    for file in [samples, "programs/plumed_sum_hills.dat"] {
        let found = assess(file, &options).unwrap();
        assert!(found.verdict().fits() && (found.rms.value - 1.0).abs() < 0.02, "{file}: {found:?}");
    }
    let like_a_histogram = &messages("programs/cpptraj_free.dat", &Options::default())[0];
    assert!(like_a_histogram.to_string().contains("looks like a free energy"));
}

#[test]
fn a_last_column_of_zeros_is_the_z_of_a_plane() {
    let distances = common::gaussian(eedf::theory::Dimension::Two, 500, 0.0, 1);
    let row =
        |(turn, r): (usize, &f64)| format!("{} {} 0\n", r * (turn as f64).cos(), r * (turn as f64).sin());
    let text: String = distances.iter().enumerate().map(row).collect();
    assert!(
        String::from_utf8_lossy(&common::run(Path::new("."), "compare -", &text).stdout).contains("--dim 2")
    );
}

#[test]
fn a_bias_that_sets_in_late_is_seen() {
    let distances = common::gaussian(eedf::theory::Dimension::Three, 60_000, 0.0, 1);
    let row = |(t, r): (usize, &f64)| format!("{t} {r} {}\n", if t > 59_000 { *r } else { 0.0 });
    let text = "#! FIELDS time d metad.bias\n".to_owned()
        + &distances.iter().enumerate().map(row).collect::<String>();
    assert!(
        String::from_utf8_lossy(&common::run(Path::new("."), "compare -", &text).stdout).contains("biased")
    );
}

fn check_remedies(file: &str, options: &Options, depth: usize) -> usize {
    let mut followed = 0;
    for advice in messages(file, options) {
        for remedy in
            advice.remedies.iter().filter(|remedy| !matches!(remedy.settings[0], Setting::Lengths(_)))
        {
            let mut next = follow(options, remedy);
            // Those programs ran in reduced units.
            next.kt = next.kt.map(|kt| if file.contains("programs/plumed") { 1.0 } else { kt });
            assert!(!messages(file, &next).contains(&advice), "{file}: {remedy:?} leads back to {advice}");
            followed += 1 + if depth > 0 { check_remedies(file, &next, depth - 1) } else { 0 };
        }
    }
    followed
}

#[test]
fn no_remedy_leads_to_an_error_or_back_to_its_message() {
    let mut followed = 0;
    for folder in ["cases", "misread", "programs", "reading"] {
        for file in crate::common::files_in(folder) {
            // What is refused outright has no remedy to follow, and its message is pinned.
            if outcome(&file, &Options::default()).is_ok() {
                followed += check_remedies(&file, &Options::default(), 1);
            }
        }
    }
    assert!(followed > 80, "{followed}");
}

#[test]
fn replicas_are_pooled_and_the_verdict_reaches_a_script() {
    let directory = Path::new("tests/data/misread");
    let read = |file: &str| Ok((file.to_owned(), Options::default().read(&directory.join(file))?));
    let pooled = Assessment::new(Data::pooled(["hoomd_table.log", "arrays.npz"].map(read)).unwrap()).unwrap();
    let expected = ((300.0 * 4.997_f64.powi(2) + 600.0 * 4.955_f64.powi(2)) / 900.0).sqrt();
    assert!(pooled.chains == Some(2) && (pooled.rms.value - expected).abs() < 1e-3);

    for (files, status, rows) in [
        ("hoomd_table.log arrays.npz", 0, "verdict,1,0,consistent\n"),
        ("hoomd_table.log name_like_rg.csv", 1, "verdict,0,0,withheld\nwarning,1,0,"),
    ] {
        let output = common::run(directory, &format!("compare {files} --strict --format csv"), "");
        let table = String::from_utf8(output.stdout).unwrap();
        assert!(table.starts_with("name,value,error,note\n") && table.contains(rows), "{table}");
        assert_eq!(output.status.code(), Some(status));
    }
    for (arguments, cause) in [
        ("lattice.dat lattice.dat", "given twice"),
        ("lattice.dat weights_column.csv", "some have none"),
        ("lattice.dat pr_roundoff.dat", "cannot be pooled"),
        ("weights_bias.csv --bias bias", "--kT"),
        ("weights_bias.csv --kT -1", "kT must be positive"),
        ("lattice.dat --column 1,2 --weights 3", "negative"),
        ("lattice.dat --box 0", "positive side"),
        ("pr_roundoff.dat --weights 2", "histogram"),
        ("../programs/chains.dcd", "pip install"),
    ] {
        common::refuse(directory, &format!("compare {arguments}"), "", cause);
    }
}
