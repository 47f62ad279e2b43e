//! The O(ε²) coefficient cₖ of f̃, continued to complex k in double precision.

use std::f64::consts::{FRAC_PI_2, PI};

use num_complex::Complex64 as Complex;

use crate::Result;
use crate::exact::{Exact, Scalar, Series, Symbol};
use crate::precise::complex::{Polygamma, ln_gamma, polygamma};
use crate::special::moments::reduced_moment_sums;
use crate::theory::laplace;

/// How far above k the backward recurrence for u starts.
const RUN_UP: u32 = 44;
/// Terms of the expansion of K₁³ at large t that start it.
const STARTING_TERMS: i64 = 18;

#[derive(Clone, Debug)]
pub(super) struct Continued {
    /// Powers of k, H, S and W, with their coefficient.
    terms: Vec<([i32; 4], f64)>,
    euler: f64,
    /// Σ uₙ.
    sum: f64,
    /// Σ n uₙ.
    weighted_sum: f64,
    /// aⱼ in K₁³ ~ (π/2t)^(3/2) e^(−3t) Σ aⱼ t⁻ʲ.
    far_field: Vec<f64>,
}

impl Continued {
    /// The expansion in d = 4 − `epsilon`, cut after ε^`order`.
    pub fn new(epsilon: i64, order: i32) -> Result<Self> {
        let series = laplace::coefficient()?;
        let total = (0..=order).try_fold(Exact::default(), |sum, n| {
            Result::Ok(sum + series.coefficient(n)? * epsilon.pow(n as u32))
        })?;
        let terms = total.split(&[Symbol::K, Symbol::H, Symbol::S, Symbol::W]);
        let k1 = (1..=STARTING_TERMS).scan(Exact::integer(1), |a, j| {
            Some(std::mem::replace(a, a.clone() * (4 - (2 * j - 1).pow(2)) / (8 * j)))
        });
        let cubed = Series::new(0, k1.collect()).powi(3);
        let (zeroth, first) = reduced_moment_sums()?;
        Ok(Self {
            terms: terms.into_iter().map(|(powers, c)| Ok((powers, c.to_f64()?))).collect::<Result<_>>()?,
            euler: Exact::from(Symbol::Euler).to_f64()?,
            sum: zeroth.to_f64()?,
            weighted_sum: first.to_f64()?,
            far_field: (0..cubed.order()).map(|j| cubed.coefficient(j)?.to_f64()).collect::<Result<_>>()?,
        })
    }

    /// u(n) at large n, by integrating the far field term by term.
    fn reduced_moment(&self, n: Complex) -> Complex {
        let z = 2.0 * n - 0.5;
        let terms = self.far_field.iter().enumerate().rev();
        let series = terms.fold(Complex::ZERO, |sum, (j, a)| sum * 3.0 / (z - (j + 1) as f64) + a);
        let logarithm = ln_gamma(z) - z * 3f64.ln() - n * 4f64.ln() - ln_gamma(n + 1.0) - ln_gamma(n + 2.0);
        FRAC_PI_2.powf(1.5) * logarithm.exp() * series
    }

    /// W(k) = (k + 1) Σ uₙ − Σ n uₙ + Σ_{m≥1} m u(k + 1 + m).
    fn double_sum(&self, k: Complex) -> Complex {
        let top = k + f64::from(RUN_UP + 2);
        let (mut above, mut beyond) = (self.reduced_moment(top), self.reduced_moment(top + 1.0));
        let mut tail = Complex::ZERO;
        for m in (1..=RUN_UP).rev().map(f64::from) {
            let n = k + 1.0 + m;
            let here = (2.0 * (5.0 * n * (n + 2.0) + 3.0) * above - 9.0 * (n + 2.0) * (n + 3.0) * beyond)
                / (n * (n - 1.0));
            tail += m * here;
            (above, beyond) = (here, above);
        }
        (k + 1.0) * self.sum - self.weighted_sum + tail
    }

    pub fn coefficient(&self, k: Complex) -> Complex {
        let Polygamma { digamma, trigamma } = polygamma(k + 1.0);
        let h = digamma + self.euler;
        let values = [k, h, h * h + PI * PI / 6.0 - trigamma, self.double_sum(k)];
        let term = |(powers, c): &([i32; 4], f64)| {
            c * values.iter().zip(powers).map(|(v, &n)| v.powi(n)).product::<Complex>()
        };
        self.terms.iter().map(term).sum()
    }
}
