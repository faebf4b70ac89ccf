"""Carries what the records say to the operating risk: work orders by group, or a log's states."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import replace

import pandas as pd

from core import InputError
from dashboard.analyses.fleet_data.inputs import FleetSettings, reading_of
from dashboard.analyses.fleet_data.overview.scope import Scope
from dashboard.analyses.fleet_data.terms import NO_GROUP
from dashboard.analyses.framework.description import Case, Transfer
from dashboard.analyses.framework.inputs import Inputs
from dashboard.analyses.shared.operations.asking import suggested_measures
from dashboard.analyses.shared.operations.settings import judging_every_hazard
from dashboard.analyses.transfers.origin import records_origin
from dashboard.analyses.transfers.state_log import INSTANT, logged_process
from dashboard.records import Cause, FleetRecords, kind_of, read_fleet
from dashboard.records.causes import SET_APART_NAMES
from dashboard.tables import cell_text
from dashboard.tables.spec import Cells

# Older orders were paid at other prices, and the budget that judges them is today's.
RECENT_DAYS = 3 * 365
_MOST_HAZARDS = 30
_PLANNED, _REPAIRS, _SMALLER = "Planned work", "Repairs", "Smaller groups"


def to_risk(case: Case, model: Inputs) -> Inputs:
    reading, own = reading_of(case), Inputs() if model.example else model
    kind = kind_of(reading)
    if kind == "life":
        raise InputError(
            "Life data do not tell what a fleet's failures cost.", "Upload work orders or a state log."
        )
    carried = _from_states(case, own) if kind == "states" else _from_orders(read_fleet(reading), own)
    return judging_every_hazard(replace(carried, origin=records_origin(case)))


def _from_orders(fleet: FleetRecords, own: Inputs) -> Inputs:
    """What the user has said about the same fleet is kept: its limits, measures and shares."""
    scope = Scope.whole(fleet)
    if not scope.dated:
        raise InputError(
            "Risk is a cost a year, so it needs the dates of the orders.",
            "Under Fleet data, measure lifetimes by the date.",
        )
    last = scope.span[1]
    first = max(scope.span[0], last - RECENT_DAYS + 1)
    orders = scope.orders[scope.orders["time"].between(first, last + 1, inclusive="left")]
    vehicles = scope.vehicles[scope.vehicles["exposure"] > 0]
    days = (vehicles["end"].clip(upper=last) - vehicles["start"].clip(lower=first) + 1).clip(lower=0).sum()
    if orders.empty or not days:
        raise InputError("The records hold no orders of a known vehicle.", "Check how they are read.")
    rows = _work_rows(orders)
    hazards = [row["group"] for row in rows if not row["planned"]]
    known = {row.get("group", "") for row in own.tables.get("work", ()) if row.get("group") != _PLANNED}
    if 2 * len(known.intersection(hazards)) <= len(known):
        own = Inputs()
    measures = _naming(own.tables.get("measures", ()), hazards)
    worst = [(name, name) for name in hazards if name not in (NO_GROUP, _SMALLER)]
    tables: dict[str, Sequence[Cells]] = {
        "work": rows,
        "hazards": _naming(own.tables.get("hazards", ()), hazards),
        "measures": measures or suggested_measures(worst),
    }
    in_service = max(int((vehicles["end"] >= last).sum()), 1)
    settings = {"fleet_size": str(in_service), "currency": fleet.currency}
    settings |= {name: text for name, text in own.settings.items() if text and isinstance(text, str)}
    # Counted in years of the whole fleet, the totals stay right when a user corrects its size.
    return Inputs(tables, settings | {"years_covered": _rounded(days / in_service / 365, 4)})


def _naming(rows: Sequence[Cells], hazards: Collection[str]) -> list[Cells]:
    known = {hazard.casefold() for hazard in hazards}
    return [row for row in rows if row.get("hazard", "").strip().casefold() in known]


def _work_rows(orders: pd.DataFrame) -> list[dict[str, str]]:
    """The costliest hazard first, and planned work last. An order without an amount counts as 0."""
    amounts = {
        name: orders[column]
        for name, column in (("cost", "cost"), ("hours", "downtime_hours"))
        if orders[column].sum() > 0
    }
    weight = next(iter(amounts.values()), pd.Series(1, orders.index))
    names = _hazard_names(orders)
    planned = names == _PLANNED
    ranked = weight[~planned].groupby(names).sum().sort_values(ascending=False, kind="stable").index
    if len(ranked) > _MOST_HAZARDS:
        names = names.mask(names.isin(ranked[_MOST_HAZARDS - 1 :]), _SMALLER)
    rows = []
    for name in dict.fromkeys([*ranked[:_MOST_HAZARDS], _SMALLER, _PLANNED]):
        if (own := names == name).any():
            row = {"group": name, "planned": "yes" * (name == _PLANNED), "orders": str(own.sum())}
            for amount, values in amounts.items():
                row[f"mean_{amount}"] = _rounded(max(values[own].mean(), 0), 5)
                row[f"std_{amount}"] = _rounded(values[own].std(), 3)
            rows.append(row)
    return rows


def _hazard_names(orders: pd.DataFrame) -> pd.Series:
    """An order's group, or its reason where none has a group. Accidents and the like go by their cause."""
    labelled = next((column for column in ("group", "reason") if (orders[column] != "").any()), "")
    names = (
        orders[labelled].astype(str).replace("", NO_GROUP) if labelled else pd.Series(_REPAIRS, orders.index)
    )
    for cause in (Cause.ACCIDENT, Cause.VANDALISM, Cause.OTHER):
        names = names.mask(orders["cause"] == cause, SET_APART_NAMES[cause])
    is_damage = orders["cause"].isin([Cause.ACCIDENT, Cause.VANDALISM])
    return names.mask(
        (orders["planned"] | orders["cause"].isin([Cause.PLANNED, Cause.INSPECTION])) & ~is_damage, _PLANNED
    )


def _from_states(case: Case, model: Inputs) -> Inputs:
    """What the user's own model already says about a state, other than today's duration, is kept."""
    study, states, moves = logged_process(case)
    available = FleetSettings.of(case).available
    rows: list[Cells] = []
    for state in states:
        today, *options = [
            row for row in model.tables.get("states", ()) if row.get("state") == state.state
        ] or [{}]
        row = {
            **today,
            "state": state.state,
            "mean_hours": _rounded(state.mean_hours or INSTANT),
            "std_hours": _rounded(state.std_hours, 3),
            "income_per_hour": today.get("income_per_hour")
            or _rounded(-state.cost_per_hour if state.cost_per_hour else None),
        }
        marks = {"available": cell_text(state.state in available)} if available else {}
        rows += [{**each, **marks} for each in (row, *options)]
    transitions = [
        {"from": source, "to": target, "weight": str(count)} for (source, target), count in moves.items()
    ]
    known = {row.get("state") for row in model.tables.get("states", ())}
    base = model if known >= {state.state for state in states} else Inputs()
    settings = {"fleet_size": str(study.records.fleet_size), "currency": study.currency}
    settings |= {name: text for name, text in base.settings.items() if text and isinstance(text, str)}
    return Inputs({**base.tables, "states": rows, "transitions": transitions}, settings)


def _rounded(value: float | None, digits: int = 8) -> str:
    return cell_text(None if value is None else float(f"{value:.{digits}g}"))


TRANSFERS = (
    Transfer(
        "to-risk",
        "fleet-data",
        "risk",
        to_risk,
        "The model is built from your records. The answer says what it still needs.",
    ),
)
