"""The summary of a policy: what to change, the cycle that results, and what is left as it is."""

from __future__ import annotations

from collections.abc import Sequence

from core.maintenance import Advice
from dashboard.analyses.maintenance import decision
from dashboard.analyses.maintenance.reasons import reason, task_text, today_text
from dashboard.analyses.maintenance.study import Study
from dashboard.analyses.maintenance.tabs.cycle import cycle_with_controls, package_tables, plan_download
from dashboard.report import Axis, Bars, Block, Chart, Field, Fold, ResultTable, Toolbar
from dashboard.report.formatting import about, counted, shortened

_MOST_BARS = 10


def task_blocks(study: Study) -> list[Block]:
    blocks: list[Block] = [_changes_table(study)] if study.changes else []
    if study.plan.services:
        blocks += cycle_with_controls(study)
    else:
        blocks += [*_burden_chart(study), Toolbar([plan_download(study)])]
    if unchanged := [advice for advice in study.plan.advice if not advice.changes]:
        table = _unchanged_table(study, unchanged)
        blocks.append(
            Fold(f"Leave as it is: {counted(len(unchanged), 'part')}", [table]) if study.changes else table
        )
    if study.plan.services:
        blocks.append(Fold("Service packages", package_tables(study)))
    return blocks


def _changes_table(study: Study) -> ResultTable:
    def worth(advice: Advice, failures_today: float) -> float | None:
        if not study.saving_is_priced:
            return (failures_today - advice.rates.failures) * study.scale
        priced = study.priced(advice.component)
        return study.savings[advice.component.code] * study.scale if priced else None

    today = {code: rates.failures for code, rates in zip(study.parts, study.today.components, strict=True)}
    title = f"Failures avoided {study.per_scale}"
    if study.saving_is_priced:
        title = study.titled("Saves", study.total(0).unit)
    return ResultTable(
        "changes",
        "What to change",
        (Field("Part"), Field("Today"), Field("From now on"), Field(title, about), Field("Why")),
        [
            (
                study.name(advice.component),
                today_text(study, advice.component),
                task_text(study, advice),
                worth(advice, today[advice.component.code]),
                reason(study, advice),
            )
            for advice in study.changes
        ],
        caption="The total saving also counts depot visits." if study.options.visit_cost else "",
        finding=f"The plan changes {counted(len(study.changes), 'part')} of {len(study.components):,}",
    )


def _unchanged_table(study: Study, unchanged: Sequence[Advice]) -> ResultTable:
    ranked = sorted(unchanged, key=lambda advice: (not advice.needs_safeguard, -advice.rates.total_cost))
    return ResultTable(
        "unchanged",
        "Why each part stays as it is",
        (Field("Part"), Field("Renewed"), Field(f"Failures {study.per_scale}", about), Field("Why")),
        [
            (
                study.name(advice.component),
                today_text(study, advice.component),
                advice.rates.failures * study.scale,
                reason(study, advice),
            )
            for advice in ranked
        ],
    )


def _burden_chart(study: Study) -> list[Chart]:
    ranked = decision.burdens(study)
    if not ranked:
        return []
    bars = [(shortened(study.name(component), 32), burden * study.scale) for component, burden in ranked]
    if len(bars) > _MOST_BARS:
        rest = bars[_MOST_BARS - 1 :]
        bars[_MOST_BARS - 1 :] = [(counted(len(rest), "other part"), sum(burden for _, burden in rest))]
    names, values = zip(*bars, strict=True)
    measure = (
        study.titled("Repairs", study.total(0).unit) if study.has_money else f"Failures {study.per_scale}"
    )
    return [
        Chart(
            "burden",
            "Where the money goes" if study.has_money else "Where the failures are",
            Axis(measure),
            Axis(categories=names),
            [Bars("", range(len(values)), values, labels=[about(value) for value in values])],
            caption="No schedule is shown to lower these. Look for their causes: a better part, a better "
            "repair, or the vehicles that fail most, which Fleet data lists.",
            finding=decision.where_it_goes(study).rstrip("."),
        )
    ]
