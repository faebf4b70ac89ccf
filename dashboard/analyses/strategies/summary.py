"""The recommendation, the front, and the tabs behind them."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import Any

from core import Category
from core.operations import Strategy
from dashboard.analyses.framework.description import Case
from dashboard.analyses.shared.operations.model import round_money
from dashboard.analyses.shared.operations.notes import model_assumptions, model_warnings
from dashboard.analyses.strategies.charts import front_chart, income_chart
from dashboard.analyses.strategies.explanation import (
    by_hand_blocks,
    comparison,
    earnings,
    picked_details,
    picked_summary,
)
from dashboard.analyses.strategies.study import Study, hazard_choices
from dashboard.analyses.strategies.tabs.method import method_sentence, search_blocks
from dashboard.analyses.strategies.tabs.trade_offs import front_download, strategy_table
from dashboard.report import Block, Columns, Control, KeyFigure, Report, Section, Toolbar, untyped_figure
from dashboard.report.formatting import counted, listed, money, percent, quoted


def strategies_report(case: Case) -> Report:
    study = Study(case)
    best = study.search.best_income
    return Report(
        answer=_answer(study),
        figures=_figures(study),
        main=partial(_main, study),
        data=partial(_data, study),
        category=study.search.verdict(best.risk, best.availability) if study.model.has_risk else None,
        warnings=[*_warnings(study), *model_warnings(study.model, study.today.result)],
        assumptions=[
            method_sentence(study),
            "The best trade-offs are the strategies that no other beats on both risk and availability. They "
            "ignore what the states without a hazard earn and cost. Of strategies that tie on both, one "
            "stands for all.",
            "An option changes a state's duration and hourly income, not what follows the state. The "
            "limits stay those of today's strategy, so an acceptable strategy can still lose money.",
            "A strategy is failing where its risk is unacceptable or its availability is below the "
            "requirement.",
            *model_assumptions(study.model),
        ],
        sections=[
            Section("list", "Strategies", partial(_list_blocks, study)),
            Section("income", "Income", partial(_income_blocks, study)),
            Section("by-hand", "Build your own", partial(by_hand_blocks, study)),
            Section("search", "How it was found", partial(search_blocks, study)),
        ],
    )


def _answer(study: Study) -> str:
    search, model, best = study.search, study.model, study.recommended
    if not model.has_risk:
        return (
            "To compare strategies by risk, give the undesirable states a hazard and a cost in the states "
            "table."
        )
    category = search.limits.category(best.risk)
    risk = f"{category} total risk"
    if study.hazard:
        risk = f"{category} risk from {quoted(model.hazard_name(study.hazard), 24)}"
    outcome = f"{earnings(model, best.result.income)} at {risk}"
    if search.count == 1:
        return f"Today's strategy is the only one, and it {outcome}; give a state a second option to compare."
    if not best.result.available_enough:
        return (
            f"No strategy reaches the required availability of {percent(search.required_availability, 2)}: "
            f"the most available one reaches {percent(best.result.availability, 2)} and {outcome}."
        )
    advice = f"Keep today's strategy, which {outcome}"
    if best.changes:
        advice = f"The recommended strategy changes {counted(len(best.changes), 'state')} and {outcome}"
    if len(search.front) and search.front.income.max() < 0 <= best.result.income:
        return f"{advice}; the strategies with the best risk and availability all lose money."
    if best.changes:
        return f"{advice}; today's {earnings(model, search.today.income)}."
    return f"{advice}."


def _figures(study: Study) -> list[KeyFigure]:
    search, model = study.search, study.model
    best, today, front = search.best_income, search.today, search.front
    richest = model.yearly(float(front.income.max())) if len(front) else None
    required = search.required_availability
    return [
        untyped_figure(
            "Recommended: income",
            model.yearly(best.income),
            round_money(model.yearly(best.income)),
            model.year_unit,
            detail=f"today {round_money(model.yearly(today.income))}",
            help="The highest income among strategies that are available enough, in the best risk category "
            "that any of them reaches.",
        ),
        untyped_figure(
            "Recommended: risk",
            best.risk,
            money(best.risk),
            model.hour_unit,
            search.limits.category(best.risk) if model.has_risk else None,
            f"today {money(today.risk)}",
            f"{study.risk_name}.",
        ),
        untyped_figure(
            "Recommended: availability",
            100 * best.availability,
            percent(best.availability, 2),
            detail=f"today {percent(today.availability, 2)}"
            + ("" if required is None else f", required {percent(required, 2)}"),
        ),
        untyped_figure(
            "Best trade-offs: top income",
            richest,
            "none" if richest is None else round_money(richest),
            "" if richest is None else model.year_unit,
            detail=f"{counted(len(front), 'strategy', 'strategies')}, "
            + ("exact" if search.exact else "by annealing: not exact"),
            help="The best trade-offs are the strategies that no other beats on both risk and availability.",
        ),
    ]


def _warnings(study: Study) -> Iterator[str]:
    search, model, best = study.search, study.model, study.recommended
    front = search.front
    if not search.exact:
        yield method_sentence(study)
    if not len(front):
        richest = study.space.evaluate([study.space.least(income=-1)])[0]
        yield (
            "No strategy was found that earns the minimum income of "
            f"{model.yearly_text(study.minimum_income or 0)}. The best earner of all "
            f"{earnings(model, richest.income)}."
        )
    elif front.income.max() < 0 and search.count > 1:
        least, most = (
            round_money(-model.yearly(income)) for income in (front.income.max(), front.income.min())
        )
        yield (
            "The best trade-offs of risk and availability all lose money: "
            f"{least if least == most else f'{least} to {most}'} {model.year_unit}. Risk counts only the "
            "cost of hazards, not what an option costs in everyday work."
        )
    if len(front) and study.minimum_income is not None and best.result.income < study.minimum_income:
        yield (
            "The recommended strategy earns less than the minimum income: those that earn more are in a "
            "worse class."
        )
    if not search.best_is_proven:
        yield (
            "The recommended strategy is the best that was found; the model is too large to rule out a "
            "better one."
        )
    if study.hazard and best.result.category is not Category.ACCEPTABLE:
        yield f"The recommendation looks at one hazard alone. Its total risk is {best.result.category}."
    beyond = [hazard.hazard for hazard in best.result.hazards if hazard.category is Category.UNACCEPTABLE]
    if beyond and len(best.result.hazards) > 1:
        names = listed([quoted(model.hazard_name(hazard)) for hazard in beyond], 4)
        yield (
            f"Even with the recommended strategy, {names} {'is' if len(beyond) == 1 else 'are'} unacceptable."
        )
    if best.changes and best.result.income < search.today.income:
        yield (
            f"The recommended strategy earns {model.yearly_text(search.today.income - best.result.income)} "
            "less than today's: that is the price of its better risk category or availability."
        )


def _main(study: Study) -> list[Block]:
    controls = [
        Control("hazard", choices=hazard_choices(study.model)),
        Control("minimum_income"),
        Control("method"),
    ]
    beside = [*picked_summary(study), Toolbar(controls)]
    return [Columns([front_chart(study)], beside, 0.62), picked_details(study)]


def _list_blocks(study: Study) -> list[Block]:
    beside = [*picked_summary(study), comparison(study, study.picked, "listed")]
    return [Columns([strategy_table(study), Toolbar([front_download(study)])], beside, 0.52)]


def _income_blocks(study: Study) -> list[Block]:
    return [income_chart(study)]


def _data(study: Study) -> dict[str, Any]:
    search = study.search

    def described(strategy: Strategy) -> dict[str, Any]:
        return vars(strategy) | {
            "yearly_income": study.model.yearly(strategy.income),
            "category": search.limits.category(strategy.risk).value,
            "class": study.class_name(strategy.risk, strategy.availability),
        }

    return {
        "exact": search.exact,
        "hazard": study.hazard or "total",
        "acceptable_limit": search.limits.acceptable,
        "tolerable_limit": search.limits.tolerable,
        "required_availability": search.required_availability,
        "best_income": described(search.best_income) | {"proven": search.best_is_proven},
        "today": described(search.today),
        "front": map(described, search.front),  # written as it is made, since it can be huge
    }
