"""Envelopes over the combinations of each kind, and over every pattern of the pattern cases."""

from functools import partial

from calcsheets.methods.analysis import Analysis
from calcsheets.methods.envelopes import patterns
from calcsheets.methods.envelopes.figures import figures
from calcsheets.methods.envelopes.groups import find_groups
from calcsheets.methods.envelopes.records import record
from calcsheets.methods.envelopes.tables import envelope_sheets
from calcsheets.methods.results.tables import CaseResult
from calcsheets.working.document import Working


def work(analysis: Analysis, results: list[CaseResult] | None) -> Working:
    working = Working()
    groups = find_groups(analysis, working)
    if not groups:
        return working
    working.json["envelopes"] = {group.name: partial(record, group) for group in groups}
    if any(group.patterned for group in groups):
        working.extend(patterns.work([group for group in groups if group.patterned]))
    working.later += [lambda: envelope_sheets(groups, results), lambda: figures(groups)]
    return working
