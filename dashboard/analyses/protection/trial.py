"""Trying out a further layer, or a better one, without touching the table."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from core.protection import Barrier, BarrierKind
from dashboard.analyses.framework.description import Case
from dashboard.analyses.framework.inputs import Inputs
from dashboard.analyses.protection.inputs import NEW_LAYER, ProtectionSettings
from dashboard.analyses.protection.tables import ALL, read_barriers
from dashboard.report.formatting import shortened
from dashboard.tables import cell_text, to_cells
from dashboard.tables.spec import Choice

_ADDED = Barrier("New layer", 1.0, outcome="Stopped by the new layer")
_MOST_CHOICES = 50


def trial_choices(barriers: Sequence[Barrier]) -> list[Choice]:
    names = list(dict.fromkeys(barrier.name for barrier in barriers if barrier.kind == BarrierKind.LAYER))
    return [
        Choice(NEW_LAYER, "Add a new layer"),
        *(Choice(f"improve:{name}", f"Improve: {shortened(name)}") for name in names[:_MOST_CHOICES]),
    ]


def chosen_trial(barriers: Sequence[Barrier], setting: str) -> str:
    """The setting, unless the layer that it names has left the table."""
    return setting if any(choice.value == setting for choice in trial_choices(barriers)) else NEW_LAYER


def with_trial(barriers: Sequence[Barrier], trial: str, stops: float) -> list[Barrier]:
    """The barriers once this share of what gets past today is stopped. A new layer acts first."""
    if not stops:
        return list(barriers)
    passing = 1 - stops
    if trial == NEW_LAYER:
        return [replace(_ADDED, probability=_tidy(passing)), *barriers]
    return [
        replace(barrier, probability=_tidy(barrier.probability * passing))
        if barrier.kind == BarrierKind.LAYER and trial == f"improve:{barrier.name}"
        else barrier
        for barrier in barriers
    ]


def keep_trial(case: Case, inputs: Inputs) -> Inputs:
    """Writes the trial into the table of layers."""
    table, settings = case.tables["barriers"], ProtectionSettings.of(case)
    barriers = read_barriers(table, set(case.tables["components"].frame["code"]))
    tried = with_trial(barriers, chosen_trial(barriers, settings.trial), settings.trial_stops)
    rows = to_cells(table)
    if len(tried) > len(barriers):
        new = {"applies_to": ALL, "name": _ADDED.name, "kind": BarrierKind.LAYER.value}
        rows.insert(0, {**new, "outcome_if_stopped": _ADDED.outcome})
    rows = [
        {**row, "probability": cell_text(each.probability)} for row, each in zip(rows, tried, strict=True)
    ]
    return inputs.with_table("barriers", rows).with_settings(trial_stops="")


def _tidy(probability: float) -> float:
    return float(f"{probability:.12g}")
