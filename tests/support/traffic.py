"""Beams and paths for the tests of moving loads and envelopes, and loads put on them as ordinary cases."""

import math
from itertools import pairwise

import numpy as np

import calcsheets
from tests.support.models import build, random_frame

STRUCTURE = ("Project", "Nodes", "Sections", "Members", "Supports")
TRUCK = ((35.0, 0.0), (145.0, 4.3), (145.0, 8.6))


def beam(*spans, free=(), **sheets):
    """Nodes A, B, … on supports, but for those named ``free``. EI is 1e5."""
    xs = np.cumsum([0.0, *spans]).tolist()
    nodes = [chr(65 + number) for number in range(len(xs))]
    held = [node for node in nodes if node not in free]
    first = "pinned" if len(held) > 1 else "fixed"
    return {
        "Nodes": [{"node": node, "x": x, "y": 0} for node, x in zip(nodes, xs, strict=True)],
        "Sections": [{"section": "S", "E": 1e8, "I": 1e-3}],
        "Members": [{"member": a + b, "start": a, "end": b, "section": "S"} for a, b in pairwise(nodes)],
        "Supports": [{"node": node, "type": "roller" if node != held[0] else first} for node in held],
    } | {name.replace("_", " "): rows for name, rows in sheets.items()}


def crossed(tables, axles=TRUCK, lines=(), lane=None, travel=None):
    """With a moving load T, on the model's path or else on all its members."""
    return (
        {"Paths": [{"member": member["member"]} for member in tables["Members"]]}
        | tables
        | {
            "Vehicles": [{"vehicle": "V", "axle load": load, "distance": distance} for load, distance in axles],
            "Moving loads": [{"name": "T", "vehicle": "V" if axles else None, "lane load": lane, "travel": travel}],
            "Influence lines": list(lines),
        }
    )


def random_path(seed):
    """A random frame with no loads, and a walk over it: its legs are (member, reversed, length, lever, nodes)."""
    tables = {name: rows for name, rows in random_frame(seed).items() if name in STRUCTURE}
    rng, legs = np.random.default_rng(seed), []
    places = {row["node"]: (row["x"], row["y"]) for row in tables["Nodes"]}
    node, left = tables["Members"][rng.integers(len(tables["Members"]))]["start"], list(tables["Members"])
    while len(legs) < 4 and (options := [m for m in left if node in (m["start"], m["end"])]):
        member = options[rng.integers(len(options))]
        ends = member["start"], member["end"]
        left.remove(member)
        legs.append((member["member"], node == ends[1], math.dist(*map(places.get, ends)), rng.random() < 0.3, ends))
        node = ends[node == ends[0]]
    if len(legs) == 1:  # one member is crossed from its start
        legs[0] = (legs[0][0], False, *legs[0][2:])
    tables["Paths"] = [{"member": leg[0], "transfer": "lever" if leg[3] else "direct"} for leg in legs]
    return tables, legs


def standing(tables, legs, cases):
    """The engine's analysis of cases typed in the load sheets. Each case is a list of downward forces (s, size)."""
    loads = {"Cases": [{"case": f"c{number}"} for number in range(len(cases))], "Point loads": [], "Node loads": []}
    for number, forces in enumerate(cases):
        for s, size in forces:
            for member, reverse, length, lever, ends in legs if s >= 0 else ():
                if s > length + 1e-12:
                    s -= length
                    continue
                at, case = max(length - s, 0.0) if reverse else s, {"case": f"c{number}"}
                if lever:
                    shares = zip(ends, (1 - at / length, at / length), strict=True)
                    loads["Node loads"] += [case | {"node": node, "Fy": -size * share} for node, share in shares]
                else:
                    loads["Point loads"].append(case | {"member": member, "P": size, "at": at})
                break
    structure = {name: rows for name, rows in tables.items() if name in STRUCTURE}
    return calcsheets.solve(build(structure | loads), "stiffness")._analysis


def ordinate(line, s):
    """From an influence line's JSON."""
    piece = next(piece for piece in line["pieces"] if s <= piece["to"])
    return np.polynomial.polynomial.polyval(s - piece["from"], piece["coefficients"])
