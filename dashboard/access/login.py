"""The team's login: one password, throttled."""

from __future__ import annotations

import hashlib
import hmac
import ipaddress
import math
import re
from importlib import resources
from urllib.parse import quote, urlencode

from flask import Flask, Response, make_response, redirect, render_template_string, request

from dashboard.access.cookies import SignedCookie
from dashboard.report.formatting import counted
from dashboard.storage import Store
from dashboard.storage.logins import LOGIN_SECONDS

_LONGEST_FORM_BYTES = 10_000


class Login:
    def __init__(self, store: Store, password: str, prefix: str) -> None:
        self._logins = store.logins
        self._digest = _digest(password)
        self._prefix = prefix
        self._cookie = SignedCookie(
            "login", store.logins.secret(), path=prefix, seconds=LOGIN_SECONDS, bound_to=password
        )
        self._template = resources.files("dashboard.access").joinpath("login.html").read_text("utf-8")

    def add_routes(self, server: Flask) -> None:
        server.add_url_rule(f"{self._prefix}login", "login", self._log_in, methods=["GET", "POST"])
        server.add_url_rule(f"{self._prefix}logout", "logout", self._log_out, methods=["POST"])

    def is_passed(self) -> bool:
        id, _ = self._cookie.read()
        return bool(id) and self._logins.is_current(id)

    def demand(self) -> Response:
        """Sends a person to the login page and back. A script's request gets a plain refusal."""
        if request.method != "GET" or request.path.startswith(f"{self._prefix}_"):
            return Response("You are logged out. Reload the page to log in.", 401, mimetype="text/plain")
        wanted = quote(request.path) + (
            f"?{urlencode(list(request.args.items(True)))}" if request.args else ""
        )
        query = "" if wanted == self._prefix else f"?{urlencode({'next': wanted})}"
        return make_response(redirect(f"{self._prefix}login{query}"))

    def _log_in(self) -> Response:
        if request.method != "POST":
            return self._go_on() if self.is_passed() else self._page()
        request.max_content_length = _LONGEST_FORM_BYTES
        given, client = request.form.get("password", ""), _client()
        if wait := self._logins.attempt(client):
            minutes = counted(math.ceil(wait / 60), "minute")
            response = self._page(f"Too many wrong passwords. Try again in {minutes}.", 429)
            response.headers["Retry-After"] = str(math.ceil(wait))
            return response
        if not hmac.compare_digest(_digest(given), self._digest):
            return self._page("That is not the password. Try again.", 401)
        response = self._go_on()
        self._cookie.write(response, self._logins.begin(client))
        return response

    def _log_out(self) -> Response:
        if id := self._cookie.read()[0]:
            self._logins.end(id)
        response = make_response(redirect(f"{self._prefix}login", 303))
        self._cookie.clear(response)
        return response

    def _go_on(self) -> Response:
        target = request.args.get("next", "")
        # Browsers read "//host" and "/\host" as another site, and drop tabs and line breaks first.
        ours = target.startswith(self._prefix) and re.fullmatch(r"/(?!/)[\w%/?&=+,.~-]*", target, re.ASCII)
        return make_response(redirect(target if ours else self._prefix, 303))

    def _page(self, problem: str = "", status: int = 200) -> Response:
        return Response(render_template_string(self._template, prefix=self._prefix, problem=problem), status)


def _digest(password: str) -> bytes:
    return hashlib.sha256(password.encode(errors="surrogateescape")).digest()


def _client() -> str:
    """Whose attempts count together. One IPv6 subscriber holds a whole /64."""
    given = request.remote_addr or ""
    # IIS and Azure add the port: 203.0.113.7:50123, or [2001:db8::7]:50123.
    with_port = re.fullmatch(r"([\d.]+):\d+|\[(.+)](?::\d+)?", given)
    try:
        address = ipaddress.ip_address(with_port[1] or with_port[2] if with_port else given)
    except ValueError:
        return "unknown"
    if isinstance(address, ipaddress.IPv6Address):
        return str(address.ipv4_mapped or ipaddress.ip_network((int(address), 64), strict=False))
    return str(address)
