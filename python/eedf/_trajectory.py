"""End-to-end vectors from a trajectory, through MDAnalysis."""

import sys
import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np

from ._backbone import Backbone, Indices, backbones
from ._common import Array

# Past half the box the shortest image of a bond is another bond, and a length this near it shows that some were.
LONGEST_BOND = 0.45
# Without bonds, neighbours that are this many times as far apart as usual, in the mean, are not neighbours.
LONGEST_STEP = 4.0
# Among all the atoms of a protein, the step from the tip of an arginine to the next residue is shorter, in angstrom.
LONGEST_STEP_IN_A_PROTEIN = 12.0
# With fewer beads, R^2/R_g^2 is too far from that of a long chain to say anything.
LEAST_BEADS_FOR_A_RADIUS = 6
MOST_SAMPLES = 25_000_000


@dataclass(frozen=True)
class Measured:
    vectors: Array
    """Frames by chains by components."""
    gyration: Array | None
    """Frames by chains."""
    notes: list[str]


def is_trajectory(data: object) -> bool:
    """Whether this is a Universe or a group of its atoms. If it is, MDAnalysis has been imported."""
    module = sys.modules.get("MDAnalysis")
    return module is not None and isinstance(data, module.Universe | module.core.groups.GroupBase)


def _selected(data: Any, select: str | None) -> Any:
    from MDAnalysis.exceptions import SelectionError

    try:
        atoms = data.atoms if select is None else data.atoms.select_atoms(select)
    except (SelectionError, AttributeError) as error:
        raise ValueError(f"the selection {select!r} cannot be made: {error}") from None
    if len(atoms) < 2:
        raise ValueError(f"a chain needs two atoms, and {len(atoms)} are selected")
    if not hasattr(atoms.universe, "trajectory"):
        raise ValueError("the topology has no coordinates; give its trajectory too")
    return atoms


def _longest_step(atoms: Any, steps: Array) -> float:
    """How far apart two atoms that follow each other in one chain may be, in the mean."""
    is_protein = hasattr(atoms, "resnames") and len(atoms.select_atoms("protein")) > 0
    return max(LONGEST_STEP * float(np.median(steps)), LONGEST_STEP_IN_A_PROTEIN if is_protein else 0.0)


class _Paths:
    """The bonds of all the chains in a row, so that a frame takes a few operations on arrays."""

    def __init__(self, chains: list[Backbone]) -> None:
        self.tails: Indices = np.concatenate([chain.path[:-1] for chain in chains])
        self.heads: Indices = np.concatenate([chain.path[1:] for chain in chains])
        starts = np.cumsum([0] + [len(chain.path) - 1 for chain in chains[:-1]])
        self.beads: Indices = np.array([start + chain.beads for start, chain in zip(starts, chains, strict=True)])

    def bonds(self, frame: Any, is_periodic: bool) -> Array:
        from MDAnalysis.lib.distances import minimize_vectors
        from MDAnalysis.lib.mdamath import triclinic_vectors

        bonds: Array = frame.positions[self.heads].astype(np.float64) - frame.positions[self.tails]
        if not np.isfinite(bonds).all():
            raise ValueError(f"frame {frame.frame + 1} has a position that is not finite")
        if not is_periodic or frame.dimensions is None or not frame.dimensions[:3].all():
            return bonds
        bonds = minimize_vectors(bonds, frame.dimensions)
        in_sides = np.abs(bonds @ np.linalg.inv(triclinic_vectors(frame.dimensions))).max(axis=1)
        if in_sides.max() > LONGEST_BOND:
            raise ValueError(
                f"in frame {frame.frame + 1}, {self.name(in_sides.argmax())} lie nearly half the box apart, so the "
                "chain cannot be followed through it; select its backbone, or if the coordinates are unwrapped, say so"
            )
        return bonds

    def name(self, bond: np.intp) -> str:
        return f"the neighbours {self.tails[bond] + 1} and {self.heads[bond] + 1}"

    def positions(self, bonds: Array) -> Array:
        """Chains by beads by components, each chain whole."""
        walked: Array = np.vstack([np.zeros(3), bonds.cumsum(axis=0)])
        return walked[self.beads]


def measure(data: Any, select: str | None, *, unwrapped: bool, progress: bool) -> Measured:
    """Follows each chain bond by bond, one frame at a time."""
    from MDAnalysis.lib.log import ProgressBar

    atoms = _selected(data, select)
    found = backbones(atoms)
    paths, trajectory = _Paths(found.chains), atoms.universe.trajectory
    shape, beads = (len(trajectory), len(found.chains)), paths.beads.shape[1]
    if shape[0] * shape[1] > MOST_SAMPLES:
        raise ValueError(f"the input is limited to {MOST_SAMPLES} samples, got {shape[0]} frames of {shape[1]} chains")
    vectors, gyration, lengths = np.empty((*shape, 3)), np.empty(shape), np.zeros(len(paths.tails))
    current, read = trajectory.ts.frame, 0
    try:
        # With None, the bar shows only on a terminal.
        for frame in ProgressBar(trajectory, unit="frame", leave=False, disable=None if progress else True):
            bonds = paths.bonds(frame, not unwrapped)
            lengths += np.linalg.norm(bonds, axis=1)
            positions = paths.positions(bonds)
            vectors[read] = positions[:, -1] - positions[:, 0]
            gyration[read] = np.sqrt(positions.var(axis=1).sum(axis=1))
            read += 1
    finally:
        trajectory[current]
    if not found.has_bonds and lengths.max() / read > _longest_step(atoms, lengths / read):
        raise ValueError(
            f"{paths.name(lengths.argmax())} stay far apart, so the order of the atoms does not follow one chain; "
            "select its backbone, or give a topology with bonds"
        )
    notes = [
        f"measured on {shape[1]} chain(s) of {beads} atoms in {read} frames, in the unit of MDAnalysis: "
        "angstrom, or that of a LAMMPS file",
        *found.notes,
    ]
    if read < shape[0]:
        notes.append(f"only {read} of the {shape[0]} frames can be read; the file is cut short")
    return Measured(vectors[:read], gyration[:read] if beads >= LEAST_BEADS_FOR_A_RADIUS else None, notes)


def _format(path: str) -> str | None:
    """That of a LAMMPS file, which has no usual name. MDAnalysis knows the others by theirs."""
    with open(path, "rb") as file:
        head = file.read(16)
    return "LAMMPSDUMP" if head.startswith(b"ITEM:") else "DATA" if head.startswith(b"LAMMPS data") else None


def measure_files(topology: str, trajectory: str, select: str | None, unwrapped: bool) -> Measured:
    """What the command line calls."""
    try:
        import MDAnalysis
    except ImportError:
        raise ValueError("trajectories need MDAnalysis: pip install MDAnalysis") from None
    formats = {"topology_format": _format(topology), "format": _format(trajectory)}
    # MDAnalysis warns of masses, elements and times, none of which is used.
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            files = [topology] if trajectory == topology else [topology, trajectory]
            universe = MDAnalysis.Universe(*files, to_guess=(), **formats)
        except Exception as error:
            raise ValueError(f"MDAnalysis cannot read this; the topology must come first: {error}") from None
        return measure(universe, select, unwrapped=unwrapped, progress=True)
