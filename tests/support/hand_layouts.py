"""A hand calculation as it reaches the checker: its model, its claims, and its tables in their author's layout."""

from dataclasses import dataclass

from tests.support.hand_calculations import end_moments, stiffnesses, sway_tables, table

_SPELLINGS = {
    "DF": ["DF", "D.F.", "Distribution factor"],
    "FEM": ["FEM", "F.E.M.", "Fixed end moments"],
    "Balance": ["Balance", "Dist.", "BAL"],
    "Carry-over": ["Carry-over", "C.O.", "CO"],
    "Total": ["Total", "Σ", "Sum"],
}


@dataclass
class Layout:
    sign: int = 1  # −1 for anticlockwise moments
    spelling: int = 0
    end_label: str = "{}{}"
    has_joints: bool = False
    has_stiffnesses: bool = False
    empty: object = None  # what stands where there is no moment
    is_turned: bool = False
    margin: int = 0


def random_layout(rng):
    def pick(*values):
        return values[rng.integers(len(values))]

    return Layout(
        sign=pick(1, -1),
        spelling=pick(0, 1, 2),
        end_label=pick("{}{}", "{}{}", "M_{}{}", "M{}{}", "{}-{}"),
        has_joints=pick(True, False),
        has_stiffnesses=pick(True, False, False),
        empty=pick(None, None, 0, "-"),
        is_turned=pick(True, False, False),
        margin=pick(0, 0, 2, 5),
    )


def three_figures(value, largest):
    """What is left at a pin after the last balance is written as zero."""
    return 0 if abs(value) < 1e-4 * largest else float(f"{value:.3g}")


def model_tables(problem):
    """The problem as the sheets of a model."""
    cased = problem.factors is not None

    def of(case):
        return {"case": case} if cased else {}

    tables = {
        "Project": {"force": problem.units[0], "length": problem.units[1]},
        "Nodes": [{"node": name, "x": x, "y": y} for name, (x, y) in problem.xy.items()],
        "Sections": [{"section": m, "E": problem.modulus, "I": inertia} for m, inertia in problem.inertia.items()],
        "Members": [{"member": m, "start": m[0], "end": m[1], "section": m} for m in problem.inertia],
        "Supports": [{"node": node, "type": kind} for node, kind in problem.supports.items()],
        "Node loads": [of("Q") | {"node": "B", "Fx": problem.push}] if problem.push else [],
        "Settlements": [{"node": node, "uy": -drop} for node, drop in problem.settlements.items()],
        "Combinations": [{"combination": "ULS"} | problem.factors] if cased else [],
        "Line loads": [],
        "Point loads": [],
    }
    for row in tables["Members"]:
        for end in problem.hinges:
            if problem.member(end) == row["member"]:
                row["hinges"] = "start" if end == row["member"] else "end"
    for load in problem.loads:
        row = of(load.case) | {"member": load.member}
        if load.at is None:
            sizes = {"w": 0, "w2": load.size} if load.rising else {"w": load.size}
            tables["Line loads"].append(row | sizes | {"direction": "projected down"})
        else:
            along = load.at * problem.length(load.member) / problem.plan(load.member)
            tables["Point loads"].append(row | {"P": load.size, "at": along})
    return tables


def claim_rows(problem, moments):
    largest, case = max(map(abs, moments.values())), {"case": "ULS"} if problem.factors else {}
    rows = []
    for end, moment in moments.items():
        place = {"quantity": "end moment", "member": problem.member(end), "node": end[0]}
        rows.append(case | place | {"value": three_figures(moment, largest)})
    return rows


def turned(rows):
    columns = []
    for at in range(max(map(len, rows))):
        columns.append([row[at] if at < len(row) else None for row in rows])
    return columns


def _block(problem, layout, title, rows):
    ends = problem.ends
    lines = [["End", *(layout.end_label.format(*end) for end in ends)]]
    if layout.has_joints:
        lines.insert(0, ["Joint", *(end[0] if end == min(e for e in ends if e[0] == end[0]) else None for end in ends)])
    for label, row in rows:
        if label not in ("K", "DF"):
            row = {end: round(layout.sign * moment, 2) for end, moment in row.items()}
        spelt = _SPELLINGS[label][layout.spelling] if label in _SPELLINGS else label
        lines.append([spelt, *(row.get(end, layout.empty) for end in ends)])
    return [[title], *(turned(lines) if layout.is_turned else lines), []]


def sheet_rows(problem, habits, layout=None):
    """The whole calculation, to two decimals."""
    layout, rows = layout or Layout(), table(problem, habits)
    if layout.has_stiffnesses:
        rows.insert(0, ("K", {end: float(f"{1e4 * k:.3g}") for end, k in stiffnesses(problem, habits).items()}))
    found = _block(problem, layout, "Moment distribution", rows)
    for swayed in sway_tables(problem, habits):
        found += _block(problem, layout, "Sway", swayed)
    if problem.sways:
        found += _block(problem, layout, "Results", [("Final moment", end_moments(problem, habits))])
    return [[]] * layout.margin + [[None] * layout.margin + row for row in found]
