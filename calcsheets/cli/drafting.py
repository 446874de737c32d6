"""From the options of ``calcsheets new`` to a workbook that is laid out."""

import math
from dataclasses import dataclass, fields

from calcsheets.cli import layouts
from calcsheets.cli.examples import Examples, examples_in
from calcsheets.cli.layouts import WEBS, Draft
from calcsheets.cli.lengths import MOST_LENGTHS, read_lengths
from calcsheets.model.problems import listing, refusal, suggestion
from calcsheets.model.units import LENGTH, parse_unit

# The options that each kind takes, besides --spans or --bays, and --units.
KINDS = {
    "beam": (),
    "frame": ("storeys", "height"),
    "portal": ("storeys", "height", "pitch"),
    "truss": ("storeys", "height", "panels", "web"),
    "culvert": ("storeys", "height"),
}
USUAL_PITCH, STEEPEST = 6.0, 75.0  # degrees
USUAL_PANELS = 8
_EXAMPLES = "The sections, the loads and any combinations and limits are examples: type your own."


@dataclass(frozen=True)
class Options:
    """As they were typed."""

    spans: str | None = None
    bays: str | None = None
    storeys: str | None = None
    height: str | None = None
    pitch: float | None = None
    panels: int | None = None
    web: str | None = None
    units: str | None = None

    @property
    def given(self) -> list[str]:
        return [option.name for option in fields(self) if getattr(self, option.name) is not None]


def laid_out(kind: str, options: Options) -> tuple[bytes, str]:
    """The workbook, and a sentence that says what it holds."""
    from calcsheets.model.raw import RawBook
    from calcsheets.model.subject import understand
    from calcsheets.reading.frames import sheet_of_rows
    from calcsheets.render.xlsx.template import FRAME_SHEETS, template_workbook

    draft, dimensions = _Reader(kind, options).draft()
    empty = FRAME_SHEETS | draft.empty_sheets
    tables: dict[str, list[list[object]]] = {name: [list(header)] for name, header in empty.items()}
    tables["Project"] = [["setting", "value"], ["title", draft.title]]
    for setting, value in draft.settings.items():
        tables["Project"].append([setting, value])
    for name, rows in draft.sheets.items():
        headers = list(dict.fromkeys(header for row in rows for header in row))
        tables[name] = [list(headers), *([row.get(header) for header in headers] for row in rows)]
    inputs = understand(RawBook([sheet_of_rows(name, rows) for name, rows in tables.items()])).inputs
    advice = f"{_EXAMPLES} {draft.remark}".strip()
    heading = f"{draft.title}: {dimensions}"
    return template_workbook(inputs, (heading, advice)), f"{heading}. {advice}"


class _Reader:
    def __init__(self, kind: str, options: Options) -> None:
        self.kind, self.options = kind, options
        if unfit := [name for name in options.given if name not in ("spans", "bays", "units", *KINDS[kind])]:
            fitting = listing([other for other, taken in KINDS.items() if unfit[0] in taken])
            raise refusal(None, f"--{unfit[0]} is not for a {kind}. It is for: {fitting}.")
        for one, other in (("spans", "bays"), ("storeys", "height")):
            if one in options.given and other in options.given:
                raise refusal(None, f"Give --{one} or --{other}, not both.")
        names = [name for name in ("spans", "bays", "storeys", "height") if name in options.given]
        typed = {name: read_lengths(getattr(options, name), f"--{name}") for name in names}
        self.examples = _examples(options.units, any(one.is_us for lengths in typed.values() for one in lengths))
        unit = parse_unit(self.examples.length, LENGTH)
        lengths = {name: [round(one.to(unit), 9) for one in given] for name, given in typed.items()}
        self.across = lengths.get("spans") or lengths.get("bays")
        self.up = lengths.get("storeys") or lengths.get("height")

    def draft(self) -> tuple[Draft, str]:
        """With its dimensions in words."""
        examples = self.examples
        if self.kind == "beam":
            spans = self.across or [examples.span]
            return layouts.beam(examples, spans), self._said("span", spans)
        if self.kind == "frame":
            bays, storeys = self.across or [examples.span] * 2, self.up or [examples.storey] * 2
            return layouts.frame(examples, bays, storeys), f"{self._said('bay', bays)}; {self._said('storey', storeys)}"
        if self.kind == "portal":
            spans, height = self.across or [examples.portal[0]], self._height(examples.portal[1])
            pitch = USUAL_PITCH if self.options.pitch is None else self.options.pitch
            if not 0 <= pitch <= STEEPEST:
                raise refusal(None, f"--pitch is the roof's slope in degrees, from 0 to {STEEPEST:g}.")
            words = f"{self._said('span', spans)}; {self._said('eaves height', [height])}; pitch {pitch:g}°"
            return layouts.portal(examples, spans, height, pitch), words
        if self.kind == "truss":
            return self._truss()
        cells, height = self.across or [examples.culvert[0]], self._height(examples.culvert[1])
        words = f"{self._said('cell', cells)}; {self._said('height', [height])}, between centre lines"
        return layouts.culvert(examples, cells, height), words

    def _truss(self) -> tuple[Draft, str]:
        """--bays lists the panels of one span. --spans lists spans, each of --panels equal panels."""
        web, count = (self.options.web or WEBS[0]).lower(), self.options.panels
        if web not in WEBS:
            raise refusal(None, f"--web: there is no '{web}'.{suggestion(web, WEBS)} Choose from {', '.join(WEBS)}.")
        if self.across and self.options.bays and count is None:
            spans = [self.across]
        else:
            lengths, count = self.across or [self.examples.truss_span], USUAL_PANELS if count is None else count
            is_possible = 0 < count * len(lengths) <= MOST_LENGTHS
            spans = [[length / count] * count for length in lengths] if is_possible else [[]]
        if len(spans[0]) < 2:
            raise refusal(
                None, f"A truss needs 2 to {MOST_LENGTHS} panels, as in --spans 30 --panels 10, or --bays 10x3."
            )
        lengths = [math.fsum(span) for span in spans]
        depth = self._height(float(f"{max(lengths) / 10:.2g}"))
        words = f"{self._said('span', lengths)} in {sum(map(len, spans))} panels; {self._said('depth', [depth])}"
        return layouts.truss(self.examples, spans, depth, web), words

    def _height(self, usual: float) -> float:
        if self.up and len(self.up) > 1:
            raise refusal(None, f"A {self.kind} has one height. Give one length, as in --height 6.")
        return self.up[0] if self.up else usual

    def _said(self, noun: str, lengths: list[float]) -> str:
        if len(lengths) == 1:
            return f"{noun} {lengths[0]:g} {self.examples.length}"
        if len(set(lengths)) == 1:
            return f"{len(lengths)} {noun}s of {lengths[0]:g} {self.examples.length}"
        return f"{noun}s of {listing([f'{length:g}' for length in lengths], 8)} {self.examples.length}"


def _examples(units: str | None, has_us_lengths: bool) -> Examples:
    """Lengths in feet or inches ask for US units, unless --units says otherwise."""
    if units is None:
        return examples_in(has_us_lengths)
    if units.upper() not in ("SI", "US"):
        raise refusal(None, f"--units: '{units}' is not a system of units. Choose SI or US.")
    return examples_in(units.upper() == "US")
