"""What follows what in a state log."""

from __future__ import annotations

from collections import Counter

from core.state_log import Visits
from dashboard.analyses.fleet_data.study import StateStudy
from dashboard.analyses.fleet_data.tabs.states import time_shares
from dashboard.report import Block, Diagram, Field, Link, Node, Note, ResultTable
from dashboard.report.formatting import number, percent, shortened

_MOST_NODES, _MOST_LINKS = 25, 60


def departures(visits: Visits) -> Counter[str]:
    leaving: Counter[str] = Counter()
    for (source, _), count in visits.transitions.items():
        leaving[source] += count
    return leaving


def transitions_tab(study: StateStudy) -> list[Block]:
    moves = sorted(study.visits.transitions.items(), key=lambda move: -move[1])
    if not moves:
        return [Note("No vehicle changes its state in this log.", "info")]
    shares, leaving = time_shares(study), departures(study.visits)
    table = ResultTable(
        "transitions",
        "What follows what",
        [Field("From"), Field("To"), Field("Times"), Field("Share of departures", percent)],
        [(source, target, count, count / leaving[source]) for (source, target), count in moves],
    )
    names = list(shares)[:_MOST_NODES]
    drawn = [(pair, count) for pair, count in moves if set(pair) <= set(names)][:_MOST_LINKS]
    diagram = Diagram(
        "state-graph",
        "How vehicles move between states",
        [
            Node(name, shortened(name, 24), size=shares[name] ** 0.5, hover=percent(shares[name]))
            for name in names
        ],
        [Link(*pair, number(count), (count / moves[0][1]) ** 0.5) for pair, count in drawn],
        "A larger state takes more of the time. Each arrow shows how often that change was seen."
        + " Only the commonest are drawn." * (len(drawn) < len(moves)),
    )
    return [diagram, table]
