"""The variants side by side, and where each leaves the fleet in the long run."""

from __future__ import annotations

import numpy as np

from dashboard.analyses.forecast.study import Study
from dashboard.analyses.forecast.summary import VEHICLES, likely_range, moment
from dashboard.analyses.forecast.tabs.over_time import fullest
from dashboard.report import Axis, Bars, Block, Chart, Field, ResultTable
from dashboard.report.formatting import percent, quoted, shortened

_MORE = "{variant} keeps {vehicles} more vehicles running than {first} in the long run"


def variants_tab(study: Study) -> list[Block]:
    first, fleet, step = study.first, study.fleet_size, study.focus
    best = max(study.variants, key=lambda each: each.long_run_share)
    gain = (best.long_run_share - first.long_run_share) * fleet
    finding = _MORE.format(variant=quoted(best.name), vehicles=VEHICLES(gain), first=quoted(first.name, 20))
    table = ResultTable(
        "variants",
        "Vehicles running in each variant",
        [
            Field("Variant"),
            Field(moment(study, step).capitalize(), VEHICLES),
            Field("Likely range"),
            Field("Change", VEHICLES),
            Field("Long run", VEHICLES),
            Field("Of the fleet", percent),
        ],
        [
            [
                each.name,
                float(each.running[step]),
                likely_range(each, step),
                None if each is first else float(each.running[step] - first.running[step]),
                each.long_run_share * fleet,
                each.long_run_share,
            ]
            for each in study.variants
        ],
        pick="shown",
        picks=[each.name for each in study.variants],
        picked=study.shown.name,
        hint="Choose a row to see that variant's band under Summary." * (len(study.variants) > 1),
        finding=finding if gain >= 0.05 else "",
    )
    return [table, _long_run(study)]


def _long_run(study: Study) -> Chart:
    shares = np.array([each.forecast.stationary for each in study.variants])
    largest = fullest(shares, max(3, 16 // len(study.variants)))
    captions = ["The average over day and night."] * study.is_daily
    captions += [f"The {len(largest)} fullest states."] * (len(largest) < len(study.states))
    return Chart(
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
                list(map(VEHICLES, counts)),
            )
            for each, counts in zip(study.variants, shares[:, largest] * study.fleet_size, strict=True)
        ],
        caption=" ".join(captions),
    )
