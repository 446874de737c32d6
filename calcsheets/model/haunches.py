"""The Haunches sheet as a taper for each member that has one, with what can be wrong in it."""

from dataclasses import replace

from calcsheets.model.frame import Array
from calcsheets.model.inputs import Inputs
from calcsheets.model.problems import Problems
from calcsheets.model.sections import outline_of
from calcsheets.model.shapes import Outline
from calcsheets.model.taper import Haunch, Taper

OVERRUN = 5e-3  # haunches that are too long by this share of their member are its length, rounded
MOST_RATIO = 50  # between a size at the joint and the section's own. More is a slip of units
_SIDES = {"start": (0,), "end": (1,), "both": (0, 1)}


def read_tapers(inputs: Inputs, lengths: Array, section_rows: Array, problems: Problems) -> dict[int, Taper]:
    """By row of Members."""
    table, tapers = inputs["Haunches"], dict[int, Taper]()
    for row in range(len(table)):
        if table.is_bad(row):
            continue
        if table["depth"][row] is None and table["width"][row] is None:
            problems.error(
                table.cell(row, "depth"), "This haunch changes nothing. Give its depth or width at the joint."
            )
            continue
        for member in table.refs["member"][row]:
            if section_rows[member] < 0 or not lengths[member] > 0:
                continue
            plain = _plain(inputs, row, member, int(section_rows[member]), problems)
            if plain and _sizes_fit(inputs, row, plain, problems):
                taper = tapers.get(member, Taper(plain, float(lengths[member]), ()))
                tapers[member] = _with_row(taper, inputs, row, member, problems)
    return tapers


def _plain(inputs: Inputs, row: int, member: int, section: int, problems: Problems) -> Outline | None:
    sections, cell = inputs["Sections"], inputs["Haunches"].cell(row, "member")
    name = inputs["Members"]["member"][member]
    if inputs["Members"]["type"][member] == "bar":
        problems.error(cell, f"'{name}' is a bar, which cannot have a haunch. Make it a beam with both ends hinged.")
        return None
    if sections["shape"][section] is None and not sections.is_bad(section):
        problems.error(
            cell,
            f"A haunch needs the shape of its section, and '{sections['section'][section]}' of member '{name}' has "
            f"none. Give it a profile, or a shape and its sizes, in the row of {sections.cell(section, 'section')}.",
        )
    return outline_of(sections, section)


def _sizes_fit(inputs: Inputs, row: int, plain: Outline, problems: Problems) -> bool:
    table = inputs["Haunches"]
    if plain.is_round and table["width"][row] is not None:
        problems.error(table.cell(row, "width"), "A round section has no width. Give its diameter under depth.")
        return False
    at_joint = plain.resized(table["depth"][row] or plain.depth, table["width"][row] or plain.width)
    for name, own in (("depth", plain.depth), ("width", plain.width)):
        given = table[name][row]
        if given is not None and not 1 / MOST_RATIO <= given / own <= MOST_RATIO:
            column = table.columns[name]
            problems.error(
                table.cell(row, name),
                f"This {name} of {column.typed[row]:g} {column.unit.name} is out of all proportion to the section's "
                f"{own / column.factor:g} {column.unit.name}. Check its unit.",
            )
            return False
    if min(at_joint.clearances, default=0) < 2 * plain.size.get("radius", 0):
        problems.error(
            table.cell(row, "depth" if table["depth"][row] else "width"),
            "At the joint, the section's walls would be thicker than it is. Give the overall size there.",
        )
        return False
    return True


def _with_row(taper: Taper, inputs: Inputs, row: int, member: int, problems: Problems) -> Taper:
    table, name = inputs["Haunches"], inputs["Members"]["member"][member]
    sides = _SIDES[table["end"][row]]
    for other in taper.haunches:
        if other.side in sides:
            problems.error(
                table.cell(row, "end"),
                f"Member '{name}' has a haunch at its {('start', 'end')[other.side]} already, in "
                f"{table.cell(other.row, 'member')}. Keep one, or split the member at a node.",
            )
            return taper
    room = (taper.length - sum(other.length for other in taper.haunches)) / len(sides)
    length = table["length"][row] or room
    if length > room + OVERRUN * taper.length / len(sides) or room <= 1e-9 * taper.length:
        unit = inputs.units.length.name
        problems.error(
            table.cell(row, "length"),
            f"Member '{name}' is {taper.length:.6g} {unit} long, which leaves {room:.6g} {unit} for this haunch. "
            "Shorten it, or leave the length blank to take all of that.",
        )
        return taper
    sizes = (table["depth"][row], table["width"][row], table["law"][row] == "parabolic")
    added = tuple(Haunch(row, side, min(length, room), *sizes) for side in sides)
    return replace(taper, haunches=taper.haunches + added)
