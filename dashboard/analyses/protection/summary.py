"""The answer and the key figures of a protection study."""

from __future__ import annotations

import math

from core.protection import ModeResult, Shortfall
from core.protection.integrity import needs_a_layer
from dashboard.analyses.protection.study import Study
from dashboard.analyses.protection.wording import intervals_text, mode_names, once_in, sil_text
from dashboard.report import Amount, Digits, Finding, KeyFigure, Money
from dashboard.report.formatting import about, counted, money, number, quoted

_BEYOND_MAINTENANCE = (Shortfall.NO_WEAR, Shortfall.BEYOND_ONE_LAYER, Shortfall.EARLY_FAILURES)

_ANOTHER_LAYER = "Maintenance cannot reach the accepted level for {modes}: add another layer."
_FOR_THE_REST = "For the rest, servicing {intervals} is enough."
_STILL_ABOVE = "Servicing {intervals} still leaves {modes} above the accepted level."
_NO_HELP = "{event} is rare enough with no help from maintenance."
_NO_HELP_FOR_EACH = "Each failure mode meets the accepted level with no help from maintenance."
_ENOUGH = "Servicing {intervals} keeps {event} within the accepted level."
_ENOUGH_FOR_EACH = "Servicing {intervals} is enough for each failure mode alone."
_BUT_THE_VEHICLE = "But together they make {event} {times} times as frequent as accepted."
_BUT_A_PERSON = "But that trusts a person or a procedure further than is safe."
_BUT_THE_LIFETIME = "But the records are too few to be sure of that."
_BUT_THE_WORKSHOP = "But that takes flawless servicing for granted."
_ON_TRIAL = "This counts on the layer you are trying."
_FLEET_OFTEN = "With the planned servicing, expect {event} {times} times a year in the fleet."
_FLEET_SELDOM = "With the planned servicing, expect {event} once in {years} years in the fleet."
_ONE_VEHICLE = "With the planned servicing, expect {event} {once} on each vehicle."


def answer(study: Study) -> str:
    result, short = study.result, [mode for mode in study.ranked if mode.shortfall]
    hopeless = [mode for mode in short if mode.shortfall in _BEYOND_MAINTENANCE or not result.cycle]
    if hopeless:
        has_rest = result.cycle and len(hopeless) == len(short) < len(result.modes)
        sentences = [_ANOTHER_LAYER, _FOR_THE_REST] if has_rest else [_ANOTHER_LAYER]
    elif short:
        sentences = [_STILL_ABOVE]
    elif any(needs_a_layer(mode.required_pfd) for mode in result.modes):
        sentences = [_ENOUGH_FOR_EACH if result.vehicle_exceeds else _ENOUGH, _reservation(study)]
    else:
        sentences = [_NO_HELP_FOR_EACH if result.vehicle_exceeds else _NO_HELP, _reservation(study)]
    return " ".join(filter(None, [*sentences, _ON_TRIAL if study.stops else ""])).format(
        modes=_some(study, hopeless or short),
        intervals=intervals_text(result, study.unit),
        event=quoted(study.event, 30),
        times=number(result.vehicle_frequency / result.accepted, 2),
    )


def _reservation(study: Study) -> str:
    """The gravest reason why a level that every mode meets is only tolerable."""
    result = study.result
    reasons = {
        _BUT_A_PERSON: any(mode.trusts_people for mode in result.modes),
        _BUT_THE_VEHICLE: result.vehicle_exceeds,
        _BUT_THE_LIFETIME: any(map(result.in_doubt, result.modes)),
        _BUT_THE_WORKSHOP: any(mode.trusts_flawless_service for mode in result.modes),
    }
    return next((sentence for sentence, holds in reasons.items() if holds), "")


def _some(study: Study, modes: list[ModeResult]) -> str:
    return mode_names(study, modes) if len(modes) == 1 else counted(len(modes), "failure mode")


def expectation(study: Study) -> str:
    frequency = study.result.vehicle_frequency
    yearly = study.a_year(frequency) if study.counts_fleet else 0.0
    sentence = _FLEET_OFTEN if yearly > 1 else _FLEET_SELDOM if yearly > 1e-12 else _ONE_VEHICLE
    return sentence.format(
        event=quoted(study.event, 30),
        times=about(yearly, 2),
        years=about(1 / (yearly or 1), 2),
        once=once_in(study, frequency),
    )


def findings(study: Study) -> list[Finding]:
    cost = _cost(study) if study.counts_fleet and study.result.objective else None
    return [Finding(expectation(study), cost, "Servicing", category=study.result.overall_category)]


def figures(study: Study) -> list[KeyFigure]:
    modes = study.result.modes
    met = sum(mode.shortfall is None for mode in modes)
    strictest = min(mode.required_pfd for mode in modes)
    unserviced = sum(not needs_a_layer(mode.required_pfd) for mode in modes)
    untried = about(study.a_year(study.untried.objective)) if study.year else money(study.untried.objective)
    return [
        _events(study),
        KeyFigure(
            "service_cost",
            "Service cost",
            _cost(study),
            detail=f"{untried} without the trial" if study.stops else _for_whom(study),
            help="The cost of the cheapest nested cycle that keeps every interval within its limit.",
            better="lower",
        ),
        KeyFigure(
            "risk_reduction",
            "Required risk reduction",
            Amount(1 / strictest, "times", Digits(2))
            if needs_a_layer(strictest)
            else Amount(1, text="None needed"),
            detail=f"equivalent: {sil_text(strictest)}" if needs_a_layer(strictest) else "no layer needed",
            help="How many times rarer the most demanding failure mode must become. A safety system of SIL 1 "
            "gives 10 to 100 times, one of SIL 2 up to 1,000. A service interval has no SIL of its own.",
            better="lower",
        ),
        KeyFigure(
            "modes_met",
            "Failure modes within the level",
            Amount(met, text=f"{number(met)} of {number(len(modes))}"),
            detail=f"{number(unserviced)} if unserviced",
            better="higher",
        ),
    ]


def _events(study: Study) -> KeyFigure:
    frequency = study.result.vehicle_frequency
    explanation = "All failure modes together, with the layers and the planned servicing."
    if study.counts_fleet:
        events = Amount(study.a_year(frequency), "a year", Digits(2))
        detail = f"{once_in(study, frequency)} on each"
        return KeyFigure("fleet_events", "Events in the fleet", events, None, detail, explanation, "lower")
    gap, unit = study.gap(frequency)
    between = Amount(float(f"{gap:.2g}"), unit) if math.isfinite(gap) else Amount(None, text="None occur")
    explanation += " For the fleet's events a year, enter its size, and in km or hours also a year's use."
    return KeyFigure(
        "between_events", "Between events", between, None, "on one vehicle", explanation, "higher"
    )


def _cost(study: Study) -> Money:
    if study.year:
        return Money(study.a_year(study.result.objective), study.settings.currency, "a year", about)
    return Money(study.result.objective, study.settings.currency, study.per_unit)


def _for_whom(study: Study) -> str:
    return f"for {counted(study.vehicles, 'vehicle')}"
