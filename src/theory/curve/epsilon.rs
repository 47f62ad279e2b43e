//! The coefficient cₖ of f̃ in the ε-expansion, continued to complex k in double precision.

use std::f64::consts::{FRAC_PI_2, PI};

use num_complex::Complex64 as Complex;

use super::moments::Moments;
use crate::Result;
use crate::exact::{Exact, Scalar, Series, Symbol};
use crate::precise::complex::{Polygamma, ln_gamma, polygamma};
use crate::special::moments::reduced_moment_sums;
use crate::special::three_loops::kernel_sums;
use crate::theory::{Central, Order};

/// How far above k the backward recurrence for u starts.
const RUN_UP: u32 = 44;
/// Terms of the expansion of K₁³ at large t that start it.
const STARTING_TERMS: i64 = 18;

#[derive(Clone, Debug)]
pub(super) struct Continued {
    dimension: f64,
    /// Powers of k, H, S, C, W and V, with their coefficient.
    terms: Vec<([i32; 6], f64)>,
    euler: f64,
    zeta3: f64,
    /// Σ uₙ and Σ n uₙ.
    sums_of_u: [f64; 2],
    /// Σ vₙ and Σ n vₙ, at third order.
    sums_of_v: Option<[f64; 2]>,
    /// aⱼ in K₁³ ~ (π/2t)^(3/2) e^(−3t) Σ aⱼ t⁻ʲ.
    far_field: Vec<f64>,
}

/// u(n) with its derivative in n.
#[derive(Clone, Copy)]
struct Moment {
    value: Complex,
    slope: Complex,
}

impl Moment {
    /// That at n, from those at n + 1 and n + 2.
    fn below(n: Complex, above: Self, beyond: Self) -> Self {
        let (middle, highest, per_lowest) =
            (10.0 * n * (n + 2.0) + 6.0, 9.0 * (n + 2.0) * (n + 3.0), (n * (n - 1.0)).inv());
        let value = (middle * above.value - highest * beyond.value) * per_lowest;
        let source =
            20.0 * (n + 1.0) * above.value - 9.0 * (2.0 * n + 5.0) * beyond.value - (2.0 * n - 1.0) * value;
        Self { value, slope: (middle * above.slope - highest * beyond.slope + source) * per_lowest }
    }

    /// v(n), from u(n − 1) and H(n). `special/envelope.rs` states the formula.
    fn kernel(self, n: Complex, lower: Complex, harmonic: Complex) -> Complex {
        let rational = 0.75 * self.value - (n - 2.0) * (2.0 * n - 3.0) / (12.0 * n) * lower;
        self.slope / 4.0 + (harmonic - 0.5) * self.value + rational / (n + 1.0)
    }
}

impl Continued {
    /// The expansion in d = 4 − `epsilon`, cut after ε^`order`.
    pub fn new(epsilon: i64, order: i32) -> Result<Self> {
        let series = if order > 2 { Order::Third } else { Order::Second }.coefficient()?.truncated(order + 1);
        let terms = series.sum_at(&Exact::integer(epsilon));
        let terms = terms.split(&[Symbol::K, Symbol::H, Symbol::S, Symbol::C, Symbol::W, Symbol::V]);
        let k1 = (1..=STARTING_TERMS).scan(Exact::integer(1), |a, j| {
            Some(std::mem::replace(a, a.clone() * (4 - (2 * j - 1).pow(2)) / (8 * j)))
        });
        let cubed = Series::new(0, k1.collect()).powi(3);
        let as_doubles = |[plain, weighted]: [Exact; 2]| Result::Ok([plain.to_f64()?, weighted.to_f64()?]);
        Ok(Self {
            dimension: (4 - epsilon) as f64,
            terms: terms.into_iter().map(|(powers, c)| Ok((powers, c.to_f64()?))).collect::<Result<_>>()?,
            euler: Exact::from(Symbol::Euler).to_f64()?,
            zeta3: Exact::zeta(3)?.to_f64()?,
            sums_of_u: as_doubles(reduced_moment_sums()?.into())?,
            sums_of_v: (order > 2).then(|| as_doubles(kernel_sums()?)).transpose()?,
            far_field: (0..cubed.order()).map(|j| cubed.coefficient(j)?.to_f64()).collect::<Result<_>>()?,
        })
    }

    /// u(n) at large n, by integrating the far field term by term. Its slope is left out below third order.
    fn reduced_moment(&self, n: Complex) -> Moment {
        let z = 2.0 * n - 0.5;
        let (mut series, mut slope) = (Complex::ZERO, Complex::ZERO);
        for (j, a) in self.far_field.iter().enumerate().rev() {
            let inverse = (z - (j + 1) as f64).inv();
            (series, slope) = (3.0 * series * inverse + a, 3.0 * (slope - 2.0 * series * inverse) * inverse);
        }
        let logarithm = ln_gamma(z) - z * 3f64.ln() - n * 4f64.ln() - ln_gamma(n + 1.0) - ln_gamma(n + 2.0);
        let factor = FRAC_PI_2.powf(1.5) * logarithm.exp();
        let growth =
            || 2.0 * (polygamma(z).digamma - polygamma(n + 1.0).digamma) - (n + 1.0).inv() - 36f64.ln();
        let slope = self.sums_of_v.map_or(Complex::ZERO, |_| factor * (slope + growth() * series));
        Moment { value: factor * series, slope }
    }

    /// W(k) and V(k). For either kernel κ it is (k + 1) Σ κₙ − Σ n κₙ + Σ_{m≥1} m κ(k + 1 + m).
    fn double_sums(&self, k: Complex) -> [Complex; 2] {
        let linear = |[plain, weighted]: [f64; 2]| (k + 1.0) * plain - weighted;
        let top = k + f64::from(RUN_UP + 2);
        let (mut above, mut beyond) = (self.reduced_moment(top), self.reduced_moment(top + 1.0));
        let (mut w, mut v) = (linear(self.sums_of_u), self.sums_of_v.map(linear));
        let mut harmonic = v.map_or(Complex::ZERO, |_| polygamma(top + 1.0).digamma + self.euler);
        for m in (1..=RUN_UP + 1).rev().map(f64::from) {
            // The term of v takes the moment below its own.
            let n = k + 1.0 + m;
            let below = Moment::below(n - 1.0, above, beyond);
            w += m * above.value;
            if let Some(v) = &mut v {
                *v += m * above.kernel(n, below.value, harmonic);
                harmonic -= n.inv();
            }
            (above, beyond) = (below, above);
        }
        [w, v.unwrap_or_default()]
    }

    pub fn coefficient(&self, k: Complex) -> Complex {
        let Polygamma { digamma, trigamma, tetragamma } = polygamma(k + 1.0);
        // The sums of 1/n, 1/n² and 1/n³ up to k.
        let (h, squares, cubes) =
            (digamma + self.euler, PI * PI / 6.0 - trigamma, self.zeta3 + tetragamma / 2.0);
        let [w, v] = self.double_sums(k);
        let values = [k, h, h * h + squares, h * (h * h + 3.0 * squares) + 2.0 * cubes, w, v];
        let term = |(powers, c): &([i32; 6], f64)| {
            c * values.iter().zip(powers).map(|(v, &n)| v.powi(n)).product::<Complex>()
        };
        self.terms.iter().map(term).sum()
    }
}

impl Moments for Continued {
    fn exponents(&self) -> Central {
        Central { dimension: self.dimension, nu: 0.5, gamma: 1.0 }
    }

    fn ln_coefficient(&self, k: Complex) -> Complex {
        self.coefficient(k).ln()
    }

    fn is_a_distribution(&self) -> bool {
        false
    }
}
