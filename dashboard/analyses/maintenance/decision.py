"""The answer of a policy: what to start, change and stop, and what that is worth."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from core.maintenance import Advice, Ground, Task, break_even_factor
from dashboard.analyses.maintenance.burden import where_it_goes
from dashboard.analyses.maintenance.reasons import NO_PARTS, verb
from dashboard.analyses.maintenance.study import Study
from dashboard.report import Amount, Digits, Finding, KeyFigure, Money
from dashboard.report.formatting import about, counted, number

# The answer has two lines.
_LONGEST_CHANGES = 135

_START = {"Renew": "Start renewing {parts}.", "Overhaul": "Start overhauling {parts}."}
_INSPECT = "Inspect {parts}."
_MORE_OFTEN = "Renew {parts} more often."
_LESS_OFTEN = "Renew {parts} less often."
_STOP = "Stop renewing {parts}."
_ONE_CHANGE = "{verb} {part} every {interval}, not every {today}."
_ONE_START = "{verb} {part} every {interval}."

_SAVES = "That saves about {saving}."
_SAVES_WITHIN = "That saves about {saving} ({low} to {high})."
_SAVES_IF = "On assumed costs, that saves about {saving}."
_SPENDS = "Keeping to the limits costs about {cost} more than today."
_SPENDS_ON_BASE = "On the base that you fixed, that costs about {cost} more than today."
_AVOIDS = "That avoids about {failures} failures {per}."
_ALSO_AVOIDS = "It avoids about {failures} failures {per}."
_PAYS_IF = "It pays if a failure costs over {factor} times a service."
_EACH_PAYS_IF = "Each pays if a failure costs over {factor} times a service."

_KEEP = "Keep what you do: no plan within the limits is much cheaper."
_KEEP_UNDECIDED = "Keep what you do: the records cannot yet tell whether any part wears out."
_KEEP_FOR_NOW = "Keep what you do. {why}"
_INCIDENTS = "This log of delays shows nothing that a scheduled renewal would prevent."
_KEEP_NO_GAIN = "Keep what you do: the records show no change that would pay."
_NOTHING_REPAYS = "Nothing here repays a scheduled renewal."
_NOTHING_SHOWN = "Nothing here is shown to repay a scheduled renewal."
_ONE_SAFEGUARD = "{parts} needs a safeguard: no interval makes it safe."
_SAFEGUARDS = "{parts} need a safeguard: no interval makes them safe."


def answer(study: Study) -> str:
    sentences = [what_to_change(study), _worth(study)] if study.changes else list(_no_change(study))
    if exposed := [advice for advice in study.plan.advice if advice.needs_safeguard]:
        sentence = _ONE_SAFEGUARD if len(exposed) == 1 else _SAFEGUARDS
        sentences.append(sentence.format(parts=_parts(study, exposed, 2)))
    elif study.saving_is_priced and (avoided := study.saving.failures * study.scale) >= 1:
        sentences.append(_ALSO_AVOIDS.format(failures=about(avoided, 2), per=study.per_scale))
    return " ".join(filter(None, sentences))


def what_to_change(study: Study) -> str:
    first, *others = study.changes
    if not others and first.interval:
        today = first.component.current_interval
        sentence = _ONE_CHANGE if today and first.task is not Task.INSPECT else _ONE_START
        return sentence.format(
            verb=verb(first),
            part=study.names([first]),
            interval=study.amount(first.interval),
            today=today and study.amount(today),
        )
    groups: dict[str, list[Advice]] = {}
    for advice in study.changes:
        groups.setdefault(_kind_of_change(advice), []).append(advice)
    for most in (3, 2, 1, 0):
        text = " ".join(kind.format(parts=_parts(study, each, most)) for kind, each in groups.items())
        if len(text) <= _LONGEST_CHANGES:
            break
    return text


def _kind_of_change(advice: Advice) -> str:
    today = advice.component.current_interval
    if advice.task is Task.INSPECT:
        return _INSPECT
    if advice.interval is None:
        return _STOP
    if today is None:
        return _START[verb(advice)]
    return _MORE_OFTEN if advice.interval < today else _LESS_OFTEN


def _parts(study: Study, advice: Sequence[Advice], most: int) -> str:
    return study.names(advice) if len(advice) <= most else counted(len(advice), "part")


def _worth(study: Study) -> str:
    saving = study.saving
    if not study.saving_is_priced:
        return _worth_without_costs(study)
    if saving.cost < 0:
        sentence = _SPENDS if study.options.base is None else _SPENDS_ON_BASE
        return sentence.format(cost=study.total(-saving.cost))
    if study.saving_is_assumed:
        return _SAVES_IF.format(saving=study.total(saving.cost))
    if saving.low is None or saving.high is None:
        return _SAVES.format(saving=study.total(saving.cost))
    low, high = (about(bound * study.scale) for bound in (saving.low, saving.high))
    return _SAVES_WITHIN.format(saving=study.total(saving.cost), low=low, high=high)


def _worth_without_costs(study: Study) -> str:
    sentences, avoided = [], study.saving.failures * study.scale
    if avoided > 0:
        sentences.append(_AVOIDS.format(failures=about(avoided, 2), per=study.per_scale))
    renewed = [advice.component for advice in study.changes if advice.task is Task.REPLACE]
    if factors := [factor for component in renewed if (factor := break_even_factor(component))]:
        sentence = _PAYS_IF if len(factors) == 1 else _EACH_PAYS_IF
        sentences.append(sentence.format(factor=number(max(factors), 2)))
    return " ".join(sentences)


def _no_change(study: Study) -> Iterator[str]:
    advice = study.plan.advice
    undecided = [each.ground is Ground.CANNOT_TELL for each in advice]
    if all(undecided) and study.names_no_parts:
        yield _KEEP_FOR_NOW.format(why=NO_PARTS)
        return
    if study.of_incidents and not study.plan.services:
        yield _INCIDENTS
    elif all(undecided):
        yield _KEEP_UNDECIDED
    elif any(each.interval or each.ground is Ground.AS_CHEAP for each in advice):
        yield _KEEP_NO_GAIN if any(undecided) else _KEEP
    else:
        yield _NOTHING_SHOWN if any(undecided) else _NOTHING_REPAYS
    if not study.plan.services:
        yield where_it_goes(study)


def key_figures(study: Study) -> Iterator[KeyFigure]:
    """All but the highest risk."""
    saving, planned = study.saving, study.appraisal.planned.vehicle
    if study.saving_is_priced:
        yield _saving_figure(study)
    if study.has_money:
        today = about(study.today.vehicle.total_cost * study.scale)
        yield KeyFigure(
            "fleet_cost",
            "Services and failures",
            study.total(planned.total_cost),
            detail=f"{today} today" if study.changes else "as today",
            help="The long-run cost of services, depot visits and failures, with the plan.",
            better="lower",
        )
    failures = about(study.today.vehicle.failures * study.scale)
    if study.changes:
        yield KeyFigure(
            "failures_avoided",
            "Failures avoided",
            Amount(saving.failures * study.scale, study.per_scale, Digits(2)),
            detail=f"of {failures} today",
            help="Below zero, the plan accepts more failures because preventing them costs more.",
            better="higher",
        )
    else:
        amount = Amount(planned.failures * study.scale, study.per_scale, about)
        yield KeyFigure("failures", study.events.capitalize(), amount, detail="as today", better="lower")
    if not (study.changes and study.has_money) and not (study.of_incidents or study.names_no_parts):
        wearing = sum(component.wears for component in study.components)
        open_ones = sum(component.undecided for component in study.components)
        yield KeyFigure(
            "wearing_parts",
            "Parts that wear out",
            Amount(wearing, text=f"{number(wearing)} of {number(len(study.components))}"),
            detail=f"the records cannot tell for {number(open_ones)}" if open_ones else "",
            help="Only a part that wears out fails less often for being renewed.",
        )


def _saving_figure(study: Study) -> KeyFigure:
    saving = study.saving
    detail = "taking the inputs as exact"
    if study.saving_is_assumed:
        detail = "on assumed costs"
    elif saving.low is not None and saving.high is not None:
        detail = f"likely {about(saving.low * study.scale)} to {about(saving.high * study.scale)}"
    return KeyFigure(
        "saving",
        "Saving",
        study.total(saving.cost),
        detail=detail,
        help="Against today's intervals, once the plan has settled in. The range holds nine in ten of the "
        "lifetimes and costs that the records allow.",
        better="higher",
    )


def findings(study: Study) -> Iterator[Finding]:
    def worth(per_work_unit: float) -> Money | None:
        return study.total(per_work_unit) if study.counts_fleet and study.has_money else None

    if study.changes:
        saving = study.saving.cost
        label = "Saving" if saving >= 0 else "Cost of the limits"
        yield Finding(
            what_to_change(study),
            worth(abs(saving)) if study.saving_is_priced else None,
            label,
            is_gain=saving > 0,
        )
    else:
        yield Finding(next(_no_change(study)))
    if exposed := [advice for advice in study.plan.advice if advice.needs_safeguard]:
        sentence = (_ONE_SAFEGUARD if len(exposed) == 1 else _SAFEGUARDS).format(
            parts=_parts(study, exposed, 3)
        )
        yield Finding(sentence, tab="risk", category=study.plan.category)
