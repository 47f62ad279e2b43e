//! `eedf summary`: the paper's main results on one screen.

use super::arguments;
use super::output::{Cell, Format, Output, Sheet};
use crate::Result;
use crate::catalog;
use crate::precise::Digits;
use crate::theory::{Dimension, Exponents};

const OPENING: &str = "\
The distance R between the ends of a long polymer in a good solvent has a universal distribution f(rho), where
rho^2 = 2d R^2/<R^2>. It rises like f0 (rho/2)^theta, and decays like f_inf rho^sigma exp(-D rho^delta).
The usual ansatz, rho^theta exp(-D_ph rho^delta), is close to it. These are the results that say how close.
Numbers such as (4.32) are equations of Caracciolo, Causo and Pelissetto, J. Chem. Phys. 112, 7693 (2000).";
const CLOSING: &str = "\
0.143510(17) means 0.143510 +- 0.000017. L = 1 - 1/2^2 + 1/4^2 - 1/5^2 + ..., and gamma_E is Euler's constant.
For every series and constant, through eps^3, run eedf table. To test your own data, run eedf compare.";

/// Each constant with the reason to know it.
const CONSTANTS: [(&str, &str); 9] = [
    ("theta", "the ends avoid each other with this power, (2.12)"),
    ("f0_spectral", "the amplitude of that power, from the whole curve"),
    ("delta", "the tail falls faster than a Gaussian, which has 2, (2.9)"),
    ("sigma", "the power before the exponential, (2.10)"),
    ("D", "the decay constant of the tail, (4.32)"),
    ("f_inf", "the amplitude of the tail, (4.33)"),
    ("D_over_D_ph", "the ansatz has the decay constant right to 1%, (4.46)"),
    ("f_inf_over_f_ph", "the ansatz has the amplitude of the tail nearly as well, (4.47)"),
    ("M4", "<R^4>/<R^2>^2, which is 5/3 for a Gaussian chain, (4.51)"),
];

/// Each coefficient as its series, its order in ε, and the reason to know it.
const COEFFICIENTS: [(&str, i32, &str); 6] = [
    ("f0", 1, "The amplitude f0 is 1/(16 pi^2) in d = 4. Its first correction, (3.21):"),
    ("D", 1, "The decay constant D is 1/4 in d = 4. Its first correction, (4.32):"),
    ("f0_over_f0_ph", 2, "The ansatz is exact at first order. At second order it first misses f0, (4.31):"),
    ("D_over_D_ph", 2, "At second order it misses D by much less, (4.46):"),
    ("b2", 2, "The two-point function is almost a simple pole, since its Q^4 term is tiny, (4.5):"),
    ("M4", 2, "M4 is 3/2 + eps/32 at first order. Its second order, (4.51):"),
];

/// Print the paper's main results, each explained
#[derive(clap::Args)]
#[command(after_help = "Example:\n  eedf summary --digits 50")]
pub struct Arguments {
    /// Significant digits of the exact coefficients
    #[arg(long, default_value = "40", value_parser = arguments::digits, value_name = "N")]
    digits: Digits,
}

impl Arguments {
    pub fn run(self, format: Format) -> Result<Output> {
        let (exponents, mut constants) = (Exponents::modern(Dimension::Three), Vec::new());
        for (name, meaning) in CONSTANTS {
            let value = Cell::Measured(catalog::constant(name, &exponents, Digits::DOUBLE)?.rounded);
            constants.push(vec![name.into(), value, meaning.into()]);
        }
        let (mut rows, mut lines) =
            (Vec::new(), vec!["In eps = 4 - d the coefficients are exact.".to_owned()]);
        for (name, order, meaning) in COEFFICIENTS {
            let terms = catalog::series(name, Some(order as u32), self.digits)?;
            for term in terms.into_iter().filter(|term| term.order == order) {
                let (exact, value) = (Cell::from(term.exact.map(Cell::Closed)), Cell::plain(term.value));
                let (form, digits) = (exact.text(), value.text());
                lines.push(format!("\n{meaning}\n  eps^{order} term of {name} = {form}\n    = {digits}"));
                rows.push(vec![name.into(), value, meaning.into(), Cell::Integer(order.into()), exact]);
            }
        }
        let mut sheets =
            vec![Sheet::new(&["name", "value±error", "meaning"], constants).titled("In three dimensions:")];
        if format != Format::Table {
            sheets.push(Sheet::new(&["name", "value±error", "meaning", "order", "exact"], rows));
            return Ok(Output::of(sheets));
        }
        Ok(Output::of(sheets)
            .opening_with(vec![OPENING.into()])
            .noting(lines)
            .noting([format!("\n{CLOSING}")]))
    }
}
