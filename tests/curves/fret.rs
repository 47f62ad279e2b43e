//! FRET against Fretica's values, against plain quadrature, and through the command line.

use crate::common;
use std::path::Path;

use eedf::fret::{Candidate, Fret, Unit, Warning};
use eedf::input::Observed;
use eedf::precise::Estimate;
use eedf::theory::{Dimension, EndToEnd, Shape};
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

fn candidates(fret: &Fret, efficiency: impl Into<Estimate>) -> Vec<Candidate> {
    fret.convert(Observed::Efficiency(efficiency.into())).unwrap().candidates
}

/// `mean_of` is adaptive, and works in other variables on other tables.
#[test]
fn every_shape_gives_what_adaptive_quadrature_gives() {
    let mut checked = [0; 2];
    for nu_eff in [0.35, 0.47, 0.6, 0.72] {
        for (bonds, forster) in [(12, 2.0), (30, 5.4), (300, 5.4), (100_000, 5.4), (60, 0.02), (60, 400.0)] {
            let fret = Fret::new(forster).unwrap().with_nu_eff(nu_eff).unwrap().with_bonds(bonds).unwrap();
            for power in [0.21, 0.4, 0.6, 0.72, 0.89] {
                let rms = 0.55 * f64::from(bonds).powf(power);
                let Ok(all) = fret.convert(Observed::Rms(rms.into())) else { continue };
                for own in &all.candidates {
                    let chain = EndToEnd::new(Dimension::Three, own.shape, rms).unwrap();
                    let mean =
                        |of: &dyn Fn(f64) -> f64| chain.mean_of(|r| of((r / forster).powi(6))).unwrap();
                    let (efficiency, rest) =
                        (mean(&|odds| 1.0 / (1.0 + odds)), mean(&|odds| odds / (1.0 + odds)));
                    let deviation = |odds: f64| {
                        if rest < 0.5 { odds / (1.0 + odds) - rest } else { 1.0 / (1.0 + odds) - efficiency }
                    };
                    for (found, expected) in [
                        (own.rms, rms),
                        (own.efficiency, efficiency),
                        (own.variance, mean(&|odds| deviation(odds).powi(2))),
                        (own.lifetime, mean(&|odds| (odds / (1.0 + odds)).powi(2)) / rest),
                    ] {
                        assert!(
                            (found.value / expected - 1.0).abs() < 1e-9,
                            "{bonds}, {forster}: {own:?}, {expected}"
                        );
                    }
                    let beyond = chain.sf(0.38 * f64::from(bonds));
                    assert!(
                        own.beyond_length.map_or(beyond < 1e-3, |share| (share / beyond - 1.0).abs() < 1e-5),
                        "{own:?}"
                    );
                    checked[usize::from(own.extension.is_some())] += 1;
                }
            }
        }
    }
    assert!(checked[0] > 300 && checked[1] > 60, "{checked:?}");
}

#[test]
fn errors_are_what_moving_each_input_does() {
    let figures = |[efficiency, forster, nu_eff]: [Estimate; 3]| {
        let fret = Fret::new(forster).unwrap().with_nu_eff(nu_eff).unwrap().with_bonds(80).unwrap();
        let of = |own: Candidate| [own.rms, own.nu, own.gyration, own.variance, own.lifetime];
        candidates(&fret, efficiency).into_iter().flat_map(of).collect::<Vec<_>>()
    };
    let inputs = [(0.3, 0.001), (5.4, 0.01), (0.55, 0.002)].map(|(value, error)| Estimate { value, error });
    let moved = |index: usize, sign: f64| {
        let mut exact = inputs.map(|input| Estimate::from(input.value));
        exact[index].value += sign * inputs[index].error;
        figures(exact)
    };
    assert_eq!(figures(inputs).len(), 25);
    for (place, figure) in figures(inputs).into_iter().enumerate() {
        let changes =
            (0..3).map(|index| (moved(index, 1.0)[place].value - moved(index, -1.0)[place].value) / 2.0);
        assert!(
            (changes.fold(0.0, f64::hypot) - figure.error).abs() <= 1e-4 * figure.error,
            "{place}: {figure}"
        );
    }
}

/// Holla et al., JACS Au 4, 4729 (2024), have these pairs of R_rms and ν for 58 bonds between the cysteines.
#[test]
fn a_linker_of_nine_bonds_gives_the_published_exponents() {
    let fret = Fret::new(6.0).unwrap().with_bonds(58).unwrap().with_linker(9);
    for (rms, nu) in [(4.0, 0.47), (5.5, 0.55), (7.3, 0.61)] {
        assert!((fret.efficiency(rms).unwrap().nu.unwrap().value - nu).abs() < 0.0055, "{rms}");
    }
    let thinner = fret.with_prefactor(0.5).unwrap().efficiency(0.5 * 67_f64.sqrt()).unwrap();
    assert!((thinner.nu.unwrap().value - 0.5).abs() < 1e-12);
}

#[test]
fn angstroms_give_ten_times_the_lengths_and_a_forgotten_unit_is_noticed() {
    let fret = |forster: f64| Fret::new(forster).unwrap().with_bonds(60).unwrap();
    let (in_nm, in_angstrom) =
        (candidates(&fret(5.4), 0.4), candidates(&fret(54.0).with_unit(Unit::Angstrom), 0.4));
    assert_eq!((in_nm.len(), in_angstrom.len()), (4, 4));
    for (nm, angstrom) in in_nm.iter().zip(in_angstrom) {
        assert!((angstrom.gyration.value / nm.gyration.value - 10.0).abs() < 1e-9);
    }
    assert!((in_nm[0].rms.value / in_nm[0].gyration.value - 6_f64.sqrt()).abs() < 1e-12);
    for wrong in [Fret::new(54.0).unwrap(), Fret::new(5.4).unwrap().with_unit(Unit::Angstrom)] {
        let warnings = wrong.convert(Observed::Efficiency(0.4.into())).unwrap().warnings;
        assert!(matches!(warnings[..], [Warning::OddRadius { .. }]));
    }
}

#[test]
fn a_shape_beyond_the_length_is_marked_and_the_others_are_answered() {
    let fret = Fret::new(5.4).unwrap().with_bonds(40).unwrap();
    let all = fret.convert(Observed::Efficiency(0.15.into())).unwrap();
    assert!(all.candidates[0].beyond_length > Some(0.1) && all.candidate("saw_nu").is_some());
    let finite = all.candidate("finite").unwrap();
    assert!(
        finite.beyond_length.is_none()
            && matches!(finite.shape, Shape::Finite { extension, .. } if extension > 0.5)
    );

    for (arguments, answered, warning) in [
        ("--efficiency 0.075 --forster 5.4 --bonds 40", "R_rms_saw_nu", "the finite curve takes sizes up to"),
        ("--rms 1 --forster 5.4 --bonds 100", "efficiency_finite", "SAW-nu takes nu from"),
    ] {
        let printed = common::succeed(Path::new("."), &format!("fret {arguments}"));
        assert!(printed.contains(answered) && printed.contains(&format!("warning: {warning}")), "{printed}");
    }
    assert!(fret.size(0.06).is_err());
}

#[test]
fn a_lifetime_tells_the_shapes_apart() {
    for (lifetime, answer) in [
        ("0.752(5)", "agrees with: gaussian; and not with: spectral"),
        ("0.730(5)", "agrees with: spectral; and not with: gaussian"),
        ("0.74(2)", "every shape"),
        ("0.50(1)", "no shape"),
    ] {
        let printed = common::succeed(
            Path::new("."),
            &format!("fret --efficiency 0.5 --forster 5.4 --lifetime '{lifetime}'"),
        );
        assert!(printed.contains(answer), "{printed}");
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

/// The exit status, and these columns of each row.
fn table<const N: usize>(text: &str, columns: [&str; N]) -> (i32, Vec<[String; N]>) {
    let output = common::run(Path::new("."), "fret --file - --forster 5.4 --format json", text);
    let rows: Vec<serde_json::Value> =
        serde_json::from_slice(&output.stdout).unwrap_or_else(|_| panic!("{text}: {output:?}"));
    let fields =
        |row: &serde_json::Value| columns.map(|column| row[column].as_str().unwrap_or("").to_owned());
    (output.status.code().unwrap(), rows.iter().map(fields).collect())
}

#[test]
fn a_table_keeps_every_label_in_any_place() {
    let labels = [
        "#2",
        "%Gdm 1",
        "@pH7",
        "mutant #3",
        "say \"hi\"",
        "two\nlines",
        "a,b;c",
        "E",
        "5\" disc",
        "17",
        "// x",
        "NaN",
    ];
    for (delimiter, label_first) in [(b',', true), (b',', false), (b';', true), (b'\t', true), (b'\t', false)]
    {
        let mut writer =
            csv::WriterBuilder::new().delimiter(delimiter).from_writer(b"# A FRET run\n".to_vec());
        for (label, value) in [("name", "efficiency")].into_iter().chain(labels.map(|label| (label, "0.3"))) {
            writer.write_record(if label_first { [label, value] } else { [value, label] }).unwrap();
        }
        let text = String::from_utf8(writer.into_inner().unwrap()).unwrap() + "# the end\n";
        let expected = labels.map(|label| [label.to_owned(), "8.3155534".to_owned()]);
        assert_eq!(table(&text, ["name", "R_rms_gaussian"]), (0, expected.to_vec()), "{text}");
    }
}

#[test]
fn tables_are_read_in_the_layouts_that_people_write() {
    for text in [
        "0.3\n0.3 # again\n",
        "# my FRET values\n0,3\n\n0,3\n",
        "E\n0,3\n0,3\n",
        "# name efficiency\nwt 0.3\n#m0 was lost\nm1   0.3 # again\n",
        "# name efficiency\nwt,0.3\nm1,0.3\n",
        "FRET data 2024\nsample name\tE\tR0 (nm)\n-\t-\tnm\nwt a\t0.3\t5.4\nwt b\t0.3\t5.4\n",
        ",E,\n0,0.3,\n1,0.3,\n",
        "\u{feff}name | E\r\nwt | 0.3\r\nm1 | 3e-1\r\n",
        "efficiency,name\n0.3,wt\n#0.9,dropped\n0.3,m1\n",
    ] {
        assert_eq!(table(text, ["R_rms_gaussian"]), (0, vec![["8.3155534".to_owned()]; 2]), "{text}");
    }
}

#[test]
fn a_bad_row_is_marked_and_the_other_columns_pass_through() {
    let text = "name,dG,efficiency,error,forster_error,note,=x\nwt,-1.5,n.d.,,,a,\nA,2,0.62,0.02,0.4,b,\nB,3,0.98,0.03,,c,\nC,4\nD,5,,,,e,\n";
    let (status, rows) = table(text, ["name", "dG", "input_note", "R_rms_gaussian_error", "note"]);
    assert_eq!((status, rows.len()), (2, 5));
    for (row, (fields, note)) in rows.iter().zip([
        (["wt", "-1.5", "a", ""], "is not a number"),
        (["A", "2", "b", "0.42"], ""),
        (["B", "3", "c", "0.67"], "take each size as a bound"),
        (["C", "4", "", ""], "2 fields where"),
        (["D", "5", "e", ""], "is empty"),
    ]) {
        assert!(
            row[..4] == fields && row[4].contains(note) && row[4].is_empty() == note.is_empty(),
            "{row:?}"
        );
    }
    let output = common::run(Path::new("."), "fret --file - --forster 5.4 --format csv", text);
    let (printed, told) = (String::from_utf8_lossy(&output.stdout), String::from_utf8_lossy(&output.stderr));
    assert!(
        printed.contains(",'=x,note\n")
            && printed.contains(",-1.5,")
            && told.contains("line 4: the efficiency"),
        "{printed}{told}"
    );
}

#[test]
fn what_no_chain_can_do_is_refused() {
    for (arguments, input, cause) in [
        ("--efficiency 0 --forster 5", "", "between 0 and 1"),
        ("--efficiency 30 --forster 5", "", "between 0 and 1"),
        ("--efficiency '0.9(6)' --forster 5", "", "below 0.5"),
        ("--efficiency 1e-30 --forster 5", "", "too close to 0"),
        ("--efficiency 0.3 --forster -5", "", "must be positive"),
        ("--efficiency 0.3 --forster 54 --bonds 100", "", "beyond the chain's length"),
        ("--rms 8 --forster 5.4 --bonds 20", "", "beyond the chain's length"),
        ("--rms 8 --forster 5.4 --linker 9", "", "needs the number of bonds"),
        ("--rms 8 --forster 5.4 --bonds 90 --prefactor 0", "", "the prefactor must be positive"),
        ("--rms 8 --forster 5.4 --lifetime '3.2(1)'", "", "share of the donor's own"),
        ("--rms 8 --forster 5.4 --lifetime 0.7", "", "error must be given"),
        ("--rms 1e-9 --forster 5.4", "", "same unit"),
        ("--rms 8 --forster 5.4 --nu-eff 0.9", "", "nu_eff must lie"),
        ("--rms 8 --efficiency 0.3 --forster 5.4", "", "cannot be used with"),
        ("--file - --forster 5", "\n\n1.2\n", "line 3: the efficiency"),
        ("--file - --forster 5", "name,E\n", "no row under the heading"),
        ("--file - --forster 5", "name,distance\nwt,0.3\n", "no column is headed"),
        ("--file -", "efficiency\n0.3\n", "no Förster radius"),
        ("--file - --forster 5", "0.3 0.02\n", "no column is headed"),
    ] {
        common::refuse(Path::new("."), &format!("fret {arguments}"), input, cause);
    }
}

/// The Gaussian sizes are scipy's.
#[test]
fn flags_name_the_columns_and_the_reading_is_stated() {
    let printed = |arguments: &str| {
        common::succeed(Path::new("tests/data/reading"), &format!("fret --forster 5.4 --file {arguments}"))
    };
    for (arguments, expected) in [
        ("fret_names.csv --column Eff_avg --error-column 4", &["6.910(", "5.79(", "8.18("][..]),
        ("fret_N.csv --bonds-column none", &["6.63(", "5.28(", "8.32(", "not used: column 4 'N'"]),
        (
            "error_columns.csv --nu-eff 0.55",
            &["not used: column 2 'nu_eff_error', column 3 'lifetime_error'"],
        ),
    ] {
        let text = printed(arguments);
        assert!(expected.iter().all(|part| text.contains(part)), "{text}");
    }
    let output = common::run(Path::new("tests/data/reading"), "fret --forster 5.4 --file fret_N.csv", "");
    assert!(
        String::from_utf8_lossy(&output.stdout)
            .contains("bonds from column 4 'N'; if that counts no bonds, pass --bonds-column none")
    );
    common::refuse(
        Path::new("."),
        "fret --forster 5.4 --file - --column E --error-column E",
        "E\n0.3\n",
        "two things",
    );
}
