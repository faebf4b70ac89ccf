"""What servicing in packages costs, against servicing each component on its own."""

from __future__ import annotations

from core.maintenance import Objective
from core.maintenance.packaging import packaging_price
from dashboard.analyses.maintenance.study import Study
from dashboard.report import Block, Field, Note, ResultTable
from dashboard.report.formatting import number


def packaging_blocks(study: Study) -> list[Block]:
    price = packaging_price(study.plan)
    nested, alone, by_age = price.cost, price.cost_alone, price.cost_by_age
    rows = [
        (
            one.service.component.label,
            *(one.service.interval, one.cost * study.period),
            *(one.alone.interval, one.alone.cost * study.period),
            *((one.by_age.interval, one.by_age.cost * study.period) if one.by_age else (None, None)),
        )
        for one in price.services
        if study.priced(one.service.component)
    ]
    text = (
        f"The parts in the cycle cost {study.cost(nested)} "
        f"{study.per_period} in this plan. With every component on its own cheapest interval they would "
        f"cost {study.cost(alone)}, which is {study.cost(max(nested - alone, 0))} less, but a vehicle would "
        f"come in {number(price.visits_alone * study.period)} times instead of "
        f"{number(study.period / study.plan.base_interval)}."
    )
    has_ages = any(one.by_age for one in price.services)
    if has_ages:
        text += (
            f" Renewing each at its best age, counted from its last renewal, would cost {study.cost(by_age)}."
        )
        if study.options.objective in (Objective.RISK, Objective.COST):
            text += (
                " Part of the difference is there because this plan does not aim for the lowest total cost."
            )
    pairs = (("Planned interval", "Cost"), ("Own best interval", "Cost alone"), ("Best age", "Cost by age"))
    fields = [each for age, cost in pairs for each in (Field(study.titled(age)), Field(cost))]
    width = 7 if has_ages else 5
    table = ResultTable(
        "nesting",
        "Each component on its own",
        [Field("Component"), *fields][:width],
        [row[:width] for row in rows],
        caption=f"Costs are in {study.cost_unit}, without depot visits. Every choice keeps to the limit.",
    )
    return [
        Note(text, title="What does servicing in packages cost?"),
        table,
    ]
