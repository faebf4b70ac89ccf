"""The warnings of a protection study, the gravest first."""

from __future__ import annotations

from collections.abc import Iterator

from core.lifetimes.renewal import mean_life
from core.protection import LimitRule, ModeResult, Shortfall
from dashboard.analyses.protection.inputs import WHOLE_VEHICLE
from dashboard.analyses.protection.study import Study
from dashboard.analyses.protection.tables import BARRIERS, COMPONENTS
from dashboard.analyses.protection.wording import mode_names, once_in
from dashboard.analyses.shared.units import amount
from dashboard.report import Caution, Remedy
from dashboard.report.formatting import about, named, number, percent, quoted

_SEE_LAYERS = Remedy("See what a layer would bring", tab="stretch")
_EDIT_LAYERS = Remedy("Edit the layers", table=BARRIERS.name)
_EDIT_MODES = Remedy("Edit the failure modes", table=COMPONENTS.name)
_SHORTFALLS = {
    Shortfall.NO_WEAR: (
        "Servicing does not prevent a failure that does not come from wear: {names}. "
        "Add a layer that lets at most 1 in {need} of these failures through.",
        _SEE_LAYERS,
    ),
    Shortfall.BEYOND_ONE_LAYER: (
        "No single layer, maintenance included, can be trusted to let only 1 failure in {need} through, as "
        "needed for {names}. Add other layers, or change the design.",
        _EDIT_LAYERS,
    ),
    Shortfall.EARLY_FAILURES: (
        "Even new parts fail too often for any interval to be enough: {names}. "
        "Add a layer, or check the lifetime: a wide normal distribution has this effect.",
        _SEE_LAYERS,
    ),
    Shortfall.SERVICE_FAULTS: (
        "The faults that services cause keep {names} at up to {excess} times their level, and "
        "servicing more often would add to them. Add a layer, such as a check after each service.",
        _SEE_LAYERS,
    ),
    Shortfall.BELOW_STEP: (
        "The limit of {names} is shorter than the step of {step}, so the level is missed. "
        "Add a layer, or set a finer step if you can service that often.",
        Remedy("Set the step", setting="step"),
    ),
    Shortfall.PUBLISHED_RULE: (
        "The published rule overstates safety: at its intervals, the accepted level is exceeded up to "
        "{excess} times ({names}). The renewal rule keeps to it.",
        Remedy("Use the renewal rule", {"rule": LimitRule.RENEWAL.value}),
    ),
}
_PERSON = (
    "{layers}: a person or a procedure earns a risk reduction of about 10 (a chance of 0.1 of getting past), "
    "but this one is credited with {credit}. Enter 0.1, or mark the layer as equipment if it is."
)
_FLAWLESS_PERSON = (
    "{layers}: a person or a procedure earns a risk reduction of about 10 (a chance of 0.1 of getting past), "
    "but this one is taken never to fail. Enter 0.1, or mark the layer as equipment if it is."
)
_VEHICLE = (
    "The accepted level of {accepted} is applied to each failure mode alone. If it is meant for the vehicle, "
    "the modes must share it."
)
_DOUBT = "The lifetime of {names} is uncertain: there is a chance of up to {chance} that the level is missed."
_WORKSHOP = (
    "Maintenance is credited with a risk reduction of up to {credit} ({names}), where a procedure usually "
    "earns 10. Allow for the faults that a service can cause, or add a layer."
)
_WORKSHOP_WITH_FAULTS = (
    "Maintenance is credited with a risk reduction of up to {credit} ({names}), where a procedure usually "
    "earns 10. That holds only if no service is missed, and no more go wrong than you allow for."
)
_NO_LAYERS = (
    "No layer or condition is entered, so every failure counts as {event}. Add what stands in its way."
)
_ODD_FREQUENCY = (
    "The frequency of {names} is far from one failure per mean life. "
    "Check that frequencies are {per_unit} and lifetimes in {unit}."
)
_DIFFERING_COSTS = "The rows of {names} give different service costs. The highest is used."


def warnings(study: Study) -> Iterator[str]:
    yield from _shortfalls(study)
    yield from _unearned(study)
    if not study.barriers and not study.stops:
        yield Caution(_NO_LAYERS.format(event=quoted(study.event)), _EDIT_LAYERS)
    if odd := [mode for mode in study.ranked if _frequency_is_at_odds(mode, study.parts[mode.mode.code])]:
        text = _ODD_FREQUENCY.format(names=mode_names(study, odd), per_unit=study.per_unit, unit=study.unit)
        yield Caution(text, _EDIT_MODES)
    if differing := [
        study.names[component.code]
        for component in study.result.components
        if len({result.mode.cost for result in component.modes} - {None, 0}) > 1
    ]:
        yield Caution(_DIFFERING_COSTS.format(names=named(differing, 3)), _EDIT_MODES)


def _shortfalls(study: Study) -> Iterator[str]:
    cycle = study.result.cycle
    for shortfall, (text, remedy) in _SHORTFALLS.items():
        if short := [mode for mode in study.ranked if mode.shortfall == shortfall]:
            sentence = text.format(
                names=mode_names(study, short),
                # Services for another mode can add early failures.
                need=number(max(max(mode.achieved_pfd, 1) / mode.required_pfd for mode in short)),
                step=amount(cycle.step, study.unit) if cycle else "",
                excess=number(max(mode.achieved_pfd / mode.required_pfd for mode in short)),
            )
            yield Caution(sentence, remedy)


def _unearned(study: Study) -> Iterator[str]:
    result = study.result
    if layers := [each for mode in result.modes for each in mode.tree.barriers if each.overcredited]:
        least, names = min(each.probability for each in layers), dict.fromkeys(each.name for each in layers)
        text = _PERSON if least else _FLAWLESS_PERSON
        yield Caution(text.format(layers=named(names, 2), credit=about(1 / (least or 1))), _EDIT_LAYERS)
    if result.vehicle_exceeds and not result.whole_vehicle and len(result.modes) > 1:
        remedy = Remedy("Apply it to the whole vehicle", {"level_for": WHOLE_VEHICLE})
        yield Caution(_VEHICLE.format(accepted=once_in(study, result.accepted)), remedy)
    if doubtful := list(filter(result.in_doubt, study.ranked)):
        chance = percent(max(mode.chance_above or 0 for mode in doubtful), 0)
        cautious = Remedy("Set limits with 90% confidence", {"confidence": "90"})
        text = _DOUBT.format(names=mode_names(study, doubtful), chance=chance)
        yield Caution(text, _SEE_LAYERS if result.confidence else cautious)
    if trusting := [mode for mode in study.ranked if mode.trusts_maintenance]:
        values = {"credit": about(trusting[0].risk_reduction, 2), "names": mode_names(study, trusting[:1])}
        if any(mode.trusts_flawless_service for mode in trusting):
            remedy = Remedy("Let 1 service in 1,000 go wrong", {"service_fault": "0.001"})
            yield Caution(_WORKSHOP.format(**values), remedy)
        else:
            yield Caution(_WORKSHOP_WITH_FAULTS.format(**values), _SEE_LAYERS)


def _frequency_is_at_odds(result: ModeResult, parts: int) -> bool:
    mode = result.mode
    if not (mode.lifetime and mode.frequency):
        return False
    return not 1 / 3 < mode.frequency * mean_life(mode.lifetime) / parts < 3
