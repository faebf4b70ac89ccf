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
from tests.browser.edits import CELLS, SETTINGS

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
_TURN = """async (tab) => {
  await FleetRisk.painted();
  const start = performance.now();
  tab.click();
  await FleetRisk.painted();
  return performance.now() - start;
}"""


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
                yield Measurement(f"{name}: first chart, empty cache", first / 1000, "s", at_most=1.2)
            user = _watched(browser, server.url, "")
            for name in CATALOGUE:
                yield Measurement(f"{name}: edit to redrawn chart", _redraw(user, name), "ms", at_most=150)
                yield Measurement(f"{name}: back to a tab seen before", _return(user), "ms", at_most=50)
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


def _redraw(user: User, name: str) -> float:
    waits = []
    user.open(name)
    for edit in range(1, _REPEATS + 1):
        if name in CELLS:
            *cell, value = CELLS[name]
            user.cell(*cell).dblclick()
            user.page.keyboard.type(f"{value * 1.07**edit:.5g}")
        else:
            setting, text = SETTINGS[name]
            user.field(setting).locator("input").fill(text.format(edit))
        user.page.evaluate("window.drawnAt = null")
        user.page.keyboard.press("Enter")
        waits.append(_drawn_at(user) - user.page.evaluate("window.editedAt"))
        user.settle()
    return statistics.median(waits)


def _return(user: User) -> float:
    """For the slowest of the page's tabs."""
    tabs = user.page.get_by_role("tab").all()
    for tab in tabs:
        tab.click()
        user.settle()
    rounds = [[tab.evaluate(_TURN) for tab in tabs] for _ in range(3)]
    return max(map(statistics.median, zip(*rounds, strict=True)))
