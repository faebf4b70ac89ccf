"""What could change the decision, and what the figures rest on."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from dashboard.analyses.flat_rate.assembly import downtime_cost
from dashboard.analyses.flat_rate.inputs import REPAIRS
from dashboard.analyses.flat_rate.study import Study
from dashboard.report import Caution, Remedy
from dashboard.report.formatting import counted, listed, named, number, percent, quoted, shortened, with_unit
from dashboard.tables import cell_text

_WORTH_A_WARNING = 0.02  # of the price
_SELDOM = 1e-3  # a typical chance per period below which an MTBF is probably in a smaller unit
_STEEP = 0.1  # a year
_MANY_UNPRICED = 0.1
_EVERY_REPAIR = Remedy("Price every repair", settings={"pricing": REPAIRS})

_DEFAULTS = "a failure probability of {chance}, a repair cost of {repair} and a downtime cost of {downtime}"
_NOT_LISTED = (
    "The links name {count} that the elements table lacks: {names}. Each takes {figures}. Correct the link "
    "if "
    "the name is mistyped."
)
_LINKS_ALONE = (
    "The links give no figures, so each of their {count} takes {figures}. Enter your own before you quote "
    "this price."
)
_OPEN_LINKS = "The column “{header}” marks {count} as open, so they feed nothing here. Their rows: {rows}."
_UNREAD_STATUS = (
    "In the column “{header}”, {words} could not be read as open or closed. Those links count as closed."
)
_WRONG_UNIT = (
    "A typical element fails once in {work}, and the billing period is one {period}. Check the unit of time "
    "or "
    "work, and the length of the period."
)
_ROUND_THE_CLOCK = (
    "A month is taken as {work}, which is running round the clock. If the object runs less, enter its use "
    "in a "
    "month as the billing period."
)
_UNDERBIDS = (
    "This price may underbid, and it moves with the billing period: the published method misses an element "
    "that fails more than once in a period, or behind another. With every failure repaired the expected cost "
    "is {every}, not {published}, and the chance of a loss is at least {chance}."
)
_CERTAIN = (
    "Some elements fail more than once in a period, and only the first failure is priced. Use a shorter "
    "billing period."
)
_IGNORED = "The published method takes no account of {inputs}."
_NO_DEAL = (
    "No fee suits both sides: the failures cost the customer {downtime} in downtime, which is less than it "
    "costs to repair them."
)
_ABOVE_DOWNTIME = (
    "The flat rate is more than the {downtime} that downtime costs the customer. A longer contract, more "
    "objects, or a lower confidence or margin brings it down."
)
_NO_LOADING = (
    "Costly failures are so rare that no safety loading covers them: with a chance of {chance} the contract "
    "loses money, and one repair can cost {cost}."
)
_COARSE = "The flat rate is calculated only to within about {doubt}."
_NO_DOWNTIME_COST = (
    "No downtime cost is given for {names}. It counts as 0, so the service may be worth more than shown."
)
_TAKEN_AS_SURE = (
    "Every failure rate is taken as certain, and every repair at one cost. Real ones are neither, which "
    "makes a "
    "loss likelier: enter the failures seen and the spread of the cost."
)
_ONE_COST = "Every repair of a group is taken at one cost. Enter the spread of the cost, if you can guess it."
_HEAVY_TAIL = (
    "A few very large repairs make the mean cost unsure, and a loss likelier than shown. A cap leaves the "
    "largest with the customer."
)
_FAILED_TEST = (
    "Priced in the same way from the years before, a fee would have lost money in {lost} of {tested}."
)
_RISING = (
    "Costs per vehicle are taken to rise by {rise} a year, as the records show. A rise so steep is hard to "
    "foresee: keep the contract short, or agree a yearly review."
)
_UNPRICED = (
    "{share} of the past repairs have no cost on record, and are taken to cost as much as the others. If "
    "they "
    "were free, the price is too high."
)
_SHORT_RECORDS = "The records cover a year or less, so they can show no trend, and a season may colour them."


def warnings(study: Study) -> list[str]:
    about_method = _about_records(study) if study.repairs else _about_published(study)
    return [*_about_links(study), *_about_units(study), *about_method, *_about_price(study)]


def assumptions(study: Study) -> list[str]:
    return [*(_repairs_assumptions(study) if study.repairs else _published_assumptions(study)), method(study)]


def method(study: Study) -> str:
    cost = study.quote.cost
    if cost.samples:
        return (
            f"The spread of the cost comes from a seeded simulation of {number(cost.samples)} periods, which "
            f"leaves the flat rate a standard error of {study.rate(_simulation_error(study))}. The expected "
            "cost is exact."
        )
    if cost.rounded:
        step = study.estimate(cost.step)
        return f"The spread of the cost is calculated, not simulated, on steps of {step} in the total."
    return "The spread of the cost is calculated exactly."


def _repairs_assumptions(study: Study) -> Iterator[str]:
    settings = study.settings
    yield (
        "Every failure is repaired and is a call-out, whatever else has failed. Failures come at random, and "
        "the billing period only divides the total."
    )
    yield (
        f"The price before margin covers the whole contract with {number(100 * settings.confidence, 4)}% "
        f"confidence. It allows for chance, for rates that rest on few failures, for a common drift of "
        f"{number(100 * settings.drift)}%, for failures that grow by {number(100 * settings.growth)}% a year "
        f"and for costs that rise by {number(100 * settings.inflation)}% a year. Repair costs are gamma "
        "distributed. The fee, the cap and the excess stay fixed."
    )
    if study.left_out:
        yield f"The contract does not cover {named(map(study.name, study.left_out), 12)}."
    if study.from_records:
        yield (
            "From the records, rates and costs are those of the last two years, or of more where a group has "
            "few repairs. Planned work and inspections are left out. Growth and rising costs were carried "
            "where they are beyond chance, damped where they are unsure, and a fall never. The drift "
            "includes the "
            "error of the mean costs."
        )


def _published_assumptions(study: Study) -> Iterator[str]:
    yield (
        "Elements and objects fail independently. An element fails at most once in a period, and every "
        "object starts each period in working order."
    )
    yield (
        "An element needs all its feeders: a second feeder is no standby. A failure is seen, and counts "
        "towards the repair risk, only while everything upstream works."
    )
    yield (
        "The safety loading raises the expected cost to the amount that covers the whole contract with "
        f"{number(100 * study.contract.confidence, 4)}% confidence. It allows for chance, not for errors in "
        "the failure figures, for inflation or for failures with a common cause."
    )
    if any(row["failure_probability"] is None for row in study.assembly.rows):
        yield "A rate gives the probability q = 1 − exp(−rate × period); an MTBF is 1 / rate."
    if study.contract.hidden_repairs:
        yield "Hidden failures are priced as well, so the expected repairs exceed the repair risk."


def _simulation_error(study: Study) -> float:
    return study.quote.cost.quantile_error(study.contract.confidence) * (1 + study.contract.margin)


def _about_links(study: Study) -> Iterator[str]:
    assembly, settings = study.assembly, study.settings
    if assembly.defaulted:
        figures = _DEFAULTS.format(
            chance=number(settings.default_probability),
            repair=study.money(settings.default_repair_cost),
            downtime=study.money(settings.default_downtime_cost),
        )
        names = listed([f"{quoted(name)} (row {row})" for name, row in assembly.defaulted.items()], 4)
        count = counted(len(assembly.defaulted), "element")
        yield (_NOT_LISTED if assembly.rows else _LINKS_ALONE).format(
            count=count, names=names, figures=figures
        )
    header = shortened(study.case.tables["links"].headers.get("status", "Status"))
    if rows := assembly.open_links:
        yield _OPEN_LINKS.format(
            header=header, count=counted(len(rows), "link"), rows=listed([*map(str, rows)])
        )
    if assembly.unread_statuses:
        text = _UNREAD_STATUS.format(header=header, words=named(assembly.unread_statuses))
        yield Caution(text, Remedy("Open the links", table="links"))


def _about_units(study: Study) -> Iterator[str]:
    unit, length = shortened(study.settings.work_unit, 16), study.settings.billing_period[0]
    rated = [at for at, row in enumerate(study.assembly.rows) if row["failure_probability"] is None]
    hazards = study.structure.hazards[rated]
    if not len(hazards := hazards[hazards > 0]):
        return
    if length == 1 and (typical := float(np.median(hazards))) < _SELDOM:
        text = _WRONG_UNIT.format(work=with_unit(number(1 / typical), unit), period=study.period)
        yield Caution(text, Remedy("Set the unit", setting="work_unit"))
    elif study.settings.period is None and length > 100:
        text = _ROUND_THE_CLOCK.format(work=with_unit(number(length, 4), unit))
        yield Caution(text, Remedy("Set the period", setting="period"))


def _about_records(study: Study) -> Iterator[str]:
    history, settings = study.history, study.settings
    if history is None:
        elements = study.assembly.repairables
        if study.assembly.rows and not any(each.failures_seen or each.cost_std for each in elements):
            yield Caution(_TAKEN_AS_SURE, Remedy("Open the elements", table="elements"))
        return
    if history.heavy_tail:
        cap, remedy = history.usual_cap, Remedy("Open the terms", tab="terms")
        if settings.excess < cap < (settings.cap or np.inf):
            remedy = Remedy(f"Try a cap of {study.money(cap)}", settings={"cap": cell_text(cap)})
        yield Caution(_HEAVY_TAIL, remedy)
    if history.fails_its_test:
        lost, tested = sum(year.lost_then for year in history.tested), counted(len(history.tested), "year")
        yield Caution(_FAILED_TEST.format(lost=lost, tested=tested), Remedy("See the past years", tab="past"))
    if (rise := (1 + settings.growth) * (1 + settings.inflation) - 1) >= _STEEP:
        yield Caution(_RISING.format(rise=percent(rise, 0)), Remedy("See the past years", tab="past"))
    if _MANY_UNPRICED * history.repairs <= history.unpriced < history.repairs:
        yield _UNPRICED.format(share=percent(history.unpriced / history.repairs, 0))
    if history.unpriced == history.repairs and not any(each.cost_std for each in study.assembly.repairables):
        yield Caution(_ONE_COST, Remedy("Open the elements", table="elements"))
    if len(history.years) == 1:
        yield _SHORT_RECORDS


def _about_published(study: Study) -> Iterator[str]:
    price, settings, contract = study.quote, study.settings, study.contract
    rates = np.array([each.rate for each in study.assembly.repairables]).clip(max=1e9)
    every = contract.object_periods * float(rates @ (study.structure.repair_costs + contract.callout_fee))
    if every > (1 + _WORTH_A_WARNING) * price.break_even:
        if study.every_repair is None:
            yield _CERTAIN
        else:
            chance = percent(study.every_repair.loss_probability(price.total))
            text = _UNDERBIDS.format(
                every=study.rate(every), published=study.rate(price.break_even), chance=chance
            )
            yield Caution(text, _EVERY_REPAIR)
    unused = {
        "the cap": settings.cap,
        "the excess": settings.excess,
        "growth": settings.growth,
        "inflation": settings.inflation,
        "the choice of what is covered": 0 < len(settings.covers) < len(rates),
        "the spread of costs": any(each.cost_std for each in study.assembly.repairables),
        "the failures seen": any(each.failures_seen for each in study.assembly.repairables),
    }
    if ignored := [name for name, given in unused.items() if given]:
        yield Caution(_IGNORED.format(inputs=listed(ignored, 7)), _EVERY_REPAIR)
    if 0 < price.downtime_risk < price.total:
        sentence = _NO_DEAL if price.downtime_risk < price.break_even else _ABOVE_DOWNTIME
        yield sentence.format(downtime=study.rate(price.downtime_risk))
    missing = [
        study.name(row["element"]) for row in study.assembly.rows if downtime_cost(row, settings) is None
    ]
    if missing and study.risk.downtime_risk:
        yield _NO_DOWNTIME_COST.format(names=named(missing))


def _about_price(study: Study) -> Iterator[str]:
    price = study.quote
    if price.loading == 0 and (chance := price.loss_probability(price.total)) > 1e-9:
        costs = study.structure.repair_costs[study.contributions > 0]
        yield _NO_LOADING.format(chance=percent(chance), cost=study.money(float(costs.max(initial=0))))
    doubt = max(2 * _simulation_error(study), price.cost.step * price.cost.rounded)
    if doubt > _WORTH_A_WARNING * price.total > 0:
        yield _COARSE.format(doubt=study.rate(doubt))
