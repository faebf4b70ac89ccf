"""From a row of the table to the core's component, with what had to be assumed on the way."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from enum import Enum

from core import InputError
from core.failure_models import FailureModel
from core.lifetimes import Family, Lifetime
from core.maintenance import Component, Objective
from dashboard.analyses.maintenance.carried import FITTED_WITH, Carried
from dashboard.analyses.maintenance.inputs import USUAL_FACTOR, PlanSettings
from dashboard.analyses.shared.lifetime_columns import Row, each_row, model_summary, row_lifetime
from dashboard.analyses.shared.uncertainty_columns import row_uncertainty
from dashboard.tables.spec import Table

_NEVER_FAILS = Lifetime(Family.EXPONENTIAL, 1, 1e15)
# A part with no cost at all is planned on its ratio of costs, at a size that adds nothing to any sum.
_NEGLIGIBLE = 1e-7


class Costs(Enum):
    KNOWN = "known"
    NO_FAILURE_COST = "no failure cost"
    NO_SERVICE_COST = "no service cost"
    NONE = "none"


@dataclass(frozen=True)
class Part:
    component: Component
    costs: Costs
    downtime: float | None  # hours for each failure
    outdated: bool  # its model was fitted to other parts per vehicle than the table now has


def read_parts(table: Table, settings: PlanSettings, carried: Carried) -> list[Part]:
    parts = each_row(table, lambda row: _part(row, settings, carried))
    known = [part.component.cost for part in parts if part.costs is not Costs.NONE]
    size = _NEGLIGIBLE * max(known, default=0) or 1.0
    return [_scaled(part, size) if part.costs is Costs.NONE else part for part in parts]


def _scaled(part: Part, size: float) -> Part:
    component = part.component
    failure_cost = size * (component.failure_cost or 0.0)
    return replace(part, component=replace(component, cost=size, failure_cost=failure_cost))


def _part(row: Row, settings: PlanSettings, carried: Carried) -> Part:
    code, model = row["code"], _model(row)
    lifetime = row_lifetime(row) if model is None else model.lifetime if model.has_lifetime else _NEVER_FAILS
    severity = settings.harm.get(code) if row["severity"] is None else row["severity"]
    if severity is None and settings.objective != Objective.POLICY:
        raise InputError(
            "The severity is missing.",
            "Enter green, blue, yellow, orange or red, or a number. Only the aim “policy”, the best task for "
            "each part, can do without.",
            column="severity",
        )
    cost, failure_cost, costs = _costs(row, settings)
    # A model describes one of as many parts as it was fitted to, and would count each failure over again.
    per_vehicle, fitted = int(row["per_vehicle"] or 1), carried.value(code, FITTED_WITH + "per_vehicle")
    outdated = model is not None and fitted.isdecimal() and int(fitted) != per_vehicle
    component = Component(
        code,
        lifetime,
        severity,
        cost,
        name=row["name"],
        action=row["action"],
        hazard=row["hazard"],
        std=row["std"] if lifetime.family is Family.EXPONENTIAL else None,
        limit=row["limit"],
        failure_cost=failure_cost,
        current_interval=row["current_interval"],
        uncertainty=None if model else row_uncertainty(row),
        scores={name: row[name] for name in settings.criteria if row[name] is not None},
        per_vehicle=int(fitted) if outdated else per_vehicle,
        warning_time=row["warning_time"],
        inspection_cost=row["inspection_cost"],
        model=model,
        cost_errors=(
            carried.error(code, "cost", row["cost"]),
            carried.error(code, "failure_cost", row["failure_cost"]),
        ),
    )
    return Part(component, costs, row["downtime"], outdated)


def _model(row: Row) -> FailureModel | None:
    """None also where the user has changed the lifetime beside it, so that no edit is ignored."""
    if not row["failure_model"]:
        return None
    try:
        model = FailureModel.from_text(row["failure_model"])
    except InputError as error:
        error.column = "failure_model"
        raise
    for column, expected in model_summary(model).items():
        given = row[column] or None
        if given is None or given == expected:
            continue
        if expected is None or isinstance(given, str) or not math.isclose(given, expected, rel_tol=1e-6):
            return None
    return model


def _costs(row: Row, settings: PlanSettings) -> tuple[float, float | None, Costs]:
    """Of a service, and of a failure with its downtime."""
    cost, repair, factor = row["cost"], row["failure_cost"], settings.failure_cost_factor
    downtime = (row["downtime"] or 0.0) * (settings.downtime_price or 0.0)
    if settings.objective == Objective.POLICY:
        factor = factor or USUAL_FACTOR
        if cost is None and (repair or downtime):
            return (repair or downtime) / factor, (repair or 0.0) + downtime, Costs.NO_SERVICE_COST
        if cost is None and row["warning_time"] is None:
            return 1.0, factor, Costs.NONE
    if cost is None:
        raise InputError("The service cost is missing.", "Enter what one service costs.", column="cost")
    if repair is not None:
        return cost, repair + downtime, Costs.KNOWN
    return cost, (factor * cost + downtime) if factor else downtime or None, Costs.NO_FAILURE_COST
