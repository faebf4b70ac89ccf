"""What the user can set about the groups and the overview."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from dashboard.analyses.framework.settings import Settings, setting
from dashboard.records.grouping import GroupRules

_WORDS = "Separate words with commas. A * at the end of a word stands for any ending."


def _rule(label: str, **details: Any) -> Any:
    """It lasts when the files are replaced, and so applies to next month's export."""
    return setting(label, place="report", lasting=True, **details)


class GroupSettings(Settings):
    """The user's rules. Each is keyed by a group's name before any renaming."""

    group_name: Mapping[str, str] = _rule("Rename to", keyed=True, help="The name to show for a group.")
    group_merge: Mapping[str, str] = _rule(
        "Merge into", keyed=True, help="The group that a group's orders join."
    )
    group_split: Mapping[str, str] = _rule(
        "Split off by words",
        keyed=True,
        help=f"Each word takes its orders out of a group, into one of their own. {_WORDS}",
    )
    group_words: Mapping[str, str] = _rule(
        "Add words",
        keyed=True,
        help=f"An order with one of these words joins the group, whatever else it says. {_WORDS}",
    )
    new_group: tuple[str, ...] = _rule(
        "New groups", many=True, help="A word whose orders form a group of their own."
    )
    own_groups: str = _rule("Or start groups from your own words", option=False, help=_WORDS)

    @property
    def rules(self) -> GroupRules:
        return GroupRules.of(
            self.group_words,
            self.group_name,
            merges=self.group_merge,
            splits=self.group_split,
            new=(*self.new_group, self.own_groups),
        )


class OverviewSettings(GroupSettings):
    months: int = setting(
        "Look ahead",
        "integer",
        unit="months",
        default="12",
        minimum=1,
        maximum=60,
        place="report",
        help="How far the outlook reaches.",
    )
    segment: str = setting(
        "Show",
        place="report",
        placeholder="the whole fleet",
        help="One depot, type or department, written as depot=North.",
    )
    measure: str = setting("Measure", place="report", view=True, option=False)
    shown_group: str = setting("Group", place="report", view=True, option=False)
