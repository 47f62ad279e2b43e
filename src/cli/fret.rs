use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::arguments;
use super::output::{BAD_INPUT, Cell, Column, Format, Output, Sheet};
use crate::error::require;
use crate::fret::{Candidate, Conversion, Fret, Unit};
use crate::input::{DecimalMark, Measurement, MeasurementRow, Measurements, Observed};
use crate::precise::{Estimate, Measured, significant};
use crate::{Error, Result};

/// The digits of a result whose inputs are exact. The arithmetic holds nine.
const EXACT_DIGITS: usize = 8;
/// The doubts of further rows stand only in the column `note`.
const MOST_TOLD: usize = 10;
const MODEL_NOTE: &str = "model_error is the spread over the shapes, and no bound: all can be wrong alike. \
                          They assume freely rotating dyes and a slow chain.";
const NOTE: &str = "note";
const OPEN_SHAPES: [&str; 4] = ["gaussian", "spectral", "effective", "saw_nu"];

/// Turn a mean FRET efficiency into the size of a chain, or back
///
/// A value written 0.30(2) has an error, which is propagated.
#[derive(clap::Args)]
#[command(
    group = clap::ArgGroup::new("observed").required(true),
    after_help = "Examples:\n  eedf fret --efficiency '0.30(2)' --forster 5.4 --bonds 91 --linker 9\n  eedf fret --rms 7.9 --forster 5.4 --nu-eff 0.55\n  eedf fret --file docs/examples/efficiencies.csv --forster 5.4"
)]
pub struct Arguments {
    /// The mean transfer efficiency, between 0 and 1
    #[arg(long, group = "observed", allow_hyphen_values = true, value_name = "E")]
    efficiency: Option<Measured>,
    /// The rms end-to-end distance, to get the efficiency
    #[arg(long, group = "observed", allow_hyphen_values = true, value_name = "R")]
    rms: Option<Measured>,
    /// A table with a column efficiency or rms, and any of name, error, forster, forster_error, bonds, linker, nu_eff and lifetime; - for stdin
    #[arg(long, group = "observed", value_name = "F")]
    file: Option<PathBuf>,
    /// The Forster radius, in the unit of the sizes
    #[arg(long, required_unless_present = "file", allow_hyphen_values = true, value_name = "R0")]
    forster: Option<Measured>,
    /// Add the effective curve at this nu_eff
    #[arg(long, allow_hyphen_values = true, value_name = "V")]
    nu_eff: Option<Measured>,
    /// Add SAW-nu and the finite curve, for a protein with N bonds between the labelled residues
    #[arg(long, value_parser = arguments::count::<u32>, allow_negative_numbers = true, value_name = "N")]
    bonds: Option<u32>,
    /// The further bonds that the two dyes and their linkers count for, often 7 to 9
    #[arg(long, value_parser = arguments::count::<u32>, allow_negative_numbers = true, value_name = "N")]
    linker: Option<u32>,
    /// b in SAW-nu's R_rms = b N^nu [default: 0.55 nm]
    #[arg(long, value_parser = arguments::real, allow_hyphen_values = true, value_name = "B")]
    prefactor: Option<f64>,
    /// The unit of all lengths
    #[arg(long, value_enum, default_value = "nm")]
    unit: Unit,
    /// The donor's mean lifetime over that without the acceptor, with its error: say which shapes agree
    #[arg(long, allow_hyphen_values = true, value_name = "T")]
    lifetime: Option<Measured>,
    /// The file's decimal mark, where a comma is ambiguous
    #[arg(long, value_enum, requires = "file")]
    decimal: Option<DecimalMark>,
}

fn cell(Estimate { value, error }: Estimate) -> Cell {
    if error < value.abs() * 10_f64.powi(1 - EXACT_DIGITS as i32) {
        Cell::plain(significant(value, EXACT_DIGITS))
    } else {
        Estimate { value, error }.into()
    }
}

/// Takes one result from a conversion, if that has it.
type Reader = Box<dyn Fn(&Conversion) -> Option<Cell> + Sync>;

/// One figure of a conversion: a row for a single one, and a column in a table.
struct Figure {
    name: String,
    has_error: bool,
    cell: Reader,
}

impl Figure {
    fn rough(name: &str, of: impl Fn(&Conversion) -> Option<f64> + Sync + 'static) -> Self {
        let cell = move |all: &Conversion| of(all).map(|value| Cell::Digits(significant(value, 2)));
        Self { name: name.to_owned(), has_error: false, cell: Box::new(cell) }
    }

    fn of_shape(
        name: &str,
        shape: &'static str,
        of: fn(&Conversion, &Candidate) -> Option<Estimate>,
    ) -> Self {
        let cell = move |all: &Conversion| of(all, all.candidate(shape)?).map(cell);
        Self { name: format!("{name}_{shape}"), has_error: true, cell: Box::new(cell) }
    }

    fn column(&self) -> Column {
        let name = &self.name;
        if self.has_error { format!("{name}±{name}_error").as_str().into() } else { name.as_str().into() }
    }
}

/// The name of what was measured, and of what follows from it.
fn names(observed: Observed) -> [&'static str; 2] {
    if matches!(observed, Observed::Rms(_)) { ["R_rms", "efficiency"] } else { ["efficiency", "R_rms"] }
}

/// The size or the efficiency for each shape.
fn results(observed: Observed) -> Vec<Figure> {
    let result = |shape| Figure::of_shape(names(observed)[1], shape, |all, own| Some(all.result(own)));
    let others = [
        Figure::of_shape("nu", "saw_nu", |_, own| Some(own.nu)),
        Figure::rough("model_error", |all| Some(all.model_error())),
        result("finite"),
        Figure::of_shape("extension", "finite", |_, own| own.extension),
        Figure::rough("model_error_finite", Conversion::model_error_finite),
    ];
    OPEN_SHAPES.into_iter().map(result).chain(others).collect()
}

/// What else each shape implies, by kind.
fn details() -> [Vec<Figure>; 5] {
    let for_each = |figure: &dyn Fn(&'static str) -> Figure| {
        OPEN_SHAPES.into_iter().chain(["finite"]).map(figure).collect()
    };
    let agrees = |shape: &'static str| Figure {
        name: format!("agrees_{shape}"),
        has_error: false,
        cell: Box::new(move |all| {
            all.candidate(shape)?.agrees().map(|agrees| Cell::Digits(u8::from(agrees).to_string()))
        }),
    };
    [
        for_each(&|shape| Figure::of_shape("R_g", shape, |_, own| Some(own.gyration))),
        for_each(&|shape| Figure::of_shape("variance", shape, |_, own| Some(own.variance))),
        for_each(&|shape| Figure::of_shape("lifetime", shape, |_, own| Some(own.lifetime))),
        for_each(&agrees),
        for_each(&|shape| {
            Figure::rough(&format!("beyond_{shape}"), move |all| all.candidate(shape)?.beyond_length)
        }),
    ]
}

/// A row of a file with its answer.
struct Answered {
    row: MeasurementRow,
    conversion: Result<Conversion>,
}

impl Answered {
    /// Its error or its warnings.
    fn doubts(&self) -> Vec<String> {
        match &self.conversion {
            Ok(conversion) => {
                conversion.warnings.iter().map(|warning| format!("warning: {warning}")).collect()
            }
            Err(error) => vec![format!("error: {error}")],
        }
    }
}

/// Builds a sheet column by column, with a row for each of the file's.
struct Builder<'a> {
    rows: &'a [Answered],
    sheet: Sheet,
}

impl<'a> Builder<'a> {
    fn labelled(rows: &'a [Answered]) -> Self {
        let sheet = Sheet::new(&[], rows.iter().map(|_| Vec::new()));
        Self { rows, sheet }.unless_empty("name".into(), |own| own.row.label.clone().map(Cell::UserText))
    }

    fn with(mut self, column: Column, cells: impl IntoIterator<Item = Option<Cell>>) -> Self {
        self.sheet.columns.push(column);
        self.sheet.rows.iter_mut().zip(cells).for_each(|(row, cell)| row.push(cell.into()));
        self
    }

    fn unless_empty(self, column: Column, cell: impl Fn(&Answered) -> Option<Cell> + Send + Sync) -> Self {
        let cells: Vec<Option<Cell>> = self.rows.par_iter().map(cell).collect();
        if cells.iter().any(Option::is_some) { self.with(column, cells) } else { self }
    }

    fn with_figures(self, figures: &[Figure]) -> Self {
        figures.iter().fold(self, |builder, figure| {
            builder.unless_empty(figure.column(), |own| (figure.cell)(own.conversion.as_ref().ok()?))
        })
    }

    /// The file's own columns. A number stays one, though it may begin like a formula.
    fn with_others(self, names: &[String]) -> Self {
        let (rows, copy) = (self.rows, |text: &String| match text.replace(',', ".").parse::<f64>() {
            _ if text.is_empty() => None,
            Ok(number) if number.is_finite() => Some(Cell::Digits(text.clone())),
            _ => Some(Cell::UserText(text.clone())),
        });
        names.iter().enumerate().fold(self, |builder, (index, name)| {
            let column = Column::of_user(name, &[&builder.sheet.columns[..], &[NOTE.into()]].concat());
            builder.with(column, rows.iter().map(|own| copy(&own.row.others[index])))
        })
    }
}

/// One sheet for a program, and for a reader one more for each kind of detail.
fn sheets(rows: &[Answered], observed: Observed, other_columns: &[String], format: Format) -> Vec<Sheet> {
    let given = |own: &Answered| {
        let (Observed::Efficiency(value) | Observed::Rms(value)) =
            own.row.measurement.as_ref().ok()?.observed;
        Some(value.into())
    };
    let name = names(observed)[0];
    let mut main = Builder::labelled(rows)
        .unless_empty(format!("{name}±{name}_error").as_str().into(), given)
        .with_figures(&results(observed));
    let mut further = Vec::new();
    for figures in details() {
        if format != Format::Table {
            main = main.with_figures(&figures);
        } else if let sheet = Builder::labelled(rows).with_figures(&figures).sheet
            && sheet.headings().any(|heading| heading != "name")
        {
            further.push(sheet);
        }
    }
    let note =
        |own: &Answered| Some(own.doubts().join("; ")).filter(|text| !text.is_empty()).map(Cell::UserText);
    let main = main.with_others(other_columns).unless_empty(NOTE.into(), note);
    [main.sheet].into_iter().chain(further).collect()
}

impl Arguments {
    /// What a row of a file says comes before the flags. Where only other rows `have_bonds`, it needs none.
    fn experiment(&self, row: Option<&Measurement>, have_bonds: bool) -> Result<Fret> {
        let either = |of_row: fn(&Measurement) -> Option<Estimate>, flag: &Option<Measured>| {
            row.and_then(of_row).or(flag.as_ref().map(Estimate::from))
        };
        let missing =
            || Error::Invalid("there is no Förster radius; give --forster, or a column forster".into());
        let mut forster = either(|row| row.forster, &self.forster).ok_or_else(missing)?;
        forster.error = row.and_then(|row| row.forster_error).unwrap_or(forster.error);
        let bonds = row.and_then(|row| row.bonds).or(self.bonds);

        let mut fret = Fret::new(forster)?.with_unit(self.unit);
        fret = either(|row| row.nu_eff, &self.nu_eff).into_iter().try_fold(fret, Fret::with_nu_eff)?;
        fret = either(|row| row.lifetime, &self.lifetime).into_iter().try_fold(fret, Fret::with_lifetime)?;
        fret = bonds.into_iter().try_fold(fret, Fret::with_bonds)?;
        if bonds.is_some() || !have_bonds {
            fret = fret.with_linker(row.and_then(|row| row.linker).or(self.linker).unwrap_or(0));
            fret = self.prefactor.into_iter().try_fold(fret, Fret::with_prefactor)?;
        }
        Ok(fret)
    }

    fn one(&self, observed: Observed) -> Result<Output> {
        let conversion = self.experiment(None, false)?.convert(observed)?;
        let figures = results(observed).into_iter().chain(details().into_iter().flatten());
        let rows = figures.filter_map(|figure| Some(vec![figure.name.into(), (figure.cell)(&conversion)?]));
        let warnings = conversion.warnings.iter().map(|warning| format!("warning: {warning}"));
        Ok(Output::from(Sheet::new(&["name", "value±error"], rows))
            .noting(conversion.on_lifetime())
            .noting(warnings))
    }

    fn table(&self, path: &Path, format: Format) -> Result<Output> {
        let Measurements { rows, other_columns, notes } = Measurements::read(path, self.decimal)?;
        let have_bonds = rows.iter().any(|row| row.measurement.as_ref().is_ok_and(|own| own.bonds.is_some()));
        let answer = |row: MeasurementRow| {
            let measurement = row.measurement.as_ref().map_err(|error| Error::Invalid(error.to_string()));
            let conversion =
                measurement.and_then(|own| self.experiment(Some(own), have_bonds)?.convert(own.observed));
            Answered { row, conversion }
        };
        let rows: Vec<Answered> = rows.into_par_iter().map(answer).collect();
        let errors: Vec<String> = rows
            .iter()
            .filter_map(|own| {
                Some(format!("{}: line {}: {}", path.display(), own.row.line, own.conversion.as_ref().err()?))
            })
            .collect();
        let answered: Vec<&Conversion> = rows.iter().filter_map(|own| own.conversion.as_ref().ok()).collect();
        require!(!answered.is_empty(), Invalid, "{}", errors[0]);
        errors.iter().take(MOST_TOLD).for_each(|error| super::tell(format_args!("error: {error}")));

        let warnings = rows.iter().flat_map(|own| {
            let warnings = own.conversion.iter().flat_map(|conversion| &conversion.warnings);
            warnings.map(|warning| format!("warning: line {}: {warning}", own.row.line))
        });
        let doubtful = errors.len() + answered.iter().filter(|own| !own.warnings.is_empty()).count();
        let tally = (doubtful > 0)
            .then(|| format!("{doubtful} of {} rows are marked in the column note", rows.len()));
        let mut output = Output::of(sheets(&rows, answered[0].observed, &other_columns, format));
        output.status = if errors.is_empty() { 0 } else { BAD_INPUT };
        Ok(output.noting(notes).noting(warnings.take(MOST_TOLD)).noting(tally))
    }

    pub fn run(self, format: Format) -> Result<Output> {
        let output = match (&self.efficiency, &self.rms) {
            (Some(efficiency), _) => self.one(Observed::Efficiency(efficiency.into())),
            (_, Some(rms)) => self.one(Observed::Rms(rms.into())),
            _ => self.table(self.file.as_deref().unwrap_or(Path::new("-")), format),
        };
        Ok(output?.noting([MODEL_NOTE.to_owned()]))
    }
}
