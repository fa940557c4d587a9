"""Curves that pass through zero rates at given maturities."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from etti_xl.core.arrays import Floats
from etti_xl.core.curves.base import Curve
from etti_xl.core.quotes import to_continuous

MAX_NODES = 5_000


@dataclass(frozen=True)
class NodeCurve(Curve):
    """Rates as quoted, at ascending maturities. Each rate is a parameter, named by its label."""

    years: tuple[float, ...]
    rates: tuple[float, ...]
    labels: tuple[str, ...]
    compounding: str = "continuous"

    @classmethod
    def through(cls, years: Floats, rates: Floats) -> Self:
        return cls(tuple(years.tolist()), tuple(rates.tolist()), tuple(map(years_label, years)))

    @cached_property
    def nodes(self) -> tuple[Floats, Floats]:
        """The maturities and their continuous rates."""
        years = np.array(self.years)
        return years, to_continuous(np.array(self.rates), self.compounding, years)

    def parameters(self) -> dict[str, float]:
        return dict(zip(self.labels, self.rates))

    def with_parameter(self, label: str, value: Any) -> Self:
        changed: Mapping[str, float] = self.parameters() | {label: value}
        return replace(self, rates=tuple(changed.values()))


@dataclass(frozen=True)
class ZeroCurve(NodeCurve):
    """Continuous zero rates are linear between the maturities, and flat outside them."""

    name = "zero"

    def zero_rate(self, years: Floats) -> Floats:
        return np.interp(years, *self.nodes)

    def instant_forward(self, years: Floats) -> Floats:
        nodes, rates = self.nodes
        slopes = np.concatenate([[0.0], np.diff(rates) / np.diff(nodes), [0.0]])
        return self.zero_rate(years) + years * slopes[np.searchsorted(nodes, years, side="right")]


@dataclass(frozen=True)
class YieldCorrection(ZeroCurve):
    """Bonds' yields, corrected towards spot rates by the regression of Rodeiro Gómez (2010)."""

    name = "yield-correction"


@dataclass(frozen=True)
class Bootstrap(NodeCurve):
    """The forward rate is flat between the maturities, and beyond the last."""

    name = "bootstrap"

    def zero_rate(self, years: Floats) -> Floats:
        times, growth = self._growth
        later = np.maximum(years, 1e-12)
        beyond = np.maximum(later - times[-1], 0) * self.instant_forward(times[-1:])
        return (np.interp(later, times, growth) + beyond) / later

    def instant_forward(self, years: Floats) -> Floats:
        times, growth = self._growth
        return (np.diff(growth) / np.diff(times))[np.searchsorted(times[1:-1], years, side="right")]

    @property
    def _growth(self) -> tuple[Floats, Floats]:
        times = np.maximum(self.nodes[0], 1e-10)
        return np.append(0.0, times), np.append(0.0, times * self.nodes[1])


def years_label(years: float) -> str:
    """A maturity as a tenor: 6M, 2Y, 45D or 2.345Y."""
    for unit, count in (("Y", years), ("M", years * 12), ("D", years * 365)):
        if abs(count - round(count)) < 1e-7:
            return f"{round(count)}{unit}"
    return f"{years:.10g}Y"
