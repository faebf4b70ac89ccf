"""Each vehicle's last year beside that of its own type."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from core.overview import compare_with_peers
from dashboard.analyses.fleet_data.overview.scope import Scope

_GONE_FOR = 31  # days before the log's end


@dataclass(frozen=True, eq=False)
class Ranking:
    """``table`` has a row for each vehicle, the worst first and those that have left last."""

    table: pd.DataFrame  # cost and downtime are of the failures compared; total_cost is of all work, ever
    peers: str  # "type" or "department"; "" where all vehicles are compared with each other
    by_distance: bool
    since: float  # the start of the time compared, on the log's clock
    last_year: bool  # whether the log is longer than the year compared

    @cached_property
    def standing_out(self) -> pd.DataFrame:
        return self.table[self.table["stands_out"]]


def rank_vehicles(scope: Scope) -> Ranking:
    vehicles, orders = scope.vehicles, scope.orders
    first, last = scope.span
    exposure, in_fleet = vehicles["exposure"].to_numpy(float), np.ones(len(vehicles), bool)
    since = max(first, last - 364) if scope.dated else first
    if scope.dated:
        ends = vehicles["end"].to_numpy()
        exposure = np.minimum(exposure, (np.minimum(ends, last) - since + 1).clip(min=0))
        in_fleet = ends > last - _GONE_FOR
    peers = next((kind for kind in ("type", "department") if vehicles[kind].nunique() > 1), "")
    types = vehicles[peers].to_numpy(str) if peers else np.full(len(vehicles), "")
    failures = scope.by_vehicle(orders["failure"], since, last)
    cost, hours = (
        scope.by_vehicle(orders[column].to_numpy() * (orders["failure"].to_numpy() > 0), since, last)
        for column in ("cost", "downtime_hours")
    )
    exposure = exposure * (1 if scope.pace is None else scope.pace)
    found = compare_with_peers(failures, exposure, types)
    table = pd.DataFrame(
        {
            "peers": types,
            "failures": failures.astype(int),
            "expected": found.expected,
            "stands_out": found.stands_out & in_fleet,
            "cost": cost,
            "expected_cost": compare_with_peers(cost.clip(0), exposure, types).expected,
            "downtime_hours": hours,
            "total_cost": scope.by_vehicle(orders["cost"]),
            "in_fleet": in_fleet,
        },
        vehicles.index,
    )
    order = found.order[np.argsort(~in_fleet[found.order], kind="stable")]
    return Ranking(table.iloc[order], peers, scope.pace is not None, since, since > first)
