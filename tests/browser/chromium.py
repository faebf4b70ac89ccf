"""Finds a Chromium for the browser tests. Run as a module, it has Playwright install a missing one."""

import shutil
import subprocess
import sys
from pathlib import Path

from playwright.sync_api import sync_playwright

QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--disable-gpu",
]


def find_chromium(playwright):
    on_path = map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))
    return next(
        (path for path in (*on_path, playwright.chromium.executable_path) if path and Path(path).exists()),
        None,
    )


if __name__ == "__main__":
    with sync_playwright() as playwright:
        found = find_chromium(playwright)
    if not found and subprocess.run([sys.executable, "-m", "playwright", "install", "chromium"]).returncode:
        print("No Chromium could be installed: THE BROWSER TESTS WILL BE SKIPPED.", file=sys.stderr)
