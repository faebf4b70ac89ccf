"""The tab: who comes in first and what may fail, then the load. The rest is folded away."""

from __future__ import annotations

from collections.abc import Iterator
from datetime import timedelta
from functools import partial

from dashboard.analyses.maintenance.calendar import charts, lists, notes
from dashboard.analyses.maintenance.calendar.booking import Booking
from dashboard.analyses.maintenance.calendar.ical import icalendar_bytes
from dashboard.analyses.maintenance.calendar.inputs import WEEKDAYS, day_text
from dashboard.analyses.maintenance.calendar.public_holidays import (
    countries,
    find_country,
    find_region,
    regions,
)
from dashboard.analyses.maintenance.study import Study
from dashboard.report import (
    Amount,
    Block,
    Control,
    Download,
    Fold,
    KeyFigure,
    KeyFigures,
    ResultTable,
    Share,
    Toolbar,
)
from dashboard.report.formatting import counted, listed, shortened
from dashboard.tables.spec import Choice

_FIRST_VISITS, _LIKELIEST_VEHICLES = 6, 5


def calendar_blocks(study: Study) -> list[Block]:
    booking = Booking(study)
    spares: list[Block] = [Toolbar([Control("service_level")]), lists.parts_by_quarter(booking)]
    if not booking.plan.packages:
        return [
            Toolbar(_span(booking)),
            notes.terms(booking),
            *_likely(booking),
            *spares,
            _downloads(booking),
        ]
    return [
        Toolbar([*_span(booking), *_workshop(booking)]),
        *notes.warnings(booking),
        *([] if booking.calendar.shortfall_is_proven else [Toolbar([Control("search_seconds")])]),
        _figures(booking),
        *_first_visits(booking),
        _downloads(booking),
        *_likely(booking),
        charts.load_chart(booking),
        notes.terms(booking),
        *_details(booking),
        Fold("Spare parts by quarter", spares),
        Fold("Working days, closed days and hours for a visit", _rules(booking)),
    ]


def _span(booking: Booking) -> list[Control]:
    controls = [Control("start", value=booking.start.isoformat()), Control("months")]
    if not booking.listed.ids:
        controls.append(Control("fleet_size"))
    if booking.uses_default and not booking.by_date:
        controls.append(Control("yearly_use"))
    return controls


def _workshop(booking: Booking) -> list[Control]:
    country = find_country(booking.settings.country)
    choices = [Choice(each.value, shortened(each.label, 20)) for each in countries()]
    return [
        Control("capacity", label=f"Capacity ({booking.load_unit} a day)"),
        Control("country", choices=choices, value=country.value if country else ""),
    ]


def _rules(booking: Booking) -> list[Block]:
    days = Control("working_days", value=[WEEKDAYS[day].value for day in booking.workshop.weekdays])
    closed = [Control("closed_days")]
    if (country := find_country(booking.settings.country)) and (choices := regions(country)):
        region = find_region(country, booking.settings.region)
        closed.insert(0, Control("region", choices=choices, value=region.value if region else ""))
    hours = [Control("package_slots", one.letter, f"Package {one.letter}") for one in booking.plan.packages]
    return [
        Toolbar([days]),
        Toolbar(closed),
        Toolbar([Control("earliness"), Control("skip_within"), Control("calendar_name")]),
        Toolbar(hours, "How long a visit takes"),
    ]


def _first_visits(booking: Booking) -> Iterator[Block]:
    if visits := booking.calendar.visits:
        caption = f"The downloads hold all {counted(len(visits), 'visit')}, with all their work."
        yield lists.visits_table(booking, visits[:_FIRST_VISITS], "The first visits", caption, most_names=4)


def _likely(booking: Booking) -> Iterator[Block]:
    """Only for real vehicles: the ages of an assumed fleet are made up."""
    if booking.listed.has_history:
        yield lists.likely_table(booking, _LIKELIEST_VEHICLES)


def _details(booking: Booking) -> Iterator[Block]:
    calendar = booking.calendar
    if calendar.shortfall:
        yield Fold("The overbooked weeks", [lists.weeks_table(booking, only_short=True)])
    if calendar.overdue:
        yield Fold("The vehicles behind the plan", [lists.overdue_table(booking)])
    if calendar.visits:
        yield Fold("Every vehicle's visits", charts.gantt_blocks(booking))


def _figures(booking: Booking) -> KeyFigures:
    calendar = booking.calendar
    visits, overdue = calendar.visits, calendar.overdue
    first_week = [shortened(one.vehicle, 14) for one in visits if one.day < booking.start + timedelta(7)]
    later = f"the first is on {day_text(visits[0].day)}" if visits else "none is due in this calendar"
    in_time = [(visit.due - visit.day).days for visit in visits if visit.due >= visit.day]
    in_all = f"{counted(round(sum(in_time) / len(in_time), 1), 'day')} early on average" if in_time else ""
    if skips := sum(map(len, calendar.skipped.values())):
        in_all = f"{counted(skips, 'nearly new part')} left on"
    room = calendar.daily_capacity.sum()
    booked = [entry.visit for entry in overdue if entry.visit]
    if not overdue:
        caught_up = "at the start" if booking.listed.has_history else "no service dates given"
    elif len(booked) < len(overdue):
        caught_up = "not all fit into this calendar"
    else:
        caught_up = f"done by {day_text(max(booked))}"
    return KeyFigures(
        [
            KeyFigure(
                "first_visits",
                "Visits in the first week",
                Amount(len(first_week)),
                detail=listed(first_week, 3) or later,
            ),
            KeyFigure("visits", "Visits in all", Amount(len(visits)), detail=in_all),
            KeyFigure(
                "capacity_used",
                "Capacity used",
                Share(float(calendar.daily_load.sum() / room) if room else None, 0),
                detail=f"{booking.load(calendar.daily_load.max())} on the busiest day",
            ),
            KeyFigure(
                "overdue",
                "Vehicles to catch up" if booking.catching_up else "Overdue vehicles",
                Amount(len(overdue)),
                detail=caught_up,
                help="Those with a part that is older than this plan's interval when the calendar starts.",
                better="lower",
            ),
        ]
    )


def _downloads(booking: Booking) -> Toolbar:
    calendar = booking.calendar

    def workbook() -> list[ResultTable]:
        sheets = [
            lists.visits_table(booking, calendar.visits, "Visits", notes.terms(booking).text),
            lists.overdue_table(booking),
            *([lists.likely_table(booking)] if booking.listed.has_history else []),
            *([lists.weeks_table(booking, only_short=False)] if calendar.visits else []),
            lists.parts_table(booking),
            lists.packages_table(booking),
        ]
        return [sheet for sheet in sheets if sheet.rows]

    downloads = [Download("calendar-xlsx", "Calendar for Excel", "maintenance-calendar.xlsx", workbook)]
    if calendar.visits:
        content = partial(icalendar_bytes, booking)
        downloads.append(
            Download("calendar-ics", "iCalendar for Outlook", "maintenance-calendar.ics", content)
        )
    return Toolbar(downloads)
