"""How the columns of life data were read, and the questions that their cells cannot settle."""

from __future__ import annotations

from dashboard.records.doubts import Doubt
from dashboard.records.life_data_columns import LIFE_ROLES, is_vague_start, unused_columns
from dashboard.records.life_data_status import status_meanings
from dashboard.records.life_data_words import FOUND
from dashboard.records.reading import NO_COLUMN
from dashboard.records.rows import Records
from dashboard.report.formatting import quoted
from dashboard.tables import Choice

_NOTES = {
    "last_working": "A part that was found failed did so after its age in {header}, and by that in {time}.",
    "entry": "Each part counts only from its age in {header}, since earlier failures would be missing.",
    "failed_count": "{header} is read as the number of parts that failed.",
    "working_count": "{header} is read as the number of parts that still worked when last seen.",
}
_EVERY_ROW_FAILED = (
    "No column tells failed parts from working ones, so every row counts as a failure. "
    "If parts that still work are missing from the file, the lives shown are too short."
)
_NONE_WORKING = (
    "The file counts only failed parts. If parts that still work are missing from it, the lives shown are "
    "too short."
)
_AT_INSPECTIONS = (
    "The failures in {header} are read as happening at the age given. If they were only found then, at an "
    "inspection, say so: the lives are shorter."
)
_VAGUE = (
    "{header} is read as “{label}”. If it is the meter's reading when the part was fitted, give the "
    "difference as the lifetime instead."
)
_UNUSED = "The column {header} is not used. If it is {roles}, choose it as that: the result would change."


def explain_columns(records: Records) -> None:
    headers, chosen = records.layout.headers, dict(records.reading.columns)
    named = {role: quoted(header) for role, header in headers.items()}
    records.notes += [
        note.format(header=named[role], time=named["time"]) for role, note in _NOTES.items() if role in named
    ]
    for header, roles in unused_columns(records.tables[0], headers).items():
        if unanswered := [role for role in roles if role not in chosen]:
            labels = " or ".join(f"“{LIFE_ROLES[role][0]}”" for role in unanswered)
            records.warnings.append(_UNUSED.format(header=quoted(header), roles=labels))
            for role in unanswered:
                _ask(records, role, header, NO_COLUMN)
    is_plain = "status" not in headers or FOUND in status_meanings(records).values()
    for role in ("entry", "last_working"):
        if role in headers and role not in chosen and not is_plain and is_vague_start(headers[role]):
            records.warnings.append(_VAGUE.format(header=named[role], label=LIFE_ROLES[role][0]))
            _ask(records, role, headers[role], headers[role])
    if not headers.keys() & {"status", "last_working", "failed_count"}:
        records.warnings.append(_EVERY_ROW_FAILED)
    if "failed_count" in headers and not headers.keys() & {"count", "last_working"}:
        records.warnings += [_NONE_WORKING] * ("working_count" not in headers)
        if records.reading.inspections is None:
            records.warnings.append(_AT_INSPECTIONS.format(header=named["failed_count"]))
            records.doubts.append(Doubt("The failures were found at inspections", "inspections"))


def _ask(records: Records, role: str, header: str, proposed: str) -> None:
    if all(doubt.setting != role for doubt in records.doubts):
        question = f"Is {quoted(header)} the column “{LIFE_ROLES[role][0]}”?"
        choices = Choice(header, "Yes"), Choice(NO_COLUMN, "No")
        records.doubts.append(Doubt(question, role, choices=choices, proposed=proposed))
