"""Forecast inputs from the models that other pages hold."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence

import numpy as np

from core.forecast import RateModel, daily_rhythm
from core.forecast.model import MOST_STATES, too_many_states
from dashboard.analyses.fleet_data.inputs import FleetSettings
from dashboard.analyses.fleet_data.study import StateStudy
from dashboard.analyses.forecast.roles import named_as_repairs, without_breaks
from dashboard.analyses.forecast.summary import clock
from dashboard.analyses.forecast.tables import TODAY
from dashboard.analyses.framework.description import Case, Transfer
from dashboard.analyses.framework.inputs import Inputs
from dashboard.analyses.shared.operations.model import Model
from dashboard.analyses.shared.operations.settings import CarriedStrategy
from dashboard.analyses.transfers.origin import records_origin
from dashboard.analyses.transfers.state_log import INSTANT, logged_process
from dashboard.tables import cell_text


def visits_to_inputs(
    counts: Mapping[tuple[str, str], float],
    mean_hours: Mapping[str, float],
    std_hours: Mapping[str, float | None] | None = None,
    *,
    vehicles: Mapping[str, int] | None = None,
    running: Sequence[str] = (),
    repairs: Sequence[str] = (),
    fleet_size: int | None = None,
    origin: str = "",
) -> Inputs:
    """From how often each move is made and how long stays last. ``vehicles`` holds today's counts."""
    vehicles, std_hours = vehicles or {}, std_hours or {}
    moving = {state for move in counts for state in move}
    known = dict.fromkeys([*mean_hours, *(state for move in counts for state in move), *vehicles])
    states = [state for state in known if state in moving or vehicles.get(state)]
    if len(states) > MOST_STATES:
        raise too_many_states(len(states))
    weights = np.zeros((len(states), len(states)))
    position = {state: index for index, state in enumerate(states)}
    for (source, target), count in counts.items():
        weights[position[source], position[target]] = count
    means = [mean_hours.get(state, math.nan) for state in states]
    spreads = [_spread(mean, std_hours.get(state)) for state, mean in zip(states, means, strict=True)]
    model = RateModel.from_visits(states, weights, means, spreads)

    moves = model.rates > 0
    # A row from a state to itself keeps a state that no move names.
    np.fill_diagonal(moves, ~(moves.any(axis=0) | moves.any(axis=1)))
    rate_rows = [
        {"variant": TODAY, "from": states[i], "to": states[j], "rate": _rounded(model.rates[i, j], 10)}
        for i, j in np.argwhere(moves)
    ]
    state_rows = [
        {
            "state": state,
            "vehicles": cell_text(vehicles.get(state, 0)) if vehicles else "",
            "spread": "" if math.isclose(spread, 1) else _rounded(spread, 4),
        }
        for state, spread in zip(states, model.spreads, strict=True)
    ]
    return Inputs(
        tables={"rates": rate_rows, "states": state_rows, "changes": []},
        settings={
            "running": without_breaks([state for state in running if state in position]),
            "repairs": [state for state in repairs if state in position],
            "fleet_size": cell_text(fleet_size) if fleet_size and not vehicles else "",
        },
        origin=origin,
    )


def risk_model_to_inputs(case: Case, _: Inputs) -> Inputs:
    """From the operating-risk page. A strategy chosen there becomes a second variant."""
    model = Model(case)
    process = model.process
    names = [state.name or state.key for state in process.states]
    if len(set(names)) < len(names):
        names = [f"{state.key}: {state.name}" if state.name else state.key for state in process.states]
    labels = np.array(names, dtype=object)
    # Whatever the states are called, only a vehicle that runs earns money.
    running = [*labels[process.available & (process.incomes() > 0)]] or [*labels[process.available]]
    repairs = dict.fromkeys([*labels[process.undesirable], *named_as_repairs(names)])
    moves = {(names[i], names[j]): process.probabilities[i, j] for i, j in np.argwhere(process.probabilities)}

    def under(strategy: Mapping[str, str]) -> Inputs:
        return visits_to_inputs(
            moves,
            dict(zip(names, process.hours(strategy), strict=True)),
            running=running,
            repairs=[name for name in repairs if name not in running],
            fleet_size=model.settings.fleet_size,
            origin="The operating-risk model",
        )

    today, strategy = under({}), model.changes(CarriedStrategy.of(case).strategy)
    chosen = under(strategy).tables["rates"] if strategy else ()
    rows = [*today.tables["rates"], *({**row, "variant": "Chosen strategy"} for row in chosen)]
    return today.with_table("rates", rows)


def to_forecast(case: Case, _: Inputs) -> Inputs:
    study, states, moves = logged_process(case)
    steady = visits_to_inputs(
        moves,
        {state.state: state.mean_hours or INSTANT for state in states},
        {state.state: state.std_hours for state in states},
        vehicles={state.state: state.vehicles_at_end for state in states},
        running=FleetSettings.of(case).available,
        origin=records_origin(case),
    )
    return _by_the_clock(study, steady) or steady


def _by_the_clock(study: StateStudy, steady: Inputs) -> Inputs | None:
    """Where the log has a daily rhythm: its rates by hour, from the time of day of its last record."""
    if study.local is None:
        return None
    hours = (study.local - study.local.min().astype("datetime64[D]")) / np.timedelta64(1, "h")
    listed = [row["state"] for row in steady.tables["states"]]
    vehicles, states = np.asarray(study.log.vehicles), np.asarray(study.log.states)
    again, delays = np.reshape(study.visits.resumptions, (-1, 2)).T
    records = np.append(np.arange(len(hours)), again.astype(int))
    vehicles, states, hours = (
        vehicles[records],
        states[records],
        np.append(hours, hours[records[len(hours) :]] + delays),
    )
    kept = np.isin(states, listed)
    rates = daily_rhythm(vehicles[kept], states[kept], hours[kept])
    if rates is None:
        return None
    rows = [
        {
            "variant": TODAY,
            "from": rate.source,
            "to": rate.target,
            "rate": _rounded(rate.per_hour, 5),
            "hour_of_day": cell_text(rate.hour),
        }
        for rate in sorted(rates, key=lambda rate: listed.index(rate.source))
    ]
    # A state that is left only in the first or last hour of the log keeps its steady rates.
    left = {rate.source for rate in rates}
    rows += [dict(row) for row in steady.tables["rates"] if row["from"] not in left]
    counts = [{**row, "spread": ""} for row in steady.tables["states"]]
    timed = steady.with_table("rates", rows).with_table("states", counts)
    return timed.with_settings(time_now=clock(hours.max()))


def _spread(mean: float, std: float | None) -> float:
    return std / mean if std is not None and math.isfinite(std) and mean > 0 else 1.0


def _rounded(value: float, digits: int) -> str:
    return cell_text(float(f"{value:.{digits}g}"))


TRANSFERS = (
    Transfer(
        "to-forecast",
        "fleet-data",
        "forecast",
        to_forecast,
        "The forecast now uses your log, and starts from each vehicle's last state in it.",
    ),
    Transfer(
        "from-risk",
        "risk",
        "forecast",
        risk_model_to_inputs,
        "The rates now come from the operating-risk model. Parked and waiting vehicles are available "
        "there, but do not count as running here. Funded measures are left out.",
    ),
    Transfer(
        "from-log",
        "fleet-data",
        "forecast",
        to_forecast,
        "The rates now come from the state log, and each vehicle starts in its last state there.",
    ),
)
