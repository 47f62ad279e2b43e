//! The warning that an unused column sorts the samples into systems of different sizes.

use crate::advice::Advice;
use crate::input::columns::{Columns, MOST_LISTED};
use crate::precise::significant;
use crate::settings::Setting;
use crate::statistics::groups::{Group, Groups};

/// Pooling sizes that differ by less than this share moves M₄ by under 10⁻³.
const LEAST_DIFFERENCE: f64 = 0.025;
/// Two or three values are more likely to label systems than to count something.
const LEAST_VALUES_OF_A_COUNT: usize = 4;
/// A count takes neighbouring numbers, so at least every second number in its range occurs.
const WIDEST_SPACING: usize = 2;
/// A count comes back to each value many times, while systems that were written one after another never do.
const LEAST_VISITS: usize = 4;
/// A count has rare values, while systems that were written in turn have equally many samples.
const LEAST_IMBALANCE: usize = 2;

/// Whether the column is a fluctuating count, such as that of contacts, which goes with the size in any one system.
fn is_a_fluctuating_count(groups: &Groups) -> bool {
    let Some(numbers) = groups.all.iter().map(|group| group.number).collect::<Option<Vec<u32>>>() else {
        return false;
    };
    let span =
        numbers.iter().max().zip(numbers.iter().min()).map_or(0, |(most, least)| (most - least) as usize);
    let counts = || groups.all.iter().map(Group::count);
    numbers.len() >= LEAST_VALUES_OF_A_COUNT
        && span < WIDEST_SPACING * numbers.len()
        && groups.changes > LEAST_VISITS * numbers.len()
        && counts().min().map(|least| LEAST_IMBALANCE * least) < counts().max()
}

pub fn doubt(column: usize, groups: &Groups, columns: &Columns) -> Option<Advice> {
    if !groups.differ_by(LEAST_DIFFERENCE) || is_a_fluctuating_count(groups) {
        return None;
    }
    let tested = groups.testable();
    let sizes: Vec<String> =
        tested.iter().take(MOST_LISTED).map(|group| significant(group.mean_square().sqrt(), 4)).collect();
    let mut advice = Advice::new(format!(
        "{} sorts the samples into {} groups that differ in size, with R_rms = {}; they may be different systems",
        columns.describe(column),
        tested.len(),
        sizes.join(", ")
    ));
    let key = columns.key(column);
    // A study of lengths needs three of them, of two bonds or more.
    if groups.all.len() >= 3 && groups.all.iter().all(|group| group.number >= Some(2)) {
        advice = advice.or("if it holds the number of bonds", [Setting::Lengths(key.clone())]);
    }
    Some(advice.or("if they are one system", [Setting::Ignore(vec![key])]))
}
