import csv
import io
import pickle
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas
import pytest
from matplotlib.figure import Figure
from scipy import optimize, stats

import eedf

ROOT = Path(__file__).parents[2]


def command_line(*arguments):
    command = [sys.executable, "-m", "eedf", *map(str, arguments), "--format", "csv"]
    printed = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    return {row["name"]: float(row["value"]) for row in csv.DictReader(io.StringIO(printed))}


def test_a_path_gives_what_the_command_line_prints():
    path = ROOT / "tests/data/cases/lammps_vector_100_chains.txt"
    result, printed = eedf.compare(path), command_line("compare", path)
    assert result.chains == printed["chains"] == 100
    assert result.R_rms.value == pytest.approx(printed["R_rms"], abs=result.R_rms.error / 10)
    assert result.curves["effective"].p == pytest.approx(printed["p_effective"], abs=1e-3)


def test_every_layout_of_an_array_gives_the_same_size():
    vectors = np.random.default_rng(1).normal(size=(500, 8, 3))
    distances = np.linalg.norm(vectors, axis=-1)
    layouts = [vectors, np.asfortranarray(vectors), vectors.reshape(-1, 3), distances, distances.ravel().tolist()]
    for layout, chains in zip(layouts, [8, 8, 1, 8, 1], strict=True):
        result = eedf.compare(layout)
        assert (result.samples, result.chains, result.verdict) == (4000, chains, "consistent")
        assert result.R_rms.value == pytest.approx(np.sqrt(np.mean(distances**2)), 1e-12)
    assert eedf.compare(vectors[..., :2]).dim == 2
    assert eedf.compare(distances**2, squared=True).M4.value == pytest.approx(result.M4.value)


def test_a_histogram_has_errors_only_with_its_samples():
    heights, edges = np.histogram(stats.maxwell.rvs(size=20_000, random_state=1), 60)
    bins = np.column_stack([edges[:-1], heights])
    assert eedf.compare(bins, histogram="left").R_rms.error is None
    assert eedf.compare(bins, histogram="left", samples=2e4).verdict == "consistent"


def test_a_warning_is_in_the_record_and_blames_the_caller():
    with pytest.warns(eedf.EedfWarning, match="skip=") as caught:
        result = eedf.compare(ROOT / "tests/data/cases/burn_in.txt")
    assert result.verdict == "withheld" and result.warnings == [str(warning.message) for warning in caught]
    assert caught[0].filename == __file__
    skip = int(result.warnings[0].split("skip=")[1].split()[0].rstrip(".,;"))
    assert not eedf.compare(ROOT / "tests/data/cases/burn_in.txt", skip=skip).warnings


def test_a_users_text_stays_text_in_a_notebook(tmp_path):
    path = tmp_path / "<script>&.txt"
    np.savetxt(path, stats.maxwell.rvs(size=500, random_state=1))
    result = eedf.compare(path)
    page = result._repr_html_()
    assert "<table>" in page and "<img" in page and str(result.R_rms) in page
    assert "<script>" not in page + result.svg and "&lt;script&gt;" in result.svg


@pytest.mark.parametrize(
    "data, keywords, message",
    [
        ([1, 2, np.nan, 3], {}, "distance 3 is NaN"),
        ([], {}, "no data"),
        (np.ones((4, 4, 4)), {}, "neither distances"),
        (np.ma.masked_less([1.0, 2, 3, 4], 2), {}, "masked"),
        ([1j, 2, 3], {}, "real numbers"),
        ([1, 2, 3], {"skip": -1}, "whole number"),
        ([1, 2, 3], {"dim": 5}, "dimensions 2 and 3"),
        ("no such file", {}, "no such file"),
    ],
)
def test_bad_data_is_a_value_error(data, keywords, message):
    with pytest.raises(ValueError, match=message):
        eedf.compare(data, **keywords)


def test_a_missing_file_is_both_kinds_of_error():
    with pytest.raises(FileNotFoundError, match="absent.txt") as caught:
        eedf.compare("absent.txt")
    copy = pickle.loads(pickle.dumps(caught.value))
    assert isinstance(copy, ValueError) and (copy.errno, copy.filename) == (2, "absent.txt")


def test_a_remedy_is_worded_as_keywords():
    with pytest.raises(ValueError, match='set="2"') as caught:
        eedf.compare(ROOT / "tests/data/cases/grace_two_sets.agr")
    assert "--" not in str(caught.value)


def test_the_sampler_is_the_command_lines():
    ours = eedf.sample(30, 4e5, dim=2, seed=5, chains=2)["Re2"]
    printed = command_line("sample", "--steps", 30, "--attempts", "4e5", "--dim", 2, "--seed", 5, "--threads", 2)
    assert ours.value == pytest.approx(printed["Re2"], abs=ours.error / 10)


@pytest.mark.parametrize("name", ["rg2", "rg_sq"])
def test_an_archive_knows_a_squared_radius_as_a_table_does(name, tmp_path):
    distances = np.linalg.norm(np.random.default_rng(1).normal(size=(2000, 3)), axis=1)
    np.savez(tmp_path / "run.npz", ree=distances, **{name: distances**2 / 6})
    assert eedf.compare(tmp_path / "run.npz", gyration=name).R2_over_Rg2.value == pytest.approx(6)


def test_a_data_frame_is_read_as_its_file_is():
    path = ROOT / "tests/data/misread/weights_column.csv"
    table = pandas.read_csv(path, float_precision="round_trip").copy()
    assert eedf.compare(table).R_rms == eedf.compare(path).R_rms != eedf.compare(table, weights="none").R_rms
    table["chain"] = ["a", "b"] * (len(table) // 2)
    assert eedf.compare(table).chains == 2
    # Names that say nothing leave it an array.
    distances = stats.maxwell.rvs(size=(500, 3), random_state=1)
    assert eedf.compare(pandas.DataFrame(distances, columns=list("abc"))).chains == 3
    assert eedf.compare(distances, column=np.int64(2)).R_rms == eedf.compare(distances[:, 1]).R_rms


def test_weights_have_the_shape_of_the_samples_as_they_are_given():
    random = np.random.default_rng(1)
    distances, weights = stats.maxwell.rvs(size=(3, 900), random_state=1), random.uniform(1, 2, (3, 900))
    found = eedf.compare(distances, weights=weights, frames=slice(100, None, 2))
    kept = np.s_[:, 100::2]
    assert found.R_rms.value == pytest.approx(np.sqrt(np.average(distances[kept] ** 2, weights=weights[kept])), 1e-12)
    for wrong in [weights.T, weights[kept]]:
        with pytest.raises(ValueError, match="has the shape"):
            eedf.compare(distances, weights=wrong, frames=slice(100, None, 2))


def ideal_chains(frames, beads, seed):
    return np.random.default_rng(seed).normal(size=(frames, beads, 3)).cumsum(axis=1)


def test_the_profile_and_its_power_law_are_those_of_numpy_and_scipy():
    positions, weights = ideal_chains(700, 43, 1), np.random.default_rng(2).uniform(1, 3, 700)
    found = eedf.compare(positions, beads=True, weights=weights, contact=2.5, skip=100)
    positions, weights, s = positions[100:], weights[100:], np.arange(1, 43)
    squares = [((positions[:, apart:] - positions[:, :-apart]) ** 2).sum(axis=2) for apart in s]

    def mean(of):
        return np.array([np.average(of(own).mean(axis=1), weights=weights) for own in squares])

    rms = np.sqrt(mean(lambda square: square))
    assert found.profile["R_rms"] == pytest.approx(rms, rel=1e-6)
    assert found.profile["M4"] == pytest.approx(mean(np.square) / rms**4, rel=1e-6)
    assert found.profile["contact"] == pytest.approx(mean(lambda square: square <= 2.5**2), abs=1e-4)
    assert found.R_g.value**2 == pytest.approx(np.average(positions.var(axis=1).sum(axis=1), weights=weights))
    fitted = optimize.curve_fit(lambda s, size, nu: size * s**nu, s[5:], rms[5:], [1, 0.5])[0]
    assert [found.prefactor_internal.value, found.nu_internal.value] == pytest.approx(fitted, rel=1e-5)

    inner = eedf.compare(positions, beads=True, pair=(5, 25), separations=(10, 20))
    assert inner.R_rms.value == pytest.approx(np.sqrt(squares[19][:, 4].mean())) and inner.separations == (10, 20)
    assert any("The interior curve is theirs" in note for note in inner.notes) and inner.R2_over_Rg2 is None


@pytest.mark.parametrize("dim", [2, 3])
def test_a_result_gives_its_bins_its_distribution_and_its_figure(dim):
    positions = ideal_chains(2000, 20, 3)[..., :dim]
    found = eedf.compare(positions, beads=True)
    bins, distances = found.bins, np.linalg.norm(positions[:, -1] - positions[:, 0], axis=1)
    assert bins["density"] == pytest.approx(np.histogram(distances, [0, *bins["high"]], density=True)[0], abs=1e-9)
    shares = found.distribution.cdf(bins["high"]) - found.distribution.cdf(bins["low"])
    assert bins[found.curve] * (bins["high"] - bins["low"]) == pytest.approx(shares, abs=1e-9)
    figure = Figure()
    left, right = figure.subplots(1, 2)
    assert found.plot(left) is left and found.plot_profile(right).get_legend() is not None
    figure.savefig(io.BytesIO(), format="pdf")


def test_several_lengths_come_as_a_list_or_as_a_column():
    lengths = [25, 50, 100, 200]
    sizes = {bonds: np.sqrt(bonds * eedf.crossover(0.05 * bonds**0.5).swelling.value) for bonds in [*lengths, 800]}
    data = [eedf.edwards(0.05 * n**0.5, scale=sizes[n]).rvs(30_000, random_state=n) for n in lengths]
    found = eedf.compare(data, lengths=lengths, predict=800)
    assert found.outlook == "good_solvent" and list(found.z) == list(found.lengths) == lengths
    assert found.R_rms_predicted.value == pytest.approx(sizes[800], abs=4 * found.R_rms_predicted.error)
    table = pandas.DataFrame({"bonds": np.repeat(lengths, 30_000), "ree": np.concatenate(data)})
    assert eedf.compare(table, lengths="bonds", predict=800).R_rms_predicted == found.R_rms_predicted
