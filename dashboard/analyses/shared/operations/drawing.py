"""Chart parts that both analyses use."""

from __future__ import annotations

from core import Category
from core.operations import Limits
from dashboard.report import Zone
from dashboard.report.charts import Symbol

SYMBOLS: dict[Category, Symbol] = {
    Category.ACCEPTABLE: "circle",
    Category.TOLERABLE: "triangle",
    Category.UNACCEPTABLE: "cross",
}


def risk_zones(limits: Limits, label: str = "") -> list[Zone]:
    """The three categories along the x axis; equal limits leave no tolerable zone."""
    edges = (None, limits.acceptable, limits.tolerable, None)
    zones = [
        Zone("x", low, high, category, label.format(category=category))
        for category, low, high in zip(Category, edges, edges[1:], strict=False)
    ]
    return zones if limits.acceptable < limits.tolerable else zones[::2]
