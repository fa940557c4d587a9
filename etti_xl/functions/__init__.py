"""The worksheet functions, a file per family. Importing a family enters its functions in the catalogue."""

from etti_xl.functions import bonds, calibration, curves, fitting, liabilities, rates, risk, shocks, short_rate, support  # noqa: F401
from etti_xl.functions.catalogue import CATALOGUE
from etti_xl.functions.evaluation import call

__all__ = ["CATALOGUE", "call"]
