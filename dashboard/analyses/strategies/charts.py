"""Strategies as points: against risk and availability, and against risk and income."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from core import Category
from core.operations import Strategies
from dashboard.analyses.shared.operations.drawing import risk_zones
from dashboard.analyses.shared.operations.model import round_money
from dashboard.analyses.strategies.study import (
    BY_HAND,
    CLASS_NAMES,
    RECOMMENDED,
    TODAY,
    Study,
    thinned,
)
from dashboard.report import Axis, Chart, Colour, Line, Points, Rule
from dashboard.report.charts import Symbol
from dashboard.report.formatting import number, percent, shortened, signed, titled

MOST_POINTS = 1000

_CLASS_SYMBOLS: dict[Category, Symbol] = {
    Category.ACCEPTABLE: "circle",
    Category.TOLERABLE: "triangle",
    Category.UNACCEPTABLE: "cross",
}
_NAMED_LOOKS: dict[str, tuple[Colour, Symbol, float]] = {
    TODAY: ("ink", "diamond", 13),
    RECOMMENDED: (0, "star", 18),
    BY_HAND: (1, "square", 12),
}

# The y value of strategies or of a risk assessment, which both have availability and income.
_Height = Callable[[Any], Any]


def front_chart(study: Study) -> Chart:
    search = study.search
    marks = _marks(study, lambda outcome: outcome.availability)
    front = search.front.take(thinned(search.front, MOST_POINTS))
    required = [] if search.required_availability is None else [search.required_availability]
    low, high = _reach([mark.y for mark in marks], required)
    caption = (
        "Nothing beats a trade-off on both counts; the grey points are a sample. Click a point for details."
    )
    if len(front) < len(search.front):
        caption += f" {number(len(front))} of the {number(len(search.front))} trade-offs are drawn."
    for share in required:
        if not low <= share <= high:
            caption += (
                f" The required {percent(share, 2)} lies {'above' if share > high else 'below'} the chart."
            )
    return Chart(
        "front",
        f"The best trade-offs ({'exact' if search.exact else 'by annealing, not exact'})",
        risk_axis(study, marks),
        Axis("Vehicle availability", range=(low, high), percent=True),
        [Line("", front.risk, front.availability, "muted", steps=True, width=1), *marks],
        risk_zones(search.limits),
        [Rule("y", share, "required") for share in required],
        caption,
        pick="picked",
    )


def income_chart(study: Study) -> Chart:
    model = study.model
    marks = _marks(study, lambda outcome: model.yearly(outcome.income))
    rules = [Rule("y", 0.0, "break-even", dash="solid")]
    if model.requirements.target_income:
        rules.append(Rule("y", model.requirements.target_income, "target"))
    if study.settings["minimum_income"]:
        rules.append(Rule("y", study.settings["minimum_income"], "minimum", dash="dot"))
    return Chart(
        "income",
        "Risk and income",
        risk_axis(study, marks),
        Axis(
            titled("Income", model.year_unit),
            range=_reach([mark.y for mark in marks], [rule.at for rule in rules]),
        ),
        marks,
        risk_zones(study.search.limits),
        rules,
        caption="Low risk and high availability need not mean income. The grey points are a sample.",
        height=400,
        pick="picked",
    )


def risk_axis(study: Study, marks: Sequence[Points]) -> Axis:
    limits = study.search.limits
    return Axis(
        titled(shortened(study.risk_name), study.model.hour_unit),
        range=_reach([mark.x for mark in marks], [limits.acceptable, limits.tolerable]),
    )


def _reach(groups: Sequence[Any], landmarks: Sequence[float]) -> tuple[float, float]:
    """Room for the points, and for those landmarks that are near enough not to squeeze them into a corner."""
    values = np.concatenate(groups)
    low, high = float(values.min()), float(values.max())
    span = high - low or abs(high) * 0.1 or 1.0
    near = [landmark for landmark in landmarks if low - 2 * span <= landmark <= high + 2 * span]
    low, high = min([low, *near]), max([high, *near])
    margin = 0.08 * (high - low or span)
    return low - margin, high + margin


def _marks(study: Study, height: _Height) -> list[Points]:
    search = study.search
    marks = [_cloud(study, "Other strategies", study.dominated, height, "faint", "circle", 5)]
    if not search.exact and search.exact_front is not None:
        exact = search.exact_front.take(thinned(search.exact_front, MOST_POINTS))
        marks.append(_cloud(study, "Exact trade-offs", exact, height, "muted", "open-circle", 16))
    front = search.front.take(thinned(search.front, MOST_POINTS))
    verdicts = np.array(
        [search.verdict(*point).rank for point in zip(front.risk, front.availability, strict=True)]
    )
    for category, symbol in _CLASS_SYMBOLS.items():
        own = front.take(np.flatnonzero(verdicts == category.rank))
        size = 10 if len(front) < 200 else 5
        # The front looks like the place to be, so the chart itself says when it is not.
        name = f"Trade-off: {CLASS_NAMES[category]}" + (", at a loss" if (own.income < 0).all() else "")
        marks.append(_cloud(study, name, own, height, category, symbol, size))
    for named in study.named:
        result = named.result
        marks.append(
            Points(
                "",
                [named.risk],
                [height(result)],
                *_NAMED_LOOKS[named.pick],
                labels=[f"{named.name}\n{signed(round_money(study.model.yearly(result.income)))} a year"],
                hover=[f"{named.name}\n{_hover(study, named.risk, result.availability, result.income)}"],
                picks=[named.pick],
            )
        )
    picked = study.picked
    if picked.pick not in _NAMED_LOOKS:
        hover = _hover(study, picked.risk, picked.result.availability, picked.result.income)
        ring = Points(
            "", [picked.risk], [height(picked.result)], "ink", "open-circle", 18, [picked.name], [hover]
        )
        marks.append(ring)
    return [mark for mark in marks if len(mark.x)]


def _cloud(
    study: Study,
    name: str,
    strategies: Strategies,
    height: _Height,
    colour: Colour,
    symbol: Symbol,
    size: float,
) -> Points:
    outcomes = zip(
        *(a.tolist() for a in (strategies.risk, strategies.availability, strategies.income)), strict=True
    )
    return Points(
        name,
        strategies.risk,
        height(strategies),
        colour,
        symbol,
        size,
        hover=[_hover(study, *outcome) for outcome in outcomes],
        picks=study.codes(strategies),
    )


def _hover(study: Study, risk: float, availability: float, income: float) -> str:
    return (
        f"Income {study.model.yearly_text(income)}\nRisk {number(risk, 4)}\n"
        f"Availability {percent(availability, 2)}\nClass: {study.class_name(risk, availability)}"
    )
