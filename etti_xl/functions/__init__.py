"""The worksheet functions, a file per family. Importing a family enters its functions in the catalogue."""

from etti_xl.functions import (  # noqa: F401
    bonds,
    calibration,
    curves,
    fitting,
    forecasts,
    liabilities,
    rates,
    risk,
    series,
    shocks,
    short_rate,
    support,
)
from etti_xl.functions.catalogue import CATALOGUE
from etti_xl.functions.evaluation import call

__all__ = ["CATALOGUE", "call"]
