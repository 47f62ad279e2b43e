"""The command and Python show one report."""

import inspect
import json
import subprocess
import sys
import warnings
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pandas
import pytest

import eedf

DATA = Path(__file__).parents[2] / "tests/data"
EXAMPLES = Path(__file__).parents[2] / "docs/examples"


def command(*arguments):
    """The rows that the command prints, or None if it refuses."""
    line = [sys.executable, "-m", "eedf", *map(str, arguments), "--format", "json"]
    done = subprocess.run(line, capture_output=True, text=True)
    return json.loads(done.stdout) if done.returncode == 0 else None


def assert_same(rows, data, **keywords):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        if rows is None:
            with pytest.raises(ValueError):
                eedf.compare(data, **keywords)
            return
        table = eedf.compare(data, **keywords).to_pandas()
    assert list(table.index) == [row["name"] for row in rows], data
    assert table.loc["verdict", "note"] == next(row["note"] for row in rows if row["name"] == "verdict")
    for row, value in zip(rows, table["value"], strict=True):
        # The command rounds to the second digit of the error, or else to three digits or a whole number.
        slack = float(row["error"] or 0) or (1 if row["name"] == "effective_samples" else 6e-4 + 0.006 * abs(value))
        assert row["value"] is None or float(row["value"]) == pytest.approx(value, abs=slack), (data, row)


def test_every_file_gives_the_same_rows():
    trajectories = {".pdb", ".gro", ".xtc", ".trr", ".dcd", ".gsd", ".data", ".dump", ".psf", ".tpr", ".lammpstrj"}
    files = [
        path for folder in ("cases", "programs", "misread", "reading") for path in sorted((DATA / folder).iterdir())
    ]
    # One file of each ending, and every fourth of the rest, is enough to meet every format.
    kinds = {"".join(path.suffixes): path for path in files}
    files = [path for path in sorted({*kinds.values(), *files[::4]}) if not trajectories & set(path.suffixes)]
    with ThreadPoolExecutor(2) as pool:
        for path, rows in zip(files, pool.map(lambda path: command("compare", path), files), strict=True):
            assert_same(rows, path)


def test_arrays_tables_replicas_and_lengths_give_the_same_rows(tmp_path):
    lengths, random = [25, 50, 100, 200], np.random.default_rng(1)
    distances = [eedf.end_to_end(eedf.NU, scale=n**eedf.NU).rvs(3000, random_state=n) for n in lengths]
    files, weights = ([tmp_path / f"{stem}{n}.npy" for n in lengths] for stem in "rw")
    for path, of_weights, own in zip(files, weights, distances, strict=True):
        np.save(path, own)
        np.save(of_weights, random.uniform(0.5, 1.5, 3000))
    table = pandas.DataFrame({"bonds": np.repeat(lengths, 3000), "r": np.concatenate(distances)})
    table.to_csv(tmp_path / "all.csv", index=False)
    several, each = ["--lengths", "25,50,100,200", "--predict", 800], ",".join(map(str, weights))

    assert_same(command("compare", *files, *several), distances, lengths=lengths, predict=800)
    assert_same(command("compare", tmp_path / "all.csv", "--lengths", "bonds"), table, lengths="bonds")
    assert_same(command("compare", *files, "--weights", each), files, weights=weights)
    rows = command("compare", *files, *several, "--log-weights", each)
    assert_same(rows, files, lengths=lengths, predict=800, log_weights=weights)
    rows = command("compare", EXAMPLES / "chain.npy", "--beads", "--pair", "5,20", "--frames", "10:")
    assert_same(rows, np.load(EXAMPLES / "chain.npy"), beads=True, pair=(5, 20), frames=slice(10, None))

    assert command("compare", *files, *several, "--weights", weights[0]) is None
    for keywords in [{"lengths": lengths}, {}]:
        for shared in [weights[0], np.ones(3000)]:
            with pytest.raises(ValueError, match="cannot go with several"):
                eedf.compare(files, weights=shared, **keywords)


def test_a_trajectory_gives_the_same_rows():
    import MDAnalysis

    files = [DATA / "reading/small_box.pdb", DATA / "reading/small_box.xtc"]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        universe = MDAnalysis.Universe(*files)
    assert_same(command("compare", *files, "--unwrapped"), universe, unwrapped=True)


def test_the_signature_has_every_option_and_no_other():
    keywords = set(inspect.signature(eedf.compare).parameters)
    assert keywords == {*eedf._core.option_names(), "data", "lengths", "predict", "select", "progress"}


def test_fret_reads_a_data_frame_as_the_command_reads_a_file():
    path = EXAMPLES / "efficiencies.csv"
    table = eedf.fret(pandas.read_csv(path, comment="#"), 5.4).to_pandas()
    for row, (_, ours) in zip(command("fret", "--file", path, "--forster", 5.4), table.iterrows(), strict=True):
        shared = [name for name in row if name in ours and row[name] is not None]
        assert {"R_rms_gaussian", "R_g_spectral_error", "model_error"} <= set(shared)
        assert [float(row[name]) for name in shared] == pytest.approx([ours[name] for name in shared], rel=0.05)


@pytest.mark.parametrize("name", eedf._core.shape_names())
def test_every_shape_is_a_distribution_and_a_curve(name):
    ranges = [bounds for _, bounds in eedf._core.shape_ranges(3, name)]
    values = [low + (0.4 + 0.1 * index) * min(high - low, 1) for index, (low, high) in enumerate(ranges)]
    shape = f"{name}:{','.join(map(str, values))}".rstrip(":")
    (row,) = command("curve", "--shape", shape, "--kind", "cumulative", "--rms", 5, "--at", 4)
    assert float(row["value"]) == pytest.approx(eedf.distribution(name)(*values, scale=5).cdf(4), abs=1e-3)


def test_arguments_of_the_wrong_form_name_their_keyword():
    distances = eedf.end_to_end(0.5).rvs(500, random_state=1)
    for keyword, value in [("frames", [1, 2]), ("skip", -1), ("beads", "yes"), ("pair", (1, 2, 3))]:
        with pytest.raises(ValueError, match=keyword):
            eedf.compare(distances, **{keyword: value})
    assert eedf.finite_chain.stretch(0.2, nu=0.55, extension=0.3) == eedf.finite_chain.stretch(0.2, 0.55, 0.3)
