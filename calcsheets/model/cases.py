"""The names of the load cases, and their factors in Combinations, with what can be wrong in them."""

import numpy as np

from calcsheets.model.frame import Array, Carried
from calcsheets.model.geometry import numbers
from calcsheets.model.problems import Problems, listing, nearest, suggestion
from calcsheets.model.raw import MOST_CASES
from calcsheets.model.table import InputTable

Cases = dict[str, str | None]  # each case, with the cell that first names it


def case_names(listed: InputTable, loads: list[InputTable], problems: Problems) -> Cases:
    """Those of the sheet Cases, and then any others that the load sheets name."""
    cases: Cases = {}
    for table in (listed, *loads):
        named, row = table["case"], 0
        for case in dict.fromkeys(named):
            if case is not None and case not in cases:
                row = named.index(case, row)
                cases[case] = table.cell(row, "case")
                if twin := next((c for c in cases if c != case and c.casefold() == case.casefold()), None):
                    problems.warn(cases[case], f"'{case}' and '{twin}' are two cases, because letter case matters.")
                if len(cases) > MOST_CASES:
                    return cases
    if not cases:
        return {"LC1": None}
    for table in loads:
        if None not in table["case"]:
            continue
        for row, case in enumerate(table["case"]):
            if case is None and not table.is_bad(row, "case"):
                problems.error(
                    table.cell(row, "case"),
                    f"This load names no case, but others do. Give it a case: {listing(cases)}, or a new one.",
                )
    return cases


def combination_factors(
    table: InputTable, cases: Cases, moving: list[str], traffic: dict[int, Carried], problems: Problems
) -> Array:
    factors = np.zeros((len(table), len(cases)))
    for name in table.others:
        if name in cases:
            factors[:, list(cases).index(name)] = numbers(table[name], 0.0)
        elif name not in moving:
            what = "no load case or moving load" if moving else "no load case"
            problems.error(
                table.cell(-1, name),
                f"This column of numbers is headed '{name}', which is {what}.{suggestion(name, [*cases, *moving])}",
            )
    for row, name in enumerate(table["combination"]):
        cell = table.cell(row, "combination")
        if name in cases:
            problems.error(cell, f"'{name}' is the name of a case. Give the combination a name of its own.")
        elif not factors[row].any() and len(cases) + row not in traffic:
            problems.warn(cell, f"Combination '{name}' has no factors.")
    for (case, first), column in zip(cases.items(), factors.T, strict=True):
        if table and not column.any() and (first or not traffic):
            combined = [name for name, own in zip(cases, factors.T, strict=True) if own.any()]
            like = nearest(case, combined, 0.7)
            slip = f" If it is a slip for '{like}', its loads are missing from the combinations." if like else ""
            problems.warn(first or table.tab, f"Case '{case}' is in no combination.{slip}")
    return factors
