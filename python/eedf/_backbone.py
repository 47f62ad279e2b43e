"""Finds the linear chains among some atoms, and the path from one end of each to the other."""

from collections import Counter, deque
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

Indices = NDArray[np.intp]
Graph = dict[int, list[int]]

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


def _search(graph: Graph, starts: Iterable[int]) -> dict[int, int]:
    """Each atom that can be reached, nearest first, with the one before it. A start comes before itself."""
    before = {atom: atom for atom in starts}
    queue = deque(before)
    while queue:
        atom = queue.popleft()
        for other in graph[atom]:
            if other not in before:
                before[other] = atom
                queue.append(other)
    return before


def _longest_path(graph: Graph, molecule: dict[int, int], selected: set[int]) -> list[int]:
    """The atom furthest from any other is an end, and the one furthest from that is the other."""
    first = next(atom for atom in reversed(molecule) if atom in selected)
    before = _search(graph, [first])
    path = [next(atom for atom in reversed(before) if atom in selected)]
    while path[-1] != first:
        path.append(before[path[-1]])
    return path if path[0] < path[-1] else path[::-1]


def _check_linear(graph: Graph, path: list[int], selected: set[int]) -> None:
    """Refuses a large loop, or a long side branch."""
    place, depth = {atom: index for index, atom in enumerate(path)}, dict.fromkeys(path, 0)
    for atom, before in _search(graph, path).items():
        if atom != before:
            place[atom], depth[atom] = place[before], depth[before] + 1
    molecule = f"the molecule with atom {path[0] + 1}"
    side_bonds = [(atom, other) for atom in place if depth[atom] for other in graph[atom]]
    for atom, other in side_bonds:
        span = abs(place[atom] - place[other])
        if span and (span + depth[atom] + depth[other] + 1 > LARGEST_MONOMER_RING or span == len(path) - 1):
            raise ValueError(f"{molecule} is a ring, or has a loop or a cross-link; the curves are for linear chains")
    longest = max(depth[atom] for atom in depth if atom in selected)
    if longest > LONGEST_SIDE_GROUP * len(path):
        raise ValueError(
            f"{molecule} has a branch of {longest} bonds beside a path of {len(path) - 1}, and so no clear backbone; "
            "select the atoms of the backbone"
        )


def _by_bonds(bonds: Indices, indices: Indices) -> Backbones:
    graph: Graph = {}
    for a, b in bonds.tolist():
        graph.setdefault(a, []).append(b)
        graph.setdefault(b, []).append(a)
    selected, molecules = set(indices.tolist()), []
    seen: set[int] = set()
    for atom in indices.tolist():
        if atom in graph and atom not in seen:
            molecule = _search(graph, [atom])
            seen.update(molecule)
            if len(selected.intersection(molecule)) > 1:
                molecules.append(molecule)
    molecules = [molecule for molecule in molecules if len(molecule) > LARGEST_SOLVENT] or molecules
    if not molecules:
        raise ValueError("no two of the selected atoms belong to one molecule")

    chains = []
    for molecule in molecules:
        path = _longest_path(graph, molecule, selected)
        _check_linear(graph, path, selected)
        chains.append(Backbone(np.array(path), np.flatnonzero([atom in selected for atom in path])))
    notes = [f"the first chain runs from atom {chains[0].path[0] + 1} to atom {chains[0].path[-1] + 1}"]
    if aside := len(selected) - sum(len(chain.beads) for chain in chains):
        notes.append(f"{aside} selected atoms lie in side groups or in small molecules, and are not used")
    return Backbones(chains, True, notes)


def _by_order(atoms: Any) -> Backbones:
    """A new chain begins with each segment or chain label, and wherever the residues are numbered anew."""
    is_dump = "LAMMPSDUMP" in atoms.universe.trajectory.format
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


def backbones(atoms: Any) -> Backbones:
    """The chains in this AtomGroup, which must all have the same length."""
    atoms, universe = atoms.unique, atoms.universe
    bonds = universe.bonds.indices if hasattr(universe, "bonds") else np.empty((0, 2), np.intp)
    # A PDB file lists the bonds of its ligands and its disulfides, and seldom the others.
    is_partial = hasattr(atoms, "record_types") and np.isin(atoms.indices, bonds).mean() < 0.5
    found = _by_order(atoms) if is_partial or not len(bonds) else _by_bonds(bonds, atoms.indices)
    lengths = Counter(len(chain.beads) for chain in found.chains)
    if len(lengths) > 1:
        kinds = ", ".join(f"{count} of {length} atoms" for length, count in lengths.most_common(5))
        raise ValueError(f"the chains differ in length: {kinds}; select those of one kind")
    return found
