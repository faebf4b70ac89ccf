"""The answer and the key figures. Those of a policy are worded in ``decision``."""

from __future__ import annotations

from core.maintenance import Objective
from core.maintenance.economics import running_cost
from dashboard.analyses.maintenance import decision
from dashboard.analyses.maintenance.study import INTERVAL, Study
from dashboard.report import Amount, Finding, KeyFigure, Money, Words
from dashboard.report.formatting import counted, number, percent, shortened, singular

_NEARLY_ALL = 0.9

_ONE_PACKAGE = "Service {what} every {interval}."
_PACKAGES = "Service every {interval}; the cycle repeats after {cycle}."
_NONE_WEARS = "But nothing here wears out, so servicing prevents few failures or none."
_FEW_WEAR = (
    "But {steady} of the {count} components do not wear out, so servicing them prevents few failures or none."
)
_SAVES = "That saves about {saving} against today."
_SPENDS = "That costs about {cost} more than today."


def answer(study: Study) -> str:
    if study.is_policy:
        return decision.answer(study)
    sentences, steady, count = [schedule(study)], len(study.steady), len(study.components)
    if steady >= _NEARLY_ALL * count:
        sentence = _NONE_WEARS if steady == count else _FEW_WEAR
        sentences.append(sentence.format(steady=number(steady), count=number(count)))
    if saving := _saving(study):
        total = study.total(abs(saving))
        sentences.append((_SAVES if saving >= 0 else _SPENDS).format(saving=total, cost=total))
    return " ".join(sentences)


def _saving(study: Study) -> float | None:
    """Of a plan that renews everything, where today's practice and every failure have a cost."""
    if study.unpriced or not any(component.current_interval for component in study.components):
        return None
    return study.today.vehicle.total_cost - study.appraisal.planned.vehicle.total_cost


def schedule(study: Study) -> str:
    plan = study.plan
    interval = singular(study.unit) if plan.base_interval == 1 else study.amount(plan.base_interval)
    if len(plan.packages) > 1:
        return _PACKAGES.format(interval=interval, cycle=study.amount(plan.cycle_length))
    everything = len(plan.services) == len(study.components) > 1
    return _ONE_PACKAGE.format(
        what="everything" if everything else study.names(plan.services, 3), interval=interval
    )


def findings(study: Study) -> list[Finding]:
    if study.is_policy:
        return list(decision.findings(study))
    saving = _saving(study)
    worth = study.total(saving) if saving and saving > 0 and study.counts_fleet else None
    return [
        Finding(
            schedule(study),
            worth,
            "Saving" if worth else "",
            category=study.plan.category,
            is_gain=bool(worth),
        )
    ]


def objective_name(study: Study) -> tuple[str, str]:
    """Its label and its unit."""
    if study.options.objective == Objective.RISK:
        return "Cost per unit of risk", study.currency
    label = "Service cost rate" if study.options.objective == Objective.COST else "Total cost rate"
    return label, f"{study.currency} per {singular(study.unit)}".strip()


def objective_text(value: float | None) -> str:
    return number(value, decimals=2) if value and 10 <= value < 1e6 else number(value, 4)


def compared(value: float, other: float, less: str = "less") -> str:
    """``34% less than``, ``about the same as``: to be followed by what it is compared with."""
    if abs(value - other) <= 0.001 * other:
        return "about the same as"
    if not other:
        return "more than"
    if value >= 3 * other:
        return f"{number(value / other, 2)} times as {'much' if less == 'less' else 'many'} as"
    change = abs(value / other - 1)
    return f"{percent(change, 0 if change >= 0.1 else 1)} {less if value < other else 'more'} than"


def key_figures(study: Study) -> list[KeyFigure]:
    if study.is_policy:
        return [*decision.key_figures(study), _highest_risk(study)]
    return [_yearly_cost(study), _base_interval(study), _highest_risk(study), _objective(study)]


def _yearly_cost(study: Study) -> KeyFigure:
    rate, detail = running_cost(study.plan), ""
    if any(component.current_interval for component in study.components):
        detail = f"{compared(rate, study.today.vehicle.total_cost)} today"
    return KeyFigure(
        "yearly_cost",
        study.cost_name,
        Money(rate * study.period, study.currency, study.per_period, number),
        detail=detail,
        help="Services, depot visits, and the expected failures of each component that has a failure cost.",
        better="lower",
    )


def _base_interval(study: Study) -> KeyFigure:
    plan = study.plan
    visits = counted(round(plan.cycle_length / plan.base_interval), "visit")
    return KeyFigure(
        "base_interval",
        "Base interval",
        Amount(plan.base_interval, study.unit, INTERVAL),
        detail=f"{counted(len(plan.packages), 'package')}, {visits} in a cycle",
        help="The time between depot visits. Every other interval is a whole multiple of it.",
    )


def _objective(study: Study) -> KeyFigure:
    label, unit = objective_name(study)
    if study.options.base is not None:
        standing = "with the base that you fixed"
    else:
        standing = f"the lowest {'possible' if study.plan.nesting.exact else 'found'}, renewing every part"
    return KeyFigure(
        f"objective_{study.options.objective}",
        label,
        Amount(study.plan.objective, unit, objective_text),
        detail=standing,
        help="What the plan makes as low as it can, within every risk limit. Compare it only between plans "
        "for the same components and severities.",
        better="lower",
    )


def _highest_risk(study: Study) -> KeyFigure:
    worst, model = study.riskiest, study.options.model
    explanation = (
        f"Just before a service, or at the failure of a part that has none. Below {model.tolerable_from:g} "
        f"is acceptable, and above {model.unacceptable_above:g} unacceptable."
    )
    if worst is None or worst.risk is None or study.plan.category is None:
        unknown = sum(advice.risk is None for advice in study.plan.advice)
        detail = f"for {number(unknown)} of {counted(len(study.components), 'part')}"
        words = Words("Not rated" if study.unrated else "Not known")
        return KeyFigure("highest_risk", "Highest risk", words, detail=detail, help=explanation)
    return KeyFigure(
        "highest_risk",
        "Highest risk",
        Amount(worst.risk, text=study.risk_text(worst.risk)),
        worst.category,
        shortened(study.name(worst.component)),
        explanation,
        better="lower",
    )
