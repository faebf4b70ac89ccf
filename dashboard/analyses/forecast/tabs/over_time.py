"""The vehicles running, and every state, over the hours ahead."""

from __future__ import annotations

import math

import numpy as np

from dashboard.analyses.forecast.inputs import SLIDERS
from dashboard.analyses.forecast.study import STEPS, Study
from dashboard.analyses.forecast.summary import clock, expectation
from dashboard.report import (
    Action,
    Axis,
    Band,
    Block,
    Chart,
    Control,
    Download,
    Field,
    Line,
    Mark,
    ResultTable,
    Rule,
    Toolbar,
)
from dashboard.report.formatting import number, quoted, shortened
from dashboard.tables.spec import Choice

_MOST_SERIES, _MOST_TICKS = 7, 9
_BAND = (
    "Lines are expected numbers. In {variant}, the number on the day falls within the shaded band at least "
    "{coverage} times in 100."
)


def main_blocks(study: Study) -> list[Block]:
    shown = study.shown
    marks: list[Mark] = [Band("", study.times, *shown.band, shown.colour)]
    marks += [
        Line(shortened(each.name), study.times, each.running, each.colour, width=3 if each is shown else 2)
        for each in study.variants
    ]
    chart = Chart(
        "running",
        "Vehicles running",
        _time_axis(study),
        Axis("Running (vehicles)"),
        marks,
        caption=_BAND.format(variant=quoted(shown.name), coverage=number(100 * shown.coverage)),
        height=280,
        finding=expectation(study).rstrip("."),
    )
    keep = [Action("keep", "Keep as a variant")] if study.what_if else []
    return [chart, Toolbar([*map(Control, SLIDERS), *keep], "Try a change")]


def states_tab(study: Study) -> list[Block]:
    shown, in_vehicles = study.shown, study.settings.measure == "vehicles"
    values = shown.forecast.probabilities * (study.fleet_size if in_vehicles else 1)
    largest = fullest(values, _MOST_SERIES)
    marks = [
        Line(shortened(study.states[state]), study.times, values[:, state], colour)
        for colour, state in enumerate(largest)
    ]
    if len(largest) < len(study.states):
        marks.append(Line("All other states", study.times, np.delete(values, largest, 1).sum(1), "muted"))
    settling = None if study.is_daily else shown.forecast.settling_hours
    chart = Chart(
        "states",
        f"Every state in {quoted(shown.name)}",
        _time_axis(study),
        Axis("Expected number (vehicles)") if in_vehicles else Axis("Probability", percent=True),
        marks,
        rules=[Rule("x", settling, "Settled", "muted")] if settling and settling < study.hours else (),
    )
    everything = Download("forecast", "Download all states and variants", "forecast.csv", lambda: _all(study))
    return [chart, Toolbar([*variant_choice(study), Control("measure"), everything])]


def _time_axis(study: Study) -> Axis:
    """A timetable is read by the clock."""
    gap = next((gap for gap in (1, 2, 3, 6, 12) if 2 <= study.hours / gap <= _MOST_TICKS), 0)
    if not (study.is_daily and gap):
        return Axis("Time from now (hours)")
    hours = range(math.ceil(study.time_now / gap) * gap, math.floor(study.time_now + study.hours) + 1, gap)
    return Axis("Time of day", ticks=[(hour - study.time_now, clock(hour)) for hour in hours])


def _all(study: Study) -> ResultTable:
    # A large model keeps to every tenth step, so that the file stays within a spreadsheet's reach.
    stride = 1 if len(study.states) <= 50 else 10
    return ResultTable(
        "forecast",
        "Forecast",
        [Field(title) for title in ("Variant", "Time (hours)", "State", "Probability", "Expected vehicles")],
        [
            [each.name, float(study.times[step]), state, chance, chance * study.fleet_size]
            for each in study.variants
            for step in range(0, STEPS + 1, stride)
            for state, chance in zip(study.states, each.forecast.probabilities[step].tolist(), strict=True)
        ],
    )


def variant_choice(study: Study) -> list[Control]:
    choices = [Choice(each.name, shortened(each.name)) for each in study.variants]
    return [Control("shown", choices=choices, value=study.shown.name)] if len(choices) > 1 else []


def fullest(values: np.ndarray, most: int) -> np.ndarray:
    """The columns with the highest peaks, in their own order."""
    return np.sort(np.argsort(-values.max(axis=0), kind="stable")[:most])
