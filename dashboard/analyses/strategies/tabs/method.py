"""How the front was found, and how annealing compares with the exact method."""

from __future__ import annotations

import numpy as np

from core.operations import Strategies
from core.operations.annealing import Annealing, coverage, front_ends
from dashboard.analyses.strategies.charts import MOST_POINTS, risk_axis
from dashboard.analyses.strategies.study import Study, thinned
from dashboard.report import Axis, Block, Chart, Colour, Columns, Control, Line, Note, Points, Rule, Toolbar
from dashboard.report.formatting import counted, number


def method_sentence(study: Study) -> str:
    search = study.search
    if search.annealing is None:
        # So many strategies can be beyond the range of a float.
        everything = number(search.count) if search.count < 1e300 else "its"
        among = f"all {everything} strategies" if search.count > 1 else "the one strategy"
        return f"The best trade-offs (the Pareto front) are exact: they take account of {among}."
    run = f"{counted(int(search.annealing.tried[-1]), 'iteration')}, seed {study.settings['seed']}"
    start = f"The trade-offs come from a random search (simulated annealing, {run}), which is not exact"
    if search.exact_front is None:
        return f"{start}. The model is too large to solve exactly, so better ones may exist."
    found = _points_in_common(search.front, search.exact_front)
    return f"{start}. It found {number(found)} of the {counted(len(search.exact_front), 'exact trade-off')}."


def _points_in_common(found: Strategies, exact: Strategies) -> int:
    """Along a front, risk and availability both rise, so one search by risk pairs the points."""
    if not len(exact):
        return 0
    rows = np.searchsorted(exact.risk, found.risk - 1e-11 * np.abs(found.risk)).clip(max=len(exact) - 1)
    same = np.isclose(exact.risk[rows], found.risk, rtol=1e-11, atol=0)
    return int(np.sum(same & np.isclose(exact.availability[rows], found.availability, rtol=1e-11, atol=0)))


def search_blocks(study: Study) -> list[Block]:
    annealing = study.search.annealing
    if annealing is None:
        hint = "Choose annealing to watch a random search approach them."
        return [Note(f"{method_sentence(study)} {hint}", "info"), Toolbar([Control("method")])]
    return [
        Note(method_sentence(study), "info"),
        Toolbar([Control("method"), Control("iterations"), Control("seed")]),
        Columns([_trail_chart(study, annealing)], [_progress_chart(study, annealing)], 0.56),
    ]


def _trail_chart(study: Study, annealing: Annealing) -> Chart:
    trail, iterations = annealing.trail, annealing.trail_iterations
    halves: list[tuple[str, np.ndarray, Colour]] = [
        ("Tried early", iterations <= annealing.tried[-1] / 2, "faint"),
        ("Tried late", iterations > annealing.tried[-1] / 2, "muted"),
    ]
    marks = [
        Points(
            name,
            trail.risk[rows],
            trail.availability[rows],
            colour,
            size=4,
            hover=[f"Iteration {number(iteration)}" for iteration in iterations[rows].tolist()],
        )
        for name, rows, colour in halves
    ]
    if (exact := study.search.exact_front) is not None:
        exact = exact.take(thinned(exact, MOST_POINTS))
        marks.append(Points("Exact trade-offs", exact.risk, exact.availability, "ink", "open-circle", 12))
    found = annealing.front.take(thinned(annealing.front, MOST_POINTS))
    marks.append(Points("Found", found.risk, found.availability, 0, size=7))
    return Chart(
        "annealing-trail",
        "Where annealing searched",
        risk_axis(study, marks),
        Axis("Vehicle availability", percent=True),
        [mark for mark in marks if len(mark.x)],
        caption="The search roams at first and settles near the best trade-offs as it cools.",
    )


def _progress_chart(study: Study, annealing: Annealing) -> Chart:
    exact = study.search.exact_front
    whole = 0.0 if exact is None else coverage(exact, front_ends(study.space))
    return Chart(
        "annealing-progress",
        "Progress of the search",
        Axis("Iterations"),
        Axis("Area covered, against the exact method" if whole else "Area covered", percent=True),
        [Line("", annealing.tried, annealing.covered / (whole or 1))],
        rules=[Rule("y", 1.0, "exact")] if whole else [],
        caption="The area holds the risks and availabilities that the trade-offs found so far beat "
        "(their hypervolume).",
    )
