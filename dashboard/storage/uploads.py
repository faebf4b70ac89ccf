"""Records files, kept whole in the database so that every worker and server has them."""

from __future__ import annotations

import gzip
import hashlib
import json
import re
import time
from collections.abc import Iterable
from typing import Any

from sqlalchemy import Connection, delete, insert, select, update

from core import InputError
from dashboard.analyses.framework.inputs import FileRef, Inputs
from dashboard.storage.schema import drafts, scenarios, uploads
from dashboard.storage.workspaces import Visitor, Workspaces

# An upload arrives a moment before the draft that refers to it.
GRACE_SECONDS = 600
_KEY = re.compile(r"[0-9a-f]{64}")


class Uploads:
    def __init__(self, workspaces: Workspaces) -> None:
        self._workspaces = workspaces

    def put(self, visitor: Visitor, name: str, data: bytes) -> FileRef:
        key, packed = key_of(data), gzip.compress(data, compresslevel=1, mtime=0)
        with self._workspaces.writing(visitor) as connection:
            keep_upload(connection, visitor, key, packed)
            remove_unused_uploads(connection, visitor)
        return FileRef(name, key)

    def read(self, visitor: Visitor, key: str) -> bytes:
        return gzip.decompress(self.read_packed(visitor, key))

    def read_packed(self, visitor: Visitor, key: str) -> bytes:
        with self._workspaces.database.reading() as connection:
            query = select(uploads.c.packed).filter_by(workspace=visitor.workspace, key=key)
            packed = connection.scalar(query) if _KEY.fullmatch(key) else None
        if packed is None:
            raise _missing()
        return packed

    def require(self, visitor: Visitor, keys: Iterable[str]) -> None:
        """Refuses keys that are not this workspace's. Those of examples are everybody's."""
        if wanted := upload_keys(keys):
            with self._workspaces.database.reading() as connection:
                require_uploads(connection, visitor, wanted)


def key_of(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def upload_keys(keys: Iterable[str]) -> set[str]:
    return {key for key in keys if not key.startswith("example:")}


def inputs_columns(inputs: Inputs) -> dict[str, Any]:
    """How drafts and scenarios hold inputs. The keys stand apart so that clean-up need not parse them."""
    text = json.dumps(inputs.to_json(), separators=(",", ":"))
    keys = " ".join(sorted(upload_keys(file.key for file in inputs.files)))
    return {"inputs": text, "upload_keys": keys, "size": len(text) + len(keys)}


def stored_inputs(text: str) -> Inputs:
    return Inputs.from_json(json.loads(text))


def require_uploads(connection: Connection, visitor: Visitor, keys: Iterable[str]) -> None:
    if wanted := upload_keys(keys):
        held = connection.scalars(select(uploads.c.key).filter_by(workspace=visitor.workspace))
        if not wanted.issubset(held):
            raise _missing()


def keep_upload(connection: Connection, visitor: Visitor, key: str, packed: bytes) -> None:
    identity = {"workspace": visitor.workspace, "key": key}
    if not connection.execute(update(uploads).filter_by(**identity).values(received=time.time())).rowcount:
        row = {**identity, "received": time.time(), "size": len(packed), "packed": packed}
        connection.execute(insert(uploads), row)


def remove_unused_uploads(connection: Connection, visitor: Visitor) -> None:
    """Removes those that no draft, earlier draft or scenario refers to, not even a scenario in the bin."""
    mine = uploads.c.workspace == visitor.workspace
    settled = uploads.c.received < time.time() - GRACE_SECONDS
    unused = set(connection.scalars(select(uploads.c.key).where(mine, settled)))
    for table in (drafts, scenarios):
        for keys in connection.scalars(select(table.c.upload_keys).filter_by(workspace=visitor.workspace)):
            unused.difference_update(keys.split())
    for key in unused:
        connection.execute(delete(uploads).where(mine, uploads.c.key == key))


def _missing() -> InputError:
    return InputError("An uploaded file is not in this workspace.", "Upload it again.")
