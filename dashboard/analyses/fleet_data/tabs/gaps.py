"""Where the rows of a state log overlap, or leave time unaccounted for."""

from __future__ import annotations

from collections.abc import Mapping

from dashboard.analyses.fleet_data.study import StateStudy
from dashboard.report import Block, Field, Note, ResultTable
from dashboard.report.formatting import counted, number

_MOST_LISTED = 500
_OVERLAP = "Each row is cut short where the next one starts."
_GAP_AFTER_END = "That time belongs to no state and is left out."
_SILENCE = "The log is silent there, and the time counts towards the state before it."


def gaps_tab(study: StateStudy) -> list[Block]:
    tables: list[Block] = [
        _places(study, f"{word}s", found, treatment) for word, found, treatment in _faults(study)
    ]
    if tables:
        return tables
    if _has_ends(study):
        return [Note("Every row ends where the vehicle's next one starts.", "info")]
    return [Note("The log has no ends, so each row lasts until the next and none can overlap.", "info")]


def gap_warnings(study: StateStudy) -> list[str]:
    return [
        f"The log has {counted(len(found), word)}, {number(sum(found.values()))} hours in all. {treatment}"
        for word, found, treatment in _faults(study)
    ]


def _faults(study: StateStudy) -> list[tuple[str, Mapping[int, float], str]]:
    kinds = (
        ("overlap", study.visits.overlaps, _OVERLAP),
        ("gap", study.visits.gaps, _GAP_AFTER_END if _has_ends(study) else _SILENCE),
    )
    return [kind for kind in kinds if kind[1]]


def _has_ends(study: StateStudy) -> bool:
    return study.records.has("end") or study.records.has("end_time")


def _places(study: StateStudy, key: str, found: Mapping[int, float], caption: str) -> ResultTable:
    records, rows = study.records, []
    for position in sorted(found, key=lambda position: -found[position])[:_MOST_LISTED]:
        file, own = records.locate(int(study.rows[position]))
        raw = records.tables[file]
        rows.append((raw.file, int(raw.rows[own]), found[position], " | ".join(raw.row_texts([own])[0])))
    fields = [Field("File"), Field("After row", str), Field("Length (hours)"), Field("That row")]
    title = f"{key.capitalize()}: {number(len(found))}, the longest first"
    return ResultTable(key, title, fields, rows, caption)
