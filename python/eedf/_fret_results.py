"""What `fret` returns."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field, fields, replace
from typing import Any, Self

import numpy as np

from ._common import Array, Estimate


def _entries(record: Any, index: Any) -> Any:
    """The same record with each of its arrays indexed."""

    def of(parts: dict[str, Any]) -> dict[str, Any]:
        return {name: part[index] for name, part in parts.items() if isinstance(part, Estimates | np.ndarray)}

    parts = {part.name: getattr(record, part.name) for part in fields(record)}
    indexed = of(parts)
    if not indexed:
        raise IndexError("a single result has no entries")
    if isinstance(parts.get("shapes"), tuple):
        indexed["shapes"] = tuple(shape[index] if np.ndim(shape) else shape for shape in parts["shapes"])
    return replace(
        record, **indexed, **{name: part | of(part) for name, part in parts.items() if isinstance(part, dict)}
    )


@dataclass(frozen=True, eq=False)
class Estimates:
    """Values and their standard errors, in the shape of the inputs. They index, and convert, as the values do."""

    value: Array
    error: Array

    def __str__(self) -> str:
        texts = [str(Estimate(value, error)) for value, error in zip(self.value.flat, self.error.flat, strict=True)]
        return str(np.reshape(texts, self.value.shape)).replace("'", "")

    def __format__(self, spec: str) -> str:
        return format(float(self), spec) if spec else str(self)

    def __float__(self) -> float:
        return float(self.value)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        return np.array(self.value, dtype)

    def __bool__(self) -> bool:
        """True, so that ``if result.saw_nu`` asks whether there is one."""
        return True

    @property
    def ndim(self) -> int:
        return self.value.ndim

    def __len__(self) -> int:
        return len(self.value)

    def __iter__(self) -> Iterator[Self]:
        return map(self.__getitem__, range(len(self)))

    def __getitem__(self, index: Any) -> Self:
        entries: Self = _entries(self, index)
        return entries


@dataclass(frozen=True, eq=False, repr=False)
class ShapeResult(Estimates):
    """The size, or the efficiency, if the chain has one shape. It is NaN where a warning says that it cannot."""

    name: str
    R_rms: Estimates
    efficiency: Estimates
    nu: Estimates
    extension: Estimates | None
    """For the finite curve, R_rms over the chain's length."""
    R_g: Estimates
    """Of the segment between the dyes, by the ratio that SAW-nu uses, which is exact only for a long Gaussian chain."""
    variance: Estimates
    """That of the efficiency."""
    lifetime: Estimates
    """The donor's mean lifetime over that without the acceptor."""
    beyond: Array | None
    """With `bonds`, the weight beyond the chain's length if that is over 0.1%, or else 0."""
    agrees: Any
    """With a measured `lifetime`, whether this one is within two errors of it."""
    z: Array | None = None
    """For the crossover, the solvent quality."""
    properties: dict[str, Any] = field(default_factory=dict)
    """Every property by its name. The fields above are views of these."""
    shapes: tuple[float, ...] | None = None
    """The parameters, if the shape was given with them."""

    @property
    def distribution(self) -> Any:
        """The frozen scipy distribution of the distance."""
        from ._distributions import frozen

        nu, extension = self.nu.value, self.extension and self.extension.value
        found = {"crossover": (self.z,), "finite": (nu, extension)}.get(self.name, (nu,))
        return frozen(self.name, found if self.shapes is None else self.shapes, self.R_rms.value)

    def __repr__(self) -> str:
        return f"ShapeResult({self.name}: {self})"


@dataclass(frozen=True, eq=False)
class FretResult:
    """A size, or an efficiency, for each shape. Index it by a shape's name, or as the inputs."""

    gaussian: ShapeResult
    spectral: ShapeResult
    """For an infinite chain in a good solvent."""
    effective: ShapeResult | None
    """For the shape `nu_eff`, if that was given."""
    saw_nu: ShapeResult | None
    """For the shape "SAW-nu" of Zheng, Zerze, Borgia, Mittal, Schuler and Best (2018), if `bonds` was given."""
    nu: Estimates | None
    """The exponent of that shape."""
    model_error: Array
    """The spread over those shapes. It is no bound: all can be wrong alike."""
    finite: ShapeResult | None = None
    """For the finite curve whose reach is the chain's length, if `bonds` was given."""
    model_error_finite: Array | None = None
    """The spread with that too."""
    labels: Any = field(default=None, repr=False)
    """The index of the efficiencies or sizes, if they were a pandas Series."""
    crossover: ShapeResult | None = None
    """For the solvent quality `z`, if that was given."""
    shapes: dict[str, ShapeResult] = field(default_factory=dict, repr=False)
    """Every shape by its name. The fields above are views of these."""
    interior: ShapeResult | None = None
    """For the shape of the labelled `pair`, if that was given."""
    R_rms_chain: Estimates | None = None
    """With a `pair`, the size of the whole chain, and next its R_g, at the solvent quality that was assumed."""
    R_g_chain: Estimates | None = None

    def __getitem__(self, index: Any) -> Any:
        if not isinstance(index, str):
            return replace(_entries(self, index), labels=None)
        return self.shapes[index]

    def to_dict(self) -> dict[str, Any]:
        """Flat columns under the names of ``eedf fret --file``, such as ``R_rms_saw_nu`` and ``R_rms_saw_nu_error``."""
        columns: dict[str, Any] = {}
        for shape in self.shapes.values():
            for name, part in shape.properties.items():
                column = f"{name}_{shape.name}"
                is_pair = isinstance(part, Estimates)
                columns |= {column: part.value, f"{column}_error": part.error} if is_pair else {column: part}
        for name, size in {"R_rms_chain": self.R_rms_chain, "R_g_chain": self.R_g_chain}.items():
            columns |= {name: size.value, f"{name}_error": size.error} if size else {}
        columns |= {"model_error": self.model_error, "model_error_finite": self.model_error_finite}
        return {name: np.ravel(values) for name, values in columns.items() if values is not None}

    def to_pandas(self) -> Any:
        """The same as a DataFrame, with a row for each measurement."""
        import pandas

        return pandas.DataFrame(self.to_dict(), index=self.labels)
