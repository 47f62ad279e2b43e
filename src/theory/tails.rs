//! The limits of f̃(Q) and f(ρ), and the amplitudes read off from them.
//!
//! # Errors
//! The functions here fail in one way. Only if a step of the exact arithmetic is undefined, such as a coefficient
//! beyond the order to which it is known.

#![expect(clippy::missing_errors_doc, reason = "the head of the module says when")]

use super::Order;
use crate::Result;
use crate::exact::{Exact, Scalar, Series, Symbol};
use crate::special::{Expansion, radial};

/// The amplitude of a power law whose exponent has been expanded into logarithms.
fn amplitude(series: Series<Exact>) -> Result<Series<Exact>> {
    series.map(|c| Ok(c.coefficient(Symbol::Log, 0)))
}

impl Order {
    /// The coefficient of (Q²)^−`power` in f̃ at large Q, with [`Symbol::Log`] for
    /// log Q². The first that does not vanish, `power` = 2, is (3.18).
    pub fn large_momentum(self, power: u32) -> Result<Series<Exact>> {
        self.coefficient()?.map(|c| Expansion::new(c.clone()).asymptotic(power)?.coefficient(power as i32))
    }

    /// f(ρ) as ρ → 0, (3.19), with [`Symbol::Log`] for log(ρ/2).
    pub fn small_distance(self) -> Result<Series<Exact>> {
        radial::near_origin(&self.corrections()?)
    }

    /// f₀ of (2.11), which is (3.21).
    pub fn origin_amplitude(self) -> Result<Series<Exact>> {
        amplitude(self.small_distance()?)
    }

    /// f̃∞ of (2.14), which is (3.20) and (3.22). It comes from f₀ by (2.15), whose
    /// factor is of order ε and so gains an order.
    pub fn fourier_amplitude(self) -> Result<Series<Exact>> {
        Ok(self.origin_amplitude()? * self.parameters()?.fourier_over_origin()?)
    }

    /// D₀, D₁ and D₂ of (4.8).
    ///
    /// The two corrections merge into one power of Q as ε → 0, so D̃ gives only
    /// their sum. The inverse Laplace transform keeps D₁ alone, by (4.25).
    pub fn short_distance_amplitudes(self) -> Result<[Series<Exact>; 3]> {
        let first = self.fourier_amplitude()?.over(&self.parameters()?.fourier_over_d1()?)?;
        let second = amplitude(self.two_point_at_large_momentum(2)?)? - &first;
        Ok([amplitude(self.two_point_at_large_momentum(1)?)?, first, second])
    }
}

/// [`Order::large_momentum`] through ε².
pub fn large_momentum(power: u32) -> Result<Series<Exact>> {
    Order::Second.large_momentum(power)
}

/// [`Order::small_distance`] through ε².
pub fn small_distance() -> Result<Series<Exact>> {
    Order::Second.small_distance()
}

/// [`Order::origin_amplitude`] through ε².
pub fn origin_amplitude() -> Result<Series<Exact>> {
    Order::Second.origin_amplitude()
}

/// [`Order::fourier_amplitude`] through ε³.
pub fn fourier_amplitude() -> Result<Series<Exact>> {
    Order::Second.fourier_amplitude()
}

/// [`Order::short_distance_amplitudes`] through ε².
pub fn short_distance_amplitudes() -> Result<[Series<Exact>; 3]> {
    Order::Second.short_distance_amplitudes()
}
