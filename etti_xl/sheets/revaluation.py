"""The revaluation workbook: calibrate three models to a history, and shock each against a portfolio."""

from dataclasses import dataclass

from etti_xl.cells.values import Rows
from etti_xl.sheets import blocks, styles
from etti_xl.sheets.blocks import Table
from etti_xl.sheets.calibration import MODELS, HistoryRange, calibration_sheet
from etti_xl.sheets.charts import curve_chart, tornado
from etti_xl.sheets.formulas import Call, Ref, Term, lookup, or_gap
from etti_xl.sheets.inputs import BOND_ADVICE, bond_sheet, guide_sheet, history_sheet
from etti_xl.sheets.model import Book, Sheet
from etti_xl.sheets.profit_and_loss import ShockCells, profit_and_loss_sheet, shock_settings
from etti_xl.sheets.study import study_sheet

PURPOSE = "What a bond portfolio gains or loses when a fitted parameter is wrong by a quarter."
_MOVED = {"deterministic": 2, "vasicek": 3, "cir": 3}
_SENSITIVITY_TENORS = ("6M", "1Y", "2Y", "5Y", "10Y")
_STEPS = (
    ("1. History", "Paste dates, the short rate and zero yields, all continuous. Head each yield column with its "
     "maturity. Import, on the ETTI tab, makes such a table from a central bank's download."),
    ("2. Portfolio", "Paste your positions, with their header row."),
    ("3. Summary", "Set the shock, the set of parameters and the history row to value on, and read the result."),
    ("Calibration", "The three fits with their standard errors. Read the notes: where the data cannot tell a "
     "parameter, a shock of it says little. A switch there holds volatility at its estimate from the short rate."),
    ("Curves", "The fitted curves on the valuation date, and how each shock moves their yields or prices."),
    ("P&L sheets", "The profit or loss of every position, a sheet for each model."),
    ("Study", "The published tables that this method comes from, worked out again."),
)  # fmt: skip


@dataclass(frozen=True)
class RevaluationInputs:
    history: Rows
    portfolio: Rows
    history_source: str
    portfolio_source: str
    shock: float = 0.25
    parameters: str = "model"
    settlement: float | None = None
    hold_volatility: bool = False


@dataclass(frozen=True)
class Revaluation:
    book: Book
    fits: dict[str, Table]
    results: dict[str, Table]


def revaluation_book(inputs: RevaluationInputs, live: bool) -> Revaluation:
    book = Book("Parameter revaluation", live)
    advice = "Continuous rates, as decimals. Add rows and maturities as you need. Gaps may be blank or ND."
    history = HistoryRange(history_sheet(book, inputs.history, inputs.history_source, advice))
    portfolio = bond_sheet(book, "Portfolio", inputs.portfolio, inputs.portfolio_source, BOND_ADVICE)
    fits = calibration_sheet(book, "Calibration", history, inputs.hold_volatility)

    source = Call("&", history.table.cell(-2), " ", portfolio.cell(-2))
    summary = blocks.page(book, "Summary", book.title, source, 6, first_width=26)
    summary.widths |= dict.fromkeys(range(1, 6), 18)
    row = blocks.section(summary, blocks.FIRST_ROW, "Settings")
    cells = shock_settings(summary, row, inputs.shock, inputs.parameters, inputs.settlement)
    day, rate = _valuation_point(summary, row + 3, history, fits["deterministic"])
    curves = _curves_sheet(book, fits, day, rate, cells)
    results = {
        model: profit_and_loss_sheet(
            book, f"P&L {title}", f"Profit or loss: {title}", curves[model], portfolio, _MOVED[model], cells
        )
        for model, title in MODELS.items()
    }
    _summary(summary, row + 7, fits, results)
    if live:
        guide_sheet(book, PURPOSE, _STEPS)
        study_sheet(book)
    book.arrange("Guide", "Summary")
    return Revaluation(book, fits, results)


def _valuation_point(sheet: Sheet, row: int, history: HistoryRange, fit: Table) -> tuple[Ref, Ref]:
    chosen = blocks.setting(
        sheet, row, "History row to value on", None, "1 for the first row of data. Blank for the latest date."
    )
    cells = []
    for offset, label, column, known, number in (
        (1, "Curve date", history.table.part(1, width=1), "date", styles.DATE),
        (2, "Short rate", history.rates, "short_rate", styles.FINE_RATE),
    ):
        # An empty cell would be read as a rate of zero, so it becomes text, which the curve refuses.
        cell = Call("INDEX", column, chosen)
        picked = Call("IF", Call("<", chosen, 1), "no such row", Call("IF", cell.equals(""), "none in that row", cell))
        formula = Call("IF", chosen.equals(""), lookup(known, fit.curve), picked)
        cells.append(blocks.setting(sheet, row + offset, label, formula, number=number))
    return cells[0], cells[1]


def _curves_sheet(book: Book, fits: dict[str, Table], day: Ref, rate: Ref, cells: ShockCells) -> dict[str, Ref]:
    sheet = blocks.page(book, "Curves", "Curves and sensitivities", "The fitted curves on the valuation date.", 11, 18)
    sheet.widths |= dict.fromkeys(range(2, 8), 15) | {8: 2, 9: 14, 10: 14}
    row = blocks.FIRST_ROW
    longest = blocks.setting(sheet, row, "Chart out to", 10.0, "Years.")
    measure = blocks.setting(
        sheet, row + 1, "Tables show", "yield", "Zero yields, or prices per 1.", choices=("yield", "price")
    )
    tenors = blocks.row_setting(sheet, row + 2, "Maturities", _SENSITIVITY_TENORS)
    frame = blocks.chart_frame(sheet, row + 4)
    row, curves = frame.bottom + 1, {}
    for model, fit in fits.items():
        row = blocks.section(sheet, row, MODELS[model])
        formula = Call("CURVE_SET", Call("CURVE_SET", fit.curve, "short_rate", rate), "date", day)
        curves[model] = blocks.curve_table(sheet, sheet.at(row, 9), formula, rows=9, width=2).curve
        formula = Call("SENSITIVITY", curves[model], tenors, cells.shock, cells.parameters, measure)
        table = blocks.result_table(
            sheet, sheet.at(row), formula, [styles.FINE_RATE] * (1 + 2 * _MOVED[model]), rows=10
        )
        blocks.notes(sheet, sheet.at(table.area.bottom, 0, 1, 11), table)
        row = table.area.bottom + 1
    curve_chart(sheet, blocks.workings(sheet), frame, longest, [(MODELS[m], curve) for m, curve in curves.items()])
    return curves


def _summary(sheet: Sheet, row: int, fits: dict[str, Table], results: dict[str, Table]) -> None:
    row = blocks.section(sheet, row, "Result")
    rows: list[list[Term]] = []
    for model, table in results.items():
        value, totals, here = table.area.cell(1, 1), table.area.part(1, 2, height=1), sheet.at(row + len(rows) + 1)
        figures = [or_gap(figure, value) for figure in (value, Call("MIN", totals), Call("MAX", totals))]
        share = here.cell(0, 2) / Call("ABS", here.cell(0, 1))
        rows.append([MODELS[model], *figures, share, lookup("rmse", fits[model].curve)])
    header = ["Model", "Portfolio value", "Worst shock", "Best shock", "Worst, of value", "Fit error (RMSE)"]
    formats = [styles.GENERAL, styles.MONEY, styles.SIGNED_MONEY, styles.SIGNED_MONEY, styles.PERCENT, styles.RATE]
    area = blocks.formula_table(sheet, sheet.at(row), header, rows, formats)
    frame = blocks.chart_frame(sheet, area.bottom + 1)
    tornado(sheet, blocks.workings(sheet), frame, [(f"{MODELS[m]} ", t.area, _MOVED[m]) for m, t in results.items()])
    kinds = (("fit", fits), ("revaluation", results))
    blocks.all_notes(sheet, frame.bottom + 1, [(f"{MODELS[m]} {what}", of[m]) for m in results for what, of in kinds])
