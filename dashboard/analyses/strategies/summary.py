"""The recommendation: the answer, key figures and main chart."""

from __future__ import annotations

import math

from core import Category
from dashboard.analyses.shared.operations.asking import NEEDS_HOURS, open_question
from dashboard.analyses.shared.operations.model import TRIAL_CUT
from dashboard.analyses.shared.operations.verdicts import hazards_sentence
from dashboard.analyses.strategies.charts import front_chart, trial_cuts_chart
from dashboard.analyses.strategies.explanation import explained
from dashboard.analyses.strategies.study import Study
from dashboard.report import Amount, Block, Control, Finding, KeyFigure, Share, Toolbar
from dashboard.report.formatting import about, counted, percent, quoted

_SLIDER_STEPS = 100

_FUND = "Fund {measures} for {cost}."
_FUND_AND_CHANGE = "Fund {measures} for {cost}, and change how {activities} done."
_CHANGE = "Change how {activities} done."
_KEEP = "Keep today's way of working."
_FUND_NOTHING = "Fund none of the measures, and keep today's way of working."
_GAINS = "That leaves the fleet {amount} better off."
_LOSES = "That leaves the fleet {amount} worse off."
_ALL_ACCEPTABLE = "Every hazard is then acceptable."
_EVEN_SO = "Even so, {hazards}"
_TODAY = "Today {hazards}"
_TOTAL = "The total risk is then {category}."
_UNAVAILABLE = "No strategy reaches the required availability of {required}; this one reaches {reached}."
_TRIAL_CUT = "Making {hazard} {cut} rarer is worth {worth}."
_ASK_COSTS = "Enter each measure's cost to see which to fund."
_ASK_MEASURES = "Add measures, or give a state a second option, to have something to choose."
_NO_RISK = "The hazards have no cost yet."


def answer(study: Study) -> str:
    model = study.model
    if not model.has_risk:
        return f"{_NO_RISK} {open_question(model)}"
    if study.space.count > 1:
        sentences = [_decision(study), _money(study), _outcome(study)]
    else:
        sentences = [_outcome(study), _best_trial_cut(study), _ASK_COSTS if model.measures else _ASK_MEASURES]
    return " ".join(filter(None, sentences))


def _best_trial_cut(study: Study) -> str:
    model, cut = study.model, study.model.trial_cuts[0]
    hazard = quoted(model.hazard_name(cut.name), 28)
    return _TRIAL_CUT.format(hazard=hazard, cut=percent(TRIAL_CUT, 0), worth=model.money(cut.pays_up_to))


def _decision(study: Study) -> str:
    best = study.recommended
    if best.is_today:
        return _FUND_NOTHING if study.space.offer.names else _KEEP
    sentence = _CHANGE if not best.measures else _FUND_AND_CHANGE if best.changes else _FUND
    return sentence.format(
        measures=quoted(best.funded[0], 34)
        if len(best.funded) == 1
        else counted(len(best.funded), "measure"),
        cost=study.model.money(best.cost),
        activities=counted(len(best.changes), "activity is", "activities are"),
    )


def _gain(study: Study) -> float:
    return study.recommended.result.income - study.today.result.income


def _money(study: Study) -> str:
    if study.recommended.is_today:
        return ""
    return (_LOSES if _gain(study) < 0 else _GAINS).format(amount=study.model.yearly_money(abs(_gain(study))))


def _outcome(study: Study) -> str:
    result = study.recommended.result
    if not result.available_enough:
        required, reached = percent(result.required_availability, 2), percent(result.availability, 2)
        return _UNAVAILABLE.format(required=required, reached=reached)
    if not study.model.is_judged:
        return ""
    if result.worst is Category.ACCEPTABLE:
        return "" if study.space.count == 1 else _ALL_ACCEPTABLE
    if Category.worst(hazard.category for hazard in result.hazards) is result.worst:
        sentence = _TODAY if study.recommended.is_today else _EVEN_SO
        return sentence.format(hazards=hazards_sentence(study.model, result))
    return _TOTAL.format(category=result.category)


def figures(study: Study) -> list[KeyFigure]:
    model, best, today = study.model, study.recommended, study.today
    result, has_choice = best.result, study.space.count > 1

    def was(text: str) -> str:
        return f"today {text}" if has_choice else "today"

    gain = KeyFigure(
        "gain",
        "Better off by",
        model.yearly_money(_gain(study)),
        detail=f"income {about(model.yearly(result.income))}" if model.knows_income else "",
        help="The recommendation's income less today's, after paying for its measures.",
        better="higher",
    )
    spent = KeyFigure(
        "measures_cost",
        "Spent on measures",
        model.money(best.cost),
        detail=f"{len(best.funded)} of {counted(len(study.space.offer.names), 'measure')}",
    )
    risk = KeyFigure(
        "risk",
        "Total risk" if study.hazard is None else f"Risk of {quoted(model.hazard_name(study.hazard), 24)}",
        model.yearly_money(best.risk) if model.has_risk else Amount(None),
        study.limits.category(best.risk) if model.is_judged else None,
        was(about(model.yearly(today.risk))) if model.has_risk else "",
        "What the hazards cost in an average year.",
        better="lower",
    )
    availability = KeyFigure(
        "availability",
        "Vehicle availability",
        Share(result.availability if model.knows_downtime else None, 2),
        detail=was(percent(today.result.availability, 2)) if model.knows_downtime else NEEDS_HOURS,
        better="higher",
    )
    if not (has_choice and model.has_risk):
        return [risk, availability]
    return [gain, spent, risk, availability] if study.space.offer.names else [gain, risk, availability]


def main_blocks(study: Study) -> list[Block]:
    if study.space.count == 1:
        return [trial_cuts_chart(study.model)]
    return [*_budget_slider(study), front_chart(study, "income"), *explained(study, study.picked, "picked")]


def _budget_slider(study: Study) -> list[Block]:
    total, budget = float(study.space.offer.costs.sum()), study.settings.budget
    if not total:
        return []
    step = 10.0 ** math.floor(math.log10(total / _SLIDER_STEPS * 2))
    most = math.ceil(max(total, budget or 0) / step) * step
    value = f"{most:.15g}" if budget is None else None
    return [Toolbar([Control("budget", value=value, slider=(0, most, step))])]


def findings(study: Study) -> list[Finding]:
    model = study.model
    if not model.has_risk or not model.settings.fleet_size:
        return []
    if study.space.count == 1:
        worth = model.money(model.trial_cuts[0].pays_up_to)
        return [Finding(_best_trial_cut(study), worth, "Worth")]
    if study.recommended.is_today:
        return []
    text = f"{_decision(study)} {_outcome(study)}".strip()
    category = study.recommended.result.worst if model.is_judged else None
    label = "Extra cost" if _gain(study) < 0 else "Gain"
    return [
        Finding(
            text, model.yearly_money(abs(_gain(study))), label, category=category, is_gain=_gain(study) > 0
        )
    ]
