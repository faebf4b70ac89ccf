"""Where a vehicle's time and money go: the state diagram, the time shares and the income by state."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from core.operations import RiskAssessment
from core.operations.process import SHARED, State
from core.operations.requirements import HOURS_PER_YEAR
from dashboard.analyses.shared.operations.model import Model, round_money
from dashboard.report import Axis, Bars, Block, Chart, Colour, Diagram, Field, Link, Node, ResultTable
from dashboard.report.formatting import money, number, percent, shortened, signed, titled

_MOST_NODES, _MOST_LINKS, _MOST_BARS = 40, 90, 24

_KINDS: dict[str, Colour] = {"Available": 0, "Unavailable": "muted", "Undesirable": 1}


def _kind(state: State) -> str:
    return "Undesirable" if state.hazard else "Available" if state.available else "Unavailable"


def _share_text(share: float) -> str:
    return percent(share, 1 if share >= 0.01 else 2)


def _hazard_text(model: Model, state: State) -> str:
    return state.hazard if state.hazard in ("", SHARED) else model.hazard_label(state.hazard)


def state_blocks(model: Model, result: RiskAssessment, strategy: Mapping[str, str]) -> list[Block]:
    return [
        _diagram(model, result),
        time_chart(model, result, "time-shares"),
        _state_table(model, result, strategy),
    ]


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
        "unavailable. Thicker arrows are likelier; point at one for its probability."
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
                f"{shortened(model.state_label(state))}\n{_share_text(share)}",
                _KINDS[_kind(state)],
                shade=0.2 + 0.8 * size,
                size=size,
                marked=bool(state.hazard),
                hover=f"{model.state_label(state)}\n{_share_text(share)} of the time, "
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
                hover=f"{model.state_label(states[source])} → {model.state_label(states[target])}\n"
                f"Probability {_share_text(chances[source, target])}",
            )
            for source, target in pairs
        ],
        caption,
    )


def _bars_by_kind(states: list[State], values: np.ndarray, labels: list[str]) -> list[Bars]:
    lanes = {kind: [lane for lane, state in enumerate(states) if _kind(state) == kind] for kind in _KINDS}
    return [
        Bars(kind, own, values[own], _KINDS[kind], [labels[lane] for lane in own])
        for kind, own in lanes.items()
        if own
    ]


def _left_out(model: Model, shown: int) -> str:
    others = len(model.process.states) - shown
    return f"The other {others} states are smaller; the table of states lists them." if others else ""


def time_chart(model: Model, result: RiskAssessment, key: str) -> Chart:
    order = np.argsort(-result.time_shares, kind="stable")[:_MOST_BARS]
    states, shares = [model.process.states[index] for index in order], result.time_shares[order]
    return Chart(
        key,
        "Where the time goes",
        Axis("Share of a vehicle's time", percent=True),
        Axis(categories=[shortened(model.state_label(state)) for state in states]),
        _bars_by_kind(states, shares, [_share_text(share) for share in shares]),
        caption=_left_out(model, len(states)),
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
            Field("Share of time", _share_text),
            Field("Visits per vehicle-year"),
            Field(titled("Income", model.year_unit), money),
        ],
        [
            [
                model.state_label(state),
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


def money_blocks(model: Model, result: RiskAssessment) -> list[Block]:
    order = np.argsort(-np.abs(result.state_incomes), kind="stable")[:_MOST_BARS]
    order = order[np.argsort(result.state_incomes[order], kind="stable")]
    states, amounts = [model.process.states[index] for index in order], result.state_incomes[order]
    amounts = amounts * model.yearly(1)
    by_state = Chart(
        "income-by-state",
        "What each state costs or earns",
        Axis(titled("Income", model.year_unit)),
        Axis(categories=[shortened(model.state_label(state)) for state in states]),
        _bars_by_kind(states, amounts, [signed(round_money(amount)) for amount in amounts]),
        caption=_left_out(model, len(states)),
    )
    return [_waterfall(model, result), by_state]


def _waterfall(model: Model, result: RiskAssessment) -> Chart:
    ordinary = result.state_incomes[~model.process.undesirable]
    hazards = sorted(result.hazards, key=lambda hazard: -hazard.risk)
    steps: list[tuple[str, float, Colour]] = [
        ("Earned", ordinary[ordinary > 0].sum(), 0),
        ("Ordinary costs", ordinary[ordinary < 0].sum(), "muted"),
        *((model.hazard_label(hazard.hazard), -hazard.risk, 1) for hazard in hazards[:8]),
    ]
    if hazards[8:]:
        steps.append(("Other hazards", -sum(hazard.risk for hazard in hazards[8:]), 1))
    steps.append(("Left as income", result.income, "ink"))
    amounts = np.array([model.yearly(amount) for _, amount, _ in steps])
    return Chart(
        "income-waterfall",
        "From earnings to income",
        Axis(titled("Amount", model.year_unit)),
        Axis(categories=[shortened(name) for name, _, _ in steps]),
        [
            Bars(
                "",
                range(len(steps)),
                amounts,
                [colour for _, _, colour in steps],
                [signed(round_money(amount)) for amount in amounts],
                starts=np.concatenate([[0], np.cumsum(amounts)[:-2], [0]]),
            )
        ],
        caption="Ordinary costs are those of the states without a hazard.",
    )
