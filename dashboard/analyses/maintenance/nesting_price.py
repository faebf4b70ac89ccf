"""What servicing in packages costs, against servicing each component on its own."""

from __future__ import annotations

from core.maintenance import Objective, best_age_replacement
from core.maintenance.economics import own_best_interval, visit_rate
from dashboard.analyses.maintenance.study import Study
from dashboard.report import Block, Field, Fold, Note, ResultTable
from dashboard.report.formatting import number


def nesting_price(study: Study) -> list[Block]:
    rows, intervals = [], []
    nested = alone = by_age = 0.0
    for service, rates in zip(study.plan.services, study.appraisal.planned.components, strict=True):
        component, own = service.component, own_best_interval(service)
        age = None
        if component.failure_cost is not None:
            age = best_age_replacement(
                component.lifetime, component.cost, component.failure_cost, service.limit
            )
        nested += rates.total_cost
        alone += own.cost
        by_age += (age or own).cost
        intervals.append(own.interval)
        rows.append(
            (
                component.label,
                *(service.interval, rates.total_cost * study.period),
                *(own.interval, own.cost * study.period),
                *((age.interval, age.cost * study.period) if age else (None, None)),
            )
        )
    text = (
        f"Services{' and failures' if study.prices_failures else ''} cost {study.cost(nested)} "
        f"{study.per_period} in this plan. With every component on its own cheapest interval they would "
        f"cost {study.cost(alone)}, which is {study.cost(max(nested - alone, 0))} less, but a vehicle would "
        f"come in {number(visit_rate(intervals) * study.period)} times instead of "
        f"{number(study.period / study.plan.base_interval)}."
    )
    if study.prices_failures:
        text += (
            f" Renewing each at its best age, counted from its last renewal, would cost {study.cost(by_age)}."
        )
        if study.options.objective != Objective.TOTAL:
            text += (
                " Part of the difference is there because this plan does not aim for the lowest total cost."
            )
    pairs = (("Planned interval", "Cost"), ("Own best interval", "Cost alone"), ("Best age", "Cost by age"))
    fields = [each for age, cost in pairs for each in (Field(study.titled(age)), Field(cost))]
    width = 7 if study.prices_failures else 5
    table = ResultTable(
        "nesting",
        "Each component on its own",
        [Field("Component"), *fields][:width],
        [row[:width] for row in rows],
        caption=f"Costs are in {study.cost_unit}, without depot visits. Every choice keeps to the limit.",
    )
    return [
        Note(text, title="What does servicing in packages cost?"),
        Fold("Each component on its own", [table]),
    ]
