import os
import warnings

import pytest
from playwright.sync_api import sync_playwright

from dashboard.analyses.framework.catalogue import CATALOGUE
from tests.browser.chromium import QUIET, find_chromium
from tests.browser.driver import Server, User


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
def user(shared_server, new_user):
    """A user whose pages all show their first example. To save scenarios, start another server."""
    user = new_user(shared_server.url)
    yield user
    for name in CATALOGUE:
        user.context.request.post(f"{user.url}api/{name}/example", data={"key": ""})
