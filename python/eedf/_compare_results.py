"""What `compare` returns."""

from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np

from . import _core
from ._common import Array, Estimate
from ._report import Reported, estimates, fields_from


def _axes(ax: Any) -> Any:
    if ax is not None:
        return ax
    try:
        from matplotlib import pyplot
    except ImportError:
        raise ImportError("plots need matplotlib: pip install matplotlib. The field svg needs nothing") from None
    return pyplot.gca()


@dataclass(frozen=True)
class Fit:
    """How well one curve follows the data. The test is None without enough independent samples."""

    gap: float
    """The largest difference between the two cumulative distributions."""
    chi2: float | None
    dof: int | None
    p: float | None
    p_tail: float | None = None
    """The test by the scatter that the curve itself would give, which looks at the tail."""
    at_bound: bool = False
    """Whether a parameter stopped at the end of its range. Such a curve never fits."""
    shapes: tuple[float, ...] = ()
    """The parameters of its scipy distribution."""


@dataclass(frozen=True, repr=False)
class Comparison(Reported):
    """What `compare` found. It prints as a table, and a notebook adds its figure."""

    verdict: Literal["consistent", "close", "poor", "withheld"]
    """Whether the curve named in `curve` describes the data. Any warning withholds it."""
    answer: str
    """The same in a few sentences."""
    warnings: list[str]
    notes: list[str]
    """What was skipped or assumed."""
    dim: int
    samples: int | None
    chains: int | None
    effective_samples: float | None
    tau_int: float | None
    """The integrated autocorrelation time along a chain, in samples."""
    R_rms: Estimate
    M4: Estimate
    """<R^4>/<R^2>^2, and likewise the next three."""
    M6: Estimate
    M8: Estimate
    M10: Estimate
    nu_eff: Estimate | None
    """The parameter of the shape that has this M4. It is not a Flory exponent."""
    curves: dict[str, Fit]
    """For "spectral", "ansatz" and "gaussian", and where they apply for "effective", "finite" and "interior"."""
    svg: str = field(compare=False)
    """The histogram over the curves."""
    curve: str = "effective"
    """The simplest curve that fits, or else the closest."""
    nu_finite: Estimate | None = None
    extension: Estimate | None = None
    """With `nu_finite`, the shape of the `finite_chain` that fits best."""
    R2_over_Rg2: Estimate | None = None
    """Where the radius of gyration is known. A coil has about 6."""
    detectable_gap: float | None = None
    """The difference between the CDFs that the test detects with 80% power."""
    populations: tuple[float, float, float] | None = None
    """If the data look like two: roughly the share of the larger, and R_rms of the smaller and of the larger."""
    R_g: Estimate | None = None
    """With all beads, the root mean square radius of gyration."""
    nu_internal: Estimate | None = None
    """With `prefactor_internal`, the least-squares fit of R0 s^nu to the distance of beads s apart."""
    prefactor_internal: Estimate | None = None
    separations: tuple[int, int] | None = None
    """The first and last s of that fit."""
    bins: dict[str, Array] = field(default_factory=dict, compare=False)
    """The histogram: "low", "high", "density", "error", and under each curve's name its mean density in the bin."""
    profile: dict[str, Array] | None = field(default=None, compare=False)
    """With all beads: "s", and "R_rms", "M4" and any "contact", each with a column such as "M4_error"."""
    efficiency: Estimate | None = None
    """With `forster`, the mean FRET efficiency, and next its variance over the samples."""
    efficiency_variance: Estimate | None = None

    @property
    def distribution(self) -> Any:
        """The frozen scipy distribution of the curve named in `curve`, whatever the verdict."""
        from . import _distributions

        return _distributions.frozen(self.curve, self.curves[self.curve].shapes, self.R_rms.value, self.dim)

    def plot(self, ax: Any = None) -> Any:
        """Draw the histogram and that curve onto matplotlib axes, and return those."""
        ax, bins = _axes(ax), self.bins
        distances = np.linspace(0, bins["high"][-1], 300)
        ax.plot(distances, self.distribution.pdf(distances), label=f"{self.curve} curve")
        ax.errorbar((bins["low"] + bins["high"]) / 2, bins["density"], bins["error"], fmt="k.", label="data")
        distance = "distance $R$ of the pair" if "interior" in self.curves else "end-to-end distance $R$"
        ax.set(xlabel=distance, ylabel="probability density")
        ax.legend()
        return ax

    def plot_profile(self, ax: Any = None) -> Any:
        """Draw the distance of beads against their separation, with its power law, likewise."""
        if self.profile is None:
            raise ValueError("a profile needs three beads or more, from beads=True or a trajectory")
        ax = _axes(ax)
        ax.errorbar(self.profile["s"], self.profile["R_rms"], self.profile["R_rms_error"], fmt="k.", label="data")
        if self.separations and self.nu_internal and self.prefactor_internal:
            s, label = np.linspace(*self.separations), f"${self.prefactor_internal}\\,s^{{{self.nu_internal}}}$"
            ax.plot(s, self.prefactor_internal.value * s**self.nu_internal.value, label=label, zorder=3)
        ax.set(xlabel="separation $s$ along the chain", ylabel="rms distance")
        ax.legend()
        return ax

    def __repr__(self) -> str:
        return self._text(self.answer)

    def _repr_html_(self) -> str:
        return self._html(self.answer, self.svg, "The histogram over the curves")


@dataclass(frozen=True, repr=False)
class Scaling(Reported):
    """What `compare` found for one model at several lengths."""

    outlook: Literal["good_solvent", "gaussian", "collapsed", "undecided"]
    answer: str
    warnings: list[str]
    lengths: dict[int, Comparison]
    """By the number of bonds."""
    nu_growth: Estimate
    """The slope of log R_rms against log N."""
    M4_limit: Estimate
    z: dict[int, Estimate]
    """The solvent quality at each length where the crossover describes the chains."""
    R_rms_predicted: Estimate | None
    """At the length `predict`, unless no form fits. The error includes the choice of form."""
    M4_predicted: Estimate | None
    svg: str = field(compare=False)
    """M4 against the length."""
    verdict: Literal["consistent", "close", "poor", "withheld"] = "withheld"
    """The worst of the verdicts on the single lengths."""

    def __repr__(self) -> str:
        return self._text(self.answer)

    def _repr_html_(self) -> str:
        return self._html(self.answer, self.svg, "M4 against the length")


def _words(report: dict[str, Any]) -> dict[str, Any]:
    return {"answer": " ".join(report["answer"]), "warnings": report["warnings"], "verdict": report["verdict"]}


def comparison(found: dict[str, Any]) -> Comparison:
    report = found.pop("report")
    number = {row["name"]: row["value"] for row in report["rows"]}
    # These two curves are `end_to_end` at a fixed nu.
    fixed = {"gaussian": [0.5], "spectral": [_core.walk_nu(found["dim"])]}
    found["curves"] = {
        name: Fit(
            gap=number[f"gap_{name}"],
            chi2=number.get(f"chi2_{name}"),
            dof=dof,
            p=number.get(f"p_{name}"),
            p_tail=number.get(f"p_tail_{name}"),
            at_bound=f"{name}_at_bound" in number,
            shapes=tuple(fixed.get(name, parameters)),
        )
        for name, parameters, dof in found["curves"]
    }
    for table in ("bins", "profile"):
        found[table] = found[table] and {name: np.array(column) for name, column in found[table]}
    found |= {name: number.get(name) for name in ("effective_samples", "tau_int", "detectable_gap")}
    found["samples"] = int(number["samples"]) if "samples" in number else None
    return Comparison(notes=report["notes"], **found, **_words(report), **fields_from(report, Comparison))


def scaling(report: dict[str, Any], svg: str, lengths: dict[int, Comparison]) -> Scaling:
    rows = estimates(report)
    return Scaling(
        outlook=next(row["text"][1] for row in report["rows"] if row["name"] == "M4_limit"),
        lengths=lengths,
        z={bonds: rows[f"z:N={bonds}"] for bonds in lengths if f"z:N={bonds}" in rows},
        svg=svg,
        **_words(report),
        **fields_from(report, Scaling),
    )
