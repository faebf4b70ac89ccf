"""The strategies of the front as a table, and as a file."""

from __future__ import annotations

import numpy as np

from dashboard.analyses.strategies.study import Study, thinned
from dashboard.report import Download, Field, ResultTable
from dashboard.report.formatting import money, number, percent, titled

_MOST_ROWS = 200
_MOST_CELLS_IN_FILE = 2_000_000


def _fields(study: Study) -> list[Field]:
    return [
        Field("Strategy"),
        Field("Class"),
        Field(titled("Income", study.model.year_unit), money),
        Field("Risk", lambda risk: number(risk, 4)),
        Field("Availability", lambda share: percent(share, 2)),
    ]


def _row(study: Study, name: str, risk: float, availability: float, income: float) -> list[object]:
    return [name, study.class_name(risk, availability), study.model.yearly(income), risk, availability]


def _front_rows(study: Study, rows: np.ndarray) -> list[list[object]]:
    front = study.search.front.take(rows)
    outcomes = np.column_stack([front.risk, front.availability, front.income]).tolist()
    return [
        _row(study, f"Trade-off {row + 1}", *outcome) for row, outcome in zip(rows, outcomes, strict=True)
    ]


def strategy_table(study: Study) -> ResultTable:
    front = study.search.front
    shown = thinned(front, _MOST_ROWS)
    named = [
        _row(study, named.name, named.risk, named.result.availability, named.result.income)
        for named in study.named
    ]
    caption = f"{titled(study.risk_name, study.model.hour_unit)} rises from one trade-off to the next."
    if len(shown) < len(front):
        caption += f" {number(len(shown))} of the {number(len(front))} trade-offs are listed."
    return ResultTable(
        "strategies",
        "Today, the recommendation and the best trade-offs",
        _fields(study),
        [*named, *_front_rows(study, shown)],
        caption,
        pick="picked",
        picks=[*(named.pick for named in study.named), *study.codes(front.take(shown))],
        picked=study.picked.pick,
    )


def front_download(study: Study) -> Download:
    front, fields = study.search.front, _fields(study)
    states = [state for state in study.model.process.states if len(state.options) > 1]
    most = _MOST_CELLS_IN_FILE // (len(states) + len(fields))

    def content() -> ResultTable:
        rows = thinned(front, most)
        options = [
            [state.options[pick].name for state, pick in zip(states, picks, strict=True)]
            for picks in front.picks[rows].tolist()
        ]
        return ResultTable(
            "front",
            "The best trade-offs",
            [*fields, *(Field(study.model.state_label(state)) for state in states)],
            [[*row, *names] for row, names in zip(_front_rows(study, rows), options, strict=True)],
        )

    part = "All the trade-offs" if len(front) <= most else "An even sample of the trade-offs"
    return Download("front", f"{part}, with each state's option", "trade-offs.csv", content)
