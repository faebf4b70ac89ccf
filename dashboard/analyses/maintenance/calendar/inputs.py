"""The vehicle list and the workshop's settings."""

from __future__ import annotations

from datetime import date

from core.depot.vehicles import MAX_VEHICLES
from dashboard.analyses.framework.description import Setting
from dashboard.tables.spec import Choice, Column, TableSpec

WEEKDAYS = tuple(
    Choice(english[:3].lower(), english[:3], (english, polish))
    for english, polish in zip(
        ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"),
        ("poniedziałek", "wtorek", "środa", "czwartek", "piątek", "sobota", "niedziela"),
        strict=True,
    )
)
_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")

VEHICLES = TableSpec(
    "vehicles",
    "Vehicles",
    (
        Column(
            "vehicle", "Vehicle", "id", required=True, unique=True,
            aliases=(
                "vehicle id", "vehicle no", "vehicle number", "fleet number", "fleet no", "bus", "bus no",
                "tram", "car", "locomotive", "registration", "pojazd", "nr pojazdu", "numer pojazdu",
                "nr boczny", "numer boczny", "nr taborowy", "numer taborowy", "nr rejestracyjny", "wagon",
                "autobus", "tramwaj", "lokomotywa", "id", "number", "nr", "numer",
            ),
        ),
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
    ),
    help="With each vehicle's last service or its position in the cycle, the calendar starts from the facts.",
    required=False,
    max_rows=MAX_VEHICLES,
)  # fmt: skip

SETTINGS = (
    Setting(
        "start",
        "Start date",
        "date",
        help="The calendar's first day. By default the coming Monday.",
        place="report",
    ),
    Setting(
        "months",
        "Calendar length",
        "integer",
        unit="months",
        minimum=1,
        maximum=60,
        default="12",
        place="report",
    ),
    Setting(
        "capacity",
        "Capacity per working day",
        "number",
        help="How many visits the workshop can take in a day. To plan in hours, enter hours here, and each "
        "package's hours below.",
        minimum=0.001,
        maximum=1e9,
        placeholder="just enough",
        place="report",
    ),
    Setting("working_days", "Working days", "choice", choices=WEEKDAYS, many=True, place="report"),
    Setting(
        "closed_days",
        "Holidays",
        "date",
        help="Dates on which the workshop is closed.",
        many=True,
        place="report",
    ),
    Setting(
        "package_slots",
        "Hours for a package",
        "number",
        unit="hours",
        help="Workshop hours for the whole visit, shorter packages included. Once given, the capacity is in "
        "hours too. A package left empty takes as long as the one before it.",
        minimum=0.001,
        maximum=1e6,
        keyed=True,
        place="report",
        option=False,
    ),
    Setting(
        "earliness",
        "A visit may come early by",
        "number",
        unit="%",
        help="Of the base interval. Visits come early only to level the load.",
        minimum=0,
        maximum=100,
        default="50",
        place="report",
    ),
    Setting(
        "service_level",
        "Spare parts service level",
        "number",
        unit="%",
        help="The chance that a component's parts for a quarter cover all its failures in that quarter.",
        minimum=50,
        maximum=99.99,
        default="95",
        place="report",
    ),
    Setting("vehicle_page", "Vehicles shown", place="report", option=False, view=True),
)


def day_text(day: date) -> str:
    """``4 Jan 2027``, whatever the server's language."""
    return f"{day.day} {_MONTHS[day.month - 1]} {day.year}"
