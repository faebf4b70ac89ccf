"""A fleet's files as orders and vehicles. Every analysis may read this package, and it reads no analysis."""

from dashboard.records.causes import SET_APART, Cause
from dashboard.records.doubts import Doubt
from dashboard.records.fleet import FleetRecords
from dashboard.records.order_log import read_fleet
from dashboard.records.reading import Reading
from dashboard.records.rows import Records, kind_of

__all__ = ["SET_APART", "Cause", "Doubt", "FleetRecords", "Reading", "Records", "kind_of", "read_fleet"]
