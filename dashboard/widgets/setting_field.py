"""The field in which one setting is edited."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from dash.development.base_component import Component

from dashboard.analyses.framework.description import Analysis
from dashboard.analyses.framework.inputs import Inputs
from dashboard.analyses.framework.running import unit_text
from dashboard.report import Control
from dashboard.widgets.native import SettingInput


def setting_field(analysis: Analysis, inputs: Inputs, control: Control) -> Component:
    setting = analysis.setting(control.setting)
    value: Any = inputs.settings.get(setting.name)
    if setting.keyed:
        value = value.get(control.key) if isinstance(value, Mapping) else None
    if control.value is not None:
        value = control.value
    elif value is None:
        value = setting.default
    slider = control.slider or setting.slider
    choices = setting.choices if control.choices is None else control.choices
    if setting.many:
        value = [value] if isinstance(value, str) else list(value)
        value = [entry for entry in value if entry]
    if setting.many:
        kind = "many" if choices or control.choices is not None else "list"
    elif slider:
        kind = "slider"
    elif control.choices is not None or setting.kind == "choice":
        kind = "select"
    else:
        kind = setting.kind if setting.kind in ("flag", "date") else "text"
    return SettingInput(
        setting=setting.name,
        entry=control.key,
        kind=kind,
        label=control.label or setting.label,
        value=value,
        unit=unit_text(setting.unit, analysis, inputs.settings),
        help=setting.help,
        placeholder=setting.placeholder or setting.default,
        optional=not setting.default and not setting.required,
        choices=[[choice.value, choice.text] for choice in choices],
        slider=slider,
    )
