use std::path::PathBuf;

use rayon::prelude::*;

use super::arguments::{self, ExponentOptions, grid};
use super::markup;
use super::output::{Cell, Output, Sheet};
use crate::error::require;
use crate::figure::{self, Mark, Panel, Trace};
use crate::precise::{Estimate, Measured, Number};
use crate::theory::crossover::chain;
use crate::theory::interior::{FormFactor, GOOD_SOLVENT, Pair};
use crate::theory::{Curve, Exponents, Kind, Model, Order, Shape};
use crate::{Error, Result};

/// R_rms/20, in units of ξ.
const LEAST_DERIVED: f64 = 0.122;
/// Scattering from a protein reaches about this qR_g.
const USUAL_MOMENTUM: f64 = 12.0;
const NEAR_CONTACT: &str = "Below R_rms/20 the curve of an inner pair, or at a finite z, is not derived, and its error may be too small. \
                            It gives no density of contact.";
const DIVERGES: &str = "The point 0 is left out: the curve diverges there, for these exponents or within their errors. \
                        For the probability of a contact, take --kind cumulative at the radius of contact.";

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum ModelName {
    /// The spectral approximation; the error is the spread over closures
    Spectral,
    /// The ansatz of McKenzie, Moore and des Cloizeaux
    Ansatz,
    /// The expansion at eps = 4 - d; the error is its last term
    Epsilon,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum KindName {
    /// f(rho), a density per unit volume
    #[value(alias = "radial")]
    Density,
    /// The density of the distance, which a histogram of distances shows
    Distance,
    /// f_w(rho), the density of one component
    Wall,
    /// The Fourier transform, at Q
    Fourier,
    /// The probability of a distance below rho
    Cumulative,
    /// The mean extension, under a force in kT per unit of length
    Stretch,
    /// The form factor of the whole chain at q R_g, in d = 3; without --z the solvent is good
    FormFactor,
}

/// Print the whole distribution
///
/// Lengths are in units of xi = R_rms/sqrt(2d), unless --rms is given.
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  eedf curve --at 0.1,1,2,4\n  eedf curve --dim 2 --kind cumulative --grid 0:5:11\n  eedf curve --pair 20,80 --monomers 100 --kind distance\n  eedf curve --kind form-factor --z 1 --rg 3.2\n  eedf curve --nu-eff 0.55 --kind distance --rms 12.5 --plot curve.svg"
)]
pub struct Arguments {
    #[command(flatten)]
    exponents: ExponentOptions,
    /// The model
    #[arg(long, value_enum, default_value = "spectral")]
    model: ModelName,
    /// The last power of eps in the epsilon model, 1 to 3 [default: 2]
    #[arg(long, value_parser = arguments::order, value_name = "K")]
    order: Option<Order>,
    /// The effective curve of a finite chain, at this nu_eff from compare; 0.56(1) has an error
    #[arg(long, value_name = "V", allow_hyphen_values = true, conflicts_with_all = ["nu", "gamma", "model", "exponents"])]
    nu_eff: Option<Measured>,
    /// With --nu-eff, the finite curve of a short or stiff chain: R_rms over its reach, from 0 to 0.68
    #[arg(long, value_name = "X", allow_hyphen_values = true, requires = "nu_eff")]
    extension: Option<Measured>,
    /// The Edwards model in d = 3 at this solvent quality, from 0 for a Gaussian chain; 1.0(1) has an error
    #[arg(long, value_name = "Z", allow_hyphen_values = true, value_parser = arguments::solvent_quality, conflicts_with_all = ["nu", "gamma", "model", "exponents", "nu_eff"])]
    z: Option<Estimate>,
    /// Any shape by its name and its parameters, such as gaussian or saw_nu:0.55
    #[arg(long, value_name = "NAME[:P,...]", conflicts_with_all = ["nu", "gamma", "model", "exponents", "nu_eff", "z"])]
    shape: Option<Shape>,
    #[command(flatten)]
    pair: arguments::PairOptions,
    /// The function
    #[arg(long, value_enum, default_value = "density")]
    kind: KindName,
    /// The points
    #[arg(long, value_name = "X,...", value_delimiter = ',', allow_hyphen_values = true, value_parser = arguments::real, conflicts_with = "grid")]
    at: Vec<f64>,
    /// Evenly spaced points, up to 100000 [default: 0:6:61, in units of xi]
    #[arg(long, value_name = "FROM:TO:COUNT", allow_hyphen_values = true)]
    grid: Option<String>,
    /// The radius of gyration, so that the points of the form factor are q in your units
    #[arg(long, value_name = "R", allow_hyphen_values = true, conflicts_with = "rms")]
    rg: Option<Measured>,
    /// The rms distance of the ends or of the pair, so that points and values are in your units; 7.2(5) has an error
    #[arg(long, value_name = "R", allow_hyphen_values = true)]
    rms: Option<Measured>,
    /// Draw the curve, and its ratio to the ansatz, into this SVG file; for the form factor, a Kratky plot
    #[arg(long, value_name = "F")]
    plot: Option<PathBuf>,
}

/// The points with their values, each of which is an estimate times a power of ten.
fn sheet(points: &[f64], values: Vec<(Estimate, i32)>) -> Result<Sheet> {
    let rows = points.par_iter().zip(values).map(|(&x, (mantissa, power_of_ten))| {
        let value = mantissa.rounded_times(power_of_ten).map_or(Cell::Empty, Cell::Measured);
        Ok(vec![Cell::Digits(Number::try_from(x)?.to_string()), value])
    });
    Ok(Sheet::new(&["x", "value±error"], rows.collect::<Result<Vec<_>>>()?))
}

impl Arguments {
    fn kind(&self) -> Kind {
        match self.kind {
            KindName::Density => Kind::Density,
            KindName::Distance => Kind::Distance,
            KindName::Wall => Kind::Wall,
            // A force has the unit of a momentum.
            KindName::Fourier | KindName::Stretch | KindName::FormFactor => Kind::Fourier,
            KindName::Cumulative => Kind::Cumulative,
        }
    }

    fn in_units(&self, curve: Curve) -> Result<Curve> {
        self.rms.iter().map(Estimate::from).try_fold(curve, Curve::with_uncertain_rms)
    }

    /// The shape that the flags name, if any, with the errors of its parameters.
    fn shape(&self) -> Option<(Shape, Vec<f64>)> {
        let [nu, extension] = [&self.nu_eff, &self.extension].map(|flag| flag.as_ref().map(Estimate::from));
        if let Ok(Some(pair)) = self.pair.resolve()
            && pair != Pair::ENDS
        {
            let z = self.z.unwrap_or(GOOD_SOLVENT.into());
            return Some((pair.shape(z.value), vec![z.error]));
        }
        match (self.z, nu, extension) {
            (Some(z), ..) => Some((Shape::Crossover(z.value), vec![z.error])),
            (_, Some(nu), None) => Some((Shape::Effective(nu.value), vec![nu.error])),
            (_, Some(nu), Some(extension)) => Some((
                Shape::Finite { nu: nu.value, extension: extension.value },
                vec![nu.error, extension.error],
            )),
            (None, None, _) => self.shape.map(|shape| (shape, Vec::new())),
        }
    }

    fn figure(&self, curve: &Curve, exponents: &Exponents, points: &[f64]) -> Result<String> {
        let (ansatz, kind) = (self.in_units(Curve::new(Model::Ansatz, exponents)?)?, self.kind());
        let (low, high) =
            points.iter().fold((f64::INFINITY, 0.0_f64), |(low, high), &x| (low.min(x), high.max(x)));
        let (low, high) = if low < high { (low, high) } else { (0.0, high.max(6.0 * curve.unit(kind))) };
        let along = |curve: &Curve| -> Vec<(f64, Estimate)> {
            let places: Vec<f64> = figure::grid(low, high).collect();
            match self.kind {
                KindName::Stretch => {
                    places.iter().copied().zip(curve.stretch(&places).unwrap_or_default()).collect()
                }
                _ => places.into_par_iter().filter_map(|x| Some((x, curve.at(kind, x).ok()?))).collect(),
            }
        };
        let (ours, reference) = (along(curve), along(&ansatz));
        // The transform crosses zero, where a ratio means nothing.
        let floor = if self.kind == KindName::Fourier { 0.02 } else { 0.0 };
        let ratios = ours.iter().filter_map(|&(x, y)| {
            let base = reference.iter().find(|point| point.0 == x)?.1.value;
            (base > floor).then(|| (x, y.times(base.recip())))
        });
        let name = match (self.shape(), self.model) {
            (Some((shape, _)), _) => shape.name(),
            (None, ModelName::Spectral) => "spectral",
            (None, ModelName::Ansatz) => "ansatz",
            (None, ModelName::Epsilon) => "epsilon",
        };
        let [x_label, y_label] = match (kind, self.rms.is_some()) {
            (_, own) if self.kind == KindName::Stretch => {
                [if own { "F/kT" } else { "Fξ/kT" }, if own { "⟨x⟩" } else { "⟨x⟩/ξ" }]
            }
            (Kind::Density, false) => ["ρ = r/ξ", "f(ρ), per unit volume"],
            (Kind::Density, true) => ["r", "P(r), per unit volume"],
            (Kind::Distance, false) => ["ρ = r/ξ", "probability density of ρ"],
            (Kind::Distance, true) => ["R", "probability density of R"],
            (Kind::Wall, false) => ["ρ = x/ξ", "wall-to-wall f(ρ)"],
            (Kind::Wall, true) => ["x", "wall-to-wall P(x)"],
            (Kind::Fourier, own) => [if own { "q" } else { "Q = qξ" }, "Fourier transform"],
            (Kind::Cumulative, own) => [if own { "r" } else { "ρ = r/ξ" }, "cumulative probability"],
        };
        let unity = [low, high].map(|x| (x, Estimate::certain(1.0)));
        let lower = vec![Trace::new("", Mark::Line, 1, unity), Trace::new("", Mark::Line, 0, ratios)];
        let mut upper = vec![Trace::new("ansatz", Mark::Line, 1, reference)];
        upper.extend((self.model != ModelName::Ansatz).then(|| Trace::new(name, Mark::Line, 0, ours)));
        let mut upper = Panel::new(y_label, 330, upper);
        if matches!(self.kind, KindName::Cumulative | KindName::Stretch) {
            upper.legend = plotters::chart::SeriesLabelPosition::LowerRight;
        }
        let subject = match self.shape() {
            _ if self.kind == KindName::Stretch => "Force and extension",
            Some((Shape::Interior { .. }, _)) => "Distribution of an inner pair",
            _ => "End-to-end distribution",
        };
        let title = format!("{subject} in d = {}", exponents.dimension());
        figure::svg(&title, x_label, &[upper, Panel::new("ratio to the ansatz", 240, lower)])
    }

    /// The points that are asked for, or else a grid up to `end`.
    fn points(&self, end: f64) -> Result<Vec<f64>> {
        match &self.grid {
            Some(text) => grid(text),
            None if self.at.is_empty() => grid(&format!("0:{end:.1e}:61")),
            None => Ok(self.at.clone()),
        }
    }

    fn form_factor(&self) -> Result<Output> {
        require!(
            self.rms.is_none() && self.pair.resolve()?.is_none(),
            Invalid,
            "the form factor is that of the whole chain, and its size is --rg; it takes no --pair or --rms"
        );
        let (z, rg) =
            (self.z.unwrap_or(GOOD_SOLVENT.into()), self.rg.as_ref().map_or(1.0.into(), Estimate::from));
        FormFactor::check_arguments(z, rg)?;
        let points = self.points(USUAL_MOMENTUM / rg.value)?;
        let values = FormFactor::with_errors(z, rg, &points)?;
        if let Some(path) = &self.plot {
            let end = points.iter().fold(USUAL_MOMENTUM, |end, q| end.max(q * rg.value));
            markup::write(path, &FormFactor::figure(z, end)?)?;
        }
        Ok(sheet(&points, values.into_iter().map(|value| (value, 0)).collect())?.into())
    }

    pub fn run(self) -> Result<Output> {
        let is_form_factor = self.kind == KindName::FormFactor;
        require!(is_form_factor || self.rg.is_none(), Invalid, "--rg is for --kind form-factor");
        if self.pair.resolve()?.is_some() || is_form_factor {
            chain::check(self.exponents.resolve()?.dimension(), 0.0)?;
            let has_own_curve =
                self.nu_eff.is_some() || self.shape.is_some() || self.model != ModelName::Spectral;
            require!(
                !has_own_curve && self.order.is_none() && self.exponents.are_modern(),
                Invalid,
                "an inner pair and the form factor are derived for the crossover alone, so only --z sets their shape"
            );
        }
        if is_form_factor {
            return self.form_factor();
        }
        require!(
            self.model != ModelName::Epsilon || !self.exponents.has_own(),
            Invalid,
            "the epsilon model has its own exponents, and takes no --nu or --gamma"
        );
        require!(
            self.order.is_none() || self.model == ModelName::Epsilon,
            Invalid,
            "--order is for --model epsilon"
        );
        let exponents = self.exponents.resolve()?;
        let curve = self.in_units(match (self.shape(), self.model) {
            (Some((shape, errors)), _) => Curve::with_errors(exponents.dimension(), shape, &errors)?,
            (.., ModelName::Spectral) => Curve::new(Model::Spectral, &exponents)?,
            (.., ModelName::Ansatz) => Curve::new(Model::Ansatz, &exponents)?,
            (.., ModelName::Epsilon) => {
                Curve::epsilon(exponents.dimension(), self.order.unwrap_or_default())?
            }
        })?;
        let mut points = self.points(6.0 * curve.unit(self.kind()))?;
        let skips_origin = points.contains(&0.0)
            && points.iter().any(|&x| x != 0.0)
            && matches!(curve.at(self.kind(), 0.0), Err(Error::Pole(_)));
        points.retain(|&x| x != 0.0 || !skips_origin);
        let values: Vec<(Estimate, i32)> = match self.kind {
            KindName::Stretch => curve.stretch(&points)?.into_iter().map(|value| (value, 0)).collect(),
            _ => curve
                .points(self.kind(), &points)?
                .into_iter()
                .map(|point| (point.mantissa, point.power_of_ten))
                .collect(),
        };
        if let Some(path) = &self.plot {
            markup::write(path, &self.figure(&curve, &exponents, &points)?)?;
        }
        let is_of_distances = matches!(self.kind(), Kind::Density | Kind::Distance | Kind::Cumulative);
        let is_near = |&x: &f64| {
            x < LEAST_DERIVED * curve.unit(self.kind()) && (x > 0.0 || self.kind() == Kind::Density)
        };
        let note = if curve.gives_contact_density() {
            skips_origin.then_some(DIVERGES)
        } else {
            (is_of_distances && (skips_origin || points.iter().any(is_near))).then_some(NEAR_CONTACT)
        };
        Ok(Output::from(sheet(&points, values)?).noting(note.map(str::to_owned)))
    }
}
