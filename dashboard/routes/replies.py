"""What the routes have in common: finding the analysis, sending a file, and reporting a fault."""

from __future__ import annotations

import re
from io import BytesIO
from typing import Any

from flask import Response, abort, request, send_file

from core import InputError
from dashboard.analyses.framework.catalogue import CATALOGUE, Entry
from dashboard.tables.spec import MissingColumns, Question


def entry_named(name: str) -> Entry:
    return CATALOGUE.get(name) or abort(404)


def json_fields(**kinds: type) -> dict[str, Any]:
    """The request's JSON object, which must have these fields of these types."""
    body = request.get_json()
    if not isinstance(body, dict) or not all(isinstance(body.get(key), kind) for key, kind in kinds.items()):
        abort(400)
    return body


def attachment(content: bytes, filename: str) -> Response:
    safe = re.sub(r'[\x00-\x1f\x7f\\/:*?"<>|]+', " ", filename).strip()
    return send_file(BytesIO(content), as_attachment=True, download_name=safe, max_age=0)


def refusal(error: InputError) -> tuple[dict[str, Any], int]:
    """Sent with status 200: a refusal is an ordinary answer, and browsers log any other as a failure."""
    body: dict[str, Any] = {
        "messages": [str(fault) for fault in (error, *error.others)],
        "table": error.table,
    }
    if isinstance(error, Question):
        body["question"] = {
            "option": error.option,
            "answers": [[answer.value, answer.text] for answer in error.answers],
        }
    if isinstance(error, MissingColumns):
        body["columns"] = {
            "matched": error.matched,
            "samples": [[header, list(values)] for header, values in error.samples.items()],
        }
    return {"refused": body}, 200
