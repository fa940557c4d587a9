"""Native charts in an .xlsx file."""

from typing import Any

from etti_xl.sheets import styles
from etti_xl.sheets.formulas import Ref
from etti_xl.sheets.model import Chart, Sheet

_TYPES = {
    "lines": {"type": "scatter", "subtype": "straight"},
    "fan": {"type": "scatter", "subtype": "straight"},
    "points": {"type": "scatter"},
    "columns": {"type": "column"},
    "tornado": {"type": "bar"},
}
_TEXT = {"name": styles.FONT, "size": 9, "color": styles.GREY, "bold": False}


def add_chart(workbook: Any, worksheet: Any, sheet: Sheet, chart: Chart) -> None:
    drawn = workbook.add_chart(_TYPES[chart.kind])
    body = chart.source.part(1)
    for column in range(1, body.width):
        colour = chart.colour(column - 1)
        ranges = {"name": chart.source.cell(0, column), "categories": body.col(0), "values": body.col(column)}
        series: dict[str, Any] = {part: _range(area) for part, area in ranges.items()}
        drawn.add_series(series | _look(chart, colour))
    across = _axis(chart.x_title, chart.x_format, grid=False)
    up = _axis(chart.y_title, chart.y_format, grid=True)
    if chart.kind == "tornado":
        across, up = up | {"label_position": "high"}, across | {"reverse": True}
    drawn.set_x_axis(across)
    drawn.set_y_axis(up)
    drawn.set_title({"name": chart.title, "name_font": _TEXT | {"size": 12, "bold": True, "color": styles.NAVY}})
    drawn.set_legend({"position": "bottom", "font": _TEXT} if body.width > 2 else {"none": True})
    drawn.show_hidden_data()
    drawn.set_chartarea({"border": {"color": styles.RULE}})
    frame = chart.frame
    width = 7 * sheet.width_of(frame) + 5 * frame.width
    height = sum(sheet.heights.get(row, 15) for row in range(frame.row, frame.bottom)) * 4 / 3
    drawn.set_size({"width": width - 6, "height": height - 4})
    worksheet.insert_chart(
        frame.row, frame.column, drawn, {"description": chart.title, "x_offset": 1, "y_offset": 2, "object_position": 1}
    )


def _look(chart: Chart, colour: str) -> dict[str, Any]:
    if chart.kind in ("lines", "fan"):
        return {"line": {"color": colour, "width": 1.5}}
    if chart.kind == "points":
        return {"marker": {"type": "circle", "size": 5, "fill": {"color": colour}, "border": {"color": colour}}}
    return {"fill": {"color": colour}, "gap": 50, "overlap": 100 if chart.kind == "tornado" else 0}


def _axis(title: str, number: str, grid: bool) -> dict[str, Any]:
    return {
        "name": title or None,
        "name_font": _TEXT,
        "num_font": _TEXT,
        "num_format": number,
        "label_position": "low",
        "line": {"color": styles.RULE},
        "major_gridlines": {"visible": grid, "line": {"color": styles.PALE}},
    }


def _range(area: Ref) -> list[Any]:
    return [area.sheet, area.row, area.column, area.bottom - 1, area.right - 1]
