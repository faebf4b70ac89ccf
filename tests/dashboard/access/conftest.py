import pytest
from dash import Dash, html

from dashboard import access
from dashboard.storage import open_store


@pytest.fixture
def serve(tmp_path, monkeypatch):
    """A bare Dash server behind the gate. Every call is one more worker on the same database."""
    (tmp_path / "assets").mkdir()
    (tmp_path / "assets" / "style.css").write_text("p {}")

    def serve(*, loopback=False, **variables):
        for name in ("PASSWORD", "URL_PREFIX", "PROXIES"):
            monkeypatch.setenv(f"FLEETRISK_{name}", variables.get(name.lower(), ""))
        prefix = access.url_prefix()
        app = Dash("bare", assets_folder=tmp_path / "assets", url_base_pathname=prefix, use_pages=False)
        app.layout = html.Div()

        @app.server.route(f"{prefix}who", methods=["GET", "POST"])
        def who():
            return {"mode": access.current_mode(), **vars(access.current_visitor())}

        app.server.store = open_store()
        access.install(app.server, app.server.store, loopback=loopback, script_hashes=app.csp_hashes())
        return app.server

    return serve
