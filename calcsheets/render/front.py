"""What the summary sheet, the report's first page and the terminal all say."""

from dataclasses import dataclass
from functools import cached_property

from calcsheets.model.inputs import Inputs
from calcsheets.model.problems import Problem
from calcsheets.model.units import Units
from calcsheets.render.logo import Logo, find_logo
from calcsheets.render.numbers import Digits, digits_for, noise_in, unit_name
from calcsheets.render.standing import Standing, standing
from calcsheets.working.document import Headline, Working
from calcsheets.working.figures import Chart, Drawing
from calcsheets.working.numbers import number_text
from calcsheets.working.symbols import power_of_ten
from calcsheets.working.tables import Table, value_of

THEORY = "The theory is linear elastic, first order and plane, without shear deformation or buckling."

RESIDUAL_FLOOR, PLAIN_RESIDUAL = 1e-10, 1e-4


@dataclass(frozen=True)
class Calculation:
    """All that a renderer needs."""

    inputs: Inputs
    working: Working
    methods: tuple[str, ...] = ()  # as they were asked for

    @property
    def title(self) -> str:
        return self.inputs.setting("title") or "Structural calculation"

    @property
    def standing(self) -> Standing:
        return standing(self.working, len(self.warnings))

    @property
    def status(self) -> str:
        return self.standing.text

    @cached_property
    def logo(self) -> Logo | Problem | None:
        return find_logo(self.inputs)

    @property
    def warnings(self) -> list[Problem]:
        found = [*self.inputs.warnings, *(Problem(*warning) for warning in self.working.warnings)]
        return [*found, self.logo] if isinstance(self.logo, Problem) else found

    @property
    def overview(self) -> list[Table | Drawing | Chart]:
        """What stands above the key results, the problem first. Of two drawings with one name, the later stands."""
        blocks: dict[object, Table | Drawing | Chart] = {"problem": self.working.cover} if self.working.cover else {}
        for block in self.working.complete().overview:
            blocks[block.name if isinstance(block, Drawing) else id(block)] = block
        return list(blocks.values())

    @property
    def key_results(self) -> list[Headline]:
        """Those for the first page: each kind of combination together, and then the results that belong to none."""
        chief = [headline for headline in self.working.complete().headlines if not headline.minor]
        telling = [one for one in chief if one.alarm or self.headline_cells(one)[1] != "0"] or chief[:1]
        kinds = [*filter(None, self.inputs["Combinations"]["kind"])] if self.inputs.structure == "frame" else []
        order = list(dict.fromkeys([*kinds, *(one.kind for one in telling if one.kind), None]))
        telling = [headline for headline in telling if not _is_slight_tension(headline, telling)]
        return sorted(telling, key=lambda headline: order.index(headline.kind))

    @property
    def shown_methods(self) -> str:
        return ", ".join(self.working.json.get("methods", {})) or self.inputs.structure

    @property
    def assumptions(self) -> list[str]:
        return [
            self.working.theory or THEORY,
            *self.working.notes,
            *filter(None, [self.inputs.setting("notes")]),
        ]

    @property
    def signs(self) -> list[str]:
        """For a frame. Other structures state theirs among the assumptions."""
        if self.inputs.structure != "frame":
            return []
        sense = self.inputs.setting("moments")
        other_way = "counterclockwise" if self.inputs.units.is_us else "anticlockwise"
        sense = other_way if sense == "anticlockwise" else sense
        axes = "x is to the right and y is up. Reactions act on the structure."
        if set(self.inputs["Members"]["type"]) == {"bar"}:
            return [f"{axes} Moments are positive {sense}, and a bar's force N is positive in tension."]
        if _is_a_plain_beam(self.inputs):
            return [
                f"{axes} End moments act on the member, and are positive {sense}. M is positive with tension "
                "underneath, and V = dM/dx. A member's local axes are those of the beam."
            ]
        return [
            f"{axes} End moments act on the member. They and rotations are positive {sense}.",
            f"A member's local x runs from its start to its end, and local y is 90° {other_way} from it. N is positive "
            "in tension, M is positive with the local −y face in tension, and V = dM/dx.",
        ]

    def headline_cells(self, headline: Headline) -> tuple[str, str, str, str, str]:
        """Label, value, unit, place and case, as text."""
        value = headline_digits(headline, self.inputs.units).text(value_of(headline.value))
        unit = unit_name(headline.dimension, self.inputs.units)
        return headline.label, value, unit, value_of(headline.where), value_of(headline.case)


def _is_a_plain_beam(inputs: Inputs) -> bool:
    """Whether every member is level, and typed from left to right."""
    nodes, members = inputs["Nodes"], inputs["Members"]
    if len(set(nodes["y"])) > 1:
        return False
    ends = zip(members.refs["start"], members.refs["end"], strict=True)
    return all(nodes["x"][start[0]] < nodes["x"][end[0]] for start, end in ends)


def _is_slight_tension(headline: Headline, headlines: list[Headline]) -> bool:
    """Under a hundredth of the compression of its kind."""
    compressions = [value_of(h.value) for h in headlines if h.id == "compression" and h.kind == headline.kind]
    return headline.id == "tension" and value_of(headline.value) < 0.01 * max(compressions, default=0.0)


def headline_digits(headline: Headline, units: Units) -> Digits:
    value = value_of(headline.value)
    decimals = 0 if type(value) is int else None
    factor = units.shown_factor(headline.dimension)
    return digits_for(abs(value), noise_in(None, headline.scale), decimals=decimals, factor=factor)


def residual_text(residual: float) -> str:
    """Below the precision of the arithmetic, a residual is 0. A small one has a power of ten, and no row of zeros."""
    if abs(residual) < RESIDUAL_FLOOR:
        return "0"
    if not abs(residual) < PLAIN_RESIDUAL:
        return number_text(residual, 2, trimmed=True)
    digits, _, power = f"{residual:.1e}".partition("e")
    return digits.removesuffix(".0") + power_of_ten(int(power))
