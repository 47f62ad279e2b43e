"""Known chains in random tables. Every reading must be the truth, a refusal or a withheld verdict, and one the truth.

Set EEDF_LAYOUTS to run more than the 200 here. The layouts of files are in tests/reading/layouts.rs.
"""

import os
import re
import warnings
from pathlib import Path

import numpy as np
import pandas
import polars
import pyarrow
import pytest

import eedf

STATED = Path(__file__).parents[2] / "tests/data/stated"
FRAMES = 160


def layout(seed):
    """A table, the keywords that are true of it, its number of chains and its R_rms."""
    random = np.random.default_rng(seed)

    def pick(*choices):
        return choices[random.integers(len(choices))]

    chains = pick(1, 3)
    vectors = random.normal(size=(FRAMES * chains, 3))
    distances = np.linalg.norm(vectors, axis=1)
    weights = pick(np.ones_like(distances), np.round(2 + 3 * distances), distances > 1)
    columns = {"time": np.repeat(np.arange(FRAMES) * 10, chains), "rg": distances * 0.1 + 0.55}
    if chains > 1:
        columns["chain"] = np.tile(pick(np.arange(3), np.array(list("ABC"))), FRAMES)
    name = pick("ree", "length", "vector")
    columns |= dict(zip(["ree.x", "ree.y", "ree.z"], vectors.T, strict=True)) if name == "vector" else {name: distances}
    true = {f'column="{name}"', "unwrapped=True"}
    if not np.all(weights == 1):
        label = pick("weight", "w")
        columns[label] = weights if weights.dtype == bool else weights.astype(pick(float, np.uint16, np.float16))
        true.add(f'weights="{label}"')
    if pick(True, False):
        columns["energy"] = random.normal(size=len(distances))
    table = pandas.DataFrame({key: columns[key] for key in random.permutation(list(columns))})
    table = pick(table, table.sample(frac=1, random_state=seed), table.sort_values(["chain", "time"][chains == 1 :]))
    kind = pick("plain", "objects", "index", "levels", "polars", "pyarrow", "records")
    if kind == "objects":
        table = table.astype(object)
    elif kind == "index":
        table = table.set_index(["time", "chain"][: 1 + (chains > 1)])
    elif kind == "levels":
        table.columns = pandas.MultiIndex.from_tuples([(*key.split("."), "")[:2] for key in table.columns])
    elif kind == "records":
        table = table.to_records(index=False)
    elif kind != "plain":
        lists = {key: table[key].tolist() for key in table.columns}
        table = polars.DataFrame(lists) if kind == "polars" else pyarrow.table(lists)
    return table, true, chains, np.sqrt(np.average(distances**2, weights=weights))


def reaches_the_truth(table, true, chains, rms, keywords):
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            found = eedf.compare(table, **keywords)
    except ValueError as error:
        advice, is_right = str(error), False
    else:
        is_right = found.chains == chains and found.R_rms.value == pytest.approx(rms, rel=1e-6)
        assert is_right or found.verdict == "withheld", (keywords, found.notes)
        advice = " ".join(found.warnings + found.notes)
    for remedy in true & set(re.findall(r'pass (\w+=(?:"[^"]*"|\w+))', advice)):
        name, value = remedy.split("=")
        further = keywords | {name: value == "True" or value.strip('"')}
        is_right |= reaches_the_truth(table, true - {remedy}, chains, rms, further)
    return is_right


def test_every_table_gives_the_truth_or_no_verdict():
    for seed in range(int(os.environ.get("EEDF_LAYOUTS", 200))):
        assert reaches_the_truth(*layout(seed), {}), seed


def measured(capfd, *arguments):
    eedf._core.run_command_line(["eedf", "compare", *(str(STATED / a) if "." in a else a for a in arguments)])
    return "".join(capfd.readouterr())


@pytest.mark.parametrize(
    ("arguments", "wanted", "unwanted"),
    [
        (["altloc.pdb", "--select", "name CA"], " 6.73", "error:"),
        (["elastic.pdb", "--select", "name BB"], " 17.3", "side groups"),
        (["titled.data", "reduced_units.xtc"], "another unit", "fits"),
        (["snapshot.data"], " 4.50", "differ in size"),
        (["walk.xyz"], " 4.44", "error:"),
        (["timed.dump.gz"], "ITEM: TIME", "MDAnalysis cannot"),
    ],
)
def test_a_trajectory_is_read_as_it_states(capfd, arguments, wanted, unwanted):
    with warnings.catch_warnings():
        printed = measured(capfd, *arguments)
    assert wanted in printed and unwanted not in printed, printed


@pytest.mark.filterwarnings("ignore")
def test_a_universe_keeps_the_rules_of_its_format_and_angles_are_not_tilts():
    import MDAnalysis

    path = str(STATED.parent / "reading/tilted.gsd")
    universes = [
        MDAnalysis.Universe(path),
        MDAnalysis.Universe(path, in_memory=True),
        MDAnalysis.Universe(path, [path] * 2),
    ]
    frames = slice(len(universes[0].trajectory))
    sizes = [eedf.compare(universe, frames=frames).R_rms.value for universe in universes]
    assert sizes == pytest.approx([5.269] * 3, abs=0.01)
    with pytest.raises(ValueError, match="look like angles"):
        eedf.compare(np.load(STATED / "wrapped_in_8.npy"), beads=True, box=[8, 8, 8, 90, 90, 90])
