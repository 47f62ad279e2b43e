//! Förster transfer between dyes at the ends of a chain: ⟨E⟩ = ⟨1/(1 + (R/R₀)⁶)⟩.

use once_cell::race::OnceBox;

use crate::error::require;
use crate::precise::{Estimate, significant};
use crate::statistics::{propagate, root};
use crate::theory::{Dimension, EndToEnd, Shape, effective, inputs};
use crate::{Error, Result};

/// R_rms and R₀ may differ by this factor, at which ⟨E⟩ is near 10⁻⁹, or 1 to double precision.
const LARGEST_RATIO: f64 = 1e3;

/// An experiment in three dimensions, with freely rotating dyes on a chain that is slow against
/// the donor's lifetime. Errors are taken to be independent, and are propagated to first order.
///
/// ```
/// use eedf::fret::Fret;
///
/// let sizes = Fret::new(5.4)?.with_bonds(100)?.size(0.3)?;
/// assert!((sizes.gaussian.value - 8.3155534).abs() < 1e-7);
/// assert!((sizes.saw_nu.unwrap().value - 7.8782068).abs() < 1e-7);
/// # Ok::<(), eedf::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Fret {
    forster: Estimate,
    nu_eff: Option<Estimate>,
    bonds: Option<u32>,
}

/// A size or an efficiency, for each shape that the chain may have.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct ByShape {
    /// For a Gaussian chain.
    pub gaussian: Estimate,
    /// For the infinite self-avoiding walk.
    pub spectral: Estimate,
    /// For the effective curve, if ν_eff is given.
    pub effective: Option<Estimate>,
    /// For SAW-ν, if the bonds are given.
    pub saw_nu: Option<Estimate>,
    /// The ν of SAW-ν.
    pub nu: Option<Estimate>,
}

impl ByShape {
    /// The result for each shape that has one, with the shape's name.
    pub fn iter(&self) -> impl Iterator<Item = (&'static str, Estimate)> + Clone + use<> {
        let names = ["gaussian", "spectral", "effective", "saw_nu"];
        let results = [Some(self.gaussian), Some(self.spectral), self.effective, self.saw_nu];
        names.into_iter().zip(results).filter_map(|(name, result)| Some((name, result?)))
    }

    /// The largest result less the smallest: what not knowing the shape costs.
    pub fn model_error(&self) -> f64 {
        let values = self.iter().map(|(_, result)| result.value);
        values.clone().fold(0.0, f64::max) - values.fold(f64::INFINITY, f64::min)
    }
}

/// A chain of this shape with R_rms = 1.
fn unit_chain(shape: Shape) -> Option<EndToEnd> {
    EndToEnd::new(Dimension::Three, shape, 1.0).ok()
}

/// ⟨E⟩ at R_rms = `ratio`·R₀.
fn efficiency(chain: &EndToEnd, ratio: f64) -> Option<f64> {
    chain.mean_of(|r| (1.0 + (r * ratio).powi(6)).recip()).ok()
}

/// The logarithm of ⟨E⟩/`target`, or near 1 that of the complements, which keep their digits there.
fn excess(chain: &EndToEnd, ratio: f64, target: f64) -> f64 {
    let quotient = match target {
        ..0.5 => efficiency(chain, ratio).map(|mean| mean / target),
        _ => chain.mean_of(|r| (1.0 + (r * ratio).powi(-6)).recip()).ok().map(|rest| (1.0 - target) / rest),
    };
    quotient.map_or(f64::NAN, f64::ln)
}

/// R_rms/R₀ at this efficiency.
fn ratio(chain: &EndToEnd, target: f64) -> Option<f64> {
    let reach = LARGEST_RATIO.ln();
    root([-reach, reach], |ln_ratio| excess(chain, ln_ratio.exp(), target)).map(f64::exp)
}

/// R_rms of SAW-ν, in nm.
fn saw_size(bonds: u32, nu: f64) -> f64 {
    inputs::SAW_NU_PREFACTOR * f64::from(bonds).powf(nu)
}

fn saw_exponent(bonds: u32, rms: f64) -> f64 {
    (rms / inputs::SAW_NU_PREFACTOR).ln() / f64::from(bonds).ln()
}

/// Requires a value, and one error either side of it, to lie strictly between two bounds.
fn check(name: &str, Estimate { value, error }: Estimate, [low, high]: [f64; 2], range: &str) -> Result<()> {
    require!(low < value && value < high, Invalid, "{name} must {range}, got {value}");
    require!(error >= 0.0, Invalid, "the error of {name} must be zero or more, got {error}");
    require!(
        low < value - error && value + error < high,
        Invalid,
        "{name} must {range} within its error, got {value} ± {error}"
    );
    Ok(())
}

fn check_length(name: &str, length: Estimate) -> Result<()> {
    check(name, length, [1e-30, 1e30], "be positive, between 1e-30 and 1e30")
}

impl Fret {
    /// The dyes have this Förster radius R₀, in the unit that sizes are to have.
    pub fn new(forster: impl Into<Estimate>) -> Result<Self> {
        let forster = forster.into();
        check_length("the Förster radius", forster)?;
        Ok(Self { forster, nu_eff: None, bonds: None })
    }

    /// Adds the effective curve at this ν_eff.
    pub fn with_nu_eff(self, nu_eff: impl Into<Estimate>) -> Result<Self> {
        let (nu_eff, (low, high)) = (nu_eff.into(), effective::range(Dimension::Three).into_inner());
        check("nu_eff", nu_eff, [low.next_down(), high.next_up()], &format!("lie from {low} to {high}"))?;
        Ok(Self { nu_eff: Some(nu_eff), ..self })
    }

    /// Adds [SAW-ν](Shape::SawNu), for a protein with this many bonds between the dyes. Its ν is
    /// tied to the size by R_rms = 0.55 nm · N^ν, so lengths must then be in nm.
    pub fn with_bonds(self, bonds: u32) -> Result<Self> {
        require!(bonds >= 2, Invalid, "the chain needs at least 2 bonds, got {bonds}");
        Ok(Self { bonds: Some(bonds), ..self })
    }

    /// R_rms for this mean efficiency.
    pub fn size(&self, efficiency: impl Into<Estimate>) -> Result<ByShape> {
        let efficiency = efficiency.into();
        check("the efficiency", efficiency, [0.0, 1.0], "lie strictly between 0 and 1")?;
        let too_far = |_| Error::Limit(format!("the efficiency {} is too close to 0 or 1", efficiency.value));
        let mut sizes = self
            .for_fixed_shapes(efficiency, |chain, target, forster| Some(forster * ratio(chain, target)?))
            .map_err(too_far)?;
        let Some(bonds) = self.bonds else { return Ok(sizes) };
        sizes.iter().try_for_each(|(_, size)| check_reach(bonds, size.value))?;

        let exponent = |[target, forster]: [f64; 2]| {
            let miss =
                |nu| Some(excess(&unit_chain(Shape::SawNu(nu))?, saw_size(bonds, nu) / forster, target));
            root(Shape::SAW_NU_RANGE, |nu| miss(nu).unwrap_or(f64::NAN))
        };
        let nu = propagate([efficiency, self.forster], exponent).ok_or_else(|| no_saw_nu(bonds))?;
        let size = saw_size(bonds, nu.value);
        check_reach(bonds, size)?;
        sizes.saw_nu = Some(Estimate { value: size, error: size * f64::from(bonds).ln() * nu.error });
        sizes.nu = Some(nu);
        Ok(sizes)
    }

    /// The mean efficiency for this R_rms.
    pub fn efficiency(&self, rms: impl Into<Estimate>) -> Result<ByShape> {
        let rms = rms.into();
        check_length("R_rms", rms)?;
        require!(
            (rms.value / self.forster.value).ln().abs() <= LARGEST_RATIO.ln(),
            Limit,
            "R_rms and the Förster radius differ by a factor over {LARGEST_RATIO}; give both in the same unit"
        );
        let mut means = self.for_fixed_shapes(rms, |chain, rms, forster| efficiency(chain, rms / forster))?;
        let Some(bonds) = self.bonds else { return Ok(means) };
        check_reach(bonds, rms.value)?;

        let mean = |[rms, forster]: [f64; 2]| {
            efficiency(&unit_chain(Shape::SawNu(saw_exponent(bonds, rms)))?, rms / forster)
        };
        means.saw_nu = Some(propagate([rms, self.forster], mean).ok_or_else(|| no_saw_nu(bonds))?);
        means.nu = propagate([rms], |[rms]| Some(saw_exponent(bonds, rms)));
        Ok(means)
    }

    /// `convert`(chain, `given`, R₀) for the shapes that do not depend on the size.
    fn for_fixed_shapes(
        &self,
        given: Estimate,
        convert: impl Fn(&EndToEnd, f64, f64) -> Option<f64>,
    ) -> Result<ByShape> {
        // These take no lock, which a fork could leave held.
        static GAUSSIAN: OnceBox<Option<EndToEnd>> = OnceBox::new();
        static SPECTRAL: OnceBox<Option<EndToEnd>> = OnceBox::new();
        let failure = || Error::Failed("the mean efficiency does not converge".into());
        let of_chain = |chain: &Option<EndToEnd>| {
            propagate([given, self.forster], |[given, forster]| convert(chain.as_ref()?, given, forster))
                .ok_or_else(failure)
        };
        let of_nu_eff = |nu_eff| {
            propagate([given, self.forster, nu_eff], |[given, forster, nu]| {
                convert(&unit_chain(Shape::Effective(nu))?, given, forster)
            })
            .ok_or_else(failure)
        };
        Ok(ByShape {
            gaussian: of_chain(GAUSSIAN.get_or_init(|| Box::new(unit_chain(Shape::Gaussian))))?,
            spectral: of_chain(SPECTRAL.get_or_init(|| Box::new(unit_chain(Shape::Spectral))))?,
            effective: self.nu_eff.map(of_nu_eff).transpose()?,
            saw_nu: None,
            nu: None,
        })
    }
}

fn check_reach(bonds: u32, rms: f64) -> Result<()> {
    let length = inputs::PEPTIDE_BOND_LENGTH * f64::from(bonds);
    require!(
        rms < length,
        Invalid,
        "a size of {} nm is beyond the chain's length, {} nm for {bonds} bonds; with the number of bonds, lengths must be in nm",
        significant(rms, 3),
        significant(length, 3)
    );
    Ok(())
}

fn no_saw_nu(bonds: u32) -> Error {
    let [low, high] = Shape::SAW_NU_RANGE;
    let [smallest, largest] = [low, high].map(|nu| significant(saw_size(bonds, nu), 3));
    Error::Limit(format!(
        "SAW-nu takes nu from {low} to {high}, which for {bonds} bonds is a size from {smallest} to {largest} nm, \
         and this chain lies outside; check that lengths are in nm, or leave out the number of bonds"
    ))
}
