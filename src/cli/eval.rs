use super::arguments;
use super::output::{Cell, Output, Sheet};
use crate::Result;
use crate::precise::{Digits, Number};
use crate::theory::{Function, Options, Order};

/// Evaluate a function of the expansion in eps
///
/// Arguments run from 0 to 1e12, with up to 10000 digits; those of f and f1 to f3 to 30, with up to 1000.
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  eedf eval ftilde2 0.5 10 1e6 --digits 30\n  eedf eval N2 1/3 --r 2\n  eedf eval f 1 2 --order 3"
)]
pub struct Arguments {
    /// The function
    #[arg(required_unless_present = "list")]
    function: Option<String>,
    /// Its arguments, each exact: x = Q^2, or rho for f and f1 to f3
    #[arg(
        value_name = "X",
        required_unless_present = "list",
        allow_negative_numbers = true,
        value_delimiter = ','
    )]
    points: Vec<String>,
    /// Significant digits
    #[arg(long, default_value = "20", value_parser = arguments::digits, value_name = "N")]
    digits: Digits,
    /// The arbitrary parameter of (A.7), from 0.001 to 1000
    #[arg(long, default_value = "1", allow_hyphen_values = true)]
    r: Number,
    /// The value of eps = 4 - d, for f and ftilde
    #[arg(long, default_value = "1", allow_hyphen_values = true, value_name = "E")]
    epsilon: Number,
    /// The last power of eps, 1 to 3, for f and ftilde
    #[arg(long, default_value = "2", value_parser = arguments::order, value_name = "K")]
    order: Order,
    /// List the functions
    #[arg(long)]
    list: bool,
}

impl Arguments {
    pub fn run(self) -> Result<Output> {
        let Some(name) = self.function.filter(|_| !self.list) else {
            return Ok(Output::names(
                Function::ALL.iter().map(|function| (function.name(), function.description())),
            ));
        };
        let function: Function = name.parse()?;
        let points = self.points.iter().map(|text| text.parse()).collect::<Result<Vec<Number>>>()?;
        let values = function.evaluate(
            &points,
            &Options::new(self.r, self.epsilon)?.with_order(self.order),
            self.digits,
        )?;
        let rows = self
            .points
            .iter()
            .zip(values)
            .map(|(x, value)| vec![x.trim().into(), Cell::Digits(value.to_string())]);
        Ok(Sheet::new(&["x", "value"], rows).into())
    }
}
