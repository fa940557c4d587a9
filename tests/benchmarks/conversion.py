"""xlwings' own conversion of a large range, beside the raw values that our UDFs take. COM itself is not measured."""

import numpy as np

from tests.benchmarks import cells
from tests.benchmarks.timing import side_by_side
from tests.hosts.pywin32_stub import server


def run():
    link = server()
    from xlwings import conversion

    arguments = (0.03, cells.as_range(np.linspace(0.01, 30, 60_000)), 0.2, 0.05, 0.01)
    result = link.CallUDF("etti_xl.excel.udfs", "VASICEK_PRICE", arguments)

    def converted():
        return conversion.read(None, arguments[1], {"ndim": 2}), conversion.write(result, None, {})

    (whole, theirs), _ = side_by_side(lambda: link.CallUDF("etti_xl.excel.udfs", "VASICEK_PRICE", arguments), converted)
    print(f"`VASICEK_PRICE` on 60,000 cells by CallUDF takes {whole * 1e3:.0f} ms. xlwings' default conversion of the")
    print(f"same cells and result would add {theirs * 1e3:.0f} ms, or {theirs / whole:.1f} times as much.\n")
    return True
