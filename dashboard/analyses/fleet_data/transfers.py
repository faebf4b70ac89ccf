"""Carrying what the records say to the maintenance plan, the risk page and the forecast."""

from __future__ import annotations

from core import InputError
from core.lifetimes import Family, Fit
from core.state_log import StateSummary, Visits
from dashboard.analyses.description import Case, Transfer
from dashboard.analyses.fleet_data.screening import header_unit
from dashboard.analyses.fleet_data.settings import Reading
from dashboard.analyses.fleet_data.studies import LifeStudy, StateStudy, study_of
from dashboard.analyses.fleet_data.wording import chosen_fit, shortfall
from dashboard.analyses.inputs import Inputs
from dashboard.report.formatting import listed
from dashboard.tables import cell_text

_LIFETIME_CELLS = ("mean", "std", "shape", "scale", "shape_error", "scale_error", "error_correlation")
_IN_WORK_UNITS = ("current_interval", "limit")
_LONGEST_MEAN = 1e12
_INSTANT = 1 / 3600  # hours, for a state whose stays are too short for the log's clock


def to_maintenance(case: Case, plan: Inputs) -> Inputs:
    """What the user's own plan already says about a component, other than its lifetime, is kept."""
    study = study_of(Reading.of(case))
    if not isinstance(study, LifeStudy):
        raise InputError(
            "A state log has no lifetimes.", "Upload an event log or life data under Fleet data."
        )
    ready = [name for name, fits in study.fits.items() if not shortfall(fits)]
    if not ready:
        raise InputError("No component has enough data for a plan.", "Add records from a longer period.")
    unit = study.unit_for(case) or "units"
    own = Inputs() if plan.example else plan
    same_unit = (own.settings.get("work_unit") or "days") == unit
    known = {row.get("code", ""): row for row in own.tables.get("components", ())}
    rows = []
    for name in [name for name in ready if name in case.settings["carry"]] or ready:
        used = chosen_fit(study.fits[name], name, case.settings["family"])
        assert used is not None
        kept = {
            key: text for key, text in known.get(name, {}).items() if same_unit or key not in _IN_WORK_UNITS
        }
        rows.append({"code": name, "severity": "", "cost": "", **kept, **_lifetime_cells(used)})
    if same_unit and not known.keys().isdisjoint(study.fits):  # the same fleet, with parts added by hand
        rows += [dict(row) for code, row in known.items() if code not in ready]
    settings = dict(own.settings) if same_unit else {"currency": own.settings.get("currency", "")}
    settings["work_unit"] = unit
    if study.history and not settings.get("fleet_size"):
        settings["fleet_size"] = str(study.records.fleet_size)
    return Inputs({**(own.tables if same_unit else {}), "components": rows}, settings, origin=_origin(case))


def _lifetime_cells(used: Fit) -> dict[str, str]:
    lifetime, errors = used.lifetime, used.uncertainty
    values = {"scale_error": errors.scale_error}
    if lifetime.family is Family.EXPONENTIAL:
        values["mean"] = lifetime.mean
    else:
        values |= {"shape_error": errors.shape_error, "error_correlation": errors.correlation}
        if lifetime.family is Family.NORMAL:
            values |= {"mean": lifetime.mean, "std": lifetime.std}
        else:
            values |= {"shape": lifetime.shape, "scale": lifetime.scale}
            if lifetime.mean < _LONGEST_MEAN:  # for the reader: the plan computes with the shape and scale
                values["mean"] = float(f"{lifetime.mean:.4g}")
    return {
        "distribution": lifetime.family.value,
        **{key: cell_text(values.get(key)) for key in _LIFETIME_CELLS},
    }


def recurring_states(visits: Visits) -> set[str]:
    """The states with a way out. A last state such as "scrapped" would trap the whole fleet in a model."""
    states = {state.state for state in visits.states}
    while (left := {source for source, target in visits.transitions if {source, target} <= states}) != states:
        states = left
    return states


def to_risk(case: Case, model: Inputs) -> Inputs:
    """What the user's own model already says about a state, other than its duration, is kept."""
    study, states, moves = _process(case)
    own = {
        row.get("state", ""): row for row in reversed(() if model.example else model.tables.get("states", ()))
    }
    rows = []
    for state in states:
        income = _rounded(-state.cost_per_hour) if state.cost_per_hour else ""
        row = {
            "state": state.state,
            **own.get(state.state, {}),
            "mean_hours": _rounded(state.mean_hours or _INSTANT),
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
    return Inputs({**base.tables, "states": rows, "transitions": transitions}, settings, origin=_origin(case))


def _rounded(value: float) -> str:
    return cell_text(float(f"{value:.8g}"))


def to_forecast(case: Case, _: Inputs) -> Inputs:
    from dashboard.analyses.forecast.sources import visits_to_inputs

    _study, states, moves = _process(case)
    return visits_to_inputs(
        moves,
        {state.state: state.mean_hours or _INSTANT for state in states},
        {state.state: state.std_hours for state in states},
        vehicles={state.state: state.vehicles_at_end for state in states},
        running=case.settings["available"],
        origin=_origin(case),
    )


def _process(case: Case) -> tuple[StateStudy, list[StateSummary], dict[tuple[str, str], int]]:
    study = study_of(Reading.of(case))
    if not isinstance(study, StateStudy):
        raise InputError("The records under Fleet data are not a state log.", "Upload one there first.")
    visits, recurring = study.visits, recurring_states(study.visits)
    if not recurring:
        raise InputError("No state in the log is entered and left again.", "Use a log of a longer period.")
    states = sorted(
        (state for state in visits.states if state.state in recurring), key=lambda state: -state.total_hours
    )
    return (
        study,
        states,
        {pair: count for pair, count in visits.transitions.items() if set(pair) <= recurring},
    )


def _origin(case: Case) -> str:
    return f"Fleet data: {listed([file.name for file in case.files], 3)}"


TO_MAINTENANCE = Transfer(
    "to-maintenance",
    "fleet-data",
    "maintenance",
    to_maintenance,
    "The lifetimes from your records are in the table. Fill in each severity and service cost. "
    "Tick several rows to fill them at once.",
)
TO_RISK = Transfer(
    "to-risk",
    "fleet-data",
    "risk",
    to_risk,
    "The states and transitions from your log are in the tables. Mark the available states and the hazards, "
    "and enter what each state earns or costs.",
)
TO_FORECAST = Transfer(
    "to-forecast",
    "fleet-data",
    "forecast",
    to_forecast,
    "The forecast now uses your log, and starts from each vehicle's last state in it.",
)
