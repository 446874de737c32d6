"""Random beams and frames for ``hand_calculations``, and the mistakes to make in them. Nothing here is calcsheets'."""

import copy
from itertools import pairwise

from tests.support.hand_calculations import Habits, Load, Problem

FACTORS = {"G": 1.35, "Q": 1.5}
# Each kind of mistake, with the id of its cause.
MISTAKES = {
    "wL²/8 for wL²/12": "fixed-end-moment",
    "PL/8 off centre": "fixed-end-moment",
    "fixed-end moments swapped": "fixed-end-moment",
    "sign of fixed-end moments": "fixed-end-moment",
    "a wrong I": "stiffness",
    "4EI/L for 3EI/L": "stiffness",
    "distribution factors swapped": "distribution-factor",
    "a carry-over left out or doubled": "carry-over",
    "every carry-over left out": "carry-over",
    "stopped after one or two cycles": "stopped-early",
    "a support of the wrong kind": "support",
    "a hinge taken as rigid": "support",
    "sway ignored": "sway-ignored",
    "a load left out": "load-omitted",
    "a load on the wrong span": "load-misplaced",
    "a load from the wrong end": "load-misplaced",
    "load on the slope": "load-projection",
    "a wrong load factor": "load-factor",
    "swapped load factors": "load-factor",
    "sign of a settlement": "settlement",
}
SWAY = [{"B": (1, 0), "C": (1, 0)}]


def _pick(rng, values):
    values = list(values)
    return values[rng.integers(len(values))] if values else None


def beam(spans, inertias, ends, loads):
    names = "ABCDEF"[: len(spans) + 1]
    xy = {name: (sum(spans[:index]), 0) for index, name in enumerate(names)}
    supports = dict.fromkeys(names, "roller") | {"A": ends[0], names[-1]: ends[1]}
    members = [start + end for start, end in pairwise(names)]
    return Problem(xy, {m: 1e-4 * inertia for m, inertia in zip(members, inertias, strict=True)}, supports, loads)


def _feet(rng, names):
    return {name: _pick(rng, ["fixed", "pinned"]) for name in names}


def _beam(rng):
    spans = [_pick(rng, range(4, 9)) for _ in range(_pick(rng, [2, 3, 3, 4]))]
    return beam(spans, [1] * len(spans), (_pick(rng, ["fixed", "pinned"]), _pick(rng, ["fixed", "roller"])), [])


def _overhang(rng):
    spans = [*(_pick(rng, range(4, 9)) for _ in range(_pick(rng, [2, 2, 3]))), _pick(rng, [2, 3])]
    problem = beam(spans, [1] * len(spans), (_pick(rng, ["fixed", "pinned"]), "free"), [])
    problem.overhang = list(problem.inertia)[-1]
    del problem.supports[problem.overhang[1]]
    return problem


def _portal(rng, rise=0):
    height, span = _pick(rng, [3.5, 4, 5, 6]), _pick(rng, [6, 8, 9, 10])
    xy = {"A": (0, 0), "B": (0, height), "C": (span, height + rise), "D": (span, _pick(rng, [0, 0, 1]))}
    return Problem(xy, dict.fromkeys(["AB", "BC", "DC"]), _feet(rng, "AD"), [], sways=SWAY)


def _sloping_portal(rng):
    return _portal(rng, _pick(rng, [2, 3, 4]))


def _braced(rng):
    """Two spans on a column, so that three members meet."""
    first, second, height = _pick(rng, range(4, 9)), _pick(rng, range(4, 9)), _pick(rng, [3, 4, 5])
    xy = {"A": (0, height), "B": (first, height), "C": (first + second, height), "D": (first, 0)}
    supports = _feet(rng, "AD") | {"C": _pick(rng, ["fixed", "roller"])}
    return Problem(xy, dict.fromkeys(["AB", "BC", "DB"]), supports, [])


def _two_storeys(rng):
    lower, span = _pick(rng, [4, 5]), _pick(rng, [6, 7, 8])
    top = lower + _pick(rng, [3, 3.5])
    xy = {"A": (0, 0), "B": (0, lower), "C": (0, top), "D": (span, top), "E": (span, lower), "F": (span, 0)}
    sways = [{"B": (1, 0), "E": (1, 0)}, {"C": (1, 0), "D": (1, 0)}]
    return Problem(xy, dict.fromkeys(["AB", "BC", "CD", "BE", "ED", "FE"]), _feet(rng, "AF"), [], sways=sways)


def _gable(rng):
    height, half, rise = _pick(rng, [4, 5, 6]), _pick(rng, [5, 6, 8]), _pick(rng, [2, 3, 4])
    xy = {"A": (0, 0), "B": (0, height), "C": (half, height + rise), "D": (2 * half, height), "E": (2 * half, 0)}
    sways = [dict.fromkeys("BCD", (1, 0)), {"B": (-1, 0), "C": (0, -half / rise), "D": (1, 0)}]
    return Problem(xy, dict.fromkeys(["AB", "BC", "CD", "ED"]), _feet(rng, "AE"), [], sways=sways)


_SHAPES = {
    "sway ignored": [_portal, _portal, _sloping_portal, _two_storeys, _gable],
    "load on the slope": [_sloping_portal, _gable],
    "a hinge taken as rigid": [_portal, _braced],
    "sign of a settlement": [_beam, _beam, _overhang],
}
_ANY_SHAPE = [_beam, _beam, _beam, _overhang, _portal, _portal, _portal, _braced, _two_storeys, _gable]


def _spans(problem):
    return [member for member in problem.inertia if problem.plan(member) and not problem.hangs(member)]


def random_problem(rng, kind=""):
    problem = _pick(rng, _SHAPES.get(kind, _ANY_SHAPE))(rng)
    problem.inertia = {member: _pick(rng, [1e-4, 1.5e-4, 2e-4, 3e-4]) for member in problem.inertia}
    spans = _spans(problem)
    problem.loads.append(Load(_pick(rng, spans), _pick(rng, [8, 10, 12, 15, 20, 25])))
    for _ in range(_pick(rng, [1, 1, 2])):
        member = _pick(rng, spans)
        at = _pick(rng, range(1, problem.plan(member)))
        problem.loads.append(Load(member, _pick(rng, [30, 40, 50, 60, 80]), at, "Q"))
    if rng.random() < 0.3:
        problem.loads.append(Load(_pick(rng, spans), _pick(rng, [6, 9, 14]), rising=rng.random() < 0.5))
    if problem.overhang:
        problem.loads.append(Load(problem.overhang, _pick(rng, [10, 15]), _pick(rng, [None, 2])))
    if problem.sways:
        problem.push = _pick(rng, [0, 10, 15, 20])
    if kind == "a hinge taken as rigid":
        problem.hinges = (_pick(rng, ["BC", "CB"]) if problem.sways else "BD",)
    if kind == "sign of a settlement":
        problem.settlements[_pick(rng, problem.supports)] = _pick(rng, [0.005, 0.01, 0.015])
    if "load factor" in kind:
        problem.factors = dict(FACTORS)
    if rng.random() < 0.2:
        _in_feet(problem)
    return problem


def _in_feet(problem):
    problem.units, problem.modulus = ("kip", "ft"), 29_000 * 144
    problem.xy = {name: (3 * x, 3 * y) for name, (x, y) in problem.xy.items()}
    problem.inertia = {member: 200 * inertia for member, inertia in problem.inertia.items()}
    problem.settlements = {joint: 4 * drop for joint, drop in problem.settlements.items()}
    problem.push /= 5
    for load in problem.loads:
        load.size, load.at = (load.size / 10, None) if load.at is None else (load.size / 5, 3 * load.at)


def random_habits(rng, cycles):
    modified = rng.random() < 0.7
    return Habits(
        modified=modified,
        decimals=_pick(rng, [2, 3, 3]),
        cycles=_pick(rng, cycles),
        in_turn=rng.random() < 0.4,
        pins_at_start=modified and rng.random() < 0.4,
        places=_pick(rng, [1, 2, 2, 9]),
    )


def with_mistake(rng, kind, problem, habits):
    """The problem as the person took it, and their habits; or None if this problem does not allow the mistake."""
    problem, habits = copy.deepcopy(problem), copy.deepcopy(habits)
    uniform, point = problem.loads[0], problem.loads[1]
    inner = [joint for joint in problem.free_joints if len(problem.bending_at(joint)) > 1]
    match kind:
        case "wL²/8 for wL²/12":
            habits.fixed_end = ("wL²/8", uniform.member)
        case "PL/8 off centre" | "fixed-end moments swapped":
            habits.fixed_end = ("PL/8" if "PL/8" in kind else "swapped", point.member)
        case "sign of fixed-end moments":
            habits.fixed_end = ("sign", _pick(rng, problem.loads).member)
            if len({load.member for load in problem.loads}) == 1 and not problem.push:
                return None  # that is only the other sign convention
        case "a wrong I":
            problem.inertia[_pick(rng, problem.inertia)] *= _pick(rng, [0.5, 2, 1.5, 3, 0.6, 1.7])
        case "4EI/L for 3EI/L":
            habits.modified = True
            habits.stiffness = {_pick(rng, (end for end in problem.ends if problem.is_pinned(end[::-1]))): 4 / 3}
        case "distribution factors swapped":
            habits.swapped_at = _pick(rng, inner)
        case "a carry-over left out or doubled":
            habits.carry = {_pick(rng, (end for end in problem.ends if end[0] in inner)): _pick(rng, [0, 1])}
        case "every carry-over left out":
            habits.carry = dict.fromkeys(problem.ends, 0)
            habits.pins_at_start = False  # or the mistake would be in the fixed-end moments
        case "stopped after one or two cycles":
            habits.cycles = _pick(rng, [1, 2])
        case "a support of the wrong kind":
            joint = _pick(rng, (joint for joint in problem.supports if len(problem.at(joint)) == 1))
            problem.supports[joint] = "pinned" if problem.supports[joint] == "fixed" else "fixed"
        case "a hinge taken as rigid":
            problem.hinges = ()
        case "sway ignored":
            problem.sways = []
        case "a load left out":
            problem.loads.remove(_pick(rng, problem.loads))
        case "a load on the wrong span":
            load = _pick(rng, problem.loads)
            others = [span for span in _spans(problem) if span != load.member and problem.plan(span) > (load.at or 0)]
            if not others:
                return None
            load.member = _pick(rng, others)
        case "a load from the wrong end":
            point.at = problem.plan(point.member) - point.at
        case "load on the slope":
            uniform.size *= problem.length(uniform.member) / problem.plan(uniform.member)
        case "a wrong load factor":
            problem.factors[_pick(rng, FACTORS)] = _pick(rng, [1.0, 1.2, 1.6])
        case "swapped load factors":
            problem.factors = dict(zip(FACTORS, reversed(FACTORS.values()), strict=True))
        case "sign of a settlement":
            problem.settlements = {joint: -drop for joint, drop in problem.settlements.items()}
        case "three mistakes at once":
            for load in (uniform, point):
                load.size *= rng.uniform(0.5, 1.6)
            problem.inertia[_pick(rng, problem.inertia)] *= rng.uniform(0.4, 2.5)
    return problem, habits
