//! Proved bounds on the sums, from which every remainder in this folder follows.
//!
//! The kernel κ(n), which is uₙ or hₙ, is a moment ∫ sⁿ dμ(s) of a measure on 0 < s ≤ G, where
//! G = max(1, r⁻²) with the counterterm and 1 without. Let M = ∫ s² |dμ|.
//!
//! * For uₙ the measure is positive and lies below s = 1/9, by the Källén–Lehmann representation
//!   of (K₁/t)³, three propagators of unit mass. So M = u₂ < 1/500.
//! * hₙ is g(n) r⁻²ⁿ times the `bracket` of `counterterm.rs`, with g(n) = Γ(n + ½)/(2√π n Γ(n + 2)).
//!   Each term of that product is made of Beta functions, 1/n, 1/(n − 1) and H(2n)/n, which are all
//!   moments of positive measures on (0, 1). Adding their sizes at n = 2, where g = 1/32, gives
//!   M ≤ r⁻⁴ A with A = 1 + r² + |log 2r|.
//!
//! Then W(k) = Σₙ (k + 1 − n) κ(n) = k(k − 1) ∫ dμ s² ∫₁ˢ dv (s − v) vᵏ⁻²/(s − 1)², which continues W
//! to complex k, and shows that
//!
//! |W(k)| ≤ ½ |k(k − 1)| M G^(Re k − 2)   for Re k ≥ 2,   (*)
//!
//! |W(k)| ≤ |k(k − 1)| M / Re k   for 0 < Re k ≤ 2.   (**)
//!
//! For the second, put v = s + (1 − s)w. The inner integral is ∫₀¹ w vᵏ⁻² dw, and v ≥ w.

use std::f64::consts::{LN_2, LOG2_E};

use super::sums::Kernel;
use crate::exact::Symbol;
use crate::precise::Magnitude;

/// The lines Re k = −c lie at c = j + `LINE_OFFSET`, between the poles at whole and half-odd k.
pub(super) const LINE_OFFSET: f64 = 0.25;
/// The least j for which [`SumBounds::on_left_lines`] holds.
pub(super) const NEAREST_LINE: u32 = 4;

/// The bound `scale` · |k|^`degree` · `rate`^|Re k|, with `rate` ≥ 1. It is used only where |k| ≥ 1.
#[derive(Clone, Copy, Debug)]
pub(super) struct Envelope {
    pub scale: Magnitude,
    pub degree: u32,
    pub rate: f64,
}

impl Envelope {
    /// `scale` · |k|^`degree`.
    pub fn power(scale: f64, degree: u32) -> Self {
        Self { scale: Magnitude::above(scale), degree, rate: 1.0 }
    }

    pub fn constant(scale: Magnitude) -> Self {
        Self { scale, degree: 0, rate: 1.0 }
    }

    /// A bound on a sum.
    pub fn plus(self, other: Self) -> Self {
        Self {
            scale: self.scale + other.scale,
            degree: self.degree.max(other.degree),
            rate: self.rate.max(other.rate),
        }
    }

    /// A bound on a product.
    pub fn times(self, other: Self) -> Self {
        Self {
            scale: self.scale * other.scale,
            degree: self.degree + other.degree,
            rate: self.rate * other.rate,
        }
    }

    /// The bound at a real k of this size. One more bit covers the rounding of the logarithms.
    pub fn at(self, size: f64) -> Magnitude {
        self.scale * Magnitude(f64::from(self.degree) * size.log2() + size * self.rate.log2() + 1.0)
    }
}

/// An upper bound on z! = Γ(z + 1) for z ≥ 1, by Stirling: e √z (z/e)ᶻ.
pub(super) fn factorial_above(z: f64) -> Magnitude {
    Magnitude((z + 0.5) * z.log2() + (1.0 - z) * LOG2_E)
}

/// An upper bound on 1/z! for z ≥ 1: (e/z)ᶻ.
pub(super) fn inverse_factorial_above(z: f64) -> Magnitude {
    Magnitude(z * (LOG2_E - z.log2()))
}

pub(super) struct SumBounds {
    h: Envelope,
    s: Envelope,
    c: Envelope,
    w: Envelope,
    v: Envelope,
}

/// A of the heading.
fn counterterm_size(r: f64) -> f64 {
    1.0 + r * r + (r.ln() + LN_2).abs()
}

impl SumBounds {
    pub fn get(&self, sum: Symbol) -> Envelope {
        match sum {
            Symbol::H => self.h,
            Symbol::S => self.s,
            Symbol::C => self.c,
            Symbol::V => self.v,
            _ => self.w,
        }
    }

    /// For whole k ≥ 2. Hₖ, Sₖ = 2 Σ Hⱼ/j and Cₖ = 3 Σ Sⱼ/j have k terms of at most 1, 2 and 6, and W is (*).
    ///
    /// By `three_loops.rs`, vₙ = ¼ ∂uₙ/∂n + [Hₙ − ½ + 3/(4(n + 1))] uₙ − (n − 2)(2n − 3) uₙ₋₁/(12n(n + 1)).
    /// Here uₙ ≤ 9²⁻ⁿ u₂, and |log s| < 1/√s gives |∂uₙ/∂n| ≤ u(n − ½). So from n = 3 on the three terms are below
    /// (¾ + n + 9/6) 9²⁻ⁿ u₂, which add up to less than 0.002. With |v₂| < 0.001, |Vₖ| ≤ k Σ |vₙ| < 0.003k.
    pub fn on_integers(kernel: Kernel, r: f64) -> Self {
        let mut w = Envelope::power(1e-3, 2);
        if kernel.counterterm != 0 {
            w = w.plus(Envelope {
                rate: r.powi(-2).max(1.0),
                ..Envelope::power(counterterm_size(r) / 2.0, 2)
            });
        }
        Self {
            h: Envelope::power(1.0, 1),
            s: Envelope::power(2.0, 1),
            c: Envelope::power(6.0, 1),
            w,
            v: Envelope::power(0.003, 1),
        }
    }

    /// For k on the line Re k = −c, with c = j + ¼ ≥ 4¼. Throughout, |(n + a)/(n + b)| is at most the larger
    /// of 1 and its value at n = x, where x = Re n.
    ///
    /// **H, S and C.** H(k) = Σ k/(n(n + k)) is at most |k| (π/√6)(√2 π) < 5.7|k|, by Cauchy–Schwarz and
    /// Σ (m + ¼)⁻² = 2π². The sums H₂ and H₃ of n⁻ᵖ − (n + k)⁻ᵖ are below 22 and 69. So S = H² + H₂ is below
    /// 35|k|², and C = H³ + 3HH₂ + 2H₃ below 240|k|³.
    ///
    /// **The moments u(n),** for x within ⅛ of a whole number plus ¾. With dₙ = uₙ − uₙ₊₁ the recurrence reads
    /// n(n − 1) dₙ = 9(n + 2)(n + 3) dₙ₊₁ − 24(n + 2) uₙ₊₁. So if |d| ≤ D and |u| ≤ 9D/8 at n + 1, the same holds at n with
    /// D times 9PQ, where P bounds |(n + 2)/n|, and Q bounds (|n + 3| + 3)/|n − 1|. It holds with D = 9²⁻ˣ u₂ for x ≥ 2.
    ///
    /// | x near | 1¾ | ¾ | −¼ | −¼ − i |
    /// |---|---|---|---|---|
    /// | P | 2.24 | 4.2 | 15 | 1 |
    /// | Q | 12.2 | 55 | 5.23 | (i + 4)/(i + 1) |
    ///
    /// The first three steps multiply to 495,000, and i = 1 to j − 1 telescope to less than (j + 2)³/24 < c³/8.
    /// So for x ≥ 1 − c − ⅛, |u(n)| ≤ B = (9/8) · 81u₂ · 495,000 · (c³/8) 9⁻ˣ < 11,000 c³ 9⁻ˣ.
    ///
    /// **W and V** are (k + 1) Σ κₙ − Σ n κₙ + Σ_{m≥1} m κ(k + 1 + m) for their kernels κ, and the first two
    /// parts are below |k|. For W the last has Σ m 9⁻¹⁻ᵐ = 1/64, so |W| < 175|k|³ 9ᶜ. For V, Cauchy's estimate gives
    /// |∂u/∂n| < 10.6B, and the other parts of v(n) are below 5.7|n|B, 3.5B and 149B. With |n| ≤ |k| + 1 + m and
    /// Σ m² 9⁻¹⁻ᵐ = 10/512, |V| < 8,000|k|⁴ 9ᶜ.
    ///
    /// **The counterterm.** W starts from (**) at Re k = ¾ and 1¾, and steps down by W(k − 1) = 2W(k) − W(k + 1) + κ(k + 1).
    /// The starting values contribute at most 4|k|³ M, and κ(k + 1 + m) has weight m, up to m = c + ¾.
    ///
    /// * |g| ≤ g(2) = 1/32 at x = 3¾. A step down multiplies g by (n + 1)(n + 2)/(n(n + ½)), which is below 2, 2.62, 5.14
    ///   and 21 from x = 2¾ to −¼, and below 1 from there on. So |g| < 18.
    /// * In the bracket |n| ≤ |k|, |n − 1| ≥ ¼, and |H(2n − 1)| < 9.1|k| by Σ (m + ½)⁻² = π². Its terms in r², its constant terms,
    ///   that in H and that in log 2r are then below |k|² times 0.22r², 0.4, 30.6 and 0.8|log 2r|: in all, 32A|k|².
    /// * The weights sum to less than 0.84c², and |r⁻²ⁿ| ≤ G² max(1, r²)ᶜ. So |W| < 500 A G² |k|⁴ max(1, r²)ᶜ.
    pub fn on_left_lines(kernel: Kernel, r: f64) -> Self {
        let mut w = Envelope::constant(Magnitude::ZERO);
        if kernel.bessel {
            w = w.plus(Envelope { rate: 9.0, ..Envelope::power(175.0, 3) });
        }
        if kernel.counterterm != 0 {
            let scale = 500.0 * counterterm_size(r) * r.powi(-4).max(1.0);
            w = w.plus(Envelope { rate: (r * r).max(1.0), ..Envelope::power(scale, 4) });
        }
        Self {
            h: Envelope::power(6.0, 1),
            s: Envelope::power(35.0, 2),
            c: Envelope::power(240.0, 3),
            w,
            v: Envelope { rate: 9.0, ..Envelope::power(8000.0, 4) },
        }
    }
}

#[cfg(test)]
mod tests {
    use rug::Rational;

    use super::*;
    use crate::Result;
    use crate::exact::Scalar;
    use crate::precise::Real;
    use crate::special::polynomial::SUMS;
    use crate::special::sums::Sums;

    #[test]
    fn the_sums_stay_below_their_bounds_on_the_integers() -> Result<()> {
        for (bessel, counterterm) in [(true, 0), (false, 1), (true, -1)] {
            for r in [0.001, 0.4, 0.5, 1.0, 3.0, 1000.0] {
                let kernel = Kernel { bessel, counterterm, third_order: counterterm == 0 };
                let exact_r = Real::exact(Rational::from_f64(r).unwrap(), 400);
                let (mut sums, bounds) =
                    (Sums::at_origin(kernel, &exact_r, Real::integer(0))?, SumBounds::on_integers(kernel, r));
                for k in 1..200 {
                    sums.ascend()?;
                    for sum in SUMS {
                        assert!(
                            sums.get(sum).magnitude() <= bounds.get(sum).at(k.into()),
                            "{kernel:?}, r = {r}, k = {k}"
                        );
                    }
                }
            }
        }
        Ok(())
    }

    #[test]
    fn stirling_bounds_the_factorial_from_both_sides() {
        for z in [1.0, 1.25, 4.25, 170.5, 1e6] {
            let truth = rug::Float::with_val(99, z + 1.0).ln_gamma().to_f64() * LOG2_E;
            assert!(-inverse_factorial_above(z).0 <= truth && truth <= factorial_above(z).0, "{z}");
        }
    }
}
