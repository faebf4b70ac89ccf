"""What could change the decision, the most important first."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from core import Category
from core.failure_models import Reason
from core.lifetimes.renewal import wears_out
from core.maintenance import Component, Ground, LimitReason, Objective, Service, chance_unacceptable
from core.maintenance.economics import MOST_BELOW_ZERO, below_zero, running_cost
from dashboard.analyses.maintenance.burden import burden_of
from dashboard.analyses.maintenance.carried import CAVEAT, FITTED_WITH, FLEET, TYPES_DIFFER
from dashboard.analyses.maintenance.examples import TRAM_COST_UNIT, tram_rows
from dashboard.analyses.maintenance.inputs import USUAL_FACTOR
from dashboard.analyses.maintenance.parts import Costs
from dashboard.analyses.maintenance.study import Study
from dashboard.analyses.maintenance.summary import objective_name, objective_text
from dashboard.report import Caution, Remedy
from dashboard.report.formatting import about, listed, number, percent

REFIT = "refit"
# A chance of being unacceptable above this is worth a warning.
NOTABLE_CHANCE = 0.1
# An interval close to its limit is as likely past it as not. It is in doubt only if it may be this far past.
_CLEARLY_PAST = 0.05
_MOST_FAIL = 2 / 3
# An undecided part is worth a warning where it has this much of the burden. A rising rate has its own.
_LARGE_SHARE = 0.2
_CAN_BE_SETTLED = {reason for reason in Reason if reason.remedy} - {Reason.RISING_RATE, Reason.OVERRULED}

_EDIT = Remedy("Open the table", table="components")
_FIT_AGAIN = Remedy("Fit again", action=REFIT)
_CHOOSE_TASKS = Remedy("Choose the best task for each part", settings={"objective": Objective.POLICY.value})
_MISSING_COSTS = {
    Costs.NONE: "Enter what a service and a failure cost for {parts}.",
    Costs.NO_SERVICE_COST: "Enter what a service costs for {parts}.",
    Costs.NO_FAILURE_COST: "Enter what a failure costs for {parts}.",
}


def warnings(study: Study) -> list[str]:
    if study.is_policy:
        kinds = (
            _outdated,
            _safeguards,
            _unacceptable,
            _questions,
            _doubts,
            _records,
            _choices,
            _wide_normals,
        )
    else:
        kinds = (_outdated, _hopeless, _unacceptable, _doubts, _choices, _steady, _late, _wide_normals)
    return [warning for kind in kinds for warning in kind(study)]


def _outdated(study: Study) -> Iterator[str]:
    carried, chosen = study.carried, study.settings.plan_type
    if carried and carried.differs(FLEET, FITTED_WITH + "plan_type", chosen):
        yield Caution("The figures are not yet those of the vehicles that you chose.", _FIT_AGAIN)
    if outdated := [part for part in study.parts.values() if part.outdated]:
        yield Caution(
            f"The new number of parts per vehicle of {study.names(outdated)} is not in the plan yet, since "
            "it changes what the records say of their life.",
            _FIT_AGAIN,
        )
    hidden = [
        component
        for component in study.components
        if component.model
        and component.current_interval
        and (fitted := carried.get(component.code, FITTED_WITH + "current_interval"))
        and not fitted.value
    ]
    if hidden:
        yield Caution(
            f"The lifetimes of {study.names(hidden)} were fitted as if nothing were renewed on a schedule. "
            "With the interval that you entered, they may be wrong.",
            _FIT_AGAIN,
        )


def _safeguards(study: Study) -> Iterator[str]:
    if exposed := [advice for advice in study.plan.advice if advice.needs_safeguard]:
        failures = about(sum(advice.rates.failures for advice in exposed) * study.scale, 2)
        yield Caution(
            f"No interval makes {study.names(exposed)} safe: expect {failures} failures {study.per_scale}. "
            "Add a safeguard, such as a backup or a better part. If a defect shows before the failure, enter "
            "its warning time to plan inspections.",
            _EDIT,
        )
    yield from _hopeless(study)


def _hopeless(study: Study) -> Iterator[str]:
    model = study.options.model
    if hopeless := [
        advice
        for advice in study.plan.advice
        if advice.risk is not None
        and not advice.needs_safeguard
        and not model.headroom(advice.component, model.unacceptable_above)
    ]:
        yield (
            f"Servicing alone cannot make the risk of {study.names(hopeless)} tolerable: the severity is too "
            "high even for a new part. Reduce the harm, or add another safeguard."
        )


def _unacceptable(study: Study) -> Iterator[str]:
    red = [service for service in study.plan.services if service.category is Category.UNACCEPTABLE]
    if overruled := [each for each in red if each.reason is LimitReason.GIVEN and each.unacceptable_from]:
        yield Caution(
            f"Your fixed limit lets the risk of {study.names(overruled)} become unacceptable before the "
            "service. Shorten it, or clear it to use the computed one.",
            _EDIT,
        )
    if raised := limited_by(study, LimitReason.STEP):
        yield Caution(
            f"The limit of {study.names(raised)} is below one step of "
            f"{study.amount(study.plan.nesting.step)}, so the plan uses one step, which is longer than the "
            "limit. Set a smaller step, or check the lifetime.",
            Remedy("Set the step", setting="step"),
        )
    undecided = [advice for advice in study.plan.advice if advice.ground is Ground.CANNOT_TELL]
    if unknown := [each for each in undecided if each.risk is None and each.component.severity is not None]:
        yield Caution(
            f"The records cannot tell whether what you do today keeps {study.names(unknown)} safe. Go by the "
            "maker's interval, and enter it as a fixed limit.",
            _EDIT,
        )


def _questions(study: Study) -> Iterator[str]:
    """What a policy had to do without."""
    asks = [
        sentence.format(parts=study.names(lacking))
        for costs, sentence in _MISSING_COSTS.items()
        if (lacking := [part for part in study.guessed if part.costs is costs])
    ]
    if asks:
        factor = number(study.settings.failure_cost_factor or USUAL_FACTOR)
        yield Caution(f"{' '.join(asks)} Until then, a failure is taken to cost {factor} services.", _EDIT)
    if not study.has_money and any(part.downtime for part in study.parts.values()):
        yield Caution(
            "The records hold downtime but no costs. Enter what an hour of downtime costs to see this in "
            "money.",
            Remedy("Enter the price", setting="downtime_price"),
        )
    if study.unrated and (study.plan.services or not (study.of_incidents or study.names_no_parts)):
        yield Caution(
            f"Which parts are safety-critical? Until you say, the plan goes by cost alone for "
            f"{study.names(study.unrated, 4)}.",
            Remedy("Rate the parts", tab="risk"),
        )


def _doubts(study: Study) -> Iterator[str]:
    model = study.options.model
    wider = replace(
        model, unacceptable_above=model.unacceptable_above + _CLEARLY_PAST * model.probability_weight
    )
    doubtful = [
        f"{study.names([service])} ({percent(chance, 0)})"
        for service, chance in study.chances
        if chance > NOTABLE_CHANCE
        and service.category is not Category.UNACCEPTABLE
        and (chance_unacceptable(service.component, service.interval, wider) or 0) > NOTABLE_CHANCE
    ]
    if doubtful:
        yield Caution(
            "Lifetimes are uncertain, so the true risk may be unacceptable at the planned interval: the "
            f"chance is notable for {listed(doubtful)}.",
            Remedy("Plan with 90% confidence", settings={"confidence": "90"}),
        )
    if study.is_policy and study.saving_is_priced and (study.saving.low or 0) < 0 < study.saving.cost:
        yield (
            "Lifetimes and costs are uncertain enough that the plan might cost more than today. Try it on a "
            "part of the fleet first."
        )


def _records(study: Study) -> Iterator[str]:
    """What the records left open when they filled the plan."""
    fitted = {component.code: component for component in study.components if component.model}
    yield from (entry.source for entry in study.carried.every(CAVEAT))
    burden = burden_of(study)
    for component, amount in () if study.names_no_parts else burden.ranked:
        model = component.model
        if model and model.reason in _CAN_BE_SETTLED and amount > _LARGE_SHARE * burden.total:
            yield f"{study.names([component])} is kept as it is. {model.reason.finding} {model.reason.remedy}"
    differing = [fitted[entry.code] for entry in study.carried.every(TYPES_DIFFER) if entry.code in fitted]
    if wearing := [component for component in differing if component.wears or component.undecided]:
        yield Caution(
            f"The life of {study.names(wearing)} differs between your types of vehicle, so a plan for each "
            "type would do better.",
            Remedy("Choose a type", tab="sources"),
        )


def keeps_example_units(study: Study) -> bool:
    """An upload keeps the settings, and with them the tram example's unusual cost unit."""
    if study.currency != TRAM_COST_UNIT:
        return False
    tram = {row["code"] for row in tram_rows()}
    return 2 * sum(component.code in tram for component in study.components) < len(study.components)


def limited_by(study: Study, reason: LimitReason) -> list[Service]:
    return [service for service in study.plan.services if service.reason is reason]


def _choices(study: Study) -> Iterator[str]:
    plan, options = study.plan, study.options
    if keeps_example_units(study):
        yield Caution(
            f"Costs are still labelled “{TRAM_COST_UNIT}”, as in the example, and lifetimes “{study.unit}”. "
            "Change them if your units differ.",
            Remedy("Set the currency", setting="currency"),
        )
    if options.base is not None and plan.services and study.has_money:
        yield Caution(fixed_base_price(study), Remedy("Use the best base", settings={"base": ""}))
    if options.objective == Objective.TOTAL and study.unpriced:
        yield Caution(
            f"The total cost leaves out failures of {study.names(study.unpriced)}, for want of a failure "
            "cost.",
            _EDIT,
        )
    if not plan.nesting.exact:
        gap = percent(plan.objective / plan.nesting.lower_bound - 1)
        yield (
            f"This is the best plan found, but not proven best. It is {gap} above a bound that no plan can "
            "beat."
        )
    if capped := limited_by(study, LimitReason.HORIZON):
        yield (
            f"The limit of {study.names(capped)} lies beyond the planning horizon of "
            f"{study.amount(capped[0].limit)}, so the horizon is used."
        )


def fixed_base_price(study: Study) -> str:
    plan, nesting = study.plan, study.plan.nesting
    base, lowest = float(nesting.bases[nesting.best_base]), float(nesting.objectives[nesting.best_base])
    fixed = study.amount(plan.base_interval)
    if plan.objective <= lowest * (1 + 1e-9):
        return f"The base interval is fixed at {fixed}, and no other base does better."
    extra = percent(plan.objective / lowest - 1, 2) if lowest else objective_text(plan.objective)
    return (
        f"The base interval is fixed at {fixed}. That adds {extra} to the "
        f"{objective_name(study)[0].lower()}: {objective_text(plan.objective)} against "
        f"{objective_text(lowest)} at the best base of {study.amount(base)}. The plan costs "
        f"{study.cost(running_cost(plan))} {study.per_period}, against "
        f"{study.cost(study.cost_on_base(base))}."
    )


def _steady(study: Study) -> Iterator[str]:
    if study.steady:
        yield Caution(
            f"The lifetimes of {study.names(study.steady)} show no wear-out, so servicing prevents few "
            "failures there or none. They are in the plan only because this aim renews every part.",
            _CHOOSE_TASKS,
        )


def _late(study: Study) -> Iterator[str]:
    late = [
        each
        for each in study.plan.services
        if wears_out((component := each.component).lifetime)
        and each.category is not Category.UNACCEPTABLE
        and not is_wide_normal(component)
        and component.chance(each.interval) > _MOST_FAIL
    ]
    if late and study.options.objective != Objective.TOTAL:
        yield Caution(
            f"Most parts of {study.names(late)} wear out and fail before their service, which their severity "
            "allows. Earlier services may pay.",
            _CHOOSE_TASKS,
        )


def _wide_normals(study: Study) -> Iterator[str]:
    if wide := [service for service in study.plan.services if is_wide_normal(service.component)]:
        worst = widest_normal(study).component
        yield Caution(
            f"The distribution “normal” suits {study.names(wide)} badly: it gives "
            f"{percent(below_zero(worst.lifetime), 0)} of the parts of {study.names([worst])} a life below "
            "zero, which is impossible. The savings may not be real, so try “lognormal” or “weibull”.",
            _EDIT,
        )


def is_wide_normal(component: Component) -> bool:
    return below_zero(component.lifetime) > MOST_BELOW_ZERO


def widest_normal(study: Study) -> Service:
    return max(study.plan.services, key=lambda service: below_zero(service.component.lifetime))
