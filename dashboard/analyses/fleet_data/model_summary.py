"""What the models of a log's components come to."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import asdict
from functools import cached_property
from typing import Any

from core import InputError
from core.failure_models import Assessment, Caveat, Decision, Method, Reason
from core.lifetimes import Estimate
from dashboard.analyses.fleet_data import model_sentences
from dashboard.analyses.fleet_data.failure_models import EVERY_TYPE, log_models, models_of
from dashboard.analyses.fleet_data.inputs import FleetSettings, reading_of
from dashboard.analyses.fleet_data.model_inputs import ModelSettings
from dashboard.analyses.fleet_data.model_sentences import estimate, lives
from dashboard.analyses.framework.description import Case
from dashboard.records import read_fleet
from dashboard.records.screening import ALL_PARTS
from dashboard.report import Amount
from dashboard.report.formatting import listed, named, number, quoted, shortened

_ONE_WEARS = "1 of {count} components wears out, so planned replacement can prevent failures: {names}."
_SOME_WEAR = "{worn} of {count} components wear out, so planned replacement can prevent failures: {names}."
_REST_UNKNOWN = " For {unknown} the records cannot tell."
_NONE_KNOWN = "The records cannot tell whether any of the {count} components wears out."
_NO_WEAR = "None of the {count} components shows wear, so replacing them early would not prevent failures."
_NO_WEAR_WHERE_KNOWN = (
    "The records can judge {known} of the {count} components, and no wear shows there. For the rest they "
    "cannot tell."
)
_PART = {
    Reason.WEARS: "{name} wears out: it lasts {mean} on average, and one in ten fails within {tenth}.",
    Reason.RANDOM: "{name} fails at random: it lasts {mean} on average, and one in ten fails within {tenth}.",
    Reason.EARLY_FAILURES: (
        "{name} fails early: it lasts {mean} on average, and one in ten fails within {tenth}."
    ),
    Reason.AGEING: (
        "{name} wears out, and repairs do not renew it, so its failure rate rises with age. A new one lasts "
        "{mean} on average, and one in ten fails within {tenth}."
    ),
}
_PART_WITHOUT_MEAN = "{name}: {finding} Too few have failed to give a mean life."
_PART_UNKNOWN = "{name}: keep today's practice. {finding}"
_VEHICLE_UNKNOWN = "The log names no components, and has too little data to tell whether anything wears out."
_VEHICLE = (
    "A vehicle runs {mean} between failures on average. The log names no components, so it cannot tell "
    "which parts wear out."
)
_VEHICLE_RISING = (
    "A vehicle runs {mean} between failures on average, and the failure rate is rising. The log names no "
    "components, so it cannot tell which parts wear out."
)
_VEHICLE_WEARS = (
    "A vehicle runs {mean} between failures on average, and something in it wears out. The log names no "
    "components, so it cannot tell what."
)
_VEHICLE_AGES = (
    "The failure rate rises with a vehicle's age, and repairs do not make it new. The first failure comes "
    "after {mean} on average."
)
_NONE_BEFORE = " None failed before {earliest}."
_BY_CHANCE = (
    "Among {count} components, one or two can seem to wear out by chance alone. Ask the workshop "
    "whether wear is plausible for {names}."
)
_MANY_JUDGED, _BEYOND_CHANCE = 25, 0.99


def wearing_out(case: Case, groups: Sequence[str]) -> list[str]:
    """Those of these groups that wear out. It fits no others."""
    try:
        models, settings = log_models(case, EVERY_TYPE), ModelSettings.of(case)
    except InputError:  # the tab of lifetimes says why
        return []
    return [
        name
        for name in groups
        if name in models.components
        and models.assessed(name, settings.choices(name)).model.decision is Decision.PLAN
    ]


class ModelSummary:
    def __init__(self, case: Case) -> None:
        self.settings, self.records = FleetSettings.of(case), read_fleet(reading_of(case))
        self.models, self.found = log_models(case), models_of(case)
        self.unit = (
            self.records.unit
            if self.records.clock == "date"
            else self.settings.work_unit or self.records.unit
        )
        if not self.found:
            raise InputError(
                "No order names a part that failed or was renewed.",
                "Check which column names the component, and what the kinds of work mean.",
                setting="component",
            )

    @cached_property
    def shown(self) -> Assessment:
        """The chosen component, or else the first that wears."""
        return self.found.get(self.settings.shown) or next(
            iter([*self.having(Decision.PLAN), *self.found.values()])
        )

    def having(self, decision: Decision) -> list[Assessment]:
        return [found for found in self.found.values() if found.model.decision is decision]

    def lives(self, found: Assessment) -> tuple[Estimate | None, Estimate | None]:
        return lives(found, self.settings.confidence)

    def answer(self) -> str:
        if len(self.found) == 1:
            return self._vehicle_answer() if ALL_PARTS in self.found else self._part_answer()
        count, worn, unknown = (
            len(self.found),
            self.having(Decision.PLAN),
            len(self.having(Decision.KEEP_TODAY)),
        )
        figures = {"count": number(count), "worn": number(len(worn)), "known": number(count - unknown)}
        if not worn:
            return (
                _NONE_KNOWN if unknown == count else _NO_WEAR_WHERE_KNOWN if unknown else _NO_WEAR
            ).format(**figures)
        names = [quoted(found.component, 22) for found in worn]
        shown = listed(names, 4 if sum(map(len, names[:4])) < 68 else 3)
        answer = (_ONE_WEARS if len(worn) == 1 else _SOME_WEAR).format(names=shown, **figures)
        return answer + _REST_UNKNOWN.format(unknown=number(unknown)) if unknown else answer

    def _part_answer(self) -> str:
        reason, name = self.shown.model.reason, shortened(self.shown.component)
        mean, tenth = self.lives(self.shown)
        if reason not in _PART:
            return _PART_UNKNOWN.format(name=name, finding=reason.finding)
        if mean is None or tenth is None:
            return _PART_WITHOUT_MEAN.format(name=name, finding=reason.finding)
        return _PART[reason].format(
            name=name, mean=estimate(mean.value, self.unit), tenth=estimate(tenth.value, self.unit)
        )

    def _vehicle_answer(self) -> str:
        found = self.shown
        model = found.model
        if model.reason is Reason.FEW_FAILURES:
            return _VEHICLE_UNKNOWN
        if model.reason is Reason.AGEING:
            answer, history = _VEHICLE_AGES.format(mean=estimate(model.mean, self.unit)), found.history
            if not self.models.fleet.from_new:
                return answer
            return answer + _NONE_BEFORE.format(
                earliest=Amount(history.time[history.failed].min(), self.unit)
            )
        sentence = {Reason.WEARS: _VEHICLE_WEARS, Reason.RISING_RATE: _VEHICLE_RISING}.get(
            model.reason, _VEHICLE
        )
        between = model.mean if model.reason is Reason.WEARS else found.history.exposure / found.failures
        return sentence.format(mean=estimate(between, self.unit))

    def warnings(self, *asked_instead: Caveat) -> list[str]:
        warnings = model_sentences.caveat_sentences(list(self.found.values()), *asked_instead)
        judged = [found for found in self.found.values() if found.model.reason is not Reason.FEW_FAILURES]
        doubtful = [
            found.component
            for found in self.having(Decision.PLAN)
            if found.model.wear_chance < _BEYOND_CHANCE and found.choices.decision is None
        ]
        if doubtful and len(judged) >= _MANY_JUDGED:
            warnings.append(_BY_CHANCE.format(count=number(len(judged)), names=named(doubtful, 4)))
        return warnings

    def data(self, found: Assessment) -> dict[str, Any]:
        """The ``model`` key of a component."""
        model, (mean, tenth), check = found.model, self.lives(found), self.models.checked(found)
        fitted: Mapping[str, Any] = {
            "shape": model.has_lifetime and model.lifetime.shape,
            "wear_chance": model.wear_chance,
            "weak_share": model.weak_share,
            "age_kept": model.age_kept,
            "use_spread": model.use_spread,
        }
        return {
            "decision": model.decision.value,
            "reason": model.reason.value,
            "method": found.method.value,
            "summary": " ".join([model.reason.finding, *model_sentences.what_was_done(found, self.unit)]),
            "remedy": model.reason.remedy or None,
            "mean": mean and mean.value,
            "b10": tenth and tenth.value,
            "bounds": {"mean": mean and [mean.low, mean.high], "b10": tenth and [tenth.low, tenth.high]},
            **(fitted if found.method is not Method.NONE else dict.fromkeys(fitted)),
            "failures": found.failures,
            "repeats": found.repeats,
            "planned": found.planned,
            "per_vehicle": found.per_vehicle,
            "current_interval": found.current_interval,
            "caveats": [caveat.value for caveat in found.caveats],
            "type_rates": dict(found.type_rates),
            "backtest": check and {**asdict(check), "held": check.held},
            "text": model.to_text(),
        }
