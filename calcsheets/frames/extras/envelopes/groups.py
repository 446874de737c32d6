"""Which envelopes a model gets, and their extremes."""

from dataclasses import dataclass
from functools import cached_property
from itertools import groupby

import numpy as np

from calcsheets.engine.frame.diagrams import Diagrams, Quantity
from calcsheets.engine.frame.envelopes.extremes import Envelope, Extreme, Range
from calcsheets.engine.frame.envelopes.patterns import Parts, switches, taken_apart
from calcsheets.engine.frame.statics import RigidStrain
from calcsheets.frames.alone import why_nothing_adds
from calcsheets.frames.analysis import Analysis
from calcsheets.model.frame import Array
from calcsheets.model.problems import listing, refusal
from calcsheets.working.document import Working

NO_KIND = "Combinations"  # the envelope of those whose kind is blank
MOST_SWITCHED = 1_000_000  # loaded members of the pattern cases × all members
MOST_ENVELOPED = 100_000  # envelopes × members
FORCES: tuple[Quantity, ...] = ("M", "V", "N")


@dataclass(frozen=True, eq=False)
class Group:
    """The combinations of one kind, or one pattern case."""

    analysis: Analysis
    name: str
    rows: list[int]  # among the cases and combinations
    envelope: Envelope

    @cached_property
    def names(self) -> list[str]:
        return [self.analysis.loading.names[row] for row in self.rows]

    @property
    def is_case(self) -> bool:
        return self.rows[0] < len(self.analysis.loading.cases)

    @property
    def patterned(self) -> bool:
        return len(self.envelope.parts.case) > 0

    @property
    def is_trivial(self) -> bool:
        """Whether it only repeats the results of one combination."""
        return len(self.rows) == 1 and not self.patterned

    @cached_property
    def along(self) -> dict[Quantity, Range]:
        return {name: self.envelope.along(name) for name in (*FORCES, "deflection")}

    @cached_property
    def ends(self) -> list[dict[Quantity, Range]]:
        return [{name: self.envelope.at_ends(name, end) for name in FORCES} for end in (0, 1)]

    @cached_property
    def reactions(self) -> dict[str, Range]:
        envelope = self.envelope
        values = envelope.diagrams.solution.reactions[:, self.analysis.frame.supported]
        return self._nodal(values, Fx=envelope.force, Fy=envelope.force, M=envelope.moment)

    @cached_property
    def displacements(self) -> dict[str, Range]:
        envelope = self.envelope
        values = envelope.diagrams.solution.displacements
        return self._nodal(values, ux=envelope.movement, uy=envelope.movement, rz=envelope.rotation)

    def _nodal(self, values: Array, **scales: float) -> dict[str, Range]:
        return {name: self.envelope.of(values[..., axis], scale) for axis, (name, scale) in enumerate(scales.items())}

    @cached_property
    def places(self) -> Array:
        """The name of each switch's member or node."""
        frame = self.analysis.frame
        return np.asarray(np.array([*frame.members, *frame.nodes], object)[self.envelope.parts.place])

    @cached_property
    def switches_nodes(self) -> bool:
        return bool((self.envelope.parts.place >= len(self.analysis.frame.members)).any())

    @cached_property
    def _switches(self) -> list[tuple[int, slice, Array]]:
        """For each pattern case: its number, its switches, and the names of their places."""
        parts = self.envelope.parts
        own = {case: slice(*np.searchsorted(parts.case, (case, case + 1))) for case in np.unique(parts.case).tolist()}
        return [(case, part, self.places[part]) for case, part in own.items()]

    def loaded(self, extreme: Extreme, place: int) -> dict[str, list[str]]:
        """The members and nodes that carry each pattern case of the governing combination."""
        factors, on = self.envelope.factors[extreme.combination[place]], extreme.on[place]
        cases = self.analysis.loading.cases
        return {cases[case]: names[on[own]].tolist() for case, own, names in self._switches if factors[case]}

    def without_members(self, case: str) -> str:
        """Where a pattern case acts while all its members are off."""
        loading = self.analysis.loading
        return unswitched(not self.switches_nodes and bool(loading.loads.nodal[loading.cases.index(case)].any()))

    def governed_by(self, extreme: Extreme, place: int, most: int = 40) -> str:
        """In words, such as "ULS: Live on AB, CD"."""
        name = self.names[extreme.combination[place]]
        every = {self.analysis.loading.cases[case]: names for case, _, names in self._switches}
        words = []
        for case, names in self.loaded(extreme, place).items():
            if self.switches_nodes:
                words.append(f"{case} {_in_runs(names, every[case].tolist(), most)}")
            else:
                words.append(f"{case} on {listing(names, most) or self.without_members(case)}")
        loaded = "; ".join(words)
        return loaded if self.is_case else f"{name}: {loaded}" if loaded else name


def unswitched(has_node_loads: bool) -> str:
    """What follows "Live on" when every member is off. Node loads that have no switch stay on."""
    return "nodes only" if has_node_loads else "no member"


def _in_runs(loaded: list[str], every: list[str], most: int) -> str:
    """Such as "on L1 to L4, L7". A run is of places that follow one another among ``every``."""
    if not loaded:
        return "off"
    words = []
    for is_on, names in groupby(every, set(loaded).__contains__):
        run = list(names)
        if is_on:
            words += run if len(run) < 3 else [f"{run[0]} to {run[-1]}"]
    return f"on {listing(words, most)}"


def find_groups(analysis: Analysis, working: Working) -> list[Group]:
    """Each kind of combination, then each pattern case. Warnings go to ``working``."""
    loading = analysis.loading
    whole = Parts(analysis.diagrams, analysis.weights.shape[1], np.zeros(0, int), np.zeros(0, int))
    apart = _apart(analysis, working) or whole
    rows = _kinds(analysis, working)
    for case in np.unique(apart.case).tolist():
        name = loading.cases[case]
        rows[f"{name} (pattern)" if name in rows else name] = [case]
    if (size := len(rows) * len(analysis.frame.members)) > MOST_ENVELOPED:
        reason = f"the envelopes times the members come to {size:,}, and the limit is {MOST_ENVELOPED:,}"
        if apart is not whole:
            raise refusal(analysis.inputs["Cases"].tab, f"There can be no patterns, because {reason}. Use fewer kinds.")
        working.warnings.append((analysis.inputs["Combinations"].tab, f"There are no envelopes, because {reason}."))
        return []
    factors, groups = analysis.weights, []
    for name, own in rows.items():
        parts = apart if factors[own][:, apart.case].any() else whole
        groups.append(Group(analysis, name, own, Envelope(parts, factors[own])))
    return groups


def _kinds(analysis: Analysis, working: Working) -> dict[str, list[int]]:
    table, rows = analysis.inputs["Combinations"], dict[str, list[int]]()
    for row, kind in enumerate(kind or NO_KIND for kind in table["kind"]):
        if kind not in rows and (twin := next((k for k in rows if k.casefold() == kind.casefold()), None)):
            message = f"'{kind}' and '{twin}' are two kinds, each with its own envelope, because letter case matters."
            working.warnings.append((table.cell(row, "kind"), message))
        rows.setdefault(kind, []).append(len(analysis.loading.cases) + row)
    return rows


def _over_supports(
    analysis: Analysis, case: Array, member: Array, cells: dict[int, str]
) -> list[tuple[str | None, str]]:
    """A warning, if a member that a pattern switches runs on over a support."""
    frame = analysis.frame
    continuous = np.isin(member, frame.joins["member"][frame.support_rows[frame.joins["node"]] >= 0])
    if not continuous.any():
        return []
    names = listing(f"'{frame.members[one]}'" for one in np.unique(member[continuous]))
    message = (
        f"A pattern turns the loads of all a member's spans on or off together, which may miss the worst moments in "
        f"{names}. Type a member for each span, so that the spans are loaded in turn."
    )
    return [(cells[case[continuous][0]], message)]


def _always_on(analysis: Analysis, cells: dict[int, str], by_node: Array) -> list[tuple[str | None, str]]:
    """A warning for each pattern case with loads that no pattern switches."""
    loading = analysis.loading
    settled = {entry.case for entry in loading.entries["Settlements"]}
    on_nodes = {entry.case for entry in loading.entries["Node loads"]}
    warnings: list[tuple[str | None, str]] = []
    for number, cell in sorted(cells.items()):
        name = loading.cases[number]
        if number in on_nodes and not by_node[number]:
            message = (
                f"A pattern turns members on and off. The node loads and settlements of '{name}' stay on "
                "in every pattern. To switch the node loads too, set pattern to nodes."
            )
            warnings.append((cell, message))
        elif number in settled:
            warnings.append((cell, f"The settlements of '{name}' stay on in every pattern."))
    return warnings


def _apart(analysis: Analysis, working: Working) -> Parts | None:
    """The cases solved again, with each switch of a pattern case on its own. None if there is no switch."""
    table, loading, count = analysis.inputs["Cases"], analysis.loading, len(analysis.frame.members)
    cells = {
        loading.cases.index(name): table.cell(row, "pattern")
        for row, (name, pattern) in enumerate(zip(table["case"], table["pattern"], strict=True))
        if pattern != "no"
    }
    if not cells:
        return None
    patterns = dict(zip(table["case"], table["pattern"], strict=True))
    by_node = np.array([patterns.get(name) == "nodes" for name in loading.cases])
    case, place = switches(loading.loads, np.isin(np.arange(len(loading.cases)), list(cells)), by_node, count)
    working.warnings += _always_on(analysis, cells, by_node)
    if not len(case):
        return None
    working.warnings += _over_supports(analysis, case, place, cells)
    if not analysis.superposes:
        raise refusal(
            cells[case[0]],
            f"With {why_nothing_adds(analysis.frame)}, the effects of loaded members do not add, so there can be no "
            "patterns. Give each arrangement of the load as a case, with a combination of its own.",
        )
    if len(case) * count > MOST_SWITCHED:
        raise refusal(
            cells[case[0]],
            f"The pattern cases load {len(case):,} members, in a frame of {count:,}. The limit is {MOST_SWITCHED:,} "
            "for the two numbers multiplied. Keep in the pattern case only the loads that need a pattern.",
        )
    try:
        solution = analysis.structure.solve(taken_apart(loading.loads, case, place, count))
    except RigidStrain as error:
        number = error.case if error.case < len(loading.cases) else case[error.case - len(loading.cases)]
        raise refusal(
            cells[number],
            f"Heating only some members of '{loading.cases[number]}' would strain an axially rigid member. Put the "
            "temperatures in a case with no pattern, or give the sections an area and set axial to elastic.",
        ) from None
    return Parts(Diagrams(solution), len(loading.cases), case, place)
