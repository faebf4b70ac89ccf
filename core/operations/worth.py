"""What each measure buys, and the price up to which it pays."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

from core.operations.measures import Measure, check_measures
from core.operations.process import Process
from core.operations.requirements import Requirements
from core.operations.risk import assess_risk


@dataclass(frozen=True)
class MeasureWorth:
    """The difference that one measure makes. Money and events are the whole fleet's, a year.

    Attributes:
        name: The measure's.
        yearly_cost: What it costs.
        pays_up_to: The income that it adds before its own cost: its break-even price.
        risk_removed: The fall in total risk.
        events_avoided: The fall in the events of its hazards.
        availability_gained: The rise in one vehicle's share of time available.
    """

    name: str
    yearly_cost: float
    pays_up_to: float
    risk_removed: float
    events_avoided: float
    availability_gained: float


def measure_worths(
    process: Process,
    requirements: Requirements,
    measures: Sequence[Measure],
    strategy: Mapping[str, str] | None = None,
    funded: Collection[str] = (),
) -> tuple[MeasureWorth, ...]:
    """Compares the fleet with and without each measure, all else being equal.

    Args:
        process: The model.
        requirements: Gives the fleet size.
        measures: Those on offer.
        strategy: State -> option. States left out work as today.
        funded: The names of the measures in place, which leave less for another on the same hazard to save.

    >>> from core.operations import WorkGroup, process_from_work
    >>> process = process_from_work([WorkGroup("Doors", 10, 0, 3000)], vehicle_hours=8760)
    >>> (worth,) = measure_worths(process, Requirements(), [Measure("New drives", "Doors", less_often=0.1)])
    >>> round(worth.pays_up_to), round(worth.events_avoided, 2)
    (3000, 1.0)
    """
    offer, hours = check_measures(process, measures), requirements.vehicle_hours
    in_place = assess_risk(process, requirements, strategy, [row for row in measures if row.name in funded])
    worths = []
    for name, cost in zip(offer.names, offer.costs.tolist(), strict=True):
        toggled = [row for row in measures if (row.name in funded) != (row.name == name)]
        other = assess_risk(process, requirements, strategy, toggled)
        before, after = (other, in_place) if name in funded else (in_place, other)
        rarer = {row.hazard for row in measures if row.name == name and row.less_often}
        avoided = sum(
            old.events_per_hour - new.events_per_hour
            for old, new in zip(before.hazards, after.hazards, strict=True)
            if old.hazard in rarer
        )
        worths.append(
            MeasureWorth(
                name,
                cost,
                pays_up_to=float(after.state_incomes.sum() - before.state_incomes.sum()) * hours,
                risk_removed=(before.total_risk - after.total_risk) * hours,
                events_avoided=avoided * hours,
                availability_gained=after.availability - before.availability,
            )
        )
    return tuple(worths)
