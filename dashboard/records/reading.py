"""The files, and the user's say in how they are read."""

from __future__ import annotations

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from functools import partial
from typing import Any

from dashboard.records.grouping import GroupRules
from dashboard.records.life_data_columns import LIFE_ROLES
from dashboard.tables import ReadOptions, SourceFile

NO_COLUMN = "(none)"
ONE_VEHICLE = "(one vehicle)"

# What a column can be for: its label and its help.
ROLES = {
    "vehicle": ("Vehicle", "The column that names the vehicle, or “one” if all rows are of one vehicle."),
    "component": ("Component", "The column that names what failed. Free text is grouped into systems."),
    "text": ("Description", "The column that describes the work in people's own words."),
    "position": ("Position", "The column that says where on the vehicle, such as front left."),
    "date": ("Date", "The column with the day of the event."),
    "odometer": ("Odometer", "The column with the reading of a distance or hour meter."),
    "age": ("Age", "The column with the vehicle's age, where the log holds every event since it was new."),
    "order": ("Order number", "Lines that share it are one order."),
    "event": (
        "Kind of event",
        "The column that tells failures from planned work. Without one, all are failures.",
    ),
    "reason": ("Reason", "The column that tells wear from accidents and vandalism."),
    "order_status": ("Order status", "The column that says which orders were cancelled."),
    "downtime": ("Downtime", "The column with the time that each failure cost."),
    "down_from": ("Out of service from", "With the next column, it gives the downtime where no column does."),
    "down_until": ("Back in service", "The column with the date and time at which the vehicle was back."),
    "cost": ("Cost", "The column with the cost of each record."),
    "depot": ("Depot", "The column with the depot or garage."),
    "vehicle_type": ("Vehicle type", "The column with the vehicle's type or model."),
    "department": ("Department", "The column with the department that runs the vehicle."),
    **LIFE_ROLES,
    "state": ("State", "The column that says what the vehicle was doing."),
    "start": ("Start", "The column with the date and time at which the state began."),
    "start_time": ("Start, time of day", "Where the time of day has a column of its own."),
    "end": (
        "End",
        "The column with the date and time at which the state ended. Without one, the next start.",
    ),
    "end_time": ("End, time of day", "Where the time of day has a column of its own."),
}

Pairs = tuple[tuple[str, str], ...]
Filters = tuple[tuple[str, tuple[str, ...]], ...]


@dataclass(frozen=True)
class Reading:
    """The files and how to read them; what is left empty is guessed. It keys the cache."""

    files: tuple[SourceFile, ...]
    options: ReadOptions = field(default_factory=ReadOptions)
    kind: str = ""
    clock: str = ""
    columns: Pairs = ()  # (role, header)
    added_costs: tuple[str, ...] = ()  # headers
    line_costs: str = ""  # "add", or "once" where each line repeats its order's cost
    currency: str = ""
    downtime_unit: str = ""
    meanings: Pairs = ()  # (value, meaning)
    included: tuple[str, ...] = ()  # causes that count as failures after all
    unknown_vehicles: tuple[str, ...] = ()
    real_vehicles: tuple[str, ...] = ()  # that look like placeholders
    still_in_fleet: tuple[str, ...] = ()  # that look as if they had left
    misspelt: tuple[str, ...] = ()
    rules: GroupRules = field(default_factory=GroupRules)
    only: Filters = ()
    without: Filters = ()
    since: date | None = None
    until: date | None = None
    observed_until: date | None = None
    inspections: bool | None = None  # life data's failures were found at them; None until the user says
    confidence: float = 0.95
    bounds: str = "wald"

    @classmethod
    def of_files(cls, contents: Mapping[str, bytes], **settings: Any) -> Reading:
        """From each file's name and bytes."""
        files = tuple(
            SourceFile(name, hashlib.sha256(data).hexdigest(), partial(bytes, data))
            for name, data in contents.items()
        )
        return cls(files, **settings)
