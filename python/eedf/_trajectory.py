"""The frames of a trajectory, through MDAnalysis. The compiled part unwraps, checks and measures them."""

import gc
import gzip
import os
import sys
import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np

from ._backbone import backbones
from ._common import Array


def is_trajectory(data: object) -> bool:
    """Whether this is a Universe, a group of its atoms, or its frames. If it is, MDAnalysis has been imported."""
    module = sys.modules.get("MDAnalysis")
    if module is None:
        return False
    base = module.coordinates.base
    atoms = module.Universe | module.core.groups.GroupBase | module.core.groups.Segment | module.core.groups.Residue
    return isinstance(data, atoms | base.FrameIteratorBase | base.ProtoReader)


def _universe_and_frames(data: Any) -> tuple[Any, Sequence[int] | None]:
    """A reader, or a slice of one, holds no link to its Universe, so that is looked for among the live objects."""
    from MDAnalysis import Universe

    if hasattr(data, "atoms"):
        return data, None
    reader = getattr(data, "trajectory", data)
    owners = [one for one in gc.get_objects() if type(one) is Universe and getattr(one, "_trajectory", None) is reader]
    if not owners:
        raise ValueError("these frames belong to no Universe; give the Universe, with frames=slice(...)")
    if hasattr(data, "step"):
        return owners[0], range(data.start, -1 if data.stop is None else data.stop, data.step)
    return owners[0], getattr(data, "frames", None)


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


def _first_locations(atoms: Any) -> Any:
    """A PDB file may list an atom at several alternate locations, of which only the first is a bead."""
    if not hasattr(atoms, "altLocs") or not any(atoms.altLocs):
        return atoms
    first: dict[tuple[int, str], str] = {}
    labelled = zip(atoms.resindices, atoms.names, atoms.altLocs, strict=True)
    return atoms[[first.setdefault((residue, name), place) == place for residue, name, place in labelled]]


def _format_of(reader: Any) -> str:
    """The format that the frames were written in, even if they are now in memory or come from several files."""
    from MDAnalysis.lib.util import guess_format

    reader = getattr(reader, "active_reader", reader)
    if "MEMORY" not in reader.format or not reader.filename:
        return str(reader.format if isinstance(reader.format, str) else reader.format[0])
    try:
        return _format(str(reader.filename)) or str(guess_format(str(reader.filename)))
    except ValueError:
        return "MEMORY"


def _cell(reader: Any, file_format: str) -> list[float] | None:
    """The extents of the present frame's box along x, y and z, and its tilts xy, xz and yz."""
    reader = getattr(reader, "active_reader", reader)
    if file_format == "GSD":
        # MDAnalysis takes HOOMD's tilt factors for the cosines of angles.
        x, y, z = reader.ts.dimensions[:3].astype(float)
        xy, xz, yz = np.cos(np.radians(reader.ts.dimensions[3:].astype(float))).round(6)
        if np.isnan([xy, xz, yz]).any():
            raise ValueError("MDAnalysis loses a tilt factor above 1; give the box with its tilts")
        return [x, y, z, xy * y, xz * z, yz * z]
    if reader.ts.dimensions is None or getattr(reader, "lammps_coordinate_convention", "").endswith("unwrapped"):
        return None
    a, b, c = reader.ts.dimensions[:3].astype(float)
    alpha, beta, gamma = np.cos(np.radians(reader.ts.dimensions[3:].astype(float))).round(12)
    y = b * np.sqrt(1 - gamma**2)
    yz = b * c * (alpha - beta * gamma) / y if y else 0.0
    return [a, y, np.sqrt(max(c**2 - (c * beta) ** 2 - yz**2, 0)), b * gamma, c * beta, yz]


def _starting_bond(universe: Any, path: Any) -> float | None:
    """The usual bond along a path in a LAMMPS data file, whose unit an XTC or TRR file need not share."""
    if _format_of(universe.trajectory) not in ("XTC", "TRR") or _format(str(universe.filename)) != "DATA":
        return None
    from MDAnalysis.coordinates.LAMMPS import DATAReader

    positions = DATAReader(universe.filename, n_atoms=len(universe.atoms)).ts.positions[path]
    return float(np.median(np.linalg.norm(np.diff(positions, axis=0), axis=1)))


class Trajectory:
    """What the compiled part reads. It must be closed, which leaves the Universe at the frame where it was."""

    def __init__(self, data: Any, select: str | None, progress: bool) -> None:
        from MDAnalysis.lib.log import ProgressBar

        data, frames = _universe_and_frames(data)
        selected = _selected(data, select)
        atoms = _first_locations(selected)
        self._reader = atoms.universe.trajectory
        self._start = self._reader.ts.frame
        self._format = _format_of(self._reader)
        found = backbones(atoms, self._format == "LAMMPSDUMP")
        self._frames = range(len(self._reader)) if frames is None else frames
        # GROMACS may write velocities more often than positions, which its first frames then show.
        if self._format == "TRR" and not all(self._reader[index].has_positions for index in self._frames[:100]):
            self._frames = [index for index in self._frames if self._reader[index].has_positions]
            found.notes.append("frames that hold no positions are left out")
        if len(atoms) < len(selected):
            found.notes.append(f"{len(selected) - len(atoms)} alternate locations of atoms are left out")
        self._atoms = np.concatenate([chain.path for chain in found.chains])
        self.count = len(self._frames)
        self.chains = [(chain.path.tolist(), chain.beads.tolist()) for chain in found.chains]
        self.is_bonded = found.has_bonds
        self.is_protein = hasattr(atoms, "resnames") and len(atoms.select_atoms("protein")) > 0
        self.bond_length = _starting_bond(atoms.universe, found.chains[0].path)
        self.notes = [
            f"measured on {len(self.chains)} chain(s) of {len(self.chains[0][1])} atoms in {self.count} frames, "
            "in the unit of MDAnalysis: angstrom, or that of a LAMMPS file",
            *found.notes,
        ]
        # With None, the bar shows only on a terminal.
        self._bar = ProgressBar(total=self.count, unit="frame", leave=False, disable=None if progress else True)

    def frame(self, index: int) -> tuple[Array, list[float] | None] | None:
        """The positions along the chains and the box, or None if the file ends before this frame."""
        reader, wanted = self._reader, int(self._frames[index])
        try:
            # A compressed file is slow to seek in.
            step = next(reader) if wanted == reader.ts.frame + 1 else reader[wanted]
        except (StopIteration, EOFError, OSError):
            return None
        if wanted == len(reader) - 1 and hasattr(reader, "_xdr"):
            if unread := os.path.getsize(reader.filename) - reader._xdr._bytes_tell():
                self.notes.append(f"{unread} bytes after frame {wanted + 1} cannot be read; the file is damaged there")
        self._bar.update(index + 1 - self._bar.n)
        return step.positions[self._atoms].astype(np.float64).ravel(), _cell(reader, self._format)

    def close(self) -> None:
        self._bar.close()
        self._reader[self._start]


def _head(path: str) -> bytes:
    if not os.path.isfile(path):
        return b""
    with open(path, "rb") as file:
        return gzip.GzipFile(fileobj=file).read(4096) if file.peek(2).startswith(b"\x1f\x8b") else file.read(4096)


def _format(path: str) -> str | None:
    """That of a LAMMPS file, which has no usual name. MDAnalysis knows the others by theirs."""
    head = _head(path)
    is_data = head.startswith(b"LAMMPS data") or (b" atoms" in head and b"xlo xhi" in head)
    return "LAMMPSDUMP" if head.startswith(b"ITEM:") else "DATA" if is_data else None


def open_files(topology: str, trajectory: str, select: str | None) -> Trajectory:
    """What the command line calls. That has the process to itself, so it can silence MDAnalysis for good."""
    try:
        import MDAnalysis
    except ImportError:
        raise ValueError("trajectories need MDAnalysis: pip install MDAnalysis") from None
    # It warns of masses, elements and times, none of which is used, and a reader that failed to open fails to close.
    warnings.simplefilter("ignore")
    sys.unraisablehook = lambda _: None
    keywords: dict[str, Any] = {"topology_format": _format(topology), "format": _format(trajectory), "to_guess": ()}
    if keywords["format"] == "LAMMPSDUMP" and not _head(trajectory).startswith(b"ITEM: TIMESTEP"):
        raise ValueError(
            "this dump has ITEM: TIME or ITEM: UNITS, which its reader does not take; "
            "remove those lines and their values, or write it without dump_modify time and units"
        )
    for columns, convention in [(b" xsu ysu zsu", "scaled_unwrapped"), (b" xu yu zu", "unwrapped")]:
        if keywords["format"] == "LAMMPSDUMP" and columns in _head(trajectory):
            keywords["lammps_coordinate_convention"] = convention
    try:
        universe = MDAnalysis.Universe(*([topology] if trajectory == topology else [topology, trajectory]), **keywords)
    except Exception as error:
        is_swapped = trajectory != topology and topology.lower().endswith((".xtc", ".trr", ".dcd", ".nc"))
        raise ValueError(
            f"MDAnalysis cannot read this{'; the topology must come first' * is_swapped}: {error}"
        ) from None
    return Trajectory(universe, select, progress=True)
