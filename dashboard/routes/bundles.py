"""Our scripts as one file and our styles as another, since thirty requests would delay the first chart."""

from __future__ import annotations

import hashlib
from pathlib import Path

from flask import Flask, Response

_MEDIA_TYPES = {"js": "text/javascript", "css": "text/css"}
_KEPT = "public, max-age=31536000, immutable"  # the address changes with the content


def add_bundle(server: Flask, prefix: str, assets: Path, kind: str) -> str:
    """Serves the files of ``assets/<kind>`` in the order of their names, and gives the address."""
    content = b"\n".join(file.read_bytes() for file in sorted((assets / kind).glob(f"*.{kind}")))
    path = f"{prefix}assets/fleetrisk.{kind}"

    def send() -> Response:
        return Response(content, mimetype=_MEDIA_TYPES[kind], headers={"Cache-Control": _KEPT})

    server.add_url_rule(path, f"bundle-{kind}", send)
    return f"{path}?v={hashlib.sha256(content).hexdigest()[:12]}"
