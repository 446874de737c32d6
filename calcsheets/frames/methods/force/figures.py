"""The diagrams of the primary system under the loads and under each unit force: drawn, and as live charts."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from calcsheets.frames.balances.forces import Forces, State
from calcsheets.frames.drawings import diagram, outline
from calcsheets.frames.drawings.box import Box, Labels, Steps, extent
from calcsheets.frames.drawings.live_peaks import FEW_MEMBERS, Peak, PeakLabels
from calcsheets.frames.live.parts import Member, Vector
from calcsheets.frames.methods.force.asked import Asked
from calcsheets.frames.methods.force.redundants import Redundant
from calcsheets.model.frame import Frame
from calcsheets.working.document import Block, Sheet, Working
from calcsheets.working.expr import ZERO, Expr, as_expr, largest, minimum, smallest
from calcsheets.working.figures import Chart, Drawing, Item, Label, Mark, Series
from calcsheets.working.symbols import plain, sub

STEPS = 12  # along a member with a line load
MOST_DRAWN = 24
MOST_CHARTS = 14
MOST_POINTS = 1_500  # in one chart
Curve = list[tuple[Expr, Expr]]  # distances along a member, and values


@dataclass
class Figure:
    forces: Forces
    state: State
    quantity: str  # M or N
    unit_load: Asked | None = None

    @property
    def title(self) -> str:
        state, side = self.state, ", on the tension side" if self.quantity == "M" else ", tension positive"
        if self.unit_load is not None:
            return f"{self.quantity} under a unit load for {state.tag}: {self.unit_load.name}{side}"
        return f"{sub(self.quantity, '0' if state.case else state.tag)}: primary system under {state.title}{side}"

    def stations(self, member: Member) -> list[Expr]:
        """Distances inside the member, in no order, that show its curve. A jump has one on each side."""
        loads = self.state.case.loads[member.index] if self.state.case else None
        found = [member.L * (step / STEPS) for step in range(1, STEPS)] if loads and loads.lines else []
        points = [(p.at, p.couple if self.quantity == "M" else p.along) for p in loads.points] if loads else []
        parts = self.unit_load.within if self.unit_load else []
        points += [(p.x, p.couple if self.quantity == "M" else p.along) for p in parts if p.member is member]
        for at, jump in points:
            found.append(at)
            if not jump.is_zero:
                found.append(minimum([at + 1e-9 * member.L, member.L]))
        return found

    def curve(self, member: Member, inside: list[Expr]) -> Curve:
        return [(x, self._value(member, x)) for x in (ZERO, *inside, member.L)]

    def _value(self, member: Member, x: Expr) -> Expr:
        case, sense = self.state.case, self.forces.frame.sense
        parts = [part for part in (self.unit_load.within if self.unit_load else ()) if part.member is member]
        if self.quantity == "N":
            value = self.state[self.forces.tensions[member]] + (case.span(member).lengthwise(x, 0) if case else ZERO)
            return value + sum(p.along.value * ((x.value <= p.x.value) - p.x.value / member.L.value) for p in parts)
        start, end = (self.state[force] for force in self.forces.end_moments(member))
        value = end if x is member.L else start + (end - start) * x / member.L
        if case and not (x is member.L or x.is_zero):
            value += case.span(member).transverse(x, 1)
        for part in parts:  # unit loads are only drawn, so numbers will do
            length, at, here = member.L.value, part.x.value, x.value
            value -= part.across.value * min(here, at) * (1 - max(here, at) / length)
            value += sense * part.couple.value * ((here > at or at == 0) - here / length)
        return value


def _figures(forces: Forces, state: State, unit_load: Asked | None = None) -> list[Figure]:
    """M if anything can bend. N if the state loads a member that stretches, or if nothing bends."""
    stretches = any(force in state.acting for member, force in forces.tensions.items() if not member.rigid)
    quantities = "M" + "N" * stretches if forces.moments else "N"
    return [Figure(forces, state, quantity, unit_load) for quantity in quantities]


def _released(frame: Frame, redundants: list[Redundant]) -> tuple[Frame, list[Item]]:
    """The primary system, as far as hinges and supports can show it, and the name of each release."""
    hinged, held, springs = frame.hinged.copy(), frame.held.copy(), frame.springs.copy()
    items: list[Item] = []
    for redundant in redundants:
        record, force = redundant.record, next(iter(redundant.terms))
        if record["member"] is None:
            at = frame.xy[node := frame.nodes.index(record["node"])]
            if len(redundant.terms) == 1 and (support := getattr(force, "support", None)):
                held[node, support[1].axis] = springs[node, support[1].axis] = 0
            if way := {"reaction Fx": (1.0, 0.0), "reaction Fy": (0.0, 1.0)}.get(record["quantity"]):
                items.append(Mark((at[0], at[1]), "arrow", way, "load", plain(redundant.symbol)))
                continue
        else:
            member = frame.members.index(record["member"])
            side = None if record["node"] is None else int(frame.nodes[frame.ends[member, 1]] == record["node"])
            length = frame.lengths[member]
            x = (length / 2 if record["at"] is None else record["at"]) if side is None else length * (0.1 + 0.8 * side)
            at = frame.xy[frame.ends[member, 0]] + x * frame.directions[member]
            if record["quantity"] in ("M", "end moment") and side is not None:
                hinged[member, side] = True
            else:
                items.append(Mark((at[0], at[1]), "hinge" if record["quantity"] == "M" else "node", (0.0, 0.0), "load"))
        items.append(Label((at[0], at[1]), redundant.symbol, "load"))
    return replace(frame, hinged=hinged, held=held, springs=springs), items


def _drawn(frame: Frame, redundants: list[Redundant], figure: Figure | None) -> list[Item]:
    primary, names = _released(frame, redundants)
    if figure is None:
        return [*outline(primary), *names]
    curves = []
    for member in figure.forces.frame.members:
        curve = figure.curve(member, sorted(figure.stations(member), key=lambda x: x.value))
        x, values = np.array([(x.value, value.value) for x, value in curve], float).T
        curves.append((x, values))
    is_moment = figure.quantity == "M"
    noise = 1e-9 * figure.state.size * (figure.forces.length if is_moment else 1.0)
    marks = [item for item in names if isinstance(item, Mark) and item.kind != "arrow"]
    return [*diagram(primary, curves, "M" if is_moment else "N", noise, signed=True), *marks]


def primary_drawing(frame: Frame, released: list[Redundant]) -> Drawing:
    return Drawing("The primary system, and its releases", partial(_drawn, frame, released, None), "primary system")


def state_figures(frame: Frame, forces: Forces, released: list[Redundant], states: list[State]) -> Working:
    figures = [figure for state in states for figure in _figures(forces, state)]
    blocks: list[Block] = [
        Drawing(
            f.title,
            partial(_drawn, frame, released, f),
            f.quantity + ("0" if f.state.case else f.state.tag),
            f.state.title if f.state.case else "",
            in_report=number < MOST_DRAWN,
        )
        for number, f in enumerate(figures)
    ]
    charts = _Charts(forces)
    charted = [chart for figure in figures[:MOST_CHARTS] if (chart := charts.of(figure))]
    if len(charted) < len(figures):
        blocks.insert(0, "Not every diagram is shown. The tables before this have the ordinates of them all.")
    sheets = [Sheet("Force diagrams", [*blocks, *charted], title="Diagrams of the primary system", id="force.diagrams")]
    return Working(
        [
            *sheets,
            Sheet(
                "Force diagram points", [charts.steps.table], in_report=False, hidden=True, id="force.diagram-points"
            ),
        ]
    )


def unit_load_figures(frame: Frame, forces: Forces, released: list[Redundant], loads: dict[State, Asked]) -> Sheet:
    figures = [figure for state, asked in loads.items() for figure in _figures(forces, state, asked)]
    drawings: list[Block] = [Drawing(f.title, partial(_drawn, frame, released, f)) for f in figures[:MOST_DRAWN]]
    return Sheet("Unit load diagrams", drawings, id="force.unit-load-diagrams")


class _Charts:
    """The live charts of the states, all in one box."""

    def __init__(self, forces: Forces) -> None:
        self.frame = forces.frame
        self.steps = Steps.titled("Points of the diagrams")
        self.box = Box(self.frame, self.steps, *extent(self.frame))

    def of(self, figure: Figure) -> Chart | None:
        stations = {member: figure.stations(member) for member in self.frame.members}
        if sum(len(inside) + 5 for inside in stations.values()) > MOST_POINTS:
            return None
        curves = {}
        for member, inside in stations.items():
            inside = [self.steps.add(f"Station in {member.name}", x) for x in inside]
            inside = [self.steps.add("In order", smallest(rank + 1, inside)) for rank in range(len(inside))]
            curves[member] = figure.curve(member, inside)
        curves = {
            m: [(x, v if v.is_zero else self.steps.add(m.name, v)) for x, v in curve] for m, curve in curves.items()
        }
        noise = float(f"{1e-6 * figure.state.size + 1e-30:.0e}")
        peak = largest(value for curve in curves.values() for _, value in curve) + noise
        unit = self.steps.add("Scale", as_expr(-0.14 if figure.quantity == "M" else 0.14) / peak)
        lines, chords = [], []
        for member, curve in curves.items():
            if not all(value.is_zero for _, value in curve):
                lines.append(self.box.diagram(member, [(x, value * unit) for x, value in curve]))
            chords.append(self.box.chord(member))
        series = [replace(_series(figure.quantity, lines or chords), pen="M" if figure.quantity == "M" else "N")]
        series.append(_series("Members", chords))
        labels = Labels(self.steps, "M" if figure.quantity == "M" else "N", noise)
        if len(curves) <= FEW_MEMBERS:  # at the place where each member's diagram is deepest as it was solved
            deepest = [Peak(m, *max(curve, key=lambda point: abs(point[1].value))) for m, curve in curves.items()]
            PeakLabels(self.box, labels, unit, peak).each([one for one in deepest if not one.value.is_zero])
        return self.box.chart(figure.title, [*series, *labels.series()])


def _series(name: str, lines: list[list[Vector]]) -> Series:
    x, y = zip(*(point for line in lines for point in (*line, (None, None))), strict=True)
    return Series(name, x, y, pen="member")
