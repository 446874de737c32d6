"""The engine's checks on itself, and warnings about answers that are sound but implausible."""

import numpy as np

from calcsheets.engine.frame.rigid import FALSE_ARCH
from calcsheets.frames.analysis import Analysis
from calcsheets.frames.results.totals import total_sheets
from calcsheets.model.frame import Array
from calcsheets.working.document import Check, Working

ROUNDING = 1e-6  # the most that rounding may change a force, as a share of the largest
LARGE_MOVEMENT = 0.1  # of the structure's size
_ROUNDING_ADVICE = "Rounding has spoilt the result. Bring the stiffnesses closer together, or use fewer members."


def engine_checks(analysis: Analysis) -> Working:
    frame, solution = analysis.frame, analysis.solution
    checks = [
        _check("engine.joints", "equilibrium of each joint", solution.joint_residual),
        _check("engine.whole", "equilibrium of the whole structure", solution.overall_residual),
    ]
    if frame.rigid.any():
        checks.append(_check("engine.lengths", "rigid members keep their length", solution.length_residual))
    checks.append(_check("engine.rounding", "effect of rounding", solution.rounding, ROUNDING))
    if frame.rigid.any():
        checks.append(_false_arch_check(analysis))

    working = Working(checks=checks, warnings=_large_movements(analysis), later=[lambda: total_sheets(analysis)])
    if analysis.structure.rigid.redundancy:
        how = "in the proportion given" if frame.areas_given else "taken as equal"
        working.notes.append(
            "Rigid members leave some axial forces indeterminate. They are shown as the limit for very large areas, "
            f"with the areas {how}. The moments do not depend on this."
        )
    return working


def _check(check_id: str, name: str, residuals: Array, limit: float = 1e-9) -> Check:
    return Check(f"Engine: {name}", float(residuals.max()), limit, advice=_ROUNDING_ADVICE, id=check_id)


def _false_arch_check(analysis: Analysis) -> Check:
    kink = analysis.structure.rigid.kink
    residual = 0.0 if kink is None else FALSE_ARCH / kink.angle
    advice = "" if kink is None else _false_arch_advice(analysis, kink.node)
    name = "Engine: no false arch of nearly collinear rigid members"
    return Check(name, residual, 1.0, advice=advice, id="engine.false-arch")


def _false_arch_advice(analysis: Analysis, node: int) -> str:
    """If two members at the node are almost in line, it gives the coordinate that would make them exactly so."""
    frame = analysis.frame
    text = (
        f"{analysis.node_cell(node)}: the rigid members at node '{frame.nodes[node]}' are nearly in line, so they "
        "act as a flat arch, with enormous axial forces and too little moment. "
    )
    ends = frame.ends[frame.rigid & (frame.ends == node).any(axis=1)]
    reach = frame.xy[ends[ends != node]] - frame.xy[node]  # to each neighbour
    directions = reach / np.hypot(*reach.T)[:, None]
    cosines = directions @ directions.T
    first, second = np.unravel_index(cosines.argmin(), cosines.shape)
    if cosines[first, second] > -0.999:
        return text + "Give exact coordinates, or give the members an area A."

    line = reach[second] - reach[first]
    across = 1 if abs(line[0]) >= abs(line[1]) else 0
    along = 1 - across
    exact = frame.xy[node, across] + reach[first, across] - reach[first, along] * line[across] / line[along]
    name = "xy"[across]
    typed = exact / analysis.inputs["Nodes"].columns[name].factor
    return text + (
        f"If they are one straight member, set {name} to {typed:.14g} in {analysis.node_cell(node, name)}. "
        "Otherwise give them an area A."
    )


def _large_movements(analysis: Analysis) -> list[tuple[str | None, str]]:
    frame, solution = analysis.frame, analysis.solution
    limit = LARGE_MOVEMENT * frame.size
    by_case = np.abs(analysis.combined(solution.displacements))
    largest = by_case.max(axis=0)
    translations, rotations = largest[:, :2], largest[:, 2]
    node, axis = np.unravel_index(translations.argmax(), translations.shape)
    # A rough deflection of each member, which bends under its own loads even if both its ends are built in.
    span_rotations = np.nan_to_num(np.abs(solution.beams.rotations).max(axis=(0, 1)))
    deflections = np.maximum(span_rotations / 16, rotations[frame.ends].max(axis=1) / 8) * frame.lengths

    if translations[node, axis] > limit:
        case, unit = analysis.loading.names[by_case[:, node, axis].argmax()], analysis.inputs.units.length.name
        what = f"Node '{frame.nodes[node]}' moves {translations[node, axis]:.4g} {unit} in '{case}', which is"
    elif deflections.max() > limit:
        what = f"Member '{frame.members[deflections.argmax()]}' deflects by"
    else:
        return []
    message = (
        f"{what} more than a tenth of the structure's size. Displacements so large usually mean a wrong unit of "
        "E, A, I or a load. If the stiffnesses are only ratios, the forces hold and the displacements do not."
    )
    return [(analysis.inputs["Sections"].cell(0, "E"), message)]
