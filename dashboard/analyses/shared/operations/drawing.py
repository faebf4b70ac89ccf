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


def risk_zones(limits: Limits) -> list[Zone]:
    """The three categories along the x axis; equal limits leave no tolerable zone."""
    zones = [
        Zone("x", None, limits.acceptable, Category.ACCEPTABLE),
        Zone("x", limits.acceptable, limits.tolerable, Category.TOLERABLE),
        Zone("x", limits.tolerable, None, Category.UNACCEPTABLE),
    ]
    return zones if limits.acceptable < limits.tolerable else zones[::2]
