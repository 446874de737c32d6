"""The members of one plane, split at their joints, with their sections, hinges and supports."""

from collections import defaultdict
from functools import partial
from itertools import pairwise

import numpy as np

from calcsheets.model.units import ANGLE, LENGTH, MOMENT
from calcsheets.reading.saf.geometry import IN_PLANE, Member, Plane, Structure
from calcsheets.reading.saf.pieces import Piece
from calcsheets.reading.saf.sections import Record, Sections
from calcsheets.reading.saf.sheets import Row
from calcsheets.reading.saf.supports import Supports
from calcsheets.reading.saf.varying import Span, Varying, is_off_centre, needed_nodes, read_spans

_OFF_CENTRE = "eccentricities, system lines and the alignment of tapers (taken as on the centre line)"
_ONE_WAY = {"tensiononly": "tension", "compressiononly": "compression"}
_ECCENTRICITIES = (
    "Eccentricity ey",
    "Eccentricity ez",
    *(f"Analysis {a} Eccentricity of {e} Node" for a in "YZ" for e in ("Beg", "End")),
)


class Cut:
    def __init__(self, structure: Structure, plane: Plane) -> None:
        self.saf, self.plane, self.structure = structure.saf, plane, structure
        self.tables: dict[str, list[Record]] = defaultdict(list)
        self.omissions: dict[str, dict[str, None]] = defaultdict(dict)
        self.places = dict(structure.nodes)
        self.pieces: dict[str, list[Piece]] = {}
        self.sections = Sections(self.saf, self.leave)
        self.supports = Supports(plane, self.saf.units, self.leave)
        self.support_nodes: dict[str, str] = {}
        self._points, self._beds = self.saf.rows("StructuralPointSupport"), self.saf.rows("StructuralCurveConnection")
        self._varying = self.saf.named("StructuralCurveMemberVarying")
        inside = structure.members_in(plane)
        for name, member in structure.members.items():
            if name not in inside:
                self.leave("members outside the plane, with their stiffness and weight", name)
            elif not member.is_straight:
                self.leave("curved members", name)
            else:
                self._split(name, member)
        self.nodes = dict.fromkeys(record[end] for record in self.tables["Members"] for end in ("start", "end"))
        for node in self.nodes:
            x, y = (plane.basis[:2] @ self.places[node] + 0.0).tolist()
            self.tables["Nodes"].append({"node": node, "x": x, "y": y})
        self.tables["Sections"] = list(self.sections.records.values())
        self._hinges()
        self._supports()

    def leave(self, what: str, name: str) -> None:
        self.omissions[what][name] = None

    def position(self, row: Row, column: str, length: float) -> float:
        """A distance from the start of a SAF member."""
        distance = self.distance(row, column, length)
        return length - distance if row.word("Origin") == "fromend" else distance

    def distance(self, row: Row, column: str, length: float) -> float:
        return (
            row.number(column) * length
            if row.word("Coordinate definition") == "relative"
            else row.number(column, LENGTH, "m")
        )

    def length(self, name: str) -> float:
        return self.pieces[name][-1].start + self.pieces[name][-1].length

    def _split(self, name: str, member: Member) -> None:
        row = member.row
        stations, spans = self._stations(name, member)
        ordered = sorted(stations, key=stations.__getitem__)
        behaviour = row.word("Behaviour in analysis")
        axial = behaviour not in ("", "standard")
        is_bar = axial and len(ordered) == 2 and not any(span.is_tapered for span in spans)
        self.pieces[name] = []
        for number, (start, end) in enumerate(pairwise(ordered), 1):
            axes = member.local_axes(self.places[start], self.places[end])
            square = np.abs(axes @ self.plane.basis[2])
            about = "y" if square[1] > 0.9999 else "z" if square[2] > 0.9999 else ""
            record: Record = {"member": name if len(ordered) == 2 else f"{name}.{number}", "start": start, "end": end}
            share = float(about == "y") if about else square[1] ** 2
            varying = Varying(spans, share, self.sections, partial(self.leave, name=name))
            record["section"], haunches = varying.between(stations[start], stations[end])
            record["type"] = "bar" if is_bar else None
            if is_bar and behaviour in _ONE_WAY:
                record["acts"] = _ONE_WAY[behaviour]
            across = float(np.sign(axes[1 if about == "z" else 2] @ np.cross(axes[0], self.plane.basis[2])))
            length = stations[end] - stations[start]
            self.pieces[name].append(Piece(record, stations[start], length, axes, about, across))
            self.tables["Members"].append(record)
            self.tables["Haunches"] += [{"member": record["member"]} | haunch for haunch in haunches]
        if axial and not is_bar:
            self._release(name, (0, 1))
        if behaviour in _ONE_WAY and not is_bar:
            self.leave("one-way behaviour of members with inner nodes or tapers (taken as carrying both)", name)
        if row.word("System line") not in ("", "centre", "center") or any(map(row.optional, _ECCENTRICITIES)):
            self.leave(_OFF_CENTRE, name)
        if not all(piece.bends_about for piece in self.pieces[name]):
            self.leave("bending out of the plane, of sections turned against it", name)

    def _stations(self, name: str, member: Member) -> tuple[dict[str, float], list[Span]]:
        """The distance along the member to each of its nodes, and its sections. Nodes are added where needed."""
        row, corners = member.row, [self.places[node] for node in member.nodes]
        reach = np.concatenate([[0], np.cumsum(np.linalg.norm(np.diff(corners, axis=0), axis=1))])
        if np.diff(reach).min(initial=np.inf) <= IN_PLANE or len(corners) < 2:
            raise row.error("Nodes", f"Member '{name}' has no length. Correct its nodes.")
        stations, length = dict(zip(member.nodes, reach.tolist(), strict=True)), float(reach[-1])
        for node in member.inner:
            gaps = [
                np.linalg.norm(self.places[node] - a) + np.linalg.norm(self.places[node] - b) - np.linalg.norm(b - a)
                for a, b in pairwise(corners)
            ]
            leg = int(np.argmin(gaps))
            stations.setdefault(node, float(reach[leg] + np.linalg.norm(self.places[node] - corners[leg])))

        def node_at(at: float) -> str:
            node = next((node for node, station in stations.items() if abs(station - at) <= IN_PLANE), f"{name}@{at:g}")
            self.places.setdefault(node, np.array([np.interp(at, reach, column) for column in np.array(corners).T]))
            stations.setdefault(node, at)
            return node

        for support in self._points:
            if support.word("Boundary condition") == "onbeam" and support.text("Member") == name:
                self.support_nodes[support.name] = node_at(self.position(support, "Position x", length))
        for bed in (bed for bed in self._beds if bed.text("Member") == name):
            for at in self._extent(bed, length):
                node_at(at)
        spans = self._spans(name, row, length)
        for at in needed_nodes(spans, stations.values()):
            node_at(at)
        return stations, spans

    def _spans(self, name: str, row: Row, length: float) -> list[Span]:
        definition = row.text("Arbitrary definition")
        if definition in self._varying:
            if is_off_centre(self._varying[definition]):
                self.leave(_OFF_CENTRE, name)
            return read_spans(self._varying[definition], length, self.sections)
        if definition:
            self.leave("tapers that the file does not define (taken as the member's first section)", name)
        kind = self.sections.known(row.text("Cross section"), row, "Cross section")
        return [Span(0.0, length, kind, kind)]

    def _extent(self, row: Row, length: float) -> list[float]:
        """Where a line support starts and stops."""
        if row.optional("Start point") is None and row.optional("End point") is None:
            return [0.0, length]
        return sorted(
            min(max(self.position(row, column, length), 0.0), length) for column in ("Start point", "End point")
        )

    def _release(self, name: str, sides: tuple[int, ...]) -> None:
        for side in sides:
            record, word = self.pieces[name][-side].record, ("start", "end")[side]
            record["hinges"] = word if record.get("hinges") in (None, word) else "both"
            record.pop(f"{word} spring", None)

    def _spring(self, name: str, sides: tuple[int, ...], stiffness: float) -> None:
        """An end that is hinged already stays so."""
        for side in sides:
            record, word = self.pieces[name][-side].record, ("start", "end")[side]
            if record["type"] != "bar" and record.get("hinges") not in (word, "both"):
                record[f"{word} spring"] = stiffness

    def _hinges(self) -> None:
        for row in self.saf.rows("RelConnectsStructuralMember"):
            if (name := row.text("Member")) not in self.pieces:
                self.leave("hinges outside the plane", row.name)
                continue
            about = self.pieces[name][0].bends_about or "y"
            sides, word = {"begin": (0,), "end": (1,)}.get(row.word("Position"), (0, 1)), row.word(f"fi{about}")
            if word == "free":
                self._release(name, sides)
            elif word == "flexible":
                self._spring(name, sides, row.number(f"Stiffness Fi{about}", MOMENT / ANGLE, "MNm/rad"))
            elif word not in ("", "rigid"):
                self.leave("non-linear hinges (taken as rigid joints)", row.name)
            if any(row.word(freedom) not in ("", "rigid") for freedom in ("ux", "uz" if about == "y" else "uy")):
                self.leave("releases of axial force or shear (taken as rigid)", row.name)

    def _supports(self) -> None:
        for row in self._points:
            on_beam = row.word("Boundary condition") == "onbeam"
            node = self.support_nodes.get(row.name) if on_beam else row.text("Node")
            if node is None or node not in self.nodes:
                self.leave("supports outside the plane", row.name)
            elif on_beam and row.word("Coordinate system") == "local":
                self.leave("supports in a member's local axes", row.name)
            else:
                self.support_nodes[row.name] = node
                self.supports.add_point(row, node)
        for row in self._beds:
            if (name := row.text("Member")) not in self.pieces:
                self.leave("supports outside the plane", row.name)
                continue
            start, stop = self._extent(row, self.length(name))
            for piece in self.pieces[name]:
                if start < piece.start + piece.length / 2 < stop:
                    self.supports.add_line(row, piece)
        self.tables["Supports"] = self.supports.records()
