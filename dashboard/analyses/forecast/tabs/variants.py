"""The charts and tables of the forecast."""

from __future__ import annotations

import numpy as np

from dashboard.analyses.forecast.inputs import SLIDERS
from dashboard.analyses.forecast.study import STEPS, Study
from dashboard.analyses.forecast.summary import gain, likely_range, vehicles
from dashboard.report import (
    Action,
    Axis,
    Band,
    Bars,
    Block,
    Chart,
    Columns,
    Control,
    Download,
    Field,
    Line,
    Mark,
    ResultTable,
    Rule,
    Toolbar,
)
from dashboard.report.formatting import number, percent, quoted, shortened
from dashboard.tables.spec import Choice

_MOST_SERIES = 7
_TABLE_ROWS = 24
_TIME = Axis("Time from now (hours)")


def main(study: Study) -> list[Block]:
    sliders = [Control(name) for name in SLIDERS]
    keep = [Action("keep", "Keep as a variant")] if study.what_if else []
    return [Columns([running_chart(study)], [Toolbar([*sliders, *keep], "Try a change")], 0.73)]


def running_chart(study: Study) -> Chart:
    shown, coverage = study.shown, number(study.case.settings["coverage"])
    marks: list[Mark] = [Band("", study.times, *shown.band, shown.colour)]
    marks += [
        Line(shortened(each.name), study.times, each.running, each.colour, width=3 if each is shown else 2)
        for each in study.variants
    ]
    return Chart(
        "running",
        "Vehicles running",
        _TIME,
        Axis("Running (vehicles)"),
        marks,
        caption=f"Lines are expected numbers. In {quoted(shown.name)}, the number on the day falls within "
        f"the shaded band at least {coverage} times in 100.",
    )


def variants_tab(study: Study) -> list[Block]:
    first, fleet = study.first, study.fleet_size
    summary = ResultTable(
        "variants",
        "Variants side by side",
        [
            Field("Variant"),
            Field(f"Running at {number(study.hours)} h (vehicles)", vehicles),
            Field("Likely range (vehicles)"),
            Field("Change (vehicles)", gain),
            Field("Long run (vehicles)", vehicles),
            Field("Long run (share)", percent),
            Field("Time to settle (hours)"),
        ],
        [
            [
                each.name,
                float(each.running[-1]),
                likely_range(each),
                None if each is first else float(each.running[-1] - first.running[-1]),
                each.long_run_share * fleet,
                each.long_run_share,
                each.forecast.settling_hours,
            ]
            for each in study.variants
        ],
        caption="Choose a row to see that variant's band in the main chart.",
        pick="shown",
        picks=[each.name for each in study.variants],
        picked=study.shown.name,
    )
    horizon = np.array([each.forecast.probabilities[-1] for each in study.variants])
    return [summary, _state_table(study, "horizon", f"Each state at {number(study.hours)} h", horizon)]


def long_run_tab(study: Study) -> list[Block]:
    shares = np.array([each.forecast.stationary for each in study.variants])
    largest = _largest(shares, max(3, 24 // len(study.variants)))
    chart = Chart(
        "long-run",
        "Where the fleet is in the long run",
        Axis("Expected number (vehicles)"),
        Axis(categories=[shortened(study.states[state]) for state in largest]),
        [
            Bars(
                shortened(each.name),
                np.arange(len(largest)),
                counts,
                each.colour,
                labels=[vehicles(count) for count in counts],
            )
            for each, counts in zip(study.variants, shares[:, largest] * study.fleet_size, strict=True)
        ],
        caption=f"The {len(largest)} fullest states." if len(largest) < len(study.states) else "",
    )
    return [chart, _state_table(study, "stationary", "Each state in the long run", shares)]


def states_tab(study: Study) -> list[Block]:
    shown = study.shown
    in_vehicles = study.case.settings["measure"] == "vehicles"
    scale = study.fleet_size if in_vehicles else 1
    values = shown.forecast.probabilities * scale
    largest = _largest(values, _MOST_SERIES)
    marks = [
        Line(shortened(study.states[state]), study.times, values[:, state], colour)
        for colour, state in enumerate(largest)
    ]
    if len(largest) < len(study.states):
        marks.append(Line("All other states", study.times, np.delete(values, largest, 1).sum(1), "muted"))
    settling = shown.forecast.settling_hours
    chart = Chart(
        "states",
        f"Every state in {quoted(shown.name)}",
        _TIME,
        Axis("Expected number (vehicles)") if in_vehicles else Axis("Probability", percent=True),
        marks,
        rules=[Rule("x", settling, "Settled", "muted")] if settling and settling < study.hours else (),
    )
    show = vehicles if in_vehicles else _share
    table = ResultTable(
        "over-time",
        f"Over time in {quoted(shown.name)}",
        [
            Field("Time (hours)"),
            Field("Likely running (vehicles)"),
            *(Field(shortened(study.states[state], 24), show) for state in largest),
        ],
        [
            [float(study.times[step]), likely_range(shown, step), *values[step, largest].tolist()]
            for step in range(0, STEPS + 1, STEPS // _TABLE_ROWS)
        ],
        caption="Expected vehicles in each state." if in_vehicles else "The probability of each state.",
    )
    everything = Download("forecast", "Download all states and variants", "forecast.csv", lambda: _all(study))
    return [Toolbar([*variant_choice(study), Control("measure"), everything]), chart, table]


def _state_table(study: Study, key: str, title: str, shares: np.ndarray) -> ResultTable:
    return ResultTable(
        key,
        title,
        [Field("State"), *(Field(shortened(each.name), _share) for each in study.variants)],
        [[state, *column] for state, column in zip(study.states, shares.T.tolist(), strict=True)],
        caption="The share of the fleet, which is also the probability for one vehicle.",
    )


def _all(study: Study) -> ResultTable:
    # A large model keeps to the table's rows, so that the file stays within a spreadsheet's reach.
    stride = 1 if len(study.states) <= 50 else STEPS // _TABLE_ROWS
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


def _largest(values: np.ndarray, most: int) -> np.ndarray:
    """The columns with the highest peaks, in their own order."""
    return np.sort(np.argsort(-values.max(axis=0), kind="stable")[:most])


def _share(share: float) -> str:
    return percent(min(share, 1.0), 2)
