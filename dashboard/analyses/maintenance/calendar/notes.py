"""What the calendar warns of, and what it rests on."""

from __future__ import annotations

from collections.abc import Iterator
from datetime import timedelta

from core.maintenance import Task
from dashboard.analyses.maintenance.calendar.booking import Booking, records_are_old
from dashboard.analyses.maintenance.calendar.inputs import day_text
from dashboard.analyses.maintenance.calendar.public_holidays import find_country, find_region
from dashboard.report import Note
from dashboard.report.formatting import counted, listed, named, number, quoted

_OFF_THE_ROAD = "Keep {vehicles} off the road until serviced. Overdue vehicles are booked first."
_WORST_ASSUMED = "Where a last service is not on record, the worst is assumed: enter it if you know it."
_SHORT = (
    "It is short by {shortfall} in all, on {days} from {first}. Those days are overbooked, so that no visit "
    "is put off. The busiest day needs {busiest}."
)
_PROVEN = "No other dates for these visits do better: that is proven."
_PARTLY_PROVEN = "At least {least} of it cannot be avoided. A longer search may remove more of the rest."
_UNPROVEN = "A longer search may find better dates: it is not proven that there are none."
_MORE_ROOM = "Add capacity or working days, or let visits come earlier."
_TOO_LONG = "One visit of package {packages} takes more than a whole day's capacity."
_CLOSED = "The workshop is closed on {days} of them, and the visits cannot wait."
_NOTHING_SCHEDULED = "The plan schedules no task, so there are no visits to book. Repairs still need parts."
_SPAN = "{vehicles}, from {first} to {last}."
_OLD_RECORDS = "The records end on {day}, so the calendar starts there. A newer export brings it up to today."
_UNRECORDED = "The records end on {day}. Work done between then and the start is not known."
_HOLIDAYS = "The workshop is closed on the public holidays of {place}."
_NO_HOLIDAYS = "Public holidays count as working days until a country is chosen."
_NO_SUCH_REGION = "{country} has no region {region}, so only its national holidays are kept."
_ASSUMED = "Assumed, until you enter your own figures: {assumptions}."
_REPAIRED = "Moving visits removed an overbooking of {load}."
_KEPT = "Not in the calendar, because they stay at today's intervals: {components}."
_USE_IGNORED = "The plan is in {unit}, so the vehicles' daily use plays no part."
_UNPLACED = (
    "Only the last service is known for {vehicles}, so a full service comes next. Enter the last full "
    "service, or the position in the cycle, to avoid that."
)
_NOT_IN_PLAN = "Renewals of {names} are left out: the plan has no such component."
_NOT_IN_FLEET = "Renewals on {names} are left out: the vehicle list lacks them."


def warnings(booking: Booking) -> Iterator[Note]:
    calendar = booking.calendar
    if parked := [entry.vehicle for entry in calendar.overdue if entry.past_limit]:
        text = _OFF_THE_ROAD.format(vehicles=named(parked))
        title = f"{counted(len(parked), 'vehicle is', 'vehicles are')} already past a limit"
        if not set(parked).isdisjoint([*_unplaced(booking), *_undated(booking)]):
            text = f"{text} {_WORST_ASSUMED}"
            title = f"{counted(len(parked), 'vehicle')} may already be past a limit"
        yield Note(text, "warning", title, key="past-limit")
    if calendar.shortfall:
        yield Note(
            " ".join(_shortfall(booking)), "warning", "The workshop's capacity is too small", key="short"
        )


def terms(booking: Booking) -> Note:
    """Exports leave the controls out, so the calendar says what it rests on."""
    return Note(" ".join(_terms(booking)), "plain" if booking.plan.packages else "info", key="terms")


def _shortfall(booking: Booking) -> Iterator[str]:
    calendar, workshop = booking.calendar, booking.workshop
    days = [day for week in calendar.weeks for day in week.overbooked]
    yield _SHORT.format(
        shortfall=booking.load(calendar.shortfall),
        days=counted(len(days), "day"),
        first=day_text(days[0]),
        busiest=booking.load(calendar.daily_load.max()),
    )
    if calendar.shortfall_is_proven:
        yield _PROVEN
    elif calendar.least_shortfall >= 0.001:
        yield _PARTLY_PROVEN.format(least=booking.load(calendar.least_shortfall))
    else:
        yield _UNPROVEN
    if too_long := [letter for letter, hours in workshop.slots.items() if hours > workshop.capacity]:
        yield _TOO_LONG.format(packages=listed(too_long))
        return
    if closed := sum(not calendar.daily_capacity[(day - booking.start).days] for day in days):
        yield _CLOSED.format(days=number(closed))
    yield _MORE_ROOM


def _terms(booking: Booking) -> Iterator[str]:
    calendar, settings, fleet = booking.calendar, booking.settings, booking.listed
    if not booking.plan.packages:
        yield _NOTHING_SCHEDULED
    last = day_text(calendar.end - timedelta(1))
    yield _SPAN.format(
        vehicles=counted(len(booking.ids), "vehicle"), first=day_text(booking.start), last=last
    )
    if (until := settings.records_until) and (booking.start - until).days > 60:
        yield _UNRECORDED.format(day=day_text(until))
    elif until and records_are_old(until) and not settings.start:
        yield _OLD_RECORDS.format(day=day_text(until))
    if booking.plan.packages:
        yield from _about_holidays(booking)
    if calendar.avoided_shortfall:
        yield _REPAIRED.format(load=booking.load(calendar.avoided_shortfall))
    kept = [one for one in booking.plan.advice if one.task is Task.KEEP_TODAY and one.interval]
    if kept:
        yield _KEPT.format(components=named(booking.names[one.component.code] for one in kept))
    if booking.by_date and any(fleet.uses.values()):
        yield _USE_IGNORED.format(unit=booking.study.unit)
    if unplaced := _unplaced(booking):
        yield _UNPLACED.format(vehicles=named(unplaced))
    if fleet.unknown_components:
        yield _NOT_IN_PLAN.format(names=named(fleet.unknown_components))
    if fleet.unknown_vehicles:
        yield _NOT_IN_FLEET.format(names=named(fleet.unknown_vehicles))
    if booking.assumed:
        yield _ASSUMED.format(assumptions=listed(booking.assumed))


def _about_holidays(booking: Booking) -> Iterator[str]:
    settings = booking.settings
    if (country := find_country(settings.country)) is None:
        yield _NO_HOLIDAYS
        return
    region = find_region(country, settings.region)
    yield _HOLIDAYS.format(place=f"{region.label}, {country.label}" if region else country.label)
    if settings.region and not region:
        yield _NO_SUCH_REGION.format(country=country.label, region=quoted(settings.region))


def _unplaced(booking: Booking) -> list[str]:
    vehicles = booking.calendar.vehicles if len(booking.plan.packages) > 1 else ()
    return [each.id for each in vehicles if each.position is None and not each.has_records]


def _undated(booking: Booking) -> list[str]:
    """The vehicles on which the age of a part with a limit is only inferred from the start of the records."""
    limited = {each.component.code for each in booking.plan.services if each.limit < float("inf")}
    vehicles = [each for each in booking.calendar.vehicles if each.has_records and each.position is None]
    return [each.id for each in vehicles if limited - each.renewed.keys() - each.inspected.keys()]
