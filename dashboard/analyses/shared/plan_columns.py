"""The columns and settings of every analysis that plans service intervals."""

from __future__ import annotations

from dashboard.analyses.framework.description import Setting
from dashboard.tables.spec import Choice, Column

_LARGEST = 1e15

# fmt: off
SEVERITY_LEVELS = (
    Choice("green", "green: negligible injury, low damage", ("zielony", "zielona", "zielone"), "#4c9a52"),
    Choice("blue", "blue: injury, measurable damage", ("niebieski", "niebieska", "niebieskie"), "#3b7dd8"),
    Choice("yellow", "yellow: severe injury, significant damage", ("żółty", "żółta", "żółte"), "#f2d024"),
    Choice(
        "orange", "orange: a death, high damage", ("pomarańczowy", "pomarańczowa", "pomarańczowe"), "#ee8424"
    ),
    Choice("red", "red: several deaths, very high damage", ("czerwony", "czerwona", "czerwone"), "#cf3030"),
)

CODE = Column(
    "code", "Code", "id", required=True, unique=True,
    aliases=(
        "id", "component code", "component id", "part code", "part number", "part no", "symbol", "kod",
        "oznaczenie", "kod elementu", "symbol elementu", "kod podzespołu", "identyfikator", "skrót",
    ),
    help="A short name of your own, different in every row.",
)
NAME = Column(
    "name", "Name",
    aliases=(
        "component", "component name", "part", "part name", "description", "nazwa", "element", "podzespół",
        "nazwa elementu", "nazwa podzespołu", "komponent", "część", "nazwa części", "opis",
    ),
)
COST = Column(
    "cost", "Service cost", "number", required=True, unit="{currency}", minimum=0, maximum=_LARGEST,
    aliases=(
        "cost of service", "maintenance cost", "preventive cost", "replacement cost", "price", "koszt",
        "koszty", "koszt obsługi", "koszt serwisu", "koszt wymiany", "koszt przeglądu", "koszt czynności",
        "cena",
    ),
    help="What one planned service of this component costs, in money or in lost time.",
)
# fmt: on


def optional_amount(
    name: str, label: str, unit: str, explanation: str, placeholder: str, expert: bool = False
) -> Setting:
    """An optional number above zero."""
    return Setting(
        name,
        label,
        "number",
        unit=unit,
        help=explanation,
        above=0,
        maximum=_LARGEST,
        placeholder=placeholder,
        expert=expert,
    )


STEP = optional_amount(
    "step",
    "Step",
    "{work_unit}",
    "Intervals are whole multiples of this: 7 gives whole weeks. By default 1, or more for very long limits.",
    "automatic",
    expert=True,
)
HORIZON = optional_amount(
    "horizon",
    "Planning horizon",
    "{work_unit}",
    "No interval is longer than this. By default 20 years where the unit is time, and none otherwise.",
    "20 years, in a time unit",
    expert=True,
)
FLEET_SIZE = Setting(
    "fleet_size", "Vehicles in the fleet", "integer", minimum=1, maximum=1_000_000, placeholder="not given"
)
