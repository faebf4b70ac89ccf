"""The model as an engineer reads it: the states, and the limits per vehicle-hour."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from core.operations import RiskAssessment
from core.operations.process import SHARED, State
from core.operations.requirements import HOURS_PER_YEAR
from dashboard.analyses.risk.charts import named_hazards, total_lane
from dashboard.analyses.risk.study import Study
from dashboard.analyses.risk.tabs.money import KINDS, kind, share_text
from dashboard.analyses.shared.operations.model import Model
from dashboard.report import (
    Block,
    Control,
    Diagram,
    Digits,
    Field,
    Fold,
    Link,
    Node,
    Percent,
    ResultTable,
    Toolbar,
)
from dashboard.report.formatting import money, number, shortened, titled

_MOST_NODES, _MOST_LINKS = 40, 90


def method_blocks(study: Study) -> list[Block]:
    model, result = study.model, study.result
    # The diagram of work orders is always a star, and tells nothing.
    first = Toolbar([Control("years_covered")]) if model.source.is_work else _diagram(model, result)
    blocks: list[Block] = [first, Fold("Every state", [_state_table(model, result, study.strategy)])]
    if model.is_judged:
        blocks.append(Fold("Risk and limits per vehicle-hour", [_hourly_table(study)]))
    return blocks


def _hourly_table(study: Study) -> ResultTable:
    titles = (titled("Risk", study.model.hour_unit), "Acceptable up to", "Tolerable up to")
    return ResultTable(
        "hourly-risk",
        "Risk per vehicle-hour",
        [Field("Hazard"), *(Field(title, Digits(4)) for title in titles)],
        [
            [lane.hazard, lane.risk, lane.limits.acceptable, lane.limits.tolerable]
            for lane in (total_lane(study), *named_hazards(study))
        ],
    )


def _hazard_text(model: Model, state: State) -> str:
    return state.hazard if state.hazard in ("", SHARED) else model.hazard_name(state.hazard)


def _diagram(model: Model, result: RiskAssessment) -> Diagram:
    process, shares = model.process, result.time_shares
    costs = np.abs(result.state_incomes)
    importance = np.maximum(shares, costs / (costs.sum() or 1))
    shown = np.sort(np.argsort(-importance, kind="stable")[:_MOST_NODES])
    chances = process.probabilities[np.ix_(shown, shown)]
    flows = chances * process.visits[shown, None]
    # Each state keeps its likeliest way in and out, however rarely it is visited.
    priority = flows + (chances == chances.max(axis=1, keepdims=True)) + (flows == flows.max(axis=0))
    pairs = np.argwhere(chances > 0)
    pairs = pairs[np.sort(np.argsort(-priority[chances > 0], kind="stable")[:_MOST_LINKS])]
    states = [process.states[index] for index in shown]
    sizes = np.sqrt(shares[shown] / shares.max())

    caption = (
        "Larger, darker states take more of the time. Marked states are undesirable, and grey ones "
        "unavailable. Thicker arrows are likelier."
    )
    transitions = int(np.count_nonzero(process.probabilities))
    if len(states) < len(process.states) or len(pairs) < transitions:
        caption += (
            f" Only the {len(states)} weightiest of {len(process.states)} states "
            f"and {len(pairs)} of {number(transitions)} transitions are drawn."
        )
    return Diagram(
        "state-diagram",
        "How a vehicle moves between states",
        [
            Node(
                state.key,
                f"{shortened(model.state_name(state))}\n{share_text(share)}",
                KINDS[kind(state)],
                shade=0.2 + 0.8 * size,
                size=size,
                marked=bool(state.hazard),
                hover=f"{model.state_name(state)}\n{share_text(share)} of the time, "
                + ("available" if state.available else "unavailable")
                + (f"\nHazard: {_hazard_text(model, state)}" if state.hazard else ""),
            )
            for state, share, size in zip(states, shares[shown], sizes.tolist(), strict=True)
        ],
        [
            Link(
                states[source].key,
                states[target].key,
                weight=float(chances[source, target]) * 0.6,
                hover=f"{model.state_name(states[source])} → {model.state_name(states[target])}\n"
                f"Probability {share_text(chances[source, target])}",
            )
            for source, target in pairs
        ],
        caption,
        hint="Point at an arrow for its probability.",
    )


def _state_table(model: Model, result: RiskAssessment, strategy: Mapping[str, str]) -> ResultTable:
    return ResultTable(
        "states",
        "States",
        [
            Field("State"),
            Field("Available"),
            Field("Hazard"),
            Field("Option"),
            Field("Share of time", Percent(2)),
            Field("Visits per vehicle-year"),
            Field(titled("Income", model.year_unit), money),
        ],
        [
            [
                model.state_name(state),
                "yes" if state.available else "no",
                _hazard_text(model, state),
                option.name,
                float(result.time_shares[index]),
                float(result.visits_per_hour[index] * HOURS_PER_YEAR),
                model.yearly(float(result.state_incomes[index])),
            ]
            for index, (state, option) in enumerate(
                zip(model.process.states, model.process.options(strategy), strict=True)
            )
        ],
    )
