//! What PLUMED's `PRINT` and `DUMPGRID` write. `#! FIELDS` names the columns, and stands
//! again after each restart. A grid goes on with `#! SET min_NAME`.

use crate::Result;
use crate::error::require;
use crate::input::names::Meaning;
use crate::input::text::content::Content;
use crate::input::text::lines::Lines;
use crate::input::text::table::Table;
use crate::input::{BinPosition, Data, Options, samples};

fn fields_in(line: &str) -> Option<Vec<String>> {
    Some(line.strip_prefix("#! FIELDS")?.split_whitespace().map(str::to_owned).collect())
}

pub fn fields(opening: &[String]) -> Option<Vec<String>> {
    opening.iter().find_map(|line| fields_in(line))
}

pub fn read(lines: Lines, opening: &[String], fields: Vec<String>, options: &Options) -> Result<Data> {
    let keeps_its_fields = |line: &mut String| {
        require!(
            fields_in(line).is_none_or(|new| new == fields),
            Invalid,
            "the fields change here; split the file"
        );
        Ok(true)
    };
    let mut table = Table::open(Content::filtered(lines, keeps_its_fields), options.decimal)?;
    let width = table.columns.all.len();
    require!(width == fields.len(), Invalid, "there are {width} columns and {} FIELDS", fields.len());
    table.columns.rename(fields.clone());
    // The bias of metadynamics grows with time. Less that offset it is `rbias`, which is the one to undo.
    for column in &mut table.columns.all {
        if column.name.strip_suffix(".bias").is_some_and(|label| fields.contains(&format!("{label}.rbias"))) {
            column.meaning = Meaning::Force;
        }
    }

    let mut options = options.clone();
    let is_on_axis =
        |name: &&String| opening.iter().any(|line| line.starts_with(&format!("#! SET nbins_{name} ")));
    let axes = fields.iter().filter(is_on_axis).count();
    require!(axes <= 1, Invalid, "the grid has {axes} axes; write one of the distance alone");
    if axes == 1 && width > 1 {
        if table.columns.all[1].meaning == Meaning::Bias {
            return Err(crate::Error::Invalid(
                "the grid holds a bias; write the free energy or the histogram".into(),
            ));
        }
        // The third column is the derivative.
        table.columns.all[2..].iter_mut().for_each(|column| column.is_numeric = false);
        options.histogram.get_or_insert(BinPosition::Centres);
    }
    samples::read(table, &options)
}
