"""Free text into vehicle systems, by a dictionary of English and Polish and by the user's own rules."""

from dashboard.records.grouping.groups import (
    Grouping,
    ReadTexts,
    group_texts,
    is_free_text,
    read_texts,
    regroup,
)
from dashboard.records.grouping.rules import GroupRules
from dashboard.records.grouping.suggestions import Suggestion, suggest_groups

__all__ = [
    "GroupRules",
    "Grouping",
    "ReadTexts",
    "Suggestion",
    "group_texts",
    "is_free_text",
    "read_texts",
    "regroup",
    "suggest_groups",
]
