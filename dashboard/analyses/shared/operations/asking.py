"""The few figures that work orders cannot tell, and the measures that a user can start from."""

from __future__ import annotations

from dashboard.analyses.shared.operations.model import TRIAL_CUT, Model
from dashboard.report import Control
from dashboard.tables.spec import Cells

NEEDS_HOURS = "needs the hours out of service"
_MOST_SUGGESTED = 5

_NO_HAZARDS = "To judge the risk, give the undesirable states a hazard and a cost in the states table."
_ONLY_PLANNED = "All the work orders are planned work, so there is no hazard to judge."
_NO_COST_OR_TIME = (
    "To price them, enter how long an order keeps a vehicle out and what an hour of that costs."
)
_NO_COST = "To price them, enter what an hour of downtime costs."
_COST_OF_0 = "They are recorded as costing nothing: enter their costs in the table of work orders."
_NO_LIMIT = "To judge that, enter what a running hour earns, or a yearly budget."


def open_question(model: Model) -> str:
    """What the user must still enter before there is a verdict, in a sentence."""
    if model.has_risk:
        return "" if model.has_limits else _NO_LIMIT
    if not model.source.is_work:
        return _NO_HAZARDS
    if not model.process.hazards:
        return _ONLY_PLANNED
    if not model.source.lacks_cost:
        return _COST_OF_0
    return _NO_COST if model.knows_downtime else _NO_COST_OR_TIME


def work_controls(lacks_hours: bool, lacks_cost: bool) -> list[Control]:
    missing = ["repair_hours"] * lacks_hours + ["downtime_cost"] * lacks_cost
    budget = Control("risk_budget", label="or the budget for repairs is")
    return [*map(Control, missing), Control("running_income"), budget]


def suggested_measures(worst_first: list[tuple[str, str]]) -> list[Cells]:
    """A row for each (code, name) of the worst hazards. Their costs are for the user to find."""
    return [
        {"measure": f"Prevention: {name}", "hazard": code, "less_often": f"{100 * TRIAL_CUT:g}"}
        for code, name in worst_first[:_MOST_SUGGESTED]
    ]
