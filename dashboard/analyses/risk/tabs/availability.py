"""Vehicle and system availability against what is required, and the fleet size needed."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from core.operations import Requirements, RiskAssessment, fleet_size_for, system_availability
from core.operations.fleet import availability_for
from dashboard.analyses.risk.study import Study
from dashboard.report import (
    Axis,
    Block,
    Chart,
    Columns,
    Control,
    Field,
    Line,
    Note,
    Percent,
    Points,
    ResultTable,
    Rule,
    Toolbar,
)
from dashboard.report.formatting import counted, number

_CHANCE = Axis("Chance of having enough vehicles", range=(0, 1.05), percent=True)
_CURVE_POINTS = 80

_NEEDS_MORE = (
    "For a {chance} chance of having {needed} available, the fleet needs {size}: {gap} more than it has"
)
_NEEDS_FEWER = (
    "For a {chance} chance of having {needed} available, the fleet needs {size}: {gap} fewer than it has"
)
_NEEDS_AS_MANY = "For a {chance} chance of having {needed} available, the fleet needs {size}, as it has"
_NEEDS = "For a {chance} chance of having {needed} available, the fleet needs {size}"
_NO_FLEET_WILL_DO = "No fleet gives a {chance} chance."
_ASK_NEEDED = "Enter the vehicles needed to see how large a fleet covers them."
_ASK_HOURS = "Availability is not known until the summary has the hours that an order keeps a vehicle out."


def availability_blocks(study: Study) -> list[Block]:
    result, asked, enough = study.result, study.model.requirements, study.fleet_needed
    if not study.model.knows_downtime:
        return [Note(_ASK_HOURS, "info")]
    table, needed = _against_required(asked, result), asked.vehicles_needed
    if not needed:
        return [table, Note("", hint=_ASK_NEEDED)]
    confidence, control = study.settings.confidence, Toolbar([Control("confidence")])
    chance = f"{number(100 * confidence, 6)}%"
    if enough is None:
        return [control, Note(_NO_FLEET_WILL_DO.format(chance=chance), "warning"), table]
    gap = enough - (asked.fleet_size or enough)
    sentence = (
        _NEEDS_MORE if gap > 0 else _NEEDS_FEWER if gap else _NEEDS_AS_MANY if asked.fleet_size else _NEEDS
    )
    finding = sentence.format(
        chance=chance, needed=number(needed), size=counted(enough, "vehicle"), gap=number(abs(gap))
    )
    by_size: Block = replace(
        _by_fleet_size(result, asked.fleet_size, needed, enough, confidence), finding=finding
    )
    if asked.fleet_size:
        by_size = Columns([by_size], [_by_vehicle_availability(result, asked.fleet_size, needed)])
    return [Note(f"{finding}.", "info"), by_size, control, table]


def _against_required(asked: Requirements, result: RiskAssessment) -> ResultTable:
    fleet_size, needed, required = asked.fleet_size, asked.vehicles_needed, result.required_availability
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
    fields = [Field("Figure"), Field("Reached", Percent(2)), Field("Required", Percent(2)), Field("Verdict")]
    return ResultTable("availability", "Availability against the requirement", fields, rows)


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
