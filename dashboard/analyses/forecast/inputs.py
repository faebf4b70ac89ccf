"""The settings of the forecast."""

from __future__ import annotations

from core.forecast.fleet import LONGEST_HORIZON, MOST_VEHICLES, SHORTEST_HORIZON
from dashboard.analyses.framework.description import Setting
from dashboard.tables.spec import Choice

DEFAULT_FLEET = 100
SLIDERS = {"fewer_faults": "faults", "faster_repairs": "repair time", "shorter_breaks": "breaks"}


def _slider(name: str, label: str, help: str) -> Setting:
    return Setting(
        name,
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


def _states(name: str, label: str, help: str) -> Setting:
    return Setting(
        name, label, "id", help=f"{help} Guessed from the names until you choose.", place="report", many=True
    )


SETTINGS = (
    Setting(
        "hours",
        "Look ahead",
        "number",
        unit="hours",
        help="The horizon: 24 for a day, 168 for a week.",
        minimum=SHORTEST_HORIZON,
        maximum=LONGEST_HORIZON,
        default="24",
    ),
    Setting(
        "fleet_size",
        "Fleet size",
        "integer",
        unit="vehicles",
        help=f"Empty means the sum of the vehicles now, or {DEFAULT_FLEET} where they are not counted.",
        minimum=1,
        maximum=MOST_VEHICLES,
        placeholder=f"as counted, or {DEFAULT_FLEET}",
    ),
    Setting(
        "start",
        "All vehicles start in",
        "id",
        help="By default the first state. Counts of the vehicles now take its place.",
        place="report",
    ),
    _states("running", "Counts as running", "The states whose vehicles the answer counts."),
    _states("repairs", "Counts as a repair", "A move into one of these from any other state is a fault."),
    _states("breaks", "Counts as a break", "The states in which a sound vehicle waits."),
    _slider(
        "fewer_faults",
        "Fewer repeat faults",
        "The part of all faults that no longer happens, say because repairs are right first time.",
    ),
    _slider("faster_repairs", "Faster repairs", "By how much every repair is shorter on average."),
    _slider("shorter_breaks", "Shorter breaks", "By how much every break is shorter on average."),
    Setting(
        "stays",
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
    ),
    Setting(
        "coverage",
        "The likely range holds",
        "number",
        unit="%",
        help="The chance that the number running lies within the band.",
        minimum=50,
        maximum=99.9,
        default="90",
        expert=True,
    ),
    Setting("shown", "Variant", "id", place="report", option=False, view=True),
    Setting(
        "measure",
        "Show",
        "choice",
        choices=(Choice("vehicles", "Vehicles"), Choice("share", "Probability")),
        default="vehicles",
        place="report",
        option=False,
        view=True,
    ),
)
