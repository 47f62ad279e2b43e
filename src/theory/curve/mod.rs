//! The whole distribution, with errors.

pub(super) mod contour;
mod epsilon;
mod form;
mod kind;
pub(super) mod mellin;
pub(super) mod moments;
pub(super) mod piecewise;
mod sweep;
mod table;

use std::f64::consts::LN_10;

use contour::Wide;
use form::Form;
pub use kind::Kind;
use mellin::Mellin;
use rayon::prelude::*;
pub use table::DensityTable;

use super::spectral::{Closure, Spectrum};
use super::{Central, Dimension, EndToEnd, Exponents, Input, Order, Shape, ShapeParameter};
use crate::error::require;
use crate::precise::Estimate;
use crate::{Error, Result};

/// A way to get the whole curve.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Model {
    /// The [spectral approximation](super::spectral). Its error is the spread over closures.
    Spectral,
    /// The ansatz (2.16) of McKenzie, Moore and des Cloizeaux, with no error of its own.
    Ansatz,
    /// f̃ of (3.12) at ε = 4 − d, transformed in exactly d dimensions so that it
    /// stays normalized. Its error is the size of the ε² term. It takes no
    /// exponents, and it turns negative in the far tail.
    Epsilon,
}

/// A model for given exponents, ready to evaluate.
#[derive(Clone, Debug)]
pub struct Curve {
    central: Form,
    /// For each independent source of error, the curves that show it.
    variations: Vec<Vec<Form>>,
    /// ξ in the units of the arguments.
    xi: Estimate,
}

/// A value of the curve as an estimate times a power of ten, so that the far tail does not underflow.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Point {
    pub mantissa: Estimate,
    pub power_of_ten: i32,
}

impl Point {
    fn estimate(self) -> Estimate {
        self.mantissa.times(10f64.powi(self.power_of_ten))
    }
}

impl Curve {
    /// Sets the model up, or says why it fails for these exponents.
    ///
    /// # Errors
    /// If ν is outside 0.3 to 0.95, or the model gives no positive curve for these exponents.
    pub fn new(model: Model, exponents: &Exponents) -> Result<Self> {
        if model == Model::Epsilon {
            return Self::epsilon(exponents.dimension(), Order::Second);
        }
        let solve = |exponents: &Exponents, closure| {
            let central @ Central { dimension, nu, gamma } = exponents.central();
            require!(
                (0.3..=0.95).contains(&nu),
                Limit,
                "curves are limited to nu between 0.3 and 0.95, got {nu}"
            );
            Ok(Form::from(match model {
                Model::Ansatz => Mellin::ansatz(central)?,
                _ => Mellin::spectral(Spectrum::new(dimension, nu, gamma, closure)?),
            }))
        };
        let mut curve =
            Self { central: solve(exponents, Closure::CENTRAL)?, variations: Vec::new(), xi: 1.0.into() };
        for shifted in [Input::Nu, Input::Gamma].into_iter().filter_map(|input| exponents.shifted(input, 1)) {
            curve.variations.push(vec![solve(&shifted, Closure::CENTRAL)?]);
        }
        if model == Model::Spectral {
            curve.variations.push(
                Closure::ALTERNATIVES.iter().map(|&other| solve(exponents, other)).collect::<Result<_>>()?,
            );
            for rho in [0.03, 0.1, 0.3, 0.6, 1.0, 1.5, 2.0, 3.0] {
                let density = curve.at(Kind::Density, rho)?;
                require!(
                    density.value > 2.0 * density.error,
                    Failed,
                    "the spectral closure fails for these exponents: f({rho}) = {density} is not clearly positive"
                );
            }
        }
        Ok(curve)
    }

    /// [`Model::Epsilon`] at any order. Its error is the size of the last term.
    ///
    /// # Errors
    /// Only if a step of the exact arithmetic is undefined.
    pub fn epsilon(dimension: Dimension, order: Order) -> Result<Self> {
        let through = |last| Mellin::epsilon(dimension.to_f64(), last).map(Form::from);
        Ok(Self {
            central: through(order as i32)?,
            variations: vec![vec![through(order as i32 - 1)?]],
            xi: 1.0.into(),
        })
    }

    /// The curve of any shape. Its error is that of the model, and leaves out how well the model describes a real chain.
    ///
    /// # Errors
    /// If a parameter is outside its range, or the shape does not exist in this dimension.
    pub fn of_shape(dimension: Dimension, shape: Shape) -> Result<Self> {
        let exponents = Exponents::modern(dimension);
        let form = |open: Mellin| Form::new(open, shape.extension());
        let central = shape.moments(dimension, exponents.central())?;
        let mut variations = central.variations()?;
        // Only the shapes without a parameter are those of the self-avoiding walk.
        if shape.values().is_empty() {
            for shifted in
                [Input::Nu, Input::Gamma].into_iter().filter_map(|input| exponents.shifted(input, 1))
            {
                variations.push(vec![shape.moments(dimension, shifted.central())?]);
            }
        }
        let forms = |source: Vec<Mellin>| source.into_iter().map(form).collect();
        Ok(Self {
            central: form(central)?,
            variations: variations.into_iter().map(forms).collect::<Result<_>>()?,
            xi: 1.0.into(),
        })
    }

    /// The same with an independent error for each of the first parameters.
    pub(crate) fn with_errors(dimension: Dimension, shape: Shape, errors: &[f64]) -> Result<Self> {
        let (mut curve, walk) = (Self::of_shape(dimension, shape)?, Exponents::modern(dimension).central());
        let parameters = Shape::parameters(shape.name(), dimension)?;
        for (index, (ShapeParameter { name, range }, &error)) in parameters.iter().zip(errors).enumerate() {
            require!(
                error >= 0.0 && error.is_finite(),
                Invalid,
                "the error of {name} must be zero or more, got {error}"
            );
            // Where the range cuts off one side, the other shows the whole error.
            let moved = |shift: f64| {
                let mut values = shape.values();
                values[index] = (values[index] + shift).clamp(*range.start(), *range.end());
                let moved = Shape::named(shape.name(), &values)?;
                Form::new(moved.moments(dimension, walk)?, moved.extension())
            };
            if error > 0.0 {
                curve.variations.push(vec![moved(-error)?, moved(error)?]);
            }
        }
        Ok(curve)
    }

    /// The [effective curve](Shape::Effective) of a finite chain, with the error of ν_eff.
    ///
    /// # Errors
    /// If ν_eff is outside its [range](Shape::effective_range).
    pub fn effective(dimension: Dimension, nu_eff: Estimate) -> Result<Self> {
        Self::with_errors(dimension, Shape::Effective(nu_eff.value), &[nu_eff.error])
    }

    /// The [finite curve](Shape::Finite). The errors of ν and of the extension are taken to be independent.
    ///
    /// # Errors
    /// If either is outside its range.
    pub fn finite(dimension: Dimension, nu: Estimate, extension: Estimate) -> Result<Self> {
        let shape = Shape::Finite { nu: nu.value, extension: extension.value };
        Self::with_errors(dimension, shape, &[nu.error, extension.error])
    }

    /// The [Edwards model](super::crossover) at this z. Its error covers that of z, the resummation and the closure.
    ///
    /// # Errors
    /// Unless the dimension is 3 and z lies between 0 and 10¹².
    pub fn crossover(dimension: Dimension, z: Estimate) -> Result<Self> {
        Self::with_errors(dimension, Shape::Crossover(z.value), &[z.error])
    }

    /// The [mean extension](super::EndToEnd::mean_extension) under each of these forces, in kT per unit of length.
    ///
    /// # Errors
    /// If a force is negative or above 1000 kT/R_rms, or the model is the expansion in ε.
    pub fn stretch(&self, forces: &[f64]) -> Result<Vec<Estimate>> {
        require!(
            self.central.open.moments.is_a_distribution(),
            Invalid,
            "the epsilon model turns negative, so it cannot be stretched"
        );
        let (rms, largest) =
            (self.xi.value * (2.0 * self.central.open.dimension).sqrt(), EndToEnd::LARGEST_FORCE);
        if let Some(force) =
            forces.iter().find(|force| !(0.0..=largest * (1.0 + 1e-12)).contains(&(*force * rms)))
        {
            require!(*force >= 0.0, Invalid, "a force must not be negative, got {force}");
            let limit = crate::precise::significant(largest / rms, 4);
            return Err(Error::Limit(format!(
                "the force is limited to {largest} kT/R_rms, here {limit}, got {force}"
            )));
        }
        let along_with = |form: &Form, xi: f64| {
            let chain = form.distribution()?;
            forces
                .par_iter()
                .map(|force| Ok(xi * chain.mean_extension(force * xi)?))
                .collect::<Result<Vec<f64>>>()
        };
        let along = |form: &Form| along_with(form, self.xi.value);
        let mut estimates: Vec<Estimate> =
            along(&self.central)?.into_iter().map(|value| Estimate { value, error: 1e-8 * value }).collect();
        let of_model =
            self.variations.iter().map(|source| source.iter().map(along).collect::<Result<Vec<_>>>());
        for others in of_model.chain([self.xi.sides().map(|xi| along_with(&self.central, xi)).collect()]) {
            Estimate::allow_for(&mut estimates, &others?);
        }
        Ok(estimates)
    }

    /// The same curve in the units of this root mean square distance: arguments are then
    /// r or q, densities are per unit of those, and moments are of r.
    ///
    /// # Errors
    /// Unless R_rms lies between 10⁻³⁰ and 10³⁰.
    pub fn with_rms(self, rms: f64) -> Result<Self> {
        self.with_uncertain_rms(rms.into())
    }

    /// The same for an R_rms whose error enters that of the curve.
    pub(crate) fn with_uncertain_rms(self, rms: Estimate) -> Result<Self> {
        require!(
            (1e-30..=1e30).contains(&rms.value),
            Invalid,
            "R_rms must be positive, between 1e-30 and 1e30"
        );
        require!(rms.error < rms.value, Invalid, "R_rms must be positive within its error, got {rms}");
        let per_rms = (2.0 * self.central.open.dimension).sqrt();
        Ok(Self { xi: Estimate { value: rms.value / per_rms, error: rms.error / per_rms }, ..self })
    }

    /// Whether the density at the origin is that of contact.
    #[cfg(feature = "cli")]
    pub(crate) fn gives_contact_density(&self) -> bool {
        self.central.open.moments.gives_contact_density()
    }

    /// The argument at which ρ, or Q, is 1.
    pub(crate) fn unit(&self, kind: Kind) -> f64 {
        if kind == Kind::Fourier { self.xi.value.recip() } else { self.xi.value }
    }

    /// The central value, with the variations added in quadrature.
    fn estimate(&self, of: impl Fn(&Form) -> Result<f64>) -> Result<Estimate> {
        let mut estimate = Estimate::certain(of(&self.central)?);
        for source in &self.variations {
            estimate = estimate.allowing_for(source.iter().map(&of).collect::<Result<Vec<_>>>()?);
        }
        Ok(estimate)
    }

    /// The curve at x ≥ 0, which is ρ, or Q for [`Kind::Fourier`]. The error
    /// includes that of the exponents and of the arithmetic.
    ///
    /// # Errors
    /// If a point is negative or not finite, or the curve diverges there.
    pub fn at(&self, kind: Kind, x: f64) -> Result<Estimate> {
        Ok(self.points(kind, &[x])?[0].estimate())
    }

    /// The same at many points, far faster if they are in rising order.
    ///
    /// # Errors
    /// If a point is negative or not finite, or the curve diverges there.
    pub fn at_each(&self, kind: Kind, points: &[f64]) -> Result<Vec<Estimate>> {
        Ok(self.points(kind, points)?.into_iter().map(Point::estimate).collect())
    }

    pub(crate) fn points(&self, kind: Kind, arguments: &[f64]) -> Result<Vec<Point>> {
        let scaled: Vec<f64> = arguments.iter().map(|x| x / self.unit(kind)).collect();
        for (x, scaled) in arguments.iter().zip(&scaled) {
            require!(
                *x >= 0.0 && scaled.is_finite(),
                Invalid,
                "a point must be finite and must not be negative, got {x}"
            );
        }
        let along = |form: &Form| sweep::sweep(&scaled, &|x| form.at(kind, x));
        let central = along(&self.central)?;
        let powers: Vec<i32> = central.iter().map(|value| (value.ln_scale / LN_10) as i32).collect();
        let scale = |value: &Wide, index: usize| (value.ln_scale - f64::from(powers[index]) * LN_10).exp();
        let estimate = |(index, value): (usize, &Wide)| {
            Estimate { value: value.mantissa, error: value.noise }.times(scale(value, index))
        };
        let mut estimates: Vec<Estimate> = central.iter().enumerate().map(estimate).collect();

        for source in &self.variations {
            let others: Vec<Vec<Wide>> = source.iter().map(along).collect::<Result<_>>()?;
            for (index, estimate) in estimates.iter_mut().enumerate() {
                let values = others.iter().map(|other| other[index].mantissa * scale(&other[index], index));
                *estimate = estimate.allowing_for(values);
            }
        }
        if let Some(index) = estimates.iter().position(|estimate| !estimate.error.is_finite()) {
            return Err(Error::Failed(format!("the curve is not determined at {}", arguments[index])));
        }
        let per_unit = match kind {
            Kind::Density => self.xi.value.powf(-self.central.open.dimension),
            Kind::Distance | Kind::Wall => self.xi.value.recip(),
            Kind::Fourier | Kind::Cumulative => 1.0,
        };
        let point = |(estimate, power_of_ten): (Estimate, i32)| Point {
            mantissa: estimate.times(per_unit),
            power_of_ten,
        };
        let mut points: Vec<Point> = estimates.into_iter().zip(powers).map(point).collect();
        let resized = |xi: f64| Self { central: self.central.clone(), variations: Vec::new(), xi: xi.into() };
        let others =
            self.xi.sides().map(|xi| resized(xi).points(kind, arguments)).collect::<Result<Vec<_>>>()?;
        for (index, Point { mantissa, power_of_ten }) in points.iter_mut().enumerate() {
            let on_this_scale =
                |other: Point| other.mantissa.value * 10f64.powi(other.power_of_ten - *power_of_ten);
            *mantissa = mantissa.allowing_for(others.iter().map(|other| on_this_scale(other[index])));
        }
        Ok(points)
    }

    /// ⟨ρˢ⟩ for −d − θ < s ≤ 100.
    ///
    /// # Errors
    /// If the moment diverges or overflows.
    pub fn moment(&self, s: f64) -> Result<Estimate> {
        require!(s <= 100.0, Limit, "the power of a moment must be at most 100, got {s}");
        let diverges = || Error::Pole(format!("the moment of power {s} diverges"));
        let estimate = self.estimate(|form| form.moment(s).ok_or_else(diverges))?;
        let estimate = Estimate { error: estimate.error.hypot(1e-12 * estimate.value), ..estimate }
            .times(self.xi.value.powf(s));
        require!(estimate.value.is_finite(), Limit, "the moment of power {s} overflows in these units");
        Ok(estimate)
    }

    /// The probability that ρ lies between two bounds.
    pub(crate) fn between(&self, low: f64, high: f64) -> Result<Estimate> {
        self.estimate(|form| {
            Ok(form.at(Kind::Cumulative, high)?.to_f64() - form.at(Kind::Cumulative, low)?.to_f64())
        })
    }

    /// A fast approximation to the central value of f(ρ), always in units of ξ.
    ///
    /// # Errors
    /// If the curve is the finite one, or is not positive everywhere.
    pub fn density_table(&self) -> Result<DensityTable> {
        require!(!self.central.has_reach(), Invalid, "the finite curve has its tables in EndToEnd");
        DensityTable::new(&self.central.open)
    }

    /// The central value alone in units of ξ, which is several times cheaper; NaN where there is none.
    pub(crate) fn central(&self, kind: Kind, x: f64) -> f64 {
        self.central.at(kind, x).map_or(f64::NAN, Wide::to_f64)
    }
}
