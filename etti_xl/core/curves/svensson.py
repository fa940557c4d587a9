"""Nelson and Siegel (1987), and Svensson (1994), which adds a second hump."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from etti_xl.core.arrays import Floats, Values
from etti_xl.core.curves.affine import mean_decay
from etti_xl.core.curves.base import RATE, Curve, Domain

_DECAY = Domain(1e-4, 1e4, advice="A decay is a time in years, such as 2.")


def loadings(years: Floats, decays: Mapping[str, Values]) -> dict[str, Floats]:
    """What each beta adds to the zero rate."""
    x = years / decays["tau1"]
    slope = mean_decay(x)
    columns = {"beta0": np.ones_like(years), "beta1": slope, "beta2": slope - np.exp(-x)}
    if "tau2" in decays:
        x = years / decays["tau2"]
        columns["beta3"] = mean_decay(x) - np.exp(-x)
    return columns


@dataclass(frozen=True)
class NelsonSiegel(Curve):
    """Rates start at beta0 + beta1 and tend to beta0, with a hump of beta2 around tau1 years."""

    name = "nelson-siegel"
    domains: ClassVar[Mapping[str, Domain]] = {"beta0": RATE, "beta1": RATE, "beta2": RATE, "tau1": _DECAY}

    beta0: float
    beta1: float
    beta2: float
    tau1: float

    def zero_rate(self, years: Floats) -> Floats:
        values = self.parameters()
        return np.sum([values[label] * column for label, column in loadings(years, values).items()], axis=0)

    def instant_forward(self, years: Floats) -> Floats:
        x = years / self.tau1
        return self.beta0 + (self.beta1 + self.beta2 * x) * np.exp(-x)


@dataclass(frozen=True)
class Svensson(NelsonSiegel):
    name = "svensson"
    domains: ClassVar[Mapping[str, Domain]] = {f"beta{at}": RATE for at in range(4)} | {"tau1": _DECAY, "tau2": _DECAY}

    beta3: float
    tau2: float

    def instant_forward(self, years: Floats) -> Floats:
        x = years / self.tau2
        return super().instant_forward(years) + self.beta3 * x * np.exp(-x)
