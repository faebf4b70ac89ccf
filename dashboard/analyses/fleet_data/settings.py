"""What the user can set, and the part of it that decides how the records are read."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from core.lifetimes import Family
from dashboard.analyses.framework.description import Case, Setting
from dashboard.analyses.shared.labels import WORK_UNIT
from dashboard.records.reading import ROLES, Reading
from dashboard.tables import Choice, ReadOptions

BEST = "best"

KINDS = (
    Choice("events", "Event log: failures and services"),
    Choice("life", "Life data: one lifetime a row"),
    Choice("states", "State log: what each vehicle was doing"),
)
CLOCKS = (Choice("date", "Date"), Choice("odometer", "Odometer"), Choice("age", "Age from new"))
MEANINGS = (
    Choice("failure", "Failure"),
    Choice("preventive", "Planned replacement", ("planned",)),
    Choice("end", "Still working: end of observation", ("censored",)),
    Choice("ignore", "Leave these rows out"),
)


def _placed(name: str, label: str, kind: Any = "text", **details: Any) -> Setting:
    return Setting(name, label, kind, place="report", **details)


SETTINGS = (
    _placed("kind", "Kind of file", "choice", choices=KINDS, help="Guessed from the columns when left out."),
    _placed("clock", "Life is measured by", "choice", choices=CLOCKS, help="For a log with several of them."),
    *(_placed(role, label, help=text) for role, (label, text) in ROLES.items()),
    _placed(
        "meaning",
        "Meaning",
        "choice",
        choices=MEANINGS,
        keyed=True,
        help="What a kind of event or a status means.",
    ),
    _placed(
        "unknown_vehicle",
        "Numbers that mean “vehicle unknown”",
        "id",
        many=True,
        help="Rows with such a number are skipped.",
    ),
    _placed(
        "misspelt",
        "Tick the names that are misspelt",
        many=True,
        help="A component name that looks misspelt, to be counted with the commoner name that it resembles.",
    ),
    _placed("filter_column", "Filter by column", view=True, option=False),
    _placed("only", "Only", keyed=True, many=True, help="Keep only the rows with this value in a column."),
    _placed(
        "without", "Without", keyed=True, many=True, help="Leave out the rows with this value in a column."
    ),
    _placed("since", "From date", "date", placeholder="yyyy-mm-dd", help="Leave out earlier rows."),
    _placed("until", "To date", "date", placeholder="yyyy-mm-dd", help="Leave out later rows."),
    _placed(
        "observed_until",
        "Records complete until",
        "date",
        placeholder="the log's last date",
        help="The day of the export, if that is well after the last record. Parts kept working until then.",
    ),
    _placed(
        "work_unit",
        WORK_UNIT.label,
        placeholder="from the header",
        help="A label for the lifetimes or readings, such as km or hours. A dated log is always in days.",
    ),
    _placed("shown", "Show", view=True, help="The component or state whose fits are shown in full."),
    _placed("list_skipped", "List skipped rows", "flag", view=True, help="Name each with its reason."),
    _placed(
        "family",
        "Distribution",
        "choice",
        choices=(Choice(BEST), *(Choice(family.value) for family in Family)),
        keyed=True,
        help="Use this distribution for a component or state, in place of the one that fits best.",
    ),
    _placed(
        "repeat_within",
        "A repeat fault comes within",
        "number",
        above=0,
        maximum=1e15,
        help="In the unit of life. By default 7 days, or a tenth of the typical lifetime in other units.",
    ),
    _placed("carry", "Plan only these (with none ticked, all)", many=True, option=False),
    _placed(
        "available",
        "States in which a vehicle is available",
        many=True,
        option=False,
        help="Working or ready to work. You can change this on the next page too.",
    ),
    Setting(
        "confidence",
        "Confidence of the bounds",
        "number",
        unit="%",
        default="95",
        minimum=50,
        maximum=99.99,
        expert=True,
        help="Higher confidence gives wider bounds, and needs more failures for a verdict.",
    ),
    Setting(
        "decimal",
        "Decimal mark",
        "choice",
        choices=(Choice("point", "Point: 1,234.5"), Choice("comma", "Comma: 1.234,5")),
        placeholder="from the file",
        expert=True,
    ),
    Setting(
        "date_order",
        "Order of dates",
        "choice",
        choices=(
            Choice("day-first", "Day first: 31/12/2024"),
            Choice("month-first", "Month first: 12/31/2024"),
        ),
        placeholder="from the file",
        expert=True,
    ),
    Setting(
        "encoding", "Text encoding", placeholder="from the file", expert=True, help="Such as windows-1250."
    ),
    Setting("sheet", "Sheet", placeholder="all with the same header", expert=True),
)

_READ_OPTIONS = ("decimal", "date_order", "encoding", "sheet")
_STATES_ONLY = ("state", "start", "start_time", "end", "end_time")
_SHARED = ("vehicle", "cost", "unknown_vehicle", "only", "without", "since", "until", "family", "confidence")
STATES_OPTIONS = (*_STATES_ONLY, *_SHARED, "shown", "list_skipped")
LIFETIMES_OPTIONS = tuple(
    setting.name for setting in SETTINGS if setting.option and setting.name not in _STATES_ONLY
)


def reading_of(case: Case) -> Reading:
    given = case.settings
    answers: dict[str, Any] = {name: given[name] or "" for name in _READ_OPTIONS}
    return Reading(
        files=tuple(case.files),
        options=ReadOptions(**answers),
        kind=given["kind"] or "",
        clock=given["clock"] or "",
        columns=tuple((role, given[role]) for role in ROLES if given[role]),
        meanings=_entries(given["meaning"]),
        unknown_vehicles=given["unknown_vehicle"],
        misspelt=given["misspelt"],
        only=_entries(given["only"]),
        without=_entries(given["without"]),
        since=given["since"],
        until=given["until"],
        observed_until=given["observed_until"],
        confidence=given["confidence"] / 100,
    )


def _entries(keyed: Mapping[str, Any]) -> tuple[tuple[str, Any], ...]:
    return tuple((key, value) for key, value in keyed.items() if value)
