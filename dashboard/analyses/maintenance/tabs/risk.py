"""Which parts are safety-critical, each one's limit, and how its risk climbs with age."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from core import Category
from core.maintenance import Advice, Task
from dashboard.analyses.maintenance.reasons import LIMITS, task_text
from dashboard.analyses.maintenance.study import INTERVAL, Study
from dashboard.analyses.maintenance.tables import COMPONENTS
from dashboard.analyses.maintenance.tabs.certainty import uncertain_lifetimes
from dashboard.report import (
    Axis,
    Block,
    Chart,
    Control,
    Digits,
    Field,
    Fold,
    Line,
    Note,
    Points,
    ResultTable,
    Rule,
    Toolbar,
    Zone,
)
from dashboard.report.formatting import counted, number, shortened

_ASKED_AT_ONCE, _MOST_ASKED = 12, 60


def risk_blocks(study: Study) -> list[Block]:
    blocks = list(_ratings(study))
    rated = [advice for advice in study.plan.advice if advice.component.severity is not None]
    rated.sort(key=lambda advice: (advice.interval or math.inf, advice.limit))
    ageing = {
        advice.component.code: advice
        for advice in rated
        if advice.task is Task.REPLACE and (advice.component.wears or not study.is_policy)
    }
    shown = None
    if ageing:
        shown = ageing.get(study.settings.component) or max(ageing.values(), key=lambda each: each.risk or 0)
        blocks.append(_risk_chart(study, shown))
    if rated:
        blocks.append(_limits_table(study, rated, shown))
    if study.is_policy and study.chances:
        blocks.append(Fold("How sure are the limits?", list(uncertain_lifetimes(study))))
    return blocks


def _ratings(study: Study) -> Iterator[Block]:
    """A question for each part with no severity in the table. Their order does not hang on the answers."""
    empty = study.case.tables[COMPONENTS.name].frame["severity"].isna()
    asked = [component for component, is_empty in zip(study.components, empty, strict=True) if is_empty]
    if not asked:
        return
    asked.sort(key=lambda component: (not component.wears, -component.per_vehicle * component.failure_rate))
    controls = [Control("harm", each.code, shortened(study.name(each), 30)) for each in asked[:_MOST_ASKED]]
    yield Note(
        "A part whose failure could hurt someone is renewed before that gets too likely, whatever it costs. "
        "If it does not wear out, the plan says that it needs a safeguard.",
        title="What could happen if each part fails?",
        hint="Rate the rest in the table of components." if len(asked) > _MOST_ASKED else "",
    )
    yield Toolbar(controls[:_ASKED_AT_ONCE])
    if later := controls[_ASKED_AT_ONCE:]:
        yield Fold(counted(len(later), "more part"), [Toolbar(later)])


def _risk_chart(study: Study, advice: Advice) -> Chart:
    component, model, interval = advice.component, study.options.model, advice.interval or 0.0
    limited = math.isfinite(advice.limit)
    end = 1.4 * advice.limit if limited else 2.5 * interval
    ages = np.unique(np.append(np.linspace(0, end, 200), interval))
    risks = model.risk(component, ages)
    planned, later = ages <= interval, ages >= interval
    low, high = min(risks[0], model.tolerable_from), max(risks[-1], model.unacceptable_above)
    margin = 0.15 * (high - low) or 0.1
    hazard = f"Hazard: {shortened(component.hazard, 120).rstrip('.')}. " if component.hazard else ""
    return Chart(
        "risk-by-age",
        f"Risk of {shortened(study.name(component), 60)} as it ages",
        Axis(study.titled("Age since the last service"), range=(0, end)),
        Axis("Risk (score)", range=(low - margin, high + margin)),
        [
            Line("With the plan", ages[planned], risks[planned], width=3),
            Line("If not serviced", ages[later], risks[later], "muted", "dot"),
            Points(f"Service at {study.amount(interval)}", [interval], [advice.risk], "ink", "diamond", 12),
        ],
        zones=[
            Zone("y", None, model.tolerable_from, Category.ACCEPTABLE),
            Zone("y", model.tolerable_from, model.unacceptable_above, Category.TOLERABLE),
            Zone("y", model.unacceptable_above, None, Category.UNACCEPTABLE),
        ],
        rules=[Rule("x", advice.limit, f"Limit: {number(advice.limit, 4)} {study.unit}")] if limited else [],
        caption=f"{hazard}The severity sets where the curve starts, and the chance of failure lifts it.",
    )


def _limits_table(study: Study, rated: list[Advice], shown: Advice | None) -> ResultTable:
    turns = {service.component.code: service.tolerable_from for service in study.plan.services}

    def practice(advice: Advice) -> tuple[str | float | None, ...]:
        if study.is_policy:
            return (task_text(study, advice),)
        tolerable = turns[advice.component.code]
        return advice.interval, tolerable if math.isfinite(tolerable) else "never"

    timing = [Field(study.titled("Interval"), INTERVAL), Field(study.titled("Tolerable from"))]
    return ResultTable(
        "limits",
        "Limits and risks",
        (
            Field("Component"),
            *([Field("Task")] if study.is_policy else timing),
            Field(study.titled("Limit"), Digits(4)),
            Field("Limit set by"),
            Field("Risk", study.risk_text),
            Field("Category"),
        ),
        [
            (
                advice.component.label,
                *practice(advice),
                advice.limit if math.isfinite(advice.limit) else None,
                "none helps: needs a safeguard"
                if advice.needs_safeguard and not advice.interval
                else LIMITS[advice.limit_reason],
                advice.risk,
                advice.category,
            )
            for advice in rated
        ],
        caption="The risk is at its highest just before a service. The limit is the longest interval "
        "allowed.",
        pick="component" if shown else "",
        picks=[advice.component.code for advice in rated] if shown else (),
        picked=shown.component.code if shown else "",
        hint="Click a part that is renewed to see its curve." if shown else "",
    )
