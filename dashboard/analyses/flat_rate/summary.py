"""The answer, the key figures and the line for the briefing."""

from __future__ import annotations

from core import Category
from dashboard.analyses.flat_rate.study import Study
from dashboard.report import Digits, Finding, KeyFigure, Money, Share
from dashboard.report.formatting import about, counted, money, percent

_PRICE = (
    "The contract should cost {rate}{scope}, or {total} in all, which leaves the contractor a {chance} "
    "chance of a loss."
)
_ON_DEFAULTS = (
    "With default figures for {defaulted}, the contract should cost {rate}{scope}, or {total} in all."
)
_ABOVE_DOWNTIME = (
    "The contract should cost {rate}{scope}, or {total} in all, but that is more than the failures cost the "
    "customer in downtime."
)
_OFFER = (
    "The offer of {offer} is {contractor} for the contractor, with a {chance} chance of a loss, and "
    "{customer} "
    "for the customer. The flat rate would be {rate}."
)
_DOUBTED_OFFER = (
    "The offer of {offer} is {contractor} for the contractor and {customer} for the customer, on records "
    "that give cause for doubt. {doubt}"
)
_DOUBTED = "The records give {rate}{scope}, but do not sign on that alone. {doubt}"
_HEAVY_TAIL = "The dearest 1% of the repairs carry {share} of the cost, so a few can sink it: agree a cap."
_FAILED_TEST = "A fee priced this way would have lost money in {lost} of the last {tested}."
_UNSTEADY = "The yearly cost swings by about {drift}, so much of the fee is cover for doubt: agree a review."
_THIN = "They hold only {repairs}."
_FINDING = "A repair contract{scope} should cost about {rate}."
_DOUBTED_FINDING = "A repair contract{scope} comes to about {rate}, but the records make that fee unsafe."
_FEW_REPAIRS, _WILD_DRIFT = 12, 0.25


def answer(study: Study) -> str:
    price = study.quote
    values = {"rate": study.rate(price.total), "scope": _scope(study), "total": study.estimate(price.total)}
    if defaulted := len(study.assembly.defaulted):
        return _ON_DEFAULTS.format(defaulted=counted(defaulted, "element"), **values)
    doubt = _doubt(study)
    if study.offer is not None:
        contractor, customer = verdicts(study)
        return (_DOUBTED_OFFER if doubt else _OFFER).format(
            offer=study.rate(study.offer, money),
            contractor=contractor,
            customer=customer,
            chance=percent(price.loss_probability(study.offer)),
            doubt=doubt,
            **values,
        )
    if doubt:
        return _DOUBTED.format(doubt=doubt, **values)
    if not study.repairs and 0 < price.downtime_risk < price.total:
        return _ABOVE_DOWNTIME.format(**values)
    return _PRICE.format(chance=percent(price.loss_probability(price.total)), **values)


def is_doubted(study: Study) -> bool:
    """Whether the fleet's own past speaks against the chance of a loss that the model gives."""
    return bool(_doubt(study))


def _doubt(study: Study) -> str:
    if (history := study.history) is None:
        return ""
    if history.repairs < _FEW_REPAIRS:
        return _THIN.format(repairs=counted(history.repairs, "repair"))
    if history.heavy_tail:
        return _HEAVY_TAIL.format(share=percent(history.top_share, 0))
    if history.fails_its_test:
        lost = sum(year.lost_then for year in history.tested)
        return _FAILED_TEST.format(lost=lost, tested=counted(len(history.tested), "year"))
    drift = study.settings.drift
    return _UNSTEADY.format(drift=percent(drift, 0)) if drift >= _WILD_DRIFT else ""


def category(study: Study) -> Category | None:
    """Only an offer is judged: the flat rate is acceptable by its making."""
    return None if study.offer is None else Category.worst(verdicts(study))


def verdicts(study: Study) -> tuple[Category, Category]:
    """The contractor's and the customer's. No fee is safe on records that speak against the model."""
    contractor = study.quote.for_contractor(study.price)
    if is_doubted(study):
        contractor = Category.worst([contractor, Category.TOLERABLE])
    return contractor, study.quote.for_customer(study.price)


def key_figures(study: Study) -> list[KeyFigure]:
    price, risk, contract = study.quote, study.risk, study.contract
    each = f"{study.money(price.per_period / contract.objects)} for each {study.object}"
    judged = price.category(price.total) if price.downtime_risk and not study.repairs else None
    failures = (
        f"about {about(float(study.repairs.failures.sum()), 2)} repairs in all" if study.repairs else ""
    )
    return [
        KeyFigure(
            "flat_rate",
            "Flat rate",
            study.rate(price.total, money),
            judged,
            each if contract.objects > 1 else counted(contract.periods, "payment"),
            "Expected repairs and call-outs, plus a safety loading and a margin.",
            "lower",
        ),
        KeyFigure(
            "expected_cost",
            "Expected cost",
            study.rate(price.break_even, money),
            detail=failures,
            help="The contractor's repairs and call-outs in an average contract: its break-even.",
            better="lower",
        ),
        KeyFigure(
            "loss_chance",
            "Chance of a loss",
            Share(price.loss_probability(price.total)),
            detail="on paper only" if is_doubted(study) else "at the flat rate",
            help="That the whole contract costs the contractor more than it is paid.",
            better="lower",
        ),
        KeyFigure(
            "repair_risk",
            "Published repair risk",
            Money(risk.repair_risk, study.currency, f"per {study.period}", Digits(4)),
            detail=f"for one {study.object}",
            help="The published method's expected cost: of visible failures only, each at most once in a "
            "period, and for all elements whether covered or not.",
            better="lower",
        ),
    ]


def findings(study: Study) -> list[Finding]:
    if study.assembly.defaulted:
        return []
    doubted, total = is_doubted(study), study.quote.total
    text = (_DOUBTED_FINDING if doubted else _FINDING).format(scope=_scope(study), rate=study.rate(total))
    worth = Money(total / study.years, study.currency, "a year", about) if study.years else None
    return [Finding(text, worth, "Flat rate", "past" if doubted else "")]


def _scope(study: Study) -> str:
    objects = study.contract.objects
    return f" for {counted(objects, study.object)}" if objects > 1 else ""
