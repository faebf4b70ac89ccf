import re

import pytest

PASSWORD = "zajezdnia żółta"


def log_in(client, password=PASSWORD, path="/login", **options):
    return client.post(path, data={"password": password}, **options)


def test_the_login_covers_every_route_but_health_and_static_files(serve):
    server = serve(password=PASSWORD, loopback=True)
    client, open_routes = server.test_client(), set()
    for rule in server.url_map.iter_rules():
        path = re.sub("<.*?>", "style.css", rule.rule.replace("<string:package_name>", "dash"))
        for method in rule.methods:
            response = client.open(path, method=method)
            assert response.status_code < 500
            if response.status_code != 401 and not response.headers.get("Location", "").startswith("/login"):
                open_routes.add(path.split("/")[1])
    assert open_routes == {"health", "login", "logout", "assets", "_dash-component-suites", "_favicon.ico"}
    for lookalike in ("/assets", "/health/", "/login/x", "/_dash-component-suites/x", "/who?assets/"):
        assert client.get(lookalike).status_code in (302, 401)


def test_teammates_share_a_workspace_but_not_a_desk(serve):
    clients = [serve(password=PASSWORD).test_client() for _ in range(2)]
    wrong = log_in(clients[0], "zajezdnia")
    assert (wrong.status_code, "not the password" in wrong.text) == (401, True)
    assert clients[0].get("/who").status_code == 302
    for client in clients:
        log_in(client)
    first, second = (client.get("/who").json for client in clients)
    assert (first["mode"], first["workspace"], second["workspace"]) == ("team", "shared", "shared")
    assert first["desk"] != second["desk"]
    clients[0].post("/logout")
    log_in(clients[0])
    assert clients[0].get("/who").json == first


def test_a_link_leads_through_the_login_and_never_off_the_site(serve):
    client = serve(password=PASSWORD, url_prefix="/fleet/").test_client()
    login = client.get("/fleet/compare?ids=a,b").location
    assert log_in(client, path=login).location == "/fleet/compare?ids=a%2Cb"
    client = serve(password=PASSWORD).test_client()
    for target in ("//other.example", "/\\other.example", "/\t/other.example", "https://other.example/"):
        assert log_in(client, query_string={"next": target}).location == "/"


def test_a_login_outlives_a_restart_but_not_a_logout_or_a_new_password(serve):
    client = serve(password=PASSWORD).test_client()
    cookie = log_in(client).headers["Set-Cookie"].split(";")[0].split("=", 1)

    def status_of_a_copy(password):
        copy = serve(password=password).test_client()
        copy.set_cookie(*cookie)
        return copy.get("/_dash-layout").status_code

    assert (status_of_a_copy(PASSWORD), status_of_a_copy("new")) == (200, 401)
    assert client.post("/logout").location == "/login"
    assert status_of_a_copy(PASSWORD) == 401


def test_guessing_is_throttled_by_the_address_that_a_trusted_proxy_reports(serve):
    def source(address):
        return {"headers": {"X-Forwarded-For": address}}

    direct = serve(password=PASSWORD).test_client()
    assert [log_in(direct, "no", **source(f"127.0.1.{n}")).status_code for n in range(6)] == [401] * 5 + [429]
    refused = log_in(direct)
    assert (refused.status_code, "Try again in 5 minutes" in refused.text) == (429, True)
    proxied = serve(password=PASSWORD, proxies="1").test_client()
    assert log_in(proxied, **source("127.0.0.1")).status_code == 429
    assert log_in(proxied, **source("127.0.0.2")).status_code == 303


@pytest.mark.parametrize(
    ("typist", "colleague"),
    [("127.0.0.2:5000{}", "127.0.0.3:50001"), ("[::1]:5000{}", "[::ffff:127.0.0.3]:50001")],
)
def test_a_port_after_the_address_locks_out_only_that_address(serve, typist, colleague):
    client = serve(password=PASSWORD, proxies="1").test_client()
    tries = [log_in(client, "no", headers={"X-Forwarded-For": typist.format(n)}) for n in range(6)]
    assert [each.status_code for each in tries] == [401] * 5 + [429]
    assert log_in(client, headers={"X-Forwarded-For": colleague}).status_code == 303
