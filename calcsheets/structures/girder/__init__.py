"""Natural frequencies of a straight or curved girder, by Sado and Nomachi's three-stress equations.

The engine finds the modes. The live tables hold the same equations, and give each frequency back from its shape.
"""

import numpy as np

from calcsheets.engine.girder.modes import Modes, Unsolvable, lowest_modes
from calcsheets.handcalc.limits import frequency_limits
from calcsheets.model.inputs import Inputs
from calcsheets.model.problems import listing, refusal
from calcsheets.model.units import FREQUENCY, STANDARD_GRAVITY, TIME
from calcsheets.structures.girder import accuracy, balance, matrices, results
from calcsheets.structures.girder.constants import MOST_LIVE, LiveGirder, mass_table, segment_table
from calcsheets.structures.girder.equations import Equations, elimination_table, equation_tables
from calcsheets.structures.girder.layout import GIRDER, SUPPORTS, Layout, read_layout
from calcsheets.structures.girder.problem import plan_drawing, section_data
from calcsheets.structures.girder.shapes import mode_shapes
from calcsheets.structures.girder.sweep import sweep
from calcsheets.working.document import Check, Headline, Sheet, Working
from calcsheets.working.expr import largest
from calcsheets.working.tabs import CHECKS, Tab

USUAL_MODES, MOST_MODES = 6, 100
FAR_ABOVE = 1_000  # times the lowest frequency
COARSE_TURN = 0.1  # radians in one segment
COARSE_CHANGE = 0.01  # of a frequency, when the segments are halved

_THEORY = "The theory is linear elastic and first order, without shear deformation or buckling."
_SIGNS = {
    "vertical": "Looking along the girder, deflection f is down, twist θ drops the right edge, and a positive radius "
    "has its centre on the right. M is sagging, and the bimoment is B = −ECw (θ′ + f′/R)′.",
    "lateral": "f is the sideways displacement of the shear centre, and the centroid moves f + e θ. I is about the "
    "vertical axis. M = −EI f″, and the bimoment is B = −ECw θ″.",
}
_ASSUMED = (
    "Free, undamped vibration in bending and torsion, by Sado and Nomachi's three-stress equations. The mass is lumped "
    "at the nodes. Left out: rotary and warping inertia, distortion of the section, and a curve's motion in plan."
)


def work(inputs: Inputs) -> Working:
    layout, count = read_layout(inputs), inputs.setting("modes") or USUAL_MODES
    if count > MOST_MODES:
        raise refusal(inputs.setting_cell("modes"), f"A girder gives at most {MOST_MODES} modes. Ask for fewer.")
    try:
        modes = _sound_modes(layout, count)
        halved = lowest_modes(layout.refined(2), len(modes.squares))
    except Unsolvable:
        raise refusal(
            inputs[SUPPORTS].cell(0, "at"),
            "The girder is so near a mechanism, or its stiffnesses are so far apart, that its modes cannot be found. "
            "Check the springs, J and Cw, and write fixed or free in place of an extreme spring.",
        ) from None
    live = LiveGirder(layout)
    simple = accuracy.SimpleSpan(live)
    working = _tables(live, modes)
    working.extend(_results(layout, modes, halved))
    working.extend(results.comparison(layout, modes))
    working.extend(sweep(layout, modes))
    working.json["methods"]["girder"]["accuracy"] = [
        {"divisions": divisions, "three_stress": ours.value, "finite_differences": theirs.value}
        for divisions, (ours, theirs) in simple.lowest.items()
    ]
    working.guards += live.guards
    working.warnings += _doubts(layout, modes, halved)
    working.extend(frequency_limits(inputs, float(modes.frequencies[0]), "mode 1"))
    working.later += [lambda: mode_shapes(layout, modes), lambda: _accuracy(layout, modes, halved, simple)]
    return working


def _accuracy(layout: Layout, modes: Modes, halved: Modes, simple: accuracy.SimpleSpan) -> Working:
    blocks = [accuracy.refinement_table(layout, modes, halved), *simple.blocks()]
    return Working([Sheet("Accuracy", blocks, "results", id="girder.accuracy", tab=CHECKS)])


def _sound_modes(layout: Layout, count: int) -> Modes:
    """Without any that are so far above the lowest, as on a nearly rigid spring, that rounding spoils them."""
    modes = lowest_modes(layout.girder, count)
    while (spoilt := (modes.residuals() > 1e-10) & (modes.frequencies > FAR_ABOVE * modes.frequencies[0])).any():
        modes = lowest_modes(layout.girder, len(spoilt) - 1)
    return modes


def _tables(live: LiveGirder, modes: Modes) -> Working:
    equations = Equations(live, modes.system)
    working = Working(theory=_THEORY, notes=[_ASSUMED, _SIGNS[live.layout.inputs.setting("motion")]])
    working.sheets += [
        Sheet(table.title, [table], id="girder.constants") for table in (segment_table(live), mass_table(live))
    ]
    if tables := equation_tables(equations):
        working.sheets.append(
            Sheet("Node equations", [*tables], id="girder.node-equations", tab=Tab("Node equations", kept=True))
        )
    if not live.is_whole:
        working.notes.append(
            f"Above {MOST_LIVE} segments the live tables show only the start of the girder, and the modes are checked "
            "by the engine alone."
        )
        return working
    if modes.system.size <= matrices.MOST_MOVEMENTS:
        working.sheets.append(
            Sheet("Matrices", [*matrices.Matrices(equations).tables], report="full", id="girder.matrices")
        )
    count = len(modes.squares)
    worked = [
        balance.balance(equations, modes, mode) for mode in range(min(count, balance.MOST_ROWS // len(live.nodes)))
    ]
    eliminated = [elimination_table(equations)] if equations.moments or equations.bimoments else []
    working.sheets.append(
        Sheet(
            "Mode balance", [*eliminated, *(table for one in worked for table in one.tables)], id="girder.mode-balance"
        )
    )
    working.sheets.append(Sheet("Rayleigh", [balance.rayleigh_table(worked, count)], id="girder.rayleigh"))
    advice = (
        "The stiffnesses are too far apart for the arithmetic. Bring any extreme section or spring nearer the rest."
    )
    working.checks += [
        Check(
            "Rayleigh's quotient from the tables equals each eigenvalue",
            largest(one.quotient / one.square - 1 for one in worked),
            1e-7,
            refereed=True,
            advice=advice,
            id="girder.rayleigh",
        ),
        Check(
            "Each mode balances the tables' shear and torque equations",
            largest(one.residual for one in worked),
            1e-8,
            refereed=True,
            advice=advice,
            id="girder.balance",
        ),
    ]
    return working


def _results(layout: Layout, modes: Modes, halved: Modes) -> Working:
    frequencies, names = modes.frequencies.tolist(), results.mode_names(modes)
    shown = sorted({*range(min(len(names), 3)), *(names.index(n) for n in ("bending 1", "torsion 1") if n in names)})
    headlines = [
        Headline(f"Natural frequency, mode {m + 1}", frequencies[m], FREQUENCY, names[m], id="frequency") for m in shown
    ]
    table = results.frequency_table(modes, halved)
    table.report = "summary"
    return Working(
        [Sheet("Natural frequencies", [table], "results", id="girder.natural-frequencies")],
        [
            Check("The modes satisfy the four equations", float(modes.residuals().max()), 1e-8, id="girder.equations"),
            Check("The modes are orthogonal through the mass", modes.orthogonality(), 1e-7, id="girder.orthogonal"),
        ],
        headlines=[*headlines, Headline("Period of mode 1", 1 / frequencies[0], TIME, names[0], id="girder.period")],
        json={
            "modes": results.mode_records(modes, halved),
            "methods": {"girder": {"segments": len(layout.rows), "stations": layout.girder.stations.tolist()}},
        },
        cover=plan_drawing(layout),
        overview=[section_data(layout)],
    )


def _doubts(layout: Layout, modes: Modes, halved: Modes) -> list[tuple[str | None, str]]:
    inputs, table, girder = layout.inputs, layout.inputs[GIRDER], layout.girder
    found: list[tuple[str | None, str]] = []
    turns = abs(girder.length * girder.curvature)
    if turns.max() > COARSE_TURN * (1 + 1e-9):
        message = f"A segment turns through {turns.max():.3g} rad. Give enough divisions for {COARSE_TURN:g} or less."
        found.append((table.cell(int(layout.rows[turns.argmax()]), "divisions"), message))
    changes = abs(halved.frequencies / modes.frequencies - 1)
    if len(coarse := np.flatnonzero(changes > COARSE_CHANGE) + 1):
        noun = "modes" if len(coarse) > 1 else "mode"
        message = (
            f"The division is coarse for {noun} {listing(map(str, coarse))}: halving the "
            f"segments changes a frequency by {100 * changes.max():.1f} %. Give more divisions."
        )
        found.append((table.cell(int(layout.rows[girder.length.argmax()]), "divisions"), message))
    if len(modes.squares) < min(inputs.setting("modes") or USUAL_MODES, modes.system.size):
        message = (
            f"The modes above mode {len(modes.squares)} are left out: at over {FAR_ABOVE:,} times the lowest "
            "frequency, rounding spoils them. Look for a spring or a section of extreme stiffness."
        )
        found.append((inputs.setting_cell("modes"), message))
    elif len(modes.squares) < inputs.setting("modes"):
        message = f"This division has only {len(modes.squares)} modes. Give more divisions for more."
        found.append((inputs.setting_cell("modes"), message))
    if abs(inputs.setting("g") * inputs.units.length.size / STANDARD_GRAVITY - 1) > 0.05:
        message = (
            "This is read as gravity, and is far from the Earth's. G, the modulus, is the setting 'shear modulus'."
        )
        found.append((inputs.setting_cell("g"), message))
    return found
