"""The group of each row of a log: from a column of components, or from what people wrote."""

from __future__ import annotations

from dataclasses import replace

import pandas as pd

from core.lifetimes.event_log import MOST_COMPONENTS
from dashboard.cache import cached
from dashboard.records import screening
from dashboard.records.grouping import Grouping, ReadTexts, is_free_text, read_texts
from dashboard.records.labels import Sources, joined, with_blank
from dashboard.records.rows import Records
from dashboard.report.formatting import percent, quoted


def read_groups(records: Records) -> tuple[Grouping, pd.Categorical, str]:
    """The groups, the words that they were read from, and whether those are a "column" of names or "text"."""
    role = "component" if records.has("component") else "text"
    texts, is_free, read = _read(records.columns(role))
    if is_free:
        grouping, origin = read.grouped(records.reading.rules), "text"
        share = (grouping.group != "")[records.kept].mean() if records.kept.any() else 0.0
        records.notes.append(
            f"{quoted(records.headers(role)[0])} is free text. Its words put {percent(share, 0)} of the rows "
            "into a system of the vehicle."
        )
    elif not records.has(role):
        grouping, origin = read.grouped(names=texts), ""
    else:
        reading, names = records.reading, screening.respelt(records, records.named_labels(role), role)
        if len(names.categories) > 4 * MOST_COMPONENTS and not (reading.only or reading.without):
            raise screening.too_many_components(records, len(names.categories) - 1)
        described = role == "component" and records.has("text")
        texts, _, read = _read(records.columns("text")) if described else (names, False, read_texts(names))
        grouping, origin = read.grouped(reading.rules, names), "column"
        if not described:  # the name of a part, such as a crash bar, is no cause
            grouping = replace(grouping, cause=joined(records.columns("")))
    return replace(grouping, group=with_blank(grouping.group)), texts, origin


@cached
def _read(sources: Sources) -> tuple[pd.Categorical, bool, ReadTexts]:
    texts = joined(sources, as_written=True)
    return texts, is_free_text(texts), read_texts(texts)
