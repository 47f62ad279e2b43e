//! The finite curve against its closed form at ν = ½, against its definition, and through the command line.

use crate::common;
use std::f64::consts::PI;
use std::path::Path;

use eedf::theory::{Curve, Dimension, EndToEnd, Kind, Shape};
use peroxide::special::function::inc_beta;
use rayon::prelude::*;

const DIMENSIONS: [Dimension; 2] = [Dimension::Two, Dimension::Three];

fn chain(dimension: Dimension, nu: f64, extension: f64) -> EndToEnd {
    EndToEnd::new(dimension, Shape::Finite { nu, extension }, 1.0).unwrap()
}

fn assert_close(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance * expected.abs(), "{found}, {expected}");
}

/// r²/ℓ² has the distribution Beta(a, b), with a = d/2 and the mean a/(a + b).
#[test]
fn an_ideal_chain_is_a_finitely_extensible_spring() {
    for dimension in DIMENSIONS {
        for extension in [0.05, 0.3, 0.5, 0.68_f64] {
            let (curve, a) = (chain(dimension, 0.5, extension), f64::from(dimension as u32) / 2.0);
            let b = a / extension.powi(2) - a;
            let ln_beta = libm::lgamma(a) + libm::lgamma(b) - libm::lgamma(a + b);
            for r in [1e-5, 0.01, 0.5, 1.0, 1.4, 0.9 / extension, 0.999 / extension] {
                let y = (r * extension).powi(2);
                let ln_density = a * y.ln() + (b - 1.0) * (-y).ln_1p() - ln_beta + (2.0 / r).ln();
                assert!(
                    (curve.ln_pdf(r) - ln_density).abs() < 1e-9 * ln_density.abs().max(1.0),
                    "{extension}, {r}"
                );
                if ln_density > -600.0 {
                    // The peer is good to about eight digits.
                    assert_close(curve.cdf(r), inc_beta(a, b, y), 1e-7);
                    assert_close(curve.sf(r), inc_beta(b, a, 1.0 - y), 1e-7);
                }
            }
            assert_close(curve.moment(4.0).unwrap(), (a + 1.0) * (a + b) / (a * (a + b + 1.0)), 1e-9);
            assert_eq!([curve.pdf(1.001 / extension), curve.cdf(1.001 / extension)], [0.0, 1.0]);
        }
    }
}

#[test]
fn any_shape_is_the_effective_curve_times_its_factor() {
    for (dimension, nu, reach) in
        [(Dimension::Three, 0.62, 2.2), (Dimension::Three, 0.4, 4.0), (Dimension::Two, 0.8, 1.5_f64)]
    {
        let (open, d) =
            (EndToEnd::new(dimension, Shape::Effective(nu), 1.0).unwrap(), f64::from(dimension as u32));
        let raw = |r: f64| {
            open.pdf(r) * (d * r * r / 2.0).exp() * (1.0 - (r / reach).powi(2)).powf(d * reach * reach / 2.0)
        };
        let up_to = |end: f64, power: i32| {
            end / 8.0 * common::integral(8, |t| raw(end * t / 8.0) * (end * t / 8.0).powi(power))
        };
        let (norm, rms) = (up_to(reach, 0), (up_to(reach, 2) / up_to(reach, 0)).sqrt());
        let curve = chain(dimension, nu, rms / reach).with_rms(rms).unwrap();
        for r in [0.01, 0.7, 1.3, 0.95 * reach] {
            assert_close(curve.pdf(r), raw(r) / norm, 1e-9);
            assert_close(curve.cdf(r), up_to(r, 0) / norm, 1e-9);
        }
        assert_close(curve.moment(-1.0).unwrap(), up_to(reach, -1) / norm, 1e-8);
    }
}

#[test]
fn over_the_whole_range_the_size_is_one_and_quantiles_invert() {
    let mut shapes = Vec::new();
    for dimension in DIMENSIONS {
        let (low, high) = Shape::effective_range(dimension).into_inner();
        for nu in [low, 0.5, 0.59, high] {
            shapes.extend(
                [1e-300, 1e-6, 0.01, 0.1, 0.3, 0.55, 0.68].map(|extension| (dimension, nu, extension)),
            );
        }
    }
    shapes.into_par_iter().for_each(|(dimension, nu, extension)| {
        let (curve, name) = (chain(dimension, nu, extension), format!("{dimension}, {nu}, {extension}"));
        for square in [curve.moment(2.0), curve.mean_of(|r| r * r)] {
            assert!(square.as_ref().is_ok_and(|square| (square - 1.0).abs() < 1e-9), "{name}: {square:?}");
        }
        for p in [1e-200, 1e-30, 1e-9, 1e-3, 0.2, 0.5] {
            assert!((curve.cdf(curve.quantile(p)) / p - 1.0).abs() < 1e-9, "{name}, {p}");
            // Next to the reach the distance runs out of digits first.
            let r = curve.upper_quantile(p);
            let [more, less] = [1.0 - 1e-10, 1.0 + 1e-10].map(|factor| curve.sf(r * factor));
            assert!(more * (1.0 + 1e-9) >= p && p >= less * (1.0 - 1e-9), "{name}, {p}: {r}");
        }
    });
}

/// One component of the spring has a Beta distribution too, and a small Q gives the moments.
#[test]
fn each_kind_of_the_curve_has_its_closed_form() {
    for dimension in DIMENSIONS {
        let (curve, d) =
            (Curve::finite(dimension, 0.5.into(), 0.4.into()).unwrap(), f64::from(dimension as u32));
        let (reach, power) = ((2.0 * d).sqrt() / 0.4, d / 2.0 / 0.16 - d / 2.0 - 1.0);
        let in_axes = |axes: f64, x: f64| {
            let power = power + (d - axes) / 2.0;
            let norm = (libm::lgamma(power + 1.0 + axes / 2.0) - libm::lgamma(power + 1.0)).exp();
            norm / (PI * reach * reach).powf(axes / 2.0) * (1.0 - (x / reach).powi(2)).max(0.0).powf(power)
        };
        for x in [0.0, 0.5, 3.0, 4.9, 7.0] {
            let transform = 2.0 * reach / 20.0
                * common::integral(20, |t| in_axes(1.0, reach * t / 20.0) * (x * reach * t / 20.0).cos());
            for (kind, expected) in
                [(Kind::Density, in_axes(d, x)), (Kind::Wall, in_axes(1.0, x)), (Kind::Fourier, transform)]
            {
                // The closed forms round at 10⁻¹³.
                let found = curve.at(kind, x).unwrap();
                assert!(
                    (found.value - expected).abs() <= found.error + 1e-13 && found.error < 1e-8,
                    "{kind:?} at {x}: {found}, {expected}"
                );
            }
        }
    }
}

#[test]
fn the_command_prints_it_and_leaves_out_a_point_that_diverges() {
    let here = Path::new(".");
    let printed = common::succeed(
        here,
        "curve --nu-eff 0.5 --extension 0.5 --dim 2 --kind cumulative --rms 3 --at 3,6.1",
    );
    assert!(printed.contains("0.578125000") && printed.contains("6.1  1.000000000"), "{printed}");
    for flags in ["", "--extension '0.30(5)'"] {
        let printed = common::succeed(here, &format!("curve --nu-eff 0.47 {flags} --format csv"));
        assert!(printed.starts_with("x,value,error\n0.1,") && printed.lines().count() == 61, "{printed}");
    }
    for (arguments, cause) in [
        ("--nu-eff 0.47 --at 0", "diverges"),
        ("--extension 0.3", "--nu-eff"),
        ("--nu-eff 0.55 --extension 0.7", "from 0 to 0.68"),
        ("--nu-eff 0.55 --extension -0.1", "from 0 to 0.68"),
        ("--nu-eff 0.55 --extension 0.3 --kind fourier --at 1e4", "limited"),
    ] {
        common::refuse(here, &format!("curve {arguments}"), "", cause);
    }
}

/// The factor of the reach is the same for every closure, so it cannot spread them much further apart.
#[test]
fn the_error_of_the_finite_curve_is_like_that_of_the_open_one() {
    for (dimension, nu) in [(Dimension::Three, 0.55), (Dimension::Three, 0.7), (Dimension::Two, 0.7)] {
        let curves =
            [Curve::finite(dimension, nu.into(), 0.3.into()), Curve::effective(dimension, nu.into())];
        let [closed, open] = curves.map(|curve| curve.unwrap().at(Kind::Cumulative, 0.5).unwrap().error);
        assert!(closed < 3.0 * open, "{nu}: {closed}, {open}");
    }
    // `compare` prints such an extension, whose error reaches past the largest.
    common::succeed(Path::new("."), "curve --nu-eff '0.70(5)' --extension '0.50(25)' --at 1");
}
