"""How sure are we? Uncertain lifetimes, and the inputs that move the plan most."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from core import InputError
from core.maintenance import Sensitivity, Service, plan_maintenance, sensitivity
from core.maintenance.economics import running_cost
from core.maintenance.trials import CHANGE, Trial
from core.maintenance.uncertainty import lower_bound
from dashboard.analyses.maintenance.cautions import NOTABLE_CHANCE
from dashboard.analyses.maintenance.study import INTERVAL, Study
from dashboard.analyses.maintenance.summary import compared
from dashboard.report import Axis, Bars, Block, Chart, Control, Field, Fold, Note, ResultTable, Toolbar
from dashboard.report.formatting import counted, number, percent, shortened

_MOST_BARS = 10
_USUAL_CONFIDENCE = 0.9


def certainty_blocks(study: Study) -> list[Block]:
    if study.chances:
        return [*uncertain_lifetimes(study), *_movers(study)]
    advice = (
        "These lifetimes are taken as exact. Fit them to your records on the Fleet data page, or fill in "
        "the “Life uncertainty” column (0.1 for about ±10%), to see the chance that a risk is unacceptable "
        "in truth and to plan with a margin."
    )
    return [*_movers(study), Note(advice, "info", "How sure are the lifetimes?")]


def uncertain_lifetimes(study: Study) -> Iterator[Block]:
    chances = study.chances
    worst, highest = chances[0]
    if highest:
        text = (
            f"{study.names([worst])} is the least certain: there is a {percent(highest, 0)} "
            f"chance that its true risk is unacceptable at {study.amount(worst.interval)}."
        )
    else:
        text = (
            "In none of the lifetimes that the records allow is a risk unacceptable at its planned interval."
        )
    if exact := [service for service in study.plan.services if not service.component.is_uncertain]:
        text += f" No uncertainty is given for {study.names(exact)}."
    if not study.is_policy and (highest > NOTABLE_CHANCE or study.options.confidence):
        text += _price_of_caution(study)
    yield Note(text, title="Could a risk be unacceptable in truth?")
    yield Toolbar([Control("confidence")])
    yield ResultTable(
        "chances",
        "The chance of an unacceptable risk",
        (
            Field("Component"),
            Field(study.titled("Interval"), INTERVAL),
            Field(study.titled("Unacceptable from")),
            Field("At the earliest"),
            Field("At the latest"),
            Field("Chance at the interval", _chance),
        ),
        [
            (each.component.label, each.interval, *_turning_ages(study, each), chance)
            for each, chance in chances
        ],
        caption="Nine in ten of the lifetimes that the records allow lie between the earliest and the "
        "latest. The choice of distribution is taken as right.",
    )


def _chance(share: float) -> str:
    """No draw at all is still no proof of impossibility."""
    return percent(share or 1e-9)


def _turning_ages(study: Study, service: Service) -> tuple[float | str | None, ...]:
    model = study.options.model
    share = model.headroom(service.component, model.unacceptable_above)
    if share in (0, 1):
        return "never" if share else "always", None, None
    return service.unacceptable_from, *(
        lower_bound(service.component, share, level) for level in (0.95, 0.05)
    )


def _price_of_caution(study: Study) -> str:
    """Compares the plan on confidence bounds with the plan on best estimates, whichever is on screen."""
    chosen = study.options.confidence
    try:
        other = plan_maintenance(
            study.components, replace(study.options, confidence=None if chosen else _USUAL_CONFIDENCE)
        )
    except InputError:  # the fixed base or step does not suit the other limits
        return ""
    costs = [running_cost(study.plan), running_cost(other)]
    cautious, plain = costs if chosen else costs[::-1]
    return (
        f" Planning with {number((chosen or _USUAL_CONFIDENCE) * 100)}% confidence "
        f"{'costs' if chosen else 'would cost'} {study.cost(cautious)} {study.per_period}, "
        f"{compared(cautious, plain)} planning on best estimates."
    )


def _movers(study: Study) -> Iterator[Block]:
    result = sensitivity(study.plan)
    movers = [trial for trial in result.trials if trial.moved]
    method = (
        f"Each severity was moved one level, and each cost and lifetime by {percent(CHANGE, 0)}, one at a "
        "time."
    )
    if len(result.tried) < len(study.components):
        method += (
            f" In a plan this large, that was done for {counted(len(result.tried), 'component')}: those "
            "closest to their limit or weighing most."
        )
    title = "Which input moves the plan most?"
    if not movers:
        outcome = f"None of the changes tried moves any interval. {method}"
        if not result.tried:
            outcome = (
                "This plan is too large to work out again for each change. Plan a part of it to see which."
            )
        yield Note(outcome + _fragile(study, result), title=title)
        return
    yield Note(_verdict(study, result, movers), title=title)
    yield _movers_chart(study, movers[:_MOST_BARS], method)
    table = ResultTable(
        "trials",
        "Every change that moves the plan",
        (
            Field("Change"),
            Field("Intervals changed"),
            Field("Average change", percent),
            Field(study.titled("Base interval"), INTERVAL),
            Field(study.titled("Change in cost", study.cost_unit)),
            Field("The present plan would"),
        ),
        [
            (
                _name(study, each),
                each.moved,
                each.shift,
                each.base_interval,
                each.cost_change * study.period,
                _fate(each),
            )
            for each in movers
        ],
    )
    yield Fold(table.title, [table])


def _verdict(study: Study, result: Sensitivity, movers: Sequence[Trial]) -> str:
    first, tried = movers[0], len(result.trials)
    text = (
        f"The {first.factor.replace('_', ' ')} of {study.names([study.parts[first.code]])}: were it "
        f"{_direction(first)}, {number(first.moved)} of {counted(len(study.components), 'interval')} would "
        f"change, and the base would be {study.amount(first.base_interval)}. Of {counted(tried, 'change')} "
        f"tried, {number(tried - len(movers))} leave the plan as it is."
    )
    text += _fragile(study, result)
    regrets = [trial.regret for trial in movers if not trial.breaks_limit]
    if regrets and max(regrets) < 1:
        text += (
            f" Where no limit is broken, the present plan stays within {percent(max(regrets))} of the best."
        )
    return text


def _fragile(study: Study, result: Sensitivity) -> str:
    text = ""
    for factor, fragile in result.fragile.items():
        change = "one level higher" if factor == "severity" else f"{percent(CHANGE, 0)} shorter"
        if fragile:
            text += (
                f" With a {factor} {change}, the present interval of "
                f"{study.names(study.parts[code] for code in fragile)} would be past its limit."
            )
    return text


def _movers_chart(study: Study, trials: Sequence[Trial], caption: str) -> Chart:
    marks = []
    for name, breaks in (
        ("The present plan would break a limit", True),
        ("The present plan would keep every limit", False),
    ):
        rows = {row: trial for row, trial in enumerate(trials) if trial.breaks_limit == breaks}
        labels = [
            f"{percent(each.shift, 0)}, base {study.amount(each.base_interval)}" for each in rows.values()
        ]
        if rows:
            marks.append(
                Bars(
                    name, list(rows), [each.shift for each in rows.values()], 0 if breaks else "muted", labels
                )
            )
    return Chart(
        "sensitivity",
        "The changes that move the plan most",
        Axis("Average change in the intervals", percent=True),
        Axis(categories=[_name(study, trial) for trial in trials]),
        marks,
        caption=caption,
        stacked=True,
    )


def _fate(trial: Trial) -> str:
    if trial.breaks_limit:
        return "break a limit"
    return f"be {percent(trial.regret) if trial.regret < 1 else 'far'} above the best"


def _direction(trial: Trial) -> str:
    if trial.factor == "lifetime":
        return f"{percent(CHANGE, 0)} {'longer' if trial.higher else 'shorter'}"
    size = "one level" if trial.factor == "severity" else percent(CHANGE, 0)
    return f"{size} {'higher' if trial.higher else 'lower'}"


def _name(study: Study, trial: Trial) -> str:
    lost = " (breaks the fixed base)" if trial.base_lost else ""
    name = shortened(study.name(study.parts[trial.code].component), 24)
    return f"{name}: {trial.factor.replace('_', ' ')} {_direction(trial)}{lost}"
