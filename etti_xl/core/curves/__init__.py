"""The curve models, a file each, and their registry."""

from etti_xl.core.curves.base import Curve
from etti_xl.core.curves.cir import Cir, GroupedCir
from etti_xl.core.curves.deterministic import Deterministic, GroupedDeterministic
from etti_xl.core.curves.merton import Merton
from etti_xl.core.curves.nodes import Bootstrap, YieldCorrection, ZeroCurve
from etti_xl.core.curves.short_rate import ShortRateModel
from etti_xl.core.curves.splines import CubicSpline, Polynomial, QuadraticSpline, VasicekFong
from etti_xl.core.curves.svensson import NelsonSiegel, Svensson
from etti_xl.core.curves.vasicek import GroupedVasicek, Vasicek
from etti_xl.core.curves.yield_regression import YieldRegression

_REGISTERED: tuple[type[Curve], ...] = (
    Deterministic,
    Merton,
    Vasicek,
    Cir,
    NelsonSiegel,
    Svensson,
    Polynomial,
    QuadraticSpline,
    CubicSpline,
    VasicekFong,
    Bootstrap,
    YieldRegression,
    YieldCorrection,
    ZeroCurve,
)

MODELS = {model.name: model for model in _REGISTERED}
SHORT_RATE_MODELS = {name: model for name, model in MODELS.items() if issubclass(model, ShortRateModel)}
GROUPED_MODELS: dict[str, type[Curve]] = {
    model.name: model for model in (GroupedDeterministic, GroupedVasicek, GroupedCir)
}
