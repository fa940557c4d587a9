"""The sizes beyond which input is refused."""

from etti_xl.core.errors import EttiError

MAX_CELLS = 5_000_000
MAX_POSITIONS = 60_000
MAX_RESULT_ROWS = 65_535
MAX_RESULT_COLUMNS = 16_384
MAX_RESULT_CELLS = 2_000_000
MAX_TEXT = 255
MAX_FILE_BYTES = 100_000_000
MAX_UNPACKED_BYTES = 500_000_000


def check_result_size(rows: int, columns: int) -> None:
    for size, limit, unit in (
        (rows, MAX_RESULT_ROWS, "rows"),
        (columns, MAX_RESULT_COLUMNS, "columns"),
        (rows * columns, MAX_RESULT_CELLS, "cells"),
    ):
        if size > limit:
            raise EttiError(f"the result would have {size:,} {unit}, and the limit is {limit:,}. Split the job.")
