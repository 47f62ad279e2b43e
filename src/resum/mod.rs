//! Borel resummation of a divergent series, by three methods.
//!
//! ```
//! use eedf::resum::Divergent;
//!
//! // Euler's series Σ (−1)ᵏ k! xᵏ, whose coefficients grow with a = 1.
//! let terms = [1, -1, 2, -6, 24, -120, 720, -5040].map(Into::into);
//! let sum = Divergent::new(terms.into())?.conformal(&1.into(), &1.into())?.estimate();
//! assert!((sum.value - 0.596347).abs() < sum.error && sum.error < 1e-2);
//! # Ok::<(), eedf::Error>(())
//! ```

mod conformal;
pub(crate) mod doubles;
mod drift;
mod homographic;
mod landscape;
mod laplace;
mod pade;
mod polynomial;
mod result;
mod rounding;
mod screen;
mod singularities;
mod table;
mod warning;

pub use homographic::{Choice, Tuning};
use num_complex::Complex64 as Complex;
use result::{ByOrder, Sum};
pub use result::{Opinions, Resummed};
use rug::Float;
pub use warning::Warning;

use crate::Result;
use crate::error::require;
use crate::precise::{Digits, Estimate, Measured, Number, significant};

/// A sum is compared with those of this many earlier orders.
const ORDERS_COMPARED: usize = 3;
/// Among fewer orders, what looks like a drift spans four steps and may be one slow swing. It then draws only a warning.
const ORDERS_TO_PROVE_A_DRIFT: usize = 12;
/// The Padé cross-check takes at most this many terms unless it is asked for, since its cost can grow like their fourth
/// power.
const MOST_TERMS_UNASKED: usize = 31;

/// The first terms of a series Σ cₖxᵏ.
#[derive(Clone, Debug)]
pub struct Divergent {
    coefficients: Vec<Measured>,
    digits: Digits,
}

/// The result of one method on the terms cₖxᵏ.
#[derive(Clone, Default)]
struct Outcome {
    orders: ByOrder,
    /// The parameters at each of those orders, if the method has any.
    choices: Vec<Choice>,
    warnings: Vec<Warning>,
    notes: Vec<Warning>,
}

trait Method: Fn(&[Float]) -> Result<Outcome> {}
impl<F: Fn(&[Float]) -> Result<Outcome>> Method for F {}

/// A point of the complex plane with its mirror image, to two digits.
fn plane_point(point: Complex) -> String {
    let shown = |part: f64| (part.abs() > 0.01 * point.norm()).then(|| significant(part, 2));
    match (shown(point.re), shown(point.im.abs())) {
        (Some(real), Some(imaginary)) => format!("{real} ± {imaginary}i"),
        (None, Some(imaginary)) => format!("±{imaginary}i"),
        (real, None) => real.unwrap_or_default(),
    }
}

impl Divergent {
    /// The most coefficients accepted.
    pub const MOST_TERMS: usize = 121;

    /// The coefficients c₀, c₁, …: at least three, so that orders can be compared.
    ///
    /// # Errors
    /// If there are fewer than 3 or more than 121 coefficients, or all after the first are zero.
    pub fn new(coefficients: Vec<Number>) -> Result<Self> {
        Self::with_errors(coefficients.into_iter().map(Measured::from).collect())
    }

    /// The coefficients from text. Integers and fractions are exact, `0.25(3)` states its error, and the rounding of
    /// other decimals goes into the error of the sum.
    ///
    /// # Errors
    /// If a coefficient is not a number, or as for [`new`](Self::new).
    pub fn from_text(coefficients: &[impl AsRef<str>]) -> Result<Self> {
        require!(
            coefficients.len() <= Self::MOST_TERMS,
            Limit,
            "a series is limited to {} coefficients",
            Self::MOST_TERMS
        );
        Self::with_errors(rounding::coefficients(
            &coefficients.iter().map(AsRef::as_ref).collect::<Vec<_>>(),
        )?)
    }

    pub(crate) fn with_errors(coefficients: Vec<Measured>) -> Result<Self> {
        let count = coefficients.len();
        require!(
            count >= 3,
            Invalid,
            "too few terms: resummation needs at least 3 coefficients, got {count}"
        );
        require!(
            count <= Self::MOST_TERMS,
            Limit,
            "a series is limited to {} coefficients, got {count}",
            Self::MOST_TERMS
        );
        require!(
            coefficients[1..].iter().any(|c| c.value().0 != 0),
            Invalid,
            "every coefficient after the first is zero"
        );
        Ok(Self { coefficients, digits: Digits::new(20)? })
    }

    /// Keeps the error of the arithmetic below this many digits, 100 at most.
    /// The default is 20.
    ///
    /// # Errors
    /// If there are more than 100 digits.
    pub fn with_digits(self, digits: Digits) -> Result<Self> {
        digits.at_most(100, "resummation")?;
        Ok(Self { digits, ..self })
    }

    /// The sum at `point` by the conformal mapping of Le Guillou and Zinn-Justin,
    /// for coefficients that grow like (−a)ᵏ k! with a = `large_order`.
    ///
    /// # Errors
    /// If an argument is out of range, or the series has no sum by this method.
    pub fn conformal(&self, large_order: &Number, point: &Number) -> Result<Resummed> {
        Ok(self.by_mapping(large_order, point)?.held_against(&self.second_opinion(point)))
    }

    /// The same after a homographic change of variable, by the rule of Kompaniets and Panzer, which picks one set of
    /// parameters but for those that are `fixed`. It is the sharpest from six to a dozen terms, and uses thirteen at most.
    ///
    /// # Errors
    /// If an argument is out of range, or the series has no sum by this method.
    pub fn homographic(&self, large_order: &Number, point: &Number, fixed: Tuning) -> Result<Resummed> {
        let sum = Resummed::at_parameters(fixed, |tuning| self.by_homography(large_order, point, tuning))?;
        Ok(sum.held_against(&self.second_opinion(point)))
    }

    /// The sum by [the mapping](Self::conformal), whose cautious error is cut by up to ten where the
    /// [homographic](Self::homographic) sum confirms it.
    ///
    /// # Errors
    /// If an argument is out of range, or the mapping finds no sum.
    pub fn joint(&self, large_order: &Number, point: &Number) -> Result<Resummed> {
        let (mapped, pade) = (self.by_mapping(large_order, point)?, self.second_opinion(point));
        let homographic = self.by_homography(large_order, point, Tuning::default());
        Ok(mapped.held_against(&pade).joined_with(&homographic.map(|sum| sum.held_against(&pade))))
    }

    fn second_opinion(&self, point: &Number) -> Result<Resummed> {
        Self::with_errors(self.coefficients.iter().take(MOST_TERMS_UNASKED).cloned().collect())?.pade(point)
    }

    /// The sums at `point` by [the mapping](Self::conformal) and by [Padé](Self::pade), held against each other.
    pub fn by_both_methods(&self, large_order: &Number, point: &Number) -> Opinions {
        Opinions::new(self.by_mapping(large_order, point), self.pade(point))
    }

    pub(crate) fn by_mapping(&self, large_order: &Number, point: &Number) -> Result<Resummed> {
        self.in_the_cut_plane(large_order, point, |terms, strength| Ok(conformal::sums(terms, strength)))
    }

    pub(crate) fn by_homography(
        &self,
        large_order: &Number,
        point: &Number,
        fixed: Tuning,
    ) -> Result<Resummed> {
        let fixed = Tuning { q: fixed.q.map(|q| q * point.to_f64()), ..fixed }.checked()?;
        // The parameters are chosen once, so that the errors of the terms move only the sum.
        let first = std::cell::OnceCell::new();
        let method = |terms: &[Float], strength: &Float| match first.get() {
            Some(found) => Ok(homographic::sums_like(found, terms, strength.to_f64())),
            None => homographic::sums(terms, strength.to_f64(), fixed)
                .map(|found| first.get_or_init(|| found).clone()),
        };
        let mut resummed = self.in_the_cut_plane(large_order, point, method)?;
        resummed.choice.iter_mut().for_each(|choice| choice.q /= point.to_f64());
        Ok(resummed)
    }

    /// The sum by a `method` that takes the terms and a·x, and assumes a Borel transform with one cut.
    fn in_the_cut_plane(
        &self,
        large_order: &Number,
        point: &Number,
        method: impl Fn(&[Float], &Float) -> Result<Outcome>,
    ) -> Result<Resummed> {
        let strength = large_order.0.clone() * &point.0;
        require!(
            strength > 0,
            Invalid,
            "the large-order constant times the point must be positive, or the Borel singularity is on the path; got {large_order} and {point}"
        );
        require!(strength <= 10_000, Limit, "the large-order constant times the point is limited to 10000");
        // The change of variable cancels up to 2.6 bits an order.
        let bits = self.digits.bits() + 3 * self.coefficients.len() as u32 + 24;
        let strength = Float::with_val(bits, strength);
        let mut resummed = self.sum(point, bits, |terms: &[Float]| method(terms, &strength))?;
        let in_cut_plane =
            self.lasting_poles(point, &resummed).into_iter().map(|pole| pole * strength.to_f64());
        let strays =
            in_cut_plane.filter(|&pole| singularities::is_off_the_cut(pole, self.coefficients.len() - 1));
        if let Some(nearest) = strays.min_by(|a, b| a.norm().total_cmp(&b.norm())) {
            let place = nearest / large_order.to_f64();
            resummed.warnings.push(Warning::OffTheCut(plane_point(place)));
        }
        Ok(resummed)
    }

    /// The sum at `point` by Padé approximants to the Borel transform, which
    /// assume nothing about large orders.
    ///
    /// # Errors
    /// If an argument is out of range, or the series has no sum by this method.
    pub fn pade(&self, point: &Number) -> Result<Resummed> {
        require!(point.0 != 0, Invalid, "the point must not be zero");
        let method = |terms: &[Float]| pade::sums(terms, self.digits.bits() + 24);
        let mut resummed = self.sum(point, self.pade_bits(), method)?;
        if self.lasting_poles(point, &resummed).into_iter().any(singularities::is_on_the_path) {
            resummed.warnings.push(Warning::SingularOnPath);
        }
        Ok(resummed)
    }

    /// Euclid's algorithm loses bits at each order, and takes a loss of half of them for a zero.
    fn pade_bits(&self) -> u32 {
        2 * self.digits.bits() + 128 + 16 * self.coefficients.len() as u32
    }

    /// The singularities that show in the terms behind this sum, unless those were added directly.
    fn lasting_poles(&self, point: &Number, resummed: &Resummed) -> Vec<Complex> {
        let [_, .., (last, _)] = resummed.orders[..] else { return Vec::new() };
        let mut poles =
            singularities::lasting_poles(&self.terms(Measured::value, point, self.pade_bits())[..=last]);
        // Far along the path the weight exp(−t) leaves a singularity less than the error.
        let Estimate { value, error } = resummed.estimate();
        poles.retain(|pole| pole.re <= 0.0 || (-pole.re).exp() * value.abs() > error);
        poles
    }

    /// The terms cₖxᵏ, or their errors.
    fn terms(&self, part: fn(&Measured) -> &Number, point: &Number, bits: u32) -> Vec<Float> {
        let powers =
            std::iter::successors(Some(Float::with_val(bits, 1)), |power| Some(power.clone() * &point.0));
        self.coefficients.iter().zip(powers).map(|(c, power)| power * &part(c).0).collect()
    }

    /// Screens the series, sums it by `method`, and settles the error.
    fn sum(&self, point: &Number, bits: u32, method: impl Method) -> Result<Resummed> {
        let mut terms = self.terms(Measured::value, point, bits);
        let errors: Vec<Float> =
            self.terms(Measured::error, point, bits).into_iter().map(Float::abs).collect();
        if let Some((mut sum, note)) = screen::direct_sum(&terms)? {
            sum.error += Float::with_val(53, Float::sum(errors.iter()));
            return self.finish_direct(terms.len() - 1, sum, note);
        }
        // A last zero says nothing about convergence, yet would pass for it.
        while terms.len() > 3 && terms.last().is_some_and(Float::is_zero) {
            terms.pop();
        }
        let summed = self.by_method(terms.clone(), &errors, method);
        let Some(mut settled) = screen::settled_sum(&terms) else { return summed };
        settled.error += Float::with_val(53, Float::sum(errors.iter()));
        if summed.as_ref().is_ok_and(|sum| sum.sum.error <= settled.error) {
            return summed;
        }
        self.finish_direct(terms.len() - 1, settled, Warning::Settled)
    }

    /// The result for terms that were added directly, through this order, for this reason.
    fn finish_direct(&self, order: usize, sum: Sum, reason: Warning) -> Result<Resummed> {
        self.finish(
            Outcome { orders: vec![(order, sum)], notes: vec![reason], ..Outcome::default() },
            Float::new(53),
        )
    }

    /// Sums the terms by `method`, with their rounding `errors`, and checks that the sums settle.
    fn by_method(&self, mut terms: Vec<Float>, errors: &[Float], method: impl Method) -> Result<Resummed> {
        let mut outcome = method(&terms)?;
        let unrounded = outcome.orders.clone();
        if errors.iter().any(|error| !error.is_zero())
            && let Some(order) = rounding::carry(&mut outcome.orders, &terms, errors, &method)
        {
            (outcome.warnings, outcome.notes) = (vec![Warning::RoundingTakesOver(order)], Vec::new());
            terms.truncate(order + 1);
        }
        let drifts = drift::errors_to_come(&unrounded[..outcome.orders.len()]) > 1.0;
        require!(
            !drifts || outcome.orders.len() < ORDERS_TO_PROVE_A_DRIFT,
            Failed,
            "the sums drift with the order, by more than any error that they suggest; the series may have no Borel sum, or need more terms"
        );
        outcome.warnings.extend(drifts.then_some(Warning::Drifts));
        let signs: Vec<bool> =
            terms[1..].iter().filter(|term| !term.is_zero()).map(|term| *term > 0).collect();
        if matches!(signs[..], [.., a, b] if a == b) {
            outcome.warnings.insert(0, Warning::SignsDoNotAlternate);
        }
        let last = unrounded[..outcome.orders.len()].last();
        self.finish(outcome, last.map_or(Float::new(53), |(_, sum)| sum.error.clone()))
    }

    /// Allows for the arithmetic, and takes the last order for the result.
    fn finish(
        &self,
        Outcome { mut orders, choices, warnings, notes }: Outcome,
        truncation: Float,
    ) -> Result<Resummed> {
        let of_arithmetic = |sum: &Sum| sum.value.clone().abs() >> (self.digits.bits() - 3);
        for (_, sum) in &mut orders {
            sum.error.max_mut(&of_arithmetic(sum));
        }
        let last = orders.last().filter(|(_, sum)| sum.value.is_finite() && sum.error.is_finite());
        let sum =
            last.ok_or_else(|| crate::Error::Failed("the series gives no finite sum".into()))?.1.clone();
        let truncation = truncation.min(&(sum.error.clone() - of_arithmetic(&sum))).max(&Float::new(53));
        Ok(Resummed {
            sum,
            truncation,
            choice: choices.get(orders.len() - 1).copied(),
            orders,
            warnings,
            notes,
        })
    }
}
