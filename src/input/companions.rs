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
use super::times::Times;
use crate::error::{quoted, require};
use crate::input::options::{Extra, Options};
use crate::settings::DecimalMark;
use crate::{Error, Result};

/// Numbers that go with the samples, and what their file states about them.
struct Side {
    values: Arc<[f64]>,
    companion: Companion,
}

impl Side {
    fn new(values: Arc<[f64]>, shape: Vec<usize>) -> Self {
        Self { values, companion: Companion { shape, may_be_flat: true, ..Companion::default() } }
    }

    /// The column whose name has one of the `wanted` meanings, or else all the columns that do not count or label rows.
    fn of_table(Table { columns, rows, .. }: Table, wanted: &[Meaning]) -> Result<Self> {
        let numeric = columns.those(|column| column.is_numeric);
        let mut chosen = numeric.clone();
        chosen.retain(|&index| numeric.len() == 1 || !columns.is_clock(index));
        let having = |meaning: &Meaning| {
            Some(columns.those(|column| column.meaning == *meaning)).filter(|found| !found.is_empty())
        };
        let chosen = wanted.iter().find_map(having).filter(|named| named.len() == 1).unwrap_or(chosen);
        require!(!chosen.is_empty(), Invalid, "every column only counts the rows");
        let clock = numeric
            .iter()
            .copied()
            .find(|index| columns.all[*index].meaning == Meaning::Clock && !chosen.contains(index));
        let (mut values, mut times) = (Vec::new(), clock.map(|index| Times::named(&columns.all[index].name)));
        rows(&Wanted { samples: chosen.clone(), others: clock.into_iter().collect() }, &mut |row| {
            for &column in &chosen {
                // A logarithm may be −∞. Anything else that is not finite is refused.
                let x = row.value(column);
                values.push(if x == f64::NEG_INFINITY {
                    x
                } else {
                    row.finite(column, "a column of weights")?
                });
            }
            times.iter_mut().zip(clock).for_each(|(times, clock)| times.push(row.value(clock)));
            Ok(())
        })?;
        let shape = [values.len() / chosen.len(), chosen.len()][..chosen.len().min(2)].to_vec();
        let mut side = Self::new(values.into(), shape);
        side.companion.heading.clone_from(&columns.all[chosen[0]].name);
        side.companion.times = times.map(|times| Arc::new(times.finish()));
        Ok(side)
    }

    fn of_file(path: &Path, decimal: Option<DecimalMark>, wanted: &[Meaning]) -> Result<Self> {
        let mut side = formats::with_file(path, |bytes| {
            match formats::open(bytes, &Options { decimal, ..Options::default() })? {
                Source::Table(table) => Self::of_table(table, wanted),
                Source::Array(array) => {
                    let shape = array.shape.clone();
                    Ok(Self::new(array.into_values()?.into(), shape))
                }
                Source::Members(_) => {
                    Err(Error::Invalid("this is an archive; save the one array with numpy.save".into()))
                }
            }
        })?;
        side.companion.label =
            format!("the file {}", quoted(&path.file_name().unwrap_or_default().to_string_lossy()));
        side.companion.may_be_flat = false;
        Ok(side)
    }
}

/// What each of the [extras](Options::extras) is called, and the meanings that its column may have, the best first.
const KINDS: [(&str, &[Meaning]); 4] = [
    ("weights", &[Meaning::Weight, Meaning::Bias]),
    ("logarithms", &[Meaning::Weight, Meaning::Bias]),
    ("biases", &[Meaning::Bias, Meaning::Weight]),
    ("radii of gyration", &[Meaning::Gyration]),
];

/// Appends the arrays and files that the options give to the `columns`, and to the `members` that hold their numbers.
/// Returns the options that name them there, and the files that were read.
pub fn adopt(
    columns: &mut Columns,
    members: &mut Vec<Member>,
    mut options: Options,
) -> Result<(Options, Vec<String>)> {
    let (decimal, mut files) = (options.decimal, Vec::new());
    for (extra, (subject, wanted)) in options.extras_mut().into_iter().zip(KINDS) {
        let mut sides: Vec<(String, Side)> = Vec::new();
        match extra {
            Some(Extra::Values(values)) => {
                sides.push((format!("{subject} given"), Side::new(values.clone(), vec![values.len()])))
            }
            Some(Extra::Array { values, shape }) => {
                sides.push((format!("{subject} given"), Side::new(values.clone(), shape.clone())))
            }
            _ => {}
        }
        if let Some((name, side)) = sides.first_mut() {
            side.companion.label = format!("the array of {subject}");
            *extra = Some(Extra::Columns(vec![name.clone()]));
        } else if let Some(Extra::Columns(keys)) = extra {
            // A path may have commas of its own.
            if Path::new(&keys.join(",")).exists() && columns.find_all(keys).is_err() {
                *keys = vec![keys.join(",")];
            }
            for key in keys {
                if let Err(Error::Invalid(unknown)) = columns.find_all(std::slice::from_ref(key)) {
                    require!(
                        Path::new(key).exists(),
                        Invalid,
                        "{unknown}, and there is no file of that name"
                    );
                } else if !files.contains(key) {
                    continue;
                }
                let side = Side::of_file(key.as_ref(), decimal, wanted)?;
                files.push(key.clone());
                // One file may hold both the weights and the radii, and each needs a name of its own.
                if subject == KINDS[3].0 {
                    *key = format!("{subject} in {key}");
                }
                sides.push((key.clone(), side));
            }
        }
        for (name, Side { values, companion }) in sides {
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
    Ok((options, files))
}
