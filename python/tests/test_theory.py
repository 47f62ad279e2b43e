import math
from decimal import Decimal
from fractions import Fraction

import mpmath
import pytest
import sympy

import eedf


def test_sympy_reads_every_closed_form_to_its_value():
    forms = {(term.exact, term.value) for name in eedf.names("series") for term in eedf.series(name, digits=30)}
    forms |= {(found.exact, found.value) for found in (eedf.constant(name, digits=30) for name in ["L", "A", "b2_hat"])}
    closed = [(exact, value) for exact, value in forms if exact is not None]
    assert len(closed) > 100
    for exact, value in closed:
        truth = sympy.sympify(exact).evalf(40)
        assert abs(truth - sympy.Rational(str(value))) <= 1e-29 * abs(truth), exact


def test_long_digits_are_decimals():
    with mpmath.workdps(210):
        truth = (mpmath.zeta(2, mpmath.mpf(1) / 3) - mpmath.zeta(2, mpmath.mpf(2) / 3)) / 9
        assert eedf.constant("L", digits=200).value == Decimal(mpmath.nstr(truth, 200))
        x = mpmath.mpf(1) / 10
        g3 = -1 + x * mpmath.exp(-x) * mpmath.ei(x) + mpmath.exp(-x) * (1 - x * mpmath.log(x))
        values = eedf.evaluate("g3", [0.1, "0.1", Fraction(1, 10), Decimal("1E-1")], digits=100)
        assert set(values) == {Decimal(mpmath.nstr(g3, 100))}


def test_errors_are_read_from_every_notation():
    theta = eedf.constant("theta", nu="0.50(1)", gamma=1.5)
    assert (theta.value, theta.error) == (1, Decimal("0.020"))
    small = eedf.constant("theta", nu="0.50(1)", gamma="1.000000001")
    assert (small.value, small.error) == (Decimal("2e-9"), Decimal("4e-11"))


def test_a_sum_covers_its_integral():
    euler = [(-1) ** k * math.factorial(k) for k in range(25)]
    truth = float(5 * mpmath.exp(5) * mpmath.e1(5))
    for total in eedf.resum(euler, at="1/5", large_order=1), eedf.resum(euler, at=0.2):
        assert abs(float(total) - truth) <= float(total.error) + 1e-15 < 1e-6
    mapped, joint = (eedf.resum(euler[:10], at="1/2", large_order=1, joint=flag) for flag in (False, True))
    assert joint.error < mapped.error / 2 and abs(float(joint) - 0.722657233776) < joint.error
    assert float(eedf.resum("nu")) == pytest.approx(eedf.NU, abs=2e-3)


def test_the_constant_of_three_loops_is_its_log_sine_integral_and_its_form_for_sympy():
    found = eedf.constant("T", digits=100)
    with mpmath.workdps(110):
        log_sine = -mpmath.quad(lambda phi: mpmath.log(2 * mpmath.sin(phi / 2)) ** 2, [0, 2 * mpmath.pi / 3])
        big_l = (mpmath.zeta(2, mpmath.mpf(1) / 3) - mpmath.zeta(2, mpmath.mpf(2) / 3)) / 9
        truth = (mpmath.pi**3 / 18 + log_sine) / mpmath.sqrt(3) - big_l * mpmath.log(3) / 2
        assert found.value == Decimal(mpmath.nstr(truth, 100)) == Decimal(str(sympy.sympify(found.exact).evalf(100)))


def test_the_third_order_is_an_option():
    default, third = (eedf.evaluate("ftilde", 1, **keywords) for keywords in ({}, {"order": 3}))
    assert abs(third - default - eedf.evaluate("ftilde3", 1)) < 1e-19


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: eedf.series("SM"), "near matches: S_M"),
        (lambda: eedf.constant("L", digits=0), "digits must lie between"),
        (lambda: eedf.constant("L", digits=2**40), "too large"),
        (lambda: eedf.evaluate("N1", 0), "pole"),
        (lambda: eedf.evaluate("g1", math.nan), "nan"),
        (lambda: eedf.resum([Fraction(1, k) for k in range(1, 20)]), "sign"),
        (lambda: eedf.audit("9.9"), "unknown claim"),
        (lambda: eedf.sample(0, 1000), "at least one step"),
    ],
)
def test_a_refusal_carries_the_librarys_message(call, message):
    with pytest.raises(ValueError, match=message):
        call()
