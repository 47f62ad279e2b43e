//! FRET against Fretica's values, against plain quadrature, and through the command line.

mod common;

use std::path::Path;

use eedf::analysis::Fret;
use eedf::precise::Estimate;
use proptest::prelude::*;

/// The stored output of SchulerLab/Fretica for ⟨E⟩ = 0.3, R₀ = 5.4 nm and 100 bonds.
#[test]
fn the_sizes_are_those_of_fretica() {
    let printed =
        common::succeed(Path::new("."), "fret --efficiency 0.3 --forster 5.4 --bonds 100 --format csv");
    for row in
        ["R_rms_gaussian,8.3155534,", "R_rms_saw_nu,7.8782068,", "nu_saw_nu,0.578", "model_error,0.44,"]
    {
        assert!(printed.contains(row), "{printed}");
    }
}

#[test]
fn the_gaussian_efficiency_is_that_of_the_written_integral() {
    for rms in [0.3, 1.0, 2.5, 9.0] {
        let density = |x: f64| (54.0 / std::f64::consts::PI).sqrt() * x * x * (-1.5 * x * x).exp();
        let expected = common::integral(400, |t| density(t / 50.0) / (1.0 + (rms * t / 50.0).powi(6))) / 50.0;
        let found = Fret::new(1.0).unwrap().efficiency(rms).unwrap().gaussian.value;
        assert!((found / expected - 1.0).abs() < 1e-9, "{rms}: {found}, {expected}");
    }
}

#[test]
fn errors_are_what_moving_each_input_does() {
    let sizes = |inputs: [Estimate; 3]| {
        let [efficiency, forster, nu_eff] = inputs;
        let fret = Fret::new(forster).unwrap().with_nu_eff(nu_eff).unwrap().with_bonds(80).unwrap();
        fret.size(efficiency).unwrap().iter().map(|(_, size)| size).collect::<Vec<_>>()
    };
    let inputs = [(0.4, 0.01), (5.4, 0.1), (0.55, 0.02)].map(|(value, error)| Estimate { value, error });
    let moved = |index: usize, sign: f64| {
        let mut exact = inputs.map(|input| Estimate::from(input.value));
        exact[index].value += sign * inputs[index].error;
        sizes(exact)
    };
    for (shape, size) in sizes(inputs).into_iter().enumerate() {
        let changes =
            (0..3).map(|index| (moved(index, 1.0)[shape].value - moved(index, -1.0)[shape].value) / 2.0);
        assert!((changes.fold(0.0, f64::hypot) / size.error - 1.0).abs() < 0.01, "{size}");
    }
}

proptest! {
    #![proptest_config(common::seeded(30))]

    #[test]
    fn a_size_gives_back_its_efficiency(log_odds in -13.0..13.0_f64, forster in 1e-9..1e3, nu_eff in 0.35..0.72) {
        let (fret, target) = (Fret::new(forster)?.with_nu_eff(nu_eff)?, 1.0 / (1.0 + log_odds.exp()));
        for (index, (_, size)) in fret.size(target)?.iter().enumerate() {
            let (_, back) = fret.efficiency(size)?.iter().nth(index).unwrap();
            prop_assert!((back.value / target - 1.0).abs() < 1e-9);
        }
    }
}

#[test]
fn a_table_is_converted_row_by_row() {
    let table = "Sample;E;R0 (nm);N\n=cmd();0,30(2);;100\nb;0,6;6;\n";
    let output = common::run(Path::new("."), "fret --file - --forster 5.4 --format csv", table);
    let printed = String::from_utf8(output.stdout).unwrap();
    let lines: Vec<&str> = printed.lines().collect();
    assert!(
        lines[0].starts_with("name,efficiency,efficiency_error,R_rms_gaussian,R_rms_gaussian_error,"),
        "{printed}"
    );
    assert!(lines[1].starts_with("'=cmd(),0.300,0.020,8.32,"), "{printed}");
    let alone = Fret::new(6.0).unwrap().size(0.6).unwrap().gaussian.value;
    assert!(lines[2].starts_with(&format!("b,0.6,0,{alone:.7},")) && lines[2].contains(",,,,"), "{printed}");
    assert!(common::run(Path::new("."), "fret --file - --forster 6", "name,E\nb,0.6\n").status.success());
}

#[test]
fn what_no_chain_can_do_is_refused() {
    for (arguments, input, cause) in [
        ("--efficiency 0 --forster 5", "", "between 0 and 1"),
        ("--efficiency 30 --forster 5", "", "between 0 and 1"),
        ("--efficiency '0.99(2)' --forster 5", "", "within its error"),
        ("--efficiency 1e-30 --forster 5", "", "too close to 0"),
        ("--efficiency 0.3 --forster -5", "", "must be positive"),
        ("--efficiency 0.3 --forster 54 --bonds 100", "", "beyond the chain's length"),
        ("--rms 8 --forster 5.4 --bonds 20", "", "beyond the chain's length"),
        ("--rms 1 --forster 5.4 --bonds 100", "", "SAW-nu takes nu from"),
        ("--rms 1e-9 --forster 5.4", "", "same unit"),
        ("--rms 8 --forster 5.4 --nu-eff 0.9", "", "nu_eff must lie"),
        ("--rms 8 --efficiency 0.3 --forster 5.4", "", "cannot be used with"),
        ("--file - --forster 5", "0.3\n0.4\n1.2\n", "line 3: the efficiency"),
        ("--file -", "efficiency\n0.3\n", "no Förster radius"),
        ("--file - --forster 5", "0.3 0.02\n", "no column is headed"),
    ] {
        common::refuse(Path::new("."), &format!("fret {arguments}"), input, cause);
    }
}
