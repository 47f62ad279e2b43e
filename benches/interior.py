"""Inner pairs, the form factor and the fit of FRET pairs, as ratios in one run: ``python benches/interior.py``."""

import subprocess
import sys

import numpy as np
from scipy.optimize import least_squares
from scipy.special import gamma, gammainc
from timing import medians, timed

import eedf
from eedf import _core

ROUNDS = 101


def usual_form_factor(q, nu=0.588):
    """The form factor of a Gaussian chain with swollen distances, in units of R_g."""
    u, a = q**2 * (2 * nu + 1) * (2 * nu + 2) / 6, 1 / (2 * nu)
    return (gamma(a) * gammainc(a, u) / u**a - gamma(2 * a) * gammainc(2 * a, u) / u ** (2 * a)) / nu


def show(name, rounds):
    own, peer, ratio = medians(rounds)
    print(f"{name:58} {1e3 * own:8.2f} ms {1e3 * peer:8.2f} ms   {1 / ratio:6.2f} of its time")


def first_call():
    """The seconds of the first form factor in a new process, and of `eedf table`."""
    program = "import eedf, time; t = time.perf_counter(); eedf.form_factor(1.0); print(time.perf_counter() - t)"
    table = timed(subprocess.run, [sys.executable, "-m", "eedf", "table"], capture_output=True, check=True)[1]
    start = timed(subprocess.run, [sys.executable, "-m", "eedf", "--version"], capture_output=True, check=True)[1]
    return float(subprocess.check_output([sys.executable, "-c", program])), table - start


points, many = np.linspace(0.01, 3, 1000), np.random.default_rng(1).uniform(0.05, 12, 10**6)
solvents = np.linspace(0.05, 5, ROUNDS)


def new(*shape):
    return timed(lambda: _core.UnitChain(3, *shape).logpdf(points))[1]


eedf.form_factor(1.0)
show(
    "a new pair at 1,000 points, against a new z",
    [(new("interior", z, 0.2, z / 8 + 0.3), new("crossover", z)) for z in solvents],
)
show(
    "the form factor at a new z, against a new z",
    [(timed(eedf.form_factor, 4 * points, z)[1], new("crossover", z)) for z in solvents],
)
show(
    "the form factor at 10^6 points, against the usual formula",
    [(timed(eedf.form_factor, many, z)[1], timed(usual_form_factor, many)[1]) for z in range(6, 13)],
)
show("the set-up, against eedf table", [first_call() for _ in range(5)])


NODES, WEIGHTS = np.polynomial.legendre.leggauss(64)
TABLE = np.loadtxt("docs/examples/pairs.csv", delimiter=",", skiprows=3)


def by_scipy():
    """The power law with SAW-nu, over a fixed Gauss rule up to 4 R_rms."""
    x, bonds = 2 * (NODES + 1), TABLE[:, 1] - TABLE[:, 0] + 9

    def residuals(parameters):
        prefactor, nu = parameters
        power, delta = 2 + 0.1615 / nu, 1 / (1 - nu)
        unit = np.sqrt(gamma((power + 3) / delta) / gamma((power + 1) / delta))
        weights = WEIGHTS * x**power * np.exp(-((unit * x) ** delta))
        transfer = 1 / (1 + (np.outer(prefactor * bonds**nu, x) / 5.4) ** 6)
        return (transfer @ weights / weights.sum() - TABLE[:, 2]) / TABLE[:, 3]

    return least_squares(residuals, [0.55, 0.55], bounds=([0.01, 0.2], [10, 0.9])).x[1]


def ours():
    fit = eedf.fret_fit(
        TABLE[:, 2], 5.4, pair=TABLE[:, :2], error=TABLE[:, 3], monomers=140, linker=9, power_law_only=True
    )
    return fit.nu_power_law.value


assert abs(ours() - by_scipy()) < 1e-4
show(
    "the power law on 12 pairs, against scipy's least_squares",
    [(timed(ours)[1], timed(by_scipy)[1]) for _ in range(ROUNDS)],
)
