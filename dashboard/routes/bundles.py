"""Scripts or styles served as one file, since thirty requests would delay the first chart."""

from __future__ import annotations

import hashlib
from pathlib import Path

from flask import Flask, Response

_MEDIA_TYPES = {".js": "text/javascript", ".css": "text/css"}
_KEPT = "public, max-age=31536000, immutable"  # the address changes with the content
# Chrome and Edge then compile the whole script on another core as it arrives, not piecemeal while drawing.
_COMPILE_AHEAD = b"//# allFunctionsCalledOnLoad\n"


def add_bundle(server: Flask, path: str, *files: Path) -> str:
    """Serves the files as one at ``path``, and gives the address."""
    kind = Path(path).suffix
    content = _COMPILE_AHEAD * (kind == ".js") + b"\n".join(file.read_bytes() for file in files)

    def send() -> Response:
        return Response(content, mimetype=_MEDIA_TYPES[kind], headers={"Cache-Control": _KEPT})

    server.add_url_rule(path, path, send)
    return f"{path}?v={hashlib.sha256(content).hexdigest()[:12]}"
