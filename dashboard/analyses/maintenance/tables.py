"""The hazard register: one row for each component."""

from __future__ import annotations

from dataclasses import replace

from core.maintenance.components import MOST_PER_VEHICLE
from core.maintenance.grid import MOST_COMPONENTS
from dashboard.analyses.shared.lifetime_columns import LIFETIME_COLUMNS, LIFETIME_SIZE
from dashboard.analyses.shared.plan_columns import CODE, COST, NAME, SEVERITY_LEVELS
from dashboard.analyses.shared.uncertainty_columns import UNCERTAINTY_COLUMNS
from dashboard.tables.spec import Column, TableSpec

_LARGEST = 1e15

# fmt: off
_DISTRIBUTION, _MEAN, _STD, _SHAPE, _SCALE = LIFETIME_COLUMNS

COMPONENTS = TableSpec(
    "components",
    "Components and hazards",
    (
        CODE,
        NAME,
        Column(
            "action", "Work", expert=True,
            aliases=(
                "task", "activity", "service action", "maintenance action", "czynność", "czynność obsługowa",
                "działanie", "zabieg", "rodzaj obsługi", "zakres prac",
            ),
            help="What a service does, such as replace or adjust. It leaves the component as good as new.",
        ),
        Column(
            "hazard", "Hazard", expert=True,
            aliases=(
                "hazard description", "failure effect", "zagrożenie", "opis zagrożenia", "nazwa zagrożenia",
            ),
            help="What happens when the component fails.",
        ),
        replace(_DISTRIBUTION, required=False),
        _MEAN,
        _STD,
        Column(
            "severity", "Severity", "number", minimum=0, maximum=1e6, choices=SEVERITY_LEVELS,
            aliases=(
                "severity level", "harm", "consequence", "consequences", "dotkliwość", "ciężkość", "skutki",
                "poziom skutków", "dotkliwość skutków", "ciężkość skutków", "wielkość strat", "poziom strat",
                "poziom szkód", "poziom dotkliwości", "ważność", "waga skutków",
            ),
            help="How bad a failure is: a number, or green (0.25), blue (0.375), yellow (0.5), orange "
            "(0.625) or red (1). A plan that chooses each part's task takes an empty cell as not rated.",
        ),
        replace(COST, required=False),
        Column(
            "failure_cost", "Failure cost", "number", unit="{currency}", minimum=0, maximum=_LARGEST,
            aliases=(
                "cost of failure", "breakdown cost", "corrective cost", "koszt awarii", "koszt uszkodzenia",
                "koszt naprawy", "koszt usterki",
            ),
            help="Optional. All that one failure costs: the repair, the new part and the disruption, but for "
            "the downtime in the next column.",
        ),
        Column(
            "downtime", "Downtime of a failure", "number", unit="hours", minimum=0, maximum=1e6, expert=True,
            aliases=("downtime hours", "przestój", "czas przestoju"),
            help="Optional. It is added to the failure cost at your price for an hour.",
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
            help="Optional. A maker's or legal interval. It replaces the limit computed from the risk; a "
            "plan that chooses each part's task keeps to both.",
        ),
        Column(
            "per_vehicle", "Parts per vehicle", "integer", minimum=1, maximum=MOST_PER_VEHICLE, expert=True,
            aliases=("number per vehicle", "quantity per vehicle", "sztuk na pojazd", "liczba na pojazd"),
            help="Optional. How many a vehicle has; 1 if empty. Lifetimes and costs are those of one part.",
        ),
        Column(
            "warning_time", "Warning time", "number", unit="{work_unit}", above=0, maximum=_LARGEST,
            expert=True, aliases=("delay time", "p-f interval", "pf interval", "czas ostrzegania"),
            help="Optional. How long, on average, a defect can be seen before the part fails. With it, a "
            "plan that chooses each part's task may inspect the part.",
        ),
        Column(
            "inspection_cost", "Inspection cost", "number", unit="{currency}", minimum=0, maximum=_LARGEST,
            expert=True,
            aliases=("cost of inspection", "koszt kontroli", "koszt inspekcji", "koszt oględzin"),
            help="What one inspection of one part costs. Needed with a warning time.",
        ),
        _SHAPE,
        _SCALE,
        *UNCERTAINTY_COLUMNS,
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
        Column(
            "failure_model", "Fitted model", expert=True,
            help="All that your records say of how it fails. Fleet data fills it in. Once you change the "
            "distribution, mean life or shape, those are used in its place.",
        ),
    ),
    help="One row for each component: how long it lasts, how bad its failure is and what a service costs.",
    max_rows=MOST_COMPONENTS,
    any_of=(
        ("distribution", "failure_model"),
        (*LIFETIME_SIZE, "failure_model"),
        ("severity", "failure_cost"),
        ("cost", "failure_cost"),
    ),
)
# fmt: on
