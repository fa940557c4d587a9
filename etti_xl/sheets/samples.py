"""Simulated data for the templates and the demonstration. None of it is market data."""

from datetime import datetime

import numpy as np

from etti_xl.cells.tenors import parse_tenor
from etti_xl.cells.values import Rows
from etti_xl.core.curves.cir import Cir

SEED = 2015
SIMULATED_HISTORY = f"The history is simulated (seed {SEED}), not market data."
INVENTED_BONDS = "The positions are invented."
_TENORS = ("6M", "1Y", "2Y", "5Y", "10Y")


def history() -> Rows:
    """Twenty years of a monthly CIR short rate, and its yields with a persistent error in the slope."""
    # RandomState's stream is frozen, so the templates do not change with numpy's version.
    draws = np.random.RandomState(SEED).standard_normal((240, 2 + len(_TENORS)))
    years = np.array([parse_tenor(tenor) for tenor in _TENORS])
    rows: Rows = [["date", "short rate", *_TENORS]]
    rate, slope = 0.045, 0.0
    for month, (shock, tilt, *noise) in enumerate(draws):
        rate = abs(rate + 0.25 * (0.035 - rate) / 12 + 0.06 * np.sqrt(rate / 12) * shock)
        slope = 0.85 * slope + 0.0006 * tilt
        yields = Cir(rate, 0.2, 0.05, 0.09).zero_rate(years) - slope * np.expm1(-years / 3) + 0.0002 * np.array(noise)
        rows.append([datetime(2006 + month // 12, month % 12 + 1, 1), *np.round([rate, *yields], 6).tolist()])
    return rows


def portfolio() -> Rows:
    return [
        ["name", "maturity", "coupon", "face", "invested", "frequency"],
        ["6-month bill", "6M", 0.0, 4_000_000, None, None],
        ["1-year deposit", "1Y", 0.0, None, 2_500_000, None],
        ["2-year note", "2Y", 0.035, 5_000_000, None, 2],
        ["3-year note", "3Y", 0.0375, 3_000_000, None, 2],
        ["5-year note", "5Y", 0.04, 6_000_000, None, 2],
        ["7-year bond", "7Y", 0.0425, 2_000_000, None, 1],
        ["10-year bond", "10Y", 0.045, 3_000_000, None, 1],
        ["4-year loan taken", "4Y", 0.039, -2_000_000, None, 4],
    ]
