"""The distribution of the distance, behind scipy's interface."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any

import numpy as np
from scipy import integrate, stats

from . import _core
from ._common import Array, warn
from ._crossover import numbered

Function = Callable[[_core.UnitChain, Array], Array]

# A shape takes half a millisecond to prepare, and up to 100 kB to keep.
_prepared = lru_cache(maxsize=256)(_core.UnitChain)


def _flat(values: Any) -> Array:
    return np.require(values, np.float64, ["C", "A"]).reshape(-1)


class _distance_gen(stats.rv_continuous):
    """What the curves share. scipy hands over their shapes by position, or in its newer interface by name."""

    _dim = 3
    _curve = "effective"

    def _ranges(self) -> dict[str, tuple[float, float]]:
        return dict(_core.shape_ranges(self._dim, self._curve))

    def _argcheck(self, *shapes: Any) -> Any:
        is_valid: Any = np.True_
        for given, (low, high) in zip(shapes, self._ranges().values(), strict=True):
            # In single precision the ends of the range would round, and let a shape through that lies outside.
            shape = np.asarray(given, np.float64)
            is_valid = is_valid & (low <= shape) & (shape <= high)
        return is_valid

    def _shape_info(self) -> Any:
        from scipy.stats._distn_infrastructure import _ShapeInfo

        return [_ShapeInfo(name, False, bounds, (True, True)) for name, bounds in self._ranges().items()]

    def _at(self, function: Function, x: Any, positional: tuple[Any, ...], named: dict[str, Any]) -> Any:
        shapes = positional or tuple(named[name] for name in str(self.shapes).split(", ") if named)
        x = np.broadcast_arrays(x, *shapes)[0]
        if all(np.size(shape) > 0 and np.all(shape == np.asarray(shape).flat[0]) for shape in shapes):
            return self._of_one_shape(function, x, [np.asarray(shape).flat[0] for shape in shapes])
        table = np.column_stack([np.broadcast_to(shape, x.shape).ravel() for shape in shapes])
        distinct, which = np.unique(table, axis=0, return_inverse=True)
        groups = np.split(np.argsort(which, axis=None), np.cumsum(np.bincount(which.ravel()))[:-1])
        points, values = _flat(x), np.empty(x.size)
        for shape, group in zip(distinct, groups, strict=False):
            values[group] = self._of_one_shape(function, points[group], list(shape))
        return values.reshape(x.shape)

    def _of_one_shape(self, function: Function, x: Any, shapes: list[float]) -> Any:
        # The newer interface hands over a bad shape too, and expects NaN.
        if not self._argcheck(*shapes):
            return np.full(np.shape(x), np.nan)
        return function(_prepared(self._dim, self._curve, *map(float, shapes)), _flat(x)).reshape(np.shape(x))

    def _pdf(self, x: Any, *shapes: Any, **named: Any) -> Any:
        return self._at(_core.UnitChain.pdf, x, shapes, named)

    def _logpdf(self, x: Any, *shapes: Any, **named: Any) -> Any:
        return self._at(_core.UnitChain.logpdf, x, shapes, named)

    def _cdf(self, x: Any, *shapes: Any, **named: Any) -> Any:
        return self._at(_core.UnitChain.cdf, x, shapes, named)

    def _sf(self, x: Any, *shapes: Any, **named: Any) -> Any:
        return self._at(_core.UnitChain.sf, x, shapes, named)

    def _logcdf(self, x: Any, *shapes: Any, **named: Any) -> Any:
        return self._at(_core.UnitChain.logcdf, x, shapes, named)

    def _logsf(self, x: Any, *shapes: Any, **named: Any) -> Any:
        return self._at(_core.UnitChain.logsf, x, shapes, named)

    def _ppf(self, q: Any, *shapes: Any, **named: Any) -> Any:
        return self._at(_core.UnitChain.ppf, q, shapes, named)

    def _isf(self, q: Any, *shapes: Any, **named: Any) -> Any:
        return self._at(_core.UnitChain.isf, q, shapes, named)

    def _munp(self, n: Any, *shapes: Any, **named: Any) -> Any:
        return self._at(_core.UnitChain.moment, n, shapes, named)

    def _quadrature_points(self, *shapes: Any) -> Any:
        """Quantiles that cut the support into pieces, on each of which the density varies little."""
        tails = 10.0 ** -np.array([1, 3, 7, 15, 31, 63, 127, 255])
        return np.concatenate(
            [self._ppf(tails[3::-1], *shapes), self._ppf(np.array([0.5]), *shapes), self._isf(tails, *shapes)]
        )

    def expect(
        self,
        func: Any = None,
        args: Any = (),
        loc: Any = 0,
        scale: Any = 1,
        lb: Any = None,
        ub: Any = None,
        conditional: Any = False,
        **kwds: Any,
    ) -> Any:
        """As `scipy.stats.rv_continuous.expect`, piece by piece, so that a wide support cannot hide the bulk."""
        if not (np.all(self._argcheck(*args)) and scale > 0):
            return np.nan
        cuts = loc + scale * np.concatenate([[0.0], self._quadrature_points(*args)])
        low, high = cuts[0] if lb is None else lb, cuts[-1] if ub is None else ub
        if high < low:
            return self.expect(func, args, loc, scale, high, low, conditional, **kwds) * (1 if conditional else -1)
        edges = np.unique(np.clip(np.append(cuts, kwds.pop("points", [])), max(low, cuts[0]), min(high, cuts[-1])))

        def integrand(r: float) -> Any:
            density = self.pdf(r, *args, loc=loc, scale=scale)
            return density and density * (r if func is None else func(r))

        total = sum(integrate.quad(integrand, *piece, **kwds)[0] for piece in zip(edges, edges[1:], strict=False))
        if conditional:
            below = np.asarray(self.cdf([low, high], *args, loc=loc, scale=scale))
            above = np.asarray(self.sf([low, high], *args, loc=loc, scale=scale))
            total /= below[1] - below[0] if below[0] < 0.5 else above[0] - above[1]
        return np.array(total)[()]

    def _entropy(self, *shapes: Any, **named: Any) -> Any:
        def one(*own: float) -> Any:
            return -self.expect(lambda r: self._logpdf(r, *own), own)

        shapes = shapes or tuple(named[name] for name in self._ranges())
        return np.vectorize(one, otypes=[float])(*shapes)[()] if shapes else one()

    def stretch(self, force: Any, *shapes: Any, scale: Any = 1.0, **named: Any) -> Any:
        """The mean extension under a force on the ends, in kT per unit of length; NaN outside 0 to 1000/scale."""
        names = list(self._ranges())
        if len(shapes) > len(names) or set(named) != set(names[len(shapes) :]):
            raise TypeError(f"stretch() takes the force and then the shapes ({', '.join(names)})")
        shapes += tuple(named[name] for name in names[len(shapes) :])
        return (scale * self._at(_core.UnitChain.stretch, np.multiply(force, scale), shapes, {}))[()]

    def _fitstart(self, data: Any, args: Any = None) -> Any:
        """The self-avoiding walk of the data's size, with a reach well beyond them."""
        distances = data._uncensor() if isinstance(data, stats.CensoredData) else data
        rms = float(np.sqrt(np.mean(np.square(distances))))
        shapes = [1.0 if self._curve == "crossover" else _core.walk_nu(self._dim), rms / (2 * np.max(distances))]
        shapes = [1.0, 0.25, 0.75] if self._curve == "interior" else shapes
        return *shapes[: len(self._ranges())], 0.0, rms

    def fit(self, data: Any, *args: Any, **kwds: Any) -> Any:
        """As `scipy.stats.rv_continuous.fit`, with a warning if a shape ends at the edge of its range."""
        fitted = super().fit(data, *args, **kwds)
        for index, (name, (low, high)) in enumerate(self._ranges().items()):
            is_fixed = any(kwds.get(key) is not None for key in (f"f{index}", f"f{name}", f"fix_{name}"))
            # An extension or a z of 0 is a real chain, and no edge.
            room = min(high - fitted[index], fitted[index] - low if low else high)
            if not is_fixed and room < 1e-3:
                edge = f"{name} = {fitted[index]:.3f} is at the edge of its range"
                warn([f"{edge}, so no curve fits; eedf.compare may say why"])
        return fitted


class end_to_end_gen(_distance_gen):
    """The end-to-end distance of a flexible chain in three dimensions.

    The shape `nu` is nu_eff, from 0.35 to 0.72: 0.5 is a Gaussian chain, and `eedf.NU` an infinite one in a good
    solvent. Between and beyond those the curve is an interpolation. `scale` is the root mean square distance.
    Keep `loc` at 0, and so fit with ``floc=0``. Values have a relative error below 1e-9, in both tails too.

    >>> import eedf
    >>> chain = eedf.end_to_end(0.588, scale=5.0)
    >>> print(f"{chain.moment(2):.6f}")
    25.000000
    >>> nu, _, rms = eedf.end_to_end.fit(chain.rvs(100_000, random_state=1), floc=0)
    >>> print(f"{nu:.2f} {rms:.1f}")
    0.59 5.0

    `fit` gives no errors, and does not look at the data's quality: `eedf.compare` does both.
    """


class end_to_end_2d_gen(end_to_end_gen):
    """As `end_to_end`, in two dimensions, where `nu` runs from 0.45 to 0.85.

    >>> import eedf
    >>> print(f"{eedf.end_to_end_2d(0.5).sf(1.0):.6f}")  # a Gaussian chain: 1/e
    0.367879
    """

    _dim = 2


class edwards_gen(_distance_gen):
    """The end-to-end distance of the Edwards model in three dimensions, at any solvent quality.

    The shape `z` is 0 at the theta point, and large in a good solvent. `scale` is the root mean square distance.
    The curve is derived, except below a twentieth of that, and gives no density of contact.

    >>> import eedf
    >>> print(f"{eedf.edwards(1.0).moment(4):.3f} {eedf.edwards.stretch(0.2, 1.0, scale=5.0):.2f}")
    1.559 1.65
    """

    _curve = "crossover"


class interior_gen(_distance_gen):
    """The distance between two monomers inside a chain in three dimensions. `eedf.pair` takes their numbers.

    `z` is the solvent quality of the whole chain, and `start` and `end` are the two places along it, from 0 to 1.
    `scale` is the root mean square distance of the pair. The curve gives no density of contact.

    >>> import eedf
    >>> print(f"{eedf.interior(1.0, 0.25, 0.75).moment(4):.2f}")
    1.51
    """

    _curve = "interior"

    def _argcheck(self, *shapes: Any) -> Any:
        return super()._argcheck(*shapes) & (np.abs(np.subtract(shapes[1], shapes[2])) >= 5e-10)


def pair(i: int, j: int, monomers: int, z: float | None = None, scale: float = 1.0) -> Any:
    """The frozen `interior` distribution of monomers `i` and `j`, counted from 1. With no `z` the solvent is good.

    >>> import eedf
    >>> print(f"{eedf.pair(101, 201, 301).moment(4):.2f}")
    1.43
    """
    shapes = _core.pair_shape(numbered((i, j), monomers) or [], z)
    _prepared(3, "interior", *shapes)
    return interior(*shapes, scale=scale)


class ansatz_gen(_distance_gen):
    """The distance by des Cloizeaux's ansatz for the self-avoiding walk in three dimensions.

    It has no shape parameter, and `scale` is the root mean square distance.

    >>> import eedf
    >>> print(f"{eedf.ansatz.moment(4):.4f}")
    1.5089
    """

    _curve = "ansatz"


class ansatz_2d_gen(ansatz_gen):
    """As `ansatz`, in two dimensions.

    >>> import eedf
    >>> print(f"{eedf.ansatz_2d(scale=3.0).moment(2):.4f}")
    9.0000
    """

    _dim = 2


class saw_nu_gen(_distance_gen):
    """The distance by "SAW-nu" of Zheng, Zerze, Borgia, Mittal, Schuler and Best (2018), in three dimensions.

    It is the ansatz with gamma = 1.1615, at a shape `nu` from 0.2 to 0.9. `scale` is the root mean square distance.

    >>> import eedf
    >>> print(f"{eedf.saw_nu(0.578, scale=7.878).expect(lambda r: 1 / (1 + (r / 5.4) ** 6)):.3f}")
    0.300
    """

    _curve = "saw_nu"


class finite_chain_gen(_distance_gen):
    """The end-to-end distance of a short or stiff chain in three dimensions, whose ends stay within a reach.

    `nu` is the shape of `end_to_end` that the chain would have without that limit. `extension` is the root mean
    square distance over the reach, from 0 to 0.68, and `scale` is that distance. The curve is an interpolation.

    >>> import eedf
    >>> chain = eedf.finite_chain(0.55, 0.4, scale=5.0)
    >>> print(f"{chain.moment(2):.6f} {chain.support()[1]:.1f}")
    25.000000 12.5

    The two shapes trade off in a fit. `eedf.compare` gives them with errors that allow for that.
    """

    _curve = "finite"

    def _get_support(self, *shapes: Any, **named: Any) -> Any:
        extension = np.asarray(named["extension"] if named else shapes[1], np.float64)
        with np.errstate(divide="ignore"):
            return self.a, (1 / np.abs(extension))[()]


class finite_chain_2d_gen(finite_chain_gen):
    """As `finite_chain`, in two dimensions.

    >>> import eedf
    >>> print(f"{eedf.finite_chain_2d(0.5, 0.5).sf(1.0):.6f}")  # a Beta distribution: (3/4)^3
    0.421875
    """

    _dim = 2


finite_chain = finite_chain_gen(a=0.0, name="finite_chain", shapes="nu, extension")
finite_chain_2d = finite_chain_2d_gen(a=0.0, name="finite_chain_2d", shapes="nu, extension")
edwards = edwards_gen(a=0.0, name="edwards", shapes="z")
interior = interior_gen(a=0.0, name="interior", shapes="z, start, end")
saw_nu = saw_nu_gen(a=0.0, name="saw_nu", shapes="nu")
end_to_end = end_to_end_gen(a=0.0, name="end_to_end", shapes="nu")
end_to_end_2d = end_to_end_2d_gen(a=0.0, name="end_to_end_2d", shapes="nu")
ansatz = ansatz_gen(a=0.0, name="ansatz", shapes="")
ansatz_2d = ansatz_2d_gen(a=0.0, name="ansatz_2d", shapes="")

_named = {(each._curve, each._dim): each for each in list(globals().values()) if isinstance(each, _distance_gen)}


class shape_gen(_distance_gen):
    """The distance for a shape that has no distribution of its own. `scale` is the root mean square distance."""

    def __init__(self, curve: str, dim: int, **keywords: Any) -> None:
        self._curve, self._dim = curve, dim
        defaults: dict[str, Any] = {"a": 0.0, "name": curve, "shapes": ", ".join(self._ranges())}
        super().__init__(**defaults | keywords)

    def _updated_ctor_param(self) -> Any:
        """scipy freezes a distribution by making a new one from these."""
        return super()._updated_ctor_param() | {"curve": self._curve, "dim": self._dim}  # type: ignore[misc]


def distribution(name: str, dim: int = 3) -> Any:
    """The scipy distribution of the distance, for any shape that ``eedf curve --shape`` takes.

    >>> import eedf
    >>> print(f"{eedf.distribution('gaussian')(scale=1.0).moment(4):.4f}")
    1.6667
    """
    if (name, dim) not in _named:
        _named[name, dim] = shape_gen(name, dim)
    return _named[name, dim]


def frozen(name: str, shapes: Any, scale: Any, dim: int = 3) -> Any:
    """Results give the Gaussian chain and the spectral curve as the effective curve at their nu."""
    return distribution("effective" if name in ("gaussian", "spectral") else name, dim)(*shapes, scale=scale)
