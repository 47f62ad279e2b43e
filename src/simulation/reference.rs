//! The runs in `reference/`, built into the program.

use crate::Result;
use crate::theory::Dimension;
use crate::walk::Run;

macro_rules! runs {
    ($lattice:literal) => {
        runs!($lattice: 500 1000 2000 4000 8000 16000 32000)
    };
    ($lattice:literal: $($steps:literal)*) => {
        [$(include_str!(concat!("../../reference/", $lattice, "-", $steps, ".json"))),*]
    };
}

/// Short walks on the cubic lattice. Their corrections to scaling are large, and so fix the amplitudes of those.
pub(super) fn short_runs() -> Result<Vec<Run>> {
    runs!("cubic": 62 125 250).iter().map(|file| Run::parse(file.as_bytes())).collect()
}

pub(super) fn runs(dimension: Dimension) -> Result<Vec<Run>> {
    let files = match dimension {
        Dimension::Two => runs!("square"),
        Dimension::Three => runs!("cubic"),
    };
    files.iter().map(|file| Run::parse(file.as_bytes())).collect()
}
