"""Carries what the records say to the operating risk."""

from __future__ import annotations

from dashboard.analyses.framework.description import Case, Transfer
from dashboard.analyses.framework.inputs import Inputs
from dashboard.analyses.transfers.origin import records_origin
from dashboard.analyses.transfers.state_log import INSTANT, logged_process
from dashboard.records.screening import header_unit
from dashboard.tables import cell_text


def to_risk(case: Case, model: Inputs) -> Inputs:
    """What the user's own model already says about a state, other than its duration, is kept."""
    study, states, moves = logged_process(case)
    own = {
        row.get("state", ""): row for row in reversed(() if model.example else model.tables.get("states", ()))
    }
    rows = []
    for state in states:
        income = _rounded(-state.cost_per_hour) if state.cost_per_hour else ""
        row = {
            "state": state.state,
            **own.get(state.state, {}),
            "mean_hours": _rounded(state.mean_hours or INSTANT),
        }
        row["income_per_hour"] = row.get("income_per_hour") or income
        if case.settings["available"]:
            row["available"] = cell_text(state.state in case.settings["available"])
        rows.append(row)
    transitions = [
        {"from": source, "to": target, "weight": str(count)} for (source, target), count in moves.items()
    ]
    base = model if own.keys() >= {state.state for state in states} else Inputs()
    settings = {"fleet_size": str(study.records.fleet_size), "currency": header_unit(study.records, "cost")}
    settings |= {name: text for name, text in base.settings.items() if text and isinstance(text, str)}
    return Inputs(
        {**base.tables, "states": rows, "transitions": transitions}, settings, origin=records_origin(case)
    )


def _rounded(value: float) -> str:
    return cell_text(float(f"{value:.8g}"))


TRANSFERS = (
    Transfer(
        "to-risk",
        "fleet-data",
        "risk",
        to_risk,
        "The states and transitions from your log are in the tables. Mark the available states and the "
        "hazards, and enter what each state earns or costs.",
    ),
)
