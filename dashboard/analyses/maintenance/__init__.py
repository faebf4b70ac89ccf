"""How often should each component be serviced?"""

from __future__ import annotations

from functools import cache, partial

from dashboard.analyses.framework.description import Analysis, Case, Command
from dashboard.analyses.maintenance import calendar, headline, notes
from dashboard.analyses.maintenance.base_tab import base_blocks
from dashboard.analyses.maintenance.certainty_tab import certainty_blocks
from dashboard.analyses.maintenance.cycle import main_blocks
from dashboard.analyses.maintenance.examples import EXAMPLES
from dashboard.analyses.maintenance.payoff_tab import payoff_blocks
from dashboard.analyses.maintenance.risk_tab import risk_blocks
from dashboard.analyses.maintenance.settings import SETTINGS
from dashboard.analyses.maintenance.study import Study
from dashboard.analyses.maintenance.tables import COMPONENTS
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
        answer=headline.answer(study),
        figures=headline.key_figures(study),
        main=partial(main_blocks, study),
        data=partial(headline.data, study),
        category=study.riskiest.category,
        warnings=notes.warnings(study),
        assumptions=list(notes.assumptions(study)),
        sections=[Section(key, title, cache(partial(build, study))) for key, title, build in _TABS],
    )


ANALYSIS = Analysis(
    "maintenance",
    run,
    commands=(Command("plan", "Find how often to service each component.", (COMPONENTS.name,)),),
    examples=EXAMPLES,
    tables=(COMPONENTS, *calendar.TABLES),
    settings=(*SETTINGS, *calendar.SETTINGS),
    tables_in_sections={table.name: calendar.KEY for table in calendar.TABLES},
)
