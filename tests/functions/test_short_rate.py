from itertools import product

import mpmath as mp
import numpy as np
import pytest
import QuantLib as ql
from hypothesis import given
from hypothesis import strategies as st

from etti_xl import call
from tests.helpers import refusal

SPEEDS = (1e-14, 1e-7, 1e-3, 0.024, 0.26, 3, 50, 1e4)
MATURITIES = (1e-9, 1 / 365, 1, 10, 100)


def textbook_vasicek(*values):
    r, t, k, mean, sigma, price = map(mp.mpf, values)
    b = (1 - mp.exp(-k * t)) / k
    return mp.exp((mean - sigma * price / k - sigma**2 / (2 * k**2)) * (b - t) - sigma**2 * b**2 / (4 * k) - b * r)


def textbook_cir(*values):
    r, t, k, mean, sigma, price = map(mp.mpf, values)
    phi = k + price * sigma
    theta = mp.sqrt(phi**2 + 2 * sigma**2)
    below = (theta + phi) * mp.expm1(theta * t) + 2 * theta
    a = (2 * theta * mp.exp((theta + phi) * t / 2) / below) ** (2 * k * mean / sigma**2)
    return a * mp.exp(-2 * mp.expm1(theta * t) / below * r)


@pytest.mark.parametrize(
    ("function", "formula", "volatilities"),
    [
        ("VASICEK_PRICE", textbook_vasicek, (1e-12, 1e-4, 0.01, 0.04)),
        ("CIR_PRICE", textbook_cir, (1e-12, 1e-4, 0.1, 1, 5)),
    ],
)
def test_prices_hold_twelve_digits_from_vanishing_to_large_values(function, formula, volatilities):
    cases = [(0.03, t, k, 0.05, s, p) for t, k, s, p in product(MATURITIES, SPEEDS, volatilities, (0, 0.3, -0.3))]
    prices = np.ravel(call(function, *np.array(cases).T))
    with mp.workdps(120):
        expected = [float(formula(*case)) for case in cases]
    np.testing.assert_allclose(prices, expected, rtol=1e-12, atol=1e-300)


@pytest.mark.parametrize(
    ("function", "arguments", "expected"),
    [
        ("VASICEK_PRICE", (0.05, 10, 1e-7, 0.03, 0.01), 0.6167242683325149),
        ("CIR_PRICE", (0.03, 10, 0.1, 0.05, 1e-10), 0.6882687528140472),
        ("CIR_PRICE", (0.02, 10, 0.1, 0.042, 0.3), 0.8309559953311564),
        ("MERTON_PRICE", (0.03, 10, 0.002, 0.01), np.exp(-0.3 - 0.1 + 0.1 / 6)),
        ("MERTON_YIELD", (0.03, 10, 0.002, 0.01), 0.04 - 0.01 / 6),
        ("DETERMINISTIC_YIELD", (0.03, 10, 0.1, 0.05), 0.05 - 0.02 * (1 - np.exp(-1))),
        ("DETERMINISTIC_PRICE", (0.03, 10, 0, 0.05), np.exp(-0.3)),
        ("CIR_YIELD", (0.03, 0, 0.1, 0.05, 0.1), 0.03),
    ],
)
def test_known_values(function, arguments, expected):
    assert call(function, *arguments) == pytest.approx(expected, rel=1e-13)


def test_prices_agree_with_quantlib_whose_price_of_risk_has_the_other_sign():
    vasicek, cir = ql.Vasicek(0.03, 0.2, 0.05, 0.01, -0.4), ql.CoxIngersollRoss(0.03, 0.05, 0.2, 0.08)
    assert call("VASICEK_PRICE", 0.03, 7, 0.2, 0.05, 0.01, 0.4) == pytest.approx(
        vasicek.discountBond(0, 7, 0.03), rel=1e-13
    )
    assert call("CIR_PRICE", 0.03, 7, 0.2, 0.05, 0.08) == pytest.approx(cir.discountBond(0, 7, 0.03), rel=1e-13)


@given(st.floats(0, 0.2), st.floats(0.01, 50), st.floats(0, 5), st.floats(0, 0.2), st.floats(0, 1))
def test_cir_prices_fall_with_maturity_and_match_their_yields(rate, years, speed, mean, volatility):
    (near,), (far,) = call("CIR_PRICE", rate, [years, years + 1], speed, mean, volatility)
    assert 0 < far <= near * (1 + 1e-14) <= 1 + 1e-13
    assert np.exp(-years * call("CIR_YIELD", rate, years, speed, mean, volatility)) == pytest.approx(near, rel=1e-13)


def test_a_column_against_a_row_gives_a_surface_and_a_blank_gives_a_blank():
    surface = call("VASICEK_YIELD", [0.01, None, "3%"], [["6M", "2 años"]], 0.1, 0.05, 0.01)
    assert surface[1] == [None, None]
    assert surface[2][1] == call("VASICEK_YIELD", 0.03, 2, 0.1, 0.05, 0.01)


def test_a_whole_column_with_its_heading_is_read_as_meant():
    result = call("CIR_PRICE", 0.03, ["maturity", 1, 2, *[None] * 100_000], 0.1, 0.05, 0.1)
    assert result == [[None], *call("CIR_PRICE", 0.03, [1, 2], 0.1, 0.05, 0.1)]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([0.03, 5.73], 1, 0.1, 0.05, 0.1), "CIR_PRICE, short_rate, row 2: 5.73 would be 573%"),
        ((-0.01, 1, 0.1, 0.05, 0.1), "use Vasicek"),
        ((0.03, [65, 5745], 0.1, 0.05, 0.1), "If these are days"),
        ((0.03, 46000, 0.1, 0.05, 0.1), "no settlement date"),
        ((0.03, 1, True, 0.05, 0.1), "TRUE is not a number"),
        ((0.03, 1, 0.1, -2146826281, 0.1), "#DIV/0!"),
        (([0.01, 0.02], [1, 2, 3], 0.1, 0.05, 0.1), "maturity is 3 x 1 and short_rate is 2 x 1"),
        ((np.full((3000, 1), 0.03), np.ones((1, 1000)), 0.1, 0.05, 0.1), "limit is 2,000,000"),
        ((0.03, 1), "speed: this argument is missing"),
    ],
)
def test_bad_input_is_refused_with_its_place_and_cure(arguments, message):
    assert message in refusal("CIR_PRICE", *arguments)


def test_a_price_that_overflows_is_an_error():
    assert "too large" in refusal("MERTON_PRICE", 0.03, 100, 0, 0.5)
