"""Influence lines, and the exact envelopes of axle trains and lane loads: alone, and in combinations."""

from dataclasses import dataclass, field

from calcsheets.engine.frame.envelopes.patterns import Parts
from calcsheets.engine.frame.moving.influence import Influence
from calcsheets.frames.alone import why_nothing_adds
from calcsheets.frames.analysis import Analysis
from calcsheets.frames.extras.envelopes.service import kind_rows
from calcsheets.frames.extras.moving import lines, records, verdict
from calcsheets.frames.extras.moving.axles import axle_working
from calcsheets.frames.extras.moving.candidates import candidates
from calcsheets.frames.extras.moving.combined import Combination, KindEnvelope, kind_envelopes
from calcsheets.frames.extras.moving.combined_figures import factored_envelopes
from calcsheets.frames.extras.moving.combined_records import kind_records
from calcsheets.frames.extras.moving.extremes import Passage
from calcsheets.frames.extras.moving.live import LiveLoad, guards
from calcsheets.frames.extras.moving.reading import read_moving
from calcsheets.frames.extras.moving.size import MOST_OTHERS, check_size
from calcsheets.frames.extras.moving.statement import combinations_of, statement, vehicle_sheet
from calcsheets.frames.extras.moving.tables import envelope_sheets
from calcsheets.model.problems import refusal
from calcsheets.working.document import Working
from calcsheets.working.tabs import Tab

TAB = Tab("Traffic")  # an input sheet is called Moving loads
NOTE = "Moving loads are static. Positions s, axle distances and lane loads are measured along the path."
COMBINED = (
    "In a combination, each moving load stands where it is worst for each effect. Any result marked 'without "
    "traffic' is only the part from the load cases."
)


@dataclass
class Moving:
    """What the design tables go on from."""

    working: Working
    loads: dict[Passage, LiveLoad] = field(default_factory=dict)
    combinations: list[Combination] = field(default_factory=list)  # those that hold a moving load


def work(analysis: Analysis, parts: Parts | None) -> Moving:
    """``parts`` has the pattern cases taken apart, if there are any."""
    working = Working()
    routes, wanted, loads = read_moving(analysis, working)
    if not analysis.superposes:
        raise refusal(
            analysis.inputs["Paths"].tab,
            f"With {why_nothing_adds(analysis.frame)}, the effects of loads do not add, so there are no influence "
            "lines or moving loads. Find the governing position in a first-order model in which every part acts both "
            "ways, and give it here as a load case.",
        )
    check_size(analysis, wanted, loads)
    used = dict.fromkeys([*(line.route for line in wanted), *(load.route for load in loads)])
    influences = {route: Influence(analysis.structure, route.path) for route in routes if route in used}
    found = [lines.Line(line, influences[line.route]) for line in wanted]
    passages = [Passage(load, influences[load.route], wanted) for load in loads]
    moving = Moving(working, {passage: LiveLoad(analysis, passage) for passage in passages})
    if found:
        working.json["influence_lines"] = {line.name: records.line_record(line) for line in found}
        working.later.append(lambda: lines.line_sheets(found, passages, analysis.inputs.units.length.name))
    if passages:
        _add_passages(analysis, moving)
    if analysis.loading.traffic:
        _add_combinations(analysis, moving, kind_envelopes(analysis, passages, parts))
    working.extend(candidates(analysis, passages, moving.combinations))
    working.extend(verdict.checks_and_headlines(analysis, found, passages, moving.combinations))
    working.on_tab(TAB)
    return moving


def _add_passages(analysis: Analysis, moving: Moving) -> None:
    working, passages, live = moving.working, list(moving.loads), list(moving.loads.values())
    working.json["envelopes"] = {passage.load.name: records.passage_record(passage) for passage in passages}
    working.notes.append(NOTE)
    if len(analysis.frame.members) > MOST_OTHERS:
        working.notes.append(
            f"In a frame of more than {MOST_OTHERS:,} members, moving loads give envelopes only for the members of "
            "the path, the reactions and the influence lines asked for."
        )
    working.extend(statement(analysis, [passage.load for passage in passages]))
    working.sheets.append(vehicle_sheet(live, analysis.inputs.units))
    combined = {passage for passage in passages if combinations_of(analysis, passage.load)}
    working.later += [
        lambda: axle_working(live, combined, analysis.inputs.units.length.name),
        lambda: envelope_sheets(passages, combined, analysis.inputs.units.force.name),
        lambda: Working(guards=guards(analysis, live)),
    ]


def _add_combinations(analysis: Analysis, moving: Moving, kinds: list[KindEnvelope]) -> None:
    working = moving.working
    for kind in kinds:
        moving.combinations += kind.with_traffic
    working.json["envelopes"] |= kind_records(kinds, set(kind_rows(analysis)))
    working.notes.append(COMBINED)
    working.later.append(lambda: factored_envelopes(analysis, kinds))
