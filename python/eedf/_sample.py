"""Self-avoiding walks."""

from . import _core
from ._common import Estimate, count, warn


def sample(steps: int, attempts: float, *, dim: int = 3, seed: int = 1, chains: int = 1) -> dict[str, Estimate]:
    """Sample walks of `steps` steps by the pivot algorithm, and return the means by name.

    The lattice is square, cubic or hypercubic, by `dim`. The `attempts` are shared among `chains`, which run in
    parallel, and the same arguments give the same result. For a run that can be saved and resumed, use the command
    ``eedf sample``.

    >>> import eedf
    >>> means = eedf.sample(100, 1e6)
    >>> round(means["M4"].value, 2)
    1.47
    """
    found = _core.sample(
        count("dim", dim),
        count("steps", steps),
        count("attempts", attempts),
        count("seed", seed),
        count("chains", chains),
    )
    warn(found["warnings"])
    return {name: Estimate(*mean) for name, mean in found["means"]}
