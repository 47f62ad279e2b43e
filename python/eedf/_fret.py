"""Sizes from Förster transfer, over arrays."""

# This keeps ArrayLike a single word in help().
from __future__ import annotations

import os
import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._common import Array, real_array, warn
from ._fret_results import Estimates, FretResult, ShapeResult

_MOST_WARNINGS = 5


def _shape_result(name: str, numbers: Array, properties: list[tuple[str, bool]], inputs: dict[str, Any]) -> ShapeResult:
    # Indexing by () makes a scalar of an array with no axes, and leaves any other as it is.
    columns = [part[()] for part in np.ascontiguousarray(np.moveaxis(numbers, -1, 0))]
    parts: dict[str, Any] = {
        key: Estimates(value, error) if has_error else value
        for (key, has_error), value, error in zip(properties, columns[::2], columns[1::2], strict=True)
    }
    result, is_missing = parts["R_rms" if "efficiency" in inputs else "efficiency"], np.isnan(parts["R_rms"].value)
    parts["extension"] = parts["extension"] if name == "finite" else None
    parts["beyond"] = (
        None if inputs["bonds"] is None else np.where(is_missing, np.nan, np.nan_to_num(parts["beyond"]))[()]
    )
    parts["agrees"] = None if inputs["lifetime"] is None else parts["agrees"] == 1
    views = {key: parts[key] for key in ShapeResult.__annotations__ if key in parts}
    z = np.reshape(inputs["z"], np.shape(is_missing))[()] if name == "crossover" else None
    return ShapeResult(
        result.value, result.error, name, z=z, properties=parts, shapes=inputs["shapes"].get(name), **views
    )


def columns_of(table: Any, defaults: dict[str, Any], pair: Sequence[str] | None) -> dict[str, Any]:
    """The keywords that a DataFrame gives, by the rules of ``eedf fret --file``. An empty field takes the default."""
    with tempfile.TemporaryDirectory() as folder:
        table.to_csv(path := os.path.join(folder, "table"), index=False)
        rows = [dict(row) for row in _core.measurements(path, pair)]
    columns = {}
    for name in dict.fromkeys(name for row in rows for name in row):
        default = np.broadcast_to(np.nan if defaults.get(name) is None else defaults[name], len(rows))
        columns[name] = np.array([row.get(name, fallback) for row, fallback in zip(rows, default, strict=True)])
    if "i" in columns:
        columns["pair"] = np.column_stack([columns.pop("i"), columns.pop("j")])
    return columns


def pair_columns(pair: Any) -> Sequence[str] | None:
    """The columns that hold a DataFrame's pairs, unless `pair` is the numbers themselves."""
    if pair is None:
        return ["i", "j"]
    return list(pair) if np.shape(pair) == (2,) and all(isinstance(name, str) for name in pair) else None


def is_angstrom(unit: str) -> bool:
    if unit not in ("nm", "angstrom"):
        raise ValueError(f'unit must be "nm" or "angstrom", got {unit!r}')
    return unit == "angstrom"


def monomers_of(pair: Any) -> dict[str, Array]:
    pairs = real_array("pair", pair)
    if pairs.shape[-1:] != (2,):
        raise ValueError(f"pair must be two monomers, or a list of such pairs, got the shape {pairs.shape}")
    return {"i": pairs[..., 0], "j": pairs[..., 1]}


def fret(
    efficiency: ArrayLike | None = None,
    forster: ArrayLike | None = None,
    *,
    rms: ArrayLike | None = None,
    error: ArrayLike = 0.0,
    forster_error: ArrayLike = 0.0,
    nu_eff: ArrayLike | None = None,
    nu_eff_error: ArrayLike = 0.0,
    z: ArrayLike | None = None,
    z_error: ArrayLike = 0.0,
    bonds: ArrayLike | None = None,
    linker: ArrayLike = 0,
    prefactor: ArrayLike | None = None,
    lifetime: ArrayLike | None = None,
    lifetime_error: ArrayLike = 0.0,
    unit: Literal["nm", "angstrom"] = "nm",
    shapes: Mapping[str, Sequence[float]] | None = None,
    pair: ArrayLike | None = None,
    monomers: ArrayLike | None = None,
) -> FretResult:
    """Turn a mean transfer efficiency into the size of a chain, or back. All numbers broadcast.

    Parameters
    ----------
    efficiency, rms
        The mean efficiency, or else the root mean square distance. A DataFrame in place of the efficiency is read as
        ``eedf fret --file`` reads a table, and its columns override the keywords.
    error
        The error of the one that is given.
    forster, forster_error
        The Förster radius.
    nu_eff, nu_eff_error
        Adds the effective curve of this shape.
    z, z_error
        Adds the crossover at this solvent quality.
    bonds
        Adds SAW-nu and the finite curve, for a protein with so many bonds between the labelled residues.
    linker
        The further bonds that the two dyes and their linkers count for, often 7 to 9.
    prefactor
        b in SAW-nu's R_rms = b N^nu, which is otherwise 0.55 nm.
    lifetime, lifetime_error
        The donor's mean lifetime over that without the acceptor. Each shape then says whether it `agrees`.
    unit
        The unit of all lengths.
    shapes
        Adds other shapes by name, each with its parameters, as ``{"ansatz": ()}``.
    pair, monomers
        The two labelled monomers, counted from 1, and the number in the whole chain. They add the shape "interior",
        `R_rms_chain` and `R_g_chain`, at `z` or else in a good solvent. A DataFrame gives its pairs in the columns "i"
        and "j", or in two that `pair` names. `eedf.fret_fit` fits one chain to several pairs.

    Returns
    -------
    FretResult
        For each shape a `ShapeResult`, with `value` and `error`, `R_g`, `variance`, `lifetime` and `distribution`.

    Examples
    --------
    >>> import eedf
    >>> sizes = eedf.fret([0.3, 0.6], 5.4, error=0.02, bonds=91, linker=9)
    >>> print(sizes.saw_nu, sizes[0].saw_nu.R_g)
    [7.88(23) 5.38(13)] 3.183(78)
    """
    keywords = locals().copy()
    if hasattr(efficiency, "columns"):
        keywords["efficiency"] = None
        columns = columns_of(efficiency, keywords, None if monomers is None else pair_columns(pair))
        return replace(fret(**keywords | columns), labels=efficiency.index)  # type: ignore[union-attr]
    given = rms if efficiency is None else efficiency
    if given is None or forster is None or (efficiency is not None and rms is not None):
        raise ValueError("give forster, and either efficiency or rms")
    in_angstrom = is_angstrom(unit)
    if (pair is None) != (monomers is None):
        raise ValueError("give both pair and monomers")
    measured = "efficiency" if rms is None else "rms"
    further = {name: tuple(map(float, parameters)) for name, parameters in (shapes or {}).items()}
    inputs: dict[str, Any] = {measured: given, "error": error, "forster": forster, "forster_error": forster_error}
    inputs |= {"nu_eff_error": nu_eff_error, "z_error": z_error, "lifetime_error": lifetime_error, "linker": linker}
    optional = {"nu_eff": nu_eff, "z": z, "lifetime": lifetime, "bonds": bonds, "prefactor": prefactor}
    optional |= {"monomers": monomers, "i": None, "j": None} | ({} if pair is None else monomers_of(pair))
    inputs |= {name: values for name, values in optional.items() if values is not None}
    arrays = np.broadcast_arrays(*(real_array(name, values) for name, values in inputs.items()))
    layout = arrays[0].shape
    inputs = dict.fromkeys(optional) | {name: array.flatten() for name, array in zip(inputs, arrays, strict=True)}
    found = _core.fret(inputs | {"given": inputs[measured]}, list(further.items()), rms is not None, in_angstrom)

    def located(row: int, message: str) -> str:
        return f"at {[int(place) for place in np.unravel_index(row, layout)]}: {message}" if layout else message

    if found["refusal"]:
        raise ValueError(located(*found["refusal"]))
    untold = len(found["warnings"]) - _MOST_WARNINGS
    warn([located(*doubt) for doubt in found["warnings"][:_MOST_WARNINGS]] + [f"and {untold} more"] * (untold > 0))

    expected = {"effective": nu_eff, "crossover": z, "saw_nu": bonds, "finite": bonds, "interior": pair}
    names = ["gaussian", "spectral", *(name for name, keyword in expected.items() if keyword is not None), *further]
    numbers, width = dict(found["shapes"]), 2 * len(found["properties"])
    missing, inputs["shapes"] = np.broadcast_to(np.nan, (*layout, width)), further
    chain = (
        [part[()] for part in np.moveaxis(np.reshape(found["chains"], (*layout, 7)), -1, 0)] if pair is not None else []
    )
    inputs["shapes"] |= {"interior": tuple(chain[:3])} if chain else {}
    of = {
        name: _shape_result(name, numbers.get(name, missing).reshape(*layout, width), found["properties"], inputs)
        for name in _core.shape_names()
        if name in names
    }
    spread, with_finite = (np.reshape(found[name], layout)[()] for name in ("model_error", "model_error_finite"))
    return FretResult(
        gaussian=of["gaussian"],
        spectral=of["spectral"],
        effective=of.get("effective"),
        saw_nu=of.get("saw_nu"),
        nu=None if bonds is None else of["saw_nu"].nu,
        model_error=spread,
        crossover=of.get("crossover"),
        finite=of.get("finite"),
        shapes=of,
        interior=of.get("interior"),
        R_rms_chain=Estimates(*chain[3:5]) if chain else None,
        R_g_chain=Estimates(*chain[5:]) if chain else None,
        model_error_finite=None if bonds is None else with_finite,
        labels=getattr(given, "index", None)
        if hasattr(given, "iloc") and np.shape(given) == layout[:1] == layout
        else None,
    )


# PyO3 sets up numpy's interface and the names of these arguments at their first use, under locks that a
# forked child would inherit. So that use is now, before any thread can call.
fret([], 1.0)
