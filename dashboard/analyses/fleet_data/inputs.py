"""What the user can set, and the part of it that decides how the records are read."""

from __future__ import annotations

from collections.abc import Mapping
from datetime import date
from typing import Any

from core.lifetimes import Bounds, Family
from dashboard.analyses.fleet_data.model_inputs import ModelSettings
from dashboard.analyses.fleet_data.overview_settings import GroupSettings
from dashboard.analyses.framework.description import Case
from dashboard.analyses.framework.settings import Settings, setting
from dashboard.analyses.shared.labels import WORK_UNIT
from dashboard.records import Reading
from dashboard.records.causes import SET_APART_NAMES
from dashboard.records.guessing import KIND_ROLES
from dashboard.records.life_data_status import STATUS_MEANINGS
from dashboard.records.meanings import MEANINGS
from dashboard.records.reading import ROLES
from dashboard.tables import Choice, ReadOptions

BEST = "best"
KINDS = (
    Choice("events", "Event log: failures and services"),
    Choice("life", "Life data: one lifetime a row"),
    Choice("states", "State log: what each vehicle was doing"),
)
CLOCKS = (Choice("date", "Date"), Choice("odometer", "Odometer"), Choice("age", "Age from new"))
# Files that a command takes beside the log. On the page they are told apart by their content.
COMPANIONS = {
    "register": "a file with a row for each vehicle: vehicle, in_service, retired, type",
    "codes": "a file with each code of the log and its name",
}


def _placed(label: str, kind: Any = "text", **details: Any) -> Any:
    return setting(label, kind, place="report", **details)


class ColumnSettings(Settings):
    """A setting for each role that a column can have, which holds the column's header."""


for _role, (_label, _help) in ROLES.items():
    setattr(ColumnSettings, _role, _placed(_label, help=_help))


class ReadingSettings(ColumnSettings, GroupSettings):
    kind: str | None = _placed(
        "Kind of file", "choice", choices=KINDS, help="Guessed from the columns when left out."
    )
    clock: str | None = _placed(
        "Life is measured by", "choice", choices=CLOCKS, help="For a log with several of them."
    )
    added_cost: tuple[str, ...] = _placed(
        "Added to the cost", many=True, help="Further columns of cost, such as parts beside labour."
    )
    line_costs: str | None = _placed(
        "Costs of an order's lines",
        "choice",
        choices=(Choice("add", "They add up"), Choice("once", "Each line repeats the order's cost")),
    )
    currency: str = _placed(
        "Currency", placeholder="from the file", help="A label for the costs. Nothing is converted."
    )
    downtime_unit: str | None = _placed(
        "Downtime is in",
        "choice",
        choices=tuple(Choice(unit, unit.capitalize()) for unit in ("minutes", "hours", "days")),
        placeholder="from the header, else hours",
    )
    meaning: Mapping[str, str] = _placed(
        "Meaning",
        "choice",
        choices=tuple({choice.value: choice for choice in (*STATUS_MEANINGS, *MEANINGS)}.values()),
        keyed=True,
        help="What a kind of event, a reason or a status means.",
    )
    include: tuple[str, ...] = _placed(
        "Count as failures after all",
        "choice",
        choices=tuple(Choice(cause.value, name) for cause, name in SET_APART_NAMES.items()),
        many=True,
        help="Otherwise these are set apart: they cost money, but end no part's life.",
    )
    unknown_vehicle: tuple[str, ...] = _placed(
        "Numbers that mean “vehicle unknown”", "id", many=True, help="Such rows belong to no vehicle."
    )
    real_vehicle: tuple[str, ...] = _placed(
        "Real vehicles that look like placeholders", "id", many=True, help="Such as a vehicle numbered 0."
    )
    still_in_fleet: tuple[str, ...] = _placed(
        "Still in the fleet",
        "id",
        many=True,
        help="A vehicle that has had no order for long, but has not left.",
    )
    misspelt: tuple[str, ...] = _placed(
        "Tick the names that are misspelt",
        many=True,
        help="A component name that looks misspelt, to be counted with the commoner name that it resembles.",
    )
    filter_column: str = _placed("Filter by column", view=True, option=False)
    only: Mapping[str, tuple[str, ...]] = _placed(
        "Only", keyed=True, many=True, help="Keep only the rows with this value in a column."
    )
    without: Mapping[str, tuple[str, ...]] = _placed(
        "Without", keyed=True, many=True, help="Leave out the rows with this value in a column."
    )
    since: date | None = _placed(
        "From date", "date", placeholder="yyyy-mm-dd", help="Leave out earlier rows."
    )
    until: date | None = _placed("To date", "date", placeholder="yyyy-mm-dd", help="Leave out later rows.")
    observed_until: date | None = _placed(
        "Records complete until",
        "date",
        placeholder="the log's last date",
        help="The day of the export, if that is well after the last record. Parts kept working until then.",
    )
    work_unit: str = _placed(
        WORK_UNIT.label,
        placeholder="from the header",
        help="A label for the lifetimes or readings, such as km or hours. A dated log is always in days.",
    )
    inspections: bool | None = _placed(
        "Failures were found at inspections",
        "flag",
        help="In life data: each failure happened at some time since the age before it in the file.",
    )
    list_skipped: bool | None = _placed(
        "List skipped rows", "flag", view=True, help="Name each with its reason."
    )
    confidence: float = setting(
        "Confidence of the bounds",
        "number",
        unit="%",
        default="95",
        minimum=50,
        maximum=99.99,
        expert=True,
        help="Higher confidence gives wider bounds, and needs more failures for a verdict.",
    )
    bounds: str | None = setting(
        "Kind of bounds",
        "choice",
        choices=(Choice(Bounds.LIKELIHOOD.value, "Likelihood ratio"), Choice(Bounds.WALD.value, "Wald")),
        placeholder="Wald",
        expert=True,
        help="Likelihood-ratio bounds keep their confidence with few failures. Wald bounds do not.",
    )
    decimal: str | None = setting(
        "Decimal mark",
        "choice",
        choices=(Choice("point", "Point: 1,234.5"), Choice("comma", "Comma: 1.234,5")),
        placeholder="from the file",
        expert=True,
    )
    date_order: str | None = setting(
        "Order of dates",
        "choice",
        choices=(
            Choice("day-first", "Day first: 31/12/2024"),
            Choice("month-first", "Month first: 12/31/2024"),
        ),
        placeholder="from the file",
        expert=True,
    )
    encoding: str = setting(
        "Text encoding", placeholder="from the file", expert=True, help="Such as windows-1250."
    )
    sheet: str = setting("Sheet", placeholder="all with the same header", expert=True)

    @property
    def columns(self) -> dict[str, str]:
        return {role: header for role in ROLES if (header := getattr(self, role))}


class FleetSettings(ReadingSettings):
    shown: str = _placed("Show", view=True, help="The component or state whose fits are shown in full.")
    family: Mapping[str, str] = _placed(
        "Distribution",
        "choice",
        choices=(Choice(BEST), *(Choice(family.value) for family in Family)),
        keyed=True,
        help="Use this distribution for a component or state, in place of the one that fits best.",
    )
    repeat_within: float | None = _placed(
        "A repeat fault comes within",
        "number",
        above=0,
        maximum=1e15,
        help="In the unit of life. By default 7 days, or a tenth of the typical lifetime in other units.",
    )
    carry: tuple[str, ...] = _placed("Plan only these (with none ticked, all)", many=True, option=False)
    available: tuple[str, ...] = _placed(
        "States in which a vehicle is available",
        many=True,
        option=False,
        help="Working or ready to work. You can change this on the next page too.",
    )


SETTINGS = (*FleetSettings.declared(), *ModelSettings.declared())

_STATES_ONLY = tuple(role for role in KIND_ROLES["states"] if role not in KIND_ROLES["events"])
_FILTERS = ("unknown_vehicle", "real_vehicle", "only", "without", "since", "until", "list_skipped")
STATES_OPTIONS = (*KIND_ROLES["states"], *_FILTERS, "family", "confidence", "bounds", "shown")
LIFETIMES_OPTIONS = tuple(each.name for each in SETTINGS if each.option and each.name not in _STATES_ONLY)


def reading_of(case: Case) -> Reading:
    given = ReadingSettings.of(case)
    return Reading(
        files=tuple(case.files),
        options=ReadOptions(given.decimal or "", given.date_order or "", given.encoding, given.sheet),
        kind=given.kind or "",
        clock=given.clock or "",
        columns=tuple(given.columns.items()),
        added_costs=given.added_cost,
        line_costs=given.line_costs or "",
        currency=given.currency,
        downtime_unit=given.downtime_unit or "",
        meanings=_entries(given.meaning),
        included=given.include,
        unknown_vehicles=given.unknown_vehicle,
        real_vehicles=given.real_vehicle,
        still_in_fleet=given.still_in_fleet,
        misspelt=given.misspelt,
        rules=given.rules,
        only=_entries(given.only),
        without=_entries(given.without),
        since=given.since,
        until=given.until,
        observed_until=given.observed_until,
        inspections=given.inspections,
        confidence=given.confidence,
        bounds=given.bounds or Bounds.WALD.value,
    )


def _entries(keyed: Mapping[str, Any]) -> tuple[tuple[str, Any], ...]:
    return tuple((key, value) for key, value in keyed.items() if value)
