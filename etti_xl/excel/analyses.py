"""The buttons that add a sheet of live formulas over the user's ranges."""

from collections.abc import Iterable

from etti_xl.excel import ranges
from etti_xl.excel.desk import Desk
from etti_xl.sheets.blocks import Table
from etti_xl.sheets.calibration import calibration_sheet
from etti_xl.sheets.console import raise_if_all_fail
from etti_xl.sheets.curve_fitting import fitting_sheets
from etti_xl.sheets.profit_and_loss import profit_and_loss_sheet
from etti_xl.sheets.risk import immunization_sheet, key_rate_sheet, risk_sheet
from etti_xl.sheets.short_rate import series_sheets

_HOLD = "These yields cannot tell the volatility. Hold it at its estimate from the short rate's own history?"
_POSITIONS = "Select the portfolio, with its header row."


def calibrate(desk: Desk) -> None:
    area = desk.selected_table("Select the history with its header: dates, the short rate, and zero yields.")
    history = ranges.history_range(desk, area)
    desk.progress("calibrating")
    name = desk.free_name("Calibration")
    fits = calibration_sheet(desk.plan, name, history)
    untold = any("ESTIMATE" in str(desk.plan.values.one(fit.notes)) for fit in fits.values() if fit.notes)
    if untold and history.dated and desk.ask_choice(_HOLD, ("yes", "no"), "yes") == "yes":
        desk.plan.remove(name)
        fits = calibration_sheet(desk.plan, name, history, hold=True)
    _add(desk, fits.values())


def analyse_series(desk: Desk) -> None:
    history = ranges.series_range(desk, desk.selected_table("Select the dates and the short rates."))
    step = None if history.dated else desk.ask_text("There are no dates. Type the time between rows, such as 1M or 1W.")
    desk.progress("estimating")
    _add(desk, series_sheets(desk.plan, [*map(desk.free_name, ("Series", "Models", "Forecast"))], history, step))


def revalue(desk: Desk) -> None:
    portfolio = desk.selected_table(_POSITIONS)
    curve, table = ranges.ask_curve(desk)
    settlement = ranges.ask_settlement(desk, portfolio, table.date)
    desk.progress("revaluing")
    name, count = desk.free_name("Revaluation"), len(table.curve.shockable())
    _add(desk, [profit_and_loss_sheet(desk.plan, name, "Profit or loss", curve, portfolio, count, settlement)])


def fit_curve(desk: Desk) -> None:
    bonds = desk.selected_table("Select the bonds and their prices, with their header row.")
    settlement = ranges.ask_settlement(desk, bonds, None)
    desk.progress("fitting")
    _add(
        desk,
        fitting_sheets(desk.plan, [*map(desk.free_name, ("Fitted curves", "Fits", "Residuals"))], bonds, settlement),
    )


def risk(desk: Desk) -> None:
    portfolio = desk.selected_table(_POSITIONS)
    curve, table = ranges.ask_curve(desk)
    settlement = ranges.ask_settlement(desk, portfolio, table.date)
    desk.progress("measuring risk")
    at, positions = risk_sheet(desk.plan, desk.free_name("Risk"), curve, portfolio, settlement)
    key_rate_sheet(desk.plan, desk.free_name("Key rates"), at)
    _add(desk, [positions])


def immunize(desk: Desk) -> None:
    bonds = desk.selected_table("Select the bonds to choose from, with their header row.")
    liabilities = desk.ask_table("Select the liabilities: a column of maturities and one of amounts.")
    curve, table = ranges.ask_curve(desk)
    settlement = ranges.ask_settlement(desk, bonds, table.date, liabilities)
    desk.progress("immunizing")
    _add(desk, [immunization_sheet(desk.plan, desk.free_name("Immunization"), curve, bonds, liabilities, settlement)])


def _add(desk: Desk, main_tables: Iterable[Table]) -> None:
    raise_if_all_fail(desk.plan, main_tables)
    desk.add_sheets()
