"""The account of every row: used, merged or skipped, and why."""

from __future__ import annotations

from typing import Any

import numpy as np

from dashboard.records.rows import Records
from dashboard.report import Block, Download, Field, KeyFigure, ResultTable, Toolbar, untyped_figure
from dashboard.report.formatting import number, percent

_MOST_SHOWN = 200


def row_counts(records: Records) -> dict[str, Any]:
    skipped = records.skipped_counts()
    merged = int(records.merged.sum())
    used = int(records.kept.sum()) - merged
    return {
        "total": used + merged + sum(skipped.values()),
        "used": used,
        "merged": merged,
        "skipped": sum(skipped.values()),
        "skipped_by_reason": skipped,
    }


def rows_data(records: Records) -> dict[str, Any]:
    return {"kind": records.layout.kind, "columns": dict(records.layout.headers), "rows": row_counts(records)}


def rows_figure(records: Records) -> KeyFigure:
    counts = row_counts(records)
    detail = f"{number(counts['merged'])} merged, {number(counts['skipped'])} skipped"
    return untyped_figure(
        "Rows used", counts["used"], number(counts["used"]), f"of {number(counts['total'])}", detail=detail
    )


def row_notes(records: Records, list_skipped: bool) -> list[str]:
    counts = row_counts(records)
    reasons = "; ".join(f"{reason} ({count:,})" for reason, count in counts["skipped_by_reason"].items())
    account = "Rows: {total:,} in all, {used:,} used, {merged:,} merged and {skipped:,} skipped.".format(
        **counts
    )
    columns = ", ".join(
        f"{role.replace('_', ' ')} “{header}”" for role, header in records.layout.headers.items()
    )
    notes = [f"{account} Skipped: {reasons}." if reasons else account, f"Columns: {columns}.", *records.notes]
    if len(records.tables) < len(records.reading.files):
        notes.append("A file that was given twice is read once.")
    if list_skipped:
        for file, sheet, row, reason, *_ in _skipped_rows(records)[1]:
            notes.append(f"{file}, {sheet + ' ' if sheet else ''}row {row} skipped: {reason}")
    return notes


def row_blocks(records: Records) -> list[Block]:
    counts = row_counts(records)
    rows = [("Used", "", counts["used"])]
    if counts["merged"]:
        rows.append(("Merged", records.merged_because, counts["merged"]))
    rows += [("Skipped", reason, count) for reason, count in counts["skipped_by_reason"].items()]
    account = ResultTable(
        "rows",
        f"What became of the {number(counts['total'])} rows",
        [Field("Outcome"), Field("Why"), Field("Rows"), Field("Share", percent)],
        [(*row, row[2] / counts["total"]) for row in rows],
    )
    downloads = []
    if counts["skipped"]:
        downloads.append(
            Download("skipped", "All skipped rows", "skipped-rows.csv", lambda: _skipped(records))
        )
    if counts["merged"]:
        downloads.append(Download("merged", "All merged rows", "merged-rows.csv", lambda: _merged(records)))
    blocks: list[Block] = [account, Toolbar(downloads)] if downloads else [account]
    return [*blocks, _skipped(records, _MOST_SHOWN)] if counts["skipped"] else blocks


def _skipped_rows(records: Records, most: int | None = None) -> tuple[list[Field], list[list[Any]]]:
    positions = np.flatnonzero(~records.kept)[:most]
    reasons = [records.reasons[reason] for reason in records.reason[positions].tolist()]
    fields, rows = _listed(records, positions, reasons)
    # Titles, footers and the like have no columns, so their text goes in the first.
    padding = [""] * (len(fields) - 5)
    rows += [
        [raw.file, row.sheet, row.row, row.reason, row.text, *padding]
        for raw in records.tables
        for row in raw.skipped[:most]
    ]
    return fields, rows[:most]


def _skipped(records: Records, most: int | None = None) -> ResultTable:
    fields, rows = _skipped_rows(records, most)
    total = row_counts(records)["skipped"]
    caption = (
        f"The first {len(rows)} of {number(total)}. “All skipped rows” has the rest."
        if total > len(rows)
        else ""
    )
    return _table(records, "skipped", fields, rows, caption)


def _merged(records: Records) -> ResultTable:
    positions = np.flatnonzero(records.merged)
    return _table(records, "merged", *_listed(records, positions, [records.merged_because] * len(positions)))


def _listed(
    records: Records, positions: np.ndarray, reasons: list[str]
) -> tuple[list[Field], list[list[Any]]]:
    """Rows with their place and reason, under the files' own headers so that they can be corrected."""
    headers, why, rows = records.all_headers, iter(reasons), []
    for raw, first in zip(records.tables, records.bounds.tolist(), strict=False):
        own = positions[(positions >= first) & (positions < first + len(raw))] - first
        columns = [raw.headers.index(header) if header in raw.headers else None for header in headers]
        for position, cells in zip(own.tolist(), raw.row_texts(own), strict=True):
            place = raw.file, str(raw.sheets[position]) if len(raw.sheets) else "", int(raw.rows[position])
            rows.append([*place, next(why), *("" if column is None else cells[column] for column in columns)])
    return [Field("File"), Field("Sheet"), Field("Row", str), Field("Why"), *map(Field, headers)], rows


def _table(
    records: Records, key: str, fields: list[Field], rows: list[list[Any]], caption: str = ""
) -> ResultTable:
    if not any(len(raw.sheets) for raw in records.tables):
        for cells in (fields, *rows):
            del cells[1]
    return ResultTable(key, f"{key.capitalize()} rows", fields, rows, caption)
