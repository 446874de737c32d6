"""The three reports. Each starts with page one, and ends with the checks."""

from importlib.resources import files

from calcsheets.render.front import Calculation
from calcsheets.render.pdf.checks import is_a_check, set_checks
from calcsheets.render.pdf.first_page import LONGEST_NOTES, set_first_page, warnings_said
from calcsheets.render.pdf.given import set_inputs
from calcsheets.render.pdf.paper import Paper
from calcsheets.render.pdf.writer import Writer
from calcsheets.working.reports import Report

COMPUTED = "Values in purple italics come from the computer analysis, and are not worked here."
AS_GIVEN = "Each load acts only as listed: none is reversed, and none is patterned unless it is so marked."


def set_report(calculation: Calculation, length: Report) -> tuple[Paper, str | None]:
    """The report, ready to compile, and a warning if some of its characters have no font."""
    working = calculation.working.complete()
    paper = Paper(calculation.inputs, calculation.title)
    writer = Writer(paper, working, length)
    # Whatever runs over page one, the signatures stay at its foot.
    paper.lines.append("#place(bottom, float: true, clearance: 0pt, signatures)")
    fits = set_first_page(writer, calculation)
    if length == "summary":
        _summary(writer, calculation)
    else:
        if fits:
            paper.lines.append("#pagebreak()")
        _calculation(writer, calculation)
    if warning := paper.markup.fonts.warning:
        paper.lines.insert(3, paper.verdict("bad", warning))
    return paper, warning


def _summary(writer: Writer, calculation: Calculation) -> None:
    paper = writer.paper
    paper.lines.append("#set heading(numbering: none)")
    if len(calculation.inputs.setting("notes") or "") > LONGEST_NOTES:
        paper.heading(2, "Basis")
        paper.paragraph(calculation.inputs.setting("notes"))
    writer.sheets(calculation.working.sheets)
    has_bad_news = not all(check.passed for check in calculation.working.checks)
    if has_bad_news or len(calculation.warnings) > warnings_said(calculation):
        set_checks(writer, calculation, warnings_said(calculation))


def _calculation(writer: Writer, calculation: Calculation) -> None:
    paper, sheets = writer.paper, calculation.working.sheets
    if writer.report == "full":
        paper.lines.append('#outline(title: "Contents", depth: 2)\n#pagebreak()')
    _basis(writer, calculation)
    after_basis = len(paper.lines)
    writer.await_heading(1, "Inputs")
    set_inputs(writer)
    writer.sheets([sheet for sheet in sheets if sheet.part == "inputs"])
    for part, title in (("working", "Working"), ("results", "Results")):
        writer.await_heading(1, title)
        writer.sheets([sheet for sheet in sheets if sheet.part == part and not is_a_check(sheet)])
    set_checks(writer, calculation, 0 if writer.report == "full" else warnings_said(calculation))
    if paper.markup.has_engine_values:
        paper.lines.insert(after_basis, f"#list([#{paper.markup.text(COMPUTED)}])")


def _basis(writer: Writer, calculation: Calculation) -> None:
    """The assumptions and signs. The standard report does not repeat those of page one."""
    paper, is_full = writer.paper, writer.report == "full"
    notes = calculation.inputs.setting("notes") or ""
    said = () if is_full else (calculation.assumptions[0], notes[:LONGEST_NOTES])
    assumptions = [text for text in calculation.assumptions if text not in said]
    if calculation.inputs.structure == "frame" and calculation.inputs["Combinations"]:
        assumptions.append(AS_GIVEN)
    paper.heading(1, "Basis")
    if calculation.signs:
        assumptions.append(f"Signs: {' '.join(calculation.signs)}")
    points = ", ".join(f"[#{paper.markup.text(text)}]" for text in assumptions)
    paper.lines.append(f"#list({points})")
    if calculation.signs and is_full:
        name = f"signs-{calculation.inputs.setting('moments')}.svg"
        paper.pictures[name] = (files("calcsheets.render") / name).read_bytes()
        paper.lines.append(f'#align(center, image("{name}"))')
