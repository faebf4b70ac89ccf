"""The calendar as an iCalendar file."""

from __future__ import annotations

import uuid
from datetime import UTC, datetime, timedelta
from itertools import groupby

from dashboard.analyses.maintenance.calendar.booking import Booking
from dashboard.analyses.maintenance.calendar.lists import package_codes
from dashboard.report.formatting import counted, listed

# Calendar programs refuse or choke on much larger files.
_MOST_EVENTS = 2_000


def icalendar_bytes(booking: Booking) -> bytes:
    """An all-day event for each visit, or for each day where the visits are too many."""
    from icalendar import Calendar, Event

    visits = booking.calendar.visits
    work = {letter: listed(codes, 40) for letter, codes in package_codes(booking).items()}
    singly = len(visits) <= _MOST_EVENTS
    calendar = Calendar()
    calendar.add("prodid", "-//FleetRisk//Maintenance calendar//EN")
    calendar.add("version", "2.0")
    calendar.add("x-wr-calname", "Fleet maintenance")
    now = datetime.now(UTC)
    for (day, vehicle), group in groupby(visits, lambda visit: (visit.day, visit.vehicle * singly)):
        own = list(group)
        event = Event()
        # The same visit keeps its identity, so that importing the file again does not double it.
        event.add("uid", str(uuid.uuid5(uuid.NAMESPACE_OID, f"fleetrisk {day} {vehicle}")))
        event.add("dtstamp", now)
        event.add("dtstart", day)
        event.add("dtend", day + timedelta(1))
        event.add("transp", "TRANSPARENT")
        if singly:
            event.add("summary", f"{vehicle}: service package {own[0].package}")
            event.add("description", f"Components: {work[own[0].package]}\nDue: {own[0].due}")
        else:
            event.add("summary", f"Workshop: {counted(len(own), 'visit')}")
            event.add("description", "\n".join(f"{each.vehicle}: package {each.package}" for each in own))
        calendar.add_component(event)
    return calendar.to_ical()
