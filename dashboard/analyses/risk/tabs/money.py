"""Where the money and a vehicle's time go."""

from __future__ import annotations

import numpy as np

from core.operations.process import State
from dashboard.analyses.risk.study import Study
from dashboard.report import Axis, Bars, Block, Chart, Colour, Note
from dashboard.report.formatting import about, percent, shortened, signed, titled

_MOST_STATES, _MOST_HAZARDS = 10, 6

KINDS: dict[str, Colour] = {"Available": 0, "Unavailable": "muted", "Undesirable": 1}


def kind(state: State) -> str:
    return "Undesirable" if state.hazard else "Available" if state.available else "Unavailable"


def share_text(share: float) -> str:
    return percent(share, 1 if share >= 0.01 else 2)


def money_blocks(study: Study) -> list[Block]:
    model = study.model
    blocks: list[Block] = []
    if model.has_risk and model.knows_income:
        blocks.append(_waterfall(study))
    if model.knows_downtime and (model.has_risk or model.source.is_work):  # or else the summary shows it
        blocks.append(time_chart(study))
    return blocks or [Note("There is nothing to show here until the summary has what it asks for.", "info")]


def time_chart(study: Study) -> Chart:
    """Of work orders it leaves out the running, which would dwarf the rest."""
    model, shares = study.model, study.result.time_shares
    order = np.argsort(-shares, kind="stable")
    order = order[order > 0] if model.source.is_work else order
    shown, others = order[:_MOST_STATES], order[_MOST_STATES:]
    states, shares = [model.process.states[index] for index in shown], shares[shown]
    values = shares * (model.yearly(1) if model.source.is_work else 1)
    text = about if model.source.is_work else share_text
    lanes = {name: [lane for lane, state in enumerate(states) if kind(state) == name] for name in KINDS}
    return Chart(
        "time-shares",
        "What keeps vehicles out" if model.source.is_work else "Where the time goes",
        Axis(f"Hours {model.a_year}")
        if model.source.is_work
        else Axis("Share of a vehicle's time", percent=True),
        Axis(categories=[shortened(model.state_name(state)) for state in states]),
        [
            Bars(name, own, values[own], KINDS[name], [*map(text, values[own])])
            for name, own in lanes.items()
            if own
        ],
        caption=f"Method lists the smaller states too: {len(others)} more." if len(others) else "",
    )


def _waterfall(study: Study) -> Chart:
    model, result = study.model, study.result
    ordinary = result.state_incomes[~model.process.undesirable]
    hazards = sorted(result.hazards, key=lambda hazard: -hazard.risk)
    steps: list[tuple[str, float, Colour]] = [
        ("Earned", ordinary[ordinary > 0].sum(), 0),
        ("Planned work" if model.source.is_work else "Ordinary costs", ordinary[ordinary < 0].sum(), "muted"),
        *((model.hazard_name(hazard.hazard), -hazard.risk, 1) for hazard in hazards[:_MOST_HAZARDS]),
    ]
    if others := hazards[_MOST_HAZARDS:]:
        steps.append(("Other hazards", -sum(hazard.risk for hazard in others), 1))
    if study.measures:
        steps.append(("Measures", result.income - result.state_incomes.sum(), "muted"))
    steps.append(("Left as income", result.income, "ink"))
    amounts = model.yearly(np.array([amount for _, amount, _ in steps]))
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
                [signed(about(amount)) for amount in amounts],
                starts=np.concatenate([[0], np.cumsum(amounts)[:-2], [0]]),
            )
        ],
    )
