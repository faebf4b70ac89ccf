"""Transition counts and durations from a log of what each vehicle was doing."""

from core.state_log.visits import StateLog, StateSummary, Visits, visits_from_log

__all__ = ["StateLog", "StateSummary", "Visits", "visits_from_log"]
