"""Faults that come back soon after a repair."""

from __future__ import annotations

import math

import numpy as np

from core.lifetimes.fleet import repeat_faults
from dashboard.analyses.fleet_data.study import LifeStudy
from dashboard.report import (
    Block,
    Control,
    Field,
    ResultTable,
    Toolbar,
)
from dashboard.report.formatting import number, percent, titled, with_unit


def repeat_window(study: LifeStudy, chosen: float | None) -> float:
    if chosen or study.unit == "days":
        return chosen or 7.0
    typical = [float(np.median(fits.data.times)) for fits in study.fits.values() if len(fits.data.times)]
    return float(f"{np.median(typical) / 10:.1g}") if typical else 1.0


def repeat_share(study: LifeStudy, within: float) -> float | None:
    failures = sum(fits.data.failures for fits in study.fits.values())
    repeats = sum(repeat_faults(fits.data, within) for fits in study.fits.values())
    return repeats / failures if failures else None


def repeat_blocks(study: LifeStudy, unit: str, within: float) -> list[Block]:
    rows = []
    for name, fits in study.fits.items():
        data = fits.data
        if data.failures:
            # With one constant rate, failures fall in proportion to the time spent at each age.
            window = math.floor(within) if data.resolution else within
            by_chance = float(np.minimum(data.times, window) @ data.counts / (data.times @ data.counts))
            repeats = repeat_faults(data, within)
            rows.append((name, data.failures, repeats, repeats / data.failures, by_chance))
    rows.sort(key=lambda row: -row[2])
    table = ResultTable(
        "repeats",
        f"Faults that came back within {with_unit(number(within), unit)}",
        [
            Field("Component"),
            Field("Failures at a known age"),
            Field("Repeat faults"),
            Field("Share", percent),
            Field("Share if failures were random", percent),
        ],
        rows,
        "A share well above the last column points to repairs that do not cure the fault.",
    )
    label = titled("A repeat fault comes within", unit)
    return [
        Toolbar([Control("repeat_within", label=label, value=f"{within:.12g}")]),
        *([table] if rows else []),
    ]
