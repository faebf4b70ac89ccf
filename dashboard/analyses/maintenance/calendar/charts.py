"""The weekly load and the fleet's Gantt chart."""

from __future__ import annotations

from collections import defaultdict
from datetime import date, timedelta

import numpy as np

from core.depot import Visit
from dashboard.analyses.maintenance.calendar.booking import Booking
from dashboard.analyses.maintenance.calendar.inputs import day_text
from dashboard.report import Axis, Bars, Block, Chart, Control, Line, Mark, Points, Spans, Toolbar
from dashboard.report.formatting import number, shortened
from dashboard.tables.spec import Choice

_LANES = 20
_MOST_MARKS = 70  # visits in one lane: more would merge on screen


def load_chart(booking: Booking) -> Chart:
    calendar, weeks = booking.calendar, booking.calendar.weeks
    loads = np.zeros((len(booking.plan.packages), len(weeks)))
    ranks = {package.letter: rank for rank, package in enumerate(booking.plan.packages)}
    for visit in calendar.visits:
        week = (visit.day - weeks[0].monday).days // 7
        loads[ranks[visit.package], week] += booking.workshop.slots.get(visit.package, 1)
    middles = [(week.monday + timedelta(3)).isoformat() for week in weeks]
    hover = [
        f"Week of {day_text(week.monday)}\n{booking.load(week.load)}, with room for {number(week.capacity)}"
        for week in weeks
    ]
    marks: list[Mark] = [
        Bars(f"Package {letter}", middles, loads[rank], rank, hover=hover)
        for letter, rank in ranks.items()
        if loads[rank].any()
    ]
    edges = [week.monday.isoformat() for week in weeks] + [(weeks[-1].monday + timedelta(7)).isoformat()]
    capacities = [week.capacity for week in weeks]
    marks.append(Line("Capacity", edges, [*capacities, capacities[-1]], "ink", "dash", steps=True))
    top = max(*capacities, *(week.load for week in weeks))
    if short := [at for at, week in enumerate(weeks) if week.shortfall]:
        marks.append(
            Points(
                "A day is overbooked",
                [middles[at] for at in short],
                [weeks[at].load + 0.06 * top for at in short],
                "ink",
                "triangle",
                12,
                hover=[f"{hover[at]}\nShort by {booking.load(weeks[at].shortfall)}" for at in short],
            )
        )
    return Chart(
        "weekly-load",
        "Weekly load against capacity",
        Axis("Week", "date"),
        Axis(f"Workshop load ({booking.load_unit} per week)", range=(0, None)),
        marks,
        caption="Each package includes the shorter ones. The first and last weeks may be incomplete.",
        stacked=True,
        height=260,
    )


def gantt_blocks(booking: Booking) -> list[Block]:
    """A page of lanes, in the order in which the vehicles first come in."""
    calendar = booking.calendar
    visits: dict[str, list[Visit]] = defaultdict(list)
    for visit in calendar.visits:
        visits[visit.vehicle].append(visit)
    order = list(dict.fromkeys([*visits, *booking.ids]))
    pages = [
        Choice(str(first), f"{first + 1} to {min(first + _LANES, len(order))} of {len(order)}")
        for first in range(0, len(order), _LANES)
    ]
    page = next((page for page in pages if page.value == booking.settings.vehicle_page), pages[0])
    shown = order[int(page.value) :][:_LANES]
    until = min(
        (visits[name][_MOST_MARKS].day for name in shown if len(visits[name]) > _MOST_MARKS),
        default=calendar.end,
    )
    caption = "Vehicles are in the order of their first visit. Each square is a day in the workshop."
    if until < calendar.end:
        caption += f" Visits from {day_text(until)} on are in the list and the downloads."
    chart = Chart(
        "fleet-calendar",
        "The fleet's calendar",
        Axis("Date", "date", range=((calendar.start - timedelta(2)).isoformat(), until.isoformat())),
        Axis(categories=[shortened(name, 24) for name in shown]),
        [*_running(booking, shown, until), *_visit_marks(booking, [visits[name] for name in shown], until)],
        caption=caption,
    )
    if len(pages) == 1:
        return [chart]
    return [Toolbar([Control("vehicle_page", choices=pages, value=page.value)]), chart]


def _running(booking: Booking, shown: list[str], until: date) -> list[Mark]:
    start = booking.start
    back = {entry.vehicle: min(entry.visit or until, until) for entry in booking.calendar.overdue}
    waiting = [(lane, back[name]) for lane, name in enumerate(shown) if back.get(name, start) > start]
    marks: list[Mark] = [
        Spans(
            "In service",
            range(len(shown)),
            [back.get(name, start).isoformat() for name in shown],
            [until.isoformat()] * len(shown),
            "faint",
        )
    ]
    if waiting:
        lanes, ends = zip(*waiting, strict=True)
        starts = [start.isoformat()] * len(lanes)
        marks.append(Spans("Waiting to catch up", lanes, starts, [end.isoformat() for end in ends], "muted"))
    return marks


def _visit_marks(booking: Booking, lanes: list[list[Visit]], until: date) -> list[Mark]:
    marks: list[Mark] = []
    for rank, package in enumerate(booking.plan.packages):
        own = [
            (lane, visit)
            for lane, visits in enumerate(lanes)
            for visit in visits
            if visit.package == package.letter and visit.day < until
        ]
        if own:
            hover = [
                f"{shortened(visit.vehicle)}: package {visit.package}\n{day_text(visit.day)}, "
                f"due {day_text(visit.due)}"
                for _, visit in own
            ]
            days, rows = [visit.day.isoformat() for _, visit in own], [lane for lane, _ in own]
            size = min(9 + 2 * rank, 15)
            marks.append(Points(f"Package {package.letter}", days, rows, rank, "square", size, hover=hover))
    return marks
