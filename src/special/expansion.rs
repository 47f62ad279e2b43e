//! Functions given by their coefficient cₖ in Σ cₖ(−x)ᵏ/k!.

use rug::Rational;

use super::counterterm::{substitute_r, subtracted_moments};
use super::envelope::{Envelope, SumBounds};
use super::moments::LARGEST_INDEX;
use super::polynomial::Polynomial;
use super::sums::{Kernel, Sums};
use super::{asymptotic, taylor};
use crate::Result;
use crate::error::require;
use crate::exact::{Exact, Scalar, Series, Symbol};
use crate::precise::Real;

/// The entire function Σ cₖ(−x)ᵏ/k!, held as cₖ in closed form.
///
/// ```
/// use eedf::special::Expansion;
///
/// let g3 = Expansion::g3();
/// assert_eq!(g3.taylor(1)?.coefficient(1)?, "gamma_E - 1".parse()?); // (A.51)
/// assert_eq!(g3.asymptotic(3)?.coefficient(3)?, "6".parse()?); // (A.52)
/// # Ok::<(), eedf::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Expansion {
    coefficient: Exact,
    pub(super) kernel: Kernel,
}

/// ψ(k + 1).
fn digamma() -> Exact {
    Exact::from(Symbol::H) - Exact::from(Symbol::Euler)
}

impl Expansion {
    /// The function whose cₖ is this polynomial in k, Hₖ, Sₖ, Wₖ, Cₖ and Vₖ.
    pub fn new(coefficient: Exact) -> Self {
        let kernel = match coefficient.contains(Symbol::C) || coefficient.contains(Symbol::V) {
            true => Kernel::THIRD_ORDER,
            false => Kernel { bessel: coefficient.contains(Symbol::W), ..Kernel::default() },
        };
        Self { kernel, coefficient }
    }

    /// g₁ of (A.44): cₖ = −(k+1) ψ(k+1)/2.
    pub fn g1() -> Self {
        Self::new((Exact::from(Symbol::K) + 1) * digamma() / -2)
    }

    /// g₂ of (A.47): cₖ = (k+1) [ψ² − ψ′](k+1)/8.
    pub fn g2() -> Self {
        let trigamma = Exact::pi().powi(2) / 6 - Exact::from(Symbol::S) + Exact::from(Symbol::H).powi(2);
        Self::new((Exact::from(Symbol::K) + 1) * (digamma().powi(2) - trigamma) / 8)
    }

    /// g₃ of (A.50): cₖ = k ψ(k+1).
    pub fn g3() -> Self {
        Self::new(Exact::from(Symbol::K) * digamma())
    }

    /// N₂ + N₃, from (A.13) and (A.22). H_r drops out of all but two moments.
    ///
    /// # Errors
    /// Only if a step of the exact arithmetic is undefined.
    pub fn n2_plus_n3() -> Result<Self> {
        let ([zeroth, first], k) = (subtracted_moments()?, Exact::from(Symbol::K));
        Ok(Self::new(((k.clone() + 1) * zeroth + k * first / 8 + Exact::from(Symbol::W)) / 2))
    }

    /// N₂ of (A.13). Its W sums the moments of K₁³ − H_r.
    ///
    /// # Errors
    /// Only if a step of the exact arithmetic is undefined.
    pub fn n2() -> Result<Self> {
        Ok(Self { kernel: Kernel { counterterm: -1, ..Kernel::SECOND_ORDER }, ..Self::n2_plus_n3()? })
    }

    /// N₃ of (A.22). Its W sums the moments of H_r.
    pub fn n3() -> Self {
        Self {
            coefficient: Exact::from(Symbol::W) / 2,
            kernel: Kernel { counterterm: 1, ..Kernel::default() },
        }
    }

    /// The closed form of cₖ.
    pub fn coefficient(&self) -> &Exact {
        &self.coefficient
    }

    /// The Taylor series in x through `order`, which is 200 at most.
    ///
    /// # Errors
    /// Only if a step of the exact arithmetic is undefined.
    pub fn taylor(&self, order: u32) -> Result<Series<Exact>> {
        require!(order <= LARGEST_INDEX, Limit, "the order is limited to {LARGEST_INDEX}, got {order}");
        let r = Exact::from(Symbol::R);
        let (polynomial, mut sums) =
            (self.polynomial(&r)?, Sums::at_origin(self.kernel, &r, Exact::default())?);
        let (mut terms, mut weight) = (Vec::new(), Exact::integer(1));
        for k in 0..=i64::from(order) {
            terms.push(polynomial.at(&sums) * &weight);
            sums.ascend()?;
            weight = weight / -(k + 1);
        }
        Ok(Series::new(0, terms))
    }

    /// cₖ at a whole k.
    pub(crate) fn coefficient_at(&self, k: u32) -> Result<Exact> {
        let factorial = Exact::integer(i64::from(k) + 1).gamma()?;
        Ok(self.taylor(k)?.coefficient(k as i32)? * factorial * (-1_i64).pow(k))
    }

    /// The whole powers of 1/x at large x through `order`, with [`Symbol::Log`]
    /// for log x. N₂ and N₃ also have half-odd powers, from x^(−7/2) on.
    ///
    /// # Errors
    /// Only if a step of the exact arithmetic is undefined.
    pub fn asymptotic(&self, order: u32) -> Result<Series<Exact>> {
        self.residues(order, |k| (-k.clone()).gamma())
    }

    /// The same for Σ cₖ(−x)ᵏ, the sum without the factorials.
    pub(crate) fn laplace_asymptotic(&self, order: u32) -> Result<Series<Exact>> {
        self.residues(order, |k| Ok((-k.clone()).gamma()? * (k.clone() + 1).gamma()?))
    }

    /// The residues of cₖ xᵏ `weight`(k) at k = −1, −2, …, as a series in 1/x.
    fn residues(
        &self,
        order: u32,
        weight: impl Fn(&Series<Exact>) -> Result<Series<Exact>>,
    ) -> Result<Series<Exact>> {
        require!(order <= LARGEST_INDEX, Limit, "the order is limited to {LARGEST_INDEX}, got {order}");
        let r = Exact::from(Symbol::R);
        let polynomial = self.polynomial(&Series::constant(r.clone()))?;
        let mut sums = Sums::near_origin(self.kernel, &r, |exact| exact)?;
        let power = (sums.k.clone() * Series::constant(Symbol::Log.into())).exp()?;
        let terms = (0..order).map(|_| {
            sums.descend()?;
            (polynomial.at(&sums) * weight(&sums.k)? * &power).coefficient(-1)
        });
        Ok(Series::new(1, terms.collect::<Result<_>>()?))
    }

    /// Encloses the function at each x ≥ 0.
    pub(crate) fn enclose(&self, points: &[&Rational], r: &Rational, bits: u32) -> Result<Vec<Real>> {
        // The asymptotic series misses terms of size exp(−x/range).
        let range = self.decay_ranges(r).fold(1.0, f64::max);
        let is_large = |x: &Rational| asymptotic::is_worth_trying(x.to_f64(), range, bits);
        let small: Vec<_> = points.iter().copied().filter(|x| **x != 0 && !is_large(x)).collect();
        let mut summed = taylor::sum(self, &small, r, bits)?.into_iter();
        let each = points.iter().filter_map(|&x| match () {
            () if *x == 0 => Some(self.at_zero(r, bits)),
            () if is_large(x) => Some(asymptotic::sum(self, x, r, bits)),
            () => summed.next().map(Ok),
        });
        each.collect()
    }

    fn at_zero(&self, r: &Rational, bits: u32) -> Result<Real> {
        substitute_r(&self.taylor(0)?.coefficient(0)?, &Real::exact(r.clone(), bits))
    }

    /// Each λ for which the kernel has a part that goes like λ⁻ⁿ.
    pub(super) fn decay_ranges(&self, r: &Rational) -> impl Iterator<Item = f64> {
        let counterterm = (self.kernel.counterterm != 0).then(|| r.to_f64().powi(2));
        self.kernel.bessel.then_some(9.0).into_iter().chain(counterterm)
    }

    /// The coefficient, prepared for evaluation in the kind of number `r` is.
    pub(super) fn polynomial<T: Scalar>(&self, r: &T) -> Result<Polynomial<T>> {
        Polynomial::new(&self.coefficient, r)
    }

    /// A bound on |cₖ| on the lines left of the origin.
    pub(super) fn left_envelope(&self, r: &Rational) -> Result<Envelope> {
        let sums = SumBounds::on_left_lines(self.kernel, r.to_f64());
        Ok(self.polynomial(&Real::exact(r.clone(), 64))?.envelope(&sums))
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn functions() -> Result<[Expansion; 7]> {
        let third_order = Expansion::new("(k + 1)^2*C + (k + 1)*H*W - 3*V".parse()?);
        Ok([
            Expansion::g1(),
            Expansion::g2(),
            Expansion::g3(),
            Expansion::n2()?,
            Expansion::n3(),
            Expansion::n2_plus_n3()?,
            third_order,
        ])
    }

    proptest! {
        #![proptest_config(crate::seeded(24))]

        /// The two algorithms share only the closed form of cₖ.
        #[test]
        fn taylor_and_asymptotic_series_overlap(which in 0..7_usize, bits in 64..200_u32, r in 5..30_i32, beyond in 0..50_u32) {
            let functions = functions()?;
            let (function, r) = (&functions[which], Rational::from((r, 10)));
            let range = function.decay_ranges(&r).fold(1.0, f64::max);
            let x = (1..).find(|&x| asymptotic::is_worth_trying(f64::from(x), range, bits)).unwrap();
            let x = Rational::from((3 * (x + beyond) + 1, 3));
            let near = taylor::sum(function, &[&x], &r, bits + 60)?.remove(0);
            let far = asymptotic::sum(function, &x, &r, bits)?;
            prop_assert!(far.clone().into_ball().accuracy() > f64::from(bits) - 45.0);
            prop_assert!((near - far).into_ball().accuracy() <= 0.0, "the enclosures are disjoint");
        }

        /// With few bits asked, or x too small, the bound on the remainder is all that holds the truth.
        #[test]
        fn the_remainders_enclose_the_truth(which in 0..7_usize, r in 3..40_i32, x in 5..300_u32, bits in 2..40_u32) {
            let functions = functions()?;
            let (function, r, x) = (&functions[which], Rational::from((r, 10)), Rational::from(x));
            let truth = taylor::sum(function, &[&x], &r, 300)?.remove(0);
            for rough in [asymptotic::sum(function, &x, &r, bits)?, taylor::sum(function, &[&x], &r, bits)?.remove(0)] {
                prop_assert!((rough - &truth).into_ball().accuracy() <= 0.0, "the enclosures are disjoint");
            }
        }
    }
}
