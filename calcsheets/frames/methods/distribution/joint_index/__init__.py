"""Yokoyama's joint index: the limit of the Hardy Cross table, from equations in every second joint.

The index P of a joint is all that it ever distributes: its stiffness times its rotation, in the project's sense.
"""

from calcsheets.frames.analysis import Analysis
from calcsheets.frames.methods.distribution.joint_index.five_point import Symmetry, carried_shares, find_symmetry
from calcsheets.frames.methods.distribution.joint_index.solution import IndexSolution
from calcsheets.frames.methods.distribution.locked import locked_frame
from calcsheets.frames.methods.distribution.locked.answers import finish
from calcsheets.frames.methods.distribution.locked.correction import Correction, no_sway
from calcsheets.frames.methods.distribution.locked.states import Locked
from calcsheets.frames.outcome import Worked
from calcsheets.working.document import Sheet
from calcsheets.working.tables import Column, Table

MOST_MEMBERS = 250
MOST_END_MOMENTS = 8_000


def work(analysis: Analysis) -> Worked:
    locked = locked_frame(analysis, MOST_MEMBERS, MOST_END_MOMENTS)
    bending = len(locked.freedoms) if locked.trials else 0  # leaving out sways that bend nothing is no saving
    solution, symmetry = _solve(analysis, locked)
    sways = max(bending, len(locked.freedoms))
    correction = Correction(analysis, locked, solution.moments, "Index")
    correction.solve()
    rest, answers, indices = finish(correction, correction.end_moments(), solution.indices)

    before = len(locked.scheme.balanced) + sways
    after = solution.kept + len(locked.freedoms)
    working = locked.working("Index factors", analysis.frame)
    working.sheets.append(
        Sheet(
            "Unknowns saved",
            [_saving(locked, sways, solution, bool(symmetry))],
            report="full",
            id="joint-index.unknowns-saved",
        )
    )
    for part in (solution.working, correction.working, rest):
        working.extend(part)
    if after < before:
        working.notes.append(f"The joint index needs {after} unknown{'s' if after != 1 else ''} in place of {before}.")
    by_case = {
        state.name: {joint.name: float(index.value) + 0.0 for joint, index in found.items()}
        for state, found in zip(locked.cases, indices, strict=True)
    }
    figures = {"unknowns": after, "unknowns_saved": before - after, "joints": len(locked.scheme.balanced)}
    others = {"sways": len(locked.freedoms), "symmetric": bool(symmetry), "indices": by_case}
    working.json = {"methods": {"joint-index": figures | others}}
    return Worked(working, answers, solution.tolerance or correction.tolerance)


def _solve(analysis: Analysis, locked: Locked) -> tuple[IndexSolution, Symmetry | None]:
    """The sways are left out if no load calls for them, and the frame is symmetric or they bend nothing."""
    scheme = locked.scheme
    shares = carried_shares(scheme)
    symmetry = find_symmetry(scheme, shares) if analysis.inputs.setting("symmetry") == "use" else None
    if symmetry or not locked.trials:
        held = IndexSolution(analysis.inputs, scheme, locked.cases, shares, symmetry)
        if still := no_sway(locked, held.moments):
            locked.hold(still)
        if not locked.trials:
            return held, symmetry
    return IndexSolution(analysis.inputs, scheme, locked.states, shares, symmetry), symmetry


def _saving(locked: Locked, all_sways: int, solution: IndexSolution, symmetric: bool) -> Table:
    joints, sways = len(locked.scheme.balanced), len(locked.freedoms)
    steps = [
        ("Five-point equations of the whole frame", joints, all_sways),
        *([("With symmetry, in all parts", solution.halved, sways)] if symmetric else []),
        ("Nine-point equations", solution.kept, sways),
    ]
    table = Table(
        "Unknowns saved",
        [Column("Stage"), Column("Joints"), Column("Sways"), Column("Unknowns", rule=True)],
        "The first row is what a table of rotations and sways would need, with released ends and overhangs taken out.",
        name="joint-index unknowns",
    )
    for name, turning, swaying in steps:
        table.add(name, turning, swaying, turning + swaying)
    saved = [first - last for first, last in zip(steps[0][1:], steps[-1][1:], strict=True)]
    table.add("Saved", *saved, sum(saved), rule=True, total=True)
    return table
