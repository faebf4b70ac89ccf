"""What other failure rates, or another structure, would do to the cost."""

from __future__ import annotations

import numpy as np

from core.flat_rate import Structure, quote
from core.flat_rate.risk import common_probability_curves, scaled_costs
from dashboard.analyses.flat_rate.inputs import LEAST_RATE, MOST_RATE
from dashboard.analyses.flat_rate.study import Study, money_beside
from dashboard.report import (
    Axis,
    Block,
    Chart,
    Columns,
    Control,
    KeyFigure,
    KeyFigures,
    Line,
    Points,
    Toolbar,
    untyped_figure,
)
from dashboard.report.formatting import money, percent, with_unit


def what_if_blocks(study: Study) -> list[Block]:
    factor = study.settings.rate_scale
    today = study.quote
    changed = today if factor == 1 else quote(study.structure.scaled(factor), study.contract)

    def figure(label: str, before: float, after: float) -> KeyFigure:
        saving, value = study.each_period(before - after), study.each_period(after)
        amount = with_unit(money_beside(value)(abs(saving)), study.currency)
        change = f"saves {amount}" if saving > 0 else f"{amount} more"
        detail = f"{change} per {study.period}" if saving else "the same as today"
        return untyped_figure(label, value, money(value), study.rate_unit, detail=detail)

    saved = today.total - changed.total
    figures = [
        figure("Flat rate then", today.total, changed.total),
        figure("Expected cost then", today.break_even, changed.break_even),
        figure("Downtime risk then", today.downtime_risk, changed.downtime_risk),
        untyped_figure(
            "Saving over the contract",
            saved,
            money(saved),
            study.currency,
            detail="in flat-rate payments" if saved >= 0 else "the contract costs more",
        ),
    ]
    return [
        Toolbar([Control("rate_scale")]),
        KeyFigures(figures),
        Columns([_rate_chart(study, factor, changed.break_even)], [_structure_chart(study)]),
    ]


def _rate_chart(study: Study, factor: float, changed_cost: float) -> Chart:
    contract = study.contract
    repaired = Structure(study.structure.elements) if contract.hidden_repairs else study.structure
    factors = np.linspace(LEAST_RATE, MOST_RATE, 59) / 100
    costs = contract.objects * scaled_costs(repaired, factors, contract.callout_fee)
    caption = "Repairs and call-outs, before loading and margin."
    if (np.diff(costs) < -1e-9 * costs.max()).any():
        caption += " The curve can fall, because more failures upstream hide costly ones downstream."
    return Chart(
        "rate-scale",
        "Harsher conditions, or better prevention",
        Axis("Failure rates against today's", percent=True),
        Axis(f"Expected cost ({study.rate_unit})", range=(0, None)),
        [
            Line("", factors, costs),
            Points("Today", [1], [study.each_period(study.quote.break_even)], "ink", size=10),
            Points(
                f"At {percent(factor, 0)} of today's failure rates",
                [factor],
                [study.each_period(changed_cost)],
                1,
                "diamond",
                12,
            ),
        ],
        caption=caption,
    )


def _structure_chart(study: Study) -> Chart:
    # A large structure does all its bending at small probabilities, so the points crowd there.
    shared = np.linspace(0, 1, 81) ** 3
    curves = common_probability_curves(study.structure, shared)
    return Chart(
        "common-probability",
        "How much the structure matters",
        Axis(f"Every element's chance of failing, per {study.period}", percent=True),
        Axis(f"Repair risk of one object ({study.rate_unit})", range=(0, None)),
        [
            Line("This structure", shared, curves.actual, width=3),
            Line("All independent", shared, curves.independent, "muted", "dash"),
            Line("One chain", shared, curves.chain, "ink", "dot"),
        ],
        caption="The same elements and repair costs, connected in three ways. The more they depend on each "
        "other, the more failures stay hidden.",
    )
