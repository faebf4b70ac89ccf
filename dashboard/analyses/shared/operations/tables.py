"""The tables of the operating model."""

from __future__ import annotations

from core.operations.measures import MOST_MEASURES
from core.operations.process import LARGEST_AMOUNT, MOST_STATES
from dashboard.tables.spec import Column, TableSpec


def _aliases(text: str) -> tuple[str, ...]:
    return tuple(text.split(", "))


_HAZARD_ALIASES = _aliases(
    "hazard code, hazard id, hazard type, hazard group, threat, undesirable event, risk group, "
    "zagrożenie, kod zagrożenia, rodzaj zagrożenia, zdarzenie niepożądane"
)

_STD_HOURS_ALIASES = _aliases("standard deviation of duration, odchylenie standardowe czasu")

STATES = TableSpec(
    "states",
    "States",
    (
        Column(
            "state",
            "State",
            "id",
            required=True,
            aliases=_aliases(
                "state id, state code, state no, state number, status, id, code, "
                "stan, nr stanu, numer stanu, kod stanu, symbol stanu, stan eksploatacyjny, kod, symbol"
            ),
            help="A number or short code. The transitions use it.",
        ),
        Column(
            "name",
            "Name",
            aliases=_aliases("state name, description, label, nazwa, nazwa stanu, opis, opis stanu"),
        ),
        Column(
            "available",
            "Available",
            "flag",
            aliases=_aliases(
                "is available, availability, ready, fit for service, operational, up, "
                "gotowy, gotowość, stan gotowości, dostępny, dostępność, zdatny, zdatność, sprawny"
            ),
            help="Yes where the vehicle is working or ready to work. Empty means no.",
        ),
        Column(
            "hazard",
            "Hazard",
            "id",
            aliases=_HAZARD_ALIASES,
            help="A code or name that makes the state undesirable; empty for ordinary states. "
            "Write “shared” for a state that leads to several hazards.",
            refers_to="hazards",
        ),
        Column(
            "option",
            "Option",
            "id",
            aliases=_aliases(
                "option name, variant, alternative, decision, mode, way of working, "
                "opcja, wariant, alternatywa, decyzja, tryb, sposób"
            ),
            help="Repeat a state in another row for another way of working. Its first row is today's.",
        ),
        Column(
            "mean_hours",
            "Mean duration",
            "number",
            required=True,
            aliases=_aliases(
                "hours, duration, mean time, average duration, average time, average hours, duration hours, "
                "sojourn time, mean sojourn time, mean, time, średni czas, czas, czas trwania, "
                "średni czas trwania, czas przebywania, średni czas przebywania, wartość średnia, godziny"
            ),
            unit="hours",
            help="How long one visit to the state lasts on average.",
            above=0,
        ),
        Column(
            "income_per_hour",
            "Income",
            "number",
            aliases=_aliases(
                "hourly income, unit income, net income, income rate, revenue, revenue per hour, profit, "
                "profit per hour, dochód, dochód na godzinę, dochód jednostkowy, jednostkowy dochód, "
                "dochód godzinowy, przychód, przychód na godzinę, zysk, zysk na godzinę"
            ),
            unit="{currency} per hour",
            help="What a vehicle earns in an hour of the state, subsidy included. A cost is negative.",
        ),
        Column(
            "std_hours",
            "Spread of durations",
            "number",
            aliases=_STD_HOURS_ALIASES,
            unit="hours",
            help="The standard deviation of one visit, for the chance of each category. Empty means the "
            "mean.",
            minimum=0,
            expert=True,
        ),
    ),
    help="One row for each state that a vehicle can be in, and one more for each other way of working in it.",
    any_of=(("available",), ("income_per_hour",)),
)

TRANSITIONS = TableSpec(
    "transitions",
    "Transitions",
    (
        Column(
            "from",
            "From",
            "id",
            required=True,
            aliases=_aliases(
                "from state, source, origin, current state, previous state, "
                "z, ze stanu, od, skąd, stan początkowy, stan wyjściowy, stan poprzedni"
            ),
            refers_to="states",
        ),
        Column(
            "to",
            "To",
            "id",
            required=True,
            aliases=_aliases(
                "to state, target, destination, next, next state, "
                "do, do stanu, dokąd, stan końcowy, stan docelowy, stan następny"
            ),
            refers_to="states",
        ),
        Column(
            "weight",
            "Count or probability",
            "number",
            required=True,
            aliases=_aliases(
                "count, probability, transition probability, transitions, number of transitions, frequency, "
                "share, prob, p, n, waga, liczba, liczba przejść, liczność, częstość, udział, "
                "prawdopodobieństwo, prawdopodobieństwo przejścia"
            ),
            help="How often this change of state was seen, or its probability.",
        ),
    ),
    help="Which state follows which. Upload a list, or a square matrix with a row for each state that is "
    "left.",
    max_rows=MOST_STATES**2,
    matrix=("from", "to", "weight"),
)

HAZARDS = TableSpec(
    "hazards",
    "Hazards",
    (
        Column(
            "hazard",
            "Hazard",
            "id",
            required=True,
            aliases=(*_HAZARD_ALIASES, "code", "id", "kod", "symbol"),
            help="As in the states table.",
            unique=True,
        ),
        Column(
            "name",
            "Name",
            aliases=_aliases("hazard name, description, label, nazwa, nazwa zagrożenia, opis"),
        ),
        Column(
            "share",
            "Share of the limits",
            "number",
            aliases=_aliases("limit share, share of limit, weight, udział, udział w limicie, waga"),
            help="Such as 0.25 or 25%. Hazards without one divide the rest equally.",
            above=0,
            maximum=1,
        ),
    ),
    help="A name for each hazard, and its share of the risk limits.",
    required=False,
    max_rows=MOST_STATES,
    any_of=(("name", "share"),),
)

MEASURES = TableSpec(
    "measures",
    "Measures",
    (
        Column(
            "measure",
            "Measure",
            required=True,
            aliases=_aliases(
                "measure name, action, project, name, działanie, środek, środek zaradczy, nazwa"
            ),
            help="Several rows with one name are one measure, and their costs add up.",
        ),
        Column(
            "hazard",
            "Hazard",
            "id",
            required=True,
            aliases=_HAZARD_ALIASES,
            help="The code or name of the hazard that it acts on.",
            refers_to="hazards",
        ),
        Column(
            "less_often",
            "Less often",
            "number",
            aliases=_aliases("rarer, frequency cut, fewer events, rzadziej, redukcja częstości"),
            unit="%",
            help="The share of the hazard's events that it prevents.",
            minimum=0,
            maximum=100,
        ),
        Column(
            "shorter",
            "Shorter",
            "number",
            aliases=_aliases("quicker, duration cut, less time, krócej, skrócenie, redukcja czasu"),
            unit="%",
            help="The share that it takes off each event's time, and so off its cost.",
            minimum=0,
            maximum=100,
        ),
        Column(
            "yearly_cost",
            "Yearly cost",
            "number",
            aliases=_aliases(
                "cost, annual cost, cost per year, cost a year, price, koszt, koszt roczny, cena"
            ),
            unit="{currency}",
            help="For the whole fleet. A measure without a cost is valued, but not recommended.",
            minimum=0,
            maximum=LARGEST_AMOUNT,
        ),
    ),
    help="What could be done to make a hazard rarer or shorter, and what that would cost.",
    required=False,
    max_rows=10 * MOST_MEASURES,
    any_of=(("less_often", "shorter"),),
)

WORK = TableSpec(
    "work",
    "Work orders",
    (
        Column(
            "group",
            "Group",
            required=True,
            aliases=_aliases("system, cause, component, grupa, układ, przyczyna"),
            unique=True,
        ),
        Column(
            "planned",
            "Planned",
            "flag",
            aliases=_aliases("planned work, planowe, planowa"),
            help="Planned work takes time and money, but is no hazard.",
        ),
        Column(
            "orders",
            "Orders",
            "integer",
            required=True,
            aliases=_aliases("number of orders, liczba zleceń, zlecenia"),
            minimum=1,
        ),
        Column(
            "mean_hours",
            "Mean downtime",
            "number",
            aliases=_aliases("average downtime, średni przestój, średni czas"),
            unit="hours",
            minimum=0,
        ),
        Column(
            "mean_cost",
            "Mean cost",
            "number",
            aliases=_aliases("average cost, cost per order, średni koszt"),
            unit="{currency}",
            minimum=0,
        ),
        Column(
            "std_hours",
            "Spread of downtime",
            "number",
            aliases=_STD_HOURS_ALIASES,
            unit="hours",
            help="The standard deviation of one order's. Empty means the mean.",
            minimum=0,
            expert=True,
        ),
        Column(
            "std_cost",
            "Spread of cost",
            "number",
            aliases=_aliases("standard deviation of cost, odchylenie standardowe kosztu"),
            unit="{currency}",
            help="The standard deviation of one order's. Empty means the mean.",
            minimum=0,
            expert=True,
        ),
    ),
    help="Takes the place of states and transitions. “Assess the risk” under Fleet data fills it in.",
    required=False,
    max_rows=MOST_STATES - 1,
    any_of=(("mean_hours", "mean_cost"),),
)

TABLES = (STATES, TRANSITIONS, WORK, HAZARDS, MEASURES)
STAND_INS = {WORK.name: (STATES.name, TRANSITIONS.name)}
