"""The bond table: a header row, and a bond or a position on each row below."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import datetime

import numpy as np

from etti_xl.cells.bond_columns import (
    COLUMNS,
    COUPON,
    LIABILITY_NAMES,
    find_columns,
    read_bases,
    read_frequencies,
    read_prices,
)
from etti_xl.cells.dates import read_dates
from etti_xl.cells.grid import Grid
from etti_xl.cells.headers import heads_maturities, without_padding
from etti_xl.cells.limits import MAX_POSITIONS, MAX_TEXT
from etti_xl.cells.names import key
from etti_xl.cells.numbers import read_rates, read_whole, read_within
from etti_xl.cells.tenors import is_date, read_maturities
from etti_xl.cells.values import Cell, is_error, not_a
from etti_xl.core.arrays import Floats, Ints, Mask, iso_date
from etti_xl.core.bonds.cash_flows import Bonds, CashFlows, cash_flows
from etti_xl.core.bonds.day_count import Basis
from etti_xl.core.curves.base import Curve, Domain
from etti_xl.core.curves.nodes import years_label
from etti_xl.core.errors import ElementError, EttiError, located
from etti_xl.core.risk.portfolio import Portfolio
from etti_xl.core.wording import counted, listed, shortened

_AMOUNT = Domain(-1e18, 1e18)
_READERS: dict[str, Callable[[Grid], Floats]] = {
    "maturity": read_maturities,
    "coupon": lambda grid: read_within(grid, COUPON),
    "face": lambda grid: read_within(grid, _AMOUNT, amounts=True),
    "invested": lambda grid: read_within(grid, _AMOUNT, amounts=True),
    "price": read_prices,
    "dirty_price": read_prices,
    "frequency": read_frequencies,
    "basis": read_bases,
    "issue": read_dates,
    "first_coupon": lambda grid: read_dates(grid, future=True),
    "ex_days": lambda grid: read_whole(grid, 0, 27),
    "spread": read_rates,
}


@dataclass(frozen=True)
class BondTable:
    """A table's cells, by column. A column is read only when a result needs it, so others cannot spoil the call."""

    argument: str
    body: Grid
    columns: dict[str, int]

    def read(self, column: str, default: float = np.nan) -> Floats:
        if column not in self.columns:
            return np.full(self.body.height, default)
        cells = self.body.column(self.columns[column])
        with located(self.argument), located(column):
            values = _READERS[column](Grid(cells.cells, cells.rows, cells.columns, (cells.full_shape[0], 1))).ravel()
        return np.where(np.isnan(values), default, values)

    def refuse(self, wrong: Mask, reason: str) -> None:
        if wrong.any():
            raise EttiError(reason, self.argument, f"row {self.body.rows[wrong.argmax()] + 1}")

    @contextmanager
    def naming_rows(self, which: Ints | slice = slice(None)) -> Iterator[None]:
        """Give an error about one of those bonds that bond's row."""
        try:
            yield
        except ElementError as error:
            raise EttiError(error.reason, self.argument, f"row {self.body.rows[which][error.index] + 1}") from None

    def settle(self, settlement: float | None) -> "Holdings":
        maturity, coupon = self.read("maturity"), self.read("coupon")
        frequency, basis = self.read("frequency"), self.read("basis")
        dated = is_date(maturity)
        self.refuse(np.isnan(maturity), "the maturity is blank. Fill it in, or leave the row out of the range.")
        if settlement is None:
            self.refuse(dated, "its maturity is a date, so it needs a settlement date. Give that argument.")
        bonds = Bonds(
            term=np.where(dated, np.nan, maturity),
            maturity=np.where(dated, maturity, np.nan),
            settlement=np.full(len(maturity), settlement or np.nan),
            coupon=np.nan_to_num(coupon),
            frequency=np.nan_to_num(frequency, nan=1).astype(np.int64),
            basis=np.nan_to_num(basis, nan=Basis.ACT_ACT).astype(np.int64),
            redemption=np.full(len(maturity), 100.0),
            issue=self.read("issue"),
            first_coupon=self.read("first_coupon"),
            ex_days=self.read("ex_days", 0.0),
        )
        with self.naming_rows():
            flows = cash_flows(bonds)
        names = self._names(maturity)
        defaults = (np.isnan(coupon), np.isnan(frequency), dated & np.isnan(basis))
        return Holdings(self, names, flows, self._notes(bonds, names, *defaults))

    def _names(self, maturity: Floats) -> list[str]:
        given = self.body.column(self.columns["name"]).flat() if "name" in self.columns else [None] * len(maturity)
        return [
            name if type(name) is str and len(name) <= MAX_TEXT else _name(name, term)
            for name, term in zip(given, maturity.tolist())
        ]

    def _notes(self, bonds: Bonds, names: list[str], no_coupon: Mask, no_frequency: Mask, no_basis: Mask) -> list[str]:
        def some(mask: Mask) -> str:
            return listed([shortened(names[at], 30) for at in np.flatnonzero(mask)], most=3)

        paying, notes = (bonds.coupon > 0) & (bonds.years > 0), []
        if "coupon" not in self.columns and self.argument != "liabilities":
            notes.append(f"The {self.argument} table has no coupon column, so each row is one payment at maturity.")
        elif "coupon" in self.columns and no_coupon.any():
            notes.append(f"The coupon is blank, and so taken as 0, for {some(no_coupon)}.")
        if count := int((paying & no_frequency).sum()):
            notes.append(f"No frequency is given for {counted(count, 'coupon bond')}, so coupons are taken as annual.")
        if count := int((paying & no_basis).sum()):
            notes.append(f"No basis is given for {counted(count, 'coupon bond')}, so days are counted ACT/ACT.")
        if (matured := bonds.years <= 0).any():
            notes.append(f"Matured on or before settlement, and worth nothing: {some(matured)}.")
        if (high := bonds.coupon > 0.25).any():
            notes.append(f"The coupon is above 25% a year for {some(high)}. Coupons are decimals: 0.5 means 50%.")
        return notes


@dataclass(frozen=True)
class Holdings:
    """A bond table on its settlement date."""

    table: BondTable
    names: list[str]
    flows: CashFlows
    notes: list[str]

    @property
    def live(self) -> Mask:
        return self.flows.bonds.years > 0

    def dirty_prices(self) -> Floats:
        """Per 100, with NaN where the table has no price."""
        clean, dirty = self.table.read("price") + self.flows.accrued, self.table.read("dirty_price")
        self.table.refuse(
            self.live & (np.abs(clean - dirty) > 0.01),
            "price plus accrued interest is not dirty_price. Check the settlement date and the terms, or "
            "keep one price.",
        )
        prices = np.where(np.isnan(clean), dirty, clean)
        self.table.refuse(self.live & (prices <= 0), "the price with accrued interest is not above 0. Check it.")
        per_one = self.live & (prices < 2) & (self.flows.total(self.flows.amounts * 0.7**self.flows.years) > 2 * prices)
        self.table.refuse(per_one, "the price looks like a price per 1. Prices are per 100 of face: multiply by 100.")
        return prices

    def per_hundred(self) -> Portfolio:
        return Portfolio(self.flows, np.full(len(self.names), 100.0), self.table.read("spread", 0.0))

    def portfolio(self, curve: Curve | None) -> Portfolio:
        """An amount `invested` buys at the row's price, or else at the curve's."""
        face, invested, unit = self.table.read("face"), self.table.read("invested"), self.per_hundred()
        self.table.refuse(np.isnan(face) & np.isnan(invested), "there is no amount. Fill in a face or invested column.")
        self.table.refuse(~np.isnan(face + invested), "both face and invested are given. Keep one of them.")
        if (bought := np.isnan(face)).any():
            prices = self.dirty_prices()
            if curve is not None:
                prices = np.where(np.isnan(prices), unit.values(curve), prices)
            self.table.refuse(
                bought & self.live & ~(prices > 0), "an amount invested needs a price. Give one, or face."
            )
            face = np.where(bought, np.where(self.live, 100 * invested / prices, 0.0), face)
        return Portfolio(self.flows, face, unit.spread)


def read_liabilities(grid: Grid) -> BondTable:
    """A bond table with looser names, or two columns of maturity and amount without a header."""
    used = without_padding(grid).trimmed()
    if used.width == 2 and not any(map(heads_maturities, used.row(0))):
        return BondTable("liabilities", used, {"maturity": 0, "face": 1})
    return read_bond_table(grid, "liabilities", LIABILITY_NAMES)


def read_bond_table(grid: Grid, argument: str, loose: Mapping[str, str] | None = None) -> BondTable:
    if is_error(first := grid.row(0)[0]):
        raise EttiError(not_a(first, "a table", ""))
    grid = without_padding(grid)
    for top in range(min(grid.height, 12)):
        if "maturity" in (columns := find_columns(grid.row(top), loose)):
            break
    else:
        raise EttiError(
            f"no header row names a maturity column. Include the header, with names from: {', '.join(COLUMNS)}."
        )
    body = grid.part(slice(top + 1, None))
    body = body.part(np.flatnonzero(body.filled[:, list(columns.values())].any(axis=1)))
    if body.height and is_total(body.row(body.height - 1), columns):
        body = body.part(slice(0, -1))
    if not body.height:
        raise EttiError("the table has a header and no bonds. Select the rows below it too.")
    if body.height > MAX_POSITIONS:
        raise EttiError(f"there are {body.height:,} positions, and the limit is {MAX_POSITIONS:,}. Split the table.")
    return BondTable(argument, body, columns)


def is_total(row: list[Cell], columns: dict[str, int]) -> bool:
    """Whether a last row is the table's own sum."""
    maturity = row[columns["maturity"]]
    labels = [cell for cell in row if isinstance(cell, str) and key(cell) in ("total", "totals", "suma", "summe")]
    return bool(labels) and (maturity is None or maturity in labels)


def _name(given: Cell, maturity: float) -> str:
    if given is None:
        return iso_date(maturity) if maturity > 100 else years_label(maturity)
    if isinstance(given, datetime):
        return str(given.date())
    return f"{given:.15g}" if isinstance(given, float) else shortened(str(given), MAX_TEXT)
