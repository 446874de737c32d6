"""The regular frames of the benchmarks, as the arguments of ``Model``."""

from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

BAY, STOREY, E = 6.0, 3.5, 2.05e8


@dataclass(frozen=True)
class Grid:
    """A frame with fixed feet and one section. Nodes and members are numbered from 1, with the columns first."""

    bays: int
    storeys: int
    A: float
    I: float

    @property
    def nodes(self) -> np.ndarray:
        """(levels, lines of columns)."""
        return np.arange(1, (self.storeys + 1) * (self.bays + 1) + 1).reshape(self.storeys + 1, -1)

    @property
    def places(self) -> np.ndarray:
        level, line = np.indices(self.nodes.shape).reshape(2, -1)
        return np.column_stack([BAY * line, STOREY * level])

    @property
    def ends(self) -> np.ndarray:
        nodes = self.nodes
        columns = np.column_stack([nodes[:-1].ravel(), nodes[1:].ravel()])
        beams = np.column_stack([nodes[1:, :-1].ravel(), nodes[1:, 1:].ravel()])
        return np.vstack([columns, beams])

    @property
    def beams(self) -> np.ndarray:
        """(floors, bays)."""
        first = self.storeys * (self.bays + 1) + 1
        return first + np.arange(self.storeys * self.bays).reshape(self.storeys, -1)

    def tables(self) -> dict[str, Any]:
        x, y = self.places.T
        start, end = self.ends.T
        members = np.arange(1, len(start) + 1)
        return {
            "nodes": pd.DataFrame({"node": self.nodes.ravel(), "x": x, "y": y}),
            "sections": pd.DataFrame({"section": ["S"], "E": E, "A": self.A, "I": self.I}),
            "members": pd.DataFrame({"member": members, "start": start, "end": end, "section": "S"}),
            "supports": pd.DataFrame({"node": self.nodes[0], "type": "fixed"}),
        }


TALL = Grid(bays=30, storeys=100, A=0.01, I=2e-4)
TALL_W, TALL_H = 20.0, 10.0  # on every beam, and sideways at each floor
BUILDING = Grid(bays=10, storeys=20, A=0.02, I=4e-4)


def tall_frame(grid: Grid = TALL, axial: str = "elastic", cases: int = 1) -> dict[str, Any]:
    """Every case has the same loads."""

    def each_case(**table: Any) -> pd.DataFrame:
        return pd.concat(pd.DataFrame({"case": f"LC{case + 1}", **table}) for case in range(cases))

    return grid.tables() | {
        "project": {"axial": axial},
        "node_loads": each_case(node=grid.nodes[1:, 0], Fx=TALL_H),
        "line_loads": each_case(member=grid.beams.ravel(), w=TALL_W),
    }


def building(axial: str = "elastic") -> dict[str, Any]:
    """Ten bays and twenty storeys, with 10 cases and 50 combinations."""
    beams, nodes = BUILDING.beams, BUILDING.nodes
    floors = beams[:-1]
    on_beams = {
        "Dead": (beams, 18.0),
        "Finishes": (beams, 7.5),
        "Live": (floors, 15.0),
        "Live odd": (floors[:, ::2], 15.0),
        "Live even": (floors[:, 1::2], 15.0),
        "Snow": (beams[-1], 4.5),
    }
    height = np.arange(1, BUILDING.storeys + 1) / BUILDING.storeys
    on_nodes = {
        "Wind left": (nodes[1:, 0], 12 + 8 * height),
        "Wind right": (nodes[1:, -1], -12 - 8 * height),
        "Quake left": (nodes[1:, 0], 45 * height),
        "Quake right": (nodes[1:, -1], -45 * height),
    }
    line_loads = [pd.DataFrame({"case": case, "member": on.ravel(), "w": w}) for case, (on, w) in on_beams.items()]
    node_loads = [pd.DataFrame({"case": case, "node": on, "Fx": force}) for case, (on, force) in on_nodes.items()]
    return BUILDING.tables() | {
        "project": {"title": "Office block, 10 bays and 20 storeys", "axial": axial},
        "line_loads": pd.concat(line_loads),
        "node_loads": pd.concat(node_loads),
        "combinations": _combinations(),
    }


def _combinations() -> pd.DataFrame:
    """32 for strength and 18 for service."""
    lives, winds = ("Live", "Live odd", "Live even"), ("Wind left", "Wind right")
    strength = []
    for live, wind in product(lives, winds):
        strength.append((1.35, {live: 1.5, wind: 0.9, "Snow": 0.75}))
        strength.append((1.35, {live: 1.05, wind: 1.5, "Snow": 0.75}))
        strength.append((1.35, {live: 1.05, wind: 0.9, "Snow": 1.5}))
        strength.append((1.0, {live: 1.05, wind: 1.5}))
    strength += [(1.0, {live: 0.3, quake: 1.0}) for live, quake in product(lives, ("Quake left", "Quake right"))]
    strength += [(1.0, {wind: 1.5}) for wind in winds]
    service = []
    for live, wind in product(lives, winds):
        service.append((1.0, {live: 1.0, wind: 0.6, "Snow": 0.5}))
        service.append((1.0, {live: 0.7, wind: 1.0, "Snow": 0.5}))
        service.append((1.0, {live: 0.7, wind: 0.6, "Snow": 1.0}))
    rows = []
    for kind, listed in (("ULS", strength), ("SLS", service)):
        for number, (dead, others) in enumerate(listed, 1):
            rows.append({"combination": f"{kind}{number}", "kind": kind, "Dead": dead, "Finishes": dead, **others})
    return pd.DataFrame(rows)
