"""Any model, by the methods that it or the caller asks for."""

from collections.abc import Sequence
from typing import NamedTuple

from calcsheets.methods import STRUCTURES, chosen_methods, frame, load
from calcsheets.methods.analysis import Analysis
from calcsheets.model.problems import InputError
from calcsheets.model.subject import Subject
from calcsheets.working.document import Working


class Calculated(NamedTuple):
    working: Working
    methods: tuple[str, ...]  # as they were asked for
    analysis: Analysis | None  # of a frame


def calculate(subject: Subject, asked: Sequence[str] | None = None) -> Calculated:
    try:
        return _calculate(subject, asked)
    except InputError as error:
        error.warnings = (*subject.inputs.warnings, *error.warnings)
        raise


def _calculate(subject: Subject, asked: Sequence[str] | None) -> Calculated:
    names = chosen_methods(subject.inputs, asked)
    if subject.frame is None or subject.loading is None:
        return Calculated(load(STRUCTURES[subject.inputs.structure]).work(subject.inputs), (), None)
    analysis = Analysis(subject.inputs, subject.frame, subject.loading)
    return Calculated(frame.work(analysis, names), tuple(names), analysis)
