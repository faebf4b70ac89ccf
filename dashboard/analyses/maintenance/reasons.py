"""Each component's task, and the reason for it, in plain words."""

from __future__ import annotations

from core.failure_models import Reason
from core.maintenance import Advice, Component, Ground, LimitReason, Task, break_even_factor
from core.maintenance.tasks import rates
from dashboard.analyses.maintenance.parts import Costs
from dashboard.analyses.maintenance.study import Study
from dashboard.report.formatting import about, number

LIMITS = {
    LimitReason.RISK: "risk",
    LimitReason.LIFE: "longest life",
    LimitReason.EARLY: "always unacceptable",
    LimitReason.CONFIDENCE: "risk, on a cautious bound",
    LimitReason.GIVEN: "your fixed limit",
    LimitReason.HORIZON: "planning horizon",
    LimitReason.STEP: "one step",
    LimitReason.WARNING: "half the warning time",
    None: None,
}

NO_PARTS = (
    "The records name no parts, so they cannot tell what to renew. Export them with a column for the "
    "component, or with a description of the work."
)
_PAYS = "It wears out, and a failure costs {ratio} times a service."
_OVERHAUL_PAYS = "It ages and repairs do not make it new. A failure costs {ratio} times an overhaul."
_PAYS_IF = "It wears out. Renewing it pays if a failure costs over {factor} services; {ratio} is assumed."
_INSPECTION_PAYS = "Its defects show in time, and finding them costs less than the failures."
_DOES_NOT_PAY = (
    "It wears out, but a failure costs {ratio} times a service, and renewing it pays from {factor}."
)
_FREE = "It wears out, and its service is said to cost nothing."
_NEVER_PAYS = "It wears too little for any renewal to pay."
_NOT_WORTH_A_VISIT = "It wears out, but renewing it at the depot's visits would save nothing."
_RISK_DEMANDS = "Its risk would turn unacceptable without this."
_LIMIT_DEMANDS = "Your fixed limit demands it."
_BASE_DEMANDS = "It fills the base interval that you fixed."
_LIMIT_COSTS = "That costs {cost} more than repairing it when it fails."
_LIMIT_ON_INSPECTION = (
    "Your fixed limit is met by inspecting; if it demands a new part, clear the warning time."
)
_BEFORE_STOPPING = "First check that no law or warranty demands it."
_RANDOM = "It fails at random, so a new part is no safer than an old one."
_FAILS_EARLY = "New parts fail more often than old ones, so renewing it adds failures."
_NO_WEAR = "It does not wear out, so a new part is no safer than an old one."
# A log of delays lists kinds of incident, such as a sick passenger, and no parts.
_OF_INCIDENTS = {
    Reason.RANDOM: "These incidents come at random, so no schedule would prevent them.",
    Reason.EARLY_FAILURES: "These incidents come in clusters, so no schedule would prevent them.",
    Reason.FEW_FAILURES: "The records hold too few of these incidents to show a pattern.",
    Reason.WEAR_UNCLEAR: "The records do not show whether these incidents follow a pattern.",
    Reason.RISING_RATE: "These incidents are becoming more frequent, and the records do not show why.",
}
_UNCLEAR = (
    "Its lifetime is too uncertain to tell whether it wears out. More failures on record would settle it."
)
_AS_CHEAP = "What you do today is within the limits, and about as cheap as the best plan."
_SAFEGUARD = "No interval makes it safe, so it needs a safeguard: expect {failures} failures {per}."


def verb(advice: Advice) -> str:
    """Of a scheduled task."""
    model = advice.component.model
    return "Inspect" if advice.task is Task.INSPECT else "Overhaul" if model and model.overhaul else "Renew"


def task_text(study: Study, advice: Advice) -> str:
    if advice.task is Task.KEEP_TODAY:
        return "Keep as today"
    return (
        f"{verb(advice)} every {study.amount(advice.interval)}" if advice.interval else "Repair when it fails"
    )


def today_text(study: Study, component: Component) -> str:
    interval = component.current_interval
    return f"Every {study.amount(interval)}" if interval else "When it fails"


def limit_cost(advice: Advice) -> float | None:
    """What a task that does not pay costs per work unit, over running to failure."""
    if advice.ground is not Ground.FORCED:
        return None
    return advice.rates.total_cost - rates(advice.component, None).total_cost


def reason(study: Study, advice: Advice) -> str:
    sentences = [_ground(study, advice)]
    if (cost := limit_cost(advice)) is not None and study.priced(advice.component):
        sentences.append(_LIMIT_COSTS.format(cost=study.total(cost)))
    if advice.task is Task.INSPECT and advice.component.limit:
        sentences.append(_LIMIT_ON_INSPECTION)
    if advice.interval is None and advice.changes:
        sentences.append(_BEFORE_STOPPING)
    if advice.needs_safeguard:
        failures = about(advice.rates.failures * study.scale, 2)
        sentences.append(_SAFEGUARD.format(failures=failures, per=study.per_scale))
    return " ".join(sentences)


def _ground(study: Study, advice: Advice) -> str:
    component, model = advice.component, advice.component.model
    match advice.ground:
        case Ground.AS_CHEAP:
            return _AS_CHEAP
        case Ground.CANNOT_TELL if study.names_no_parts:
            return NO_PARTS
        case Ground.CANNOT_TELL | Ground.NO_WEAR if (
            study.of_incidents and model and model.reason in _OF_INCIDENTS
        ):
            return _OF_INCIDENTS[model.reason]
        case Ground.CANNOT_TELL:
            return f"{model.reason.finding} {model.reason.remedy}" if model else _UNCLEAR
        case Ground.NO_WEAR:
            return model.reason.finding if model else _without_wear(component)
        case Ground.FORCED if advice.limit_reason is None:
            return _BASE_DEMANDS
        case Ground.FORCED:
            return _LIMIT_DEMANDS if advice.limit_reason is LimitReason.GIVEN else _RISK_DEMANDS
    if advice.task is Task.INSPECT:
        return _INSPECTION_PAYS
    return _by_cost(study, advice) if component.wears else _LIMIT_DEMANDS


def _without_wear(component: Component) -> str:
    lifetime = component.lifetime
    if lifetime.family == "exponential" or (lifetime.family in ("weibull", "gamma") and lifetime.shape == 1):
        return _RANDOM
    return _FAILS_EARLY if lifetime.family in ("weibull", "gamma") else _NO_WEAR


def _by_cost(study: Study, advice: Advice) -> str:
    component = advice.component
    if not component.cost:
        return _FREE if advice.interval else _NOT_WORTH_A_VISIT
    ratio = (component.failure_cost or 0.0) / component.cost
    known = study.parts[component.code].costs is Costs.KNOWN
    if advice.ground is Ground.PAYS and known:
        return (_OVERHAUL_PAYS if verb(advice) == "Overhaul" else _PAYS).format(ratio=number(ratio, 2))
    factor = break_even_factor(component)
    if factor is None:
        return _NEVER_PAYS
    if advice.ground is Ground.DOES_NOT_PAY and ratio >= factor:
        return _NOT_WORTH_A_VISIT
    return (_DOES_NOT_PAY if known else _PAYS_IF).format(ratio=number(ratio, 2), factor=number(factor, 2))
