//! A polynomial with long integer coefficients at many points in [0, 1], by Horner's rule.
//!
//! Each step rounds to an integer, so the error is below the number of terms.

use rug::{Integer, Rational, integer::Order};

const WORD: u32 = u64::BITS;

/// The coefficients, lowest power first.
pub(super) struct Coefficients {
    integers: Vec<Integer>,
    /// The same in two's complement, each wide enough for the sum of its own size and all later ones.
    words: Vec<Vec<u64>>,
}

fn is_negative(words: &[u64]) -> bool {
    words.last().is_some_and(|top| top.cast_signed() < 0)
}

/// `sum` becomes ⌊`sum` · `fraction`/2⁶⁴⌋ + `term`, in one pass. The term is at least as wide.
fn step(sum: &mut Vec<u64>, fraction: u64, term: &[u64]) {
    let sign = if is_negative(sum) { u64::MAX } else { 0 };
    if sum.len() < term.len() {
        sum.resize(term.len(), sign);
    }
    let (sum, last) = (&mut sum[..term.len()], term.len() - 1);
    let product = |word: u64| u128::from(word) * u128::from(fraction);
    let mut carry = product(sum[0]) >> WORD;
    for index in 0..last {
        let total = product(sum[index + 1]) + carry + u128::from(term[index]);
        (sum[index], carry) = (total as u64, total >> WORD);
    }
    // One word more, of the sign, makes the unsigned product right for a negative sum too.
    sum[last] = (product(sign) + carry + u128::from(term[last])) as u64;
}

impl Coefficients {
    pub fn new(integers: Vec<Integer>) -> Self {
        // Room for the number of terms, for their roundings, and for the sign.
        let spare = integers.len().max(1).ilog2() + 3;
        let (mut width, mut words) = (0, Vec::new());
        for integer in integers.iter().rev() {
            width = (integer.significant_bits() + spare).div_ceil(WORD).max(width);
            let mut complement = vec![0; width as usize];
            integer.clone().keep_bits(width * WORD).write_digits(&mut complement, Order::Lsf);
            words.push(complement);
        }
        words.reverse();
        Self { integers, words }
    }

    /// The first `count` terms, or all there are, at `x`.
    pub fn at(&self, x: &Rational, count: usize) -> Integer {
        let count = count.min(self.integers.len());
        let scaled = x.clone() << WORD;
        match scaled.numer().to_u64().filter(|_| scaled.is_integer()) {
            Some(fraction) => self.at_binary_fraction(fraction, count),
            None => (self.integers[..count].iter().rev())
                .fold(Integer::new(), |sum, term| sum * x.numer() / x.denom() + term),
        }
    }

    /// At `fraction`/2⁶⁴. At 50 digits this is several times as fast as three calls of GMP for each term.
    fn at_binary_fraction(&self, fraction: u64, count: usize) -> Integer {
        let mut sum = Vec::new();
        for term in self.words[..count].iter().rev() {
            step(&mut sum, fraction, term);
        }
        let unsigned = Integer::from_digits(&sum, Order::Lsf);
        if is_negative(&sum) { unsigned.keep_signed_bits(sum.len() as u32 * WORD) } else { unsigned }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::seeded(300))]

        #[test]
        fn both_routes_are_within_their_bound_of_the_exact_sum(
            terms in prop::collection::vec((prop_oneof![any::<i128>(), -1..=1_i128], 0..200_u32), 0..40),
            numerator in prop_oneof![any::<u64>(), Just(u64::MAX)],
            is_binary: bool,
            count in 0..45_usize,
        ) {
            let integers: Vec<Integer> = terms.iter().map(|&(digits, shift)| Integer::from(digits) << shift).collect();
            let x = Rational::from((numerator, (1_u128 << 64) + u128::from(!is_binary)));
            let exact = integers.iter().take(count).rev().fold(Rational::new(), |sum, term| sum * &x + term);
            prop_assert!((exact - Coefficients::new(integers).at(&x, count)).abs() <= count);
        }
    }
}
