"""From the tables to one rate model for each variant."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np

from core import InputError
from core.forecast import Change, Lever, Rate, RateModel, apply_changes
from dashboard.analyses.forecast import tables
from dashboard.analyses.forecast.inputs import HOURS_OF_CHANCES, NUMBERS, ForecastSettings
from dashboard.analyses.forecast.tables import MOST_VARIANTS, TODAY
from dashboard.analyses.framework.description import Case
from dashboard.tables import Question

_MOST_STATES_WITH_CHANCES = 60
_LEVERS = {
    tables.SHORTER: (Lever.STAY, -1),
    tables.LONGER: (Lever.STAY, 1),
    tables.FEWER: (Lever.SHARE, -1),
    tables.MORE: (Lever.SHARE, 1),
    tables.LOWER: (Lever.RATE, -1),
    tables.HIGHER: (Lever.RATE, 1),
}


def state_names(case: Case) -> tuple[str, ...]:
    """Every state of any variant, in order of appearance."""
    return tuple(dict.fromkeys(case.tables["rates"].frame[["from", "to"]].to_numpy().ravel()))


def read_variants(case: Case) -> dict[str, RateModel]:
    """The variants of the rates table, then those of the changes table. All have the same states."""
    frame, states = case.tables["rates"].frame, state_names(case)
    if frame.empty:
        raise InputError("There are no rates.", "Add a row for each move between states.", table="rates")
    hours = [None if math.isnan(hour) else int(hour) for hour in frame["hour_of_day"].astype(float).tolist()]
    rates = list(map(Rate, frame["from"].tolist(), frame["to"].tolist(), frame["rate"].tolist(), hours))
    numbers = ForecastSettings.of(case).numbers
    spreads = {
        row["state"]: row["spread"]
        for row in case.tables["states"].records()
        if row["spread"] is not None and row["state"] in states
    }
    models: dict[str, RateModel] = {}
    for name, items in _grouped(frame["variant"].tolist(), "rates", MOST_VARIANTS).items():
        with _among(items):
            models[name] = _model([rates[item] for item in items], states, numbers).with_spreads(spreads)

    first = next(iter(models.values()))
    changes = case.tables["changes"].records()
    groups = _grouped([row["variant"] for row in changes], "changes", MOST_VARIANTS - len(models))
    for name, items in groups.items():
        if name in models:
            raise InputError(
                "The rates already have a variant of this name.",
                "Give the changed variant a name of its own.",
                table="changes",
                item=items[0],
                column="variant",
                value=name,
            )
        with _among(items):
            models[name] = changed(first, [changes[item] for item in items])
    return models


def _model(rates: Sequence[Rate], states: Sequence[str], numbers: str | None) -> RateModel:
    """Chances give themselves away: with those of staying, they add up to 1 for every state."""
    model = RateModel.from_rates(rates, states)
    table = model.rates + np.diag(diagonal(rates, states))
    sums = table.sum(axis=1)
    adds_up = any(np.allclose(sums[sums != 0], whole, rtol=0.02) for whole in (1, 100))
    if numbers is None and adds_up and (table.diagonal() > 0).any() and (table >= 0).all():
        raise Question(
            "These numbers add up to 100% for each state, so they look like chances and not like rates.",
            "Say over what time they hold.",
            "numbers",
            NUMBERS,
            table="rates",
        )
    if numbers not in HOURS_OF_CHANCES:
        return model
    if not adds_up or len(states) > _MOST_STATES_WITH_CHANCES:
        raise InputError(
            "Chances must add up to 1 for each state, with that of staying where it is, and can be given for "
            f"at most {_MOST_STATES_WITH_CHANCES} states.",
            "Correct the table, or say that it holds rates.",
            setting="numbers",
        )
    return RateModel.from_chances(states, table + np.diag(sums == 0), HOURS_OF_CHANCES[numbers])


def diagonal(rates: Sequence[Rate], states: Sequence[str]) -> list[float]:
    """The number given from each state to itself."""
    given = {rate.source: rate.per_hour for rate in rates if rate.source == rate.target}
    return [given.get(state, 0.0) for state in states]


def changed(model: RateModel, rows: Sequence[Mapping[str, Any]]) -> RateModel:
    """The model after these rows of the changes table."""
    changes = []
    for row in rows:
        lever, direction = _LEVERS[row["change"]]
        changes.append(Change(lever, row["state"], 1 + direction * row["percent"] / 100, row["to"]))
    return apply_changes(model, changes)


def unused_name(name: str, taken: Mapping[str, object]) -> str:
    candidates = (name, *(f"{name} {count}" for count in range(2, len(taken) + 2)))
    return next(candidate for candidate in candidates if candidate not in taken)


def _grouped(names: Sequence[str], table: str, most: int) -> dict[str, list[int]]:
    """The rows of each variant. An empty name continues the one above, as under a merged cell."""
    groups: dict[str, list[int]] = {}
    current = TODAY
    for item, name in enumerate(names):
        current = name or current
        groups.setdefault(current, []).append(item)
        if len(groups) > most:
            raise InputError(
                f"A forecast compares at most {MOST_VARIANTS} variants.",
                "Remove some, or save them as separate scenarios.",
                table=table,
                item=item,
                column="variant",
                value=name,
            )
    return groups


@contextmanager
def _among(items: Sequence[int]) -> Iterator[None]:
    """Turns a position within one variant into a position in the whole table."""
    try:
        yield
    except InputError as error:
        if error.item is not None:
            error.item = items[error.item]
        raise
