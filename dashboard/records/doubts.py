"""What the files leave open, with the answer that is used until the user gives another."""

from __future__ import annotations

from dataclasses import dataclass

from dashboard.tables import Choice


@dataclass(frozen=True)
class Doubt:
    text: str  # a short question, which labels the control
    setting: str  # that answers it
    key: str = ""  # the entry, of a keyed setting
    choices: tuple[Choice, ...] = ()  # by default the setting's own
    proposed: str | tuple[str, ...] = ""  # the answer in use
