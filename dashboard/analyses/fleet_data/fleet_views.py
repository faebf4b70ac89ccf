"""The tabs about the whole fleet: what costs most, the trend, repeat faults and single vehicles."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from core.lifetimes import Clock, MeanCumulative, VehicleRecord
from dashboard.analyses.fleet_data.fit_charts import thinned
from dashboard.analyses.fleet_data.study import LifeStudy, Total
from dashboard.analyses.fleet_data.wording import VERDICT_COLOURS, VERDICTS
from dashboard.report import (
    Axis,
    Band,
    Bars,
    Block,
    Chart,
    Columns,
    Field,
    Line,
    Note,
    Points,
    ResultTable,
)
from dashboard.report.formatting import counted, listed, number, percent, shortened, titled

_MOST_BARS = 10


def ranking_chart(study: LifeStudy, key: str, title: str, axis: str, amounts: Mapping[str, float]) -> Chart:
    names = sorted(study.fits, key=lambda name: -amounts[name])[:_MOST_BARS]
    marks = []
    for verdict, label in VERDICTS.items():
        own = [name for name in names if study.fits[name].verdict is verdict]
        values = [amounts[name] for name in own]
        if own:
            positions, labels = [names.index(name) for name in own], [number(value) for value in values]
            marks.append(Bars(label, positions, values, VERDICT_COLOURS[verdict], labels, picks=own))
    more = f" (top {len(names)} of {number(len(study.fits))})" if len(study.fits) > len(names) else ""
    y = Axis(categories=[shortened(name, 26) for name in names])
    # One series has no legend to name its verdict.
    caption = f"The verdict on each of these: {marks[0].name.lower()}." if len(marks) == 1 else ""
    return Chart(key, title + more, Axis(axis), y, marks, caption=caption, height=340, pick="shown")


def ranking_blocks(study: LifeStudy) -> list[Block]:
    def title(total: Total) -> str:
        return titled(total.role.capitalize(), total.unit)

    charts = [
        ranking_chart(
            study, total.role, f"{total.role.capitalize()} of failures", title(total), total.by_component
        )
        for total in study.totals
    ]
    columns = [study.recorded, *(total.by_component for total in study.totals)]
    sums = [sum(column.values()) for column in columns]
    rows = [
        [
            name,
            *(
                cell
                for column, whole in zip(columns, sums, strict=True)
                for cell in _share(column[name], whole)
            ),
        ]
        for name in sorted(study.fits, key=lambda name: -columns[1][name])
    ]
    fields = [Field("Component"), Field("Failures"), Field("Share of failures", percent)]
    for total in study.totals:
        fields += [Field(title(total)), Field(f"Share of {total.role}", percent)]
    table = ResultTable("ranking", "Components by their effect", fields, rows, "Planned work is not counted.")
    return [Columns(charts[:1], charts[1:]) if len(charts) > 1 else charts[0], table]


def _share(part: float, whole: float) -> tuple[float, float | None]:
    return part, part / whole if whole else None


def trend_chart(study: LifeStudy, unit: str, curve: MeanCumulative) -> Block:
    history = study.history
    if history is None or not len(curve.times):
        return Note("The log has no failures to draw a trend from.", "info")
    shown = thinned(len(curve.times))
    x = Axis(titled("Age of the vehicle" if history.clock is Clock.AGE else "Since its first record", unit))
    times, band_times = np.append(0, curve.times[shown]), curve.band_times
    if history.clock is Clock.DATE:
        x = Axis("Date", "date")
        times, band_times = (
            (history.starts[0] + t).astype("datetime64[D]").astype(str) for t in (times, band_times)
        )
    bounds = f"{number(study.records.reading.confidence * 100, 4)}% bounds"
    return Chart(
        "mean-cumulative",
        "Failures per vehicle, added up",
        x,
        Axis("Failures per vehicle", range=(0, None)),
        [
            Band(
                bounds,
                np.repeat(band_times, 2)[1:],
                np.repeat(curve.low, 2)[:-1],
                np.repeat(curve.high, 2)[:-1],
            ),
            Line("Fleet average", times, np.append(0, curve.means[shown]), steps=True),
        ],
        caption="A straight line is a steady rate of failures. If it bends upwards, the fleet is getting "
        "worse. This is the mean cumulative function; it counts every failure, merged rows too.",
    )


def vehicle_blocks(vehicles: Sequence[VehicleRecord]) -> list[Block]:
    worst = [record.vehicle for record in vehicles if record.stands_out]
    finding = "No vehicle fails so much more than its peers that chance could not explain it."
    if worst:
        finding = (
            f"{counted(len(worst), 'vehicle fails', 'vehicles fail')} far more than the others: "
            f"{listed(worst, 10)}. Check whether they are older, of another type or worked harder; the log "
            "does not show that."
        )
    shown = vehicles[:15]
    marks: list[Bars | Points] = [
        Bars(name, positions, [shown[i].failures for i in positions], 0 if out else "faint")
        for name, out in (("Far more than its peers", True), ("Not far above its peers", False))
        if (positions := [i for i, record in enumerate(shown) if record.stands_out == out])
    ]
    marks.append(
        Points("Expected", [record.expected for record in shown], range(len(shown)), "ink", "diamond")
    )
    y = Axis(categories=[shortened(record.vehicle, 24) for record in shown])
    table = ResultTable(
        "vehicles",
        "Every vehicle against its peers",
        [
            Field("Vehicle"),
            Field("Failures"),
            Field("Expected"),
            Field("Times its peers"),
            Field("Stands out"),
        ],
        [(one.vehicle, *_against(one), "Yes" if one.stands_out else "") for one in vehicles],
        "Expected is the other vehicles' rate over the time that this one was observed. A vehicle stands out "
        "with at least 1.5 times that, where chance is ruled out across the whole fleet.",
    )
    chart = Chart("worst-vehicles", "Vehicles with the most excess failures", Axis("Failures"), y, marks)
    return [Note(finding, "info"), chart, table]


def _against(record: VehicleRecord) -> tuple[int, float, float | None]:
    return record.failures, record.expected, _share(record.failures, record.expected)[1]
