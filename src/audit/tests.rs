use std::collections::BTreeSet;

use rug::{Float, ops::Pow};

use super::bessel::{integrand_of_a, k1_wide};
use super::check::{Check, Comparison, closed, figure};
use super::claim::{Basis, checked};
use super::*;
use crate::exact::{Exact, Scalar, Series, Symbol};
use crate::precise::Real;
use crate::special::moments;
use crate::theory::Order;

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

/// Whether the claim keeps its verdict when every value that it rests on slips by this share.
fn survives(claim: &Claim, checks: &[Check], share: f64) -> bool {
    let mut moved = checks.to_vec();
    for check in &mut moved {
        match &mut check.amendments[..] {
            [] => slip(check, share),
            amendments => amendments.iter_mut().for_each(|amendment| slip(amendment, share)),
        }
    }
    claim.judged_by(&moved).status != Status::Failed
}

/// The slips are fixed, and owe nothing to the tolerances. So a check that is loosened shows here.
#[test]
fn a_slip_of_a_tenth_fails_all_claims_but_those_that_the_page_names() {
    let mut survivors = Vec::new();
    for claim in claims() {
        let Basis::Checked(checks) = claim.basis else { continue };
        let checks = checks().unwrap();
        if survives(&claim, &checks, 0.1) || survives(&claim, &checks, -0.1) {
            survivors.push(claim.id);
        }
        // A formula of the appendix must notice far less, in each of its comparisons.
        for evidence in checks.iter().flat_map(Check::evidence).filter(|_| claim.id.starts_with('A')) {
            let mut moved = evidence.clone();
            slip(&mut moved, 0.002);
            assert!(
                !moved.agrees() || matches!(moved.comparison, Comparison::Ordered { .. }),
                "{}",
                claim.id
            );
        }
    }
    let list = survivors.join(", ");
    assert!(
        include_str!("../../docs/errata.md").replace('\n', " ").contains(&format!("survive: {list}.")),
        "{list}"
    );
}

#[test]
fn every_b_n_is_a_moment_of_the_cut() {
    for order in [2, 3] {
        let cut = cut::Cut::new(order);
        for n in 2..=12 {
            let ours =
                Order::Third.inverse_coefficient(n).unwrap().coefficient(order).unwrap().to_f64().unwrap();
            assert!((cut.inverse_coefficient(n as i32) / ours - 1.0).abs() < 1e-11, "b{n} at order {order}");
        }
    }
}

/// D₁ comes from f₀. Here it is held against a sum rule instead: ∫ dᵈQ D̃ = 0, continued analytically, or
/// 2D₁/θ + 2D₂/a + R = 0 with a = (γ + 1)/ν − d. At order ε² the finite part R is found by quadrature over the cut.
#[test]
fn d1_and_d2_obey_the_sum_rule() -> Result<()> {
    let (p, [_, d1, d2]) = (Order::Third.parameters()?, Order::Third.short_distance_amplitudes()?);
    let a = (p.gamma.clone() + 1).over(&p.nu)? - &p.dimension;
    let poles = (d1.over(&p.theta()?)? + d2.over(&a)?) * 2;
    // The free propagator has R = −π²ε/12 + O(ε³).
    assert_eq!(poles.clone().truncated(2), Series::new(1, vec![Exact::pi().powi(2) / 12]));

    let (cut, series, logarithm) = (cut::Cut::new(2), cut::far_series(2)?, cut::FAR.ln());
    let near =
        |node: &integrals::Node| node.weight * node.from_zero * cut.two_point(cut::FAR * node.from_zero);
    let mut finite_part = cut::FAR.powi(2) * integrals::unit_interval().iter().map(near).sum::<f64>();
    for power in 1..series.order() {
        let (fall, mut beyond) = (f64::from(power - 2), 0.0);
        for logarithms in 0..=2 {
            // ∫ x^(−1 − fall) logⁿx dx from FAR on, by parts from the one before.
            let n = f64::from(logarithms);
            beyond = match power {
                2 => -logarithm.powf(n + 1.0) / (n + 1.0),
                _ => (cut::FAR.powf(-fall) * logarithm.powf(n) + n * beyond) / fall,
            };
            finite_part += series.coefficient(power)?.coefficient(Symbol::Log, logarithms).to_f64()? * beyond;
        }
    }
    assert!((poles.coefficient(2)?.to_f64()? + finite_part).abs() < 1e-10, "{finite_part}");
    Ok(())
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
