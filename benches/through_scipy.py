"""The Python package beside scipy's gengamma, both through scipy's interface.

gengamma is the ansatz, so eedf.ansatz must give its values. For eedf.end_to_end the work is only of the same kind,
and gengamma's fit has one parameter more.
"""

import statistics
import time

import numpy as np
from scipy import stats

import eedf

ROUNDS = 7
NU, GAMMA, RMS = 0.587597, 1.156953, 5.0
SHAPE = ((3 + (GAMMA - 1) / NU) * (1 - NU), 1 / (1 - NU))
THEIRS = stats.gengamma(*SHAPE, scale=RMS * stats.gengamma.moment(2, *SHAPE) ** -0.5)
OURS = eedf.end_to_end(NU, scale=RMS)


def race(name, ours, theirs):
    """The two take turns, each round with its own number, and are judged by their medians."""
    seconds = {ours: [], theirs: []}
    for turn in range(ROUNDS):
        for work, times in seconds.items():
            start = time.perf_counter()
            work(turn)
            times.append(time.perf_counter() - start)
    own, peer = map(statistics.median, seconds.values())
    print(f"{name}: eedf {1e3 * own:.1f} ms, gengamma {1e3 * peer:.1f} ms, {peer / own:.1f}×")


def race_on_points(method, points):
    ours, theirs = getattr(OURS, method), getattr(THEIRS, method)
    np.testing.assert_allclose(getattr(eedf.ansatz(scale=RMS), method)(points), theirs(points), rtol=2e-9)
    race(method, lambda _: ours(points), lambda _: theirs(points))


distances = THEIRS.rvs(10**6, random_state=1)
race_on_points("pdf", distances)
race_on_points("cdf", distances)
race_on_points("ppf", np.random.default_rng(1).random(10**6))
# Fresh data in each round, so that no shape is left over from the last.
samples = [eedf.end_to_end.rvs(0.52 + 0.02 * turn, scale=RMS, size=10**5, random_state=turn) for turn in range(ROUNDS)]
race(
    "fit",
    lambda turn: eedf.end_to_end.fit(samples[turn], floc=0),
    lambda turn: stats.gengamma.fit(samples[turn], floc=0),
)
