//! Everything taken from elsewhere, each figure with its source.
//!
//! In a series a decimal is good to half a unit of its last digit, unless it
//! states an error; integers and fractions are exact. "The paper" is Caracciolo,
//! Causo and Pelissetto, "End-to-end distribution function for dilute polymers".

use crate::Result;
use crate::exact::{Exact, Scalar, Series};
use crate::precise::{Measured, Real};

/// The w³ coefficient of the β function in minimal subtraction, as a fraction.
/// It takes three-loop poles of c̃, one loop more than the paper's diagrams.
pub const TWO_LOOP_BETA: (i64, i64) = (-21, 2);

/// ν and γ through ε⁴, from 1/ν and η of the O(n) model at n = 0, as compiled by J. Henriksson, arXiv:2201.09520.
/// The diagrams confirm both through ε², and the two-point function confirms η at ε³.
pub fn epsilon_exponents() -> Result<[Series<Exact>; 2]> {
    let series = |terms: [&str; 5]| {
        Result::Ok(Series::new(0, terms.into_iter().map(str::parse).collect::<Result<_>>()?))
    };
    let inverse_nu = series([
        "2",
        "-1/4",
        "-11/128",
        "33/256*zeta(3) - 83/2048",
        "609/8192*zeta(3) + 11/10240*pi^4 - 465/1024*zeta(5) - 1395/131072",
    ])?;
    let eta: Series<Exact> = series(["0", "0", "1/64", "17/1024", "721/65536 - 33/2048*zeta(3)"])?;
    let nu = inverse_nu.recip()?;
    Ok([nu.clone(), nu * (-eta + 2)])
}

// Seven loops in d = 4 − ε at n = 0, from ε⁰ on: evaluated from the exact expressions of the same source.
pub const EPSILON_ETA: &str = "0 0 1/64 17/1024 -0.00836749404505206 0.0265046174866726 \
    -0.090730434012201 0.378512116395288 -1.79007143087526";
pub const EPSILON_INVERSE_NU: &str = "2 -1/4 -11/128 0.114425303922916 -0.287512950928946 \
    0.95613314472106 -3.85575454920376 17.7838832728113";
pub const EPSILON_OMEGA: &str = "0 1 -21/32 1.82360555638333 -6.28535784599087 26.8731908656621 \
    -130.007654845509 692.101347795432";

// Fixed dimension d = 3 at n = 0, from g⁰ on, with 1/ν = 2 − η + η₂: P. Ribeca,
// github.com/PaoloRibeca/ReBar, data under CC BY 4.0. Orders above g⁸ rest on
// that one preprint.
pub const G_BETA: &str = "0 -1 1 -0.4398148148 0.3899226899 -0.44731609574656(44) 0.63385568(16) \
    -1.0349297(11) 1.8985890(43) -3.8343063(76) 8.419387(64) -19.91716(17)";
pub const G_ETA: &str = "0 0 1/108 0.0007713750289 0.001589870572158(44) -0.0006606155(23) \
    0.0014103411(57) -0.0019018847(77) 0.003475878(13) -0.006619203(51) 0.01396951(15)";
pub const G_ETA_2: &str = "0 -1/4 1/16 -0.03576727295 0.034374846499354(83) -0.040895836(21) \
    0.05970504(14) -0.09928485(41) 0.1849916(15) -0.3782535(30) 0.839459(18)";

/// The constant a of the large-order behaviour (−a)ᵏ k! in d = 4 − ε, 3/(n + 8).
pub const EPSILON_LARGE_ORDER: &str = "3/8";
/// The same in d = 3: the instanton's 0.147774232 times 9/(n + 8).
pub const G_LARGE_ORDER: &str = "0.166246011";
/// The fixed point that the paper uses after (4.7).
pub const G_STAR_OF_PAPER: &str = "1.39";
/// The same from the g-series: Guida and Zinn-Justin (1998).
pub const G_STAR_OF_SERIES: &str = "1.413";

/// The g⁴ term of b₂ in d = 3 over its g² term, as (4.7) of the paper quotes it from Campostrini et al. (1998).
pub const G_B2_QUARTIC_RATIO: &str = "0.0465896";

/// ⟨R²⟩/⟨R_g²⟩ of the infinite self-avoiding walk in d = 3: Clisby and Dünweg (2016), whose text we have not checked it
/// against. The walks in `reference/inner-pairs.csv` agree.
pub const END_TO_GYRATION: f64 = 6.25353;

/// ν and γ in d = 3 today: Clisby and Dünweg (2016), and Clisby (2017).
pub const MODERN_EXPONENTS: [&str; 2] = ["0.58759700(40)", "1.15695300(95)"];
/// The same as the paper has them, before (2.21).
pub const PAPER_EXPONENTS: [&str; 2] = ["0.58758(7)", "1.1575(6)"];
/// ν and γ in d = 2, Nienhuis's exact values.
pub const PLANAR_EXPONENTS: [&str; 2] = ["3/4", "43/32"];
/// S_M, S_Z and b₂ in d = 3, as the paper quotes them.
pub const TWO_POINT_CONSTANTS: [&str; 3] = ["0.9997(1)", "1.0005(1)", "-0.0003(1)"];
/// The same in d = 2.
pub const PLANAR_TWO_POINT_CONSTANTS: [&str; 3] = ["1.0001(2)", "0.9998(4)", "0.00015(20)"];

/// γ of the SAW-ν shape: Zheng, Zerze, Borgia, Mittal, Schuler and Best (2018).
pub const SAW_NU_GAMMA: f64 = 1.1615;
/// Their b in R_rms = b·N^ν, in nm.
pub const SAW_NU_PREFACTOR: f64 = 0.55;
/// The distance between neighbouring Cα atoms of a protein, in nm.
pub const PEPTIDE_BOND_LENGTH: f64 = 0.38;

/// The correction-to-scaling exponent Δ in d = 3: Clisby and Dünweg, Phys. Rev. E 94, 052102 (2016).
pub const CORRECTION_EXPONENT: &str = "0.528(8)";

/// Reads one of the series above, each coefficient as the interval it spans.
pub fn series(text: &str, bits: u32) -> Result<Series<Real>> {
    let terms = text.split_whitespace().map(|term| Ok(Real::spanning(&Measured::printed(term)?, bits)));
    Ok(Series::new(0, terms.collect::<Result<_>>()?))
}
