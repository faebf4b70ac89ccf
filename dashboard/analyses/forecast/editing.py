"""The choices and buttons that stand beside the forecast's tables, and what the buttons do."""

from __future__ import annotations

from core.forecast.model import MOST_STATES
from dashboard.analyses.forecast.inputs import SLIDERS, ForecastSettings
from dashboard.analyses.forecast.roles import ROLES_TITLE, assign_roles, in_percent, quick_changes
from dashboard.analyses.forecast.study import counted_vehicles
from dashboard.analyses.forecast.variants import read_variants, state_names, unused_name
from dashboard.analyses.framework.description import Case
from dashboard.analyses.framework.inputs import Inputs
from dashboard.report import Action, Block, Control, Fold, Toolbar
from dashboard.report.formatting import shortened
from dashboard.tables import Choice, cell_text


def setup(case: Case) -> list[Block]:
    """Within reach even when the run fails, since a start left over from other rates can be the cause."""
    pulls = [Action("from-risk", "Use the operating-risk model"), Action("from-log", "Use the state log")]
    states, settings = state_names(case), ForecastSettings.of(case)
    if not 0 < len(states) <= MOST_STATES:
        return [Toolbar(pulls)]
    if unlisted_states(case):
        pulls.append(Action("list-states", "List the states under “Vehicles now”"))
    choices = [Choice(state, shortened(state)) for state in states]
    roles = assign_roles(states, settings)
    controls = [
        Control(role, choices=choices, value=getattr(roles, role))
        for role in ("running", "repairs", "breaks")
    ]
    now = [Control("time_now")] if case.tables["rates"].frame["hour_of_day"].notna().any() else []
    if not counted_vehicles(case):
        chosen = settings.start or states[0]
        lapsed = [] if chosen in states else [Choice(chosen, f"{shortened(chosen)} (not in the rates)")]
        now.append(Control("start", choices=[*lapsed, *choices], value=chosen))
    return [Toolbar([*now, *pulls]), Fold(ROLES_TITLE, [Toolbar(controls)])]


def keep_as_variant(case: Case, inputs: Inputs) -> Inputs:
    """Moves the sliders' changes into the changes table, which frees the sliders for the next idea."""
    models = read_variants(case)
    first = next(iter(models.values()))
    settings = ForecastSettings.of(case)
    shares = {word: getattr(settings, name) for name, word in SLIDERS.items()}
    parts = [f"{word} −{cell_text(in_percent(share))}%" for word, share in shares.items() if share]
    name = unused_name(", ".join(parts).capitalize(), models)
    rows = [
        {**row, "variant": name, "percent": cell_text(row["percent"])}
        for row in quick_changes(first, assign_roles(first.states, settings), settings)
    ]
    kept = inputs.with_table("changes", [*inputs.tables.get("changes", ()), *rows])
    return kept.with_settings(**dict.fromkeys(SLIDERS, ""))


def unlisted_states(case: Case) -> list[str]:
    listed = set(case.tables["states"].frame["state"])
    return [state for state in state_names(case) if state not in listed]


def list_states(case: Case, inputs: Inputs) -> Inputs:
    rows = [{"state": state} for state in unlisted_states(case)]
    return inputs.with_table("states", [*inputs.tables.get("states", ()), *rows])
