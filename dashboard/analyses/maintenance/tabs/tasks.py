"""The summary of a policy: what to change, the cycle that results, and what is left as it is."""

from __future__ import annotations

from collections.abc import Sequence

from core.maintenance import Advice
from dashboard.analyses.maintenance.burden import burden_of, where_it_goes
from dashboard.analyses.maintenance.reasons import reason, task_text, today_text
from dashboard.analyses.maintenance.study import Study
from dashboard.analyses.maintenance.tabs.cycle import cycle_with_controls, package_tables, plan_download
from dashboard.report import Axis, Bars, Block, Chart, Field, Fold, ResultTable, Toolbar
from dashboard.report.formatting import about, counted, listed, shortened

_MOST_BARS = 10
_MOST_NAMED = 20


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
    """Parts that stay for the same reason share a row."""
    groups: dict[tuple[str, str], list[Advice]] = {}
    for advice in sorted(unchanged, key=lambda each: (not each.needs_safeguard, -each.rates.total_cost)):
        groups.setdefault((today_text(study, advice.component), reason(study, advice)), []).append(advice)
    return ResultTable(
        "unchanged",
        "What stays as it is",
        (
            Field("Parts"),
            Field("Today"),
            Field(f"{study.events.capitalize()} {study.per_scale}", about),
            Field("Why"),
        ),
        [
            (
                listed([shortened(study.name(advice.component)) for advice in group], _MOST_NAMED),
                today,
                sum(advice.rates.failures for advice in group) * study.scale,
                why,
            )
            for (today, why), group in groups.items()
        ],
    )


def _burden_chart(study: Study) -> list[Chart]:
    burden = burden_of(study)
    if len(burden.ranked) < 2:
        return []
    bars = [(shortened(study.name(component), 32), amount) for component, amount in burden.ranked]
    if len(bars) > _MOST_BARS:
        rest = bars[_MOST_BARS - 1 :]
        bars[_MOST_BARS - 1 :] = [(counted(len(rest), "other part"), sum(amount for _, amount in rest))]
    names, values = zip(*bars, strict=True)
    return [
        Chart(
            "burden",
            burden.title,
            Axis(burden.axis),
            Axis(categories=names),
            [Bars("", range(len(values)), values, labels=[about(value) for value in values])],
            caption="No schedule is shown to lower these, so look for their causes. Fleet data lists the "
            "vehicles that stand out, and the faults that come back.",
            finding=where_it_goes(study).rstrip("."),
        )
    ]
