//! From the four diagrams of the model to f̃(Q), for all powers of Q at once.
//!
//! A function of x = Nq² is held as its coefficient cₖ in Σ cₖ(−x)ᵏ/k!, with k a
//! symbol. Then e⁻ˣ is 1, x·d/dx is k, and scaling x by λ multiplies by λᵏ.
//!
//! # Errors
//! The functions here fail in one way. Only if a step of the exact arithmetic is undefined, such as a coefficient
//! beyond the order to which it is known.

#![expect(clippy::missing_errors_doc, reason = "the head of the module says when")]

use crate::Result;
use crate::error::require;
use crate::exact::{Exact, Scalar, Series, Symbol};
use crate::special::Expansion;
use crate::special::moments::reduced_moment_in_dimension;

use super::inputs::TWO_LOOP_BETA;
use super::laplace::inverse_rising;

/// A series in a coupling whose coefficients are Laurent series in ε.
pub type Perturbative = Series<Series<Exact>>;

/// The four diagrams, as Laurent series in ε.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Diagrams {
    /// G_a of (3.2).
    pub a: Series<Exact>,
    /// G_b of (3.3).
    pub b: Series<Exact>,
    /// G_c of (3.4).
    pub c: Series<Exact>,
    /// G_d of (3.5).
    pub d: Series<Exact>,
}

impl Diagrams {
    /// The diagrams of the model (3.1), in d = 4 − ε.
    ///
    /// Summed over N with the weight exp(−τN), each is a product of loops and of free ends 1/(τ + q²). Its
    /// coefficient of (−q²)ᵏ is a pure power of τ, which turns back into a power of N over a Γ function.
    pub fn new() -> Result<Self> {
        let (half, k) = (Series::<Exact>::variable(4) / 2, Series::constant(Exact::from(Symbol::K)));
        // Each loop lowers the power of τ by ε/2. Three orders reach from a double pole to the finite part.
        let at_fixed_length = |loops: i64| {
            let shift = (half.clone() * loops).truncated(3);
            inverse_rising(&shift)?.over(&(shift + 1).gamma()?)
        };
        // The coefficients of 1/(1 + q²)² and of 1/(1 + q²)³.
        let two_ends = k.clone() + 1;
        let three_ends = two_ends.clone() * (k.clone() + 2) / 2;
        // In units of w̃ a loop has the factor Γ(d/2)/2. A closed one is Γ(1 − d/2) τ^(1 − ε/2).
        let unit = (-half.clone() + 2).gamma()? / 2;
        let closed_loop = unit.clone() * (half.clone() - 1).gamma()?;
        // The two ends sum the moments of the sunset twice. From u₂ on they are finite, and make W.
        let sunset = two_ends.clone() * reduced_moment_in_dimension(0)?
            + k * reduced_moment_in_dimension(1)?
            + Series::new(0, vec![Symbol::W.into()]);
        Ok(Self {
            a: -closed_loop.clone() * &two_ends * at_fixed_length(1)?,
            // The inner loop shifts the τ of the outer one.
            b: (half.clone() - 1) * closed_loop.powi(2) * two_ends * at_fixed_length(2)?,
            c: closed_loop.powi(2) * three_ends * at_fixed_length(2)?,
            d: (unit * (half.clone() + 1).gamma()?).powi(2) * sunset * 8 * at_fixed_length(2)?,
        })
    }

    /// c̃_N of (3.6), in the coupling w̃ N^(ε/2).
    pub fn partition_function(&self) -> Perturbative {
        Series::new(0, vec![Series::integer(1), self.a.clone(), self.b.clone() + &self.c + &self.d])
    }
}

/// The theory after N is traded for ξ and the coupling is renormalized.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Renormalized {
    /// N/ξ² in the coupling w̃ ξ^ε: its coefficients are α₁ and α₂ of (3.7).
    pub length: Perturbative,
    /// The bare coupling in terms of the renormalized one w_R, (3.10).
    pub bare_coupling: Perturbative,
    /// The coefficient cₖ of f̃ in powers of w_R, free of poles.
    pub distribution: Perturbative,
    /// The fixed point w_R*, (3.11).
    pub fixed_point: Series<Exact>,
    /// The coefficient cₖ of f̃ at the fixed point, (3.12).
    pub critical: Series<Exact>,
    /// The exponent ν, from how ξ grows with N.
    pub nu: Series<Exact>,
    /// The exponent γ, from how c̃(0) grows with N.
    pub gamma: Series<Exact>,
}

/// A coefficient cₖ at a whole k.
pub(crate) fn at_index(series: &Series<Exact>, k: u32) -> Result<Series<Exact>> {
    series.map(|c| Expansion::new(c.clone()).coefficient_at(k))
}

/// Carries out the steps between (3.6) and (3.12). Fails if a pole survives.
pub fn renormalize(diagrams: &Diagrams) -> Result<Renormalized> {
    let epsilon = Series::<Exact>::variable(8);
    let coupling = Perturbative::variable(3);
    let substitute =
        |series: &Perturbative, argument: &Perturbative| series.compose(argument, Series::constant);

    // c̃ = c₀ − c₁Nq² + …, so ξ²/N = c₁/c₀, and f̃ is c̃/c₀ with x scaled by c₀/c₁.
    let partition = diagrams.partition_function();
    let norm = partition.map(|c| at_index(c, 0))?;
    let swelling = partition.map(|c| at_index(c, 1))?.over(&norm)?;
    let scaling = swelling.pow(&-Series::constant(Series::constant(Symbol::K.into())))?;
    let distribution = partition.over(&norm)? * scaling;

    // w̃ξ^ε = u·swelling^(ε/2) with u = w̃N^(ε/2); at this order one iteration inverts it.
    let original = coupling.clone() * swelling.pow(&Series::constant(epsilon.clone() / -2))?;
    let length = substitute(&swelling, &original)?.recip()?;
    let distribution = substitute(&distribution, &original)?;

    // w̃ = w_R + z w_R²/ε, with z chosen to remove the pole from the Q⁴ term alone.
    let pole = at_index(&distribution.coefficient(2)?, 2)?.coefficient(-1)?;
    let z = -pole.over(&at_index(&distribution.coefficient(1)?, 2)?.coefficient(0)?)?;
    let bare_coupling =
        coupling.clone() + coupling.powi(2) * Series::constant(Series::constant(z.clone()).shifted(-1));
    let distribution = substitute(&distribution, &bare_coupling)?;

    // β = −εw + z w² + β₂w³ vanishes at w = ε/z − β₂ε²/z³.
    let two_loop = Exact::ratio(TWO_LOOP_BETA.0, TWO_LOOP_BETA.1);
    let fixed_point = Series::new(1, vec![z.recip()?, -two_loop.over(&z.powi(3))?]);
    let at_fixed_point = |series: &Perturbative| {
        for order in 0..series.order() {
            require!(
                series.coefficient(order)?.valuation() >= 0,
                Failed,
                "a pole survives at order {order} in the coupling"
            );
        }
        series.compose(&fixed_point, |c| c)
    };

    // N d/dN = (ε/2) u d/du.
    let power_of_n = |series: &Perturbative| {
        let slope = series.ln()?.derivative().shifted(1) * Series::constant(epsilon.clone() / 2);
        at_fixed_point(&substitute(&substitute(&slope, &original)?, &bare_coupling)?)
    };
    Ok(Renormalized {
        critical: at_fixed_point(&distribution)?,
        nu: (power_of_n(&swelling)? + 1) / 2,
        gamma: power_of_n(&norm)? + 1,
        length,
        bare_coupling,
        distribution,
        fixed_point,
    })
}
