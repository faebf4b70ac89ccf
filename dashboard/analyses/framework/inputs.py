"""The inputs of an analysis as the user left them, valid or not. Drafts and scenarios store exactly this."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from typing import Any

from core import InputError
from dashboard.tables.spec import Cells

# Text as typed; a list of texts for a setting with many values; a dict of either for a keyed setting.
SettingText = str | Sequence[str] | Mapping[str, str | Sequence[str]]


@dataclass(frozen=True)
class FileRef:
    """A records file, kept whole. ``key`` is a stored upload's key, or ``example:<file name>``."""

    name: str
    key: str


@dataclass(frozen=True)
class Inputs:
    tables: Mapping[str, Sequence[Cells]] = field(default_factory=dict)
    settings: Mapping[str, SettingText] = field(default_factory=dict)  # absent or empty means the default
    files: Sequence[FileRef] = ()
    example: str = ""  # the key of the example that these inputs are, or grew from
    origin: str = ""  # where they came from otherwise: a file name, a scenario, another page

    def with_table(self, name: str, rows: Sequence[Cells]) -> Inputs:
        return replace(self, tables={**self.tables, name: rows})

    def with_settings(self, **settings: SettingText) -> Inputs:
        return replace(self, settings={**self.settings, **settings})

    def to_json(self) -> dict[str, Any]:
        return {
            "tables": {name: [dict(row) for row in rows] for name, rows in self.tables.items()},
            "settings": dict(self.settings),
            "files": [asdict(file) for file in self.files],
            "example": self.example,
            "origin": self.origin,
        }

    @classmethod
    def from_json(cls, stored: Any) -> Inputs:
        """Checks the shape, since an imported file or a browser can hold anything."""
        try:
            inputs = cls(
                tables=dict(stored.get("tables", {}).items()),
                settings=dict(stored.get("settings", {}).items()),
                files=tuple(FileRef(file["name"], file["key"]) for file in stored.get("files", ())),
                example=stored.get("example", ""),
                origin=stored.get("origin", ""),
            )
            sound = (
                all(isinstance(rows, list) for rows in inputs.tables.values())
                and all(_texts(row.values()) for rows in inputs.tables.values() for row in rows)
                and all(_is_setting(value) for value in inputs.settings.values())
                and all(_texts((file.name, file.key)) for file in inputs.files)
                and _texts((inputs.example, inputs.origin))
            )
        except (AttributeError, KeyError, TypeError):
            sound = False
        if not sound:
            raise InputError("These inputs are damaged.", "Use a file as FleetRisk wrote it.")
        return inputs


def _texts(values: Any) -> bool:
    return all(isinstance(value, str) for value in values)


def _is_setting(value: Any, keyed: bool = True) -> bool:
    if isinstance(value, dict):
        return keyed and all(_is_setting(entry, keyed=False) for entry in value.values())
    return isinstance(value, str) or (isinstance(value, list | tuple) and _texts(value))
