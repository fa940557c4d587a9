"""Where a history lies in a sheet: its column of dates, its rows of data, and the headings above them."""

import re
from collections import Counter
from dataclasses import dataclass
from datetime import datetime

from etti_xl.cells.date_text import readings
from etti_xl.cells.names import plain
from etti_xl.cells.number_text import parse_number
from etti_xl.cells.values import Cell, Rows, is_gap, not_a
from etti_xl.core.errors import EttiError
from etti_xl.files.headings import DATE_WORDS
from etti_xl.files.tables import NoTableError

_MOST_TITLE_ROWS = 100
_LOOKS_LIKE_A_DATE = re.compile(r"\s*\d{1,4}[-/. ]\w{1,9}[-/. ]\d{1,4}\s*")


@dataclass(frozen=True)
class Layout:
    """Rows are counted from 0. `headings` holds each column's, nearest the data first."""

    date_column: int
    data_rows: list[int]
    names: list[str]
    headings: list[list[str]]
    titles: list[str]
    skipped_rows: int


def find_layout(rows: Rows) -> Layout:
    column = _date_column(rows)
    dated = [at for at, row in enumerate(rows) if is_date(row[column])]
    # A title may be a date too, so the data start below the last row of words that has most dates under it.
    start = min(dated[len(dated) // 2], _MOST_TITLE_ROWS)
    worded = [at for at in range(start) if not is_date(rows[at][column]) and _is_header(rows[at], column)]
    first = next((at for at in dated if any(_is_number(cell) for cell in _others(rows[at], column))), dated[0])
    header = max((at for at in worded if at < first), default=-1)
    if (
        any(first < at for at in worded)
        and first == dated[0]
        and len(dated) > 2
        and dated[1] > min(at for at in worded if at > first)
    ):
        header = max(at for at in worded if at < dated[1])
    data = [at for at in dated if at > header]
    taken, skipped = set(data), 0
    for at in range(header + 1, len(rows)):
        if at not in taken and any(cell is not None for cell in rows[at]):
            _check_holds_no_data(rows, at, column, header, inside=data[0] < at < data[-1])
            skipped += 1
    top = [[_words(cell) for cell in row] for row in rows[: header + 1]]
    titles = [text for row in top if not any(_others(row, column)) for text in row if text]
    top = [row for row in top if any(_others(row, column))]
    headings = [[row[at] for row in reversed(top) if row[at]] for at in range(len(rows[0]))]
    if top:
        titles += [text for text in headings[column] if text] + [
            r[at] for r in top[:-1] for at in [_lone(r)] if at >= 0
        ]
    return Layout(column, data, _names(top, column, len(rows[0])), headings, titles, skipped)


def is_date(cell: Cell) -> bool:
    if isinstance(cell, str):
        if not (len(cell) == 5 and cell.isdecimal()):
            return any(readings(cell))
        cell = float(cell)
    if type(cell) is float:  # a serial number from 1927 to 2099, or a number such as 20250304
        return 10_000 <= cell <= 73_050 or (19e6 < cell < 21e6 and any(readings(f"{cell:.0f}")))
    return isinstance(cell, datetime)


def _date_column(rows: Rows) -> int:
    filled = [row for row in rows if row.count(None) < len(row)]
    sample = filled[:: max(len(filled) // 200, 1)]
    found = []
    for column in range(len(rows[0])):
        dates = [row[column] for row in sample if is_date(row[column])]
        # An amount can pass for a serial number, so written dates come first.
        written = sum(not _is_number(cell) for cell in dates) > len(dates) / 2
        found.append((len(dates), written, len(set(dates)) > 1))
    most = max(count for count, _, _ in found)
    if not most or len(rows[0]) < 2:
        raise NoTableError("no column of dates with rates beside it was found. A history needs a row for each date.")
    candidates = [column for column, (count, _, _) in enumerate(found) if count >= 0.5 * most and count]
    return max(
        candidates, key=lambda column: (found[column][2], found[column][1], found[column][0] >= most - 2, -column)
    )


def _is_header(row: list[Cell], column: int) -> bool:
    others = [cell for cell in _others(row, column) if not is_gap(cell)]
    if not others or (isinstance(row[column], str) and _LOOKS_LIKE_A_DATE.fullmatch(str(row[column]))):
        return False
    # Maturities in years may head the columns as bare numbers, beside a word over the dates or none.
    return not all(map(_is_number, others)) or not any(map(str.isdigit, _words(row[column])))


def _check_holds_no_data(rows: Rows, at: int, column: int, header: int, inside: bool) -> None:
    row = rows[at]
    if not any(map(_is_number, _others(row, column))) or (header >= 0 and row == rows[header]):
        if (
            inside
            and header >= 0
            and row != rows[header]
            and _is_header(row, column)
            and DATE_WORDS.search(plain(_words(row[column])))
        ):
            raise EttiError(
                "a second table starts here, with other headings. Keep one table in the file.", f"row {at + 1}"
            )
        return
    label = _words(row[column])
    if inside or label[:1].isdigit() or (not label and is_date(rows[at - 1][column])):
        raise EttiError(not_a(row[column], "a date", "Mend it, or delete the row."), f"row {at + 1}")


def _names(top: list[list[str]], column: int, width: int) -> list[str]:
    """From the row whose date column is headed as such, or else the first full one, and made distinct."""
    if not top:
        return [f"column {at + 1}" for at in range(width)]
    fullest = max(sum(map(bool, _others(row, column))) for row in top)
    full = [row for row in top if sum(map(bool, _others(row, column))) >= max(fullest - 1, fullest / 2 + 0.1)]
    labelled = [row for row in full if DATE_WORDS.search(plain(row[column])) and "unit" not in plain(row[column])]
    chosen = (
        labelled[-1] if labelled else max(full, key=lambda row: (len(set(_others(row, column))), len(row[column]) < 30))
    )
    names = [name or next((row[at] for row in top if row[at]), "") for at, name in enumerate(chosen)]
    for row in reversed(top):
        counts, spread = Counter(names), ""
        for at, name in enumerate(names if row is not chosen else ()):
            spread = row[at] or spread  # a merged heading is written over its first column alone
            if name and counts[name] > 1 and at != column:
                names[at] = f"{spread} {name}".strip()
    counts = Counter(names)
    return [f"{name} (column {at + 1})" if name and counts[name] > 1 else name for at, name in enumerate(names)]


def _lone(row: list[str]) -> int:
    """Where a row's one text is, or -1."""
    filled = [at for at, text in enumerate(row) if text]
    return filled[0] if len(filled) == 1 else -1


def _others(row: list[str] | list[Cell], column: int) -> list[Cell]:
    return [*row[:column], *row[column + 1 :]]


def _is_number(cell: Cell) -> bool:
    return type(cell) is float or (isinstance(cell, str) and parse_number(cell) is not None)


def _words(cell: Cell) -> str:
    return "" if cell is None else f"{cell:g}" if isinstance(cell, float) else " ".join(str(cell).split())
