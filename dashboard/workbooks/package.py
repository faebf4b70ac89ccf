"""The zip archive of an Excel workbook, whose parts are named in any case and with either slash."""

from __future__ import annotations

import io
import posixpath
import shutil
import zipfile
from collections.abc import Container, Mapping
from typing import IO
from xml.etree import ElementTree


def part_key(name: str) -> str:
    return name.replace("\\", "/").lstrip("/").casefold()


class Package:
    def __init__(self, data: bytes) -> None:
        self._archive = zipfile.ZipFile(io.BytesIO(data))
        self._parts = {part_key(part.filename): part for part in self._archive.infolist()}

    @property
    def has_odd_names(self) -> bool:
        return any("\\" in part.filename or part.filename.startswith("/") for part in self._parts.values())

    def size(self, path: str) -> int:
        return self._parts[path].file_size

    def open(self, path: str) -> IO[bytes]:
        return self._archive.open(self._parts[path])

    def read(self, path: str) -> bytes:
        """Nothing, where there is no such part."""
        return self._archive.read(self._parts[path]) if path in self._parts else b""

    def xml(self, path: str) -> ElementTree.Element:
        return ElementTree.fromstring(self.read(path) or "<none/>")

    def links(self, workbook: str) -> dict[str, str]:
        """The parts that the workbook refers to, by the id of each link."""
        return {
            link.get("Id", ""): part_key(
                posixpath.normpath(posixpath.join("/xl", link.get("Target", "").replace("\\", "/")))
            )
            for link in self.xml(f"xl/_rels/{workbook}.rels")
        }

    def copy(self, changed: Mapping[str, bytes] | None = None, without: Container[str] = ()) -> bytes:
        """With plain names."""
        copy = io.BytesIO()
        with zipfile.ZipFile(copy, "w") as archive:
            for path, part in self._parts.items():
                name = part.filename.replace("\\", "/").lstrip("/")
                if changed and path in changed:
                    archive.writestr(name, changed[path])
                elif path not in without:
                    with self.open(path) as source, archive.open(name, "w") as target:
                        shutil.copyfileobj(source, target)
        return copy.getvalue()
