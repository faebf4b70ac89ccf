"""The words in which a log is spoken of. A log of delays holds incidents, and not repairs."""

from __future__ import annotations

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from dashboard.analyses.fleet_data.overview import Overview
from dashboard.report import Amount, Field, Money
from dashboard.report.formatting import about, shortened, titled
from dashboard.report.quantities import Decimals
from dashboard.tables import normalise

NO_GROUP = "In no group"
WHOLE = Decimals(0)
_DELAY = re.compile(r"delay|opozn|spozn")
_LONG_LOG = 24  # months, from which years say enough


@dataclass(frozen=True)
class Terms:
    of_delays: bool
    currency: str
    period: str  # such as "from 2021 to 2026"

    @classmethod
    def of(cls, overview: Overview) -> Terms:
        fleet, scope = overview.fleet, overview.scope
        headers = fleet.ledger.headers("downtime") or fleet.ledger.all_headers
        delays = any(_DELAY.search(normalise(header)) for header in headers)
        of_workshop = fleet.has("cost") or fleet.groups_from == "text" or fleet.orders["planned"].any()
        period = period_text(*(np.datetime64(int(day), "D") for day in scope.span)) if scope.dated else ""
        return cls(delays and not of_workshop, fleet.currency, period or "on record")

    @property
    def repair(self) -> str:
        return "incident" if self.of_delays else "repair"

    @property
    def repairs(self) -> str:
        return "incidents" if self.of_delays else "repairs"

    @property
    def failures(self) -> str:
        return "incidents" if self.of_delays else "failures"

    def name(self, measure: str) -> str:
        """As it stands in a sentence."""
        return {
            "repairs": self.repairs,
            "cost": "repair cost",
            "total_cost": "cost of all work",
            "downtime_hours": "delay" if self.of_delays else "downtime",
        }[measure]

    def unit(self, measure: str) -> str:
        return {"repairs": "", "downtime_hours": "hours"}.get(measure, self.currency)

    def title(self, measure: str) -> str:
        return titled(self.name(measure).capitalize(), self.unit(measure))

    def field(self, measure: str) -> Field:
        return Field(self.title(measure), WHOLE)

    def amount(self, measure: str, value: float) -> Amount | Money:
        if measure in ("cost", "total_cost"):
            return Money(value, self.currency, show=about)
        return Amount(value, self.unit(measure) or self.repairs, about)

    def range(self, measure: str, low: float, high: float) -> str:
        return f"{span_text(measure, low, high)} {self.amount(measure, 2).shown_unit}".strip()


def span_text(measure: str, low: float, high: float) -> str:
    """The ends of a range are rough, so they have two digits. A count has no fraction."""
    ends = (round(low), round(high)) if measure == "repairs" else (low, high)
    return " to ".join(about(end, 2) for end in ends)


def group_name(group: str, most: int = 40) -> str:
    return shortened(group, most) or NO_GROUP


def month_name(month: np.datetime64) -> str:
    return f"{pd.Timestamp(month):%B %Y}"


def period_text(first: np.datetime64, last: np.datetime64) -> str:
    start, end = pd.Timestamp(first), pd.Timestamp(last)
    months = 12 * (end.year - start.year) + end.month - start.month + 1
    if months == 1:
        return f"in {month_name(first)}"
    if months == 12 and start.year == end.year:
        return f"in {start.year}"
    if start.year == end.year:
        return f"from {start:%B} to {month_name(last)}"
    if months > _LONG_LOG:
        return f"from {start.year} to {end.year}"
    return f"from {month_name(first)} to {month_name(last)}"
