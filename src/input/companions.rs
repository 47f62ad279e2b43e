//! Weights and radii that come apart from the samples, as numbers or in a file, join the input's columns.

use std::path::Path;
use std::sync::Arc;

use super::columns::{Column, Columns, Companion};
use super::formats;
use super::names::Meaning;
use super::source::Source;
use super::source::array::Array;
use super::source::members::Member;
use super::source::table::{Table, Wanted};
use crate::error::{quoted, require};
use crate::input::options::{Extra, Options};
use crate::settings::DecimalMark;
use crate::{Error, Result};

/// The columns of a table that are no counters, or the only one among them that is called a weight or a bias.
fn numbers_in(Table { columns, rows, .. }: Table) -> Result<(Vec<f64>, Vec<usize>)> {
    let mut chosen = columns.those(|column| column.is_numeric);
    if chosen.len() > 1 {
        chosen.retain(|&index| !columns.is_clock(index));
    }
    let named = columns.those(|column| matches!(column.meaning, Meaning::Weight | Meaning::Bias));
    let chosen = if named.len() == 1 { named } else { chosen };
    require!(!chosen.is_empty(), Invalid, "no column holds anything but a count");
    let mut values = Vec::new();
    rows(&Wanted { samples: chosen.clone(), others: Vec::new() }, &mut |row| {
        for &column in &chosen {
            // A logarithm may be −∞. What else is not finite gets its message.
            let x = row.value(column);
            values.push(if x == f64::NEG_INFINITY { x } else { row.finite(column, "a column of weights")? });
        }
        Ok(())
    })?;
    let shape =
        if chosen.len() == 1 { vec![values.len()] } else { vec![values.len() / chosen.len(), chosen.len()] };
    Ok((values, shape))
}

fn read(path: &Path, decimal: Option<DecimalMark>) -> Result<(Vec<f64>, Vec<usize>)> {
    formats::with_file(path, |bytes| {
        match formats::open(bytes, &Options { decimal, ..Options::default() })? {
            Source::Table(table) => numbers_in(table),
            Source::Array(array) => {
                let shape = array.shape.clone();
                Ok((array.into_values()?, shape))
            }
            Source::Members(_) => {
                Err(Error::Invalid("this is an archive; save the one array with numpy.save".into()))
            }
        }
    })
}

/// Appends them to the `columns` and to the `members` that hold the numbers of companions, and has the options name
/// them there. Returns the files that were read.
pub fn adopt(columns: &mut Columns, members: &mut Vec<Member>, options: &mut Options) -> Result<Vec<String>> {
    let (decimal, mut files) = (options.decimal, Vec::new());
    let extras = options.extras_mut();
    for (extra, subject) in extras.into_iter().zip(["weights", "logarithms", "biases", "radii of gyration"]) {
        let mut given: Vec<(String, Arc<[f64]>, Companion)> = Vec::new();
        let mut give = |values: &Arc<[f64]>, shape: Vec<usize>| {
            let label = format!("the array of {subject}");
            given.push((
                subject.to_owned() + " given",
                values.clone(),
                Companion { label, shape, may_be_flat: true },
            ));
            Extra::Columns(vec![subject.to_owned() + " given"])
        };
        match extra {
            Some(Extra::Values(values)) => *extra = Some(give(values, vec![values.len()])),
            Some(Extra::Array { values, shape }) => *extra = Some(give(values, shape.clone())),
            Some(Extra::Columns(keys)) => {
                // A path may have commas of its own.
                if Path::new(&keys.join(",")).exists() && columns.find_all(keys).is_err() {
                    *keys = vec![keys.join(",")];
                }
                for key in keys.iter() {
                    let Err(Error::Invalid(unknown)) = columns.find_all(std::slice::from_ref(key)) else {
                        continue;
                    };
                    require!(
                        Path::new(key).exists(),
                        Invalid,
                        "{unknown}, and there is no file of that name"
                    );
                    let (values, shape) = read(key.as_ref(), decimal)?;
                    let name = Path::new(key).file_name().unwrap_or_default().to_string_lossy();
                    let companion =
                        Companion { label: format!("the file {}", quoted(&name)), shape, may_be_flat: false };
                    given.push((key.clone(), values.into(), companion));
                    files.push(key.clone());
                }
            }
            _ => {}
        }
        for (name, values, companion) in given {
            let shape = companion.shape.clone();
            columns.all.push(Column {
                meaning: Meaning::Unrelated,
                companion: Some(companion),
                ..Column::new(&name, Vec::new())
            });
            members.push(Member {
                name,
                shape: shape.clone(),
                is_text: false,
                open: Box::new(move |_| Array::of_slice(values.clone(), &shape)),
            });
        }
    }
    Ok(files)
}
