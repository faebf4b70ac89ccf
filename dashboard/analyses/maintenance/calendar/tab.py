"""The tab: the answer first, then the load, the calendar and the spare parts."""

from __future__ import annotations

from collections.abc import Iterator
from datetime import timedelta
from functools import partial

from dashboard.analyses.maintenance.calendar import charts, lists
from dashboard.analyses.maintenance.calendar.booking import Booking
from dashboard.analyses.maintenance.calendar.ical import icalendar_bytes
from dashboard.analyses.maintenance.calendar.inputs import WEEKDAYS, day_text
from dashboard.analyses.maintenance.study import Study
from dashboard.report import (
    Block,
    Control,
    Download,
    Fold,
    KeyFigures,
    Note,
    ResultTable,
    Toolbar,
    untyped_figure,
)
from dashboard.report.formatting import counted, listed, number, percent, quoted, shortened

_FIRST_VISITS = 10


def calendar_blocks(study: Study) -> list[Block]:
    booking = Booking(study)
    calendar = booking.calendar
    blocks: list[Block] = [*_controls(booking), *_warnings(booking), _figures(booking), _terms(booking)]
    blocks.append(charts.load_chart(booking))
    if calendar.overdue:
        blocks.append(lists.overdue_table(booking))
    if calendar.shortfall:
        blocks.append(lists.weeks_table(booking, only_short=True))
    if calendar.visits:
        first_week = sum(visit.day < booking.start + timedelta(7) for visit in calendar.visits)
        first = calendar.visits[: max(first_week, _FIRST_VISITS)]
        caption = f"The downloads hold all {counted(len(calendar.visits), 'visit')}."
        blocks += [lists.visits_table(booking, first, "The first visits", caption), _downloads(booking)]
        blocks += charts.gantt_blocks(booking)
    return [
        *blocks,
        Toolbar([Control("service_level")]),
        lists.parts_by_quarter(booking),
        Fold("Planned and expected use of parts", [lists.parts_table(booking)]),
    ]


def _controls(booking: Booking) -> list[Block]:
    workshop = booking.workshop
    usual = [
        Control("start", value=booking.start.isoformat()),
        Control("months"),
        Control("capacity", label=f"Capacity ({booking.load_unit} per working day)"),
    ]
    if not booking.rows:
        usual.insert(0, Control("fleet_size"))
    if booking.uses_default and not booking.by_date:
        usual.append(Control("yearly_use"))
    days = Control("working_days", value=[WEEKDAYS[day].value for day in workshop.weekdays])
    hours = [
        Control("package_slots", each.letter, f"Package {each.letter}") for each in booking.plan.packages
    ]
    more = [
        Toolbar([days]),
        Toolbar([Control("closed_days"), Control("earliness")]),
        Toolbar(hours, "How long a visit takes"),
    ]
    week = ", ".join(WEEKDAYS[day].label for day in workshop.weekdays)
    return [Toolbar(usual), Fold(f"Working days ({week}), holidays and hours per visit", more)]


def _warnings(booking: Booking) -> Iterator[Note]:
    calendar = booking.calendar
    unplaced = [each.id for each in calendar.vehicles if each.position is None]
    unplaced = unplaced if len(booking.plan.packages) > 1 else []
    if parked := [entry.vehicle for entry in calendar.overdue if entry.past_limit]:
        text = f"Keep {listed([*map(quoted, parked)])} off the road until serviced. "
        text += "Overdue vehicles are booked first."
        title = f"{counted(len(parked), 'vehicle is', 'vehicles are')} already past a limit"
        if not set(parked).isdisjoint(unplaced):
            text += " Where the last full service is not known, the worst is assumed."
            title = f"{counted(len(parked), 'vehicle')} may already be past a limit"
        yield Note(text, "warning", title)
    if calendar.shortfall:
        days = [day for week in calendar.weeks for day in week.overbooked]
        on_closed = sum(not calendar.daily_capacity[(day - booking.start).days] for day in days)
        remedy = "Add capacity or working days, or let visits come earlier."
        if too_long := [
            key for key, hours in booking.workshop.slots.items() if hours > booking.workshop.capacity
        ]:
            remedy = f"One visit of package {listed(too_long)} takes more than a whole day's capacity."
        elif on_closed:
            remedy = (
                f"The workshop is closed on {number(on_closed)} of them, and the visits cannot wait. {remedy}"
            )
        yield Note(
            f"It is short by {booking.load(calendar.shortfall)} in all, on {counted(len(days), 'day')} from "
            f"{day_text(days[0])}. Those days are overbooked, so that no visit is put off. The busiest day "
            f"needs {booking.load(calendar.daily_load.max())}. {remedy}",
            "warning",
            "The workshop's capacity is too small",
        )
    if booking.by_date and any(row["daily_use"] for row in booking.rows):
        yield Note(f"The plan is in {booking.study.unit}, so the vehicles' daily use plays no part.", "info")
    if unplaced:
        yield Note(
            f"Only the last service is known for {listed([*map(quoted, unplaced)])}, so a full "
            "service comes next. Enter the last full service, or the position in the cycle, to avoid that.",
            "info",
        )


def _figures(booking: Booking) -> KeyFigures:
    calendar = booking.calendar
    visits, busiest = calendar.visits, float(calendar.daily_load.max())
    on_first_day = [
        f"{shortened(each.vehicle, 14)} ({each.package})" for each in visits if each.day == booking.start
    ]
    later = f"the first is on {day_text(visits[0].day)}" if visits else "none is due in this calendar"
    in_time = [(visit.due - visit.day).days for visit in visits if visit.due >= visit.day]
    room = calendar.daily_capacity.sum()
    used = float(calendar.daily_load.sum() / room) if room else None
    return KeyFigures(
        [
            untyped_figure(
                "Visits on the first day",
                len(on_first_day),
                number(len(on_first_day)),
                detail=listed(on_first_day, 2) or later,
            ),
            untyped_figure(
                "Visits in all",
                len(visits),
                number(len(visits)),
                detail=f"{counted(round(sum(in_time) / len(in_time), 1), 'day')} early on average"
                if in_time
                else "",
            ),
            untyped_figure(
                "Capacity used", used, percent(used, 0), detail=f"{booking.load(busiest)} on the busiest day"
            ),
            untyped_figure(
                "Overdue vehicles",
                len(calendar.overdue),
                number(len(calendar.overdue)),
                detail="past a planned interval at the start"
                if booking.has_history
                else "no service dates given",
            ),
        ]
    )


def _terms(booking: Booking) -> Note:
    """Exports leave the controls out, so the calendar says what it rests on."""
    text = (
        f"{counted(len(booking.ids), 'vehicle')}, from {day_text(booking.start)} to "
        f"{day_text(booking.calendar.end - timedelta(1))}. A visit may come early, and is never put off past "
        "its due date."
    )
    if booking.assumed:
        text += f" Assumed, until you enter your own figures or a vehicle list: {listed(booking.assumed)}."
    return Note(text, "info" if booking.assumed else "plain")


def _downloads(booking: Booking) -> Toolbar:
    def workbook() -> list[ResultTable]:
        calendar = booking.calendar
        return [
            lists.visits_table(booking, calendar.visits, "Visits", _terms(booking).text),
            *([lists.overdue_table(booking)] if calendar.overdue else []),
            lists.weeks_table(booking, only_short=False),
            lists.parts_table(booking),
            lists.packages_table(booking),
        ]

    return Toolbar(
        [
            Download("calendar-xlsx", "Calendar for Excel", "maintenance-calendar.xlsx", workbook),
            Download(
                "calendar-ics",
                "iCalendar for Outlook",
                "maintenance-calendar.ics",
                partial(icalendar_bytes, booking),
            ),
        ]
    )
