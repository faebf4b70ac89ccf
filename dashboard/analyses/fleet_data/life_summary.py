"""The report on an event log or on life data."""

from __future__ import annotations

from functools import cached_property
from typing import Any

from core.lifetimes import Clock, Family, MeanCumulative, Verdict, compare_vehicles, mean_cumulative
from core.lifetimes.fitting import FEWEST_FAILURES
from dashboard.analyses.fleet_data import fleet_views, wording
from dashboard.analyses.fleet_data.fit_charts import survival_chart
from dashboard.analyses.fleet_data.reading_step import questions
from dashboard.analyses.fleet_data.study import ALL_PARTS, LifeStudy
from dashboard.analyses.fleet_data.tabs import components, repeats
from dashboard.analyses.fleet_data.tabs import fits as fit_views
from dashboard.analyses.fleet_data.tabs import rows as row_views
from dashboard.analyses.fleet_data.wording import VERDICTS, life
from dashboard.analyses.framework.description import Case
from dashboard.report import (
    Action,
    Amount,
    Block,
    Columns,
    Control,
    Fold,
    KeyFigure,
    Note,
    Report,
    Section,
    Share,
    Toolbar,
)
from dashboard.report.formatting import counted, listed, named, number, quoted, shortened
from dashboard.tables import Choice

_NO_WEAR = "None of the {count} components shows wear, so replacing them early would not prevent failures."
_NO_WEAR_WHERE_KNOWN = (
    "There are enough failures to judge {known} of the {count} components, and no wear shows there. "
    "The rest have too little data to tell."
)
_VEHICLE_UNKNOWN = "The log names no components, and has too little data to tell whether anything wears out."
_VEHICLE = (
    "A vehicle runs {mean} between failures on average. The log names no components, so it cannot tell "
    "which parts wear out."
)
_VEHICLE_WEARS = (
    "A vehicle runs {mean} between failures on average, and something in it wears out. The log names no "
    "components, so it cannot tell what."
)
_CLOCK_NOTES = {
    Clock.DATE: "Dates count as whole days, so a failure after d days is taken to lie between d − 1 and d. "
    "The time before a part's first record is left out. Every vehicle counts as in service from the log's "
    "first day to its last, unless a row ends its observation.",
    Clock.ODOMETER: "The distance before a part's first record is left out. A vehicle is observed until "
    "its highest reading: add a last row of the kind “end” for each, or the lives shown are a little short.",
    Clock.AGE: "Ages count from new, so the first lifetime starts at zero. A vehicle is observed until its "
    "“end” row, or else until its last record.",
}


class LifeReport:
    def __init__(self, case: Case, study: LifeStudy) -> None:
        self.case, self.study = case, study
        self.unit = study.unit_for(case)
        self.subject = fit_views.shown_subject(case, study.fits, self.unit)
        self.within = repeats.repeat_window(study, case.settings["repeat_within"])
        self.used = {
            name: wording.chosen_fit(fits, name, case.settings["family"]) for name, fits in study.fits.items()
        }

    def build(self) -> Report:
        study, history = self.study, self.study.history
        sections = [
            Section("components", "Components", lambda: components.overview(study, self.used, self.subject)),
            Section("component", "One component", lambda: [self.picker, *components.details(self.subject)]),
            Section(
                "goodness", "Test of fit", lambda: [self.picker, *fit_views.goodness_blocks(self.subject)]
            ),
        ]
        if study.totals:
            title = " and ".join(total.role for total in study.totals).capitalize()
            sections.append(Section("ranking", title, lambda: fleet_views.ranking_blocks(study)))
        if history:
            sections += [
                Section("trend", "Trend and repeats", self.trend),
                Section(
                    "vehicles", "Vehicles", lambda: fleet_views.vehicle_blocks(compare_vehicles(history))
                ),
            ]
        sections.append(Section("rows", "Rows", lambda: row_views.row_blocks(study.records)))
        return Report(
            self.answer(),
            self.figures(),
            self.main,
            self.data,
            None,
            self.warnings(),
            self.assumptions(),
            sections,
        )

    def having(self, verdict: Verdict) -> list[str]:
        return [name for name, fits in self.study.fits.items() if fits.verdict is verdict]

    def answer(self) -> str:
        if len(self.study.fits) == 1:
            return self._single_answer()
        count, worn = len(self.study.fits), self.having(Verdict.WEARS_OUT)
        unknown = len(self.having(Verdict.TOO_LITTLE_DATA))
        rest = f"; {counted(unknown, 'has', 'have')} too little data to tell" if unknown else ""
        if unknown == count:
            return f"None of the {number(count)} components has enough failures to tell whether it wears out."
        if not worn and unknown:
            return _NO_WEAR_WHERE_KNOWN.format(known=number(count - unknown), count=number(count))
        if not worn:
            return _NO_WEAR.format(count=number(count))
        names = listed([quoted(name, 22) for name in worn], 4 if sum(map(len, worn[:4])) < 60 else 3)
        return (
            f"{number(len(worn))} of {number(count)} components {'wears' if len(worn) == 1 else 'wear'} "
            f"out, so planned replacement can prevent failures: {names}{rest}."
        )

    def _single_answer(self) -> str:
        fits, used = self.subject.fits, self.subject.used
        if self.study.history and self.subject.name == ALL_PARTS:
            if used is None or fits.verdict is Verdict.TOO_LITTLE_DATA:
                return _VEHICLE_UNKNOWN
            sentence = _VEHICLE_WEARS if fits.verdict is Verdict.WEARS_OUT else _VEHICLE
            return sentence.format(mean=Amount(life(used.mean), self.unit))
        name = "This part" if self.subject.name == ALL_PARTS else shortened(self.subject.name)
        if used is None or fits.verdict is Verdict.TOO_LITTLE_DATA:
            return f"There is too little data to tell whether {name.replace('This', 'this', 1)} wears out."
        tenth, mean = (f"{number(life(estimate))} {self.unit}".strip() for estimate in (used.b10, used.mean))
        verdict = VERDICTS[fits.verdict].lower()
        return f"{name} {verdict}: it lasts {mean} on average, and one in ten fails within {tenth}."

    def figures(self) -> list[KeyFigure]:
        study = self.study
        failures, worn = sum(study.recorded.values()), len(self.having(Verdict.WEARS_OUT))
        working = sum(fits.data.censored for fits in study.fits.values())
        among = (
            f"on {counted(len(study.history.vehicles), 'vehicle')}"
            if study.history
            else f"{number(working)} still working"
        )
        figures = [KeyFigure("failures", "Failures", Amount(failures), detail=among, better="lower")]
        if len(study.fits) == 1:
            figures += components.life_figures(self.subject)[: 1 if study.history else 2]
        else:
            steady = len(study.fits) - worn - len(self.having(Verdict.TOO_LITTLE_DATA))
            detail = f"{counted(steady, 'fails', 'fail')} early or at random"
            figures.append(
                KeyFigure(
                    "wearing", "Wearing out", Amount(worn, f"of {len(study.fits)} components"), detail=detail
                )
            )
        if study.history and (share := repeats.repeat_share(study, self.within)) is not None:
            figures.append(
                KeyFigure(
                    "repeats",
                    "Repeat faults",
                    Share(share),
                    detail=f"back within {number(self.within)} {self.unit}",
                    help="The share of failures that came this soon after the last work on the same part.",
                )
            )
        return [*figures, row_views.rows_figure(study.records)]

    def main(self) -> list[Block]:
        study, subject = self.study, self.subject
        charts: list[Block] = []
        if len(study.fits) > 1 or not len(subject.fits.data.times):
            charts.append(
                fleet_views.ranking_chart(study, "failures", "What fails most", "Failures", study.recorded)
            )
        if len(subject.fits.data.times):
            charts.append(survival_chart(subject, "life"))
        blocks = questions(study.records)
        blocks += [Columns(charts[:1], charts[1:])] if len(charts) > 1 else charts
        ready = [name for name, fits in study.fits.items() if not wording.shortfall(fits)]
        if not ready:
            return [*blocks, Note("No component has enough data for a maintenance plan yet.", "info")]
        chosen = [name for name in self.case.settings["carry"] if name in ready]
        control = Control("carry", choices=[Choice(name) for name in ready], value=chosen)
        label = f"Plan maintenance for {counted(len(chosen or ready), 'component')}"
        blocks.append(Toolbar([Action("to-maintenance", label, primary=True)]))
        held = len(study.fits) - len(ready)
        title = "Choose the components" + f" ({number(held)} held back: too little data)" * bool(held)
        return [*blocks, Fold(title, [Toolbar([control])])] if len(ready) > 1 else blocks

    @cached_property
    def picker(self) -> Toolbar:
        return fit_views.picker(self.subject, list(self.study.fits))

    @cached_property
    def cumulative(self) -> MeanCumulative:
        assert self.study.history
        return mean_cumulative(self.study.history, self.study.records.reading.confidence)

    def trend(self) -> list[Block]:
        chart = fleet_views.trend_chart(self.study, self.unit, self.cumulative)
        return [chart, *repeats.repeat_blocks(self.study, self.unit, self.within)]

    def warnings(self) -> list[str]:
        records = self.study.records
        warnings = [*records.warnings, *fit_views.unheeded_families(self.case, self.study.fits)]
        judged = {
            name: used
            for name, used in self.used.items()
            if used and not wording.shortfall(self.study.fits[name])
        }
        if flat := [
            name
            for name in self.having(Verdict.WEARS_OUT)
            if judged[name].lifetime.family is Family.EXPONENTIAL
        ]:
            warnings.append(
                f"{named(flat)}: the records show wear, but the exponential distribution in use has none, "
                "so a plan would find no gain in servicing. Choose Weibull under “One component” to plan "
                "for wear."
            )
        by_chance = len(judged) * (1 - records.reading.confidence) / 2
        if by_chance >= 0.5 and 0 < len(worn := self.having(Verdict.WEARS_OUT)) <= 3 * by_chance + 1:
            warnings.append(
                f"Among {len(judged)} components with a verdict, about {number(by_chance, 1)} could seem to "
                "wear out by chance alone. Ask the workshop whether wear is plausible for "
                f"{named(worn, 4)}."
            )
        if beyond := [
            name
            for name, used in judged.items()
            if used.lifetime.mean > 2 * self.study.fits[name].data.times.max()
        ]:
            warnings.append(
                f"{named(beyond, 4)}: the mean life lies far beyond the longest life on record, so it "
                "is little more than a guess. The age by which one in ten fails is safer to use."
            )
        if self.study.history and not records.has("component") and len(records.tables[0].headers) > 3:
            warnings.append(
                "No column of components was recognised, so all rows count as one. Choose it if there is one."
            )
        if not self.unit:
            warnings.append(
                "The file does not say whether lives are in days, km or another unit. Enter it under Inputs."
            )
        return warnings

    def assumptions(self) -> list[str]:
        notes = row_views.row_notes(self.study.records, self.case.settings["list_skipped"])
        if history := self.study.history:
            notes += [
                "Every failure and planned replacement leaves the part as good as new. A vehicle has one "
                "of each component, and one that never appears in the log is not counted."
                + " With no column for the kind of event, every row is a failure."
                * (not self.study.records.has("event")),
                _CLOCK_NOTES[history.clock],
            ]
        return [
            *notes,
            "Five distributions are fitted by censored maximum likelihood and ranked by AICc. The best is "
            "used, unless it is the exponential and the verdict rules that out. Bounds are Wald bounds on "
            "the log scale, and are optimistic with few failures.",
            f"The verdict needs {FEWEST_FAILURES} failures and comes from the bounds on the Weibull shape: "
            "all above 1 is wear, all below 1 is early failure, and around 1 but under 2 is random.",
        ]

    def data(self) -> dict[str, Any]:
        study = self.study
        entries = [
            {
                "component": name,
                "failures": fits.data.failures,
                "censored": fits.data.censored,
                "failures_recorded": study.recorded[name],
                **{total.role: total.by_component[name] for total in study.totals},
                "verdict": fits.verdict.value,
                "held_back": wording.shortfall(fits) or None,
                **wording.fits_data(fits, self.used[name]),
            }
            for name, fits in study.fits.items()
        ]
        result = {"unit": self.unit, "components": entries, **row_views.rows_data(study.records)}
        if study.history:
            points = zip(self.cumulative.times.tolist(), self.cumulative.means.tolist(), strict=True)
            result["mean_cumulative"] = [{"time": time, "mean": mean} for time, mean in points]
            result["repeat_faults"] = {
                "within": self.within,
                "share": repeats.repeat_share(study, self.within),
            }
            result["vehicles_standing_out"] = [
                {"vehicle": record.vehicle, "failures": record.failures, "expected": record.expected}
                for record in compare_vehicles(study.history)
                if record.stands_out
            ]
        return result
