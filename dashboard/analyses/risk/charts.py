"""The hazards as bars against their limits, and as a matrix of how often against how costly."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from core import Category
from core.operations import Limits
from core.operations.risk import HazardRisk
from dashboard.analyses.risk.study import Study
from dashboard.analyses.shared.operations.drawing import SYMBOLS, risk_zones
from dashboard.analyses.shared.operations.verdicts import hazards_sentence, worst_first
from dashboard.report import Axis, Band, Bars, Chart, Mark, Points
from dashboard.report.formatting import about, decimals_beside, percent, quoted, shortened, titled

_MOST_BARS = 9  # the matrix names as many; more labels would cover the points
_LONGEST_BAR = 2.5  # times the tolerable limit; a longer one would squeeze the tolerable zone to nothing
_LABEL_ROOM = 1.5
_HEIGHT = 340
_NAME = 30

_COSTLIEST = "{hazard} makes up {share} of the risk"
_COMMONEST = "{hazard} makes up {share} of the unplanned orders"
_ALL_WITHIN = "Every hazard is within its share of the limits"
_MATRIX = "{commonest} happens most often, and {dearest} costs most each time"
_MATRIX_ONE = "{commonest} both happens most often and costs most each time"


def total_lane(study: Study) -> HazardRisk:
    result = study.result
    events = sum(hazard.events_per_hour for hazard in result.hazards)
    return HazardRisk("Total", result.total_risk, result.limits, result.category, events)


def named_hazards(study: Study) -> list[HazardRisk]:
    """The worst first, each under its name."""
    return [replace(each, hazard=study.model.hazard_name(each.hazard)) for each in worst_first(study.result)]


def _left_out(study: Study) -> str:
    others = len(study.result.hazards) - _MOST_BARS
    return f" The Hazards tab lists {others} more." if others > 0 else ""


def limits_chart(study: Study) -> Chart:
    """Measuring each bar against its own limit gives all one tolerable zone, wide enough to see."""
    model, limits = study.model, study.result.limits
    lanes = [total_lane(study), *named_hazards(study)[:_MOST_BARS]]
    shares = [lane.risk / lane.limits.tolerable for lane in lanes]
    drawn = np.clip(shares, -_LONGEST_BAR, _LONGEST_BAR)
    hover = [
        f"{lane.hazard}: {lane.category}\n{model.yearly_money(lane.risk)}\n"
        f"Tolerable up to {model.yearly_money(lane.limits.tolerable)}"
        for lane in lanes
    ]
    cut = f" Bars stop at {percent(_LONGEST_BAR, 0)}." if (drawn != shares).any() else ""
    colours = [lane.category for lane in lanes]
    labels = [percent(share, decimals_beside(share * 100, [100], 0)) for share in shares]
    return Chart(
        "risk",
        "Risk against its limits",
        Axis(
            "Share of its tolerable limit",
            range=(min(0, *drawn) * _LABEL_ROOM, max(1, *drawn) * _LABEL_ROOM),
            percent=True,
        ),
        Axis(categories=[shortened(lane.hazard, _NAME) for lane in lanes]),
        [Bars("", range(len(lanes)), drawn, colours, labels, hover, width=0.55)],
        risk_zones(Limits(limits.acceptable / limits.tolerable, 1.0)),
        caption=f"Each hazard is held to its own share of the total's limits.{cut}{_left_out(study)}",
        height=_HEIGHT,
        finding=hazards_sentence(model, study.result).removesuffix(".") or _ALL_WITHIN,
    )


def cost_chart(study: Study) -> Chart:
    """For hazards without limits to measure them by. Until they have a cost, it counts their events."""
    model = study.model
    sizes = {
        each.hazard: model.yearly(each.risk if model.has_risk else each.events_per_hour)
        for each in named_hazards(study)
    }
    names = sorted(sizes, key=lambda name: -sizes[name])[:_MOST_BARS]
    values, total = [sizes[name] for name in names], sum(sizes.values())
    finding = _COSTLIEST if model.has_risk else _COMMONEST
    return Chart(
        "risk-in-money" if model.has_risk else "orders",
        "What each hazard costs" if model.has_risk else "How often each hazard happens",
        Axis(titled("Risk", model.year_unit) if model.has_risk else f"Orders {model.a_year}"),
        Axis(categories=[shortened(name, _NAME) for name in names]),
        [Bars("", range(len(names)), values, labels=[*map(about, values)], width=0.55)],
        caption=_left_out(study).strip(),
        height=_HEIGHT,
        finding=finding.format(hazard=quoted(names[0]), share=percent(values[0] / total, 0))
        if total > 0
        else "",
    )


def matrix_chart(study: Study) -> Chart | None:
    """None where no hazard has both events and a cost."""
    model = study.model
    hazards = [each for each in named_hazards(study) if each.risk > 1e-100 and each.events_per_hour > 1e-100]
    if not hazards:
        return None
    events = np.array([model.yearly(each.events_per_hour) for each in hazards])
    costs = np.array([each.risk / each.events_per_hour for each in hazards])
    across, upwards = _decades(events), _decades(costs)
    marks: list[Mark] = []
    caption = "Towards the top right, a hazard costs more in a year."
    if model.is_judged:
        usual = sorted((each.limits for each in hazards), key=lambda limits: abs(limits.tolerable))
        marks += _bands(usual[len(usual) // 2].part(model.yearly(1)), across, upwards)
        if not math.isclose(usual[0].tolerable, usual[-1].tolerable):
            caption += " The zones are for a middling share of the limits; each mark has its own category."
    marks += _hazard_points(study, hazards, events, costs)
    commonest, dearest = (quoted(hazards[values.argmax()].hazard, 28) for values in (events, costs))
    finding = (_MATRIX_ONE if commonest == dearest else _MATRIX).format(commonest=commonest, dearest=dearest)
    return Chart(
        "matrix",
        "How often, and how costly",
        Axis(f"Events {model.a_year}", "log", range=across, ticks=_ticks(across)),
        Axis(titled("Cost of one event", model.currency), "log", range=upwards, ticks=_ticks(upwards)),
        marks,
        caption=caption,
        height=_HEIGHT,
        finding=finding if len(hazards) > 1 else "",
    )


def _decades(values: np.ndarray) -> tuple[float, float]:
    """Whole powers of ten, with no value on the edge."""
    powers = np.log10(values)
    return 10.0 ** math.floor(powers.min() - 0.15), 10.0 ** math.ceil(powers.max() + 0.15)


def _ticks(span: tuple[float, float]) -> list[tuple[float, str]]:
    low, high = (round(math.log10(end)) for end in span)
    return [(10.0**power, about(10.0**power)) for power in range(low, high + 1, (high - low) // 8 + 1)]


def _bands(yearly: Limits, across: tuple[float, float], upwards: tuple[float, float]) -> list[Band]:
    """A limit is a yearly cost, which on two logarithmic axes is a falling diagonal."""
    limits = [max(limit, 0.0) for limit in (yearly.acceptable, yearly.tolerable)]
    x = np.unique(np.clip([*across, *(limit / edge for limit in limits for edge in upwards)], *across))
    edges = [np.clip(limit / x, *upwards) for limit in (0, *limits, np.inf)]
    return [
        Band("", x, low, high, category)
        for category, low, high in zip(Category, edges, edges[1:], strict=False)
        if (high > low).any()
    ]


def _hazard_points(
    study: Study, hazards: Sequence[HazardRisk], events: np.ndarray, costs: np.ndarray
) -> list[Points]:
    model = study.model
    labels = [shortened(each.hazard, _NAME) if row < _MOST_BARS else "" for row, each in enumerate(hazards)]
    hover = [
        f"{each.hazard}\n{about(count)} {model.a_year}, at {about(cost)} {model.currency} each\n"
        f"{model.yearly_money(each.risk)}"
        for each, count, cost in zip(hazards, events, costs, strict=True)
    ]
    if not model.is_judged:
        return [Points("", events, costs, size=10, labels=labels, hover=hover)]
    rows_of = {
        category: [row for row, each in enumerate(hazards) if each.category is category]
        for category in Category
    }
    return [
        Points(
            category.value.capitalize(),
            events[rows],
            costs[rows],
            category,
            SYMBOLS[category],
            10,
            [labels[row] for row in rows],
            [hover[row] for row in rows],
        )
        for category, rows in rows_of.items()
        if rows
    ]
