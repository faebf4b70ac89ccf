"""The hazard register: one row for each component."""

from __future__ import annotations

from core.maintenance.grid import MOST_COMPONENTS
from dashboard.analyses.maintenance.lifetime_columns import LIFETIME_COLUMNS, LIFETIME_SIZE
from dashboard.tables.spec import Choice, Column, TableSpec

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

_DISTRIBUTION, _MEAN, _STD, _SHAPE, _SCALE = LIFETIME_COLUMNS

COMPONENTS = TableSpec(
    "components",
    "Components and hazards",
    (
        CODE,
        NAME,
        Column(
            "action", "Work",
            aliases=(
                "task", "activity", "service action", "maintenance action", "czynność", "czynność obsługowa",
                "działanie", "zabieg", "rodzaj obsługi", "zakres prac",
            ),
            help="What a service does, such as replace or adjust. It leaves the component as good as new.",
        ),
        Column(
            "hazard", "Hazard",
            aliases=(
                "hazard description", "failure effect", "zagrożenie", "opis zagrożenia", "nazwa zagrożenia",
            ),
            help="What happens when the component fails.",
        ),
        _DISTRIBUTION,
        _MEAN,
        _STD,
        Column(
            "severity", "Severity", "number", required=True, minimum=0, maximum=1e6, choices=SEVERITY_LEVELS,
            aliases=(
                "severity level", "harm", "consequence", "consequences", "dotkliwość", "ciężkość", "skutki",
                "poziom skutków", "dotkliwość skutków", "ciężkość skutków", "wielkość strat", "poziom strat",
                "poziom szkód", "poziom dotkliwości", "ważność", "waga skutków",
            ),
            help="How bad a failure is: a number, or green (0.25), blue (0.375), yellow (0.5), orange "
            "(0.625) or red (1).",
        ),
        COST,
        Column(
            "failure_cost", "Failure cost", "number", unit="{currency}", minimum=0, maximum=_LARGEST,
            aliases=(
                "cost of failure", "breakdown cost", "corrective cost", "koszt awarii", "koszt uszkodzenia",
                "koszt naprawy", "koszt usterki",
            ),
            help="Optional. All that one failure costs: the repair, the new part and the disruption.",
        ),
        Column(
            "current_interval", "Interval today", "number", unit="{work_unit}", above=0, maximum=_LARGEST,
            aliases=(
                "today's interval", "existing interval", "present interval", "obecny interwał",
                "aktualny interwał", "obecny okres", "obecny okres obsługi", "dotychczasowy interwał",
            ),
            help="Optional. How often you service it now. Leave it empty if you wait until it fails.",
        ),
        Column(
            "limit", "Fixed limit", "number", unit="{work_unit}", above=0, maximum=_LARGEST, expert=True,
            aliases=(
                "max interval", "maximum interval", "legal limit", "maker's interval", "maker's limit",
                "manufacturer interval", "resurs", "maksymalny interwał", "okres maksymalny",
                "limit producenta",
            ),
            help="Optional. A maker's or legal interval. It replaces the limit computed from the risk.",
        ),
        _SHAPE,
        _SCALE,
        Column(
            "shape_error", "Shape uncertainty", "number", minimum=0, maximum=100, expert=True,
            aliases=("błąd kształtu", "niepewność kształtu"),
            help="The standard error of the shape's logarithm: 0.1 is about ±10%. Fleet data fills it in.",
        ),
        Column(
            "scale_error", "Life uncertainty", "number", minimum=0, maximum=100, expert=True,
            aliases=("scale uncertainty", "błąd skali", "niepewność skali", "niepewność trwałości"),
            help="The standard error of the scale's logarithm: 0.1 is about ±10%. Fleet data fills it in.",
        ),
        Column(
            "error_correlation", "Uncertainty correlation", "number", minimum=-1, maximum=1, expert=True,
            aliases=("korelacja błędów",),
            help="The correlation of the two uncertainties. Fleet data fills it in.",
        ),
        Column(
            "exposure", "Exposure", "number", minimum=0, maximum=1e6, expert=True,
            aliases=("ekspozycja", "narażenie"),
            help="Optional. A further risk score, higher where more people are exposed.",
        ),
        Column(
            "detectability", "Detectability", "number", minimum=0, maximum=1e6, expert=True,
            aliases=("detection", "wykrywalność"),
            help="Optional. A further risk score, higher where a failure is harder to notice in time.",
        ),
    ),
    help="One row for each component: how long it lasts, how bad its failure is and what a service costs.",
    max_rows=MOST_COMPONENTS,
    any_of=(LIFETIME_SIZE,),
)
# fmt: on
