"""The flat rate as a Report."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import Any

from dashboard.analyses.flat_rate import cautions
from dashboard.analyses.flat_rate.study import Study
from dashboard.analyses.flat_rate.tabs.causes import ranking_blocks, states_blocks
from dashboard.analyses.flat_rate.tabs.diagnosis import diagnosis_blocks
from dashboard.analyses.flat_rate.tabs.price import figures_blocks, price_blocks
from dashboard.analyses.flat_rate.tabs.structure import structure_blocks
from dashboard.analyses.flat_rate.tabs.what_if import what_if_blocks
from dashboard.analyses.framework.description import Case
from dashboard.report import KeyFigure, Report, Section, untyped_figure
from dashboard.report.formatting import counted, money, number, percent

_TABS = (
    ("structure", "Structure", structure_blocks),
    ("ranking", "Costliest elements", ranking_blocks),
    ("states", "Failure states", states_blocks),
    ("what-if", "What if", what_if_blocks),
    ("diagnosis", "Diagnosis", diagnosis_blocks),
    ("price", "Price", figures_blocks),
)


def run(case: Case) -> Report:
    study = Study(case)
    return Report(
        answer=_answer(study),
        figures=_figures(study),
        main=partial(price_blocks, study),
        data=partial(_data, study),
        warnings=cautions.warnings(study),
        assumptions=cautions.assumptions(study),
        sections=[Section(key, title, partial(build, study)) for key, title, build in _TABS],
    )


def run_for_terminal(case: Case) -> Report:
    """A terminal draws no charts and prints the first tab, so the price in figures goes first."""
    report = run(case)
    return replace(report, sections=sorted(report.sections, key=lambda section: section.key != "price"))


def _answer(study: Study) -> str:
    price, objects = study.quote, study.contract.objects
    defaulted = len(study.assembly.defaulted)
    opening = f"With default figures for {counted(defaulted, 'element')}, the" if defaulted else "The"
    scope = f" for {counted(objects, 'object')}" if objects > 1 else ""
    cost = (
        f"{opening} contract should cost {study.money(price.per_period)} per {study.period}{scope}, or "
        f"{study.money(price.total)} in all"
    )
    if 0 < price.downtime_risk < price.total:
        return f"{cost}, but that is more than the failures cost the customer in downtime."
    chance = percent(price.loss_probability(price.total))
    return f"{cost}, which leaves the contractor a {chance} chance of a loss."


def _figures(study: Study) -> list[KeyFigure]:
    price, risk, contract = study.quote, study.risk, study.contract
    importance = risk.importance if risk.downtime_risk else None
    each = f"{study.money(price.per_period / contract.objects)} for each object"
    return [
        untyped_figure(
            "Flat rate",
            price.per_period,
            money(price.per_period),
            study.rate_unit,
            price.category(price.total) if price.downtime_risk else None,
            each if contract.objects > 1 else "",
            "Expected repairs and call-outs, plus a safety loading and a margin. It is acceptable while it "
            "stays within what downtime costs the customer.",
        ),
        untyped_figure(
            "Whole contract",
            price.total,
            money(price.total),
            study.currency,
            detail=f"{counted(contract.periods, 'payment')} of {_payment(price.per_period)}",
        ),
        untyped_figure(
            "Repair risk",
            risk.repair_risk,
            number(risk.repair_risk, 4),
            study.rate_unit,
            detail="for one object; " * (contract.objects > 1)
            + f"{percent(risk.callout_probability)} chance of a call-out",
            help="The expected cost of repairing the failures that can be seen.",
        ),
        untyped_figure(
            "Importance index",
            importance,
            number(importance),
            detail="needs repair and downtime costs" if importance is None else "downtime cost ÷ repair cost",
            help="What the service is worth to the customer for each unit that its repairs cost. The higher "
            "it is, the stronger the contractor's hand.",
        ),
    ]


def _payment(amount: float) -> str:
    """With its cents, so that the payments can be multiplied up to the whole contract."""
    return number(amount, decimals=2) if amount >= 1000 else money(amount)


def _data(study: Study) -> dict[str, Any]:
    structure, risk, price = study.structure, study.risk, study.quote
    fee = study.settings.fee
    offered = price.total if fee is None else fee * study.contract.periods
    layers = structure.layers()
    return {
        "repair_risk": risk.repair_risk,
        "downtime_risk": risk.downtime_risk,
        "callout_probability": risk.callout_probability,
        "importance": risk.importance,
        "full_repair_cost": risk.full_repair_cost,
        "entropy": risk.entropy,
        "flat_rate": price.per_period,
        "contract": {
            "price": price.total,
            "repairs": price.repairs,
            "callouts": price.callouts,
            "loading": price.loading,
            "margin": price.margin,
            "break_even": price.break_even,
            "downtime_risk": price.downtime_risk,
            "simulated": bool(price.cost.samples),
            "loading_error": price.cost.quantile_error(study.contract.confidence),
        },
        "fee": {
            "per_period": study.each_period(offered),
            "loss_probability": price.loss_probability(offered),
            "category": price.category(offered).value,
        },
        "elements": [
            {
                "element": element.id,
                "failure_probability": element.failure_probability,
                "layer": layers[at] + 1,
                "repair_risk": float(risk.contributions[at]),
            }
            for at, element in enumerate(structure.elements)
        ],
        "loops": [
            {"elements": list(loop.elements), "cuts": [list(cut) for cut in loop.cuts]}
            for loop in structure.loops()
        ],
    }
