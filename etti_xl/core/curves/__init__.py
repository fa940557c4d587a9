"""The curve models, a file each, and their registry."""

from etti_xl.core.curves.base import Curve
from etti_xl.core.curves.cir import Cir, GroupedCir
from etti_xl.core.curves.deterministic import Deterministic, GroupedDeterministic
from etti_xl.core.curves.merton import Merton
from etti_xl.core.curves.nodes import ZeroCurve
from etti_xl.core.curves.short_rate import ShortRateModel
from etti_xl.core.curves.vasicek import GroupedVasicek, Vasicek

_REGISTERED: tuple[type[Curve], ...] = (
    Deterministic,
    Merton,
    Vasicek,
    Cir,
    ZeroCurve,
)

MODELS = {model.name: model for model in _REGISTERED}
SHORT_RATE_MODELS = {name: model for name, model in MODELS.items() if issubclass(model, ShortRateModel)}
GROUPED_MODELS: dict[str, type[Curve]] = {
    model.name: model for model in (GroupedDeterministic, GroupedVasicek, GroupedCir)
}
