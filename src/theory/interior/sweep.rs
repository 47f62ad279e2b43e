//! One pair at many z and many sizes, for a fit. The mean of a function f(R²) is one contour integral,
//!
//! ⟨f⟩ = ∫ dk/(2πi) F(k) ⟨R²ᵏ⟩,   F(k) = ∫ x^(−k−1) f(x) dx,
//!
//! over the interpolated shapes. That is a hundred times as fast as making the pair's distribution.

use num_complex::Complex64 as Complex;

use super::Pair;
use super::growth::Step;
use super::model::Model;
use super::shapes::{self, LINE, NODES, Shapes};
use super::whole::AllPairs;
use crate::Result;
use crate::precise::Estimate;
use crate::theory::curve::moments::ln_rising;

/// F(k) at the nodes of the contour, times ⟨R²ᵏ⟩/cₖ⟨R²⟩ᵏ. The function f must be 1 at the origin, and decay.
pub struct Kernel(Vec<Complex>);

impl Kernel {
    pub fn new(transform: impl Fn(Complex) -> Complex) -> Self {
        let at = |k: Complex| transform(k) * (ln_rising(3.0, k) + k * (2.0_f64 / 3.0).ln()).exp();
        Self((0..NODES).map(|node| at(LINE.node(node))).collect())
    }
}

/// The labels on a pair of monomers. Their linkers lengthen the segment, and change neither its shape nor the chain.
pub struct Labels {
    pair: Pair,
    steps: Vec<Step>,
    /// The length of both linkers, as a share of the chain's.
    linkers: f64,
}

/// The labels at one z.
pub struct Signal {
    /// Their ⟨R²⟩ over that of the chain's ends.
    ln_square: f64,
    terms: Vec<Complex>,
}

/// The sizes of the chain in units of the labels' R_rms.
#[derive(Clone, Copy)]
pub struct ChainSizes {
    pub rms: Estimate,
    pub gyration: Estimate,
}

/// R_g over the R_rms of the ends.
pub fn gyration_over_rms(z: f64) -> Result<f64> {
    Ok(AllPairs::new(Model::central()?, z).r2_over_rg2().sqrt().recip())
}

impl Labels {
    pub fn new(pair: Pair, linkers: f64) -> Self {
        Self { pair, steps: pair.steps(), linkers }
    }

    fn logarithms(&self, model: &Model, z: f64) -> [f64; 2] {
        self.pair.logarithms(&self.steps, self.linkers, model, z)
    }

    pub fn chain_sizes(&self, z: Estimate) -> Result<ChainSizes> {
        let found = Model::estimates(z, |model, z| {
            let rms = (-self.logarithms(model, z)[1] / 2.0).exp();
            vec![rms, rms / AllPairs::new(model, z).r2_over_rg2().sqrt()]
        })?;
        Ok(ChainSizes { rms: found[0], gyration: found[1] })
    }

    pub fn at(&self, z: f64, kernel: &Kernel) -> Result<Signal> {
        let [ln_swelling, ln_square] = self.logarithms(Model::central()?, z);
        let segment = Shapes::central()?.of_segment(z * self.pair.share().sqrt(), 1 + NODES);
        let terms = segment.with_tails(ln_swelling).skip(1).zip(&kernel.0).map(|(own, kernel)| own * kernel);
        Ok(Signal { ln_square, terms: terms.collect() })
    }
}

impl Signal {
    /// ⟨f⟩ in a chain whose ends have this log R_rms.
    pub fn mean(&self, ln_size: f64) -> f64 {
        shapes::integral(&self.terms, 2.0 * ln_size + self.ln_square)
    }
}
