"""What a user waits for in Chromium, on the examples, and for a whole command in the terminal."""

from __future__ import annotations

import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from typing import Any

from playwright.sync_api import sync_playwright

from benchmarks.harness import Measurement, seconds
from dashboard.analyses.framework.catalogue import CATALOGUE
from tests.browser.chromium import QUIET, find_chromium
from tests.browser.driver import ROOT, Server, User

# Page -> the cell to edit (table, row, column) and its value, which each edit raises by 7%.
_EDITS = {
    "maintenance": ("components", 4, "mean", 51.9),
    "flat-rate": ("elements", 1, "repair_cost", 9000.0),
    "risk": ("states", 5, "mean_hours", 0.21),
    "strategies": ("states", 5, "mean_hours", 0.21),
    "protection": ("components", 4, "frequency", 0.037),
    "forecast": ("rates", 1, "rate", 0.0058),
}
_REPEATS = 9
_BROWSER_START_SECONDS = 2  # a new window keeps both cores busy at first, which is no part of loading a page

# Notes the time of the frame after the main chart's drawing last changed, and of the last Enter key.
_WATCH = """
const now = () => performance.now();
document.addEventListener("keydown", (event) => event.key === "Enter" && (window.editedAt = now()), true);
new MutationObserver((changes) => {
  if (!window.drawnAt && changes.some(({ target }) => target.closest?.("#main .main-svg")))
    window.drawnAt = new Promise((done) => requestAnimationFrame(() => setTimeout(() => done(now()))));
}).observe(document, { subtree: true, childList: true, attributes: true });
"""


def measure() -> Iterator[Measurement]:
    plan = [sys.executable, "-m", "dashboard", "plan", "dashboard/examples/tram-components.csv"]
    cached = {**os.environ, "PYTHONDONTWRITEBYTECODE": ""}  # an installed package is compiled once
    whole = seconds(lambda: subprocess.run(plan, cwd=ROOT, env=cached, check=True, capture_output=True))
    yield Measurement("`fleetrisk plan`, start to finish", whole, "s", at_most=1.5)
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        server = Server(folder)
        browser = playwright.chromium.launch(executable_path=find_chromium(playwright), args=QUIET)
        try:
            User(browser, server.url).open().context.close()
            for name in CATALOGUE:
                first = statistics.median(_first_chart(browser, server.url, name) for _ in range(3))
                yield Measurement(f"{name}: first chart, empty cache", first / 1000, "s", at_most=2.5)
            for name in _EDITS:
                yield Measurement(
                    f"{name}: edit to redrawn chart", _redraw(browser, server.url, name), "ms", at_most=300
                )
        finally:
            browser.close()
            server.stop()


def _watched(browser: Any, url: str, name: str) -> User:
    user = User(browser, url)
    user.context.add_init_script(_WATCH)
    time.sleep(_BROWSER_START_SECONDS)
    user.page.goto(url + name)
    return user


def _drawn_at(user: User) -> float:
    user.page.wait_for_function("() => Boolean(window.drawnAt)", polling=100)
    return user.page.evaluate("window.drawnAt")


def _first_chart(browser: Any, url: str, name: str) -> float:
    user = _watched(browser, url, name)
    with user.context:
        return _drawn_at(user)


def _redraw(browser: Any, url: str, name: str) -> float:
    user, (table, row, column, value) = _watched(browser, url, name), _EDITS[name]
    waits = []
    with user.context:
        for edit in range(1, _REPEATS + 1):
            user.settle().cell(table, row, column).dblclick()
            user.page.keyboard.type(f"{value * 1.07**edit:.5g}")
            user.settle().page.evaluate("window.drawnAt = null")
            user.page.keyboard.press("Enter")
            waits.append(_drawn_at(user) - user.page.evaluate("window.editedAt"))
        user.context.request.post(f"{url}api/{name}/example", data={"key": ""})
    return statistics.median(waits)
