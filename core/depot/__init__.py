"""A maintenance plan at work in a depot: dated visits, the workshop's load and the spare parts."""

from core.depot.calendar import Calendar, Visit
from core.depot.failures import LikelyFailures, likely_failures
from core.depot.scheduling import schedule
from core.depot.spares import PartDemand, spare_parts
from core.depot.vehicles import Vehicle, staggered_fleet
from core.depot.workshop import Workshop

__all__ = [
    "Calendar",
    "LikelyFailures",
    "PartDemand",
    "Vehicle",
    "Visit",
    "Workshop",
    "likely_failures",
    "schedule",
    "spare_parts",
    "staggered_fleet",
]
