"""How the trade-offs were found, how annealing compares with the exact method, and what is assumed."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from core.operations import Strategies
from core.operations.annealing import Annealing, coverage, front_ends
from core.operations.bounding import MOST_EXACT_MEASURES
from core.operations.strategies import Against
from dashboard.analyses.shared.operations.notes import model_assumptions
from dashboard.analyses.strategies.charts import MOST_POINTS, risk_axis
from dashboard.analyses.strategies.study import Study, thinned
from dashboard.report import Axis, Block, Chart, Colour, Columns, Control, Line, Note, Points, Rule, Toolbar
from dashboard.report.formatting import counted, number

_EXACT = (
    "The best trade-offs against {against} (the Pareto front) are exact: they take account of every strategy."
)
_ANNEALED = (
    "The trade-offs against {against} come from a random search (simulated annealing, {iterations}, seed "
    "{seed}), which is not exact."
)
_CUT_SHORT = (
    "The trade-offs against {against} are not exact: there were too many options to rule out the rest."
)
_FOUND = "It found {found} of the {all}."


def assumptions(study: Study) -> Iterator[str]:
    yield (
        "The recommendation is available enough, leaves as few hazards unacceptable as can be, then as few "
        "tolerable, and earns most among such strategies. The total's category counts before any one "
        "hazard's."
        if study.every_hazard
        else "The recommendation earns most among the strategies that are available enough, in the best "
        "category that any of them reaches."
    )
    yield (
        "An option changes a state's duration and hourly income, not what follows the state. The limits stay "
        "those of today's strategy, so an acceptable strategy can still lose money."
    )
    if study.model.measures:
        yield (
            "A measure removes a share of a hazard's events, with their part of the shared states, or "
            "shortens its own states at the same hourly cost. Measures on one hazard multiply. Their "
            "effects are taken as certain, and their cost comes off the income and is no part of the risk."
        )
    yield from model_assumptions(study.model)


def _how_found(study: Study, against: Against) -> str:
    front, effort = study.front(against), study.effort
    measures = len(study.space.offer.names)
    cut_short = 0 < measures <= MOST_EXACT_MEASURES and effort.method == "exact"
    sentence = (_EXACT if front.exact else _CUT_SHORT if cut_short else _ANNEALED).format(
        against=against, iterations=counted(effort.iterations, "iteration"), seed=effort.seed
    )
    if front.exact or front.exact_front is None:
        return sentence
    found = number(_points_in_common(front.strategies, front.exact_front))
    return f"{sentence} {_FOUND.format(found=found, all=counted(len(front.exact_front), 'exact trade-off'))}"


def method_blocks(study: Study) -> list[Block]:
    if study.space.count == 1:
        return [Note("Today's is the only strategy, so nothing was searched.")]
    note = Note(f"{_how_found(study, 'income')} {_how_found(study, 'availability')}", "info")
    if study.front("income").exact and study.front("availability").exact:
        return [note, Toolbar([Control("method")])]
    blocks: list[Block] = [note, Toolbar([Control("method"), Control("iterations"), Control("seed")])]
    if annealing := study.front("availability").annealing:
        blocks.append(Columns([_trail_chart(study, annealing)], [_progress_chart(study, annealing)], 0.56))
    return blocks


def _points_in_common(found: Strategies, exact: Strategies) -> int:
    """Along a front, risk and availability both rise, so one search by risk pairs the points."""
    if not len(exact):
        return 0
    rows = np.searchsorted(exact.risk, found.risk - 1e-11 * np.abs(found.risk)).clip(max=len(exact) - 1)
    same = np.isclose(exact.risk[rows], found.risk, rtol=1e-11, atol=0)
    return int(np.sum(same & np.isclose(exact.availability[rows], found.availability, rtol=1e-11, atol=0)))


def _trail_chart(study: Study, annealing: Annealing) -> Chart:
    trail, iterations = annealing.trail, annealing.trail_iterations
    halves: list[tuple[str, np.ndarray, Colour]] = [
        ("Tried early", iterations <= annealing.tried[-1] / 2, "faint"),
        ("Tried late", iterations > annealing.tried[-1] / 2, "muted"),
    ]
    marks = [
        Points(
            name,
            study.model.yearly(trail.risk[rows]),
            trail.availability[rows],
            colour,
            size=4,
            hover=[f"Iteration {number(iteration)}" for iteration in iterations[rows].tolist()],
        )
        for name, rows, colour in halves
    ]
    if (exact := study.front("availability").exact_front) is not None:
        exact = exact.take(thinned(exact, "availability", MOST_POINTS))
        marks.append(
            Points(
                "Exact trade-offs",
                study.model.yearly(exact.risk),
                exact.availability,
                "ink",
                "open-circle",
                12,
            )
        )
    found = annealing.front.take(thinned(annealing.front, "availability", MOST_POINTS))
    marks.append(Points("Found", study.model.yearly(found.risk), found.availability, 0, size=7))
    return Chart(
        "annealing-trail",
        "Where annealing searched",
        risk_axis(study, marks),
        Axis("Vehicle availability", percent=True),
        [mark for mark in marks if len(mark.x)],
        caption="The search roams at first and settles near the best trade-offs as it cools.",
    )


def _progress_chart(study: Study, annealing: Annealing) -> Chart:
    exact = study.front("availability").exact_front
    whole = 0.0 if exact is None else coverage(exact, front_ends(study.space.plain))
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
