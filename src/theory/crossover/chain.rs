//! The moments of a chain at one z, for any complex power: cₖ = k! w(k) T(k)/T(0) α⁻²ᵏ in f̃ = Σ cₖ(−Q²)ᵏ/k!.
//!
//! w(k) is the shape of the two-point function. It is 1 at k = 0 and 1, and 1 − b₂ at k = 2, all along the flow. **The one
//! approximation** is to take it, at every other k, from a spectral closure. Two conditions fix that closure's exponents:
//! it has the b₂ of the flow, and its first pole falls on the first zero of T, as at the fixed point. So α² and M₄ are
//! free of it but for the last term of b₂; z = 0 and z = ∞ come out right, and so does the first order in z.

use std::sync::Arc;

use num_complex::Complex64 as Complex;

use super::flow::Flow;
use super::transform::{Path, Transform};
use crate::error::require;
use crate::precise::Estimate;
use crate::precise::complex::ln_gamma;
use crate::statistics::root_near;
use crate::theory::curve::contour::Line;
use crate::theory::curve::mellin::Mellin;
use crate::theory::curve::moments::{Moments, Tail};
use crate::theory::spectral::{Closure, Spectrum};
use crate::theory::{Central, Dimension, effective};
use crate::{Error, Result};

/// At this z the shape is the spectral one to 10⁻¹³.
pub(crate) const LARGEST_Z: f64 = 1e12;
/// A smaller z changes no digit.
const NEGLIGIBLE_Z: f64 = 1e-30;

/// Refuses a dimension or a z that the crossover does not cover. The error may reach past the range of z: see [`sides`].
pub(crate) fn check(dimension: Dimension, z: impl Into<Estimate>) -> Result<()> {
    let Estimate { value: z, error } = z.into();
    require!(
        dimension == Dimension::Three,
        Limit,
        "the crossover and the inner pairs are for d = 3: they rest on the g-series, which are those of three dimensions"
    );
    require!((0.0..=LARGEST_Z).contains(&z), Invalid, "z must lie between 0 and {LARGEST_Z:e}, got {z}");
    require!(
        error >= 0.0 && error.is_finite(),
        Invalid,
        "the error of z must be finite and zero or more, got {error}"
    );
    Ok(())
}

/// z less and plus its error, within the range of z. There are none if it has no error.
pub(crate) fn sides(z: Estimate) -> impl Iterator<Item = f64> {
    z.sides().map(|side| side.clamp(0.0, LARGEST_Z))
}

/// The norm, the swelling and M₄, which follow from the flow with no approximation beyond its resummation.
#[derive(Clone, Debug)]
pub(crate) struct Sizes {
    transform: Transform,
    /// The path for the lowest moments.
    path: Path,
    ln_norm: f64,
    /// log α².
    pub ln_swelling: f64,
}

impl Sizes {
    pub fn new(flow: &'static Flow, z: f64) -> Self {
        let transform = Transform::new(flow, z.max(NEGLIGIBLE_Z));
        let path = transform.path(0.0);
        let ln_norm = path.ln_at(Complex::ZERO).re;
        Self { ln_swelling: path.ln_at(Complex::ONE).re - ln_norm, transform, path, ln_norm }
    }

    /// The exponent Δ of this chain's flow.
    pub fn correction(&self) -> f64 {
        self.transform.flow.correction
    }

    fn b2(&self) -> f64 {
        self.path.mean(2.0, |node| node.b2)
    }

    pub fn m4(&self) -> f64 {
        10.0 / 3.0
            * (1.0 - self.b2())
            * (self.path.ln_at(2.0.into()).re - self.ln_norm - 2.0 * self.ln_swelling).exp()
    }

    /// d log R_rms/d log N. Under the integral, N d/dN is τ.
    pub fn local_exponent(&self) -> f64 {
        (self.path.mean(1.0, |node| node.tau) - self.path.mean(0.0, |node| node.tau)) / 2.0
    }
}

/// How the shape of the two-point function is chosen.
#[derive(Clone, Copy)]
pub(crate) struct Approximation {
    closure: Closure,
    /// If set, the closure's exponents lie on the line of the effective curve, and b₂ is not matched.
    is_on_the_line: bool,
}

impl Approximation {
    const CENTRAL: Self = Self { closure: Closure::CENTRAL, is_on_the_line: false };

    /// The two sources of error: the closure, and the choice of its exponents.
    pub fn others() -> [Vec<Self>; 2] {
        let closures = Closure::ALTERNATIVES.map(|closure| Self { closure, ..Self::CENTRAL });
        [closures.into(), vec![Self { is_on_the_line: true, ..Self::CENTRAL }]]
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Chain {
    pub sizes: Sizes,
    pub spectrum: Spectrum,
    /// The Flory exponent, at the fixed point.
    nu: f64,
}

impl Chain {
    /// The moments of the end-to-end distance at this z, with the variations that show their error.
    pub fn moments(dimension: Dimension, z: f64) -> Result<Mellin> {
        check(dimension, z)?;
        if z == 0.0 {
            return Mellin::ansatz(Central { dimension: 3.0, nu: 0.5, gamma: 1.0 });
        }
        let curves = |source: Vec<Self>| source.into_iter().map(Mellin::from).collect();
        let variations = move || Ok(Self::variations(z.into())?.into_iter().map(curves).collect());
        Ok(Mellin::from(Self::central(z)?).varied_by(variations))
    }

    pub fn central(z: f64) -> Result<Self> {
        Self::of_flow(Flow::central()?, z)
    }

    pub fn of_flow(flow: &'static Flow, z: f64) -> Result<Self> {
        Self::new(flow, Approximation::CENTRAL, z)
    }

    pub fn approximated(approximation: Approximation, z: f64) -> Result<Self> {
        Self::new(Flow::central()?, approximation, z)
    }

    /// The chains of [`Approximation::others`].
    pub fn other_approximations(z: f64) -> Result<Vec<Vec<Self>>> {
        let chains = |source: Vec<_>| source.into_iter().map(|other| Self::approximated(other, z)).collect();
        Approximation::others().into_iter().map(chains).collect()
    }

    /// For each independent source of error, the chains that show it: z, the resummation, and the approximation.
    pub fn variations(measured @ Estimate { value: z, .. }: Estimate) -> Result<Vec<Vec<Self>>> {
        let of_flows = |flows: &'static Vec<Flow>| flows.iter().map(|flow| Self::of_flow(flow, z)).collect();
        Flow::variations()?
            .iter()
            .map(of_flows)
            .chain([sides(measured).map(Self::central).collect()])
            .chain(Self::other_approximations(z)?.into_iter().map(Ok))
            .collect()
    }

    fn new(
        flow: &'static Flow,
        Approximation { closure, is_on_the_line }: Approximation,
        z: f64,
    ) -> Result<Self> {
        let (sizes, walk) = (Sizes::new(flow, z), flow.walk);
        let failure = || Error::Failed(format!("the two-point function has no spectral form at z = {z}"));
        // T(k) is like 1/k!, which near k = −1 is 1 + k. The closure has its first pole at −1 + η/2.
        let relative = |k: f64| sizes.path.sum(k, |_| Complex::ONE) / sizes.path.sum(0.0, |_| Complex::ONE);
        let eta = (2.0 + 2.0 * root_near(-0.99, 0.3, [-1.2, -0.8], relative).ok_or_else(failure)?).max(0.0);
        let exponents = |nu: f64| Central { nu, gamma: nu * (2.0 - eta), ..walk };
        let nu = if is_on_the_line {
            let slope = 2.0 * (effective::exponents(Dimension::Three, 1.0).gamma - 1.0);
            (1.0 - slope / 2.0) / (2.0 - eta - slope)
        } else {
            let (wanted, of_walk) = (sizes.b2(), Spectrum::solve(walk, Closure::CENTRAL).b2());
            let excess = |nu: f64| (Spectrum::solve(exponents(nu), Closure::CENTRAL).b2() - wanted) / of_walk;
            root_near(0.5 + (walk.nu - 0.5) * wanted / of_walk, 10.0, [0.49, 0.62], excess)
                .ok_or_else(failure)?
                .max(0.5)
        };
        Ok(Self { sizes, spectrum: Spectrum::solve(exponents(nu), closure), nu: walk.nu })
    }

    /// log cₖ from log T(k).
    fn completed(&self, k: Complex, ln_transform: Complex) -> Complex {
        ln_gamma(k + 1.0) + self.spectrum.ln_two_point(k) + ln_transform
            - self.sizes.ln_norm
            - k * self.sizes.ln_swelling
    }

    fn path(&self, abscissa: f64) -> std::borrow::Cow<'_, Path> {
        match Transform::is_low(abscissa) {
            true => std::borrow::Cow::Borrowed(&self.sizes.path),
            false => std::borrow::Cow::Owned(self.sizes.transform.path(abscissa)),
        }
    }

    /// The moment ratio M₂ₖ, which is cₖ times that of a Gaussian chain.
    pub fn moment_ratio(&self, k: u32) -> f64 {
        let gaussian: f64 = (0..k).map(|j| 1.0 + 2.0 * f64::from(j) / 3.0).product();
        gaussian * self.ln_coefficient(f64::from(k).into()).re.exp()
    }

    /// The distance r of the transform that corresponds to ρ = 1. The tail decays with the mass of the pole, √S_M times
    /// m.
    fn unit(&self) -> f64 {
        (self.sizes.ln_swelling.exp() * self.spectrum.mass()).sqrt()
    }
}

impl From<Chain> for Mellin {
    fn from(chain: Chain) -> Self {
        let chain = Arc::new(chain);
        Self::new(chain.clone(), chain)
    }
}

impl Moments for Chain {
    /// Near contact the curve has the θ of its closure.
    fn exponents(&self) -> Central {
        self.spectrum.exponents()
    }

    fn ln_coefficient(&self, k: Complex) -> Complex {
        self.completed(k, self.path(k.re).ln_at(k))
    }

    /// This is ten times as fast as one node at a time.
    fn along(&self, line: Line) -> Box<dyn FnMut(Complex) -> Complex + '_> {
        let mut transform = self.path(line.abscissa).into_owned().along(line);
        Box::new(move |k| self.completed(k, transform(k)))
    }

    fn pole_gap(&self) -> f64 {
        self.spectrum.to_next_power().min(self.spectrum.room_past_first_pole())
    }

    fn size_exponent(&self) -> f64 {
        self.sizes.local_exponent()
    }

    fn gives_contact_density(&self) -> bool {
        false
    }
}

impl Tail for Chain {
    /// Far enough out, the tail is that of the self-avoiding walk at any z.
    fn nu(&self) -> f64 {
        self.nu
    }

    /// This is 2(1 − ν) times the distance of the saddle in k from the first pole, which at the fixed point is Dρ^δ.
    fn depth(&self, rho: f64) -> f64 {
        (1.0 - self.nu) * self.sizes.transform.slope_at(rho * self.unit())
    }

    fn rho_at_depth(&self, depth: f64) -> f64 {
        self.sizes.transform.distance_at(depth / (1.0 - self.nu)) / self.unit()
    }

    fn ln_far_tail(&self, rho: f64) -> f64 {
        self.sizes.transform.ln_tail(rho * self.unit())
    }
}
