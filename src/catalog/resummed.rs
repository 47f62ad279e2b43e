//! The named series, resummed at their physical point.

use once_cell::race::OnceBox;

use super::{Variable, series_names, tabulated};
use crate::error::require;
use crate::exact::{Scalar, Series};
use crate::precise::{Estimate, Number, Real};
use crate::resum::{Divergent, Opinions, Resummed, Tuning, Warning};
use crate::theory::inputs;
use crate::{Error, Result};

/// A way to sum a divergent series.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// [`Divergent::conformal`], with the known large-order constant.
    Conformal,
    /// [`Divergent::pade`].
    Pade,
    /// [`Divergent::homographic`], with the same constant.
    Homographic,
    /// [`Divergent::joint`], with the same constant.
    Joint,
}

fn divergent(series: &Series<Real>) -> Result<Divergent> {
    require!(series.valuation() >= 0, Invalid, "a series with a pole cannot be resummed");
    let coefficient = |n| series.coefficient(n)?.to_measured();
    Divergent::with_errors((0..series.order()).map(coefficient).collect::<Result<_>>()?)
}

fn large_order(variable: Variable) -> Result<Number> {
    let refusal = match variable {
        Variable::Epsilon => return inputs::EPSILON_LARGE_ORDER.parse(),
        Variable::Coupling => return inputs::G_LARGE_ORDER.parse(),
        Variable::SolventQuality => "a series in z is summed along the flow; take its value from crossover",
        Variable::MomentumSquared => "a series in Q^2 converges; evaluate it instead",
    };
    Err(Error::Invalid(refusal.into()))
}

/// What is to be summed, and where.
#[derive(Clone)]
pub(crate) struct Problem {
    series: Divergent,
    large_order: Number,
    goal: Goal,
    /// The series of the reciprocal, if that is the one which the flow gives.
    reciprocal: Option<Divergent>,
}

#[derive(Clone)]
enum Goal {
    At(Number),
    /// At g*, with its error included.
    AtFixedPoint,
    /// The g at which the series vanishes, given the series of its slope.
    Zero(Divergent),
}

impl Problem {
    /// A series at `point`, or by default at ε = 1 or at g*.
    pub fn new(series: &Series<Real>, variable: Variable, point: Option<&Number>) -> Result<Self> {
        let goal = match (point, variable) {
            (None, Variable::Coupling) => Goal::AtFixedPoint,
            _ => Goal::At(point.cloned().unwrap_or(1.into())),
        };
        Ok(Self { large_order: large_order(variable)?, series: divergent(series)?, goal, reciprocal: None })
    }

    /// A user's series.
    #[cfg(feature = "cli")]
    pub fn own(series: Divergent, large_order: Number, point: Number) -> Self {
        Self { series, large_order, goal: Goal::At(point), reciprocal: None }
    }

    pub fn named(name: &str, point: Option<&Number>) -> Result<Self> {
        if name == "gstar" {
            require!(point.is_none(), Invalid, "gstar is the zero of the beta function and takes no point");
            let beta = tabulated("beta_g", 0)?.enclosed.shifted(-1);
            let goal = Goal::Zero(divergent(&beta.derivative())?);
            return Ok(Self { goal, ..Self::new(&beta, Variable::Coupling, None)? });
        }
        let series = tabulated(name, 2)?.enclosed;
        let reciprocal = matches!(name, "nu" | "nu_g").then(|| divergent(&series.recip()?)).transpose()?;
        Ok(Self { reciprocal, ..Self::new(&series, Variable::of(name), point)? })
    }

    /// Each method is followed all the way, through its own fixed point, before the two are compared.
    pub fn opinions(&self) -> Opinions {
        let by = |method| self.alone(method, Tuning::default());
        let (conformal, pade) = rayon::join(|| by(Method::Conformal), || by(Method::Pade));
        Opinions::new(conformal, pade)
    }

    /// The homographic sum, with a warning if it disagrees with the `other` one.
    pub fn homographic(&self, fixed: Tuning, other: &Result<Resummed>) -> Result<Resummed> {
        // On γ and η it is 2.8 errors from Monte Carlo.
        let doubt = (!matches!(self.goal, Goal::At(_))).then_some(Warning::AtFixedPoint);
        Ok(Resummed::at_parameters(fixed, |tuning| self.alone(Method::Homographic, tuning))?
            .held_against(other)
            .warning_of(doubt))
    }

    pub fn sum(&self, method: Method, fixed: Tuning) -> Result<Resummed> {
        match method {
            Method::Conformal => self.opinions().conformal,
            Method::Pade => self.opinions().pade,
            Method::Homographic => self.homographic(fixed, &self.alone(Method::Pade, fixed)),
            Method::Joint => {
                let Opinions { conformal, pade } = self.opinions();
                Ok(conformal?.joined_with(&self.homographic(Tuning::default(), &pade)))
            }
        }
    }

    fn alone(&self, method: Method, fixed: Tuning) -> Result<Resummed> {
        let sum = |series: &Divergent, point: &Number, fixed: Tuning| match (method, &self.reciprocal) {
            (Method::Conformal | Method::Joint, _) => series.by_mapping(&self.large_order, point),
            (Method::Pade, _) => series.pade(point),
            (Method::Homographic, None) => series.by_homography(&self.large_order, point, fixed),
            (Method::Homographic, Some(series)) => {
                series.by_homography(&self.large_order, point, fixed)?.reciprocal()
            }
        };
        let at = |g: f64, fixed: Tuning| sum(&self.series, &Number::try_from(g)?, fixed);
        match &self.goal {
            Goal::At(point) => sum(&self.series, point, fixed),
            Goal::AtFixedPoint => {
                let g = fixed_point(method)?;
                let central = at(g.value, fixed)?;
                let beside = |g: f64| Result::Ok(at(g, central.tuning())?.estimate().value);
                let change = beside(g.value + g.error)? - beside(g.value - g.error)?;
                Ok(central.widened(change / 2.0))
            }
            Goal::Zero(slope) => {
                let mut g = inputs::G_STAR_OF_PAPER.parse::<Number>()?.to_f64();
                // Newton's method.
                for _ in 0..20 {
                    let value = at(g, fixed)?;
                    let slope = sum(slope, &Number::try_from(g)?, value.tuning())?.estimate().value;
                    let next = value.mapped(g, -slope.recip());
                    // The rule picks its parameters afresh at each g, so β has steps: small ones for a mean over
                    // the parameters, and up to its error for a single choice.
                    let tolerance = if method == Method::Homographic { 1.0 } else { 0.1 };
                    if (next.estimate().value - g).abs() < tolerance * next.estimate().error {
                        return Ok(next);
                    }
                    g = next.estimate().value;
                }
                Err(Error::Failed("the zero of the resummed beta function does not converge".into()))
            }
        }
    }
}

/// g*, the zero of the resummed β(g)/g.
fn fixed_point(method: Method) -> Result<Estimate> {
    static KNOWN: [OnceBox<Estimate>; 4] = [const { OnceBox::new() }; 4];
    let find = || Ok(Box::new(Problem::named("gstar", None)?.alone(method, Tuning::default())?.estimate()));
    KNOWN[method as usize].get_or_try_init(find).copied()
}

/// Resums the [`series`](super::series) with this name at `point`, which by
/// default is ε = 1 or the fixed point. The name `gstar` gives that fixed point.
///
/// # Errors
/// If the name is unknown, if the point or a parameter is out of range, or if the method finds no sum.
pub fn resum(name: &str, method: Method, point: Option<&Number>) -> Result<Resummed> {
    Problem::named(name, point)?.sum(method, Tuning::default())
}

/// The same by [`Method::Homographic`], with some of its parameters fixed.
///
/// # Errors
/// If the name is unknown, if the point or a parameter is out of range, or if the method finds no sum.
pub fn resum_tuned(name: &str, fixed: Tuning, point: Option<&Number>) -> Result<Resummed> {
    Problem::named(name, point)?.sum(Method::Homographic, fixed)
}

/// The name and description of all that [`resum`] takes: the series that diverge and are long enough.
pub fn summable_names() -> impl Iterator<Item = (&'static str, &'static str)> {
    let is_summable = |name| large_order(Variable::of(name)).is_ok() && Problem::named(name, None).is_ok();
    [("gstar", "fixed point of the g expansion")]
        .into_iter()
        .chain(series_names().filter(move |(name, _)| is_summable(name)))
}
