"""Finds the linear chains among some atoms, and the path from one end of each to the other."""

from collections import Counter
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

Indices = NDArray[np.intp]
Flags = NDArray[np.bool_]

# A water model has up to five sites, of which four are bonded.
LARGEST_SOLVENT = 4
# The two fused rings of tryptophan or of a purine have nine atoms around them.
LARGEST_MONOMER_RING = 10
# A side group of up to this share of the backbone leaves no doubt where the ends are.
LONGEST_SIDE_GROUP = 0.2


@dataclass(frozen=True)
class Backbone:
    path: Indices
    """The atoms from one end to the other, each bonded to the next."""
    beads: Indices
    """The places along it of those that are selected."""


@dataclass(frozen=True)
class Backbones:
    chains: list[Backbone]
    has_bonds: bool
    notes: list[str]


def _farthest(graph: Any, start: int, is_selected: Flags) -> tuple[int, Indices]:
    """The selected atom that lies most bonds from `start`, and for each atom the one before it on the way there."""
    from scipy.sparse.csgraph import breadth_first_order

    order, before = breadth_first_order(graph, start)
    return int(order[is_selected[order]][-1]), before.astype(np.intp)


def _longest_path(graph: Any, is_selected: Flags) -> Indices:
    """The atom furthest from any other is an end, and the one furthest from that is the other."""
    first, _ = _farthest(graph, int(np.argmax(is_selected)), is_selected)
    last, before = _farthest(graph, first, is_selected)
    path = [last]
    while path[-1] != first:
        path.append(int(before[path[-1]]))
    return np.array(path if last < first else path[::-1])


def _check_linear(graph: Any, path: Indices, is_selected: Flags, molecule: str) -> None:
    """Refuses a large loop, or a long side branch."""
    from scipy.sparse.csgraph import dijkstra

    depth, _, root = dijkstra(graph, indices=path, unweighted=True, min_only=True, return_predecessors=True)
    place = np.zeros(len(depth), int)
    place[path] = np.arange(len(path))
    one, other = graph.nonzero()
    span = np.abs(place[root[one]] - place[root[other]])
    is_large = (span + depth[one] + depth[other] + 1 > LARGEST_MONOMER_RING) | (span == len(path) - 1)
    if np.any(is_large & (span > 0) & (depth[one] > 0)):
        raise ValueError(f"{molecule} is a ring, or has a loop or a cross-link; the curves are for linear chains")
    if (longest := int(depth[is_selected].max())) > LONGEST_SIDE_GROUP * len(path):
        raise ValueError(
            f"{molecule} has a branch of {longest} bonds beside a path of {len(path) - 1}, and so no clear backbone; "
            "select the atoms of the backbone"
        )


def _by_bonds(bonds: Indices, indices: Indices) -> Backbones:
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import connected_components

    size = max(bonds.max(), indices.max()) + 1
    ends = np.concatenate([bonds, bonds[:, ::-1]]).T.astype(np.int32)
    graph = csr_array((np.ones(ends.shape[1]), (ends[0], ends[1])), shape=(size, size))
    labels, is_selected = connected_components(graph)[1], np.isin(np.arange(size), indices)
    molecules = np.split(np.argsort(labels, kind="stable"), np.cumsum(np.bincount(labels))[:-1])
    molecules = [molecules[label] for label in np.flatnonzero(np.bincount(labels[indices]) > 1)]
    molecules = [atoms for atoms in molecules if len(atoms) > LARGEST_SOLVENT] or molecules
    if not molecules:
        raise ValueError("no two of the selected atoms belong to one molecule")

    chains, has_short_cuts = [], False
    for atoms in molecules:
        bonded, chosen = graph[atoms][:, atoms], is_selected[atoms]
        path, in_order = _longest_path(bonded, chosen), np.flatnonzero(chosen)
        _check_linear(bonded, path, chosen, f"the molecule with atom {atoms[path[0]] + 1}")
        # An elastic network bonds beads that are not neighbours, and the shortest path then skips some.
        if chosen[path].sum() < len(in_order) and np.all(bonded[in_order[:-1], in_order[1:]]):
            path, has_short_cuts = in_order, True
        chains.append(Backbone(atoms[path], np.flatnonzero(chosen[path])))
    notes = [f"the first chain runs from atom {chains[0].path[0] + 1} to atom {chains[0].path[-1] + 1}"]
    if has_short_cuts:
        notes.append(
            "the selected atoms are bonded in their order, so other bonds between them are taken for restraints"
        )
    if aside := len(indices) - sum(len(chain.beads) for chain in chains):
        notes.append(f"{aside} selected atoms lie in side groups or in small molecules, and are not used")
    return Backbones(chains, True, notes)


def _by_order(atoms: Any, is_dump: bool) -> Backbones:
    """A new chain begins with each segment or chain label, and wherever the residues are numbered anew."""
    # A LAMMPS dump has its molecules for residues.
    if is_dump:
        atoms = atoms[np.argsort(atoms.resids, kind="stable")]
    labels = [atoms.segindices, getattr(atoms, "chainIDs", None), atoms.resids if is_dump else None]
    breaks = np.any([label[1:] != label[:-1] for label in labels if label is not None], axis=0)
    if hasattr(atoms, "resids"):
        breaks |= np.diff(atoms.resids) < 0
    paths = [path for path in np.split(atoms.indices, np.flatnonzero(breaks) + 1) if len(path) > 1]
    if not paths:
        raise ValueError("the topology has no bonds, and no segment has two selected atoms")
    note = "the topology has no bonds along the chains, so they go by the order of the atoms in each segment"
    return Backbones([Backbone(path, np.arange(len(path))) for path in paths], False, [note])


def backbones(atoms: Any, is_dump: bool) -> Backbones:
    """The chains in this AtomGroup, which must all have the same length."""
    atoms, universe = atoms.unique, atoms.universe
    bonds = universe.bonds.indices if hasattr(universe, "bonds") else np.empty((0, 2), np.intp)
    # A PDB file lists the bonds of its ligands and its disulfides, and seldom the others.
    is_partial = hasattr(atoms, "record_types") and np.isin(atoms.indices, bonds).mean() < 0.5
    found = _by_order(atoms, is_dump) if is_partial or not len(bonds) else _by_bonds(bonds, atoms.indices)
    lengths = Counter(len(chain.beads) for chain in found.chains)
    if len(lengths) > 1:
        kinds = ", ".join(f"{count} of {length} atoms" for length, count in lengths.most_common(5))
        raise ValueError(f"the chains differ in length: {kinds}; select those of one kind")
    return found
