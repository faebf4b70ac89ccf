import threading
import time

import pytest

from core import InputError
from dashboard.analyses.framework.inputs import Inputs
from dashboard.storage import StorageError, Visitor

DAY = 24 * 3600


def browser_cookie(response):
    return response.headers["Set-Cookie"].split(";")[0].split("=", 1)


def test_on_loopback_every_browser_sits_at_one_desk(serve):
    server = serve(loopback=True)
    for host in ("localhost", "localhost:8050", "127.0.0.1:8050", "[::1]:8050"):
        response = server.test_client().post("/who", headers={"Host": host, "Origin": f"http://{host}"})
        assert response.json == {"mode": "local", "workspace": "shared", "desk": "local"}
        assert "Set-Cookie" not in response.headers


def test_on_loopback_a_foreign_host_origin_or_proxy_is_refused(serve):
    client = serve(loopback=True).test_client()
    for headers in (
        {"Host": "other.example"},
        {"Host": "localhost.other.example"},
        {"Host": "127.0.0.1.other.example:8050"},
        {"Origin": "http://other.example"},
        {"Origin": "http://localhost:9999"},
        {"Origin": "null"},
        {"X-Forwarded-For": "127.0.0.2"},
    ):
        assert [client.get(path, headers=headers).status_code for path in ("/", "/who")] == [403, 403]
    assert serve(loopback=True, proxies="1").test_client().get("/who").json["mode"] == "private"


@pytest.mark.parametrize("mode", [{"loopback": True}, {}, {"password": "depot"}])
def test_another_site_cannot_write_in_any_mode(serve, mode):
    client = serve(**mode).test_client()
    client.post("/login", data={"password": "depot"})
    for headers, status in [
        ({"Origin": "http://localhost"}, 200),
        ({"Sec-Fetch-Site": "same-origin"}, 200),
        ({"Origin": "http://other.example"}, 403),
        ({"Origin": "null"}, 403),
        ({"Sec-Fetch-Site": "cross-site"}, 403),
        ({"Sec-Fetch-Site": "same-site"}, 403),
    ]:
        assert client.post("/who", headers=headers).status_code == status


def test_each_browser_has_a_private_workspace_that_every_worker_knows(serve):
    first = serve().test_client().get("/who")
    name, value = browser_cookie(first)
    assert all(flag in first.headers["Set-Cookie"] for flag in ("HttpOnly", "SameSite=Lax"))
    client = serve().test_client()
    workspaces = {"shared", first.json["workspace"], client.get("/who").json["workspace"]}
    client.set_cookie(name, value)
    assert client.get("/who").json == first.json
    client.set_cookie(name, "shared" + value[value.index(".") :])
    assert len(workspaces | {client.get("/who").json["workspace"]}) == 4


def test_no_two_installations_share_a_secret(serve, monkeypatch, tmp_path):
    first = serve().test_client().get("/who")
    monkeypatch.setenv("FLEETRISK_DATA_DIR", str(tmp_path / "other"))
    client = serve().test_client()
    other_name, _ = browser_cookie(client.get("/who"))
    name, value = browser_cookie(first)
    assert name != other_name
    client.set_cookie(other_name, value)
    assert client.get("/who").json["workspace"] != first.json["workspace"]


def test_a_visit_renews_the_cookie_and_the_workspace(serve, monkeypatch):
    server, clock = serve(), time.time
    client = server.test_client()
    who = client.get("/who").json
    visitor = Visitor(who["workspace"], who["desk"])
    server.store.scenarios.create(visitor, "risk", "Mine", Inputs())
    assert "Set-Cookie" not in client.get("/who").headers
    monkeypatch.setattr(time, "time", lambda: clock() + 300 * DAY)
    assert "Set-Cookie" in client.get("/who").headers
    monkeypatch.setattr(time, "time", lambda: clock() + 600 * DAY)
    server.store.clean_up()
    assert len(server.store.scenarios.list(visitor)) == 1


def test_use_of_the_server_starts_the_clean_up(serve):
    server, cleaned = serve(), threading.Event()
    server.store.clean_up = cleaned.set
    server.test_client().get("/")
    assert cleaned.wait(30)


def test_pages_name_no_other_host_and_are_not_cached(serve):
    client = serve().test_client()
    headers = client.get("/").headers
    policy = dict(part.split(" ", 1) for part in headers["Content-Security-Policy"].split("; "))
    assert (policy["default-src"], policy["frame-ancestors"]) == ("'self'", "'none'")
    assert policy["script-src"].startswith("'self' 'sha256-") and "unsafe" not in policy["script-src"]
    assert (headers["Cache-Control"], headers["X-Content-Type-Options"]) == ("no-store", "nosniff")
    static = client.get("/assets/style.css").headers
    assert "Set-Cookie" not in static and static["Cache-Control"] != "no-store"


def test_behind_a_proxy_with_a_prefix(serve):
    forwarded = {"X-Forwarded-Proto": "https", "X-Forwarded-Host": "fleet.example"}
    response = (
        serve(url_prefix="fleet", proxies="1")
        .test_client()
        .post("/fleet/who", headers={**forwarded, "Origin": "https://fleet.example"})
    )
    assert response.status_code == 200
    assert all(flag in response.headers["Set-Cookie"] for flag in ("Secure", "Path=/fleet;"))
    assert "Strict-Transport-Security" in response.headers
    assert "Secure" not in serve().test_client().get("/who", headers=forwarded).headers["Set-Cookie"]
    for wrong in ({"url_prefix": "http://host/fleet"}, {"url_prefix": "/../"}, {"proxies": "yes"}):
        with pytest.raises(InputError, match="FLEETRISK_"):
            serve(**wrong)


def test_a_database_that_is_away_shows_in_health_and_in_plain_words(serve):
    server = serve(password="depot", url_prefix="/fleet/")
    client = server.test_client()
    client.post("/fleet/login", data={"password": "depot"})
    assert [client.get(path).status_code for path in ("/health", "/fleet/health")] == [200, 200]

    def away():
        raise StorageError("The database is not available.")

    server.store.database.reading = away
    assert client.get("/health").status_code == 503
    page = client.get("/fleet/")
    assert (page.status_code, page.text) == (503, "The database is not available.")
