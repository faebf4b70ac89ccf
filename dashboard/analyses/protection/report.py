"""The protection study as a Report."""

from __future__ import annotations

import math
from functools import partial
from typing import Any

from core.protection import ComponentResult, ModeResult
from dashboard.analyses.framework.description import Case
from dashboard.analyses.protection import wording
from dashboard.analyses.protection.event_trees import tree_tab
from dashboard.analyses.protection.frequencies import frequency_chart, ranking_tab
from dashboard.analyses.protection.intervals import cycle_tab, rules_tab, stretch_tab
from dashboard.analyses.protection.review import Review
from dashboard.analyses.protection.trial import trial_choices
from dashboard.report import Action, Block, Columns, Control, Report, Section, Toolbar


def run(case: Case) -> Report:
    review = Review(case)
    return Report(
        answer=wording.answer(review),
        figures=list(wording.figures(review)),
        main=partial(_main, review),
        data=partial(_data, review),
        category=review.result.category,
        warnings=list(wording.warnings(review)),
        assumptions=list(wording.assumptions(review)),
        sections=[
            Section("cycle", "Service cycle", partial(cycle_tab, review)),
            Section("trees", "Event trees", partial(tree_tab, review)),
            Section("scenarios", "Critical scenarios", partial(ranking_tab, review)),
            Section("stretch", "Better layers", partial(stretch_tab, review)),
            Section("rules", "The two rules", partial(rules_tab, review)),
        ],
    )


def _main(review: Review) -> list[Block]:
    controls = [
        Control("trial", choices=trial_choices(review.barriers), value=review.trial),
        Control("trial_stops"),
    ]
    keep = [Action("keep", "Keep in the table")] if review.stops else []
    return [Columns([frequency_chart(review)], [Toolbar([*controls, *keep], "Try a layer")], 0.73)]


def _data(review: Review) -> dict[str, Any]:
    result = review.result
    return {
        "rule": result.rule.value,
        "accepted": review.accepted,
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
