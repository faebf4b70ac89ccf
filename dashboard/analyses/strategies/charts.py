"""Strategies as points, against risk and either income or availability; and what a small cut is worth."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from core import Category
from core.operations import RiskAssessment, Strategies
from core.operations.strategies import Against
from dashboard.analyses.shared.operations.drawing import SYMBOLS, risk_zones
from dashboard.analyses.shared.operations.model import TRIAL_CUT, Model
from dashboard.analyses.strategies.inputs import BY_HAND, RECOMMENDED, TODAY
from dashboard.analyses.strategies.study import Candidate, Study, thinned
from dashboard.report import Axis, Bars, Chart, Colour, Line, Points, Rule
from dashboard.report.charts import Symbol
from dashboard.report.formatting import about, number, percent, quoted, shortened, titled

MOST_POINTS = 1000
_MOST_BARS = 10

_NAMED_LOOKS: dict[str, tuple[Colour, Symbol, float]] = {
    TODAY: ("ink", "diamond", 13),
    RECOMMENDED: (0, "star", 18),
    BY_HAND: (1, "square", 12),
}
_CAPTION = "Nothing beats a trade-off on both counts; the grey points are a sample of the rest."
_BY_WORST = "A mark has the worst category of the total, the hazards and availability."
_THINNED = "{drawn} of the {all} trade-offs are drawn."
_NOT_EXACT = "The search was not exact, so better trade-offs may exist."
_REQUIRED_ABOVE = "The required {share} lies above the chart."
_REQUIRED_BELOW = "The required {share} lies below the chart."
_BETTER_OFF = "The recommendation leaves the fleet {amount} better off than today"
_WORSE_OFF = "The recommendation costs {amount} more than today, for a better category"
_TRIAL = "Making {hazard} {cut} rarer is worth {worth}"


def yearly_income(study: Study, income: Any) -> Any:
    """Where what the fleet earns is not known, only the gain on today is."""
    return study.model.yearly(income if study.model.knows_income else income - study.today.result.income)


def income_title(model: Model) -> str:
    return titled("Income" if model.knows_income else "Gain on today", model.year_unit)


def _height(study: Study, against: Against, outcome: Strategies | RiskAssessment) -> Any:
    return yearly_income(study, outcome.income) if against == "income" else outcome.availability


def front_chart(study: Study, against: Against) -> Chart:
    model, found = study.model, study.front(against)
    front = found.strategies.take(thinned(found.strategies, against, MOST_POINTS))
    marks = _marks(study, against, front)
    rules = _income_rules(study) if against == "income" else _availability_rules(study)
    low, high = _reach([mark.y for mark in marks], [rule.at for rule in rules])
    high += 0.08 * (high - low)  # for the label above the highest point
    caption = [_CAPTION, *[_BY_WORST] * model.is_judged, *[_NOT_EXACT] * (not found.exact)]
    if len(front) < len(found.strategies):
        caption.append(_THINNED.format(drawn=number(len(front)), all=number(len(found.strategies))))
    if against == "availability" and rules and not low <= rules[0].at <= high:
        caption.append(
            (_REQUIRED_ABOVE if rules[0].at > high else _REQUIRED_BELOW).format(share=percent(rules[0].at, 2))
        )
    gain = study.recommended.result.income - study.today.result.income
    finding = (_WORSE_OFF if gain < 0 else _BETTER_OFF).format(amount=model.yearly_money(abs(gain)))
    height = income_title(model) if against == "income" else "Vehicle availability"
    zone_label = "Total {category}" if study.hazard is None else ""
    return Chart(
        "income" if against == "income" else "front",
        f"Risk against {against}: the best trade-offs",
        risk_axis(study, marks),
        Axis(height, range=(low, high), percent=against == "availability"),
        [
            Line("", model.yearly(front.risk), _height(study, against, front), "muted", steps=True, width=1),
            *marks,
        ],
        risk_zones(study.limits.part(model.yearly(1)), zone_label) if model.is_judged else (),
        rules,
        " ".join(caption),
        pick="picked",
        hint="Click a point to see what it takes.",
        finding=finding if against == "income" and not study.recommended.is_today else "",
    )


def _income_rules(study: Study) -> list[Rule]:
    model, settings = study.model, study.settings
    if not model.knows_income:
        return []
    levels = {
        "break-even": 0.0,
        "target": settings.target_income or None,
        "minimum": settings.minimum_income or None,
    }
    return [Rule("y", at, label, "muted") for label, at in levels.items() if at is not None]


def _availability_rules(study: Study) -> list[Rule]:
    required = study.today.result.required_availability
    return [] if required is None else [Rule("y", required, "required")]


def risk_axis(study: Study, marks: Sequence[Points]) -> Axis:
    model = study.model
    limits = [model.yearly(study.limits.acceptable), model.yearly(study.limits.tolerable)] * model.is_judged
    name = "Total risk" if study.hazard is None else f"Risk of {quoted(model.hazard_name(study.hazard))}"
    return Axis(titled(name, model.year_unit), range=_reach([mark.x for mark in marks], limits))


def _reach(groups: Sequence[Any], landmarks: Sequence[float]) -> tuple[float, float]:
    """Room for the points, and for those landmarks that are near enough not to squeeze them into a corner."""
    values = np.concatenate(groups)
    low, high = float(values.min()), float(values.max())
    span = high - low or abs(high) * 0.1 or 1.0
    near = [landmark for landmark in landmarks if low - 2 * span <= landmark <= high + 2 * span]
    low, high = min([low, *near]), max([high, *near])
    margin = 0.08 * (high - low or span)
    return low - margin, high + margin


def _marks(study: Study, against: Against, front: Strategies) -> list[Points]:
    marks = [_cloud(study, against, "", study.beaten(against), "faint", "circle", 5)]
    size = 10 if len(front) < 200 else 5
    if study.model.is_judged:
        ranks = np.array([category.rank for category in study.worst_categories(front)])
        for category in Category:
            own = front.take(np.flatnonzero(ranks == category.rank))
            # The front looks like the place to be, so the chart itself says when it is not.
            loses = study.model.knows_income and (own.income < 0).all()
            name = ("Trade-off: {}, at a loss" if loses else "Trade-off: {}").format(category)
            marks.append(_cloud(study, against, name, own, category, SYMBOLS[category], size))
    else:
        marks.append(_cloud(study, against, "Trade-off", front, 2, "circle", size))
    marks += [_named_point(study, against, named, *_NAMED_LOOKS[named.pick]) for named in study.named]
    if study.picked.pick not in _NAMED_LOOKS:
        marks.append(_named_point(study, against, study.picked, "ink", "open-circle", 18))
    return [mark for mark in marks if len(mark.x)]


def _named_point(
    study: Study, against: Against, named: Candidate, colour: Colour, symbol: Symbol, size: float
) -> Points:
    result = named.result
    hover = f"{named.name}\n{_hover(study, named.risk, result.availability, result.income)}"
    x, y = [study.model.yearly(named.risk)], [_height(study, against, result)]
    return Points("", x, y, colour, symbol, size, [named.name], [hover], [named.pick])


def _cloud(
    study: Study,
    against: Against,
    name: str,
    strategies: Strategies,
    colour: Colour,
    symbol: Symbol,
    size: float,
) -> Points:
    outcomes = np.column_stack([strategies.risk, strategies.availability, strategies.income]).tolist()
    return Points(
        name,
        study.model.yearly(strategies.risk),
        _height(study, against, strategies),
        colour,
        symbol,
        size,
        hover=[_hover(study, *outcome) for outcome in outcomes],
        picks=study.codes.of(strategies.picks),
    )


def _hover(study: Study, risk: float, availability: float, income: float) -> str:
    model = study.model
    return (
        f"{'Income' if model.knows_income else 'Gain'} {model.money(yearly_income(study, income))}\n"
        f"Risk {model.yearly_money(risk)}\nAvailability {percent(availability, 2)}"
    )


def trial_cuts_chart(model: Model) -> Chart:
    cuts, cut = model.trial_cuts[:_MOST_BARS], percent(TRIAL_CUT, 0)
    names, worths = [model.hazard_name(each.name) for each in cuts], [each.pays_up_to for each in cuts]
    finding = ""
    if model.has_risk:
        finding = _TRIAL.format(hazard=quoted(names[0]), cut=cut, worth=model.money(worths[0]))
    return Chart(
        "trial-cuts",
        f"What making each hazard {cut} rarer is worth",
        Axis(titled("Worth", model.year_unit)),
        Axis(categories=[shortened(name) for name in names]),
        [Bars("", range(len(cuts)), worths, labels=[*map(about, worths)], width=0.55)],
        caption="A measure that achieves this cut pays for itself up to this yearly price.",
        finding=finding,
    )
