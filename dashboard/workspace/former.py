"""Scenarios that a browser saved in its private workspace, before the server was given a password."""

from __future__ import annotations

from collections.abc import Sequence

from dashboard.access import current_mode, current_visitor
from dashboard.storage import Summary, Visitor
from dashboard.storage.uploads import upload_keys
from dashboard.workspace.drafts import current_store


def former_visitor() -> Visitor:
    """The browser's cookie named its workspace then, and names its desk now."""
    desk = current_visitor().desk
    return Visitor(desk, desk)


def former_scenarios() -> Sequence[Summary]:
    return current_store().scenarios.list(former_visitor()) if current_mode() == "team" else ()


def hand_over_to_team() -> int:
    """Moves them one at a time, each copied before it is removed, so that a failure loses none."""
    store, former, summaries = current_store(), former_visitor(), former_scenarios()
    for summary in summaries:
        scenario = store.scenarios.get(former, summary.id)
        keys = upload_keys(file.key for file in scenario.inputs.files)
        files = {key: store.uploads.read_packed(former, key) for key in keys}
        store.scenarios.add_all(current_visitor(), [scenario], files)
        store.scenarios.delete(former, scenario.id)
    return len(summaries)
