"""What would change the verdict: cuts for each hazard, and the inputs ranked by their effect."""

from __future__ import annotations

import math
from collections.abc import Mapping

import numpy as np

from core.operations import Limits, RiskAssessment, hazard_cuts, sensitivity
from core.operations.levers import HazardCut, Sensitivity
from dashboard.analyses.shared.operations.drawing import risk_zones
from dashboard.analyses.shared.operations.model import Model
from dashboard.report import Axis, Bars, Block, Chart, Control, Field, Fold, Note, ResultTable, Rule, Toolbar
from dashboard.report.formatting import money, number, percent, quoted, shortened, titled

_MOST_BARS, _MOST_ROWS = 14, 300


def _cut_text(cut: float) -> str:
    """Rounded up, so that the cut as shown is enough."""
    return percent(math.ceil(cut * 1000 - 1e-6) / 1000)


def cut_sentence(model: Model, cut: HazardCut) -> str:
    ways = [f"happens {_cut_text(cut.frequency)} less often"] if cut.frequency is not None else []
    ways += [f"takes {_cut_text(cut.duration)} less time"] if cut.duration is not None else []
    name = quoted(model.hazard_name(cut.hazard))
    if not ways:
        return f"No cut in its frequency or duration makes {name} acceptable."
    return f"{name} becomes acceptable if it {' or '.join(ways)}."


def lever_blocks(model: Model, result: RiskAssessment, strategy: Mapping[str, str]) -> list[Block]:
    step = int(model.case.settings["input_change"])
    effects = sensitivity(model.process, model.requirements, strategy, step / 100)
    chart, order = _tornado(model, result, effects, step)
    return [
        _cuts(model, result, strategy),
        Toolbar([Control("effect_on"), Control("input_change")]),
        chart,
        Fold("The inputs, ranked", [_effects_table(model, effects, order[:_MOST_ROWS], step)]),
    ]


def _cuts(model: Model, result: RiskAssessment, strategy: Mapping[str, str]) -> Block:
    cuts = hazard_cuts(model.process, model.requirements, strategy)
    if not cuts:
        return Note("No hazard is above its acceptable limit, so none needs a cut.")
    hazards = {hazard.hazard: hazard for hazard in result.hazards}
    return ResultTable(
        "cuts",
        "What would make each hazard acceptable",
        [
            Field("Hazard"),
            Field("Category"),
            Field(titled("Above the limit by", model.year_unit), money),
            Field("Cut its frequency by", _cut_text),
            Field("or its duration by", _cut_text),
        ],
        [
            [
                model.hazard_label(cut.hazard),
                hazards[cut.hazard].category,
                model.yearly(hazards[cut.hazard].risk - hazards[cut.hazard].limits.acceptable),
                *("no cut is enough" if size is None else size for size in (cut.frequency, cut.duration)),
            ]
            for cut in cuts
        ],
        caption="Either cut is enough by itself. A cut in duration shortens the hazard's own states at the "
        "same hourly cost; a cut in frequency also saves its part of the shared states.",
    )


def _input_name(model: Model, effects: Sensitivity, row: int, *, brief: bool = False) -> str:
    state, target = (model.process.states[column[row]] for column in (effects.states, effects.targets))
    label, target_label = (
        (one.name or one.key) if brief else model.state_label(one) for one in (state, target)
    )
    if effects.kinds[row] == "transition":
        return f"{shortened(label, 22) if brief else label} → {target_label}"
    money_word = "Income" if state.options[0].income_per_hour > 0 else "Cost"
    return f"{'Duration' if effects.kinds[row] == 'duration' else money_word}, {label}"


def _tornado(
    model: Model, result: RiskAssessment, effects: Sensitivity, step: int
) -> tuple[Chart, np.ndarray]:
    """The chart, and all the inputs by falling effect."""
    measure = model.case.settings["effect_on"]
    zones, rules = [], []
    caption = "Each input is changed alone. A → B is how often B follows A; income and cost are hourly."
    if measure == "availability":
        title, now, values = "Vehicle availability", result.availability, effects.availability
        if result.required_availability is not None:
            rules.append(Rule("x", result.required_availability, "required"))
    elif measure == "risk":
        title, now, values = titled("Total risk", model.hour_unit), result.total_risk, effects.risk
    else:
        title = titled("Total risk above the acceptable limit", model.hour_unit)
        now, values = result.total_risk - result.limits.acceptable, effects.risk - effects.acceptable_limit
        band = result.limits.tolerable - result.limits.acceptable
        if np.allclose(effects.tolerable_limit - effects.acceptable_limit, band):
            zones = risk_zones(Limits(0.0, band))
        else:
            rules.append(Rule("x", 0.0, "acceptable limit"))
        caption += " Limits that follow from income move with it."
    order = np.argsort(-np.abs(values - now).max(axis=1), kind="stable")
    shown = order[:_MOST_BARS]
    text = (lambda value: percent(value, 2)) if measure == "availability" else number
    low, high = min(now, values[shown].min()), max(now, values[shown].max())
    margin = (high - low) * 0.05 or abs(now) * 0.01 or 1
    chart = Chart(
        f"sensitivity-{measure}",
        "The inputs that matter most",
        Axis(title, range=(low - margin, high + margin), percent=measure == "availability"),
        Axis(categories=[_input_name(model, effects, row, brief=True) for row in shown]),
        [
            Bars(
                f"{step}% {word}",
                range(len(shown)),
                values[shown, side] - now,
                colour,
                hover=[
                    f"{_input_name(model, effects, row)}\n{step}% {word}: from {text(now)} to "
                    f"{text(values[row, side])}"
                    for row in shown
                ],
                starts=np.full(len(shown), now),
            )
            for side, (word, colour) in enumerate((("lower", 0), ("higher", 1)))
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
            Field(f"Risk, {step}% {word}", lambda risk: number(risk, 4)),
            Field(f"Category, {step}% {word}"),
            Field(f"Availability, {step}% {word}", lambda share: percent(share, 2)),
        ]

    def outcome(row: int, side: int) -> list[object]:
        risk = float(effects.risk[row, side])
        limits = Limits(effects.acceptable_limit[row, side], effects.tolerable_limit[row, side])
        return [risk, limits.category(risk), float(effects.availability[row, side])]

    return ResultTable(
        "sensitivity",
        "Results with each input changed",
        fields,
        [[_input_name(model, effects, row), *outcome(row, 0), *outcome(row, 1)] for row in rows],
        caption=f"Total risk is given {model.per_hour}.",
    )
