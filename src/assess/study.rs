//! A whole comparison: replicas of one system, or one model at several lengths.

use std::path::PathBuf;

use super::{Assessment, Prediction, Scaling, Verdict};
use crate::advice::Advice;
use crate::error::require;
use crate::input::{Data, Extra, Options};
use crate::report::Report;
use crate::{Error, Result};

/// Anything that holds the samples of one run, such as a file.
pub trait Input {
    /// The name that messages use. Two inputs with the same name are the same input.
    fn name(&self) -> String;

    /// Reads the samples.
    ///
    /// # Errors
    /// If they cannot be read with these options.
    fn read(&self, options: &Options) -> Result<Data>;

    /// Reads a table in which `column` gives the number of bonds, and returns the samples of each number.
    ///
    /// # Errors
    /// If the input is not a table, or cannot be read with these options.
    fn read_lengths(&self, options: &Options, column: &str) -> Result<Vec<(u32, Data)>>;
}

impl Input for PathBuf {
    fn name(&self) -> String {
        self.display().to_string()
    }

    fn read(&self, options: &Options) -> Result<Data> {
        options.read(self)
    }

    fn read_lengths(&self, options: &Options, column: &str) -> Result<Vec<(u32, Data)>> {
        options.read_lengths(self, column)
    }
}

/// What the inputs of a study are.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Design<I> {
    /// Independent runs of one system, which are pooled.
    Replicas(Vec<I>),
    /// One model at several lengths: each number of bonds with its replicas.
    Lengths(Vec<(u32, Vec<I>)>),
    /// The same in one table, with the name of the column that holds the number of bonds.
    LengthsInColumn(I, String),
}

/// One model at several lengths.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Lengths {
    /// Each number of bonds with the assessment of its chains.
    pub chains: Vec<(u32, Assessment)>,
    /// What the lengths say together.
    pub scaling: Scaling,
    /// The prediction that was asked for, or the reason why there is none.
    pub prediction: Option<std::result::Result<Prediction, String>>,
}

/// The outcome of `eedf compare`.
///
/// ```
/// use std::path::PathBuf;
///
/// use eedf::assess::{Design, Study};
/// use eedf::input::Options;
///
/// let design = Design::Replicas(vec![PathBuf::from("docs/examples/distances.csv")]);
/// assert!(Study::new(design, &Options::default(), None)?.report().verdict.unwrap().fits);
/// # Ok::<(), eedf::Error>(())
/// ```
#[derive(Clone, Debug)]
pub enum Study {
    /// The replicas of one system.
    OneSystem(Box<Assessment>),
    /// One model at several lengths.
    SeveralLengths(Box<Lengths>),
}

/// Reads the inputs of a study in turn, so that each gets its own file of weights and none is used twice.
struct Reader<'a> {
    options: &'a Options,
    inputs: usize,
    names: Vec<String>,
    side_files: Vec<String>,
}

impl<'a> Reader<'a> {
    fn new(options: &'a Options, inputs: usize) -> Result<Self> {
        let is_array = |extra: &Extra| matches!(extra, Extra::Values(_) | Extra::Array { .. });
        require!(
            inputs < 2 || !options.extras().any(is_array),
            Invalid,
            "one array of weights or radii cannot go with several lengths or replicas; give each its column or its file"
        );
        Ok(Self { options, inputs, names: Vec::new(), side_files: Vec::new() })
    }

    fn read(&mut self, input: &impl Input) -> Result<(String, Data)> {
        let name = input.name();
        require!(!self.names.contains(&name), Invalid, "{name} is given twice");
        let data = input.read(&self.options.for_replica(self.names.len(), self.inputs))?;
        data.claim_side_files(&mut self.side_files).map_err(|error| error.within(&name))?;
        self.names.push(name.clone());
        Ok((name, data))
    }

    fn assess(&mut self, replicas: &[impl Input]) -> Result<Assessment> {
        let data = Data::pooled(replicas.iter().map(|input| self.read(input)))?;
        Assessment::new(data).map_err(|error| error.within(replicas[0].name()))
    }
}

impl Study {
    /// Reads and assesses the inputs. With several lengths it also predicts the chain of `predict` bonds.
    ///
    /// If the options name as many files of weights as there are inputs, each input gets its own.
    ///
    /// # Errors
    /// If an input cannot be read or assessed, if an input or its weights are given twice, or if a prediction is asked
    /// of fewer than three lengths. Data from which nothing can be predicted give a warning, and no error.
    pub fn new(design: Design<impl Input>, options: &Options, predict: Option<u32>) -> Result<Self> {
        let chains: Result<Vec<(u32, Assessment)>> = match design {
            Design::Replicas(replicas) => {
                require!(predict.is_none(), Invalid, "a prediction needs lengths");
                return Ok(Self::OneSystem(Box::new(
                    Reader::new(options, replicas.len())?.assess(&replicas)?,
                )));
            }
            Design::Lengths(lengths) => {
                let mut reader = Reader::new(options, lengths.iter().map(|(_, inputs)| inputs.len()).sum())?;
                lengths.iter().map(|(bonds, replicas)| Ok((*bonds, reader.assess(replicas)?))).collect()
            }
            Design::LengthsInColumn(table, column) => {
                let assess = |data| Assessment::new(data).map_err(|error| error.within(table.name()));
                let systems = table.read_lengths(options, &column)?;
                systems.into_iter().map(|(bonds, data)| Ok((bonds, assess(data)?))).collect()
            }
        };
        let chains = chains?;
        let scaling = Scaling::new(&chains)?;
        let prediction = match predict.map(|bonds| scaling.predict(bonds)) {
            Some(Err(Error::Failed(cause))) => Some(Err(cause)),
            other => other.transpose()?.map(Ok),
        };
        Ok(Self::SeveralLengths(Box::new(Lengths { chains, scaling, prediction })))
    }

    /// The answer, the rows, the notes, the warnings and the verdict.
    pub fn report(&self) -> Report {
        match self {
            Self::OneSystem(assessment) => assessment.report(),
            Self::SeveralLengths(lengths) => lengths.report(),
        }
    }
}

impl Lengths {
    /// The verdict is the worst of those on the single lengths.
    fn report(&self) -> Report {
        let Self { chains, scaling, prediction } = self;
        let worst = chains.iter().map(|(_, chain)| chain.verdict()).max_by_key(|verdict| *verdict as u8);
        let verdict = Some(worst.unwrap_or(Verdict::Withheld).into());
        let mut report = Report { answer: scaling.answer(), verdict, ..Report::default() };
        for (bonds, assessment) in chains {
            let located = |advice: &Advice| advice.clone().within(format_args!("N = {bonds}"));
            report.notes.extend(assessment.notes_with_remedies().iter().map(located));
            report.warnings.extend(assessment.warnings_with_remedies().iter().map(located));
        }

        report.add("nu_growth", Some(scaling.growth_exponent), "the slope of log R_rms against log N");
        report.add("M4_limit", Some(scaling.m4_limit), "M4 extrapolated to infinite length");
        report.rows[1].text = Some(("outlook", scaling.outlook.name().to_owned()));
        for at in &scaling.lengths {
            let name = |quantity: &str| format!("{quantity}:N={}", at.bonds);
            report.add(&name("R_rms"), Some(at.rms), "the root mean square distance at this length");
            report.add(&name("M4"), Some(at.m4), "<R^4>/<R^2>^2 at this length");
            report.add(&name("z"), scaling.z(at.bonds), "the solvent quality at this length");
        }
        match prediction {
            Some(Ok(prediction)) => {
                report.answer.push(prediction.to_string());
                report.answer.extend(scaling.proviso().map(String::from));
                report.add("R_rms_predicted", Some(prediction.rms), "R_rms at the length that was asked for");
                report.add("M4_predicted", Some(prediction.m4), "M4 at the length that was asked for");
            }
            Some(Err(cause)) => report.warnings.push(cause.as_str().into()),
            None => {}
        }
        report
    }
}
