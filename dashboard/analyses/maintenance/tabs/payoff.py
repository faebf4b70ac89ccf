"""Does it pay? The plan beside today's intervals, running to failure and the published method."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from core import Category
from core.maintenance import Advice, Component, Task, appraise
from core.maintenance.economics import Regime, failure_rate, lognormal_change
from dashboard.analyses.maintenance.cautions import is_wide_normal, widest_normal
from dashboard.analyses.maintenance.study import INTERVAL, Study
from dashboard.analyses.maintenance.summary import compared
from dashboard.analyses.shared.units import units_per_year
from dashboard.report import Axis, Bars, Block, Chart, Control, Field, Fold, Note, ResultTable, Toolbar
from dashboard.report.formatting import money, number, percent

_PLAN, _TODAY, _UNSERVICED, _PUBLISHED = "This plan", "Today", "Run to failure", "Published method"

_COSTS = "With failures, the plan costs {cost} {per}: {comparisons}."
_FLEET_SAVES = "Against {rival}, a fleet of {size} saves {amount}."
_FLEET_SPENDS = "Against {rival}, a fleet of {size} spends {amount} more."
_CHEAPER, _NO_CHEAPER, _THE_SAME = (
    "It costs less than {rival}",
    "It costs more than {rival}",
    "It costs the same",
)
_LEAVES = "The plan costs {cost} {per}. It leaves {failures} failures: {comparisons}."
_PREVENTS_NONE = "It only keeps to the risk limits."
_BREAKS_EVEN = "It pays for itself only if each failure that it prevents costs more than {price}."
_OPTIMISTIC = "Even that may be optimistic: see the warning below."


def payoff_blocks(study: Study) -> list[Block]:
    appraisal = study.appraisal
    named = {_PLAN: appraisal.planned, _TODAY: appraisal.today, _UNSERVICED: appraisal.run_to_failure}
    if study.is_policy and study.published_plan:
        named[_PUBLISHED] = appraise(study.published_plan).planned
    regimes = {name: regime for name, regime in named.items() if regime is not None}
    verdict = _verdict(study) if study.prices_failures else _verdict_on_failures(study)
    return [
        verdict,
        replace(_cost_chart(study, regimes), finding=_finding(study) if study.prices_failures else ""),
        *_missing(study),
        Toolbar([Control(setting) for setting in _controls(study)]),
        _regimes_table(study, regimes),
        *_idle_services(study),
        Fold("Failures of each component", [_failures_table(study, regimes)]),
        Fold("Costs of each component", [_costs_table(study, regimes)]),
    ]


def _controls(study: Study) -> Iterator[str]:
    """Those that the inputs panel folds away."""
    if study.unpriced or study.guessed or study.settings.failure_cost_factor:
        yield "failure_cost_factor"
    if units_per_year(study.unit) != units_per_year("days") or study.settings.yearly_use:
        yield "yearly_use"


def _rivals(study: Study) -> dict[str, Regime]:
    appraisal = study.appraisal
    today = {"today": appraisal.today} if appraisal.today else {}
    return {**today, "running to failure": appraisal.run_to_failure}


def _finding(study: Study) -> str:
    rival, regime = next(iter(_rivals(study).items()))
    comparison = compared(study.appraisal.planned.vehicle.total_cost, regime.vehicle.total_cost)
    return f"The plan costs {comparison} {rival}"


def _verdict(study: Study) -> Note:
    cost, rivals = study.appraisal.planned.vehicle.total_cost, _rivals(study)
    comparisons = ", and ".join(
        f"{compared(cost, other.vehicle.total_cost)} {name} ({study.cost(other.vehicle.total_cost)})"
        for name, other in rivals.items()
    )
    text = _COSTS.format(cost=study.cost(cost), per=study.per_period, comparisons=comparisons)
    rival, regime = next(iter(rivals.items()))
    saving = regime.vehicle.total_cost - cost
    if abs(saving) <= 1e-9 * cost:
        return Note(text, title=_THE_SAME, key="verdict")
    if study.counts_fleet:
        sentence = _FLEET_SAVES if saving > 0 else _FLEET_SPENDS
        text += " " + sentence.format(
            rival=rival, size=number(study.fleet_size), amount=study.total(abs(saving))
        )
    return Note(text, title=(_CHEAPER if saving > 0 else _NO_CHEAPER).format(rival=rival), key="verdict")


def _verdict_on_failures(study: Study) -> Note:
    plan = study.appraisal.planned.vehicle
    comparisons = ", and ".join(
        f"{compared(plan.failures, other.vehicle.failures, 'fewer')} {name} "
        f"({number(other.vehicle.failures * study.period)})"
        for name, other in _rivals(study).items()
    )
    failures = number(plan.failures * study.period)
    sentences = [
        _LEAVES.format(
            cost=study.cost(plan.total_cost), per=study.per_period, failures=failures, comparisons=comparisons
        )
    ]
    prevented = study.appraisal.run_to_failure.vehicle.failures - plan.failures
    if prevented <= 0.001 * plan.failures:
        title = "No: it prevents no failures overall"
        sentences.append(_PREVENTS_NONE)
    else:
        title = "That depends on what a failure costs"
        sentences.append(_BREAKS_EVEN.format(price=money(plan.total_cost / prevented, study.currency)))
        if any(map(is_wide_normal, study.components)):
            sentences.append(_OPTIMISTIC)
    return Note(" ".join(sentences), title=title, key="verdict")


def _missing(study: Study) -> Iterator[Note]:
    asks = []
    if not study.prices_failures:
        asks.append("Fill in the “Failure cost” column, or enter how many services a failure costs.")
    elif study.unpriced:
        asks.append(f"Failures of {study.names(study.unpriced)} have no cost, so every total is too low.")
    if study.appraisal.today is None and not study.carried:
        asks.append("Fill in “Interval today” to compare with what you do now.")
    elif not study.carried and (idle := [each for each in study.components if each.current_interval is None]):
        asks.append(f"An empty “Interval today” counts as running to failure: {study.names(idle)}.")
    if not study.yearly_use:
        asks.append("Enter a vehicle's use in a year to get yearly figures.")
    elif not study.settings.yearly_use and units_per_year(study.unit) == units_per_year("hours"):
        asks.append(
            f"A year counts as {study.amount(study.period)}. If these are operating hours, enter the use."
        )
    if asks:
        yield Note(" ".join(asks), "info")


def _cost_chart(study: Study, regimes: dict[str, Regime]) -> Chart:
    vehicles = [regime.vehicle for regime in regimes.values()]
    parts = (
        ("Services", [rates.service_cost for rates in vehicles], 0),
        ("Depot visits", [rates.visit_cost for rates in vehicles], 2),
        ("Failures", [rates.failure_cost for rates in vehicles], 1),
    )
    marks = [
        Bars(name, range(len(regimes)), [cost * study.period for cost in costs], colour)
        for name, costs, colour in parts
        if any(costs) or name == "Services"
    ]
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
        caption="The published method renews every part, for the lowest cost per unit of risk."
        if _PUBLISHED in regimes
        else "",
    )


def _regimes_table(study: Study, regimes: dict[str, Regime]) -> ResultTable:
    rows = []
    for name, regime in regimes.items():
        rates = regime.vehicle
        costs = (rates.service_cost, rates.visit_cost, rates.failure_cost, rates.total_cost)
        cells: list[float | None] = [amount * study.scale for amount in (rates.failures, *costs)]
        if not study.prices_failures:
            cells[3] = None
        rows.append((name, *cells, _highest_risk(study, name)))
    whose = f"The fleet of {number(study.fleet_size)}" if study.counts_fleet else "One vehicle"
    return ResultTable(
        "regimes",
        f"{whose} in a year" if study.yearly_use else f"One vehicle, for every 1,000 {study.unit}",
        (
            Field("Maintenance"),
            Field("Failures"),
            *(
                Field(study.titled(title, study.currency))
                for title in ("Services", "Visits", "Repairs", "Total")
            ),
            Field("Highest risk"),
        ),
        rows,
        caption="Long-run averages. A failed part is replaced at once, and the next service stays where it "
        "was.",
    )


def _highest_risk(study: Study, regime: str) -> Category | None:
    if regime == _PLAN:
        return study.plan.category
    intervals = [each.current_interval if regime == _TODAY else None for each in study.components]
    if regime == _PUBLISHED and study.published_plan:
        intervals = [advice.interval for advice in study.published_plan.advice]
    model, known = study.options.model, []
    for advice, interval in zip(study.plan.advice, intervals, strict=True):
        component = advice.component
        if advice.risk is not None:
            # To a policy, renewing a part that does not wear makes it no safer.
            age = interval if component.wears or not study.is_policy else None
            chance = float(component.chance(age)) if age else 1.0
            known.append(model.category(model.risk_at_chance(component, chance)))
    worst = Category.worst(known)
    return worst if len(known) == len(study.components) or worst is Category.UNACCEPTABLE else None


def _idle_services(study: Study) -> Iterator[Note]:
    idle = [
        advice
        for position, advice in enumerate(study.plan.advice)
        if advice.task is Task.REPLACE and not study.appraisal.prevents_failures(position)
    ]
    if idle:
        cost = study.cost(sum(advice.rates.service_cost for advice in idle))
        yield Note(
            f"Servicing {study.names(idle)} prevents no failures: at these intervals a new part is no less "
            "likely to fail than the old one. These services are there only for their limit, and cost "
            f"{cost} {study.per_period}. A better part or another safeguard would do more.",
            "warning",
        )
    if any(is_wide_normal(service.component) for service in study.plan.services):
        worst = widest_normal(study)
        lifetime = worst.component.lifetime
        shown = compared(failure_rate(lifetime, worst.interval), failure_rate(lifetime, None))
        yield Note(
            f"With its wide normal lifetime, {study.names([worst])} seems to fail {shown} with no service. "
            f"As a lognormal it fails {compared(1 + lognormal_change(worst), 1)} with no "
            "service. Expected failures here leave out the lives below zero.",
            "warning",
        )


def _effect(study: Study, position: int, advice: Advice) -> str | None:
    appraisal, component = study.appraisal, advice.component
    if advice.interval is None or advice.task is Task.KEEP_TODAY:
        return None
    unserviced = appraisal.run_to_failure.components[position].failures
    change = advice.rates.failures / unserviced - 1 if unserviced else 0.0
    if not appraisal.prevents_failures(position):
        return f"Adds {percent(change, 0)} more failures" if change > 0.005 else "Prevents none"
    if advice.task is Task.REPLACE and is_wide_normal(component) and _is_doubtful(study, component, change):
        return f"Prevents {percent(-change, 0)}, doubtful"
    return f"Prevents {percent(-change, 0)}"


def _is_doubtful(study: Study, component: Component, change: float) -> bool:
    """Whether over half of the change comes from the choice of a normal lifetime."""
    service = next(each for each in study.plan.services if each.component is component)
    return lognormal_change(service) > change / 2


def _failures_table(study: Study, regimes: dict[str, Regime]) -> ResultTable:
    return ResultTable(
        "failures",
        f"Expected failures {study.per_period}",
        (
            Field("Component"),
            Field(study.titled("Interval"), INTERVAL),
            *map(Field, regimes),
            Field("The planned service"),
        ),
        [
            (
                advice.component.label,
                advice.interval,
                *(regime.components[position].failures * study.period for regime in regimes.values()),
                _effect(study, position, advice),
            )
            for position, advice in enumerate(study.plan.advice)
        ],
    )


def _costs_table(study: Study, regimes: dict[str, Regime]) -> ResultTable:
    published = study.published_plan if _PUBLISHED in regimes else None
    return ResultTable(
        "costs",
        study.titled("Cost of services and failures", study.cost_unit),
        (
            Field("Component"),
            *map(Field, regimes),
            *([Field(study.titled("Published interval"), INTERVAL)] if published else []),
        ),
        [
            (
                component.label,
                *(regime.components[position].total_cost * study.period for regime in regimes.values()),
                *([published.advice[position].interval] if published else []),
            )
            for position, component in enumerate(study.components)
            if study.priced(component)
        ],
    )
