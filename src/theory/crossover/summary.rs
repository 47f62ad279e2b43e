//! The size and the shape at one z with their errors, and the z of a measured size or shape.

use super::chain::{Chain, LARGEST_Z, Sizes, check};
use super::flow::Flow;
use crate::precise::{Estimate, significant};
use crate::report::Report;
use crate::statistics::root;
use crate::theory::Dimension;
use crate::{Error, Result};

/// The polynomials that stand for the sums follow them to this share of their distance from z = 0.
const INTERPOLATION: f64 = 1e-6;
const ARITHMETIC: f64 = 1e-11;
/// The z of a measurement is sought from here on, where α² − 1 is lost in the arithmetic.
const SMALLEST_SOUGHT: f64 = 1e-12;

/// A chain of the Edwards model. Each error covers the resummation, the one approximation, and any error of z.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Crossover {
    /// The solvent quality.
    pub z: Estimate,
    /// α², which is ⟨R²⟩ over that at the θ point.
    pub swelling: Estimate,
    /// M₄, M₆, M₈ and M₁₀.
    pub moment_ratios: [Estimate; 4],
    /// d log R_rms/d log N.
    pub local_exponent: Estimate,
}

/// A property of the central chain, with the spread from each source of error added in quadrature.
fn estimate<T>(central: &T, variations: &[Vec<T>], of: impl Fn(&T) -> f64) -> Estimate {
    let exact = Estimate::certain(of(central));
    variations.iter().fold(exact, |estimate, source| estimate.allowing_for(source.iter().map(&of)))
}

impl Crossover {
    /// The largest z. The shape has long been the spectral one there.
    pub const LARGEST_Z: f64 = LARGEST_Z;

    /// The chain at this z.
    ///
    /// # Errors
    /// If z is outside 0 to 10¹², or its error is negative or not finite.
    pub fn at(z: impl Into<Estimate>) -> Result<Self> {
        let z = z.into();
        check(Dimension::Three, z)?;
        Self::of(z, &Chain::central(z.value)?, &Chain::variations(z)?)
    }

    fn of(z: Estimate, central: &Chain, variations: &[Vec<Chain>]) -> Result<Self> {
        let ideal = Chain::central(0.0)?;
        let figure = |of: &dyn Fn(&Chain) -> f64| {
            let Estimate { value, error } = estimate(central, variations, of);
            Estimate {
                value,
                error: error.hypot(INTERPOLATION * (value - of(&ideal))).hypot(ARITHMETIC * value),
            }
        };
        let ratio = |k: u32| figure(&|chain| if k == 2 { chain.sizes.m4() } else { chain.moment_ratio(k) });
        Ok(Self {
            z,
            swelling: figure(&|chain| chain.sizes.ln_swelling.exp()),
            moment_ratios: [2, 3, 4, 5].map(ratio),
            local_exponent: figure(&|chain| chain.sizes.local_exponent()),
        })
    }

    /// The rows that `eedf crossover` prints.
    pub fn report(&self) -> Report {
        let mut report = Report::default();
        report.add("z", Some(self.z), "the solvent quality of the whole chain");
        report.add("swelling", Some(self.swelling), "<R^2> over that at the theta point");
        for (k, ratio) in (2..).zip(self.moment_ratios) {
            report.add(&format!("M{}", 2 * k), Some(ratio), "the moment ratio M2k = <R^2k>/<R^2>^k");
        }
        report.add("local_exponent", Some(self.local_exponent), "d ln R_rms/d ln N");
        report
    }

    /// The chain with this α².
    ///
    /// # Errors
    /// If no z gives this value, or if z has no upper bound within its error.
    pub fn with_swelling(swelling: impl Into<Estimate>) -> Result<Self> {
        Self::matching("a swelling", swelling.into(), |sizes| sizes.ln_swelling.exp())
    }

    /// The chain with this M₄.
    ///
    /// # Errors
    /// If no z gives this value, or if z has no upper bound within its error.
    pub fn with_m4(m4: impl Into<Estimate>) -> Result<Self> {
        Self::matching("M4", m4.into(), Sizes::m4)
    }

    /// The chain with this measured value. Each variation is solved for its own z, so that it has that value too.
    fn matching(name: &str, measured: Estimate, of: fn(&Sizes) -> f64) -> Result<Self> {
        let flow = Flow::central()?;
        let [ideal, swollen] = [0.0, LARGEST_Z].map(|z| of(&Sizes::new(flow, z)));
        let solve = |flow: &'static Flow, target: f64| {
            let is_ideal = (target - ideal) * (swollen - ideal).signum() < 100.0 * SMALLEST_SOUGHT;
            let found = || {
                root([SMALLEST_SOUGHT, LARGEST_Z].map(f64::ln), |ln_z| {
                    (of(&Sizes::new(flow, ln_z.exp())) / target).ln()
                })
            };
            if is_ideal { Some(0.0) } else { found().map(|ln_z| ln_z.exp().min(LARGEST_Z)) }
        };
        let Estimate { value, error } = measured;
        let refusal = |cause: &str| {
            let [from, to] = [ideal, swollen].map(|end| significant(end, 6));
            Error::Invalid(format!(
                "{cause} {name} of {measured}: it runs from {from} at z = 0 to {to} at z = {LARGEST_Z:e}"
            ))
        };
        let is_inside = (value - ideal) * (swollen - ideal).signum() > -ARITHMETIC && error >= 0.0;
        let z = solve(flow, value).filter(|_| is_inside).ok_or_else(|| refusal("no z gives"))?;

        let chain = |flow: &'static Flow, target: f64| {
            let z =
                solve(flow, target).ok_or_else(|| refusal("within its error, z has no upper bound for"))?;
            Ok((z, Chain::of_flow(flow, z)?))
        };
        let of_flows = |flows: &'static Vec<Flow>| flows.iter().map(|flow| chain(flow, value)).collect();
        let mut moved: Vec<Vec<(f64, Chain)>> =
            Flow::variations()?.iter().map(of_flows).collect::<Result<_>>()?;
        moved.push(vec![chain(flow, value - error)?, chain(flow, value + error)?]);
        let central = (z, Chain::central(z)?);
        let z = estimate(&central, &moved, |(z, _)| *z);
        let mut variations: Vec<Vec<Chain>> =
            moved.into_iter().map(|source| source.into_iter().map(|(_, chain)| chain).collect()).collect();
        variations.extend(Chain::other_approximations(z.value)?);
        Self::of(Estimate { error: z.error.hypot(INTERPOLATION * z.value), ..z }, &central.1, &variations)
    }
}
