"""Merton (1973): a short rate that drifts without reverting."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import ClassVar

from etti_xl.core.arrays import Values
from etti_xl.core.curves.base import RATE, Domain
from etti_xl.core.curves.short_rate import VOLATILITY, Dynamics, ShortRateModel


@dataclass(frozen=True)
class Merton(ShortRateModel):
    """dr = drift dt + volatility dW. Long yields fall without limit."""

    name = "merton"
    domains: ClassVar[Mapping[str, Domain]] = {"short_rate": RATE, "drift": RATE, "volatility": VOLATILITY}

    drift: Values
    volatility: Values

    def dynamics(self) -> Dynamics:
        return Dynamics(self.drift, 0.0, self.volatility**2)
