"""What kind of records a file holds, and which column is which."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np

from core import InputError
from dashboard.records import vocabulary
from dashboard.records.measures import without_unit
from dashboard.records.reading import NO_COLUMN, ROLES
from dashboard.report.formatting import listed
from dashboard.tables import RawTable, normalise, normalise_header
from dashboard.tables.units import split_unit

KIND_ROLES = {
    "events": ("vehicle", "date", "odometer", "age", "component", "event", "downtime", "cost"),
    "life": ("time", "status", "count", "component"),
    "states": ("vehicle", "state", "start", "start_time", "end", "end_time", "cost"),
}
MOST_MEANINGS = 24
_SAMPLE_ROWS = 5000
_MOST_COLUMNS_BY_CONTENT = 80
_MOSTLY = 0.6
_TIME_OF_DAY = re.compile(r"[ T](?!0?0:00|12:00(:00)? AM)\d\d?:\d\d")


@dataclass(frozen=True)
class Layout:
    kind: str
    clock: str  # of an event log
    headers: Mapping[str, str]  # role -> header

    @property
    def missing(self) -> list[str]:
        needed = {
            "events": ("vehicle", self.clock),
            "life": ("time",),
            "states": ("vehicle", "state", "start"),
        }
        return [role for role in needed[self.kind] if role not in self.headers]


def find_header(raw: RawTable, name: str) -> str | None:
    """The header that the user means, allowing for case, accents and a unit."""
    for key in (str, normalise, normalise_header):
        if found := [header for header in raw.headers if key(header) and key(header) == key(name)]:
            return found[0]
    return None


def guess_layout(raw: RawTable, chosen: Mapping[str, str], kind: str = "", clock: str = "") -> Layout:
    """``chosen`` holds the user's own columns by role. Those that this file lacks are guessed too."""
    guesser = _Guesser(raw, chosen)
    kind = kind or guesser.kind()
    headers = guesser.columns(kind)
    if kind != "events":
        return Layout(kind, "", headers)
    named = [role for role in ("age", "odometer", "date") if guesser.fixed.get(role)]
    found = [role for role in ("date", "odometer", "age") if role in headers]
    return Layout(kind, clock or [*named, *found, "date"][0], headers)


def missing_columns(raw: RawTable, layout: Layout) -> InputError:
    roles = layout.missing
    names = ["date (or odometer, or age)" if role == "date" else ROLES[role][0].lower() for role in roles]
    needs = (
        " Nor is there a time column, which life data would have."
        if layout.kind == "events" and len(roles) > 1
        else ""
    )
    return InputError(
        f"Which column is the {' and which the '.join(names)}? None was recognised among "
        f"{listed([f'“{header}”' for header in raw.headers], 14)}.{needs}",
        f"Choose {'it' if len(roles) == 1 else 'them'}, or check that this is the right file.",
        file=raw.file,
        setting=roles[0],
    )


class _Guesser:
    def __init__(self, raw: RawTable, chosen: Mapping[str, str]) -> None:
        self.raw, self.sample = raw, raw.head(_SAMPLE_ROWS)
        self.fixed: dict[str, str] = {}  # "" where the user wants no column
        for role, name in chosen.items():
            header = find_header(raw, name) if name != NO_COLUMN else None
            if header is not None or is_no_column(name):
                self.fixed[role] = header or ""

    def kind(self) -> str:
        named = {role for role, header in self.fixed.items() if header}
        for kind, own in (
            ("life", {"time", "status", "count"}),
            ("states", {"state", "start", "end"}),
            ("events", {"date", "odometer", "age", "event"}),
        ):
            if named & own:
                return kind
        log, life = self.columns("events"), self.columns("life")
        if "component" not in named and self._is_state_log(log):
            return "states"
        if "time" not in life or life["time"] == log.get("date"):
            return "events"
        if vocabulary.ranked([life["time"]], "time", vocabulary.LIFETIME_HEADERS):
            return "life"
        statuses = [normalise(value) for value in self._values(life["status"])] if "status" in life else []
        is_log = "vehicle" in named or ("vehicle" in log and self._repeats(log["vehicle"]))
        if is_log:  # one vehicle's parts may each have a lifetime of their own
            censored = any(status.startswith(("cens", "cenz", "susp", "uciet")) for status in statuses)
            coded = bool(statuses) and "event" not in log
            return (
                "life" if (censored or coded) and "date" not in log and "vehicle" not in named else "events"
            )
        return "events" if "date" in log and not self._tells_failures(life.get("status")) else "life"

    def columns(self, kind: str) -> dict[str, str]:
        found = {role: self.fixed[role] for role in KIND_ROLES[kind] if role in self.fixed}
        for role in KIND_ROLES[kind]:
            if role not in found:
                free = [header for header in self.raw.headers if header not in found.values()]
                found[role] = self._guess(kind, role, free, found)
        return {role: header for role, header in found.items() if header}

    def _guess(self, kind: str, role: str, free: list[str], found: Mapping[str, str]) -> str:
        def first(headers: list[str], suits: Callable[[str], bool]) -> str:
            return next((header for header in headers if suits(header)), "")

        any_name = free[:_MOST_COLUMNS_BY_CONTENT]
        if role in ("start_time", "end_time"):
            return self._time_of_day(role.removesuffix("_time"), free, found)
        named = vocabulary.ranked(free, role)
        match role:
            case "date" | "start":
                ends = vocabulary.ranked(free, "end")
                unnamed = sorted(any_name, key=lambda header: header in ends)
                dated = first(named, self._is_date) or first(unnamed, self._is_date)
                return dated or first(named, self._is_number if role == "start" else self._may_be_date)
            case "end":
                numeric = bool(found.get("start")) and self._is_number(found["start"])
                return first(named, self._is_number if numeric else self._is_date)
            case "component" if kind == "life":  # a part number that never repeats is a serial number
                return first(named, lambda header: self._repeats(header) or not self._is_number(header))
            case "component":
                faults = vocabulary.ranked(free, role, vocabulary.FAULT_HEADERS)
                return first(named, self._is_filled) or first(faults, self._names_faults)
            case "event" | "status":
                vague = (
                    vocabulary.ranked(free, "event", vocabulary.TYPE_HEADERS) if role == "event" else any_name
                )
                return (
                    first([*named, *any_name], self._tells_failures)
                    or first(named, self._has_few_values)
                    or first(vague, self._hints_at_events if role == "event" else self._mentions_censoring)
                )
            case "downtime":
                return first(named, self._is_number) or first(named, self._has_written_hours)
            case "count":
                return first(named, self._is_count)
            case "vehicle" | "state":
                return first(named, self._is_filled)
            case "time":  # a plainly named one is taken whatever it holds, so that its cells get the blame
                measured = first(free if len(self.raw.headers) == 1 else named, self._is_measure)
                plain = vocabulary.ranked(free, role, vocabulary.LIFETIME_HEADERS)
                return measured or first(
                    plain, lambda header: self._is_filled(header) and not self._is_date(header)
                )
            case "age" if found.get("date"):  # beside a date, plain "hours" are labour or downtime
                return first(vocabulary.ranked(free, role, ("age", "wiek")), self._is_measure)
            case "odometer" | "age":
                return first(named, self._is_measure)
            case _:
                return first(named, self._is_number)

    def _time_of_day(self, role: str, free: list[str], found: Mapping[str, str]) -> str:
        clocks = [
            header for header in free[:_MOST_COLUMNS_BY_CONTENT] if self._share(header, "time") > _MOSTLY
        ]
        dates = self.raw.samples(found[role], 20) if found.get(role) else []
        if any(_TIME_OF_DAY.search(date) for date in dates):  # then another column of times holds durations
            return ""
        ends = vocabulary.ranked(clocks, "end")
        if role == "end":
            return ends[0] if ends else ""
        starts = vocabulary.ranked([header for header in clocks if header not in ends], "start")
        return starts[0] if starts and found.get("start") else ""

    def _is_state_log(self, log: Mapping[str, str]) -> bool:
        found = self.columns("states")
        if "state" not in found or "start" not in found:
            return False
        states = self._values(found["state"])
        if (len(states) < 2 and "component" in log) or any(
            vocabulary.is_order_status(state) for state in states
        ):
            return False
        if all(vocabulary.guess_meanings("", states, life_data=False).values()):
            return False
        called_state = bool(vocabulary.ranked([found["state"]], "state", ("state", "stan", "stanu")))
        called_start = found["start"] not in vocabulary.ranked([found["start"]], "date", ("date", "data"))
        return "component" not in log or (called_state and called_start)

    def _values(self, header: str) -> list[str]:
        column = self.sample.ids(header)
        return [
            value for value in column.categories[np.unique(column.codes)] if not vocabulary.is_blank(value)
        ]

    def _repeats(self, header: str) -> bool:
        return len(self._values(header)) < int((self.sample.ids(header) != "").sum())

    def _share(self, header: str, content: Literal["number", "date", "time"]) -> float:
        return self.raw.share(header, content)

    def _is_filled(self, header: str) -> bool:
        return bool(self.raw.columns[header].codes.any())

    def _is_number(self, header: str) -> bool:
        return self._share(header, "number") > _MOSTLY

    def _is_measure(self, header: str) -> bool:
        return without_unit(self.sample, header).share(header, "number") > _MOSTLY or self._is_number(header)

    def _is_date(self, header: str) -> bool:
        return self._share(header, "date") > _MOSTLY

    def _may_be_date(self, header: str) -> bool:
        """Only a header that says so makes a number a spreadsheet's day number."""
        return self._share(header, "date") > 0 or (
            vocabulary.names_a_date(header) and self._is_filled(header)
        )

    def _has_few_values(self, header: str) -> bool:
        return 0 < len(self._values(header)) <= MOST_MEANINGS

    def _has_written_hours(self, header: str) -> bool:
        return any(vocabulary.written_hours(text) >= 0 for text in self.raw.samples(header, 10))

    def _is_count(self, header: str) -> bool:
        """Neither a weight in kilograms nor the number of the row."""
        unit = normalise(split_unit(header)[1])
        values = self.raw.samples(header, 4)
        numbers_rows = values == ["1", "2", "3", "4"] and not self._repeats(header)
        return self._is_number(header) and unit in ("", "szt", "pcs", "units") and not numbers_rows

    def _hints_at_events(self, header: str) -> bool:
        return self._has_few_values(header) and any(
            vocabulary.word_meaning(value) == "preventive"
            or (vocabulary.word_meaning(value) and " " not in value)
            for value in self._values(header)
        )

    def _mentions_censoring(self, header: str) -> bool:
        meanings = map(vocabulary.word_meaning, self._values(header))
        return self._has_few_values(header) and not {"end", "working"}.isdisjoint(meanings)

    def _names_faults(self, header: str) -> bool:
        values = self._values(header)
        return self._is_filled(header) and not (
            values and all(vocabulary.guess_meanings(header, values, life_data=True).values())
        )

    def _tells_failures(self, header: str | None) -> bool:
        """Whether most of a column's values are words such as failure, planned and end."""
        if header is None or not self._has_few_values(header):
            return False
        values = self._values(header)
        by_name = vocabulary.ranked([header], "status") or normalise(header).startswith(
            ("plan", "prevent", "sched")
        )
        if not by_name and not any(vocabulary.word_meaning(value) for value in values):
            return False
        meanings = list(vocabulary.guess_meanings(header, values, life_data=True).values())
        known = [meaning for meaning in meanings if meaning]
        return len(known) > len(meanings) / 2 and (
            bool(by_name) or ("failure" in known and len(set(known)) > 1)
        )


def is_no_column(name: str) -> bool:
    return name.casefold() in (NO_COLUMN, "none")
