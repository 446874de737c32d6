"""Figures as data. A chart is drawn in the workbook and the report; a drawing, mostly in the report."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

from calcsheets.working.expr import Expr
from calcsheets.working.reports import Report
from calcsheets.working.tables import Column

Point: TypeAlias = tuple[float, float]
Pen: TypeAlias = Literal["member", "ghost", "load", "reaction", "M", "V", "N", "compression", "shape", "note"]


@dataclass(frozen=True)
class Series:
    """None in x and y breaks the line. Expressions make the chart live; plain numbers are the engine's."""

    name: str
    x: Sequence[Expr | float | None]
    y: Sequence[Expr | float | None]
    style: Literal["line", "dashed", "points", "line and points", "small"] = "line"
    pen: Pen | None = None  # by default, the next colour
    labels: Sequence[str] = ()  # a name for each point
    values: Sequence[Expr] = ()  # or a value to write at each, in the workbook. Their type may be "small"
    marker: Literal["circle", "triangle"] = "circle"  # of its points
    in_key: bool = True  # of a report's chart. One that explains itself is left out


def supports_along(places: Sequence[Expr | float]) -> Series:
    """The supports of a level structure, on the axis of a graph."""
    return Series("Supports", places, [0.0] * len(places), "points", "member", marker="triangle", in_key=False)


def series_of_lines(name: str, lines: Iterable[Sequence[tuple[Any, Any]]], pen: Pen) -> Series:
    """Lines as one series. One that starts where the last ended runs on, or LibreOffice would drop its start."""
    points: list[tuple[Any, Any]] = []
    for line in lines:
        if not points:
            points += line
        elif points[-1] == line[0]:
            points += line[1:]
        else:
            points += [(None, None), *line]
    return Series(name, [x for x, _ in points], [y for _, y in points], pen=pen)


@dataclass(frozen=True)
class Chart:
    title: str
    x: Column
    y: Column
    series: Sequence[Series]
    equal_scale: bool = False  # a picture of a structure: one scale in x and y, and no axes
    box: tuple[float, float, float, float] | None = (
        None  # left, right, bottom and top, if they are not to follow the data
    )
    log_x: bool = False
    log_y: bool = False
    in_report: bool = True
    report: Report = "standard"  # the shortest report that prints it
    y_down: bool = False  # positive values are plotted downwards, as sagging moments always are


@dataclass(frozen=True)
class Line:
    points: Sequence[Point]
    pen: Pen = "member"
    filled: bool = False
    weight: float | None = None  # its thickness in points, if not that of its pen


@dataclass(frozen=True)
class Label:
    """Text near a point. It is placed so as to touch no other label, if possible on the side ``towards``."""

    at: Point
    text: str
    pen: Pen = "note"
    towards: Point = (0.0, 1.0)
    boxed: bool = False
    bold: bool = False  # a governing value
    optional: bool = False  # it is left out if there is no room close to its point
    along: tuple[Point, Point] | None = None  # the ends of a bar, along which it is written if it fits
    clear: float = 0.0  # points by which it starts further off, to pass a symbol


@dataclass(frozen=True)
class Mark:
    """A symbol of fixed size on the page. ``towards`` points to the ground, or along an arrow to its tip ``at``."""

    at: Point
    kind: Literal[
        "node",
        "hinge",
        "fixed",
        "pinned",
        "roller",
        "guided",
        "no turn",
        "spring",
        "coil",
        "arrow",
        "clockwise",
        "anticlockwise",
    ]
    towards: Point = (0.0, -1.0)
    pen: Pen = "member"
    text: str = ""
    longer: float = 0.0  # points added to an arrow, so that it reaches through the line loads


@dataclass(frozen=True)
class Band:
    """A line load between two points. Its depths, and its lift clear of other loads, are in points on the page."""

    start: Point
    end: Point
    depths: tuple[float, float]  # a negative one acts against ``way``
    way: Point  # in which the load acts
    side: Point  # on which it is drawn
    lift: float = 0.0
    text: str = ""


@dataclass(frozen=True)
class Dimensions:
    """A chain of dimensions under the structure (axis 0) or to its left (axis 1)."""

    axis: int
    stations: Sequence[float]
    unit: str = ""


Item: TypeAlias = Line | Label | Mark | Band | Dimensions


@dataclass(frozen=True)
class Drawing:
    """A picture of a structure at equal scale. Its items are made only if it is drawn."""

    title: str
    items: Callable[[], Sequence[Item]]
    name: str = ""  # what ``result.plot`` calls it
    case: str = ""
    in_report: bool = True
    report: Report = "standard"  # the shortest report that prints it
    in_workbook: bool = False  # as a picture, which does not follow an edit
