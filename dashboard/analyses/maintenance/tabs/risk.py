"""Each component's limit, and how its risk climbs with age."""

from __future__ import annotations

import math

import numpy as np

from core import Category
from core.maintenance import Service
from dashboard.analyses.maintenance.study import Study, interval_text
from dashboard.analyses.maintenance.tabs.cycle import LIMIT_REASONS
from dashboard.report import (
    Axis,
    Block,
    Chart,
    Control,
    Field,
    Line,
    Points,
    ResultTable,
    Rule,
    Toolbar,
    Zone,
)
from dashboard.report.formatting import number, shortened
from dashboard.tables.spec import Choice


def risk_blocks(study: Study) -> list[Block]:
    services = {service.component.code: service for service in study.by_interval}
    shown = services.get(study.settings.component, study.riskiest)
    choices = [Choice(code, shortened(service.component.label, 60)) for code, service in services.items()]
    return [
        Toolbar([Control("component", choices=choices, value=shown.component.code)]),
        _risk_chart(study, shown),
        _limits_table(study, shown),
    ]


def _risk_chart(study: Study, service: Service) -> Chart:
    component, model = service.component, study.options.model
    end = 1.4 * service.limit
    ages = np.unique(np.append(np.linspace(0, end, 200), service.interval))
    risks = model.risk(component, ages)
    planned = ages <= service.interval
    later = ages >= service.interval
    low, high = min(risks[0], model.tolerable_from), max(risks[-1], model.unacceptable_above)
    margin = 0.15 * (high - low) or 0.1
    hazard = f"Hazard: {shortened(component.hazard, 120).rstrip('.')}. " if component.hazard else ""
    return Chart(
        "risk-by-age",
        f"Risk of {shortened(component.label, 60)} as it ages",
        Axis(study.titled("Age since the last service"), range=(0, end)),
        Axis("Risk (score)", range=(low - margin, high + margin)),
        [
            Line("With the plan", ages[planned], risks[planned], width=3),
            Line("If not serviced", ages[later], risks[later], "muted", "dot"),
            Points(
                f"Service at {study.amount(service.interval)}",
                [service.interval],
                [service.risk],
                "ink",
                "diamond",
                12,
            ),
        ],
        zones=[
            Zone("y", None, model.tolerable_from, Category.ACCEPTABLE),
            Zone("y", model.tolerable_from, model.unacceptable_above, Category.TOLERABLE),
            Zone("y", model.unacceptable_above, None, Category.UNACCEPTABLE),
        ],
        rules=[Rule("x", service.limit, f"Limit: {number(service.limit, 4)} {study.unit}")],
        caption=f"{hazard}The severity sets where the curve starts, and the chance of failure lifts it.",
    )


def _limits_table(study: Study, shown: Service) -> ResultTable:
    return ResultTable(
        "limits",
        "Limits and risks",
        (
            Field("Component"),
            Field(study.titled("Interval"), interval_text),
            Field(study.titled("Tolerable from")),
            Field(
                study.titled("Limit"),
                lambda limit: number(limit, decimals=2) if 1 <= limit < 1e4 else number(limit),
            ),
            Field("Limit set by"),
            Field("Risk", study.risk_text),
            Field("Category"),
        ),
        [
            (
                service.component.label,
                service.interval,
                service.tolerable_from if math.isfinite(service.tolerable_from) else "never",
                service.limit,
                LIMIT_REASONS[service.reason],
                service.risk,
                service.category,
            )
            for service in study.by_interval
        ],
        caption="The risk is at its highest just before a service. The limit is the longest interval "
        "allowed.",
        pick="component",
        picks=[service.component.code for service in study.by_interval],
        picked=shown.component.code,
    )
