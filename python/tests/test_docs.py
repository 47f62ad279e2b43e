"""Runs the examples in the docstrings, the manual and the README."""

import doctest
import importlib
import re
from pathlib import Path

import MDAnalysis
import numpy as np
import pytest

ROOT = Path(__file__).parents[2]


@pytest.mark.parametrize("name", ["", "._common", "._compare", "._distributions", "._fret", "._sample", "._theory"])
def test_docstrings(name):
    outcome = doctest.testmod(importlib.import_module("eedf" + name))
    assert outcome.attempted > 0 and outcome.failed == 0


def write_trajectory(chains=10, beads=50, frames=400, box=20.0):
    """Ideal chains with bonds of root mean square length 1, wrapped into a box that is smaller than some of them."""
    atoms = chains * beads
    universe = MDAnalysis.Universe.empty(atoms, chains, atom_resindex=np.arange(atoms) // beads, trajectory=True)
    bonds = [(atom, atom + 1) for atom in range(atoms) if (atom + 1) % beads]
    for attribute, values in dict(types=["1"] * atoms, masses=[1.0] * atoms, resids=range(1, chains + 1)).items():
        universe.add_TopologyAttr(attribute, values)
    universe.add_bonds(bonds, types=["1"] * len(bonds))
    for absent in ["angles", "dihedrals", "impropers"]:
        universe.add_TopologyAttr(absent, [])
    universe.dimensions = [box, box, box, 90, 90, 90]
    universe.atoms.write("chains.data")
    random = np.random.default_rng(1)
    with MDAnalysis.Writer("chains.dcd", atoms) as writer:
        for _ in range(frames):
            steps = random.normal(scale=3**-0.5, size=(chains, beads, 3))
            universe.atoms.positions = steps.cumsum(axis=1).reshape(-1, 3) % box
            writer.write(universe.atoms)


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_pages(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "docs").symlink_to(ROOT / "docs")
    write_trajectory()
    code = "\n".join(re.findall(r"```pycon\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.DOTALL))
    outcome = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(code, {}, page, page, 0))
    assert outcome.attempted > 0 and outcome.failed == 0
