"""The objective against the base interval, and what a convenient base costs."""

from __future__ import annotations

import math

import numpy as np

from dashboard.analyses.maintenance.cautions import fixed_base_price
from dashboard.analyses.maintenance.study import INTERVAL, Study
from dashboard.analyses.maintenance.summary import objective_name, objective_text
from dashboard.analyses.shared.units import units_per_year
from dashboard.report import (
    Axis,
    Block,
    Chart,
    Control,
    Field,
    Line,
    Note,
    Percent,
    Points,
    ResultTable,
    Rule,
    Toolbar,
)
from dashboard.report.charts import Mark
from dashboard.report.formatting import number, shortened
from dashboard.tables import cell_text

_MOST_POINTS = 400
_MOST_SUGGESTIONS = 5


def base_blocks(study: Study) -> list[Block]:
    nesting = study.plan.nesting
    best = nesting.best_base if study.options.base or study.is_policy else _planned(study)
    if study.options.base is None:
        note = Note(
            f"The best base interval is {study.amount(nesting.bases[best])}.",
            hint="If another suits the depot better, enter it or click it below, and see what it costs.",
        )
    else:
        note = Note(fixed_base_price(study), hint="Clear the field to go back to the best.")
    return [note, Toolbar([Control("base")]), _curve(study, best), *_round_bases(study, best)]


def _planned(study: Study) -> int:
    return round(study.plan.base_interval / study.plan.nesting.step) - 1


def _curve(study: Study, best: int) -> Chart:
    plan, nesting = study.plan, study.plan.nesting
    # Where no limit ends the curve, bases far past the best are of no interest.
    count = (
        max(4 * (best + 1), math.ceil(1.2 * plan.base_interval / nesting.step)) if study.is_policy else None
    )
    bases, objectives = nesting.bases[:count], nesting.objectives[:count]
    label, unit = objective_name(study)
    # The curve is jagged, so thinning keeps the lowest point of each stretch.
    stride = math.ceil(len(bases) / _MOST_POINTS)
    kept = np.array(
        [first + objectives[first : first + stride].argmin() for first in range(0, len(bases), stride)]
    )
    kept = kept[np.isfinite(objectives[kept])]
    marks: list[Mark] = [
        Line(
            "Best plan on this base",
            bases[kept],
            objectives[kept],
            picks=[_pick(base) for base in bases[kept]],
        ),
        Points(f"Best: {study.amount(bases[best])}", [bases[best]], [objectives[best]], "ink", "star", 14),
    ]
    if study.options.base is not None:
        name = f"Fixed: {study.amount(plan.base_interval)}"
        marks.append(Points(name, [plan.base_interval], [plan.objective], 1, "diamond", 12))
    # Very short bases cost many times the best, and would flatten the part that matters.
    low = min(float(objectives[best]), plan.objective)
    high = max(min(float(objectives[kept].max()), 2 * low), plan.objective)
    margin = 0.12 * (high - low) or 0.05 * low or 1
    tightest = min(plan.services, key=lambda service: service.limit)
    ends_there = tightest.limit <= bases[-1] + nesting.step
    limit = Rule("x", tightest.limit, f"Limit of {shortened(study.name(tightest.component), 24)}")
    return Chart(
        "objective-by-base",
        f"{label} for each base interval",
        Axis(study.titled("Base interval"), range=(0, (tightest.limit if ends_there else bases[-1]) * 1.05)),
        Axis(study.titled(label, unit), range=(max(low - margin, 0), high + margin)),
        marks,
        rules=[limit] if ends_there else [],
        caption="Lower is better. The curve jumps wherever a multiple of the base passes a component's "
        "limit.",
        pick="base",
    )


def _round_bases(study: Study, best: int) -> list[Block]:
    """The best of the bases that are whole weeks, or round numbers in any other unit."""
    nesting = study.plan.nesting
    bases, objectives = nesting.bases, nesting.objectives
    reach = min(bases[-1], 2 * bases[best]) if study.is_policy else bases[-1]
    weeks = units_per_year(study.unit) == units_per_year("days") and reach >= 14
    unit = 7 if weeks else 10.0 ** math.floor(math.log10(reach / 3))
    round_ones = np.flatnonzero(
        (np.abs(bases / unit - np.round(bases / unit)) < 1e-9) & np.isfinite(objectives)
    )
    if unit <= nesting.step or not len(round_ones) or not objectives[best]:
        return []
    chosen = sorted(round_ones[np.argsort(objectives[round_ones], kind="stable")][:_MOST_SUGGESTIONS])
    label, objective_unit = objective_name(study)
    return [
        ResultTable(
            "round-bases",
            "The best bases in whole weeks" if weeks else f"The best bases in multiples of {number(unit)}",
            (
                Field(study.titled("Base interval"), INTERVAL),
                Field(study.titled(label, objective_unit), objective_text),
                Field("Above the best", Percent(2)),
                Field(study.titled(study.cost_name, study.cost_unit)),
            ),
            [
                (
                    float(bases[at]),
                    float(objectives[at]),
                    float(objectives[at] / objectives[best] - 1),
                    study.cost_on_base(float(bases[at])) * study.period,
                )
                for at in chosen
            ],
            pick="base",
            picks=[_pick(bases[at]) for at in chosen],
            picked=_pick(study.options.base) if study.options.base else "",
        )
    ]


def _pick(base: float) -> str:
    return cell_text(float(f"{base:.14g}"))
