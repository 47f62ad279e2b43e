//! Options that no input can make sense of, which are refused before a long one is read.

use crate::advice::Advice;
use crate::error::require;
use crate::input::options::{Extra, Options};
use crate::input::plan::Weighting;
use crate::settings::Setting;
use crate::{Error, Result};

/// The angles that the boxes of simulation programs have, in degrees.
const ANGLES: std::ops::RangeInclusive<f64> = 59.0..=121.0;

/// Returns kT, or asks for it on behalf of this `subject`.
pub fn thermal_energy(options: &Options, subject: &str) -> Result<f64> {
    let advice = || {
        Advice::new(format!("{subject} needs the thermal energy"))
            .or("in the same unit, such as 2.494 for kJ/mol at 300 K", [Setting::Kt(None)])
    };
    options.kt.ok_or_else(|| advice().into())
}

/// What the options say of weights, if anything.
pub fn stated_weights(options: &Options) -> Result<Option<(Weighting, &Extra)>> {
    Ok(Some(match (&options.weights, &options.log_weights, &options.bias) {
        (None, None, None) => return Ok(None),
        (Some(extra), None, None) => (Weighting::Plain, extra),
        (None, Some(extra), None) | (None, None, Some(extra @ Extra::Absent)) => {
            (Weighting::Logarithm, extra)
        }
        (None, None, Some(extra)) => (Weighting::Bias { kt: thermal_energy(options, "a bias")? }, extra),
        _ => return Err(Error::Invalid("give only one of weights, their logarithms and a bias".into())),
    }))
}

/// Refuses the options that do not apply to a trajectory.
pub fn check_for_frames(options: &Options) -> Result<()> {
    require!(
        options.column.is_empty()
            && options.chain_column.is_none()
            && options.set.is_none()
            && options.squared != Some(true)
            && !options.chains_first,
        Invalid,
        "a trajectory has no columns, sets or squares, and its frames come first"
    );
    check(options)
}

pub fn check(options: &Options) -> Result<()> {
    let is_size = |x: &f64| x.is_finite() && *x > 0.0;
    require!(options.kt.iter().all(is_size), Invalid, "kT must be positive and finite");
    let (sides, tilts) = options.box_sides.split_at(options.box_sides.len().min(3));
    require!(
        sides.iter().all(is_size)
            && [0, 3].contains(&tilts.len())
            && tilts.iter().all(|tilt| tilt.is_finite()),
        Invalid,
        "the box needs one positive side, one for each axis, or three and then the tilts xy, xz and yz"
    );
    // A tilt is the same lattice with a side subtracted, so a true one need never look like an angle.
    require!(
        tilts.is_empty() || !tilts.iter().all(|tilt| ANGLES.contains(tilt)),
        Invalid,
        "the last three numbers of the box look like angles, but must be the tilts xy, xz and yz; for right angles give the three sides alone"
    );
    require!(
        !(options.not_histogram && options.declare_histogram()),
        Invalid,
        "the options say that this is a histogram, and that it is none"
    );
    require!(!options.beads || options.squared != Some(true), Invalid, "positions cannot be squares");
    require!(
        options.column.is_empty() || options.chains.is_empty(),
        Invalid,
        "give the columns of one chain or those of several, not both"
    );
    require!(options.forster.iter().all(is_size), Invalid, "the Förster radius must be positive and finite");
    require!(
        options.contact.iter().all(is_size),
        Invalid,
        "the radius of contact must be positive and finite"
    );
    require!(
        options.pair.is_none_or(|[first, second]| first != second && first.min(second) > 0),
        Invalid,
        "a pair is two different beads, counted from 1"
    );
    require!(
        options.beads
            || (options.pair.is_none() && options.separations.is_none() && options.contact.is_none()),
        Invalid,
        "a pair, a range of separations and a radius of contact need the positions of the beads"
    );
    let is_plain = stated_weights(options)?.is_some_and(|(weighting, extra)| {
        *extra != Extra::Absent && !matches!(weighting, Weighting::Bias { .. })
    });
    require!(
        !is_plain || options.kt.is_none(),
        Invalid,
        "kT is for a bias or a free energy, and weights need none"
    );
    Ok(())
}
