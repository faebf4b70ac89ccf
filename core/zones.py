"""The three risk categories that every analysis uses."""

from __future__ import annotations

from collections.abc import Iterable
from enum import StrEnum

__all__ = ["Category"]


class Category(StrEnum):
    """Risk categories, from best to worst."""

    ACCEPTABLE = "acceptable"
    TOLERABLE = "tolerable"
    UNACCEPTABLE = "unacceptable"

    @property
    def rank(self) -> int:
        """0 for acceptable, 1 for tolerable, 2 for unacceptable."""
        return list(Category).index(self)

    @staticmethod
    def worst(categories: Iterable[Category]) -> Category:
        """The worst of the ``categories``; acceptable where there are none."""
        return max(categories, key=lambda category: category.rank, default=Category.ACCEPTABLE)
