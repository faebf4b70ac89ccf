"""The result on an analysis's page. After a fault the last result stays, marked as out of date."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from dash import ClientsideFunction, Dash, Input, Output, State, ctx, html, no_update
from dash.development.base_component import Component

from core import InputError
from dashboard.analyses.framework.catalogue import CATALOGUE
from dashboard.analyses.framework.description import Analysis
from dashboard.analyses.framework.inputs import Inputs
from dashboard.analyses.framework.running import find_example, unit_text
from dashboard.report import Control, Note, Report, Toolbar
from dashboard.report.formatting import counted, quoted
from dashboard.tables.spec import Question
from dashboard.widgets.basics import PRIMARY_BUTTON, badge, command_button, fold, icon
from dashboard.widgets.blocks import Editable, render_blocks
from dashboard.widgets.key_figures import key_figures
from dashboard.widgets.notes import bullets, fault_panel, note, warnings_panel
from dashboard.widgets.setting_field import setting_field
from dashboard.widgets.table_editor import column_header
from dashboard.widgets.tabs import tab_list
from dashboard.workspace.drafts import load_draft, source_label
from dashboard.workspace.replacing import example_tables
from dashboard.workspace.results import MAIN, SETUP, Result, explaining_failures, result_of

_PARTS = (
    *("source", "provenance", "way-back", "fault", "setup"),
    *("answer", "figures", "main", "warning-count", "tabs"),
)


def register(app: Dash) -> None:
    @app.callback(
        output={
            "parts": {part: Output(part, "children") for part in _PARTS},
            "state": Output("computed", "data"),
        },
        inputs={"edited": Input("edited", "data")},
        state={
            "name": State("analysis", "data"),
            "before": State("computed", "data"),
            "tab": State("tab", "data"),
        },
    )
    def show_result(
        edited: int | None, name: str, before: dict[str, Any] | None, tab: str | None
    ) -> dict[str, Any]:
        entry = CATALOGUE[name]
        analysis, draft = entry.load(), load_draft(entry)
        inputs = draft.inputs
        example = find_example(analysis, inputs.example)
        parts: dict[str, Any] = dict.fromkeys(_PARTS, no_update)
        parts |= {
            "source": source_label(entry, inputs),
            "provenance": example and example.provenance,
            "way-back": _way_back(name) if draft.can_undo else None,
            "fault": None,
        }
        state: dict[str, Any] = {
            "edited": edited,
            "faults": [],
            "sections": [],
            "shown": True,
            "units": _units(analysis, inputs),
        }
        try:
            result = result_of(entry, inputs)
            # The report names the same fault, and the earlier controls stay usable.
            with suppress(InputError):
                parts["setup"] = _rendered(result, inputs, SETUP)
            parts |= _result_parts(result, inputs)
            titles = {section.key: section.title for section in result.report().sections}
            state["sections"] = list(titles)
            parts["tabs"] = tab_list(list(titles.items()), "tab", _open_tab(tab, list(titles)))
        except InputError as error:
            shown = bool(before and before["shown"])
            parts["fault"] = _fault(error, analysis, inputs, outdates=shown)
            parts["answer"] = no_update if shown else None
            state |= {"faults": _marks(error), "shown": shown, "stale": True}
        return {"parts": parts, "state": state}

    @app.callback(
        Output("tab-content", "children"),
        Output("tab-faults", "data"),
        Input("painted", "data"),
        Input("tab", "data"),
        State("analysis", "data"),
    )
    def show_tab(computed: dict[str, Any] | None, tab: str | None, name: str) -> tuple[Any, Any]:
        if not computed or computed.get("stale"):
            # The open tab stays, since the fault may be in it. Another must not show its content.
            turned = computed and computed["shown"] and "painted.data" not in ctx.triggered_prop_ids
            waiting = note(Note("This tab opens once the fault named above is corrected.", "info"))
            return waiting if turned else no_update, []
        if not computed["sections"]:
            return None, []
        entry = CATALOGUE[name]
        analysis, inputs = entry.load(), load_draft(entry).inputs
        place = _open_tab(tab, computed["sections"])
        try:
            blocks = _rendered(result_of(entry, inputs), inputs, place)
        except InputError as error:
            panel = fault_panel(error, "This tab needs your attention", _remedies(error, analysis, inputs))
            return panel, _marks(error)
        # A new id makes a new tab start afresh, while a recomputed one keeps its open folds and its focus.
        return [html.Div(blocks, id=f"tab-{place}", className="stack")], []

    # All that follows a result waits until it is on the screen.
    app.clientside_callback(
        ClientsideFunction("fleetrisk", "afterPaint"), Output("painted", "data"), Input("computed", "data")
    )
    app.clientside_callback(
        ClientsideFunction("fleetrisk", "showState"),
        Input("painted", "data"),
        Input("tab-faults", "data"),
        Input("tab", "data"),
    )


def _rendered(result: Result, inputs: Inputs, place: str) -> list[Component]:
    with explaining_failures():
        return render_blocks(result.blocks(place), Editable(result.analysis, inputs, place))


def _way_back(name: str) -> list[Component]:
    label = [icon("arrow-counterclockwise"), "Back to my earlier inputs"]
    button = command_button(label, "undo", "dropdown-item", analysis=name)
    return [html.Hr(className="dropdown-divider"), button]


def _result_parts(result: Result, inputs: Inputs) -> dict[str, Any]:
    report, blocks = result.report(), result.blocks(MAIN)
    main = _rendered(result, inputs, MAIN)
    lead = next((index + 1 for index, block in enumerate(blocks) if not isinstance(block, Toolbar)), 0)
    count = [icon("exclamation-circle"), counted(len(report.warnings), "warning")]
    method = fold("Method and assumptions", bullets(report.assumptions)) if report.assumptions else None
    return {
        "answer": _answer(report),
        "figures": key_figures(report.figures),
        "main": [*main[:lead], warnings_panel(report.warnings), *main[lead:], method],
        "warning-count": command_button(count, "scrollTo", "quiet-link", target=".warnings")
        if report.warnings
        else None,
    }


def _open_tab(chosen: str | None, sections: Sequence[str]) -> str:
    return chosen if chosen and chosen in sections else next(iter(sections), "")


def _answer(report: Report) -> Component:
    return html.P([html.Span(report.answer), badge(report.category)], className="answer")


def _fault(error: InputError, analysis: Analysis, inputs: Inputs, *, outdates: bool) -> Component:
    left = example_tables(analysis, inputs) if inputs.origin else []
    # The user's own table does not fit the example's other one, so the cells at fault are beside the point.
    if spec := next((spec for spec in left if spec.name == error.table), None):
        title = f"Now upload your {quoted(spec.title)}: this table is still the example's"
        label = [icon("upload"), "Upload it"]
        remedies = [command_button(label, "chooseFiles", PRIMARY_BUTTON, table=spec.name)]
        remedies += _remedies(error, analysis, inputs)
        return fault_panel(error, title, remedies, alarming=outdates)
    title = "The result below is out of date" if outdates else "Complete the inputs to get an answer"
    return fault_panel(error, title, _remedies(error, analysis, inputs), alarming=outdates)


def _remedies(error: InputError, analysis: Analysis, inputs: Inputs) -> list[Component]:
    """A way to the fault. A setting is offered here too, since its own tab may not be buildable."""
    settings = {setting.name: setting for setting in analysis.settings}
    if isinstance(error, Question) and error.option in settings:
        return [
            command_button(
                answer.text, "setSetting", PRIMARY_BUTTON, setting=error.option, value=answer.value
            )
            for answer in error.answers
        ]
    setting = settings.get(error.setting or "")
    remedies = [command_button("Show me", "showFault")]
    if setting is None:
        return remedies
    if (
        setting.place == "report"
        and not (setting.keyed or setting.many)
        and setting.kind not in ("text", "id")
    ):
        remedies = [setting_field(analysis, inputs, Control(setting.name))]
    if setting.name in inputs.settings:
        remedies.append(
            command_button(f"Reset “{setting.label}”", "setSetting", setting=setting.name, value=None)
        )
    return remedies


def _marks(error: InputError) -> list[dict[str, Any]]:
    return [
        {
            "table": fault.table,
            "row": fault.row,
            "column": fault.column,
            "setting": fault.setting,
            "message": f"{fault.problem} {fault.remedy}",
        }
        for fault in (error, *error.others)
    ]


def _units(analysis: Analysis, inputs: Inputs) -> dict[str, Any]:
    """Units that follow a setting, so that grids and fields can be relabelled without being rebuilt."""
    return {
        "settings": {
            s.name: unit_text(s.unit, analysis, inputs.settings) for s in analysis.settings if "{" in s.unit
        },
        "headers": {
            spec.name: {c.name: column_header(c, analysis, inputs) for c in spec.columns if "{" in c.unit}
            for spec in analysis.tables
        },
    }
