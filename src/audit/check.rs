//! One comparison of something printed with something computed.

use crate::Result;
use crate::exact::{Exact, Series};
use crate::precise::{Estimate, Measured, significant};
use crate::special::moments;
use crate::statistics::propagate;

/// Two simulations agree within this many combined errors. By chance one
/// comparison in 2,000 fails.
pub const SIMULATION_ERRORS: f64 = 3.5;

pub type Checks = Result<Vec<Check>>;

/// How the two sides of a comparison are shown.
#[derive(Clone, Debug)]
pub struct Texts {
    pub printed: String,
    pub ours: String,
}

#[derive(Clone, Debug)]
pub enum Comparison {
    /// Closed forms that must be equal.
    Closed { printed: Exact, ours: Exact },
    /// Numbers that may differ by `tolerance`.
    Numbers { printed: f64, ours: f64, tolerance: f64 },
    /// An inequality between positive numbers.
    Ordered { smaller: f64, larger: f64 },
}

/// From best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Outcome {
    Agrees,
    /// It fails as printed, and all that is recorded in its place holds.
    Amended,
    Unexplained,
}

#[derive(Clone, Debug)]
pub struct Check {
    pub comparison: Comparison,
    pub texts: Texts,
    /// For an erratum, what holds in its place.
    pub amendments: Vec<Check>,
}

impl Check {
    fn new(comparison: Comparison, printed: impl ToString, ours: impl ToString) -> Self {
        let texts = Texts { printed: printed.to_string(), ours: ours.to_string() };
        Self { comparison, texts, amendments: Vec::new() }
    }

    /// Records an erratum: this check must fail, and that one hold.
    pub fn amended(mut self, amendment: Self) -> Self {
        self.amendments.push(amendment);
        self
    }

    /// A NaN agrees with nothing.
    pub fn agrees(&self) -> bool {
        match &self.comparison {
            Comparison::Closed { printed, ours } => printed == ours,
            Comparison::Numbers { printed, ours, tolerance } => (printed - ours).abs() <= *tolerance,
            Comparison::Ordered { smaller, larger } => smaller <= larger,
        }
    }

    /// The difference between two numbers as a share of what is allowed.
    pub fn strain(&self) -> f64 {
        match self.comparison {
            Comparison::Closed { .. } => 0.0,
            Comparison::Numbers { printed, ours, tolerance } => (printed - ours).abs() / tolerance,
            Comparison::Ordered { smaller, larger } => smaller / larger,
        }
    }

    pub fn outcome(&self) -> Outcome {
        match (self.agrees(), &self.amendments[..]) {
            (true, []) => Outcome::Agrees,
            // A quadrature that broke down refutes nothing.
            (false, [_, ..]) if self.strain().is_nan() => Outcome::Unexplained,
            (false, [_, ..]) if self.amendments.iter().all(Self::agrees) => Outcome::Amended,
            _ => Outcome::Unexplained,
        }
    }

    /// The comparisons that must hold: this one, or those in its place.
    pub fn evidence(&self) -> &[Self] {
        if self.amendments.is_empty() { std::slice::from_ref(self) } else { &self.amendments }
    }

    /// The share by which the printed side must move, up or down, to be sure to fail.
    /// An inequality can only fail when its larger side moves down.
    pub fn sensitivity(&self) -> f64 {
        match self.comparison {
            Comparison::Closed { .. } => 0.0,
            Comparison::Numbers { printed, ours, tolerance } => {
                (tolerance + (printed - ours).abs()) / printed.abs()
            }
            Comparison::Ordered { smaller, larger } => 1.0 - smaller / larger,
        }
    }
}

/// Reads a printed closed form, in which `A` and `b2_hat` may stand for their values.
pub fn form(printed: &str) -> Result<Exact> {
    let named = printed.replace('A', &format!("({})", moments::constant_a()?));
    named.replace("b2_hat", &format!("({})", moments::b_hat(2)?)).parse()
}

pub fn equal(printed: Exact, ours: Exact) -> Check {
    let (printed_text, our_text) = (printed.to_string(), ours.to_string());
    Check::new(Comparison::Closed { printed, ours }, printed_text, our_text)
}

pub fn closed(printed: &str, ours: Exact) -> Result<Check> {
    Ok(equal(form(printed)?, ours))
}

/// The printed coefficients of a series from order `first` on.
pub fn expansion(first: i32, printed: &[&str], ours: &Series<Exact>) -> Checks {
    (first..).zip(printed).map(|(order, term)| closed(term, ours.coefficient(order)?)).collect()
}

/// Two series, coefficient by coefficient over these orders.
pub fn same_series(
    orders: std::ops::RangeInclusive<i32>,
    printed: &Series<Exact>,
    ours: &Series<Exact>,
) -> Checks {
    orders.map(|order| Ok(equal(printed.coefficient(order)?, ours.coefficient(order)?))).collect()
}

pub fn read(printed: &str) -> Result<Estimate> {
    Ok((&Measured::printed(printed.trim_end_matches('…'))?).into())
}

/// A propagated value, which must exist.
pub fn defined(value: Option<Estimate>) -> Result<Estimate> {
    value.ok_or_else(|| crate::Error::Failed("a function of printed figures has no value".into()))
}

/// A function of two printed figures, with the error that theirs give it.
pub fn of_printed([one, other]: [&str; 2], f: fn([f64; 2]) -> f64) -> Result<Estimate> {
    defined(propagate([read(one)?, read(other)?], |values| Some(f(values))))
}

fn numbers(printed: &str, ours: Estimate, tolerance: impl Fn(f64) -> f64) -> Result<Check> {
    let Estimate { value, error } = read(printed)?;
    // Without an error, three digits more than were printed are enough to see the match.
    let digits = printed
        .trim_start_matches(['-', '0', '.'])
        .chars()
        .take_while(|c| c.is_ascii_digit() || *c == '.')
        .count();
    let shown = match ours.error {
        0.0 => crate::precise::Number::try_from(
            format!("{:.*e}", digits + 2, ours.value).parse().unwrap_or(ours.value),
        )?
        .to_string(),
        _ => ours.to_string(),
    };
    let comparison = Comparison::Numbers { printed: value, ours: ours.value, tolerance: tolerance(error) };
    Ok(Check::new(comparison, printed, shown))
}

/// A printed figure that we derive from the same inputs. It must match within
/// its own error, or else within its rounding and what our inputs leave open.
/// A figure that ends in `…` is cut off, not rounded.
pub fn figure(printed: &str, ours: Estimate) -> Result<Check> {
    numbers(printed, ours, |error| match () {
        () if printed.contains('(') => error,
        () if printed.ends_with('…') => 2.0 * error,
        () => error + ours.error + 1e-14 * ours.value.abs(),
    })
}

pub fn figures(printed: &[&str], ours: impl Fn(usize) -> Result<Estimate>) -> Checks {
    printed.iter().enumerate().map(|(index, text)| figure(text, ours(index)?)).collect()
}

/// A resummed value. The paper's parameters are not known, so the two errors must overlap.
pub fn overlapping(printed: &str, ours: Estimate) -> Result<Check> {
    numbers(printed, ours, |error| error + ours.error)
}

/// A result of the paper's simulation against that of ours.
pub fn simulated(printed: &str, ours: Estimate) -> Result<Check> {
    numbers(printed, ours, |error| SIMULATION_ERRORS * error.hypot(ours.error))
}

/// A printed formula, evaluated, against ours, to a relative `tolerance`.
pub fn close(printed: f64, ours: f64, tolerance: f64) -> Check {
    // Only digits well above the noise are shown, so that they are the same everywhere.
    let digits = (-tolerance.log10()).clamp(3.0, 7.0) as usize;
    let comparison = Comparison::Numbers { printed, ours, tolerance: tolerance * ours.abs() };
    Check::new(comparison, format!("{printed:.digits$e}"), format!("{ours:.digits$e}"))
}

/// The same at several arguments.
pub fn close_at(
    points: &[f64],
    tolerance: f64,
    printed: impl Fn(f64) -> f64,
    ours: impl Fn(f64) -> Result<f64>,
) -> Checks {
    points.iter().map(|&x| Ok(close(printed(x), ours(x)?, tolerance))).collect()
}

/// A `statement` that comes down to `smaller` ≤ `larger`.
pub fn at_most(statement: &str, smaller: f64, larger: f64) -> Check {
    let relation = if smaller <= larger { "<" } else { ">" };
    let ours = format!("{} {relation} {}", significant(smaller, 3), significant(larger, 3));
    Check::new(Comparison::Ordered { smaller, larger }, statement, ours)
}

/// A `statement` that our value lies between two figures.
pub fn between(statement: &str, [one, other]: [f64; 2], ours: f64) -> Check {
    let comparison =
        Comparison::Numbers { printed: one.midpoint(other), ours, tolerance: (one - other).abs() / 2.0 };
    Check::new(comparison, statement, significant(ours, 3))
}
