"""The environment variables that govern access."""

from __future__ import annotations

import os
import re
from typing import Literal

from core import InputError

Mode = Literal["local", "team", "private"]


def url_prefix() -> str:
    """``/``, or a path such as ``/fleet/``."""
    parts = [part for part in os.environ.get("FLEETRISK_URL_PREFIX", "").strip().split("/") if part]
    if not all(re.fullmatch(r"[\w~-][\w.~-]*", part, re.ASCII) for part in parts):
        raise InputError("FLEETRISK_URL_PREFIX is not a plain path.", "Set it to one such as /fleet/.")
    return "/" + "".join(f"{part}/" for part in parts)


def team_password() -> str:
    return os.environ.get("FLEETRISK_PASSWORD", "")


def proxy_count() -> int:
    """How many proxies stand in front. Only their X-Forwarded headers are believed."""
    text = os.environ.get("FLEETRISK_PROXIES", "").strip() or "0"
    if not re.fullmatch("[0-9]", text):
        raise InputError("FLEETRISK_PROXIES is not a count of proxies.", "Set it to one such as 1.")
    return int(text)


def choose_mode(*, loopback: bool) -> Mode:
    if team_password():
        return "team"
    return "local" if loopback and not proxy_count() else "private"
