"""The tables of Rodeiro Gómez (2010). Its rates are annual, and are in percent here."""

import numpy as np
import pytest

from etti_xl import call
from tests.helpers import column, figures, flat, notes, refusal

YEARS = list(range(1, 11))
PRICES = [99, 97, 94, 92, 89, 86, 82, 79, 76, 73]
RISING = 100 * ((100 / np.array(PRICES)) ** (1 / np.array(YEARS)) - 1)
FALLING, STEEP = figures("""
    5.263158 4.828484 3.960892 3.842560 3.796900 3.574417 3.424803 3.321014 3.248103 3.056842
    2.010101 3.062073 4.005315 4.842560 5.827344 6.627723 7.347348 8.046261 8.768590 9.556225""")
YIELDS = {
    "4, 8, 9, 11, 12": (RISING, 10, "1.010101 1.511365 2.021329 2.057662 2.278963 2.443632 2.712404 2.818514 2.913452 3.000986"),
    "6, 7": (FALLING, 10, "5.263158 4.848177 4.048747 3.922750 3.868019 3.676598 3.545420 3.452110 3.384268 3.236844"),
    "7 at 7.5": (FALLING, 7.5, "5.263158 4.843758 4.029691 3.905948 3.853621 3.656572 3.522527 3.428006 3.360008 3.205670"),
    "7 at 5": (FALLING, 5, "5.263158 4.839026 4.008875 3.887229 3.837273 3.633436 3.495636 3.399236 3.330604 3.167372"),
    "7 at 2.5": (FALLING, 2.5, "5.263158 4.833948 3.986044 3.866245 3.818552 3.606407 3.463602 3.364307 3.294233 3.119210"),
    "8 at 7.5": (RISING, 7.5, "1.010101 1.516586 2.034901 2.067883 2.294982 2.463588 2.743222 2.849894 2.945725 3.034466"),
    "8 at 5, 32, 33": (RISING, 5, "1.010101 1.522174 2.049730 2.079267 2.313164 2.486655 2.779506 2.887464 2.984999 3.075854"),
    "8 at 2.5": (RISING, 2.5, "1.010101 1.528169 2.065999 2.092024 2.333980 2.513622 2.822859 2.933270 3.033842 3.128348"),
    "10": (STEEP, 10, "2.010101 3.014544 3.889710 4.644491 5.492174 6.164554 6.747085 7.284958 7.805869 8.329402"),
    "13": (RISING + 1, 10, "2.010101 2.511147 3.020483 3.056588 3.277105 3.440861 3.707766 3.812668 3.906341 3.992519"),
    "14": (RISING + 2, 10, "3.010101 3.510930 4.019634 4.055502 4.275219 4.438037 4.703031 4.806678 4.899028 4.983783"),
    "15": (RISING + 5, 10, "6.010101 6.510278 7.017064 7.052169 7.269389 7.429247 7.688247 7.787839 7.875873 7.955952"),
}  # fmt: skip
# For shifts of 10% down to 1%, 0.9% down to -0.9%, and -1% down to -10%: the price, and its two estimates.
TABLE_36 = """
    58.08 60.95 64.05 67.39 71.00 74.91 79.14 83.72 88.70 94.11 94.68 95.25 95.83 96.41 96.99 97.58 98.18 98.78 99.39 100
    100.62 101.24 101.87 102.50 103.14 103.78 104.43 105.09 105.75 106.42 113.42 121.07 129.44 138.61 148.67 159.71 171.86
    185.24 200
    38.55 44.70 50.84 56.99 63.13 69.28 75.42 81.57 87.71 93.86 94.47 95.08 95.70 96.31 96.93 97.54 98.16 98.77 99.39 100
    100.61 101.23 101.84 102.46 103.07 103.69 104.30 104.92 105.53 106.14 112.29 118.43 124.58 130.72 136.87 143.01 149.16
    155.30 161.45
    64.95 66.08 67.74 69.92 72.64 75.88 79.65 83.94 88.77 94.12 94.68 95.25 95.83 96.41 96.99 97.58 98.18 98.78 99.39 100
    100.62 101.24 101.87 102.50 103.14 103.78 104.43 105.08 105.74 106.41 113.34 120.81 128.80 137.32 146.37 155.95 166.05
    176.68 187.84"""  # fmt: skip


def curve(rates):
    return [["model", "zero"], ["compounding", "annual"], *([year, rate / 100] for year, rate in zip(YEARS, rates))]


def priced(rates, coupons):
    bonds = [[year, coupon / 100, 1, 100] for year, coupon in zip(YEARS, np.broadcast_to(coupons, 10))]
    values = column(
        call("PORTFOLIO_VALUE", curve(rates), [["maturity", "coupon", "frequency", "face"], *bonds]), "value"
    )
    return [
        ["maturity", "coupon", "frequency", "price"],
        *([*bond[:3], value] for bond, value in zip(bonds, values[1:])),
    ]


def test_table_2():
    yields = column(call("BOND_ANALYTICS", [["maturity", "price"], *zip(YEARS, PRICES)]), "ytm")
    printed = figures("1.010101 1.534617 2.083930 2.106419 2.358049 2.545575 2.875582 2.990369 3.096266 3.197152")[0]
    np.testing.assert_allclose(100 * np.array(yields), printed, atol=1e-6, rtol=0)


@pytest.mark.parametrize("tables", YIELDS)
def test_yields_on_a_given_curve(tables):
    rates, coupon, printed = YIELDS[tables]
    yields = column(call("BOND_ANALYTICS", priced(rates, coupon)), "ytm")
    np.testing.assert_allclose(100 * np.array(yields), figures(printed)[0], atol=1e-6, rtol=0)


def test_table_31_and_the_portfolio_of_section_8_1():
    assert priced(RISING, 5)[-1][-1] == pytest.approx(116.35, abs=1e-10)
    row = call("PORTFOLIO_VALUE", curve(RISING), [["maturity", "coupon", "face"], [6, 0.08, 227 * 3000]])[1]
    assert (round(row[1], 2), round(row[2], 5)) == (889_113.60, 5.11887)


def test_tables_34_to_37():
    macaulay, modified, convexity = call("BOND_ANALYTICS", [["maturity", "coupon", "price"], [10, 0.1, 100]])[1][5:8]
    assert [round(value, 2) for value in (macaulay, modified, convexity)] == [6.76, 6.14, 52.79]
    shifts = np.concatenate([np.arange(10, 0, -1), np.arange(9, -10, -1) / 10, np.arange(-1, -11, -1)]) / 100
    prices = np.ravel(call("BOND_PRICE", "2010-01-01", 10, 0.1, 0.1 + shifts, 100, 1))
    by_duration = 100 * (1 - modified * shifts)
    by_convexity = by_duration + 50 * convexity * shifts**2
    printed = np.array(TABLE_36.split(), dtype=float).reshape(3, -1)
    np.testing.assert_allclose([prices, by_duration, by_convexity], printed, atol=0.005, rtol=0)
    errors = np.array([by_duration, by_convexity])[:, [0, 5, 9, 33, 38]] - prices[[0, 5, 9, 33, 38]]
    np.testing.assert_allclose(errors, figures("-19.52 -5.63 -.26 -7.89 -38.55\n6.88 .97 .01 -1.29 -12.16"), atol=0.005)


def test_tables_38_to_46():
    held = [["maturity", "coupon", "face"], [10, 0.15, 52_300], [5, 0.135, 60_400], [4, 0.15, 59_000]]
    today = call("PORTFOLIO_VALUE", flat(0.1, "annual"), held)
    assert np.round(column(today, "value")[1:], 2).tolist() == [68_368.04, 68_413.72, 68_351.10]
    assert np.round(column(today, "duration")[1:], 2).tolist() == [6.28, 4.01, 3.34]
    printed = figures("100097.65 100164.53 100072.85\n91473.03 100328.15 103191.37\n112658.80 100434.28 97144.61")
    for rate, values in zip((0.1, 0.15, 0.05), printed):
        table = call("HORIZON_VALUE", flat(0.1, "annual"), held, 4, np.log((1 + rate) / 1.1))
        np.testing.assert_allclose(column(table, "horizon_value")[1:], values, atol=0.005, rtol=0)


@pytest.mark.parametrize(
    ("rates", "printed"),
    [
        (RISING, "1.010 1.409 2.012 2.058 2.336 2.537 2.889 3.015 3.135 3.246"),
        (FALLING, "5.263 4.936 3.991 3.843 3.777 3.540 3.365 3.254 3.164 2.969"),
    ],
)
def test_tables_19_and_23(rates, printed):
    bonds = priced(rates, [2.5, 2.5, 2.5, 3, 3.25, 3, 4, 3.5, 4, 4.5])
    fit = call("FIT_BONDS", "yield-correction", bonds)
    np.testing.assert_allclose(
        100 * np.ravel(call("CURVE_ZERO", fit, YEARS, "annual")), figures(printed)[0], atol=0.0005
    )
    assert "rough" in notes(fit)
    np.testing.assert_allclose(
        100 * np.ravel(call("CURVE_ZERO", call("FIT_BONDS", "bootstrap", bonds), YEARS, "annual")), rates
    )


def test_tables_27_and_28():
    days, coupons, yields, gaps, spots = np.array("""
        122 395 487 580 760 852 945 1125 1217 1402 1582 1675 1855 2133 2497 2677 3042 3407 3501 3683
        0 4.1 5.4 5.35 2.75 5 3.9 2.3 4.2 4.25 4.75 3.3 3 3.15 3.8 5.5 4.1 4.6 4.3 4
        .1759 .2776 .6727 .9122 .9438 1.1968 1.4357 1.4625 1.6634 2.1768 2.1249 2.1792 2.3343 2.9332 3.1767 3.0007 3.2972
        3.3911 3.5562 3.4288
        0 -.1353 -.0594 -.0334 -.0908 -.0061 -.0064 -.0393 .0312 .0905 .1016 .0732 .0861 .1590 .2090 .2370 .2415 .2721
        .2841 .2674
        .1759 .1423 .6133 .8788 .8530 1.1907 1.4293 1.4232 1.6946 2.2673 2.2265 2.2525 2.4204 3.0922 3.3856 3.2377 3.5388
        3.6632 3.8403 3.6962""".split(), dtype=float).reshape(5, -1)  # fmt: skip
    years = days / 365
    prices = [
        (c * (1 + y / 100) ** -np.arange(t, 0, -1)).sum() + 100 * (1 + y / 100) ** -t
        for t, c, y in zip(years, coupons, yields)
    ]
    fit = call(
        "FIT_BONDS", "yield-correction", [["maturity", "coupon", "dirty_price"], *zip(years, coupons / 100, prices)]
    )
    ours = 100 * np.ravel(call("CURVE_ZERO", fit, years, "annual"))
    np.testing.assert_allclose([ours - yields, ours], [gaps, spots], atol=0.00011, rtol=0)


def test_table_29_is_wrong_and_its_first_bill_yields_0_268_percent():
    assert call(
        "CURVE_ZERO", call("FIT_BONDS", "bootstrap", [["maturity", "price"], ["30D", 99.978]]), "30D", "annual"
    ) == pytest.approx(0.00268, abs=5e-6)


def test_the_correction_is_nothing_on_a_flat_curve_takes_other_coefficients_and_refuses_a_hump():
    assert call("CURVE_ZERO", call("FIT_BONDS", "yield-correction", priced([4] * 10, 8)), 7, "annual") == pytest.approx(
        0.04
    )
    own = [["intercept", 0.001], *([label, 0] for label in ("coupon", "years", "interval", "first_yield"))]
    fit = call("FIT_BONDS", "yield-correction", priced(RISING, 10), None, own)
    assert call("CURVE_ZERO", fit, 10, "annual") == pytest.approx(0.03000986 + 0.001)
    assert "hump" in refusal("FIT_BONDS", "yield-correction", priced([2, 3, 4, 4.5, 4.5, 4, 3.5, 3, 2.5, 2], 3))
