"""The calibration sheet: three short-rate models side by side, against one history."""

from dataclasses import dataclass

from etti_xl.sheets import blocks, styles
from etti_xl.sheets.blocks import Table
from etti_xl.sheets.charts import sampled
from etti_xl.sheets.formulas import Call, Ref, or_gap
from etti_xl.sheets.model import Book, Chart, Sheet

MODELS = {"deterministic": "Deterministic", "vasicek": "Vasicek", "cir": "CIR"}
_BLOCK = 6
_CURVE_ROWS = 12


@dataclass(frozen=True)
class HistoryRange:
    """A table with a header row: dates if it is `dated`, then the short rate, then a column per maturity."""

    table: Ref
    dated: bool = True

    @property
    def dates(self) -> Ref | None:
        return self.table.part(1, width=1) if self.dated else None

    @property
    def rates(self) -> Ref:
        return self.table.part(1, int(self.dated), width=1)

    @property
    def short_rates(self) -> Ref:
        return self.table.part(1, width=1 + self.dated)

    @property
    def maturities(self) -> Ref:
        return self.table.part(0, 1 + self.dated, height=1)

    @property
    def yields(self) -> Ref:
        return self.table.part(1, 1 + self.dated)


def calibration_sheet(book: Book, name: str, history: HistoryRange) -> dict[str, Table]:
    """Returns each model's curve table."""
    subtitle = "The best fit of each model to all dates and maturities, with Newey-West standard errors."
    sheet = blocks.page(book, name, "Calibration", subtitle, len(MODELS) * _BLOCK - 1, first_width=18)
    shown = blocks.setting(
        sheet, blocks.FIRST_ROW, "Maturity to chart", None, "1 for the first, and so on. Blank for the last."
    )
    data = (history.short_rates, history.maturities, history.yields)
    frame = blocks.chart_frame(sheet, blocks.FIRST_ROW + 3)
    fits = {}
    for column, (model, title) in zip(range(0, sheet.printed_columns, _BLOCK), MODELS.items()):
        sheet.widths |= {column + 2: 11, column + 3: 10, column + 4: 12, column + 5: 2}
        row = blocks.section(sheet, frame.bottom + 1, title, column, _BLOCK - 1)
        fit = blocks.curve_table(sheet, sheet.at(row, column), Call("CALIBRATE", model, *data), _CURVE_ROWS)
        fits[model] = blocks.notes(sheet, sheet.at(fit.area.bottom, column, 1, _BLOCK - 1), fit, lines=9)
        row = blocks.section(sheet, fit.area.bottom + 1, f"{title}: errors by maturity", column, _BLOCK - 1)
        formats = [styles.FOUR_PLACES, styles.FINE_RATE, styles.FINE_RATE, styles.COUNT]
        blocks.result_table(sheet, sheet.at(row, column), Call("FIT_STATS", fit.curve, *data), formats)
    _fitted_chart(sheet, frame, history, fits, shown)
    return fits


def _fitted_chart(sheet: Sheet, frame: Ref, history: HistoryRange, fits: dict[str, Table], shown: Ref) -> None:
    at = blocks.workings(sheet)
    last = Call("COUNTA", history.maturities)
    column = sheet.put(at.cell(0, 1), Call("IF", shown.equals(""), last, shown), styles.Style('"column" 0'))
    maturity = sheet.put(at.cell(0, 2), Call("INDEX", history.maturities, 1, column), styles.RIGHT)
    sheet.put(frame.cell(-1), Call("&", "The chart shows the yield at a maturity of ", maturity, "."), styles.HINT)
    table = sampled(sheet, at, history.dates, history.rates, [("Observed", history.yields, column)])
    rates = table.part(1, 1, width=1)
    series = [
        (MODELS[model], or_gap(Call("CURVE_ZERO", fit.curve, maturity, "continuous", rates), rates))
        for model, fit in fits.items()
    ]
    source = blocks.series_table(sheet, table.cell(0, 4), table.col(2), series, styles.RATE)
    x_title, x_format = ("Date", "mmm yyyy") if history.dated else ("Row", styles.COUNT)
    sheet.charts.append(
        Chart("lines", source, frame, "Observed and fitted yields", x_title, "Continuous, % a year", x_format, "0.0%")
    )
