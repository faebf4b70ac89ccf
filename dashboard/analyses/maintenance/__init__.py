"""Which components should be serviced, and how often?"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache, partial

from core.maintenance import Objective
from dashboard.analyses.framework.description import Analysis, Case, Command
from dashboard.analyses.framework.inputs import Inputs
from dashboard.analyses.maintenance import calendar, cautions, summary
from dashboard.analyses.maintenance.assumptions import assumptions
from dashboard.analyses.maintenance.carried import CARRIED
from dashboard.analyses.maintenance.data import data
from dashboard.analyses.maintenance.examples import EXAMPLES
from dashboard.analyses.maintenance.inputs import PlanSettings
from dashboard.analyses.maintenance.study import Study
from dashboard.analyses.maintenance.tables import COMPONENTS
from dashboard.analyses.maintenance.tabs.base import base_blocks
from dashboard.analyses.maintenance.tabs.certainty import certainty_blocks
from dashboard.analyses.maintenance.tabs.cycle import cycle_blocks
from dashboard.analyses.maintenance.tabs.packaging import packaging_blocks
from dashboard.analyses.maintenance.tabs.payoff import payoff_blocks
from dashboard.analyses.maintenance.tabs.risk import risk_blocks
from dashboard.analyses.maintenance.tabs.sources import source_blocks
from dashboard.analyses.maintenance.tabs.tasks import task_blocks
from dashboard.report import METHOD, Report, Section


def run(case: Case) -> Report:
    study = Study(case)
    return Report(
        answer=summary.answer(study),
        figures=summary.key_figures(study),
        main=partial(task_blocks if study.is_policy else cycle_blocks, study),
        data=partial(data, study),
        category=study.plan.category,
        warnings=cautions.warnings(study),
        assumptions=list(assumptions(study)),
        sections=list(_sections(study)),
        findings=summary.findings(study),
    )


def _sections(study: Study) -> Iterator[Section]:
    scheduled = bool(study.plan.services)
    for key, title, build, shown in (
        ("risk", "Risk and limits", risk_blocks, True),
        ("payoff", "Does it pay?", payoff_blocks, study.has_money),
        ("base", "Base interval", base_blocks, scheduled and study.has_money),
        ("certainty", "How sure are we?", certainty_blocks, not study.is_policy),
        (calendar.KEY, "Calendar", calendar.calendar_blocks, True),
        ("sources", "Sources", source_blocks, bool(study.carried)),
        (METHOD, "Method", packaging_blocks, scheduled and study.has_money),
    ):
        if shown:
            yield Section(key, title, cache(partial(build, study)))


def _for_own_data(inputs: Inputs) -> Inputs:
    """A table that knows what failures cost, or lacks severities, is planned task by task."""
    rows = [row for row in inputs.tables.get(COMPONENTS.name, ()) if row.get("code")]
    priced = 2 * sum(bool(row.get("failure_cost")) for row in rows) >= len(rows) > 0
    if priced or any(not row.get("severity") for row in rows):
        return inputs.with_settings(objective=Objective.POLICY.value)
    return inputs


ANALYSIS = Analysis(
    "maintenance",
    run,
    commands=(Command("plan", "Find whether and how often to service each component.", (COMPONENTS.name,)),),
    examples=EXAMPLES,
    tables=(COMPONENTS, *calendar.TABLES, CARRIED),
    settings=(*PlanSettings.declared(), *calendar.SETTINGS),
    tables_in_sections={table.name: calendar.KEY for table in calendar.TABLES},
    hidden_tables=(CARRIED.name,),
    for_own_data=_for_own_data,
)
