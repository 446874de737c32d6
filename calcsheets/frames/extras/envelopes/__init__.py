"""Envelopes over the combinations of each kind, and over every pattern of the pattern cases."""

from functools import partial

from calcsheets.frames.analysis import Analysis
from calcsheets.frames.extras.envelopes import patterns
from calcsheets.frames.extras.envelopes.figures import figures
from calcsheets.frames.extras.envelopes.groups import Group, find_groups
from calcsheets.frames.extras.envelopes.live import LiveOf
from calcsheets.frames.extras.envelopes.records import record
from calcsheets.frames.extras.envelopes.tables import envelope_sheets
from calcsheets.working.document import Working
from calcsheets.working.tabs import Tab


def groups_of(analysis: Analysis, working: Working) -> list[Group]:
    """Warnings go to ``working``."""
    loading = analysis.loading
    if loading.is_empty or not (loading.combinations or analysis.has_patterns):
        return []
    return find_groups(analysis, working)


def work(groups: list[Group], live_of: LiveOf) -> Working:
    working = Working()
    if not groups:
        return working
    working.json["envelopes"] = {group.name: partial(record, group) for group in groups}
    if any(group.patterned for group in groups):
        working.extend(patterns.work([group for group in groups if group.patterned], live_of))
    working.later += [lambda: envelope_sheets(groups, live_of), lambda: figures(groups)]
    return working.on_tab(Tab("Envelopes"))
