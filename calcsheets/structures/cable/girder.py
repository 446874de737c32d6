"""The symmetric modes of a cable with a stiffening girder: the sine series, summed in closed form.

With β = EI/(H l²), a mode has a wave 2x and a decay 2z, where Ω² = 4x² (1 + 4βx²) and z² = x² + 1/(4β). Its shape, at
ξ = s/l − ½, is (1 − r) cos 2xξ/cos x + r cosh 2zξ/cosh z − 1, with r = x²/(x² + z²). The stretch of the cable then asks
that tan x = x (1 − Ω²/λ² − r tanh z/z)/(1 − r). Without a girder r = 0, and this is the cable's own equation.
"""

from dataclasses import dataclass, replace

from calcsheets.model.units import FREQUENCY, NUMBER
from calcsheets.structures.cable.frequencies import SYMMETRIC, Cable, Mode
from calcsheets.working.expr import Expr, call, copy, maximum, minimum, pi, sqrt
from calcsheets.working.matrix import block
from calcsheets.working.tables import Column, Table

STEPS = 10  # rows: the last is at the precision of the arithmetic for every λ² and β
INCREMENT = 1e-6  # of x, over which the slope of F is taken


@dataclass(frozen=True)
class Stiffened:
    tables: list[Table]
    modes: list[Mode]  # of both families, with their exact frequencies
    errors: list[Expr]  # what is left of F at each root


@dataclass(frozen=True)
class _Trial:
    x: Expr
    z: Expr
    r: Expr
    error: Expr  # F


def _trial(x: Expr, order: Expr, kappa: Expr, beta: Expr) -> _Trial:
    z = copy(sqrt(x**2 + 1 / (4 * beta + 1e-30))).called("z")  # an edit may set EI to 0
    r = copy(x**2 / (x**2 + z**2)).called("r")
    u = x * (1 - kappa * x**2 * (1 + 4 * beta * x**2) - r * call("TANH", z) / z) / (1 - r)
    error = (x - order * pi() - call("ATAN", u)).called("F")
    error.scale = 1e2 * x.value
    return _Trial(x, z, r, error)


def _roots(cable: Cable, beta: Expr, count: int) -> tuple[Table, list[_Trial]]:
    table = Table(
        "Roots with the girder",
        [
            Column("Root", symbol="k", decimals=0),
            Column("Step"),
            Column("Wave", symbol="x", decimals=5),
            Column("Decay", symbol="z"),
            Column("", symbol="r", decimals=5),
            Column("", symbol="F", decimals=5),
            Column("", symbol="F′", decimals=5),
        ],
        "The girder changes the symmetric shapes. Their sine series sums to tan x = u, which Newton's method solves "
        "from x = kπ. F′ is the slope of F over a small increment. The n-th step moves x by at most 1/n.",
        "z^2 = x^2 + 1/(4β); r = x^2/(x^2 + z^2); u = x (1 − κ x^2 (1 + 4β x^2) − (r/z) tanh z)/(1 − r); "
        "F = x − kπ − atan u; x_{next} = x − F/F′",
        keys=2,
        worked=(),
    )
    roots = []
    for order in range(1, count + 1):
        k = block([[order]])[0][0].called("k")
        x = k * pi()
        for step in range(STEPS):
            trial = _trial(copy(x).called("x"), k, cable.kappa, beta)
            beyond = _trial(trial.x + INCREMENT, k, cable.kappa, beta)
            slope = ((beyond.error - trial.error) / INCREMENT).called("F′")
            cells = trial.x, trial.z, trial.r, trial.error, slope
            is_last = step == STEPS - 1
            table.add(k if is_last or not step else None, step, *cells, rule=not step, total=is_last)
            most = 1 / (step + 1)  # F is steep near some roots, and whole steps would jump to and fro across them
            x = trial.x - maximum([-most, minimum([most, trial.error / slope])])
        roots.append(trial)
    return table, roots


def stiffened(cable: Cable, modes: list[Mode]) -> Stiffened:
    """``modes`` have Rayleigh's frequencies, which are exact for the antisymmetric family alone."""
    beta = cable.row("Girder parameter, EI/(H l²)", "β", NUMBER, cable.EI / (cable.tension * cable.span**2))
    symmetric = [mode for mode in modes if mode.family == SYMMETRIC]
    root_table, roots = _roots(cable, beta, len(symmetric))
    table = Table(
        "Symmetric frequencies with the girder",
        [
            Column("Mode"),
            Column("Wave", symbol="x", decimals=4),
            Column("Exact", FREQUENCY, "f", decimals=4),
            Column("Rayleigh's estimate", FREQUENCY, rule=True, decimals=4),
            Column("Its error", unit="%", decimals=1),
        ],
        "The results use the exact frequencies.",
        "f = x √(1 + 4β x^2) ω_0/π",
    )
    exact = []
    for mode, root in zip(symmetric, roots, strict=True):
        frequency = (root.x * sqrt(1 + 4 * beta * root.x**2) * cable.base / pi()).called("f")
        error = 100 * (mode.rayleigh / frequency - 1)
        table.add(f"{mode.family} {mode.order}", root.x, frequency, mode.rayleigh, error)
        table.worked = table.worked or [frequency]
        exact.append(replace(mode, frequency=frequency, wave=2 * root.x, decay=2 * root.z, share=root.r))
    return Stiffened([root_table, table], exact + modes[len(exact) :], [root.error for root in roots])
