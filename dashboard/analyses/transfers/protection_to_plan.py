"""Carries the interval limits into the maintenance plan."""

from __future__ import annotations

from collections.abc import Mapping
from decimal import ROUND_DOWN, Context

from core import InputError
from core.protection import ComponentResult
from dashboard.analyses.framework.catalogue import CATALOGUE
from dashboard.analyses.framework.description import Case, Transfer
from dashboard.analyses.framework.inputs import Inputs
from dashboard.analyses.framework.running import build_case, example_inputs, locating
from dashboard.analyses.maintenance.study import Study as PlanStudy
from dashboard.analyses.protection.study import Study
from dashboard.analyses.shared.lifetime_columns import LIFETIME_COLUMNS
from dashboard.analyses.shared.units import units_per_year
from dashboard.tables import cell_text, normalise, to_cells
from dashboard.tables.spec import Cells

PLAN = "maintenance"


def carry_limits(case: Case, plan: Inputs) -> Inputs:
    study = Study(case)
    source_rows = dict(zip(map(id, study.modes), to_cells(case.tables["components"]), strict=True))
    carried = {
        each.code: _row(study, each, source_rows)
        for each in study.result.components
        if each.limit is not None
    }
    if not carried:
        raise InputError("There are no limits to carry.", "Add a failure mode that wears out.")
    if _is_blank_or_example(plan):
        labels = {"work_unit": study.settings.work_unit, "currency": study.settings.currency}
        labels |= {"fleet_size": cell_text(study.settings.fleet_size)}
        grid = {"step": cell_text(study.step), "horizon": cell_text(study.settings.horizon)}
        settings = {**labels, **grid, "objective": "cost"}
        return Inputs({"components": list(carried.values())}, settings, origin="Protection layers")

    analysis = CATALOGUE[PLAN].load()
    plan_case = build_case(analysis, plan)
    with locating(analysis, plan_case):
        planned = PlanStudy(plan_case)
    check_same_unit(study.unit, planned.unit)
    rows = []
    for row, advice in zip(to_cells(plan_case.tables["components"]), planned.plan.advice, strict=True):
        new = carried.pop(advice.component.code, None)
        # A limit replaces the one from risk, so it may lengthen only a row that was carried from here before.
        if new and (row["hazard"] == study.event or float(new["limit"]) < advice.limit):
            row = {**row, "limit": new["limit"]}
        rows.append(row)
    return plan.with_table("components", [*rows, *carried.values()])


def _row(study: Study, component: ComponentResult, source_rows: Mapping[int, Cells]) -> dict[str, str]:
    """The plan takes one lifetime for a component: that of the mode which sets the limit."""
    deciding = min(component.modes, key=lambda result: result.limit(study.rule) or float("inf"))
    source = source_rows[id(deciding.mode)]
    limit = Context(6, ROUND_DOWN).create_decimal(repr(component.limit))
    return {
        "code": component.code,
        "name": component.name,
        "hazard": study.event,
        **{column.name: source[column.name] for column in LIFETIME_COLUMNS},
        "severity": study.settings.severity,
        "per_vehicle": source["parts"],
        "cost": cell_text(component.cost and component.cost / int(source["parts"] or 1)),
        "limit": cell_text(float(limit)),
    }


def _is_blank_or_example(plan: Inputs) -> bool:
    def filled(inputs: Inputs) -> list[dict[str, str]]:
        rows = inputs.tables.get("components", ())
        return [cells for row in rows if (cells := {name: text for name, text in row.items() if text})]

    return not filled(plan) or filled(plan) == filled(example_inputs(PLAN, plan.example))


def check_same_unit(ours: str, theirs: str) -> None:
    if (units_per_year(ours) or normalise(ours)) != (units_per_year(theirs) or normalise(theirs)):
        raise InputError(
            f"The protection study is in {ours}, but the maintenance plan is in {theirs}.",
            "Use one unit on both pages, or save the plan as a scenario and go back to its example first.",
        )


TRANSFERS = (
    Transfer(
        "to-plan",
        "protection",
        PLAN,
        carry_limits,
        "The limits are in the “Fixed limit” column. A component with a shorter limit keeps its own.",
    ),
)
