"""The whole chain from the efficiencies of several pairs on it."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._common import Array, Estimate, real_array, warn
from ._fret import columns_of, is_angstrom, monomers_of, pair_columns
from ._report import Reported, estimates


@dataclass(frozen=True, repr=False)
class ChainFit(Reported):
    """Two models of one chain. A field is None if its model failed or is rejected, or the data cannot give it."""

    verdict: Literal["consistent", "poor", "withheld"]
    """Whether either model fits. "poor" says that no homopolymer does."""
    answer: str
    """The same in a few sentences."""
    R_rms_chain: Estimate | None
    """The size of the derived chain, without linkers, and next its R_g."""
    R_g_chain: Estimate | None
    z: float | None
    """Its best solvent quality, which is 1e12 for a good solvent."""
    z_interval: tuple[float, float] | None
    """Where chi^2 is within 1 of its least. The upper end may be infinite."""
    p_crossover: float | None
    nu_power_law: Estimate | None
    """With `prefactor_power_law`, the law R_rms = b N^nu."""
    prefactor_power_law: Estimate | None
    R_rms_power_law: Estimate | None
    R_g_power_law: Estimate | None
    p_power_law: float | None
    pairs: dict[str, Array] = field(compare=False)
    """The columns "i", "j" and "efficiency", and for each model its "efficiency_MODEL" and "residual_MODEL"."""
    svg: str = field(compare=False)
    """The efficiencies and the residuals, if both models were asked for."""

    def __repr__(self) -> str:
        return self._text(self.answer)

    def _repr_html_(self) -> str:
        return self._html(self.answer, self.svg, "The efficiencies against the separation")


def _result(report: dict[str, Any], table: Any, svg: str) -> ChainFit:
    rows, number = estimates(report), {row["name"]: row["value"] for row in report["rows"]}
    sizes = ["R_rms_chain", "R_g_chain", "nu_power_law", "prefactor_power_law", "R_rms_power_law", "R_g_power_law"]
    fields: dict[str, Any] = {name: rows.get(name) for name in sizes}
    fields |= {name: number.get(name) for name in ("z", "p_crossover", "p_power_law")}
    warn(report["warnings"])
    return ChainFit(
        verdict=report["verdict"],
        answer=" ".join(report["answer"]),
        z_interval=(number["z_low"], number.get("z_high", np.inf)) if "z" in number else None,
        pairs={name: np.array(column) for name, column in table},
        svg=svg,
        _report=report,
        **fields,
    )


def fret_fit(
    efficiency: Any,
    forster: ArrayLike | None = None,
    *,
    monomers: int,
    pair: Any = None,
    error: ArrayLike = 0.0,
    forster_error: ArrayLike = 0.0,
    linker: ArrayLike = 0,
    rg: float | None = None,
    rg_error: float = 0.0,
    join_rg: bool = False,
    condition: Any = None,
    power_law_only: bool = False,
    unit: Literal["nm", "angstrom"] = "nm",
) -> Any:
    """Fit one chain of so many `monomers` to the mean efficiencies of several pairs, as ``eedf fret --fit`` does.

    `pair` lists the two monomers of each efficiency, counted from 1. A DataFrame in place of the efficiencies is read
    as that command reads a table, with its pairs in the columns "i" and "j", or in two that `pair` names.
    `forster_error` moves all the radii together, and `linker` is the further bonds that two dyes count for.

    A measured `rg` is held against the fits, or with `join_rg` is fitted too. `condition` is a column, or a label for
    each row; the result is then a dict with a `ChainFit` for each label. `power_law_only` is far faster.

    >>> import eedf
    >>> pairs = [(1, 100), (20, 80), (10, 40), (50, 95)]
    >>> fit = eedf.fret_fit([0.29, 0.42, 0.72, 0.56], 5.4, pair=pairs, monomers=100, error=0.02)
    >>> fit.verdict, round(fit.R_g_chain.value, 1)
    ('consistent', 3.4)
    """
    given = {"efficiency": efficiency, "error": error, "forster": forster, "forster_error": forster_error}
    given |= {"linker": linker, "pair": pair}
    if hasattr(efficiency, "columns"):
        if isinstance(condition, str) and condition not in efficiency.columns:
            raise ValueError(f"there is no column {condition!r}")
        condition = efficiency[condition] if isinstance(condition, str) else condition
        given |= {"efficiency": None} | columns_of(efficiency, given | {"efficiency": None}, pair_columns(pair))
    if any(given[name] is None for name in ("efficiency", "forster", "pair")):
        raise ValueError("give the efficiencies, their pairs and forster")
    in_angstrom = is_angstrom(unit)
    if (join_rg and rg is None) or (rg is not None and condition is not None):
        raise ValueError("join_rg needs rg, and one rg cannot go with several conditions")
    numbers = [real_array(name, given[name]) for name in ("efficiency", "error", "forster", "forster_error", "linker")]
    rows = np.stack(np.broadcast_arrays(*monomers_of(given["pair"]).values(), *numbers), -1).reshape(-1, 7)
    measured_rg = None if rg is None else (rg, rg_error)
    study = {"monomers": monomers, "in_angstrom": in_angstrom, "rg": measured_rg, "join_rg": join_rg}
    fit = _core.fit_power_law if power_law_only else _core.fit_pairs
    if condition is None:
        return _result(*fit(study, rows.tolist()))
    labels = list(condition)
    if len(labels) != len(rows) or any(label is None or label != label for label in labels):
        raise ValueError(f"condition needs a label for each of the {len(rows)} rows")
    fits = {}
    for label in dict.fromkeys(labels):
        try:
            fits[label] = _result(*fit(study, rows[[other == label for other in labels]].tolist()))
        except ValueError as fault:
            raise ValueError(f"condition {label}: {fault}") from None
    return fits
