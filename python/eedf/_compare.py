"""A user's distances against the curves."""

import os
from collections.abc import Callable, Sequence
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._common import Array, count, real_array, warn
from ._compare_results import comparison, scaling
from ._tables import named_columns
from ._trajectory import Trajectory, is_trajectory

Column = str | int


def _argument(name: str, given: Any) -> bool | str | list[str] | Array:
    """The value of any keyword in one of the four forms that the library converts."""
    if isinstance(given, bool | np.bool_):
        return bool(given)
    if isinstance(given, slice):
        return ":".join("" if part is None else str(part) for part in (given.start, given.stop, given.step))
    if isinstance(given, str | os.PathLike) or np.ndim(given) == 0:
        return str(given)
    if np.ndim(given) == 1 and any(isinstance(entry, str | os.PathLike) for entry in list(given[:100])):
        return [str(entry) for entry in given]
    return real_array(name, given)


def _bonds(name: str, value: float) -> int:
    if count(name, value) >= 2**32:
        raise ValueError(f"{name} is too large, got {value}")
    return int(value)


def _paths(data: object) -> list[str]:
    """Empty unless this is a path, or a list of them."""
    items: Sequence[Any] = data if isinstance(data, list | tuple) else [data]
    return [os.fspath(item) for item in items] if all(isinstance(item, str | os.PathLike) for item in items) else []


def _printable(path: str) -> str:
    return os.fsencode(path).decode(errors="replace")


def _replicas(data: Any, name: str, select: str | None, progress: bool) -> list[tuple[str, Callable[[], object]]]:
    """Each replica's name, and a function that gives its data as the compiled part takes them."""
    if is_trajectory(data):
        return [(name, lambda: Trajectory(data, select, progress))]
    if select is not None:
        raise ValueError("select is for an MDAnalysis Universe or AtomGroup")
    files = [(_printable(path), path.__str__) for path in _paths(data)]
    return [*files] or [(name, lambda: named_columns(data) or real_array("data", data))]


def compare(
    data: ArrayLike | os.PathLike[str] | Sequence[os.PathLike[str]] | Any,
    *,
    skip: int = 0,
    dim: int | None = None,
    squared: bool | None = None,
    column: Column | Sequence[Column] = (),
    chains: Column | Sequence[Column] = (),
    chain_column: Column | None = None,
    set: Column | None = None,
    histogram: bool | Literal["centres", "left", "right"] = False,
    samples: float | None = None,
    decimal: Literal["point", "comma"] | None = None,
    beads: bool = False,
    not_histogram: bool = False,
    per_volume: bool = False,
    free_energy: bool = False,
    weights: Column | ArrayLike | None = None,
    log_weights: Column | ArrayLike | None = None,
    bias: Column | ArrayLike | None = None,
    kT: float | None = None,
    gyration: Column | ArrayLike | None = None,
    box: ArrayLike | None = (),
    unwrapped: bool = False,
    aligned: bool = False,
    frames: slice | None = None,
    ignore: Column | Sequence[Column] = (),
    chains_first: bool = False,
    pair: tuple[int, int] | None = None,
    separations: tuple[int, int] | None = None,
    contact: float | None = None,
    counts: bool = False,
    forster: float | None = None,
    lengths: Column | Sequence[int] | None = None,
    predict: int | None = None,
    select: str | None = None,
    progress: bool = False,
) -> Any:
    """Hold end-to-end distances against the theory. Returns a `Comparison`, or with `lengths` a `Scaling`.

    `data` is the path of a file that ``eedf compare`` reads, or an array in the order of time: distances
    ``(frames,)`` or ``(frames, chains)``, or vectors ``(frames, 3)`` or ``(frames, chains, 3)``, or the same with 2.
    A list of paths holds replicas of one system, and a DataFrame is read as a file with its heading would be. An
    MDAnalysis Universe, AtomGroup or slice of a trajectory is measured frame by frame, along the atoms that `select`
    picks, such as ``"name CA"``, and with a bar if you ask for `progress`.

    The keywords are that command's flags. `skip` leaves out the first samples of each chain, and `squared` says
    that the numbers are R^2. `column`, `chains` and `chain_column` take names, or numbers from 1. With `histogram`
    the data are bins and their heights, and `samples` is the number of independent samples behind them.

    `weights`, `log_weights`, and a `bias` with its `kT` take a column, a file, or an array with the shape of the
    samples or a number for each frame, before `frames` and `skip` leave any out.
    `gyration` takes a column, or a radius for each sample. `beads` says that the numbers are positions,
    ``(frames, beads, 3)`` or ``(frames, chains, beads, 3)``. `box` is the side of the periodic box.
    `forster` is a Förster radius, which adds the mean FRET `efficiency` and its variance.

    With all beads, `pair` takes two of them, from 1, in place of the ends; `separations` is the first and last s of
    `nu_internal`; and `contact` is the radius of a contact. With `lengths`, `data` is a list with one entry for each
    number of bonds, or a table in which `lengths` names their column, and `predict` is the length to predict.
    A list of files for `weights` and their like gives one file to each replica or length.

    The result has the command's rows: index it by a row's name, or call ``to_pandas()``.

    >>> import eedf
    >>> distances = eedf.end_to_end(0.55, scale=5.0).rvs((2000, 10), random_state=1)
    >>> result = eedf.compare(distances)
    >>> result.verdict, result.chains, round(result.R_rms.value, 1)
    ('consistent', 10, 5.0)
    """
    given = locals()
    keywords = [(name, _argument(name, given[name])) for name in _core.option_names() if given[name] is not None]
    systems: object
    if lengths is None:
        systems = _replicas(data, "data", select, progress)
    elif isinstance(lengths, str | int | np.integer):
        table, *others = _replicas(data, "data", select, progress)
        if others:
            raise ValueError("a column of lengths needs one file, or a DataFrame")
        systems = (table, str(lengths))
    elif not isinstance(data, list | tuple) or len(data) != len(lengths):
        raise ValueError("with lengths, data must be a list with one entry for each")
    else:
        systems = [
            (_bonds("a length", bonds), _replicas(entry, f"data[{index}]", select, progress))
            for index, (bonds, entry) in enumerate(zip(lengths, data, strict=True))
        ]
    title = next((_printable(os.path.basename(path)) for path in _paths(data)), "End-to-end distances")
    found = _core.compare(systems, keywords, None if predict is None else _bonds("predict", predict), title)
    results = {bonds: comparison(system) for bonds, system in sorted(found["systems"], key=lambda pair: pair[0])}
    result = scaling(found["scaling"][0], found["scaling"][1], results) if found["scaling"] else results[0]
    warn(result.warnings)
    return result
