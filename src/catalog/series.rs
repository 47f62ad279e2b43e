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
}

impl Variable {
    /// The variable of the series with this name.
    pub fn of(name: &str) -> Self {
        match name {
            _ if name.ends_with("_g") => Self::Coupling,
            _ if IN_MOMENTUM.iter().any(|(known, _)| *known == name) => Self::MomentumSquared,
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
    /// Why the value is in doubt, if it rests on a disputed reading of the paper. At present none does.
    pub caveat: Option<&'static str>,
}

const IN_EPSILON: [(&str, &str); 14] = [
    ("f0", "amplitude of f at small rho, (3.21)"),
    ("ftilde_inf", "amplitude of the Fourier transform at large Q, (3.20) and (3.22)"),
    ("f0_over_f0_ph", "ratio to the ansatz, (4.31)"),
    ("D0", "leading amplitude of the two-point function at large Q, (4.11)"),
    ("D1", "its first correction, (4.8)"),
    ("D2", "its second correction, (4.8)"),
    ("D1_plus_D2", "their sum, (4.14)"),
    ("b3", "Q^6 term of the inverse two-point function, (4.5)"),
    ("b4", "its Q^8 term"),
    ("b5", "its Q^10 term"),
    ("omega", "correction-to-scaling exponent"),
    ("w_star", "fixed point of the renormalized coupling, (3.11)"),
    ("alpha1", "first coefficient of N/xi^2, (3.7)"),
    ("alpha2", "second coefficient of N/xi^2, (3.7)"),
];

const IN_COUPLING: [(&str, &str); 10] = [
    ("D_g", "decay constant of the tail, (4.44)"),
    ("f_inf_g", "amplitude of the tail, (4.45)"),
    ("b2_g", "b2, (4.7)"),
    ("S_M_g", "S_M, (4.23)"),
    ("S_Z_g", "S_Z, (4.22)"),
    ("nu_g", "size exponent"),
    ("gamma_g", "entropic exponent"),
    ("eta_g", "anomalous dimension"),
    ("omega_g", "slope of the beta function"),
    ("beta_g", "beta function"),
];

const IN_MOMENTUM: [(&str, &str); 8] = [
    ("ftilde1", "eps coefficient of the Fourier transform, (3.13)"),
    ("ftilde2", "eps^2 coefficient of the Fourier transform, (3.14)"),
    ("ftilde3", "eps^3 coefficient of the Fourier transform"),
    ("b_hat", "eps^2 coefficient of the inverse two-point function, (4.5)"),
    ("b_hat3", "its eps^3 coefficient"),
    ("g1", "g1, (A.45)"),
    ("g2", "g2, (A.48)"),
    ("g3", "g3, (A.51)"),
];

/// Each series' name and description.
pub fn series_names() -> impl Iterator<Item = (&'static str, &'static str)> {
    // The expansion of A* would need √2, which the ring lacks.
    let formulas = Quantity::ALL
        .iter()
        .filter(|&&quantity| quantity.has_formula() && quantity != Quantity::PoleAmplitude);
    let formulas = formulas.map(|quantity| (quantity.name(), quantity.description()));
    IN_EPSILON.into_iter().chain(formulas).chain(IN_COUPLING).chain(IN_MOMENTUM)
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

/// D₀, D₁ and D₂ through ε³. They take a while, and several series and constants start from them.
fn short_distance_amplitudes() -> Result<[Series<Exact>; 3]> {
    static KNOWN: OnceBox<[Series<Exact>; 3]> = OnceBox::new();
    KNOWN.get_or_try_init(|| Order::Third.short_distance_amplitudes().map(Box::new)).cloned()
}

fn coupling_parameters() -> Result<Parameters<Series<Real>>> {
    let read = |text| inputs::series(text, BITS);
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

    fn in_coupling(name: &str) -> Result<Self> {
        let beta = inputs::series(inputs::G_BETA, BITS)?;
        match name.parse().ok() {
            Some(Quantity::Eta) => Self::quoted(inputs::series(inputs::G_ETA, BITS)?),
            Some(quantity) => {
                let parameters = coupling_parameters()?;
                let rational = |series: &Series<Real>| match series.as_halves() {
                    Some(halves) => Ok(Series::ratio(halves, 2)),
                    None => rational_part(series),
                };
                Ok(Self {
                    exact: quantity.formula(&parameters.map(rational)?)?,
                    enclosed: quantity.formula(&parameters)?,
                })
            }
            None if name == "omega" => Self::quoted(beta.derivative()),
            None => Self::quoted(beta),
        }
    }

    fn in_momentum(name: &str, order: u32) -> Result<Self> {
        let function = name.parse().ok();
        Self::closed(match function.map(Function::expansion).transpose()?.flatten() {
            Some(expansion) => expansion.taylor(order)?,
            None if name == "b_hat3" => {
                let coefficients = Order::Third.inverse_coefficients(order)?;
                Series::new(2, coefficients.iter().map(|b| b.coefficient(3)).collect::<Result<_>>()?)
            }
            None => Series::new(2, (2..=order).map(moments::b_hat).collect::<Result<_>>()?),
        })
    }

    fn from_formula(quantity: Quantity) -> Result<Self> {
        let read = |text| inputs::series(text, BITS);
        let enclosed = match quantity {
            Quantity::Nu => read(inputs::EPSILON_INVERSE_NU)?.recip()?,
            Quantity::Eta => read(inputs::EPSILON_ETA)?,
            Quantity::Gamma => (-read(inputs::EPSILON_ETA)? + 2).over(&read(inputs::EPSILON_INVERSE_NU)?)?,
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
    let names = || series_names().map(|(name, _)| name);
    if names().all(|known| known != name) {
        return Err(unknown("series", name, names()));
    } else if let Some(quantity) = name.parse().ok().filter(|&quantity| Quantity::has_formula(quantity)) {
        return Tabulated::from_formula(quantity);
    } else if let Some(stem) = name.strip_suffix("_g") {
        return Tabulated::in_coupling(stem);
    }
    let renormalized = || diagrams::renormalize(&diagrams::Diagrams::new()?);
    let amplitude = |index: usize| Result::Ok(short_distance_amplitudes()?[index].clone());
    Tabulated::closed(match name {
        "f0" => Order::Third.origin_amplitude()?,
        "ftilde_inf" => Order::Third.fourier_amplitude()?,
        "f0_over_f0_ph" => {
            Order::Third.origin_amplitude()?.over(&third_order_parameters()?.ansatz_origin_amplitude()?)?
        }
        "D0" => amplitude(0)?,
        "D1" => amplitude(1)?,
        "D2" => amplitude(2)?,
        "D1_plus_D2" => amplitude(1)? + amplitude(2)?,
        "b3" => Order::Third.inverse_coefficient(3)?,
        "b4" => Order::Third.inverse_coefficient(4)?,
        "b5" => Order::Third.inverse_coefficient(5)?,
        "omega" => return Tabulated::quoted(inputs::series(inputs::EPSILON_OMEGA, BITS)?),
        "w_star" => renormalized()?.fixed_point,
        "alpha1" => renormalized()?.length.coefficient(1)?,
        "alpha2" => renormalized()?.length.coefficient(2)?,
        _ => return Tabulated::in_momentum(name, order),
    })
}

/// The coefficients of a named series from its first through `order`, or as far
/// as it is known. Series in Q² go to order 6 by default and to 200 at most.
pub fn series(name: &str, order: Option<u32>, digits: Digits) -> Result<Vec<Term>> {
    let limit = moments::LARGEST_INDEX;
    require!(order.is_none_or(|order| order <= limit), Limit, "the order is limited to {limit}");
    let Tabulated { exact, enclosed } = tabulated(name, order.unwrap_or(DEFAULT_ORDER))?;
    let known = exact.order().max(enclosed.order()) - 1;
    let last = order.map_or(known, |order| order as i32);
    require!(last <= known, Limit, "{name} is known through order {known} only, got order {last}");
    let term = |order| {
        let exact = exact.coefficient(order).ok();
        let value = match &exact {
            Some(closed) => decimal(closed, digits)?,
            None => Decimal::supported(&enclosed.coefficient(order)?, digits)?,
        };
        Ok(Term { order, exact, value, caveat: None })
    };
    (exact.valuation().min(0)..=last).map(term).collect()
}
