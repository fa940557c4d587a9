"""The revaluation sheet: one curve, one portfolio, and the profit or loss by position."""

from dataclasses import dataclass

from etti_xl.sheets import blocks, styles
from etti_xl.sheets.blocks import Table
from etti_xl.sheets.charts import tornado
from etti_xl.sheets.formulas import Call, Ref, Term
from etti_xl.sheets.model import Book, Sheet


@dataclass(frozen=True)
class ShockCells:
    shock: Ref
    parameters: Ref
    settlement: Ref


def shock_settings(
    sheet: Sheet, row: int, shock: float = 0.25, parameters: str | None = None, settlement: float | None = None
) -> ShockCells:
    """Three rows of inputs."""
    sets = "model: speed, mean and volatility. grouped: b1, b2 and b3."
    return ShockCells(
        blocks.setting(
            sheet, row, "Shock", shock, "Each parameter moves down and up by this share of its value.", "0.0%"
        ),
        blocks.setting(sheet, row + 1, "Parameters", parameters, sets, choices=("model", "grouped")),
        blocks.settlement_setting(sheet, row + 2, settlement),
    )


def profit_and_loss_sheet(
    book: Book, name: str, title: str, curve: Ref, portfolio: Ref, count: int, cells: ShockCells | Term = None
) -> Table:
    """`count` is how many parameters move. Without `cells`, the sheet has its own, and starts from that settlement."""
    subtitle = "Each column moves one parameter of the curve, and leaves the others as they are."
    sheet = blocks.page(book, name, title, subtitle, max(2 + 2 * count, 8), first_width=28)
    sheet.widths |= dict.fromkeys(range(1, sheet.printed_columns), 15)
    row = blocks.FIRST_ROW
    if not isinstance(cells, ShockCells):
        cells = shock_settings(sheet, row, settlement=cells if isinstance(cells, float) else None)
        row += 4
    frame = blocks.chart_frame(sheet, row, width=8, height=max(13, min(count + 6, 40)))
    formula = Call("REVALUE", curve, portfolio, cells.shock, cells.parameters, cells.settlement)
    formats = [styles.MONEY, *[styles.SIGNED_MONEY] * (2 * count)]
    table = blocks.result_table(sheet, sheet.at(frame.bottom + 2), formula, formats, total=True)
    table = blocks.notes(sheet, sheet.at(frame.bottom + 1, 0, 1, 8), table, lines=5)
    tornado(sheet, blocks.workings(sheet), frame, [("", table.area, count)])
    return table
