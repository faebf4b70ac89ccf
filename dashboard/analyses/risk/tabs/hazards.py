"""Total risk and each hazard's, against their limits."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from core import Category
from core.operations import Limits, RiskAssessment
from core.operations.risk import HazardRisk
from dashboard.analyses.shared.operations.drawing import risk_zones
from dashboard.analyses.shared.operations.model import Model, round_money
from dashboard.report import Axis, Bars, Block, Chart, Field, ResultTable, Rule, Zone
from dashboard.report.formatting import money, percent, shortened, titled

_MOST_BARS = 12
_LONGEST_BAR = 2.5  # times the tolerable limit; a longer one would squeeze the tolerable zone to nothing
_LABEL_ROOM = 1.4


def _lanes(model: Model, result: RiskAssessment, most: int | None = _MOST_BARS) -> list[HazardRisk]:
    """The total, then the hazards by their labels; of too many, those furthest above their limits."""
    hazards = result.hazards
    if most is not None and len(hazards) > most:
        hazards = tuple(sorted(hazards, key=lambda hazard: hazard.limits.acceptable - hazard.risk)[:most])
    return [
        HazardRisk("Total", result.total_risk, result.limits, result.category),
        *(replace(hazard, hazard=model.hazard_label(hazard.hazard)) for hazard in hazards),
    ]


def overview_chart(model: Model, result: RiskAssessment) -> Chart:
    """Measuring each bar against its own limit gives all one tolerable zone, wide enough to see."""
    lanes = _lanes(model, result)
    if result.limits.tolerable <= 0:
        return _money_chart(model, "risk-in-money", "Risk against its limits", lanes, yearly=False)
    shares = [lane.risk / lane.limits.tolerable for lane in lanes]
    drawn = [min(max(share, -_LONGEST_BAR), _LONGEST_BAR) for share in shares]
    labels = [
        ("" if length == share else f"bar cut: {percent(share, 0)} · ") + _amounts(model, lane.risk)
        for lane, share, length in zip(lanes, shares, drawn, strict=True)
    ]
    limits = Limits(result.limits.acceptable / result.limits.tolerable, 1.0)
    whose = "the whole fleet" if model.requirements.fleet_size else "one vehicle"
    left_out = len(result.hazards) + 1 - len(lanes)
    return Chart(
        "risk",
        "Risk against its limits",
        Axis(
            "Risk as a share of its own tolerable limit",
            range=(min(0, *drawn) * _LABEL_ROOM, max(1, *drawn) * _LABEL_ROOM),
            percent=True,
        ),
        Axis(categories=[shortened(lane.hazard) for lane in lanes]),
        [_bars(model, lanes, drawn, labels)],
        risk_zones(limits),
        [Rule("x", limit, colour=Category.TOLERABLE, dash="solid") for limit in (limits.acceptable, 1.0)],
        caption=f"Amounts are {model.per_hour}, and per year for {whose}."
        + (f" The Hazards tab lists the other {left_out} hazards." if left_out else ""),
        height=max(200, 100 + 32 * len(lanes)),
    )


def _amounts(model: Model, risk: float) -> str:
    return f"{money(risk)} an hour · {round_money(model.yearly(risk))} a year"


def _bars(model: Model, lanes: Sequence[HazardRisk], lengths: Sequence[float], labels: Sequence[str]) -> Bars:
    return Bars(
        "",
        range(len(lanes)),
        lengths,
        [lane.category for lane in lanes],
        labels,
        hover=[
            f"{lane.hazard}: "
            f"{lane.category}\n{model.hourly_text(lane.risk)}\n{model.yearly_text(lane.risk)}\nAcceptable "
            f"up to {money(lane.limits.acceptable)}, tolerable up to {money(lane.limits.tolerable)}"
            for lane in lanes
        ],
        width=0.5,
    )


def _money_chart(model: Model, key: str, title: str, lanes: Sequence[HazardRisk], *, yearly: bool) -> Chart:
    scale = model.yearly(1) if yearly else 1
    limits = [lane.limits.part(scale) for lane in lanes]
    lengths = [lane.risk * scale for lane in lanes]
    zones: list[Zone] = risk_zones(limits[0])
    if len(set(limits)) > 1:
        zones = [zone for row, own in enumerate(limits) for zone in risk_zones(own, (row - 0.5, row + 0.5))]
    reach = [0, *lengths, *(own.tolerable for own in limits)]
    return Chart(
        key,
        title,
        Axis(
            titled("Risk", model.year_unit if yearly else model.hour_unit),
            range=(min(reach) * 1.2, max(reach) * 1.2 or 1),
        ),
        Axis(categories=[shortened(lane.hazard) for lane in lanes]),
        [_bars(model, lanes, lengths, [*map(round_money, lengths)])],
        zones,
        height=110 + 32 * len(lanes),
    )


def hazard_blocks(model: Model, result: RiskAssessment) -> list[Block]:
    total, *hazards = _lanes(model, result)
    table = ResultTable(
        "hazards",
        "Risk and limits",
        [
            Field("Hazard"),
            Field("Category"),
            Field(titled("Risk", model.hour_unit), money),
            Field("Acceptable up to", money),
            Field("Tolerable up to", money),
            Field(titled("Risk", model.year_unit), money),
            Field("Share of total", percent),
        ],
        [
            [
                lane.hazard,
                lane.category,
                lane.risk,
                lane.limits.acceptable,
                lane.limits.tolerable,
                model.yearly(lane.risk),
                lane.risk / total.risk if total.risk else None,
            ]
            for lane in _lanes(model, result, most=None)
        ],
        caption="The limits are per vehicle-hour.",
    )
    groups = [("total", "Total risk", [total]), ("hazards", "Each hazard's risk", hazards)]
    return [
        table,
        *(
            _money_chart(model, f"{key}-{period}", f"{title} {words}", lanes, yearly=period == "yearly")
            for period, words in (("hourly", "per vehicle-hour"), ("yearly", "in a year"))
            for key, title, lanes in groups
            if lanes
        ),
    ]
