"""What the records said when they filled the plan. A cell that differs from it is the user's own."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import asdict, dataclass

from dashboard.tables import cell_text
from dashboard.tables.spec import Cells, Column, TableSpec

CARRIED = TableSpec(
    "carried",
    "What the records said",
    (
        Column("code", "Code", "id"),
        Column("entry", "Entry"),
        Column("value", "Value"),
        Column("source", "Source"),
        Column("error", "Standard error"),
    ),
    required=False,
    max_rows=40_000,
)

# The code under which entries about the whole fleet stand, such as its settings.
FLEET = ""
# Entries that are no column or setting of the plan.
CAVEAT, TYPES_DIFFER, TYPE, FILE = "caveat", "types_differ", "type", "file"
# The share of the repairs that the plan's totals leave out, where it is notable.
LEFT_OUT = "left_out"
# What the rows of the table are, where they are no parts: whole vehicles, or kinds of incident.
ROWS, VEHICLES, INCIDENTS = "rows", "vehicles", "incidents"
# Followed by a column's or a setting's name: the value that the fit took for granted.
FITTED_WITH = "fitted_with_"
# Followed by a column of the vehicles. The code is then a vehicle's.
OF_VEHICLE = "vehicle_"


@dataclass(frozen=True)
class Entry:
    """``entry`` names a column of the component ``code``, or a setting. ``value`` is its cell."""

    code: str
    entry: str
    value: str
    source: str = ""
    error: str = ""  # of a cost, as a share of it

    @property
    def is_of_component(self) -> bool:
        return self.code != FLEET and not self.entry.startswith(OF_VEHICLE)


class Carried:
    def __init__(self, entries: Iterable[Entry] = ()) -> None:
        self.entries = tuple(entries)
        self._by_place = {(each.code, each.entry): each for each in self.entries}

    @classmethod
    def from_rows(cls, rows: Iterable[Cells]) -> Carried:
        return cls(Entry(*(row.get(column.name) or "" for column in CARRIED.columns)) for row in rows)

    def __bool__(self) -> bool:
        return bool(self.entries)

    def rows(self) -> list[Cells]:
        return [asdict(each) for each in self.entries]

    def get(self, code: str, entry: str) -> Entry | None:
        return self._by_place.get((code, entry))

    def value(self, code: str, entry: str) -> str:
        found = self.get(code, entry)
        return found.value if found else ""

    def every(self, entry: str) -> list[Entry]:
        return [each for each in self.entries if each.entry == entry]

    def differs(self, code: str, entry: str, value: str | float | None) -> bool:
        """Whether ``value`` is something other than the records gave, an empty cell included."""
        given, said = value if isinstance(value, str) else cell_text(value), self.value(code, entry)
        try:
            return not math.isclose(float(given), float(said), rel_tol=1e-9)
        except ValueError:
            return given.strip() != said

    def error(self, code: str, entry: str, value: float | None) -> float:
        """The standard error of a cost. A figure of the user's own is taken as exact."""
        found = self.get(code, entry)
        try:
            return float(found.error) if found and not self.differs(code, entry, value) else 0.0
        except ValueError:
            return 0.0
