"""An analysis's settings as a class, so that each is declared once and mypy knows its name and type.

class ReserveSettings(Settings):
    reserve: float = setting("Reserve", "number", unit="%", default="10")
    currency: str = shared(CURRENCY)

``ReserveSettings.declared()`` goes to the Analysis, and ``ReserveSettings.of(case).reserve`` is 0.1.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from typing import Any, Self

from dashboard.analyses.framework.description import Case, Setting
from dashboard.tables.numerals import rescaled
from dashboard.tables.spec import Kind
from dashboard.tables.values import in_percent


def setting(label: str, kind: Kind = "text", **details: Any) -> Any:
    """Declares a Setting, which takes the name of the attribute."""
    return Setting("", label, kind, **details)


def shared(declared: Setting, **changes: Any) -> Any:
    """Declares a setting that is worded elsewhere."""
    return replace(declared, **changes)


class Settings:
    """The typed values of one case. Every percentage is a share here, however it is written."""

    @classmethod
    @cache
    def declared(cls) -> tuple[Setting, ...]:
        """In the order of the class bodies, the bases from left to right first."""
        inherited = [each for base in cls.__bases__ if issubclass(base, Settings) for each in base.declared()]
        own = [replace(value, name=name) for name, value in vars(cls).items() if isinstance(value, Setting)]
        return tuple({each.name: each for each in (*inherited, *own)}.values())

    @classmethod
    def of(cls, case: Case) -> Self:
        typed = cls()
        for declared in cls.declared():
            value = case.settings[declared.name]
            vars(typed)[declared.name] = _as_share(value) if in_percent(declared) else value
        return typed

    def __setattr__(self, name: str, value: Any) -> None:
        raise AttributeError(f"Settings are read-only: {name}")


def _as_share(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {key: _as_share(entry) for key, entry in value.items()}
    if isinstance(value, tuple):
        return tuple(map(_as_share, value))
    return rescaled(value, 0.01) if isinstance(value, int | float) else value
