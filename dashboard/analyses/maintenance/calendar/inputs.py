"""The vehicles, their parts' last renewals, and the workshop's settings."""

from __future__ import annotations

from collections.abc import Mapping
from datetime import date
from typing import Any

from core.depot.vehicles import MAX_VEHICLES
from dashboard.analyses.framework.settings import Settings, setting
from dashboard.tables.spec import Choice, Column, Kind, TableSpec

WEEKDAYS = tuple(
    Choice(english[:3].lower(), english[:3], (english, polish))
    for english, polish in zip(
        ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"),
        ("poniedziałek", "wtorek", "środa", "czwartek", "piątek", "sobota", "niedziela"),
        strict=True,
    )
)
_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")

_VEHICLE_HEADERS = (
    "vehicle id", "vehicle no", "vehicle number", "fleet number", "fleet no", "bus", "bus no", "tram", "car",
    "locomotive", "registration", "pojazd", "nr pojazdu", "numer pojazdu", "nr boczny", "numer boczny",
    "nr taborowy", "numer taborowy", "nr rejestracyjny", "wagon", "autobus", "tramwaj", "lokomotywa", "id",
    "number", "nr", "numer",
)  # fmt: skip

VEHICLES = TableSpec(
    "vehicles",
    "Vehicles",
    (
        Column("vehicle", "Vehicle", "id", required=True, unique=True, aliases=_VEHICLE_HEADERS),
        Column(
            "last_service", "Last service", "date",
            aliases=(
                "last service date", "date of last service", "last serviced", "last visit", "last inspection",
                "last maintenance", "service date", "ostatni przegląd", "data ostatniego przeglądu",
                "ostatnia obsługa", "data ostatniej obsługi", "ostatni serwis", "data przeglądu",
            ),
            help="The date of the last visit of any kind. If nothing else is known, a full one is next.",
        ),
        Column(
            "last_full_service", "Last full service", "date",
            aliases=(
                "last full service date", "last major service", "last overhaul", "cycle start",
                "ostatni pełny przegląd", "ostatni przegląd główny", "data przeglądu głównego",
                "ostatnia naprawa główna", "ostatni remont", "początek cyklu",
            ),
            help="The date on which every component was last serviced, or new. The cycle starts there.",
        ),
        Column(
            "position", "Position in the cycle", "number", unit="{work_unit}", minimum=0, maximum=1e15,
            aliases=(
                "position in cycle", "cycle position", "since full service", "since last full service",
                "since overhaul", "pozycja", "pozycja w cyklu", "miejsce w cyklu", "przebieg w cyklu",
                "przebieg od przeglądu głównego",
            ),
            help="In place of that date: the time or work since the last full service, on the start date.",
        ),
        Column(
            "daily_use", "Daily use", "number", above=0, maximum=1e12,
            aliases=(
                "use per day", "daily usage", "daily mileage", "daily distance", "daily km", "km per day",
                "daily hours", "hours per day", "przebieg dobowy", "przebieg dzienny", "dzienny przebieg",
                "średni przebieg dobowy", "km na dzień", "km na dobę", "dobowy czas pracy",
            ),
            help="For a plan in km or hours, in that unit: the average over all seven days of the week.",
        ),
        Column(
            "records_from", "In the records since", "date", aliases=("w ewidencji od",),
            help="A part with no renewal on record is taken to be as old as this.",
        ),
    ),
    help="With each vehicle's last service or its position in the cycle, the calendar starts from the facts.",
    required=False,
    max_rows=MAX_VEHICLES,
)  # fmt: skip

RENEWALS = TableSpec(
    "renewals",
    "Parts last renewed",
    (
        Column("vehicle", "Vehicle", "id", required=True, aliases=_VEHICLE_HEADERS),
        Column(
            "component", "Component", "id", required=True, refers_to="components",
            aliases=("code", "part", "component code", "podzespół", "część", "kod"),
            help="Its code or its name in the components table.",
        ),
        Column(
            "renewed", "Last renewed", "date",
            aliases=(
                "last renewal", "replaced", "last replaced", "fitted", "installed", "date", "wymieniono",
                "ostatnia wymiana", "data wymiany", "data",
            ),
            help="The last day on which the part was as new, by plan or after a failure.",
        ),
        Column(
            "inspected", "Last inspected", "date",
            aliases=("last inspection", "ostatnia kontrola", "data kontroli"),
        ),
        Column(
            "recent_failures", "Failures in the last year", "integer", minimum=0, maximum=1e6,
            help="It marks the vehicles on which this part fails more often than on the others.",
        ),
    ),
    help="With these dates the calendar knows the age of every part. Fleet data fills them in from a log.",
    required=False,
    max_rows=200_000,
    any_of=(("renewed", "inspected"),),
)  # fmt: skip


def _in_tab(label: str, kind: Kind = "text", **details: Any) -> Any:
    return setting(label, kind, place="report", **details)


class CalendarSettings(Settings):
    start: date | None = _in_tab(
        "Start date", "date", help="By default the coming Monday, or the Monday after old records end."
    )
    months: int = _in_tab("Calendar length", "integer", unit="months", minimum=1, maximum=60, default="12")
    capacity: float | None = _in_tab(
        "Capacity per working day",
        "number",
        help="How many visits the workshop can take in a day. To plan in hours, enter hours here, and each "
        "package's hours below.",
        minimum=0.001,
        maximum=1e9,
        placeholder="just enough",
    )
    working_days: tuple[str, ...] = _in_tab("Working days", "choice", choices=WEEKDAYS, many=True)
    country: str = _in_tab(
        "Public holidays of", help="A country's name or code, such as PL. The workshop is closed on them."
    )
    region: str = _in_tab("Region", help="A state or province with holidays of its own, such as BY.")
    closed_days: tuple[date, ...] = _in_tab(
        "Other closed days", "date", help="Further dates on which the workshop is closed.", many=True
    )
    package_slots: Mapping[str, float | None] = _in_tab(
        "Hours for a package",
        "number",
        unit="hours",
        help="Workshop hours for the whole visit, shorter packages included. Once given, the capacity is in "
        "hours too. A package left empty takes as long as the one before it.",
        minimum=0.001,
        maximum=1e6,
        keyed=True,
        option=False,
    )
    earliness: float = _in_tab(
        "A visit may come early by",
        "number",
        unit="%",
        help="Of the base interval. Visits come early only to level the load.",
        minimum=0,
        maximum=100,
        default="50",
    )
    skip_within: float = _in_tab(
        "Skip a part renewed within",
        "number",
        unit="%",
        help="Of its interval. It is left on until its next turn, unless that would take it past its limit.",
        minimum=0,
        maximum=100,
        default="25",
    )
    search_seconds: float = _in_tab(
        "Search for better dates for up to",
        "number",
        unit="seconds",
        help="Only where a day is overbooked. The search ends sooner once nothing better can exist.",
        minimum=0,
        maximum=120,
        default="3",
    )
    service_level: float = _in_tab(
        "Spare parts service level",
        "number",
        unit="%",
        help="The chance that a component's parts for a quarter cover all its failures in that quarter.",
        minimum=50,
        maximum=99.99,
        default="95",
    )
    calendar_name: str = _in_tab(
        "Name in Outlook",
        help="Files of one name update each other's events. Give each depot or fleet its own, and keep it.",
        placeholder="Fleet maintenance",
    )
    records_until: date | None = _in_tab("Records end on", "date", option=False)
    vehicle_page: str = _in_tab("Vehicles shown", option=False, view=True)


def day_text(day: date) -> str:
    """``4 Jan 2027``, whatever the server's language."""
    return f"{day.day} {_MONTHS[day.month - 1]} {day.year}"
