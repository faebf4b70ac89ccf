"""Signed cookies."""

from __future__ import annotations

import hashlib
import time

from flask import Response, request
from itsdangerous import BadData, TimestampSigner


class SignedCookie:
    def __init__(self, purpose: str, secret: str, *, path: str, seconds: int, bound_to: str = "") -> None:
        """A change of ``bound_to`` voids every cookie given out before."""
        # Browsers share cookies between ports, so two installations on one host need different names.
        self._name = f"fleetrisk-{purpose}-{hashlib.sha256(secret.encode()).hexdigest()[:8]}"
        key = (secret + bound_to).encode(errors="surrogateescape")
        self._signer = TimestampSigner(key, purpose, key_derivation="hmac", digest_method=hashlib.sha256)
        self._path = path.rstrip("/") or "/"
        self._seconds = seconds

    def read(self) -> tuple[str, float]:
        """The value and its age in seconds. The value is empty unless this installation signed it."""
        try:
            # No age limit here: it would also refuse a cookie from a server whose clock runs ahead.
            value, signed = self._signer.unsign(request.cookies.get(self._name, ""), return_timestamp=True)
        except BadData:
            return "", 0
        return value.decode(), time.time() - signed.timestamp()

    def write(self, response: Response, value: str) -> None:
        response.set_cookie(
            self._name,
            self._signer.sign(value).decode(),
            max_age=self._seconds,
            path=self._path,
            secure=request.is_secure,
            httponly=True,
            samesite="Lax",
        )

    def clear(self, response: Response) -> None:
        response.delete_cookie(self._name, path=self._path)
