"""The analyses, in menu order. Each is imported on first use, so that a command loads only its own."""

from __future__ import annotations

from dataclasses import dataclass, replace
from importlib import import_module

from dashboard.analyses.framework.description import Analysis


@dataclass(frozen=True)
class Entry:
    name: str  # in addresses and in stored scenarios: never change one
    title: str
    question: str
    icon: str
    module: str  # under dashboard.analyses; it defines ANALYSIS
    commands: tuple[str, ...]
    model: str  # analyses with one model share their inputs

    def load(self) -> Analysis:
        return import_module(f"dashboard.analyses.{self.module}").ANALYSIS


CATALOGUE = {
    entry.name: entry
    for entry in (
        Entry(
            "fleet-data",
            "Fleet data",
            "What do our own records say?",
            "database",
            "fleet_data",
            ("overview", "lifetimes", "states"),
            "fleet-data",
        ),
        Entry(
            "maintenance",
            "Maintenance plan",
            "Which parts should be serviced, and how often?",
            "wrench-adjustable",
            "maintenance",
            ("plan",),
            "maintenance",
        ),
        Entry(
            "flat-rate",
            "Service flat rate",
            "What should the service contract cost?",
            "receipt",
            "flat_rate",
            ("flat-rate",),
            "flat-rate",
        ),
        Entry(
            "risk",
            "Operating risk",
            "Is our operating risk acceptable?",
            "speedometer2",
            "risk",
            ("risk",),
            "operations",
        ),
        Entry(
            "strategies",
            "Strategy",
            "Which measures and ways of working should we choose?",
            "signpost-split",
            "strategies",
            ("strategies",),
            "operations",
        ),
        Entry(
            "protection",
            "Protection layers",
            "How good must maintenance be to keep a critical event rare enough?",
            "shield-check",
            "protection",
            ("protection",),
            "protection",
        ),
        Entry(
            "forecast",
            "Forecast",
            "Where will the fleet be in the next hours, and what would a change do?",
            "graph-up",
            "forecast",
            ("forecast",),
            "forecast",
        ),
    )
}

# It joins two pages, so it has none of its own.
_ADVISE = replace(
    CATALOGUE["maintenance"],
    question="What should we change, going by our own work orders?",
    module="transfers.advise",
    commands=("advise",),
)
COMMANDS = {command: entry for entry in (_ADVISE, *CATALOGUE.values()) for command in entry.commands}
