"""The best trade-offs: against income as a list, against availability as a chart, and either as a file."""

from __future__ import annotations

import numpy as np

from core.operations import Strategies
from core.operations.strategies import Against
from dashboard.analyses.shared.operations.settings import TOTAL
from dashboard.analyses.strategies.charts import front_chart, income_title, yearly_income
from dashboard.analyses.strategies.explanation import explained
from dashboard.analyses.strategies.inputs import RECOMMENDED
from dashboard.analyses.strategies.study import Study, thinned
from dashboard.report import Block, Control, Download, Field, Note, Percent, ResultTable, Toolbar
from dashboard.report.formatting import about, money, number, titled
from dashboard.tables.spec import Choice

_MOST_ROWS = 200
_MOST_CELLS_IN_FILE = 2_000_000

_ALL_LOSE = (
    "These trade-offs all lose money: {least} to {most}. Risk and availability do not count what an option "
    "or a measure costs in everyday work."
)


def list_blocks(study: Study) -> list[Block]:
    model = study.model
    hazards = [
        Choice(hazard, model.hazard_name(hazard)) for hazard in model.process.hazards if hazard != TOTAL
    ]
    controls = [Control("hazard", choices=[Choice(TOTAL, "Total risk"), *hazards]), Control("minimum_income")]
    return [Toolbar([*controls, _download(study, "income")]), _table(study), *_picked(study, "listed")]


def availability_blocks(study: Study) -> list[Block]:
    model, income = study.model, study.front("availability").strategies.income
    if not model.knows_downtime:
        return [Note("Enter the hours that an order keeps a vehicle out, to see availability.", "info")]
    blocks: list[Block] = [front_chart(study, "availability")]
    if model.knows_income and len(income) and income.max() < 0:
        least, most = about(-model.yearly(income.max())), model.yearly_money(-income.min())
        blocks.append(Note(_ALL_LOSE.format(least=least, most=most), "warning"))
    return [*blocks, *_picked(study, "available"), Toolbar([_download(study, "availability")])]


def _picked(study: Study, key: str) -> list[Block]:
    """The summary explains the recommendation."""
    return [] if study.picked.pick == RECOMMENDED else explained(study, study.picked, key)


def _fields(study: Study) -> list[Field]:
    model = study.model
    return [
        Field("Strategy"),
        Field("Worst category"),
        Field(income_title(model), money),
        Field(titled("Risk", model.year_unit), money),
        Field("Availability", Percent(2)),
        *([Field("Spent on measures", money)] if study.space.offer.names else []),
    ]


def _row(
    study: Study, name: str, worst: object, risk: float, availability: float, income: float, cost: float
) -> list[object]:
    model = study.model
    return [
        name,
        worst if model.is_judged else None,
        yearly_income(study, income),
        model.yearly(risk),
        availability if model.knows_downtime else None,
        *([cost] if study.space.offer.names else []),
    ]


def _front_rows(study: Study, front: Strategies, rows: np.ndarray) -> list[list[object]]:
    shown = front.take(rows)
    outcomes = np.column_stack([shown.risk, shown.availability, shown.income, study.space.costs(shown.picks)])
    return [
        _row(study, f"Trade-off {row + 1}", worst, *outcome)
        for row, worst, outcome in zip(rows, study.worst_categories(shown), outcomes.tolist(), strict=True)
    ]


def _table(study: Study) -> ResultTable:
    front = study.front("income").strategies
    shown = thinned(front, "income", _MOST_ROWS)
    named = [
        _row(
            study,
            each.name,
            each.result.worst,
            each.risk,
            each.result.availability,
            each.result.income,
            each.cost,
        )
        for each in study.named
    ]
    caption = "Risk and income both rise from one trade-off to the next."
    if len(shown) < len(front):
        caption += f" {number(len(shown))} of the {number(len(front))} trade-offs are listed."
    return ResultTable(
        "strategies",
        "The best trade-offs of risk and income",
        _fields(study),
        [*named, *_front_rows(study, front, shown)],
        caption,
        pick="picked",
        picks=[*(each.pick for each in study.named), *study.codes.of(front.picks[shown])],
        picked=study.picked.pick,
        hint="Click a row to see below what it takes.",
    )


def _download(study: Study, against: Against) -> Download:
    front, fields = study.front(against).strategies, _fields(study)
    states = [state for state in study.model.process.states if len(state.options) > 1]
    titles = [*map(study.model.state_name, states), *study.space.offer.names]
    words = [[option.name for option in state.options] for state in states] + [["no", "yes"]] * len(
        front.measures
    )
    most = _MOST_CELLS_IN_FILE // (len(titles) + len(fields))

    def content() -> ResultTable:
        rows = thinned(front, against, most)
        choices = [
            [own[pick] for own, pick in zip(words, picks, strict=True)]
            for picks in front.picks[rows].tolist()
        ]
        return ResultTable(
            "front",
            "The best trade-offs",
            [*fields, *map(Field, titles)],
            [[*row, *chosen] for row, chosen in zip(_front_rows(study, front, rows), choices, strict=True)],
        )

    label = (
        "All the trade-offs, with every choice" if len(front) <= most else "An even sample of the trade-offs"
    )
    return Download(
        "front" if against == "availability" else "income-front", label, f"trade-offs-{against}.csv", content
    )
