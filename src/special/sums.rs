//! The sums Hₖ, Sₖ and Wₖ, stepped up through the integers or down through
//! their poles at k = −j + δ.

use std::mem::replace;

use super::counterterm::ReducedMellin;
use super::moments::{Recurrence, continued_reduced_moments, reduced_moment};
use crate::Result;
use crate::exact::{Exact, Scalar, Series};

/// The terms whose double sum W is: moments of K₁³, of H_r, or their difference.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Kernel {
    /// Whether uₙ is included.
    pub bessel: bool,
    /// The multiple of hₙ that is included.
    pub counterterm: i64,
}

/// Two neighbouring reduced moments: `current` is uₙ, `next` is uₙ₊₁ on the way
/// up and uₙ₋₁ on the way down.
struct ReducedMoments<T> {
    n: T,
    current: T,
    next: T,
}

impl<T: Scalar> ReducedMoments<T> {
    /// Returns uₙ and moves to n + 1.
    fn ascend(&mut self) -> Result<T> {
        let step = Recurrence::at(&self.n);
        let beyond = (step.middle * &self.next - step.lowest * &self.current).over(&step.highest)?;
        self.n = self.n.clone() + 1;
        Ok(self.shift_in(beyond))
    }

    /// Returns uₙ and moves to n − 1.
    fn descend(&mut self) -> Result<T> {
        let step = Recurrence::at(&(self.n.clone() - 2));
        let beyond = (step.middle * &self.next - step.highest * &self.current).over(&step.lowest)?;
        self.n = self.n.clone() - 1;
        Ok(self.shift_in(beyond))
    }

    /// Appends the moment after `next`, and gives up `current`.
    fn shift_in(&mut self, beyond: T) -> T {
        let next = replace(&mut self.next, beyond);
        replace(&mut self.current, next)
    }
}

/// The index k with its three sums.
pub(super) struct Sums<T> {
    pub k: T,
    /// Hₖ = Σ 1/j over j ≤ k.
    pub h: T,
    /// Sₖ = 2 Σ Hⱼ/j.
    pub s: T,
    /// Wₖ = Σ (k + 1 − n) κₙ over 2 ≤ n ≤ k, where κ is the kernel.
    pub w: T,
    /// W(k+1) − W(k); its own difference is the kernel.
    w_rise: T,
    bessel: Option<ReducedMoments<T>>,
    counterterm: Option<(i64, ReducedMellin<T>)>,
}

impl<T: Scalar> Sums<T> {
    /// At k = 0. The sums start from `zero`, which decides whether they stay
    /// exact; `r` lends its precision.
    pub fn at_origin(kernel: Kernel, r: &T, zero: T) -> Result<Self> {
        let two = r.lift(&Exact::integer(2))?;
        let moment = |n| r.lift(&reduced_moment(n)?);
        let bessel = kernel
            .bessel
            .then(|| Result::Ok(ReducedMoments { n: two.clone(), current: moment(2)?, next: moment(3)? }));
        let counterterm = (kernel.counterterm != 0).then(|| {
            // ψ(4) + γ_E = H₃ = 11/6.
            Result::Ok((kernel.counterterm, ReducedMellin::new(two.clone(), r.clone(), T::ratio(11, 6))?))
        });
        Ok(Self {
            k: T::integer(0),
            h: zero.clone(),
            s: zero.clone(),
            w: zero.clone(),
            w_rise: zero,
            bessel: bessel.transpose()?,
            counterterm: counterterm.transpose()?,
        })
    }

    /// From k to k + 1.
    pub fn ascend(&mut self) -> Result<()> {
        self.k = self.k.clone() + 1;
        self.h = (self.h.clone() * &self.k + 1).over(&self.k)?;
        self.s = self.h.over(&self.k)? * 2 + &self.s;
        self.w = self.w_rise.clone() + &self.w;
        if let Some(moments) = &mut self.bessel {
            self.w_rise = moments.ascend()? + &self.w_rise;
        }
        if let Some((weight, terms)) = &mut self.counterterm {
            self.w_rise = terms.ascend()? * *weight + &self.w_rise;
        }
        Ok(())
    }

    /// From k to k − 1.
    pub fn descend(&mut self) -> Result<()> {
        let inverse = self.k.recip()?;
        self.s = inverse.clone() * -2 * &self.h + &self.s;
        self.h = -inverse + &self.h;
        self.k = self.k.clone() - 1;
        if let Some(moments) = &mut self.bessel {
            self.w_rise = -moments.descend()? + &self.w_rise;
        }
        if let Some((weight, terms)) = &mut self.counterterm {
            self.w_rise = terms.descend()? * -*weight + &self.w_rise;
        }
        self.w = -self.w_rise.clone() + &self.w;
        Ok(())
    }
}

impl<T: Scalar> Sums<Series<T>> {
    /// At k = δ, where all three sums vanish like δ. `settle` may trade
    /// exactness for speed; `r` lends its precision.
    pub fn near_origin(kernel: Kernel, r: &T, settle: fn(T) -> T) -> Result<Self> {
        let lift = |series: Series<Exact>| series.map(|c| r.lift(c).map(settle));
        let k = Series::<Exact>::variable(4).map(|c| r.lift(c))?;
        let bessel = kernel.bessel.then(|| {
            let [at_zero, at_one] = continued_reduced_moments()?;
            Result::Ok(ReducedMoments { n: k.clone() + 1, current: lift(at_one)?, next: lift(at_zero)? })
        });
        let counterterm = (kernel.counterterm != 0).then(|| {
            let harmonic = Series::new(0, vec![T::integer(1)]);
            Result::Ok((
                kernel.counterterm,
                ReducedMellin::new(k.clone() + 1, Series::constant(r.clone()), harmonic)?,
            ))
        });
        Ok(Self {
            h: lift(Series::new(1, vec![Exact::zeta(2)?]))?,
            s: Series::remainder(1),
            w: Series::remainder(1),
            w_rise: Series::remainder(1),
            bessel: bessel.transpose()?,
            counterterm: counterterm.transpose()?,
            k,
        })
    }

    /// Forgets δ² and beyond in the indices, which makes each further step cheaper. That is enough
    /// for a double pole from k = −4 down, where no factor of a step vanishes with δ.
    pub fn keep_first_order(&mut self) {
        self.k = self.k.clone().truncated(2);
        if let Some(moments) = &mut self.bessel {
            moments.n = moments.n.clone().truncated(2);
        }
        if let Some((_, terms)) = &mut self.counterterm {
            terms.n = terms.n.clone().truncated(2);
        }
    }

    /// At k = δ − ½, where nothing has a pole yet. Further down the odd powers
    /// in H_r give poles to W, and only those are followed.
    pub fn near_minus_half(weight: i64, r: &T) -> Result<Self> {
        let k = (Series::<Exact>::variable(4) - Series::ratio(1, 2)).map(|c| r.lift(c))?;
        let terms = ReducedMellin::new(k.clone() + 1, Series::constant(r.clone()), Series::remainder(1))?;
        let regular = || Series::remainder(0);
        let counterterm = Some((weight, terms));
        Ok(Self { k, h: regular(), s: regular(), w: regular(), w_rise: regular(), bessel: None, counterterm })
    }
}
