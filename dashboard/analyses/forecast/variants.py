"""From the tables to one rate model for each variant."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

from core import InputError
from core.forecast import Change, Lever, Rate, RateModel, apply_changes
from dashboard.analyses.forecast import tables
from dashboard.analyses.forecast.tables import MOST_VARIANTS, TODAY
from dashboard.analyses.framework.description import Case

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
    rates = list(map(Rate, frame["from"].tolist(), frame["to"].tolist(), frame["rate"].tolist()))
    spreads = {
        row["state"]: row["spread"]
        for row in case.tables["states"].records()
        if row["spread"] is not None and row["state"] in states
    }
    models: dict[str, RateModel] = {}
    for name, items in _grouped(frame["variant"].tolist(), "rates", MOST_VARIANTS).items():
        with _among(items):
            models[name] = RateModel.from_rates([rates[item] for item in items], states).with_spreads(spreads)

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
