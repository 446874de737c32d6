"""The cable's constants, the roots of its frequency equation, and the frequencies of both families."""

from dataclasses import dataclass

from calcsheets.handcalc.given import Given
from calcsheets.model.inputs import Inputs
from calcsheets.model.units import (
    ACCELERATION,
    ANGLE,
    FORCE,
    FREQUENCY,
    LENGTH,
    LINE_LOAD,
    MASS,
    NUMBER,
    TIME,
    Dimension,
)
from calcsheets.working.expr import ZERO, Expr, Number, as_expr, call, copy, pi, sqrt
from calcsheets.working.matrix import block
from calcsheets.working.symbols import sub
from calcsheets.working.tables import Column, Table

NEWTON_STEPS = 7  # rows: the last is at the precision of the arithmetic for every λ²
SYMMETRIC, ANTISYMMETRIC = "symmetric", "antisymmetric"
_RAYLEIGH = (
    " By Rayleigh's method the girder adds ∫EI y″²/∫m y² to ω². That is exact for an antisymmetric mode, where ρ is 1, "
    "and only an estimate for a symmetric one."
)


class Cable:
    """Each constant is a row of ``table``. Without EA, ``lambda2`` is None: infinite."""

    def __init__(self, inputs: Inputs) -> None:
        given = Given(inputs)
        self.table = Table(
            "Cable constants",
            [Column("Quantity"), Column("Symbol"), Column("Unit"), Column("Value", each=True)],
            "The cable hangs in a shallow parabola. λ² weighs its resistance to stretching against its tension.",
            "m = w/g; H = w l^2/(8 D); L_e = l (1 + 8 D^2/l^2); λ^2 = (8 D/l)^2 l EA/(H L_e); ω_0 = √(H/m)/l",
            keys=2,
            name="constants",
        )
        self.span = l = self.row("Span", "l", LENGTH, given.setting("span"))
        self.sag = D = self.row("Sag", "D", LENGTH, given.setting("sag"))
        w = self.row("Weight", "w", LINE_LOAD, given.setting("weight"))
        g = self.row("Gravity", "g", ACCELERATION, given.setting("g"))
        self.mass = m = self.row("Mass per length", "m", MASS / LENGTH, w / g)
        self.tension = H = self.row("Horizontal tension", "H", FORCE, w * l**2 / (8 * D))
        self.base = self.row("Unit of circular frequency", sub("ω", 0), ANGLE / TIME, sqrt(H / m) / l)
        self.lambda2: Expr | None = None
        self.kappa = self.EI = ZERO
        self.table.worked = [H, self.base]
        if inputs.setting("EA"):
            EA = self.row("Axial stiffness", "EA", FORCE, given.setting("EA"))
            length = (
                given.setting("effective length") if inputs.setting("effective length") else l * (1 + 8 * D**2 / l**2)
            )
            Le = self.row("Effective length", sub("L", "e"), LENGTH, length)
            self.lambda2 = self.row("Cable parameter", "λ²", NUMBER, (8 * D / l) ** 2 * l * EA / (H * Le))
            self.kappa = self.row("4/λ²", "κ", NUMBER, 4 / self.lambda2)
            self.table.worked = [H, self.base, self.lambda2]
        else:
            self.table.note += " This cable does not stretch, so λ² is infinite and κ = 4/λ² = 0."
        if inputs.setting("EI"):
            self.EI = self.row("Girder's bending stiffness", "EI", FORCE * LENGTH**2, given.setting("EI"))

    def row(self, name: str, symbol: str, dimension: Dimension, value: Expr) -> Expr:
        cell = copy(value).called(symbol)
        self.table.add(name, symbol, dimension, cell)
        return cell


def newton_steps(order: Number, kappa: Number) -> list[tuple[Expr, Expr, Expr, Expr]]:
    """x, u, F and F′ at each step towards a root of tan x = x − κ x³, written as F = x − kπ − atan u = 0.

    F rises steadily and has no poles, so the steps converge from x = kπ whatever κ is.
    """
    steps = []
    x = as_expr(order) * pi()
    for _ in range(NEWTON_STEPS):
        x = copy(x).called("x")
        u = copy(x - kappa * x**3).called("u")
        error = (x - order * pi() - call("ATAN", u)).called("F")
        slope = ((u**2 + 3 * as_expr(kappa) * x**2) / (1 + u**2)).called("F′")
        error.scale = 1e2 * x.value
        steps.append((x, u, error, slope))
        x = x - error / slope
    return steps


def roots(cable: Cable, count: int) -> tuple[Table, list[Expr], list[Expr]]:
    """The table, each symmetric mode's Ω/2, and what is left of F there."""
    table = Table(
        "Roots of the symmetric modes",
        [
            Column("Root", symbol="k", decimals=0),
            Column("Step"),
            Column("Ω/2", symbol="x", decimals=5),
            Column("", symbol="u", each=True),
            Column("", symbol="F", decimals=5),
            Column("", symbol="F′", decimals=5),
        ],
        "A symmetric mode stretches the cable, and obeys tan x = x − κ x³, with x = Ω/2. Newton's method finds the "
        "k-th root from x = kπ.",
        "u = x − κ x^3; F = x − kπ − atan u; F′ = (u^2 + 3 κ x^2)/(1 + u^2); x_{next} = x − F/F′",
        keys=2,
        name="roots",
    )
    found, errors = [], []
    for order in range(1, count + 1):
        k = block([[order]])[0][0].called("k")
        steps = newton_steps(k, cable.kappa)
        for number, step in enumerate(steps):
            is_last = step is steps[-1]
            table.add(k if is_last or not number else None, number, *step, rule=not number, total=is_last)
        table.worked = table.worked or [*steps[0][1:], steps[1][0]]
        found.append(steps[-1][0])
        errors.append(steps[-1][2])
    return table, found, errors


@dataclass(frozen=True)
class Mode:
    family: str
    order: int
    omega: Expr  # Ω, of the cable alone
    alone: Expr  # the frequency without the girder's stiffness
    rayleigh: Expr  # and with it, by Rayleigh's method
    frequency: Expr  # the best that is known
    wave: Expr  # the shape's angle over the span, which is Ω unless a girder changes it
    decay: Expr = ZERO  # of the part of a symmetric shape that a girder adds near the supports
    share: Expr = ZERO  # the weight of that part


def family_table(cable: Cable, halves: list[Expr]) -> tuple[Table, list[Mode]]:
    stiffened = not cable.EI.is_zero
    columns = [
        Column("Mode"),
        Column("", symbol="Ω"),
        Column("Circular frequency", symbol="ω", unit="rad/s"),
        Column("Cable alone", FREQUENCY, "f₀"),
    ]
    note = (
        "An antisymmetric mode does not stretch the cable: Ω = 2kπ, and the lowest has f₀ = √(g/8D), set by the sag "
        "alone. A symmetric mode has Ω = 2x."
    )
    formula = "ω = Ω ω_0; f_0 = ω/(2π)"
    if stiffened:
        columns += [
            Column("Curvature ratio", symbol="ρ", rule=True),
            Column("Girder adds", TIME**-2, "Δω²", each=True),
            Column("With the girder", FREQUENCY, "f"),
        ]
        note += _RAYLEIGH
        formula += "; ρ = (Ω + sin Ω)/(Ω (2 + cos Ω) − 3 sin Ω); Δω^2 = ρ (Ω/l)^4 EI/m; f = √(ω^2 + Δω^2)/(2π)"
    table = Table("Frequencies of both families", columns, note, formula, name="families")
    modes = []
    for family in (SYMMETRIC, ANTISYMMETRIC):
        table.group()
        for order, half in enumerate(halves, 1):
            omega = (2 * half if family == SYMMETRIC else 2 * order * pi()).called("Ω")
            circular = (omega * cable.base).called("ω")
            cells = [omega, circular, (circular / (2 * pi())).called("f₀")]
            if stiffened:
                sine = call("SIN", omega)
                ratio = (omega + sine) / (omega * (2 + call("COS", omega)) - 3 * sine)
                ratio = ratio.called("ρ") if family == SYMMETRIC else as_expr(1)
                added = (ratio * (omega / cable.span) ** 4 * cable.EI / cable.mass).called("Δω²")
                cells += [ratio, added, (sqrt(circular**2 + added) / (2 * pi())).called("f")]
            table.add(f"{family} {order}", *cells)
            table.worked = table.worked or cells
            modes.append(Mode(family, order, omega, cells[2], rayleigh=cells[-1], frequency=cells[-1], wave=omega))
    return table, modes
