"""Chart parts that both analyses use."""

from __future__ import annotations

from core import Category
from core.operations import Limits
from dashboard.report import Zone


def risk_zones(limits: Limits, across: tuple[float, float] | None = None) -> list[Zone]:
    """The three categories along the x axis; equal limits leave no tolerable zone."""
    zones = [
        Zone("x", None, limits.acceptable, Category.ACCEPTABLE, across=across),
        Zone("x", limits.acceptable, limits.tolerable, Category.TOLERABLE, across=across),
        Zone("x", limits.tolerable, None, Category.UNACCEPTABLE, across=across),
    ]
    return zones if limits.acceptable < limits.tolerable else zones[::2]
