//! Section 5: the fits to Table 1 redone, and the paper's simulation against the reference runs.

use super::check::{Checks, at_most, figure, of_printed, read, simulated};
use super::claim::{Claim, checked, input, unchecked};
use super::fits::{
    all_agree, by_cut, by_length, entries, errors_of_table_5, length, pooled_bare_tail, runs, table, table_4,
    table_5, table_7, wall_exponents,
};
use super::ours::{Three, constant};
use crate::Result;
use crate::precise::Estimate;
use crate::simulation::extrapolate::{Trend, fit_free_power};
use crate::simulation::histogram::Profile::{Radial, Wall};
use crate::simulation::shapes::Family::{BareTail, Origin, Prefactor, Tail};
use crate::statistics::fit::Fit;
use crate::statistics::p_values::chi_square_p_value;
use crate::statistics::root;
use crate::theory::Exponents;
use crate::theory::moments;

/// The fit (5.3) to the paper's own column of M₂ₖ.
fn refit(k: usize) -> Result<Fit> {
    let points: Vec<(u32, Estimate)> =
        table("1").iter().map(|line| Ok((line.steps, read(line.entries[k - 2])?))).collect::<Result<_>>()?;
    fit_free_power(&points, [points[4].1.value, points[0].1.value - points[1].1.value, 0.5])
}

fn refitted(k: usize, parameter: usize) -> Result<Estimate> {
    refit(k).map(|fit| Estimate { value: fit.parameters[parameter], error: fit.error(parameter) })
}

fn extrapolations() -> Checks {
    let printed = [
        ["1.51406(89)", "-0.00314(84)", "0.538(79)"],
        ["3.018(5)", "-0.0160(46)", "0.555(85)"],
        ["7.387(23)", "-0.070(21)", "0.572(92)"],
        ["21.34(13)", "-0.32(11)", "0.56(11)"],
    ];
    let mut checks = Vec::new();
    for (k, column) in (2..).zip(printed) {
        let fit = refit(k)?;
        for (parameter, text) in column.into_iter().enumerate() {
            checks.push(figure(text, refitted(k, parameter)?)?);
        }
        let level = chi_square_p_value(fit.chi_square, fit.degrees_of_freedom);
        checks.push(at_most("the fit is good", 0.5, level));
        checks.push(simulated(column[0], Trend::new(runs()?, |_, batch| batch.moment_ratio(k)).limit()?.0)?);
    }
    Ok(checks)
}

/// ν and γ at which (4.51) gives the refitted M₄* and M₆*.
fn both_exponents() -> Checks {
    let (m4, m6, b2) = (refitted(2, 0)?.value, refitted(3, 0)?.value, constant("b2", Three)?.value);
    let gamma = |nu| moments::solve_gamma(m4, 3.0, nu, b2).unwrap_or(f64::NAN);
    let nu = root([0.52, 0.7], |nu| moments::predicted(3, 3.0, [nu, gamma(nu), b2]) - m6).unwrap_or(f64::NAN);
    Ok(vec![figure("0.588(6)", Estimate::certain(nu))?, figure("1.159(24)", Estimate::certain(gamma(nu)))?])
}

/// Table 1 or 2 against the reference runs.
fn ratios(number: &str) -> Checks {
    let mut checks = Vec::new();
    for line in table(number) {
        for (k, printed) in (2..).zip(&line.entries) {
            let ratio = |batch: &crate::walk::Batch| {
                if line.quantity == "M" { batch.moment_ratio(k) } else { batch.axial_ratio(k) }
            };
            checks.push(simulated(printed, length(line.steps)?[0].replicas.estimate(ratio))?);
        }
    }
    Ok(checks)
}

pub fn claims() -> Vec<Claim> {
    let walls = "the printed fits come back if each wall is moved out by half a lattice spacing, which isotropy rules out";
    let wall_positions = "see where the authors' program puts the walls";
    let pooled = "the mean of the entries of Table 5 that it pools is within three errors of ours, where this is five away";
    let joint_fit = "repeat the joint fit on the authors' histograms";
    let ours = "against the same fit to the reference runs";
    vec![
        input("5.1", "from Baumgaertner"),
        input("5.2", "from four earlier simulations"),
        checked("5.3", "the foot of Table 1, refitted, and against the reference runs", extrapolations),
        checked("5.3-Delta", "from each column of Table 1", || {
            (2..=5).map(|k| figure("0.55(8)", refitted(k, 2)?)).collect()
        }),
        checked("5.3-ansatz", "", || {
            let pull = refitted(2, 0)?.pull(constant("M4_ph", Three)?);
            Ok(vec![at_most("the ansatz is over 3 errors from Table 1", 3.0, pull.abs())])
        }),
        checked("5.4", "from Table 1", || {
            Ok(vec![figure("1.1576(13)", moments::gamma_from(refitted(2, 0)?, &Exponents::paper(Three))?)?])
        }),
        checked("5.4-both", "nu and gamma from M4 and M6 of Table 1", both_exponents),
        checked("5.4-b2", "from Table 1, at one error", || {
            let b2 = moments::b2_from(refitted(2, 0)?, &Exponents::paper(Three))?;
            Ok(vec![at_most("|b2| < 1.4e-3", b2.value.abs() + b2.error, 1.4e-3)])
        }),
        unchecked("5.5", "defines K_2k"),
        checked("5.6", "against the longest reference run", || {
            (2..=5)
                .map(|k| {
                    simulated(
                        &format!("3/{}", 2 * k + 1),
                        length(32_000)?[0].replicas.estimate(|batch| batch.axial_ratio(k)),
                    )
                })
                .collect()
        }),
        input("5.7", "the binomial error; the reference runs use the jackknife instead"),
        unchecked("5.8", "defines a fit"),
        checked("5.9", "its power is -sigma_w", || Ok(vec![figure("-0.169", constant("sigma_w", Three)?)?])),
        checked("5.10", ours, || by_cut(BareTail(Wall), "delta", 2000, &["2.413(6)", "2.420(14)"])),
        checked("5.11", ours, || by_cut(BareTail(Wall), "D", 2000, &["0.150(2)", "0.148(4)"])),
        checked("5.12", ours, || by_cut(Tail(Wall), "delta", 2000, &["2.458(6)", "2.455(13)"])),
        checked("5.13", ours, || by_cut(Tail(Wall), "D", 2000, &["0.136(2)", "0.137(4)"])),
        checked("5.14", ours, || by_cut(Tail(Wall), "f_w_inf", 2000, &["0.274(2)", "0.276(6)"])),
        unchecked("5.15", "defines a fit"),
        checked("5.16", walls, wall_exponents).disputed(wall_positions),
        checked("5.17", "within its errors, though it would share the disputed offset of (5.16)", || {
            by_length(
                Prefactor(Wall),
                "f_w_inf",
                ["0.289(2)", "0.284(2)", "0.282(2)", "0.278(2)"],
                <[_]>::to_vec,
            )
        }),
        unchecked("5.18", "defines the shell average"),
        unchecked("5.19", "defines a fit"),
        checked("5.20", "its power is sigma", || Ok(vec![figure("0.255", constant("sigma", Three)?)?])),
        checked("5.21", pooled, || pooled_bare_tail("delta", &["2.504(2)", "2.481(4)"])).disputed(joint_fit),
        checked("5.22", pooled, || pooled_bare_tail("D", &["0.1222(4)", "0.1277(8)"])).disputed(joint_fit),
        checked("5.23", ours, || by_cut(Tail(Radial), "delta", 1000, &["2.444(2)", "2.441(4)"])),
        checked("5.24", ours, || by_cut(Tail(Radial), "D", 1000, &["0.1397(5)", "0.1406(9)"])),
        checked("5.25", ours, || by_cut(Tail(Radial), "f_inf", 1000, &["0.0158(1)", "0.0159(1)"])),
        unchecked("5.26", "defines a fit"),
        checked("5.27", ours, || {
            by_cut(Prefactor(Radial), "sigma", 1000, &["0.2454(3)", "0.2426(4)", "0.2351(6)"])
        }),
        checked("5.28", ours, || {
            by_cut(Prefactor(Radial), "f_inf", 1000, &["0.01608(1)", "0.01612(1)", "0.01625(2)"])
        }),
        checked("5.29", ours, || {
            by_length(
                Prefactor(Radial),
                "sigma",
                ["0.2351(6)", "0.2367(6)", "0.2379(7)", "0.2393(9)"],
                <[_]>::to_vec,
            )
        }),
        checked("5.30", ours, || {
            by_length(
                Prefactor(Radial),
                "f_inf",
                ["0.01625(1)", "0.01622(1)", "0.01619(1)", "0.01616(2)"],
                <[_]>::to_vec,
            )
        }),
        unchecked("5.31", "defines a fit"),
        checked("5.32", ours, || by_cut(Origin, "theta", 2000, &["0.223(3)", "0.253(6)", "0.281(31)"])),
        checked("5.33", ours, || by_cut(Origin, "f1", 2000, &["0.01539(4)", "0.01599(12)", "0.01680(96)"])),
        checked("5.33-f0", "from the printed f1 and theta", || {
            let pairs =
                [("0.01853(5)", "0.01539(4)"), ("0.01925(14)", "0.01599(12)"), ("0.0202(11)", "0.01680(96)")];
            pairs
                .into_iter()
                .map(|(f0, f1)| figure(f0, of_printed([f1, "0.2680(11)"], |[f1, theta]| f1 * theta.exp2())?))
                .collect()
        }),
        checked("table-1", "against the reference runs", || ratios("1")),
        checked("table-2", "against the reference runs", || ratios("2")),
        checked("table-3", ours, || all_agree(&entries("3", &[BareTail(Wall), Tail(Wall)], <[_]>::to_vec)?)),
        checked("table-4", walls, table_4).disputed(wall_positions),
        checked(
            "table-5",
            "thinly filled shells may bias it: its entries move towards ours as N_sh grows, though at rho_min = 4 even the widest differ",
            table_5,
        ).disputed("refit the authors' histograms by likelihood, or with wider shells"),
        checked("table-5-error", "2.4289(16) has a tenth of the error of its partner 2.390(17), and may stand for 2.429(16)", errors_of_table_5)
            .disputed("the output of the authors' fit"),
        checked("table-6", ours, || all_agree(&entries("6", &[Prefactor(Radial)], <[_]>::to_vec)?)),
        checked(
            "table-7",
            "it agrees up to N = 8000; the two longest runs may have fluctuated, by errors that the jackknife finds 1.4 times those of (5.7)",
            table_7,
        ).disputed("errors from blocks of the authors' runs at N = 16000 and 32000"),
    ]
}
