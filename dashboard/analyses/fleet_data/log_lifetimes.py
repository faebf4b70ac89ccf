"""The report of ``fleetrisk lifetimes`` on an event log: the chosen models, beside the plain reading."""

from __future__ import annotations

from typing import Any

import numpy as np

from core.failure_models import Decision
from core.lifetimes import Clock, compare_vehicles, mean_cumulative
from core.lifetimes.fleet import repeat_faults
from dashboard.analyses.fleet_data import model_sentences, wording
from dashboard.analyses.fleet_data.model_summary import ModelSummary
from dashboard.analyses.fleet_data.study import LifeStudy
from dashboard.analyses.fleet_data.tabs import fits as fit_views
from dashboard.analyses.fleet_data.tabs import lifetimes, rows
from dashboard.analyses.framework.description import Case
from dashboard.progress import counting
from dashboard.report import Amount, KeyFigure, Report, Section

_PLAIN_READING = (
    "The plain fits take each gap between two records as one lifetime, with one part on a vehicle and every "
    "repair as good as new. The verdicts follow the chosen models, not those fits."
)
_CLOCK_NOTES = {
    Clock.DATE: "Dates count as whole days, so a failure after d days is taken to lie between d − 1 and d.",
    Clock.ODOMETER: "Without dates, a vehicle is observed until its highest reading: add a last row of the "
    "kind “end” for each, or the lives shown are a little short.",
    Clock.AGE: "Ages count from new, so the first lifetime starts at zero. A vehicle is observed until its "
    "“end” row, or else until its last record.",
}
_NO_EVENTS = "With no column for the kind of event, every row is a failure."
_NO_COMPONENTS = (
    "No column of components was recognised, so all rows count as one. Choose it if there is one."
)


def log_report(case: Case, study: LifeStudy) -> Report:
    summary, records = ModelSummary(case), study.records
    warnings = [*records.warnings, *summary.warnings(), *fit_views.unheeded_families(case, study.fits)]
    if not summary.records.groups_from and len(records.tables[0].headers) > 3:
        warnings.append(_NO_COMPONENTS)
    if not summary.unit:
        warnings.append(wording.NO_UNIT)
    notes = [
        *rows.row_notes(records, summary.settings.list_skipped),
        *model_sentences.fleet_steps(summary.models.fleet),
    ]
    if not records.has("event"):
        notes.append(_NO_EVENTS)
    return Report(
        summary.answer(),
        [*_figures(summary), rows.rows_figure(records)],
        lambda: [lifetimes.components_table(summary), *lifetimes.component_notes(summary)],
        lambda: _data(summary, study),
        warnings=warnings,
        assumptions=[*notes, _CLOCK_NOTES[Clock(summary.records.clock)], _PLAIN_READING],
        sections=[
            Section("last-year", "Check on the past", lambda: lifetimes.past_check(summary)[1]),
            Section("component", "Plain fits", lambda: lifetimes.plain_fits(case, summary)),
            Section("rows", "Rows", lambda: rows.row_blocks(records)),
        ],
    )


def _figures(summary: ModelSummary) -> list[KeyFigure]:
    found, worn = summary.found.values(), len(summary.having(Decision.PLAN))
    figures = [
        KeyFigure("failures", "Failures", Amount(sum(one.failures for one in found)), better="lower"),
        KeyFigure(
            "repeats", "Repeat orders left out", Amount(sum(one.repeats for one in found)), better="lower"
        ),
    ]
    wearing = KeyFigure("wearing", "Wearing out", Amount(worn, f"of {len(found)} components"))
    return [*figures, wearing] if len(found) > 1 else figures


def _data(summary: ModelSummary, study: LifeStudy) -> dict[str, Any]:
    assert study.history
    entries = []
    for name, fits in counting("Checking the models on the last year", study.fits.items()):
        found = summary.found[name]
        entries.append(
            {
                **wording.component_data(
                    study, name, wording.chosen_fit(fits, name, summary.settings.family)
                ),
                "verdict": model_sentences.verdict(found).value,
                "plain_verdict": fits.verdict.value,
                "model": summary.data(found),
            }
        )
    curve = mean_cumulative(study.history, summary.settings.confidence)
    points = zip(curve.times.tolist(), curve.means.tolist(), strict=True)
    return {
        "unit": summary.unit,
        "components": entries,
        **rows.rows_data(study.records),
        "mean_cumulative": [{"time": time, "mean": mean} for time, mean in points],
        "repeat_faults": _repeat_faults(study, summary.settings.repeat_within),
        "vehicles_standing_out": [
            {"vehicle": record.vehicle, "failures": record.failures, "expected": record.expected}
            for record in compare_vehicles(study.history)
            if record.stands_out
        ],
        "vehicles_left": list(summary.models.fleet.sold),
        "vehicles_joined": list(summary.models.fleet.bought),
    }


def _repeat_faults(study: LifeStudy, within: float | None) -> dict[str, float | None]:
    """The share of all gaps that are this short, whether or not chance explains them."""
    data = [fits.data for fits in study.fits.values()]
    if not within and study.unit != "days":
        typical = [float(np.median(one.times)) for one in data if len(one.times)]
        within = float(f"{np.median(typical) / 10:.1g}") if typical else 1.0
    within, failures = within or 7.0, sum(one.failures for one in data)
    repeats = sum(repeat_faults(one, within) for one in data)
    return {"within": within, "share": repeats / failures if failures else None}
