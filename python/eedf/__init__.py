"""The end-to-end distribution of dilute polymers.

The theory is that of Caracciolo, Causo and Pelissetto, "End-to-end distribution function for dilute polymers".

`end_to_end` is a scipy distribution of the distance, and `finite_chain` that of a short or stiff chain.
`edwards` is that at any solvent quality, whose sizes `crossover` gives. `pair` is that of two
monomers inside the chain, and `form_factor` the scattering of the whole. `compare`
holds your own distances or trajectories against them, and `fret` turns a transfer efficiency into a size.
`fret_fit` fits one chain to the efficiencies of several pairs. `series`,
`constant`, `evaluate`, `resum` and `audit` give the theory to any number of digits, and `sample` simulates
self-avoiding walks.

Bad input raises `ValueError`, and a doubt is an `EedfWarning`. A missing file is a `FileNotFoundError` too.

An interrupted `sample`, `fret` or distribution stops at once. Any other interrupted call returns at once, but its
thread runs on until its work is done. Calls work after a fork. Only a fork while another thread makes the first call
of `compare`, `sample` or a function of the theory can hang the child, on a lock of PyO3's.

>>> import eedf
>>> chain = eedf.end_to_end(eedf.NU, scale=5.0)
>>> print(f"{chain.mean():.4f}")
4.6801
"""

from typing import TYPE_CHECKING

from . import _core
from ._common import EedfWarning, Estimate
from ._compare import compare
from ._compare_results import Comparison, Fit, Scaling
from ._crossover import Crossover, crossover, form_factor
from ._fret import fret
from ._fret_fit import ChainFit, fret_fit
from ._fret_results import Estimates, FretResult, ShapeResult
from ._sample import sample
from ._theory import Constant, Finding, Sum, Term, audit, constant, evaluate, names, resum, series

__version__: str = _core.VERSION

NU: float = _core.walk_nu(3)
"""The size exponent of the self-avoiding walk in three dimensions."""
NU_2D: float = _core.walk_nu(2)
"""The same in two."""

__all__ = [
    "NU",
    "NU_2D",
    "ChainFit",
    "Comparison",
    "Constant",
    "Crossover",
    "EedfWarning",
    "Estimate",
    "Estimates",
    "Finding",
    "Fit",
    "FretResult",
    "Scaling",
    "ShapeResult",
    "Sum",
    "Term",
    "ansatz",
    "ansatz_2d",
    "audit",
    "compare",
    "constant",
    "crossover",
    "distribution",
    "edwards",
    "end_to_end",
    "end_to_end_2d",
    "evaluate",
    "finite_chain",
    "finite_chain_2d",
    "form_factor",
    "fret",
    "fret_fit",
    "interior",
    "names",
    "pair",
    "resum",
    "sample",
    "saw_nu",
    "series",
]

if TYPE_CHECKING:
    from ._distributions import (
        ansatz,
        ansatz_2d,
        distribution,
        edwards,
        end_to_end,
        end_to_end_2d,
        finite_chain,
        finite_chain_2d,
        interior,
        pair,
        saw_nu,
    )
else:
    # scipy.stats takes most of a second to import, which the command line should not wait for.
    def __getattr__(name):
        if name not in __all__:
            raise AttributeError(f"module 'eedf' has no attribute {name!r}")
        from . import _distributions

        return getattr(_distributions, name)

    def __dir__():
        return sorted({*globals(), *__all__})
