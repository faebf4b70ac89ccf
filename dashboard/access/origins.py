"""Keeps other web sites from using a visitor's browser against this server."""

from __future__ import annotations

import mimetypes
import re
from collections.abc import Iterable

from flask import Request

_LOOPBACK_HOST = re.compile(r"(localhost|127(\.\d{1,3}){3}|\[::1\])(:\d+)?", re.IGNORECASE)
_MEDIA_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml", ".woff2": "font/woff2"}


def is_foreign_write(request: Request) -> bool:
    if request.method in ("GET", "HEAD", "OPTIONS"):
        return False
    # The browser's own verdict holds even behind a proxy that rewrites Host, but plain HTTP goes without it.
    if site := request.headers.get("Sec-Fetch-Site"):
        return site not in ("same-origin", "none")
    return _has_foreign_origin(request)


def is_foreign_to_this_computer(request: Request) -> bool:
    """With no login, another site's name that resolves to this computer, or a proxy, would expose all."""
    return (
        not _LOOPBACK_HOST.fullmatch(request.host)
        or _has_foreign_origin(request)
        or any(header in request.headers for header in ("Forwarded", "X-Forwarded-For"))
    )


def security_headers(script_hashes: Iterable[str]) -> dict[str, str]:
    # With nosniff a browser believes the stated type, and Windows' registry can state text/plain for scripts.
    for extension, media_type in _MEDIA_TYPES.items():
        mimetypes.add_type(media_type, extension)
    policy = {
        "default-src": "'self'",
        "script-src": " ".join(["'self'", *script_hashes]),
        "style-src": "'self' 'unsafe-inline'",  # Plotly and AG Grid write their own style elements
        "img-src": "'self' data: blob:",
        "font-src": "'self' data:",
        "object-src": "'none'",
        "base-uri": "'none'",
        "form-action": "'self'",
        "frame-ancestors": "'none'",
    }
    return {
        "Content-Security-Policy": "; ".join(f"{name} {sources}" for name, sources in policy.items()),
        "X-Content-Type-Options": "nosniff",
        "X-Frame-Options": "DENY",
        "Referrer-Policy": "same-origin",
        "Cross-Origin-Opener-Policy": "same-origin",
        "Cross-Origin-Resource-Policy": "same-origin",
        "Permissions-Policy": "camera=(), microphone=(), geolocation=()",
    }


def _has_foreign_origin(request: Request) -> bool:
    origin = request.headers.get("Origin")
    return origin is not None and origin.partition("://")[2].lower() != request.host.lower()
