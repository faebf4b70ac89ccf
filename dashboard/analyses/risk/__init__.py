"""Is our operating risk acceptable?"""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from dashboard.analyses.framework.description import Analysis, Case, Command, Transfer
from dashboard.analyses.framework.inputs import Inputs
from dashboard.analyses.risk import summary
from dashboard.analyses.risk.data import risk_data
from dashboard.analyses.risk.inputs import RiskSettings
from dashboard.analyses.risk.study import Study
from dashboard.analyses.risk.tabs.availability import availability_blocks
from dashboard.analyses.risk.tabs.hazards import hazard_blocks
from dashboard.analyses.risk.tabs.levers import lever_blocks
from dashboard.analyses.risk.tabs.method import method_blocks
from dashboard.analyses.risk.tabs.money import money_blocks
from dashboard.analyses.shared.operations.examples import EXAMPLES
from dashboard.analyses.shared.operations.notes import model_assumptions
from dashboard.analyses.shared.operations.settings import CarriedStrategy, judging_every_hazard
from dashboard.analyses.shared.operations.tables import STAND_INS, TABLES
from dashboard.report import METHOD, Report, Section


def _report(case: Case) -> Report:
    study = Study(case)
    return Report(
        answer=summary.answer(study),
        figures=summary.figures(study),
        main=partial(summary.main_blocks, study),
        data=partial(risk_data, study),
        category=study.result.worst if study.model.is_judged else None,
        warnings=list(summary.warnings(study)),
        assumptions=list(model_assumptions(study.model)),
        sections=[
            Section("hazards", "Hazards", partial(hazard_blocks, study)),
            Section("levers", "What would change it", partial(lever_blocks, study)),
            Section("availability", "Availability", partial(availability_blocks, study)),
            Section("money", "Money and time", partial(money_blocks, study)),
            Section(METHOD, "Method", partial(method_blocks, study)),
        ],
        findings=summary.findings(study),
    )


def _back_to_today(_: Case, inputs: Inputs) -> Inputs:
    carried = {setting.name for setting in CarriedStrategy.declared()}
    return replace(
        inputs, settings={name: text for name, text in inputs.settings.items() if name not in carried}
    )


ANALYSIS = Analysis(
    "risk",
    _report,
    commands=(
        Command("risk", "Judge operating risk against its limits.", positional=("states", "transitions")),
    ),
    examples=EXAMPLES,
    tables=TABLES,
    settings=RiskSettings.declared(),
    transfers=(Transfer("today", "risk", "risk", _back_to_today, "Showing today's strategy again."),),
    stand_ins=STAND_INS,
    for_own_data=judging_every_hazard,
)
