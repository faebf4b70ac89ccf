"""The scenario file: versioned JSON that carries scenarios, with their records files, between workspaces."""

from __future__ import annotations

import base64
import json
import zlib
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

from core import InputError
from dashboard.analyses.framework.inputs import Inputs
from dashboard.report.formatting import number
from dashboard.storage.scenarios import Scenario, checked_name, checked_note, require_analysis
from dashboard.storage.store import Store
from dashboard.storage.uploads import key_of, upload_keys
from dashboard.storage.workspaces import Visitor

FORMAT = "fleetrisk-scenarios"
VERSION = 1
LARGEST_FILE_BYTES = 150_000_000  # the largest upload still fits once it is written as text
LARGEST_RECORDS_BYTES = 105_000_000
MOST_UNPACKED_BYTES = 1_000_000_000
MOST_VALUES = 4_000_000  # bounds the memory that parsing takes
MOST_SCENARIOS = 1000
_AS_WRITTEN = "Use a file as the Scenarios page downloads it."


@dataclass(frozen=True)
class Imported:
    added: Sequence[Scenario]
    already_here: int


def export_file(store: Store, visitor: Visitor, ids: Sequence[str]) -> bytes:
    """Never writes a file that an import would refuse."""
    if not ids:
        raise InputError("There is no scenario to download.", "Save one first.")
    _require_at_most(len(ids), MOST_SCENARIOS, "scenarios")
    files: dict[str, str] = {}
    entries, size, unpacked = [], 0, 0
    for id in ids:
        scenario = store.scenarios.get(visitor, id)
        entries.append(
            {
                "analysis": scenario.analysis,
                "name": scenario.name,
                "note": scenario.note,
                "saved": datetime.fromtimestamp(scenario.saved, UTC).isoformat(timespec="seconds"),
                "inputs": scenario.inputs.to_json(),
            }
        )
        for key in sorted(_keys(scenario).difference(files)):
            packed = store.uploads.read_packed(visitor, key)
            files[key] = base64.b64encode(packed).decode()
            size += len(files[key])
            unpacked += int.from_bytes(packed[-4:], "little")  # gzip ends with the unpacked size
            _require_at_most(size / 1e6, LARGEST_FILE_BYTES / 1e6, "MB")
            _require_at_most(unpacked / 1e6, MOST_UNPACKED_BYTES / 1e6, "MB of records")
    document = {"format": FORMAT, "version": VERSION, "scenarios": entries, "files": files}
    data = json.dumps(document, ensure_ascii=False, indent=1).encode(errors="replace") + b"\n"
    _require_within_limits(data)
    return data


def import_file(store: Store, visitor: Visitor, data: bytes, filename: str) -> Imported:
    """Adds every scenario of the file, or none."""
    try:
        document = _document(data)
        scenarios = [_scenario(entry, position) for position, entry in enumerate(document["scenarios"])]
        files = _files(document, scenarios)
    except InputError as error:
        error.file = filename
        raise
    added = store.scenarios.add_all(visitor, scenarios, files)
    return Imported(added, len(scenarios) - len(added))


def _document(data: bytes) -> dict[str, Any]:
    _require_within_limits(data)
    try:
        document = json.loads(data)
    except (ValueError, RecursionError) as error:
        if FORMAT.encode() in data[:200]:
            raise _unreadable(error) from None
        document = None
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError(
            "This is not a scenario file.",
            f"{_AS_WRITTEN} CSV and Excel files are uploaded on the page of their analysis.",
        )
    version, entries = document.get("version"), document.get("scenarios")
    if isinstance(version, int) and version > VERSION:
        raise InputError("This file was written by a newer FleetRisk.", "Upgrade FleetRisk to import it.")
    if version != VERSION or not isinstance(entries, list) or not entries:
        raise InputError("This file lacks its version or its scenarios.", _AS_WRITTEN)
    _require_at_most(len(entries), MOST_SCENARIOS, "scenarios")
    return document


def _unreadable(error: Exception) -> InputError:
    if isinstance(error, UnicodeDecodeError):
        return InputError("This scenario file is not in UTF-8.", "Save it as UTF-8, or download it again.")
    line = f" at line {error.lineno}" if isinstance(error, json.JSONDecodeError) else ""
    return InputError(f"This scenario file is cut short or damaged{line}.", "Download it again.")


def _scenario(entry: Any, position: int) -> Scenario:
    try:
        json.dumps(entry, ensure_ascii=False).encode()  # JSON can spell halves of characters; pages cannot
        require_analysis(entry["analysis"])
        name, note = checked_name(entry["name"]), checked_note(entry["note"])
        saved = datetime.fromisoformat(entry["saved"]).timestamp()
        saved = min(max(saved, 0), datetime.now(UTC).timestamp())
        return Scenario("", entry["analysis"], name, note, 1, saved, Inputs.from_json(entry["inputs"]))
    except InputError as error:
        error.item = position
        raise
    except (KeyError, TypeError, ValueError, OverflowError, OSError, RecursionError):
        raise InputError("This scenario is damaged.", _AS_WRITTEN, item=position) from None


def _files(document: dict[str, Any], scenarios: Sequence[Scenario]) -> dict[str, bytes]:
    """The records files, still packed, each checked against its key."""
    files: dict[str, bytes] = {}
    unpacked = 0
    for position, scenario in enumerate(scenarios):
        for key in _keys(scenario).difference(files):
            try:
                files[key] = base64.b64decode(document["files"][key], validate=True)
                unpacker = zlib.decompressobj(wbits=31)
                records = unpacker.decompress(files[key], LARGEST_RECORDS_BYTES)
                whole = unpacker.eof and not unpacker.unused_data and key_of(records) == key
            except (KeyError, TypeError, ValueError, zlib.error):
                whole = False
            if not whole:
                name = next(file.name for file in scenario.inputs.files if file.key == key)
                problem = "A records file of this scenario is missing or damaged."
                raise InputError(problem, "Download the scenario again.", item=position, value=name)
            unpacked += len(records)
            _require_at_most(unpacked / 1e6, MOST_UNPACKED_BYTES / 1e6, "MB of records")
    return files


def _keys(scenario: Scenario) -> set[str]:
    return upload_keys(file.key for file in scenario.inputs.files)


def _require_within_limits(data: bytes) -> None:
    _require_at_most(len(data) / 1e6, LARGEST_FILE_BYTES / 1e6, "MB")
    _require_at_most(sum(data.count(mark) for mark in (b",", b"[", b"{")), MOST_VALUES, "values")


def _require_at_most(amount: float, most: float, what: str) -> None:
    if amount > most:
        raise InputError(
            f"A scenario file holds at most {number(most)} {what}.", "Download fewer scenarios at a time."
        )
