//! The list of shapes. A shape is declared once here, and `eedf curve`, `eedf fret` and Python take it from this list.

use std::ops::RangeInclusive;
use std::str::FromStr;

use super::finite::LARGEST_EXTENSION;
use crate::error::require;
use crate::named::unknown;
use crate::precise::Number;
use crate::theory::crossover::chain::{Chain, LARGEST_Z};
use crate::theory::curve::mellin::Mellin;
use crate::theory::spectral::Closure;
use crate::theory::{Central, Dimension, effective, inputs, interior};
use crate::{Error, Result};

/// A parameter of a [`Shape`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ShapeParameter {
    /// Its name in Python's distributions.
    pub name: &'static str,
    /// The values that it can take.
    pub range: RangeInclusive<f64>,
}

/// Declares [`Shape`]. Each entry reads `Variant(parameter in range) = "name" => its moments;`, and its expressions can
/// use the dimension and the exponents of the self-avoiding walk under the two names that open the list.
macro_rules! shapes {
    (@number $parameter:ident) => { f64 };
    (|$dimension:ident, $walk:ident| $(
        $(#[$doc:meta])*
        $variant:ident $(($only:ident in $only_range:expr))? $({ $($(#[$field_doc:meta])* $field:ident in $range:expr,)* })?
            = $name:literal => $moments:expr;
    )*) => {
        /// The shape of a distribution of distances. It parses from its name and parameters, as in `finite:0.55,0.3`.
        #[derive(Clone, Copy, Debug, PartialEq)]
        #[non_exhaustive]
        pub enum Shape {
            $($(#[$doc])* $variant $((shapes!(@number $only)))? $({ $($(#[$field_doc])* $field: f64,)* })?,)*
        }

        impl Shape {
            /// The name of every shape.
            pub const NAMES: &[&str] = &[$($name),*];

            /// The name in the rows of the command line.
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant { .. } => $name,)* }
            }

            /// The values of its parameters.
            pub fn values(self) -> Vec<f64> {
                match self {
                    $(Self::$variant $(($only))? $({ $($field),* })? => vec![$($only)? $($($field),*)?],)*
                }
            }

            /// The parameters of the shape with this name.
            ///
            /// # Errors
            /// If no shape has this name.
            pub fn parameters(name: &str, $dimension: Dimension) -> Result<Vec<ShapeParameter>> {
                match name {
                    $($name => Ok(vec![
                        $(ShapeParameter { name: stringify!($only), range: $only_range })?
                        $($(ShapeParameter { name: stringify!($field), range: $range }),*)?
                    ]),)*
                    _ => Err(unknown("shape", name, Self::NAMES.iter().copied())),
                }
            }

            fn matching(name: &str, values: &[f64]) -> Option<Self> {
                match (name, values) {
                    $(($name, &[$($only)? $($($field),*)?]) => Some(Self::$variant $(($only))? $({ $($field),* })?),)*
                    _ => None,
                }
            }

            #[allow(unused_variables, reason = "a parameter need not enter the moments")]
            fn unchecked_moments(self, $dimension: Dimension, $walk: Central) -> Result<Mellin> {
                match self { $(Self::$variant $(($only))? $({ $($field),* })? => $moments,)* }
            }
        }
    };
}

shapes! { |dimension, walk|
    /// The Gaussian chain.
    Gaussian = "gaussian" => Mellin::ansatz(Central { nu: 0.5, gamma: 1.0, ..walk });

    /// The [spectral curve](crate::theory::spectral) of the infinite self-avoiding walk.
    Spectral = "spectral" => effective::spectrum(dimension, walk.nu, Closure::CENTRAL).map(Mellin::spectral);

    /// The ansatz (2.16) for the same walk.
    Ansatz = "ansatz" => Mellin::ansatz(walk);

    /// The curve of a finite chain: the spectral curve at this ν_eff, with γ on the straight
    /// line from the Gaussian chain through the self-avoiding walk. It is an interpolation,
    /// and holds from 0.35 to 0.72 in d = 3 and from 0.45 to 0.85 in d = 2.
    Effective(nu in effective::range(dimension)) = "effective"
        => effective::spectrum(dimension, nu, Closure::CENTRAL).map(Mellin::spectral);

    /// The [Edwards model](crate::theory::crossover) in d = 3 at this z, from 0 for the Gaussian chain up. Its density
    /// is not derived below about R_rms/20, and its value at 0 is not the density of contact.
    Crossover(z in 0.0..=LARGEST_Z) = "crossover" => Chain::moments(dimension, z);

    /// The distance between two monomers [inside](crate::theory::interior) such a chain.
    /// [`Pair::shape`](interior::Pair::shape) makes it from their numbers.
    Interior {
        /// The solvent quality of the whole chain.
        z in 0.0..=LARGEST_Z,
        /// The place of one monomer along the chain, from 0 to 1.
        start in 0.0..=1.0,
        /// The place of the other.
        end in 0.0..=1.0,
    } = "interior" => interior::Pair::between(start, end)?.moments(dimension, z);

    /// "SAW-ν" of Zheng, Zerze, Borgia, Mittal, Schuler and Best (2018): the ansatz
    /// with γ = 1.1615 at this ν, from 0.2 to 0.9.
    SawNu(nu in Self::SAW_NU_RANGE[0]..=Self::SAW_NU_RANGE[1]) = "saw_nu"
        => Mellin::ansatz(Central { nu, gamma: inputs::SAW_NU_GAMMA, ..walk });

    /// The curve of a short or stiff chain: the effective curve, closed off at a reach ℓ beyond which
    /// its ends cannot be. It is an interpolation too.
    Finite {
        /// The shape that the chain would have with no such limit, in the range of [`Shape::Effective`].
        nu in effective::range(dimension),
        /// R_rms/ℓ, from 0 to [`Shape::LARGEST_EXTENSION`].
        extension in 0.0..=LARGEST_EXTENSION,
    } = "finite" => effective::spectrum(dimension, nu, Closure::CENTRAL).map(Mellin::spectral);
}

impl Shape {
    /// The largest extension that [`Shape::Finite`] takes.
    pub const LARGEST_EXTENSION: f64 = LARGEST_EXTENSION;

    /// The lowest and highest ν that [`Shape::SawNu`] takes.
    pub const SAW_NU_RANGE: [f64; 2] = [0.2, 0.9];

    /// The shape with this name and these values of its [`parameters`](Self::parameters).
    ///
    /// # Errors
    /// If no shape has this name, or it has another number of parameters.
    pub fn named(name: &str, values: &[f64]) -> Result<Self> {
        let names: Vec<&str> =
            Self::parameters(name, Dimension::Three)?.iter().map(|each| each.name).collect();
        Self::matching(name, values).ok_or_else(|| {
            let wanted = if names.is_empty() { "no parameter".to_owned() } else { names.join(", ") };
            Error::Invalid(format!("the shape {name} takes {wanted}, got {} number(s)", values.len()))
        })
    }

    /// The ν_eff that [`Shape::Effective`] takes.
    pub fn effective_range(dimension: Dimension) -> RangeInclusive<f64> {
        effective::range(dimension)
    }

    /// R_rms over the largest possible distance, which is 0 unless the curve ends there.
    pub(crate) fn extension(self) -> f64 {
        if let Self::Finite { extension, .. } = self { extension } else { 0.0 }
    }

    /// The moments before any reach closes the curve off, given the exponents of the self-avoiding walk.
    pub(crate) fn moments(self, dimension: Dimension, walk: Central) -> Result<Mellin> {
        // A shape that checks its own parameters gives the more helpful message.
        let moments = self.unchecked_moments(dimension, walk);
        if matches!(moments, Err(Error::Limit(_) | Error::Invalid(_))) {
            return moments;
        }
        for (ShapeParameter { name, range }, value) in
            Self::parameters(self.name(), dimension)?.iter().zip(self.values())
        {
            let (shape, low, high) = (self.name(), range.start(), range.end());
            require!(
                range.contains(&value),
                Limit,
                "the shape {shape} takes {name} from {low} to {high}, got {value}"
            );
        }
        moments
    }
}

impl interior::Pair {
    /// The shape of its distribution in a chain at this z.
    pub fn shape(self, z: f64) -> Shape {
        Shape::Interior { z, start: self.start, end: self.end }
    }
}

impl FromStr for Shape {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let Some((name, values)) = text.split_once(':') else { return Self::named(text, &[]) };
        let values = values.split(',').map(|value| Ok(value.parse::<Number>()?.to_f64()));
        Self::named(name, &values.collect::<Result<Vec<_>>>()?)
    }
}
