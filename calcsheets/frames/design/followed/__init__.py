"""Short calculations, on paper only, by which a checker follows a governing value that no printed table leads to.

Each starts from the solved forces or displacements of one loading, so it serves every method, and costs nothing
unless a report is written.
"""

from typing import Any

from calcsheets.frames.analysis import Analysis
from calcsheets.frames.design.extremes import Extremes
from calcsheets.frames.design.kinds import Kind
from calcsheets.working.document import Block, Sheet


def substitution(analysis: Analysis) -> Sheet:
    """The solved displacements, put back into the equations of the governing joint and of a storey."""

    def blocks() -> list[Block]:
        from calcsheets.frames.design.followed.joint import substituted

        return substituted(analysis)

    return Sheet("The solution, put back", [], id="followed.joint", digest=blocks)


def working_of_limits(extremes: Extremes, records: list[dict[str, Any]], kinds: list[Kind]) -> Sheet:
    """``records`` are the limits, as in the JSON. With none, the frame is one member, whose deflection is worked."""

    def blocks() -> list[Block]:
        from calcsheets.frames.design.followed.limits import in_service, worked_limits

        return worked_limits(extremes, records or in_service(extremes, kinds))

    return Sheet("Values that are limited", [], id="followed.limits", digest=blocks)
