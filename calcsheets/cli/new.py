"""``calcsheets new``: the templates, and models laid out from their dimensions."""

import html
import re
import zipfile
from pathlib import Path

from calcsheets.cli.drafting import KINDS, Options, laid_out
from calcsheets.cli.outcome import Outcome
from calcsheets.model.problems import file_error, refusal, suggestion
from calcsheets.render.files import write_file

_EVERYDAY = (
    "floor-beam",
    "concrete-beam",
    "haunched-portal",
    "us-frame",
    "footbridge-truss",
    "box-culvert",
    "highway-bridge",
    "blank-frame",
)
_USAGE = (
    "Copy one:           calcsheets new floor-beam my-beam.xlsx",
    "Lay out a beam:     calcsheets new beam my-beam.xlsx --spans 6,8,6",
    "Lay out a frame:    calcsheets new frame my-frame.xlsx --bays 3x30ft --storeys 15,4x13ft",
    "Lay out a portal:   calcsheets new portal my-portal.xlsx --spans 24 --height 7 --pitch 6",
    "Lay out a truss:    calcsheets new truss my-truss.xlsx --spans 30 --panels 10 --height 2.5 --web pratt",
    "Lay out a culvert:  calcsheets new culvert my-culvert.xlsx --spans 12 --height 10 --units US",
)


def templates() -> dict[str, Path]:
    """They lie within the installed package, or beside it in a checkout."""
    package = Path(__file__).parent.parent
    folder = package / "templates" if (package / "templates").is_dir() else package.parent / "templates"
    files = sorted(folder.glob("*.xlsx"))
    return {
        file.stem: file for file in files if not re.search(r"^~|-(results|checked|worksheet|backup(-\d+)?)$", file.stem)
    }


def _about(template: Path) -> str:
    with zipfile.ZipFile(template) as archive:
        found = re.search("<dc:subject>(.*?)</dc:subject>", archive.read("docProps/core.xml").decode())
    return html.unescape(found[1]) if found else ""


def _list_of(known: dict[str, Path]) -> str:
    width = max(map(len, known))
    lines = {name: f"  {name:{width}}  {_about(path)}" for name, path in known.items()}
    everyday = [lines.pop(name) for name in _EVERYDAY if name in lines]
    return "\n".join(["Templates of everyday jobs:", *everyday, "", "Other templates:", *lines.values(), "", *_USAGE])


def new_model(name: str | None, file: Path | None, options: Options, force: bool) -> Outcome:
    known = templates()
    if name is None and not options.given:
        return Outcome(text=_list_of(known))
    if options.given and file is None and name and name.lower().endswith(".xlsx") and name[:-5] not in KINDS:
        file, name = Path(name), None
    name = (name or _implied_kind(options)).removesuffix(".xlsx")
    about = []
    if name in KINDS or options.spans or options.bays:
        is_implied = name not in KINDS or (name == "beam" and options.bays and options.storeys)
        data, words = laid_out(_implied_kind(options) if is_implied else name, options)
        about.append(words)
    elif name not in known:
        advice = suggestion(name, [*known, *KINDS])
        raise refusal(None, f"There is no template '{name}'.{advice} Run 'calcsheets new' for the list.")
    elif options.given:
        raise refusal(
            None, f"The template '{name}' is copied as it is. --{options.given[0]} is for: {', '.join(KINDS)}."
        )
    else:
        data = known[name].read_bytes()
    target = file / f"{name}.xlsx" if file and file.is_dir() else file or Path(f"{name}.xlsx")
    if target.suffix.lower() != ".xlsx":
        target = target.with_name(f"{target.name}.xlsx")
    if target.exists() and not force:
        raise file_error(f"'{target}' exists. Choose another name, or replace it with --force.")
    outcome = Outcome(text="\n".join([*about, f"Wrote {target}", f'Fill it in, then run: calcsheets solve "{target}"']))
    outcome.tell(write_file(target, data, force, known.values()))
    return outcome


def _implied_kind(options: Options) -> str:
    return "beam" if options.spans and not (options.storeys or options.height) else "frame"
