"""What is negotiated: an offer with each side's verdict, the cap and the excess, and the basis of the fee."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from core import Category
from core.flat_rate import RepairQuote, quote_repairs
from dashboard.analyses.flat_rate.inputs import PER_DISTANCE, PER_MONTH, PER_PERIOD
from dashboard.analyses.flat_rate.study import Study, money_beside
from dashboard.analyses.flat_rate.summary import verdicts
from dashboard.report import Axis, Block, Chart, Control, Field, Points, ResultTable, Toolbar, Zone
from dashboard.report.formatting import money, number, percent
from dashboard.tables.spec import Choice

_MOST_TICKS = 60
_MORE_USE = 1.1
_CONTRACTOR = {
    Category.ACCEPTABLE: (
        "It covers the cost safely: a {chance} chance of a loss, and an expected profit of {profit}."
    ),
    Category.TOLERABLE: "It is risky: an expected profit of {profit}, but a {chance} chance of a loss.",
    Category.UNACCEPTABLE: (
        "It does not cover the cost: an expected loss of {profit}, and a {chance} chance of a loss."
    ),
}
_CONTRACTOR_DOUBTED = (
    "On paper it is safe, with a {chance} chance of a loss and an expected profit of {profit}. The fleet's "
    "own "
    "records give reason to doubt that."
)
_CUSTOMER = {
    Category.ACCEPTABLE: (
        "It is a fair price for a fixed budget: {premium} more than paying for these repairs as they come."
    ),
    Category.TOLERABLE: (
        "It is dear: {premium} more than paying for these repairs as they come. {fair} would do."
    ),
    Category.UNACCEPTABLE: (
        "It is too dear: {premium} more than paying for these repairs as they come. {fair} would do."
    ),
}
_BARGAIN = "It is a bargain: {premium} less than paying for these repairs as they come."
_DOWNTIME_STAYS = "Downtime costs it a further {downtime}."
_WITHIN_DOWNTIME = "The fee is {share} of what downtime costs the customer."
_BEYOND_DOWNTIME = "The fee is more than the {downtime} that downtime costs the customer."
_NO_DOWNTIME = "Enter downtime costs to see what the service is worth to the customer."
_VERDICTS = "The offer is {contractor} for the contractor and {customer} for the customer"


def terms_blocks(study: Study) -> list[Block]:
    blocks: list[Block] = [_offer(study), _verdicts(study), _negotiating_range(study)]
    if study.repairs is None:
        return blocks
    blocks += [Toolbar([Control("cap"), Control("excess")]), _caps(study, study.repairs)]
    if len(study.fee_units) > 1:
        blocks.append(_bases(study))
    if len(ids := study.structure.ids) <= _MOST_TICKS:
        choices = [Choice(element, study.name(element)) for element in ids]
        label = "" if study.settings.covers else "The contract covers everything, until you tick some"
        blocks.append(Toolbar([Control("covers", label=label, choices=choices)]))
    return blocks


def _offer(study: Study) -> Toolbar:
    units, settings = study.fee_units, study.settings
    labels = {basis: f"per {per}" for basis, (_, per) in units.items()}
    labels[PER_PERIOD] += ", for all" * (study.contract.objects > 1)
    controls = [Control("fee"), Control("fee_basis", choices=[Choice(*each) for each in labels.items()])]
    if study.years and (PER_DISTANCE not in units or settings.yearly_distance):
        controls.append(Control("yearly_distance"))
    if any(row["downtime_hours"] and row["downtime_cost"] is None for row in study.assembly.rows):
        controls.append(Control("downtime_price"))
    return Toolbar(controls)


def _verdicts(study: Study) -> ResultTable:
    quote, price = study.quote, study.price
    contractor, customer = verdicts(study)
    sentence = _CONTRACTOR[contractor] if contractor is quote.for_contractor(price) else _CONTRACTOR_DOUBTED
    profit, chance = study.rate(abs(price - quote.break_even)), percent(quote.loss_probability(price))
    fee = study.rate(price, money)
    return ResultTable(
        "verdicts",
        f"The flat rate of {fee}" if study.offer is None else f"The offer of {fee}",
        [Field("For the"), Field("Verdict"), Field("Why")],
        [
            ("Contractor", contractor, sentence.format(chance=chance, profit=profit)),
            ("Customer", customer, " ".join(_for_customer(study, customer))),
        ],
        finding="" if study.offer is None else _VERDICTS.format(contractor=contractor, customer=customer),
    )


def _for_customer(study: Study, verdict: Category) -> Iterator[str]:
    quote, price = study.quote, study.price
    downtime = study.rate(quote.downtime_risk)
    if study.repairs:
        sentence = _BARGAIN if price < quote.break_even else _CUSTOMER[verdict]
        yield sentence.format(premium=study.rate(abs(price - quote.break_even)), fair=study.rate(quote.total))
        if quote.downtime_risk:
            yield _DOWNTIME_STAYS.format(downtime=downtime)
    elif not quote.downtime_risk:
        yield _NO_DOWNTIME
    elif verdict is Category.ACCEPTABLE:
        yield _WITHIN_DOWNTIME.format(share=percent(price / quote.downtime_risk, 0))
    else:
        yield _BEYOND_DOWNTIME.format(downtime=downtime)


def _negotiating_range(study: Study) -> Chart:
    quote = study.quote
    most = study.repairs.ceiling if study.repairs else quote.downtime_risk
    even, safe, ceiling, flat, fee = map(
        study.each_period, (quote.break_even, quote.safe_price, most, quote.total, study.price)
    )
    top = ceiling or math.inf
    fair = flat if study.repairs else top
    amounts = [amount for amount in (even, safe, ceiling, flat, fee) if amount] or [1.0]
    # On a linear scale a distant ceiling would squeeze the zones that the talks are about.
    wide = max(amounts) > 8 * min(amounts) and fee > 0 and even > 0
    edge = max((max(amounts) - min(fee, *amounts)) / 3, max(amounts) / 50)
    left, right = max(0.0, min(fee, *amounts) - edge), max(amounts) + edge
    if wide:
        left, right = min(amounts) / 2, max(amounts) * 2
    stretches = (
        (left, even, Category.UNACCEPTABLE, "Contractor loses"),
        (even, min(safe, top), Category.TOLERABLE, "Risky"),
        (safe, min(fair, right), Category.ACCEPTABLE, "Fair to both"),
        (fair, min(top, right), Category.TOLERABLE, "Dear"),
        (max(top, even), right, Category.UNACCEPTABLE, "Customer overpays"),
    )
    fees = {"Flat rate": flat} | ({} if study.offer is None else {"The offer": fee})
    return Chart(
        "negotiating-range",
        "The room to negotiate",
        Axis(f"Fee ({study.rate_unit})", "log" if wide else "linear", range=(left, right)),
        Axis(categories=list(fees)),
        [
            Points(
                "", list(fees.values()), range(len(fees)), "ink", "diamond", 12, [*map(money, fees.values())]
            )
        ],
        zones=[
            Zone("x", low, high, category, label) for low, high, category, label in stretches if low < high
        ],
        caption=f"The contractor breaks even at {money(even)}, and is safe from {money(safe)}.",
        height=150,
    )


def _caps(study: Study, agreed: RepairQuote) -> ResultTable:
    """Where no cap or excess is set, a round one shows what it would do."""
    terms = agreed.terms
    costs = np.array([each.repair_cost for each in agreed.elements])
    usual = float(costs @ agreed.failures) / (float(agreed.failures.sum()) or 1)
    excess = terms.excess or float(f"{min(usual / 5, (terms.cap or math.inf) / 5):.1g}")
    cap = terms.cap or float(f"{5 * max(usual, excess):.1g}") or None
    if terms.cap is None and study.history and study.history.repairs and study.history.usual_cap > excess:
        cap = study.history.usual_cap
    capped, lessened = f"Cap of {number(cap)}", f"Excess of {number(excess)}"
    options = {
        (None, 0.0): "Every repair in full",
        (cap, 0.0): capped,
        (None, excess): lessened,
        (cap, excess): "Both",
    }
    rows = []
    for (own_cap, own_excess), label in options.items() if cap else [((None, 0.0), "Every repair in full")]:
        chosen = (own_cap, own_excess) == (terms.cap, terms.excess)
        own = replace(terms, cap=own_cap, excess=own_excess)
        quote = agreed if chosen else quote_repairs(agreed.elements, agreed.contract, own)
        amounts = quote.per_period, study.each_period(quote.uncovered)
        rows.append((label + " (chosen)" * chosen, *amounts, quote.loss_probability(study.price)))
    show = money_beside(rows[0][1])
    return ResultTable(
        "caps",
        "What a cap and an excess change",
        [
            Field("Terms"),
            Field(f"Flat rate ({study.rate_unit})", show),
            Field("The customer also pays", show),
            Field(f"Chance of a loss at {money(study.each_period(study.price))}", percent),
        ],
        rows,
        "The customer pays each repair up to the excess, and what it costs above the cap.",
    )


def _bases(study: Study) -> ResultTable:
    price, busier = study.price, study.at_rates(_MORE_USE)
    fixed, following = busier.loss_probability(price), busier.loss_probability(price * _MORE_USE)
    chances = {
        PER_PERIOD: (fixed, fixed),
        PER_MONTH: (following, fixed),
        PER_DISTANCE: (following, following),
    }
    rows = [
        (
            f"A fixed sum per {per}" if basis == PER_PERIOD else f"Per {per}",
            price / units,
            study.quote.loss_probability(price),
            *chances[basis],
        )
        for basis, (units, per) in study.fee_units.items()
    ]
    cases = ("as planned", f"with 10% more {study.object}s", "with 10% more use of each")
    return ResultTable(
        "fee-bases",
        "The same fee on each basis",
        [
            Field("Basis"),
            Field(study.titled("Fee"), money),
            *(Field(f"Loss {case}", percent) for case in cases),
        ],
        rows,
        "The chance of a loss, where failures follow the use. A fee that follows it too protects the "
        "contractor.",
    )
