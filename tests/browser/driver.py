"""A real server on loopback, and a user of the app in a browser."""

import os
import re
import sqlite3
import subprocess
import sys
from contextlib import closing, contextmanager
from pathlib import Path

from playwright.sync_api import expect

ROOT = Path(__file__).parents[2]
PATIENCE_MS = int(os.environ.get("BROWSER_PATIENCE_MS", 60_000))

# Nothing is being sent, computed or drawn, and that has held for a few frames.
_SETTLE = """async (patience) => {
  const isQuiet = () => document.querySelector("#page > *") && !FleetRisk.busy()
    && !document.querySelector("[data-dash-is-loading=true], .analysis:not([data-state], .failed *)")
    && [...document.querySelectorAll(".plot, .grid")]
      .every((each) => !each.checkVisibility() || each.querySelector(".main-svg, .ag-header-cell"));
  const end = performance.now() + patience;
  for (let frames = 0; frames < 3; frames = isQuiet() ? frames + 1 : 0) {
    if (performance.now() > end) throw new Error("The page did not settle.");
    await new Promise((next) => requestAnimationFrame(() => setTimeout(next, frames ? 0 : 15)));
  }
}"""


_FOLLOW = """async (path) => {
  if (!document.querySelector("#page > *")) return false;
  FleetRisk.announce("leaving");
  await FleetRisk.saved();
  FleetRisk.notify(null);
  history.pushState({}, "", FleetRisk.address(path));
  const old = document.querySelector("#page > *");
  window.scrollTo(0, 0);
  FleetRisk.reopen();
  while (old.isConnected && !document.querySelector("#page.failed")) await FleetRisk.painted();
  return true;
}"""


class Server:
    """The ``fleetrisk`` command in its own process. ``environment`` adds variables."""

    def __init__(self, data_folder, port=0, **environment):
        # With bytecode kept, every server but the first starts seconds sooner.
        left_out = ("FLEETRISK_", "DATABASE_URL", "PYTHONDONTWRITEBYTECODE")
        inherited = {name: value for name, value in os.environ.items() if not name.startswith(left_out)}
        self.environment = {**inherited, "FLEETRISK_DATA_DIR": str(data_folder), **environment}
        self.port, self.database = port, Path(data_folder) / "fleetrisk.sqlite3"
        self.start()

    def start(self):
        command = [sys.executable, "-m", "dashboard", "--no-browser", "--port", str(self.port)]
        self.process = subprocess.Popen(
            command, cwd=ROOT, env=self.environment, stdout=subprocess.PIPE, text=True
        )
        started = re.search(r"http://127\.0\.0\.1:(\d+)\S*", self.process.stdout.readline())
        assert started, "the server did not start"
        self.url, self.port = started.group(), int(started.group(1))

    def forget(self):
        """Removes every draft, scenario and upload."""
        with closing(sqlite3.connect(self.database, timeout=60)) as database, database:
            for table in ("drafts", "scenarios", "uploads"):
                database.execute(f"DELETE FROM {table}")

    def stop(self):
        self.process.terminate()
        self.process.communicate()


class User:
    """Collects console errors and requests to other hosts in ``problems``."""

    def __init__(self, browser, url, width=1366, height=768, **options):
        self.url = url
        self.problems = []
        self.context = browser.new_context(viewport={"width": width, "height": height}, **options)
        self.context.set_default_timeout(PATIENCE_MS)
        expect.set_options(timeout=PATIENCE_MS)
        self.context.on(
            "console", lambda message: message.type == "error" and self.problems.append(message.text)
        )
        self.context.on("weberror", lambda error: self.problems.append(str(error.error)))
        self.context.on("request", self._watch)
        self.page = self.context.new_page()

    def _watch(self, request):
        if not re.match(r"(blob:)?http://127\.0\.0\.1:\d+/|data:|file:", request.url):
            self.problems.append(f"request to another host: {request.url}")

    def open(self, path=""):
        """Has the server build the page afresh. The app's scripts load only once, as they do for a user."""
        if not self.page.url.startswith(self.url) or not self.page.evaluate(_FOLLOW, path):
            self.page.goto(self.url + path)
        return self.settle()

    def reload(self):
        self.page.reload()
        return self.settle()

    @contextmanager
    def requests(self):
        """Collects the addresses that are asked for meanwhile."""
        asked = []

        def note(request):
            asked.append(request.url)

        self.page.on("request", note)
        yield asked
        self.page.remove_listener("request", note)

    def settle(self):
        self.page.evaluate(_SETTLE, PATIENCE_MS)
        return self

    @property
    def answer(self):
        return self.page.locator("#answer")

    @property
    def figures(self):
        return self.page.locator("#figures")

    @property
    def fault(self):
        return self.page.locator("#fault")

    @property
    def details(self):
        """The open tab."""
        return self.page.locator("#tab-content")

    @property
    def dialog(self):
        return self.page.get_by_role("dialog")

    def click(self, name, within=None):
        (within or self.page).get_by_role("button", name=name).first.click()
        return self.settle()

    def example(self, title):
        self.page.get_by_role("button", name="Examples").click()
        return self.click(title, self.page.locator(".dropdown-menu.show"))

    def tab(self, title):
        self.page.get_by_role("tab", name=title).click()
        return self.settle()

    def upload(self, *files, table=None):
        """Each file is a path or (name, bytes). Without ``table``, the page works out which it is."""
        within = self.editor(table) if table else self.page
        with self.page.expect_file_chooser() as chooser:
            within.get_by_role("button", name="Upload").first.click()
        named = [
            file if isinstance(file, tuple) else (Path(file).name, Path(file).read_bytes()) for file in files
        ]
        with self.page.expect_response(re.compile("/upload$")):
            chooser.value.set_files(
                [{"name": n, "mimeType": "application/octet-stream", "buffer": b} for n, b in named]
            )
        return self.settle()

    def editor(self, table):
        editor = self.page.locator(f'[data-input-table="{table}"]')
        if self._reveal(editor):
            self.settle()
        return editor

    def _reveal(self, element):
        """Opens the panel, drawer or fold that hides the element. Says whether there was one."""
        return element.evaluate("hidden => !hidden.checkVisibility() && !FleetRisk.reveal(hidden)")

    def cell(self, table, row, column):
        """``row`` counts from 1, as on screen."""
        return self.editor(table).locator(f'.ag-row[row-index="{row - 1}"] [col-id="{column}"]')

    def type_in(self, table, row, column, text):
        self.cell(table, row, column).dblclick()
        box = self.page.locator(".ag-cell-inline-editing input, .ag-popup-editor input")
        box.fill(text)
        box.press("Enter")
        return self.settle()

    def field(self, setting, entry=""):
        field = self.page.locator(f'[data-setting="{setting}"][data-entry="{entry}"]').first
        if field.count():
            self._reveal(field)
        return field

    def set(self, setting, value, entry=""):
        """Text for a box or slider, an option's value for a list, a bool for a tick box."""
        field = self.field(setting, entry)
        self._reveal(field)
        control = field.locator("input, select").first
        if isinstance(value, bool):
            control.set_checked(value)
        elif control.evaluate("control => control.tagName") == "SELECT":
            control.select_option(value)
        else:
            with self.page.expect_response(re.compile("/setting$")):
                control.fill(value)
                control.press("Enter")
        return self.settle()

    def download(self, name, menu=None, within=None):
        """The bytes behind a download link, which may be in a menu."""
        within = within or self.page
        if menu:
            within.get_by_role("button", name=menu).first.click()
        with self.page.expect_download() as started:
            within.get_by_role("link", name=name).first.click()
        return Path(started.value.path()).read_bytes()
