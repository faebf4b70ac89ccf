"""The account of every row: used, merged, set apart or skipped, and why."""

from __future__ import annotations

from functools import partial
from typing import Any

import numpy as np

from dashboard.records import Records
from dashboard.records.meters import Flaw
from dashboard.records.rows import APART, MERGED, SKIPPED
from dashboard.report import Amount, Block, Download, Field, KeyFigure, ResultTable, Toolbar
from dashboard.report.formatting import number, percent

_MOST_SHOWN = 200
_DOWNLOADS = {SKIPPED: "All skipped rows", MERGED: "All merged rows", APART: "All rows set apart"}
_FLAWS = {
    Flaw.ZERO: "Zero or less: set aside",
    Flaw.TYPO: "Does not fit the others: set aside",
    Flaw.ROLLOVER: "The meter ran out of digits",
    Flaw.NEW_METER: "A new meter",
}


def row_counts(records: Records) -> dict[str, Any]:
    skipped, apart = records.counts(SKIPPED), records.counts(APART)
    counts = {
        "used": int(records.kept.sum()),
        "merged": sum(records.counts(MERGED).values()),
        "skipped": sum(skipped.values()),
    }
    total = sum(counts.values()) + sum(apart.values())
    set_apart = {"set_apart": sum(apart.values()), "set_apart_by_cause": apart} if apart else {}
    return {"total": total, **counts, "skipped_by_reason": skipped, **set_apart}


def rows_data(records: Records) -> dict[str, Any]:
    data = {"kind": records.layout.kind, "columns": dict(records.layout.headers), "rows": row_counts(records)}
    questions = [
        {
            "question": doubt.text,
            "option": "--" + doubt.setting.replace("_", "-"),
            "key": doubt.key or None,
            "answer": doubt.proposed if isinstance(doubt.proposed, str) else list(doubt.proposed),
            "choices": [choice.value for choice in doubt.choices],
        }
        for doubt in records.doubts
    ]
    return data | {"questions": questions} if questions else data


def rows_figure(records: Records) -> KeyFigure:
    counts = row_counts(records)
    detail = ", ".join(f"{number(count)} {outcome}" for outcome, count in _unused(counts).items())
    used = Amount(counts["used"], f"of {number(counts['total'])}")
    return KeyFigure("rows_used", "Rows used", used, detail=detail)


def row_notes(records: Records, list_skipped: bool | None) -> list[str]:
    counts = row_counts(records)
    *others, last = (f"{count:,} {outcome}" for outcome, count in _unused(counts).items())
    account = f"Rows: {counts['total']:,} in all, {counts['used']:,} used, {', '.join(others)} and {last}."
    reasons = "; ".join(f"{reason} ({count:,})" for reason, count in counts["skipped_by_reason"].items())
    columns = ", ".join(
        f"{role.replace('_', ' ')} “{header}”" for role, header in records.layout.headers.items()
    )
    notes = [f"{account} Skipped: {reasons}." if reasons else account, f"Columns: {columns}.", *records.notes]
    if len({file.key for file in records.reading.files}) < len(records.reading.files):
        notes.append("A file that was given twice is read once.")
    if list_skipped:
        for outcome in (SKIPPED, APART):
            for file, sheet, row, reason, *_ in _having(records, outcome)[1]:
                notes.append(f"{file}, {sheet + ' ' if sheet else ''}row {row} {outcome}: {reason}")
    return notes


def row_blocks(records: Records) -> list[Block]:
    counts = row_counts(records)
    rows = [("Used", "", counts["used"])]
    for outcome in (MERGED, APART, SKIPPED):
        rows += [(outcome.capitalize(), reason, count) for reason, count in records.counts(outcome).items()]
    account = ResultTable(
        "rows",
        f"What became of the {number(counts['total'])} rows",
        [Field("Outcome"), Field("Why"), Field("Rows"), Field("Share", percent)],
        [(*row, row[2] / counts["total"]) for row in rows],
        "Orders that are set apart end no part's life, and have their own line under the causes."
        * ("set_apart" in counts),
    )
    downloads = [
        Download(_key(outcome), label, f"{_key(outcome)}-rows.csv", partial(_outcome_table, records, outcome))
        for outcome, label in _DOWNLOADS.items()
        if records.counts(outcome)
    ]
    blocks: list[Block] = [account, Toolbar(downloads)] if downloads else [account]
    if len(flawed := np.flatnonzero(records.meter_flaws)):
        flaws = [_FLAWS[flaw] for flaw in records.meter_flaws[flawed[:_MOST_SHOWN]].tolist()]
        caption = f"The first {_MOST_SHOWN} of {number(len(flawed))}." if len(flawed) > _MOST_SHOWN else ""
        headers = [header for role in ("vehicle", "date", "odometer") for header in records.headers(role)]
        listed = _listed(records, flawed[:_MOST_SHOWN], flaws, list(dict.fromkeys(headers)))
        blocks.append(_table(records, "readings", "Meter readings to check", *listed, caption))
    return [*blocks, _outcome_table(records, SKIPPED, _MOST_SHOWN)] if counts["skipped"] else blocks


def _unused(counts: dict[str, Any]) -> dict[str, int]:
    apart = {APART: counts["set_apart"]} if "set_apart" in counts else {}
    return {MERGED: counts["merged"], **apart, SKIPPED: counts["skipped"]}


def _key(outcome: str) -> str:
    return outcome.replace(" ", "-")


def _having(records: Records, outcome: str, most: int | None = None) -> tuple[list[Field], list[list[Any]]]:
    positions = records.having(outcome)[:most]
    reasons = [records.reasons[reason][1] for reason in records.reason[positions].tolist()]
    fields, rows = _listed(records, positions, reasons, records.all_headers)
    if outcome == SKIPPED:
        # Titles, footers and the like have no columns, so their text goes in the first.
        padding = [""] * (len(fields) - 5)
        rows += [
            [raw.file, row.sheet, row.row, row.reason, row.text, *padding]
            for raw in records.tables
            for row in raw.skipped[:most]
        ]
    return fields, rows[:most]


def _outcome_table(records: Records, outcome: str, most: int | None = None) -> ResultTable:
    fields, rows = _having(records, outcome, most)
    total = sum(records.counts(outcome).values())
    caption = f"The first {len(rows)} of {number(total)}. “{_DOWNLOADS[outcome]}” has the rest."
    title = "Rows set apart" if outcome == APART else f"{outcome.capitalize()} rows"
    return _table(records, _key(outcome), title, fields, rows, caption if total > len(rows) else "")


def _listed(
    records: Records, positions: np.ndarray, reasons: list[str], headers: list[str]
) -> tuple[list[Field], list[list[Any]]]:
    """Rows with their place and reason, under the files' own headers so that they can be corrected."""
    why, rows = iter(reasons), []
    for raw, first in zip(records.tables, records.bounds.tolist(), strict=False):
        own = positions[(positions >= first) & (positions < first + len(raw))] - first
        columns = [raw.headers.index(header) if header in raw.headers else None for header in headers]
        for position, cells in zip(own.tolist(), raw.row_texts(own), strict=True):
            place = raw.file, str(raw.sheets[position]) if len(raw.sheets) else "", int(raw.rows[position])
            rows.append([*place, next(why), *("" if column is None else cells[column] for column in columns)])
    return [Field("File"), Field("Sheet"), Field("Row", str), Field("Why"), *map(Field, headers)], rows


def _table(
    records: Records, key: str, title: str, fields: list[Field], rows: list[list[Any]], caption: str
) -> ResultTable:
    if not any(len(raw.sheets) for raw in records.tables):
        for cells in (fields, *rows):
            del cells[1]
    return ResultTable(key, title, fields, rows, caption)
