"""Templates, the files that a report offers, and exports."""

from __future__ import annotations

from flask import Blueprint, Response, abort, request

from core import InputError
from dashboard import exports
from dashboard.analyses.framework.running import example_inputs, locating
from dashboard.report import Download, ResultTable, Toolbar, flatten
from dashboard.routes.replies import attachment, entry_named, refusal
from dashboard.workspace.drafts import load_draft
from dashboard.workspace.results import explaining_failures, result_of
from dashboard.workspace.subjects import chosen_subjects, require_comparable

blueprint = Blueprint("downloads", __name__)
blueprint.register_error_handler(InputError, refusal)


@blueprint.get("/api/<name>/<any(template, table):what>/<table>.<any(xlsx, csv):kind>")
def table_file(name: str, what: str, table: str, kind: str) -> Response:
    """A template holds the example's rows, to show what belongs in each column."""
    entry = entry_named(name)
    spec = next((spec for spec in entry.load().tables if spec.name == table), None) or abort(404)
    inputs = example_inputs(name) if what == "template" else load_draft(entry).inputs
    write = exports.template_workbook if kind == "xlsx" else exports.cells_csv
    suffix = "-template" if what == "template" else ""
    return attachment(write(spec, inputs.tables.get(table, ())), f"{name}-{table}{suffix}.{kind}")


@blueprint.get("/api/<name>/download")
def report_file(name: str) -> Response:
    entry, key = entry_named(name), request.args.get("key")
    result = result_of(entry, load_draft(entry).inputs)
    for block in flatten(result.blocks(request.args.get("place", ""))):
        if isinstance(block, ResultTable) and f"table:{block.key}" == key:
            return _table_file(block, f"{name}-{block.key}")
        for item in block.items if isinstance(block, Toolbar) else ():
            if isinstance(item, Download) and item.key == key:
                with explaining_failures(), locating(result.analysis, result.case):
                    return attachment(exports.download_bytes(item), item.filename)
    raise InputError("This download is gone, because the inputs changed.", "Reload the page.")


def _table_file(table: ResultTable, name: str) -> Response:
    filename = f"{name}.{'xlsx' if request.args.get('kind') == 'xlsx' else 'csv'}"
    return attachment(exports.download_bytes(Download(table.key, "", filename, lambda: table)), filename)


@blueprint.get("/export/<any(html, xlsx, pptx):kind>")
def export(kind: str) -> Response:
    subjects, appendix = chosen_subjects(request.args), "appendix" in request.args
    if "briefing" in request.args:
        with explaining_failures():
            return attachment(exports.export_briefing(subjects, appendix=appendix), "Fleet briefing.pptx")
    if len(subjects) > 1:
        require_comparable(subjects)
    title = subjects[0].name[:60] if len(subjects) == 1 and "ids" in request.args else subjects[0].entry.title
    with explaining_failures():
        content = exports.export(subjects, kind, appendix=appendix)
    return attachment(content, f"{title}{' comparison' * (len(subjects) > 1)}.{kind}")
