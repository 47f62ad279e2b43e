//! The results of a conversion by name. Each is a row for a single measurement, and a column for a table of them.

use super::{Candidate, Conversion};
use crate::input::Observed;
use crate::precise::Estimate;
use crate::report::{Heading, Notation, Report, Value};
use crate::theory::Shape;

/// The digits of a result whose inputs are exact. The arithmetic holds nine.
const EXACT_DIGITS: usize = 8;
const MODEL_NOTE: &str = "model_error is the spread over the shapes. It is not a bound, since all can be wrong in the \
                          same way. They assume freely rotating dyes and a slow chain.";

const CHAIN_NOTE: &str = "R_rms_chain and R_g_chain are of the whole chain, without the linkers. They rest on the solvent \
                          quality that was assumed, which is good unless z is given: one pair cannot tell it. Every other \
                          R_g is that of the segment between the dyes.";

/// One property of a [`Candidate`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Property {
    /// The name, to which a row adds that of the shape.
    pub name: &'static str,
    /// What it is, in a few words.
    pub meaning: &'static str,
    /// Its value, if the candidate has one.
    pub of: fn(&Candidate) -> Option<Estimate>,
    notation: Notation,
}

const fn measured(
    name: &'static str,
    of: fn(&Candidate) -> Option<Estimate>,
    meaning: &'static str,
) -> Property {
    Property { name, meaning, of, notation: Notation::WithError }
}

const RMS: Property = measured("R_rms", |chain| Some(chain.rms), "the rms distance between the dyes");
const EFFICIENCY: Property = measured("efficiency", |chain| Some(chain.efficiency), "the mean efficiency");
const NU: Property = measured("nu", |chain| Some(chain.nu), "the exponent of the shape");
const EXTENSION: Property = measured("extension", |chain| chain.extension, "R_rms over the contour length");

/// The properties that the command prints for every shape, after the main results. A new row of `fret` is one entry here.
const DETAILS: &[Property] = &[
    measured(
        "R_g",
        |chain| Some(chain.gyration),
        "R_g of the segment between the dyes, not of the whole chain",
    ),
    measured("variance", |chain| Some(chain.variance), "the variance of the efficiency over the distances"),
    measured(
        "lifetime",
        |chain| Some(chain.lifetime),
        "the donor's mean lifetime over that without acceptor",
    ),
    Property {
        name: "agrees",
        meaning: "1 if that is within two errors of the measured lifetime, or else 0",
        of: |chain| chain.agrees().map(|agrees| f64::from(agrees).into()),
        notation: Notation::Whole,
    },
    Property {
        name: "beyond",
        meaning: "the probability of a distance beyond the contour length",
        of: |chain| chain.beyond_length.map(Estimate::from),
        notation: Notation::Significant(2),
    },
];

impl Property {
    /// Every property.
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        [RMS, EFFICIENCY, NU, EXTENSION].into_iter().chain(DETAILS.iter().copied())
    }

    /// Whether its values have a standard error.
    pub fn has_error(&self) -> bool {
        self.notation == Notation::WithError
    }
}

/// Takes one result from a conversion, if that has it.
type Reader = Box<dyn Fn(&Conversion) -> Option<Estimate> + Sync>;

/// One result of a conversion.
pub(crate) struct Output {
    name: String,
    meaning: &'static str,
    notation: Notation,
    pub of: Reader,
}

impl Output {
    fn spread(name: &str, of: fn(&Conversion) -> Option<f64>, meaning: &'static str) -> Self {
        let of = Box::new(move |conversion: &Conversion| of(conversion).map(Estimate::from));
        Self { name: name.to_owned(), meaning, notation: Notation::Significant(2), of }
    }

    fn of_chain(name: &str, of: fn(&Conversion) -> Option<Estimate>, meaning: &'static str) -> Self {
        Self { name: name.to_owned(), meaning, notation: Notation::WithError, of: Box::new(of) }
    }

    fn of_shape(Property { name, meaning, of, notation }: Property, shape: &'static str) -> Self {
        let of = Box::new(move |conversion: &Conversion| of(conversion.candidate(shape)?));
        Self { name: format!("{name}_{shape}"), meaning, notation, of }
    }

    #[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only the command line prints tables"))]
    pub fn heading(&self) -> Heading {
        if self.notation == Notation::WithError {
            Heading::with_error(&self.name)
        } else {
            Heading::plain(&self.name)
        }
    }

    pub fn value(&self, estimate @ Estimate { value, error }: Estimate) -> Value {
        match self.notation {
            Notation::WithError if error < value.abs() * 10_f64.powi(1 - EXACT_DIGITS as i32) => {
                Value::new(value, Notation::Computed(EXACT_DIGITS))
            }
            Notation::WithError => estimate.into(),
            notation => Value::new(value, notation),
        }
    }
}

/// The size or the efficiency for each shape, and then one group for each further property.
pub(crate) fn outputs(observed: Observed) -> Vec<Vec<Output>> {
    let result = if matches!(observed, Observed::Rms(_)) { EFFICIENCY } else { RMS };
    let shapes = || Shape::NAMES.iter().copied();
    let mut main: Vec<Output> =
        shapes().filter(|&shape| shape != "finite").map(|shape| Output::of_shape(result, shape)).collect();
    main.extend([
        Output::of_shape(NU, "saw_nu"),
        Output::spread(
            "model_error",
            |all| Some(all.model_error()),
            "the spread of the results over the shapes",
        ),
        Output::of_shape(result, "finite"),
        Output::of_shape(EXTENSION, "finite"),
        Output::spread(
            "model_error_finite",
            Conversion::model_error_finite,
            "that spread with the finite curve",
        ),
        Output::of_chain("R_rms_chain", |all| all.chain_rms, "the rms distance of the whole chain's ends"),
        Output::of_chain("R_g_chain", |all| all.chain_gyration, "R_g of the whole chain"),
    ]);
    let details =
        DETAILS.iter().map(|&detail| shapes().map(|shape| Output::of_shape(detail, shape)).collect());
    [main].into_iter().chain(details).collect()
}

impl Conversion {
    /// The sentences that explain the rows of a conversion, which may be of a pair inside a chain.
    pub(crate) fn legend(has_chain: bool) -> Vec<String> {
        has_chain.then_some(CHAIN_NOTE).into_iter().chain([MODEL_NOTE]).map(str::to_owned).collect()
    }

    /// The rows and the warnings, as `eedf fret` prints them.
    pub fn report(&self) -> Report {
        let mut report = Report {
            notes: self.on_lifetime().into_iter().map(Into::into).collect(),
            legend: Self::legend(self.chain_rms.is_some()),
            warnings: self.warnings.iter().map(|warning| warning.to_string().into()).collect(),
            ..Report::default()
        };
        for output in outputs(self.observed).iter().flatten() {
            report.add(
                &output.name,
                (output.of)(self).map(|estimate| output.value(estimate)),
                output.meaning,
            );
        }
        report
    }
}
