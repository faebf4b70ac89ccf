"""The calendar as tables: visits, packages, weeks, overdue vehicles and spare parts."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby

from core.depot import PartDemand, Visit
from core.maintenance import Component
from dashboard.analyses.maintenance.calendar.booking import Booking
from dashboard.analyses.maintenance.calendar.inputs import WEEKDAYS
from dashboard.report import Field, ResultTable
from dashboard.report.formatting import counted, listed, number, shortened
from dashboard.tables import normalise

# Work that, by its first word, uses up no part when it is planned.
_WITHOUT_PARTS = (
    *("adjust", "inspect", "check", "clean", "lubricat", "greas", "test", "calibrat", "tighten"),
    *("regul", "wyregul", "kontrol", "sprawdz", "czyszcz", "smarow", "ogledzin", "kalibr"),
)
_WITH_PARTS = ("replac", "renew", "chang", "wymi")


def visits_table(booking: Booking, visits: Sequence[Visit], title: str, caption: str = "") -> ResultTable:
    work = {letter: listed(codes, 8) for letter, codes in package_codes(booking).items()}
    return ResultTable(
        "visits",
        title,
        [Field(title) for title in ("Date", "Day", "Vehicle", "Package", "Components", "Due", "Timing")],
        [
            (
                visit.day.isoformat(),
                WEEKDAYS[visit.day.weekday()].label,
                visit.vehicle,
                visit.package,
                work[visit.package],
                visit.due.isoformat(),
                _timing((visit.due - visit.day).days),
            )
            for visit in visits
        ],
        caption,
    )


def package_codes(booking: Booking) -> dict[str, list[str]]:
    """The components that a visit of each package services, its own first."""
    codes: dict[str, list[str]] = {}
    shorter: list[str] = []
    for package in booking.plan.packages:
        codes[package.letter] = shorter = [*(each.component.code for each in package.services), *shorter]
    return codes


def packages_table(booking: Booking) -> ResultTable:
    rows = [
        (package.letter, package.interval, service.component.label, service.component.action)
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
    fields = [Field(title) for title in ("Vehicle", "Days overdue", "Booked for", "Until then")]
    return ResultTable("overdue", "Overdue vehicles", fields, rows)


def parts_by_quarter(booking: Booking) -> ResultTable:
    components = _components(booking)
    groups = [
        (components[code], list(own)) for code, own in groupby(booking.parts, lambda part: part.component)
    ]
    quarters = [_quarter(booking, part) for part in groups[0][1]]
    rows = [
        (
            shortened(component.label, 60),
            *(f"{number(_planned(component, part))} + {number(part.corrective)}" for part in parts),
        )
        for component, parts in groups
    ]
    caption = (
        "Parts for planned services + parts for failures. The second number covers that quarter's failures "
        f"with a chance of {number(booking.study.case.settings['service_level'], 4)}%; "
        "what is left carries over."
    )
    if partless := [shortened(component.code) for component, _ in groups if not _uses_parts(component)]:
        caption += f" The planned work on {listed(partless)} uses no part."
    return ResultTable(
        "parts-by-quarter",
        "Spare parts by quarter",
        [Field("Component"), *map(Field, quarters)],
        rows,
        caption,
    )


def parts_table(booking: Booking) -> ResultTable:
    components = _components(booking)
    level = number(booking.study.case.settings["service_level"], 4)
    titles = ("Component", "Quarter", "Planned services", "Planned parts", "Expected failures")
    rows = [
        (
            components[part.component].label,
            _quarter(booking, part),
            part.planned,
            planned := _planned(components[part.component], part),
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


def _components(booking: Booking) -> dict[str, Component]:
    return {service.component.code: service.component for service in booking.plan.services}


def _uses_parts(component: Component) -> bool:
    action = normalise(component.action)
    return not action.startswith(_WITHOUT_PARTS) or any(stem in action for stem in _WITH_PARTS)


def _planned(component: Component, part: PartDemand) -> int:
    return part.planned if _uses_parts(component) else 0


def _quarter(booking: Booking, part: PartDemand) -> str:
    start, end = part.start, booking.calendar.end
    quarter = (start.month - 1) // 3
    whole = (start.month % 3, start.day) == (1, 1) and (end.year, (end.month - 1) // 3) > (
        start.year,
        quarter,
    )
    return f"{start.year} Q{quarter + 1}" + " (part)" * (not whole)
