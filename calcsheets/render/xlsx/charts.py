"""Native charts, which draw from cells and so follow the formulas."""

from collections.abc import Sequence
from typing import Any

from calcsheets.model.units import Units
from calcsheets.render.numbers import axis_title, cell_factor
from calcsheets.render.pens import COLOURS, PENS
from calcsheets.render.xlsx.book import FAINT, INK, Book
from calcsheets.render.xlsx.chart_data import ChartData, Drawn, Peak
from calcsheets.render.xlsx.layout import CHART_DATA, PlacedTable
from calcsheets.render.xlsx.pictures import TITLE_PIXELS, extent
from calcsheets.working.expr import Expr
from calcsheets.working.symbols import plain
from calcsheets.working.tables import Column, value_of

_MOST_SERIES = 250  # Excel takes 255
_WEIGHTS = {"member": 1.75, "load": 0.9, "note": 1.0}  # of lines, in points, if not the usual
_MARKER_SIZES = {"circle": 5, "triangle": 9}
_NO_MARKER = {"marker": {"type": "none"}}


class ChartWriter:
    """``placed`` is where the data's table stands on the hidden tab."""

    def __init__(self, book: Book, data: ChartData, placed: PlacedTable) -> None:
        self.book, self.data, self.placed, self.chart = book, data, placed, data.chart
        self.factors = [cell_factor(axis, None, book.inputs.units) for axis in (self.chart.x, self.chart.y)]

    def insert(self, sheet: Any, row: int, column: int, size: tuple[int, int]) -> None:
        chart, drawn = self.chart, self.book.workbook.add_scatter_chart()
        named = [self._series(one, index) for index, one in enumerate(self.data.drawn) if not one.has_values]
        unnamed = [self._peak(peak) for peak in self.data.peaks]
        for one in self.data.drawn:
            if one.has_values:
                unnamed += [self._value(one, index) for index in range(len(one.x))]
        every = [*named, *unnamed][:_MOST_SERIES]
        for series in every:
            drawn.add_series(series)
        drawn.set_title({"name": _caption(chart.title), "name_font": {"size": 10, "color": INK}})
        drawn.show_blanks_as("gap")
        drawn.show_hidden_data()
        drawn.set_chartarea({"border": {"color": FAINT}})
        if chart.equal_scale or len(named) < 2:
            drawn.set_legend({"none": True})
        else:
            drawn.set_legend({"position": "bottom", "delete_series": list(range(len(named), len(every)))})
        across, up = self._scaled_axes(drawn, size) if chart.equal_scale else self._graph_axes()
        drawn.set_x_axis(across)
        drawn.set_y_axis(up)
        sheet.add_chart(row, column, drawn, size, plain(chart.title))

    def _cells(self, column: int, first: int, count: int) -> list[Any]:
        top = self.placed.header + 1 + first
        return [CHART_DATA, top, column, top + count - 1, column]

    def _points(self, column: int, first: int, xs: Sequence[Any], ys: Sequence[Any]) -> dict[str, Any]:
        return {
            "categories": self._cells(column, first, len(xs)),
            "values": self._cells(column + 1, first, len(ys)),
            "categories_data": _stored(xs, self.factors[0]),
            "values_data": _stored(ys, self.factors[1]),
        }

    def _series(self, one: Drawn, index: int) -> dict[str, Any]:
        series = one.series
        colour = PENS[series.pen] if series.pen else COLOURS[index % len(COLOURS)]
        found = self._points(one.column, 0, one.x, one.y) | {"name": _caption(series.name)} | _NO_MARKER
        dashes = "dash" if series.style == "dashed" else "solid"
        found["line"] = {"color": colour, "width": _WEIGHTS.get(series.pen or "", 1.5), "dash_type": dashes}
        if series.style == "points":
            found["line"] = {"none": True}
        if "points" in series.style:
            found["marker"] = {
                "type": series.marker,
                "size": _MARKER_SIZES[series.marker],
                "fill": {"color": colour},
                "border": {"color": colour},
            }
        if series.labels:  # spaces move a name to the right, clear of both a column and a beam
            names = [{"value": _caption("\u00a0" * (2 * len(name) + 7) + name)} for name in series.labels]
            found["data_labels"] = {"value": True, "custom": names, "position": "below", "font": {"size": 9}}
        return found

    def _labelled(self, row: int, column: int, colour: str, position: str) -> dict[str, Any]:
        """A series of one point shows a cell as its name, which is the only label that every program keeps live."""
        digits, value = self.placed.measured.digits[row][column], value_of(self.placed.table.rows[row][column])
        font = {"size": 9, "color": colour}
        return _NO_MARKER | {
            "name": self._cells(column, row, 1)[:3],
            "name_data": [digits.cell_text(value) if digits else str(value)],
            "line": {"none": True},
            "data_labels": {"series_name": True, "position": position, "font": font, "fill": {"color": "#FFFFFF"}},
        }

    def _value(self, one: Drawn, index: int) -> dict[str, Any]:
        found = self._labelled(index, one.column + 2, PENS[one.series.pen or "note"], "center")
        if one.series.style == "small":
            found["data_labels"]["font"]["size"] = 8
        return found | self._points(one.column, index, one.x[index : index + 1], one.y[index : index + 1])

    def _peak(self, peak: Peak) -> dict[str, Any]:
        is_upper = (peak.function == "MAX") != self.chart.y_down
        found = self._labelled(0, peak.column + 1, INK, "above" if is_upper else "below")
        marker = {"type": "circle", "size": 5, "fill": {"color": INK}, "border": {"color": INK}}
        return found | self._points(peak.column, 0, [peak.x], [peak.y]) | {"marker": marker}

    def write_live_peaks(self, sheet: Any) -> None:
        """On the hidden tab, formulas take the place of the peaks as solved."""

        def column_of(one: Drawn, offset: int) -> str:
            first, last = (self.placed.address(row, one.column + offset) for row in (0, len(one.x) - 1))
            return first.seen_from(CHART_DATA, last)

        lines = self.data.lines
        for peak in self.data.peaks if self.data.has_live_peaks else ():
            across, up = self.placed.address(0, peak.column), self.placed.address(0, peak.column + 1)
            place = "0"
            for one in reversed(lines[:30]):
                place = f"IFERROR(INDEX({column_of(one, 0)},MATCH({up.cell},{column_of(one, 1)},0)),{place})"
            value = f"{peak.function}({','.join(column_of(one, 1) for one in lines[:30])})"
            for offset, (at, formula, stored) in enumerate(((across, place, peak.x), (up, value, peak.y))):
                style = self.book.style(digits=self.placed.measured.digits[0][peak.column + offset])
                self.book.formula(sheet, at.row, at.column, f"={formula}", style, stored * self.factors[offset])

    def _graph_axes(self) -> tuple[dict[str, Any], dict[str, Any]]:
        chart, units = self.chart, self.book.inputs.units
        across, up = _axis(chart.x, chart.log_x, units), _axis(chart.y, chart.log_y, units)
        if chart.box:
            across |= {"min": chart.box[0], "max": chart.box[1]}
            up |= {"min": chart.box[2], "max": chart.box[3]}
        if chart.y_down:
            up["reverse"], across["label_position"] = True, "high"
        return across, up

    def _scaled_axes(self, drawn: Any, size: tuple[int, int]) -> tuple[dict[str, Any], dict[str, Any]]:
        """Unseen, with their limits widened to the shape of the plot so that x and y share one scale."""
        top = TITLE_PIXELS / size[1]
        plot = {"x": 0.01, "y": top - 0.01, "width": 0.98, "height": 1 - top}
        drawn.set_plotarea({"layout": plot})
        aspect = size[0] * plot["width"] / (size[1] * plot["height"])
        left, right, bottom, top = extent(self.chart)
        half = max(right - left, (top - bottom) * aspect) / 2
        x, y = (left + right) / 2, (bottom + top) / 2
        unseen = {"visible": False, "major_gridlines": {"visible": False}}
        return unseen | {"min": x - half, "max": x + half}, unseen | {
            "min": y - half / aspect,
            "max": y + half / aspect,
        }


def _stored(values: Sequence[Expr | float | None], factor: float) -> list[str | None]:
    """The chart's own copy of its data. XlsxWriter's would make a gap 0 in y, and all of x text."""
    return [None if value is None else f"{value_of(value) * factor:.16g}" for value in values]


def _caption(text: str) -> str:
    """XlsxWriter takes a name with "!" after a word, or a leading "=", for a reference to a cell."""
    return plain(text).replace("!", "ǃ").replace("=", "\u200b=", text.startswith("="))[:250]


def _axis(column: Column, log: bool, units: Units) -> dict[str, Any]:
    axis = {
        "name": _caption(axis_title(column, units)),
        "name_font": {"bold": False},
        "major_gridlines": {"visible": True, "line": {"color": FAINT}},
        "label_position": "low",
        "num_format": "General",
    }
    return axis | {"log_base": 10} if log else axis
