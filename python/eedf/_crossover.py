"""The size and shape of a chain at any solvent quality."""

from dataclasses import dataclass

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


def crossover(
    z: float | None = None, *, swelling: float | None = None, M4: float | None = None, error: float = 0.0
) -> Crossover:
    """The chain in three dimensions at the solvent quality `z`, or the one with a measured `swelling` or `M4`.

    `error` is that of the one that is given. `eedf.edwards` is the distribution at z.

    >>> import eedf
    >>> print(eedf.crossover(1.0).swelling, eedf.crossover(swelling=1.70, error=0.02).z)
    1.7007(18) 0.998(44)
    """
    given = [(name, value) for name, value in {"z": z, "swelling": swelling, "M4": M4}.items() if value is not None]
    if len(given) != 1:
        raise ValueError("give one of z, swelling and M4")
    return Crossover(**fields_from(_core.crossover(*given[0], error), Crossover))
