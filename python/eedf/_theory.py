"""Series, constants, functions, resummation and the audit."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Literal, overload

from . import _core
from ._common import count, warn

Number = int | float | str | Decimal | Fraction
"""Taken as the decimal or fraction that it prints as: 0.1 is exactly 1/10."""


@dataclass(frozen=True)
class Term:
    """One coefficient of a series."""

    order: int
    value: Decimal
    """Every digit is right. There are fewer than asked if it is exact, or rests on a decimal input."""
    exact: str | None
    """The closed form, as text for `sympy.sympify`."""
    caveat: str | None
    """Why it is in doubt, if it rests on a disputed reading of the paper. At present none does."""
    error: float | None = None
    """A bound on what the errors of decimal inputs do to it, if it rests on any."""


@dataclass(frozen=True)
class _Figure:
    value: Decimal
    error: Decimal
    """Zero if every digit of the value is right."""
    text: str
    """Both in one, as 0.14343(20)."""

    def __float__(self) -> float:
        return float(self.value)

    def __str__(self) -> str:
        return self.text


@dataclass(frozen=True)
class Constant(_Figure):
    """A constant, with the error that the exponents give it."""

    method: str
    exact: str | None
    """The closed form, as text for `sympy.sympify`."""
    remark: str | None
    """Which constant is a better estimate of the same thing, if one is."""


@dataclass(frozen=True)
class Sum(_Figure):
    """The sum of a divergent series. Its error is a sensitivity, not a bound."""

    warnings: list[str]
    parameters: tuple[float, float, float] | None = None
    """The b, lambda and q that the homographic rule chose, or about which the conformal rule took its mean."""


@dataclass(frozen=True)
class Finding:
    """The verdict on one claim of the paper."""

    id: str
    status: Literal["confirmed", "corrected", "disputed", "input", "unchecked", "failed"]
    weak: bool
    """Whether it is a confirmation that could hardly have failed."""
    printed: str
    computed: str
    note: str
    sensitivity: tuple[float, float] | None
    """The share by which a printed value must be off to fail the sharpest check, and the bluntest."""


def _value_and_error(text: str) -> tuple[Decimal, Decimal]:
    parts = re.fullmatch(r"(.*)\((\d+)\)(.*)", text)
    if parts is None:
        return Decimal(text), Decimal(0)
    value = Decimal(parts[1] + parts[3])
    return value, Decimal(f"{parts[2]}e{value.as_tuple().exponent}")


def _optional(number: Number | None) -> str | None:
    return None if number is None else str(number)


def names(kind: Literal["series", "constant", "evaluate", "resum"]) -> dict[str, str]:
    """The names that one of those functions takes, each with its description.

    >>> import eedf
    >>> eedf.names("evaluate")["g1"]
    'g1(x), (A.44)'
    """
    return dict(_core.names(kind))


def series(name: str, order: int | None = None, *, digits: int = 20) -> list[Term]:
    """The coefficients of a series, through `order` or as far as it is known.

    It is in eps = 4 - d, or in the coupling g if the name ends in ``_g``, or in z if in ``_z``, or in Q^2.

    >>> import eedf
    >>> eedf.series("S_M", digits=30)[2].value
    Decimal('-0.000241274294723405640075687442432')
    """
    terms = _core.series(name, None if order is None else count("order", order), count("digits", digits))
    return [Term(term["order"], Decimal(term["value"]), term["exact"], term["caveat"], term["error"]) for term in terms]


def constant(
    name: str,
    *,
    digits: int = 20,
    dim: int = 3,
    exponents: Literal["modern", "paper"] = "modern",
    nu: Number | None = None,
    gamma: Number | None = None,
) -> Constant:
    """A constant of the theory. Your own `nu` or `gamma` is exact, unless it is written as ``"0.58758(7)"``.

    >>> import eedf
    >>> print(eedf.constant("theta", exponents="paper"), eedf.constant("L", digits=10))
    0.2680(10) 0.7813024129
    """
    chosen = {"dim": count("dim", dim), "exponents": exponents, "nu": _optional(nu), "gamma": _optional(gamma)}
    found = _core.constant(name, count("digits", digits), chosen)
    return Constant(*_value_and_error(found["text"]), **found)


@overload
def evaluate(  # type: ignore[overload-overlap]
    name: str, x: Number, *, digits: int = 20, r: Number = 1, epsilon: Number = 1, order: int = 2
) -> Decimal: ...
@overload
def evaluate(
    name: str, x: Iterable[Number], *, digits: int = 20, r: Number = 1, epsilon: Number = 1, order: int = 2
) -> list[Decimal]: ...
def evaluate(
    name: str, x: Number | Iterable[Number], *, digits: int = 20, r: Number = 1, epsilon: Number = 1, order: int = 2
) -> Decimal | list[Decimal]:
    """A function of the theory at one argument or at several, with every digit right.

    `r` is the parameter of (A.7), `epsilon` is 4 - d, and `order` is its last power in "f" and "ftilde".
    Arguments share work, so pass them together.

    >>> import eedf
    >>> eedf.evaluate("ftilde2", "1/2", digits=8)
    Decimal('-0.0026409778')
    """
    several = None if isinstance(x, str) or not isinstance(x, Iterable) else [str(point) for point in x]
    values = _core.evaluate(
        name,
        [str(x)] if several is None else several,
        count("digits", digits),
        str(r),
        str(epsilon),
        count("order", order),
    )
    return Decimal(values[0]) if several is None else [Decimal(value) for value in values]


def resum(
    series: str | Iterable[Number],
    *,
    at: Number | None = None,
    large_order: Number | None = None,
    pade: bool = False,
    homographic: bool = False,
    joint: bool = False,
    b: float | None = None,
    lambda_: float | None = None,
    q: float | None = None,
    digits: int = 20,
) -> Sum:
    """Sum a divergent series by Borel's method: one that is named, or your own coefficients from order 0.

    The point `at` is 1 by default, or the fixed point for a series in g. The conformal mapping needs the a of
    c_k ~ (-a)^k k!, which for your own series is `large_order`. Without it, or with `pade`, Padé approximants are
    used. The rounding of decimal coefficients enters the error, and the sum of your own has at most `digits`.

    `homographic` gives the sharpest sum of six to a dozen terms; `b`, `lambda_` and `q` fix its parameters.
    `joint` gives the mapping's sum, with a smaller error where the homographic one confirms it.

    >>> import eedf, math
    >>> print(eedf.resum("nu", homographic=True))
    0.58739(23)
    >>> euler = [(-1) ** k * math.factorial(k) for k in range(16)]
    >>> round(float(eedf.resum(euler, at=0.2, large_order=1)), 6)
    0.852111
    """
    method, *others = [
        name for name, is_on in [("homographic", homographic), ("joint", joint), ("pade", pade)] if is_on
    ] or ["conformal"]
    if others:
        raise ValueError(f"the {method} sum excludes {others[0]}")
    if (homographic or joint) and large_order is None and not isinstance(series, str):
        raise ValueError(f"the {method} sum of your own series needs large_order")
    if not homographic and (b, lambda_, q) != (None, None, None):
        raise ValueError("b, lambda_ and q are for homographic=True")
    fixed = (b, lambda_, q)
    if not isinstance(series, str):
        coefficients, point = [str(term) for term in series], _optional(at) or "1"
        digits = count("digits", digits)
        found = _core.resum_coefficients(coefficients, point, _optional(large_order), method, fixed, digits)
    elif large_order is None:
        found = _core.resum_named(series, _optional(at), method, fixed)
    else:
        raise ValueError("a named series has its own large_order")
    warn(found["warnings"])
    return Sum(*_value_and_error(found["text"]), **found)


def audit(*ids: str) -> list[Finding]:
    """Check these claims of the paper, or all of them. An id is an equation's number, or such as "table-5".

    >>> import eedf
    >>> [finding.status for finding in eedf.audit("3.14", "5.21", "4.42")]
    ['confirmed', 'disputed', 'corrected']
    """
    return [Finding(**finding) for finding in _core.audit(ids)]
