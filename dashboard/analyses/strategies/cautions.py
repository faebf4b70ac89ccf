"""What could change the recommendation, the most important first."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from core import Category
from core.operations.bounding import MOST_EXACT_MEASURES
from dashboard.analyses.shared.operations.notes import gaps, model_warnings
from dashboard.analyses.shared.operations.settings import EVERY_HAZARD, TOTAL
from dashboard.analyses.shared.operations.tables import MEASURES
from dashboard.analyses.shared.operations.verdicts import close_call
from dashboard.analyses.strategies.study import Study
from dashboard.report import Caution, Remedy
from dashboard.report.formatting import named

_EDIT = Remedy("Edit the measures", table=MEASURES.name)

_UNPRICED = "No yearly cost is given for {names}. A measure without one is valued, but not recommended."
_NO_EFFECT = "A row of {names} makes its hazard neither rarer nor shorter."
_AS_SHARES = "Every cut is 1% or less. They are read as percentages: write 25 for a quarter, not 0.25."
_COST_REPEATED = (
    "The same cost stands on several rows of {names}, and they are added up. If it is one cost, give it once."
)
_ANNEALED = (
    "There are more than {most} measures, so the result comes from a random search (annealing) and is not "
    "exact: a better set may exist."
)
_ANNEALED_ON_REQUEST = "The trade-offs come from a random search (annealing), which is not exact."
_UNPROVEN = "The recommendation is the best that was found; the model is too large to rule out a better one."
_NONE_EARNS = "No strategy was found that earns the minimum income of {minimum}."
_BELOW_MINIMUM = (
    "The recommendation earns less than the minimum income: those that earn more are in a worse category."
)
_NO_LIMITS = "With no limits to judge by, income alone decides."
_ONE_HAZARD = "The recommendation lowers one hazard. Its total risk is {category}."
_TOTAL_ALONE = "The recommendation looks at the total alone, and not at each hazard."
_NEEDS_MEASURES = (
    "An option cannot make a hazard rarer. That takes measures, such as training or a better part."
)
_BUDGET_BINDS = "The budget leaves out measures that would lower the remaining risk."
_PRICE_OF_HAZARDS = "Judging the total alone would leave {price} more, but more hazards over their limits."
_PRICE_OF_CATEGORY = (
    "The recommendation earns less than today: that is the price of a better category or availability."
)


def warnings(study: Study) -> Iterator[str]:
    model = study.model
    yield from model_warnings(model)
    yield from _measure_faults(study)
    if model.has_risk and study.space.count > 1:
        yield from _search_faults(study)
    if model.is_judged:
        yield from _remaining_risk(study)
    elif model.has_risk and study.space.count > 1:
        yield Caution(_NO_LIMITS, Remedy("Enter what a running hour earns", setting="running_income"))
    yield from gaps(model)


def _measure_faults(study: Study) -> Iterator[str]:
    measures = study.model.measures
    if unpriced := [row.name for row in measures if row.name not in study.space.offer.names]:
        remedy = Remedy("Enter the costs", table=MEASURES.name)
        yield Caution(_UNPRICED.format(names=named(dict.fromkeys(unpriced), 3)), remedy)
    if idle := [row.name for row in measures if not (row.less_often or row.shorter)]:
        yield Caution(_NO_EFFECT.format(names=named(dict.fromkeys(idle), 3)), _EDIT)
    if 0 < max((max(row.less_often, row.shorter) for row in measures), default=0) <= 0.01:
        yield Caution(_AS_SHARES, _EDIT)
    costs = Counter((row.name, row.yearly_cost) for row in measures if row.yearly_cost)
    if repeated := [name for (name, _), rows in costs.items() if rows > 1]:
        yield Caution(_COST_REPEATED.format(names=named(repeated, 3)), _EDIT)


def _search_faults(study: Study) -> Iterator[str]:
    model = study.model
    if len(study.space.offer.names) > MOST_EXACT_MEASURES:
        yield _ANNEALED.format(most=MOST_EXACT_MEASURES)
    elif not study.is_proven:
        yield _UNPROVEN
    if study.settings.method == "annealing":
        yield Caution(_ANNEALED_ON_REQUEST, Remedy("Solve exactly", {"method": "exact"}))
    if study.minimum_income is None:
        return
    drop = Remedy("Drop the minimum", {"minimum_income": ""})
    if not len(study.front("income").strategies):
        yield Caution(_NONE_EARNS.format(minimum=model.yearly_money(study.minimum_income)), drop)
    elif study.recommended.result.income < study.minimum_income:
        yield Caution(_BELOW_MINIMUM, drop)


def _remaining_risk(study: Study) -> Iterator[str]:
    model, best = study.model, study.recommended
    over = {each.hazard for each in best.result.hazards if each.category is not Category.ACCEPTABLE}
    if study.hazard and best.result.category is not Category.ACCEPTABLE:
        yield Caution(
            _ONE_HAZARD.format(category=best.result.category), Remedy("Lower the total", {"hazard": TOTAL})
        )
    if not model.measures and (over or study.space.count == 1):
        yield Caution(_NEEDS_MEASURES, Remedy("Suggest measures", action="to-measures"))
    if study.space.count == 1:
        return
    if over and not study.every_hazard:
        yield Caution(_TOTAL_ALONE, Remedy("Judge every hazard", {"recommend_on": EVERY_HAZARD}))
    costs = dict(zip(study.space.offer.names, study.space.offer.costs, strict=True))
    left_out = {row.name for row in model.priced_measures if row.hazard in over} - set(best.funded)
    if any(best.cost + costs[name] > study.space.most_cost for name in left_out):
        yield Caution(_BUDGET_BINDS, Remedy("Lift the budget", {"budget": ""}))
    price = study.best(every_hazard=False)[0].income - best.result.income if study.every_hazard else 0
    if model.yearly(price) >= 0.5:
        remedy = Remedy("Judge the total alone", {"recommend_on": TOTAL})
        yield Caution(_PRICE_OF_HAZARDS.format(price=model.yearly_money(price)), remedy)
    elif not best.is_today and best.result.income < study.today.result.income:
        yield _PRICE_OF_CATEGORY
    if doubt := close_call(best.result, model.chances(best.changes, best.measures)):
        yield doubt
