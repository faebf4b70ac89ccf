"""The calendar as tables: visits, packages, weeks, overdue vehicles, likely failures and spare parts."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby

import numpy as np

from core.depot import PartDemand, Visit
from core.maintenance import Advice, Task
from dashboard.analyses.maintenance.calendar.booking import Booking
from dashboard.analyses.maintenance.calendar.inputs import WEEKDAYS
from dashboard.report import Field, Percent, ResultTable
from dashboard.report.formatting import counted, listed, number, percent, quoted
from dashboard.tables import normalise

# Work that, by its first word, uses up no part when it is planned.
_WITHOUT_PARTS = (
    *("adjust", "inspect", "check", "clean", "lubricat", "greas", "test", "calibrat", "tighten"),
    *("regul", "wyregul", "kontrol", "sprawdz", "czyszcz", "smarow", "ogledzin", "kalibr"),
)
_WITH_PARTS = ("replac", "renew", "chang", "wymi")
_LIKELIEST_PARTS = 3
_PARTS = (
    "Parts for planned services + parts for failures. The second number covers that quarter's failures with "
    "a "
    "chance of {level}%; what is left carries over."
)
_PARTS_FOR_FAILURES = (
    "These cover each quarter's failures with a chance of {level}%; what is left carries over."
)
_BY_AGE = (
    "From each part's age and its recent failures, with the planned visits carried out. The average vehicle "
    "has {average}."
)


def visits_table(
    booking: Booking, visits: Sequence[Visit], title: str, caption: str = "", most_names: int = 40
) -> ResultTable:
    return ResultTable(
        "visits",
        title,
        [Field(title) for title in ("Date", "Day", "Vehicle", "Package", "Work", "Due", "Timing")],
        [
            (
                visit.day.isoformat(),
                WEEKDAYS[visit.day.weekday()].label,
                visit.vehicle,
                visit.package,
                work_text(booking, visit, most_names),
                *due_and_timing(booking, visit),
            )
            for visit in visits
        ],
        caption,
    )


def due_and_timing(booking: Booking, visit: Visit) -> tuple[str, str]:
    if visit.due < booking.start and visit.vehicle in booking.catching_up:
        return "now", "catching up"
    return visit.due.isoformat(), _timing((visit.due - visit.day).days)


def work_text(booking: Booking, visit: Visit, most_names: int) -> str:
    work, left_on = (listed(names, most_names) for names in (booking.work(visit), booking.left_on(visit)))
    return f"{work or 'Nothing else'}. Skip, as lately renewed: {left_on}" if left_on else work


def likely_table(booking: Booking, most_vehicles: int | None = None) -> ResultTable:
    likely, calendar = booking.likely, booking.calendar
    names = list(booking.names.values())
    next_visits = {visit.vehicle: visit.day.isoformat() for visit in reversed(calendar.visits)}
    rows = []
    for place in np.argsort(-likely.by_vehicle, kind="stable")[:most_vehicles]:
        chances, vehicle = likely.chances[place], booking.ids[place]
        worst = [at for at in np.argsort(-chances, kind="stable")[:_LIKELIEST_PARTS] if chances[at] > 0]
        parts = ", ".join(f"{names[at]} {percent(chances[at], 0)}" for at in worst)
        rows.append((vehicle, float(likely.by_vehicle[place]), parts, next_visits.get(vehicle)))
    fields = [Field("Vehicle"), Field("Chance of a failure", Percent(0)), Field("Likeliest parts")]
    caption = _BY_AGE.format(average=percent(float(likely.by_vehicle.mean()), 0))
    return ResultTable(
        "likely-failures",
        f"Most likely to fail in the first {likely.days} days",
        [*fields, Field("Next visit")] if calendar.visits else fields,
        rows if calendar.visits else [row[:-1] for row in rows],
        caption,
    )


def packages_table(booking: Booking) -> ResultTable:
    rows = [
        (
            package.letter,
            package.interval,
            service.component.label,
            "inspect" if service.task is Task.INSPECT else service.component.action or "replace",
        )
        for package in booking.plan.packages
        for service in package.services
    ]
    fields = [Field("Package"), Field(booking.study.titled("Interval")), Field("Component"), Field("Work")]
    return ResultTable("package-work", "Packages", fields, rows, "Each package includes the shorter ones.")


def weeks_table(booking: Booking, *, only_short: bool) -> ResultTable:
    amounts = [Field(f"{title} ({booking.load_unit})") for title in ("Load", "Capacity", "Short by")]
    rows = [
        (
            week.monday.isoformat(),
            week.load,
            week.capacity,
            week.shortfall,
            ", ".join(WEEKDAYS[day.weekday()].label for day in week.overbooked),
        )
        for week in booking.calendar.weeks
        if week.shortfall or not only_short
    ]
    return ResultTable(
        "shortfalls" if only_short else "weeks",
        "Where the capacity is too small" if only_short else "Weekly load",
        [Field("Week of"), *amounts, Field("Overbooked days")],
        rows,
        "The shortfall is counted day by day, so a week can be short although its total would fit.",
    )


def overdue_table(booking: Booking) -> ResultTable:
    rows = [
        (
            entry.vehicle,
            entry.days,
            entry.visit.isoformat() if entry.visit else "after the calendar ends",
            "Past a limit: keep it off the road" if entry.past_limit else "Within its limits: it may run",
        )
        for entry in booking.calendar.overdue
    ]
    fields = [Field(title) for title in ("Vehicle", "Days past the interval", "Booked for", "Until then")]
    return ResultTable("overdue", "Vehicles behind the plan", fields, rows)


def parts_by_quarter(booking: Booking) -> ResultTable:
    advice = _advice(booking)
    groups = {code: list(own) for code, own in groupby(booking.parts, lambda part: part.component)}
    quarters = [_quarter(booking, part) for part in next(iter(groups.values()))]
    rows = [
        (
            booking.names[code],
            *(
                f"{number(_planned(advice[code], part))} + {number(part.corrective)}"
                if booking.plan.packages
                else part.corrective
                for part in parts
            ),
        )
        for code, parts in groups.items()
    ]
    caption = (_PARTS if booking.plan.packages else _PARTS_FOR_FAILURES).format(
        level=number(100 * booking.settings.service_level, 4)
    )
    scheduled = [service.component.code for service in booking.plan.services]
    if partless := [quoted(booking.names[code]) for code in scheduled if not _uses_parts(advice[code])]:
        caption += f" The planned work on {listed(partless)} uses no part."
    return ResultTable(
        "parts-by-quarter",
        "Spare parts by quarter",
        [Field("Component"), *map(Field, quarters)],
        rows,
        caption,
    )


def parts_table(booking: Booking) -> ResultTable:
    advice = _advice(booking)
    level = number(100 * booking.settings.service_level, 4)
    titles = ("Component", "Quarter", "Planned services", "Planned parts", "Expected failures")
    rows = [
        (
            advice[part.component].component.label,
            _quarter(booking, part),
            part.planned,
            planned := _planned(advice[part.component], part),
            part.expected_failures,
            part.corrective,
            planned + part.corrective,
        )
        for part in booking.parts
    ]
    fields = [Field(title) for title in (*titles, f"Parts for failures, at {level}%", "Parts in all")]
    return ResultTable("spare-parts", "Spare parts in detail", fields, rows)


def _timing(days_early: int) -> str:
    if days_early == 0:
        return "on the day"
    return f"{counted(abs(days_early), 'day')} {'early' if days_early > 0 else 'overdue'}"


def _advice(booking: Booking) -> dict[str, Advice]:
    return {advice.component.code: advice for advice in booking.plan.advice}


def _uses_parts(advice: Advice) -> bool:
    action = normalise(advice.component.action)
    replaces = not action.startswith(_WITHOUT_PARTS) or any(stem in action for stem in _WITH_PARTS)
    return advice.task is Task.REPLACE and replaces


def _planned(advice: Advice, part: PartDemand) -> int:
    return part.planned * advice.component.per_vehicle if _uses_parts(advice) else 0


def _quarter(booking: Booking, part: PartDemand) -> str:
    start, end = part.start, booking.calendar.end
    quarter = (start.month - 1) // 3
    whole = (start.month % 3, start.day) == (1, 1) and (end.year, (end.month - 1) // 3) > (
        start.year,
        quarter,
    )
    return f"{start.year} Q{quarter + 1}" + " (part)" * (not whole)
