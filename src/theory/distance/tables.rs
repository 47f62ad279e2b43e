//! The distribution of x = R/R_rms, tabulated. The logarithm of the density is tabulated at once and the
//! rest on first use; outside the tables the law answers.
//!
//! No thread waits for another to fill a table, so a process that is forked meanwhile finds no lock held.

use std::fmt::Debug;
use std::panic::{RefUnwindSafe, UnwindSafe};

use once_cell::race::OnceBox;

use crate::Result;
use crate::error::require;
use crate::theory::curve::piecewise::Piecewise;

/// Tables start here. Under one sample in a million is smaller.
pub(super) const SMALLEST: f64 = 1.0 / (1 << 10) as f64;
/// The smallest probability whose quantile is tabulated.
const RAREST: f64 = 1.0 / (1 << 24) as f64;
/// The density itself is tabulated up to this logarithmic slope, at which its panels still hold 10⁻¹¹.
const STEEPEST: f64 = 40.0;
/// Newton's method takes four to six steps here.
const MOST_STEPS: usize = 40;

/// Which side of a point a probability lies on.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Side {
    Below,
    Above,
}

/// A distribution on the whole half-line that is exact but slow. Each x is finite and positive.
pub(super) trait Law: Debug + Send + Sync + RefUnwindSafe + UnwindSafe {
    /// d + θ: the probability below a small x goes as this power of x.
    fn origin_power(&self) -> f64;
    /// The x beyond which the density underflows.
    fn end(&self) -> f64;
    /// The x at which log f falls by about this much as log x rises by 1.
    fn where_slope_is(&self, slope: f64) -> f64;
    /// log ⟨(R/R_rms)ˢ⟩, for s > −d − θ.
    fn ln_moment(&self, s: f64) -> f64;
    fn ln_density(&self, x: f64) -> f64;
    /// The logarithm of the probability below x.
    fn ln_below(&self, x: f64) -> f64;
    /// The logarithm of the probability above x.
    fn ln_above(&self, x: f64) -> f64;
}

#[derive(Debug)]
pub(super) struct Tables {
    pub law: Box<dyn Law>,
    ln_density: Piecewise<2>,
    /// These two hold the values themselves, to save an exponential; that takes narrower panels.
    density: OnceBox<Piecewise<5>>,
    below: OnceBox<Piecewise<4>>,
    ln_above: OnceBox<Piecewise<3>>,
    /// For each side, x as a function of the probability on it, up to ½.
    quantiles: OnceBox<[Piecewise<2>; 2]>,
}

impl Tables {
    pub fn new(law: Box<dyn Law>) -> Result<Self> {
        let ln_density = Piecewise::new(SMALLEST..law.end(), |x, _| law.ln_density(x));
        require!(ln_density.is_finite(), Failed, "the density of this shape is not positive everywhere");
        Ok(Self {
            law,
            ln_density,
            density: OnceBox::new(),
            below: OnceBox::new(),
            ln_above: OnceBox::new(),
            quantiles: OnceBox::new(),
        })
    }

    /// A function outside its table, given its values at the two ends of the axis.
    #[cold]
    fn untabulated(&self, x: f64, [at_zero, at_infinity]: [f64; 2], f: fn(&dyn Law, f64) -> f64) -> f64 {
        match x {
            ..=0.0 => at_zero,
            f64::INFINITY => at_infinity,
            _ if x.is_nan() => x,
            _ => f(&*self.law, x),
        }
    }

    #[inline]
    pub fn ln_density(&self, x: f64) -> f64 {
        self.ln_density
            .at(x)
            .unwrap_or_else(|| self.untabulated(x, [f64::NEG_INFINITY; 2], |law, x| law.ln_density(x)))
    }

    #[inline]
    pub fn density(&self, x: f64) -> f64 {
        let tabulate =
            || Piecewise::new(SMALLEST..self.law.where_slope_is(STEEPEST), |x, _| self.ln_density(x).exp());
        let outside = |law: &dyn Law, x: f64| if x > 1.0 { 0.0 } else { law.ln_density(x).exp() };
        let from_logarithm =
            || self.ln_density.at(x).map_or_else(|| self.untabulated(x, [0.0; 2], outside), f64::exp);
        self.density.get_or_init(|| Box::new(tabulate())).at(x).unwrap_or_else(from_logarithm)
    }

    #[inline]
    pub fn below(&self, x: f64) -> f64 {
        let tabulate = || Piecewise::new(SMALLEST..self.law.end(), |x, _| self.law.ln_below(x).exp());
        let outside = |law: &dyn Law, x: f64| if x > 1.0 { 1.0 } else { law.ln_below(x).exp() };
        self.below
            .get_or_init(|| Box::new(tabulate()))
            .at(x)
            .map_or_else(|| self.untabulated(x, [0.0, 1.0], outside), |p| p.min(1.0))
    }

    #[inline]
    pub fn ln_above(&self, x: f64) -> f64 {
        let tabulate = || Piecewise::new(SMALLEST..self.law.end(), |x, _| self.law.ln_above(x));
        let tabulated = self.ln_above.get_or_init(|| Box::new(tabulate())).at(x);
        tabulated.unwrap_or_else(|| self.untabulated(x, [0.0, f64::NEG_INFINITY], |law, x| law.ln_above(x)))
    }

    /// Past R_rms the small probability is that above, so the logarithm comes from there.
    pub fn ln_below(&self, x: f64) -> f64 {
        match x {
            1.0.. => (-self.ln_above(x).exp()).ln_1p(),
            SMALLEST.. => self.below(x).ln(),
            _ => self.untabulated(x, [f64::NEG_INFINITY, 0.0], |law, x| law.ln_below(x)),
        }
    }

    /// [`ln_above`](Self::ln_above) to a relative error, where it is close to zero too.
    pub fn ln_above_closely(&self, x: f64) -> f64 {
        if x < 1.0 { (-self.below(x)).ln_1p() } else { self.ln_above(x) }
    }

    /// The x with this probability on this side of it.
    #[inline]
    pub fn quantile(&self, side: Side, probability: f64) -> f64 {
        // Work from the side with the smaller probability.
        let is_above = (side == Side::Above) != (probability > 0.5);
        self.tail_quantile(
            if is_above { Side::Above } else { Side::Below },
            probability.min(1.0 - probability),
        )
    }

    /// The same for a probability up to ½. The side is an index, as a branch on it would be a coin toss.
    #[inline]
    pub fn tail_quantile(&self, side: Side, probability: f64) -> f64 {
        let tabulate = |side| Piecewise::new(RAREST..0.5, |probability, _| self.solve(side, probability));
        let tables = self.quantiles.get_or_init(|| Box::new([Side::Below, Side::Above].map(tabulate)));
        tables[side as usize].at(probability).unwrap_or_else(|| self.solve(side, probability))
    }

    /// The same by Newton's method in log x. Both log P(below) and log(−log P(above)) are nearly straight in it.
    #[cold]
    fn solve(&self, side: Side, probability: f64) -> f64 {
        match probability {
            0.0 => return if side == Side::Below { 0.0 } else { f64::INFINITY },
            0.0..1.0 => {}
            _ => return f64::NAN,
        }
        let (target, mut x) = (probability.ln(), 1.0_f64);
        for _ in 0..MOST_STEPS {
            let ln_tail = match side {
                Side::Below if x > SMALLEST => self.below(x).ln(),
                Side::Below => self.law.ln_below(x),
                Side::Above => self.ln_above(x),
            };
            let slope = x * (self.ln_density(x) - ln_tail).exp();
            let step = match side {
                Side::Below => (target - ln_tail) / slope,
                Side::Above => (target / ln_tail).ln() * -ln_tail / slope,
            };
            x *= step.exp();
            // The error after a step is about the square of the step.
            if step.abs() < 1e-8 {
                break;
            }
        }
        x
    }
}
