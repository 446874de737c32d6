"""Settling a table's columns: one for each field, and a message for each that it lacks."""

from dataclasses import replace

from calcsheets.model.headers import NUMERIC, is_number
from calcsheets.model.layout.above import unit_for, unit_in
from calcsheets.model.layout.blocks import Block, Heading, Vocabulary, lacking
from calcsheets.model.problems import Problems, listing, misspelt
from calcsheets.model.raw import Unreadable, letters
from calcsheets.model.values import BadValue, clean, id_of, is_choice
from calcsheets.model.words import key_of, term
from calcsheets.model.words.columns import (
    ALIAS,
    ENDS,
    GUESS,
    OWN_NAME,
    SYNONYM,
    member_properties,
)
from calcsheets.model.words.tabs import is_note, mentioned


def settle_headings(block: Block, vocabulary: Vocabulary, problems: Problems) -> None:
    _leave_out_notes(block)
    if block.spec.name == "Members" and vocabulary.aliases:
        _tell_ends_from_properties(block)
    if block.spec.name == "Sections":
        _name_by_profile(block)
        if not vocabulary.stated:
            _leave_own_columns(block)
    block.headings = [heading for heading in block.headings if heading.rank < ALIAS or _fits(heading, block)]
    _one_per_field(block, problems)
    if vocabulary.aliases:
        _find_one_way_column(block, vocabulary)
    if block.spec.others:
        block.headings += _named_by_user(block, problems)


def _unknown_headers(block: Block) -> dict[int, object]:
    used = {heading.column for heading in block.headings}
    return {c: value for c, value in block.grid.row(block.row, block.left, block.right).items() if c not in used}


def _leave_out_notes(block: Block) -> None:
    """A header that starts with # is a note, unless the table cannot do without it."""
    marked = [heading for heading in block.headings if heading.text.lstrip().startswith("#")]
    others = [heading for heading in block.headings if heading not in marked]
    needed = lacking(block.spec, others)
    block.headings = [heading for heading in block.headings if heading not in marked or heading.field in needed]
    key = block.spec.key
    if key in lacking(block.spec, block.headings):
        for column, value in _unknown_headers(block).items():
            if key and value == "#":
                block.headings.insert(0, Heading(key, column, text="#", sheet=block.spec.name))


def _tell_ends_from_properties(block: Block) -> None:
    """``i`` and ``j`` are a member's ends, unless other columns give those: then I is its second moment of area."""
    for end in ENDS:
        named = [heading for heading in block.headings if heading.field.name == end]
        named.sort(key=lambda heading: (len(heading.key) == 1, bool(heading.unit), heading.text.isupper()))
        for heading in named[1:]:
            if heading.key == "i":
                heading.field, heading.rank = member_properties()["i"].field, ALIAS
            elif heading.key == "j":
                block.headings.remove(heading)
    if (block.heading("E") or block.heading("material")) and (section := block.heading("section")):
        section.optional = True
    last = block.heading("end hinge")
    if last and not block.heading("start hinge") and last.key.startswith("end"):
        block.headings.remove(last)
        block.passed_over[last.column] = "It might mean either end. Head it 'hinge (end)', or 'hinges' for both."


def _name_by_profile(block: Block) -> None:
    """In a table with no other name for its sections, ``profile`` is that name."""
    profile, key = block.heading("profile"), block.spec.key
    if profile and key and not any(h.field is key and h.rank < ALIAS for h in block.headings):
        profile.field, profile.rank = key, SYNONYM


def _leave_own_columns(block: Block) -> None:
    """A table that gives its stiffnesses may have a column of its own under a newer name, such as G [kg/m]."""
    if not (block.heading("E") and any(block.heading(name) for name in ("A", "I", "shape"))):
        return
    for heading in [heading for heading in block.headings if heading.field.since > 1]:
        field, cells = heading.field, [cell for cell in set(block.filled(heading)) if unit_in(cell) != ""]
        if field.kind == "number":
            fits = all(map(is_number, cells)) and not (heading.unit and unit_for(heading.unit, field) is None)
        else:
            fits = field.kind != "choice" or all(is_choice(cell, field) for cell in cells)
        if not fits:
            block.headings.remove(heading)
            block.passed_over[heading.column] = f"It does not fit the meaning of '{field.name}': {field.note}"


def _fits(heading: Heading, block: Block) -> bool:
    """Whether the cells bear out a header that is not one of the declared names. Displacements are not springs."""
    cells = [cell for cell in set(block.filled(heading)) if unit_in(cell) != ""]
    if heading.field.required or not cells:
        return True
    if heading.field.kind == "choice":
        return any(is_choice(cell, heading.field) for cell in cells)
    if heading.field.kind == "restraint":
        words = any(is_choice(cell, heading.field) for cell in cells if not is_number(cell))
        flags = all(str(cell).strip() in ("0", "1", "0.0", "1.0") for cell in cells)
        return words or (flags and (heading.rank < GUESS or heading.key == "rx" or 1 in cells)) or heading.springs
    return heading.field.kind != "number" or any(map(is_number, cells))


def _one_per_field(block: Block, problems: Problems) -> None:
    """Beside a column under the field's own name, a synonym is the user's own column."""
    kept: dict[str, Heading] = {}
    for heading in sorted(block.headings, key=lambda heading: heading.rank):
        first = kept.setdefault(heading.field.name, heading)
        if first is heading:
            continue
        is_synonym_of_words = first.rank == OWN_NAME and heading.rank == SYNONYM and heading.field.kind not in NUMERIC
        if heading.key in term("index") and _counts_rows(block.filled(heading)):
            block.claim_column(heading)
        elif heading.rank >= ALIAS or is_synonym_of_words:
            block.passed_over[heading.column] = f"Column {letters(first.column)} gives '{first.field.name}' already."
        else:
            which = "the one for bending in the plane" if heading.field.name == "I" else "one"
            problems.error(
                block.cell(heading),
                f"This column and column {letters(first.column)} both give '{heading.field.name}'. Keep {which}, "
                "and start the other's header with #.",
            )
            block.claim_column(heading)
    block.headings = sorted(kept.values(), key=lambda heading: heading.column)


def _counts_rows(cells: list[object]) -> bool:
    return [str(cell).removesuffix(".0") for cell in cells] == [str(number + 1) for number in range(len(cells))]


def _find_one_way_column(block: Block, vocabulary: Vocabulary) -> None:
    """Whatever its header, a column that says Tension only or Compression only tells how its rows act."""
    acts = block.spec.field("acts")
    if acts is None or acts.since > vocabulary.format or block.heading("acts"):
        return
    said = {f"{way}only" for way in acts.choices}
    for column, header in _unknown_headers(block).items():
        heading = Heading(acts, column, text=str(header), sheet=block.spec.name, rank=ALIAS)
        if not is_note(header) and any(key_of(str(cell)) in said for cell in set(block.filled(heading))):
            block.headings.append(heading)
            return


def _named_by_user(block: Block, problems: Problems) -> list[Heading]:
    """The columns whose headers are names of the user's choosing."""
    assert block.spec.others is not None
    headings: dict[str, Heading] = {}
    for column, value in _unknown_headers(block).items():
        try:
            name = id_of(value)
        except BadValue as error:
            if block.grid.rows_of(column, block.row + 1, block.stop):
                problems.error(block.grid.cell(block.row, column), str(error))
            continue
        if name in headings:
            problems.error(
                block.grid.cell(block.row, column), f"'{name}' heads two columns. Merge them, or rename one."
            )
        block.passed_over.pop(column, None)
        headings[name] = Heading(replace(block.spec.others, name=name), column, text=name, sheet=block.spec.name)
    return list(headings.values())


def keep_named_columns(block: Block, cases: set[str]) -> None:
    """Where the user names the columns, one that names no case is read only if it holds numbers and is no note."""

    def is_read(heading: Heading) -> bool:
        if heading.field in block.spec.fields or heading.field.name in cases:
            return True
        if mentioned(heading.text, "case") and not block.filled(heading):  # ready for a case that is yet to be typed
            block.grid.claim(heading.column, [block.row])
        numeric = any(isinstance(cell, Unreadable) or is_number(cell) for cell in block.filled(heading))
        return numeric and not is_note(heading.text)

    block.headings = [heading for heading in block.headings if is_read(heading)]


def refuse_if_lacking(block: Block, problems: Problems) -> None:
    """Says what was found beside what is missing, so that one round of edits is enough."""
    unknown = _unknown_headers(block)
    for column, value in unknown.items():
        if isinstance(value, Unreadable) and block.grid.rows_of(column, block.row + 1, block.stop):
            problems.error(block.grid.cell(block.row, column), value.reason)
    missing = [column.name for column in lacking(block.spec, block.headings)]
    if not missing:
        return
    block.refused = True
    headers = [clean(str(value))[:40] for value in unknown.values() if not is_note(value)]
    found = [h.field.name if key_of(h.field.name) == h.key else f"'{h.text}' as {h.field.name}" for h in block.headings]
    names = " or ".join(f"'{name}'" for name in missing)
    message = f"The table has no column {names}. Found: {listing(found, 12) or 'no column that is known'}."
    if headers:
        message += f" Not known: {listing((repr(header) for header in headers), 12)}."
    slips = [f"Rename '{header}' to '{name}'." for header in headers if (name := misspelt(header, missing))]
    message += " " + (" ".join(slips) or f"Head a column {' and one '.join(map(repr, missing))}.")
    if block.spec.name == "Members" and "section" in missing:
        message += " In place of a section, give E, A and I on each row."
    problems.error(block.grid.cell(block.row, block.left), message)
