import inspect
import io
import pickle
import subprocess
import sys

import numpy as np
import pandas
import pytest

import eedf


def test_fret_broadcasts_and_inverts():
    efficiency, forster = np.array([[0.2], [0.3], [0.9]]), np.array([5.4, 6.0])
    sizes = eedf.fret(efficiency, forster, nu_eff=0.55, bonds=100)
    # Fretica's two values.
    assert (sizes.gaussian.value[1, 0], sizes.saw_nu.value[1, 0]) == pytest.approx((8.3155534, 7.8782068), abs=1e-7)
    back = eedf.fret(rms=sizes.finite.value, forster=forster, nu_eff=0.55, bonds=100)
    np.testing.assert_allclose(back.finite.value, np.tile(efficiency, 2), 1e-9)
    assert isinstance(eedf.fret(0.3, 5.4).spectral.value, float) and eedf.fret([], 5.4).model_error.shape == (0,)


def test_fret_names_the_entry_that_it_refuses():
    with pytest.raises(ValueError, match=r"at \[1\]: the efficiency must lie strictly between 0 and 1"):
        eedf.fret([0.3, 1.2], 5.4)
    for keywords, cause in [
        ({"rms": 8}, "either"),
        ({"unit": "pm"}, "unit"),
        ({"bonds": 40.5}, "whole number"),
        ({"linker": 9}, "needs the number of bonds"),
    ]:
        with pytest.raises(ValueError, match=cause):
            eedf.fret(0.3, 5.4, **keywords)


@pytest.mark.parametrize("name", ["gaussian", "spectral", "effective", "saw_nu", "finite"])
def test_each_distribution_gives_back_the_measurement_by_scipys_quadrature(name):
    shape = eedf.fret([0.4, 0.7], 54, nu_eff=0.53, bonds=70, linker=7, unit="angstrom")[name]
    chain = shape[0].distribution
    mean, square = (chain.expect(lambda r, n=n: (1 + (r / 54) ** 6) ** -n) for n in (1, 2))
    variance = square - mean**2
    expected = [0.4, float(shape[0].variance), float(shape[0].lifetime)]
    assert [mean, variance, 1 - mean + variance / (1 - mean)] == pytest.approx(expected, 1e-7)
    np.testing.assert_allclose(shape.distribution.moment(2), shape.value**2, 1e-9)


def test_results_convert_index_and_go_into_pandas():
    measured = pandas.Series([0.3, 0.5], index=["wt", "m1"])
    sizes = eedf.fret(measured, 5.4, error=0.002, bonds=100, lifetime=[0.86, 0.73], lifetime_error=0.003)
    assert float(sizes.gaussian[0]) == float(sizes[0]["gaussian"]) == sizes.gaussian.value[0]
    assert f"{sizes[0].gaussian:.2f} {sizes[0].gaussian}" == "8.32 8.316(28)" and len(sizes.gaussian) == 2
    assert sizes.gaussian.agrees.tolist() == [True, False] and sizes.spectral.agrees.tolist() == [False, True]
    assert pandas.DataFrame({"R": sizes.saw_nu}).R.dtype == float and eedf.fret(0.3, 5.4, bonds=99).saw_nu
    assert pickle.loads(pickle.dumps(sizes)).finite.value[1] == sizes.finite.value[1]

    table = "name,E,error,lifetime\nwt,0.3,0.002,0.860(3)\nm1,0.5,0.002,0.730(3)\n"
    command = [sys.executable, "-m", "eedf", *"fret --file - --forster 5.4 --bonds 100 --format csv".split()]
    printed = pandas.read_csv(io.StringIO(subprocess.check_output(command, input=table, text=True)), index_col="name")
    shared = printed.drop(columns=["efficiency", "efficiency_error", "lifetime"])
    np.testing.assert_allclose(sizes.to_pandas().loc[["wt", "m1"], shared.columns].astype(float), shared, 0.05)


def test_a_shape_without_an_answer_is_nan_with_a_warning():
    with pytest.warns(eedf.EedfWarning) as caught:
        sizes = eedf.fret([0.8, 0.075], 5.4, bonds=40)
    assert np.isnan(sizes.finite.value).tolist() == [False, True] and sizes.gaussian.beyond[1] > 0.1
    assert str(caught[0].message).startswith("at [1]: the finite curve takes")
    with pytest.warns(eedf.EedfWarning, match="no pair of dyes"):
        eedf.fret(0.3, 54)


def test_the_signature_is_short():
    assert "_SupportsArray" not in str(inspect.signature(eedf.fret)) + str(inspect.signature(eedf.fret_fit))
