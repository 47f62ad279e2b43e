//! A table of measurements with their answers. Which columns it has shows only once all rows are answered, so the
//! answers wait in a temporary file, and the memory holds no more than the input.

use std::cell::RefCell;
use std::collections::HashSet;
use std::io::{self, BufReader, Read, Seek, Write};
use std::path::Path;
use std::rc::Rc;

use rayon::prelude::*;
use tempfile::SpooledTempFile;

use crate::cli::output::{BAD_INPUT, Cell, Column, Format, Output, Sheet, TakeRow, tell};
use crate::error::require;
use crate::fret::Conversion;
use crate::fret::rows::{Output as Figure, outputs};
use crate::input::{Measurement, MeasurementRow, Measurements, Observed};
use crate::precise::Estimate;
use crate::{Error, Result};

/// The doubts of further rows stand only in the column `note`.
const MOST_TOLD: usize = 10;
/// So many rows are worked on together: enough for every thread, and under a megabyte of cells.
const BATCH: usize = 256;
const MOST_HELD: usize = 1 << 23;

/// What one row comes to: a result or none for each figure, and its error or its warnings.
struct Answer {
    results: Vec<Option<Estimate>>,
    note: String,
}

impl Answer {
    fn new(conversion: &Result<Conversion>, figures: &[Figure]) -> Self {
        let results = figures.iter().map(|figure| (figure.of)(conversion.as_ref().ok()?)).collect();
        let note = match conversion {
            Ok(own) => own
                .warnings
                .iter()
                .map(|warning| format!("warning: {warning}"))
                .collect::<Vec<_>>()
                .join("; "),
            Err(error) => format!("error: {error}"),
        };
        Self { results, note }
    }

    fn write(&self, bytes: &mut Vec<u8>) {
        for result in &self.results {
            bytes.extend(
                result
                    .map_or([f64::NAN; 2], |own| [own.value, own.error])
                    .map(f64::to_ne_bytes)
                    .as_flattened(),
            );
        }
        bytes.extend(self.note.len().to_ne_bytes());
        bytes.extend(self.note.as_bytes());
    }

    fn read(file: &mut impl Read, figures: usize) -> io::Result<Self> {
        let (mut numbers, mut length) = (vec![[0; 8]; 2 * figures], [0; size_of::<usize>()]);
        file.read_exact(numbers.as_flattened_mut())?;
        file.read_exact(&mut length)?;
        let mut note = vec![0; usize::from_ne_bytes(length)];
        file.read_exact(&mut note)?;
        let estimate = |pair: &[[u8; 8]]| Estimate {
            value: f64::from_ne_bytes(pair[0]),
            error: f64::from_ne_bytes(pair[1]),
        };
        let results =
            numbers.chunks(2).map(|pair| Some(estimate(pair)).filter(|own| !own.value.is_nan())).collect();
        Ok(Self { results, note: String::from_utf8_lossy(&note).into_owned() })
    }
}

/// Where a column of the output comes from.
#[derive(Clone, Copy)]
enum Origin {
    Label,
    Observed,
    Figure(usize),
    /// One of the file's own.
    Other(usize),
    Note,
}

impl Origin {
    fn cell(self, row: &MeasurementRow, answer: &Answer, figures: &[Figure]) -> Cell {
        match self {
            Self::Label => row.label.clone().map(Cell::UserText).into(),
            Self::Observed => match row.measurement {
                Ok(Measurement { observed: Observed::Efficiency(value) | Observed::Rms(value), .. }) => {
                    value.into()
                }
                Err(_) => Cell::Empty,
            },
            Self::Figure(index) => answer.results[index].map(|result| figures[index].value(result)).into(),
            Self::Other(index) if row.others[index].is_empty() => Cell::Empty,
            // A number stays one, though it may begin like a formula.
            Self::Other(index) => match row.others[index].replace(',', ".").parse::<f64>() {
                Ok(number) if number.is_finite() => Cell::Digits(row.others[index].clone()),
                _ => Cell::UserText(row.others[index].clone()),
            },
            Self::Note => {
                Some(answer.note.clone()).filter(|note| !note.is_empty()).map(Cell::UserText).into()
            }
        }
    }
}

struct Answered {
    rows: Vec<MeasurementRow>,
    figures: Vec<Figure>,
    answers: RefCell<SpooledTempFile>,
}

impl Answered {
    fn make_rows(&self, origins: &[Origin], take: TakeRow) -> io::Result<()> {
        let (mut file, figures) = (self.answers.borrow_mut(), &self.figures[..]);
        file.rewind()?;
        let mut file = BufReader::with_capacity(1 << 16, &mut *file);
        let mut made: Vec<Vec<Cell>> = Vec::new();
        // While one batch is printed, other threads make the cells of the next.
        for rows in self.rows.chunks(BATCH).chain([&[][..]]) {
            let answers = rows
                .iter()
                .map(|_| Answer::read(&mut file, figures.len()))
                .collect::<io::Result<Vec<_>>>()?;
            let cells =
                |(row, answer)| origins.iter().map(|origin| origin.cell(row, answer, figures)).collect();
            let ready = std::mem::take(&mut made);
            rayon::in_place_scope(|scope| {
                scope.spawn(|_| made = rows.par_iter().zip(&answers).map(cells).collect());
                ready.into_iter().try_for_each(|row| take(&row))
            })?;
        }
        Ok(())
    }

    fn sheet(self: &Rc<Self>, columns: Vec<(Column, Origin)>) -> Sheet {
        let (answered, (columns, origins)): (_, (_, Vec<Origin>)) =
            (Rc::clone(self), columns.into_iter().unzip());
        Sheet {
            columns,
            more: Some(Rc::new(move |take| answered.make_rows(&origins, take))),
            ..Sheet::default()
        }
    }
}

/// What answering the rows has shown.
#[derive(Default)]
struct Tally {
    /// For each figure, whether any row has it.
    is_present: Vec<bool>,
    failed: usize,
    doubtful: usize,
    /// The first few of each.
    errors: Vec<String>,
    warnings: Vec<String>,
}

impl Tally {
    fn count(&mut self, line: u64, conversion: &Result<Conversion>, answer: &Answer) {
        self.is_present.resize(answer.results.len(), false);
        self.is_present
            .iter_mut()
            .zip(&answer.results)
            .for_each(|(is_present, result)| *is_present |= result.is_some());
        self.failed += usize::from(conversion.is_err());
        self.doubtful += usize::from(!answer.note.is_empty());
        let errors = conversion.as_ref().err().into_iter().take(MOST_TOLD - self.errors.len());
        self.errors.extend(errors.map(|error| format!("line {line}: {error}")));
        let warnings = conversion
            .iter()
            .flat_map(|conversion| &conversion.warnings)
            .take(MOST_TOLD - self.warnings.len());
        self.warnings.extend(warnings.map(|warning| format!("warning: line {line}: {warning}")));
    }
}

pub fn how_it_was_read(read_as: &[(&str, String)]) -> String {
    let roles: Vec<String> = read_as.iter().map(|(role, column)| format!("{role} from {column}")).collect();
    let has_bonds = read_as.iter().any(|(role, _)| *role == "bonds");
    format!(
        "read: {}{}",
        roles.join(", "),
        if has_bonds { "; if that counts no bonds, pass --bonds-column none" } else { "" }
    )
}

/// One sheet for a program, and for a reader one more for each kind of detail.
pub fn answer(
    Measurements { rows, other_columns, notes, read_as }: Measurements,
    path: &Path,
    format: Format,
    has_chain: bool,
    convert: impl Fn(&Measurement) -> Result<Conversion> + Sync,
) -> Result<Output> {
    let observed = rows
        .iter()
        .find_map(|row| Some(row.measurement.as_ref().ok()?.observed))
        .unwrap_or(Observed::Rms(0.0.into()));
    let kinds = outputs(observed);
    let sizes: Vec<usize> = kinds.iter().map(Vec::len).collect();
    let figures: Vec<Figure> = kinds.into_iter().flatten().collect();
    let (mut file, mut tally) = (tempfile::spooled_tempfile(MOST_HELD), Tally::default());
    for rows in rows.chunks(BATCH) {
        let answer = |row: &MeasurementRow| {
            let conversion = row
                .measurement
                .as_ref()
                .map_err(|error| Error::Invalid(error.to_string()))
                .and_then(&convert);
            (Answer::new(&conversion, &figures), conversion)
        };
        let mut bytes = Vec::new();
        for (row, (answer, conversion)) in rows.iter().zip(rows.par_iter().map(answer).collect::<Vec<_>>()) {
            tally.count(row.line, &conversion, &answer);
            answer.write(&mut bytes);
        }
        file.write_all(&bytes).map_err(Error::at("a temporary file".as_ref()))?;
    }
    require!(tally.failed < rows.len(), Invalid, "{}: {}", path.display(), tally.errors[0]);
    tally.errors.iter().for_each(|error| tell(format_args!("error: {}: {error}", path.display())));

    let label = Vec::from_iter(
        rows.iter().any(|row| row.label.is_some()).then(|| (Column::plain("name"), Origin::Label)),
    );
    let (name, mut start) = (if matches!(observed, Observed::Rms(_)) { "R_rms" } else { "efficiency" }, 0);
    let mut sheets = vec![[label.clone(), vec![(Column::with_error(name), Origin::Observed)]].concat()];
    for size in sizes {
        let present = (start..start + size).filter(|&index| tally.is_present[index]);
        let columns: Vec<(Column, Origin)> =
            present.map(|index| (figures[index].heading(), Origin::Figure(index))).collect();
        if start == 0 || format != Format::Table {
            sheets[0].extend(columns);
        } else if !columns.is_empty() {
            sheets.push([label.clone(), columns].concat());
        }
        start += size;
    }
    let mut taken: HashSet<String> =
        sheets[0].iter().flat_map(|(column, _)| column.names().cloned()).chain(["note".into()]).collect();
    sheets[0].extend(
        other_columns
            .iter()
            .enumerate()
            .map(|(index, name)| (Column::of_user(name, &mut taken), Origin::Other(index))),
    );
    sheets[0].extend((tally.doubtful > 0).then(|| (Column::plain("note"), Origin::Note)));

    let marked = (tally.doubtful > 0)
        .then(|| format!("{} of {} rows are marked in the column note", tally.doubtful, rows.len()));
    let answered = Rc::new(Answered { rows, figures, answers: file.into() });
    let mut output = Output::of(sheets.into_iter().map(|columns| answered.sheet(columns)).collect());
    output.status = if tally.failed == 0 { 0 } else { BAD_INPUT };
    Ok(output
        .noting([how_it_was_read(&read_as)])
        .noting(notes)
        .noting(tally.warnings)
        .noting(marked)
        .noting(Conversion::legend(has_chain)))
}
