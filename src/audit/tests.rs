use std::collections::BTreeSet;

use rug::{Float, ops::Pow};

use super::bessel::{integrand_of_a, k1_wide};
use super::check::{Check, Comparison, closed, figure};
use super::claim::{Basis, checked};
use super::*;
use crate::exact::{Exact, Scalar};
use crate::precise::Real;
use crate::special::moments;

#[test]
fn every_equation_has_a_verdict_and_every_disagreement_is_on_the_page() {
    let findings: Vec<Finding> = claims().iter().map(Claim::finding).collect();
    let having = |status| findings.iter().filter(move |finding| finding.status == status);
    assert_eq!(having(Status::Failed).map(|finding| format!("{finding:?}")).collect::<Vec<_>>(), [""; 0]);

    let ids: BTreeSet<&str> = ids().into_iter().collect();
    assert_eq!(ids.len(), findings.len(), "an id is used twice");
    for (section, equations) in [("2", 28), ("3", 25), ("4", 62), ("5", 33), ("A", 52)] {
        assert!(
            (1..=equations).all(|n| ids.contains(format!("{section}.{n}").as_str())),
            "section {section}"
        );
    }

    // The page names a claim by its id in backquotes, under the heading of its status.
    let page = include_str!("../../docs/errata.md");
    for (status, heading) in [(Status::Corrected, "Corrected"), (Status::Disputed, "Disputed")] {
        let sections = page.split("\n## ").filter(|section| section.starts_with(heading));
        let quoted = sections.flat_map(|section| section.split('`').skip(1).step_by(2));
        let named: BTreeSet<&str> = quoted.filter(|word| ids.contains(word)).collect();
        assert_eq!(named, having(status).map(|finding| finding.id).collect());
    }
    let tally = Finding::tally(&findings);
    assert!(page.contains(&tally), "{tally}");

    let line = |finding: &Finding| {
        format!("{} {}{}\n", finding.id, finding.status.name(), if finding.weak { ", weakly" } else { "" })
    };
    insta::with_settings!({snapshot_path => "../../snapshots", prepend_module_to_snapshot => false, omit_expression => true}, {
        insta::assert_snapshot!("audit", findings.iter().map(line).collect::<String>());
    });
}

/// Moves the printed side by this share of itself. A closed form moves by 10⁻¹⁸ instead.
fn slip(check: &mut Check, share: f64) {
    match &mut check.comparison {
        Comparison::Closed { printed, .. } => *printed = printed.clone() + Exact::ratio(1, 10_i64.pow(18)),
        Comparison::Numbers { printed, .. } => *printed *= 1.0 + share,
        Comparison::Ordered { larger, .. } => *larger *= 1.0 - share.abs(),
    }
}

/// Each comparison behind each verdict is moved in turn. Just beyond its stated sensitivity
/// the claim fails in both directions; just within, it survives in one.
#[test]
fn every_claim_fails_at_its_stated_sensitivity() {
    for claim in claims() {
        let Basis::Checked(checks) = claim.basis else { continue };
        for check in checks().unwrap() {
            for (index, evidence) in check.evidence().iter().enumerate() {
                let fails = |share: f64| {
                    let mut moved = check.clone();
                    slip(
                        if moved.amendments.is_empty() { &mut moved } else { &mut moved.amendments[index] },
                        share,
                    );
                    moved.outcome() == check::Outcome::Unexplained
                        && claim.judged_by(&[moved]).status == Status::Failed
                };
                let share = evidence.sensitivity();
                assert!(
                    share.is_finite() && fails(1.1 * share) && fails(-1.1 * share),
                    "{}: {evidence:?}",
                    claim.id
                );
                assert!(
                    share == 0.0 || !fails(0.9 * share) || !fails(-0.9 * share),
                    "{}: {evidence:?}",
                    claim.id
                );
                let is_formula =
                    claim.id.starts_with('A') && !matches!(evidence.comparison, Comparison::Ordered { .. });
                assert!(!is_formula || share < 0.002, "{} would let a slip of {share} pass", claim.id);
            }
        }
    }
}

#[test]
fn a_quadrature_that_breaks_down_neither_confirms_nor_refutes() {
    let holed = integrals::integral(1.0, |t| if (0.3..0.31).contains(&t) { f64::NAN } else { 1.0 });
    let unresolved = integrals::integral(1.0, |t| (1e5 * t).sin());
    assert!(holed.is_nan() && unresolved.is_nan());
    let refuted = check::close(holed, 1.0, 0.1).amended(check::close(1.0, 1.0, 0.1));
    assert_eq!(refuted.outcome(), check::Outcome::Unexplained);
}

#[test]
fn the_closed_forms_on_the_page_are_ours() {
    let page = include_str!("../../docs/errata.md");
    let second = |name| ours::series(name)?.coefficient(2);
    let forms = [moments::moment(2), moments::moment(3), moments::constant_a()]
        .into_iter()
        .chain(["b2", "D0", "D1", "D1_plus_D2", "S_M", "S_Z"].map(second));
    forms.map(Result::unwrap).for_each(|form| assert!(page.contains(&format!("`{form}`")), "{form}"));
}

#[test]
fn a_misprint_or_a_false_erratum_fails() {
    let perturbed = [
        checked("2.19", "", || ours::constant_is("D_ph", ours::Two, "0.026339480…")),
        checked("4.40", "", || ours::constant_is("D", ours::Three, "0.1438(2)")),
        checked("4.21", "", || Ok(vec![figure("-0.000241275", ours::coefficient("S_M", 2)?)?])),
        checked("3.20", "", || {
            Ok(vec![closed("(11 - 13*gamma_E)/256", ours::series("ftilde_inf")?.coefficient(2)?)?])
        }),
        // An erratum where the paper is right, and one whose amendment is wrong too.
        checked("false", "", || Ok(vec![closed("pi", Exact::pi())?.amended(closed("pi", Exact::pi())?)])),
        checked("wrong", "", || Ok(vec![closed("3", Exact::pi())?.amended(closed("22/7", Exact::pi())?)])),
    ];
    for finding in perturbed.iter().map(Claim::finding) {
        assert!(finding.status == Status::Failed && !finding.printed.is_empty(), "{finding:?}");
    }
}

#[test]
fn the_reference_runs_halve_every_error_of_table_1() {
    for line in fits::table("1") {
        for (k, printed) in (2..).zip(line.entries) {
            let ours = fits::length(line.steps).unwrap()[0].replicas.estimate(|batch| batch.moment_ratio(k));
            assert!(
                ours.error <= check::read(printed).unwrap().error / 2.0,
                "N = {}: {ours} against {printed}",
                line.steps
            );
        }
    }
}

/// ∫₀^∞ by the trapezoid rule in s, with t = exp(s − e⁻ˢ).
fn wide_integral(f: impl Fn(&Float) -> Float) -> Float {
    let term = |node: i32| {
        let s = Float::with_val(900, node) / 32_u32;
        let decay = (-s.clone()).exp();
        let t = (s - &decay).exp();
        f(&t) * t * (decay + 1_u32) / 32_u32
    };
    (-160..=182).map(term).fold(Float::new(900), |sum, term| sum + term)
}

#[test]
fn the_moments_and_a_match_quadrature_to_fifty_digits() {
    let agrees = |form: Exact, integral: Float| {
        (integral / Real::constant(&form, 300).unwrap().midpoint() - 1_u32).abs() < 1e-51
    };
    assert!(agrees(moments::constant_a().unwrap(), wide_integral(integrand_of_a)));
    for n in 2..=6 {
        let integrand =
            |t: &Float| if *t < 100 { k1_wide(t).pow(3) * t.clone().pow(2 * n) } else { Float::new(900) };
        assert!(agrees(moments::moment(n).unwrap(), wide_integral(integrand)), "m{n}");
    }
}
