"""Buttons that fill in the forecast's own tables."""

from __future__ import annotations

from dashboard.analyses.forecast.inputs import SLIDERS
from dashboard.analyses.forecast.roles import assign_roles, quick_changes
from dashboard.analyses.forecast.variants import read_variants, state_names, unused_name
from dashboard.analyses.framework.description import Case
from dashboard.analyses.framework.inputs import Inputs
from dashboard.tables import cell_text


def keep_as_variant(case: Case, inputs: Inputs) -> Inputs:
    """Moves the sliders' changes into the changes table, which frees the sliders for the next idea."""
    models = read_variants(case)
    first = next(iter(models.values()))
    parts = [
        f"{word} −{cell_text(case.settings[name])}%" for name, word in SLIDERS.items() if case.settings[name]
    ]
    name = unused_name(", ".join(parts).capitalize(), models)
    rows = [
        {**row, "variant": name, "percent": cell_text(row["percent"])}
        for row in quick_changes(first, assign_roles(first.states, case.settings), case.settings)
    ]
    kept = inputs.with_table("changes", [*inputs.tables.get("changes", ()), *rows])
    return kept.with_settings(**dict.fromkeys(SLIDERS, ""))


def unlisted_states(case: Case) -> list[str]:
    listed = set(case.tables["states"].frame["state"])
    return [state for state in state_names(case) if state not in listed]


def list_states(case: Case, inputs: Inputs) -> Inputs:
    rows = [{"state": state} for state in unlisted_states(case)]
    return inputs.with_table("states", [*inputs.tables.get("states", ()), *rows])
