"""What kind of records a file holds, and which column is which."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from core import InputError
from dashboard.records import header_words, vocabulary
from dashboard.records.contents import MOSTLY, Contents, by_content, first
from dashboard.records.life_data_columns import LIFE_ROLES, guess_life_columns, is_life_data
from dashboard.records.log_columns import (
    LOG_ROLES,
    cost_columns,
    downtime_columns,
    guess_log_columns,
    is_one_vehicle,
    likely_vehicles,
)
from dashboard.records.reading import NO_COLUMN, ONE_VEHICLE, ROLES
from dashboard.records.vocabulary import ranked
from dashboard.report.formatting import named, quoted
from dashboard.tables import RawTable, normalise, normalise_header

KIND_ROLES = {
    "events": LOG_ROLES,
    "life": (*LIFE_ROLES, "component"),
    "states": ("vehicle", "state", "start", "start_time", "end", "end_time", "cost"),
}
_NONE_IS_LIKELY = "Choose it, or answer “none” (proposed), or “one” if all rows are of one vehicle."
_ONE_IS_LIKELY = (
    "Choose it: {header} looks likeliest. Or answer “none”, or “one” if all rows are of one vehicle."
)
_TIME_OF_DAY = re.compile(r"[ T](?!0?0:00|12:00(:00)? AM)\d\d?:\d\d")


@dataclass(frozen=True)
class Layout:
    kind: str
    clock: str  # of an event log
    headers: Mapping[str, str]  # role -> header
    added_costs: tuple[str, ...] = ()  # headers that add to the cost
    no_vehicles: str = ""  # why no column of vehicles is needed: ONE_VEHICLE or NO_COLUMN
    rivals: Mapping[str, Sequence[str]] = field(
        default_factory=dict
    )  # role -> unused headers that could be it

    @property
    def missing(self) -> list[str]:
        needed = {
            "events": (self.clock,) if self.no_vehicles else ("vehicle", self.clock),
            "life": ("time",),
            "states": ("state", "start") if self.no_vehicles else ("vehicle", "state", "start"),
        }
        return [role for role in needed[self.kind] if role not in self.headers]


def find_header(raw: RawTable, name: str) -> str | None:
    """The header that the user means, allowing for case, accents and a unit."""
    for key in (str, normalise, normalise_header):
        if found := [header for header in raw.headers if key(header) and key(header) == key(name)]:
            return found[0]
    return None


def is_no_column(name: str) -> bool:
    return name.casefold() in (NO_COLUMN, "none", ONE_VEHICLE, "one")


def guess_layout(
    raw: RawTable, chosen: Mapping[str, str], kind: str = "", clock: str = "", added_costs: Sequence[str] = ()
) -> Layout:
    """``chosen`` holds the user's own columns by role. Those that this file lacks are guessed too."""
    guesser = _Guesser(raw, chosen)
    kind = kind or guesser.kind()
    no_vehicles = ""
    if guesser.fixed.get("vehicle") == "":
        is_one = kind == "states" or chosen["vehicle"].casefold() in (ONE_VEHICLE, "one")
        no_vehicles = ONE_VEHICLE if is_one else NO_COLUMN
    if kind == "events":
        return guesser.log_layout(clock, no_vehicles, added_costs)
    return Layout(kind, "", guesser.life if kind == "life" else guesser.states, no_vehicles=no_vehicles)


def proposed_column(layout: Layout, role: str) -> str:
    """For a role that is missing. A route or a driver would pass for a vehicle, and give a wrong result."""
    if role != "vehicle" or len(layout.missing) > 1:
        return ""
    return (
        first(layout.rivals.get(role, ()), lambda header: not vocabulary.names_no_vehicle(header))
        or NO_COLUMN
    )


def missing_columns(raw: RawTable, layout: Layout) -> InputError:
    roles = layout.missing
    names = ["date (or odometer, or age)" if role == "date" else ROLES[role][0].lower() for role in roles]
    problem = (
        f"Which column is the {' and which the '.join(names)}? None was recognised among "
        f"{named(raw.headers, 14)}."
    )
    remedy = f"Choose {'it' if len(roles) == 1 else 'them'}, or check that this is the right file."
    if layout.kind == "events" and len(roles) > 1:
        problem += " Nor is there a time column, which life data would have."
        remedy += " A list of codes or of vehicles is read only beside a log."
    elif roles == ["vehicle"]:
        likely = proposed_column(layout, "vehicle")
        remedy = _NONE_IS_LIKELY if likely == NO_COLUMN else _ONE_IS_LIKELY.format(header=quoted(likely))
    return InputError(problem, remedy, file=raw.file, setting=roles[0])


class _Guesser:
    def __init__(self, raw: RawTable, chosen: Mapping[str, str]) -> None:
        self.raw, self.cells = raw, Contents(raw)
        self.fixed: dict[str, str] = {}  # "" where the user wants no column
        for role, name in chosen.items():
            header = find_header(raw, name) if name not in (NO_COLUMN, ONE_VEHICLE) else None
            if header is not None or is_no_column(name):
                self.fixed[role] = header or ""

    @cached_property
    def log(self) -> dict[str, str]:
        return guess_log_columns(self.cells, self.fixed)

    @cached_property
    def life(self) -> dict[str, str]:
        return dict(guess_life_columns(self.raw, self.fixed))

    @cached_property
    def states(self) -> dict[str, str]:
        found = {role: self.fixed[role] for role in KIND_ROLES["states"] if role in self.fixed}
        for role in KIND_ROLES["states"]:
            if role not in found:
                found[role] = self._state_column(role, self._free(found), found)
        return {role: header for role, header in found.items() if header}

    def kind(self) -> str:
        chosen = {role for role, header in self.fixed.items() if header}
        for kind, own in (
            ("life", set(KIND_ROLES["life"]) - set(LOG_ROLES)),
            ("states", {"state", "start", "end"}),
            ("events", {"date", "odometer", "age", "event", "order", "text"}),
        ):
            if chosen & own:
                return kind
        if "vehicle" not in chosen and is_life_data(self.raw):
            return "life"
        log, life = self.log, self.life
        if "component" not in chosen and self._is_state_log():
            return "states"
        if "time" not in life or life["time"] == log.get("date"):
            return "events"
        if ranked([life["time"]], "time", header_words.LIFETIME_HEADERS):
            return "life"
        statuses = self.cells.values(life["status"]) if "status" in life else []
        if "vehicle" in chosen or ("vehicle" in log and self.cells.repeats(log["vehicle"])):
            # One vehicle's parts may each have a lifetime of their own.
            censored = any(normalise(word).startswith(("cens", "cenz", "susp", "uciet")) for word in statuses)
            coded = bool(statuses) and "event" not in log
            return (
                "life" if (censored or coded) and "date" not in log and "vehicle" not in chosen else "events"
            )
        return (
            "events"
            if "date" in log and not vocabulary.tells_failures(life.get("status", ""), statuses)
            else "life"
        )

    def log_layout(self, clock: str, no_vehicles: str, added_costs: Sequence[str]) -> Layout:
        cells, headers, rivals = self.cells, dict(self.log), {}
        clocks = [role for role in ("age", "odometer", "date") if self.fixed.get(role)]
        clocks += [role for role in ("date", "odometer", "age") if role in headers]
        if "vehicle" not in headers and not no_vehicles:
            rivals["vehicle"] = likely_vehicles(cells, self._free(headers))
            unexplained = [header for header in rivals["vehicle"] if not vocabulary.names_no_vehicle(header)]
            if is_one_vehicle(cells, headers):
                no_vehicles = ONE_VEHICLE
            elif len(unexplained) == 1:
                headers = {"vehicle": unexplained[0], **headers}
        totals, parts = cost_columns(cells, self._free({**headers, "cost": ""}))
        if added_costs:
            parts = [header for name in added_costs if (header := find_header(self.raw, name))]
        elif "cost" in self.fixed or headers.get("cost") not in parts:
            is_whole = "cost" in self.fixed or vocabulary.names_a_total(headers.get("cost", ""))
            rivals["added_cost"], parts = [] if is_whole or "cost" not in headers else parts, []
        free = [header for header in self._free(headers) if header not in parts]
        rivals["cost"] = [header for header in totals if header in free]
        rivals["downtime"] = downtime_columns(cells, free)
        rivals["count"] = [header for header in ranked(free, "count") if cells.is_number(header)]
        added = tuple(header for header in parts if "cost" in headers and header != headers["cost"])
        return Layout("events", clock or [*clocks, "date"][0], headers, added, no_vehicles, rivals)

    def _free(self, found: Mapping[str, str]) -> list[str]:
        return [header for header in self.raw.headers if header not in found.values()]

    def _state_column(self, role: str, free: list[str], found: Mapping[str, str]) -> str:
        cells = self.cells
        if role in ("start_time", "end_time"):
            return self._time_of_day(role.removesuffix("_time"), free, found)
        candidates = ranked(free, role)
        if role == "start":
            unnamed = sorted(by_content(free), key=lambda header: bool(ranked([header], "end")))
            return first([*candidates, *unnamed], cells.is_date) or first(candidates, cells.is_number)
        if role == "end":
            numeric = found["start"] and cells.is_number(found["start"]) and not cells.is_date(found["start"])
            return first(candidates, cells.is_number if numeric else cells.is_date)
        return first(candidates, cells.is_number if role == "cost" else cells.filled)

    def _time_of_day(self, role: str, free: list[str], found: Mapping[str, str]) -> str:
        clocks = [header for header in by_content(free) if self.cells.share(header, "time") > MOSTLY]
        dates = self.raw.samples(found[role], 20) if found.get(role) else []
        if any(_TIME_OF_DAY.search(date) for date in dates):  # then another column of times holds durations
            return ""
        ends = ranked(clocks, "end")
        if role == "end":
            return ends[0] if ends else ""
        starts = ranked([header for header in clocks if header not in ends], "start")
        return starts[0] if starts and found.get("start") else ""

    def _is_state_log(self) -> bool:
        found = self.states
        if "state" not in found or "start" not in found:
            return False
        states = self.cells.values(found["state"])
        has_parts = not self.log.keys().isdisjoint(("component", "order"))
        if (len(states) < 2 and has_parts) or any(vocabulary.is_order_status(state) for state in states):
            return False
        if all(vocabulary.guess_meanings("", states, life_data=False).values()):
            return False
        called_state = bool(ranked([found["state"]], "state", ("state", "stan", "stanu")))
        called_start = not ranked([found["start"]], "date", ("date", "data"))
        described = "text" in self.log and "end" not in found and not called_state
        return not (has_parts or described) or (called_state and called_start)
