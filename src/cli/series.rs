use super::arguments::{self, Expansion};
use super::output::{Cell, Format, Output, Sheet};
use crate::Result;
use crate::catalog::{self, Term, Variable};
use crate::precise::{Digits, significant};

/// Print the coefficients of a series, in closed form and in decimals
///
/// A coefficient with no closed form rests on a decimal input, and has only the digits that input supports.
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  eedf series f0 --digits 40\n  eedf series D --expansion g\n  eedf series ftilde2 --order 4 --format equations"
)]
pub struct Arguments {
    /// The series; all of them if none is named
    #[arg(value_name = "NAME")]
    names: Vec<String>,
    /// Significant digits, up to 1000000
    #[arg(long, default_value = "20", value_parser = arguments::digits, value_name = "N")]
    digits: Digits,
    /// The last order to print: up to 200 for series in x = Q^2, which stop at 6 by default
    #[arg(long, value_parser = arguments::count::<u32>, value_name = "K")]
    order: Option<u32>,
    /// The expansion; NAME in g is the same as NAME_g
    #[arg(long, value_enum)]
    expansion: Option<Expansion>,
    /// List the names
    #[arg(long)]
    list: bool,
}

/// In a survey, a series that ends before the order asked is shown as far as it goes.
pub fn terms(name: &str, order: Option<u32>, digits: Digits, is_survey: bool) -> Result<Vec<Term>> {
    let has_end = is_survey && Variable::of(name) != Variable::MomentumSquared;
    let mut terms = catalog::series(name, order.filter(|_| !has_end), digits)?;
    terms.retain(|term| order.is_none_or(|last| i64::from(term.order) <= i64::from(last)));
    Ok(terms)
}

pub fn output(names: &[String], order: Option<u32>, digits: Digits, is_survey: bool) -> Result<Output> {
    let mut rows = Vec::new();
    let has_errors = !is_survey && names.iter().any(|name| Variable::of(name) == Variable::SolventQuality);
    for name in names {
        let variable = Variable::of(name);
        let row = |Term { order, exact, value, error, .. }| {
            let exact = exact.map_or(Cell::Empty, Cell::Closed);
            vec![
                Cell::Symbol(name.clone()),
                variable.to_string().into(),
                Cell::Integer(order.into()),
                Cell::Digits(value.to_string()),
                exact,
                error.map(|error| Cell::Digits(significant(error, 2))).into(),
            ]
        };
        rows.extend(terms(name, order, digits, is_survey)?.into_iter().map(row));
    }
    let columns = &["name", "variable", "order", "value", "exact", "error"][..5 + usize::from(has_errors)];
    rows.iter_mut().for_each(|row| row.truncate(columns.len()));
    Ok(Output::from(Sheet::new(columns, rows)))
}

impl Arguments {
    pub fn run(self, format: Format) -> Result<Output> {
        let all = catalog::series_names().filter(|(name, _)| Expansion::includes(self.expansion, name));
        if self.list {
            return Ok(Output::names(all));
        }
        let names: Vec<String> = match self.names[..] {
            [] => all.map(|(name, _)| name.to_owned()).collect(),
            _ => {
                self.names.iter().map(|name| Expansion::name(self.expansion, name)).collect::<Result<_>>()?
            }
        };
        let output = if format == Format::Equations { super::equations::output } else { output };
        output(&names, self.order, self.digits, self.names.is_empty())
    }
}
