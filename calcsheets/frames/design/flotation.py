"""Weight against uplift: for a structure that nothing holds down, and for combinations whose kind says flotation."""

from dataclasses import dataclass

import numpy as np

from calcsheets.frames.analysis import Analysis
from calcsheets.frames.extras.envelopes.groups import NO_KIND
from calcsheets.frames.extras.envelopes.service import is_for_flotation
from calcsheets.model.frame import Frame
from calcsheets.model.loading import weight_lines
from calcsheets.model.resultants import weighed
from calcsheets.model.units import FORCE, NUMBER
from calcsheets.working.document import Headline, Sheet, Working
from calcsheets.working.numbers import number_text
from calcsheets.working.tables import Column, Table
from calcsheets.working.verdicts import MET, Caution

FLOATS = "FLOATS unless held down"
WORTH_PAGE_ONE = 0.5  # uplift over weight, in a kind that is not for flotation


@dataclass(frozen=True)
class Balance:
    """Of one combination."""

    name: str
    kind: str
    weight: float
    uplift: float
    floats_at: str | None  # such as "2.183 × Water", if one case alone lifts

    @property
    def ratio(self) -> float | None:
        return self.uplift / self.weight if self.weight else None

    @property
    def floats(self) -> bool:
        return self.uplift > self.weight * (1 + 1e-9)

    @property
    def verdict(self) -> str:
        return FLOATS if self.floats else MET


def flotation(analysis: Analysis) -> Working:
    """One that floats with nothing to hold it down has been refused already."""
    balances = _balances(analysis)
    if not balances:
        return Working()
    worst = min(balances, key=lambda one: one.weight / one.uplift)
    is_headlined = is_for_flotation(worst.kind) or worst.uplift > WORTH_PAGE_ONE * worst.weight
    table = _table(balances, worst if is_headlined else None)
    table.note += f" {_itemised(analysis, worst)}"
    working = Working([Sheet("Flotation", [table], "results", id="flotation")])
    working.json["flotation"] = [
        {"case": one.name, "weight": one.weight, "uplift": one.uplift, "floats": one.floats} for one in balances
    ]
    if is_headlined:
        working.headlines = _headlines(worst)
    if worst.floats:
        working.cautions.append(Caution("Uplift exceeds the weight: see Flotation", severe=False, id="flotation"))
    return working


def _is_held_down(frame: Frame) -> bool:
    holds = frame.held[:, 1] | (frame.springs[:, 1] > 0) | (frame.held[:, 0] & (frame.angles != 0))
    return bool((holds & ~frame.pushes_only).any() or ((frame.bed > 0) & ~frame.bed_lifts).any())


def _balances(analysis: Analysis) -> list[Balance]:
    """Of the combinations that have some uplift."""
    loading, is_held = analysis.loading, _is_held_down(analysis.frame)
    kinds = [kind or NO_KIND for kind in analysis.inputs["Combinations"]["kind"]]
    asked = [number for number, kind in enumerate(kinds) if not is_held or is_for_flotation(kind)]
    if not asked:
        return []
    count, (down, up), found = len(loading.cases), weighed(analysis.frame, loading), []
    for number in asked:
        row, factors = count + number, loading.factors[number]
        if up[row] > 1e-9 * down[row]:
            lifts = factors * (up - down)[:count]
            lifting, floats_at = np.flatnonzero(lifts > 0), None
            if len(lifting) == 1 and lifts.min() < 0:
                case = int(lifting[0])
                factor = factors[case] * (1 - lifts.sum() / lifts[case])
                floats_at = f"{number_text(factor)} × {loading.cases[case]}"
            found.append(Balance(loading.names[row], kinds[number], float(down[row]), float(up[row]), floats_at))
    return found


def _itemised(analysis: Analysis, one: Balance) -> str:
    """The weight and the uplift, case by case."""
    frame, loading, cases = analysis.frame, analysis.loading, analysis.inputs["Cases"]
    down, up = weighed(frame, loading)
    own_weight = dict(zip(cases["case"], cases["self weight"], strict=True))
    lines = weight_lines(frame)
    members = float(np.hypot(lines["wx"], lines["wy"]).mean(axis=1) @ (lines["to"] - lines["from"]))
    weights, uplifts = list[str](), list[str]()
    factors = loading.factors[loading.names.index(one.name) - len(loading.cases)].tolist()
    for case, (name, factor) in enumerate(zip(loading.cases, factors, strict=True)):
        times = f"{number_text(abs(factor), trimmed=True)} ×"
        with_it, against = (weights, uplifts) if factor > 0 else (uplifts, weights)
        own = members * max(own_weight.get(name) or 0.0, 0.0)
        if factor and own and down[case] > own * (1 + 1e-9):
            with_it.append(f"{times} ({number_text(down[case] - own)} of {name} + {number_text(own)} of self weight)")
        elif factor and down[case]:
            with_it.append(f"{times} {number_text(down[case])} of {name}")
        if factor and up[case]:
            against.append(f"{times} {number_text(up[case])} of {name}")
    return f"{one.name}: W = {' + '.join(weights) or 0}; U = {' + '.join(uplifts)}."


def _table(balances: list[Balance], headlined: Balance | None) -> Table:
    table = Table(
        "Flotation",
        [
            Column("Combination"),
            Column("Weight", FORCE, "W", rule=True),
            Column("Uplift", FORCE, "U"),
            Column("Ratio", NUMBER, "U/W", decimals=3),
            Column("Floats at"),
            Column("Verdict"),
        ],
        "The factored loads that act downwards, self weight among them, against those that act upwards. Friction on "
        "the sides is not counted.",
        engine=True,
        worked=(),
    )
    for one in balances:
        table.add(one.name, one.weight, one.uplift, one.ratio, one.floats_at, one.verdict, governs=one is headlined)
    return table


def _headlines(one: Balance) -> list[Headline]:
    found = [
        Headline("Flotation: weight", one.weight, FORCE, "", one.name, id="flotation.weight", kind=one.kind),
        Headline("Flotation: uplift", one.uplift, FORCE, "", one.name, id="flotation.uplift", kind=one.kind),
    ]
    if one.ratio is not None:
        label, margin = f"Uplift / weight: {one.verdict}", f"floats at {one.floats_at}" if one.floats_at else ""
        found.append(Headline(label, one.ratio, NUMBER, margin, one.name, id="flotation.ratio", kind=one.kind))
    return found
