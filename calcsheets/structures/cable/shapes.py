"""The modes in ascending order, their shapes, and where they peak. An edit may change the order, so it is live."""

from dataclasses import dataclass, replace

from calcsheets.model.units import FREQUENCY, LENGTH, TIME
from calcsheets.structures.cable.frequencies import SYMMETRIC, Cable, Mode
from calcsheets.working.expr import (
    ZERO,
    Expr,
    Number,
    call,
    copy,
    equal,
    maximum,
    minimum,
    pi,
    pick,
    position,
    smallest,
    when,
)
from calcsheets.working.matrix import block
from calcsheets.working.symbols import sub
from calcsheets.working.tables import Column, Table

INTERVALS = 48
MOST_SHAPES = 6
WATCHED = 4  # the modes that one instrument should see
_WITH_GIRDER = "Ω is that of the cable alone. The girder makes a symmetric mode's outer peaks a little lower."
_SYMMETRIC_SHAPE = "y = (cos(Ω (s/l − 1/2)) − cos(Ω/2))/(1 + |cos(Ω/2)|)"
_STIFFENED_SHAPE = "y ∝ (1 − r) cos(2xξ)/cos x + r cosh(2zξ)/cosh z − 1, with ξ = s/l − 1/2"


@dataclass(frozen=True)
class Form:
    """A symmetric shape, at a distance from midspan as a share of the span. The fields are those of ``Mode``."""

    wave: Expr
    decay: Expr
    share: Expr

    def at(self, offset: Number) -> Expr:
        end = call("COS", self.wave / 2)
        return (1 - self.share) * call("COS", self.wave * offset) - end * (1 - self._near_support(offset, 1))

    def peak(self) -> Expr:
        """At midspan, unless the shape's ends are on its crests. A girder draws the first trough a little inwards."""
        end, trough = call("COS", self.wave / 2), pi() / self.wave
        shift = end * self._near_support(trough, -1) * self.decay / ((1 - self.share) * self.wave**2)
        return when(end > 1e-9, trough - shift, 0)

    def _near_support(self, offset: Number, sign: int) -> Expr:
        """The girder's part: a ratio of cosh, or with the sign −1 of sinh, to cosh. As written it cannot overflow."""
        if self.share.is_zero:
            return ZERO
        right, left = call("EXP", self.decay * (offset - 0.5)), call("EXP", -self.decay * (offset + 0.5))
        return self.share * (right + sign * left) / (1 + call("EXP", -self.decay))


@dataclass(frozen=True)
class Ranked:
    index: Expr  # among the modes of both families, from 1
    family: Expr
    omega: Expr
    frequency: Expr
    period: Expr
    peak: Expr  # from a support: the largest ordinate that is nearest to midspan
    form: Form
    height: Expr  # of that form at its peak

    def ordinate(self, share: Number) -> Expr:
        """At a share of the span. The largest is 1."""
        symmetric = self.form.at(share - 0.5) / self.height
        found = when(equal(self.family, SYMMETRIC), symmetric, call("SIN", self.omega * share))
        found.scale = 1e3
        return found


def ranked(cable: Cable, modes: list[Mode], count: int) -> tuple[list[Table], Table, list[Ranked]]:
    """The tables that sort, the table of results, and its rows."""
    sorting = Table(
        "Sorting",
        [
            Column("Mode"),
            Column("Row"),
            Column("Key", FREQUENCY),
            Column("Rank", rule=True),
            Column("Its row", decimals=0),
        ],
        "Each frequency, raised by a trifle that grows down the table so that no two are equal.",
        in_report=False,
    )
    keys = [mode.frequency * (1 + 1e-12 * row) for row, mode in enumerate(modes, 1)]
    indices = [position(smallest(rank, keys), keys, 1e-14 * keys[0]) for rank in range(1, len(keys) + 1)]
    for row, (mode, key, index) in enumerate(zip(modes, keys, indices, strict=True), 1):
        sorting.add(f"{mode.family} {mode.order}", row, key, row, index)
    table = Table(
        "Natural frequencies",
        [
            Column("Mode"),
            Column("Frequency", FREQUENCY, "f"),
            Column("Period", TIME),
            Column("Family", rule=True),
            Column("", symbol="Ω"),
            Column("Peak, from a support", LENGTH, rule=True),
            Column("Equal peaks every", LENGTH),
        ],
        "Lowest first. Each mode is largest at the peak given, at its mirror image, and at the spacing given from "
        "there as far as the span allows. "
        + ("A symmetric mode peaks at midspan unless cos(Ω/2) is positive." if cable.EI.is_zero else _WITH_GIRDER),
        name="cable",
        worked=(),
    )
    forms = Table(
        "Constants of the shapes",
        [
            Column("Mode"),
            Column("Wave"),
            Column("Decay"),
            Column("Share"),
            Column("Peak from midspan"),
            Column("Height"),
        ],
        "Of the modes in ascending order. The peak is a share of the span. An antisymmetric mode needs only its wave.",
        in_report=False,
    )
    found = []
    for rank, index in enumerate(indices[:count], 1):
        symmetric = index <= len(modes) // 2
        family = when(symmetric, modes[0].family, modes[-1].family)
        omega = pick(index, [mode.omega for mode in modes]).called("Ω")
        frequency = pick(index, [mode.frequency for mode in modes]).called("f")
        form = Form(copy(omega), ZERO, ZERO) if cable.EI.is_zero else _picked_form(index, modes)
        offset = when(symmetric, form.peak(), pi() / (2 * omega))
        height = when(symmetric, abs(form.at(offset)), 1)
        forms.add(rank, form.wave, form.decay, form.share, offset, height)
        one = Ranked(index, family, omega, frequency, 1 / frequency, cable.span * (0.5 - offset), form, height)
        spacing = when(symmetric, 2, 1) * pi() * cable.span / form.wave
        table.add(rank, frequency, one.period, family, omega, one.peak, spacing)
        found.append(one)
    if not cable.EI.is_zero:
        _redefine(sorting, slice(2, 3))
        _redefine(table, slice(1, None))
    return [sorting, forms], table, found


def _redefine(table: Table, which: slice) -> None:
    """With a girder, the first release took Rayleigh's estimates for the modes, and so its values are not these."""
    columns = list(table.columns)
    columns[which] = [replace(column, redefined=True) for column in columns[which]]
    table.columns = columns


def _picked_form(index: Expr, modes: list[Mode]) -> Form:
    return Form(
        wave=pick(index, [mode.wave for mode in modes]),
        decay=pick(index, [mode.decay for mode in modes]),
        share=pick(index, [mode.share for mode in modes]),
    )


class Shapes:
    """``best`` is the place in the left half where the weakest of the lowest modes is strongest."""

    def __init__(self, cable: Cable, modes: list[Ranked]) -> None:
        modes = modes[:MOST_SHAPES]
        self.watched = min(len(modes), WATCHED)
        self.table = Table(
            "Mode shapes",
            [
                Column("Share of span", symbol="s/l", decimals=4),
                Column("Station", LENGTH, "s"),
                *(Column(f"Mode {n}", symbol=sub("y", n), decimals=3, rule=n == 1) for n in range(1, len(modes) + 1)),
                Column(f"Weakest of the first {self.watched}", decimals=3, rule=True),
            ],
            "Vertical displacement, the largest being 1. An instrument sees a mode in proportion to its ordinate.",
            f"symmetric: {_SYMMETRIC_SHAPE if cable.EI.is_zero else _STIFFENED_SHAPE}; antisymmetric: y = sin(Ω s/l)",
            name="mode-shapes",
            in_report=False,
        )
        (shares,) = block([[step / INTERVALS for step in range(INTERVALS + 1)]])
        self.stations = [share * cable.span for share in shares]
        self.ordinates = [[mode.ordinate(share) for share in shares] for mode in modes]
        weakest = []
        for step, (share, station) in enumerate(zip(shares, self.stations, strict=True)):
            ordinates = [column[step] for column in self.ordinates]
            weakest.append(copy(minimum(abs(y) for y in ordinates[: self.watched])))
            weakest[-1].scale = 1e3
            self.table.add(share, station, *ordinates, weakest[-1])
        half = slice(INTERVALS // 2 + 1)
        self.strength = maximum(weakest[half])
        self.best = pick(position(self.strength, weakest[half]), self.stations[half])
        self.places = self._places()
        if not cable.EI.is_zero:
            _redefine(self.table, slice(2, None))
            _redefine(self.places, slice(1, None))

    def _places(self) -> Table:
        table = Table(
            "Where to place an instrument",
            [Column("Place"), *self.table.columns[1:]],
            "Each mode's ordinate, its largest being 1. Midspan sees no antisymmetric mode. Two instruments at mirror "
            "places tell the families apart: they move together in a symmetric mode.",
            name="instrument",
            worked=(),
        )
        for name, eighths in (("Eighth point", 1), ("Quarter point", 2), ("Three eighths", 3), ("Midspan", 4)):
            table.add(name, *self.table.rows[INTERVALS * eighths // 8][1:])
        row = position(self.best, self.stations)
        ordinates = [pick(row, column) for column in self.ordinates]
        table.add("Best single place", self.best, *ordinates, self.strength, rule=True, total=True)
        return table
