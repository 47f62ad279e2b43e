//! From FRET pairs to the whole chain.

use std::path::Path;

use eedf::fret::{Fret, Labelled, PairStudy};
use eedf::input::Observed;
use eedf::precise::Estimate;
use eedf::theory::crossover::Crossover;
use eedf::theory::interior::{GOOD_SOLVENT, Pair, WholeChain};
use eedf::theory::{Dimension, EndToEnd, Shape};

use crate::common::beads::Beads;
use crate::common::labelled_chains::{BONDS, Truth};
use crate::common::{all_text, run, succeed};

const PAIRS: [[usize; 2]; 6] = [[1, 120], [10, 110], [10, 50], [45, 75], [95, 118], [30, 100]];

/// The mean efficiency at R₀ = 5, by adaptive quadrature, which the fits do not use.
fn efficiency(shape: Shape, rms: f64) -> f64 {
    EndToEnd::new(Dimension::Three, shape, rms).unwrap().mean_of(|r| 1.0 / (1.0 + (r / 5.0).powi(6))).unwrap()
}

/// The pairs of a derived chain whose ends are 8 apart.
fn derived(z: f64, error: f64) -> [Labelled; 6] {
    PAIRS.map(|[i, j]| {
        let pair = Pair::new(i, j, 120).unwrap();
        let value = efficiency(pair.shape(z), 8.0 * pair.sizes(z).unwrap().square.value.sqrt());
        Labelled::new([i, j], Estimate { value, error }, 5.0)
    })
}

#[test]
fn each_model_recovers_its_own_chain() {
    let study = PairStudy::new(120).unwrap();
    for z in [0.0, 0.7, GOOD_SOLVENT] {
        let rows = derived(z, 0.002);
        let (fit, ratio) = (
            study.fit(&rows).unwrap().crossover.unwrap(),
            WholeChain::of(&Crossover::at(z).unwrap()).unwrap().r2_over_rg2,
        );
        let found = fit.z.unwrap();
        assert!(fit.chi_square < 1e-3 && (fit.rms.value / 8.0 - 1.0).abs() < 1e-3, "{fit:?}");
        assert!((fit.gyration.value * ratio.value.sqrt() / 8.0 - 1.0).abs() < 1e-3);
        assert!(
            found.low <= z && found.high.is_none_or(|high| z < high) && found.high.is_none() == (z > 1.0),
            "{found:?}"
        );

        // One pair gives the same chain, if it is told the solvent.
        let one = Fret::new(5.0).unwrap().with_z(z).unwrap().with_pair(PAIRS[3], 120).unwrap();
        let one = one.convert(Observed::Efficiency(rows[3].efficiency)).unwrap();
        assert!(
            (one.chain_rms.unwrap().value - 8.0).abs() < 1e-6
                && (one.chain_gyration.unwrap().value / fit.gyration.value - 1.0).abs() < 1e-3
        );
    }
    let rows = PAIRS.map(|[i, j]| {
        let value = efficiency(Shape::SawNu(0.4), 0.9 * (j as f64 - i as f64 + 4.5).powf(0.4));
        let mut row = Labelled::new([i, j], Estimate { value, error: 0.002 }, 5.0);
        row.linker = 4.5;
        row
    });
    let both = study.fit(&rows).unwrap();
    let law = both.power_law.as_ref().unwrap();
    assert!((law.nu.unwrap().value - 0.4).abs() < 1e-6 && (law.prefactor.unwrap().value - 0.9).abs() < 1e-5);
    assert!((law.rms.value / 119_f64.powf(0.4) - 0.9).abs() < 1e-5);
    assert!(both.crossover.as_ref().unwrap().p_value < Some(1e-6) && both.report().verdict.unwrap().fits);
}

#[test]
fn the_error_of_the_radius_is_common_and_a_joined_radius_of_gyration_counts() {
    let (study, mut rows) = (PairStudy::new(120).unwrap(), derived(1.0, 0.005));
    let exact = study.fit(&rows).unwrap().power_law.unwrap();
    rows.iter_mut().for_each(|row| row.forster.error = 0.25);
    let loose = study.fit(&rows).unwrap().power_law.unwrap();
    assert!((loose.rms.error / exact.rms.error.hypot(0.05 * exact.rms.value) - 1.0).abs() < 1e-3);
    assert!((loose.nu.unwrap().error / exact.nu.unwrap().error - 1.0).abs() < 1e-3);

    let measured = Estimate { value: 3.4, error: 0.01 };
    let [held, joined] =
        [false, true].map(|joins| study.clone().with_gyration(measured, joins).unwrap().fit(&rows).unwrap());
    assert!((held.report().row("pull_R_g_chain").unwrap().value.number + 1.0).abs() < 0.2);
    assert!((joined.crossover.unwrap().gyration.value - 3.4).abs() < 0.005);
}

/// A quick part of `cargo bench --bench fret_fit`. With a true coverage of 95% and 1% of false alarms, these bounds fail for
/// one seed in a thousand. An error that is half its right size would fail nine times in ten.
#[test]
fn a_simulated_chain_gets_its_size_and_a_contact_is_found() {
    let beads = Beads { bonds: BONDS, diameter: 0.6, stiffness: 0.0, attraction: 0.0, is_planar: false };
    let [free, bound] = Truth::of(&beads, 200_000);
    assert!((free.fit(12, None).crossover.unwrap().gyration.value / free.gyration - 1.0).abs() < 0.015);
    let [_, covered, alarms] = free.rates(12, 40);
    assert!(covered > 0.8 && alarms < 0.1, "{covered}, {alarms}");
    let answer = bound.fit(12, None).report().answer.join(" ");
    assert!(
        answer.contains("no homopolymer fits these data") && answer.contains("25-60, too close"),
        "{answer}"
    );
}

#[test]
fn a_pair_adds_rows_and_changes_none() {
    let one = "fret --efficiency '0.5(2)' --forster 5.4 --bonds 60 --linker 9 --z 2 --lifetime '0.7(1)' --format csv";
    let (plain, paired) = (
        succeed(Path::new("."), one),
        succeed(Path::new("."), &format!("{one} --pair 20,80 --monomers 100")),
    );
    assert!(plain.lines().all(|line| paired.contains(line)));
    assert!(
        ["R_rms_interior", "lifetime_interior", "agrees_interior", "R_g_chain"]
            .iter()
            .all(|row| paired.contains(row))
    );
    let table = "fret --file docs/examples/pairs.csv --forster 5.4 --format csv";
    assert!(!succeed(Path::new("."), table).contains("chain"));
    assert!(succeed(Path::new("."), &format!("{table} --monomers 140")).contains("R_g_chain_error"));
}

#[test]
fn a_fit_says_what_it_cannot_do() {
    let three = "i,j,E,error\n1,90,0.3,0.02\n10,50,0.6,0.02\n40,60,0.85,0.02\n";
    let titration =
        "a,b,E,error,urea\n1,90,0.3,0.02,=4\n1,90,0.5,0.02,0\n10,50,0.6,0.02,=4\n10,50,0.75,0.02,0\n";
    for (table, flags, status, wanted, unwanted) in [
        ("i,j,E,error\n1,90,0.3,0.02\n10,50,0.6,0.02\n", "", 0, "three different measurements", "p_"),
        (
            "i,j,E,error\n1,90,0.3,0.02\n90,1,0.31,0.02\n1,90,0.29,0.02\n1,90,0.3,0.02\n",
            "",
            0,
            "three different",
            "p_",
        ),
        (three, "--rg '9.0(1)' --join-rg", 0, "the measured R_g, too large", "R_g_chain"),
        ("i,j,E\n1,90,0.3\n10,50,0.6\n40,60,0.85\n", "", 0, "have no errors", "p_"),
        (
            "i,j,E,error\n1,41,0.5,0.02\n21,61,0.5,0.02\n50,90,0.5,0.02\n",
            "",
            0,
            "power law did not converge",
            "nu_power_law",
        ),
        (
            "i,j,E,error\n1,90,0.9,0.01\n10,50,0.2,0.01\n40,60,0.1,0.01\n",
            "",
            0,
            "no homopolymer fits",
            "R_g_",
        ),
        (titration, "--pair-columns a,b --condition urea --format csv", 0, "'=4,R_g_chain", "error:"),
        (three, "--show pairs --format csv", 0, "residual_power_law", "z_low"),
        (three, "--unit angstrom --format csv", 0, "withheld", "consistent"),
        (three, "--rg 3", 2, "needs its error", "R_rms"),
        (
            "i,j,E,error\n1,90,0.3,0.02\n10,101,0.6,0.02\n",
            "",
            2,
            "line 3: a pair is two different monomers from 1 to 100",
            "R_g",
        ),
        ("i,j,E,error\n1,90,0.3,0.02\n10,,0.6,0.02\n", "", 2, "line 3: a monomer", "R_g"),
        ("i,j,E,error\n1,90,0.3,0.02\n10,50,0.6,\n", "", 2, "row 2, of the pair 10-50", "R_g"),
        ("i,j,rms\n1,90,7\n", "", 2, "takes efficiencies", "R_g"),
        ("E,error\n0.3,0.02\n", "", 2, "'i'", "R_g"),
    ] {
        let output =
            run(Path::new("."), &format!("fret --file - --forster 5.4 --monomers 100 --fit {flags}"), table);
        let told = all_text(&output);
        assert!(
            output.status.code() == Some(status) && told.contains(wanted) && !told.contains(unwanted),
            "{table}{flags}: {told}"
        );
    }
}

#[test]
fn a_simulation_gets_its_pairs_curve_and_its_efficiency() {
    let folder = tempfile::tempdir().unwrap();
    succeed(folder.path(), "sample --steps 600 --attempts 4e5 --conformations walks.npy --every 400");
    let printed = succeed(folder.path(), "compare walks.npy --beads --pair 201,401 --plot pair.svg");
    assert!(
        printed.contains("The interior curve")
            && printed.contains("this pair in")
            && printed.contains("p_interior"),
        "{printed}"
    );
    assert!(!printed.contains("stiff"), "{printed}");
    assert!(std::fs::read_to_string(folder.path().join("pair.svg")).unwrap().contains("beads 201 and 401"));

    let distances: Vec<f64> =
        (0..3000).map(|index| 1.0 + (f64::from(index) * 0.618_034).fract() * 8.0).collect();
    let rows: String = distances.iter().map(|r| format!("{r} {}\n", 10.0 - r)).collect();
    let printed =
        run(folder.path(), "compare - --forster 5 --format csv", &format!("r weight\n{rows}")).stdout;
    let mean = |power: i32| {
        distances.iter().map(|r| (10.0 - r) / (1.0 + (r / 5.0).powi(6)).powi(power)).sum::<f64>()
    };
    let (printed, efficiency) = (String::from_utf8(printed).unwrap(), mean(1) / mean(0));
    for (name, wanted) in
        [("efficiency,", efficiency), ("efficiency_variance,", mean(2) / mean(0) - efficiency.powi(2))]
    {
        let row = printed.lines().find_map(|line| line.strip_prefix(name)).unwrap();
        assert!(
            (row.split(',').next().unwrap().parse::<f64>().unwrap() - wanted).abs() < 2e-4,
            "{row} for {wanted}"
        );
    }
}
