"""Faults and warnings on an analysis's page, each with the way to put it right."""

from __future__ import annotations

from typing import Any

from dash.development.base_component import Component

from core import InputError
from dashboard.analyses.framework.description import Analysis, Setting
from dashboard.analyses.framework.inputs import Inputs
from dashboard.report import Caution, Control, Remedy
from dashboard.report.formatting import quoted
from dashboard.tables.spec import Question
from dashboard.widgets.basics import PRIMARY_BUTTON, command_button, icon
from dashboard.widgets.notes import fault_panel, warning_line
from dashboard.widgets.setting_field import setting_field
from dashboard.workspace.replacing import example_tables


def remediable_warning(warning: str, analysis: Analysis, inputs: Inputs) -> Component:
    remedy = _remedy(warning.remedy, analysis, inputs) if isinstance(warning, Caution) else None
    return warning_line(warning, remedy)


def _remedy(remedy: Remedy, analysis: Analysis, inputs: Inputs) -> Component:
    if remedy.settings:
        return command_button(remedy.label, "setSettings", settings=dict(remedy.settings))
    if remedy.action:
        return command_button(remedy.label, "transfer", key=remedy.action)
    if remedy.setting and not remedy.tab and _stands_alone(analysis.setting(remedy.setting)):
        return setting_field(analysis, inputs, Control(remedy.setting, label=remedy.label))
    return command_button(remedy.label, "leadTo", tab=remedy.tab, table=remedy.table, setting=remedy.setting)


def _stands_alone(setting: Setting) -> bool:
    """Whether a field that belongs to some tab can be shown without the choices that the tab gives it."""
    single = not (setting.keyed or setting.many)
    return setting.place == "report" and single and setting.kind not in ("text", "id")


def page_fault(error: InputError, analysis: Analysis, inputs: Inputs, *, outdates: bool) -> Component:
    left = example_tables(analysis, inputs) if inputs.origin else []
    # The user's own table does not fit the example's other one, so the cells at fault are beside the point.
    if spec := next((spec for spec in left if spec.name == error.table), None):
        title = f"Now upload your {quoted(spec.title)}: this table is still the example's"
        label = [icon("upload"), "Upload it"]
        remedies = [command_button(label, "chooseFiles", PRIMARY_BUTTON, table=spec.name)]
        remedies += fault_remedies(error, analysis, inputs)
        return fault_panel(error, title, remedies, alarming=outdates)
    title = "The result below is out of date" if outdates else "Complete the inputs to get an answer"
    return fault_panel(error, title, fault_remedies(error, analysis, inputs), alarming=outdates)


def fault_remedies(error: InputError, analysis: Analysis, inputs: Inputs) -> list[Component]:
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
    if _stands_alone(setting):
        remedies = [setting_field(analysis, inputs, Control(setting.name))]
    if setting.name in inputs.settings:
        remedies.append(
            command_button(f"Reset “{setting.label}”", "setSetting", setting=setting.name, value=None)
        )
    return remedies


def fault_marks(error: InputError) -> list[dict[str, Any]]:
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
