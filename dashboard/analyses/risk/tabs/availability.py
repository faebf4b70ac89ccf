"""Vehicle and system availability against what is required, and the fleet size needed."""

from __future__ import annotations

import numpy as np

from core.operations import RiskAssessment, fleet_size_for, system_availability
from core.operations.fleet import availability_for
from dashboard.analyses.shared.operations.model import Model
from dashboard.report import (
    Axis,
    Block,
    Chart,
    Columns,
    Control,
    Field,
    Line,
    Note,
    Points,
    ResultTable,
    Rule,
    Toolbar,
)
from dashboard.report.formatting import counted, number, percent

_CHANCE = Axis("Chance of having enough vehicles", range=(0, 1.05), percent=True)
_CURVE_POINTS = 80


def availability_blocks(model: Model, result: RiskAssessment) -> list[Block]:
    fleet_size, needed = model.requirements.fleet_size, model.requirements.vehicles_needed
    table = _against_required(model, result)
    if not needed:
        return [table, Note("Enter the vehicles needed to see how large a fleet covers them.", "info")]
    confidence = model.case.settings["confidence"]
    enough = fleet_size_for(confidence, result.availability, needed)
    chance = f"{number(100 * confidence, 6)}%"
    if enough is None:
        return [
            table,
            Toolbar([Control("confidence")]),
            Note(f"No fleet gives a {chance} chance.", "warning"),
        ]
    sentence = f"For a {chance} chance that at least {number(needed)} are available, the fleet needs "
    sentence += counted(enough, "vehicle")
    by_size: Block = _by_fleet_size(result, fleet_size, needed, enough, confidence)
    if fleet_size:
        gap = enough - fleet_size
        sentence += (
            f", {number(abs(gap))} {'more' if gap > 0 else 'fewer'} than it has" if gap else ", as it has"
        )
        by_size = Columns([by_size], [_by_vehicle_availability(result, fleet_size, needed)])
    return [table, Toolbar([Control("confidence")]), Note(f"{sentence}.", "info"), by_size]


def _against_required(model: Model, result: RiskAssessment) -> ResultTable:
    fleet_size, needed = model.requirements.fleet_size, model.requirements.vehicles_needed
    required = result.required_availability
    verdict = "nothing required" if required is None else "met" if result.available_enough else "not met"
    rows = [["Vehicle availability: the share of time available", result.availability, required, verdict]]
    if fleet_size and needed and required is not None:
        rows.append(
            [
                f"System availability: at least {needed} of {fleet_size} available",
                result.system_availability,
                system_availability(required, fleet_size, needed),
                verdict,
            ]
        )
    shares = [Field(title, lambda share: percent(share, 2)) for title in ("Reached", "Required")]
    return ResultTable(
        "availability",
        "Availability against the requirement",
        [Field("Measure"), *shares, Field("Verdict")],
        rows,
    )


def _by_fleet_size(
    result: RiskAssessment, fleet_size: int | None, needed: int, enough: int, confidence: float
) -> Chart:
    ends = [fleet_size_for(chance, result.availability, needed) or enough for chance in (0.01, 0.999)]
    reach = [*ends, enough, fleet_size or enough]
    sizes = np.unique(np.linspace(min(reach) - 1, max(reach) + 1, _CURVE_POINTS).round().astype(int))

    def chances(fleets: list[int]) -> list[float]:
        return [system_availability(result.availability, size, needed) for size in fleets]

    points = [Points(f"Needed: {enough}", [enough], chances([enough]), 1, "star", 14)]
    if fleet_size:
        points.append(
            Points(f"Your fleet: {fleet_size}", [fleet_size], chances([fleet_size]), "ink", "diamond", 12)
        )
    return Chart(
        "fleet-size",
        "With more or fewer vehicles",
        Axis("Fleet size (vehicles)"),
        _CHANCE,
        [Line("", sizes, chances(sizes.tolist())), *points],
        rules=[Rule("y", confidence, f"{number(100 * confidence, 6)}%")],
    )


def _by_vehicle_availability(result: RiskAssessment, fleet_size: int, needed: int) -> Chart:
    required = result.required_availability or 0.0
    reach = [result.availability, required]
    reach += [availability_for(chance, fleet_size, needed) for chance in (0.01, 0.999)]
    shares = np.union1d(np.linspace(min(reach), max(reach), _CURVE_POINTS), reach)
    return Chart(
        "system-availability",
        "With better or worse vehicle availability",
        Axis("Vehicle availability", percent=True),
        _CHANCE,
        [
            Line("", shares, [system_availability(share, fleet_size, needed) for share in shares]),
            Points("Your fleet", [result.availability], [result.system_availability], "ink", "diamond", 12),
        ],
        rules=[Rule("x", required, "required")],
    )
