"""What could change the decision, and what the figures rest on."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from dashboard.analyses.flat_rate.study import Study
from dashboard.report.formatting import counted, listed, number, percent, quoted, shortened, with_unit

_WORTH_A_WARNING = 0.02  # of the price
_SELDOM = 1e-3  # a typical chance per period below which an MTBF is probably in a smaller unit


def warnings(study: Study) -> list[str]:
    return [*_about_defaults(study), *_about_units(study), *_about_price(study), *_about_gaps(study)]


def assumptions(study: Study) -> list[str]:
    notes = [
        "Elements and objects fail independently. An element fails at most once in a period, and every "
        "object starts each period in working order.",
        "An element needs all its feeders: a second feeder is no standby. A failure is seen, and counts "
        "towards the repair risk, only while everything upstream works.",
        "The safety loading raises the expected cost to the amount that covers the whole contract with "
        f"{number(100 * study.contract.confidence, 4)}% confidence. It allows for chance, not for errors in "
        "the failure figures, for inflation or for failures with a common cause.",
        method(study),
        "The importance index is the downtime risk divided by the repair risk. It is FleetRisk's reading of "
        "an index whose published formula was not available.",
    ]
    if any(row["failure_probability"] is None for row in study.assembly.rows):
        notes.append("A rate gives the probability q = 1 − exp(−rate × period); an MTBF is 1 / rate.")
    if study.contract.hidden_repairs:
        notes.append("Hidden failures are priced as well, so the expected repairs exceed the repair risk.")
    return notes


def method(study: Study) -> str:
    cost = study.quote.cost
    if cost.samples:
        return (
            f"The spread of the cost comes from a seeded simulation of {number(cost.samples)} periods, which "
            f"leaves the flat rate a standard error of {study.money(_simulation_error(study))} per "
            f"{study.period}. The expected cost is exact."
        )
    if cost.rounded:
        return (
            "The spread of the cost is calculated, not simulated, on steps of "
            f"{study.money(cost.step)} in the contract's total."
        )
    return "The spread of the cost is calculated exactly."


def _simulation_error(study: Study) -> float:
    error = study.quote.cost.quantile_error(study.contract.confidence)
    return study.each_period(error) * (1 + study.contract.margin)


def _about_defaults(study: Study) -> Iterator[str]:
    assembly, settings = study.assembly, study.settings
    if not assembly.defaulted:
        return
    figures = (
        f"a failure probability of {number(settings.default_probability)}, a repair cost of "
        f"{study.money(settings.default_repair_cost)} and a downtime cost of "
        f"{study.money(settings.default_downtime_cost)}"
    )
    if assembly.rows:
        names = listed([f"{quoted(name)} (row {row})" for name, row in assembly.defaulted.items()], 4)
        yield (
            f"The links name {counted(len(assembly.defaulted), 'element')} that the elements table lacks: "
            f"{names}. Each takes {figures}. Correct the link if the name is mistyped."
        )
    else:
        yield (
            f"The links give no figures, so each of their {counted(len(assembly.defaulted), 'element')} "
            f"takes {figures}. Enter your own before you quote this price."
        )


def _about_units(study: Study) -> Iterator[str]:
    unit = shortened(study.settings.work_unit, 16)
    rated = [at for at, row in enumerate(study.assembly.rows) if row["failure_probability"] is None]
    hazards = study.structure.hazards[rated]
    hazards = hazards[hazards > 0]
    if not len(hazards):
        return
    length = study.settings.billing_period[0]
    if length == 1 and (typical := float(np.median(hazards))) < _SELDOM:
        yield (
            f"A typical element fails once in {with_unit(number(1 / typical), unit)}, and the billing period "
            f"is one {study.period}. Check the unit of time or work, and the length of the period."
        )
    elif study.settings.period is None and length > 100:
        yield (
            f"A month is taken as {with_unit(number(length, 4), unit)}, which is running round the clock. If "
            "the object runs less, enter its use in a month as the billing period."
        )
    costs = study.structure.repair_costs[rated]
    counted_once = study.structure.probabilities[rated] @ costs
    if study.structure.hazards[rated].clip(max=50) @ costs > 1.1 * counted_once:
        yield (
            "Some elements often fail more than once in a period, and only the first failure is priced. "
            "Use a shorter billing period and more periods."
        )


def _about_price(study: Study) -> Iterator[str]:
    price, risk = study.quote, study.risk
    downtime = f"{study.money(study.each_period(price.downtime_risk))} per {study.period}"
    if 0 < price.downtime_risk < price.break_even:
        yield (
            f"No fee suits both sides: the failures cost the customer {downtime} in downtime, which is less "
            "than it costs to repair them."
        )
    elif 0 < price.downtime_risk < price.total:
        yield (
            f"The flat rate is more than the {downtime} that downtime costs the customer. A longer contract, "
            "more objects, or a lower confidence or margin brings it down."
        )
    hidden = risk.full_repair_cost - risk.repair_risk
    if not study.contract.hidden_repairs and hidden > _WORTH_A_WARNING * risk.repair_risk:
        objects = study.contract.objects
        yield (
            "One failure can hide another. If the contractor must repair both, this price may underbid: "
            f"expected repairs would be {study.money(objects * risk.full_repair_cost)} per {study.period}, "
            f"not {study.money(objects * risk.repair_risk)}. “Price hidden failures too” includes them."
        )
    if price.loading == 0 and (chance := price.loss_probability(price.total)) > 1e-9:
        yield (
            "Costly failures are so rare that no safety loading covers them: with a chance of "
            f"{percent(chance)} the contract loses money, and one repair can cost "
            f"{study.money(study.structure.repair_costs.max())}."
        )
    doubt = max(2 * _simulation_error(study), study.each_period(price.cost.step) * price.cost.rounded)
    if doubt > _WORTH_A_WARNING * price.per_period > 0:
        yield f"The flat rate is calculated only to within about {study.money(doubt)} per {study.period}."


def _about_gaps(study: Study) -> Iterator[str]:
    missing = [quoted(row["element"]) for row in study.assembly.rows if row["downtime_cost"] is None]
    if missing and study.risk.downtime_risk:
        yield (
            f"No downtime cost is given for {listed(missing)}. It counts as 0, so the negotiating range "
            "may reach higher than shown."
        )
