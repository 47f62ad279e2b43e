"""Sizes from Förster transfer, over arrays."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._common import Array, Estimate, count, real_array


@dataclass(frozen=True, eq=False)
class Estimates:
    """Values and their standard errors, in the shape of the inputs."""

    value: Array
    error: Array

    def __str__(self) -> str:
        texts = [str(Estimate(value, error)) for value, error in zip(self.value.flat, self.error.flat, strict=True)]
        return str(np.reshape(texts, self.value.shape)).replace("'", "")


@dataclass(frozen=True, eq=False)
class FretResult:
    """A size, or an efficiency, for each shape that the chain may have."""

    gaussian: Estimates
    spectral: Estimates
    """For an infinite chain in a good solvent."""
    effective: Estimates | None
    """For the shape `nu_eff`, if that was given."""
    saw_nu: Estimates | None
    """For the shape "SAW-nu" of Zheng, Zerze, Borgia, Mittal, Schuler and Best (2018), if `bonds` was given."""
    nu: Estimates | None
    """The exponent of that shape."""
    model_error: Array
    """The spread over the shapes."""


def fret(
    efficiency: ArrayLike | None = None,
    forster: ArrayLike | None = None,
    *,
    rms: ArrayLike | None = None,
    error: ArrayLike = 0.0,
    forster_error: ArrayLike = 0.0,
    nu_eff: ArrayLike | None = None,
    nu_eff_error: ArrayLike = 0.0,
    bonds: ArrayLike | None = None,
) -> FretResult:
    """Turn a mean transfer `efficiency` into a root mean square distance, or `rms` into an efficiency.

    `forster` is the Förster radius, and `error` that of the efficiency or of `rms`. `nu_eff` adds the effective
    curve. `bonds`, the number between the dyes of a protein, adds SAW-nu; lengths must then be in nm. All broadcast.

    >>> import eedf
    >>> sizes = eedf.fret([0.3, 0.6], 5.4, error=0.02, bonds=100)
    >>> print(sizes.saw_nu)
    [7.88(23) 5.38(13)]
    """
    given = rms if efficiency is None else efficiency
    if given is None or forster is None or (efficiency is not None and rms is not None):
        raise ValueError("give forster, and either efficiency or rms")
    optional = {"nu_eff": nu_eff, "bonds": bonds}
    inputs = {"efficiency" if rms is None else "rms": given, "error": error, "forster": forster}
    inputs |= {"forster_error": forster_error, "nu_eff_error": nu_eff_error}
    inputs |= {name: 0 if values is None else values for name, values in optional.items()}
    arrays = np.broadcast_arrays(*(real_array(name, values) for name, values in inputs.items()))
    shape = arrays[0].shape

    present = ["gaussian", "spectral"] + ["effective"] * (nu_eff is not None) + ["saw_nu", "nu"] * (bonds is not None)
    pairs, model_error = {name: np.empty((*shape, 2)) for name in present}, np.empty(shape)
    for index in np.ndindex(shape):
        value, value_error, radius, radius_error, nu_error, nu, length = (float(array[index]) for array in arrays)
        try:
            found = _core.fret(
                (value, value_error),
                rms is not None,
                (radius, radius_error),
                None if nu_eff is None else (nu, nu_error),
                None if bonds is None else count("bonds", length),
            )
        except ValueError as refusal:
            raise ValueError(f"at {list(index)}: {refusal}" if index else str(refusal)) from None
        results = dict(found["results"], nu=found["nu"])
        for name in present:
            pairs[name][index] = results[name]
        model_error[index] = found["model_error"]

    # Indexing by () makes a scalar of an array with no axes, and leaves any other as it is.
    of = {name: Estimates(pair[..., 0][()], pair[..., 1][()]) for name, pair in pairs.items()}
    return FretResult(
        of["gaussian"], of["spectral"], of.get("effective"), of.get("saw_nu"), of.get("nu"), model_error[()]
    )
