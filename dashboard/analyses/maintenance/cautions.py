"""What could change the decision, and how the plan was made."""

from __future__ import annotations

from collections.abc import Iterator

from core import Category
from core.lifetimes import Family
from core.lifetimes.renewal import wears_out
from core.maintenance import LimitReason, Objective, Service
from core.maintenance.economics import (
    MOST_BELOW_ZERO,
    below_zero,
    running_cost,
)
from dashboard.analyses.maintenance.examples import TRAM_COST_UNIT, tram_rows
from dashboard.analyses.maintenance.study import Study, codes
from dashboard.analyses.maintenance.summary import objective_name, objective_text
from dashboard.report.formatting import listed, number, percent, quoted

# A chance of being unacceptable above this is worth a warning.
NOTABLE_CHANCE = 0.1
_MOST_FAIL = 2 / 3


def warnings(study: Study) -> list[str]:
    return [*_unacceptable(study), *_choices(study), *_lifetimes(study)]


def _because(study: Study, reason: LimitReason) -> list[Service]:
    return [service for service in study.plan.services if service.reason is reason]


def _unacceptable(study: Study) -> Iterator[str]:
    model = study.options.model
    red = [service for service in study.plan.services if service.category is Category.UNACCEPTABLE]
    hopeless = [
        service
        for service in study.plan.services
        if not model.headroom(service.component, model.unacceptable_above)
    ]
    if hopeless:
        yield (
            f"Servicing alone cannot make the risk of {codes(hopeless)} tolerable: the severity is too high "
            "even for a new part. Reduce the harm, or add another safeguard."
        )
    if overruled := [each for each in red if each.reason is LimitReason.GIVEN and each.unacceptable_from]:
        yield (
            f"Your fixed limit lets the risk of {codes(overruled)} become unacceptable before the service. "
            "Shorten it, or clear it to use the computed one."
        )
    if raised := _because(study, LimitReason.STEP):
        remedy = "Set a smaller step" + (" or a shorter horizon" if study.plan.nesting.step > 1 else "")
        yield (
            f"The limit of {codes(raised)} is below one step of {study.amount(study.plan.nesting.step)}, so "
            f"the plan uses one step, which is longer than the limit. {remedy}, or check the lifetime."
        )
    if doubtful := [
        (each, chance) for each, chance in study.chances if chance > NOTABLE_CHANCE and each not in red
    ]:
        named = listed([f"{quoted(each.component.code)} ({percent(chance, 0)})" for each, chance in doubtful])
        yield (
            "Lifetimes are uncertain, so the true risk may be unacceptable at the planned interval: the "
            f"chance is notable for {named}. See “How sure are we?”."
        )


def keeps_example_units(study: Study) -> bool:
    """An upload keeps the settings, and with them the tram example's unusual cost unit."""
    if study.currency != TRAM_COST_UNIT:
        return False
    tram = {row["code"] for row in tram_rows()}
    return 2 * sum(component.code in tram for component in study.components) < len(study.components)


def _choices(study: Study) -> Iterator[str]:
    plan, options = study.plan, study.options
    if keeps_example_units(study):
        yield (
            f"Costs are still labelled “{TRAM_COST_UNIT}”, as in the example, and lifetimes “{study.unit}”. "
            "If your units differ, change them below."
        )
    if options.base is not None:
        yield fixed_base_price(study)
    if options.objective == Objective.TOTAL and study.unpriced:
        yield (
            f"The total cost leaves out failures of {codes(study.unpriced)}, for want of a failure cost. "
            "Enter it in the table."
        )
    if not plan.nesting.exact:
        gap = percent(plan.objective / plan.nesting.lower_bound - 1)
        yield (
            f"This is the best plan found, but not proven best. It is {gap} above a bound that no plan can "
            "beat."
        )
    if capped := _because(study, LimitReason.HORIZON):
        yield (
            f"The limit of {codes(capped)} lies beyond the planning horizon of "
            f"{study.amount(capped[0].limit)}, so the horizon is used."
        )


def fixed_base_price(study: Study) -> str:
    plan, nesting = study.plan, study.plan.nesting
    base, lowest = float(nesting.bases[nesting.best_base]), float(nesting.objectives[nesting.best_base])
    fixed = f"The base interval is fixed at {study.amount(plan.base_interval)}"
    if plan.objective <= lowest * (1 + 1e-9):
        return f"{fixed}, and no other base does better."
    extra = percent(plan.objective / lowest - 1, 2) if lowest else objective_text(plan.objective)
    return (
        f"{fixed}. That adds {extra} to the {objective_name(study)[0].lower()}: "
        f"{objective_text(plan.objective)} against {objective_text(lowest)} at the best base of "
        f"{study.amount(base)}. The plan costs {study.cost(running_cost(plan))} {study.per_period}, against "
        f"{study.cost(study.cost_on_base(base))}."
    )


def _lifetimes(study: Study) -> Iterator[str]:
    if study.steady:
        yield (
            f"The lifetimes of {codes(study.steady)} show no wear-out, so servicing prevents few failures "
            "there or none. These services are in the plan for their limit. See “Does it pay?”."
        )
    if study.options.objective != Objective.TOTAL and (late := _serviced_late(study)):
        yield (
            f"Most parts of {codes(late)} wear out and fail before their service, which their severity "
            "allows. To see whether earlier services pay, enter failure costs and aim for the lowest total "
            "cost."
        )
    if warning := wide_normal_warning(study):
        yield f"{warning} See “Does it pay?”."


def _serviced_late(study: Study) -> list[Service]:
    return [
        each
        for each in study.plan.services
        if wears_out(lifetime := each.component.lifetime)
        and each.category is not Category.UNACCEPTABLE
        and not is_wide_normal(each)
        and lifetime.cdf(each.interval) > _MOST_FAIL
    ]


def is_wide_normal(service: Service) -> bool:
    return below_zero(service.component.lifetime) > MOST_BELOW_ZERO


def widest_normal(study: Study) -> Service:
    return max(study.plan.services, key=lambda service: below_zero(service.component.lifetime))


def wide_normal_warning(study: Study) -> str:
    wide = [service for service in study.plan.services if is_wide_normal(service)]
    if not wide:
        return ""
    worst = widest_normal(study).component
    return (
        f"The distribution “normal” suits {codes(wide)} badly: it gives "
        f"{percent(below_zero(worst.lifetime), 0)} of the parts of {quoted(worst.code)} a life below zero, "
        "which is impossible. The savings may not be real, so try “lognormal” or “weibull” in the table."
    )


def assumptions(study: Study) -> Iterator[str]:
    options, model, nesting = study.options, study.options.model, study.plan.nesting
    further = "".join(f" + {criterion.weight:g} × {criterion.name}" for criterion in model.criteria)
    yield (
        f"Risk = {model.severity_weight:g} × severity{further} + {model.probability_weight:g} × the "
        f"probability of a failure since the last service. It is tolerable from {model.tolerable_from:g} "
        f"and unacceptable above {model.unacceptable_above:g}. A service makes the component as good as new."
    )
    yield (
        "A limit is the age at which the risk turns unacceptable, and at most the mean life plus three "
        "standard deviations. Where the risk is always unacceptable, it is the age by which 0.135% have "
        "failed."
    )
    yield {
        Objective.RISK: f"The plan minimises the sum of service cost / (risk − {model.lowest_risk:g}), the "
        "published cost per unit of risk reduction (RT).",
        Objective.COST: "The plan minimises the sum of service cost / interval.",
        Objective.TOTAL: "The plan minimises the cost per work unit of depot visits, services and expected "
        "failures. A failed part is replaced at once, and the next service stays where it was.",
    }[Objective(options.objective)]
    if options.objective == Objective.TOTAL and nesting.lower_bound:
        gap = percent(max(nesting.objective / nesting.lower_bound - 1, 0))
        yield (
            f"It is {'proven best, and ' if nesting.exact else ''}{gap} above the lower bound of "
            f"{objective_text(nesting.lower_bound)}, in which every component has its own best interval and "
            "visits are as rare as the limits allow."
        )
    coarser = (
        ", which keeps the search within its size limit" if not options.step and nesting.step > 1 else ""
    )
    yield (
        f"Intervals are whole multiples of {study.amount(options.base or nesting.step)}"
        f"{'' if options.base else coarser}, and each is a multiple of every shorter one."
    )
    if options.confidence:
        cautious = _because(study, LimitReason.CONFIDENCE)
        yield (
            f"Planning with {number(options.confidence * 100)}% confidence shortens "
            + (f"the limit of {codes(cautious)}." if cautious else "no limit.")
        )
    if any(each.lifetime.family is Family.EXPONENTIAL and each.std for each in study.components):
        yield "An exponential lifetime depends on its mean alone. Its standard deviation only caps its limit."
    frame = study.case.tables["components"].frame
    if (frame["scale"].notna() & frame["mean"].notna()).any():
        yield "Where a row has a scale as well as a mean, they agree within 0.5% and the scale is used."
    if study.settings.failure_cost_factor and frame["failure_cost"].isna().any():
        yield f"An empty failure cost is taken as {number(study.settings['failure_cost_factor'])} services."
