"""Drafts, scenarios and uploads, in SQLite or PostgreSQL."""

from dashboard.storage.database import StorageError
from dashboard.storage.drafts import KEEP, Draft
from dashboard.storage.scenarios import Conflict, Scenario, Summary
from dashboard.storage.store import Store, open_store
from dashboard.storage.workspaces import LOCAL, Quotas, Visitor

__all__ = [
    "KEEP",
    "LOCAL",
    "Conflict",
    "Draft",
    "Quotas",
    "Scenario",
    "StorageError",
    "Store",
    "Summary",
    "Visitor",
    "open_store",
]
