//! Values to many digits beside python-flint and mpmath, from before the set-up to after the last digit is formatted.

mod common;

use std::time::Instant;

use common::{Outcome, Task, Timing};
use eedf::catalog;
use eedf::precise::{Digits, Number};
use eedf::theory::{Dimension, Exponents, Function, Options};

const CONSTANT: Task = Task { name: "", digits: 100_000, same: &[], alike: &[], threads: &[1, 2] };
const FUNCTION: Task = Task { digits: 50, threads: &[1], ..CONSTANT };
/// The peers whose names end in `given` have L and π beforehand, so their constants are timed apart.
const AT_DECIMALS: &[&str] = &["flint_decimals", "flint_decimals_given", "mpmath_decimals"];
const AT_HALVES: &[&str] = &["flint_halves", "flint_halves_given"];
const AT_THIRD_ORDER: &[&str] = &["flint_third_decimals"];

const TASKS: [Task; 11] = [
    Task { name: "L", same: &["flint_l"], alike: &["flint_catalan"], ..CONSTANT },
    Task { name: "A", same: &["flint_a"], alike: &["flint_catalan"], ..CONSTANT },
    Task { name: "T", alike: &["flint_l"], ..CONSTANT },
    Task { name: "D_ph", digits: 10_000, same: &["flint_decay"], ..CONSTANT },
    Task { name: "f_ph", digits: 10_000, same: &["flint_amplitude"], ..CONSTANT },
    Task { name: "decimals", same: AT_DECIMALS, ..FUNCTION },
    Task { name: "halves", same: AT_HALVES, ..FUNCTION },
    Task { name: "decimals", digits: 1000, same: AT_DECIMALS, ..FUNCTION },
    Task { name: "halves", digits: 1000, same: AT_HALVES, ..FUNCTION },
    Task { name: "third", same: AT_THIRD_ORDER, ..FUNCTION },
    Task { name: "third", digits: 1000, same: AT_THIRD_ORDER, ..FUNCTION },
];

/// 200 arguments up to 100: half-integers, or decimals of 15 places that lie between them.
fn arguments(task: &str) -> Vec<String> {
    const SCALE: u64 = 10_u64.pow(15);
    let decimal = |i: u64| {
        let x = i * SCALE / 2 - i * 618_033_988_749_897 % (SCALE / 2);
        format!("{}.{:015}", x / SCALE, x % SCALE)
    };
    (1..=200).map(|i| if task == "halves" { format!("{i}/2") } else { decimal(i) }).collect()
}

fn perform(task: &str, digits: u32) -> Outcome<Timing> {
    let (texts, digits) = (arguments(task), Digits::new(digits)?);
    let clock = Instant::now();
    let values = if matches!(task, "decimals" | "halves" | "third") {
        let points = texts.iter().map(|text| text.parse()).collect::<Result<Vec<Number>, _>>()?;
        if task == "third" { Function::Ftilde3 } else { Function::Ftilde2 }
            .evaluate(&points, &Options::default(), digits)?
            .iter()
            .map(ToString::to_string)
            .collect()
    } else {
        let exponents = Exponents::modern(Dimension::Three).with("0.587597".parse()?, "1.156953".parse()?)?;
        vec![catalog::constant(task, &exponents, digits)?.to_string()]
    };
    Ok(Timing { seconds: clock.elapsed().as_secs_f64(), values })
}

fn main() -> Outcome<()> {
    common::run(&TASKS, perform)
}
