"""Stands before every route: refuses the request, or says whose it is."""

from __future__ import annotations

import secrets
import threading
import time
from collections.abc import Iterable
from contextlib import suppress

from dash.exceptions import DependencyException
from flask import Flask, Response, current_app, g, jsonify, request
from werkzeug.middleware.proxy_fix import ProxyFix

from dashboard.access.configuration import Mode, choose_mode, proxy_count, team_password, url_prefix
from dashboard.access.cookies import SignedCookie
from dashboard.access.login import Login
from dashboard.access.origins import is_foreign_to_this_computer, is_foreign_write, security_headers
from dashboard.storage import LOCAL, StorageError, Store, Visitor
from dashboard.storage.workspaces import BROWSER_DAYS, DAY

_CLEANING_INTERVAL_SECONDS = 3600


def install(server: Flask, store: Store, *, loopback: bool, script_hashes: Iterable[str] = ()) -> None:
    """``loopback`` says that only this computer can reach the server; ``script_hashes`` may run inline."""
    gate = _Gate(store, choose_mode(loopback=loopback), script_hashes)
    server.extensions["fleetrisk.mode"] = gate.mode
    if count := proxy_count():
        server.wsgi_app = ProxyFix(server.wsgi_app, x_for=count, x_proto=1, x_host=1)  # type: ignore[method-assign]
    # Ahead of Dash's own hooks, which build the layout and so need the visitor.
    server.before_request_funcs.setdefault(None, []).insert(0, gate.admit)
    server.after_request(gate.finish)
    server.register_error_handler(StorageError, lambda error: _refusal(str(error), 503))
    server.register_error_handler(DependencyException, lambda _: _refusal("There is no such file.", 404))
    for path in {"/health", f"{gate.prefix}health"}:
        server.add_url_rule(path, "health", gate.health)
    if gate.login:
        gate.login.add_routes(server)


def current_visitor() -> Visitor:
    return g.visitor


def current_mode() -> Mode:
    return current_app.extensions["fleetrisk.mode"]


class _Gate:
    def __init__(self, store: Store, mode: Mode, script_hashes: Iterable[str]) -> None:
        self.mode = mode
        self.prefix = url_prefix()
        self.login = Login(store, team_password(), self.prefix) if mode == "team" else None
        self._store = store
        self._headers = security_headers(script_hashes)
        self._browser = SignedCookie(
            "browser", store.logins.secret(), path=self.prefix, seconds=BROWSER_DAYS * DAY
        )
        self._next_cleaning = 0.0

    def admit(self) -> Response | None:
        # Health, login and static files belong to nobody: this workspace is never given any work.
        g.visitor = Visitor("nobody", "nobody")
        if self.mode == "local" and is_foreign_to_this_computer(request):
            return _refusal(
                "This FleetRisk answers only the computer it runs on, at 127.0.0.1 or localhost. "
                "To share it, set FLEETRISK_PASSWORD.",
                403,
            )
        if is_foreign_write(request):
            return _refusal("This request came from another web site, so it was refused.", 403)
        if request.endpoint in ("health", "login", "logout") or self._is_static():
            return None
        if self.login and not self.login.is_passed():
            return self.login.demand()
        g.visitor = LOCAL if self.mode == "local" else self._recognise_browser()
        self._clean_when_due()
        return None

    def finish(self, response: Response) -> Response:
        for name, value in self._headers.items():
            response.headers.setdefault(name, value)
        if request.is_secure:
            response.headers.setdefault("Strict-Transport-Security", f"max-age={180 * DAY}")
        if not self._is_static():
            response.headers["Cache-Control"] = "no-store"
        if "browser_to_remember" in g:
            self._browser.write(response, g.browser_to_remember)
        return response

    def health(self) -> tuple[Response, int]:
        if self._store.healthy():
            return jsonify(status="ok"), 200
        return jsonify(status="the database is not available"), 503

    def _is_static(self) -> bool:
        """Judged by the route, since Dash's catch-all takes any path that only looks static."""
        folders = (f"{self.prefix}{name}" for name in ("assets/", "_dash-component-suites/", "_favicon.ico"))
        return request.url_rule is not None and request.url_rule.rule.startswith(tuple(folders))

    def _recognise_browser(self) -> Visitor:
        known, age = self._browser.read()
        browser = known or secrets.token_hex(16)
        visitor = Visitor(LOCAL.workspace if self.mode == "team" else browser, browser)
        if not known or age > DAY:
            g.browser_to_remember = browser
        if age > DAY and visitor.private:
            with suppress(StorageError):  # a full disk must not keep people from reading their work
                self._store.workspaces.visit(visitor)
        return visitor

    def _clean_when_due(self) -> None:
        """Started by a request, since a thread started with the app would not survive gunicorn's fork."""
        if time.monotonic() >= self._next_cleaning:
            self._next_cleaning = time.monotonic() + _CLEANING_INTERVAL_SECONDS
            threading.Thread(target=self._clean, name="clean-up", daemon=True).start()

    def _clean(self) -> None:
        with suppress(StorageError):  # it is logged, and the next round tries again
            self._store.clean_up()


def _refusal(message: str, status: int) -> Response:
    return Response(message, status, mimetype="text/plain")
