"""The failures of a log without dates, added up over a vehicle's age or distance."""

from __future__ import annotations

import numpy as np

from core.lifetimes import mean_cumulative
from dashboard.analyses.fleet_data.study import LifeStudy
from dashboard.report import Amount, Axis, Chart, Line
from dashboard.report.formatting import about, number, titled

_MOST_STEPS = 400
_BY_AGE = "A vehicle has {mean} failures on average by the age of {last}, and half of them come after {half}."


def added_up_chart(study: LifeStudy) -> Chart | None:
    if study.history is None or not len((curve := mean_cumulative(study.history)).times):
        return None
    by_age = study.history.clock == "age"
    half = curve.times[np.searchsorted(curve.means, curve.means[-1] / 2)]
    finding = _BY_AGE.format(
        mean=number(curve.means[-1]),
        last=Amount(curve.times[-1], study.unit, about),
        half=Amount(half, study.unit, about),
    )
    step = -(len(curve.times) // _MOST_STEPS + 1)
    times, means = (np.append(0, values[::step][::-1]) for values in (curve.times, curve.means))
    return Chart(
        "added-up",
        "Failures per vehicle, added up",
        Axis(titled("Age" if by_age else "Since its first record", study.unit)),
        Axis("Failures per vehicle", range=(0, None)),
        [Line("", times, means, steps=True)],
        caption="A straight line is a steady rate. If it bends upwards, vehicles fail more as they age.",
        finding=finding * by_age,
    )
