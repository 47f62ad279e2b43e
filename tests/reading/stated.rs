//! What an input states is binding, and the checks that need no names still run. The files are those of `data/stated`.

use std::path::Path;

use crate::common::{all_text, run};

fn transcript(arguments: &str) -> String {
    all_text(&run(Path::new("tests/data/stated"), arguments, ""))
}

#[test]
fn each_file_is_read_as_it_states() {
    for (arguments, size) in [
        ("ends_by_axis.csv --ends", "5.393"),
        ("planar_chains.csv --chains all", "1.423"),
        ("with_velocities.csv --beads", "3.233"),
        ("sorted_by_bead.csv --beads", "5.44"),
        ("spots.tsv --beads", "399."),
        ("unsigned_weights.npz", "8.60"),
        ("distances.dat --log-weights logweights.dat", "2.178"),
        ("distances.dat --weights weights_sorted.dat", "2.178"),
        ("distances.dat --weights rg_and_weight.dat --gyration rg_and_weight.dat", "2.178"),
        ("quoted_hash.txt --column ree", "5.366"),
        ("cpptraj_histogram.agr --samples 20000", "20.01"),
        ("stage.csv --skip 500", "1.714"),
        ("wrapped_in_8.npy --beads --box 8", "5.437"),
        ("site_counts.txt --column x,y --weights count --counts", "9.7211"),
        ("shell_counts.txt --squared --dim 2 --counts", "9.7211"),
    ] {
        let printed = transcript(&format!("compare {arguments}"));
        let found = printed.lines().find_map(|line| line.strip_prefix("R_rms ")).unwrap_or("0").trim();
        let [found, size] = [found, size].map(|text| text.split('(').next().unwrap().parse::<f64>().unwrap());
        let is_right = (found / size - 1.0).abs() < 2e-3;
        assert!(
            is_right && !printed.contains("warning:") && !printed.contains("error:"),
            "{arguments}: {printed}"
        );
    }
}

#[test]
fn what_cannot_be_right_is_named() {
    for (arguments, wanted, unwanted) in [
        ("compare ends_by_axis.csv", "--beads", "R_rms"),
        ("compare spots.tsv", "pass --beads", "--not-squared"),
        ("compare distances.dat --weights logweights.dat", "--log-weights logweights.dat", "R_rms"),
        ("compare distances.dat --gyration rg_and_weight.dat", "R2_over_Rg2", "warning:"),
        ("compare wrapped_in_8.npy --beads --box 9", "not the box", "fits"),
        ("compare wrapped_in_8.npy --beads --unwrapped", "bonds jump", "fits"),
        ("compare five_chains.csv --weights frame_weights.txt", "weights are read from the file", "error:"),
        ("compare thrice.dat", "rows repeat", "does not fit"),
        ("compare two_species.dat --chains all", "the chains differ", "fits"),
        ("compare with_dimers.csv --column Ree2 --squared --lengths bonds", "nu_growth", "globule"),
        ("compare site_counts.txt --column x,y --weights count", "pass --counts", "fits"),
        ("compare shell_counts.txt --squared --dim 2", "pass --counts", "R_rms"),
        ("compare walk.xyz", "this is a trajectory", "line"),
        ("compare titled.data", "this is a trajectory", "line"),
        ("compare chain.vtf", "VTF", "line"),
        ("fret --file per_cent.csv --forster 5.4", "0.009", "error:"),
        ("fret --file bare.csv --column 2 --forster 5.4", "8.3155534", "error:"),
        ("resum --file settled_series.txt", "-76.0637", "warning:"),
        (
            "resum --file sqrt6.txt -a 1 --at 10 --b 10 --lambda -3 --q 0",
            "far from that at the best",
            "0.009(24)",
        ),
        ("series swelling_z", "-594.71", "warning:"),
    ] {
        let printed = transcript(arguments);
        assert!(printed.contains(wanted) && !printed.contains(unwanted), "{arguments}: {printed}");
    }
}
