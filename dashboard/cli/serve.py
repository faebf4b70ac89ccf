"""Serves the dashboard with waitress, which runs on Windows too."""

from __future__ import annotations

import ipaddress
import logging
import signal
import socket
import sys
import threading
import webbrowser

from waitress import create_server

from core import InputError
from dashboard.access import url_prefix
from dashboard.app import create_app, load_analyses

_USUAL_PORTS = range(8050, 8070)
_LARGEST_REQUEST = 151_000_000  # a scenario file at its limit; waitress spools a body before we see it


def serve(host: str, port: int | None, *, open_browser: bool) -> int:
    listener = _listen(host, port)
    bound, port = listener.getsockname()[:2]
    address = ipaddress.ip_address(bound)
    app = create_app(loopback=address.is_loopback)
    # The start page asks for every answer at once; waitress would warn of each short wait.
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    server = create_server(
        app.server,
        sockets=[listener],
        threads=8,
        max_request_body_size=_LARGEST_REQUEST,
        clear_untrusted_proxy_headers=False,
    )
    shown = "localhost" if address.is_unspecified else f"[{bound}]" if address.version == 6 else bound
    url = f"http://{shown}:{port}{url_prefix()}"
    # As on Ctrl+C: requests finish, and the database's log is moved into its file.
    for name in ("SIGTERM", "SIGHUP", "SIGBREAK"):
        if hasattr(signal, name) and signal.getsignal(getattr(signal, name)) is not signal.SIG_IGN:  # nohup
            signal.signal(getattr(signal, name), lambda *_: sys.exit(0))
    print(f"FleetRisk is running at {url} (Ctrl+C stops it)", flush=True)
    threading.Thread(target=load_analyses, daemon=True).start()
    if open_browser:
        threading.Thread(target=webbrowser.open, args=[url], daemon=True).start()
    server.run()
    return 0


def _listen(host: str, port: int | None) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    reason = ""
    for candidate in _USUAL_PORTS if port is None else [port]:
        try:
            return socket.create_server((host, candidate), family=family)
        except (OSError, OverflowError) as error:
            reason = (
                f"Cannot listen on {host}, port {candidate}: {getattr(error, 'strerror', None) or error}."
            )
    raise InputError(reason, "Choose another with --host or --port.")
