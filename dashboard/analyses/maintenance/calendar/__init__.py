"""What happens on Monday? The plan as a dated calendar, with its workshop load and spare parts."""

from dashboard.analyses.maintenance.calendar.inputs import SETTINGS, VEHICLES
from dashboard.analyses.maintenance.calendar.tab import calendar_blocks

KEY = "calendar"
TABLES = (VEHICLES,)

__all__ = ["KEY", "SETTINGS", "TABLES", "calendar_blocks"]
