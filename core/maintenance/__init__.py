"""How often to service each component: risk limits, nested intervals, and what the plan is worth."""

from core.maintenance.nesting import Nesting, cheapest_intervals

__all__ = ["Nesting", "cheapest_intervals"]
