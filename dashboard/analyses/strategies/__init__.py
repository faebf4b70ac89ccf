"""Which measures should we fund, and which way of working should we choose?"""

from __future__ import annotations

from functools import partial

from dashboard.analyses.framework.description import Analysis, Case, Command, Transfer
from dashboard.analyses.framework.inputs import Inputs
from dashboard.analyses.shared.operations.asking import work_controls
from dashboard.analyses.shared.operations.examples import EXAMPLES
from dashboard.analyses.shared.operations.settings import judging_every_hazard
from dashboard.analyses.shared.operations.tables import STAND_INS, TABLES, WORK
from dashboard.analyses.strategies import cautions, summary
from dashboard.analyses.strategies.data import strategies_data
from dashboard.analyses.strategies.inputs import StrategySettings
from dashboard.analyses.strategies.study import Candidate, Study
from dashboard.analyses.strategies.tabs.by_hand import by_hand_blocks
from dashboard.analyses.strategies.tabs.measures import measure_blocks
from dashboard.analyses.strategies.tabs.method import assumptions, method_blocks
from dashboard.analyses.strategies.tabs.trade_offs import availability_blocks, list_blocks
from dashboard.report import METHOD, Block, Report, Section, Toolbar


def _report(case: Case) -> Report:
    study = Study(case)
    sections = [
        Section("measures", "Measures", partial(measure_blocks, study)),
        Section("list", "Trade-offs", partial(list_blocks, study)),
        Section("availability", "Against availability", partial(availability_blocks, study)),
        Section("by-hand", "Build your own", partial(by_hand_blocks, study)),
        Section(METHOD, "Method", partial(method_blocks, study)),
    ]
    return Report(
        answer=summary.answer(study),
        figures=summary.figures(study),
        main=partial(summary.main_blocks, study),
        data=partial(strategies_data, study),
        category=study.recommended.result.worst if study.model.is_judged else None,
        warnings=list(cautions.warnings(study)),
        assumptions=list(assumptions(study)),
        sections=sections if study.space.count > 1 else [sections[0], sections[-1]],
        findings=summary.findings(study),
    )


def _work_figures(case: Case) -> list[Block]:
    work = case.tables[WORK.name].frame
    lacks_hours, lacks_cost = (bool(work[column].isna().any()) for column in ("mean_hours", "mean_cost"))
    return [Toolbar(work_controls(lacks_hours, lacks_cost))] if len(work) else []


def _to_risk(inputs: Inputs, shown: Candidate) -> Inputs:
    return inputs.with_settings(strategy=dict(shown.changes), funded=shown.funded)


def _to_hand(inputs: Inputs, start: Candidate) -> Inputs:
    return inputs.with_settings(by_hand=dict(start.changes), funded_by_hand=start.funded)


_CARRIED = "The risk page now shows this strategy."

ANALYSIS = Analysis(
    "strategies",
    _report,
    commands=(
        Command(
            "strategies",
            "Find the measures to fund and the options to take, and the best trade-offs among them.",
            positional=("states", "transitions"),
        ),
    ),
    examples=EXAMPLES,
    tables=TABLES,
    settings=StrategySettings.declared(),
    transfers=(
        Transfer(
            "picked-to-risk",
            "strategies",
            "risk",
            lambda case, inputs: _to_risk(inputs, Study(case).picked),
            _CARRIED,
        ),
        Transfer(
            "by-hand-to-risk",
            "strategies",
            "risk",
            lambda case, inputs: _to_risk(inputs, Study(case).by_hand),
            _CARRIED,
        ),
        Transfer(
            "picked-to-hand",
            "strategies",
            "strategies",
            lambda case, inputs: _to_hand(inputs, Study(case).picked),
            "Your own strategy now starts from the one in the summary.",
        ),
        Transfer(
            "today-to-hand",
            "strategies",
            "strategies",
            lambda case, inputs: _to_hand(inputs, Study(case).today),
            "Your own strategy now starts from today's.",
        ),
    ),
    setup=_work_figures,
    stand_ins=STAND_INS,
    for_own_data=judging_every_hazard,
)
