"""Percent or decimals, where the file does not say."""

import numpy as np

from etti_xl.core.arrays import DAYS_A_YEAR, Floats

# What each unit is divided by.
UNITS = {"percent": 100, "decimal": 1, "basis-points": 10_000}


def units_by_value(values: Floats, dates: Floats) -> str | None:
    """What the values of one series, in date order, can only reasonably be, or None.

    Small numbers prove nothing alone: 0.05 was a bill's rate in percent in 2014. Decimals also show in their many
    places, and in moves that would be too slight for a market if they were percent.
    """
    known = np.isfinite(values)
    values, dates = values[known], dates[known]
    if not values.size:
        return None
    usual = np.quantile(np.abs(values), 0.9, method="lower")
    if usual > 1 or np.quantile(values, 0.1, method="higher") < -0.05:
        return "percent" if np.median(np.abs(values)) <= 100 else None
    fine = (np.abs(values - np.round(values, 2)) > 1e-9).any()
    years = np.maximum(np.diff(dates), 1) / DAYS_A_YEAR
    calm = values.size < 2 or np.median(np.abs(np.diff(values)) / np.sqrt(years)) < 0.06
    return "decimal" if usual < 0.25 and fine and calm else None


def scaled(values: Floats, units: str) -> Floats:
    """As decimals. Rounding drops the last bit's noise, so that 5.73 percent is the same number as 0.0573."""
    return values if units == "decimal" else np.round(values / UNITS[units], 16)
