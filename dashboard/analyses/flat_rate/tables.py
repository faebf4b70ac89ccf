"""The two tables that describe a serviced object."""

from __future__ import annotations

from core.flat_rate.structure import MAX_COST, MAX_ELEMENTS
from dashboard.tables.spec import Column, TableSpec

FAILURE_FIGURES = ("failure_probability", "failure_rate", "mtbf")


def _words(text: str) -> tuple[str, ...]:
    return tuple(word.strip() for word in text.split(","))


ELEMENTS = TableSpec(
    "elements",
    "Elements",
    (
        Column(
            "element",
            "Element",
            "id",
            required=True,
            unique=True,
            aliases=_words(
                "element id, element code, element no, element number, id, code, tag, symbol, identifier, "
                "component, component id, part, part no, item, asset, asset id, equipment, device, node, "
                "kod, kod elementu, id elementu, nr elementu, numer elementu, oznaczenie, identyfikator, "
                "urządzenie, podzespół, część, węzeł, no, number, nr, numer, lp"
            ),
            help="A short identifier, used in “Depends on” and in the links table.",
        ),
        Column(
            "name",
            "Name",
            aliases=_words(
                "element name, component name, part name, equipment name, description, label, title, "
                "nazwa, nazwa elementu, nazwa urządzenia, nazwa podzespołu, opis"
            ),
        ),
        Column(
            "depends_on",
            "Depends on",
            "id",
            aliases=_words(
                "depends, dependency, dependencies, dependent on, fed by, fed from, supplied by, supplied "
                "from, powered by, upstream, inputs, input, parent, parents, parent id, predecessor, "
                "predecessors, requires, zależy od, zależny od, zależność, zależności, zasilany z, "
                "zasilany przez, zasilanie z, zasilanie, wejścia, poprzednik, poprzedniki, element "
                "nadrzędny, nadrzędny"
            ),
            help="The elements that feed this one, separated by spaces or semicolons. It needs them all.",
        ),
        Column(
            "failure_probability",
            "Failure probability",
            "number",
            aliases=_words(
                "probability of failure, failure prob, fault probability, failure chance, chance of "
                "failure, probability, prob, unreliability, pof, q, prawdopodobieństwo uszkodzenia, "
                "prawdopodobieństwo awarii, prawdopodobieństwo niezdatności, prawdopodobieństwo, zawodność"
            ),
            help="The chance of failing in one period, as 0.02 or 2%. Give this, the rate or the MTBF.",
            minimum=0,
            maximum=1,
        ),
        Column(
            "failure_rate",
            "Failure rate",
            "number",
            aliases=_words(
                "fault rate, hazard rate, failure intensity, failure frequency, rate of failure, lambda, λ, "
                "rate, intensywność uszkodzeń, intensywność awarii, częstość uszkodzeń, częstość awarii, "
                "intensywność, awaryjność"
            ),
            unit="1/{work_unit}",
            help="Failures per unit of time or work. Give this, the probability or the MTBF.",
            minimum=0,
        ),
        Column(
            "mtbf",
            "MTBF",
            "number",
            aliases=_words(
                "mean time between failures, mean time between failure, time between failures, mttf, mean "
                "time to failure, mdbf, mean distance between failures, mean life, średni czas między "
                "uszkodzeniami, średni czas między awariami, średni czas pomiędzy awariami, średni czas do "
                "uszkodzenia, średni czas bezawaryjnej pracy, średni przebieg między uszkodzeniami"
            ),
            unit="{work_unit}",
            help="The mean time or work between failures. Give this, the probability or the rate.",
            above=0,
        ),
        Column(
            "repair_cost",
            "Repair cost",
            "number",
            required=True,
            aliases=_words(
                "cost of repair, repair costs, cost per repair, repair price, replacement cost, service "
                "cost, repair, cost, koszt naprawy, koszty naprawy, cena naprawy, koszt wymiany, koszt "
                "usunięcia awarii, koszt serwisu, naprawa, koszt"
            ),
            unit="{currency}",
            help="What one repair costs the contractor, in parts and labour.",
            minimum=0,
            maximum=MAX_COST,
        ),
        Column(
            "cost_std",
            "Spread of the cost",
            "number",
            aliases=_words(
                "cost std, repair cost std, cost sd, cost spread, cost standard deviation, standard "
                "deviation "
                "of cost, odchylenie kosztu, odchylenie standardowe kosztu, rozrzut kosztu"
            ),
            unit="{currency}",
            help="The standard deviation of one repair's cost. Empty means that all cost the same.",
            minimum=0,
            maximum=MAX_COST,
            expert=True,
        ),
        Column(
            "failures_seen",
            "Failures seen",
            "number",
            aliases=_words(
                "failures observed, observed failures, number of failures, failure count, liczba uszkodzeń, "
                "liczba awarii"
            ),
            help="How many failures the rate rests on: the fewer, the less sure. Empty means certain.",
            minimum=0,
            maximum=1e12,
            expert=True,
        ),
        Column(
            "downtime_cost",
            "Downtime cost",
            "number",
            aliases=_words(
                "cost of downtime, downtime costs, outage cost, stoppage cost, standstill cost, downtime "
                "loss, lost revenue, loss, koszt przestoju, koszty przestoju, koszt postoju, straty z "
                "przestoju, strata, straty"
            ),
            unit="{currency}",
            help="What the customer loses each time this failure stops the work, downstream too.",
            minimum=0,
            maximum=MAX_COST,
        ),
        Column(
            "downtime_hours",
            "Hours out of service",
            "number",
            aliases=("downtime hours", "czas przestoju"),
            help="For one failure. With a cost for an hour, it stands in for the downtime cost.",
            minimum=0,
            maximum=1e6,
            expert=True,
        ),
    ),
    help="One row for each part that can fail, with a failure probability, a failure rate or an MTBF.",
    required=False,
    max_rows=MAX_ELEMENTS,
    any_of=(FAILURE_FIGURES,),
)

LINKS = TableSpec(
    "links",
    "Links",
    (
        Column(
            "from",
            "From",
            "id",
            required=True,
            aliases=_words(
                "from element, from id, from bus number, from bus no, from bus, fbus, from node number, from "
                "node, sending bus, sending end, source, source id, source node, feeder, upstream, parent, "
                "predecessor, start node, start, od, z, skąd, od elementu, z elementu, od węzła, z węzła, "
                "węzeł początkowy, element zasilający, źródło, początek, poprzednik, from bus name, from name"
            ),
            help="The element that feeds.",
        ),
        Column(
            "to",
            "To",
            "id",
            required=True,
            aliases=_words(
                "to element, to id, to bus number, to bus no, to bus, tbus, to node number, to node, "
                "receiving bus, receiving end, target, target id, target node, destination, downstream, "
                "child, successor, end node, end, do, dokąd, do elementu, do węzła, węzeł końcowy, element "
                "zasilany, cel, koniec, następnik, odbiornik, to bus name, to name"
            ),
            help="The element that is fed.",
        ),
        Column(
            "status",
            "Status",
            "id",
            aliases=_words("br status, branch status, switch status, state, in service, stan, stan łącznika"),
            help="A link marked 0, open or off feeds nothing, as an open tie switch does not.",
            expert=True,
        ),
    ),
    help="Another way to say what feeds what. An element that is named only here takes default figures.",
    required=False,
    max_rows=10 * MAX_ELEMENTS,
)

PAST_REPAIRS = TableSpec(
    "past_repairs",
    "Past repairs",
    (
        Column("year", "Year", required=True),
        Column("object_years", "Vehicle-years", "number", above=0, maximum=1e9),
        Column("element", "Element", "id"),
        Column("repairs", "Repairs", "integer", minimum=1, maximum=1e9),
        Column("cost", "Cost of one", "number", minimum=0, maximum=MAX_COST),
    ),
    help="From Fleet data: a row for each year with its vehicles, then its repairs in bands of like cost.",
    required=False,
)
