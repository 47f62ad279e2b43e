"""The size and shape of a chain at any solvent quality."""

import operator
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from . import _core
from ._common import Estimate
from ._report import Reported, fields_from


@dataclass(frozen=True)
class Crossover(Reported):
    """A chain of the Edwards model. Each error covers the resummation, the one approximation, and that of z."""

    z: Estimate
    swelling: Estimate
    """alpha^2, which is <R^2> over that at the theta point."""
    M4: Estimate
    """<R^4>/<R^2>^2, and likewise the next three."""
    M6: Estimate
    M8: Estimate
    M10: Estimate
    local_exponent: Estimate
    """d ln R/d ln N."""
    swelling_g: Estimate | None = None
    """<R_g^2> over that at the theta point."""
    R2_over_Rg2: Estimate | None = None
    Rg_over_Rh: Estimate | None = None
    """R_g over Kirkwood's radius, which a real chain reaches slowly, and which is not the Stokes radius."""
    tail_swelling: Estimate | None = None
    """For a pair, its <R^2> over that of its segment with no tails."""
    M4_pair: Estimate | None = None
    R2_pair: Estimate | None = None
    """The pair's <R^2> over that of the ends."""


def numbered(pair: Sequence[int] | None, monomers: int | None) -> list[int] | None:
    """The two monomers of a pair and their number in the chain, as the library takes them."""
    if pair is None and monomers is None:
        return None
    if pair is None or monomers is None or len(pair) != 2:
        raise ValueError("give both pair, as two numbers, and monomers")
    numbers = [operator.index(number) for number in (*pair, monomers)]
    if not all(0 <= number < 2**63 for number in numbers):
        raise ValueError(f"a pair is two different monomers from 1 to {monomers}, got {pair[0]} and {pair[1]}")
    return numbers


def crossover(
    z: float | None = None,
    *,
    swelling: float | None = None,
    M4: float | None = None,
    error: float = 0.0,
    pair: Sequence[int] | None = None,
    monomers: int | None = None,
) -> Crossover:
    """The chain in three dimensions at the solvent quality `z`, or the one with a measured `swelling` or `M4`.

    `error` is that of the one that is given. `eedf.edwards` is the distribution at z.

    `pair` names two of the chain's `monomers`, counted from 1, and adds their sizes. With a pair alone the solvent is
    good, and `z` and the swellings are None.

    >>> import eedf
    >>> print(eedf.crossover(1.0).swelling, eedf.crossover(swelling=1.70, error=0.02).z)
    1.70006(67) 1.000(44)
    >>> print(f"{eedf.crossover(pair=(101, 201), monomers=301).tail_swelling.value:.2f}")
    1.15
    """
    named = {"z": z, "swelling": swelling, "M4": M4}
    given = [(name, value, error) for name, value in named.items() if value is not None]
    if len(given) > 1 or (not given and pair is None):
        raise ValueError("give one of z, swelling and M4")
    found = _core.crossover(given[0] if given else None, numbered(pair, monomers))
    return Crossover(**fields_from(found, Crossover))


_scattering = lru_cache(maxsize=256)(_core.Scattering)


def form_factor(q: Any, z: float | None = None, rg: float = 1.0, *, with_errors: bool = False) -> Any:
    """The form factor P(q) of a chain in three dimensions with the radius of gyration `rg`, at the solvent quality `z`.

    With no `z` the solvent is good, and at z = 0 this is Debye's function. q rg runs from 0 to 1000. A new z is cheap,
    so a fit can vary it. `with_errors` returns the errors of the model too, which takes far longer.

    >>> import eedf
    >>> print(eedf.form_factor([1, 3], z=0).round(4), eedf.form_factor([1, 3]).round(4))
    [0.7358 0.1975] [0.7324 0.1886]
    """
    curve, momenta = _scattering(None if z is None else float(z)), np.require(q, np.float64, ["C", "A"])
    if not 0 < rg < np.inf:
        raise ValueError(f"rg must be positive and finite, got {rg}")
    values = curve.at(momenta.reshape(-1), rg)
    if np.isnan(values.sum()):
        outside = momenta.reshape(-1)[np.isnan(values)][0] * rg
        raise ValueError(f"q rg must lie between 0 and {curve.LARGEST_MOMENTUM:g}, got {outside}")
    values = values.reshape(np.shape(q))[()]
    if with_errors:
        return values, np.reshape(curve.errors(momenta.ravel().tolist(), rg), np.shape(q))[()]
    return values
