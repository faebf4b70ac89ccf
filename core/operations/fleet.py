"""From one vehicle's availability to the fleet's, with vehicles independent of one another."""

from __future__ import annotations

import math
from bisect import bisect_left

from scipy.special import betainc, betaincinv

from core.checks import whole, within

LARGEST_FLEET = 10_000_000


def system_availability(availability: float, fleet_size: int, vehicles_needed: int) -> float:
    """The binomial chance that at least ``vehicles_needed`` of ``fleet_size`` are available.

    Args:
        availability: One vehicle's share of time available, from 0 to 1.
        fleet_size: Vehicles in the fleet.
        vehicles_needed: Vehicles that must be available at once.

    >>> round(system_availability(0.9, fleet_size=2, vehicles_needed=1), 6)
    0.99
    """
    within(availability, 0, 1, "availability")
    whole(fleet_size, 0, math.inf, "fleet_size")
    whole(vehicles_needed, 1, LARGEST_FLEET, "vehicles_needed")
    if vehicles_needed > fleet_size:
        return 0.0
    return float(betainc(vehicles_needed, fleet_size - vehicles_needed + 1, availability))


def availability_for(confidence: float, fleet_size: int, vehicles_needed: int) -> float:
    """The vehicle availability at which the system availability is ``confidence``."""
    return float(betaincinv(vehicles_needed, fleet_size - vehicles_needed + 1, confidence))


def fleet_size_for(confidence: float, availability: float, vehicles_needed: int) -> int | None:
    """The smallest fleet whose system availability reaches ``confidence``, if there is one.

    Args:
        confidence: The chance of having enough vehicles, from 0 to 1.
        availability: One vehicle's share of time available, from 0 to 1.
        vehicles_needed: Vehicles that must be available at once.

    >>> fleet_size_for(confidence=0.99, availability=0.9, vehicles_needed=16)
    22
    """
    within(confidence, 0, 1, "confidence")
    sizes = range(whole(vehicles_needed, 1, LARGEST_FLEET, "vehicles_needed"), LARGEST_FLEET + 1)
    position = bisect_left(
        sizes, confidence, key=lambda size: system_availability(availability, size, vehicles_needed)
    )
    return sizes[position] if position < len(sizes) else None
