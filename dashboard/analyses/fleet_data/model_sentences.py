"""What was found in a component's records, and what was done about it, in a manager's words."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from core.failure_models import Assessment, Backtest, Caveat, FirstWaits, Method, ObservedFleet, Reason
from core.lifetimes import Clock, Estimate, Verdict
from dashboard.report import Amount
from dashboard.report.formatting import about, named, number, percent, quoted

LABELS = {
    Reason.WEARS: "Wears out",
    Reason.AGEING: "Ages despite repairs",
    Reason.RANDOM: "Fails at random",
    Reason.EARLY_FAILURES: "Fails early",
    Reason.FEW_FAILURES: "Too few failures",
    Reason.HIDDEN_PLANNED_WORK: "Planned work not logged",
    Reason.WEAR_UNCLEAR: "Cannot tell yet",
    Reason.RISING_RATE: "Failing more often",
    Reason.SEVERAL_PARTS: "Several parts?",
    Reason.CHANGED_TOGETHER: "Changed as a set?",
    Reason.OVERRULED: "Kept as today",
}
_VERDICTS = {
    Reason.WEARS: Verdict.WEARS_OUT,
    Reason.AGEING: Verdict.WEARS_OUT,
    Reason.RANDOM: Verdict.RANDOM,
    Reason.EARLY_FAILURES: Verdict.EARLY_FAILURES,
}
CAVEATS = {
    Caveat.AGES_UNKNOWN: (
        "{names}: failures are climbing, perhaps because repairs do not renew the part. That cannot be "
        "judged without the vehicles' ages. Upload a register with their in-service dates."
    ),
    Caveat.AGEING_SET: (
        "{names}: failures are climbing, perhaps because repairs do not renew the parts. That cannot be "
        "judged for several parts under one name. Record the position with each order."
    ),
    Caveat.MANY_PARTS_SHORT_LOG: (
        "{names}: with six or more parts under one name, a log of two years or less shows wear poorly. "
        "Check the finding with the workshop, or add earlier years."
    ),
    Caveat.MAY_BE_SEVERAL: (
        "{names}: the orders could also come from several parts under one name, which would call for a "
        "longer interval. Enter how many a vehicle has."
    ),
    Caveat.BEYOND_RECORDS: (
        "{names}: the mean life lies far beyond the period on record, so it is little more than a guess. "
        "The age by which one in ten fails is safer to use."
    ),
    Caveat.OVERRULE_UNMET: (
        "{names}: your choice could not be followed. A decision needs a failure, and a repair that leaves "
        "the part aged needs single parts and ten failures after a repair at a known age."
    ),
}

_FEW_REPEATS = "One order repeats a fault within a week; it counts once."
_REPEATS = "One order in {one_in} repeats a fault within a week; those count once."
_MOSTLY_REPEATS = "{share} of the orders repeat a fault within a week; those count once."
_SAME_DAY = "Failures logged together with another on the same vehicle ({count}) count as one."
_WORN = "Parts replaced because they were worn ({count}) count as having reached the end of their life."
_POSITIONS = "The log names {count} positions, and each is followed as a part of its own."
_SEVERAL = "With {count} parts on a vehicle, wear is read from how evenly each vehicle's failures are spread."
_SERVICED_SET = "With {count} parts on a vehicle, wear is read from the time since they were all new."
_PLANNED = "Planned replacements come about every {interval}; those parts count as not having failed."
_WEAK = "About {share} of new parts are weak and fail soon; the rest wear out."
_AGE_KEPT = "A repair leaves the part with about {share} of its age."
_UNEVEN = "Some vehicles go through it faster than others, and the model allows for that."
_FIRST_WAITS = {
    FirstWaits.MID_LIFE: "The wait before each vehicle's first failure counts too.",
    FirstWaits.FROM_NEW: "The vehicles were new when their records began, so each first life counts.",
}
_SOLD = "Vehicles that fell silent are taken to have left ({count}: {names})."
_BOUGHT = "Vehicles that appear late count from their first order ({count}: {names})."
_FROM_ZERO = "The readings suggest that the log reaches back to new vehicles, so lives count from zero."
_TYPES = "{name} fails {times} times as often on {worst} as on {best}."
_TYPE_FREE = "{name} fails on {worst}, but never on {best}."
_HELD = (
    "Fitted without the {period}, the method expects {expected} failures in it ({low} to {high}); there "
    "were {actual}."
)
_MISSED = _HELD + " That is outside the range, so something has changed: rely on it less."


def verdict(found: Assessment) -> Verdict:
    return _VERDICTS.get(found.model.reason, Verdict.TOO_LITTLE_DATA)


def lives(found: Assessment, confidence: float) -> tuple[Estimate | None, Estimate | None]:
    """The mean life and the age by which a tenth fail, where the records can carry them."""
    model, reach = found.model, found.history.reach
    if model.reason not in _VERDICTS and (model.reason is not Reason.WEAR_UNCLEAR or found.planned):
        return None, None
    mean, tenth = model.mean_bounds(confidence), model.age_bounds(0.1, confidence)
    # A figure far beyond the records would only be quoted without its doubts.
    sure = mean.value <= 3 * reach or mean.high <= 3 * mean.low or found.method is Method.IMPERFECT_REPAIR
    return mean if sure else None, tenth if sure or tenth.value <= 3 * reach else None


def estimate(value: float, unit: str) -> str:
    return str(Amount(value, unit, about))


def what_was_done(found: Assessment, unit: str) -> list[str]:
    return list(_steps(found, unit))


def _steps(found: Assessment, unit: str) -> Iterator[str]:
    model, repeats = found.model, found.repeats - found.same_day
    if found.same_day:
        yield _SAME_DAY.format(count=number(found.same_day))
    if repeats:
        share = repeats / (repeats + found.failures)
        sentence = _FEW_REPEATS if repeats == 1 else _REPEATS if share < 0.4 else _MOSTLY_REPEATS
        yield sentence.format(one_in=number(round(1 / share)), share=percent(share, 0))
    if found.worn:
        yield _WORN.format(count=number(found.worn))
    if found.positions > 1:
        yield _POSITIONS.format(count=number(found.positions))
    if found.method in (Method.SEVERAL_PARTS, Method.SERVICED_SET):
        sentence = _SEVERAL if found.method is Method.SEVERAL_PARTS else _SERVICED_SET
        yield sentence.format(count=number(found.per_vehicle))
    if found.planned and found.current_interval:
        yield _PLANNED.format(interval=estimate(found.current_interval, unit))
    if model.reason is Reason.WEARS and model.chance_of(lambda law: law.weak_share > 0.05) > 0.8:
        yield _WEAK.format(share=percent(model.weak_share, 0))
    if model.overhaul:
        yield _AGE_KEPT.format(share=percent(model.age_kept, 0))
    if model.chance_of(lambda law: law.use_spread > 0.15) > 0.8:
        yield _UNEVEN
    if found.first_waits in _FIRST_WAITS:
        yield _FIRST_WAITS[found.first_waits]


def fleet_steps(fleet: ObservedFleet) -> list[str]:
    moved = ((_SOLD, fleet.sold), (_BOUGHT, fleet.bought))
    steps = [
        sentence.format(count=number(len(names)), names=named(names, 4)) for sentence, names in moved if names
    ]
    return [*steps, _FROM_ZERO] if fleet.from_new and fleet.clock is Clock.ODOMETER else steps


def type_difference(found: Assessment) -> str:
    (worst, most), *_, (best, least) = found.type_rates.items()
    return (_TYPES if least else _TYPE_FREE).format(
        name=quoted(found.component),
        times=number(most / (least or 1), decimals=1),
        worst=quoted(worst),
        best=quoted(best),
    )


def held_out(fleet: ObservedFleet) -> str:
    return "last year" if fleet.years else "last quarter of the records"


def check_sentence(check: Backtest, fleet: ObservedFleet) -> str:
    figures = {name: number(round(value)) for name, value in vars(check).items()}
    return (_HELD if check.held else _MISSED).format(period=held_out(fleet), **figures)


def caveat_sentences(assessments: Sequence[Assessment], *asked_instead: Caveat) -> list[str]:
    """One for each unsolved case, with the components that it may concern."""
    return [
        sentence.format(names=named(names, 4))
        for caveat, sentence in CAVEATS.items()
        if caveat not in asked_instead
        and (names := [found.component for found in assessments if caveat in found.caveats])
    ]
