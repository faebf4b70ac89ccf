"""The files, and the user's say in how they are read."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import date

from dashboard.tables import ReadOptions, SourceFile

NO_COLUMN = "(none)"

# What a column can be for: its label and its help.
ROLES = {
    "vehicle": ("Vehicle", "The column that names the vehicle."),
    "component": ("Component", "The column that names what failed. Without one, all rows are one component."),
    "date": ("Date", "The column with the day of the event."),
    "odometer": ("Odometer", "The column with the reading of a distance or hour meter."),
    "age": ("Age", "The column with the vehicle's age, where the log holds every event since it was new."),
    "event": (
        "Kind of event",
        "The column that tells failures from planned work. Without one, all are failures.",
    ),
    "downtime": ("Downtime", "The column with the time that each failure cost."),
    "cost": ("Cost", "The column with the cost of each record."),
    "time": ("Lifetime", "The column with the time or distance that each part lasted."),
    "status": (
        "Failed or not",
        "The column that tells failed parts from working ones. Without one, all failed.",
    ),
    "count": ("Number of parts", "The column with the number of parts that each row stands for."),
    "state": ("State", "The column that says what the vehicle was doing."),
    "start": ("Start", "The column with the date and time at which the state began."),
    "start_time": ("Start, time of day", "Where the time of day has a column of its own."),
    "end": (
        "End",
        "The column with the date and time at which the state ended. Without one, the next start.",
    ),
    "end_time": ("End, time of day", "Where the time of day has a column of its own."),
}


Filters = tuple[tuple[str, tuple[str, ...]], ...]


@dataclass(frozen=True)
class Reading:
    """The files and how to read them. It keys the caches, so a change of view refits nothing."""

    files: tuple[SourceFile, ...]
    options: ReadOptions
    kind: str
    clock: str
    columns: tuple[tuple[str, str], ...]  # (role, header), as chosen by the user
    meanings: tuple[tuple[str, str], ...]
    unknown_vehicles: tuple[str, ...]
    misspelt: tuple[str, ...]
    only: Filters
    without: Filters
    since: date | None
    until: date | None
    observed_until: date | None
    confidence: float
