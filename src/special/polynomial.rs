//! A coefficient cₖ, prepared for evaluation at many k.

use super::counterterm::substitute_r;
use super::envelope::{Envelope, SumBounds};
use super::sums::Sums;
use crate::Result;
use crate::error::require;
use crate::exact::{Exact, Scalar, Symbol};
use crate::precise::{Magnitude, Real};

/// A polynomial in k times a product of sums.
struct Part<T> {
    /// Highest power first.
    in_k: Vec<T>,
    /// Which sums multiply it, each as often as its power.
    factors: Vec<Symbol>,
}

/// A polynomial in k and the sums. Its denominator is taken out, so that most coefficients are small integers.
pub(super) struct Polynomial<T> {
    parts: Vec<Part<T>>,
    scale: T,
}

pub(super) const SUMS: [Symbol; 5] = [Symbol::H, Symbol::S, Symbol::W, Symbol::C, Symbol::V];

impl<T: Scalar> Polynomial<T> {
    /// In the kind of number that `r` is.
    pub fn new(coefficient: &Exact, r: &T) -> Result<Self> {
        let (mut parts, denominator) = (Vec::new(), Exact::rational(coefficient.denominator().into()));
        for (powers, in_k) in (coefficient.clone() * &denominator).split(&SUMS) {
            let by_degree = in_k.split(&[Symbol::K]);
            let is_polynomial = powers.iter().chain(by_degree.keys().flatten()).all(|&power| power >= 0);
            require!(is_polynomial, Invalid, "a coefficient must be a polynomial in k and the sums");
            let degree = by_degree.keys().flatten().copied().max().unwrap_or(0);
            let in_k = (0..=degree).rev().map(|n| substitute_r(&in_k.coefficient(Symbol::K, n), r));
            let factors = SUMS.into_iter().zip(powers).flat_map(|(sum, power)| (0..power).map(move |_| sum));
            parts.push(Part { in_k: in_k.collect::<Result<_>>()?, factors: factors.collect() });
        }
        Ok(Self { parts, scale: r.lift(&denominator.recip()?)? })
    }

    pub fn at(&self, sums: &Sums<T>) -> T {
        let mut total = T::integer(0);
        for part in &self.parts {
            let mut term = part.in_k.iter().fold(T::integer(0), |value, c| value * &sums.k + c);
            for factor in &part.factors {
                term = term * sums.get(*factor);
            }
            total = term + total;
        }
        total * &self.scale
    }
}

impl Polynomial<Real> {
    /// A bound on |cₖ| wherever the sums have these bounds, by the triangle inequality.
    pub fn envelope(&self, sums: &SumBounds) -> Envelope {
        let mut total = Envelope::constant(Magnitude::ZERO);
        for part in &self.parts {
            let scale = part.in_k.iter().fold(Magnitude::ZERO, |sum, c| sum + c.magnitude());
            let mut term = Envelope { degree: part.in_k.len() as u32 - 1, ..Envelope::constant(scale) };
            for factor in &part.factors {
                term = term.times(sums.get(*factor));
            }
            total = total.plus(term);
        }
        total.times(Envelope::constant(self.scale.magnitude()))
    }
}
