"""Inner pairs, the form factor and the fit of FRET pairs, against scipy and against the command."""

import io
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas
import pytest
from scipy import optimize

import eedf

PAIRS = Path(__file__).parents[2] / "docs/examples/pairs.csv"


def command(*arguments):
    printed = subprocess.run(
        [sys.executable, "-m", "eedf", *arguments, "--format", "csv"], capture_output=True, check=True
    )
    return pandas.read_csv(io.BytesIO(printed.stdout))


def test_a_pair_and_the_form_factor_are_those_of_the_command():
    curve = command(
        "curve", "--pair", "20,80", "--monomers", "100", "--z", "2", "--kind", "cumulative", "--rms", "3", "--at", "1,4"
    )
    assert eedf.pair(80, 20, 100, z=2, scale=3).cdf([1, 4]) == pytest.approx(curve["value"], abs=1e-4)
    form = command("curve", "--kind", "form-factor", "--rg", "2", "--at", "0.5,4")
    values, errors = eedf.form_factor([0.5, 4], rg=2, with_errors=True)
    assert values == pytest.approx(form["value"], abs=1e-4) and errors == pytest.approx(form["error"], rel=0.06)
    sizes = eedf.crossover(2.0, pair=(20, 80), monomers=100)
    assert sizes.M4_pair.value == pytest.approx(eedf.pair(20, 80, 100, z=2).moment(4))
    for call in [
        lambda: eedf.pair(0, 5, 9),
        lambda: eedf.pair(-1, 5, 9),
        lambda: eedf.form_factor(2000),
        lambda: eedf.pair(1, 2, 9, z=-1),
    ]:
        with pytest.raises(ValueError, match="from 1 to 9|between 0 and"):
            call()


def test_scipy_fits_the_form_factor():
    q = np.linspace(0.05, 4, 200)
    found, _ = optimize.curve_fit(eedf.form_factor, q, eedf.form_factor(q, 0.8, 3.1), [2.0, 2.5], bounds=(0, 50))
    assert found == pytest.approx([0.8, 3.1], rel=1e-3)


def test_a_data_frame_is_fitted_as_its_file_is():
    table, flags = pandas.read_csv(PAIRS, comment="#"), ["--file", str(PAIRS), "--forster", "5.4", "--monomers", "140"]
    rows = command("fret", *flags, "--linker", "9", "--fit").set_index("name")["value"]
    fit = eedf.fret_fit(table, 5.4, monomers=140, linker=9)
    assert list(fit.to_pandas().index) == list(rows.index) and fit.svg.startswith("<svg")
    assert fit.R_g_chain.value == pytest.approx(rows["R_g_chain"], abs=0.01) and fit.z_interval[0] <= fit.z
    assert fit.pairs["efficiency_crossover"] + fit.pairs["residual_crossover"] == pytest.approx(table["efficiency"])

    both = pandas.concat([table.assign(pH=7), table.assign(pH=3, efficiency=table["efficiency"] + 0.05)])
    fits = eedf.fret_fit(both.rename(columns={"i": "a"}), 5.4, monomers=140, linker=9, pair=("a", "j"), condition="pH")
    assert fits[7].R_g_chain == fit.R_g_chain and fits[3].R_g_chain.value < fit.R_g_chain.value

    each = eedf.fret(table, 5.4, monomers=140)
    assert each.to_pandas()["R_g_chain"].to_numpy() == pytest.approx(command("fret", *flags)["R_g_chain"], abs=0.01)
    assert each[3].interior.distribution.expect(lambda r: 1 / (1 + (r / 5.4) ** 6)) == pytest.approx(0.64)
    with pytest.raises(ValueError, match="row 1, of the pair 9-130"):
        eedf.fret_fit(table, 5.4, monomers=100)


def test_the_power_law_is_scipys_least_squares():
    table = pandas.read_csv(PAIRS, comment="#")
    bonds = (table["j"] - table["i"] + 9).to_numpy()

    def model(bonds, prefactor, nu):
        return [eedf.saw_nu(nu, scale=prefactor * n**nu).expect(lambda r: 1 / (1 + (r / 5.4) ** 6)) for n in bonds]

    fit = eedf.fret_fit(table, 5.4, monomers=140, linker=9, power_law_only=True)
    found = [fit.prefactor_power_law, fit.nu_power_law]
    start = [round(each.value, 2) for each in found]
    values, covariance = optimize.curve_fit(
        model, bonds, table["efficiency"], start, table["error"], absolute_sigma=True, xtol=1e-4
    )
    assert [each.value for each in found] == pytest.approx(values, rel=1e-3)
    assert [each.error for each in found] == pytest.approx(np.sqrt(np.diag(covariance)), rel=1e-2)
