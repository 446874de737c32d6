"""Moment distribution as a person works it, with their habits and perhaps a mistake.

It imports nothing from calcsheets. Moments are clockwise, and an end is named by its joint and then the far one.
"""

import math
from dataclasses import dataclass, field

import numpy as np


@dataclass
class Load:
    """Downwards, on a member that runs to the right. Distances and line loads are on plan."""

    member: str
    size: float
    at: float | None = None  # None for a line load
    case: str = "G"
    rising: bool = False  # a line load that grows from nothing


@dataclass
class Problem:
    xy: dict
    inertia: dict  # by member, which is named by its start and its end
    supports: dict
    loads: list
    push: float = 0.0  # to the right, at B of a frame
    sways: list = field(default_factory=list)  # for each, the displacements (x, y) of the joints that move
    settlements: dict = field(default_factory=dict)  # downwards
    factors: dict | None = None
    hinges: tuple = ()  # ends
    overhang: str = ""  # its end at the support
    modulus: float = 2e8
    units: tuple = ("kN", "m")

    def length(self, member):
        return math.dist(self.xy[member[0]], self.xy[member[1]])

    def plan(self, member):
        return abs(self.xy[member[1]][0] - self.xy[member[0]][0])

    @property
    def ends(self):
        return sorted(end for member in self.inertia for end in (member, member[::-1]))

    def member(self, end):
        return end if end in self.inertia else end[::-1]

    def hangs(self, end):
        return self.overhang in (end, end[::-1])

    def joint(self, end):
        """A hinged end is a joint of its own."""
        return end if end in self.hinges else end[0]

    def at(self, joint):
        return [end for end in self.ends if self.joint(end) == joint]

    def bending_at(self, joint):
        return [end for end in self.at(joint) if not self.hangs(end)]

    @property
    def free_joints(self):
        joints = dict.fromkeys(map(self.joint, self.ends))
        return [joint for joint in joints if self.supports.get(joint) != "fixed" and self.bending_at(joint)]

    def is_pinned(self, end):
        joint = self.joint(end)
        return self.bending_at(joint) == [end] and self.supports.get(joint) != "fixed"

    def factored(self, size, case):
        return size * (self.factors or {}).get(case, 1)


@dataclass
class Habits:
    """How the person works, and what they get wrong in the method."""

    modified: bool = True  # 3EI/L where the far end is pinned
    decimals: int = 6  # of the factors
    cycles: int = 12
    in_turn: bool = False
    pins_at_start: bool = False  # with 3EI/L, the fixed-end moments allow for the pin too, as wL²/8 does
    places: int = 9  # the decimals that each moment is rounded to, before the next is worked from it
    fixed_end: tuple = ("", "")  # the mistake, and the member
    stiffness: dict = field(default_factory=dict)  # a factor on an end's stiffness
    swapped_at: str = ""
    carry: dict = field(default_factory=dict)  # from an end


def _resultant(problem, load):
    """Its force, and its place as a share of the span."""
    span, size = problem.plan(load.member), problem.factored(load.size, load.case)
    if load.at is not None:
        return size, load.at / span
    return (size * span / 2, 2 / 3) if load.rising else (size * span, 1 / 2)


def _hogging(problem, load, mistake):
    """At the left end and the right."""
    (force, a), span = _resultant(problem, load), problem.plan(load.member)
    if problem.hangs(load.member):
        return (force * a * span, 0) if problem.overhang == load.member else (0, force * (1 - a) * span)
    if load.rising:
        left, right = force * span / 15, force * span / 10
    elif load.at is None:
        left = right = force * span / (8 if mistake == "wL²/8" else 12)
    elif mistake == "PL/8":
        left = right = force * span / 8
    else:
        left, right = force * span * a * (1 - a) ** 2, force * span * a * a * (1 - a)
    if mistake == "swapped":
        return right, left
    return (-left, -right) if mistake == "sign" else (left, right)


def _chord_rotation(problem, member, moved):
    x, y = np.subtract(problem.xy[member[1]], problem.xy[member[0]])
    dx, dy = np.subtract(moved.get(member[1], (0, 0)), moved.get(member[0], (0, 0)))
    return 0.0 if problem.hangs(member) else float(y * dx - x * dy) / problem.length(member) ** 2


def _from_displacements(problem, moved):
    moments = {}
    for end in problem.ends:
        rigidity = problem.modulus * problem.inertia[problem.member(end)]
        moments[end] = -6 * rigidity * _chord_rotation(problem, end, moved) / problem.length(end)
    return moments


def _fixed_end(problem, habits):
    moments = _from_displacements(problem, {joint: (0, -drop) for joint, drop in problem.settlements.items()})
    for load in problem.loads:
        left, right = _hogging(problem, load, habits.fixed_end[0] if habits.fixed_end[1] == load.member else "")
        moments[load.member] -= left
        moments[load.member[::-1]] += right
    return moments


def stiffnesses(problem, habits):
    """As I/L."""
    found = {}
    for end in problem.ends:
        is_short = habits.modified and problem.is_pinned(end[::-1])
        whole = 0 if problem.hangs(end) else problem.inertia[problem.member(end)] / problem.length(end)
        found[end] = whole * (0.75 if is_short else 1) * habits.stiffness.get(end, 1)
    return found


def _factors(problem, habits):
    stiffness, factors = stiffnesses(problem, habits), {}
    for joint in problem.free_joints:
        ends = problem.at(joint)
        shares = [round(stiffness[end] / sum(map(stiffness.get, ends)), habits.decimals) for end in ends]
        if joint == habits.swapped_at:
            shares[:2] = shares[1::-1]
        factors |= zip(ends, shares, strict=True)
    return factors


def distribute(problem, habits, fixed):
    """The rows of the table, each a label and a value for some ends. The last is the total."""
    joints, factors = problem.free_joints, _factors(problem, habits)
    sums = {end: round(moment, habits.places) for end, moment in fixed.items()}
    rows = [("DF", factors), ("FEM", dict(sums))]

    def release(some, is_last=False):
        balance, carried = {}, {}
        for joint in some:
            for end in problem.bending_at(joint):
                balance[end] = round(-factors[end] * sum(map(sums.get, problem.at(joint))), habits.places)
                far = end[::-1]
                is_kept = (habits.modified and problem.is_pinned(far)) or (is_last and problem.joint(far) in joints)
                if not is_kept and habits.carry.get(end, 0.5):
                    carried[far] = round(balance[end] * habits.carry.get(end, 0.5), habits.places)
        for label, row in (("Balance", balance), ("Carry-over", carried)):
            if any(row.values()):
                rows.append((label, row))
            for end, moment in row.items():
                sums[end] += moment

    pins = [problem.joint(end) for end in problem.ends if habits.modified and problem.is_pinned(end)]
    release(pins)
    if habits.pins_at_start:
        rows[1:] = [("FEM", dict(sums))]
    turning = [joint for joint in joints if joint not in pins]
    for cycle in range(habits.cycles if turning else 0):
        for some in [[joint] for joint in turning] if habits.in_turn else [turning]:
            release(some, is_last=cycle == habits.cycles - 1 and some[-1] == turning[-1])
    return [*rows, ("Total", sums)]


def table(problem, habits):
    return distribute(problem, habits, _fixed_end(problem, habits))


def sway_tables(problem, habits):
    """Each sway is so large that its greatest fixed-end moment is 100."""
    tables = []
    for moved in problem.sways:
        fixed = _from_displacements(problem, moved)
        scale = 100 / max(map(abs, fixed.values()))
        tables.append(distribute(problem, habits, {end: scale * moment for end, moment in fixed.items()}))
    return tables


def end_moments(problem, habits):
    """The sways are added in the amounts that make the virtual work of each zero."""
    held = table(problem, habits)[-1][1]
    if not problem.sways:
        return held
    swayed = [rows[-1][1] for rows in sway_tables(problem, habits)]

    def of_moments(moments, moved):
        return sum(moment * _chord_rotation(problem, end, moved) for end, moment in moments.items())

    def of_loads(moved):
        work = problem.factored(problem.push, "Q") * moved.get("B", (0, 0))[0]
        for load in problem.loads:
            force, a = _resultant(problem, load)
            left, right = (moved.get(joint, (0, 0))[1] for joint in load.member)
            work -= force * ((1 - a) * left + a * right)
        return work

    matrix = [[of_moments(moments, moved) for moments in swayed] for moved in problem.sways]
    amounts = np.linalg.solve(matrix, [-of_loads(moved) - of_moments(held, moved) for moved in problem.sways])
    return {end: held[end] + float(amounts @ [moments[end] for moments in swayed]) for end in held}
