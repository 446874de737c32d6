"""The figures of a frame's calculation, as sections of its document."""

from dataclasses import replace
from functools import partial
from typing import Literal

import numpy as np

from calcsheets.frames.analysis import Analysis
from calcsheets.frames.drawings import actions, overview
from calcsheets.frames.drawings.charts import can_be_live, live_charts
from calcsheets.frames.drawings.diagrams import deflected, force_diagram
from calcsheets.frames.drawings.released import with_releases
from calcsheets.frames.drawings.runs import is_truss
from calcsheets.frames.drawings.structure import labelled, outline
from calcsheets.frames.results.values import CaseResult
from calcsheets.model.units import MOMENT
from calcsheets.working.document import Block, Sheet, Working
from calcsheets.working.figures import Drawing, Item
from calcsheets.working.reports import Report

Force = Literal["M", "V", "N"]
MOST_CHARTED = 500  # members
MOST_STANDARD_CASES = 3  # whose diagrams the standard report shows, if there are no combinations


def structure(analysis: Analysis) -> Drawing:
    return Drawing("The structure", partial(labelled, analysis.frame, analysis.inputs.units.length.name), "structure")


def forces_to_draw(analysis: Analysis) -> list[Force]:
    """The forces that the members are designed for, the chief one first. A bar's bending under its weight is not."""
    frame, loading, solution = analysis.frame, analysis.loading, analysis.solution
    if is_truss(frame):
        is_loaded_between_joints = bool(loading.entries["Line loads"] or loading.entries["Point loads"])
        return ["N", "M", "V"] if is_loaded_between_joints or not frame.hinged.all() else ["N"]
    if not _largest(analysis, "M").max() > 1e-9 * solution.moment_scale.max():
        return ["N"]
    return ["M", "V", "N"] if _largest(analysis, "N").max() > 1e-9 * solution.force_scale.max() else ["M", "V"]


def force_title(analysis: Analysis, force: Force, is_envelope: bool = False) -> str:
    units = analysis.inputs.units
    envelope = " envelope" if is_envelope else ""
    if force == "M":
        return f"bending moment{envelope} [{units.of(MOMENT).name}], on the tension side"
    if force == "V":
        return f"shear force{envelope} [{units.force.name}]"
    if not is_truss(analysis.frame):
        return f"axial force{envelope} [{units.force.name}], tension positive"
    varies = analysis.loading.loads.lines["wx"].any()  # as a sloping bar's own weight makes it
    return f"bar force{envelope} [{units.force.name}]{' at the worse end' if varies else ''}, tension positive"


def figures(analysis: Analysis, results: list[CaseResult] | None) -> Working:
    loading, cases = analysis.loading, overview.drawn_cases(analysis)
    working = Working(overview=[overview.problem(analysis, cases), overview.sections(analysis)])
    loads: list[Block] = []
    is_fine = len(analysis.frame.members) > overview.MOST_MEMBERS
    for case, name in enumerate(loading.cases):
        title = f"{name}: loads{overview.load_remarks(analysis, [case])}"
        report: Report = "full" if case in cases or case >= 2 * overview.MOST_CASES or is_fine else "standard"
        loads.append(Drawing(title, partial(_loaded, analysis, case), "loads", name, report=report))
    drawings = _diagrams(analysis, working)
    working.sheets += [
        Sheet("Loads", loads, "inputs", id="loads"),
        Sheet("Diagrams", list(drawings), "results", id="diagrams"),
    ]
    if results is not None and analysis.superposes and can_be_live(analysis.live, results):
        working.extend(live_charts(analysis, results, forces_to_draw(analysis), _worst(analysis)))
    elif len(analysis.frame.members) <= MOST_CHARTED:
        note = "These pictures are of one case, and do not follow an edit. The full report has the other cases."
        blocks: list[Block] = [note, *_pictures(analysis, drawings)]
        working.sheets.append(Sheet("Diagrams", blocks, "results", in_report=False, id="diagrams"))
    return working


def _loaded(analysis: Analysis, case: int) -> list[Item]:
    return [*outline(analysis.frame), *actions.loads(analysis, [case])]


def _largest(analysis: Analysis, force: Force) -> np.ndarray:
    """For each case and combination."""
    return np.abs(analysis.diagrams.extremes(force).largest()[0]).max(axis=1)


def _diagrams(analysis: Analysis, working: Working) -> list[Drawing]:
    """Five for each combination, and then for each case. Without envelopes, the governing one joins the overview."""
    loading, units, wanted = analysis.loading, analysis.inputs.units, forces_to_draw(analysis)
    count = len(loading.cases)
    chief: list[int] = []
    if not loading.combinations and not analysis.has_patterns:
        chief = np.argsort(-_largest(analysis, wanted[0]), kind="stable")[:MOST_STANDARD_CASES].tolist()
    held = "the largest reaction of each kind" if actions.is_crowded(analysis.frame) else "reactions"
    drawings = []
    # The combinations come first: they govern, and a long report keeps only the first figures.
    for case in [*range(count, len(loading.names)), *range(count)]:
        if case in analysis.unsolved:
            continue
        name = loading.names[case]
        title = f"{name}: {held} [{units.force.name}, {units.of(MOMENT).name}]"
        items = partial(with_releases, analysis, [case], partial(actions.reactions, analysis, case))
        drawings.append(Drawing(title, items, "reactions", name, report="full"))
        for force in ("M", "V", "N"):
            governs = chief[:1] == [case] and force == wanted[0]
            title = f"{name}: {force_title(analysis, force)}"
            items = partial(with_releases, analysis, [case], partial(force_diagram, analysis.diagrams, force, case))
            report: Report = "standard" if case in chief and not governs else "full"
            drawings.append(Drawing(title, items, force, name, force in wanted, report))
            if governs:
                working.overview.append(Drawing(title, items, "governing", name))
        shape = partial(with_releases, analysis, [case], partial(deflected, analysis.diagrams, case, units))
        report = "standard" if case in chief[:1] else "full"
        drawings.append(Drawing(f"{name}: deflected shape, enlarged", shape, "deflection", name, report=report))
    return drawings


def _worst(analysis: Analysis) -> str:
    """The combination, or else the case, in which the chief force is largest. Of equal ones, the first."""
    loading, largest = analysis.loading, _largest(analysis, forces_to_draw(analysis)[0])
    first = len(loading.cases) if loading.combinations else 0
    is_worst = largest[first:] >= (1 - 1e-9) * largest[first:].max()
    return loading.names[first + int(is_worst.argmax())]


def _pictures(analysis: Analysis, drawings: list[Drawing]) -> list[Drawing]:
    wanted, case = forces_to_draw(analysis), _worst(analysis)
    return [replace(one, in_workbook=True) for one in drawings if one.case == case and one.name in wanted]
