"""The inputs on the visitor's pages. A page that was never edited shows its first example."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from typing import Any

from flask import current_app

from core import InputError
from dashboard.access import current_visitor
from dashboard.analyses.framework.catalogue import Entry
from dashboard.analyses.framework.inputs import Inputs
from dashboard.analyses.framework.running import example_inputs, find_example
from dashboard.storage import Draft, Scenario, Store

STORE = "fleetrisk.store"


def current_store() -> Store:
    return current_app.extensions[STORE]


def load_draft(entry: Entry) -> Draft:
    draft = current_store().drafts.load(current_visitor(), entry.model)
    return draft or Draft(example_inputs(entry.name), 0, None)


def has_own_data(entry: Entry) -> bool:
    draft = current_store().drafts.load(current_visitor(), entry.model)
    return draft is not None and not draft.inputs.example


def change_draft(entry: Entry, change: Callable[[Inputs], Inputs], **options: Any) -> Draft:
    """``options`` are those of the store's ``drafts.change``."""
    drafts, visitor = current_store().drafts, current_visitor()
    if options.get("undoable") and drafts.load(visitor, entry.model) is None:
        drafts.change(visitor, entry.model, lambda inputs: inputs or example_inputs(entry.name))  # to undo to
    return drafts.change(
        visitor, entry.model, lambda inputs: change(inputs or example_inputs(entry.name)), **options
    )


def opened_scenario(draft: Draft) -> Scenario | None:
    with suppress(InputError):  # it has been deleted since
        if draft.scenario:
            return current_store().scenarios.get(current_visitor(), draft.scenario[0])
    return None


def source_label(entry: Entry, inputs: Inputs) -> str:
    """What the numbers on a page rest on, so that an example is never taken for the user's own fleet."""
    example = find_example(entry.load(), inputs.example)
    if example is None:
        return inputs.origin or "Your data"
    if inputs.origin:
        return f"{inputs.origin}, with example data"
    return f"{'Edited example' if _edited(entry, inputs) else 'Example'}: {example.title}"


def same_substance(entry: Entry, first: Inputs, second: Inputs) -> bool:
    """Whether two inputs differ at most in the settings that only choose what to look at."""
    views = {setting.name for setting in entry.load().settings if setting.view}

    def substance(inputs: Inputs) -> tuple[Any, ...]:
        settings = {
            name: value for name, value in inputs.settings.items() if name not in views and value != ""
        }
        return inputs.tables, settings, tuple(inputs.files)

    return substance(first) == substance(second)


def _edited(entry: Entry, inputs: Inputs) -> bool:
    original = example_inputs(entry.name, inputs.example)
    return (
        list(inputs.files) != list(original.files)
        or any(
            list(inputs.tables.get(name, ())) != list(original.tables.get(name, ()))
            for name in {*inputs.tables, *original.tables}
        )
        or any(
            (inputs.settings.get(setting.name) or setting.default)
            != (original.settings.get(setting.name) or setting.default)
            for setting in entry.load().settings
            if not setting.view
        )
    )
