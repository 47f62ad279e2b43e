//! Σ cₖ(−x)ᵏ/k! at large x, as a sum over the poles of Γ(−k) cₖ xᵏ left of zero.
//!
//! The function is the Mellin–Barnes integral ∫ dk/(2πi) Γ(−k) cₖ xᵏ along Re k = −¼. Moving the
//! line to Re k = −c picks up those poles, and the integral along the new line is the remainder.

use std::f64::consts::LN_2;

use rug::Rational;

use super::Expansion;
use super::envelope::{Envelope, LINE_OFFSET, NEAREST_LINE, factorial_above};
use super::polynomial::Polynomial;
use super::sums::Sums;
use crate::Result;
use crate::exact::{Scalar, Series};
use crate::precise::{Magnitude, Real, SPARE_BITS};

/// Whether the least remainder, about exp(−x/`range`), is likely to be below 2^−bits of the value.
/// The 20 bits and the x⁸ allow for the envelope's factor and for a value as small as x⁻³.
/// A wrong guess costs a second try, never a digit.
pub(super) fn is_worth_trying(x: f64, range: f64, bits: u32) -> bool {
    x / range > f64::from(bits + 20) * LN_2 + 8.0 * (x + 2.0).ln()
}

/// Bounds the integral along the line just left of k = −`poles`, given |cₖ| ≤ B |k|ᵖ λᶜ on it.
///
/// With k = −c − it, |kᵖ Γ(c + it)| ≤ |Γ(c + p + it)| ≤ Γ(c + p + 2)/((c + p)² + t²),
/// whose integral over t/2π is below (c + p)!.
fn remainder(envelope: Envelope, x: f64, poles: u32) -> Magnitude {
    let c = f64::from(poles) + LINE_OFFSET;
    let without_power = Envelope { degree: 0, ..envelope }.at(c);
    without_power * factorial_above(c + f64::from(envelope.degree)) * Magnitude(-c * x.log2())
}

/// The residues at one family of poles, a unit apart, from right to left.
struct Residues<'a> {
    polynomial: &'a Polynomial<Series<Real>>,
    x: &'a Series<Real>,
    sums: Sums<Series<Real>>,
    /// Γ(−k) xᵏ.
    weight: Series<Real>,
    pole_order: i32,
}

impl<'a> Residues<'a> {
    /// Starts one step to the left of `sums`.
    fn new(
        polynomial: &'a Polynomial<Series<Real>>,
        x: &'a Series<Real>,
        mut sums: Sums<Series<Real>>,
        pole_order: i32,
    ) -> Result<Self> {
        sums.descend()?;
        let weight = ((-sums.k.clone()).gamma()? * x.pow(&sums.k)?).truncated(pole_order);
        Ok(Self { polynomial, x, sums, weight, pole_order })
    }

    fn next(&mut self) -> Result<Real> {
        let residue = (self.polynomial.at(&self.sums) * &self.weight).coefficient(-1)?;
        self.weight = (-self.sums.k.clone()).over(self.x)? * &self.weight;
        self.sums.descend()?;
        if self.sums.k.coefficient(0)?.to_f64() <= -4.0 {
            self.sums.keep_orders(self.pole_order);
        }
        Ok(residue)
    }
}

/// Encloses the function at x, to `bits` less the spare ones, if the series gets that far before it diverges.
pub(super) fn sum(function: &Expansion, x: &Rational, r: &Rational, bits: u32) -> Result<Real> {
    let (envelope, size, working) = (function.left_envelope(r)?, x.to_f64(), bits + 32);
    let (x, r) = (Series::constant(Real::exact(x.clone(), working)), Real::exact(r.clone(), working));
    let polynomial = function.polynomial(&Series::constant(r.clone()))?;

    let pole_order = function.kernel.pole_order();
    let mut at_integers =
        Residues::new(&polynomial, &x, Sums::near_origin(function.kernel, &r, Real::enclosed)?, pole_order)?;
    // The remainder is held against the sum itself, so it needs few of the bits that guard against cancellation.
    let relative_error = Magnitude(f64::from(SPARE_BITS - 4) - f64::from(bits));
    let (mut total, mut poles) = (Real::integer(0), 0);
    let error = loop {
        total = total + at_integers.next()?;
        poles += 1;
        let error = remainder(envelope, size, poles);
        let is_small = error < total.magnitude() * relative_error;
        if poles >= NEAREST_LINE && (is_small || remainder(envelope, size, poles + 1) >= error) {
            break error;
        }
    };
    if function.kernel.counterterm != 0 {
        // The poles at −3/2, −5/2, … to the right of the same line.
        let mut at_halves = Residues::new(
            &polynomial,
            &x,
            Sums::near_minus_half(function.kernel.counterterm, &r)?,
            pole_order,
        )?;
        for _ in 1..poles {
            total = total + at_halves.next()?;
        }
    }
    Ok(total.widened(error))
}
