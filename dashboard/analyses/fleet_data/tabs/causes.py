"""Why the work was done: failures, planned work, accidents, and the file's own reasons."""

from __future__ import annotations

from collections.abc import Callable

import pandas as pd

from dashboard.analyses.fleet_data.overview import Overview
from dashboard.analyses.fleet_data.terms import WHOLE, Terms
from dashboard.records import Cause
from dashboard.report import Block, Field, ResultTable
from dashboard.report.formatting import percent, titled

_CAUSES = {
    Cause.FAILURE: "Failures",
    Cause.WORN: "Worn parts",
    Cause.PLANNED: "Planned work",
    Cause.INSPECTION: "Inspections",
    Cause.ACCIDENT: "Accidents",
    Cause.VANDALISM: "Vandalism",
    Cause.OTHER: "Other work",
}
_PLANNED = "Planned work makes up {orders} of the orders."
_PLANNED_AND_COST = "Planned work makes up {orders} of the orders and {cost} of the cost."
_NONE_PLANNED = "No order is marked as planned, so the log may hold only part of the work."


def has_causes(overview: Overview) -> bool:
    return len(overview.causes) > 1 or _has_reasons(overview)


def causes_tab(overview: Overview, terms: Terms) -> list[Block]:
    names = {str(cause): name for cause, name in _CAUSES.items()} | {"failure": terms.failures.capitalize()}
    caption = f"{_planned(overview)} Cancelled orders are left out."
    blocks: list[Block] = [_table(terms, "Cause", overview.causes, names.__getitem__, caption)]
    if _has_reasons(overview):
        caption = f"The {terms.repairs}, in the file's own words."
        blocks.append(_table(terms, "Reason", overview.reasons, lambda n: n or "Not stated", caption))
    return blocks


def _has_reasons(overview: Overview) -> bool:
    return len(overview.reasons.drop("", errors="ignore")) > 1


def _planned(overview: Overview) -> str:
    if overview.planned_share is None:
        return _NONE_PLANNED
    orders, share = overview.scope.orders, percent(overview.planned_share, 0)
    planned, total = orders["cost"][orders["planned"]].sum(), orders["cost"].sum()
    if 0 < planned <= total:
        return _PLANNED_AND_COST.format(orders=share, cost=percent(planned / total, 0))
    return _PLANNED.format(orders=share)


def _table(
    terms: Terms, by: str, sums: pd.DataFrame, name: Callable[[str], str], caption: str
) -> ResultTable:
    titles = {
        "repairs": "Orders",
        "cost": titled("Cost", terms.currency),
        "downtime_hours": terms.title("downtime_hours"),
    }
    measures = [measure for measure in titles if sums[measure].any()]
    fields, columns = [Field(by)], [[*map(name, sums.index), "All"]]
    for measure in measures:
        total = sums[measure].sum().item()
        amounts = [*sums[measure].tolist(), total]
        fields += [
            Field(titles[measure], WHOLE),
            Field(f"Share of {titles[measure].split()[0].lower()}", percent),
        ]
        columns += [amounts, [value / total if total > 0 else None for value in amounts]]
    return ResultTable(
        f"{by.lower()}s", f"By {by.lower()}", fields, list(zip(*columns, strict=True)), caption
    )
