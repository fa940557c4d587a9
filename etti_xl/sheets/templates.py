"""The template workbooks, by file name."""

from collections.abc import Callable
from typing import NamedTuple

from etti_xl.sheets import portfolio, revaluation, samples
from etti_xl.sheets.model import Book


class Template(NamedTuple):
    label: str
    purpose: str
    build: Callable[[], Book]


def sample_revaluation() -> revaluation.RevaluationInputs:
    sources = (samples.SIMULATED_HISTORY, samples.INVENTED_BONDS)
    return revaluation.RevaluationInputs(samples.history(), samples.portfolio(), *sources)


TEMPLATES = {
    "revaluation": Template(
        "Parameter revaluation",
        revaluation.PURPOSE,
        lambda: revaluation.revaluation_book(sample_revaluation(), True).book,
    ),
    "portfolio": Template("Portfolio risk", portfolio.PURPOSE, portfolio.portfolio_book),
}
