"""Reports as files. Each name is imported on first use, so that a command does not load a slide writer."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from dashboard.exports.comparing import Comparison, compare
    from dashboard.exports.document import Subject
    from dashboard.exports.files import cells_csv, download_bytes, table_csv, template_workbook
    from dashboard.exports.formats import MEDIA_TYPES, export, export_briefing
    from dashboard.exports.reupload import read_exported, read_workbook_inputs
    from dashboard.exports.storyline import briefing, story

__all__ = [
    "MEDIA_TYPES",
    "Comparison",
    "Subject",
    "briefing",
    "cells_csv",
    "compare",
    "download_bytes",
    "export",
    "export_briefing",
    "read_exported",
    "read_workbook_inputs",
    "story",
    "table_csv",
    "template_workbook",
]


def __getattr__(name: str) -> Any:
    for module in (
        ("files", "reupload", "document", "storyline", "comparing", "formats") if name in __all__ else ()
    ):
        if found := vars(import_module(f"{__name__}.{module}")).get(name):
            return found
    raise AttributeError(name)
