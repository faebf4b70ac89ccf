"""How often should each component be serviced?"""

from __future__ import annotations

from functools import cache, partial

from dashboard.analyses.framework.description import Analysis, Case, Command
from dashboard.analyses.maintenance import calendar, cautions, summary
from dashboard.analyses.maintenance.examples import EXAMPLES
from dashboard.analyses.maintenance.inputs import PlanSettings
from dashboard.analyses.maintenance.study import Study
from dashboard.analyses.maintenance.tables import COMPONENTS
from dashboard.analyses.maintenance.tabs.base import base_blocks
from dashboard.analyses.maintenance.tabs.certainty import certainty_blocks
from dashboard.analyses.maintenance.tabs.cycle import main_blocks
from dashboard.analyses.maintenance.tabs.payoff import payoff_blocks
from dashboard.analyses.maintenance.tabs.risk import risk_blocks
from dashboard.report import Report, Section

_TABS = (
    ("risk", "Risk and limits", risk_blocks),
    ("base", "Base interval", base_blocks),
    ("payoff", "Does it pay?", payoff_blocks),
    ("certainty", "How sure are we?", certainty_blocks),
    (calendar.KEY, "What happens on Monday?", calendar.calendar_blocks),
)


def run(case: Case) -> Report:
    study = Study(case)
    return Report(
        answer=summary.answer(study),
        figures=summary.key_figures(study),
        main=partial(main_blocks, study),
        data=partial(summary.data, study),
        category=study.riskiest.category,
        warnings=cautions.warnings(study),
        assumptions=list(cautions.assumptions(study)),
        sections=[Section(key, title, cache(partial(build, study))) for key, title, build in _TABS],
    )


ANALYSIS = Analysis(
    "maintenance",
    run,
    commands=(Command("plan", "Find how often to service each component.", (COMPONENTS.name,)),),
    examples=EXAMPLES,
    tables=(COMPONENTS, *calendar.TABLES),
    settings=(*PlanSettings.declared(), *calendar.SETTINGS),
    tables_in_sections={table.name: calendar.KEY for table in calendar.TABLES},
)
