"""How the plan was made."""

from __future__ import annotations

from collections.abc import Iterator

from core.lifetimes import Family
from core.maintenance import LimitReason, Objective
from core.maintenance.options import CAUTIOUS
from core.maintenance.policy import ABOUT_AS_CHEAP
from dashboard.analyses.maintenance.cautions import limited_by
from dashboard.analyses.maintenance.inputs import USUAL_FACTOR
from dashboard.analyses.maintenance.parts import Costs
from dashboard.analyses.maintenance.study import Study
from dashboard.analyses.maintenance.summary import objective_text
from dashboard.analyses.maintenance.tables import COMPONENTS
from dashboard.report.formatting import number, percent


def assumptions(study: Study) -> Iterator[str]:
    model = study.options.model
    further = "".join(f" + {criterion.weight:g} × {criterion.name}" for criterion in model.criteria)
    yield (
        f"Risk = {model.severity_weight:g} × severity{further} + {model.probability_weight:g} × the "
        f"probability of a failure since the last service. It is tolerable from {model.tolerable_from:g} "
        f"and unacceptable above {model.unacceptable_above:g}. A service makes the component as good as new."
    )
    yield from _policy(study) if study.is_policy else _renewing_everything(study)
    if study.plan.services:
        yield from _grid(study)
    yield from _inputs(study)


def _policy(study: Study) -> Iterator[str]:
    yield (
        "Each part is renewed, inspected or left to run until it fails, whichever gives the lowest cost of "
        "visits, services and failures together. A failed part is put right at once, and the next service "
        "stays where it was. Only a part that wears out is renewed, unless a fixed limit demands it."
    )
    yield (
        "A part that wears out is renewed before its risk turns unacceptable, with "
        f"{percent(study.options.confidence or CAUTIOUS, 0)} confidence where its lifetime is uncertain. A "
        "part that runs until it fails counts with a probability of 1."
    )
    yield (
        f"Today's practice is kept where it is within the limits and at most {percent(ABOUT_AS_CHEAP, 0)} "
        "dearer on the parts that could be scheduled. A part with no interval today is taken to run until it "
        "fails. Savings are long-run averages: the first year also pays for catching up."
    )
    if any(component.warning_time for component in study.components):
        yield (
            "An inspection finds every defect that is there, and a defect fails after a random delay with "
            "the warning time as its mean (Christer's delay-time model). Where the risk can turn "
            "unacceptable, inspections come at least twice in a warning time."
        )


def _renewing_everything(study: Study) -> Iterator[str]:
    options, nesting = study.options, study.plan.nesting
    yield (
        "A limit is the age at which the risk turns unacceptable, and at most the mean life plus three "
        "standard deviations. Where the risk is always unacceptable, it is the age by which 0.135% have "
        "failed."
    )
    yield {
        Objective.RISK: "The plan minimises the sum of service cost / (risk − "
        f"{options.model.lowest_risk:g}), the published cost per unit of risk reduction (RT).",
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
    if options.confidence:
        cautious, confidence = limited_by(study, LimitReason.CONFIDENCE), number(options.confidence * 100)
        if cautious:
            yield f"Planning with {confidence}% confidence shortens the limit of {study.names(cautious)}."
        else:
            yield f"Planning with {confidence}% confidence shortens no limit."
    if any(each.lifetime.family is Family.EXPONENTIAL and each.std for each in study.components):
        yield "An exponential lifetime depends on its mean alone. Its standard deviation only caps its limit."
    if inspectable := [component for component in study.components if component.warning_time]:
        yield f"This aim plans no inspections, so the warning time of {study.names(inspectable)} is not used."


def _grid(study: Study) -> Iterator[str]:
    options, step = study.options, study.plan.nesting.step
    yield (
        f"Intervals are whole multiples of {study.amount(options.base or step)}, and each is a multiple of "
        "every shorter one."
    )
    if step > 1 and not (options.step or options.base):
        yield "That step keeps the search within its size limit."


def _inputs(study: Study) -> Iterator[str]:
    frame, parts = study.case.tables[COMPONENTS.name].frame, study.parts.values()
    if (frame["scale"].notna() & frame["mean"].notna()).any():
        yield "Where a row has a scale as well as a mean, they agree within 0.5% and the scale is used."
    if edited := [
        component
        for component, text in zip(study.components, frame["failure_model"], strict=True)
        if text and component.model is None
    ]:
        yield f"The lifetime of {study.names(edited)} is as you entered it, in place of the fitted model."
    factor = study.settings.failure_cost_factor or (USUAL_FACTOR if study.is_policy else None)
    if factor and any(part.costs is Costs.NO_FAILURE_COST for part in parts):
        yield f"An empty failure cost is taken as {number(factor)} services."
    if factor and any(part.costs is Costs.NO_SERVICE_COST for part in parts):
        yield f"An empty service cost is taken as the failure cost divided by {number(factor)}."
    if study.has_money and (costless := [part for part in parts if part.costs is Costs.NONE]):
        yield f"No sum of money includes {study.names(costless)}, for want of any cost."
    if study.has_money and not study.settings.downtime_price and any(part.downtime for part in parts):
        yield "Downtime costs nothing here. With a price for an hour of it, more services may pay."
