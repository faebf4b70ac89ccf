"""Checks of the plain arguments of public functions. Each refuses NaN."""

from __future__ import annotations

import math
from enum import StrEnum
from typing import Any, TypeVar

from core.errors import InputError

Option = TypeVar("Option", bound=StrEnum)


def one_of(options: type[Option], value: str, **place: Any) -> Option:
    """``place`` tells where the value stands, as in ``InputError``."""
    try:
        return options(value)
    except ValueError:
        remedy = f"Use one of: {', '.join(options)}."
        raise InputError("This choice is not known.", remedy, value=value, **place) from None


def within(value: float, least: float, most: float, setting: str) -> float:
    if not least <= value <= most:
        raise _out_of_range("a number", value, least, most, setting)
    return value


def whole(value: float, least: int, most: float, setting: str) -> int:
    if not (least <= value <= most and value % 1 == 0):
        raise _out_of_range("a whole number", value, least, most, setting)
    return int(value)


def _out_of_range(kind: str, value: float, least: float, most: float, setting: str) -> InputError:
    span = f" from {least:,.15g}" if least > -math.inf else ""
    span += f" to {most:,.15g}" if most < math.inf else " up" if span else ""
    return InputError("This value cannot be used.", f"Enter {kind}{span}.", setting=setting, value=value)
