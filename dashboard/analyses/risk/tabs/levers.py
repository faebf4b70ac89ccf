"""What would change the verdict: cuts for each hazard, and the inputs ranked by their effect."""

from __future__ import annotations

import math

import numpy as np

from core.operations import HazardCut, Limits, Sensitivity, sensitivity
from dashboard.analyses.risk.study import Study
from dashboard.analyses.shared.operations.drawing import risk_zones
from dashboard.analyses.shared.operations.model import Model
from dashboard.analyses.shared.operations.verdicts import worst_first
from dashboard.report import (
    Action,
    Axis,
    Bars,
    Block,
    Chart,
    Control,
    Field,
    Fold,
    Note,
    Percent,
    ResultTable,
    Rule,
    Toolbar,
)
from dashboard.report.formatting import about, money, percent, quoted, shortened, titled

_MOST_BARS, _MOST_ROWS = 10, 300

_RARER_OR_SHORTER = (
    "{hazard} becomes acceptable if it happens {rarer} less often or takes {shorter} less time."
)
_RARER = "{hazard} becomes acceptable if it happens {rarer} less often."
_HOPELESS = "No cut in its frequency or duration makes {hazard} acceptable."


def _rounded_up(cut: float) -> float:
    """So that the cut as shown is enough."""
    return math.ceil(cut * 1000 - 1e-6) / 1000


def cut_sentence(model: Model, cut: HazardCut) -> str:
    # A work order's cost is mostly parts and labour, which do not fall with its downtime.
    by_time = cut.duration is not None and not model.source.is_work
    sentence = _HOPELESS if cut.frequency is None else _RARER_OR_SHORTER if by_time else _RARER
    rarer, shorter = (percent(_rounded_up(size or 0)) for size in (cut.frequency, cut.duration))
    return sentence.format(hazard=quoted(model.hazard_name(cut.hazard)), rarer=rarer, shorter=shorter)


def lever_blocks(study: Study) -> list[Block]:
    model, step = study.model, int(study.settings.input_change)
    if not model.is_judged:
        return [Note("There is no verdict to change until the summary has what it asks for.", "info")]
    if model.source.is_work:  # its inputs would rank just as the hazards do
        return [_cuts(study), Toolbar([Action("to-measures", "See what a cut is worth")])]
    effects = sensitivity(model.process, model.requirements, study.strategy, step / 100, study.measures)
    chart, order = _tornado(study, effects, step)
    return [
        _cuts(study),
        Toolbar([Control("effect_on"), Control("input_change")]),
        chart,
        Fold("The inputs, ranked", [_effects_table(model, effects, order[:_MOST_ROWS], step)]),
    ]


def _cuts(study: Study) -> Block:
    model = study.model
    over = [
        (each, study.cuts[each.hazard]) for each in worst_first(study.result) if each.hazard in study.cuts
    ]
    if not over:
        return Note("No hazard is above its acceptable limit, so none needs a cut.")
    fields = [
        Field("Hazard"),
        Field("Category"),
        Field(titled("Above the limit by", model.year_unit), money),
        Field("Cut its frequency by", percent),
        Field("or its duration by", percent),
    ][: 4 if model.source.is_work else 5]
    rows = [
        [
            model.hazard_name(hazard.hazard),
            hazard.category,
            model.yearly(hazard.risk - hazard.limits.acceptable),
            *(
                "no cut is enough" if size is None else _rounded_up(size)
                for size in (cut.frequency, cut.duration)
            ),
        ][: len(fields)]
        for hazard, cut in over
    ]
    caption = (
        "Either cut is enough by itself. A cut in duration shortens the hazard's own states at the same "
        "hourly cost; a cut in frequency also saves its part of the shared states."
    )
    return ResultTable(
        "cuts",
        "What would make each hazard acceptable",
        fields,
        rows,
        "" if model.source.is_work else caption,
    )


def _input_name(model: Model, effects: Sensitivity, row: int) -> str:
    state, target = (model.process.states[column[row]] for column in (effects.states, effects.targets))
    name = model.state_name(state)
    if effects.kinds[row] == "duration":
        return f"Duration: {name}"
    if effects.kinds[row] == "income":
        return f"Hourly income: {name}" if state.options[0].income_per_hour > 0 else f"Hourly cost: {name}"
    return f"{shortened(name, 22)} → {model.state_name(target)}"


def _tornado(study: Study, effects: Sensitivity, step: int) -> tuple[Chart, np.ndarray]:
    """The chart, and all the inputs by falling effect."""
    model, result, measure = study.model, study.result, study.settings.effect_on
    zones, rules = [], []
    caption = "Each input is changed alone. A → B is how often B follows A."
    if measure == "availability":
        title, now, values = "Vehicle availability", result.availability, effects.availability
        if result.required_availability is not None:
            rules.append(Rule("x", result.required_availability, "required"))
    elif measure == "risk":
        title = titled("Total risk", model.year_unit)
        now, values = model.yearly(result.total_risk), model.yearly(effects.risk)
    else:
        title = titled("Total risk above the acceptable limit", model.year_unit)
        now = model.yearly(result.total_risk - result.limits.acceptable)
        values = model.yearly(effects.risk - effects.acceptable_limit)
        band = result.limits.tolerable - result.limits.acceptable
        if np.allclose(effects.tolerable_limit - effects.acceptable_limit, band):
            zones = risk_zones(Limits(0.0, model.yearly(band)))
        else:
            rules.append(Rule("x", 0.0, "acceptable limit"))
        caption += " Limits that follow from income move with it."
    order = np.argsort(-np.abs(values - now).max(axis=1), kind="stable")
    shown = order[:_MOST_BARS]
    names = [_input_name(model, effects, row) for row in shown]
    text = Percent(2) if measure == "availability" else about
    low, high = min(now, values[shown].min()), max(now, values[shown].max())
    margin = (high - low) * 0.05 or abs(now) * 0.01 or 1
    chart = Chart(
        f"sensitivity-{measure}",
        "The inputs that matter most",
        Axis(title, range=(low - margin, high + margin), percent=measure == "availability"),
        Axis(categories=names),
        [
            Bars(
                f"{step}% {word}",
                range(len(shown)),
                values[shown, side] - now,
                side,
                hover=[
                    f"{name}\n{step}% {word}: from {text(now)} to {text(value)}"
                    for name, value in zip(names, values[shown, side], strict=True)
                ],
                starts=np.full(len(shown), now),
            )
            for side, word in enumerate(("lower", "higher"))
        ],
        zones,
        [Rule("x", now, "now", dash="solid"), *rules],
        caption,
    )
    return chart, order


def _effects_table(model: Model, effects: Sensitivity, rows: np.ndarray, step: int) -> ResultTable:
    fields = [Field("Input")]
    for word in ("lower", "higher"):
        fields += [
            Field(f"Risk, {step}% {word}", money),
            Field(f"Category, {step}% {word}"),
            Field(f"Availability, {step}% {word}", Percent(2)),
        ]

    def outcome(row: int, side: int) -> list[object]:
        risk = float(effects.risk[row, side])
        limits = Limits(effects.acceptable_limit[row, side], effects.tolerable_limit[row, side])
        return [model.yearly(risk), limits.category(risk), float(effects.availability[row, side])]

    return ResultTable(
        "sensitivity",
        titled("Total risk with each input changed", model.year_unit),
        fields,
        [[_input_name(model, effects, row), *outcome(row, 0), *outcome(row, 1)] for row in rows],
    )
