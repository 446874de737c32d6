"""The member forces stored in a SAF workbook, as claims."""

from collections import defaultdict

import numpy as np

from calcsheets.model.units import FORCE, LENGTH, MOMENT
from calcsheets.reading.saf.cut import Cut
from calcsheets.reading.saf.sections import Record
from calcsheets.reading.saf.sheets import Row

# Other programs include shear strain, which moves small forces by more than the default tolerance allows.
OWN_KIND, ANY_FORCE = 0.01, 0.002
TOLERANCES = (
    "The claims' tolerances allow for shear strain in the other program: 1 % of the largest value of their kind, "
    "and at least 0.2 % of the largest force (for moments, times a quarter of the mean member)."
)
_COLUMNS = {"y": ("Vz", "My"), "z": ("Vy", "Mz")}  # by the axis of bending


def add_claims(cut: Cut, cases: list[str]) -> None:
    by_member: dict[tuple[str, str], list[Row]] = defaultdict(list)
    for row in cut.saf.rows("ResultInternalForce1D"):
        case = row.text("Load combination" if row.word("Result for") == "loadcombination" else "Load case")
        if row.text("Member") not in cut.pieces or row.word("Result on") == "onrib":
            cut.leave("results of members outside the plane", row.text("Member") or row.text("Member rib"))
        elif case not in cases:
            cut.leave("results of cases and combinations that were left out", case)
        else:
            by_member[case, row.text("Member")].append(row)
    claims = [claim for (case, name), rows in by_member.items() for claim in _member_claims(cut, case, name, rows)]
    largest: dict[tuple[str, str], float] = defaultdict(float)
    for claim in claims:
        largest[claim["case"], claim["quantity"]] = max(largest[claim["case"], claim["quantity"]], abs(claim["value"]))
    arm = float(np.mean([piece.length for pieces in cut.pieces.values() for piece in pieces])) / 4 if claims else 0.0
    for claim in claims:
        force = max(largest[claim["case"], quantity] for quantity in "NV") * (arm if claim["quantity"] == "M" else 1)
        claim["tolerance"] = (
            float(f"{max(OWN_KIND * largest[claim['case'], claim['quantity']], ANY_FORCE * force):.2g}") or None
        )
        claim["value"] = f"{claim['value'] if abs(claim['value']) > 1e-9 * force else 0.0:.5e}"
    cut.tables["Claims"] = claims


def _member_claims(cut: Cut, case: str, name: str, rows: list[Row]) -> list[Record]:
    def size(columns: tuple[str, str]) -> float:
        return max(abs(row.optional(column) or 0.0) for row in rows for column in columns)

    pieces, claims = cut.pieces[name], []
    about = pieces[0].bends_about
    if about and size(_COLUMNS[about]) < 1e-6 * size(_COLUMNS["z" if about == "y" else "y"]):
        cut.leave(
            "shears and moments that the file stores under the axes that lie across the plane (N is still claimed)",
            name,
        )
        about = ""
    stations = sorted(
        ((row.number("Section at", LENGTH, "m"), row.optional("Index") or 0, row) for row in rows), key=lambda s: s[:2]
    )
    for index, (at, _, row) in enumerate(stations):
        near = 1e-4 * cut.length(name)
        holding = [piece for piece in pieces if piece.start - near <= at <= piece.start + piece.length + near]
        repeated = [
            abs(at - stations[other][0]) < near for other in (index - 1, index + 1) if 0 <= other < len(stations)
        ]
        if not holding or (len(holding) > 1 and not any(repeated)):
            cut.leave("results at a joint that do not say which side they are on, or beyond the member", name)
            continue
        piece = holding[-1 if index and repeated[0] else 0]
        where = {"case": case, "member": piece.record["member"], "at": min(max(at - piece.start, 0.0), piece.length)}
        found = {"N": row.optional("N", FORCE, "kN")}
        if about and piece.bends_about == about:
            shear, moment = _COLUMNS[about]
            for quantity, value in (
                ("V", row.optional(shear, FORCE, "kN")),
                ("M", row.optional(moment, MOMENT, "kNm")),
            ):
                found[quantity] = None if value is None else value * piece.across
        for quantity, value in found.items():
            if value is not None:
                claims.append(where | {"quantity": quantity, "value": value})
    return claims
