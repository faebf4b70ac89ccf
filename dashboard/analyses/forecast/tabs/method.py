"""For the engineer: a variant's model, and what the forecast assumes."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from dashboard.analyses.forecast.inputs import HOURS_OF_CHANCES
from dashboard.analyses.forecast.study import Study, Variant
from dashboard.analyses.forecast.summary import clock
from dashboard.analyses.forecast.tabs.over_time import variant_choice
from dashboard.report import (
    Block,
    Colour,
    Diagram,
    Field,
    Fold,
    Link,
    Node,
    Note,
    Percent,
    ResultTable,
    Toolbar,
)
from dashboard.report.formatting import counted, named, number, percent, quoted, shortened

_MOST_DRAWN_STATES, _MOST_DRAWN_MOVES = 40, 150
_MOST_LISTED_MOVES = 5000

_COUNTED = "The {fleet} start where they are counted now."
_ALL_IN_ONE = "The fleet of {size} starts in {state}."
_ROLE = "Counted as {role}: {states}."
_CHAIN = (
    "Vehicles move independently: none queues for a workshop bay. The model is a continuous-time Markov "
    "chain, solved by its matrix exponential."
)
_STEADY = "The rates do not change with the time of day."
_DAILY = (
    "The rates change on the hour and repeat every day, from {now} now. Weekdays and weekends are not told "
    "apart, and spreads are passed over. A change to a move that follows the timetable makes it more or less "
    "brisk, and does not move it to another hour."
)
_CHANCES = (
    "The table holds chances over {span}. The forecast uses the steady rates that come closest to them, "
    "which may differ by a point or two."
)
_RANGE = (
    "The number running lies in the likely range with a probability of at least {coverage}%. The range "
    "covers chance, not errors in the rates."
)
_PHASES = "Stays in {states} are split into phases that match their mean and spread; others are exponential."
_STARTS = {True: "At the start, stays are under way.", False: "At the start, stays have just begun."}
_EXPONENTIAL = "Every stay is exponential: it is as likely to end now, however long it has lasted."
_WIDENED = (
    "The spread of {states} is taken as {spread}, the least that the phases can match. The long run does not "
    "depend on it."
)
_SETTLING = "After {hours}, less than 1% of the fleet is expected anywhere but in its long-run place."


def method_tab(study: Study) -> list[Block]:
    shown, roles = study.shown, study.roles
    forecast = shown.forecast
    kinds = {
        **dict.fromkeys(roles.breaks, "Break"),
        **dict.fromkeys(roles.repairs, "Repair"),
        **dict.fromkeys(roles.running, "Running"),
    }
    stays = [None if stay == np.inf else float(stay) for stay in forecast.model.mean_hours]
    table = ResultTable(
        "stays",
        f"The states in {quoted(shown.name)}",
        [
            *(Field(title) for title in ("State", "Counts as", "Mean stay (hours)", "Spread (std / mean)")),
            Field(f"Share at {number(study.hours)} h", Percent(2)),
            Field("Share in the long run", Percent(2)),
        ],
        [
            [state, kinds.get(state), stay or "Never left", stay and float(spread), end, min(long_run, 1.0)]
            for state, stay, spread, end, long_run in zip(
                study.states,
                stays,
                forecast.matched_spreads,
                forecast.probabilities[-1].tolist(),
                forecast.stationary.tolist(),
                strict=True,
            )
        ],
    )
    choice = variant_choice(study)
    blocks: list[Block] = [_diagram(shown, kinds), table, Fold("The rates", [_moves(shown)])]
    return [Toolbar(choice), *blocks] if choice else blocks


def assumptions(study: Study) -> Iterator[str]:
    first, roles = study.first.forecast, study.roles
    if study.counted:
        yield _COUNTED.format(fleet=counted(study.fleet_size, "vehicle"))
    else:
        yield _ALL_IN_ONE.format(size=number(study.fleet_size), state=named(study.vehicles))
    for role, states in (("running", roles.running), ("repairs", roles.repairs), ("breaks", roles.breaks)):
        if states:
            yield _ROLE.format(role=role, states=named(states, 8))
    yield _CHAIN
    yield _DAILY.format(now=clock(study.time_now)) if study.is_daily else _STEADY
    if span := HOURS_OF_CHANCES.get(study.settings.numbers or ""):
        yield _CHANCES.format(span=counted(span, "hour"))
    yield _RANGE.format(coverage=number(100 * study.settings.coverage))
    if phased := [state for state, count in zip(study.states, first.phase_counts, strict=True) if count > 1]:
        yield f"{_PHASES.format(states=named(phased, 4))} {_STARTS[study.under_way]}"
    elif not study.is_daily:
        yield _EXPONENTIAL
    widened = (first.matched_spreads > first.model.spreads) & np.isfinite(first.model.mean_hours)
    if widened.any() and not study.is_daily:
        names = [study.states[index] for index in np.flatnonzero(widened)]
        yield _WIDENED.format(states=named(names, 4), spread=number(first.matched_spreads[widened].max(), 2))
    if first.settling_hours:
        yield _SETTLING.format(hours=counted(first.settling_hours, "hour"))


def _moves(variant: Variant) -> ResultTable:
    model = variant.forecast.model
    moves, stays = np.argwhere(model.rates), model.mean_hours
    return ResultTable(
        "moves",
        f"{'Rates' if model.by_hour is None else 'Average rates'} in {quoted(variant.name)}",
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
