"""Keeps a slow request alive, and tells the page how far it is.

Routers give up on a request that stays silent for 30 seconds. A request that asks for progress and is not
answered at once gets a stream instead: lines of JSON with ``progress``, then one with the real ``status`` and
``headers``, then the real body. The work stays in one worker, so workers need share nothing for it.
``assets/js/1-connection.js`` puts the response together again.
"""

from __future__ import annotations

import json
import logging
import threading
from collections.abc import Iterable, Iterator
from dataclasses import asdict
from typing import Any
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from werkzeug.wsgi import ClosingIterator, LimitedStream, get_content_length

from dashboard.progress import Progress, listening

STREAM_TYPE = "application/x-fleetrisk-progress"
QUICK_SECONDS = 0.6
BEAT_SECONDS = 0.3
_STREAM_HEADERS = [
    ("Content-Type", STREAM_TYPE),
    ("Cache-Control", "no-store, no-transform"),
    ("X-Content-Type-Options", "nosniff"),
    ("X-Accel-Buffering", "no"),  # else nginx holds the lines back
]

log = logging.getLogger("fleetrisk")


class WithProgress:
    def __init__(self, application: WSGIApplication) -> None:
        self._application = application

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        length = get_content_length(environ)
        if "HTTP_X_FLEETRISK_PROGRESS" not in environ or (
            length is None and environ["REQUEST_METHOD"] != "GET"
        ):
            return self._application(environ, start_response)
        received = environ["wsgi.input"] = LimitedStream(environ["wsgi.input"], length or 0)
        # Inside a stream the page must unpack the body itself, and every browser can do that for gzip.
        environ["HTTP_ACCEPT_ENCODING"] = "gzip" if "gzip" in environ.get("HTTP_ACCEPT_ENCODING", "") else ""
        work = _Work(self._application, environ)
        work.start()
        # An answer that begins before an upload has ended would break it off.
        while not work.answered.wait(QUICK_SECONDS):
            if received.is_exhausted:
                start_response("200 OK", list(_STREAM_HEADERS))
                return ClosingIterator(_stream(work), work.finish)
        start_response(work.status, work.headers)
        return ClosingIterator([work.body], work.finish)


class _Work(threading.Thread):
    """One request, answered in a thread of its own."""

    def __init__(self, application: WSGIApplication, environ: WSGIEnvironment) -> None:
        super().__init__(name="request", daemon=True)
        self._application, self._environ = application, environ
        self._response: Iterable[bytes] = ()
        self.answered = threading.Event()
        self.progress = Progress("")
        self.status, self.body = "", b""
        self.headers: list[tuple[str, str]] = []

    def run(self) -> None:
        def start_response(status: str, headers: list[tuple[str, str]], _: Any = None) -> Any:
            self.status, self.headers = status, headers

        try:
            with listening(lambda progress: setattr(self, "progress", progress)):
                self._response = self._application(self._environ, start_response)
                self.body = b"".join(self._response)
        except Exception:
            log.exception("A request failed")
            self.status, self.headers = "500 Internal Server Error", []
        finally:
            self.answered.set()

    def finish(self) -> None:
        """Waits even for a visitor who has left, so that the server's threads still bound the work."""
        self.join()
        if close := getattr(self._response, "close", None):
            close()


def _stream(work: _Work) -> Iterator[bytes]:
    yield _line(progress=asdict(work.progress))
    while not work.answered.wait(BEAT_SECONDS):
        yield _line(progress=asdict(work.progress))
    yield _line(status=int(work.status[:3]), headers=work.headers, length=len(work.body))
    yield work.body


def _line(**content: Any) -> bytes:
    return json.dumps(content).encode() + b"\n"
