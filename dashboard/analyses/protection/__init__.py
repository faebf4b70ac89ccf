"""How good must maintenance be to keep a critical event rare enough?"""

from __future__ import annotations

from functools import partial

from dashboard.analyses.framework.description import Analysis, Case, Command, Transfer
from dashboard.analyses.framework.inputs import Inputs
from dashboard.analyses.protection import cautions, summary
from dashboard.analyses.protection.data import study_data
from dashboard.analyses.protection.inputs import EXAMPLES, ProtectionSettings
from dashboard.analyses.protection.study import Study
from dashboard.analyses.protection.tables import BARRIERS, COMPONENTS
from dashboard.analyses.protection.tabs.cycle import cycle_tab
from dashboard.analyses.protection.tabs.frequencies import main_blocks
from dashboard.analyses.protection.tabs.layers import layers_tab
from dashboard.analyses.protection.tabs.method import assumptions, method_tab
from dashboard.analyses.protection.tabs.reduction import reduction_tab
from dashboard.analyses.protection.tabs.trees import tree_tab
from dashboard.analyses.protection.trial import keep_trial
from dashboard.report import METHOD, Action, Report, Section, Toolbar


def run(case: Case) -> Report:
    study = Study(case)
    return Report(
        answer=summary.answer(study),
        figures=summary.figures(study),
        main=partial(main_blocks, study),
        data=partial(study_data, study),
        category=study.result.overall_category,
        warnings=list(cautions.warnings(study)),
        assumptions=list(assumptions(study)),
        sections=[
            Section("cycle", "Service cycle", partial(cycle_tab, study)),
            Section("scenarios", "Risk reduction", partial(reduction_tab, study)),
            Section("stretch", "Better layers", partial(layers_tab, study)),
            Section("trees", "Event trees", partial(tree_tab, study)),
            Section(METHOD, "Method", partial(method_tab, study)),
        ],
        findings=summary.findings(study),
    )


def _for_own_data(inputs: Inputs) -> Inputs:
    rows = inputs.tables.get(COMPONENTS.name, ())
    is_uncertain = any(row.get("shape_error") or row.get("scale_error") for row in rows)
    return (
        inputs.with_settings(confidence=inputs.settings.get("confidence") or "90") if is_uncertain else inputs
    )


ANALYSIS = Analysis(
    name="protection",
    run=run,
    tables=(COMPONENTS, BARRIERS),
    settings=ProtectionSettings.declared(),
    commands=(
        Command(
            "protection",
            "Find the service intervals that keep a critical event rare enough.",
            (COMPONENTS.name, BARRIERS.name),
        ),
    ),
    examples=EXAMPLES,
    transfers=(
        Transfer("keep", "protection", "protection", keep_trial, "The layer is kept in the table of layers."),
    ),
    setup=lambda _: [Toolbar([Action("from-plan", "Use the plan's lifetimes")])],
    for_own_data=_for_own_data,
)
