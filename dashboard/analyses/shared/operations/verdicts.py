"""The sentences on hazards and on chance that both pages say."""

from __future__ import annotations

from collections.abc import Mapping

from core import Category
from core.operations import Chances, RiskAssessment
from core.operations.risk import HazardRisk
from dashboard.analyses.shared.operations.model import Model
from dashboard.report.formatting import percent, quoted

_SURE_ENOUGH = 0.8

_ONE_HAZARD = "{first} is {category}."
_TWO_HAZARDS = "{first} and {second} are {category}."
_MANY_HAZARDS = "{count} of {all} hazards are {category}, led by {first}."
_CLOSE_TOTAL = "A close call: in another such period the total would be {other} {chance} of the time."
_CLOSE_VERDICT = "A close call: in another such period the verdict would be {other} {chance} of the time."


def worst_first(result: RiskAssessment) -> list[HazardRisk]:
    return sorted(result.hazards, key=lambda each: (-each.category.rank, each.limits.acceptable - each.risk))


def hazards_sentence(model: Model, result: RiskAssessment) -> str:
    """Names the hazards in the worst category, unless that is acceptable."""
    ranked = worst_first(result)
    if not ranked or ranked[0].category is Category.ACCEPTABLE:
        return ""
    category = ranked[0].category
    names = [quoted(model.hazard_name(each.hazard), 28) for each in ranked if each.category is category]
    sentence = {1: _ONE_HAZARD, 2: _TWO_HAZARDS}.get(len(names), _MANY_HAZARDS)
    return sentence.format(
        first=names[0], second=names[-1], count=len(names), all=len(ranked), category=category
    )


def close_call(result: RiskAssessment, chances: Chances | None) -> str:
    """Empty where resamples seldom reverse the verdict or the total's category."""
    if chances is None:
        return ""
    return _reversal(_CLOSE_TOTAL, result.category, chances.total) or _reversal(
        _CLOSE_VERDICT, result.worst, chances.worst
    )


def _reversal(sentence: str, category: Category, chances: Mapping[Category, float]) -> str:
    if chances[category] >= _SURE_ENOUGH:
        return ""
    others = [other for other in Category if other is not category]
    # A worse outcome is the one to warn of, wherever it is likely enough to matter.
    feared = [other for other in others if other.rank > category.rank and chances[other] > 1 - _SURE_ENOUGH]
    other = feared[-1] if feared else max(others, key=lambda other: chances[other])
    return sentence.format(chance=percent(chances[other], 0), other=other)
