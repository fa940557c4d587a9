"""The shapes of result that several families share."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from etti_xl.cells.bond_table import BondTable, Holdings
from etti_xl.cells.curve_table import REAL_WORLD, CurveTable
from etti_xl.cells.limits import check_result_size
from etti_xl.cells.values import Cell, Rows
from etti_xl.core.arrays import Floats, iso_date
from etti_xl.core.errors import EttiError
from etti_xl.functions.broadcasting import NOT_FINITE

_WILD_GUESS = 0.05


def table(
    corner: str, labels: Sequence[Cell], columns: Mapping[str, Floats], notes: Iterable[str] = (), gaps: bool = False
) -> Rows:
    """A header, a row per label, and then the notes. With `gaps`, NaN is a blank; without, it is an error."""
    check_result_size(len(labels) + 1, len(columns) + 1)
    values = np.column_stack(list(columns.values())).astype(float) + 0.0  # adding 0 turns -0 into 0
    missing = np.isnan(values)
    if np.isinf(values).any() or (missing.any() and not gaps):
        raise EttiError(NOT_FINITE)
    cells = np.empty((len(labels), len(columns) + 1), dtype=object)
    cells[:, 0], cells[:, 1:] = labels, values
    cells[:, 1:][missing] = None
    return with_notes([[corner, *columns], *cells.tolist()], notes)


def position_table(names: Sequence[str], amounts: Mapping[str, Floats], notes: Iterable[str] = ()) -> Rows:
    """Amounts by position. The total comes first, so that it stays put as the portfolio grows."""
    columns = {heading: np.append(values.sum(), values) for heading, values in amounts.items()}
    return table("position", ["Total", *names], columns, notes)


def with_notes(rows: Rows, notes: Iterable[str]) -> Rows:
    return rows + [["note", note, *[None] * (len(rows[0]) - 2)] for note in dict.fromkeys(notes)]


def valuation_date(curve: CurveTable, settlement: float | None) -> float | None:
    return curve.date if settlement is None else settlement


def settled(
    curve: CurveTable, bonds: BondTable, settlement: float | None, reach: float = 0.0
) -> tuple[Holdings, list[str]]:
    """The bonds on the valuation date, with their notes and those on using this curve for them.

    The curve is read out to `reach` years at least.
    """
    holdings = bonds.settle(valuation_date(curve, settlement))
    notes = [*holdings.notes, *reach_notes(curve, float(holdings.flows.years.max(initial=reach)))]
    if settlement is not None and curve.date is not None and abs(settlement - curve.date) > 7:
        notes.append(
            f"The curve is dated {iso_date(curve.date)} and settlement is {iso_date(settlement)}. "
            "Its rates are applied, unchanged, from settlement."
        )
    return holdings, notes


def reach_notes(curve: CurveTable, longest: float) -> list[str]:
    """What to know before pricing out to `longest` years on this curve."""
    notes = []
    if curve.last_maturity and longest > curve.last_maturity * 1.01 + 0.02:
        notes.append(
            f"The curve was fitted to maturities up to {curve.last_maturity:.3g} years, and is used here out to "
            f"{longest:.3g}. Beyond its data it is the model's guess."
        )
        known, guessed = curve.curve.zero_rate(np.array([curve.last_maturity, longest]))
        if abs(guessed - known) > _WILD_GUESS:
            notes[0] = (
                f"DO NOT RELY ON THE DISTANT MATURITIES. The data end at {curve.last_maturity:.3g} years "
                "with a rate of "
                f"{known:.1%}, and the model's guess at {longest:.3g} years is {guessed:.1%}. Fit longer "
                "maturities, or "
                "hold the volatility."
            )
    if curve.measure == REAL_WORLD and not curve.curve.parameters().get("risk_price"):
        notes.append(
            "The parameters come from the short rate's own history, not from yields, so these prices may be far "
            "from the market's. For pricing, use CALIBRATE or set a risk_price."
        )
    return notes
