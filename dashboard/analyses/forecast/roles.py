"""Which states count as running, as repairs and as breaks, and what the three quick changes do to them."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from core.forecast import RateModel
from dashboard.analyses.forecast.inputs import ForecastSettings
from dashboard.analyses.forecast.tables import FEWER, LOWER, SHORTER

ROLES_TITLE = "What each state counts as"

_REPAIR = re.compile(
    r"repair|workshop|breakdown|broken|fault|fail|defect|\bdown\b|collision"
    r"|napraw|warsztat|awari|uszkodz|usterk|remont|kolizj|niezdatn|niesprawn"
)
_BREAK = re.compile(
    r"wait|\bbreaks?\b|idle|park|stand-?by|layover|reserve|depot|pause"
    r"|oczekiw|post[oó]j|przest[oó]j|przerw|rezerw|zajezdni"
)
_RUNNING = re.compile(
    r"\b(running|in service|on route|driving|operating|working|in use|^up\b"
    r"|jazd|kurs|prac|w ruchu|na trasie|na linii|u[zż]ytkowani|realizacj)"
)
_NEGATED = re.compile(r"\b(not|non|nie|no)\b")


@dataclass(frozen=True)
class Roles:
    running: tuple[str, ...]
    repairs: tuple[str, ...]
    breaks: tuple[str, ...]
    running_is_a_guess: bool  # nothing but its place in the table marks it


def assign_roles(states: Sequence[str], settings: ForecastSettings) -> Roles:
    """The user's choices, with guesses from the names for what is left open."""
    running, repairs, breaks = (
        tuple(state for state in states if state in chosen)
        for chosen in (settings.running, settings.repairs, settings.breaks)
    )

    def named(pattern: re.Pattern[str], *taken: str) -> tuple[str, ...]:
        return tuple(state for state in states if state not in taken and pattern.search(state.casefold()))

    repairs = repairs or named(_REPAIR, *running, *breaks)
    breaks = breaks or named(_BREAK, *running, *repairs)
    running = running or named(_RUNNING, *repairs, *breaks, *named(_NEGATED))
    other = [state for state in states if state not in (*repairs, *breaks)]
    return Roles(running or tuple((other or states)[:1]), repairs, breaks, running_is_a_guess=not running)


def named_as_repairs(states: Sequence[str]) -> list[str]:
    return [state for state in states if _REPAIR.search(state.casefold())]


def without_breaks(available: Sequence[str]) -> list[str]:
    """A parked vehicle is available, but it is not running."""
    return [state for state in available if not _BREAK.search(state.casefold())] or list(available)


def in_percent(share: float) -> float:
    return round(100 * share, 10)


def quick_changes(model: RateModel, roles: Roles, settings: ForecastSettings) -> list[dict[str, Any]]:
    """The sliders, spelled out as rows of the changes table."""
    rows = []
    repair = np.isin(model.states, roles.repairs)
    if percent := in_percent(settings.fewer_faults):
        for source in np.flatnonzero(~repair):
            exits = model.rates[source] > 0
            # Where every way out is a fault, no other move can take up the share, so the stay grows instead.
            change = FEWER if (exits & ~repair).any() else LOWER
            rows += [
                {"change": change, "state": model.states[source], "to": model.states[to], "percent": percent}
                for to in np.flatnonzero(exits & repair)
            ]
    for states, share in ((roles.repairs, settings.faster_repairs), (roles.breaks, settings.shorter_breaks)):
        if percent := in_percent(share):
            rows += [{"change": SHORTER, "state": state, "to": "", "percent": percent} for state in states]
    return rows
