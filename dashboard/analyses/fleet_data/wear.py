"""A quick look for wear in the groups that matter most, to tell whether a plan is worth making."""

from __future__ import annotations

from dataclasses import dataclass

from core.lifetimes.fitting import FEWEST_FAILURES
from dashboard.analyses.fleet_data.inputs import reading_of
from dashboard.analyses.fleet_data.model_summary import ModelSummary, wearing_out
from dashboard.analyses.fleet_data.overview import overview_of
from dashboard.analyses.fleet_data.terms import Terms
from dashboard.analyses.framework.description import Case
from dashboard.records.screening import ALL_PARTS
from dashboard.report.formatting import named

# So few groups, of so short a log, that nobody waits for it. The tab of lifetimes judges them all.
_MOST_GROUPS, _MOST_JOBS, _MOST_JOBS_OF_ONE_PART = 4, 20_000, 2000
_WEARS = "{group} wears out, so renewing it in time can prevent failures."
_OTHERS = " The Lifetimes tab judges the other groups too."
_NO_WEAR = "No wear shows in {groups}."
_NO_COMPONENTS = "The log names no components, so it cannot support a maintenance plan."
_TOO_FEW = "No group has enough failures yet to tell whether it wears out."
_DELAYS = "A log of delays mixes faults with other incidents, so it is a poor ground for a maintenance plan."


@dataclass(frozen=True)
class Wear:
    sentence: str = ""
    can_plan: bool = False
    worth_planning: bool = False  # a part wears, or is renewed on a schedule today


def lone_wear(case: Case) -> str:
    """The life of a short log's only part, where it wears."""
    overview = overview_of(reading_of(case))
    groups = overview.named_groups.index.tolist() or [ALL_PARTS]
    if len(groups) > 1 or len(overview.whole.jobs) > _MOST_JOBS_OF_ONE_PART or not wearing_out(case, groups):
        return ""
    return ModelSummary(case).answer()


def look_for_wear(case: Case, terms: Terms) -> Wear:
    overview = overview_of(reading_of(case))
    jobs, groups = overview.whole.jobs, overview.named_groups
    if not len(overview.whole.vehicles):
        return Wear()
    if terms.of_delays:
        return Wear(_DELAYS)
    if lone := lone_wear(case):
        return Wear(lone, True, True)
    if not len(groups):
        return Wear(_NO_COMPONENTS)
    if not (judged := groups.index[groups["repairs"] >= FEWEST_FAILURES].tolist()):
        return Wear(_TOO_FEW)
    renewed = int((jobs["planned"] & jobs["renews"] & (jobs["group"] != "")).sum()) >= FEWEST_FAILURES
    if len(jobs) > _MOST_JOBS:
        return Wear("", True, renewed)
    leading = judged[:_MOST_GROUPS]
    # One that wears makes a plan worth while, so the chart need not wait for the rest.
    if worn := next((group for group in leading if wearing_out(case, [group])), None):
        return Wear(_WEARS.format(group=named([worn])) + _OTHERS * (len(judged) > 1), True, True)
    return Wear(_NO_WEAR.format(groups=named(leading)) + _OTHERS * (judged != leading), True, renewed)
