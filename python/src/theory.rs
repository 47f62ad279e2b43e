//! Series, constants, functions, sums and the audit. Numbers cross as text, so that no digit is lost.

use eedf::catalog::{self, Method};
use eedf::precise::{Digits, Number};
use eedf::resum::{Divergent, Resummed, Tuning};
use eedf::theory::{Exponents, Function, Options};
use eedf::{Error, Result};
use pyo3::prelude::*;

use crate::call::{briefly, narrow, patiently};

fn parsed<T: std::str::FromStr<Err = Error>>(text: Option<String>) -> Result<Option<T>> {
    text.map(|text| text.parse()).transpose()
}

#[pyfunction]
pub fn names(py: Python<'_>, kind: &str) -> PyResult<Vec<(&'static str, &'static str)>> {
    briefly(py, || match kind {
        "series" => Ok(catalog::series_names().collect()),
        "constant" => Ok(catalog::constant_names().collect()),
        "evaluate" => {
            Ok(Function::ALL.iter().map(|function| (function.name(), function.description())).collect())
        }
        "resum" => Ok(catalog::summable_names().collect()),
        _ => {
            Err(Error::Invalid(format!("the kind must be series, constant, evaluate or resum, got '{kind}'")))
        }
    })
}

#[derive(IntoPyObject)]
pub struct Term {
    order: i32,
    value: String,
    exact: Option<String>,
    error: Option<f64>,
    caveat: Option<&'static str>,
}

#[pyfunction]
pub fn series(py: Python<'_>, name: String, order: Option<u64>, digits: u64) -> PyResult<Vec<Term>> {
    let (order, digits) = (order.map(|order| narrow("order", order)).transpose()?, narrow("digits", digits)?);
    let convert = |term: catalog::Term| Term {
        order: term.order,
        value: term.value.to_string(),
        exact: term.exact.map(|exact| exact.to_sympy()),
        error: term.error,
        caveat: term.caveat,
    };
    patiently(py, move || {
        Ok(catalog::series(&name, order, Digits::new(digits)?)?.into_iter().map(convert).collect())
    })
}

#[derive(IntoPyObject)]
pub struct Constant {
    text: String,
    method: String,
    exact: Option<String>,
    remark: Option<String>,
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct ChosenExponents {
    dim: u64,
    exponents: String,
    nu: Option<String>,
    gamma: Option<String>,
}

#[pyfunction]
pub fn constant(py: Python<'_>, name: String, digits: u64, chosen: ChosenExponents) -> PyResult<Constant> {
    let (digits, dim) = (narrow("digits", digits)?, narrow::<u32>("dim", chosen.dim)?);
    patiently(py, move || {
        let tabulated = match chosen.exponents.as_str() {
            "modern" => Exponents::modern(dim.try_into()?),
            "paper" => Exponents::paper(dim.try_into()?),
            other => return Err(Error::Invalid(format!("exponents must be modern or paper, got '{other}'"))),
        };
        let nu = parsed(chosen.nu)?.unwrap_or_else(|| tabulated.nu().clone());
        let gamma = parsed(chosen.gamma)?.unwrap_or_else(|| tabulated.gamma().clone());
        let constant = catalog::constant(&name, &tabulated.with(nu, gamma)?, Digits::new(digits)?)?;
        Ok(Constant {
            text: constant.to_string(),
            method: constant.method().to_owned(),
            exact: constant.closed_form().map(|exact| exact.to_sympy()),
            remark: constant.remark().map(str::to_owned),
        })
    })
}

#[pyfunction]
pub fn evaluate(
    py: Python<'_>,
    name: String,
    points: Vec<String>,
    digits: u64,
    r: String,
    epsilon: String,
    order: u64,
) -> PyResult<Vec<String>> {
    let (digits, order) = (narrow("digits", digits)?, narrow::<u32>("order", order)?);
    patiently(py, move || {
        let points = points.iter().map(|x| x.parse()).collect::<Result<Vec<Number>>>()?;
        let options = Options::new(r.parse()?, epsilon.parse()?)?.with_order(order.try_into()?);
        let values = name.parse::<Function>()?.evaluate(&points, &options, Digits::new(digits)?)?;
        Ok(values.iter().map(ToString::to_string).collect())
    })
}

#[derive(IntoPyObject)]
pub struct Sum {
    text: String,
    warnings: Vec<String>,
    parameters: Option<(f64, f64, f64)>,
}

impl From<Resummed> for Sum {
    fn from(sum: Resummed) -> Self {
        Self {
            text: sum.to_string(),
            warnings: sum.warnings().iter().map(ToString::to_string).collect(),
            parameters: sum.choice().map(|choice| (choice.b, choice.lambda, choice.q)),
        }
    }
}

/// The b, λ and q of the homographic sum.
type Fixed = [Option<f64>; 3];

fn tuning(fixed: Fixed) -> Tuning {
    let mut tuning = Tuning::default();
    [tuning.b, tuning.lambda, tuning.q] = fixed;
    tuning
}

#[pyfunction]
pub fn resum_named(
    py: Python<'_>,
    name: String,
    at: Option<String>,
    method: String,
    fixed: Fixed,
) -> PyResult<Sum> {
    patiently(py, move || {
        let at = parsed(at)?;
        let sum = match &*method {
            "homographic" => catalog::resum_tuned(&name, tuning(fixed), at.as_ref()),
            "joint" => catalog::resum(&name, Method::Joint, at.as_ref()),
            "pade" => catalog::resum(&name, Method::Pade, at.as_ref()),
            _ => catalog::resum(&name, Method::Conformal, at.as_ref()),
        };
        sum.map(Sum::from)
    })
}

/// Without the large-order constant only Padé approximants apply.
#[pyfunction]
pub fn resum_coefficients(
    py: Python<'_>,
    coefficients: Vec<String>,
    at: String,
    large_order: Option<String>,
    method: String,
    fixed: Fixed,
    digits: u64,
) -> PyResult<Sum> {
    let digits = narrow("digits", digits)?;
    patiently(py, move || {
        let (series, at) =
            (Divergent::from_text(&coefficients)?.with_digits(Digits::new(digits)?)?, at.parse()?);
        let sum = match (parsed(large_order)?, &*method) {
            (Some(large_order), "homographic") => series.homographic(&large_order, &at, tuning(fixed)),
            (Some(large_order), "joint") => series.joint(&large_order, &at),
            (Some(large_order), "pade") => series.by_both_methods(&large_order, &at).pade,
            (Some(large_order), _) => series.conformal(&large_order, &at),
            (None, _) => series.pade(&at),
        };
        sum.map(Sum::from)
    })
}

#[derive(IntoPyObject)]
pub struct Finding {
    id: &'static str,
    status: &'static str,
    weak: bool,
    printed: String,
    computed: String,
    note: String,
    sensitivity: Option<(f64, f64)>,
}

/// Every claim, if none is named.
#[pyfunction]
pub fn audit(py: Python<'_>, mut ids: Vec<String>) -> PyResult<Vec<Finding>> {
    if ids.is_empty() {
        ids.extend(eedf::audit::ids().into_iter().map(str::to_owned));
    }
    let find = |id: String| {
        let found = patiently(py, move || eedf::audit::finding(&id))?;
        py.check_signals()?;
        Ok(Finding {
            id: found.id,
            status: found.status.name(),
            weak: found.weak,
            printed: found.printed,
            computed: found.computed,
            note: found.note,
            sensitivity: found.sensitivity.map(|range| (range.sharpest, range.bluntest)),
        })
    };
    ids.into_iter().map(find).collect()
}
