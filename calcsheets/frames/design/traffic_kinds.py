"""The combinations with traffic, kind by kind: their envelope, and what it does not cover."""

from dataclasses import dataclass

from calcsheets.frames.design.traffic_values import Pair, Row, TrafficValues
from calcsheets.frames.extras.envelopes.groups import NO_KIND
from calcsheets.frames.extras.envelopes.service import kind_rows
from calcsheets.model.problems import listing
from calcsheets.working.expr import copy, maximum, minimum


@dataclass(frozen=True)
class TrafficKind:
    title: str  # of its envelope. One combination is its own
    combinations: list[int]  # among those with traffic
    others: list[str]  # its combinations without traffic
    unrelieved: list[str]  # the cases that are in each of its combinations, always with the same factor over 1

    @property
    def has_several(self) -> bool:
        return len(self.combinations) > 1

    def envelope(self, row: Row) -> Pair:
        totals = [row.totals[number] for number in self.combinations]
        if not self.has_several:
            return totals[0]
        return Pair(copy(maximum(one.high for one in totals)), copy(minimum(one.low for one in totals)))

    @property
    def remarks(self) -> list[str]:
        found = []
        if self.has_several and self.others:
            found.append(f"'{self.title}' leaves out what has no traffic: {listing(self.others, 4)}.")
        if self.unrelieved:
            found.append(
                f"Relieving factors are not covered: '{self.title}' has only one factor on "
                f"{listing(self.unrelieved, 4)}. For the lower ones, add a combination of the same kind."
            )
        return found


def traffic_kinds(values: TrafficValues) -> list[TrafficKind]:
    analysis, found = values.extremes.analysis, []
    loading, names = analysis.loading, [one.name for one in values.combinations]
    for name, rows in kind_rows(analysis).items():
        carrying = [row for row in rows if row in loading.traffic]
        if not carrying:
            continue
        numbers = [names.index(loading.traffic[row].name) for row in carrying]
        title = names[numbers[0]]
        if len(numbers) > 1:
            title = "Envelope" if name == NO_KIND else f"{name} envelope"
        unrelieved = []
        for case in values.cases:
            factors = {float(loading.factors[row - len(loading.cases), case]) for row in carrying}
            if case not in values.patterned and len(factors) == 1 and min(factors) > 1:
                unrelieved.append(loading.cases[case])
        others = [loading.names[row] for row in rows if row not in carrying]
        found.append(TrafficKind(title, numbers, others, unrelieved))
    return found
