"""The settings and the examples of the forecast."""

from __future__ import annotations

from typing import Any

from core.forecast.fleet import LONGEST_HORIZON, MOST_VEHICLES, SHORTEST_HORIZON
from dashboard.analyses.framework.description import Example
from dashboard.analyses.framework.settings import Settings, setting
from dashboard.tables.spec import Choice

DEFAULT_FLEET = 100
SLIDERS = {"fewer_faults": "faults", "faster_repairs": "repair time", "shorter_breaks": "breaks"}
RATES_GIVEN = "rates"
HOURS_OF_CHANCES = {"hourly-chances": 1.0, "daily-chances": 24.0}
NUMBERS = (
    Choice("hourly-chances", "Chances of being there an hour later"),
    Choice("daily-chances", "Chances of being there a day later"),
    Choice(RATES_GIVEN, "Rates per hour"),
)


def _slider(label: str, help: str) -> Any:
    return setting(
        label,
        "number",
        unit="%",
        help=help,
        minimum=0,
        below=100,
        default="0",
        place="report",
        slider=(0, 90, 5),
    )


def _states(label: str, help: str) -> Any:
    return setting(
        label, "id", help=f"{help} Guessed from the names until you choose.", place="report", many=True
    )


class ForecastSettings(Settings):
    hours: float = setting(
        "Look ahead",
        "number",
        unit="hours",
        help="The horizon: 24 for a day, 168 for a week.",
        minimum=SHORTEST_HORIZON,
        maximum=LONGEST_HORIZON,
        default="24",
    )
    fleet_size: int | None = setting(
        "Fleet size",
        "integer",
        unit="vehicles",
        help=f"Empty means the sum of the vehicles now, or {DEFAULT_FLEET} where they are not counted.",
        minimum=1,
        maximum=MOST_VEHICLES,
        placeholder=f"as counted, or {DEFAULT_FLEET}",
    )
    time_now: float | None = setting(
        "Time of day now",
        "number",
        unit="hours",
        help="Such as 22:30. It matters where rates are given by hour of the day.",
        minimum=0,
        maximum=24,
        placeholder="0:00",
        place="report",
    )
    start: str = setting(
        "All vehicles start in",
        "id",
        help="By default the first state. Counts of the vehicles now take its place.",
        place="report",
    )
    running: tuple[str, ...] = _states("Counts as running", "The states whose vehicles the answer counts.")
    repairs: tuple[str, ...] = _states(
        "Counts as a repair", "A move into one of these from any other state is a fault."
    )
    breaks: tuple[str, ...] = _states("Counts as a break", "The states in which a sound vehicle waits.")
    fewer_faults: float = _slider(
        "Fewer repeat faults",
        "The part of all faults that no longer happens, say because repairs are right first time.",
    )
    faster_repairs: float = _slider("Faster repairs", "By how much every repair is shorter on average.")
    shorter_breaks: float = _slider("Shorter breaks", "By how much every break is shorter on average.")
    numbers: str | None = setting(
        "The table holds",
        "choice",
        choices=NUMBERS,
        help="A table in which each state's numbers add up to 1 holds chances. Say over what time.",
        placeholder="rates",
        expert=True,
    )
    stays: str = setting(
        "Stays at the start",
        "choice",
        help="For states with a spread. Automatic: under way for counted vehicles, else just begun.",
        choices=(
            Choice("automatic", "Automatic"),
            Choice("begun", "Have just begun"),
            Choice("under-way", "Are under way"),
        ),
        default="automatic",
        expert=True,
    )
    coverage: float = setting(
        "The likely range holds",
        "number",
        unit="%",
        help="The chance that the number running lies within the band.",
        minimum=50,
        maximum=99.9,
        default="90",
        expert=True,
    )
    shown: str = setting("Variant", "id", place="report", option=False, view=True)
    measure: str = setting(
        "Show",
        "choice",
        choices=(Choice("vehicles", "Vehicles"), Choice("share", "Probability")),
        default="vehicles",
        place="report",
        option=False,
        view=True,
    )


_SOURCE = "an illustrative four-state bus model by B. Landowski, M. Woropay and D. Perczyński"

EXAMPLES = (
    Example(
        "buses",
        "City buses, in three variants",
        f"Every rate is published, in {_SOURCE}. The variant names and the fleet of 100 are assumed. "
        "The rates of “Night service” lengthen Running, so shorter breaks do not reproduce it.",
        {"rates": "forecast-rates.csv"},
    ),
    Example(
        "morning",
        "A bad morning at the depot",
        f"Today's rates are published, in {_SOURCE}. The counts, spreads and changes are made up.",
        {
            "rates": "forecast-today.csv",
            "states": "forecast-states.csv",
            "changes": "forecast-changes.csv",
        },
        {"hours": "12"},
    ),
)
