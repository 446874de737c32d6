"""Beams, frames, portals, trusses and culverts laid out from their dimensions, as the rows of their sheets."""

import math
from collections import defaultdict
from collections.abc import Sequence
from itertools import accumulate, pairwise

from calcsheets.cli.examples import Examples, Row
from calcsheets.model.raw import letters

WEBS = ("pratt", "howe", "warren")


def _stations(lengths: Sequence[float]) -> list[float]:
    return [round(station, 9) for station in accumulate(lengths, initial=0.0)]


class Draft:
    """A model that is being laid out."""

    def __init__(self, title: str, examples: Examples) -> None:
        self.title, self.examples = title, examples
        self.sheets: dict[str, list[Row]] = defaultdict(list)
        self.settings = {"force": examples.force, "length": examples.length, "paper": examples.paper, "methods": "auto"}
        self.empty_sheets: dict[str, list[str]] = {}  # their headers
        self.remark = ""

    def node(self, name: str, x: float, y: float) -> str:
        self.sheets["Nodes"].append({"node": name, "x": round(x, 9), "y": round(y, 9)})
        return name

    def member(self, start: str, end: str, section: str, **more: object) -> str:
        name = f"{start}-{end}"
        self.sheets["Members"].append({"member": name, "start": start, "end": end, "section": section, **more})
        return name

    def supports(self, nodes: Sequence[str], first: str, others: str) -> None:
        self.sheets["Supports"] += [{"node": n, "type": others if index else first} for index, n in enumerate(nodes)]

    def profiles(self, *parts: str, like: str = "") -> None:
        """A section for each part of the structure. It has a name and no numbers, which would stand over a new name."""
        for part in parts:
            self.sheets["Sections"].append({"section": part, "profile": self.examples.profiles[like or part]})

    def line_load(
        self, case: str, members: Sequence[str], w: float, direction: str = "down", end: float | None = None
    ) -> None:
        row: Row = {"case": case, "member": "; ".join(members), "direction": direction, "w": round(w, 6)}
        self.sheets["Line loads"].append(row | {"w end": None if end is None else round(end, 6)})

    def limit(self, quantity: str, case: str, limit: str) -> None:
        self.sheets["Limits"].append({"quantity": quantity, "case": case, "limit": limit})

    def combine(self, dead: Sequence[str], live: str) -> None:
        """The first of the dead cases takes the self weight."""
        self.sheets["Cases"].append({"case": dead[0], "self weight": 1})
        for kind, (on_dead, on_live) in self.examples.factors.items():
            self.sheets["Combinations"].append(
                {"combination": kind, "kind": kind, **dict.fromkeys(dead, on_dead), live: on_live}
            )


def beam(examples: Examples, spans: Sequence[float]) -> Draft:
    draft = Draft("Continuous beam" if len(spans) > 1 else "Simple beam", examples)
    nodes = [draft.node(letters(line), x, 0) for line, x in enumerate(_stations(spans))]
    draft.profiles("beam")
    draft.supports(nodes, "pinned", "roller")
    for start, end in pairwise(nodes):
        draft.sheets["Line loads"].append({"member": draft.member(start, end, "beam"), "w": examples.line_load})
    return draft


def frame(examples: Examples, bays: Sequence[float], storeys: Sequence[float]) -> Draft:
    draft, floors = Draft("Building frame", examples), []
    for level, y in enumerate(_stations(storeys)):
        floors.append([draft.node(f"{letters(line)}{level}", x, y) for line, x in enumerate(_stations(bays))])
    draft.profiles("beam", "column", like="beam")
    draft.settings["axial"] = "rigid"
    draft.remark = (
        "Its members do not stretch, as the hand methods assume. That understates sway, even in a low frame: "
        "set axial to elastic to include it."
    )
    draft.supports(floors[0], "fixed", "fixed")
    for below, floor in pairwise(floors):
        for foot, head in zip(below, floor, strict=True):
            draft.member(foot, head, "column")
        for start, end in pairwise(floor):
            draft.sheets["Line loads"].append({"member": draft.member(start, end, "beam"), "w": examples.line_load})
    return draft


def portal(examples: Examples, spans: Sequence[float], height: float, pitch: float) -> Draft:
    """On pinned bases. ``height`` is to the eaves, and ``pitch`` is in degrees."""
    draft, xs = Draft("Portal frame", examples), _stations(spans)
    bases = [draft.node(f"{letters(line)}0", x, 0) for line, x in enumerate(xs)]
    eaves = [draft.node(f"{letters(line)}1", x, height) for line, x in enumerate(xs)]
    columns = [draft.member(base, head, "column") for base, head in zip(bases, eaves, strict=True)]
    rafters = []
    for bay, (left, right) in enumerate(pairwise(eaves)):
        rise = round(spans[bay] / 2 * math.tan(math.radians(pitch)), 3)
        ridge = [draft.node(f"ridge{bay + 1}", xs[bay] + spans[bay] / 2, height + rise)] if rise else []
        rafters += [draft.member(start, end, "rafter") for start, end in pairwise([left, *ridge, right])]
    draft.profiles("column", "rafter")
    draft.empty_sheets["Haunches"] = ["member", "end", "length"]
    draft.supports(bases, "pinned", "pinned")
    draft.line_load("Dead", rafters, 0.2 * examples.line_load)
    draft.line_load("Live", rafters, 0.3 * examples.line_load, "projected down")
    draft.line_load("Wind", columns[:1], 0.3 * examples.line_load, "right")
    draft.combine(["Dead"], "Live")
    for kind, (on_dead, _) in examples.factors.items():
        on_wind = examples.wind_factor if on_dead > 1 else 1
        draft.sheets["Combinations"].append(
            {"combination": f"{kind} wind", "kind": kind, "Dead": on_dead, "Wind": on_wind}
        )
    draft.limit("drift", list(examples.factors)[-1], "h/150")
    return draft


def truss(examples: Examples, spans: Sequence[Sequence[float]], depth: float, web: str) -> Draft:
    """With parallel chords, loaded along the lower. Each span is the widths of its panels."""
    draft = Draft(f"{web.capitalize()} truss", examples)
    xs = _stations([panel for span in spans for panel in span])
    lower = [draft.node(f"L{number}", x, 0) for number, x in enumerate(xs)]
    piers = list(accumulate(map(len, spans), initial=0))
    if web == "warren":
        upper = [draft.node(f"U{number}", (a + b) / 2, depth) for number, (a, b) in enumerate(pairwise(xs), 1)]
        ends, inner = [(lower[0], upper[0]), (upper[-1], lower[-1])], []
        for left, joint, right in zip(upper, lower[1:], upper[1:], strict=False):
            inner += [(left, joint), (joint, right)]
    else:
        upper = [draft.node(f"U{number}", x, depth) for number, x in enumerate(xs[1:-1], 1)]
        ends = [(lower[0], upper[0]), (upper[-1], lower[-1])]
        inner = [*zip(lower[1:-1], upper, strict=True), *_diagonals(piers, falling_inwards=web == "pratt")]
    for section, bars in (("chord", [*pairwise(lower), *pairwise(upper), *ends]), ("web", inner)):
        for start, end in bars:
            draft.member(start, end, section, type="bar")
    draft.profiles("chord", "web")
    draft.supports([lower[pier] for pier in piers], "pinned", "roller")
    for case, share in (("Dead", 0.2), ("Live", 0.5)):
        by_load = defaultdict(list)
        for node, before, after in zip(lower, [xs[0], *xs], [*xs[1:], xs[-1]], strict=False):
            by_load[round(-share * examples.line_load * (after - before) / 2, 6)].append(node)
        draft.sheets["Node loads"] += [{"case": case, "node": "; ".join(at), "Fy": Fy} for Fy, at in by_load.items()]
    draft.combine(["Dead"], "Live")
    return draft


def _diagonals(piers: Sequence[int], falling_inwards: bool) -> list[tuple[str, str]]:
    """Of every panel but the two at the ends. A Pratt truss's fall towards the middle of their span."""
    bars = []
    for first, last in pairwise(piers):
        for left in range(max(first, 1), min(last, piers[-1] - 1)):
            is_in_left_half = left + 0.5 <= (first + last) / 2
            falls = is_in_left_half == falling_inwards
            bars.append((f"U{left}", f"L{left + 1}") if falls else (f"L{left}", f"U{left + 1}"))
    return bars


def culvert(examples: Examples, cells: Sequence[float], height: float) -> Draft:
    """A strip of unit width, by its centre lines, on a bed that cannot pull."""
    draft, xs = Draft(f"Box culvert, 1 {examples.length} strip", examples), _stations(cells)
    feet = [draft.node(f"{letters(line)}0", x, 0) for line, x in enumerate(xs)]
    heads = [draft.node(f"{letters(line)}1", x, height) for line, x in enumerate(xs)]
    for left, right in pairwise(feet):
        draft.member(left, right, "base", **{"bed": examples.bed, "bed acts": "compression"})
    walls = [draft.member(foot, head, "wall") for foot, head in zip(feet, heads, strict=True)]
    roof = [draft.member(left, right, "roof") for left, right in pairwise(heads)]
    draft.sheets["Sections"] += [{"section": name, **examples.slab} for name in ("base", "wall", "roof")]
    draft.sheets["Supports"].append({"node": feet[0], "ux": "fixed"})
    draft.line_load("Dead", roof, examples.fill)
    at_roof = examples.fill / 2
    for wall, direction in ((walls[0], "right"), (walls[-1], "left")):
        draft.line_load("Earth", [wall], at_roof + examples.soil * height, direction, at_roof)
    draft.line_load("Traffic", roof, examples.fill)
    draft.combine(["Dead", "Earth"], "Traffic")
    return draft
