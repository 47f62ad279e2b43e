//! The distribution of the end-to-end distance at one solvent quality, and a closed form from the theory.

use eedf::precise::Digits;
use eedf::theory::{Dimension, EndToEnd, Shape};

fn main() -> eedf::Result<()> {
    let chain = EndToEnd::new(Dimension::Three, Shape::Crossover(1.0), 5.0)?;
    for distance in [1.0, 3.0, 5.0, 10.0] {
        println!("R = {distance:4}: density {:.5}, CDF {:.5}", chain.pdf(distance), chain.cdf(distance));
    }
    for term in eedf::catalog::series("M4", Some(2), Digits::new(30)?)? {
        println!("the eps^{} term of M4 is {}", term.order, term.value);
    }
    Ok(())
}
