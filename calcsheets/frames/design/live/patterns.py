"""The worst pattern for any effect, live: a switch is on if its part of the effect is adverse."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import chain
from typing import Any

from calcsheets.frames.design.live.acting import Acting, Switch
from calcsheets.frames.design.live.deflected import SHARES
from calcsheets.frames.design.peaks import TIE, short
from calcsheets.frames.extras.envelopes.groups import unswitched
from calcsheets.model.units import LENGTH, Dimension
from calcsheets.working.expr import ZERO, Expr, as_expr, copy, joined, maximum, own_cell, total, when
from calcsheets.working.tables import Column, Table, value_of


class Patterns:
    def __init__(self, switches: list[Switch], members: list[str], scales: dict[Any, float]) -> None:
        self.switches, self.members, self.scales = switches, members, scales
        names = [switch.acting.result.name for switch in switches]
        self.chosen = Table(
            "The worst patterns",
            [
                Column("Case"),
                Column("Extreme"),
                *(Column(name, decimals=0, rule=name == names[0]) for name in names),
                Column("In words", rule=True),
            ],
            "A load is on (1) if it adds to the extreme, and otherwise off (0).",
            keys=2,
            worked=(),
            in_report=False,
        )
        self.sections = Table(
            "Each loaded member's part, along the members",
            [
                Column("Effect"),
                Column("Under"),
                Column("Unit"),
                *(Column(f"At {share} L", rule=share == SHARES[0]) for share in SHARES),
            ],
            "From these, the envelope is checked at each section against the peak that was found.",
            keys=2,
            scales=scales,
            worked=(),
            in_report=False,
        )
        self.peaks = Table(
            "Peaks under the worst patterns",
            [
                Column("Case"),
                Column("Extreme"),
                Column("Unit"),
                Column("Peak", rule=True, each=True),
                Column("at", LENGTH, "x"),
                Column("Envelope there", each=True),
            ],
            "If the envelope is worse than the peak, an edit has let another pattern govern: solve again.",
            keys=2,
            scales=scales,
            worked=(),
            in_report=False,
        )
        self._along: dict[tuple[str, Acting], list[Expr]] = {}

    def tables(self) -> list[Table]:
        return [table for table in (self.chosen, self.sections, self.peaks) if table.rows]

    def entering(self, acting: Acting) -> list[Switch]:
        return [switch for switch in self.switches if acting.factor(switch).value]

    def worst(
        self, whole: Acting, part_of: Callable[[Acting], Expr], sign: int, dimension: Dimension, title: str
    ) -> Acting:
        """The pattern that makes one effect greatest (sign 1) or least (−1)."""
        noise = short(TIE * self.scales.get(dimension, 0.0))
        on = {}
        for switch in self.entering(whole):
            part = whole.factor(switch) * part_of(switch.acting)
            on[switch] = own_cell(when(sign * part > noise, 1, 0))
        words = copy(self._words(whole, on))
        self.chosen.add(whole.result.name, title, *(on.get(switch) for switch in self.switches), words)
        return replace(whole, words=words, on=on)

    def envelope(self, whole: Acting, value_of: Callable[[Acting], Expr], sign: int) -> Expr:
        """Sign × an effect under its worst pattern: the whole, without the parts that relieve it."""
        parts = [-sign * whole.factor(switch) * value_of(switch.acting) for switch in self.entering(whole)]
        return sign * value_of(whole) + total(maximum([part, ZERO]) for part in parts)

    def at_sections(
        self, acting: Acting, value_at: Callable[[Acting, float], Expr], dimension: Dimension, title: str
    ) -> list[Expr]:
        """One effect along one member, which ``title`` names."""
        if (title, acting) not in self._along:
            values = self._along[title, acting] = [own_cell(value_at(acting, share)) for share in SHARES]
            self.sections.add(title, acting.result.name, dimension, *values)
        return self._along[title, acting]

    def _words(self, whole: Acting, on: dict[Switch, Expr]) -> Expr:
        """Such as "ULS: Live on AB, CD"."""
        is_case = whole.row < len(whole.cases)
        pieces: list[Expr | str] = []
        for case in dict.fromkeys(switch.case for switch in on):
            lead = "; " if pieces else "" if is_case else f"{whole.result.name}: "
            pieces.append(f"{lead}{whole.cases[case][1].name} on ")
            idle = unswitched(any(map(value_of, chain(*whole.cases[case][1].applied))))
            pieces += self._listing([switch for switch in on if switch.case == case], on, idle)
        return joined(pieces)

    def _listing(self, switches: Sequence[Switch], on: dict[Switch, Expr], idle: str) -> list[Expr]:
        pieces, earlier = [], list[Expr]()
        for switch in switches:
            name = self.members[switch.member]
            listed = when(maximum(earlier) > 0, f", {name}", name) if earlier else as_expr(name)
            pieces.append(when(on[switch] > 0, listed, ""))
            earlier.append(on[switch])
        return [*pieces, when(maximum(earlier) > 0, "", idle)]
