"""The calendar as an iCalendar file, whose events a later file of the same plan updates."""

from __future__ import annotations

import json
import uuid
from collections import Counter
from collections.abc import Iterator
from datetime import UTC, date, datetime, timedelta
from itertools import groupby
from typing import Any

from dashboard.analyses.maintenance.calendar.booking import Booking
from dashboard.analyses.maintenance.calendar.lists import due_and_timing, work_text
from dashboard.report.formatting import counted

# Calendar programs refuse or choke on much larger files.
_MOST_EVENTS = 2_000
# SEQUENCE must rise from file to file, and nothing is stored, so it counts the seconds since this moment.
_FIRST_SEQUENCE = datetime(2025, 1, 1, tzinfo=UTC)


def icalendar_bytes(booking: Booking) -> bytes:
    """An all-day event for each visit, or for each day where the visits are too many."""
    from icalendar import Calendar, Event

    calendar = Calendar()
    calendar.add("prodid", "-//FleetRisk//Maintenance calendar//EN")
    calendar.add("version", "2.0")
    calendar.add("x-wr-calname", " ".join(booking.settings.calendar_name.split()) or "Fleet maintenance")
    now = datetime.now(UTC)
    singly = len(booking.calendar.visits) <= _MOST_EVENTS
    plan = _identity(booking, singly)
    for key, day, summary, description in (_each_visit if singly else _each_day)(booking):
        event = Event()
        event.add("uid", str(uuid.uuid5(plan, json.dumps(key))))
        event.add("sequence", max(0, int((now - _FIRST_SEQUENCE).total_seconds())))
        event.add("dtstamp", now)
        event.add("dtstart", day)
        event.add("dtend", day + timedelta(1))
        event.add("transp", "TRANSPARENT")
        event.add("summary", summary)
        event.add("description", description)
        calendar.add_component(event)
    return calendar.to_ical()


def _identity(booking: Booking, singly: bool) -> uuid.UUID:
    """The calendar's name; without one, its components, and its vehicles where no event names one."""
    marks = booking.settings.calendar_name or [sorted(booking.names), [] if singly else sorted(booking.ids)]
    return uuid.uuid5(uuid.NAMESPACE_OID, json.dumps(["fleetrisk", marks]))


def _each_visit(booking: Booking) -> Iterator[tuple[Any, date, str, str]]:
    """A vehicle's third visit stays its third on whatever date it moves to."""
    turns: Counter[str] = Counter()
    for visit in booking.calendar.visits:
        turns[visit.vehicle] += 1
        summary = f"{visit.vehicle}: service package {visit.package}"
        description = f"Work: {work_text(booking, visit, 40)}\nDue: {due_and_timing(booking, visit)[0]}"
        yield [visit.vehicle, turns[visit.vehicle]], visit.day, summary, description


def _each_day(booking: Booking) -> Iterator[tuple[Any, date, str, str]]:
    for day, group in groupby(booking.calendar.visits, lambda visit: visit.day):
        lines = []
        for visit in group:
            skips = f", skip {', '.join(names)}" if (names := booking.left_on(visit)) else ""
            lines.append(f"{visit.vehicle}: package {visit.package}{skips}")
        yield day.isoformat(), day, f"Workshop: {counted(len(lines), 'visit')}", "\n".join(lines)
