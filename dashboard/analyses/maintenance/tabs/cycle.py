"""The cycle chart, the service packages and the plan as a table."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import accumulate

from core import Category
from core.maintenance import Advice, Package, Service, Task
from dashboard.analyses.maintenance import reasons
from dashboard.analyses.maintenance.study import INTERVAL, Study
from dashboard.analyses.maintenance.summary import schedule
from dashboard.analyses.shared.gantt import MOST_MARKS, IdleLane, Lane, cycle_chart
from dashboard.report import Block, Control, Digits, Download, Field, Fold, ResultTable, Toolbar
from dashboard.report.formatting import counted, listed, shortened
from dashboard.tables.spec import Choice

_MOST_LANES = 40
_MOST_IDLE_LANES = 8
_MOST_TASKS_NAMED = 10
_BY_PACKAGE = "packages"


def cycle_blocks(study: Study) -> list[Block]:
    packages, tasks = package_tables(study)
    return [*cycle_with_controls(study), packages, Fold("Every task, by package", [tasks])]


def cycle_with_controls(study: Study) -> list[Block]:
    plan, services = study.plan, study.by_interval
    controls: list[Control | Download] = []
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
        lanes = [_lane(study, service) for service in pages[page]]
    else:
        lanes = [_package_lane(package) for package in plan.packages]
        caption = "Each bar shows the highest risk in its package."
    if len(study.unrated) == len(study.components):
        caption = (
            "Each bar runs from one service to the next. Once parts are rated, its colour shows the risk."
        )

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

    idle = list(_idle_lanes(study))
    chart = cycle_chart(lanes, study.unit, caption=caption, until=until, letters=study.letters, idle=idle)
    return [replace(chart, finding=schedule(study).rstrip(".")), Toolbar([*controls, plan_download(study)])]


def _lane(study: Study, service: Service) -> Lane:
    return Lane(
        study.name(service.component),
        service.interval,
        service.tolerable_from,
        service.unacceptable_from,
        inspects=service.task is Task.INSPECT,
        rated=service.risk is not None,
    )


def _package_lane(package: Package) -> Lane:
    return Lane(
        f"{package.letter}: {counted(len(package.services), 'component')}",
        package.interval,
        min(service.tolerable_from for service in package.services),
        min(service.unacceptable_from for service in package.services),
        inspects=all(service.task is Task.INSPECT for service in package.services),
        rated=any(service.risk is not None for service in package.services),
    )


def _idle_lanes(study: Study) -> Iterator[IdleLane]:
    """Those that need attention get a lane of their own first; the rest may share one."""
    idle = [advice for advice in study.plan.advice if advice.task in (Task.RUN_TO_FAILURE, Task.KEEP_TODAY)]
    idle.sort(key=lambda advice: (not advice.needs_safeguard, not advice.changes, -advice.rates.total_cost))
    own = len(idle) if len(idle) <= _MOST_IDLE_LANES else _MOST_IDLE_LANES - 1
    for advice in idle[:own]:
        practice = "as today" if advice.task is Task.KEEP_TODAY else "when it fails"
        yield IdleLane(study.name(advice.component), practice, advice.category)
    if rest := idle[own:]:
        known = [advice.category for advice in rest if advice.category]
        worst = Category.worst(known) if len(known) == len(rest) or Category.UNACCEPTABLE in known else None
        yield IdleLane(counted(len(rest), "other part"), "outside the cycle", worst)


def package_tables(study: Study) -> list[ResultTable]:
    return [_packages_table(study), _tasks_table(study)]


def _packages_table(study: Study) -> ResultTable:
    packages = study.plan.packages
    own_costs = (sum(service.cost for service in package.services) for package in packages)
    due = [round(study.plan.cycle_length / package.interval) for package in packages] + [0]
    rows, priced = [], True
    for index, (package, cost) in enumerate(zip(packages, accumulate(own_costs), strict=True)):
        work = listed([_task(study, service) for service in package.services], _MOST_TASKS_NAMED)
        work = f"All of {packages[index - 1].letter}, plus {work}" if index else work
        priced = priced and all(study.priced(service.component) for service in package.services)
        visit = cost + study.options.visit_cost if priced else None
        rows.append((package.letter, package.interval, work, due[index] - due[index + 1], visit))
    return ResultTable(
        "packages",
        "Service packages",
        (
            Field("Package"),
            Field(study.titled("Every"), INTERVAL),
            Field("Work"),
            Field("Visits in a cycle"),
            Field(study.titled("Cost of a visit", study.currency), Digits(5)),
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
            Field(study.titled("Every"), INTERVAL),
            Field("Component"),
            Field("Work"),
            Field("Category"),
        ),
        [
            (
                study.letters[each.interval],
                each.interval,
                each.component.label,
                _work(each) or None,
                each.category,
            )
            for each in study.by_interval
        ],
    )


def _work(service: Service | Advice) -> str:
    component = service.component
    if service.task is Task.INSPECT:
        return "inspect"
    return component.action or ("overhaul" if component.model and component.model.overhaul else "")


def _task(study: Study, service: Service) -> str:
    name, work = shortened(study.name(service.component), 50), _work(service)
    return f"{name} ({shortened(work, 30)})" if work else name


def plan_download(study: Study) -> Download:
    return Download("plan", "Download the plan", "maintenance-plan.csv", lambda: _plan_table(study))


def _plan_table(study: Study) -> ResultTable:
    packed = {service.component.code for service in study.plan.services}
    decided = ("Task", "Why") if study.is_policy else ()
    return ResultTable(
        "plan",
        "Maintenance plan",
        (
            *map(Field, ("Code", "Name", "Work", "Hazard", "Package")),
            Field(study.titled("Interval"), INTERVAL),
            Field(study.titled("Limit"), Digits(5)),
            Field("Limit set by"),
            Field("Risk before the service"),
            Field("Category"),
            Field(study.titled("Service cost", study.currency), Digits(5)),
            *map(Field, decided),
        ),
        [
            (
                (component := advice.component).code,
                component.name,
                _work(advice),
                component.hazard,
                study.letters[advice.interval] if advice.interval and component.code in packed else None,
                advice.interval,
                advice.limit if math.isfinite(advice.limit) else None,
                reasons.LIMITS[advice.limit_reason],
                advice.risk,
                advice.category,
                component.cost if study.priced(component) else None,
                *((reasons.task_text(study, advice), reasons.reason(study, advice)) if decided else ()),
            )
            for advice in sorted(study.plan.advice, key=lambda each: (each.interval or math.inf, each.limit))
        ],
    )
