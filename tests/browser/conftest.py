import os
import warnings

import pytest
from playwright.sync_api import sync_playwright

from dashboard.storage import Quotas, Store
from tests.browser.chromium import QUIET, find_chromium
from tests.browser.driver import Server, User

WINDOW = {"width": 1366, "height": 768}
_TIDY = """async () => {
  if (!window.FleetRisk || document.fullscreenElement || document.querySelector(".modal, #page.failed"))
    return false;
  FleetRisk.announce("leaving");
  await FleetRisk.saved();
  localStorage.clear();
  return !FleetRisk.busy();
}"""


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        path = find_chromium(playwright)
        if not path:
            reason = "NO CHROMIUM, SO THE BROWSER TESTS DID NOT RUN. Try: playwright install chromium"
            if os.environ.get("CI"):
                pytest.fail(reason)
            warnings.warn(reason, stacklevel=1)
            pytest.skip(reason)
        launched = playwright.chromium.launch(executable_path=path, args=QUIET)
        yield launched
        launched.close()


@pytest.fixture
def start_server(browser, tmp_path):
    """Starts a server of the test's own, with these environment variables."""
    servers = []

    def start(**environment):
        servers.append(Server(tmp_path / f"server-{len(servers)}", **environment))
        return servers[-1]

    yield start
    for server in servers:
        server.stop()


@pytest.fixture
def new_user(browser):
    """Opens a fresh browser profile. The test fails on a console error or a request to another host."""
    users = []

    def open_profile(url, **options):
        users.append(User(browser, url, **options))
        return users[-1]

    yield open_profile
    for user in users:
        user.context.close()
    assert [problem for user in users for problem in user.problems] == []


@pytest.fixture(scope="session")
def shared_server(browser, tmp_path_factory):
    server = Server(tmp_path_factory.mktemp("shared-server"))
    yield server
    server.stop()


@pytest.fixture
def store(shared_server, user):
    """The database behind ``user``, to put scenarios in."""
    opened = Store(shared_server.database, Quotas())
    yield opened
    opened.close()


@pytest.fixture(scope="session")
def warm_users():
    """Holds the last test's user for the next. A new window costs ten times as much as a new page in it."""
    return []


@pytest.fixture
def user(browser, shared_server, warm_users):
    """A user whose pages all show their first example, with nothing saved."""
    user = warm_users.pop() if warm_users else User(browser, shared_server.url)
    yield user
    problems, user.problems[:] = list(user.problems), []
    if _tidied(user):
        warm_users.append(user)
    else:
        user.context.close()
    shared_server.forget()
    assert problems == []


def _tidied(user):
    """Takes back what a test did to the window. Says whether it is fit for another."""
    page = user.page
    if user.context.pages != [page] or not page.url.startswith(user.url):
        return False
    page.unroute_all(behavior="ignoreErrors")
    user.context.clear_permissions()
    if page.viewport_size != WINDOW:
        page.set_viewport_size(WINDOW)
    return page.evaluate(_TIDY)
