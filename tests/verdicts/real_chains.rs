//! The effective curve and the outlook, on chains that are not lattice walks.

use crate::common;
use crate::common::beads::Beads;
use crate::common::predictions::assess;
use eedf::analysis::{Outlook, Scaling, Verdict};
use eedf::theory::{Dimension, EndToEnd, Shape};
use rand::{RngExt, SeedableRng};
use rayon::prelude::*;

fn hard(bonds: usize, diameter: f64) -> Beads {
    Beads { bonds, diameter, ..Beads::default() }
}

/// The largest gap between the cumulative distributions, from sorted distances.
fn gap(sorted: &[f64], shape: Shape, rms: f64) -> f64 {
    let curve = EndToEnd::new(Dimension::Three, shape, rms).unwrap();
    let gaps = sorted.iter().zip(0..).map(|(&r, rank)| curve.cdf(r) - f64::from(rank) / sorted.len() as f64);
    gaps.fold(0.0, |most, gap| gap.abs().max(most))
}

/// Four errors, so each of these fails by chance once in 16,000.
#[test]
fn the_bead_sampler_gives_the_exact_size_of_ideal_chains() {
    for stiffness in [0.0, 2.0_f64] {
        let cosine = if stiffness > 0.0 { stiffness.tanh().recip() - stiffness.recip() } else { 0.0 };
        let square: f64 = (0..20).flat_map(|i: i32| (0..20).map(move |j| cosine.powi((i - j).abs()))).sum();
        let rms = assess(&Beads { stiffness, ..hard(20, 0.0) }.distances(100_000, 1)).rms;
        assert!((rms.value - square.sqrt()).abs() < 4.0 * rms.error.unwrap(), "{rms}");
    }
}

/// The gap is held to 1%, and its noise is near 0.2%; false alarms are the checks' own, under 1% a chain.
#[test]
fn the_effective_curve_follows_thin_thick_stiff_and_attracting_chains() {
    let chains = [
        hard(40, 0.3),
        hard(40, 0.97),
        Beads { stiffness: 1.0, ..hard(40, 0.3) },
        Beads { attraction: 0.2, ..hard(40, 0.8) },
    ];
    chains.par_iter().for_each(|beads| {
        let mut distances = beads.distances(300_000, 1);
        let assessment = assess(&distances);
        assert!(
            matches!(assessment.verdict(), Verdict::Consistent | Verdict::Close),
            "{beads:?}: {:?}",
            assessment.answer()
        );
        let effective = assessment.effective().unwrap();
        distances.sort_by(f64::total_cmp);
        let direct = gap(&distances, effective.shape, assessment.rms.value);
        assert!(direct < 0.01 && (direct - effective.gap).abs() < 1e-3, "{beads:?}: {direct}, {effective:?}");
    });
}

/// The chain is eleven persistence lengths long. Each bound is over four errors away.
#[test]
fn a_stiff_ideal_chain_is_not_called_swollen() {
    let found = assess(&Beads { stiffness: 4.0, ..hard(40, 0.0) }.distances(1_000_000, 1));
    let (nu, extension) = (found.finite_nu.unwrap().value, found.extension.unwrap().value);
    assert!(
        matches!(found.chosen().shape, Shape::Finite { .. }) && found.verdict().fits(),
        "{:?}",
        found.answer()
    );
    assert!(nu < 0.52 && found.effective_nu.unwrap().value > 0.57, "{:?}", found.answer());
    assert!((found.rms.value / extension / 40.0 - 1.0).abs() < 0.2, "the reach is near the length");
}

fn scaling(lengths: &[u32], distances: impl Fn(u32) -> Vec<f64> + Sync) -> Scaling {
    let chains: Vec<_> = lengths.par_iter().map(|&bonds| (bonds, assess(&distances(bonds)))).collect();
    Scaling::new(&chains).unwrap()
}

/// A right outlook is missed by chance about once in 30, as "undecided".
#[test]
fn bead_chains_head_where_they_should() {
    for (diameter, outlook) in
        [(0.0, Outlook::Gaussian), (0.8, Outlook::GoodSolvent), (0.3, Outlook::GoodSolvent)]
    {
        let found =
            scaling(&[16, 32, 64], |bonds| hard(bonds as usize, diameter).distances(400_000, bonds.into()));
        assert_eq!(found.outlook, outlook, "{diameter}: {:?}", found.answer());
    }
}

/// Independent distances with this shape, whose size is N to the power `growth`.
fn drawn(dimension: Dimension, shape: Shape, growth: f64, bonds: u32, count: usize) -> Vec<f64> {
    let chain = EndToEnd::new(dimension, shape, f64::from(bonds).powf(growth)).unwrap();
    rand_pcg::Pcg64::seed_from_u64(bonds.into()).sample_iter(chain).take(count).collect()
}

#[test]
fn the_shape_alone_never_makes_a_chain_swollen() {
    let with = |shape: fn(u32) -> Shape, growth, count| {
        scaling(&[50, 100, 200, 400], |bonds| drawn(Dimension::Three, shape(bonds), growth, bonds, count))
    };
    let swollen = with(|_| Shape::Spectral, 0.588, 50_000);
    assert_eq!(swollen.outlook, Outlook::GoodSolvent);
    assert!(
        swollen.growth_exponent.pull(0.588.into()).abs() < 4.0
            && swollen.m4_limit.pull(1.5136.into()).abs() < 4.0
    );
    assert_eq!(with(|_| Shape::Spectral, 1.0 / 3.0, 50_000).outlook, Outlook::Collapsed);
    assert_eq!(with(|_| Shape::Spectral, 0.5, 50_000).outlook, Outlook::Undecided);
    assert_eq!(with(|_| Shape::Spectral, 0.588, 300).outlook, Outlook::Undecided);
    assert!(with(|_| Shape::Spectral, -0.588, 50_000).answer()[0].contains("order of the lengths"));

    // So slight a swelling is what three-body forces give at the θ point.
    let barely = with(|bonds| Shape::Effective(0.5 + 0.001 * f64::from(bonds).sqrt()), 0.52, 200_000);
    assert_eq!(barely.outlook, Outlook::Undecided);
}

/// The ends of a globule are two independent points of a ball.
#[test]
fn globules_are_collapsed() {
    let globule = |bonds: u32| {
        let mut random = rand_pcg::Pcg64::seed_from_u64(bonds.into());
        let square = |v: &[f64; 3]| v.iter().map(|x| x * x).sum::<f64>();
        let in_cube = std::iter::repeat_with(|| [(); 3].map(|()| random.random_range(-1.0..1.0)));
        let points: Vec<_> = in_cube.filter(|point| square(point) < 1.0).take(40_000).collect();
        let distance = |ends: &[[f64; 3]]| square(&[0, 1, 2].map(|i| ends[0][i] - ends[1][i])).sqrt();
        points.chunks(2).map(|ends| f64::from(bonds).cbrt() * distance(ends)).collect()
    };
    assert_eq!(scaling(&[100, 200, 400], globule).outlook, Outlook::Collapsed);
}

#[test]
fn the_command_takes_one_file_for_each_length() {
    let directory = tempfile::tempdir().unwrap();
    let here = directory.path();
    for bonds in [50, 100, 400] {
        let lines: Vec<String> =
            drawn(Dimension::Two, Shape::Spectral, 0.75, bonds, 20_000).iter().map(f64::to_string).collect();
        std::fs::write(here.join(bonds.to_string()), lines.join("\n")).unwrap();
    }
    let printed = common::succeed(here, "compare 400 50 100 --lengths 400,50,100 --dim 2 --plot m4.svg");
    assert!(
        printed.starts_with("The chains head for the good-solvent limit") && printed.contains("M4_limit"),
        "{printed}"
    );
    assert!(std::fs::read_to_string(here.join("m4.svg")).unwrap().contains("Gaussian limit"));
    for (arguments, cause) in [
        ("50 100 --lengths 50", "one length for each file"),
        ("50 --lengths 50", "at least two lengths"),
        ("50 100 --lengths 50,50", "given twice"),
        ("50 50 --lengths 50,100", "given twice"),
        ("50 100 --lengths 0,100", "at least 1"),
    ] {
        common::refuse(here, &format!("compare {arguments}"), "", cause);
    }
}

/// The chains are drawn from the theory, so four errors leave a false alarm once in 5,000.
#[test]
fn a_longer_chain_is_predicted_and_a_globule_is_not() {
    let z = |bonds: u32| 0.05 * f64::from(bonds).sqrt();
    let rms = |bonds: u32| {
        (f64::from(bonds) * eedf::theory::crossover::Crossover::at(z(bonds)).unwrap().swelling.value).sqrt()
    };
    let found = scaling(&[25, 50, 100, 200], |bonds| {
        drawn(Dimension::Three, Shape::Crossover(z(bonds)), 0.0, bonds, 100_000)
            .iter()
            .map({
                let rms = rms(bonds);
                move |r| r * rms
            })
            .collect()
    });
    let predicted = found.predict(1600).unwrap();
    assert!(
        predicted.rms.pull(rms(1600).into()).abs() < 4.0 && predicted.rms.error < 0.015 * rms(1600),
        "{predicted}"
    );
    assert!(found.z(100).unwrap().pull(0.5.into()).abs() < 4.0 && found.outlook == Outlook::GoodSolvent);
    assert!(found.predict(10).is_err());

    let globules =
        scaling(&[50, 100, 200], |bonds| drawn(Dimension::Three, Shape::Spectral, 1.0 / 3.0, bonds, 20_000));
    assert!(globules.predict(1600).unwrap_err().to_string().contains("no form fits"));
}
