"""Where a fleet will be in the hours ahead, and what a change would do."""

from core.forecast.changes import Change, Lever, apply_changes
from core.forecast.fleet import Forecast, forecast_fleet
from core.forecast.model import Rate, RateModel
from core.forecast.rhythm import daily_rhythm

__all__ = [
    "Change",
    "Forecast",
    "Lever",
    "Rate",
    "RateModel",
    "apply_changes",
    "daily_rhythm",
    "forecast_fleet",
]
