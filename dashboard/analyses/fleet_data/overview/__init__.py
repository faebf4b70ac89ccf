"""The study of an event log that needs no fit: where the work goes, on which vehicles, and what is ahead."""

from dashboard.analyses.fleet_data.overview.history import Series
from dashboard.analyses.fleet_data.overview.scope import SEGMENT_KINDS, Scope
from dashboard.analyses.fleet_data.overview.study import Overview, overview_of

__all__ = ["SEGMENT_KINDS", "Overview", "Scope", "Series", "overview_of"]
