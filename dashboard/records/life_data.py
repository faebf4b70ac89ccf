"""Life data: one lifetime a row."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

from core.lifetimes import LifeData
from core.lifetimes.event_log import MOST_COMPONENTS, numbered, split
from core.lifetimes.life_data import check_lifetimes
from dashboard.records import screening
from dashboard.records.life_data_status import read_statuses, require_statuses
from dashboard.records.reading import ROLES
from dashboard.records.rows import Records


@dataclass(frozen=True, eq=False)
class LifeRecords:
    lifetimes: dict[str, LifeData]  # by component
    unit: str


def read_life_data(records: Records) -> LifeRecords:
    meant = read_statuses(records)
    records.apply_filters()
    records.apply_dates(None)
    times, counts, components = records.numbers("time"), records.numbers("count"), _components(records)
    records.skip(times.empty, "No lifetime")
    records.skip(components == "", "No component")
    _require_numbers(records, "time", times.failed)
    _require_numbers(records, "count", counts.failed | (counts.empty & records.present("count")))
    require_statuses(records, meant == "")
    failed, weights = np.asarray(meant == "failure"), np.where(counts.empty, 1.0, counts.values)
    rows = records.remaining()
    with records.placing(rows):
        check_lifetimes(times.values[rows], failed[rows], weights[rows])
    records.skip(weights == 0, "It stands for no parts")
    records.skip(times.values == 0, "Still working at age zero, which says nothing")
    rows = records.remaining()
    if not records.has("status"):
        records.warnings.append(
            "No column tells failed parts from working ones, so every row counts as a failure. "
            "If parts that still work are missing from the file, the lives shown are too short."
        )
    owners, names = numbered(components[rows])
    if len(names) > MOST_COMPONENTS:
        raise screening.too_many_components(records, len(names))
    lifetimes = {
        name: LifeData(times.values[rows[own]], failed[rows[own]], weights[rows[own]]).grouped()
        for name, own in zip(names, split(owners, len(names)), strict=True)
    }
    return LifeRecords(lifetimes, screening.header_unit(records, "time"))


def _components(records: Records) -> pd.Categorical:
    column = screening.respelt(records, records.named_labels("component"))
    column = column.set_categories(column.categories.union([screening.ALL_PARTS], sort=False)).copy()
    column[~records.present("component")] = screening.ALL_PARTS
    return column


def _require_numbers(records: Records, role: str, faulty: np.ndarray) -> None:
    if (faulty & records.kept).any():
        raise records.fault(
            faulty & records.kept,
            role,
            f"The {ROLES[role][0].lower()} must be a number.",
            "Correct it, or choose another column.",
        )
