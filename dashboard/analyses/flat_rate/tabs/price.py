"""The price: how it is built up, and what the contract may really cost."""

from __future__ import annotations

import math
from itertools import accumulate

import numpy as np

from dashboard.analyses.flat_rate.study import Study, money_beside
from dashboard.report import Action, Axis, Bars, Block, Chart, Colour, Control, Rule, Toolbar
from dashboard.report.formatting import counted, money, named, percent

LIST_LINKED = "list-linked-elements"
_BARS = 40
_UNSEEN_TAIL = 5e-4
_BUILT_UP = "Expected costs are {cost} of the fee, cover for risk {risk} and the margin {margin}"
_BUILT_UP_WITH_GROWTH = (
    "Today's costs are {cost} of the fee, cover for risk and rises {risk}, margin {margin}"
)
_SOURCES = (
    "Each bar adds to those above it. Chance is a run of bad luck. Uncertain rates rest on few failures. "
    "Drift moves all rates together."
)


def price_blocks(study: Study) -> list[Block]:
    blocks: list[Block] = [_build_up(study), _distribution(study, study.price)]
    if study.assembly.defaulted:
        defaults = [Control(f"default_{name}") for name in ("probability", "repair_cost", "downtime_cost")]
        title = f"For the {counted(len(study.assembly.defaulted), 'element')} that only the links name"
        blocks.insert(1, Toolbar([*defaults, Action(LIST_LINKED, "List them in the elements table")], title))
    return blocks


def price_parts(study: Study) -> list[tuple[str, float]]:
    """Amounts for the whole contract that add up to its price. What adds nothing is left out."""
    price = study.quote
    parts = [
        ("Expected repairs", price.repairs),
        ("Call-outs", price.callouts),
        ("Safety loading", price.loading),
    ]
    if study.repairs:
        steps = study.repairs.build_up
        parts = [
            ("Repairs at today's rates", steps.repairs),
            ("Call-outs", steps.callouts),
            ("Chance", steps.chance),
            ("Uncertain rates", steps.uncertain_rates),
            ("Drift", steps.drift),
            ("Ageing", steps.ageing),
            ("Inflation", steps.inflation),
        ]
    return [parts[0], *(part for part in (*parts[1:], ("Margin", price.margin)) if part[1])]


def _build_up(study: Study) -> Chart:
    price = study.quote
    labels, totals = zip(*price_parts(study), strict=True)
    parts = [study.each_period(total) for total in totals]
    values = [*parts, price.per_period]
    colours: list[Colour] = ["muted" for _ in parts]
    colours.append(0)
    cost, sentence = price.break_even, _BUILT_UP
    if study.repairs and (study.repairs.terms.growth or study.repairs.terms.inflation):
        cost, sentence = (
            study.repairs.build_up.repairs + study.repairs.build_up.callouts,
            _BUILT_UP_WITH_GROWTH,
        )
    caption = _SOURCES if study.repairs else "The safety loading pays for a run of bad luck."
    if study.left_out:
        caption += f" Not covered: {named(map(study.name, study.left_out))}."
    shares = {"cost": cost, "risk": price.safe_price - cost, "margin": price.margin}
    return Chart(
        "build-up",
        "How the flat rate is built up",
        Axis(f"Amount ({study.rate_unit})", range=(0, None)),
        Axis(categories=[*labels, "Flat rate"]),
        [
            Bars(
                "",
                range(len(values)),
                values,
                colours,
                [*map(money_beside(values[-1]), values)],
                starts=[*accumulate(parts[:-1], initial=0.0), 0.0],
            )
        ],
        caption=caption,
        height=80 + 24 * len(values),
        finding=sentence.format(
            **{name: percent(part / (price.total or 1), 0) for name, part in shares.items()}
        ),
    )


def _distribution(study: Study, price: float) -> Chart:
    cost = study.quote.cost
    low, high = cost.quantile(_UNSEEN_TAIL), cost.quantile(1 - _UNSEEN_TAIL)
    high = min(high, float(cost.amounts[-1]))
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
    fee_name = "Flat rate" if study.offer is None else "The offer"
    return Chart(
        "cost-distribution",
        "What the contract may cost the contractor",
        Axis(f"Average cost over the contract ({study.rate_unit})"),
        Axis("Chance", percent=True),
        [marks(name, chosen, colour) for name, chosen, colour in sides if chosen.any()],
        rules=[Rule("x", study.each_period(price), f"{fee_name} {money(study.each_period(price))}")],
        caption=f"The chance that the cost exceeds the fee is {percent(study.quote.loss_probability(price))}."
        + " Simulated: see “Method”." * bool(cost.samples),
        height=250,
    )
