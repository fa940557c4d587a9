from datetime import datetime

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from etti_xl import call
from etti_xl.core.quotes import QUOTES
from tests.helpers import CIR, VASICEK, ZERO, by_label, column, flat, notes, refusal


@pytest.mark.parametrize(
    ("quote", "price"),
    [
        ("annual", 1.05 ** -(91 / 365)),
        ("semiannual", 1.025 ** -(182 / 365)),
        ("quarterly", 1.0125 ** -(364 / 365)),
        ("monthly", (1 + 0.05 / 12) ** -(12 * 91 / 365)),
        ("simple", 1 / (1 + 0.05 * 91 / 365)),
        ("simple360", 1 / (1 + 0.05 * 91 / 360)),
        ("discount", 1 - 0.05 * 91 / 365),
        ("Discount 360", 1 - 0.05 * 91 / 360),
    ],
)
def test_each_quote_gives_its_price(quote, price):
    assert np.exp(-91 / 365 * call("CONVERT_RATE", 0.05, quote, "continuous", "91D")) == pytest.approx(price, rel=1e-14)


@given(st.floats(-0.05, 0.3), st.sampled_from(QUOTES), st.sampled_from(QUOTES), st.floats(0, 2))
def test_a_conversion_can_be_undone(rate, one, other, years):
    there = call("CONVERT_RATE", rate, one, other, years)
    assert call("CONVERT_RATE", there, other, one, years) == pytest.approx(rate, abs=1e-14)


def test_conversions_that_cannot_be_made_are_refused():
    assert "depends on its term" in refusal("CONVERT_RATE", 0.05, "simple", "annual")
    assert "row 2" in refusal("CONVERT_RATE", [0.05, 0.6], "discount", "annual", 2)
    assert call("CONVERT_RATE", "130%", "annual", "continuous") == pytest.approx(np.log(2.3))


def test_a_zero_curve_is_linear_between_tenors_and_flat_outside():
    assert call("CURVE_ZERO", ZERO, [[0.5, 3, 30]]) == [pytest.approx([0.03, 0.035, 0.045])]
    assert call("CURVE_DISCOUNT", flat(0.1, "annual"), 3) == pytest.approx(1.1**-3)


@pytest.mark.parametrize("curve", [CIR, VASICEK, ZERO])
def test_forward_and_par_rates_agree_with_discount_factors(curve):
    discounts = np.ravel(call("CURVE_DISCOUNT", curve, np.arange(1, 9) / 2))
    assert call("CURVE_FORWARD", curve, 1, 2, "simple") == pytest.approx(discounts[1] / discounts[3] - 1)
    assert call("CURVE_FORWARD", curve, 3) == pytest.approx(call("CURVE_FORWARD", curve, 2.9999, 3.0001), abs=1e-9)
    assert call("CURVE_PAR", curve, 4, 2) / 2 * discounts.sum() + discounts[-1] == pytest.approx(1)


def test_a_table_is_read_by_label_whatever_its_order_case_and_padding():
    untidy = [
        ["Volatility", "8%", 1],
        [None, None, None],
        ["note", "x", 1],
        *[[*row, None] for row in CIR[3::-1]],
        ["#N/A"] * 3,
    ]
    assert call("CURVE_ZERO", untidy, 5) == call("CIR_YIELD", 0.03, 5, 0.2, 0.05, 0.08)


def test_dates_count_from_the_curves_date():
    dated = call("CURVE_SET", CIR, "date", "2025-01-01")
    assert call("CURVE_DISCOUNT", dated, datetime(2026, 1, 1)) == call("CURVE_DISCOUNT", CIR, 1)
    assert "no settlement date" in refusal("CURVE_DISCOUNT", CIR, datetime(2026, 1, 1))


@pytest.mark.parametrize("curve", [CIR, VASICEK])
def test_grouped_parameters_describe_the_same_curve(curve):
    curve = [*curve, ["risk_price", -0.2]]
    grouped = call("CURVE_PARAMETERS", curve, "grouped")
    assert {"b1", "b2", "b3"} < set(by_label(grouped))
    for same in (grouped, call("CURVE_PARAMETERS", grouped, "model")):
        np.testing.assert_allclose(call("CURVE_ZERO", same, [1, 30]), call("CURVE_ZERO", curve, [1, 30]), rtol=1e-12)


def test_setting_a_row_changes_that_row_alone():
    assert by_label(call("CURVE_SET", ZERO, "60M", 0.05)) == by_label(ZERO) | {"5Y": 0.05}
    assert call("CURVE_ZERO", call("CURVE_SET", CIR, "short_rate", 0.07), 2) == call("CURVE_ZERO", CIR, 2, None, 0.07)


@pytest.mark.parametrize(
    ("curve", "message"),
    [
        ([*CIR[:4], ["volatilty", 0.1]], "The nearest is volatility"),
        (CIR[:4], "needs a row for volatility"),
        (CIR[1:], "no row labelled model"),
        ([*CIR, ["speed", 1]], "appears twice"),
        ([*CIR, ["b1", 1]], "mixes grouped"),
        ([["model", "zero"], ["1Y", 3]], "would be 300%"),
        ("#VALUE! CALIBRATE, yields: the first reason.", "CALIBRATE, yields: the first reason."),
    ],
)
def test_a_faulty_table_is_refused(curve, message):
    assert message in refusal("CURVE_ZERO", curve, 1)


def test_one_routine_shocks_any_curve():
    table = call("REVALUE", ZERO, [["Vencimiento", "Cupón", "Nominal", "frecuencia"], ["5Y", 0, -100, 1]], 0.1)
    assert table[0][2:] == [f"{tenor} {sign}10%" for tenor in ("1Y", "5Y", "10Y") for sign in "-+"]
    assert column(table, "5Y +10%") == pytest.approx([-100 * (np.exp(-0.22) - np.exp(-0.2))] * 2)
    assert column(table, "1Y +10%") == [0, 0]


def test_a_coupon_bond_is_worth_its_discounted_payments():
    table = call("REVALUE", CIR, [["maturity", "coupon", "face"], [2.25, 0.04, 100]])
    discounts = np.ravel(call("CURVE_DISCOUNT", CIR, [0.25, 1.25, 2.25]))
    assert table[1][:2] == ["Total", pytest.approx(discounts @ [4, 4, 104])]
    assert "taken as annual" in notes(table)


def test_a_blank_coupon_gets_a_note():
    assert "taken as 0, for 5Y" in notes(call("REVALUE", CIR, [["maturity", "coupon", "face"], [5, None, 100]]))


def test_a_price_of_risk_is_shocked_only_when_it_is_not_zero():
    assert "risk_price -25%" not in call("SENSITIVITY", CIR, 1)[0]
    assert "risk_price -25%" in call("SENSITIVITY", [*CIR, ["risk_price", 0.1]], 1)[0]


def test_a_wild_guess_beyond_the_data_gets_a_louder_note():
    curve = [*VASICEK[:4], ["volatility", 0.3], ["last_maturity", 1]]
    assert notes(call("REVALUE", curve, [["maturity", "coupon", "face"], [10, 0, 1]])).startswith("DO NOT RELY")


def test_valuing_beyond_the_data_gets_a_note():
    assert "up to 2 years" in notes(call("REVALUE", [*CIR, ["last_maturity", 2]], [["maturity", "face"], [10, 1]]))


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([["maturity", "coupon", "face"], [5, 10, 100]], "portfolio, coupon, row 2: 10 would be 1,000%"),
        ([["maturity", "face", "invested"], [5, 100, 100]], "both face and invested"),
        ([["maturity", "face"], [5, 100], [None, 100]], "row 3: the maturity is blank"),
        ([["maturity", "face"], [5, "#N/A"]], "#N/A"),
        ([[5, 100]], "no header row"),
        ([["maturity", "face"], *[[1, 1]] * 60_001], "limit is 60,000"),
    ],
)
def test_a_faulty_portfolio_is_refused(rows, message):
    assert message in refusal("REVALUE", CIR, rows)
