"""Downtime and cost. They rank components but change no lifetime, so a bad cell is only a warning."""

from __future__ import annotations

import numpy as np

from dashboard.records.rows import Records
from dashboard.records.screening import header_unit
from dashboard.records.vocabulary import written_hours
from dashboard.report.formatting import counted


def read_amounts(records: Records, role: str) -> tuple[np.ndarray, str]:
    """Each row's amount, zero where it has none, and their unit."""
    column, unit = records.numbers(role), header_unit(records, role)
    values = column.values
    # Beside bare numbers of no stated unit, "20 min" cannot be put on one scale with them.
    if role == "downtime" and column.failed.any() and (unit or np.isnan(values).all()):
        unit, texts = unit or "hours", records.labels(role)
        hours = np.array([written_hours(text) for text in texts.categories])[texts.codes]
        values = np.where(column.failed, hours / written_hours(f"1 {unit}"), values)
    usable = np.abs(values) <= 1e18
    if (unread := ~usable & ~column.empty & records.kept).any():
        records.warnings.append(
            f"The {role} cannot be read in {counted(int(unread.sum()), 'row')} and counts as zero there, "
            f"first in {records.fault(unread, role, '').place}."
        )
    return np.where(usable, values, 0.0), unit
