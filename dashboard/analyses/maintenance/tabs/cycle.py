"""The cycle chart, the service packages and the plan as a table."""

from __future__ import annotations

from itertools import accumulate

from core.maintenance import LimitReason, Package, Service
from dashboard.analyses.maintenance.cautions import keeps_example_units
from dashboard.analyses.maintenance.study import Study, interval_text
from dashboard.analyses.shared.gantt import MOST_MARKS, Lane, cycle_chart
from dashboard.report import Block, Control, Download, Field, Fold, ResultTable, Toolbar
from dashboard.report.formatting import counted, listed, number, shortened
from dashboard.tables.spec import Choice

_MOST_LANES = 40
_MOST_TASKS_NAMED = 10
_MOST_CODES = 30
_BY_PACKAGE = "packages"

LIMIT_REASONS = {
    LimitReason.RISK: "risk",
    LimitReason.LIFE: "longest life",
    LimitReason.EARLY: "always unacceptable",
    LimitReason.CONFIDENCE: "confidence bound",
    LimitReason.GIVEN: "your fixed limit",
    LimitReason.HORIZON: "planning horizon",
    LimitReason.STEP: "one step",
}


def main_blocks(study: Study) -> list[Block]:
    plan, services = study.plan, study.by_interval
    controls: list[Control | Download] = []
    if keeps_example_units(study):
        controls += [Control("currency"), Control("work_unit")]

    pages = {
        str(first): services[first : first + _MOST_LANES] for first in range(0, len(services), _MOST_LANES)
    }
    page = study.settings.lanes if len(pages) > 1 else "0"
    if len(pages) > 1:
        choices = [Choice(_BY_PACKAGE, "One for each package")]
        choices += [
            Choice(first, f"Components {int(first) + 1} to {int(first) + len(shown)}")
            for first, shown in pages.items()
        ]
        controls.append(Control("lanes", choices=choices, value=page if page in pages else _BY_PACKAGE))
    caption = ""
    if page in pages:
        lanes = [_lane(service) for service in pages[page]]
    else:
        lanes = [_package_lane(package) for package in plan.packages]
        caption = "Each bar shows the highest risk in its package. Choose “Lanes” to see single components."

    # The cycle repeats its own start, so a closer look at that shows everything.
    shortest = min(lane.interval for lane in lanes)
    stretches = {each.letter: each.interval for each in plan.packages[:-1] if each.interval > shortest}
    until = None
    if plan.cycle_length / shortest > MOST_MARKS / 2 and stretches:
        # Lanes that would all be solid bars over the whole cycle open on the stretch that they repeat.
        longest = max(lane.interval for lane in lanes)
        closer = study.letters[longest] if plan.cycle_length / shortest > MOST_MARKS else ""
        chosen = study.settings.stretch or closer
        until = stretches.get(chosen)
        choices = [Choice("cycle", "The whole cycle")]
        choices += [Choice(letter, f"The first {study.amount(end)}") for letter, end in stretches.items()]
        controls.append(Control("stretch", choices=choices, value=chosen if until else "cycle"))

    controls.append(
        Download("plan", "Download the plan (CSV)", "maintenance-plan.csv", lambda: _plan_table(study))
    )
    return [
        cycle_chart(lanes, study.unit, caption=caption, until=until, letters=study.letters),
        Toolbar(controls),
        _packages_table(study),
        Fold("Every task, by package", [_tasks_table(study)]),
    ]


def _lane(service: Service) -> Lane:
    return Lane(service.component.label, service.interval, service.tolerable_from, service.unacceptable_from)


def _package_lane(package: Package) -> Lane:
    return Lane(
        f"{package.letter}: {counted(len(package.services), 'component')}",
        package.interval,
        min(service.tolerable_from for service in package.services),
        min(service.unacceptable_from for service in package.services),
    )


def _packages_table(study: Study) -> ResultTable:
    packages = study.plan.packages
    own_costs = (sum(service.component.cost for service in package.services) for package in packages)
    due = [round(study.plan.cycle_length / package.interval) for package in packages] + [0]
    rows = []
    for index, (package, cost) in enumerate(zip(packages, accumulate(own_costs), strict=True)):
        if len(package.services) <= _MOST_TASKS_NAMED:
            work = listed([_task(service) for service in package.services], _MOST_TASKS_NAMED)
        else:
            work = listed(
                [shortened(service.component.code, 20) for service in package.services], _MOST_CODES
            )
        work = f"All of {packages[index - 1].letter}, plus {work}" if index else work
        visits = due[index] - due[index + 1]
        rows.append((package.letter, package.interval, work, visits, cost + study.options.visit_cost))
    return ResultTable(
        "packages",
        "Service packages",
        (
            Field("Package"),
            Field(study.titled("Every"), interval_text),
            Field("Work"),
            Field("Visits in a cycle"),
            Field(study.titled("Cost of a visit", study.currency), lambda cost: number(cost, 5)),
        ),
        rows,
        caption="Each package includes the ones above it, and replaces them when they fall due together.",
    )


def _tasks_table(study: Study) -> ResultTable:
    return ResultTable(
        "tasks",
        "Every task",
        (
            Field("Package"),
            Field(study.titled("Every"), interval_text),
            Field("Component"),
            Field("Work"),
            Field("Category"),
        ),
        [
            (
                study.letters[each.interval],
                each.interval,
                each.component.label,
                each.component.action or None,
                each.category,
            )
            for each in study.by_interval
        ],
    )


def _task(service: Service) -> str:
    component = service.component
    action = f" ({shortened(component.action, 30)})" if component.action else ""
    return shortened(component.label, 50) + action


def _plan_table(study: Study) -> ResultTable:
    return ResultTable(
        "plan",
        "Maintenance plan",
        (
            *map(Field, ("Code", "Name", "Work", "Hazard", "Package")),
            Field(study.titled("Interval"), interval_text),
            Field(study.titled("Limit"), lambda limit: number(limit, 5)),
            Field("Limit set by"),
            Field("Risk before the service"),
            Field("Category"),
            Field(study.titled("Service cost", study.currency), lambda cost: number(cost, 5)),
        ),
        [
            (
                service.component.code,
                service.component.name,
                service.component.action,
                service.component.hazard,
                study.letters[service.interval],
                service.interval,
                service.limit,
                LIMIT_REASONS[service.reason],
                service.risk,
                service.category,
                service.component.cost,
            )
            for service in study.by_interval
        ],
    )
