"""Builds the web application."""

from __future__ import annotations

import gc
import logging
import re
from pathlib import Path
from typing import Any

from dash import Dash, html, set_props
from flask import Flask
from flask_compress import Compress

from core import InputError
from dashboard import access
from dashboard.analyses.framework.catalogue import CATALOGUE
from dashboard.pages import analysis_view, compare, history, present, scenarios, shell, start
from dashboard.routes import downloads, editing
from dashboard.routes import scenarios as scenario_routes
from dashboard.routes.bundles import add_bundle
from dashboard.routes.long_work import WithProgress
from dashboard.storage import open_store
from dashboard.tables import MAX_UPLOAD_BYTES
from dashboard.widgets import save_dialog
from dashboard.workspace.drafts import STORE

_PACKAGE = Path(__file__).resolve().parent
# A wheel carries the assets inside the package; a checkout has them beside it.
ASSETS = _PACKAGE / "assets" if (_PACKAGE / "assets").is_dir() else _PACKAGE.parent / "assets"

_STYLESHEETS = ("bootstrap/bootstrap.min.css", "bootstrap-icons/bootstrap-icons.min.css")
_GRID_SCRIPT = re.compile(r'<script src="([^"]*/dash_ag_grid/[^"]*)"></script>')
# Dash always sends these. No page has such a component, and no browser that runs the rest needs the polyfill.
_UNUSED_SCRIPTS = re.compile(r'<script src="[^"]*/dash/(dcc/|dash_table/|deps/polyfill)[^"]*"></script>')
_MULTIPART_OVERHEAD = 1_000_000

_INDEX = """<!DOCTYPE html>
<html lang="en">
<head>{%metas%}<title>{%title%}</title><link rel="icon" href="PREFIXassets/logo.svg">
<script id="plotly-script" async src="PLOTLY"></script>{%css%}</head>
<body data-prefix="PREFIX">
<noscript>FleetRisk needs JavaScript.</noscript>
{%app_entry%}{%config%}{%scripts%}{%renderer%}
</body>
</html>"""

log = logging.getLogger("fleetrisk")


class _App(Dash):
    def interpolate_index(self, **parts: Any) -> str:
        """Holds back the grid's script, which ``assets/js/grid_loading.js`` runs when a grid is opened."""
        scripts = _UNUSED_SCRIPTS.sub("", parts["scripts"])
        parts["scripts"] = _GRID_SCRIPT.sub(r'<link id="grid-script" href="\1">', scripts)
        return super().interpolate_index(**parts)


def create_app(*, loopback: bool = False) -> Dash:
    """``loopback`` says that only this computer can reach the server."""
    prefix = access.url_prefix()
    server = Flask("dashboard", static_folder=None)
    server.config["MAX_CONTENT_LENGTH"] = MAX_UPLOAD_BYTES + _MULTIPART_OVERHEAD
    store = server.extensions[STORE] = open_store()
    vendor = f"{prefix}assets/vendor/"

    def bundle(name: str, files: str) -> str:
        return add_bundle(server, f"{prefix}assets/{name}", *sorted(ASSETS.glob(files)))

    # Lines and bars are all we draw; the full Plotly takes a second longer to start.
    plotly = bundle("plotly.js", "vendor/plotly/plotly-basic.min.js")
    app = _App(
        "dashboard",
        server=server,
        title="FleetRisk",
        update_title=None,
        url_base_pathname=prefix,
        index_string=_INDEX.replace("PLOTLY", plotly).replace("PREFIX", prefix),
        assets_folder=str(ASSETS),
        include_assets_files=False,
        external_stylesheets=[
            *(vendor + sheet for sheet in _STYLESHEETS),
            bundle("fleetrisk.css", "css/*.css"),
        ],
        external_scripts=[bundle("fleetrisk.js", "js/*.js")],
        suppress_callback_exceptions=True,
        shared_storage=None,
        enable_mcp=False,
        on_error=_report_failure,
    )
    app.validation_layout = html.Div()  # else Dash calls the layout now, outside any request
    app.layout = shell.layout
    for page in (shell, present, scenarios, save_dialog):
        page.register(app)
    for routes in (start, analysis_view, history, compare, scenarios, editing, downloads, scenario_routes):
        server.register_blueprint(routes.blueprint, url_prefix=prefix.rstrip("/"))
    access.install(server, store, loopback=loopback, script_hashes=app.csp_hashes())
    if not loopback:  # on loopback, compressing takes longer than sending
        server.config.update(COMPRESS_ALGORITHM=["zstd", "gzip"], COMPRESS_LEVEL=3)
        Compress(server)
    server.wsgi_app = WithProgress(server.wsgi_app)  # type: ignore[method-assign]
    return app


def load_analyses() -> None:
    """Imports every analysis now, so that the first visitor does not wait for it."""
    for entry in CATALOGUE.values():
        entry.load()
    gc.freeze()  # else full collections walk every module, and stall a request now and then
    # Once glibc has freed a block this large, it reuses the memory of smaller arrays. Until then it hands
    # each back to the system, and fetching it again takes a sixth of a calculation's time.
    bytes(8_000_000)


def _report_failure(error: Exception) -> None:
    """Without this, Dash would leave the old result on screen as if it were current."""
    if isinstance(error, InputError):
        text = str(error)
    else:
        log.error("A callback failed", exc_info=error)
        text = "FleetRisk could not finish this step, so the page may be out of date. Your inputs are kept."
    set_props("notice-message", {"data": {"text": text, "fault": True}})
    set_props("page", {"className": "failed"})
