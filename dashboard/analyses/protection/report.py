"""The protection study as a Report."""

from __future__ import annotations

import math
from functools import partial
from typing import Any

from core.protection import ComponentResult, ModeResult
from dashboard.analyses.framework.description import Case
from dashboard.analyses.protection import summary
from dashboard.analyses.protection.study import Study
from dashboard.analyses.protection.tabs.cycle import cycle_tab, rules_tab, stretch_tab
from dashboard.analyses.protection.tabs.frequencies import frequency_chart, ranking_tab
from dashboard.analyses.protection.tabs.trees import tree_tab
from dashboard.analyses.protection.trial import trial_choices
from dashboard.report import Action, Block, Columns, Control, Report, Section, Toolbar


def run(case: Case) -> Report:
    study = Study(case)
    return Report(
        answer=summary.answer(study),
        figures=list(summary.figures(study)),
        main=partial(_main, study),
        data=partial(_data, study),
        category=study.result.category,
        warnings=list(summary.warnings(study)),
        assumptions=list(summary.assumptions(study)),
        sections=[
            Section("cycle", "Service cycle", partial(cycle_tab, study)),
            Section("trees", "Event trees", partial(tree_tab, study)),
            Section("scenarios", "Critical scenarios", partial(ranking_tab, study)),
            Section("stretch", "Better layers", partial(stretch_tab, study)),
            Section("rules", "The two rules", partial(rules_tab, study)),
        ],
    )


def _main(study: Study) -> list[Block]:
    controls = [
        Control("trial", choices=trial_choices(study.barriers), value=study.trial),
        Control("trial_stops"),
    ]
    keep = [Action("keep", "Keep in the table")] if study.stops else []
    return [Columns([frequency_chart(study)], [Toolbar([*controls, *keep], "Try a layer")], 0.73)]


def _data(study: Study) -> dict[str, Any]:
    result = study.result
    return {
        "rule": result.rule.value,
        "accepted": study.accepted,
        "category": result.category.value,
        "objective": result.objective,
        "vehicle_frequency": sum(mode.with_maintenance for mode in result.modes),
        "components": [_component(each) for each in result.components],
    }


def _component(component: ComponentResult) -> dict[str, Any]:
    return {
        "code": component.code,
        **_demand(component),
        "limit": component.limit,
        "interval": component.interval,
        "modes": [
            {
                "failure_mode": "wear" if result.mode.lifetime else "sudden",
                **_demand(result),
                "renewal_limit": result.renewal_limit,
                "published_limit": result.published_limit,
                "without_layers": result.without_layers,
                "with_layers": result.tree.critical.frequency,
                "with_maintenance": result.with_maintenance,
                "outcomes": {outcome.name: outcome.frequency for outcome in result.tree.outcomes},
            }
            for result in component.modes
        ],
    }


def _demand(result: ComponentResult | ModeResult) -> dict[str, Any]:
    required = result.required_pfd if math.isfinite(result.required_pfd) else None
    return {"required_pfd": required, "sil": result.sil, "category": result.category.value}
