"""What happens on Monday? The plan as a dated calendar, with its workshop load and spare parts."""

from dashboard.analyses.maintenance.monday.inputs import SETTINGS, VEHICLES
from dashboard.analyses.maintenance.monday.tab import monday_blocks

KEY = "monday"
TABLES = (VEHICLES,)

__all__ = ["KEY", "SETTINGS", "TABLES", "monday_blocks"]
