//! The frames of a trajectory, which a library such as MDAnalysis reads for us.

use super::table::{Row, Table};
use crate::Result;
use crate::error::require;
use crate::input::columns::Columns;
use crate::input::limits::MOST_ROWS;
use crate::input::options::Frames;

/// The path along one chain.
#[derive(Clone, Debug)]
pub struct Backbone {
    /// The atoms from one end to the other, by their indices from 0.
    pub atoms: Vec<usize>,
    /// The places along it of those that count as beads, in rising order.
    pub beads: Vec<usize>,
}

/// The chains of a trajectory, which all have the same number of beads.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Topology {
    /// The path along each.
    pub chains: Vec<Backbone>,
    /// Whether the paths follow bonds, and not merely the order of the atoms.
    pub is_bonded: bool,
    /// Whether they run through a protein, with lengths in ångström.
    pub is_protein: bool,
    /// The mean length of their bonds in the topology's own coordinates, if it has any.
    pub bond_length: Option<f64>,
}

/// One frame of a trajectory.
#[derive(Clone, Debug)]
pub struct Frame {
    /// x, y and z of each atom of each [`Backbone`], in their order.
    pub positions: Vec<f64>,
    /// The periodic box: its extents along x, y and z, and its tilts xy, xz and yz. An extent of 0 is not periodic.
    pub cell: Option<[f64; 6]>,
}

impl Topology {
    /// The number of beads of each chain.
    pub(crate) fn beads(&self) -> Result<usize> {
        let count = self.chains.first().map_or(0, |chain| chain.beads.len());
        let is_sound = |Backbone { atoms, beads }: &Backbone| {
            beads.len() == count && beads.is_sorted_by(|a, b| a < b) && beads.last() < Some(&atoms.len())
        };
        require!(
            count >= 2 && self.chains.iter().all(is_sound),
            Invalid,
            "each chain needs the same number of beads, two or more, in order along its path"
        );
        Ok(count)
    }
}

/// One row for each chain of each of `count` frames. `read` is asked for those in `range`, until it has no more.
pub fn table<'a>(
    topology: &'a Topology,
    count: usize,
    range: Option<Frames>,
    mut read: impl FnMut(usize) -> Result<Option<Frame>> + 'a,
) -> Result<Table<'a>> {
    let chains = topology.chains.len();
    require!(
        count.saturating_mul(chains) <= MOST_ROWS,
        Limit,
        "the input is limited to {MOST_ROWS} samples, got {count} frames of {chains} chains"
    );
    let numbers: usize = topology.chains.iter().map(|chain| 3 * chain.atoms.len()).sum();
    let mut table = Table::new(Columns::default(), move |_, take| {
        for index in 0..count {
            if range.is_some_and(|range| range.place_of(index).is_none()) {
                (0..chains).try_for_each(|_| take(Row::Atoms(&[], None)))?;
                continue;
            }
            let Some(Frame { positions, cell }) = read(index)? else {
                return Ok(vec![
                    format!("only {index} of the {count} frames can be read; the file is cut short").into(),
                ]);
            };
            require!(
                positions.len() == numbers,
                Invalid,
                "frame {} lacks the atoms of the topology",
                index + 1
            );
            let mut rest = &positions[..];
            for chain in &topology.chains {
                let of_chain;
                (of_chain, rest) = rest.split_at(3 * chain.atoms.len());
                take(Row::Atoms(of_chain, cell.as_ref()))
                    .map_err(|error| error.within(format_args!("frame {}", index + 1)))?;
            }
        }
        Ok(Vec::new())
    });
    table.facts.count = Some(count * chains);
    Ok(table)
}
