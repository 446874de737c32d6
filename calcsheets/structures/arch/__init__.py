"""The natural frequencies of a trussed tied arch, by elastic weights and Pohlhausen's iteration."""

import numpy as np

from calcsheets.engine.arch import Arch, ArchModes, Inconsistent, arch_modes, tie_share
from calcsheets.handcalc.given import Given
from calcsheets.handcalc.iteration.series import MOST_SERIES, Control, Series, Spectrum, Start, converge
from calcsheets.handcalc.iteration.verdict import conclude, too_many_series
from calcsheets.handcalc.limits import frequency_limits
from calcsheets.model.inputs import Inputs
from calcsheets.model.problems import refusal
from calcsheets.structures.arch.chords import Chords
from calcsheets.structures.arch.deflection import ANTISYMMETRIC, DECK, SYMMETRIC, Deflection
from calcsheets.structures.arch.lower_mode import lower_mode
from calcsheets.structures.arch.problem import arch_data, elevation
from calcsheets.structures.arch.reading import SHEET, filled, has_crown, has_heights, is_half, read_arch
from calcsheets.structures.arch.results import arch_results
from calcsheets.working.document import Guard, Working
from calcsheets.working.expr import ZERO, total

LISTED_MODES = 4  # if the setting asks for none
ROUNDED = 0.01  # moments typed to a few digits can imply a rigid tie's flexibility as this much below zero
NOTES = (
    "Loads and displacements are positive downwards, and moments when sagging. A point with ′ is on the arch, and one "
    "with ″ on the deck. Displacements are tabulated for E = 1.",
    "The weights are lumped at the points. The web's strain and horizontal inertia are neglected. Horizontal inertia "
    "lowers the antisymmetric modes most, so the real arch may have a lower frequency than any found here.",
)
_IMPLIED = "The given moments imply the tie's stretch. They belong to the given chords: if an area changes, so do they."


def work(inputs: Inputs) -> Working:
    given, control = read_arch(inputs), Control.of(inputs)
    whole = given.mirrored(has_crown(inputs)) if is_half(inputs) else given
    modes = _modes(inputs, whole)
    chords = Chords(Given(inputs))
    every = _iterate(chords, modes, control)
    verdict = conclude(every, modes.frequencies, control.tolerance)
    working = Working(notes=[*NOTES, *too_many_series(inputs, len(modes.frequencies))])
    if not has_heights(inputs):
        working.notes.append(_IMPLIED)
        working.guards.append(_tie_guard(chords))
    if (asked := inputs.setting("modes")) > len(modes.frequencies):
        message = f"{asked} modes were asked for, but the lumped weights have only {len(modes.frequencies)}."
        working.warnings.append((inputs.setting_cell("modes"), message))
    count = max(asked or LISTED_MODES, max(verdict.modes) + 1)
    bound = lower_mode(chords.given, verdict.frequencies, modes.frequencies)
    lowest = dict(zip(verdict.modes, verdict.frequencies, strict=True)).get(0, float(modes.frequencies[0]))
    results = arch_results(whole, modes, count, verdict.modes)
    for part in (chords.working, verdict.working, bound, results, frequency_limits(inputs, lowest, "mode 1")):
        working.extend(part)
    working.overview = [elevation(whole, inputs.units.length.name), arch_data(inputs, whole), *working.overview]
    return working


def _modes(inputs: Inputs, whole: Arch) -> ArchModes:
    try:
        if tie_share(whole) < -ROUNDED:
            raise Inconsistent
        return arch_modes(whole, inputs.setting("E"), inputs.setting("g"))
    except Inconsistent:
        if has_heights(inputs):
            message = "These heights and chords describe no arch that can deflect. Check them, and the setting 'tie'."
            raise refusal(inputs[SHEET].cell(0, "y top"), message) from None
        raise refusal(
            inputs[SHEET].cell(0, "M top"),
            "These moments do not fit these chords: they would need a tie that shortens under tension, or none. "
            "They must "
            "be those under a unit load on every deck point, sagging positive. Check them, or give heights instead.",
        ) from None


def _tie_guard(chords: Chords) -> Guard:
    strain = total(
        y**2 * c for pair in zip(chords.heights, chords.factors, strict=True) for y, c in zip(*pair, strict=True)
    )
    return Guard("The moments still fit the chords: the tie lengthens", strain <= (1 + ROUNDED) * chords.closing)


def _iterate(chords: Chords, modes: ArchModes, control: Control) -> list[Series]:
    """The lowest mode of each kind, then the rest of those asked for."""
    if chords.half:
        kinds = [kind for kind in (SYMMETRIC, ANTISYMMETRIC) if kind in modes.symmetry]
        later = [kind for number, kind in enumerate(modes.symmetry) if kind in modes.symmetry[:number]]
        asked = modes.symmetry[: min(chords.inputs.setting("modes"), MOST_SERIES)]
        plan = [*kinds, *later[: len(asked) - len(set(asked))]]
    else:
        plan = [None] * min(chords.inputs.setting("modes") or 1, len(modes.frequencies), MOST_SERIES)
    parts = {kind: Deflection(chords, kind) for kind in plan}
    every: list[Series] = []
    for number, kind in enumerate(plan):
        name = f"{kind or 'series'} {plan[: number + 1].count(kind)}"
        start = None if every else _first_start(parts[kind])
        every.append(converge(name, parts[kind].system, _spectrum(parts[kind], modes), start, every, control))
    every[0].steps[0].tables[0].name = "elastic weights"
    return every


def _spectrum(part: Deflection, modes: ArchModes) -> Spectrum:
    numbers = [number for number, symmetry in enumerate(modes.symmetry) if part.kind in (None, symmetry)]
    levels, points = np.array(part.places).T
    return Spectrum(numbers, modes.frequencies[numbers], modes.shapes[numbers][:, None, levels, points])


def _first_start(part: Deflection) -> Start:
    chords, table = part.chords, part.chords.inputs[SHEET]
    if rows := filled(table, "start load"):
        loads = [chords.given.number(SHEET, row, "start load") for row in range(len(table))]
        note, cell = "The start loads of the sheet Arch points.", table.cell(rows[0], "start load")
    else:
        loads, cell = chords.unit_loads, None
        note = "A unit load on every deck point."
        if chords.crown:
            note += " Half of the crown's belongs to this half."
    return Start([[loads[point] if level == DECK else ZERO for level, point in part.places]], note, cell)
