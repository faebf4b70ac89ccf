"""Where the repair risk comes from: by element, and by what the crew finds."""

from __future__ import annotations

from core.flat_rate import likely_states
from dashboard.analyses.flat_rate.study import Study, money_beside
from dashboard.report import (
    Axis,
    Bars,
    Block,
    Chart,
    Field,
    KeyFigures,
    Note,
    ResultTable,
    untyped_figure,
)
from dashboard.report.formatting import listed, number, percent

_BARS = 12


def ranking_blocks(study: Study) -> list[Block]:
    structure, risk = study.structure, study.risk
    top = study.ranking[:_BARS]
    layers = structure.layers()
    rows = [
        (
            study.full_name(structure.ids[at]),
            layers[at] + 1,
            structure.elements[at].failure_probability,
            float(risk.visible[at]),
            float(risk.contributions[at]),
            study.share(risk.contributions[at]),
            float(risk.visible[at] * structure.downtime_costs[at]),
        )
        for at in study.ranking
    ]
    chart = Chart(
        "ranking",
        "The elements that cost most",
        Axis(f"Repair risk of one object ({study.rate_unit})", range=(0, None)),
        Axis(categories=[study.full_name(structure.ids[at]) for at in top]),
        [
            Bars(
                "",
                range(len(top)),
                risk.contributions[top],
                labels=[percent(study.share(risk.contributions[at])) for at in top],
            )
        ],
        caption=f"These make up {percent(study.share(risk.contributions[top].sum()))} of the repair risk.",
    )
    fields = [
        Field("Element"),
        Field("Layer"),
        Field("Chance of failing", _chance),
        Field("Fails and is seen", _chance),
        Field(study.titled("Repair risk"), money_beside(risk.contributions.max())),
        Field("Share", percent),
        Field(study.titled("Downtime risk"), money_beside(max(row[-1] for row in rows))),
    ]
    caption = f"For one object, per {study.period}. A failure is seen only while everything upstream works."
    return [chart, ResultTable("contributions", "Every element's contribution", fields, rows, caption)]


def states_blocks(study: Study) -> list[Block]:
    risk = study.risk
    found = likely_states(study.structure)
    figures = KeyFigures(
        [
            untyped_figure(
                "Chance of a call-out",
                risk.callout_probability,
                percent(risk.callout_probability),
                detail=f"for one object, per {study.period}",
            ),
            untyped_figure(
                "Entropy",
                risk.entropy,
                number(risk.entropy),
                "bits",
                detail="how hard the object's state is to guess",
                help="On average it takes at least this many yes-or-no checks to establish the state of the "
                "object at the end of a period. A loop counts as one element.",
            ),
        ]
    )
    if not found.states:
        reason = (
            "No single state is likely enough to list." if risk.callout_probability else "Nothing can fail."
        )
        return [figures, Note(reason, "info")]
    rows = [
        (
            listed([study.group_name(group) for group in state.failed]),
            state.probability,
            min(1.0, state.probability / risk.callout_probability),
            state.repair_cost,
        )
        for state in found.states
    ]
    caption = (
        "Failures hidden behind these look the same from outside, so they belong to the same state. "
        f"Together these states make up {percent(min(1.0, sum(row[2] for row in rows)))} of call-outs."
    )
    if not found.proven:
        caption += " There are too many states to search them all, so a likelier one may exist."
    fields = [
        Field("Visible failures"),
        Field(f"Chance per {study.period}", _chance),
        Field("Share of call-outs", percent),
        Field(study.titled("Repair cost"), money_beside(max(row[-1] for row in rows))),
    ]
    return [figures, ResultTable("states", "What the crew is most likely to find", fields, rows, caption)]


def _chance(probability: float) -> str:
    return f"{number(100 * probability)}%"
