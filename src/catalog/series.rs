//! The named series: exact as far as they can be, then decimal.

use std::fmt;

use once_cell::race::OnceBox;

use super::Quantity;
use crate::Result;
use crate::error::require;
use crate::exact::{Exact, Scalar, Series};
use crate::named::unknown;
use crate::precise::{Decimal, Digits, Real, decimal};
use crate::special::{Expansion, moments};
use crate::theory::crossover::series::{first_order, from_the_flow};
use crate::theory::interior::loops;
use crate::theory::three_dimensions::{self, TwoPoint};
use crate::theory::{Function, Order, Parameters, diagrams, inputs};

/// The precision of coefficients that rest on decimal inputs, far above theirs.
const BITS: u32 = 448;
/// How far a series with no end is shown unless more is asked.
const DEFAULT_ORDER: u32 = 6;

/// What a series is expanded in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Variable {
    /// ε = 4 − d.
    Epsilon,
    /// The coupling g in d = 3. These names end in `_g`.
    Coupling,
    /// x = Q².
    MomentumSquared,
    /// The solvent quality z in d = 3. These names end in `_z`.
    SolventQuality,
}

impl Variable {
    /// The variable of the series with this name.
    pub fn of(name: &str) -> Self {
        match name {
            _ if name.ends_with("_g") => Self::Coupling,
            _ if name.ends_with("_z") => Self::SolventQuality,
            _ if IN_MOMENTUM.iter().any(|(known, ..)| *known == name) => Self::MomentumSquared,
            _ => Self::Epsilon,
        }
    }
}

impl fmt::Display for Variable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Epsilon => "eps",
            Self::Coupling => "g",
            Self::MomentumSquared => "x",
            Self::SolventQuality => "z",
        })
    }
}

/// One coefficient of a series.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Term {
    /// The power of the variable.
    pub order: i32,
    /// The closed form, unless the coefficient rests on a decimal input.
    pub exact: Option<Exact>,
    /// The digits asked, or as many as that input supports.
    pub value: Decimal,
    /// A bound on what the errors of decimal inputs do to it, if it rests on any.
    pub error: Option<f64>,
    /// Why the value is in doubt, if it rests on a disputed reading of the paper. At present none does.
    pub caveat: Option<&'static str>,
}

/// A named series, and how to make it. The argument is the order that is asked of a series that does not end.
type Entry = (&'static str, &'static str, fn(u32) -> Result<Tabulated>);

const IN_EPSILON: [Entry; 14] = [
    ("f0", "amplitude of f at small rho, (3.21)", |_| Tabulated::closed(Order::Third.origin_amplitude()?)),
    ("ftilde_inf", "amplitude of the Fourier transform at large Q, (3.20) and (3.22)", |_| {
        Tabulated::closed(Order::Third.fourier_amplitude()?)
    }),
    ("f0_over_f0_ph", "f0 over that of the ansatz, (4.31)", |_| {
        Tabulated::closed(
            Order::Third.origin_amplitude()?.over(&third_order_parameters()?.ansatz_origin_amplitude()?)?,
        )
    }),
    ("D0", "leading amplitude of the two-point function at large Q, (4.11)", |_| {
        Tabulated::closed(amplitude(0)?)
    }),
    ("D1", "first correction to the two-point function at large Q, (4.8)", |_| {
        Tabulated::closed(amplitude(1)?)
    }),
    ("D2", "second correction to the two-point function at large Q, (4.8)", |_| {
        Tabulated::closed(amplitude(2)?)
    }),
    ("D1_plus_D2", "D1 + D2, (4.14)", |_| Tabulated::closed(amplitude(1)? + amplitude(2)?)),
    ("b3", "Q^6 term of the inverse two-point function, (4.5)", |_| {
        Tabulated::closed(Order::Third.inverse_coefficient(3)?)
    }),
    ("b4", "Q^8 term of the inverse two-point function, (4.5)", |_| {
        Tabulated::closed(Order::Third.inverse_coefficient(4)?)
    }),
    ("b5", "Q^10 term of the inverse two-point function, (4.5)", |_| {
        Tabulated::closed(Order::Third.inverse_coefficient(5)?)
    }),
    ("omega", "correction-to-scaling exponent", |_| Tabulated::quoted(read(inputs::EPSILON_OMEGA)?)),
    ("w_star", "fixed point of the renormalized coupling, (3.11)", |_| {
        Tabulated::closed(renormalized()?.fixed_point)
    }),
    ("alpha1", "first coefficient of N/xi^2, (3.7)", |_| {
        Tabulated::closed(renormalized()?.length.coefficient(1)?)
    }),
    ("alpha2", "second coefficient of N/xi^2, (3.7)", |_| {
        Tabulated::closed(renormalized()?.length.coefficient(2)?)
    }),
];

const IN_COUPLING: [Entry; 10] = [
    ("D_g", "decay constant of the tail, (4.44)", |_| Tabulated::in_coupling("D")),
    ("f_inf_g", "amplitude of the tail, (4.45)", |_| Tabulated::in_coupling("f_inf")),
    ("b2_g", "b2, (4.7)", |_| Tabulated::in_coupling("b2")),
    ("S_M_g", "S_M, (4.23)", |_| Tabulated::in_coupling("S_M")),
    ("S_Z_g", "S_Z, (4.22)", |_| Tabulated::in_coupling("S_Z")),
    ("nu_g", "size exponent", |_| Tabulated::in_coupling("nu")),
    ("gamma_g", "entropic exponent", |_| Tabulated::in_coupling("gamma")),
    ("eta_g", "anomalous dimension", |_| Tabulated::quoted(read(inputs::G_ETA)?)),
    ("omega_g", "slope of the beta function", |_| Tabulated::quoted(read(inputs::G_BETA)?.derivative())),
    ("beta_g", "beta function", |_| Tabulated::quoted(read(inputs::G_BETA)?)),
];

const IN_MOMENTUM: [Entry; 8] = [
    ("ftilde1", "eps coefficient of the Fourier transform, (3.13)", |order| {
        Tabulated::taylor("ftilde1", order)
    }),
    ("ftilde2", "eps^2 coefficient of the Fourier transform, (3.14)", |order| {
        Tabulated::taylor("ftilde2", order)
    }),
    ("ftilde3", "eps^3 coefficient of the Fourier transform", |order| Tabulated::taylor("ftilde3", order)),
    ("b_hat", "eps^2 coefficient of the inverse two-point function, (4.5)", |order| {
        Tabulated::closed(Series::new(2, (2..=order).map(moments::b_hat).collect::<Result<_>>()?))
    }),
    ("b_hat3", "its eps^3 coefficient", |order| {
        let coefficients = Order::Third.inverse_coefficients(order)?;
        Tabulated::closed(Series::new(
            2,
            coefficients.iter().map(|b| b.coefficient(3)).collect::<Result<_>>()?,
        ))
    }),
    ("g1", "g1, (A.45)", |order| Tabulated::taylor("g1", order)),
    ("g2", "g2, (A.48)", |order| Tabulated::taylor("g2", order)),
    ("g3", "g3, (A.51)", |order| Tabulated::taylor("g3", order)),
];

const IN_Z: [Entry; 3] = [
    ("swelling_z", "alpha^2, the mean square size over that at the theta point", |_| {
        Ok(Tabulated { exact: first_order()?.swelling, enclosed: from_the_flow(BITS)?.swelling })
    }),
    ("M4_z", "moment ratio <R^4>/<R^2>^2", |_| {
        Ok(Tabulated { exact: first_order()?.m4, enclosed: from_the_flow(BITS)?.m4 })
    }),
    ("swelling_g_z", "the mean square radius of gyration over that at the theta point", |_| {
        let exact = loops::gyration_to_first_order()?;
        let enclosed = read(&format!("1 {} {}", exact.coefficient(1)?, loops::gyration_second_order()))?;
        Ok(Tabulated { exact, enclosed })
    }),
];

/// The quantities whose series in ε comes from their formula. That of A* would need √2, which the ring lacks.
fn formulas() -> impl Iterator<Item = Quantity> {
    Quantity::ALL
        .iter()
        .copied()
        .filter(|&quantity| quantity.has_formula() && quantity != Quantity::PoleAmplitude)
}

/// Each series' name and description.
pub fn series_names() -> impl Iterator<Item = (&'static str, &'static str)> {
    let named = |(name, description, _): Entry| (name, description);
    let later = IN_COUPLING.into_iter().chain(IN_MOMENTUM).chain(IN_Z).map(named);
    IN_EPSILON
        .into_iter()
        .map(named)
        .chain(formulas().map(|quantity| (quantity.name(), quantity.description())))
        .chain(later)
}

fn read(text: &str) -> Result<Series<Real>> {
    inputs::series(text, BITS)
}

fn renormalized() -> Result<diagrams::Renormalized> {
    diagrams::renormalize(&diagrams::Diagrams::new()?)
}

/// A series twice over: in closed form, and enclosed, which may reach further.
pub(crate) struct Tabulated {
    pub exact: Series<Exact>,
    pub enclosed: Series<Real>,
}

fn enclose(exact: &Series<Exact>) -> Result<Series<Real>> {
    exact.map(|c| Real::constant(c, BITS))
}

/// The leading coefficients that are exact rationals.
fn rational_part(series: &Series<Real>) -> Result<Series<Exact>> {
    let rational = |n| Some(series.coefficient(n).ok()?.to_rational()?.to_string().parse());
    Ok(Series::new(0, (0..series.order()).map_while(rational).collect::<Result<_>>()?))
}

/// Everything through ε³.
fn third_order_parameters() -> Result<Parameters<Series<Exact>>> {
    Order::Third.parameters()?.map(|series| Ok(series.clone().truncated(4)))
}

/// The same, enclosed.
pub(crate) fn epsilon_parameters() -> Result<Parameters<Series<Real>>> {
    third_order_parameters()?.map(enclose)
}

/// D₀, D₁ or D₂ through ε³. They take a while, and several series and constants start from them.
fn amplitude(index: usize) -> Result<Series<Exact>> {
    static KNOWN: OnceBox<[Series<Exact>; 3]> = OnceBox::new();
    Ok(KNOWN.get_or_try_init(|| Order::Third.short_distance_amplitudes().map(Box::new))?[index].clone())
}

fn coupling_parameters() -> Result<Parameters<Series<Real>>> {
    let two_minus_eta = -read(inputs::G_ETA)? + 2;
    let nu = (read(inputs::G_ETA_2)? + &two_minus_eta).recip()?;
    let TwoPoint { b2, mass, inverse_residue } = three_dimensions::two_point(BITS)?;
    Ok(Parameters {
        mass,
        inverse_residue,
        b2,
        ..Parameters::new(Series::constant(Real::exact(3, BITS)), nu.clone(), nu * two_minus_eta)
    })
}

impl Tabulated {
    fn closed(exact: Series<Exact>) -> Result<Self> {
        Ok(Self { enclosed: enclose(&exact)?, exact })
    }

    fn quoted(enclosed: Series<Real>) -> Result<Self> {
        Ok(Self { exact: rational_part(&enclosed)?, enclosed })
    }

    /// The formula of the quantity with this name, in g.
    fn in_coupling(name: &str) -> Result<Self> {
        let (quantity, parameters) = (name.parse::<Quantity>()?, coupling_parameters()?);
        let rational = |series: &Series<Real>| match series.as_halves() {
            Some(halves) => Ok(Series::ratio(halves, 2)),
            None => rational_part(series),
        };
        Ok(Self {
            exact: quantity.formula(&parameters.map(rational)?)?,
            enclosed: quantity.formula(&parameters)?,
        })
    }

    /// That of the function with this name.
    fn taylor(name: &str, order: u32) -> Result<Self> {
        let expansion = name.parse::<Function>()?.expansion()?;
        Self::closed(expansion.ok_or_else(|| crate::Error::NotExact(name.into()))?.taylor(order)?)
    }

    fn from_formula(quantity: Quantity) -> Result<Self> {
        let seven_loops = || {
            let (nu, eta) = (read(inputs::EPSILON_INVERSE_NU)?.recip()?, read(inputs::EPSILON_ETA)?);
            let dimension = -Series::variable(eta.order()) + 4;
            quantity.formula(&Parameters::new(dimension, nu.clone(), nu * (-eta + 2)))
        };
        let enclosed = match quantity {
            Quantity::Nu
            | Quantity::Gamma
            | Quantity::Alpha
            | Quantity::Theta
            | Quantity::Delta
            | Quantity::Sigma
            | Quantity::SigmaWall => seven_loops()?,
            // It is known to one order more than ν.
            Quantity::Eta => read(inputs::EPSILON_ETA)?,
            _ => return Self::closed(closed_formula(quantity)?),
        };
        Ok(Self { exact: quantity.formula(&Order::Third.parameters()?)?, enclosed })
    }
}

fn closed_formula(quantity: Quantity) -> Result<Series<Exact>> {
    let parameters = third_order_parameters()?;
    let Some(k) = quantity.moment_index() else { return quantity.formula(&parameters) };
    // Unlike (4.51), the series keep b₃, b₄ and b₅.
    let at_k = |d: &Exact| Expansion::new(d.clone()).coefficient_at(k);
    parameters.moment_from(k, Order::Third.two_point_coefficient()?.map(at_k)?)
}

/// The series with this name; `order` matters only to those in Q², which do not end.
pub(crate) fn tabulated(name: &str, order: u32) -> Result<Tabulated> {
    let mut entries = IN_EPSILON.into_iter().chain(IN_COUPLING).chain(IN_MOMENTUM).chain(IN_Z);
    match (entries.find(|(known, ..)| *known == name), formulas().find(|quantity| quantity.name() == name)) {
        (Some((.., make)), _) => make(order),
        (_, Some(quantity)) => Tabulated::from_formula(quantity),
        _ => Err(unknown("series", name, series_names().map(|(name, _)| name))),
    }
}

/// The coefficients of a named series from its first through `order`, or as far
/// as it is known. Series in Q² go to order 6 by default and to 200 at most.
///
/// # Errors
/// If the name is unknown, or the order or the digits are past what is known.
pub fn series(name: &str, order: Option<u32>, digits: Digits) -> Result<Vec<Term>> {
    let limit = moments::LARGEST_INDEX;
    require!(order.is_none_or(|order| order <= limit), Limit, "the order is limited to {limit}");
    let Tabulated { exact, enclosed } = tabulated(name, order.unwrap_or(DEFAULT_ORDER))?;
    let known = exact.order().max(enclosed.order()) - 1;
    let last = order.map_or(known, |order| order as i32);
    require!(last <= known, Limit, "{name} is known through order {known} only, got order {last}");
    let term = |order| {
        let exact = exact.coefficient(order).ok();
        let mut value = match &exact {
            Some(closed) => decimal(closed, digits)?,
            None => Decimal::supported(&enclosed.coefficient(order)?, digits)?,
        };
        let error = exact.is_none().then(|| enclosed.coefficient(order)?.to_measured()).transpose()?;
        let measured = error.filter(|measured| !measured.is_exact());
        // The series in z are printed with their errors, so their digits must reach those.
        if let Some(measured) = measured.as_ref().filter(|_| Variable::of(name) == Variable::SolventQuality) {
            let place = measured.error().to_f64().log10().floor() as i32 - 1;
            let units = (measured.value().0.clone()
                / rug::Rational::from_f64(10_f64.powi(place)).unwrap_or_default())
            .round();
            if units.numer().to_string().trim_start_matches('-').len() <= digits.get() as usize {
                value = Decimal::from_scaled(units.numer(), place.into());
            }
        }
        let error = measured.map(|measured| measured.error().to_f64()).filter(|&error| error > 0.0);
        Ok(Term { order, exact, value, error, caveat: None })
    };
    (exact.valuation().min(0)..=last).map(term).collect()
}
