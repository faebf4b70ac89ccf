"""The risk reduction that each failure mode needs, against what servicing gives."""

from __future__ import annotations

from itertools import pairwise

import numpy as np

from core.protection import ModeResult
from core.protection.integrity import HIGHEST_SIL, needs_a_layer
from dashboard.analyses.protection.study import Study
from dashboard.analyses.protection.wording import sil_text
from dashboard.report import Axis, Block, Chart, Field, Percent, Points, ResultTable, Zone
from dashboard.report.charts import Symbol
from dashboard.report.formatting import about, number, quoted, shortened

_MOST_LANES = 12
_NEEDS_MOST = "{name} needs the most protection: it must become {times} times rarer"
_SYMBOLS: tuple[Symbol, Symbol] = ("circle", "diamond")


def reduction_tab(study: Study) -> list[Block]:
    modes = study.ranked
    by_outcome = any(mode.governing.name != study.event for mode in modes)
    uncertain = any(mode.chance_above is not None for mode in modes)
    columns = [
        (Field("Failure mode"), [study.label(mode) for mode in modes]),
        *[(Field("Deciding outcome"), [mode.governing.name for mode in modes])] * by_outcome,
        (Field("Required (times rarer)"), [max(mode.risk_reduction, 1) for mode in modes]),
        (Field("Equivalent"), [sil_text(mode.required_pfd) for mode in modes]),
        (Field("Servicing gives (times rarer)"), [_given(mode) for mode in modes]),
        *[(Field("Chance of missing it", Percent(0)), [mode.chance_above for mode in modes])] * uncertain,
        (Field("Result"), [study.result.earned_category(mode) for mode in modes]),
    ]
    table = ResultTable(
        "scenarios",
        "Failure modes, most critical first",
        [field for field, _ in columns],
        list(zip(*(cells for _, cells in columns), strict=True)),
        caption="The equivalent is the safety integrity level (SIL) that a safety system would need for this "
        "reduction. Tolerable means that the level is met, but on trust or on an uncertain lifetime.",
    )
    return [_chart(study), table]


def _given(mode: ModeResult) -> float:
    return 1 / max(mode.achieved_pfd, 1e-100)


def _chart(study: Study) -> Chart:
    shown = study.ranked[:_MOST_LANES]
    names = [shortened(study.label(mode), 36) for mode in shown]
    series = {
        "Required": np.array([max(mode.risk_reduction, 1) for mode in shown]),
        "Given by servicing": np.array([_given(mode) for mode in shown]),
    }
    span = (0.7, max(100.0, 10 ** np.ceil(np.log10(series["Required"].max() * 3))))
    marks = [
        Points(
            title,
            np.clip(values, span[0] * 1.1, span[1] / 1.1),
            np.arange(len(shown)),
            1 - index,
            _SYMBOLS[index],
            14 - 3 * index,
            hover=[
                f"{name}\n{title}: {number(value)} times" for name, value in zip(names, values, strict=True)
            ],
        )
        for index, (title, values) in enumerate(series.items())
    ]
    edges = [edge for power in range(HIGHEST_SIL + 2) if (edge := 10.0**power) < span[1]]
    zones = [
        Zone("x", low, high, "muted" if band % 2 else "faint", sil_text(1 / (2 * low)))
        for band, (low, high) in enumerate(pairwise([*edges, span[1]]))
    ]
    most = max(shown, key=lambda mode: mode.risk_reduction)
    finding = _NEEDS_MOST.format(name=quoted(study.label(most)), times=about(most.risk_reduction, 2))
    caption = "Servicing is enough where its diamond is on or to the right of the circle."
    if len(shown) < len(study.ranked):
        caption += f" These are the {len(shown)} most critical."
    return Chart(
        "sil",
        "How much rarer each failure must become",
        Axis("Risk reduction (times rarer)", "log", range=span),
        Axis(categories=names),
        marks,
        zones=zones,
        caption=caption,
        finding=finding if needs_a_layer(most.required_pfd) else "",
    )
