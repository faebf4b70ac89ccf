"""The inputs that the visitor has pinned, from which each key figure's change is measured."""

from __future__ import annotations

from dashboard.access import current_visitor
from dashboard.analyses.framework.catalogue import Entry
from dashboard.analyses.framework.inputs import Inputs
from dashboard.workspace.drafts import current_store

_NONE = Inputs().to_json()


def pinned_inputs(entry: Entry) -> Inputs | None:
    draft = current_store().drafts.load(current_visitor(), _place(entry))
    return draft.inputs if draft and draft.inputs.to_json() != _NONE else None


def pin(entry: Entry, inputs: Inputs | None) -> None:
    current_store().drafts.change(current_visitor(), _place(entry), lambda _: inputs or Inputs())


def _place(entry: Entry) -> str:
    """A baseline is kept as a draft of its own, so that it holds on to its uploads and expires alike."""
    return f"{entry.model}:baseline"
