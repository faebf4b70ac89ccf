"""The tables of the operating-state model, and the process that they describe."""

from __future__ import annotations

from collections.abc import Mapping

from core.operations import Process, StateOption, Transition, build_process
from core.operations.process import MOST_STATES, SHARED
from dashboard.tables.spec import Column, Table, TableSpec


def _aliases(text: str) -> tuple[str, ...]:
    return tuple(text.split(", "))


_HAZARD_ALIASES = _aliases(
    "hazard code, hazard id, hazard type, hazard group, threat, undesirable event, risk group, "
    "zagrożenie, kod zagrożenia, rodzaj zagrożenia, zdarzenie niepożądane"
)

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

# What people write in the hazard column that is not the name of a hazard.
_HAZARD_WORDS = {
    **dict.fromkeys(("shared", "wspólny", "wspólne", "wspólna", "wspolny", "wspolne"), SHARED),
    **dict.fromkeys(("-", "–", "—", "no", "none", "n/a", "false", "nie", "brak"), ""),
}


def read_process(tables: Mapping[str, Table]) -> Process:
    """The process of a case's ``states`` and ``transitions`` tables."""
    spellings = dict(_HAZARD_WORDS)
    options = [
        StateOption(
            row["state"],
            row["mean_hours"],
            row["income_per_hour"] or 0.0,
            row["available"],
            # "Collision" and "collision" are one hazard; as two, each would get a share of the limits.
            spellings.setdefault(row["hazard"].casefold(), row["hazard"]),
            row["option"],
            row["name"],
        )
        for row in tables[STATES.name].records()
    ]
    moves = tables[TRANSITIONS.name].frame
    keys = {option.state for option in options}
    sources, targets = (_as_spelt_in(keys, moves[name].tolist()) for name in ("from", "to"))
    return build_process(options, list(map(Transition, sources, targets, moves["weight"].tolist())))


def _as_spelt_in(keys: set[str], names: list[str]) -> list[str]:
    """Upper and lower case count only where they tell two states apart."""
    folded = {key.casefold(): key for key in keys}
    return [folded.get(name.casefold(), name) for name in names] if len(folded) == len(keys) else names
