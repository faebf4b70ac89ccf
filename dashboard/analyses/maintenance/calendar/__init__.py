"""The plan as a dated calendar, with its workshop load, likely failures and spare parts."""

from dashboard.analyses.maintenance.calendar.inputs import RENEWALS, VEHICLES, CalendarSettings
from dashboard.analyses.maintenance.calendar.public_holidays import country_of_currency
from dashboard.analyses.maintenance.calendar.tab import calendar_blocks

KEY = "calendar"
TABLES = (VEHICLES, RENEWALS)
SETTINGS = CalendarSettings.declared()

__all__ = ["KEY", "SETTINGS", "TABLES", "calendar_blocks", "country_of_currency"]
