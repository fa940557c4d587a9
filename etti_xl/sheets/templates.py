"""The template workbooks, by file name."""

from collections.abc import Callable

from etti_xl.sheets import samples
from etti_xl.sheets.model import Book
from etti_xl.sheets.revaluation import RevaluationInputs, revaluation_book


def sample_revaluation() -> RevaluationInputs:
    return RevaluationInputs(samples.history(), samples.portfolio(), samples.SIMULATED_HISTORY, samples.INVENTED_BONDS)


TEMPLATES: dict[str, Callable[[], Book]] = {
    "revaluation": lambda: revaluation_book(sample_revaluation(), live=True).book,
}
