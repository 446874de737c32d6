"""A frame with its members cut into pieces, and its loads shared among them.

The frame's own nodes keep their numbers, and new ones follow. Pieces are in the order of their members, and run as
those do. Hinges and other properties of a member's ends stay on its outer ends.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from calcsheets.model.frame import JOIN, Array, Entry, Frame, Loading, Loads, Pieces, counting

SAME_PLACE = 1e-9  # cuts closer than this share of their member's length are one

# The fields of Frame that pieces and new nodes inherit. A test fails for one that ``cut`` would lose.
BY_MEMBER = (
    "section_rows",
    "bar",
    "rigid",
    "E",
    "A",
    "I",
    "weight",
    "alpha",
    "depth",
    "top_share",
    "shear_flexibility",
    "acts",
    "slack",
    "strut_I",
    "bed",
    "bed_lifts",
)
BY_END: dict[str, Any] = {"hinged": False, "end_flexibility": 0.0}  # with the value at a cut
BY_NODE: dict[str, Any] = {
    "node_rows": -1,
    "support_rows": -1,
    "held": False,
    "springs": 0.0,
    "angles": 0.0,
    "pushes_only": False,
}


@dataclass(frozen=True, eq=False)
class Mesh:
    """``fine`` is ``frame`` in pieces."""

    frame: Frame
    fine: Frame
    owner: Array  # each piece's member
    offset: Array  # and the distance along it to the piece's start

    @cached_property
    def first(self) -> Array:
        """Each member's first piece."""
        return np.searchsorted(self.owner, np.arange(len(self.frame.members)))

    @cached_property
    def last(self) -> Array:
        return np.append(self.first[1:], len(self.owner)) - 1

    def piece_at(self, members: Array, at: Array, before: bool = False) -> Array:
        """The piece at each distance along a member. At a cut it is the later one, unless ``before``."""
        lengths = self.frame.lengths
        nudge = -SAME_PLACE / 2 if before else SAME_PLACE / 2
        starts = self.owner + self.offset / lengths[self.owner]
        found = np.searchsorted(starts, members + at / lengths[members] + nudge) - 1
        return np.clip(found, self.first[members], self.last[members])

    def node_at(self, members: Array, at: Array) -> Array:
        """The node of each cut."""
        return self.fine.ends[self.piece_at(members, at), 0]

    def within(self, pieces: Array, at: Array) -> Array:
        """Distances along members, as distances along these pieces of them."""
        lengths, whole = self.fine.lengths[pieces], self.frame.lengths[self.owner[pieces]]
        local = at - self.offset[pieces]
        local = np.where(local < SAME_PLACE * whole, 0.0, local)
        return np.where(local > lengths - SAME_PLACE * whole, lengths, local)

    def covered(self, members: Array, start: Array, stop: Array) -> tuple[Array, Array]:
        """For every piece that one of these stretches covers, the number of the stretch and that of the piece."""
        first = self.piece_at(members, start)
        counts = np.maximum(self.piece_at(members, stop, before=True) - first, 0) + 1
        return np.repeat(np.arange(len(members)), counts), np.repeat(first, counts) + counting(counts)

    def loads(self, loads: Loads) -> Loads:
        """The frame's loads, on the pieces."""
        points = loads.points.copy()
        points["member"] = self.piece_at(loads.points["member"], loads.points["at"])
        points["at"] = self.within(points["member"], loads.points["at"])
        return Loads(
            self._on_nodes(loads.nodal),
            points,
            self._lines(loads.lines),
            None if loads.settlements is None else self._on_nodes(loads.settlements),
            None if loads.strains is None else loads.strains[:, self.owner],
            None if loads.curvatures is None else loads.curvatures[:, self.owner],
        )

    def loading(self, loading: Loading) -> Loading:
        """The same cases on the pieces. A row of a load sheet has an entry for each piece that it loads."""
        loads, entries = self.loads(loading.loads), dict(loading.entries)
        entries["Point loads"] = _moved(entries["Point loads"], np.arange(len(loads.points)), loads.points["member"])
        typed = loading.loads.lines[: len(entries["Line loads"])]  # self weight follows them
        entries["Line loads"] = _moved(
            entries["Line loads"], *self.covered(typed["member"], typed["from"], typed["to"])
        )
        heated = np.array([entry.target for entry in entries["Temperatures"]], int)
        entries["Temperatures"] = _moved(
            entries["Temperatures"], *self.covered(heated, np.zeros(len(heated)), self.frame.lengths[heated])
        )
        return replace(loading, loads=loads, entries=entries)

    def stretches(self, whole: Array) -> Array:
        """Stretches of the members, as stretches of the pieces."""
        number, piece = self.covered(whole["member"], whole["from"], whole["to"])
        parts = whole[number]
        parts["member"] = piece
        parts["from"], parts["to"] = self.within(piece, parts["from"]), self.within(piece, parts["to"])
        return parts[parts["to"] > parts["from"]]

    def refined(self, pieces: Array, at: Array) -> "Mesh":
        """With more cuts, at distances along the pieces."""
        finer = cut(self.fine, pieces, at)
        return Mesh(self.frame, finer.fine, self.owner[finer.owner], self.offset[finer.owner] + finer.offset)

    def with_cuts(self, members: Array, at: Array) -> "Mesh":
        """With more cuts, at distances along the whole members."""
        pieces = self.piece_at(members, at)
        return self.refined(pieces, self.within(pieces, at))

    def _on_nodes(self, values: Array) -> Array:
        return np.pad(values, ((0, 0), (0, len(self.fine.nodes) - len(self.frame.nodes)), (0, 0)))

    def _lines(self, lines: Array) -> Array:
        line, piece = self.covered(lines["member"], lines["from"], lines["to"])
        whole, parts = lines[line], lines[line]
        parts["member"] = piece
        parts["from"], parts["to"] = self.within(piece, whole["from"]), self.within(piece, whole["to"])
        reached = np.column_stack([parts["from"], parts["to"]]) + (self.offset[piece] - whole["from"])[:, None]
        shares = reached / (whole["to"] - whole["from"])[:, None]
        for name in ("wx", "wy"):
            first, last = whole[name][:, :1], whole[name][:, 1:]
            parts[name] = first + (last - first) * shares
        return parts[parts["to"] > parts["from"]]


def cut(frame: Frame, members: Array | None = None, at: Array | None = None) -> Mesh:
    """Cuts the frame at the nodes that lie along its members, and at these distances along these members."""
    owner, offset, start = _cuts(frame, members, at)
    is_new = start < 0
    start[is_new] = len(frame.nodes) + np.arange(is_new.sum())
    is_first, is_last = np.diff(owner, prepend=-1) > 0, np.diff(owner, append=len(frame.members)) > 0
    end = np.where(is_last, frame.ends[owner, 1], np.roll(start, -1))
    lengths = np.where(is_last, frame.lengths[owner], np.roll(offset, -1)) - offset
    directions = frame.directions[owner]
    places = frame.xy[frame.ends[owner, 0]] + offset[:, None] * directions

    values = _inherited(frame, owner, np.column_stack([is_first, is_last]), int(is_new.sum()))
    new_nodes = zip(owner[is_new].tolist(), offset[is_new].tolist(), strict=True)
    nodes = frame.nodes + [f"{frame.members[member]} at {x:.4g}" for member, x in new_nodes]
    fine = replace(
        frame,
        nodes=nodes,
        xy=np.vstack([frame.xy, places[is_new]]),
        members=_names(frame, owner, is_first & is_last),
        ends=np.column_stack([start, end]),
        joins=np.zeros(0, JOIN),
        pieces=Pieces(
            rows=frame.member_rows[owner],
            offsets=frame.offsets[owner] + offset,
            whole_lengths=frame.whole_lengths[owner],
            lengths=lengths,
            directions=directions,
        ),
        **values,
    )
    mesh = Mesh(frame, fine, owner, offset)
    return replace(mesh, fine=replace(fine, contact=mesh.stretches(frame.contact))) if len(frame.contact) else mesh


def equal_cuts(frame: Frame, counts: Array) -> tuple[Array, Array]:
    """The members and the distances that cut each member into so many equal pieces."""
    members = np.repeat(np.arange(len(counts)), counts - 1)
    return members, (counting(counts - 1) + 1) * frame.lengths[members] / counts[members]


def _inherited(frame: Frame, owner: Array, is_outer: Array, new_nodes: int) -> dict[str, Any]:
    """The fields of the pieces and of their nodes."""
    values = {}
    for name in (*BY_MEMBER, *BY_END, *BY_NODE):
        own = getattr(frame, name)
        if name in BY_NODE:
            values[name] = np.concatenate([own, np.full((new_nodes, *own.shape[1:]), BY_NODE[name], own.dtype)])
        elif name in BY_END:
            values[name] = np.where(is_outer, own[owner], BY_END[name])
        else:
            values[name] = own[owner]
    return values


def _moved(entries: list[Entry], numbers: Array, pieces: Array) -> list[Entry]:
    pairs = zip(numbers.tolist(), pieces.tolist(), strict=True)
    return [entries[number]._replace(target=piece) for number, piece in pairs]


def _cuts(frame: Frame, members: Array | None, at: Array | None) -> tuple[Array, Array, Array]:
    """Each piece's member, its distance along that, and its first node, or −1 if the node is new."""
    count, joins = len(frame.members), frame.joins
    members, at = (np.zeros(0, int), np.zeros(0)) if members is None or at is None else (members, at)
    owner = np.concatenate([np.arange(count), joins["member"], members])
    offset = np.concatenate([np.zeros(count), joins["at"], at])
    node = np.concatenate([frame.ends[:, 0], joins["node"], np.full(len(members), -1)])
    order = np.lexsort((offset, owner))
    order = order[offset[order] < frame.lengths[owner[order]] * (1 - SAME_PLACE)]
    share = owner[order] + offset[order] / frame.lengths[owner[order]]
    place = np.cumsum((np.diff(share, prepend=-1.0) > SAME_PLACE) | (order < count))
    # Of the cuts at one place, the one listed first stands: it is a node of the frame, if any is.
    kept = np.minimum.reduceat(order, np.flatnonzero(np.diff(place, prepend=0)))
    return owner[kept], offset[kept], node[kept]


def _names(frame: Frame, owner: Array, is_whole: Array) -> list[str]:
    """The pieces of AC are AC(1), AC(2) and so on."""
    names, taken = [], set(frame.members)
    numbers = counting(np.bincount(owner)) + 1
    for member, number, whole in zip(owner.tolist(), numbers.tolist(), is_whole.tolist(), strict=True):
        name = frame.members[member]
        if not whole:
            name = f"{name}({number})"
            while name in taken:
                name += "′"
        names.append(name)
    return names
