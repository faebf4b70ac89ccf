"""The price: how it is built up, what the contract may really cost, and the room to negotiate."""

from __future__ import annotations

import math
from itertools import accumulate

import numpy as np

from core import Category
from dashboard.analyses.flat_rate.cautions import method
from dashboard.analyses.flat_rate.study import Study, money_beside
from dashboard.report import (
    Action,
    Axis,
    Bars,
    Block,
    Chart,
    Columns,
    Control,
    Field,
    Note,
    Points,
    ResultTable,
    Rule,
    Toolbar,
    Zone,
)
from dashboard.report.formatting import counted, money, number, percent

LIST_LINKED = "list-linked-elements"
_BARS = 40
_UNSEEN_TAIL = 5e-4
_HEIGHT = 270


def price_blocks(study: Study) -> list[Block]:
    fee = study.settings.fee
    price = study.quote.total if fee is None else fee * study.contract.periods
    blocks: list[Block] = [Columns([_build_up(study)], [_distribution(study, price)], 0.45)]
    if study.assembly.defaulted:
        defaults = [Control(f"default_{name}") for name in ("probability", "repair_cost", "downtime_cost")]
        blocks.append(
            Toolbar(
                [*defaults, Action(LIST_LINKED, "List them in the elements table")],
                f"For the {counted(len(study.assembly.defaulted), 'element')} that only the links name",
            )
        )
    verdict: list[Block] = [Toolbar([Control("fee")]), Note(_verdict(study, price))]
    return [*blocks, Columns([_negotiating_range(study, price)], verdict, 0.66)]


def figures_blocks(study: Study) -> list[Block]:
    price, risk, contract = study.quote, study.risk, study.contract
    lines = [
        *_parts(study),
        ("Flat rate", price.total),
        ("Contractor's break-even", price.break_even),
        ("Repairs of visible failures (repair risk)", risk.repair_risk * contract.object_periods),
        ("Repairs of all failures, hidden ones too", risk.full_repair_cost * contract.object_periods),
        ("Customer's downtime risk", price.downtime_risk),
    ]
    # Each column's title, and into how many parts it divides the whole contract.
    columns = {f"Per {study.period}": contract.periods, "Whole contract": 1}
    if contract.objects > 1:
        columns = {f"One object, per {study.period}": contract.object_periods, **columns}
    amounts = [
        Field(study.titled(title), money_beside(price.total / parts)) for title, parts in columns.items()
    ]
    levels = sorted({0.5, 0.8, 0.9, 0.95, 0.99, 0.999, round(contract.confidence, 6)})

    def divided(total: float) -> list[float]:
        return [total / parts for parts in columns.values()]

    return [
        ResultTable(
            "price",
            "The price in figures",
            [Field("Item"), *amounts],
            [(label, *divided(total)) for label, total in lines],
        ),
        ResultTable(
            "cover",
            "What covers the cost, before margin",
            [Field("Confidence", lambda level: f"{number(100 * level, 4)}%"), *amounts],
            [(level, *divided(price.cost.quantile(level))) for level in levels],
            method(study),
        ),
    ]


def _parts(study: Study) -> list[tuple[str, float]]:
    price = study.quote
    return [
        ("Expected repairs", price.repairs),
        ("Call-outs", price.callouts),
        ("Safety loading", price.loading),
        ("Margin", price.margin),
    ]


def _build_up(study: Study) -> Chart:
    labels, totals = zip(*_parts(study), strict=True)
    parts = [study.each_period(total) for total in totals]
    values = [*parts, study.quote.per_period]
    return Chart(
        "build-up",
        "How the flat rate is built up",
        Axis(f"Amount ({study.rate_unit})", range=(0, None)),
        Axis(categories=[*labels, "Flat rate"]),
        [
            Bars(
                "",
                range(5),
                values,
                ["muted", "muted", "muted", "muted", 0],
                [*map(money_beside(values[-1]), values)],
                starts=[*accumulate(parts[:-1], initial=0.0), 0.0],
            )
        ],
        caption="The safety loading pays for a run of bad luck.",
        height=_HEIGHT,
    )


def _distribution(study: Study, price: float) -> Chart:
    cost = study.quote.cost
    low, high = cost.quantile(_UNSEEN_TAIL), cost.quantile(1 - _UNSEEN_TAIL)
    # Bars hold equally many steps, or the lattice would show as a ripple, and one ends just at the price.
    steps = math.ceil(((high - low) / cost.step + 1) / _BARS)
    last_covered = math.floor(min(max(price, low - cost.step), high) / cost.step * (1 + 1e-12))
    shown = (cost.amounts >= low) & (cost.amounts <= high)
    bars = (np.flatnonzero(shown) + (cost.first - last_covered - 1)) // steps
    chances = np.bincount(bars - bars.min(), cost.probabilities[shown])
    bars = bars.min() + np.arange(len(chances))
    width = study.each_period(steps * cost.step)
    starts = study.each_period(cost.step) * (last_covered + 1.0) + bars * width
    ends = starts + width - study.each_period(cost.step)
    if high == low:
        width = max(starts[0], study.quote.per_period) / _BARS or 1 / _BARS
    elif steps == 1:
        width *= 0.4  # each bar is one amount, not a range

    def marks(name: str, chosen: np.ndarray, colour: int) -> Bars:
        hover = [
            f"{money(max(start, 0)) + ' to ' if steps > 1 else ''}{study.money(end)}: {percent(chance)}"
            for start, end, chance in zip(starts[chosen], ends[chosen], chances[chosen], strict=True)
        ]
        return Bars(name, ((starts + ends) / 2)[chosen], chances[chosen], colour, hover=hover, width=width)

    sides = (("The fee covers it", bars < 0, 0), ("The contractor loses", bars >= 0, 1))
    fee_name = "Flat rate" if study.settings.fee is None else "Your fee"
    return Chart(
        "cost-distribution",
        "What the contract may cost the contractor",
        Axis(f"Average cost over the contract ({study.rate_unit})"),
        Axis("Chance", percent=True),
        [marks(name, chosen, colour) for name, chosen, colour in sides if chosen.any()],
        rules=[Rule("x", study.each_period(price), f"{fee_name} {money(study.each_period(price))}")],
        caption=f"The chance that the cost exceeds the fee is {percent(study.quote.loss_probability(price))}."
        + " Simulated: see “Price”." * bool(cost.samples),
        height=_HEIGHT,
    )


def _negotiating_range(study: Study, price: float) -> Chart:
    quote = study.quote
    even, safe, ceiling, flat, fee = map(
        study.each_period, (quote.break_even, quote.safe_price, quote.downtime_risk, quote.total, price)
    )
    top = ceiling or math.inf
    amounts = [amount for amount in (even, safe, ceiling, flat, fee) if amount] or [1.0]
    # On a linear scale a distant ceiling would squeeze the zones that the talks are about.
    wide = max(amounts) > 8 * min(amounts) and fee > 0 and even > 0
    left, right = (min(amounts) / 2, max(amounts) * 2) if wide else (0.0, max(amounts) * 1.25)
    stretches = (
        (left, even, Category.UNACCEPTABLE, "Contractor loses"),
        (even, min(safe, top), Category.TOLERABLE, "Risky"),
        (safe, min(top, right), Category.ACCEPTABLE, "Both gain"),
        (max(top, even), right, Category.UNACCEPTABLE, "Customer overpays"),
    )
    fees = {"Flat rate": flat} | ({} if study.settings.fee is None else {"Your fee": fee})
    upper_end = (
        f"to the customer's downtime risk of {money(ceiling)}"
        if ceiling
        else "upwards: enter downtime costs to see where it ends"
    )
    return Chart(
        "negotiating-range",
        "The room to negotiate",
        Axis(f"Fee ({study.rate_unit})", "log" if wide else "linear", range=(left, right)),
        Axis(categories=list(fees)),
        [
            Points(
                "", list(fees.values()), range(len(fees)), "ink", "diamond", 12, [*map(money, fees.values())]
            )
        ],
        zones=[
            Zone("x", low, high, category, label) for low, high, category, label in stretches if low < high
        ],
        caption=f"The range runs from the contractor's break-even of {money(even)} {upper_end}. Below "
        f"{money(safe)}, the fee does not cover the cost with the chosen confidence.",
        height=150,
    )


def _verdict(study: Study, price: float) -> str:
    quote = study.quote
    profit = study.each_period(price - quote.break_even)
    text = (
        f"At {study.money(study.each_period(price))} per {study.period}, the chance that the contractor "
        f"loses money is {percent(quote.loss_probability(price))}, and the expected "
        f"{'profit' if profit >= 0 else 'loss'} is {study.money(abs(profit))} per {study.period}."
    )
    if quote.downtime_risk and (share := price / quote.downtime_risk) < 1e6:
        text += f" The fee is {percent(share, 0)} of what downtime costs the customer."
    return text
