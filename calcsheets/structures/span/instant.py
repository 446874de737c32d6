"""The damped closed form at midspan at one instant, live, axle by axle.

G(τ) is a mode's response, over its static value, to a sine load that starts at τ = 0. An axle is such a load from its
arrival, less one from its departure. H is G″/ω². Even modes do not move at midspan.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from calcsheets.model.units import ACCELERATION, DISPLACEMENT, FORCE, LENGTH, SPEED, TIME
from calcsheets.structures.span.spans import Span
from calcsheets.working.expr import Expr, call, copy, dot, pi, sqrt, total, when
from calcsheets.working.symbols import sub
from calcsheets.working.tables import Column, Table

_RESONANT = 2e-8  # so near undamped resonance, the limit is more exact than the quotient


@dataclass(frozen=True, eq=False)
class Mode:
    k: int
    omega: Expr
    forcing: Expr
    r: Expr
    damped: Expr
    n: Expr
    constants: tuple[Expr, ...]  # A, B, C, D, C″ and D″
    damping: Expr

    def responses(self, tau: Expr) -> tuple[Expr, Expr]:
        """G and H."""
        a, b, c, d, c2, d2 = self.constants
        forced, free, phase = self.forcing * tau, self.damped * tau, self.omega * tau
        steady = a * call("SIN", forced) + b * call("COS", forced)
        fading = call("EXP", -self.damping * phase)
        g = steady + fading * (c * call("COS", free) + d * call("SIN", free))
        h = fading * (c2 * call("COS", free) + d2 * call("SIN", free)) - self.r**2 * steady
        sine, swing = call("SIN", phase), phase * call("COS", phase)
        resonant = self.n < _RESONANT
        return (
            when(tau > 0, when(resonant, (sine - swing) / 2, g / self.n**2), 0),
            when(tau > 0, when(resonant, (sine + swing) / 2, h / self.n**2), 0),
        )


def _mode(k: int, span: Span, speed: Expr, zeta: Expr) -> Mode:
    omega = (2 * k * k * pi() * span.frequency).called("ω")
    forcing = (k * pi() * speed / span.length).called("Ω")
    r, root = (forcing / omega).called("r"), sqrt(1 - zeta**2)
    a, c = (1 - r**2).called("A"), (2 * zeta * r).called("C")
    d = (r * (2 * zeta**2 - a) / root).called("D")
    c2 = ((2 * zeta**2 - 1) * c - 2 * zeta * root * d).called("C″")
    d2 = ((2 * zeta**2 - 1) * d + 2 * zeta * root * c).called("D″")
    n = sqrt(a**2 + c**2).called("N")
    return Mode(
        k, omega, forcing, r, (omega * root).called(sub("ω", "d")), n, (a, copy(-c).called("B"), c, d, c2, d2), zeta
    )


def _constants(modes: Sequence[Mode]) -> Table:
    per_second = [Column(symbol=symbol, unit="rad/s") for symbol in ("ω", "Ω", sub("ω", "d"))]
    columns = [Column("Mode", symbol="k"), *per_second, *(Column(symbol=s) for s in ("r", *"ABCD", "C″", "D″", "N"))]
    table = Table(
        "Constants of the modes",
        columns,
        "Even modes do not move at midspan.",
        "ω = 2π k^2 ν_1; Ω = kπc/l; ω_d = ω √(1 − ζ^2); r = Ω/ω; A = 1 − r^2; C = −B = 2ζr; "
        "D = r (2ζ^2 − A)/√(1 − ζ^2); C″ = (2ζ^2 − 1) C − 2ζ √(1 − ζ^2) D; "
        "D″ = (2ζ^2 − 1) D + 2ζ √(1 − ζ^2) C; N = √(A^2 + C^2)",
        worked=[modes[0].omega, modes[0].forcing, modes[0].r],
    )
    for mode in modes:
        table.add(mode.k, mode.omega, mode.forcing, mode.damped, mode.r, *mode.constants, mode.n)
    return table


def _axles(mode: Mode, axles: Sequence[tuple[Expr, Expr, Expr, Expr]]) -> tuple[Table, Expr, Expr]:
    """A mode's table, from each axle's distance, load and two times; and its two sums."""
    columns = [
        Column("Axle"),
        Column("Behind the first", LENGTH, "s"),
        Column("Load", FORCE, "P"),
        Column("Since it came", TIME, "τ"),
        Column("Since it left", TIME, "τ′"),
        Column(symbol="G(τ)", rule=True),
        Column(symbol="G(τ′)"),
        Column("Sum", symbol="G"),
        Column(symbol="H(τ)", rule=True),
        Column(symbol="H(τ′)"),
        Column("Sum", symbol="H"),
    ]
    table = Table(
        f"Mode {mode.k}, axle by axle",
        columns,
        "Both are 0 before τ = 0. The second term takes the axle off the span and leaves its free vibration. Without "
        "damping and at r = 1, G and H are (sin ωτ ∓ ωτ cos ωτ)/2.",
        "τ = t − s/c; τ′ = τ − l/c; G(τ) = (A sin Ωτ + B cos Ωτ + exp(−ζωτ) (C cos ω_d τ + D sin ω_d τ))/N^2; "
        "H(τ) = (−r^2 (A sin Ωτ + B cos Ωτ) + exp(−ζωτ) (C″ cos ω_d τ + D″ sin ω_d τ))/N^2",
        worked=[],
        in_report=mode.k == 1 and len(axles) <= 60,
    )
    gs, hs = [], []
    for number, (offset, load, came, left) in enumerate(axles, 1):
        (g, h), (g_off, h_off) = mode.responses(came), mode.responses(left)
        gs.append(g + g_off)
        hs.append(h + h_off)
        table.add(number, offset, load, came, left, g, g_off, gs[-1], h, h_off, hs[-1])
    table.worked = axles[:2][-1][2:]
    loads = [load for _, load, _, _ in axles]
    return table, dot(loads, gs).called("ΣPG"), dot(loads, hs).called("ΣPH")


def at_instant(
    span: Span, count: int, damping: Expr, speed: Expr, time: Expr, axles: Sequence[tuple[float, Expr]]
) -> tuple[list[Table], Expr, Expr]:
    """The tables, the deflection and the acceleration, for ``count`` modes. An axle is its distance and its load."""
    zeta, c, t = copy(damping).called("ζ"), copy(speed).called("c"), copy(time).called("t")
    passage, half = (span.length / c).called("T"), (span.mass * span.length / 2).called("M")
    columns = [
        Column("Time", TIME, "t"),
        Column("Speed", SPEED, "c"),
        Column("Damping ratio", symbol="ζ"),
        Column("Time to cross", TIME, "l/c"),
        Column("Modal mass", FORCE / ACCELERATION, "M = ml/2"),
    ]
    data = Table(
        "The instant",
        columns,
        "The time and speed at which the closed form is worked through.",
        keys=0,
        rows=[[t, c, zeta, passage, half]],
        worked=[],
    )
    rows = []
    for distance, load in axles:
        offset = copy(distance).called("s")
        came = (t - offset / c).called("τ")
        rows.append((offset, copy(load).called("P"), came, (came - passage).called("τ′")))
    modes = [_mode(k, span, c, zeta) for k in range(1, count + 1, 2)]
    columns = [
        Column("Mode", symbol="k"),
        Column(symbol="ΣPG", dimension=FORCE),
        Column(symbol="ΣPH", dimension=FORCE),
        Column("Deflection", DISPLACEMENT, "y"),
        Column("Acceleration", ACCELERATION, "a"),
    ]
    sums = Table(
        "Midspan at this instant",
        columns,
        "Downwards is positive.",
        "y = Σ sin(kπ/2) ΣPG/(M ω^2); a = Σ sin(kπ/2) ΣPH/M",
    )
    tables, ys, accelerations = [data, _constants(modes)], [], []
    for index, mode in enumerate(modes):
        table, g, h = _axles(mode, rows)
        ys.append(((-1) ** index * g / (half * mode.omega**2)).called(sub("y", mode.k)))
        accelerations.append(((-1) ** index * h / half).called(sub("a", mode.k)))
        sums.add(mode.k, g, h, ys[-1], accelerations[-1])
        tables.append(table)
    y, a = copy(total(ys)), copy(total(accelerations))
    sums.add("Sum", None, None, y, a, rule=True, total=True)
    sums.worked = [ys[0], accelerations[0]]
    return [*tables, sums], y, a
