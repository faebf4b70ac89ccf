"""Carries the plan's lifetimes, and how sure they are, into the protection study."""

from __future__ import annotations

import math
from collections.abc import Mapping

import numpy as np

from core import InputError
from core.failure_models import FailureModel
from core.lifetimes import Family, Uncertainty
from core.lifetimes.life_data import normal_score
from core.lifetimes.renewal import mean_life
from core.maintenance import Component
from dashboard.analyses.framework.description import Case, Transfer
from dashboard.analyses.framework.inputs import Inputs
from dashboard.analyses.maintenance.study import Study
from dashboard.analyses.protection.tables import COMPONENTS, SUDDEN, WEAR
from dashboard.analyses.shared.lifetime_columns import LIFETIME_COLUMNS
from dashboard.analyses.shared.uncertainty_columns import UNCERTAINTY_COLUMNS
from dashboard.analyses.transfers.protection_to_plan import PLAN, check_same_unit
from dashboard.tables import cell_text

_REPLACED = ("frequency", *(column.name for column in (*LIFETIME_COLUMNS, *UNCERTAINTY_COLUMNS)))


def carry_lifetimes(case: Case, protection: Inputs) -> Inputs:
    """A study that shares components with the plan is brought up to date. Any other is started afresh."""
    plan = Study(case)
    known = [each for each in plan.components if each.model is None or each.model.has_lifetime]
    if not known:
        raise InputError("The plan has no lifetimes to carry.", "Make a plan from your records first.")
    carried = {each.code: _cells(each, plan.priced(each)) for each in known}
    rows = [] if protection.example else protection.tables.get(COMPONENTS.name, ())
    if any(row.get("code") in carried for row in rows):
        check_same_unit(str(protection.settings.get("work_unit") or "days"), plan.unit)
        updated = protection.with_table(COMPONENTS.name, [_updated(row, carried) for row in rows])
        return updated.with_settings(confidence=protection.settings.get("confidence") or "90")
    given = plan.settings
    settings = {
        "work_unit": given.work_unit,
        "currency": given.currency,
        "fleet_size": cell_text(given.fleet_size),
        "yearly_use": cell_text(given.yearly_use),
        "confidence": "90",
    }
    return Inputs({COMPONENTS.name: list(carried.values())}, settings, origin="The maintenance plan")


def _updated(row: Mapping[str, str], carried: Mapping[str, dict[str, str]]) -> Mapping[str, str]:
    """A sudden mode that the user has entered is not what the plan describes."""
    new = carried.get(row.get("code", ""))
    if new is None or not row.get("distribution"):
        return row
    own = {name: text for name, text in row.items() if text and name not in (*_REPLACED, "failure_mode")}
    return new | own


def _cells(component: Component, priced: bool) -> dict[str, str]:
    """A row stands for all such parts on a vehicle. A share of faulty spares is a service gone wrong."""
    lifetime, model, parts = component.lifetime, component.model, component.per_vehicle
    values: dict[str, float | None] = {"cost": component.cost * parts if priced else 1.0}
    if not component.wears:
        values["frequency"] = parts * (model.failure_rate if model else 1 / mean_life(lifetime))
        kind = {"failure_mode": SUDDEN}
    else:
        kind = {"failure_mode": WEAR, "distribution": lifetime.family.value}
        values["parts"] = parts if parts > 1 else None
        if lifetime.family is Family.NORMAL:
            values |= {"mean": lifetime.mean, "std": lifetime.std}
        else:
            values |= {"mean": lifetime.mean, "shape": lifetime.shape}
        if errors := _uncertainty(model) if model else component.uncertainty:
            names = (column.name for column in UNCERTAINTY_COLUMNS)
            values |= dict(
                zip(names, (errors.shape_error, errors.scale_error, errors.correlation), strict=True)
            )
        if model and model.chance_of(lambda law: law.weak_share > 0) > 0.5:
            values["service_fault"] = min(parts * model.weak_share, 1.0)
    texts = {name: cell_text(float(f"{value:.6g}")) for name, value in values.items() if value is not None}
    return {"code": component.code, "name": component.name, **kind, **texts}


def _uncertainty(model: FailureModel) -> Uncertainty:
    """The errors of a Weibull that is as unsure of the mean life and of the spread as the model is."""
    mean = model.mean_bounds(0.9)
    spreads = np.log([one.law.variation for one in model.hypotheses])
    weights = [one.weight for one in model.hypotheses]
    variance = np.average((spreads - np.average(spreads, weights=weights)) ** 2, weights=weights)
    return Uncertainty(math.sqrt(variance), math.log(mean.value / mean.low) / normal_score(0.9))


TRANSFERS = (
    Transfer(
        "from-plan",
        PLAN,
        "protection",
        carry_lifetimes,
        "The plan's lifetimes are in the table. Keep the components that can lead to your critical event, "
        "and enter the layers that stand in its way.",
    ),
)
