"""Lines into orders. An order that mends two parts is still one order, of two jobs."""

from __future__ import annotations

import numpy as np
import pandas as pd

from core.lifetimes.life_data import Positions
from dashboard.records.causes import Cause
from dashboard.records.doubts import Doubt
from dashboard.records.meanings import CAUSES
from dashboard.records.rows import Records
from dashboard.report.formatting import counted

_LONGEST_PAUSE = 180  # days between two lines. After more, the number has been used again
_FEWEST_REPEATING = 10  # orders, before equal costs on their lines are more than chance


def gather(records: Records, lines: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The orders and their jobs, in order of time. Lines that join another are marked in ``records``."""
    lines = lines.assign(order=_order_of(records, lines))
    shared = lines["order"].duplicated(keep=False).to_numpy()
    if not shared.any():
        orders = _in_order(lines)
        return orders, orders
    parts = _once_per_order(records, lines[shared])
    # The line that leads its order names a part, and costs most.
    rank = np.lexsort((-parts["cost"].fillna(0), parts["group"] == "", parts["order"]))
    parts = parts.iloc[rank]
    for column in ("time", "day", "odometer"):
        parts[column] = parts.groupby("order")[column].transform("min")
    parts["group"] = _filled(parts["group"], parts["order"])
    parts["position"] = _filled(parts["position"], _numbered(parts["order"], parts["group"].cat.codes))
    jobs = _merged(parts, _numbered(parts["order"], parts["group"].cat.codes, parts["position"].cat.codes))
    orders = _merged(jobs, jobs["order"].to_numpy())
    joined = np.zeros(len(records), bool)
    joined[parts["row"]], joined[jobs["row"]] = True, False
    records.merge(joined, "Another line of the same order and component")
    records.notes.append(
        f"{counted(len(parts), 'line')} share their order number with another, and make "
        f"{counted(len(orders), 'order')}."
    )
    all_orders = _in_order(pd.concat([lines[~shared], orders]))
    return all_orders, all_orders if len(jobs) == len(orders) else _in_order(
        pd.concat([lines[~shared], jobs])
    )


def _order_of(records: Records, lines: pd.DataFrame) -> Positions:
    alone = np.arange(len(lines))
    if not records.has("order"):
        return alone
    number = records.order_numbers()[lines["row"].to_numpy()]
    if np.bincount(number + 1)[1:].max(initial=0) < 2:
        return alone
    number = np.where(number < 0, -1 - alone, number)
    keys = (lines["cause"] == Cause.CANCELLED).to_numpy(), lines["vehicle"].cat.codes.to_numpy(), number
    days = lines["day"].to_numpy()
    order = np.lexsort((days, *keys))
    opens = np.diff(days[order]) > np.timedelta64(_LONGEST_PAUSE, "D")
    for key in keys:
        opens |= key[order][1:] != key[order][:-1]
    numbered = np.empty(len(lines), np.intp)
    numbered[order] = np.append(0, np.cumsum(opens))
    return numbered


def _once_per_order(records: Records, parts: pd.DataFrame) -> pd.DataFrame:
    """An export that joins lines to their order repeats the order's downtime on each, and may its cost."""
    parts = parts.copy()
    for column in ("downtime_hours", "cost"):
        own = parts.groupby("order")[column]
        lines, highest = own.transform("count"), own.transform("max")
        repeated = (own.transform("min") == highest) & (lines > 1)
        if column == "downtime_hours" or _costs_repeat(records, parts[(lines > 1) & (highest > 0)], repeated):
            parts[column] = parts[column].where(~repeated, parts[column] / lines)
    return parts


def _costs_repeat(records: Records, priced: pd.DataFrame, repeated: pd.Series) -> bool:
    chosen, orders = records.reading.line_costs, priced.drop_duplicates("order")
    alike = len(orders) > 0 and repeated[orders.index].mean() >= 0.95
    answer = chosen or ("once" if alike and orders["cost"].nunique() >= _FEWEST_REPEATING else "add")
    if alike or chosen:
        records.doubts.append(
            Doubt("An order's lines show equal costs. Do they add up?", "line_costs", proposed=answer)
        )
    if answer == "once":
        records.notes.append("A cost that is repeated on every line of an order counts once.")
    return answer == "once"


def _numbered(*keys: pd.Series) -> Positions:
    return np.asarray(keys[0].groupby([key.to_numpy() for key in keys], sort=False).ngroup())


def _filled(labels: pd.Series, within: pd.Series | Positions) -> pd.Categorical:
    """Each blank takes the first label among its fellows: a line of labour belongs to the part fitted."""
    codes = labels.cat.codes.where(labels != "")
    codes = codes.fillna(codes.groupby(np.asarray(within)).transform("first")).fillna(labels.cat.codes)
    return pd.Categorical.from_codes(codes.to_numpy(int), dtype=labels.dtype)


def _merged(parts: pd.DataFrame, key: Positions) -> pd.DataFrame:
    """One row for each key, with the labels of its first line."""
    own = parts.groupby(key, sort=False)
    merged = parts[~pd.Series(key).duplicated().to_numpy()].copy()
    for column in ("cost", "downtime_hours"):
        merged[column] = own[column].sum(min_count=1).to_numpy()
    cause = parts["cause"].cat.codes.groupby(key, sort=False).min().to_numpy()
    merged["cause"] = pd.Categorical.from_codes(cause, dtype=parts["cause"].dtype)
    merged["planned"] = own["planned"].all().to_numpy()
    merged["renews"] = own["renews"].any().to_numpy() & (cause >= CAUSES.index(Cause.FAILURE))
    merged["count"] = own["count"].max().to_numpy()
    return merged


def _in_order(frame: pd.DataFrame) -> pd.DataFrame:
    return frame.iloc[np.lexsort((frame["row"], frame["time"]))].reset_index(drop=True)
