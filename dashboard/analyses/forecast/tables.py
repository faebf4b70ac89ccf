"""The tables of the forecast."""

from __future__ import annotations

from core.forecast.fleet import MOST_VEHICLES
from core.forecast.model import MOST_SPREAD, MOST_STATES
from dashboard.analyses.shared.operations.tables import STATES as PROCESS_STATES
from dashboard.analyses.shared.operations.tables import TRANSITIONS
from dashboard.tables.spec import Choice, Column, TableSpec

TODAY = "Today"
MOST_VARIANTS = 12

_VARIANT_ALIASES = (
    *("variant name", "scenario", "case", "option", "alternative", "version", "model"),
    *("wariant", "nazwa wariantu", "scenariusz", "opcja", "przypadek", "wersja"),
)
_FROM, _TO = TRANSITIONS.column("from"), TRANSITIONS.column("to")
_STATE_ALIASES = PROCESS_STATES.column("state").aliases

RATES = TableSpec(
    "rates",
    "Rates",
    (
        Column(
            "variant",
            "Variant",
            "id",
            aliases=_VARIANT_ALIASES,
            help="The first variant is the one that the others are compared with. "
            "An empty cell continues the variant above it.",
        ),
        _FROM,
        _TO,
        Column(
            "rate",
            "Rate",
            "number",
            required=True,
            aliases=(
                *("transition rate", "rate per hour", "hourly rate", "per hour", "moves per hour"),
                *("intensity", "transition intensity", "frequency", "lambda", "λ", "q"),
                *("intensywność", "intensywność przejścia", "intensywność przejść", "na godzinę"),
                *("częstość", "częstotliwość", "tempo"),
            ),
            unit="per hour",
            help="How often the move happens, per hour spent in the first state. "
            "A repair that takes 4 hours on average ends at a rate of 1 / 4 = 0.25.",
        ),
        Column(
            "hour_of_day",
            "Hour of the day",
            "integer",
            aliases=("godzina doby", "godzina dnia"),
            minimum=0,
            maximum=23,
            expert=True,
            help="Optional, for a timetable: 5 means that this rate holds from 05:00 to 06:00. "
            "In the other hours the move has the rate of its row with no hour, or none.",
        ),
    ),
    help="One row for each move between two states. A square matrix of rates can be uploaded too.",
    max_rows=300_000,  # room for a full matrix, so that one state too many is refused as such
    matrix=("from", "to", "rate"),
)

STATES = TableSpec(
    "states",
    "Vehicles now",
    (
        Column(
            "state",
            "State",
            "id",
            required=True,
            aliases=(*_STATE_ALIASES, "name", "state name", "nazwa", "nazwa stanu"),
            help="As in the rates.",
            unique=True,
        ),
        Column(
            "vehicles",
            "Vehicles now",
            "integer",
            aliases=(
                *("count", "number", "now", "today", "vehicle count", "number of vehicles", "buses", "trams"),
                *("pojazdy", "liczba", "liczba pojazdów", "ilość", "sztuk", "teraz", "dziś", "dzisiaj"),
            ),
            help="How many vehicles are in this state now. Once filled in, these counts are the fleet.",
            minimum=0,
            maximum=MOST_VEHICLES,
        ),
        Column(
            "spread",
            "Spread of the stay",
            "number",
            aliases=(
                *("cv", "coefficient of variation", "relative spread", "variability"),
                *("rozrzut", "zmienność", "współczynnik zmienności"),
            ),
            unit="std / mean",
            help="Standard deviation over mean: 0.2 for a stay that keeps to a timetable, "
            "1 or empty for one that can end at any moment (exponential), more if some stays drag on.",
            minimum=0,
            maximum=MOST_SPREAD,
        ),
    ),
    help="Optional: where the vehicles are now, and how regular the stays in each state are.",
    required=False,
    max_rows=MOST_STATES,
    any_of=(("vehicles", "spread"),),
)

SHORTER, LONGER = "shorter stay", "longer stay"
FEWER, MORE = "smaller share", "larger share"
LOWER, HIGHER = "lower rate", "higher rate"

CHANGES = TableSpec(
    "changes",
    "Changes",
    (
        Column(
            "variant",
            "New variant",
            "id",
            required=True,
            aliases=(*_VARIANT_ALIASES, "name", "nazwa"),
            help="Rows with the same name make one variant, starting from the first variant of the rates.",
        ),
        Column(
            "change",
            "Change",
            "choice",
            required=True,
            aliases=("kind", "type", "action", "what", "zmiana", "rodzaj", "rodzaj zmiany", "działanie"),
            help="A stay is the time in the state. A share is the part of the leaving vehicles that make one "
            "move; the other moves take up the rest. A rate is how often one move happens.",
            choices=(
                Choice(SHORTER, "Shorter stay", ("shorter", "faster", "krótszy pobyt", "krócej", "szybciej")),
                Choice(LONGER, "Longer stay", ("longer", "slower", "dłuższy pobyt", "dłużej", "wolniej")),
                Choice(FEWER, "Smaller share", ("fewer", "mniejszy udział", "mniej")),
                Choice(MORE, "Larger share", ("more", "większy udział", "więcej")),
                Choice(LOWER, "Lower rate", ("less often", "mniejsza intensywność", "rzadziej")),
                Choice(HIGHER, "Higher rate", ("more often", "większa intensywność", "częściej")),
            ),
        ),
        Column("state", "In state", "id", required=True, aliases=(*_STATE_ALIASES, "from", *_FROM.aliases)),
        Column(
            "to",
            "Moving to",
            "id",
            aliases=_TO.aliases,
            help="For a share or a rate: the state that the move leads to.",
        ),
        Column(
            "percent",
            "By",
            "number",
            required=True,
            aliases=("percentage", "amount", "size", "procent", "o ile", "wielkość", "wartość"),
            unit="%",
            help="20 means by a fifth.",
            minimum=0,
            maximum=1e6,
        ),
    ),
    help="Optional: make variants by saying what changes, with no rates to work out.",
    required=False,
)
