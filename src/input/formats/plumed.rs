//! What PLUMED's `PRINT` and `DUMPGRID` write. `#! FIELDS` names the columns, and stands
//! again after each restart. A grid goes on with `#! SET min_NAME`.

use super::format::Format;
use crate::Result;
use crate::error::require;
use crate::input::names::Meaning;
use crate::input::options::Options;
use crate::input::source::table::Table;
use crate::input::text::content::Content;
use crate::input::text::lines::Lines;
use crate::input::text::table::TextTable;
use crate::settings::{BinPosition, Setting};

pub const FORMAT: Format = Format::Text { knows: |opening| fields(opening).is_some(), open };

fn fields_in(line: &str) -> Option<Vec<String>> {
    Some(line.strip_prefix("#! FIELDS")?.split_whitespace().map(str::to_owned).collect())
}

fn fields(opening: &[String]) -> Option<Vec<String>> {
    opening.iter().find_map(|line| fields_in(line))
}

fn open(lines: Lines, opening: &[String], options: &Options) -> Result<Table<'static>> {
    let fields = fields(opening).unwrap_or_default();
    let first = fields.clone();
    let keeps_its_fields = move |line: &mut String| {
        require!(
            fields_in(line).is_none_or(|new| new == first),
            Invalid,
            "the fields change here; split the file"
        );
        Ok(true)
    };
    let mut table =
        Table::from(TextTable::open(Content::filtered(lines, keeps_its_fields), options.decimal)?);
    table.facts.resumes = true;
    let width = table.columns.all.len();
    require!(width == fields.len(), Invalid, "there are {width} columns and {} FIELDS", fields.len());
    table.columns.rename(fields.clone());
    for column in &mut table.columns.all {
        column.meaning = match column.name.rsplit_once('.') {
            // The bias of metadynamics grows with time. Less the offset `rct` it is `rbias`, which is the one to undo.
            Some((label, "bias")) if fields.contains(&format!("{label}.rbias")) => Meaning::Force,
            Some((_, "force2")) => Meaning::Force,
            Some((_, "rct" | "work" | "zed" | "neff" | "nker")) => Meaning::Unrelated,
            _ => column.meaning,
        };
    }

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
        table.facts.implied.push(Setting::Histogram(options.histogram.unwrap_or(BinPosition::Centres)));
    }
    Ok(table)
}
