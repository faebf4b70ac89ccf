"""Does it pay? The plan beside today's intervals and running to failure."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from core import Category
from core.maintenance import Objective, Service
from core.maintenance.economics import Regime, failure_rate, lognormal_change
from dashboard.analyses.maintenance.cautions import is_wide_normal, wide_normal_warning, widest_normal
from dashboard.analyses.maintenance.study import Study, codes, interval_text
from dashboard.analyses.maintenance.summary import compared
from dashboard.analyses.maintenance.tabs.packaging import packaging_blocks
from dashboard.analyses.shared.units import units_per_year
from dashboard.report import (
    Axis,
    Bars,
    Block,
    Chart,
    Columns,
    Control,
    Field,
    Fold,
    Note,
    ResultTable,
    Toolbar,
)
from dashboard.report.formatting import money, number, percent

_PLAN, _TODAY, _UNSERVICED = "This plan", "Today", "Run to failure"


def payoff_blocks(study: Study) -> list[Block]:
    appraisal = study.appraisal
    named = {_PLAN: appraisal.planned, _TODAY: appraisal.today, _UNSERVICED: appraisal.run_to_failure}
    regimes = {name: regime for name, regime in named.items() if regime is not None}
    return [
        _verdict(study),
        *_missing(study),
        Toolbar([Control(setting) for setting in _controls(study)]),
        Columns([_cost_chart(study, regimes)], [_failures_chart(study, regimes)]),
        _regimes_table(study, regimes),
        *_idle_services(study),
        _failures_table(study, regimes),
        Fold("Costs of each component", [_costs_table(study, regimes)]),
        *packaging_blocks(study),
    ]


def _controls(study: Study) -> Iterator[str]:
    yield from ("fleet_size", "visit_cost")
    if study.unpriced or study.settings.failure_cost_factor:
        yield "failure_cost_factor"
    if units_per_year(study.unit) != units_per_year("days") or study.settings.yearly_use:
        yield "yearly_use"


def _verdict(study: Study) -> Note:
    appraisal = study.appraisal
    plan = appraisal.planned.vehicle
    others = [("running to failure", appraisal.run_to_failure.vehicle)]
    if appraisal.today:
        others.insert(0, ("today", appraisal.today.vehicle))
    if not study.prices_failures:
        failures = ", and ".join(
            f"{compared(plan.failures, other.failures, 'fewer')} {name} "
            f"({number(other.failures * study.period)})"
            for name, other in others
        )
        text = f"The plan costs {study.cost(plan.total_cost)} {study.per_period}. It leaves "
        text += f"{number(plan.failures * study.period)} failures: {failures}."
        prevented = appraisal.run_to_failure.vehicle.failures - plan.failures
        if prevented <= 0.001 * plan.failures:
            return Note(
                f"{text} It only keeps to the risk limits.", title="No: it prevents no failures overall"
            )
        price = money(plan.total_cost / prevented, study.currency)
        text += f" It pays for itself only if each failure that it prevents costs more than {price}."
        if any(map(is_wide_normal, study.plan.services)):
            text += " Even that may be optimistic: see the warning below."
        return Note(text, title="That depends on what a failure costs")
    costs = ", and ".join(
        f"{compared(plan.total_cost, other.total_cost)} {name} ({study.cost(other.total_cost)})"
        for name, other in others
    )
    text = f"With failures, the plan costs {study.cost(plan.total_cost)} {study.per_period}: {costs}."
    name, rival = others[0]
    saving = rival.total_cost - plan.total_cost
    if (fleet := study.settings.fleet_size) and study.yearly_use:
        text += f" Against {name}, a fleet of {number(fleet)} {'saves' if saving > 0 else 'spends'} "
        text += f"{study.cost(abs(saving) * fleet)}{'' if saving > 0 else ' more'} a year."
    if saving <= 0 and study.options.objective != Objective.TOTAL:
        text += " Aim for the lowest total cost to see how cheaply the risk limits can be kept."
    return Note(text, title=f"It costs {'less' if saving > 0 else 'no less'} than {name}")


def _missing(study: Study) -> Iterator[Note]:
    asks = []
    if not study.prices_failures:
        asks.append("Fill in the “Failure cost” column, or enter below how many services a failure costs.")
    elif study.unpriced:
        asks.append(f"Failures of {codes(study.unpriced)} have no cost, so every total is too low.")
    if study.appraisal.today is None:
        asks.append("Fill in “Interval today” to compare with what you do now.")
    elif unserviced := [each for each in study.plan.services if each.component.current_interval is None]:
        asks.append(f"An empty “Interval today” counts as running to failure: {codes(unserviced)}.")
    if not study.yearly_use:
        asks.append("Enter a vehicle's use in a year to get yearly figures.")
    elif not study.settings.yearly_use and units_per_year(study.unit) == units_per_year("hours"):
        asks.append(
            f"A year counts as {study.amount(study.period)}. If these are operating hours, enter the use."
        )
    if asks:
        yield Note(" ".join(asks), "info")


def _cost_chart(study: Study, regimes: dict[str, Regime]) -> Chart:
    parts = (
        ("Services", "service_cost", 0),
        ("Depot visits", "visit_cost", 2),
        ("Failures", "failure_cost", 1),
    )
    marks = []
    for name, part, colour in parts:
        values = [getattr(regime.vehicle, part) * study.period for regime in regimes.values()]
        if any(values) or part == "service_cost":
            marks.append(Bars(name, range(len(regimes)), values, colour))
    if len(marks) == 1:  # stacked parts leave no room for labels
        marks = [replace(marks[0], labels=[number(cost) for cost in marks[0].values])]
    return Chart(
        "cost-by-regime",
        "Cost" if study.prices_failures else "Cost, without failures",
        Axis(study.titled("Cost", study.cost_unit)),
        Axis(categories=list(regimes)),
        marks,
        stacked=len(marks) > 1,
        height=230,
    )


def _failures_chart(study: Study, regimes: dict[str, Regime]) -> Chart:
    failures = [regime.vehicle.failures * study.period for regime in regimes.values()]
    return Chart(
        "failures-by-regime",
        "Expected failures",
        Axis(f"Failures {study.per_period}"),
        Axis(categories=list(regimes)),
        [Bars("", range(len(regimes)), failures, 1, labels=[number(count) for count in failures])],
        height=230,
    )


def _regimes_table(study: Study, regimes: dict[str, Regime]) -> ResultTable:
    fleet = study.settings.fleet_size
    fleets = (
        {"One vehicle": 1, f"Fleet of {number(fleet)}": fleet} if fleet and fleet > 1 else {"One vehicle": 1}
    )
    rows = []
    for who, count in fleets.items():
        for name, regime in regimes.items():
            rates, scale = regime.vehicle, count * study.period
            failure_cost = rates.failure_cost * scale if study.prices_failures else None
            costs = (
                rates.service_cost * scale,
                rates.visit_cost * scale,
                failure_cost,
                rates.total_cost * scale,
            )
            rows.append((who, name, rates.failures * scale, *costs, _highest_risk(study, name)))
    titles = ("Service cost", "Visit cost", "Failure cost", "Total")
    return ResultTable(
        "regimes",
        "In a year" if study.yearly_use else f"For every 1000 {study.unit} that each vehicle runs",
        (
            Field("For"),
            Field("Maintenance"),
            Field("Failures"),
            *(Field(study.titled(title, study.currency)) for title in titles),
            Field("Highest risk"),
        ),
        rows,
        caption="Long-run averages. A failed part is replaced at once, and the next service stays where it "
        "was.",
    )


def _highest_risk(study: Study, regime: str) -> Category:
    if regime == _PLAN:
        return study.riskiest.category
    model = study.options.model
    ages = (each.current_interval if regime == _TODAY else None for each in study.components)
    return Category.worst(
        model.category(float(model.risk(component, age or float("inf"))))
        for component, age in zip(study.components, ages, strict=True)
    )


def _idle_services(study: Study) -> Iterator[Note]:
    idle = [each for at, each in enumerate(study.plan.services) if not study.appraisal.prevents_failures(at)]
    if idle:
        cost = study.cost(sum(service.component.cost / service.interval for service in idle))
        yield Note(
            f"Servicing {codes(idle)} prevents no failures: at these intervals a new part is no less likely "
            f"to fail than the old one. These services are there only for their limit, and cost {cost} "
            f"{study.per_period}. A better part or another safeguard would do more.",
            "warning",
        )
    if warning := wide_normal_warning(study):
        worst = widest_normal(study)
        lifetime = worst.component.lifetime
        shown = compared(failure_rate(lifetime, worst.interval), failure_rate(lifetime, None))
        yield Note(
            f"{warning} As it stands, {codes([worst])} seems to fail {shown} with no service. As a lognormal "
            f"it fails {compared(1 + lognormal_change(worst), 1)} with no service. Expected failures here "
            "leave out the lives below zero.",
            "warning",
        )


def _effect(study: Study, position: int, service: Service) -> str:
    appraisal = study.appraisal
    change = (
        appraisal.planned.components[position].failures
        / appraisal.run_to_failure.components[position].failures
        - 1
    )
    if not appraisal.prevents_failures(position):
        return f"Adds {percent(change, 0)} more failures" if change > 0.005 else "Prevents none"
    doubt = ", doubtful" if is_wide_normal(service) and lognormal_change(service) > change / 2 else ""
    return f"Prevents {percent(-change, 0)}{doubt}"


def _failures_table(study: Study, regimes: dict[str, Regime]) -> ResultTable:
    today = _TODAY in regimes
    return ResultTable(
        "failures",
        f"Expected failures {study.per_period}",
        (
            Field("Component"),
            Field(study.titled("Interval"), interval_text),
            *([Field(study.titled("Interval today"), interval_text)] if today else []),
            *map(Field, regimes),
            Field("The planned service"),
        ),
        [
            (
                service.component.label,
                service.interval,
                *([service.component.current_interval] if today else []),
                *(regime.components[position].failures * study.period for regime in regimes.values()),
                _effect(study, position, service),
            )
            for position, service in enumerate(study.plan.services)
        ],
    )


def _costs_table(study: Study, regimes: dict[str, Regime]) -> ResultTable:
    columns = [
        (name, part)
        for name in regimes
        for part in ("service", "failure")
        if (name, part) != (_UNSERVICED, "service")
    ]
    return ResultTable(
        "costs",
        study.titled("Costs", study.cost_unit),
        (Field("Component"), *(Field(f"{name}: {part}s") for name, part in columns)),
        [
            (
                component.label,
                *(
                    None
                    if part == "failure" and component.failure_cost is None
                    else getattr(regimes[name].components[position], f"{part}_cost") * study.period
                    for name, part in columns
                ),
            )
            for position, component in enumerate(study.components)
        ],
    )
