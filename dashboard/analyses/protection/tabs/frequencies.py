"""How often the critical event happens, and what that asks of maintenance."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from core import Category
from core.protection import ModeResult
from core.protection.integrity import HIGHEST_SIL
from dashboard.analyses.protection.study import Study
from dashboard.analyses.protection.summary import sil_text
from dashboard.analyses.shared.units import amount
from dashboard.report import Axis, Block, Chart, Field, Line, Mark, Points, ResultTable, Rule, Zone
from dashboard.report.charts import Colour, Symbol
from dashboard.report.formatting import number, quoted, scientific, shortened

_MOST_IN_MAIN, _MOST_LANES = 8, 30
_STAGES: tuple[tuple[str, Colour, Symbol], ...] = (
    ("No layers", "muted", "open-circle"),
    ("Layers", 1, "circle"),
    ("+ maintenance", 0, "diamond"),
)


def frequency_text(frequency: float) -> str:
    """Always as a power of ten, so that a column of frequencies can be compared at a glance."""
    return scientific(frequency) if frequency < 0.1 else number(frequency)


def frequency_chart(study: Study) -> Chart:
    shown = study.ranked[:_MOST_IN_MAIN]
    every = np.array(
        [[m.without_layers, m.tree.critical.frequency, m.with_maintenance] for _, m in study.ranked]
    )
    values, names = every[: len(shown)], _lane_names(study, shown)
    caption = "Further left is safer. Each name carries its service interval."
    if len(every) > 1:
        values, names = np.vstack([values, every.sum(axis=0)]), [*names, "Whole vehicle (sum)"]
        caption += " The level applies to each mode, not to the sum."
    if len(every) > len(shown):
        caption += f" These are the {len(shown)} most critical of {number(len(every))}."
    span = _span(values, study.accepted)
    drawn = np.clip(values, *span)  # a frequency of zero stands at the left edge
    lanes = np.arange(len(values))
    gaps = np.full(len(values), np.nan)
    ends = np.column_stack([drawn.min(axis=1), drawn.max(axis=1), gaps]).ravel()
    marks: list[Mark] = [Line("", ends, np.column_stack([lanes, lanes, gaps]).ravel(), "faint")]
    for stage, (title, colour, symbol) in enumerate(_STAGES):
        hover = [
            f"{name}\n{title}: {study.per(value)}, {study.once_in(value)}"
            for name, value in zip(names, values[:, stage].tolist(), strict=True)
        ]
        marks.append(Points(title, drawn[:, stage], lanes, colour, symbol, 15 - 2 * stage, hover=hover))
    modes_only = (-0.5, len(shown) - 0.5)
    return Chart(
        "frequencies",
        f"How often {quoted(study.event)} happens",
        Axis(f"Frequency ({study.per_unit})", "log", range=span),
        Axis(categories=names),
        marks,
        zones=[
            Zone("x", None, study.accepted, Category.ACCEPTABLE, across=modes_only),
            Zone("x", study.accepted, None, Category.UNACCEPTABLE, across=modes_only),
        ],
        rules=[Rule("x", study.accepted, f"Accepted: {study.once_in(study.accepted)}")],
        caption=caption,
        height=330,
    )


def _lane_names(study: Study, shown: Sequence[tuple[str, ModeResult]]) -> list[str]:
    """``Injectors · 3 days``, or ``Injectors · 3 → 9 days`` while a layer is being tried."""
    before, now = ({each.code: each.interval for each in r.components} for r in (study.untried, study.result))
    names = []
    for label, result in shown:
        old, new = before[result.mode.code], now[result.mode.code]
        change = f"{number(old, 6)} → " if old and old != new else ""
        service = f" · {change}{amount(new, study.unit)}" if new and result.mode.lifetime else ""
        names.append(shortened(label, max(16, 37 - len(service))) + service)
    return names


def ranking_tab(study: Study) -> list[Block]:
    table = ResultTable(
        "scenarios",
        "Scenarios, most critical first",
        [
            Field("Failure mode"),
            Field("Deciding outcome"),
            Field(f"Accepted ({study.per_unit})", frequency_text),
            Field(f"With the layers ({study.per_unit})", frequency_text),
            Field(f"And maintenance ({study.per_unit})", frequency_text),
            Field("Required PFD"),
            Field("Level"),
            Field("Result"),
        ],
        [
            [
                label,
                mode.governing.name,
                mode.governing.accepted,
                mode.governing.frequency,
                mode.governing.frequency * mode.achieved_pfd,
                mode.required_pfd if math.isfinite(mode.required_pfd) else None,
                sil_text(mode.required_pfd),
                mode.category,
            ]
            for label, mode in study.ranked
        ],
        caption="The required PFD is the share of failures that maintenance may let through.",
    )
    return [_sil_chart(study), table]


def _sil_chart(study: Study) -> Chart:
    shown = study.ranked[:_MOST_LANES]
    names = [shortened(label, 44) for label, _ in shown]
    required = np.array([mode.required_pfd for _, mode in shown])
    achieved = np.array([mode.achieved_pfd for _, mode in shown])
    span = (min(10.0 ** -(HIGHEST_SIL + 1), float(required.min())) / 8, 10.0)
    marks = [
        Points(
            title,
            np.clip(values, span[0] * 1.2, span[1] / 1.2),
            np.arange(len(shown)),
            colour,
            symbol,
            12,
            hover=[f"{name}\n{title}: {number(value)}" for name, value in zip(names, values, strict=True)],
        )
        for title, values, colour, symbol in (
            ("Required", required, 1, _STAGES[1][2]),
            ("Reached by maintenance", achieved, 0, _STAGES[2][2]),
        )
    ]
    edges = [span[1], *(10.0**-power for power in range(HIGHEST_SIL + 2)), span[0]]
    zones = [
        Zone("x", low, high, "muted" if band % 2 else "faint", sil_text(high / 2))
        for band, (high, low) in enumerate(pairwise(edges))
    ]
    return Chart(
        "sil",
        "How good maintenance must be",
        Axis("Share of failures let through (PFD)", "log", range=span),
        Axis(categories=names),
        marks,
        zones=zones,
        caption="Maintenance is good enough where its diamond is on or to the left of the required circle."
        + (f" These are the {len(shown)} most critical." if len(shown) < len(study.ranked) else ""),
    )


def _span(values: np.ndarray, accepted: float) -> tuple[float, float]:
    """Room around the values and the accepted level, but at most eight decades below that level."""
    lowest = float(values[values > 0].min(initial=accepted))
    return max(lowest / 4, accepted * 1e-8), max(float(values.max()), accepted) * 2.5
