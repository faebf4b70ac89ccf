"""The process that a case describes: by states and transitions, or by its work orders."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from core import InputError
from core.operations import Process, StateOption, Transition, WorkGroup, build_process, process_from_work
from core.operations.process import SHARED
from core.operations.requirements import HOURS_PER_YEAR
from dashboard.analyses.shared.operations.settings import ModelSettings
from dashboard.analyses.shared.operations.tables import STATES, TRANSITIONS, WORK
from dashboard.tables.spec import Table

# What people write in the hazard column that is not the name of a hazard.
_HAZARD_WORDS = {
    **dict.fromkeys(("shared", "wspólny", "wspólne", "wspólna", "wspolny", "wspolne"), SHARED),
    **dict.fromkeys(("-", "–", "—", "no", "none", "n/a", "false", "nie", "brak"), ""),
}
_WIDEST_SPREAD = 1e6


@dataclass(frozen=True, eq=False)
class Source:
    """Spreads are standard deviations over means, by state."""

    process: Process
    duration_spreads: Mapping[str, float]
    cost_spreads: Mapping[str, float] = field(default_factory=dict)
    is_work: bool = False
    lacks_hours: bool = False  # some work orders have no downtime of their own
    lacks_cost: bool = False


def read_source(tables: Mapping[str, Table], settings: ModelSettings) -> Source:
    if not len(tables[WORK.name]):
        return _from_states(tables)
    if len(tables[STATES.name]):
        raise InputError(
            "There are both states and work orders, and only one of them can be the model.",
            "Empty one of the two tables.",
            table=WORK.name,
        )
    return _from_work(tables[WORK.name].records(), settings)


def _from_states(tables: Mapping[str, Table]) -> Source:
    spellings, rows = dict(_HAZARD_WORDS), tables[STATES.name].records()
    options = [
        StateOption(
            row["state"],
            row["mean_hours"],
            row["income_per_hour"] or 0.0,
            row["available"],
            # "Collision" and "collision" are one hazard; as two, each would get a share of the limits.
            spellings.setdefault(row["hazard"].casefold(), row["hazard"]),
            row["option"],
            row["name"],
        )
        for row in rows
    ]
    moves = tables[TRANSITIONS.name].frame
    keys = {option.state for option in options}
    sources, targets = (_as_spelt_in(keys, moves[name].tolist()) for name in ("from", "to"))
    process = build_process(options, list(map(Transition, sources, targets, moves["weight"].tolist())))
    if not process.available.any():
        raise InputError(
            "No state is marked as available.",
            "Write “yes” for each state in which a vehicle is working or ready to work.",
            table=STATES.name,
            item=0,
            column="available",
        )
    return Source(process, {row["state"]: _spread(row["std_hours"], row["mean_hours"]) for row in rows[::-1]})


def _as_spelt_in(keys: set[str], names: list[str]) -> list[str]:
    """Upper and lower case count only where they tell two states apart."""
    folded = {key.casefold(): key for key in keys}
    return [folded.get(name.casefold(), name) for name in names] if len(folded) == len(keys) else names


def _from_work(rows: list[dict[str, Any]], settings: ModelSettings) -> Source:
    if settings.fleet_size is None:
        raise InputError(
            "Work orders need the size of the fleet that they come from.", "Enter it.", setting="fleet_size"
        )
    groups = []
    for row in rows:
        hours = (settings.repair_hours or 0.0) if row["mean_hours"] is None else row["mean_hours"]
        cost = hours * (settings.downtime_cost or 0.0) if row["mean_cost"] is None else row["mean_cost"]
        groups.append(WorkGroup(row["group"], int(row["orders"]), hours, cost, bool(row["planned"])))
    vehicle_hours = settings.fleet_size * settings.years_covered * HOURS_PER_YEAR
    lacks_hours = any(row["mean_hours"] is None for row in rows)
    return Source(
        process_from_work(groups, vehicle_hours, settings.running_income or 0.0),
        {row["group"]: _spread(row["std_hours"], row["mean_hours"]) for row in rows},
        {row["group"]: _spread(row["std_cost"], row["mean_cost"]) for row in rows if row["mean_cost"]},
        is_work=True,
        lacks_hours=lacks_hours,
        lacks_cost=any(row["mean_cost"] is None for row in rows),
    )


def _spread(std: float | None, mean: float | None) -> float:
    return 1.0 if std is None or not mean else min(std / mean, _WIDEST_SPREAD)
