"""Lines into orders. An order that mends two parts is still one order, of two jobs."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from core.lifetimes.life_data import Flags, Positions
from dashboard.records.by_key import highest, lowest, total
from dashboard.records.causes import Cause
from dashboard.records.doubts import Doubt
from dashboard.records.meanings import CAUSES
from dashboard.records.rows import Records
from dashboard.report.formatting import counted

_LONGEST_PAUSE = 180  # days between two lines. After more, the number has been used again
_FEWEST_REPEATING = 10  # orders, before equal costs on their lines are more than chance

Lines = dict[str, np.ndarray]  # by column, with codes for labels


def gather(
    records: Records, columns: Mapping[str, Any], rows: Positions
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The orders and jobs of these rows, in order of time. ``records`` marks the lines that join another."""
    labels = {name: own.dtype for name, own in columns.items() if isinstance(own, pd.Categorical)}
    lines = {name: np.asarray(own.codes if name in labels else own) for name, own in columns.items()}
    lines = _taken(lines, rows) if len(rows) < len(records) else lines
    order = lines["order"] = _order_of(records, lines)
    shared = np.bincount(order)[order] > 1
    if not shared.any():
        alone = _in_order(labels, lines)
        return alone, alone
    parts = _taken(lines, shared)
    _once_per_order(records, parts)
    no_group, no_position = (labels[name].categories.get_indexer([""])[0] for name in ("group", "position"))
    # The line that leads its order names a part, and costs most.
    rank = np.lexsort((-np.nan_to_num(parts["cost"]), parts["group"] == no_group, parts["order"]))
    parts = _taken(parts, rank)
    order = _numbered(parts["order"])
    for column in ("time", "day", "odometer"):
        parts[column] = lowest(order, parts[column], len(order))[order]
    parts["group"] = _filled(parts["group"], no_group, order)
    parts["position"] = _filled(parts["position"], no_position, _numbered(order, parts["group"]))
    jobs = _merged(parts, _numbered(order, parts["group"], parts["position"]))
    orders = _merged(jobs, _numbered(jobs["order"]))
    joined = np.zeros(len(records), bool)
    joined[parts["row"]], joined[jobs["row"]] = True, False
    records.merge(joined, "Another line of the same order and component")
    records.notes.append(
        f"{counted(len(order), 'line')} share their order number with another, and make "
        f"{counted(len(orders['row']), 'order')}."
    )
    others = _taken(lines, ~shared)
    all_orders = _in_order(labels, others, orders)
    return all_orders, all_orders if len(jobs["row"]) == len(orders["row"]) else _in_order(
        labels, others, jobs
    )


def _order_of(records: Records, lines: Lines) -> Positions:
    alone = np.arange(len(lines["row"]))
    if not records.has("order"):
        return alone
    number = records.order_numbers()[lines["row"]]
    if np.bincount(number + 1)[1:].max(initial=0) < 2:
        return alone
    number = np.where(number < 0, -1 - alone, number)
    keys = lines["cause"] == CAUSES.index(Cause.CANCELLED), lines["vehicle"], number
    days = lines["day"]
    order = np.lexsort((days, *keys))
    opens = np.diff(days[order]) > np.timedelta64(_LONGEST_PAUSE, "D")
    for key in keys:
        opens |= key[order][1:] != key[order][:-1]
    numbered = np.empty_like(alone)
    numbered[order] = np.append(0, np.cumsum(opens))
    return numbered


def _once_per_order(records: Records, parts: Lines) -> None:
    """An export that joins lines to their order repeats the order's downtime on each, and may its cost."""
    order = _numbered(parts["order"])
    for column in ("downtime_hours", "cost"):
        amounts, size = parts[column], order.max() + 1
        lines, most = np.bincount(order, ~np.isnan(amounts)), highest(order, amounts, size)
        repeated = (lowest(order, amounts, size) == most) & (lines > 1)
        priced = (lines > 1) & (most > 0)
        if column == "downtime_hours" or _costs_repeat(records, most[priced], repeated[priced]):
            parts[column] = amounts / np.where(repeated, lines, 1)[order]


def _costs_repeat(records: Records, costs: np.ndarray, repeated: Flags) -> bool:
    """Both arrays follow the orders that have a cost on several lines."""
    chosen = records.reading.line_costs
    alike = len(costs) > 0 and repeated.mean() >= 0.95
    answer = chosen or ("once" if alike and len(np.unique(costs)) >= _FEWEST_REPEATING else "add")
    if alike or chosen:
        records.doubts.append(
            Doubt("An order's lines show equal costs. Do they add up?", "line_costs", proposed=answer)
        )
    if answer == "once":
        records.notes.append("A cost that is repeated on every line of an order counts once.")
    return answer == "once"


def _taken(lines: Lines, rows: Flags | Positions) -> Lines:
    return {name: values[rows] for name, values in lines.items()}


def _numbered(*keys: np.ndarray) -> Positions:
    """From 0, in the order in which each combination first appears."""
    return pd.factorize(np.ravel_multi_index(keys, [int(key.max()) + 1 for key in keys]))[0]


def _filled(labels: np.ndarray, blank: int, within: Positions) -> np.ndarray:
    """Each blank takes the first label among its fellows: a line of labour belongs to the part fitted."""
    stated, first = labels != blank, np.full(len(labels), blank, labels.dtype)
    keys, leading = np.unique(within[stated], return_index=True)
    first[keys] = labels[stated][leading]
    return np.where(stated, labels, first[within])


def _merged(parts: Lines, key: Positions) -> Lines:
    """One row for each key, with the labels of its first line."""
    merged, size = _taken(parts, np.unique(key, return_index=True)[1]), key.max() + 1
    for column in ("cost", "downtime_hours"):
        merged[column] = total(key, parts[column], size)
    for column, choose in (("cause", np.minimum), ("count", np.maximum)):
        choose.at(merged[column], key, parts[column])
    merged["planned"] = np.bincount(key, ~parts["planned"]) == 0
    merged["renews"] = (np.bincount(key, parts["renews"]) > 0) & (
        merged["cause"] >= CAUSES.index(Cause.FAILURE)
    )
    return merged


def _in_order(labels: Mapping[str, pd.CategoricalDtype], *pieces: Lines) -> pd.DataFrame:
    def joined(name: str) -> np.ndarray:
        return np.concatenate([piece[name] for piece in pieces])

    rank = np.lexsort((joined("row"), joined("time")))
    columns: dict[str, Any] = {name: joined(name)[rank] for name in pieces[0]}
    for name, kind in labels.items():
        columns[name] = pd.Categorical.from_codes(columns[name], dtype=kind, validate=False)
    return pd.DataFrame(columns, copy=False)
