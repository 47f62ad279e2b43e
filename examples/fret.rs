//! The size of a chain from its FRET efficiency, for each shape that it may have.

use eedf::fret::Fret;
use eedf::input::Observed;
use eedf::precise::Estimate;

fn main() -> eedf::Result<()> {
    let experiment = Fret::new(5.4)?.with_bonds(91)?.with_linker(9);
    let conversion = experiment.convert(Observed::Efficiency(Estimate { value: 0.30, error: 0.02 }))?;
    for chain in &conversion.candidates {
        println!("{:9} R_rms = {} nm", chain.shape.name(), chain.rms);
    }
    Ok(())
}
