//! The vectors that the names of columns spell out, such as `x1, x2, y1, y2` or `ree.x, ree.y, ree.z`.

use crate::input::columns::Columns;
use crate::input::names::{is_among, stem};

/// What simulation programs write beside positions: velocities, forces and image flags.
const NOT_POSITIONS: &str = "v vel velocity f force i";

/// The columns whose names differ only in their axis.
#[derive(Clone, Debug)]
pub struct Vector {
    /// What the names have in common.
    name: String,
    /// The columns of x, y and any z.
    pub columns: Vec<usize>,
}

impl Vector {
    fn family(&self) -> String {
        self.name.replace(|c: char| c.is_ascii_digit(), "")
    }
}

fn with_axis_at(columns: &Columns, indices: &[usize], find: fn(&str) -> Option<usize>) -> Vec<Vector> {
    let mut found: Vec<(String, [Option<usize>; 3])> = Vec::new();
    let mut places = std::collections::HashMap::new();
    for &index in indices {
        let mut name = stem(&columns.all[index].name);
        let Some(axis) = find(&name).map(|at| name.remove(at) as usize - 'x' as usize) else { continue };
        let place = *places.entry(name.clone()).or_insert(found.len());
        if place == found.len() {
            found.push((name, [None; 3]));
        }
        if found[place].1[axis].replace(index).is_some() {
            return Vec::new();
        }
    }
    let is_spatial = found.iter().any(|(_, axes)| axes.iter().all(Option::is_some));
    let complete = |(name, axes): (String, [Option<usize>; 3])| {
        Some(Vector {
            name,
            columns: axes[..2 + usize::from(is_spatial)].iter().copied().collect::<Option<_>>()?,
        })
    };
    found.into_iter().filter_map(complete).collect()
}

/// The vectors among these columns, in the order in which they first appear. All have two components, or all three.
pub fn among(columns: &Columns, indices: &[usize]) -> Vec<Vector> {
    let by_last = with_axis_at(columns, indices, |name| name.rfind(['x', 'y', 'z']));
    let by_first = with_axis_at(columns, indices, |name| name.find(['x', 'y', 'z']));
    if by_first.len() > by_last.len() { by_first } else { by_last }
}

/// The vectors that may be positions or distances. Numbered ones are put in the order of their numbers.
pub fn of_the_chain(mut vectors: Vec<Vector>) -> Vec<Vector> {
    let is_position = |vector: &Vector| !is_among(&vector.family(), NOT_POSITIONS);
    if vectors.iter().any(is_position) {
        vectors.retain(is_position);
    }
    if vectors.windows(2).all(|pair| pair[0].family() == pair[1].family()) {
        vectors
            .sort_by_key(|vector| vector.name.replace(|c: char| !c.is_ascii_digit(), "").parse::<u64>().ok());
    }
    vectors
}
