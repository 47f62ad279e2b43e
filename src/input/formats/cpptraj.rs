//! cpptraj's data files, which are plain tables under `#Frame`, but for their vectors. One name
//! stands over the three components, and over the three of the origin unless that is left out.
//! `NAME[Mag]` is the length.

use crate::input::columns::Columns;
use crate::input::names::Meaning;

pub fn name_vectors(opening: &[String], columns: &mut Columns) {
    let Some(heading) = opening.first().and_then(|line| line.strip_prefix("#Frame")) else { return };
    let sets: Vec<&str> = heading.split_whitespace().collect();
    let lengths = sets.iter().filter(|name| name.ends_with("[Mag]")).count();
    let fits = |each: &usize| 1 + lengths + each * (sets.len() - lengths) == columns.all.len();
    let Some(each) = [3, 6].into_iter().find(fits).filter(|_| sets.len() > lengths) else { return };

    let mut names = vec!["Frame".to_owned()];
    for set in sets {
        if set.ends_with("[Mag]") {
            names.push(set.to_owned());
        } else {
            names.extend(
                super::components(set)
                    .into_iter()
                    .chain(super::components(&format!("{set}.origin")))
                    .take(each),
            );
        }
    }
    columns.rename(names);
    for column in &mut columns.all {
        if column.name.contains(".origin.") || column.name.ends_with("[Mag]") {
            column.meaning = Meaning::Unrelated;
        }
    }
}
