"""Forecast inputs from the models that other pages hold."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence

import numpy as np

from core.forecast import RateModel
from core.forecast.model import MOST_STATES, too_many_states
from dashboard.analyses.description import Case
from dashboard.analyses.forecast.roles import named_as_repairs
from dashboard.analyses.forecast.tables import TODAY
from dashboard.analyses.inputs import Inputs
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
    """From how often each move is made and how long stays last. ``vehicles`` counts those in each state now."""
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
            "running": [state for state in running if state in position],
            "repairs": [state for state in repairs if state in position],
            "fleet_size": cell_text(fleet_size) if fleet_size and not vehicles else "",
        },
        origin=origin,
    )


def risk_model_to_inputs(case: Case) -> Inputs:
    """From the operating-risk page, under the strategy that it shows."""
    from dashboard.analyses.operations.model import Model

    model = Model(case)
    states, strategy = model.process.states, model.strategy
    names = [state.name or state.key for state in states]
    if len(set(names)) < len(names):
        names = [f"{state.key}: {state.name}" if state.name else state.key for state in states]
    chances = model.process.probabilities
    available = [name for name, state in zip(names, states, strict=True) if state.available]
    # A parked vehicle is available too, but only one that runs earns money.
    incomes = dict(zip(names, model.process.incomes(strategy), strict=True))
    running = [name for name in available if incomes[name] > 0] or available
    hazards = [name for name, state in zip(names, states, strict=True) if state.hazard]
    return visits_to_inputs(
        {(names[i], names[j]): chances[i, j] for i, j in np.argwhere(chances)},
        dict(zip(names, model.process.hours(strategy), strict=True)),
        running=running,
        repairs=[name for name in dict.fromkeys([*hazards, *named_as_repairs(names)]) if name not in running],
        fleet_size=case.settings["fleet_size"],
        origin="The operating-risk model",
    )


def _spread(mean: float, std: float | None) -> float:
    return std / mean if std is not None and math.isfinite(std) and mean > 0 else 1.0


def _rounded(value: float, digits: int) -> str:
    return cell_text(float(f"{value:.{digits}g}"))
