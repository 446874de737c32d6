"""Natural frequencies, mode shapes and mass participation of a frame, from the engine's eigensolution."""

from typing import Any

from calcsheets.engine.frame.modes.members import energy_residuals, kinetic_residuals, orthogonality
from calcsheets.engine.numerics.peaks import HIGHEST
from calcsheets.frames.analysis import Analysis
from calcsheets.frames.extras.modes.best import COARSE, MOST_MODES, Vibration, vibration
from calcsheets.frames.extras.modes.from_cases import mass_rows
from calcsheets.frames.extras.modes.sheets import mode_sheets
from calcsheets.model.problems import listing
from calcsheets.model.units import FREQUENCY
from calcsheets.working.candidates import Candidate
from calcsheets.working.document import Check, Headline, Working
from calcsheets.working.tabs import VIBRATION

MOST_HEADLINES = 6
_ADVICE = "The masses or stiffnesses are too far apart for the highest modes. Ask for fewer modes."


def work(analysis: Analysis, results: object = None) -> Working:
    return eigensolution(analysis, analysis.inputs.setting("modes"))


def eigensolution(analysis: Analysis, count: int) -> Working:
    found = vibration(analysis, count)
    frequencies = found.modes.frequencies.tolist()
    working = Working(checks=_checks(found), notes=[_theory(analysis, found)], json={"modes": _records(found)})
    for number, frequency in enumerate(frequencies[:MOST_HEADLINES], 1):
        label, period = f"Natural frequency, mode {number}", f"period {1 / frequency:.4g} s"
        where = f"{period}, in plane only" if number == 1 else period
        working.headlines.append(Headline(label, frequency, FREQUENCY, where, id="frequency"))
    working.candidates.append(Candidate("frequency", frequencies[0]))
    working.warnings = [*_too_few(analysis, found, count), *_one_way_bars(analysis)]
    working.later.append(lambda: mode_sheets(found, analysis.inputs.units))
    return working.on_tab(VIBRATION)


def _checks(found: Vibration) -> list[Check]:
    energy = float(energy_residuals(found.mesh.fine, found.modes).max())
    checks = [
        Check("Modes: strain energy equals kinetic energy", energy, 1e-6, advice=_ADVICE, id="modes.energy"),
        Check(
            "Modes: the shapes are orthogonal", orthogonality(found.modes), 1e-4, advice=_ADVICE, id="modes.orthogonal"
        ),
    ]
    if found.is_distributed:
        residual = float(kinetic_residuals(found.masses, found.mesh, found.modes).max())
        name = "Modes: Rayleigh's quotient, integrated along the members"
        checks.append(Check(name, residual, 5e-3, advice="Ask for fewer modes.", id="modes.distributed"))
    return checks


def _theory(analysis: Analysis, found: Vibration) -> str:
    frame, sentences = analysis.frame, []
    if found.is_distributed:
        sentences.append("The members' mass is distributed along them.")
    elif found.masses.on_members:
        sentences.append(
            f"The members' mass is lumped at the nodes, which changes no frequency by more than {100 * COARSE:g} %."
        )
    else:
        sentences.append("The masses are at the nodes.")
    cases = listing(f"'{analysis.loading.cases[case]}'" for case in mass_rows(analysis))
    sentences.append(f"The downward loads of {cases} count as mass too." if cases else "Loads do not count as mass.")
    sentences.append("Vibrations are small, undamped and in plane, with no rotary inertia or effect of axial force.")
    if frame.pushes_only.any() or frame.bed_lifts.any():
        sentences.append("Supports and beds that cannot pull are taken to stay in contact.")
    return " ".join(sentences)


def _records(found: Vibration) -> list[dict[str, Any]]:
    frame, modes = found.mesh.frame, found.modes
    records = []
    for mode, frequency in enumerate(modes.frequencies.tolist()):
        shape, moved = {}, (modes.shapes[mode, : len(frame.nodes)] + 0.0).tolist()
        for node, turns, (ux, uy, rz) in zip(frame.nodes, frame.turns.tolist(), moved, strict=True):
            shape[node] = {"ux": ux, "uy": uy, "rz": rz if turns else None}
        records.append(
            {
                "frequency": frequency,
                "period": 1 / frequency,
                "effective_mass": dict(zip("xy", modes.effective_masses[mode].tolist(), strict=True)),
                "participation": dict(zip("xy", modes.participation[mode].tolist(), strict=True)),
                "shape": shape,
            }
        )
    return records


def _too_few(analysis: Analysis, found: Vibration, count: int) -> list[tuple[str | None, str]]:
    given = len(found.modes)
    if given == count:
        return []
    message = (
        f"{count} modes were asked for, but the masses have only {given}: one for each way in which they can move, up "
        f"to {HIGHEST:,.0f} times the lowest frequency. Add masses, or give the sections a weight, for more."
    )
    if given == MOST_MODES:
        message = f"{count} modes were asked for, but at most {MOST_MODES} are found."
    return [(analysis.inputs.setting_cell("modes"), message)]


def _one_way_bars(analysis: Analysis) -> list[tuple[str | None, str]]:
    if not analysis.frame.acts.any():
        return []
    message = (
        "The frequencies are those with every bar acting both ways, as if it were prestressed. Bars that go slack "
        "would lower them. To see by how much, delete one bar of each crossed pair."
    )
    return [(analysis.member_cell(int((analysis.frame.acts != 0).argmax()), "acts"), message)]
