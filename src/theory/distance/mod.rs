//! The distribution of the end-to-end distance, in the user's units.

pub(crate) mod finite;
mod inversion;
mod mean;
mod shape;
mod stretching;
mod tables;

use std::sync::Arc;

use finite::{Finite, LARGEST_EXTENSION};
use inversion::Inversion;
use once_cell::race::OnceBox;
use rand::distr::Distribution;
pub use shape::{Shape, ShapeParameter};
use tables::{Side, Tables};

use super::curve::mellin::Mellin;
use super::{Dimension, Exponents};
use crate::Result;
use crate::error::require;

/// The distribution of the end-to-end distance R of a chain.
///
/// Values have a relative error below 10⁻⁹, in both tails too. That is the error of the
/// arithmetic; [`Curve`](super::Curve) gives that of the model. Like the functions of `f64`,
/// the methods return NaN for NaN and for a probability outside [0, 1].
///
/// ```
/// use eedf::theory::{Dimension, EndToEnd, Shape};
///
/// let chain = EndToEnd::new(Dimension::Three, Shape::Effective(0.55), 5.0)?;
/// assert!((chain.moment(2.0)? - 25.0).abs() < 1e-9);
/// assert!((chain.cdf(chain.quantile(0.25)) - 0.25).abs() < 1e-9);
/// # Ok::<(), eedf::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct EndToEnd {
    /// Of the distance, stretched so that the reach lies at infinity.
    tables: Arc<Tables>,
    dimension: Dimension,
    /// The power of the length with which the size grows.
    pub(crate) size_exponent: f64,
    extension: f64,
    rms: f64,
    inverse_rms: f64,
    ln_rms: f64,
}

impl EndToEnd {
    /// The distribution with this shape and this root mean square distance.
    ///
    /// # Errors
    /// If a parameter is outside its range, if the shape does not exist in this dimension, or unless R_rms is positive
    /// and finite.
    pub fn new(dimension: Dimension, shape: Shape, rms: f64) -> Result<Self> {
        static KEPT: [[OnceBox<EndToEnd>; 3]; 2] = [const { [const { OnceBox::new() }; 3] }; 2];
        let unit = || {
            Self::closed(shape.moments(dimension, Exponents::modern(dimension).central())?, shape.extension())
        };
        // The shapes without a parameter are made once.
        match [Shape::Spectral, Shape::Ansatz, Shape::Gaussian].iter().position(|&own| own == shape) {
            Some(index) => {
                KEPT[dimension as usize - 2][index].get_or_try_init(|| unit().map(Box::new))?.with_rms(rms)
            }
            None => unit()?.with_rms(rms),
        }
    }

    /// This curve closed off at an extension, with R_rms = 1.
    pub(super) fn closed(open: Mellin, extension: f64) -> Result<Self> {
        let (dimension, size_exponent) = (open.dimension, open.moments.size_exponent());
        let mut tables = Tables::new(Box::new(Inversion::new(open)?))?;
        require!(
            (0.0..=LARGEST_EXTENSION).contains(&extension),
            Limit,
            "the extension R_rms/reach must lie between 0 and {LARGEST_EXTENSION}, got {extension}"
        );
        if extension > 0.0 {
            tables = Tables::new(Box::new(Finite::new(tables, dimension, extension)?))?;
        }
        let dimension = Dimension::try_from(dimension as u32)?;
        Ok(Self {
            tables: Arc::new(tables),
            dimension,
            size_exponent,
            extension,
            rms: 1.0,
            inverse_rms: 1.0,
            ln_rms: 0.0,
        })
    }

    /// The same shape at another size, which costs nothing.
    ///
    /// # Errors
    /// Unless R_rms is positive and finite.
    pub fn with_rms(&self, rms: f64) -> Result<Self> {
        require!((1e-300..=1e300).contains(&rms), Invalid, "R_rms must be positive and finite, got {rms}");
        Ok(Self { rms, inverse_rms: rms.recip(), ln_rms: rms.ln(), ..self.clone() })
    }

    /// The argument of the tables at a distance, and the root of its derivative by R/R_rms.
    #[inline]
    fn stretched(&self, r: f64) -> (f64, f64) {
        let x = r * self.inverse_rms;
        if self.extension == 0.0 || x <= 0.0 {
            return (x, 1.0);
        }
        match 1.0 - x * self.extension {
            ..=0.0 => (f64::INFINITY, 1.0),
            slack => (x * slack.recip(), slack.recip()),
        }
    }

    /// The distance at an argument of the tables.
    #[inline]
    fn distance(&self, stretched: f64) -> f64 {
        self.rms
            * if self.extension == 0.0 { stretched } else { (stretched.recip() + self.extension).recip() }
    }

    /// The probability density of R.
    #[inline]
    pub fn pdf(&self, r: f64) -> f64 {
        let (x, stretch) = self.stretched(r);
        self.tables.density(x) * (stretch * stretch) * self.inverse_rms
    }

    /// Its logarithm, which stays finite where the density underflows.
    #[inline]
    pub fn ln_pdf(&self, r: f64) -> f64 {
        let (x, stretch) = self.stretched(r);
        self.tables.ln_density(x) - self.ln_rms + if stretch == 1.0 { 0.0 } else { 2.0 * stretch.ln() }
    }

    /// The probability of a distance below `r`.
    #[inline]
    pub fn cdf(&self, r: f64) -> f64 {
        self.tables.below(self.stretched(r).0)
    }

    /// The probability of a distance above `r`.
    #[inline]
    pub fn sf(&self, r: f64) -> f64 {
        self.tables.ln_above(self.stretched(r).0).exp()
    }

    /// The logarithm of [`cdf`](Self::cdf), which keeps its digits where that underflows or rounds to 1.
    pub fn ln_cdf(&self, r: f64) -> f64 {
        self.tables.ln_below(self.stretched(r).0)
    }

    /// The logarithm of [`sf`](Self::sf), likewise.
    pub fn ln_sf(&self, r: f64) -> f64 {
        self.tables.ln_above_closely(self.stretched(r).0)
    }

    /// The distance with this probability below it: the inverse of [`cdf`](Self::cdf).
    #[inline]
    pub fn quantile(&self, probability: f64) -> f64 {
        self.distance(self.tables.quantile(Side::Below, probability))
    }

    /// The distance with this probability above it: the inverse of [`sf`](Self::sf).
    #[inline]
    pub fn upper_quantile(&self, probability: f64) -> f64 {
        self.distance(self.tables.quantile(Side::Above, probability))
    }

    /// ⟨Rˢ⟩, which diverges for s ≤ −d − θ.
    ///
    /// # Errors
    /// If the moment diverges or overflows.
    pub fn moment(&self, s: f64) -> Result<f64> {
        require!(s.is_finite(), Invalid, "the power of a moment must be finite, got {s}");
        require!(s > -self.tables.law.origin_power(), Pole, "the moment of power {s} diverges");
        let moment = (self.tables.law.ln_moment(s) + s * self.ln_rms).exp();
        require!(moment.is_finite(), Limit, "the moment of power {s} overflows");
        Ok(moment)
    }

    /// The mean of a function of R, to 10⁻⁹ of the mean of its size. The function must be smooth
    /// on the scale of R_rms/100: for a step or a narrow window use [`cdf`](Self::cdf).
    ///
    /// # Errors
    /// If the mean diverges, or the function is not finite or varies too fast.
    pub fn mean_of(&self, f: impl Fn(f64) -> f64) -> Result<f64> {
        mean::mean(&self.tables, |x| f(self.distance(x)))
    }
}

impl Distribution<f64> for EndToEnd {
    /// Draws a distance, by inverting the cumulative distribution.
    #[inline(always)]
    fn sample<R: rand::Rng + ?Sized>(&self, random: &mut R) -> f64 {
        // One bit picks the side of the median, and the leading 53, made odd, a probability between 0 and ½.
        let word = random.next_u64();
        let side = if word & 1 == 0 { Side::Below } else { Side::Above };
        let probability = (word >> 11 | 1).cast_signed() as f64 / (1_u64 << 54) as f64;
        self.distance(self.tables.tail_quantile(side, probability))
    }
}
