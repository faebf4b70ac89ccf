"""A variant's model itself: its states, stays and rates."""

from __future__ import annotations

import numpy as np

from dashboard.analyses.forecast.study import Study, Variant
from dashboard.analyses.forecast.tabs.variants import variant_choice
from dashboard.report import (
    Block,
    Colour,
    Diagram,
    Field,
    Link,
    Node,
    Note,
    ResultTable,
    Toolbar,
)
from dashboard.report.formatting import number, percent, quoted, shortened

_MOST_DRAWN_STATES, _MOST_DRAWN_MOVES = 40, 150
_MOST_LISTED_MOVES = 5000


def model_tab(study: Study) -> list[Block]:
    shown, roles = study.shown, study.roles
    forecast = shown.forecast
    kinds = {
        **dict.fromkeys(roles.breaks, "Break"),
        **dict.fromkeys(roles.repairs, "Repair"),
        **dict.fromkeys(roles.running, "Running"),
    }
    table = ResultTable(
        "stays",
        f"Stays in {quoted(shown.name)}",
        [
            Field(title)
            for title in ("State", "Counts as", "Mean stay (hours)", "Spread (std / mean)", "Phases")
        ],
        [
            [
                state,
                kinds.get(state),
                *((float(stay), float(spread)) if stay < np.inf else ("Never left", None)),
                count,
            ]
            for state, stay, spread, count in zip(
                study.states,
                forecast.model.mean_hours,
                forecast.matched_spreads,
                forecast.phase_counts,
                strict=True,
            )
        ],
    )
    choice = variant_choice(study)
    return [*([Toolbar(choice)] if choice else []), _diagram(shown, kinds), table, _moves(shown)]


def _moves(variant: Variant) -> ResultTable:
    model = variant.forecast.model
    moves, stays = np.argwhere(model.rates), model.mean_hours
    return ResultTable(
        "moves",
        f"Rates in {quoted(variant.name)}",
        [Field("From"), Field("To"), Field("Rate (per hour)"), Field("Share of those leaving", percent)],
        [
            [
                model.states[i],
                model.states[j],
                float(model.rates[i, j]),
                min(1.0, model.rates[i, j] * stays[i]),
            ]
            for i, j in moves[:_MOST_LISTED_MOVES]
        ],
        caption=f"The first {_MOST_LISTED_MOVES} moves." if len(moves) > _MOST_LISTED_MOVES else "",
    )


def _diagram(variant: Variant, kinds: dict[str, str]) -> Diagram | Note:
    model, shares = variant.forecast.model, variant.forecast.stationary
    moves = np.argwhere(model.rates)
    if len(model.states) > _MOST_DRAWN_STATES or len(moves) > _MOST_DRAWN_MOVES:
        return Note(
            f"With {len(model.states)} states and {number(len(moves))} moves, the model is too large to draw."
        )
    colours: dict[str | None, Colour] = {"Running": 0, "Repair": 1, "Break": 2, None: "muted"}
    return Diagram(
        "model",
        f"Moves between states in {quoted(variant.name)}",
        [
            Node(
                state,
                shortened(state),
                colours[kinds.get(state)],
                shade=0.3,
                size=float(np.sqrt(share)),
                hover=f"{state}: {percent(share)} of the fleet in the long run",
            )
            for state, share in zip(model.states, shares, strict=True)
        ],
        [
            Link(
                model.states[i],
                model.states[j],
                weight=float(model.rates[i, j] / model.rates[i].sum()),
                hover=f"{model.states[i]} → {model.states[j]}: {number(model.rates[i, j])} per hour",
            )
            for i, j in moves
        ],
        caption="Larger states hold more of the fleet. Thicker arrows take more of the vehicles that leave a "
        "state. Running, repairs and breaks each have a colour.",
    )
