"""For the engineer: the price in figures, and the published method's own measures of the structure."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from core.flat_rate import Structure, likely_states
from core.flat_rate.risk import common_probability_curves, scaled_costs
from dashboard.analyses.flat_rate.cautions import method
from dashboard.analyses.flat_rate.inputs import LEAST_RATE, MOST_RATE
from dashboard.analyses.flat_rate.study import Study, money_beside
from dashboard.analyses.flat_rate.tabs.price import price_parts
from dashboard.report import (
    Amount,
    Axis,
    Block,
    Chart,
    Field,
    Fold,
    KeyFigure,
    KeyFigures,
    Line,
    Percent,
    ResultTable,
    Share,
)
from dashboard.report.formatting import listed, percent, shortened

_LARGEST_MATRIX = 40


def method_blocks(study: Study) -> list[Block]:
    figures, cover = _price_tables(study)
    blocks: list[Block] = [figures, Fold("The price at other confidences", [cover])]
    if study.from_records and not study.structure.links:
        return blocks
    published: list[Block] = [
        _published_figures(study),
        *_states(study),
        _structure_chart(study),
        _rate_chart(study),
    ]
    blocks.append(Fold("The published method's measures", published))
    if len(study.structure.elements) <= _LARGEST_MATRIX:
        blocks.append(Fold("Transition and reachability matrices", list(_matrices(study.structure))))
    return blocks


def _price_tables(study: Study) -> tuple[ResultTable, ResultTable]:
    price, contract = study.quote, study.contract
    lines = [*price_parts(study), ("Flat rate", price.total), ("Contractor's break-even", price.break_even)]
    if not study.repairs:
        lines.append(
            ("Repairs with hidden failures too", study.risk.full_repair_cost * contract.object_periods)
        )
    if price.downtime_risk:
        lines.append(("Customer's downtime", price.downtime_risk))
    # Each column's title, and into how many parts it divides the whole contract.
    columns = {f"Per {study.period}": contract.periods, "Whole contract": 1}
    if contract.objects > 1:
        columns = {f"One {study.object}, per {study.period}": contract.object_periods, **columns}
    amounts = [
        Field(study.titled(title), money_beside(price.total / parts)) for title, parts in columns.items()
    ]
    levels = sorted({0.5, 0.8, 0.9, 0.95, 0.99, 0.999, round(contract.confidence, 6)})

    def divided(total: float) -> list[float]:
        return [total / parts for parts in columns.values()]

    return (
        ResultTable(
            "price",
            "The price in figures",
            [Field("Item"), *amounts],
            [(label, *divided(total)) for label, total in lines],
        ),
        ResultTable(
            "cover",
            "What covers the cost, before margin",
            [Field("Confidence", Percent(2)), *amounts],
            [(level, *divided(price.cost.quantile(level))) for level in levels],
            method(study),
        ),
    )


def _published_figures(study: Study) -> KeyFigures:
    risk = study.risk
    importance = risk.importance if risk.downtime_risk else None
    return KeyFigures(
        [
            KeyFigure(
                "callout_chance",
                "Chance of a call-out",
                Share(risk.callout_probability),
                detail=f"for one {study.object}, per {study.period}",
            ),
            KeyFigure(
                "importance",
                "Importance index",
                Amount(importance),
                detail="needs repair and downtime costs"
                if importance is None
                else "downtime risk ÷ repair risk",
                help="What the service is worth to the customer for each unit that its repairs cost. This is "
                "FleetRisk's reading of an index whose published formula was not available.",
            ),
            KeyFigure(
                "entropy",
                "Entropy",
                Amount(risk.entropy, "bits"),
                detail="how hard the object's state is to guess",
                help="On average it takes at least this many yes-or-no checks to establish the state of the "
                "object at the end of a period. A loop counts as one element.",
            ),
        ]
    )


def _states(study: Study) -> Iterator[ResultTable]:
    found = likely_states(study.structure)
    rows = [
        (
            listed([study.group_name(group) for group in state.failed]),
            state.probability,
            min(1.0, state.probability / study.risk.callout_probability),
            state.repair_cost,
        )
        for state in found.states
    ]
    if not rows:
        return
    caption = (
        "Failures hidden behind these look the same from outside, so they belong to the same state. "
        f"Together these states make up {percent(min(1.0, sum(row[2] for row in rows)))} of call-outs."
    )
    if not found.proven:
        caption += " There are too many states to search them all, so a likelier one may exist."
    fields = [
        Field("Visible failures"),
        Field(f"Chance per {study.period}", Percent(2)),
        Field("Share of call-outs", percent),
        Field(study.titled("Repair cost"), money_beside(max(row[-1] for row in rows))),
    ]
    yield ResultTable("states", "What the crew is most likely to find", fields, rows, caption)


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


def _rate_chart(study: Study) -> Chart:
    factors = np.linspace(LEAST_RATE, MOST_RATE, 59) / 100
    return Chart(
        "rate-scale",
        "The repair risk at other failure rates",
        Axis("Failure rates against today's", percent=True),
        Axis(f"Repair risk of one object ({study.rate_unit})", range=(0, None)),
        [Line("", factors, scaled_costs(study.structure, factors))],
        caption="The curve bends, and can fall, because more failures upstream hide more downstream.",
        height=260,
    )


def _matrices(structure: Structure) -> Iterator[ResultTable]:
    fields = [Field("Element"), *(Field(shortened(element, 12)) for element in structure.ids)]
    for name, matrix, meaning in (
        ("Transition", structure.transition_matrix(), "the row's element feeds the column's"),
        (
            "Reachability",
            structure.reachability_matrix(),
            "a failure of the row's element spoils the column's",
        ),
    ):
        cells = [[1 if cell else "·" for cell in row] for row in matrix.tolist()]
        rows = [(element, *row) for element, row in zip(structure.ids, cells, strict=True)]
        yield ResultTable(name.lower(), f"{name} matrix", fields, rows, f"1 means that {meaning}.")
