//! Values with errors, and how they are printed.

use std::fmt;

use rug::{Integer, Rational};

use super::number::power_of_ten;
use super::{Decimal, Measured, Number};

/// A value with an estimate of its error. It prints as `0.14343(20)`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Estimate {
    /// The central value.
    pub value: f64,
    /// One standard error, or a spread that stands for one.
    pub error: f64,
}

impl Estimate {
    /// The difference from `other` in units of the combined error.
    pub fn pull(self, other: Self) -> f64 {
        (self.value - other.value) / self.error.hypot(other.error)
    }

    /// `None` unless both value and error are finite.
    pub(crate) fn rounded(self) -> Option<Rounded> {
        self.rounded_in_doubles().or_else(|| self.rounded_times(0))
    }

    /// The same twenty times as fast, unless the rounding of a double could change a digit.
    fn rounded_in_doubles(self) -> Option<Rounded> {
        let in_units = |x: f64, place: i32| {
            // Up to 10¹¹ units, the product is good to 10⁻⁴ of one.
            let scaled = x * 10_f64.powi(-place);
            (place.abs() < 30 && scaled.abs() < 1e11 && (scaled.abs().fract() - 0.5).abs() > 1e-3)
                .then(|| scaled.round() as i64)
        };
        let mut place = (self.error.log10().floor() as i32).checked_sub(1).filter(|_| self.error > 0.0)?;
        place += i32::from(in_units(self.error, place)? >= 100);
        let (units, spread) = (in_units(self.value, place)?, in_units(self.error, place)?);
        let error = Decimal::from_scaled(&spread.into(), place.into()).to_string();
        Some(Rounded::of_units(&units.to_string(), &spread.to_string(), place, error))
    }

    /// The same for this estimate times 10^`power`.
    pub(crate) fn rounded_times(self, power: i32) -> Option<Rounded> {
        if self.error == 0.0 {
            return Some(Rounded::plain(Number(Number::try_from(self.value).ok()?.0 * power_of_ten(power))));
        }
        let scaled = |x: f64| Rational::from_f64(x).map(|x| x * power_of_ten(power));
        // A double has no more than 16 digits to show.
        Some(Rounded::new(
            &scaled(self.value)?,
            &scaled(self.error)?.max(scaled(1e-15 * self.value.abs())?),
            17,
        ))
    }

    /// With one more independent error: the largest distance to the values that its source could have given.
    pub(crate) fn allowing_for(self, others: impl IntoIterator<Item = f64>) -> Self {
        let spread = others.into_iter().fold(0.0, |most, other| (other - self.value).abs().max(most));
        Self { error: self.error.hypot(spread), ..self }
    }

    /// The same for a list of estimates. Each of the `others` is the whole list as that source could have given it.
    pub(crate) fn allow_for(estimates: &mut [Self], others: &[Vec<f64>]) {
        for (index, estimate) in estimates.iter_mut().enumerate() {
            *estimate = estimate.allowing_for(others.iter().map(|other| other[index]));
        }
    }

    /// The value less and plus its error, or nothing if it has none.
    pub(crate) fn sides(self) -> impl Iterator<Item = f64> {
        [self.value - self.error, self.value + self.error].into_iter().filter(move |_| self.error > 0.0)
    }

    /// The estimate times a positive factor.
    pub(crate) fn times(self, factor: f64) -> Self {
        Self { value: self.value * factor, error: self.error * factor }
    }

    /// A value with no error.
    pub(crate) fn certain(value: f64) -> Self {
        Self { value, error: 0.0 }
    }
}

impl From<f64> for Estimate {
    /// A value with no error.
    fn from(value: f64) -> Self {
        Self::certain(value)
    }
}

impl From<&Measured> for Estimate {
    fn from(measured: &Measured) -> Self {
        Self { value: measured.value().to_f64(), error: measured.error().to_f64() }
    }
}

impl fmt::Display for Estimate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.rounded().map_or_else(|| "undetermined".to_owned(), |rounded| rounded.compact))
    }
}

/// A figure with no error of its own, to this many significant digits.
pub(crate) fn significant(value: f64, digits: usize) -> String {
    let scientific = format!("{value:.*e}", digits - 1);
    match scientific.split_once('e').and_then(|(_, exponent)| exponent.parse::<i32>().ok()) {
        Some(exponent @ -4..6) => format!("{value:.*}", (digits as i32 - 1 - exponent).max(0) as usize),
        _ => scientific,
    }
}

/// A value and its error as text, cut at the second digit of the error.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Rounded {
    pub value: String,
    pub error: String,
    /// Both in one, as `0.14343(20)`.
    pub compact: String,
}

/// The power of ten of the first digit of a value that is not zero.
fn leading_place(value: &Rational) -> i32 {
    let (mantissa, exponent) = rug::Float::with_val(53, value).to_f64_exp();
    // The margin exceeds the rounding, so the guess is right or one too high.
    let guess =
        (mantissa.abs().log10() + f64::from(exponent) * std::f64::consts::LOG10_2 + 1e-6).floor() as i32;
    if *value.as_abs() < power_of_ten(guess) { guess - 1 } else { guess }
}

impl Rounded {
    /// A value with no error.
    pub fn plain(value: impl ToString) -> Self {
        Self { value: value.to_string(), error: "0".into(), compact: value.to_string() }
    }

    /// The error must be positive. At most `most_digits` of the value are
    /// kept; an error below the last of them shows as one unit.
    pub fn new(value: &Rational, error: &Rational, most_digits: u32) -> Self {
        let mut place = leading_place(error) - 1;
        if *error.as_abs() >= power_of_ten(place) * Rational::from((199, 2)) {
            place += 1;
        }
        let in_units = |x: &Rational, place| (x / power_of_ten(place)).round().into_numer_denom().0;
        let error_text = Decimal::from_scaled(&in_units(error, place), place.into()).to_string();
        if *value != 0 {
            place = place.max(leading_place(value) + 1 - most_digits as i32);
        }
        let (units, spread) = (in_units(value, place), in_units(error, place).max(Integer::from(1)));
        Self::of_units(&units.to_string(), &spread.to_string(), place, error_text)
    }

    /// From a value and an error that are whole numbers of 10^`place`.
    fn of_units(units: &str, spread: &str, place: i32, error: String) -> Self {
        let (sign, digits) = units.split_at(usize::from(units.starts_with('-')));
        let leading = place + digits.len().max(spread.len()) as i32 - 1;
        let exponent = if place <= 0 && leading >= -5 { 0 } else { leading };
        let decimals = (exponent - place) as usize;
        let padded = "0".repeat((decimals + 1).saturating_sub(digits.len())) + digits;
        let (whole, fraction) = padded.split_at(padded.len() - decimals);
        let point = if decimals > 0 { "." } else { "" };
        let suffix = if exponent == 0 { String::new() } else { format!("e{exponent}") };
        Self {
            value: [sign, whole, point, fraction, &suffix].concat(),
            error,
            compact: [sign, whole, point, fraction, "(", spread, ")", &suffix].concat(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    proptest::proptest! {
        #![proptest_config(crate::seeded(3000))]

        #[test]
        fn doubles_round_as_fractions_do(units in -99_999..99_999, spread in 1..2000, place in -40..40, shift in 0..12) {
            let estimate = Estimate { value: f64::from(units) * 10_f64.powi(place), error: f64::from(spread) * 10_f64.powi(place - shift) };
            proptest::prop_assert_eq!(estimate.rounded(), estimate.rounded_times(0));
        }
    }

    #[test]
    fn the_error_decides_the_digits() {
        for (value, error, text) in [
            (0.143_431_2, 0.000_2, "0.14343(20)"),
            (-3.16e-7, 1.04e-8, "-3.16(10)e-7"),
            (123_456.0, 780.0, "1.2346(78)e5"),
            (0.000_04, 0.002, "0.0000(20)"),
            (1.0, 0.099_9, "1.00(10)"),
            (2.5, 0.0, "2.5"),
            (f64::NAN, 1.0, "undetermined"),
        ] {
            assert_eq!(Estimate { value, error }.to_string(), text);
        }
    }
}
