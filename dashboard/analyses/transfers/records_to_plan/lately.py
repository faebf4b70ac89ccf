"""The plan's totals are long-run averages, so it says where the fleet has lately been far from them."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np
import pandas as pd

from core.failure_models import Assessment, Decision
from dashboard.analyses.shared.units import DAYS_A_YEAR
from dashboard.analyses.transfers.records_to_plan.costs import for_one_part
from dashboard.analyses.transfers.records_to_plan.vehicles import in_service
from dashboard.analyses.transfers.records_to_risk import RECENT_DAYS
from dashboard.records import Cause, FleetRecords
from dashboard.report.formatting import about, counted, percent

_NEARLY_A_YEAR = 330
_FAR_OFF = 0.25
# A few orders with stray late dates must not pass for a quiet year.
_BEFORE_STRAYS = 0.995

_FAILURES = (
    "The last year of the records has {seen}, and the plan counts on {expected} in a year as things "
    "are. Its totals may be too {side}."
)
_COSTS = (
    "In the last three years a repair cost {share} {more} than over all the records, whose means fill the "
    "plan. Its totals may be too {side}: enter today's costs where you know them."
)


def failures_lately(fleet: FleetRecords, assessed: list[Assessment], plan_type: str) -> Iterator[str]:
    times = np.concatenate([each.history.time[each.history.failed] for each in assessed])
    end = float(np.quantile(times, _BEFORE_STRAYS)) if len(times) else fleet.start
    days = min(end - fleet.start, DAYS_A_YEAR)
    if fleet.clock != "date" or days < _NEARLY_A_YEAR:
        return
    seen = int(((times > end - days) & (times <= end)).sum())
    rate = sum(each.per_vehicle * _rate_today(each) for each in assessed)
    expected = rate * days * len(in_service(fleet, plan_type))
    if _is_far_off(seen, expected, variance=expected):
        side = "low" if seen > expected else "high"
        yield _FAILURES.format(seen=counted(seen, "failure"), expected=about(expected, 2), side=side)


def costs_lately(jobs: pd.DataFrame) -> Iterator[str]:
    """Each repair is set against its own part's mean, so that another mix of parts is no change of price."""
    repairs = jobs[(jobs["cause"] == Cause.FAILURE) & (jobs["cost"] > 0) & jobs["day"].notna()]
    if repairs.empty:
        return
    recent = repairs["day"] > repairs["day"].quantile(_BEFORE_STRAYS) - pd.Timedelta(days=RECENT_DAYS)
    costs = repairs[["group"]].assign(cost=for_one_part(repairs, "cost"), recent=recent)
    parts = costs.groupby("group", observed=True)
    drawn = parts["recent"].sum()
    seen, expected = costs["cost"][recent].sum(), (drawn * parts["cost"].mean()).sum()
    # That of a sum drawn from each part's repairs without replacement.
    variance = (drawn * (1 - drawn / parts.size()) * parts["cost"].var()).sum()
    if _is_far_off(seen, expected, variance):
        more, side = ("more", "low") if seen > expected else ("less", "high")
        yield _COSTS.format(share=percent(abs(seen / expected - 1), 0), more=more, side=side)


def _is_far_off(seen: float, expected: float, variance: float) -> bool:
    return abs(seen - expected) > max(_FAR_OFF * expected, 3 * math.sqrt(variance)) > 0


def _rate_today(found: Assessment) -> float:
    model, interval = found.model, found.current_interval
    if interval and model.decision is not Decision.KEEP_TODAY:
        return float(model.expected_failures(interval)) / interval
    return model.failure_rate
