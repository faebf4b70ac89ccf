"""Which elements the cost comes from, and what other failure rates would do to it."""

from __future__ import annotations

import numpy as np

from dashboard.analyses.flat_rate.study import Study, money_beside
from dashboard.report import (
    Axis,
    Bars,
    Block,
    Chart,
    Control,
    Field,
    Fold,
    KeyFigure,
    KeyFigures,
    ResultTable,
    Share,
    Toolbar,
)
from dashboard.report.formatting import about, listed, money, percent

_BARS, _NAMED, _LONGEST_NAMES = 10, 3, 70
_LEADERS = "{share} of the expected cost comes from {names}"
_SAVES, _COSTS_MORE, _SAME = "saves {amount}", "{amount} more", "the same as today"


def causes_blocks(study: Study) -> list[Block]:
    costs, ids = study.contributions, study.structure.ids
    left_out = set(study.left_out)
    ranking = [at for at in np.argsort(-costs, kind="stable").tolist() if ids[at] not in left_out]
    top, leaders = ranking[:_BARS], ranking[: _NAMED if len(ranking) > _NAMED else 1]
    while len(names := listed([study.name(ids[at]) for at in leaders])) > _LONGEST_NAMES and len(leaders) > 1:
        leaders.pop()
    finding = _LEADERS.format(share=percent(study.share(costs[leaders].sum()), 0), names=names)
    chart = Chart(
        "ranking",
        "The elements that cost most",
        Axis(f"Expected cost ({study.rate_unit})", range=(0, None)),
        Axis(categories=[study.name(ids[at]) for at in top]),
        [
            Bars(
                "",
                range(len(top)),
                costs[top] / study.contract.periods,
                labels=[percent(study.share(costs[at]), 0) for at in top],
            )
        ],
        caption=f"{finding}.",
        finding=finding if len(ranking) > 1 else "",
    )
    return [
        chart,
        Toolbar([Control("rate_scale")], "What if"),
        _what_if(study),
        Fold("Every element", [_table(study, ranking)]),
    ]


def _table(study: Study, ranking: list[int]) -> ResultTable:
    costs, ids = study.contributions, study.structure.ids
    failures = dict(zip(ids, (study.risk.visible * study.contract.object_periods).tolist(), strict=True))
    if study.repairs:
        failures = dict(
            zip((each.id for each in study.repairs.elements), study.repairs.failures.tolist(), strict=True)
        )
    rows = [
        (
            ids[at],
            study.name(ids[at]),
            failures[ids[at]],
            study.each_period(float(costs[at])),
            study.share(costs[at]),
        )
        for at in ranking
    ]
    fields = [
        Field("Element"),
        Field("Name"),
        Field("Repairs in the contract"),
        Field(f"Expected cost ({study.rate_unit})", money_beside(study.each_period(float(costs.max())))),
        Field("Share", percent),
    ]
    if all(row[0] == row[1] for row in rows):
        return ResultTable(
            "contributions", "Every element's part", [fields[0], *fields[2:]], [row[1:] for row in rows]
        )
    return ResultTable("contributions", "Every element's part", fields, rows)


def _what_if(study: Study) -> KeyFigures:
    today, changed = study.quote, study.at_rates(study.settings.rate_scale)

    def figure(key: str, label: str, before: float, after: float) -> KeyFigure:
        sentence = _SAVES if after < before else _COSTS_MORE if after > before else _SAME
        detail = sentence.format(amount=study.rate(abs(after - before), about))
        return KeyFigure(key, label, study.rate(after, money), detail=detail, better="lower")

    return KeyFigures(
        [
            figure("flat_rate_then", "Flat rate then", today.total, changed.total),
            figure("cost_then", "Expected cost then", today.break_even, changed.break_even),
            KeyFigure(
                "loss_chance_then",
                "Chance of a loss then",
                Share(changed.loss_probability(study.price)),
                detail="if today's fee stays",
                better="lower",
            ),
        ]
    )
