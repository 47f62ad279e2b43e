use std::path::PathBuf;

use rayon::prelude::*;

use super::arguments::{self, ExponentOptions};
use super::markup;
use super::output::{Cell, Output, Sheet};
use crate::error::{quoted, require};
use crate::figure::{self, Mark, Panel, Trace};
use crate::precise::{Estimate, Measured, Number};
use crate::theory::{Curve, Exponents, Kind, Model, Order};
use crate::{Error, Result};

const MOST_POINTS: u32 = 100_000;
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

#[derive(Clone, Copy, clap::ValueEnum)]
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
}

/// Print the whole distribution
///
/// Lengths are in units of xi = R_rms/sqrt(2d), unless --rms is given.
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  eedf curve --at 0.1,1,2,4\n  eedf curve --dim 2 --kind cumulative --grid 0:5:11\n  eedf curve --nu-eff 0.55 --kind distance --rms 12.5 --plot curve.svg"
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
    /// The function
    #[arg(long, value_enum, default_value = "density")]
    kind: KindName,
    /// The points
    #[arg(long, value_name = "X,...", value_delimiter = ',', allow_hyphen_values = true, value_parser = arguments::real, conflicts_with = "grid")]
    at: Vec<f64>,
    /// Evenly spaced points, up to 100000 [default: 0:6:61, in units of xi]
    #[arg(long, value_name = "FROM:TO:COUNT", allow_hyphen_values = true)]
    grid: Option<String>,
    /// The rms end-to-end distance: points are then r (or q) and values P(r), in your units
    #[arg(long, value_name = "R", allow_hyphen_values = true, value_parser = arguments::real)]
    rms: Option<f64>,
    /// Draw the curve, and its ratio to the ansatz, into this SVG file
    #[arg(long, value_name = "F")]
    plot: Option<PathBuf>,
}

fn grid(text: &str) -> Result<Vec<f64>> {
    let [from, to, count] = text.split(':').collect::<Vec<_>>()[..] else {
        return Err(Error::Invalid(format!("--grid takes FROM:TO:COUNT, got {}", quoted(text))));
    };
    let (from, to, count): (Number, Number, u32) = (from.parse()?, to.parse()?, arguments::count(count)?);
    require!(
        (2..=MOST_POINTS).contains(&count),
        Limit,
        "a grid has from 2 to {MOST_POINTS} points, got {count}"
    );
    require!(from < to, Invalid, "a grid must end above where it starts, got {}", quoted(text));
    Ok((0..count).map(|i| Number((to.0.clone() - &from.0) * i / (count - 1) + &from.0).to_f64()).collect())
}

impl Arguments {
    fn kind(&self) -> Kind {
        match self.kind {
            KindName::Density => Kind::Density,
            KindName::Distance => Kind::Distance,
            KindName::Wall => Kind::Wall,
            KindName::Fourier => Kind::Fourier,
            KindName::Cumulative => Kind::Cumulative,
        }
    }

    fn in_units(&self, curve: Curve) -> Result<Curve> {
        self.rms.into_iter().try_fold(curve, Curve::with_rms)
    }

    fn figure(&self, curve: &Curve, exponents: &Exponents, points: &[f64]) -> Result<String> {
        let (ansatz, kind) = (self.in_units(Curve::new(Model::Ansatz, exponents)?)?, self.kind());
        let (low, high) =
            points.iter().fold((f64::INFINITY, 0.0_f64), |(low, high), &x| (low.min(x), high.max(x)));
        let (low, high) = if low < high { (low, high) } else { (0.0, high.max(6.0 * curve.unit(kind))) };
        let along = |curve: &Curve| -> Vec<(f64, Estimate)> {
            figure::grid(low, high).filter_map(|x| Some((x, curve.at(kind, x).ok()?))).collect()
        };
        let (ours, reference) = (along(curve), along(&ansatz));
        // The transform crosses zero, where a ratio means nothing.
        let floor = if kind == Kind::Fourier { 0.02 } else { 0.0 };
        let ratios = ours.iter().filter_map(|&(x, y)| {
            let base = reference.iter().find(|point| point.0 == x)?.1.value;
            (base > floor).then(|| (x, y.times(base.recip())))
        });
        let name = match self.model {
            _ if self.extension.is_some() => "finite",
            _ if self.nu_eff.is_some() => "effective",
            ModelName::Spectral => "spectral",
            ModelName::Ansatz => "ansatz",
            ModelName::Epsilon => "epsilon",
        };
        let [x_label, y_label] = match (kind, self.rms.is_some()) {
            (Kind::Density, false) => ["ρ = r/ξ", "f(ρ)"],
            (Kind::Density, true) => ["r", "P(r)"],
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
        if kind == Kind::Cumulative {
            upper.legend = plotters::chart::SeriesLabelPosition::LowerRight;
        }
        let title = format!("End-to-end distribution in d = {}", exponents.dimension());
        figure::svg(&title, x_label, &[upper, Panel::new("ratio to the ansatz", 240, lower)])
    }

    pub fn run(self) -> Result<Output> {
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
        let curve = self.in_units(match (&self.nu_eff, self.model) {
            (Some(nu), _) => match &self.extension {
                Some(extension) => Curve::finite(exponents.dimension(), nu.into(), extension.into())?,
                None => Curve::effective(exponents.dimension(), nu.into())?,
            },
            (None, ModelName::Spectral) => Curve::new(Model::Spectral, &exponents)?,
            (None, ModelName::Ansatz) => Curve::new(Model::Ansatz, &exponents)?,
            (None, ModelName::Epsilon) => {
                Curve::epsilon(exponents.dimension(), self.order.unwrap_or_default())?
            }
        })?;
        let mut points = match &self.grid {
            Some(text) => grid(text)?,
            None if self.at.is_empty() => grid(&format!("0:{:.1e}:61", 6.0 * curve.unit(self.kind())))?,
            None => self.at.clone(),
        };
        let skips_origin = points.contains(&0.0)
            && points.iter().any(|&x| x != 0.0)
            && matches!(curve.at(self.kind(), 0.0), Err(Error::Pole(_)));
        points.retain(|&x| x != 0.0 || !skips_origin);
        let values = curve.points(self.kind(), &points)?;
        let rows = points.par_iter().zip(values).map(|(&x, point)| {
            let value = point.mantissa.rounded_times(point.power_of_ten);
            Ok(vec![
                Cell::Digits(Number::try_from(x)?.to_string()),
                value.map_or(Cell::Empty, Cell::Measured),
            ])
        });
        let rows: Vec<_> = rows.collect::<Result<_>>()?;
        if let Some(path) = &self.plot {
            markup::write(path, &self.figure(&curve, &exponents, &points)?)?;
        }
        Ok(Output::from(Sheet::new(&["x", "value±error"], rows))
            .noting(skips_origin.then(|| DIVERGES.to_owned())))
    }
}
