"""The report on life data: a list of lifetimes."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property
from typing import Any

from core.lifetimes import Bounds, Family, Verdict
from core.lifetimes.fitting import FEWEST_FAILURES
from dashboard.analyses.fleet_data import wording
from dashboard.analyses.fleet_data.fit_charts import survival_chart
from dashboard.analyses.fleet_data.inputs import FleetSettings, reading_of
from dashboard.analyses.fleet_data.log_lifetimes import log_report
from dashboard.analyses.fleet_data.reading_step import questions
from dashboard.analyses.fleet_data.study import ALL_PARTS, LifeStudy, study_of
from dashboard.analyses.fleet_data.tabs import components, rows
from dashboard.analyses.fleet_data.tabs import fits as fit_views
from dashboard.analyses.fleet_data.wording import VERDICTS, life
from dashboard.analyses.framework.description import Case
from dashboard.report import (
    METHOD,
    Action,
    Amount,
    Block,
    Control,
    Fold,
    KeyFigure,
    Note,
    Report,
    Section,
    Toolbar,
)
from dashboard.report.formatting import counted, listed, named, number, quoted, shortened
from dashboard.tables import Choice

_ONE_WEARS = "1 of {count} components wears out, so planned replacement can prevent failures: {names}."
_SOME_WEAR = "{worn} of {count} components wear out, so planned replacement can prevent failures: {names}."
_REST_UNKNOWN = " For {unknown} there is too little data to tell."
_NONE_KNOWN = "None of the {count} components has enough failures to tell whether it wears out."
_NO_WEAR = "None of the {count} components shows wear, so replacing them early would not prevent failures."
_NO_WEAR_WHERE_KNOWN = (
    "There are enough failures to judge {known} of the {count} components, and no wear shows there. "
    "The rest have too little data to tell."
)
_PART = "{name} {verdict}: it lasts {mean} on average, and one in ten fails within {tenth}."
_PART_WITHOUT_MEAN = (
    "{name} {verdict}: one in ten fails within {tenth}. Too few have failed to tell how long it lasts on "
    "average."
)
_TENTH = "{name} {verdict}: one in ten fails within {tenth}"
_PART_UNKNOWN = "There is too little data to tell whether {name} wears out."
_FLAT = (
    "{names}: the records show wear, but the exponential distribution in use has none, so a plan would find "
    "no gain in servicing. Choose Weibull under “The fit” to plan for wear."
)
_BY_CHANCE = (
    "Among {count} components with a verdict, about {expected} could seem to wear out by chance alone. Ask "
    "the workshop whether wear is plausible for {names}."
)
_BEYOND = (
    "{names}: the mean life lies far beyond the longest life on record, so it would be little more than a "
    "guess, and is left out. The age by which one in ten fails is safer to use."
)
_BOUNDS = {
    Bounds.WALD: "Bounds are Wald bounds on the log scale, and are optimistic with few failures.",
    Bounds.LIKELIHOOD: "Bounds come from the likelihood ratio, corrected for small samples. They assume that "
    "the distribution in use is the right one.",
}
_METHOD = (
    "Five distributions are fitted by censored maximum likelihood and ranked by AICc. With likelihood-ratio "
    "bounds, inspections or late entries, the Weibull is used unless another is better by more than 4. "
    "Otherwise the best is used, unless it is the exponential and the verdict rules that out.",
    f"The verdict needs {FEWEST_FAILURES} failures and comes from the bounds on the Weibull shape: all "
    f"above 1 is wear, all below 1 is early failure, and around 1 but under 2 is random.",
)


class LifeReport:
    def __init__(self, case: Case, study: LifeStudy) -> None:
        self.case, self.study, self.settings = case, study, FleetSettings.of(case)
        self.unit = study.unit_for(case)
        self.subject = fit_views.shown_subject(case, study.fits, self.unit)
        self.used = {
            name: wording.chosen_fit(fits, name, self.settings.family) for name, fits in study.fits.items()
        }

    def build(self) -> Report:
        study = self.study
        if study.history:
            return log_report(self.case, study)
        sections = [
            Section("component", "The fit", lambda: [self.picker, *components.details(self.subject)]),
            Section("rows", "Rows", lambda: rows.row_blocks(study.records)),
            Section(METHOD, "Method", lambda: [self.picker, *fit_views.goodness_blocks(self.subject)]),
        ]
        notes = [*rows.row_notes(study.records, self.settings.list_skipped), *_METHOD]
        notes.append(_BOUNDS[self.subject.fits.bounds])
        return Report(
            self.answer(), self.figures(), self.main, self.data, None, self.warnings(), notes, sections
        )

    def having(self, verdict: Verdict) -> list[str]:
        return [name for name, fits in self.study.fits.items() if fits.verdict is verdict]

    def answer(self) -> str:
        if len(self.study.fits) == 1:
            return self._single_answer()
        count, worn = len(self.study.fits), self.having(Verdict.WEARS_OUT)
        unknown = len(self.having(Verdict.TOO_LITTLE_DATA))
        figures = {"count": number(count), "worn": number(len(worn)), "known": number(count - unknown)}
        if not worn:
            return (
                _NONE_KNOWN if unknown == count else _NO_WEAR_WHERE_KNOWN if unknown else _NO_WEAR
            ).format(**figures)
        names = listed([quoted(name, 22) for name in worn], 4 if sum(map(len, worn[:4])) < 60 else 3)
        answer = (_ONE_WEARS if len(worn) == 1 else _SOME_WEAR).format(names=names, **figures)
        return answer + _REST_UNKNOWN.format(unknown=number(unknown)) if unknown else answer

    def _single_answer(self) -> str:
        fits, used, is_named = self.subject.fits, self.subject.used, self.subject.name != ALL_PARTS
        if used is None or fits.verdict is Verdict.TOO_LITTLE_DATA:
            return _PART_UNKNOWN.format(name=shortened(self.subject.name) if is_named else "this part")
        return (_PART if fits.mean_is_known(used) else _PART_WITHOUT_MEAN).format(
            name=shortened(self.subject.name) if is_named else "This part",
            verdict=VERDICTS[fits.verdict].lower(),
            mean=Amount(life(used.mean), self.unit),
            tenth=Amount(life(used.b10), self.unit),
        )

    def figures(self) -> list[KeyFigure]:
        study = self.study
        failures, worn = sum(study.recorded.values()), len(self.having(Verdict.WEARS_OUT))
        working = f"{number(sum(fits.data.censored for fits in study.fits.values()))} still working"
        figures = [KeyFigure("failures", "Failures", Amount(failures), detail=working, better="lower")]
        if len(study.fits) == 1:
            figures += components.life_figures(self.subject)
        else:
            figures.append(
                KeyFigure("wearing", "Wearing out", Amount(worn, f"of {len(study.fits)} components"))
            )
        return [*figures, rows.rows_figure(study.records)]

    def main(self) -> list[Block]:
        study, subject = self.study, self.subject
        blocks: list[Block] = [*questions(study.records)]
        if len(subject.fits.data.times):
            blocks.append(replace(survival_chart(subject, "life"), finding=self._finding()))
        if len(study.fits) > 1:
            blocks += components.overview(study, self.used, subject)
        ready = [name for name, fits in study.fits.items() if not wording.shortfall(fits)]
        if not ready:
            why = wording.shortfall(subject.fits) if len(study.fits) == 1 else ""
            return [
                *blocks,
                Note(f"There is not enough data for a maintenance plan yet. {why}".strip(), "info"),
            ]
        chosen = [name for name in self.settings.carry if name in ready]
        control = Control("carry", choices=[Choice(name) for name in ready], value=chosen)
        label = f"Plan maintenance for {counted(len(chosen or ready), 'component')}"
        blocks.append(Toolbar([Action("to-maintenance", label, primary=True)]))
        return [*blocks, Fold("Choose the components", [Toolbar([control])])] if len(ready) > 1 else blocks

    def _finding(self) -> str:
        fits, used = self.subject.fits, self.subject.used
        if used is None or wording.shortfall(fits):
            return ""
        name = "This part" if self.subject.name == ALL_PARTS else shortened(self.subject.name)
        return _TENTH.format(
            name=name, verdict=VERDICTS[fits.verdict].lower(), tenth=Amount(life(used.b10), self.unit)
        )

    @cached_property
    def picker(self) -> Toolbar:
        return fit_views.picker(self.subject, list(self.study.fits) if len(self.study.fits) > 1 else [])

    def warnings(self) -> list[str]:
        fits, worn = self.study.fits, self.having(Verdict.WEARS_OUT)
        warnings = [*self.study.records.warnings, *fit_views.unheeded_families(self.case, fits)]
        judged = {
            name: used for name, used in self.used.items() if used and not wording.shortfall(fits[name])
        }
        if flat := [name for name in worn if judged[name].lifetime.family is Family.EXPONENTIAL]:
            warnings.append(_FLAT.format(names=named(flat)))
        by_chance = len(judged) * (1 - self.settings.confidence) / 2
        if by_chance >= 0.5 and 0 < len(worn) <= 3 * by_chance + 1:
            warnings.append(
                _BY_CHANCE.format(count=len(judged), expected=number(by_chance, 1), names=named(worn, 4))
            )
        beyond = [name for name, used in judged.items() if not fits[name].mean_is_known(used)]
        if beyond and len(fits) > 1:  # of a single one, the answer says so
            warnings.append(_BEYOND.format(names=named(beyond, 4)))
        return warnings if self.unit else [*warnings, wording.NO_UNIT]

    def data(self) -> dict[str, Any]:
        honest = _with_honest_bounds(self.case)
        entries = [
            {
                **wording.component_data(self.study, name, used),
                "model": wording.model_data(honest.study.fits[name], honest.used[name]),
            }
            for name, used in self.used.items()
        ]
        return {"unit": self.unit, "components": entries, **rows.rows_data(self.study.records)}


def command_report(case: Case, study: LifeStudy) -> Report:
    """Unless bounds are chosen, the verdicts follow likelihood-ratio bounds and ``fits`` keeps Wald's."""
    plain = LifeReport(case, study)
    if study.history or plain.settings.bounds:
        return plain.build()
    honest = _with_honest_bounds(case)

    def data() -> dict[str, Any]:
        printed = plain.data()
        for entry in printed["components"]:
            fits = honest.study.fits[entry["component"]]
            entry |= {"verdict": fits.verdict.value, "held_back": wording.shortfall(fits) or None}
        return printed

    return replace(honest.build(), data=data)


def _with_honest_bounds(case: Case) -> LifeReport:
    case = replace(case, settings={**case.settings, "bounds": Bounds.LIKELIHOOD.value})
    study = study_of(reading_of(case))
    assert isinstance(study, LifeStudy)
    return LifeReport(case, study)
